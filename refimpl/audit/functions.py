"""Running a solver that is a Python function."""

from __future__ import annotations

import importlib
import importlib.util
import inspect
import os
import pickle
import sys
import traceback
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from time import monotonic
from typing import Any, NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

from refimpl.audit.inputs import Input
from refimpl.audit.replies import DeclinedError, Reply, read_reply
from refimpl.formats.answers.request import AnswerHints
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.processes.worker import Failure, Worker

Function: TypeAlias = Callable[..., object]
_Packed: TypeAlias = bytes | Failure
_Request: TypeAlias = list[tuple[bytes, float]] | None  # instances with their times, or a restart

_IMPORT_SECONDS = 120
_TURN_SECONDS = 0.1  # after which the host hands back the replies that it has


class Calling(NamedTuple):
    """How a function is called, and how what comes back is read."""

    input: Input
    arity: int
    hints: AnswerHints
    decline_on: tuple[str, ...]  # names of exceptions


def load(name: str) -> Function:
    """From `MODULE:FUNCTION` or `FILE:FUNCTION`."""
    place, _, attribute = name.rpartition(":")
    if not place or not attribute:
        raise InputError(f"{name!r} is not MODULE:FUNCTION or FILE:FUNCTION")
    path = Path(place)
    if path.suffix == ".py" or path.is_file():
        spec = importlib.util.spec_from_file_location(path.stem, path)
        if not path.is_file() or spec is None or spec.loader is None:
            raise InputError(f"{place} is no Python file")
        sys.path.insert(0, str(path.resolve().parent))
        found: Any = importlib.util.module_from_spec(spec)
        sys.modules.setdefault(path.stem, found)
        spec.loader.exec_module(found)
    else:
        sys.path.insert(0, os.getcwd())
        found = importlib.import_module(place)
    for part in attribute.split("."):
        found = getattr(found, part)
    function: Function = found
    return function


def _require_arity(function: Function, arity: int) -> None:
    try:
        signature = inspect.signature(function)
    except ValueError:  # native functions may have none
        return
    try:
        signature.bind(*range(arity))
    except TypeError:
        wanted = "one argument: the graph" if arity == 1 else "a graph, a source and a sink"
        raise InputError(f"it must take {wanted}; --input says in which form") from None


def _in_words(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    where = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {str(error)[:300]}{where}"


def _reply(function: Function, instance: Instance, calling: Calling) -> Reply:
    try:
        arguments = calling.input.arguments(instance)
    except (OverflowError, TypeError) as error:  # a weight or a name that the form cannot hold
        return Failure("unsent", str(error))
    try:
        return read_reply(instance, function(*arguments), calling.hints)
    except BaseException as error:  # noqa: BLE001  # sys.exit in a solver is its fault too
        names = {kind.__name__ for kind in type(error).__mro__}
        if isinstance(error, DeclinedError) or names.intersection(calling.decline_on):
            return Failure("declined", str(error))
        return Failure("exception", _in_words(error))


class FunctionRunner:
    """One child imports the solver. It forks a second to call it, so a restart imports nothing."""

    def __init__(self, loader: Callable[[], Function], name: str, calling: Calling) -> None:
        self._loader, self._name, self._calling = loader, name, calling
        # Instances and replies pass through the host as bytes, which it need not unpack.
        self._host: Worker[_Request, list[_Packed] | Failure | None] = Worker(self._in_host)
        self._caller: Worker[bytes, bytes] | None = None
        self._packed = WeakKeyDictionary[Instance, bytes]()

    def _in_host(self, request: _Request) -> list[_Packed] | Failure | None:
        if request is not None and self._caller is not None:
            replies, end = list[_Packed](), monotonic() + _TURN_SECONDS
            for instance, timeout in request:
                replies.append(self._caller.call(instance, timeout))
                if isinstance(replies[-1], Failure) or monotonic() > end:
                    break
            return replies
        if self._caller is not None:
            self._caller.close()
            return None
        try:
            function = self._loader()
            _require_arity(function, self._calling.arity)
            self._calling.input.load()
        except BaseException as error:  # noqa: BLE001
            known = isinstance(error, InputError | ImportError | AttributeError)
            return Failure("exception", str(error) if known else _in_words(error))

        def call(instance: bytes) -> bytes:
            return pickle.dumps(_reply(function, pickle.loads(instance), self._calling))

        self._caller = Worker(call, leads_group=False)
        return None

    def restart(self) -> None:
        if isinstance(failure := self._host.call(None, _IMPORT_SECONDS), Failure):
            self.close()
            raise InputError(f"cannot load the solver {self._name}: {failure.detail}")

    def ask(self, instance: Instance, timeout: float) -> Reply:
        return self.begin([(instance, timeout)])()[0]

    def expect(self, instances: Iterable[Instance]) -> None:
        """Packs them now, so that the solver need not wait for that later."""
        self._packed |= {one: pickle.dumps(one) for one in instances if one not in self._packed}

    def begin(self, timed: Sequence[tuple[Instance, float]]) -> Callable[[], list[Reply]]:
        """Replies to the first few, of which only the last can be a hang or a crash.

        The host keeps the time, so they may be fetched late.
        """
        if not self._host.is_running:
            self.restart()
        packed = [(self._packed.get(one) or pickle.dumps(one), timeout) for one, timeout in timed]
        awaited = self._host.begin(packed, max(timeout for _, timeout in timed) + _IMPORT_SECONDS)

        def unpacked() -> list[Reply]:
            replies = awaited()
            assert replies is not None
            listed = [replies] if isinstance(replies, Failure) else replies
            return [pickle.loads(one) if isinstance(one, bytes) else one for one in listed]

        return unpacked

    def close(self) -> None:
        self._host.close()
