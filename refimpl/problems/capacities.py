"""How many pairs each node of an assignment may be in."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from refimpl import problems
from refimpl.problems.echo import Notes
from refimpl.problems.errors import InputError, excerpt, located
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.nodes import Node, Nodes, as_node, label
from refimpl.problems.numbers import TOO_LARGE, Rationals, extended, integers
from refimpl.problems.parts import rows


def settled(instance: Instance) -> Settings:
    """With capacities as (node, places) wherever they are not 1."""
    given, left, right = instance.settings, instance.left, instance.right
    with located("the left capacities"):
        on_left = _capacities(given.left_capacity, left, len(right), instance.notes)
    with located("the right capacities"):
        on_right = _capacities(given.right_capacity, right, len(left), instance.notes)
    return replace(given, left_capacity=on_left, right_capacity=on_right)


def places(capacities: Iterable[tuple[Node, int]] | None, nodes: Nodes) -> Rationals:
    """Settled capacities by position."""
    listed = dict(capacities or ())
    return Rationals(integers([listed.get(node, 1) for node in nodes]))


def _capacities(given: Any, nodes: Nodes, most: int, notes: Notes) -> list[tuple[Node, int]] | None:
    if given is None:
        return None
    is_listed = isinstance(given, list) and all(isinstance(row, list | tuple) for row in given)
    listed = given if is_listed else problems.capacity_forms.with_nodes(given, nodes)
    stated, found = _by_name(rows(listed, 2, "[node, places]"), nodes, notes), []
    for position in sorted(stated):
        with located(f"node {nodes.label(position)}"):
            found.append((nodes[position], _whole(stated[position], most)))
    return [entry for entry in found if entry[1] != 1] or None


def _by_name(given: list[Any], nodes: Nodes, notes: Notes) -> dict[int, object]:
    """A stray name may be a misspelt one, unless every node has its capacity all the same."""
    stated: dict[int, object] = {}
    strays = []
    for name, amount in given:
        position = nodes.find(as_node(name))
        if position is None:
            strays.append(label(as_node(name)))
        elif position in stated:
            raise InputError(f"node {nodes.label(position)} is listed twice")
        else:
            stated[position] = amount
    if strays and len(stated) < len(nodes):
        raise InputError(f"unknown node {strays[0]} (the nodes are {nodes.describe()})")
    for stray in strays:
        notes.left_unread(f"the capacity of {stray}, which is not in the graph")
    return stated


def _whole(given: object, most: int) -> int:
    """No limit is a place for each node of the other side, since a pair counts once."""
    amount = extended(given)
    if amount == math.inf:
        return most
    if not 0 <= amount < TOO_LARGE or amount % 1:
        raise InputError(f"a capacity is a whole number from 0 up, or inf, not {excerpt(given)}")
    return int(amount)
