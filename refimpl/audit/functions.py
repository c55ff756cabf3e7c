"""Running a solver that is a Python function."""

from __future__ import annotations

import importlib
import importlib.util
import inspect
import os
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from refimpl.audit.sketch import given_to_solver
from refimpl.formats.answers.objects import Received, received
from refimpl.formats.answers.request import AnswerHints
from refimpl.problems.errors import AmbiguityError, InputError
from refimpl.problems.instance import Instance
from refimpl.processes.worker import Failure, Worker

Function: TypeAlias = Callable[[dict[str, Any]], object]
Reply: TypeAlias = Received | Failure

_IMPORT_SECONDS = 120


class DeclinedError(Exception):
    """A library says, in its documented way, that this input is beyond it. That is no fault."""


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


def _require_one_argument(function: Function) -> None:
    try:
        signature = inspect.signature(function)
    except ValueError:  # native functions may have none
        return
    try:
        signature.bind({})
    except TypeError:
        raise InputError("it must take one argument: the instance, as a dict") from None


def _in_words(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    where = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {str(error)[:300]}{where}"


def read_reply(instance: Instance, given: object, hints: AnswerHints) -> Reply:
    try:
        return received(instance, given, hints)
    except AmbiguityError as error:
        return Failure("ambiguous", str(error), error.flags)
    except InputError as error:
        return Failure("malformed", str(error))


def _reply(function: Function, instance: Instance, hints: AnswerHints) -> Reply:
    try:
        return read_reply(instance, function(given_to_solver(instance)), hints)
    except DeclinedError as error:
        return Failure("declined", str(error))
    except BaseException as error:  # noqa: BLE001  # sys.exit in a solver is its fault too
        return Failure("exception", _in_words(error))


class FunctionRunner:
    """One child imports the solver. It forks a second to call it, so a restart imports nothing."""

    def __init__(self, loader: Callable[[], Function], name: str, hints: AnswerHints) -> None:
        self._loader, self._name, self._hints = loader, name, hints
        self._host: Worker[tuple[Instance, float] | None, Reply | None] = Worker(self._in_host)
        self._caller: Worker[Instance, Reply] | None = None

    def _in_host(self, request: tuple[Instance, float] | None) -> Reply | None:
        if request is not None and self._caller is not None:
            return self._caller.call(*request)
        if self._caller is not None:
            self._caller.close()
            return None
        try:
            function = self._loader()
            _require_one_argument(function)
        except BaseException as error:  # noqa: BLE001
            known = isinstance(error, InputError | ImportError | AttributeError)
            return Failure("exception", str(error) if known else _in_words(error))
        self._caller = Worker(
            lambda instance: _reply(function, instance, self._hints), leads_group=False
        )
        return None

    def restart(self) -> None:
        if isinstance(failure := self._host.call(None, _IMPORT_SECONDS), Failure):
            self.close()
            raise InputError(f"cannot load the solver {self._name}: {failure.detail}")

    def ask(self, instance: Instance, timeout: float) -> Reply:
        if not self._host.is_running:
            self.restart()
        reply = self._host.call((instance, timeout), timeout + _IMPORT_SECONDS)
        assert reply is not None
        return reply

    def close(self) -> None:
        self._host.close()
