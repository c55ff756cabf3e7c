"""The sets of a witness that a picture outlines."""

from collections.abc import Mapping
from typing import Any

from refimpl.kernel.verdicts import Listed
from refimpl.problems.nodes import Nodes
from refimpl.report.pictures import MOST_NODES, OddSet, Scene


def scene_of(result: Listed) -> tuple[Scene, list[str]]:
    sets = odd_sets(result.instance.left, result.witness, MOST_NODES)
    legend = ["ringed nodes are the barrier"] * ("barrier" in result.witness)
    legend += ["shaded sets are odd, and full of pairs"] * bool(sets)
    return Scene(result.instance, result.answer, result.better, sets), legend


def odd_sets(nodes: Nodes, witness: Mapping[str, Any], most: int) -> list[OddSet]:
    """Those with a label, the largest first. If there are none, the odd pieces."""
    listed, found = witness.get("odd_sets", []), list[OddSet]()
    inside: dict[int | None, set[Any]] = {}
    for number, each in enumerate(listed):
        members: set[Any] = inside.pop(number, set()) | set(map(nodes.find, each["nodes"]))
        if len(members) <= most:
            found.append(OddSet(members, each["label"]))
        # More than `most` members are enough to keep every set above out of the picture.
        inside.setdefault(each["parent"], set()).update(list(members)[: most + 1])
    pieces: list[set[Any]] = [set(map(nodes.find, piece)) for piece in witness.get("pieces", [])]
    found = found or [OddSet(piece, None) for piece in pieces if len(piece) % 2]
    return sorted(found, key=lambda each: -len(each.members))
