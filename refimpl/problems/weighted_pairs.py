"""What the problems that weigh a matching share: the objectives, and one weight per pair."""

import numpy as np

from refimpl.problems.edges import Edges, Entries
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance, Place, Settings
from refimpl.problems.numbers import Rationals, show


class WeightedPairs(Instance):
    setting_names = ("minimize", "any_size")

    @property
    def minimize(self) -> bool:
        return self.settings.minimize

    @property
    def any_size(self) -> bool:
        return self.settings.any_size

    @classmethod
    def objective_for(cls, settings: Settings) -> str:
        weight = f"the {'least' if settings.minimize else 'greatest'} weight"
        if settings.any_size:
            return f"{weight}, with any number of pairs"
        return f"as many pairs as possible, then {weight}"

    def _admit(self, entries: Entries, place: Place) -> Edges:
        sought = np.flatnonzero(entries.infinite == (-1 if self.minimize else 1))
        if sought.size:
            hint = "leave out" if self.minimize else "add"
            raise InputError(
                f"{place(int(sought[0]))}: this infinite weight would always win; if it marks "
                f"a forbidden pair, change its sign or {hint} --minimize"
            )
        edges = Edges(entries.tails, entries.heads, entries.weights, entries.infinite != 0)
        pairs = edges if self.directed else edges.undirected()
        self._require_one_weight_per_pair(pairs, entries, place)
        return edges.take(~edges.unlimited) if edges.unlimited.any() else edges

    def _require_one_weight_per_pair(self, edges: Edges, entries: Entries, place: Place) -> None:
        conflict = edges.first_conflict()
        if not conflict and not edges.is_sorted and edges.unlimited.any():
            marks = Edges.of(edges.tails, edges.heads, Rationals.marking(edges.unlimited))
            conflict = marks.first_conflict()
        if conflict:
            pair = self.pair_label(int(edges.tails[conflict[0]]), int(edges.heads[conflict[0]]))
            first, second = (
                f"{'none' if entries.infinite[e] else show(edges.weights[e])} at {place(e)}"
                for e in conflict
            )
            raise InputError(f"the pair {pair} has two weights: {first} and {second}")
