"""Rows and columns that are about the others: totals, means and capacities."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise

from refimpl.formats.tables import headers, marks
from refimpl.formats.tables.cells import Row, is_number, plain_numbers
from refimpl.formats.tables.table import Block, Table
from refimpl.problems.errors import InputError, excerpt
from refimpl.problems.numbers import Exact, finite

_SUMMARY = re.compile(
    r"(grand|sub|row|col|column)?(totals?|sums?|means?)|average|avg|median|overall|count|margin"
    r"|summe|gesamt(summe|ergebnis)?|insgesamt|mittelwert|durchschnitt|somme|totaux|moyenne"
    r"|totale[s]?|totaal|totalt|summa|suma|soma|somma|promedio|média|gemiddelde?|razem|celkem"
    r"|yhteensä|összesen|toplam|итого?|всего|сумма|среднее|合計|合计|总计|總計|平均|합계|σ"  # noqa: RUF001
)
_MIDDLE = re.compile(
    r"\w*means?|average|avg|median|count|margin|mittelwert|durchschnitt|moyenne|promedio|média"
    r"|gemiddelde?|среднее|平均"
)
_CAPACITY = re.compile(
    r"cap|capacit\w+|capacidade?s?|kapa[cz]it\w+|capaciteit|seats|places|slots|spots|spaces|quotas?"
    r"|limits?|supply|demand|needed|required|available|availability|openings|vacancies|headcount"
    r"|maximum|minimum|plätze|bedarf|angebot|nachfrage|offre|demande|oferta|demanda|plazas|cupos?"
    r"|vagas|posti|вместимость|容量|定員"
)
_MOST = 3  # more labels of this kind than that are simply the nodes' names
_CHOICES = {
    (False, False): "none",
    (True, False): "row",
    (False, True): "column",
    (True, True): "both",
}


def names_a_summary(label: str) -> bool:
    if re.search(r"\d", label):
        return False
    return headers.word(label) == "all" or any(map(_SUMMARY.fullmatch, headers.words(label)))


def names_a_total(label: str) -> bool:
    return _is_only_summary(label) and not _MIDDLE.fullmatch(headers.word(label))


def names_a_capacity(label: str) -> bool:
    words = headers.words(label)
    is_bound = len(words) > 1 and words[0] in ("max", "min") and not label.istitle()
    return not re.search(r"\d", label) and (is_bound or any(map(_CAPACITY.fullmatch, words)))


def _named(labels: list[str] | None, bipartite: bool) -> list[int]:
    """The places whose labels say that they are no nodes."""
    if not labels:
        return []
    found = [
        place
        for place, label in enumerate(labels)
        if names_a_summary(label) or (bipartite and names_a_capacity(label))
    ]
    if not labels[-1] or (bipartite and _breaks_series(labels[:-1], labels)):
        found.append(len(labels) - 1)
    if bipartite and _breaks_series(labels[1:], labels):
        found.append(0)
    return sorted({*found}) if len({*found}) <= min(_MOST, len(labels) - 1) else []


def _breaks_series(others: list[str], labels: list[str]) -> bool:
    return len(others) > 2 and headers.are_a_series(others) and not headers.are_a_series(labels)


def _is_of_another_kind(lines: Sequence[Sequence[str]]) -> bool:
    """Whole numbers after rankings or marks, or with just one place for each of the others."""
    *others, last = lines
    if len(others) < 2 or len(last) < 2 or not all(c.isdecimal() and len(c) < 9 for c in last):
        return False
    if marks.meanings(cell for line in others for cell in line):
        return marks.meanings([*others[0], *last]) is None
    ranks = {str(rank) for rank in range(1, len(last) + 1)}
    if all(set(line) == ranks for line in others):
        return len(others) > 2 and set(last) != ranks
    return len(others) > len(last) and sum(map(int, last)) == len(others) and "0" not in last


def _rounding(numbers: list[Exact]) -> Fraction:
    """Half of the last decimal place that is in use, and 0 for whole numbers."""
    denominators = {number.denominator for number in numbers}
    places = next((p for p in range(9) if not any(10**p % d for d in denominators)), 9)
    return Fraction(1, 2 * 10**places) if places else Fraction(0)


def _is_total(last: Exact, others: list[Exact]) -> bool:
    return _is_near(Fraction(sum(others)), last, _rounding([last, *others]) * len(others))


def _is_mean(last: Exact, others: list[Exact]) -> bool:
    slack = _rounding([last]) or _rounding(others)
    return bool(others) and _is_near(Fraction(sum(others), len(others)), last, slack)


def _is_near(exact: Fraction, written: Exact, slack: Fraction) -> bool:
    return abs(exact - written) <= slack + abs(exact) / 10**12  # the writer used floats


_RULES: dict[str, Callable[[Exact, list[Exact]], bool]] = {
    "max": lambda last, others: last == max(others, default=None),
    "min": lambda last, others: last == min(others, default=None),
}


def _numbers(cells: Sequence[str], table: Table) -> list[Exact]:
    if found := marks.meanings(cells):
        return [int(found[cell]) for cell in cells]
    written = [cell for cell in cells if is_number(cell) and "inf" not in cell.lower()]
    plain = plain_numbers(written, [0] * len(written), table.delimiter, table.decimal)
    return list(map(finite, plain))


def _follows(
    rule: Callable[[Exact, list[Exact]], bool], lines: Iterable[Sequence[str]], table: Table
) -> bool:
    """Whether each line's last cell comes from its others, and not just by copying them."""
    telling = count = 0
    for *cells, last in lines:
        others, result = _numbers(cells, table), _numbers([last], table)
        if not (rule(result[0], others) if result else not others):
            return False
        count += bool(result)
        telling += bool(result) and others.count(result[0]) != sum(map(bool, others)) > 1
    return count > 1 and telling > 0


def _sums_up(labels: list[str] | None, lines: Sequence[Sequence[str]], table: Table) -> bool:
    if labels and headers.are_a_series(labels):
        return False
    by_label = _RULES.get(headers.word(labels[-1])) if labels else None
    try:
        return any(_follows(r, lines, table) for r in (_is_total, _is_mean, by_label) if r)
    except InputError:  # reading the weights will say what is wrong with them
        return False


def suspected(block: Block, table: Table, *, by_kind: bool = True) -> tuple[list[int], list[int]]:
    """The rows and the columns that may be margins, by their labels or by their cells."""
    rows, columns = (_named(labels, table.kind.bipartite) for labels in (block.side, block.top))
    across = [row.cells for row in block.body]
    down = list(zip(*across, strict=True))
    kept_across = [line for place, line in enumerate(across) if place not in rows]
    kept_down = [line for place, line in enumerate(down) if place not in columns]
    sums_up = partial(_sums_up, table=table)
    # With margins on both edges, the corner may hold anything.
    both = sums_up(block.side, down[:-1]) and sums_up(block.top, across[:-1])
    last_row = both or sums_up(block.side, kept_down) or _stands_apart(block, table)
    last_column = both or sums_up(block.top, kept_across)
    if by_kind:
        last_row = last_row or _is_no_node(block.side, block.top, across, table)
        last_column = last_column or _is_no_node(block.top, block.side, down, table)
    return rows or [len(across) - 1] * last_row, columns or [len(down) - 1] * last_column


def _is_no_node(
    labels: list[str] | None, facing: list[str] | None, lines: Sequence[Sequence[str]], table: Table
) -> bool:
    """Whether the last of these labelled lines is unlike the others."""
    if not labels:
        return False
    if not table.kind.bipartite:  # a node is on both edges
        return facing is not None and set(labels[:-1]) == set(facing) and len(labels) > len(facing)
    return not headers.are_a_series(labels) and _is_of_another_kind(lines)


def _stands_apart(block: Block, table: Table) -> bool:
    """An empty line above the last labelled row, and above no other."""
    if not block.side or not table.kind.bipartite or headers.are_a_series(block.side):
        return False
    gaps = [below.line - above.line > 1 for above, below in pairwise(block.body)]
    return len(gaps) > 1 and gaps[-1] and not any(gaps[:-1])


def choices(block: Block, table: Table, *, by_kind: bool) -> list[str]:
    rows, columns = suspected(block, table, by_kind=by_kind)
    possible = ((r, c) for c in {False, bool(columns)} for r in {False, bool(rows)})
    return [_CHOICES[sides] for sides in sorted(possible)]


def without(block: Block, margins: str, table: Table) -> tuple[Block, list[str]]:
    """The block less its margins, which are the last row or column unless others are suspected."""
    if margins == "none":
        return block, []
    rows, columns = suspected(block, table)
    rows = (rows or [len(block.body) - 1]) * (margins != "column")
    columns = (columns or [len(block.body[0].cells) - 1]) * (margins != "row")
    left_out = [
        f"row {excerpt(block.side[r])}" if block.side else f"line {block.body[r].line}"
        for r in rows
    ] + [f"column {excerpt(block.top[c]) if block.top else c + 1}" for c in columns]
    return less(block, rows, columns), left_out


def less(block: Block, rows: Container[object], columns: Container[object]) -> Block:
    def kept(cells: list[str], places: Container[object]) -> list[str]:
        return [cell for place, cell in enumerate(cells) if place not in places]

    body = [
        Row(n, kept(cells, columns)) for r, (n, cells) in enumerate(block.body) if r not in rows
    ]
    return Block(
        block.top and kept(block.top, columns), block.side and kept(block.side, rows), body
    )


def of_capacities(block: Block, table: Table) -> str:
    """Which of the suspected margins may hold capacities, as `--capacities` would name them."""
    sides = zip(suspected(block, table), (block.side, block.top), strict=True)
    row, column = (
        bool(labels) and any(not names_a_summary((labels or [])[place]) for place in places)
        for places, labels in sides
    )
    return _CHOICES[row, column]


def summary_in_list(last: list[str]) -> str | None:
    """The label by which an edge list's last two ends show it to have rows of totals."""
    return next((end for end in last if headers.word(end) and _is_only_summary(end)), None)


def _is_only_summary(label: str) -> bool:
    return headers.word(label) == "all" or bool(_SUMMARY.fullmatch(headers.word(label)))
