"""Sets of nodes as parts of a witness: in vectors, by node name, and as JSON."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from refimpl.conditions.witness import Form, WitnessError
from refimpl.problems.answers import Witness, position
from refimpl.problems.edges import indices
from refimpl.problems.errors import InputError, excerpt
from refimpl.problems.general_matching import NONE, forest_vectors
from refimpl.problems.nodes import Node, Nodes, as_node, label
from refimpl.problems.numbers import Indices, Rationals, finite, show
from refimpl.problems.parts import items


class Disjoint(Form):
    """Lists of nodes. The one vector gives each node the number of its list."""

    def vectors(self, name: str) -> tuple[str, ...]:
        return (name,)

    def numbers(self, name: str, nodes: int, witness: Witness) -> Indices:
        return _set_numbers(witness, name, nodes, nodes)

    def by_name(self, name: str, nodes: Nodes, witness: Witness) -> list[list[Node]]:
        numbers = self.numbers(name, len(nodes), witness)
        return [members for members in _members(nodes, numbers, len(nodes)) if members]

    def by_position(self, name: str, nodes: Nodes, given: object) -> dict[str, Rationals]:
        lists = (items(members, "a set") for members in items(given, "it"))
        return {name: _numbered(nodes, list(filter(None, lists)))}

    def document(self, entries: Any) -> object:
        return list(map(_in_json, entries))


class Nested(Form):
    """Each set has a label, the nodes that are in no smaller set, and a later set as parent."""

    def vectors(self, name: str) -> tuple[str, str, str]:
        return forest_vectors(name)

    def forest(self, name: str, nodes: int, witness: Witness) -> tuple[Indices, Indices]:
        innermost, parents, labels = self.vectors(name)
        count = len(witness.vectors.get(labels, ()))
        above = _set_numbers(witness, parents, count, count)
        if ((above != NONE) & (above <= np.arange(count))).any():
            raise WitnessError("a set of the witness must come before its parent")
        return _set_numbers(witness, innermost, nodes, count), above

    def by_name(self, name: str, nodes: Nodes, witness: Witness) -> list[dict[str, object]]:
        innermost, parents = self.forest(name, len(nodes), witness)
        labels = witness.vectors[self.vectors(name)[2]].tolist()
        sets = zip(labels, _members(nodes, innermost, len(labels)), parents.tolist(), strict=True)
        return [
            {"label": number, "nodes": members, "parent": None if parent == NONE else parent}
            for number, members, parent in sets
        ]

    def by_position(self, name: str, nodes: Nodes, given: object) -> dict[str, Rationals]:
        sets = items(given, "it")
        for each in sets:
            if not isinstance(each, Mapping) or set(each) != {"label", "nodes", "parent"}:
                raise InputError(f"a set has a label, nodes and a parent, unlike {excerpt(each)}")
            parent = each["parent"]
            if parent is not None and (type(parent) is not int or not 0 <= parent < len(sets)):
                raise InputError(f"the parent {excerpt(parent)} is not the number of a set")
        held = (
            _numbered(nodes, [items(each["nodes"], "a set's nodes") for each in sets]),
            Rationals.of([NONE if each["parent"] is None else each["parent"] for each in sets]),
            Rationals.of([finite(each["label"]) for each in sets]),
        )
        return dict(zip(self.vectors(name), held, strict=True))

    def document(self, entries: Any) -> object:
        return [s | {"label": show(s["label"]), "nodes": _in_json(s["nodes"])} for s in entries]


DISJOINT, NESTED = Disjoint(), Nested()


def _set_numbers(witness: Witness, name: str, length: int, sets: int) -> Indices:
    vector = witness.vectors.get(name)
    if vector is None or len(vector) != length or vector.denominator != 1:
        raise WitnessError(f"the witness needs {length:,} whole numbers in {name}")
    if ((vector.numerators < NONE) | (vector.numerators >= sets)).any():
        raise WitnessError(f"the witness's {name} names a set that it lacks")
    return vector.numerators.astype(np.int64)


def _members(nodes: Nodes, numbers: Indices, sets: int) -> list[list[Node]]:
    members: list[list[Node]] = [[] for _ in range(sets)]
    for node, number in zip(nodes, numbers.tolist(), strict=True):
        if number != NONE:
            members[number].append(node)
    return members


def _numbered(nodes: Nodes, sets: Sequence[Sequence[object]]) -> Rationals:
    numbers = [NONE] * len(nodes)
    for number, members in enumerate(sets):
        for name in map(as_node, members):
            if numbers[node := position(name, nodes)] != NONE:
                raise InputError(f"node {label(name)} is listed twice")
            numbers[node] = number
    return Rationals(indices(numbers))


def _in_json(members: list[Node]) -> list[str | int]:
    return [node if isinstance(node, str | int) else str(node) for node in members]
