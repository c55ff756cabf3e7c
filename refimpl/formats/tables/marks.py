"""Cells that say yes or no."""

from collections.abc import Iterable

from refimpl.formats.request import node_named
from refimpl.problems.matrices import ABSENT

NOT_AVAILABLE = ("NA", "N/A", "n/a", "<NA>")
# One table keeps to one way of saying it: the words for yes, and those for no.
_WAYS = [
    (yes.split(), no.split())
    for yes, no in (
        ("true 1", "false 0"),
        ("t", "f"),
        ("yes y ok", "no n"),
        ("ja j wahr waar", "nein nee nej nei n falsch onwaar"),
        ("oui o vrai", "non n faux"),
        ("sí si sì sim s verdadero vero verdadeiro", "no não nao n falso"),
        ("tak да 是 はい", "nie нет 否 いいえ"),
        ("x * + • ●", "."),
        ("✓ ✔ √ ✅ ☑ ○", "✗ ✘ ❌ ☐ x \N{MULTIPLICATION SIGN}"),
    )
]
_MOST_SPELLINGS = 16


def _spelling(cell: str) -> str:
    return str(node_named(cell.replace(",", "."))).lower()


def meanings(cells: Iterable[str]) -> dict[str, bool] | None:
    """Whether each distinct cell says yes, if all are marks or empty. An empty one says no."""
    distinct: set[str] = set()
    for cell in cells:
        distinct.add(cell)
        if len(distinct) > _MOST_SPELLINGS:
            return None
    said = {_spelling(cell) for cell in distinct.difference(ABSENT, NOT_AVAILABLE)}
    for yes, no in _WAYS if said else ():
        if said <= {*yes, *no}:
            return {cell: _spelling(cell) in yes for cell in distinct}
    return None


def noes_among(cells: set[str]) -> set[str]:
    """The cells that say no, where others say yes and yet others something else."""
    noes = {cell for cell in cells if cell.lower() in ("no", "n", "false")}
    return noes if any(cell.lower() in ("yes", "y", "true") for cell in cells) else set()


def _are_among(found: Iterable[str], spellings: tuple[str, ...]) -> bool:
    return all(_spelling(cell) in spellings or cell in (*ABSENT, *NOT_AVAILABLE) for cell in found)


def are_digits(found: Iterable[str]) -> bool:
    return _are_among(found, ("0", "1"))


def are_numbers(found: Iterable[str]) -> bool:
    """Whether the marks also serve as the weights 1 and 0."""
    return are_digits(found) or _are_among(found, ("0", "1", "true", "false"))


def are_words(cells: Iterable[str]) -> bool:
    found = meanings(cells)
    return found is not None and not are_digits(found)
