"""Which columns of an answer hold the two ends of its rows."""

from dataclasses import replace

from refimpl.formats.answers.pairing import is_node
from refimpl.formats.answers.request import AnswerRequest
from refimpl.formats.answers.views import Records
from refimpl.formats.tables import headers
from refimpl.problems.errors import AmbiguityError, InputError, excerpt
from refimpl.problems.instance import Order

Ends = tuple[int, int]


def oriented(table: Records, request: AnswerRequest) -> Records:
    """Words such as `from` and `to` settle it. Failing those, the instance's own words do."""
    header, instance = table.header, request.instance
    is_known = header is not None and headers.end_columns(header) is not None
    if header is None or (is_known and not headers.name_roles(header, table.ends())):
        return table
    first, second = sorted(table.ends())
    left, right = (headers.column_of(header, title) for title in instance.notes.sides)
    if left is not None and right is not None and left != right:
        first, second = sorted((left, right))
    if not instance.directed:
        return replace(table, told_ends=(first, second))
    if left == first or right == second:
        ends = first, second
    elif left == second or right == first:
        is_from_a_corner = instance.node_order is Order.MATRIX and instance.notes.origin
        ends = _by_cells(table, (first, second), request) if is_from_a_corner else (second, first)
    elif is_known and instance.serves_all_left:
        ends = (first, second) if headers.names_tasks(header[first]) else (second, first)
    else:
        is_plain = table.ends() == (first, second)
        ends = (first, second) if is_plain else _by_cells(table, (first, second), request)
    if ends != (0, 1):
        request.notes.chose(f"ends from {table.title(ends[0])} and {table.title(ends[1])}")
    return replace(table, told_ends=ends)


def _by_cells(table: Records, ends: Ends, request: AnswerRequest) -> Ends:
    """Neither `task, worker` nor a word in a corner is sure to say what a matrix's rows are."""
    instance = request.instance
    one, other = (set(map(table.to_node, table.columns[end])) - {None} for end in ends)
    as_given, turned = (
        all(u in instance.left for u in left) and all(v in instance.right for v in right)
        for left, right in ((one, other), (other, one))
    )
    is_told = request.hints.shape is not None or set(instance.left).isdisjoint(instance.right)
    if is_told or as_given != turned:
        return (ends[1], ends[0]) if turned and not as_given else ends
    raise AmbiguityError(
        f"{table.title(ends[0])} may be the left nodes (--answer-shape pairs) or the right ones "
        "(put that column second); say which"
    )


def require_nodes_below_headings(table: Records, request: AnswerRequest) -> None:
    """A frame whose index held one end has weights where its second end should be."""
    end, instance = table.ends()[1], request.instance
    if not table.header or not headers.names_a_cost(table.header[end]):
        return
    cells = [node for node in map(table.to_node, table.columns[end]) if node is not None]
    if not all(is_node(node, instance) for node in cells):
        raise InputError(
            f"the column {table.title(end)} holds no nodes; give each end of a pair a named column"
        )


def require_rows_of_nodes(table: Records, request: AnswerRequest) -> None:
    """One stray name makes an answer wrong. A first or last row of them is a title or a total."""
    instance = request.instance
    for row in (0, -1) if len(table.columns[0]) > 1 else ():
        ends = [table.to_node(table.columns[end][row]) for end in table.ends()]
        words = [end for end in ends if isinstance(end, str)]
        if words and not any(is_node(end, instance) for end in ends):
            raise InputError(
                f"the row of {excerpt(words[0])} names no node; remove any title or total"
            )
