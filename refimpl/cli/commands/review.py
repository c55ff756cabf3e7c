"""The flags of `review`."""

from dataclasses import dataclass
from typing import Annotated

from typer import Argument, Option

from refimpl.cli.arguments import Html
from refimpl.cli.command import AsJson, Command
from refimpl.cli.files import folder_named, report_stream, require_folder, require_writable
from refimpl.cli.outcome import Outcome


@dataclass(frozen=True, kw_only=True)
class Review(Command):
    """List each paper's steps beside the code, and rerun its counterexamples."""

    algorithm: Annotated[
        str | None,
        Argument(
            metavar="ALGORITHM",
            help="weighted-matching, semi-matching, max-flow, maximal-matching or min-cut-tree.",
        ),
    ] = None
    html: Html = None
    theorems: Annotated[
        str | None,
        Option(
            "--theorems", metavar="FILE", help="Add these proofs to the page; see `make review`."
        ),
    ] = None
    vectors: Annotated[
        str | None,
        Option(
            "--vectors",
            metavar="FOLDER",
            help="Save each clause's small inputs and outputs, as a JSON file named for it.",
        ),
    ] = None
    as_json: AsJson = False

    def prepare(self) -> int:
        require_writable([self.html], [self.theorems])
        if self.vectors is not None:
            require_folder(folder_named(self.vectors))
        return report_stream([self.html], as_json=self.as_json)

    def work(self) -> Outcome:
        from refimpl.cli.work.review import review  # noqa: PLC0415

        return review(self)
