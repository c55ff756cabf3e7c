"""Answers, by node name for people and by position for the conditions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from refimpl.problems.edges import Edges, indices, mask
from refimpl.problems.errors import InputError
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node, Nodes, label
from refimpl.problems.numbers import Exact, Mask, Rationals

Triple: TypeAlias = tuple[Node, Node, Exact]
OUTCOMES = ("infeasible", "unbounded")


@dataclass(frozen=True, eq=False, repr=False)
class Answer(Mapping[str, Any]):
    """What someone claims. It is also a mapping, in the JSON shape, of the parts present."""

    pairs: list[tuple[Node, Node]] | None = None
    flow: list[Triple] | None = None
    cut: list[Node] | None = None
    tree: list[Triple] | None = None
    value: Exact | None = None
    infeasible: bool | None = None  # True claims that no full matching, or no flow, exists
    unbounded: bool | None = None  # True claims that every flow can be bettered

    def __iter__(self) -> Iterator[str]:
        return (part for part in self.__dataclass_fields__ if getattr(self, part) is not None)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, part: str) -> Any:
        if part not in iter(self):
            raise KeyError(part)
        return getattr(self, part)

    def __repr__(self) -> str:
        return f"Answer({', '.join(f'{part}={claim!r}' for part, claim in self.items())})"


@dataclass(frozen=True, eq=False)
class Claim:
    """An answer by position. `edges` holds its pairs, its flow or its tree."""

    edges: Edges | None = None
    cut: Mask | None = None
    value: Exact | None = None
    infeasible: bool | None = None
    unbounded: bool | None = None

    @property
    def outcome(self) -> str | None:
        return next((word for word in OUTCOMES if getattr(self, word)), None)


def used_edges(claim: Claim) -> Edges:
    assert claim.edges is not None, "only a complete claim has conditions"
    return claim.edges


class Deviation(NamedTuple):
    """A pair of nodes whose minimum cut a tree gets wrong."""

    u: Node
    v: Node
    claimed: Exact
    true: Exact


@dataclass(frozen=True, eq=False)
class Witness:
    """What shows that an answer is optimal: named vectors, or a flow per tree edge."""

    vectors: dict[str, Rationals] = field(default_factory=dict)
    flows: list[Edges] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Solution:
    """What a solver returns. Nothing in it is trusted."""

    claim: Claim
    witness: Witness | None = None
    statistics: dict[str, int | str] = field(default_factory=dict)


class StrayNodeError(InputError):
    """An answer names a node that the instance lacks."""


def position(name: Node, nodes: Nodes, noun: str = "node") -> int:
    found = nodes.find(name)
    if found is None:
        known = f"its {noun}s are {nodes.describe()}"
        raise StrayNodeError(f"{noun} {label(name)} is not in the instance ({known})")
    return found


def positioned(instance: Instance, rows: Iterable[Triple]) -> Edges:
    tail, head = ("left node", "right node") if instance.bipartite else ("node", "node")
    triples = list(rows)
    return Edges.of(
        indices([position(u, instance.left, tail) for u, _, _ in triples]),
        indices([position(v, instance.right, head) for _, v, _ in triples]),
        Rationals.of([amount for _, _, amount in triples]),
    )


def named(instance: Instance, edges: Edges) -> list[Triple]:
    left, right = instance.left.names, instance.right.names
    return [(left[u], right[v], amount) for u, v, amount in edges]


def claim_of(instance: Instance, answer: Answer) -> Claim:
    rows = answer.tree if answer.flow is None else answer.flow
    if answer.pairs is not None:
        rows = [(u, v, 1) for u, v in answer.pairs]
    cut = None
    if answer.cut is not None:
        cut = mask([position(name, instance.left) for name in answer.cut], len(instance.left))
    if instance.may_lack_optimum and (answer.infeasible or answer.unbounded):
        rows = rows or []
    edges = None if rows is None else positioned(instance, rows)
    return Claim(edges, cut, answer.value, answer.infeasible, answer.unbounded)


def answer_of(instance: Instance, claim: Claim) -> Answer:
    part = instance.answer_parts[0]
    is_a_word = instance.may_lack_optimum and claim.outcome
    rows = None if claim.edges is None or is_a_word else named(instance, claim.edges)
    return Answer(
        pairs=[(u, v) for u, v, _ in rows] if rows is not None and part == "pairs" else None,
        flow=rows if part == "flow" else None,
        tree=rows if part == "tree" else None,
        cut=None if claim.cut is None else instance.left.among(claim.cut),
        value=None if claim.value is None else Fraction(claim.value),
        infeasible=claim.infeasible,
        unbounded=claim.unbounded,
    )
