"""The list of all graphs up to a size."""

from itertools import product

from refimpl.audit.promises import OBJECTIVES, Promises, all_pairs
from refimpl.audit.sketch import Sketch
from refimpl.problems.instance import Instance


class EveryGraph:
    """All graphs with up to `size` nodes (a side), in a fixed order. Weights are 0, 1 and 2."""

    def __init__(self, kind: type[Instance], promises: Promises, size: int) -> None:
        sides = range(2 if "source" in kind.setting_names else 1, size + 1)
        shapes = [
            s
            for s in product(sides, sides)
            if s[0] == s[1] or (kind.bipartite and not promises.square)
        ]
        objectives = promises.objectives if "minimize" in kind.setting_names else ("max",)
        weights = [1] if not kind.weighted else [1, 2] if kind.repeats_add else [0, 1, 2]
        self._options: list[int | None] = [*([] if promises.complete else [None]), *weights]
        terminals = (0, 1) if "source" in kind.setting_names else ()
        self._frames = [
            Sketch(kind, left, right, (), *OBJECTIVES[objective], terminals)
            for left, right in sorted(shapes, key=sum)
            for objective in objectives
        ]
        self._promises = promises
        self._pairs = [all_pairs(kind, frame.left, frame.right) for frame in self._frames]
        self.count = sum(len(self._options) ** len(pairs) for pairs in self._pairs)

    def __getitem__(self, index: int) -> Sketch:
        base = len(self._options)
        for frame, pairs in zip(self._frames, self._pairs, strict=True):
            if index < base ** len(pairs):
                weights = (
                    self._options[index // base**place % base] for place in range(len(pairs))
                )
                rows = zip(pairs, weights, strict=True)
                sketch = frame.with_edges((u, v, w) for (u, v), w in rows if w is not None)
                return sketch.completed().keeping_to(self._promises)
            index -= base ** len(pairs)
        raise IndexError(index)
