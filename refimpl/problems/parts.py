"""The JSON shape of an answer, checked part by part."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from refimpl.problems.answers import OUTCOMES, Answer, Triple
from refimpl.problems.errors import InputError, excerpt, located
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node, as_node
from refimpl.problems.numbers import finite

PARTS = ("pairs", "flow", "cut", "tree", *OUTCOMES, "value")
_SOUNDS_LIKE_A_CLAIM = "value|cost|total|weight|size|optim|objective|flow|cut|makespan|partition"


def refuse_near_misses(keys: Iterable[object], known: Collection[str], also: str) -> None:
    """Other keys may annotate a document, but a misspelt one would silently change its meaning."""
    for key in (key for key in map(str, keys) if key not in known):
        close = difflib.get_close_matches(key.strip().lower(), known, 1, 0.75)
        if close or re.search(also, key.lower()):
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(known)}"
            raise InputError(f"unknown key {excerpt(key)}; {hint}")


def parts_in(instance: Instance, given: Mapping[str, Any]) -> dict[str, Any]:
    allowed = (*instance.answer_parts, *instance.outcomes, "value")
    refuse_near_misses(given, PARTS, _SOUNDS_LIKE_A_CLAIM)
    parts = {part: given[part] for part in PARTS if given.get(part) is not None}
    for word in OUTCOMES:
        if not isinstance(said := parts.get(word, False), bool):
            raise InputError(f'"{word}" must be true or false, not {excerpt(said)}')
        if not said:
            parts.pop(word, None)
    if not parts or not set(parts) <= set(allowed):
        wanted = " or ".join(f'"{part}"' for part in allowed)
        raise InputError(f"an answer to {instance.problem} gives {wanted}, and no other part")
    if instance.may_lack_optimum and len(parts) > 1 and (words := parts.keys() & OUTCOMES):
        raise InputError(f'an answer that says "{min(words)}" has no other part')
    return parts


def from_parts(instance: Instance, given: Mapping[str, Any]) -> Answer:
    """From the JSON shape, to the letter."""
    parts = parts_in(instance, given)
    pairs = parts.get("pairs")
    return Answer(
        pairs=None if pairs is None else node_pairs(pairs),
        flow=triples(parts["flow"], "flow") if "flow" in parts else None,
        tree=triples(parts["tree"], "tree") if "tree" in parts else None,
        cut=list(map(as_node, items(parts["cut"], "cut"))) if "cut" in parts else None,
        value=finite(parts["value"]) if "value" in parts else None,
        infeasible=parts.get("infeasible"),
        unbounded=parts.get("unbounded"),
    )


def items(given: object, what: str) -> list[Any]:
    given = given.tolist() if isinstance(given, np.ndarray) else given
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list, not {excerpt(given)}")
    return list(given)


def rows(given: object, width: int, what: str) -> list[list[Any]]:
    found = [items(row, f"an entry of {what}") for row in items(given, what)]
    for number, row in enumerate(found, 1):
        if len(row) != width:
            raise InputError(f"entry {number} of {what} needs {width} items: {excerpt(row)}")
    return found


def node_pairs(given: object) -> list[tuple[Node, Node]]:
    return [(as_node(u), as_node(v)) for u, v in rows(given, 2, "pairs")]


def triples(given: object, what: str) -> list[Triple]:
    listed = rows(given, 3, what)
    with located(what):
        return [(as_node(u), as_node(v), finite(amount)) for u, v, amount in listed]
