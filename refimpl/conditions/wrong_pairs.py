"""The pairs of nodes to which a spanning tree gives another minimum cut than a true cut tree."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from refimpl.conditions.exact import Exactly
from refimpl.problems.answers import Deviation, position
from refimpl.problems.edges import mask
from refimpl.problems.nodes import Nodes, as_node
from refimpl.problems.numbers import Exact, Mask, Rationals, extended
from refimpl.problems.parts import items
from refimpl.problems.trees import Forest

IsFlow = Callable[[tuple[int, int], Exact, Mask, Any], bool]
_BY_THE_WITNESS = {"flows": "those of the witness, along the path in the better tree"}


def pair_values(forest: Forest) -> Rationals:
    """The minimum cut that a tree gives each pair, in the order of `np.triu_indices`."""
    lightest = forest.lightest[np.triu_indices(forest.size, 1)]
    return forest.edges.weights.take(lightest.astype(np.int64))


def _closeness(claimed: Fraction, true: Fraction) -> Fraction:
    return max(min(claimed, true), Fraction(0)) / (max(claimed, true) or 1)


class WrongPairs:
    def __init__(self, nodes: Nodes, tree: Forest, truth: Forest) -> None:
        self._nodes, self._truth = nodes, truth
        claimed, true = pair_values(tree), pair_values(truth)
        firsts, seconds = np.triu_indices(len(nodes), 1)
        differing = np.flatnonzero(~Exactly.of(claimed).equals(Exactly.of(true)).truth).tolist()
        found = ((int(firsts[p]), int(seconds[p]), claimed[p], true[p]) for p in differing)
        self.pairs = sorted(found, key=lambda pair: _closeness(*pair[2:]))  # the worst first

    def deviations(self) -> list[Deviation]:
        return [Deviation(self._nodes[u], self._nodes[v], a, b) for u, v, a, b in self.pairs]

    def _figures(self) -> dict[str, object]:
        closeness, size = _closeness(*self.pairs[0][2:]), len(self._nodes)
        every = size * (size - 1) // 2
        return {
            "count": len(self.pairs),
            "of": every,
            "share": Fraction(len(self.pairs), every),
            "worst_ratio": 1 / closeness if closeness > 0 else "inf",
        }

    def summary(self) -> dict[str, object]:
        """With a lighter cut for each claim that is too high. The witness shows the others."""
        if not self.pairs:
            return {}
        numbers: dict[int, int] = {}
        proofs = [
            {"cut": numbers.setdefault(int(self._truth.lightest[u, v]), len(numbers))}
            if claimed > true
            else _BY_THE_WITNESS
            for u, v, claimed, true in self.pairs
        ]
        cuts = [self._nodes.among(self._truth.side(edge)) for edge in numbers]
        return {**self._figures(), "confirmed_by": ["exact"], "proofs": proofs, "cuts": cuts}

    def confirms(self, stated: Any, weigh: Callable[[Mask], Fraction], is_flow: IsFlow) -> bool:
        """Any cut or flow of a pair's true value will do, however ties were broken."""
        figures = self._figures()
        if {*stated, "confirmed_by"} != {*figures, "confirmed_by", "proofs", "cuts"}:
            return False
        sides = [side_of(cut, self._nodes) for cut in items(stated["cuts"], "cuts")]
        weights = list(map(weigh, sides))

        def shows(proof: Any, u: int, v: int, true: Fraction) -> bool:
            if list(proof) == ["cut"] and type(cut := proof["cut"]) is int and cut >= 0:
                return bool(sides[cut][u] != sides[cut][v]) and weights[cut] == true
            if list(proof) == ["flow"]:
                side = self._truth.side(int(self._truth.lightest[u, v]))
                return is_flow((u, v), true, side if side[u] else ~side, proof["flow"])
            return bool(proof == _BY_THE_WITNESS)

        proofs = zip(stated["proofs"], self.pairs, strict=True)
        return all(extended(stated[key]) == extended(figures[key]) for key in figures) and all(
            shows(proof, u, v, true) for proof, (u, v, _, true) in proofs
        )


def side_of(names: object, nodes: Nodes) -> Mask:
    return mask([position(as_node(name), nodes) for name in items(names, "a side")], len(nodes))
