"""The flags that `solve` and `check` share."""

from dataclasses import dataclass
from typing import Annotated

from typer import Option

from refimpl.cli.arguments import Html
from refimpl.cli.command import MaxMemory, Timeout
from refimpl.cli.files import report_stream, require_writable
from refimpl.cli.instance_flags import FileFlags, SettingFlags

Prover = Annotated[
    str,
    Option(
        "--prover",
        metavar="auto|z3|exact",
        help="When z3 gives a second opinion: on small graphs (auto), always, or never (exact).",
    ),
]
Certificate = Annotated[
    str | None,
    Option(
        "-o", "--output", metavar="CERTIFICATE", help="Save a certificate; - is standard output."
    ),
]
Smt2 = Annotated[str | None, Option("--smt2", metavar="FILE", help="Save z3's query as SMT-LIB.")]


@dataclass(frozen=True, kw_only=True)
class JudgingFlags:
    settings: SettingFlags
    hints: FileFlags
    prover: Prover = "auto"
    timeout: Timeout = None
    max_memory: MaxMemory = None
    certificate: Certificate = None
    smt2: Smt2 = None
    html: Html = None

    def prepare(self, inputs: list[str | None], dot: str | None = None, *, as_json: bool) -> int:
        others = [self.smt2, self.html, dot]
        require_writable([self.certificate, *others], inputs)
        if as_json:  # which prints the certificate
            return report_stream(others, as_json=True)
        return report_stream([self.certificate, *others], as_json=False)
