"""The pages in `specs/`, and the code that names their clauses."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent

from refimpl.conditions.registry import criteria_of
from refimpl.formats.request import node_named
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.matrices import matrix_of

PACKAGE = Path(__file__).parent.parent
ALGORITHMS = {  # and the problem that each solves
    "weighted-matching": "assignment",
    "semi-matching": "semi-matching",
    "max-flow": "max-flow",
    "maximal-matching": "maximal-matching",
    "min-cut-tree": "cut-tree",
}
CLASSES = {
    "fault": "wrong as printed",
    "conflict": "fails under only one of the paper's two definitions",
    "gap": "the paper is silent",
    "limit": "the authors say so themselves",
    "scan": "damage to our copy",
    "guess": "our own guess at lost text",
}
STATUSES = ("proved", "tested", "refuted", "not reproduced", "not tested")
_CLAUSE = re.compile(r"\b[A-Z]{3}-\d+\b")
_OPENING_CLAUSES = re.compile(r"(?:[A-Z]{3}-\d+\b,?\s*)+")


def specs_folder() -> Path:
    """Inside the package once installed, and beside it in a checkout."""
    return PACKAGE / "specs" if (PACKAGE / "specs").is_dir() else PACKAGE.parent / "specs"


@dataclass(frozen=True)
class Clause:
    id: str
    where: str
    statement: str

    @property
    def is_implemented(self) -> bool:
        return "Not implemented, because" not in self.statement


@dataclass(frozen=True)
class Erratum:
    id: str
    kind: str  # one of CLASSES
    clause: str
    printed: str
    definition: str  # under which it fails: a key of its spec's `definitions`
    repair: str
    counterexample: str
    outcome: str


@dataclass(frozen=True)
class PaperClaim:
    """A claim, lemma or worked example."""

    id: str
    where: str
    statement: str
    status: str  # one of STATUSES
    evidence: str


@dataclass(frozen=True)
class Spec:
    algorithm: str
    title: str
    paper: str
    clauses: list[Clause]
    errata: list[Erratum]
    definitions: dict[str, str]
    claims: list[PaperClaim]

    def instance(self, erratum: Erratum) -> Instance:
        """An assignment is written as a matrix by rows, and any other graph edge by edge."""
        kind: type[Instance] = criteria_of(ALGORITHMS[self.algorithm]).kind
        rows = [row.split() for row in erratum.counterexample.strip("`").split(";")]
        if kind.bipartite and kind.weighted:
            return kind.build_from_matrix(matrix_of(rows), Settings())
        edges = [(node_named(u), node_named(v), *weight) for u, v, *weight in rows]
        settings = Settings(source="s", sink="t") if "source" in kind.setting_names else Settings()
        left, right = {edge[0] for edge in edges}, {edge[1] for edge in edges}
        nodes = (
            left if kind.bipartite else left | right | ({settings.source, settings.sink} - {None})
        )
        return kind.build(edges, settings, sorted(nodes, key=str), sorted(right, key=str))


def read_spec(algorithm: str) -> Spec:
    text = (specs_folder() / f"{algorithm}.md").read_text(encoding="utf-8")
    heading, paper, *_ = text.split("\n\n")
    return Spec(
        algorithm,
        heading.lstrip("# "),
        " ".join(paper.split()),
        [Clause(*row) for row in _rows(text, r"[A-Z]{3}-\d+")],
        [Erratum(*row) for row in _rows(text, r"[A-Z]{3}-E\d+")],
        {name.strip("*"): meaning for name, meaning in _rows(text, r"\*[a-z]+\*")},
        [PaperClaim(*row) for row in _rows(text, r"[A-Z]{3}-C\d+")],
    )


def _rows(text: str, first_cell: str) -> list[list[str]]:
    return [
        [cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:-1]]
        for line in text.splitlines()
        if re.match(rf"\| {first_cell} \|", line)
    ]


@dataclass(frozen=True)
class Link:
    """A function whose docstring opens with a clause."""

    clause: str
    file: str
    line: int
    function: str
    source: str


def links_in(folder: Path) -> Iterator[Link]:
    for path in sorted(folder.rglob("*.py")):
        text = path.read_text(encoding="utf-8")
        for node in ast.walk(ast.parse(text)) if _CLAUSE.search(text) else ():
            if isinstance(node, ast.FunctionDef) and (
                opening := _OPENING_CLAUSES.match(ast.get_docstring(node) or "")
            ):
                source = dedent(ast.get_source_segment(text, node, padded=True) or "")
                file = path.relative_to(folder.parent).as_posix()
                for clause in _CLAUSE.findall(opening[0]):
                    yield Link(clause, file, node.lineno, node.name, source)
