"""What a step takes and gives, as plain lists, dictionaries and whole numbers."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields

from refimpl.kernel.certificates import instance_document
from refimpl.papers.min_cut_tree import Contraction
from refimpl.problems.answers import Solution, used_edges
from refimpl.problems.instance import Instance
from refimpl.relations.codec import tuples_of, values_of
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.relation import Relation
from refimpl.relations.space import Space
from refimpl.relations.table import Diagram, Table


@contextmanager
def _uncounted(space: Space) -> Iterator[None]:
    """Looking at a diagram is no part of the run."""
    operations, budget, space.budget = space.operations, space.budget, None
    try:
        yield
    finally:
        space.operations, space.budget = operations, budget


def rows_of(diagram: Diagram) -> list[list[int]]:
    """A relation's tuples of codes, or a table's with each entry that is not 0 at the end."""
    with _uncounted(diagram.space):
        columns = tuples_of(diagram if isinstance(diagram, Relation) else diagram != 0)
    if isinstance(diagram, Table):
        columns = [*columns, values_of(diagram, columns)]
    return [list(row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def plain(value: object) -> object:
    if isinstance(value, Relation | Table):
        kind = "tuples" if isinstance(value, Relation) else "entries"
        return {"over": [variable.name for variable in value.variables], kind: rows_of(value)}
    if isinstance(value, SymbolicGraph):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Contraction):
        bound = {node: value.bound[node] for node in value.members}
        return plain({"members": value.members, "weight": value.weight, "bound": bound})
    if isinstance(value, Instance):
        return instance_document(value)
    if isinstance(value, Solution):
        return [list(edge) for edge in used_edges(value.claim).scaled_triples()]
    return _plain_collection(value)


def _plain_collection(value: object) -> object:
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return plain(value._asdict())
    if isinstance(value, Mapping):
        return {str(key): plain(part) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    if value is None or isinstance(value, int | str):
        return value
    raise TypeError(f"a {type(value).__name__} has no plain form")
