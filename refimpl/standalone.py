"""A second checker of refimpl's certificates, which needs nothing but Python.

    python standalone.py CERTIFICATE [--tolerance T]

It follows specs/certificates.md, and shares no code with the rest of refimpl. It exits with
0 (certified), 1 (refuted, or the certificate does not hold), 2 (bad input) or 3 (unknown).
Read it in order: numbers and names, what problems share, each problem, and then the verdict.
"""

from __future__ import annotations

import argparse
import gzip
import hashlib
import json
import math
import os
import re
import sys
import zlib
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

CERTIFIED, REFUTED, BAD_INPUT, UNKNOWN = range(4)
ZERO, ONE = Fraction(0), Fraction(1)

Json = Any
Node = int | str
Row = tuple[Node, Node, Fraction]
Weight = Fraction | float  # the only floats are the two infinities
Weights = dict[tuple[Node, Node], Weight]
Conditions = Iterator[tuple[str, bool]]  # each name, and whether the condition holds


class FaultError(Exception):
    """Bad input while a certificate is read, and a false statement once it is being checked."""


def require(holds: object, fault: str) -> None:
    if not holds:
        raise FaultError(fault)


def first_broken(conditions: Conditions) -> str | None:
    return next((f"the condition {name} fails" for name, holds in conditions if not holds), None)


# ---- Numbers, lists and names ----


def quoted(given: Json) -> str:
    return ascii(given)[:60]


def number_or_infinity(given: Json) -> Weight:
    text = str(given).strip().lower().replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(r"[+-]?(inf|infinity|\N{INFINITY})", text):
        return -math.inf if text[0] == "-" else math.inf
    require(len(text) <= 4000, "a number is too long")
    if ratio := re.fullmatch(r"([+-]?\d+)\s*/\s*(0*[1-9]\d*)", text, re.ASCII):
        return Fraction(int(ratio[1]), int(ratio[2]))
    decimal = re.fullmatch(r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+))?", text, re.ASCII)
    if decimal is None or abs(exponent := int(decimal[2] or 0)) > 1000:
        raise FaultError(f"{quoted(given)} is not a number within the limits")
    require(len(re.sub(r"\D", "", decimal[1])) + abs(exponent) <= 4000, "a number is too long")
    return Fraction(decimal[1]) * Fraction(10) ** exponent


def number(given: Json) -> Fraction:
    found = number_or_infinity(given)
    if not isinstance(found, Fraction):
        raise FaultError(f"{quoted(given)} is not finite")
    return found


def number_or_none(given: Json) -> Fraction | None:
    return None if given is None else number(given)


def as_tolerance(given: Json) -> Fraction | None:
    tolerance = number_or_none(given)
    require(tolerance is None or 0 <= tolerance < 1, "a tolerance is at least 0 and below 1")
    return tolerance


def as_list(given: Json, length: int | None = None) -> list[Json]:
    require(isinstance(given, list), "a list is missing, or is something else")
    require(length in (None, len(given)), f"a list must have {length} entries")
    return list(given)


def as_table(given: Json, width: int) -> list[list[Json]]:
    return [as_list(row, width) for row in as_list(given)]


def as_object(given: Json, keys: Iterable[str] | None = None) -> dict[str, Json]:
    require(isinstance(given, dict), "a JSON object is missing, or is something else")
    for key in given:
        require(keys is None or key in keys, f"unknown key {quoted(key)}")
    return dict(given)


def as_name(given: Json) -> Node:
    if isinstance(given, Decimal) and number(given).denominator == 1:
        return int(given)
    if isinstance(given, bool) or not isinstance(given, int | str):
        raise FaultError(f"{quoted(given)} cannot name a node")
    return given


def in_a_sentence(node: Node) -> str:
    text = str(node)
    return text if text and text.isprintable() and text == text.strip() else repr(text)


def as_rows(given: Json) -> list[Row]:
    return [(as_name(u), as_name(v), number(amount)) for u, v, amount in as_table(given, 3)]


def says(stated: Json, true: object) -> bool:
    """A fraction may be written in any way. All else must be the same JSON."""
    if isinstance(true, Fraction):
        return number(stated) == true
    if isinstance(true, list):
        return all(map(says, as_list(stated, len(true)), true))
    if isinstance(true, dict):
        return as_object(stated).keys() == true.keys() and all(
            says(stated[key], true[key]) for key in true
        )
    return type(stated) is type(true) and stated == true


class Nodes:
    """The nodes that an instance lists, or else those that its edges mention."""

    def __init__(self, listed: Json, mentioned: list[Json]) -> None:
        given = mentioned if listed is None else as_list(listed)
        self.names = dict.fromkeys(map(as_name, given))
        require(listed is None or len(self.names) == len(given), "a node is listed twice")
        self.by_text = {str(name): name for name in self.names}

    def __iter__(self) -> Iterator[Node]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)

    def find(self, given: Json) -> Node:
        name = as_name(given)
        if name in self.names:
            return name
        require(str(name) in self.by_text, f"node {quoted(name)} is not in the instance")
        return self.by_text[str(name)]

    def subset(self, given: Json) -> set[Node]:
        return {self.find(name) for name in as_list(given)}

    def numbers(self, given: Json) -> dict[Node, Fraction]:
        found = {self.find(name): number(entry) for name, entry in as_table(given, 2)}
        require(len(given) == len(found) == len(self), "each node needs one number")
        return found


# ---- What all problems share ----


class Answer(NamedTuple):
    rows: list[Row]  # its pairs with the amount 1, its flow, or its tree
    has_rows: bool
    cut: list[Node] | None
    value: Fraction | None
    infeasible: bool = False  # it claims that no full matching exists
    word: str | None = None  # all of an answer that says there is no optimum


class Proof(NamedTuple):
    """An answer that has met every condition, with its witness and its value."""

    answer: Answer
    witness: Json
    value: Fraction

    @property
    def optimum(self) -> Fraction | None:
        return None if self.answer.word else self.value


def distance(stated: list[Fraction | None], right: Fraction, weights: Iterable[Weight]) -> Fraction:
    """The largest error among the stated numbers, as a share of the right one."""
    error = max((abs(each - right) for each in stated if each is not None), default=ZERO)
    if right or not error:
        return error / (abs(right) or 1)
    return error / min([ONE, *(abs(w) for w in weights if isinstance(w, Fraction) and w)])


class Problem(ABC):
    objective: str
    sides: tuple[str, ...] = ("left", "right")
    settings: tuple[str, ...] = ()
    parts: tuple[str, ...] = ("pairs",)
    outcomes: tuple[str, ...] = ()
    weighted = False
    when_full = "the smaller side can be fully matched"
    one_optimum = True  # whether all right answers have the same value

    def __init__(self, instance: Json) -> None:
        as_object(instance, ("problem", "edges", *self.sides, *self.settings))
        rows = as_table(instance.get("edges"), 3 if self.weighted else 2)
        if self.sides == ("nodes",):
            ends = [end for row in rows for end in row[:2]]
            self.left = self.right = self.nodes = Nodes(instance.get("nodes"), ends)
        else:
            self.left = Nodes(instance.get("left"), [row[0] for row in rows])
            self.right = Nodes(instance.get("right"), [row[1] for row in rows])
        self.edges: Weights = {}
        for row in rows:
            weight = number_or_infinity(row[2]) if self.weighted else ONE
            self.add_edge(self.left.find(row[0]), self.right.find(row[1]), weight)

    def add_edge(self, u: Node, v: Node, weight: Weight) -> None:
        require(self.edges.setdefault((u, v), weight) == weight, "a pair has two weights")

    def read_answer(self, given: Json) -> Answer:
        as_object(given, (*self.parts, *self.outcomes, "value"))
        for word in self.outcomes:
            require(isinstance(given.get(word), bool | None), f"{word} is true or false")
        claims = [part for part in given.values() if part is not None and part is not False]
        require(not given or claims, "an answer is null")
        rows, cut = given.get(self.parts[0]), given.get("cut")
        if rows is not None and self.parts[0] == "pairs":
            rows = [[u, v, 1] for u, v in as_table(rows, 2)]
        return Answer(
            [] if rows is None else as_rows(rows),
            rows is not None,
            None if cut is None else [as_name(name) for name in as_list(cut)],
            number_or_none(given.get("value")),
            bool(given.get("infeasible")),
        )

    def is_full(self, answer: Answer) -> bool:
        return len(answer.rows) == min(len(self.left), len(self.right))

    def placed(self, rows: list[Row]) -> list[Row]:
        return [(self.left.find(u), self.right.find(v), amount) for u, v, amount in rows]

    def on_own_nodes(self, answer: Answer) -> Answer:
        cut = None if answer.cut is None else list(self.left.subset(answer.cut))
        return answer._replace(rows=self.placed(answer.rows), cut=cut)

    @abstractmethod
    def feasible(self, answer: Answer) -> Conditions: ...

    @abstractmethod
    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        """Of a feasible answer."""

    @abstractmethod
    def value(self, answer: Answer) -> Fraction: ...

    def shortfall(self, answer: Answer, best: Proof) -> str | None:
        """One optimal answer's witness fits every other optimal answer."""
        return first_broken(self.optimal(answer, best.witness))

    def may_be_rounding(self, answer: Answer, best: Proof) -> bool:
        return self.shortfall(answer, best) is None

    def gap(self, answer: Answer, best: Proof) -> Fraction | None:
        """How far a wrong answer is off. None if no tolerance covers its fault."""
        if first_broken(self.feasible(answer)) or not self.may_be_rounding(answer, best):
            return None
        right = best.value if self.one_optimum else self.value(answer)
        return self.distance([self.value(answer), answer.value], right)

    def distance(self, stated: list[Fraction | None], right: Fraction) -> Fraction:
        return distance(stated, right, self.edges.values())

    def details(self, answer: Answer, best: Proof) -> dict[str, object]:
        """Of a feasible answer."""
        return {}

    def deviations(self, answer: Answer, best: Proof) -> list[list[Json]] | None:
        return None

    def confirms(self, key: str, stated: Json, answer: Answer | None, best: Proof) -> bool:
        """Whether a detail is true. The answer is None if there can be no details of it."""
        true = {} if answer is None else self.details(answer, best)
        return key in true and says(stated, true[key])


def pairs_of(answer: Answer) -> list[tuple[Node, Node]]:
    return [(u, v) for u, v, _ in answer.rows]


def uses(answer: Answer) -> tuple[Counter[Node], Counter[Node]]:
    """How often each node is the first of a pair, and how often the second."""
    return Counter(u for u, _, _ in answer.rows), Counter(v for _, v, _ in answer.rows)


# ---- matching ----


class Matching(Problem):
    objective = "as many pairs as possible"
    outcomes: tuple[str, ...] = ("infeasible",)

    def feasible(self, answer: Answer) -> Conditions:
        left_uses, right_uses = uses(answer)
        yield "pairs-are-edges", all(pair in self.edges for pair in pairs_of(answer))
        yield "left-used-once", all(left_uses[u] <= 1 for u in self.left)
        yield "right-used-once", all(right_uses[v] <= 1 for v in self.right)

    def cover(self, witness: Json) -> tuple[set[Node], set[Node]]:
        left, right = as_object(witness).get("left_cover"), witness.get("right_cover")
        return self.left.subset(left), self.right.subset(right)

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        (left, right), (left_uses, right_uses) = self.cover(witness), uses(answer)
        yield "sets-are-0-or-1", True  # a list of nodes can be nothing else
        yield "cover-touches-edges", all(u in left or v in right for u, v in self.edges)
        yield "cover-takes-one-end", not any(u in left and v in right for u, v in pairs_of(answer))
        yield "left-cover-is-matched", all(left_uses[u] for u in left)
        yield "right-cover-is-matched", all(right_uses[v] for v in right)

    def value(self, answer: Answer) -> Fraction:
        return Fraction(len(answer.rows))

    def details(self, answer: Answer, best: Proof) -> dict[str, object]:
        if self.is_full(best.answer):
            return {}
        near = 0 if len(self.left) <= len(self.right) else 1
        sides, covered = (self.left, self.right), self.cover(best.witness)[near]
        reached = {edge[1 - near] for edge in self.edges if edge[near] not in covered}
        crowd = {
            "side": self.sides[near],
            "nodes": [node for node in sides[near] if node not in covered],
            "neighbours": [node for node in sides[1 - near] if node in reached],
        }
        return {"too_few_neighbours": crowd}


# ---- assignment ----


class Assignment(Matching):
    settings: tuple[str, ...] = ("minimize", "any_size")
    weighted = True

    def __init__(self, instance: Json) -> None:
        super().__init__(instance)
        for key in ("minimize", "any_size"):
            require(isinstance(instance.get(key), bool | None), f"{key} must be true or false")
        self.sign, self.any_size = -1 if instance.get("minimize") else 1, instance.get("any_size")
        for weight in self.edges.values():
            require(self.sign * weight != math.inf, "an infinite weight would always win")
        self.edges = {pair: w for pair, w in self.edges.items() if isinstance(w, Fraction)}
        goal = "the greatest weight" if self.sign == 1 else "the least weight"
        self.objective = f"as many pairs as possible, then {goal}"
        if self.any_size:
            self.objective, self.outcomes = f"{goal}, with any number of pairs", ()

    def labels(self, witness: Json) -> tuple[dict[Node, Fraction], dict[Node, Fraction], Weights]:
        """Those of each side, and by how much they exceed each edge's gain."""
        left = self.left.numbers(as_object(witness).get("left_labels"))
        right = self.right.numbers(witness.get("right_labels"))
        offset = 0 if self.any_size else number(witness.get("offset"))
        slack: Weights = {
            (u, v): left[u] + right[v] + offset - self.sign * weight
            for (u, v), weight in self.edges.items()
        }
        return left, right, slack

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        if not self.any_size:
            yield from super().optimal(answer, witness)
        (left, right, slack), (left_uses, right_uses) = self.labels(witness), uses(answer)
        yield "labels-cover-edges", all(slack[edge] >= 0 for edge in self.edges)
        yield "pairs-are-tight", all(slack[pair] == 0 for pair in pairs_of(answer))
        yield "left-labels-not-negative", all(left[u] >= 0 for u in self.left)
        yield "right-labels-not-negative", all(right[v] >= 0 for v in self.right)
        yield "free-left-labels-zero", all(left_uses[u] or left[u] == 0 for u in self.left)
        yield "free-right-labels-zero", all(right_uses[v] or right[v] == 0 for v in self.right)

    def value(self, answer: Answer) -> Fraction:
        return Fraction(sum(self.edges[pair] for pair in pairs_of(answer)))

    def may_be_rounding(self, answer: Answer, best: Proof) -> bool:
        return bool(self.any_size) or len(answer.rows) == len(best.answer.rows)

    def details(self, answer: Answer, best: Proof) -> dict[str, object]:
        return {} if self.any_size else super().details(answer, best)


class AssignmentWithCapacities(Assignment):
    settings = (*Assignment.settings, "left_capacity", "right_capacity")

    def __init__(self, instance: Json) -> None:
        super().__init__(instance)
        self.places = [dict.fromkeys(nodes, ONE) for nodes in (self.left, self.right)]
        for side, nodes in enumerate((self.left, self.right)):
            given = as_table(instance.get(f"{self.sides[side]}_capacity", []), 2)
            listed = {nodes.find(name): number(places) for name, places in given}
            require(len(listed) == len(given), "a node has two capacities")
            require(all(n >= 0 and n % 1 == 0 for n in listed.values()), "a capacity is no count")
            self.places[side].update(listed)
        self.objective = f"within the capacities, {self.objective}"

    def room(self, answer: Answer) -> list[dict[Node, Fraction]]:
        sides = zip(self.places, uses(answer), strict=True)
        return [{node: places[node] - used[node] for node in places} for places, used in sides]

    def feasible(self, answer: Answer) -> Conditions:
        pairs, (left_room, right_room) = pairs_of(answer), self.room(answer)
        yield "pairs-are-edges", all(pair in self.edges for pair in pairs)
        yield "pairs-count-once", len(set(pairs)) == len(pairs)
        yield "left-within-capacity", all(room >= 0 for room in left_room.values())
        yield "right-within-capacity", all(room >= 0 for room in right_room.values())

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        pairs, (left_room, right_room) = pairs_of(answer), self.room(answer)
        spare = self.edges.keys() - pairs
        if not self.any_size:
            on_left, on_right = self.cover(witness)
            yield "sets-are-0-or-1", True  # a list of nodes can be nothing else
            yield "cover-touches-spare-edges", all(u in on_left or v in on_right for u, v in spare)
            yield "cover-takes-one-end", not any(u in on_left and v in on_right for u, v in pairs)
            yield "left-cover-is-full", not any(left_room[u] for u in on_left)
            yield "right-cover-is-full", not any(right_room[v] for v in on_right)
        left, right, slack = self.labels(witness)
        yield "labels-cover-spare-edges", all(slack[edge] >= 0 for edge in spare)
        yield "pairs-reach-labels", all(slack[pair] <= 0 for pair in pairs)
        yield "left-labels-not-negative", all(left[u] >= 0 for u in self.left)
        yield "right-labels-not-negative", all(right[v] >= 0 for v in self.right)
        yield "unfilled-left-labels-zero", not any(left_room[u] and left[u] for u in self.left)
        yield "unfilled-right-labels-zero", not any(right_room[v] and right[v] for v in self.right)

    def is_full(self, answer: Answer) -> bool:
        return len(answer.rows) == min(sum(places.values()) for places in self.places)

    def details(self, answer: Answer, best: Proof) -> dict[str, object]:
        if self.any_size or self.is_full(best.answer):
            return {}
        near = 0 if sum(self.places[0].values()) <= sum(self.places[1].values()) else 1
        covered = self.cover(best.witness)[near]
        crowd = {node: n for node, n in self.places[near].items() if n and node not in covered}
        edges_in = Counter(edge[1 - near] for edge in self.edges if edge[near] in crowd)
        most = sum(min(int(self.places[1 - near][node]), edges) for node, edges in edges_in.items())
        figures = {"places": int(sum(crowd.values())), "most_pairs": most}
        return {"unfilled_places": {"side": self.sides[near], "nodes": list(crowd), **figures}}


class AssignmentWithPrice(Assignment):
    settings = (*Assignment.settings, "unmatched")

    def __init__(self, instance: Json) -> None:
        super().__init__({**instance, "any_size": True})
        require(isinstance(instance.get("any_size"), bool | None), "any_size must be true or false")
        self.price = number(instance["unmatched"])
        self.objective += ", and a price for each free node"

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        (left, right, slack), price = self.labels(witness), self.sign * self.price
        free_left, free_right = self.free(answer)
        yield "labels-cover-edges", all(slack[edge] >= 0 for edge in self.edges)
        yield "pairs-are-tight", all(slack[pair] == 0 for pair in pairs_of(answer))
        yield "left-labels-cover-price", all(left[u] >= price for u in self.left)
        yield "right-labels-cover-price", all(right[v] >= price for v in self.right)
        yield "free-left-labels-at-price", all(left[u] == price for u in free_left)
        yield "free-right-labels-at-price", all(right[v] == price for v in free_right)

    def free(self, answer: Answer) -> tuple[set[Node], set[Node]]:
        left_uses, right_uses = uses(answer)
        return set(self.left) - set(left_uses), set(self.right) - set(right_uses)

    def value(self, answer: Answer) -> Fraction:
        return super().value(answer) + self.price * sum(map(len, self.free(answer)))


def assignment(instance: Json) -> Assignment:
    options = ("left_capacity", "right_capacity", "unmatched")
    given = {key: part for key, part in instance.items() if key not in options or part is not None}
    if "unmatched" in given:
        return AssignmentWithPrice(given)
    if given.keys() & options:
        limited = AssignmentWithCapacities(given)
        if any(places != 1 for side in limited.places for places in side.values()):
            return limited
    return Assignment({key: part for key, part in given.items() if key not in options})


# ---- semi-matching ----


class SemiMatching(Problem):
    objective = "every task on a machine, at the least sum of load*(load+1)/2"

    def __init__(self, instance: Json) -> None:
        super().__init__(instance)
        require({task for task, _ in self.edges} == set(self.left), "a task has no machine")

    def feasible(self, answer: Answer) -> Conditions:
        placings, _ = uses(answer)
        yield "pairs-are-edges", all(pair in self.edges for pair in pairs_of(answer))
        yield "task-placed-once", all(placings[task] == 1 for task in self.left)

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        level = self.right.numbers(as_object(witness).get("levels"))
        machine, (_, load) = dict(pairs_of(answer)), uses(answer)
        yield "load-fits-level", all(load[v] in (level[v], level[v] + 1) for v in self.right)
        yield "no-lower-level", all(level[machine[task]] <= level[v] for task, v in self.edges)

    def value(self, answer: Answer) -> Fraction:
        return Fraction(sum(load * (load + 1) for load in uses(answer)[1].values()), 2)

    def may_be_rounding(self, answer: Answer, best: Proof) -> bool:
        return True

    def details(self, answer: Answer, best: Proof) -> dict[str, object]:
        load, machines = uses(answer)[1], len(self.right) or 1
        mean = Fraction(len(self.left), machines)
        return {
            "loads": [[v, load[v]] for v in self.right],
            "cost": self.value(answer),
            "makespan": max(load.values(), default=0),
            "variance": sum(((load[v] - mean) ** 2 for v in self.right), ZERO) / machines,
        }


# ---- maximal-matching ----


class MaximalMatching(Problem):
    objective = "a matching to which no edge can be added"
    sides = ("nodes",)
    one_optimum = False

    def feasible(self, answer: Answer) -> Conditions:
        pairs, (firsts, seconds) = pairs_of(answer), uses(answer)
        yield "pairs-are-edges", all((u, v) in self.edges or (v, u) in self.edges for u, v in pairs)
        yield "node-used-once", all(firsts[v] + seconds[v] <= 1 for v in self.nodes)

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        matched = {node for pair in pairs_of(answer) for node in pair}
        yield "no-free-edge", all(u == v or u in matched or v in matched for u, v in self.edges)

    def value(self, answer: Answer) -> Fraction:
        return Fraction(len(answer.rows))


# ---- general-matching ----


class NodeSets:
    """Nested sets, each given by its own nodes and its parent, beside the edges and the pairs."""

    def __init__(self, own: list[list[Node]], parents: list[int | None], edges: Weights) -> None:
        listed = [node for nodes in own for node in nodes]
        require(len(listed) == len(set(listed)), "a node is listed twice")
        self.parents, self.sizes = parents, list[int]()
        self.innermost: dict[tuple[Node, Node], int] = {}  # of the sets that hold both ends
        neighbours = defaultdict(list)
        children: dict[int | None, list[set[Node]]] = defaultdict(list)
        for u, v in edges:
            neighbours[u].append(v)
        for at, nodes in enumerate(own):  # smaller parts join the largest, so few nodes move often
            parts = sorted([set(), *children.pop(at, []), *({node} for node in nodes)], key=len)
            whole = parts.pop()
            for part in parts:
                across = [(u, v) for u in part for v in neighbours[u] if v in whole]
                for u, v in across:
                    self.innermost[u, v] = self.innermost[v, u] = at
                whole |= part
            self.sizes.append(len(whole))
            children[parents[at]].append(whole)

    def around(self, labels: list[Fraction]) -> dict[tuple[Node, Node], Fraction]:
        """For each edge, the sum over the sets that hold both its ends."""
        sums = list(labels)
        for at, parent in reversed(list(enumerate(self.parents))):
            sums[at] += ZERO if parent is None else sums[parent]
        return defaultdict(Fraction, {edge: sums[at] for edge, at in self.innermost.items()})

    def are_full(self, pairs: list[tuple[Node, Node]]) -> list[bool]:
        within = Counter(self.innermost.get(pair) for pair in pairs)
        for at, parent in enumerate(self.parents):
            within[parent] += within[at]
        return [within[at] == size // 2 for at, size in enumerate(self.sizes)]


class GeneralMatching(Assignment):
    """Each edge is held in both directions."""

    sides = ("nodes",)
    settings = ("minimize", "any_size")
    when_full = "every node can be paired"

    def __init__(self, instance: Json) -> None:
        rows = map(as_list, as_list(instance.get("edges")))
        super().__init__(
            instance | {"edges": [[*row, 1] if len(row) == 2 else row for row in rows]}
        )
        self.links = [(u, v) for u, v in self.edges if u != v]

    def add_edge(self, u: Node, v: Node, weight: Weight) -> None:
        super().add_edge(u, v, weight)
        super().add_edge(v, u, weight)

    def is_full(self, answer: Answer) -> bool:
        return 2 * len(answer.rows) == len(self.nodes)

    def feasible(self, answer: Answer) -> Conditions:
        firsts, seconds = uses(answer)
        yield "pairs-are-edges", all(pair in self.edges for pair in pairs_of(answer))
        yield "node-used-once", all(firsts[v] + seconds[v] <= 1 for v in self.nodes)

    def pieces(self, witness: Json) -> list[list[Node]]:
        return [list(map(self.nodes.find, as_list(p))) for p in as_list(witness.get("pieces"))]

    def odd_sets(self, witness: Json) -> tuple[NodeSets, list[Fraction]]:
        sets = [
            as_object(s, ("label", "nodes", "parent")) for s in as_list(witness.get("odd_sets"))
        ]
        for at, each in enumerate(sets):
            require(len(each) == 3, "a set has a label, nodes and a parent")
            is_later = type(each["parent"]) is int and at < each["parent"] < len(sets)
            require(is_later or each["parent"] is None, "a set's parent must be a later set")
        own = [list(map(self.nodes.find, as_list(each["nodes"]))) for each in sets]
        nested = NodeSets(own, [each["parent"] for each in sets], self.edges)
        return nested, [number(each["label"]) for each in sets]

    def is_largest(self, pairs: list[tuple[Node, Node]], witness: Json) -> Conditions:
        barrier, own = self.nodes.subset(witness.get("barrier")), self.pieces(witness)
        pieces = NodeSets(own, [None] * len(own), self.edges)
        count = {
            e: (e[0] in barrier) + (e[1] in barrier) + (e in pieces.innermost) for e in self.links
        }
        yield "sets-are-0-or-1", True  # a list of nodes can be nothing else
        yield "barrier-parts-pieces", all(count[edge] >= 1 for edge in self.links)
        yield "pairs-count-once", all(count[pair] == 1 for pair in pairs)
        yield "barrier-is-matched", barrier <= {node for pair in pairs for node in pair}
        yield "pieces-are-full", all(pieces.are_full(pairs))

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        pairs, label = pairs_of(answer), self.nodes.numbers(as_object(witness).get("labels"))
        if not self.any_size:
            yield from self.is_largest(pairs, witness)
        sets, set_labels = self.odd_sets(witness)
        around, offset = (
            sets.around(set_labels),
            0 if self.any_size else number(witness.get("offset")),
        )
        slack = {
            (u, v): label[u] + label[v] + around[u, v] + offset - self.sign * self.edges[u, v]
            for u, v in self.links
        }
        matched, are_full = {node for pair in pairs for node in pair}, sets.are_full(pairs)
        yield "labels-cover-edges", all(slack[edge] >= 0 for edge in self.links)
        yield "pairs-are-tight", all(slack[pair] == 0 for pair in pairs)
        yield "labels-not-negative", all(label[v] >= 0 for v in self.nodes)
        yield "free-labels-zero", all(v in matched or label[v] == 0 for v in self.nodes)
        yield "set-labels-not-negative", all(z >= 0 for z in set_labels)
        yield "labelled-sets-are-full", all(are_full[at] for at, z in enumerate(set_labels) if z)

    def details(self, answer: Answer, best: Proof) -> dict[str, object]:
        if self.any_size or self.is_full(best.answer):
            return {}
        barrier, groups = self.nodes.subset(best.witness["barrier"]), defaultdict(list)
        first = {node: piece[0] for piece in self.pieces(best.witness) for node in piece}
        for node in (node for node in self.nodes if node not in barrier):
            groups[first.get(node, node)].append(node)
        found = {
            "barrier": [node for node in self.nodes if node in barrier],
            "groups": [group for group in groups.values() if len(group) % 2],
        }
        return {"too_many_odd_groups": found}


# ---- Flows and cuts, for the two problems that follow ----


def add_capacity(capacity: Weights, arc: tuple[Node, Node], more: Weight) -> None:
    require(more >= 0, "a capacity cannot be negative")
    before = capacity.get(arc, ZERO)
    capacity[arc] = math.inf if math.inf in (before, more) else before + more


def reachable(start: Node, arcs: Iterable[tuple[Node, Node]]) -> set[Node]:
    onward = defaultdict(list)
    for u, v in arcs:
        onward[u].append(v)
    found, waiting = {start}, [start]
    while waiting:
        for node in onward[waiting.pop()]:
            if node not in found:
                found.add(node)
                waiting.append(node)
    return found


def leaving(capacity: Weights, side: set[Node]) -> list[tuple[Node, Node]]:
    return [(u, v) for u, v in capacity if u in side and v not in side]


def cut_capacity(capacity: Weights, side: set[Node]) -> Fraction:
    """Of a cut that no infinite arc leaves."""
    return Fraction(sum(capacity[arc] for arc in leaving(capacity, side)))


class Flow:
    def __init__(self, capacity: Weights, source: Node, sink: Node, rows: list[Row]) -> None:
        self.capacity, self.source, self.sink = capacity, source, sink
        self.amount: dict[tuple[Node, Node], Fraction] = {}
        net_out: dict[Node, Fraction] = defaultdict(Fraction)
        for u, v, amount in rows:
            self.amount[u, v] = self.amount.get((u, v), ZERO) + amount
            net_out[u] += amount
            net_out[v] -= amount
        self.value = net_out[source]
        # Each list holds the sizes of the breaches of one condition.
        self.negative = [-amount for amount in self.amount.values() if amount < 0]
        self.excess = [
            amount - Fraction(capacity.get(arc, 0))
            for arc, amount in self.amount.items()
            if amount > capacity.get(arc, 0)
        ]
        self.leaks = [abs(net) for v, net in net_out.items() if net and v not in (source, sink)]

    def is_feasible(self) -> Conditions:
        yield "flow-not-negative", not self.negative
        yield "flow-within-capacity", not self.excess
        yield "flow-conserved", not self.leaks

    def is_cut(self, side: set[Node]) -> Conditions:
        yield "cut-has-source", self.source in side
        yield "cut-lacks-sink", self.sink not in side

    def fills(self, side: set[Node]) -> Conditions:
        out = leaving(self.capacity, side)
        back = [(u, v) for u, v in self.amount if u not in side and v in side]
        yield "leaving-arcs-full", all(self.amount.get(arc, 0) == self.capacity[arc] for arc in out)
        yield "entering-arcs-empty", all(self.amount[arc] == 0 for arc in back)


# ---- max-flow ----


class MaxFlow(Problem):
    sides = ("nodes",)
    settings = ("source", "sink")
    parts = ("flow", "cut")
    weighted = True

    def __init__(self, instance: Json) -> None:
        super().__init__(instance)
        self.source, self.sink = (self.nodes.find(instance.get(key)) for key in self.settings)
        require(self.source != self.sink, "the source and the sink are the same node")
        endless = [arc for arc, capacity in self.edges.items() if capacity == math.inf]
        require(self.sink not in reachable(self.source, endless), "the flow is unbounded")
        source, sink = in_a_sentence(self.source), in_a_sentence(self.sink)
        self.objective = f"the greatest flow from {source} to {sink}"

    def add_edge(self, u: Node, v: Node, weight: Weight) -> None:
        add_capacity(self.edges, (u, v), weight)

    def flow(self, answer: Answer) -> Flow:
        return Flow(self.edges, self.source, self.sink, answer.rows)

    def feasible(self, answer: Answer) -> Conditions:
        flow = self.flow(answer)
        yield from flow.is_feasible()
        if answer.cut is not None:
            yield from flow.is_cut(set(answer.cut))

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        flow, side = self.flow(answer), self.nodes.subset(as_object(witness).get("cut"))
        yield "sets-are-0-or-1", True  # a list of nodes can be nothing else
        yield from flow.is_cut(side)
        yield from flow.fills(side)
        if answer.cut is not None:
            yield from flow.fills(set(answer.cut))

    def value(self, answer: Answer) -> Fraction:
        return self.flow(answer).value

    def gap(self, answer: Answer, best: Proof) -> Fraction | None:
        flow = self.flow(answer)
        if any(amount and arc not in self.edges for arc, amount in flow.amount.items()):
            return None
        defect = sum(flow.negative + flow.excess + flow.leaks)
        stated = [flow.value, answer.value, best.value + defect]
        if answer.cut is not None:
            side = set(answer.cut)
            is_endless = any(self.edges[arc] == math.inf for arc in leaving(self.edges, side))
            if is_endless or first_broken(flow.is_cut(side)):
                return None
            stated.append(cut_capacity(self.edges, side))
        return self.distance(stated, best.value)


# ---- cut-tree ----


def tail_side(tree: list[Row], edge: int) -> set[Node]:
    """The nodes that stay joined to an edge's first end when the edge is removed."""
    rest = [(u, v) for u, v, _ in tree[:edge] + tree[edge + 1 :]]
    return reachable(tree[edge][0], rest + [(v, u) for u, v in rest])


def lightest_on_paths(tree: list[Row]) -> dict[tuple[Node, Node], Fraction]:
    """Joined heaviest first, an edge is the lightest between the two groups that it joins."""
    lightest: dict[tuple[Node, Node], Fraction] = {}
    group = {node: [node] for row in tree for node in row[:2]}
    for u, v, weight in sorted(tree, key=lambda row: row[2], reverse=True):
        for a in group[u]:
            for b in group[v]:
                lightest[a, b] = lightest[b, a] = weight
        joined = group[u] + group[v]
        group.update(dict.fromkeys(joined, joined))
    return lightest


def closeness(claimed: Fraction, true: Fraction) -> Fraction:
    return max(min(claimed, true), ZERO) / (max(claimed, true) or 1)


class CutTree(Problem):
    objective = "a tree whose every edge gives a minimum cut between its ends"
    sides = ("nodes",)
    parts = ("tree",)
    weighted = True

    def add_edge(self, u: Node, v: Node, weight: Weight) -> None:
        require(weight != math.inf, "a cut tree needs finite weights")
        for arc in {(u, v), (v, u)}:
            add_capacity(self.edges, arc, weight)

    def feasible(self, answer: Answer) -> Conditions:
        yield "tree-spans", len(answer.rows) == max(len(self.nodes) - 1, 0)
        for edge, (_, v, _) in enumerate(answer.rows):
            yield "tree-edge-splits", v not in tail_side(answer.rows, edge)

    def flow(self, source: Node, sink: Node, given: Json) -> Flow:
        rows = self.placed(as_rows(given))
        for u, v, amount in rows:
            require(not amount or (u != v and (u, v) in self.edges), "a flow is off the edges")
        return Flow(self.edges, source, sink, rows)

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        flows = as_list(as_object(witness).get("flows"), len(answer.rows))
        for edge, (u, v, weight) in enumerate(answer.rows):
            flow, side = self.flow(u, v, flows[edge]), tail_side(answer.rows, edge)
            yield from flow.is_feasible()
            yield from flow.is_cut(side)
            yield from flow.fills(side)
            yield "flow-has-tree-weight", flow.value == weight

    def value(self, answer: Answer) -> Fraction:
        return sum((weight for _, _, weight in answer.rows), ZERO)

    def measured(self, answer: Answer, best: Proof) -> Iterator[tuple[Row, Fraction, Fraction]]:
        """Each tree edge, the weight of its cut, and the true minimum cut between its ends."""
        least = lightest_on_paths(best.answer.rows)
        for edge, row in enumerate(answer.rows):
            yield row, cut_capacity(self.edges, tail_side(answer.rows, edge)), least[row[:2]]

    def shortfall(self, answer: Answer, best: Proof) -> str | None:
        for (u, v, weight), cut, least in self.measured(answer, best):
            if not weight == cut == least:
                return f"the tree edge {quoted((u, v))} is no minimum cut of its weight"
        return None

    def gap(self, answer: Answer, best: Proof) -> Fraction | None:
        if first_broken(self.feasible(answer)):
            return None
        gaps = [self.distance([answer.value], best.value)]
        for (_, _, weight), cut, least in self.measured(answer, best):
            gaps.append(self.distance([weight, cut], least))
        return max(gaps)

    def details(self, answer: Answer, best: Proof) -> dict[str, object]:
        if answer is best.answer:
            weights = [weight for _, _, weight in answer.rows]
            return {"global_minimum_cut": min(weights)} if weights else {}
        measured = self.measured(answer, best)
        wrong = [[*row, cut] for row, cut, least in measured if row[2] == least != cut]
        return {"wrong_cuts": wrong} if wrong else {}

    def deviations(self, answer: Answer, best: Proof) -> list[list[Json]]:
        if answer is best.answer:
            return []
        claimed, true = lightest_on_paths(answer.rows), lightest_on_paths(best.answer.rows)
        wrong = [pair for pair in combinations(self.nodes, 2) if claimed[pair] != true[pair]]
        wrong.sort(key=lambda pair: closeness(claimed[pair], true[pair]))
        return [[*pair, claimed[pair], true[pair]] for pair in wrong]

    def confirms(self, key: str, stated: Json, answer: Answer | None, best: Proof) -> bool:
        if key == "minimum_cut":
            as_object(stated, ("between", "value", "side"))
            u, v = map(self.nodes.find, as_list(stated.get("between"), 2))
            side, value = self.nodes.subset(stated.get("side")), number(stated.get("value"))
            least = lightest_on_paths(best.answer.rows).get((u, v))
            return u in side and v not in side and value == least == cut_capacity(self.edges, side)
        if key == "wrong_pairs" and answer is not None:
            return self.confirms_wrong_pairs(stated, self.deviations(answer, best))
        return super().confirms(key, stated, answer, best)

    def confirms_wrong_pairs(self, stated: Json, wrong: list[list[Json]]) -> bool:
        require(wrong, "no pair is wrong")
        every, worst = math.comb(len(self.nodes), 2), closeness(*wrong[0][2:])
        figures = {"count": len(wrong), "of": every, "share": Fraction(len(wrong), every)}
        as_object(stated, (*figures, "worst_ratio", "proofs", "cuts", "confirmed_by"))
        for key, figure in (*figures.items(), ("worst_ratio", 1 / worst if worst else math.inf)):
            require(number_or_infinity(stated.get(key)) == figure, f"its {key} is not true")
        sides = [self.nodes.subset(side) for side in as_list(stated.get("cuts"))]
        cuts = [(side, cut_capacity(self.edges, side)) for side in sides]
        proofs = zip(as_list(stated.get("proofs"), len(wrong)), wrong, strict=True)
        return all(self.shows(proof, u, v, true, cuts) for proof, (u, v, _, true) in proofs)

    def shows(
        self, proof: Json, u: Node, v: Node, true: Fraction, cuts: list[tuple[set[Node], Fraction]]
    ) -> bool:
        """Whether a wrong pair's proof is a cut or a flow of the pair's true value."""
        if list(as_object(proof)) == ["cut"]:
            require(type(proof["cut"]) is int and 0 <= proof["cut"] < len(cuts), "no such cut")
            side, weight = cuts[proof["cut"]]
            return (u in side) != (v in side) and weight == true
        if list(proof) == ["flow"]:
            flow = self.flow(u, v, proof["flow"])
            return not first_broken(flow.is_feasible()) and flow.value == true
        return says(proof, {"flows": "those of the witness, along the path in the better tree"})


# ---- min-cost-flow ----


class Arc(NamedTuple):
    tail: Node
    head: Node
    capacity: Weight
    cost: Fraction
    lower: Fraction = ZERO


class MinCostFlow(Problem):
    parts = ("flow",)
    outcomes = ("infeasible", "unbounded")

    def __init__(self, instance: Json) -> None:
        as_object(instance, ("problem", "edges", "nodes", "supplies", "source", "sink"))
        rows, given = list(map(as_list, as_list(instance.get("edges")))), instance.get("supplies")
        require(all(len(row) in (4, 5) for row in rows), "an arc must have 4 or 5 entries")
        given = list(map(list, given.items())) if isinstance(given, dict) else given
        supplies = [] if given is None else as_table(given, 2)
        ends = [as_name(end) for row in rows for end in row[:2]]
        texts = set(map(str, ends))
        apart = [node for node, _ in supplies if str(as_name(node)) not in texts]
        self.left = self.right = self.nodes = nodes = Nodes(instance.get("nodes"), ends + apart)
        self.arcs = [
            Arc(nodes.find(u), nodes.find(v), number_or_infinity(capacity), *map(number, rest))
            for u, v, capacity, *rest in rows
        ]
        require(
            all(a.lower <= a.capacity for a in self.arcs), "a capacity is below its lower bound"
        )
        self.parallel: dict[tuple[Node, Node], list[int]] = defaultdict(list)
        for place, arc in enumerate(self.arcs):
            self.parallel[arc.tail, arc.head].append(place)
        self.supply = {nodes.find(node): number(amount) for node, amount in supplies}
        require(len(self.supply) == len(supplies), "a node has two supplies")
        self.terminals: list[Node] = []
        self.objective = "the cheapest flow that meets the supplies"
        if (named := [instance.get("source"), instance.get("sink")]) != [None, None]:
            source, sink = self.terminals = list(map(nodes.find, named))
            require(source != sink, "the source and the sink are the same node")
            require(not any(self.supply.values()), "it has both supplies and a source")
            ends_in_words = f"from {in_a_sentence(source)} to {in_a_sentence(sink)}"
            self.objective = f"the greatest flow {ends_in_words}, then the least cost"

    def read_answer(self, given: Json) -> Answer:
        answer = super().read_answer(given)
        words = [word for word in self.outcomes if given.get(word)]
        others = answer.has_rows or answer.value is not None or len(words) > 1
        require(not (words and others), "an answer in a word has no other part")
        return answer._replace(has_rows=True, infeasible=False, word=words[0]) if words else answer

    def by_ends(self, answer: Answer) -> dict[tuple[Node, Node], list[Fraction]]:
        given = defaultdict(list)
        for u, v, amount in answer.rows:
            given[u, v].append(amount)
        return given

    def flow(self, answer: Answer) -> list[Fraction]:
        """The amount on each arc."""
        flow = [ZERO] * len(self.arcs)
        for ends, amounts in self.by_ends(answer).items():
            places = self.parallel.get(ends, [])
            if len(amounts) == len(places):
                for place, amount in zip(places, amounts, strict=True):
                    flow[place] = amount
            elif places:
                self.spread(amounts[0], places, flow)
        return flow

    def spread(self, total: Fraction, places: list[int], flow: list[Fraction]) -> None:
        left = total - sum(self.arcs[place].lower for place in places)
        in_order = sorted(places, key=lambda place: self.arcs[place].cost)
        for place in in_order:
            arc = self.arcs[place]
            room = left if arc.capacity == math.inf else Fraction(arc.capacity) - arc.lower
            more = left if place == in_order[-1] else max(ZERO, min(left, room))
            flow[place], left = arc.lower + more, left - more

    def net(self, flow: list[Fraction]) -> dict[Node, Fraction]:
        net = dict.fromkeys(self.nodes, ZERO)
        for arc, amount in zip(self.arcs, flow, strict=True):
            net[arc.tail] += amount
            net[arc.head] -= amount
        return net

    def sent(self, flow: list[Fraction]) -> Fraction:
        return self.net(flow)[self.terminals[0]] if self.terminals else ZERO

    def cost(self, flow: list[Fraction]) -> Fraction:
        return sum((arc.cost * amount for arc, amount in zip(self.arcs, flow, strict=True)), ZERO)

    def value(self, answer: Answer) -> Fraction:
        return self.cost(self.flow(answer))

    def breaches(self, flow: list[Fraction]) -> Iterator[tuple[str, list[Fraction]]]:
        """Each condition of a feasible flow, with the sizes of its breaches."""
        loads = list(zip(self.arcs, flow, strict=True))
        yield "flow-meets-lower-bound", [a.lower - f for a, f in loads if f < a.lower]
        yield "flow-within-capacity", [f - Fraction(a.capacity) for a, f in loads if f > a.capacity]
        unmet = {v: abs(net - self.supply.get(v, 0)) for v, net in self.net(flow).items()}
        yield (
            "supplies-met",
            [size for v, size in unmet.items() if size and v not in self.terminals],
        )

    def rows_are_sound(self, answer: Answer) -> Conditions:
        yield "flow-on-arcs", all(f == 0 or (u, v) in self.parallel for u, v, f in answer.rows)
        counts = Counter((u, v) for u, v, _ in answer.rows if (u, v) in self.parallel)
        yield "rows-fit-arcs", all(n in (1, len(self.parallel[e])) for e, n in counts.items())

    def feasible(self, answer: Answer) -> Conditions:
        if answer.word is None:
            yield from self.rows_are_sound(answer)
            yield from ((name, not sizes) for name, sizes in self.breaches(self.flow(answer)))

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        witness = as_object(witness)
        if answer.word == "infeasible":
            return self.is_stranded(self.nodes.subset(witness.get("stranded")))
        if answer.word == "unbounded":
            return self.is_endless(*(self.by_arc(witness.get(key)) for key in ("flow", "cycle")))
        return self.is_best(list(zip(self.arcs, self.flow(answer), strict=True)), witness)

    def by_arc(self, given: Json) -> list[Fraction]:
        return list(map(number, as_list(given, len(self.arcs))))

    def is_best(self, loads: list[tuple[Arc, Fraction]], witness: Json) -> Conditions:
        if self.terminals:
            side = self.nodes.subset(witness.get("cut"))
            crossing = [(a, f) for a, f in loads if (a.tail in side) != (a.head in side)]
            yield "sets-are-0-or-1", True
            yield "cut-has-source", self.terminals[0] in side
            yield "cut-lacks-sink", self.terminals[1] not in side
            yield "leaving-arcs-full", all(f >= a.capacity for a, f in crossing if a.tail in side)
            yield "entering-arcs-least", all(f <= a.lower for a, f in crossing if a.head in side)
        price = self.nodes.numbers(witness.get("potentials"))
        reduced = [(a, f, a.cost + price[a.tail] - price[a.head]) for a, f in loads]
        yield "cheap-arcs-full", all(f >= a.capacity for a, f, cost in reduced if cost < 0)
        yield "dear-arcs-least", all(f <= a.lower for a, f, cost in reduced if cost > 0)

    def most_out(self, side: set[Node]) -> Fraction | None:
        """None stands for infinity."""
        out = [a.capacity for a in self.arcs if a.tail in side and a.head not in side]
        back = [a.lower for a in self.arcs if a.head in side and a.tail not in side]
        return None if math.inf in out else Fraction(sum(out)) - sum(back)

    def imbalance(self, side: set[Node]) -> dict[str, object]:
        """Empty unless the set has more supply than can leave, or more demand than can enter."""
        supply = sum((self.supply.get(node, ZERO) for node in side), ZERO)
        if (most := self.most_out(side)) is not None and supply > most:
            return {"their_supply": supply, "most_out": most}
        if (most := self.most_out(set(self.nodes) - side)) is not None and -supply > most:
            return {"their_demand": -supply, "most_in": most}
        return {}

    def is_stranded(self, side: set[Node]) -> Conditions:
        yield "sets-are-0-or-1", True
        yield "terminals-stay-together", len(side.intersection(self.terminals)) != 1
        yield "set-cannot-balance", bool(self.imbalance(side))

    def is_endless(self, flow: list[Fraction], cycle: list[Fraction]) -> Conditions:
        yield from ((name, not sizes) for name, sizes in self.breaches(flow))
        used = [arc for arc, amount in zip(self.arcs, cycle, strict=True) if amount > 0]
        yield "cycle-runs-forwards", all(amount >= 0 for amount in cycle)
        yield "cycle-is-unlimited", all(arc.capacity == math.inf for arc in used)
        yield (
            "cycle-is-closed",
            all(n == 0 or v in self.terminals for v, n in self.net(cycle).items()),
        )
        yield "cycle-gains", (self.sent(cycle), -self.cost(cycle)) > (ZERO, ZERO)

    def shortfall(self, answer: Answer, best: Proof) -> str | None:
        if answer.word != best.answer.word:
            return f"the instance is {best.answer.word or 'neither infeasible nor unbounded'}"
        return super().shortfall(answer, best)

    def gap(self, answer: Answer, best: Proof) -> Fraction | None:
        if answer.word or best.answer.word or first_broken(self.rows_are_sound(answer)):
            return None
        flow, greatest = self.flow(answer), self.sent(self.flow(best.answer))
        to_send = abs(greatest) + sum(amount for amount in self.supply.values() if amount > 0)
        defect = sum((size for _, sizes in self.breaches(flow) for size in sizes), ZERO)
        amounts: list[Fraction | None] = [to_send + defect, to_send + self.sent(flow) - greatest]
        return max(
            distance(amounts, to_send, [arc.capacity for arc in self.arcs]),
            distance([self.cost(flow), answer.value], best.value, [a.cost for a in self.arcs]),
        )

    def details(self, answer: Answer, best: Proof) -> dict[str, object]:
        found: dict[str, object] = {}
        if best.answer.word == "infeasible":
            side = self.nodes.subset(best.witness["stranded"])
            found = {"stranded_nodes": [v for v in self.nodes if v in side], **self.imbalance(side)}
        if best.answer.word == "unbounded":
            cycle = self.by_arc(best.witness["cycle"])
            arcs = [[a.tail, a.head] for a, amount in zip(self.arcs, cycle, strict=True) if amount]
            found = {"endless_arcs": arcs, "their_cost": self.cost(cycle)}
        if self.terminals and answer.word is None:
            found["amount_sent"] = self.sent(self.flow(answer))
        return found


PROBLEMS: dict[str, Callable[[Json], Problem]] = {
    "matching": Matching,
    "assignment": assignment,
    "semi-matching": SemiMatching,
    "maximal-matching": MaximalMatching,
    "max-flow": MaxFlow,
    "cut-tree": CutTree,
    "general-matching": GeneralMatching,
    "min-cost-flow": MinCostFlow,
}


# ---- The verdict ----


class Finding(NamedTuple):
    status: int
    line: str
    value: Fraction | None = None
    gap: Fraction | None = None
    described: Answer | None = None  # what the details and deviations are about


def denies_a_full_matching(problem: Problem, answer: Answer) -> bool:
    return answer.infeasible and problem.is_full(answer)


def misstatement(problem: Problem, answer: Answer) -> str | None:
    if denies_a_full_matching(problem, answer):
        return problem.when_full
    value = None if answer.word else problem.value(answer)
    return None if answer.value in (None, value) else f"the value is {value}, not {answer.value}"


def prove(problem: Problem, given: Answer, witness: Json) -> tuple[Proof, set[str]]:
    """The proof, and the names of the conditions that it has met."""
    require(given.has_rows, f"its answer has no {problem.parts[0]}")
    answer, met = problem.on_own_nodes(given), set()
    for conditions in (problem.feasible(answer), problem.optimal(answer, witness)):
        for name, holds in conditions:
            require(holds, f"the condition {name} fails")
            met.add(name)
    if fault := misstatement(problem, answer):
        raise FaultError(fault)
    return Proof(answer, witness, problem.value(answer)), met


def judge(problem: Problem, given: Answer, best: Proof, tolerance: Fraction | None) -> Finding:
    """An answer that is said to be wrong, or only nearly right, beside a proved one."""
    claims = given.cut is not None or given.value is not None or given.infeasible
    require(given.has_rows or claims, "it has no answer")
    try:
        answer = problem.on_own_nodes(given)
    except FaultError as stray:
        return Finding(REFUTED, f"REFUTED: {stray}")
    if not given.has_rows:
        answer = answer._replace(rows=best.answer.rows, word=best.answer.word)
    infeasibility = first_broken(problem.feasible(answer))
    fault = infeasibility or problem.shortfall(answer, best) or misstatement(problem, answer)
    require(fault, "it accuses an answer that is right")
    has_no_gap = tolerance is None or denies_a_full_matching(problem, answer)
    gap = None if has_no_gap else problem.gap(answer, best)
    if tolerance is not None and gap is not None and gap <= tolerance:
        value = problem.value(answer)
        line = f"CERTIFIED within tolerance {tolerance}: value {value}, gap {gap}"
        return Finding(CERTIFIED, line, value, gap)
    if given.has_rows and not infeasibility:
        own_value = None if answer.word else problem.value(answer)
        return Finding(REFUTED, f"REFUTED: {fault}", own_value, gap, answer)
    if not (given.has_rows or problem.one_optimum) and round(given.value or ZERO) != best.value:
        return Finding(UNKNOWN, "UNKNOWN: only a search can rule out this value")
    return Finding(REFUTED, f"REFUTED: {fault}", None, gap)


def digest(document: dict[str, Json]) -> str:
    left_out = ("sha256", "witness", "runs", "read", "echo", "trace")
    claims = {key: part for key, part in document.items() if key not in left_out}
    return hashlib.sha256(json.dumps(claims, sort_keys=True, default=str).encode()).hexdigest()


class Certificate:
    def __init__(self, document: dict[str, Json]) -> None:
        self.document, instance = document, document["instance"]
        self.name = str(instance.get("problem")).strip().lower()
        require(self.name in PROBLEMS, f"unknown problem {quoted(self.name)}")
        self.problem = problem = PROBLEMS[self.name](instance)
        self.answer = problem.read_answer(document["answer"])
        self.better = problem.read_answer(document["better"]) if "better" in document else None

    def verdict(self, most: Fraction | None) -> Finding:
        if self.document["verdict"] == "unknown":
            return Finding(UNKNOWN, "UNKNOWN: the file records a run with no verdict")
        tolerance = as_tolerance(self.document.get("tolerance"))
        figures = {k: number_or_none(self.document.get(k)) for k in ("value", "optimum", "gap")}
        try:
            return self.checked(figures, tolerance, most)
        except FaultError as fault:
            return Finding(REFUTED, f"REFUTED: the certificate does not hold: {fault}")

    def checked(
        self, figures: dict[str, Fraction | None], tolerance: Fraction | None, most: Fraction | None
    ) -> Finding:
        proved = self.answer if self.better is None else self.better
        best, met = prove(self.problem, proved, self.document.get("witness"))
        if self.better is None:
            line = f"CERTIFIED: {self.name}, {best.answer.word or f'value {best.value}'}"
            found = Finding(CERTIFIED, line, best.optimum, described=best.answer)
        else:
            found = judge(self.problem, self.answer, best, tolerance)
        if found.status == UNKNOWN:
            return found
        self.check_figures(figures, found, best)
        self.check_description(found, best, met)
        if found.status != CERTIFIED:
            return found
        require(self.document["verdict"] == "certified", "it accuses an answer that passes")
        if "sha256" in self.document:
            require(self.document["sha256"] == digest(self.document), "it was edited")
        if self.better is not None and most is not None and most < (tolerance or 0):
            return judge(self.problem, self.answer, best, most)
        return found

    def check_figures(
        self, stated: dict[str, Fraction | None], found: Finding, best: Proof
    ) -> None:
        passes = found.status == CERTIFIED
        if best.optimum is not None:
            require(not passes or stated["value"] is not None, "it states no value")
            require(self.better is None or stated["optimum"] is not None, "it states no optimum")
        gap = found.gap or (ZERO if passes else None)
        for key, true in (("value", found.value), ("optimum", best.optimum), ("gap", gap)):
            require(stated[key] in (None, true), f"its {key} is not as it states")
        for run in as_list(self.document.get("runs", [])):
            is_certified = isinstance(run, dict) and run.get("verdict") == "certified"
            if is_certified and self.problem.one_optimum:
                require(
                    number_or_none(run.get("value")) == best.optimum,
                    "a run certifies another value",
                )

    def check_description(self, found: Finding, best: Proof, met: set[str]) -> None:
        document, problem, answer = self.document, self.problem, found.described
        require(document["problem"] == self.name, "it names two problems")
        objective = document.get("objective", problem.objective)
        require(objective == problem.objective, "its instance has another objective")
        for name in as_list(document.get("conditions", [])):
            require(isinstance(name, str) and name in met, f"{quoted(name)} does not apply")
        if "deviations" in document:
            true = None if answer is None else problem.deviations(answer, best)
            is_true = true is not None and says(document["deviations"], true)
            require(is_true, "its deviations are not those of its tree")
        for key, stated in as_object(document.get("details", {})).items():
            is_true = problem.confirms(key, stated, answer, best)
            require(is_true, f"its detail {quoted(key)} is not true")


def verify(document: Json, most: Fraction | None = None) -> Finding:
    """`most` is the largest tolerance that the reader accepts."""
    for key in ("format_version", "verdict", "problem", "instance", "answer"):
        require(key in as_object(document), f"this is not a certificate: it has no {key}")
    require(says(document["format_version"], 1), "format_version is not 1")
    require(document["verdict"] in ("certified", "refuted", "unknown"), "unknown verdict")
    if "implicit" in as_object(document["instance"]):
        return Finding(UNKNOWN, "UNKNOWN: the graph is implicit, which only refimpl verify reads")
    return Certificate(document).verdict(most)


def without_repeats(members: list[tuple[str, Json]]) -> dict[str, Json]:
    require(len(dict(members)) == len(members), "a key is given twice")
    return dict(members)


def load(path: str) -> Json:
    try:
        with open(0 if path == "-" else path, "rb") as stream:
            data = stream.read()
        data = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
        return json.loads(data, parse_float=Decimal, object_pairs_hook=without_repeats)
    except (OSError, EOFError, zlib.error, ValueError, ArithmeticError, RecursionError) as error:
        raise FaultError(f"cannot read it as JSON: {error}") from None


def main() -> int:
    parser = argparse.ArgumentParser(description="Check a refimpl certificate of a listed graph.")
    parser.add_argument("certificate")
    parser.add_argument("--tolerance", metavar="T", help="the most that you accept")
    arguments = parser.parse_args()
    try:
        found = verify(load(arguments.certificate), as_tolerance(arguments.tolerance))
    except FaultError as fault:
        found = Finding(BAD_INPUT, f"error: {fault}")
    except (Exception, KeyboardInterrupt) as error:  # noqa: BLE001  # Python would exit with 1
        found = Finding(UNKNOWN, f"UNKNOWN: the check was cut short by {quoted(error)}")
    try:
        line = found.line.encode("ascii", "backslashreplace") + b"\n"
        os.write(2 if found.status == BAD_INPUT else 1, line)
    except OSError:
        return UNKNOWN
    return found.status


if __name__ == "__main__":
    sys.exit(main())
