"""Which columns of an answer hold the two ends of its rows."""

from dataclasses import replace

from refimpl.formats.answers.request import AnswerRequest
from refimpl.formats.answers.views import Records
from refimpl.formats.tables import headers
from refimpl.problems.errors import AmbiguityError, InputError, excerpt


def oriented(table: Records, request: AnswerRequest) -> Records:
    """Words such as `from` and `to` settle it. Failing those, the instance's own words do."""
    header, (first, second) = table.header, table.ends()
    is_known = header is not None and headers.end_columns(header) is not None
    if header is None or (is_known and not headers.name_roles(header, (first, second))):
        return table
    left, right = (headers.column_of(header, title) for title in request.instance.notes.sides)
    if left is not None and right is not None and left != right:
        return replace(table, told_ends=(left, right))
    if left == second or right == first:
        return replace(table, told_ends=(second, first))
    if left == first or right == second or not is_known:
        return table
    return replace(table, told_ends=_by_roles(table, header, request))


def _by_roles(table: Records, header: list[str], request: AnswerRequest) -> tuple[int, int]:
    """`task, worker` does not say whether the rows of a bare matrix were the tasks."""
    instance, (first, second) = request.instance, sorted(table.ends())
    if instance.serves_all_left:
        return (first, second) if headers.names_tasks(header[first]) else (second, first)
    is_told_by_names = all(isinstance(table.to_node(c), str) for c in table.columns[first][:1])
    is_told_by_names &= set(instance.left).isdisjoint(instance.right)
    if table.ends() == (first, second) or is_told_by_names or request.hints.shape:
        return first, second
    raise AmbiguityError(
        f"{excerpt(header[first])} may be the left nodes (--answer-shape pairs) or the right ones "
        "(put that column second); say which"
    )


def require_rows_of_nodes(table: Records, request: AnswerRequest) -> None:
    """One stray name makes an answer wrong. A first or last row of them is a title or a total."""
    instance = request.instance
    for row in (0, -1) if len(table.columns[0]) > 1 else ():
        ends = [table.to_node(table.columns[end][row]) for end in table.ends()]
        words = [end for end in ends if isinstance(end, str)]
        if words and not any(end in instance.left or end in instance.right for end in ends):
            raise InputError(
                f"the row of {excerpt(words[0])} names no node; remove any title or total"
            )
