"""Running a solver that is a program: an instance per line in, an answer per line out."""

from __future__ import annotations

import json
import os
import re
import selectors
import signal
import subprocess
import tempfile
import time
from contextlib import suppress

from refimpl.audit.functions import Reply, read_reply
from refimpl.audit.sketch import given_to_solver
from refimpl.formats.answers.files import json_object
from refimpl.formats.answers.request import AnswerHints
from refimpl.problems.errors import InputError, excerpt
from refimpl.problems.instance import Instance
from refimpl.problems.parts import PARTS
from refimpl.processes import die_with_parent
from refimpl.processes.worker import Failure, crash, hang, require_fork

_ANSWER_LINE = re.compile(rf'\s*\{{.*"({"|".join(PARTS)})"\s*:')
_LONGEST_LINE = 2**24


class _Program:
    def __init__(self, command: str) -> None:
        require_fork()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            command,
            shell=True,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            start_new_session=True,
            preexec_fn=die_with_parent,
        )
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        self.input, self._output = self._process.stdin, self._process.stdout
        self._unread, self.chatter = b"", ""

    def send(self, line: str) -> None:
        with suppress(OSError):  # it has exited, which reading will show
            self.input.write(line.encode() + b"\n")

    def next_answer(self, timeout: float) -> str | None:
        """Skips what else it prints. Gives "" at the end of its output, and None on a time-out."""
        deadline = time.monotonic() + timeout
        with selectors.DefaultSelector() as selector:
            selector.register(self._output, selectors.EVENT_READ)
            while True:
                while b"\n" in self._unread:
                    raw, _, self._unread = self._unread.partition(b"\n")
                    line = raw.decode(errors="replace").lstrip("\ufeff")
                    if _ANSWER_LINE.match(line):
                        return line
                    self.chatter = line.strip() or self.chatter
                remaining = deadline - time.monotonic()
                if remaining <= 0 or not selector.select(remaining):
                    return None
                chunk = os.read(self._output.fileno(), 8192)
                if not chunk and not self._unread:
                    return ""
                self._unread = self._unread[-_LONGEST_LINE:] + (chunk or b"\n")

    def end(self, patience: float = 0) -> tuple[int, str]:
        """Its exit status, and the last thing that it said on standard error."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(patience)
        with suppress(OSError):
            os.killpg(self._process.pid, signal.SIGKILL)
        status = self._process.wait()
        self.input.close()
        with self._errors, self._output:
            self._errors.seek(max(0, self._errors.seek(0, os.SEEK_END) - 300))
            said = self._errors.read().decode(errors="replace").strip().rpartition("\n")[2]
        return 128 - status if 128 < status < 160 else status, said  # as a shell reports a signal


class CommandRunner:
    """With `close_input`, each instance goes to a new process and is followed by end of file."""

    def __init__(self, command: str, hints: AnswerHints, *, close_input: bool = False) -> None:
        self._command, self._hints, self._close_input = command, hints, close_input
        self._program: _Program | None = None

    def ask(self, instance: Instance, timeout: float) -> Reply:
        is_fresh = self._program is None
        program = self._program = self._program or _Program(self._command)
        program.send(json.dumps(given_to_solver(instance)))
        if self._close_input:
            program.input.close()
        line = program.next_answer(timeout)
        if not line:
            self._program = None
            status, said = program.end(0 if line is None else 1)
            if line == "" and not is_fresh:  # it may simply exit after each answer
                return self.ask(instance, timeout)
            return _silence(hang(timeout) if line is None else crash(status), program.chatter, said)
        if self._close_input:
            self.close()
        try:
            reply = read_reply(instance, json_object(line), self._hints)
        except InputError as error:
            reply = Failure("malformed", str(error))
        if isinstance(reply, Failure):
            return reply._replace(detail=f"{reply.detail}, in the line {excerpt(line, 80)}")
        return reply

    def answers_twice(self) -> bool:
        return self._program is not None and bool(self._program.next_answer(0.1))

    def close(self) -> None:
        if self._program is not None:
            self._program.end()
        self._program = None

    restart = close


def _silence(failure: Failure, printed: str, said: str) -> Failure:
    clues = [
        f"{how} {excerpt(text, 200)}"
        for how, text in (("it printed", printed), ("it said", said))
        if text
    ]
    return Failure(failure.kind, "; ".join([failure.detail, *clues]))
