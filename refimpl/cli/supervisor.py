"""Runs a command's work in a child process, which can be stopped even inside CUDD or z3."""

import multiprocessing
import os
import re
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import NoReturn

import psutil

from refimpl.cli.outcome import INTERRUPTED, Outcome, unknown
from refimpl.problems.errors import InputError, UndecidedError
from refimpl.problems.progress import listener
from refimpl.processes import die_with_parent, start_method
from refimpl.streams import STDERR, send

Progress = Callable[[str], None]
Job = Callable[[], Outcome]

_POLL_SECONDS = 0.02
_QUIET_SECONDS = 1.0
_SIZE = re.compile(r"\s*(\d{1,12}(?:\.\d+)?)\s*(?:([kmgt])(?:i?b)?)?\s*", re.I | re.ASCII)


@dataclass(frozen=True)
class Limits:
    seconds: float | None = None
    memory: str | None = None  # a bare number is in MiB
    advice: str = ""

    def __post_init__(self) -> None:
        if self.seconds is not None and not self.seconds > 0:
            raise InputError("--timeout must be a positive number of seconds")
        if self.memory is not None and not _SIZE.fullmatch(self.memory):
            raise InputError(f"--max-memory {self.memory!r} is not a size such as 500M or 4G")

    @property
    def bytes(self) -> float | None:
        size = _SIZE.fullmatch(self.memory or "")
        return (
            float(size[1]) * 1024 ** (1 + "kmgt".index((size[2] or "m").lower())) if size else None
        )


def failure(error: BaseException) -> str:
    return f"refimpl itself failed ({type(error).__name__}: {str(error)[:200]}); please report this"


def _work(job: Job, pipe: Connection) -> None:
    die_with_parent()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    listener.set(pipe.send)
    try:
        pipe.send(job())
    except (InputError, UndecidedError) as error:
        pipe.send(error)
    except MemoryError:
        pipe.send(UndecidedError("the machine ran out of memory"))
    except Exception as error:  # noqa: BLE001
        pipe.send(UndecidedError(failure(error)))


def supervise(job: Job, limits: Limits, *, as_json: bool) -> Outcome:
    context = multiprocessing.get_context(start_method())
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_work, args=(job, sender))  # type: ignore[attr-defined]
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        child.start()
        sender.close()
        with _progress_line() as show:
            return _wait(receiver, psutil.Process(child.pid), limits, show)
    except UndecidedError as limit:
        return unknown(str(limit), as_json=as_json)
    except KeyboardInterrupt:
        return unknown("interrupted", as_json=as_json, status=INTERRUPTED)
    finally:
        if child.pid:
            _kill_family(child.pid)
            child.join()


def _kill_family(pid: int) -> None:
    with suppress(psutil.Error):
        child = psutil.Process(pid)
        child.suspend()  # so that it starts no more
        for process in (*child.children(recursive=True), child):
            with suppress(psutil.Error):
                process.kill()


def _wait(receiver: Connection, child: psutil.Process, limits: Limits, show: Progress) -> Outcome:
    start, stage = time.monotonic(), "starting"

    def stop(what: str) -> NoReturn:
        advice = limits.advice if "symbolic" in stage else ""
        raise UndecidedError(f"{what} while {stage}{advice}")

    while True:
        message = None
        if limits.bytes is not None and _resident_bytes(child) > limits.bytes:
            stop(f"the memory limit of {limits.bytes / 2**20:,.0f} MiB was reached")
        if receiver.poll(_POLL_SECONDS):
            try:
                message = receiver.recv()
            except (EOFError, OSError):
                stop("the work was ended from outside, perhaps for lack of memory,")
        elapsed = time.monotonic() - start
        if isinstance(message, Exception):
            raise message
        if limits.seconds is not None and elapsed > limits.seconds:
            stop(f"the time limit of {limits.seconds:g} s was reached")
        if isinstance(message, Outcome):
            return message
        stage = message or stage
        if elapsed > _QUIET_SECONDS:
            show(f"{stage}, {elapsed:.0f} s")


def _resident_bytes(process: psutil.Process) -> int:
    try:
        return int(process.memory_info().rss)
    except psutil.Error:
        return 0


@contextmanager
def _progress_line() -> Iterator[Progress]:
    shown = ""

    def show(text: str) -> None:
        nonlocal shown
        if text != shown and os.isatty(STDERR):
            with suppress(OSError):
                send(STDERR, f"\r\x1b[K{text}".encode())
            shown = text

    try:
        yield show
    finally:
        show("")
