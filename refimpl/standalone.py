"""A second checker of refimpl's certificates, which needs nothing but Python.

    python standalone.py CERTIFICATE [--tolerance T]

It follows specs/certificates.md, and shares no code with the rest of refimpl. It exits with
0 (certified), 1 (refuted, or the certificate does not hold), 2 (bad input) or 3 (unknown).
Read it in order: numbers and names, what problems share, your problem, and then the verdict.
"""

import argparse
import gzip
import hashlib
import json
import math
import os
import re
import sys
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import chain, combinations, product
from typing import Any, NamedTuple

Json = Any
Node = int | str
Number = Fraction | float  # the only floats are the two infinities
Row = tuple[Node, Node, Number]
Weights = dict[tuple[Node, Node], Number]
Conditions = Iterator[tuple[str, bool]]  # each name, and whether the condition holds

CERTIFIED, REFUTED, BAD_INPUT, UNKNOWN = range(4)
ZERO, ONE = Fraction(0), Fraction(1)
SIDES, NODES = ("left", "right"), ("nodes",)
A_SET = "sets-are-0-or-1", True  # a list of nodes can be nothing else
FINITE = r"[+-]?(\d+\s*/\s*0*[1-9]\d*|(\d+(\.\d*)?|\.\d+)([ed][+-]?0*(\d{1,3}|1000))?)"


# ---- Numbers, lists and names ----


class FaultError(Exception):
    """Bad input while a certificate is read, and a false statement once it is being checked."""


def require(holds: object, fault: str, *shown: Json) -> None:
    if not holds:
        raise FaultError(fault.format(*(ascii(each)[:60] for each in shown)))


def number(given: Json, may_be_infinite: bool = False) -> Number:
    text = str(given).strip().lower().replace("\N{MINUS SIGN}", "-")
    if may_be_infinite and re.fullmatch(r"[+-]?(inf|infinity|\N{INFINITY})", text):
        return -math.inf if text[0] == "-" else math.inf
    is_number = len(text) <= 4000 and re.fullmatch(FINITE, text, re.ASCII)
    require(is_number, "{} is not a finite number within the limits", given)
    return Fraction("".join(text.split()).replace("d", "e"))


def number_or_none(given: Json) -> Number | None:
    return None if given is None else number(given)


def total(numbers: Iterable[Number]) -> Number:
    terms = list(numbers)
    return math.inf if math.inf in terms else sum(terms, ZERO)


def size(amount: Number) -> Number:
    return max(amount, -amount)


def as_list(given: Json, *lengths: int) -> list[Json]:
    require(isinstance(given, list), "a list is missing, or is something else")
    require(not lengths or len(given) in lengths, "{} has the wrong number of entries", given)
    return list(given)


def as_table(given: Json, *widths: int) -> list[list[Json]]:
    return [as_list(row, *widths) for row in as_list(given)]


def as_object(given: Json, *keys: str) -> dict[str, Json]:
    require(isinstance(given, dict), "a JSON object is missing, or is something else")
    for key in given:
        require(not keys or key in keys, "unknown key {}", key)
    return dict(given)


def as_flag(given: Json) -> bool:
    require(isinstance(given, bool | None), "{} is neither true nor false", given)
    return bool(given)


def as_name(given: Json) -> Node:
    is_whole = isinstance(given, Decimal) and number(given) % 1 == 0
    require(is_whole or type(given) in (int, str), "{} cannot name a node", given)
    return given if isinstance(given, str) else int(given)


def as_rows(given: Json) -> list[Row]:
    return [(as_name(u), as_name(v), number(amount)) for u, v, amount in as_table(given, 3)]


def says(stated: Json, true: object) -> bool:
    """A fraction may be written in any way. All else must be the same JSON."""
    if isinstance(true, Fraction | float):
        return number(stated, may_be_infinite=True) == true
    if isinstance(true, list):
        return all(map(says, as_list(stated, len(true)), true))
    if isinstance(true, dict):
        return set(as_object(stated)) == set(true) and all(says(stated[k], true[k]) for k in true)
    return type(stated) is type(true) and stated == true


class Nodes(dict[Node, None]):
    """The nodes that an instance lists, or else those that it mentions, in order."""

    def __init__(self, listed: Json, mentioned: list[Json]) -> None:
        self.update((as_name(v), None) for v in (mentioned if listed is None else as_list(listed)))
        require(listed is None or len(self) == len(listed), "a node is listed twice")
        self.by_text = {str(name): name for name in self}

    def find(self, given: Json) -> Node:
        require(str(name := as_name(given)) in self.by_text, "node {} is not in the instance", name)
        return name if name in self else self.by_text[str(name)]

    def subset(self, given: Json) -> set[Node]:
        return set(map(self.find, as_list(given)))

    def numbers(self, given: Json, default: Number | None = None) -> dict[Node, Number]:
        found = {self.find(name): number(entry) for name, entry in as_table(given, 2)}
        require(len(found) == len(given), "a node has two numbers")
        require(len(found) == len(self) or default is not None, "each node needs a number")
        return {node: found.get(node, default or ZERO) for node in self}


# ---- What all problems share ----


class Answer(NamedTuple):
    rows: list[Row]  # its pairs with the amount 1, its flow, or its tree
    is_complete: bool
    cut: list[Node] | None
    value: Number | None  # as it states it
    infeasible: bool  # it claims that no full matching exists
    word: str | None = None  # all of an answer that says there is no optimum
    witness: Json = None  # once it is proved

    def pairs(self) -> list[tuple[Node, Node]]:
        return [(u, v) for u, v, _ in self.rows]

    def uses(self, *ends: int) -> Counter[Node]:
        return Counter(pair[end] for pair in self.pairs() for end in ends)


def by_pair(rows: list[Row]) -> Weights:
    weights = {(u, v): weight for u, v, weight in rows}
    require(all(weights[u, v] == weight for u, v, weight in rows), "a pair has two weights")
    return weights


def both_ways(rows: list[Row]) -> list[Row]:
    return rows + [(v, u, weight) for u, v, weight in rows if u != v]


def distance(stated: Iterable[Number | None], right: Number, weights: Iterable[Number]) -> Number:
    """The largest error among the stated numbers, as a share of the right one."""
    error = max((size(each - right) for each in stated if each is not None), default=ZERO)
    return error and error / (size(right) or min([ONE, *(size(w) for w in weights if w)]))


class Problem:
    """`best` is always an answer that has been proved."""

    objective: str
    edges: Weights
    feasible: Callable[..., Conditions]  # of an answer
    optimal: Callable[..., Conditions]  # of a feasible answer and a witness
    parts: tuple[str, ...] = ("pairs",)
    outcomes: tuple[str, ...] = ()
    renamed: Mapping[str, str] = {}  # words that differ in the names of its conditions
    any_size = False

    def read(self, instance: Json, sides: tuple[str, ...], width: int, *settings: str) -> list[Row]:
        as_object(instance, "problem", "edges", *sides, *settings)
        rows = as_table(instance.get("edges"), width)
        if sides == NODES:
            ends = [end for row in rows for end in row[:2]]
            self.left = self.right = self.nodes = Nodes(instance.get("nodes"), ends)
        else:
            self.left = Nodes(instance.get("left"), [row[0] for row in rows])
            self.right = Nodes(instance.get("right"), [row[1] for row in rows])
        return self.placed([(u, v, number(w[0], True) if w else ONE) for u, v, *w in rows])

    def read_answer(self, given: Json) -> Answer:
        as_object(given, *self.parts, *self.outcomes, "value")
        claims = [part for part in given.values() if part is not None and part is not False]
        require(not given or claims, "an answer is null")
        rows, cut = given.get(self.parts[0]), given.get("cut")
        if rows is not None and self.parts[0] == "pairs":
            rows = [[u, v, 1] for u, v in as_table(rows, 2)]
        cut = None if cut is None else list(map(as_name, as_list(cut)))
        value, no_full = number_or_none(given.get("value")), as_flag(given.get("infeasible"))
        return Answer(as_rows([] if rows is None else rows), rows is not None, cut, value, no_full)

    def placed(self, rows: list[Row]) -> list[Row]:
        return [(self.left.find(u), self.right.find(v), amount) for u, v, amount in rows]

    def on_own_nodes(self, answer: Answer) -> Answer:
        cut = None if answer.cut is None else list(self.left.subset(answer.cut))
        return answer._replace(rows=self.placed(answer.rows), cut=cut)

    def named(self, *conditions: Conditions) -> Conditions:
        for name, holds in chain(*conditions):
            for old, new in self.renamed.items():
                name = name.replace(old, new)
            yield name, holds

    def fault(self, conditions: Conditions) -> str | None:
        broken = (name for name, holds in self.named(conditions) if not holds)
        return next((f"the condition {name} fails" for name in broken), None)

    def value(self, answer: Answer) -> Number:
        return total(self.edges[pair] for pair in answer.pairs())

    def is_full(self, answer: Answer) -> bool:
        return 2 * len(answer.rows) == len(self.nodes)

    def shortfall(self, answer: Answer, best: Answer) -> str | None:
        """One optimal answer's witness fits every other optimal answer."""
        return self.fault(self.optimal(answer, best.witness))

    def gap(self, answer: Answer, best: Answer) -> Number | None:
        """How far a wrong answer is off. None if no tolerance covers its fault."""
        is_near = self.any_size or len(answer.rows) == len(best.rows)
        if self.fault(self.feasible(answer)) or not is_near:
            return None
        return distance([self.value(answer), answer.value], self.value(best), self.edges.values())

    def details(self, answer: Answer, best: Answer) -> dict[str, object]:
        """Of a feasible answer."""
        return {}

    def confirms(self, key: str, stated: Json, answer: Answer | None, best: Answer) -> bool:
        """Whether a detail is true. The answer is None if there can be no details of it."""
        true = {} if answer is None else self.details(answer, best)
        return key in true and says(stated, true[key])


# ---- matching and assignment ----


class Matching(Problem):
    """Each node has one place, unless an assignment gives it a capacity."""

    objective = "as many pairs as possible"
    outcomes: tuple[str, ...] = ("infeasible",)
    has_capacities = False

    def __init__(self, instance: Json) -> None:
        self.edges = by_pair(self.read(instance, SIDES, 2))
        self.places = [self.left.numbers([], ONE), self.right.numbers([], ONE)]

    def room(self, answer: Answer) -> list[dict[Node, Number]]:
        sides = zip(self.places, map(answer.uses, (0, 1)), strict=True)
        return [{node: places[node] - used[node] for node in places} for places, used in sides]

    def is_full(self, answer: Answer) -> bool:
        return len(answer.rows) == min(sum(places.values()) for places in self.places)

    def to_cover(self, answer: Answer) -> Iterable[tuple[Node, Node]]:
        return self.edges.keys() - answer.pairs() if self.has_capacities else self.edges

    def cover(self, witness: Json) -> tuple[set[Node], set[Node]]:
        left, right = as_object(witness).get("left_cover"), witness.get("right_cover")
        return self.left.subset(left), self.right.subset(right)

    def feasible(self, answer: Answer) -> Conditions:
        yield "pairs-are-edges", all(pair in self.edges for pair in answer.pairs())
        if self.has_capacities:
            yield "pairs-count-once", len(set(answer.pairs())) == len(answer.rows)
        for side, room in zip(SIDES, self.room(answer), strict=True):
            yield f"{side}-used-once", all(places >= 0 for places in room.values())

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        left, right = self.cover(witness)
        yield A_SET
        yield "cover-touches-edges", all(u in left or v in right for u, v in self.to_cover(answer))
        yield "cover-takes-one-end", not any(u in left and v in right for u, v in answer.pairs())
        for side, cover, room in zip(SIDES, (left, right), self.room(answer), strict=True):
            yield f"{side}-cover-is-matched", all(room[node] == 0 for node in cover)

    def details(self, answer: Answer, best: Answer) -> dict[str, object]:
        if self.any_size or self.is_full(best):
            return {}
        near = 0 if sum(self.places[0].values()) <= sum(self.places[1].values()) else 1
        covered, far = self.cover(best.witness)[near], self.places[1 - near]
        crowd = {node: n for node, n in self.places[near].items() if n and node not in covered}
        edges_in = Counter(edge[1 - near] for edge in self.edges if edge[near] in crowd)
        found: dict[str, object] = {"side": SIDES[near], "nodes": list(crowd)}
        if not self.has_capacities:
            return {"too_few_neighbours": found | {"neighbours": [v for v in far if edges_in[v]]}}
        places, most = sum(crowd.values()), sum(min(far[v], n) for v, n in edges_in.items())
        return {"unfilled_places": found | {"places": int(places), "most_pairs": int(most)}}


def weigh(problem: Problem, rows: list[Row], minimize: Json, any_size: Json) -> int:
    """Gives a weighted matching its edges and objective. Returns the sign of an edge's gain."""
    sign, goal = (-1, "the least weight") if as_flag(minimize) else (1, "the greatest weight")
    require(all(sign * w != math.inf for _, _, w in rows), "an infinite weight would always win")
    problem.edges = {pair: w for pair, w in by_pair(rows).items() if size(w) != math.inf}
    problem.objective = f"as many pairs as possible, then {goal}"
    if as_flag(any_size):
        problem.any_size = True
        problem.objective, problem.outcomes = f"{goal}, with any number of pairs", ()
    return sign


class Assignment(Matching):
    def __init__(self, instance: Json) -> None:
        options = ("left_capacity", "right_capacity", "unmatched")
        rows = self.read(instance, SIDES, 3, "minimize", "any_size", *options)
        given = {key: instance[key] for key in options if instance.get(key) is not None}
        require("unmatched" not in given or len(given) == 1, "it has both capacities and a price")
        any_size = as_flag(instance.get("any_size")) or "unmatched" in given
        self.sign = weigh(self, rows, instance.get("minimize"), any_size)
        self.price = number(given.get("unmatched", 0))
        self.places = []
        for nodes, key in zip((self.left, self.right), options, strict=False):
            if not isinstance(places := given.get(key, []), list):  # one number for all
                places = [[node, places] for node in nodes]
            self.places.append(nodes.numbers(places, ONE))
        counts = {places for side in self.places for places in side.values()}
        require(all(n >= 0 and n % 1 == 0 for n in counts), "a capacity is no count")
        if "unmatched" in given:
            self.objective += ", and a price for each free node"
            self.renamed = {"not-negative": "cover-price", "zero": "at-price"}
        if counts - {1}:
            self.objective, self.has_capacities = f"within the capacities, {self.objective}", True
            self.renamed = {"used-once": "within-capacity", "matched": "full", "free": "unfilled"}
            self.renamed |= {"touches": "touches-spare", "cover-edges": "cover-spare-edges"}
            self.renamed |= {"are-tight": "reach-labels"}

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        if not self.any_size:
            yield from super().optimal(answer, witness)
        left = self.left.numbers(as_object(witness).get("left_labels"))
        right, floor = self.right.numbers(witness.get("right_labels")), self.sign * self.price
        offset = 0 if self.any_size else number(witness.get("offset"))
        slack = {
            e: left[e[0]] + right[e[1]] + offset - self.sign * w for e, w in self.edges.items()
        }
        yield "labels-cover-edges", all(slack[edge] >= 0 for edge in self.to_cover(answer))
        yield "pairs-are-tight", all(slack[pair] <= 0 for pair in answer.pairs())
        for side, label, room in zip(SIDES, (left, right), self.room(answer), strict=True):
            yield f"{side}-labels-not-negative", all(label[v] >= floor for v in room)
            yield f"free-{side}-labels-zero", all(label[v] == floor for v in room if room[v])

    def value(self, answer: Answer) -> Number:
        free = len(self.left) + len(self.right) - 2 * len(answer.rows)
        return super().value(answer) + self.price * free


# ---- semi-matching ----


class SemiMatching(Problem):
    objective = "every task on a machine, at the least sum of load*(load+1)/2"

    def __init__(self, instance: Json) -> None:
        self.edges = by_pair(self.read(instance, SIDES, 2))
        require({task for task, _ in self.edges} == set(self.left), "a task has no machine")

    def feasible(self, answer: Answer) -> Conditions:
        yield "pairs-are-edges", all(pair in self.edges for pair in answer.pairs())
        yield "task-placed-once", answer.uses(0) == dict.fromkeys(self.left, 1)

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        level = self.right.numbers(as_object(witness).get("levels"))
        machine, load = dict(answer.pairs()), answer.uses(1)
        yield "load-fits-level", all(load[v] in (level[v], level[v] + 1) for v in self.right)
        yield "no-lower-level", all(level[machine[task]] <= level[v] for task, v in self.edges)

    def value(self, answer: Answer) -> Number:
        return Fraction(sum(load * (load + 1) for load in answer.uses(1).values()), 2)

    def details(self, answer: Answer, best: Answer) -> dict[str, object]:
        load, machines = answer.uses(1), len(self.right) or 1
        mean = Fraction(len(self.left), machines)
        return {
            "loads": [[v, load[v]] for v in self.right],
            "cost": self.value(answer),
            "makespan": max(load.values(), default=0),
            "variance": total((load[v] - mean) ** 2 for v in self.right) / machines,
        }


# ---- maximal-matching and general-matching ----


class Pairing(Problem):
    """Each edge is held in both directions."""

    def feasible(self, answer: Answer) -> Conditions:
        yield "pairs-are-edges", all(pair in self.edges for pair in answer.pairs())
        yield "node-used-once", all(uses <= 1 for uses in answer.uses(0, 1).values())


class MaximalMatching(Pairing):
    objective = "a matching to which no edge can be added"

    def __init__(self, instance: Json) -> None:
        self.edges = by_pair(both_ways(self.read(instance, NODES, 2)))

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        matched = answer.uses(0, 1)
        yield "no-free-edge", all(u == v or u in matched or v in matched for u, v in self.edges)

    def gap(self, answer: Answer, best: Answer) -> Number | None:
        return None if self.shortfall(answer, best) else super().gap(answer, answer)


class NodeSets:
    """Nested sets, each given by its own nodes and its parent, which is a later set."""

    def __init__(self, own: list[list[Node]], parents: list[int | None]) -> None:
        self.outside = len(own)  # stands for a last set around everything
        self.parents = [self.outside if parent is None else parent for parent in parents]
        self.home = {node: at for at, nodes in enumerate(own) for node in nodes}
        require(len(self.home) == sum(map(len, own)), "a node is listed twice")

    def innermost(self, u: Node, v: Node) -> int:
        """Of the sets that hold both nodes."""
        a, b = self.home.get(u, self.outside), self.home.get(v, self.outside)
        while a != b:
            a, b = (self.parents[a], b) if a < b else (a, self.parents[b])
        return a

    def are_full(self, pairs: list[tuple[Node, Node]]) -> list[bool]:
        sizes, within = Counter(self.home.values()), Counter(self.innermost(*p) for p in pairs)
        for at, parent in enumerate(self.parents):
            sizes[parent] += sizes[at]
            within[parent] += within[at]
        return [within[at] == sizes[at] // 2 for at in range(self.outside)]


class GeneralMatching(Pairing):
    outcomes = ("infeasible",)

    def __init__(self, instance: Json) -> None:
        edges = [[*row, 1][:3] for row in as_table(instance.get("edges"), 2, 3)]
        rows = self.read(instance | {"edges": edges}, NODES, 3, "minimize", "any_size")
        self.sign = weigh(self, both_ways(rows), instance.get("minimize"), instance.get("any_size"))
        self.links = {(u, v): weight for (u, v), weight in self.edges.items() if u != v}

    def sets(self, own: Json, parents: list[int | None] | None = None) -> NodeSets:
        found = [list(map(self.nodes.find, nodes)) for nodes in as_table(own)]
        return NodeSets(found, parents or [None] * len(found))

    def is_largest(self, answer: Answer, witness: Json) -> Conditions:
        barrier = self.nodes.subset(witness.get("barrier"))
        pieces = self.sets(witness.get("pieces"))
        in_a_piece = {edge: pieces.innermost(*edge) != pieces.outside for edge in self.links}
        count = {(u, v): (u in barrier) + (v in barrier) + in_a_piece[u, v] for u, v in self.links}
        yield A_SET
        yield "barrier-parts-pieces", all(count[edge] >= 1 for edge in self.links)
        yield "pairs-count-once", all(count[pair] == 1 for pair in answer.pairs())
        yield "barrier-is-matched", barrier <= set(answer.uses(0, 1))
        yield "pieces-are-full", all(pieces.are_full(answer.pairs()))

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        label = self.nodes.numbers(as_object(witness).get("labels"))
        if not self.any_size:
            yield from self.is_largest(answer, witness)
        odd = [as_object(s, "label", "nodes", "parent") for s in as_list(witness.get("odd_sets"))]
        for at, each in enumerate(odd):
            require(len(each) == 3, "a set has a label, nodes and a parent")
            is_later = type(each["parent"]) is int and at < each["parent"] < len(odd)
            require(is_later or each["parent"] is None, "a set's parent must be a later set")
        sets = self.sets([each["nodes"] for each in odd], [each["parent"] for each in odd])
        set_labels = [number(each["label"]) for each in odd]
        around = [*set_labels, ZERO if self.any_size else number(witness.get("offset"))]
        for at in reversed(range(len(odd))):
            around[at] += around[sets.parents[at]]
        slack = {
            (u, v): label[u] + label[v] + around[sets.innermost(u, v)] - self.sign * weight
            for (u, v), weight in self.links.items()
        }
        matched, are_full = answer.uses(0, 1), sets.are_full(answer.pairs())
        yield "labels-cover-edges", all(slack[edge] >= 0 for edge in self.links)
        yield "pairs-are-tight", all(slack[pair] == 0 for pair in answer.pairs())
        yield "labels-not-negative", all(label[v] >= 0 for v in self.nodes)
        yield "free-labels-zero", all(v in matched or label[v] == 0 for v in self.nodes)
        yield "set-labels-not-negative", all(z >= 0 for z in set_labels)
        yield "labelled-sets-are-full", all(are_full[at] for at, z in enumerate(set_labels) if z)

    def details(self, answer: Answer, best: Answer) -> dict[str, object]:
        if self.any_size or self.is_full(best):
            return {}
        barrier = self.nodes.subset(best.witness["barrier"])
        piece, groups = self.sets(best.witness["pieces"]), defaultdict(list)
        for node in (node for node in self.nodes if node not in barrier):
            groups[piece.home.get(node, ("alone", node))].append(node)
        odd = [group for group in groups.values() if len(group) % 2]
        found = {"barrier": [node for node in self.nodes if node in barrier], "groups": odd}
        return {"too_many_odd_groups": found}


# ---- Flows and cuts, for the three problems that follow ----


class Arc(NamedTuple):
    tail: Node
    head: Node
    capacity: Number
    cost: Number = ZERO
    lower: Number = ZERO


class Flow:
    """The terminals are a source and a sink, or none."""

    def __init__(
        self, loads: list[tuple[Arc, Number]], terminals: list[Node], supply: dict[Node, Number]
    ) -> None:
        self.loads, self.terminals = loads, terminals
        loads, unmet = [(a, f) for a, f in loads if f or a.lower], defaultdict(Fraction, supply)
        for arc, amount in loads:
            unmet[arc.tail] -= amount
            unmet[arc.head] += amount
        self.sent = -unmet[terminals[0]] if terminals else ZERO
        self.cost = total(arc.cost * amount for arc, amount in loads)
        self.breaches = {
            "flow-not-negative": total(a.lower - f for a, f in loads if f < a.lower),
            "flow-within-capacity": total(f - a.capacity for a, f in loads if f > a.capacity),
            "flow-conserved": total(size(net) for v, net in unmet.items() if v not in terminals),
        }

    def is_feasible(self) -> Conditions:
        return ((name, breach == 0) for name, breach in self.breaches.items())

    def is_cut(self, side: set[Node]) -> Conditions:
        yield "cut-has-source", self.terminals[0] in side
        yield "cut-lacks-sink", self.terminals[1] not in side

    def fills(self, side: set[Node]) -> Conditions:
        crossing = [(a, f) for a, f in self.loads if (a.tail in side) != (a.head in side)]
        yield from self.is_cut(side)
        yield "leaving-arcs-full", all(f >= a.capacity for a, f in crossing if a.tail in side)
        yield "entering-arcs-empty", all(f <= a.lower for a, f in crossing if a.head in side)


def most_out(arcs: list[Arc], side: set[Node]) -> Number:
    """The capacity of a cut."""
    crossing = (arc for arc in arcs if (arc.tail in side) != (arc.head in side))
    return total(arc.capacity if arc.tail in side else -arc.lower for arc in crossing)


def by_ends(rows: list[Row]) -> dict[tuple[Node, Node], list[Number]]:
    amounts = defaultdict(list)
    for u, v, amount in rows:
        amounts[u, v].append(amount)
    return amounts


def reachable(start: Node, arcs: Iterable[tuple[Node, Node]]) -> set[Node]:
    onward, found, waiting = defaultdict(set), {start}, [start]
    for u, v in arcs:
        onward[u].add(v)
    while waiting:
        new = onward[waiting.pop()] - found
        found |= new
        waiting += new
    return found


def terminals_of(instance: Json, nodes: Nodes) -> tuple[list[Node], str]:
    """The source and the sink, and the objective that names them."""
    ends = [nodes.find(instance.get("source")), nodes.find(instance.get("sink"))]
    require(ends[0] != ends[1], "the source and the sink are the same node")
    words = (t if t and t.isprintable() and t == t.strip() else repr(t) for t in map(str, ends))
    return ends, "the greatest flow from {} to {}".format(*words)


class Network(Problem):
    """Parallel arcs add up."""

    def connect(self, rows: list[Row]) -> None:
        require(all(capacity >= 0 for _, _, capacity in rows), "a capacity cannot be negative")
        self.edges = {ends: total(capacities) for ends, capacities in by_ends(rows).items()}
        self.arcs = [Arc(u, v, capacity) for (u, v), capacity in self.edges.items()]

    def flow(self, rows: list[Row], terminals: list[Node]) -> Flow:
        given = {ends: total(amounts) for ends, amounts in by_ends(rows).items()}
        arcs = self.arcs + [Arc(u, v, ZERO) for u, v in given if (u, v) not in self.edges]
        return Flow([(arc, given.get(arc[:2], ZERO)) for arc in arcs], terminals, {})


# ---- max-flow ----


class MaxFlow(Network):
    parts = ("flow", "cut")

    def __init__(self, instance: Json) -> None:
        self.connect(self.read(instance, NODES, 3, "source", "sink"))
        self.ends, self.objective = terminals_of(instance, self.nodes)
        endless = [arc for arc, capacity in self.edges.items() if capacity == math.inf]
        require(self.ends[1] not in reachable(self.ends[0], endless), "the flow is unbounded")

    def feasible(self, answer: Answer) -> Conditions:
        yield from (flow := self.flow(answer.rows, self.ends)).is_feasible()
        if answer.cut is not None:
            yield from flow.is_cut(set(answer.cut))

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        flow = self.flow(answer.rows, self.ends)
        yield A_SET
        yield from flow.fills(self.nodes.subset(as_object(witness).get("cut")))
        if answer.cut is not None:
            yield from flow.fills(set(answer.cut))

    def value(self, answer: Answer) -> Number:
        return self.flow(answer.rows, self.ends).sent

    def gap(self, answer: Answer, best: Answer) -> Number | None:
        flow, optimum = self.flow(answer.rows, self.ends), self.value(best)
        if any(amount and arc[:2] not in self.edges for arc, amount in flow.loads):
            return None
        stated = [flow.sent, answer.value, optimum + total(flow.breaches.values())]
        if answer.cut is not None:
            stated.append(most_out(self.arcs, set(answer.cut)))
            if stated[-1] == math.inf or self.fault(flow.is_cut(set(answer.cut))):
                return None
        return distance(stated, optimum, self.edges.values())


# ---- cut-tree ----


def tail_side(tree: list[Row], edge: int) -> set[Node]:
    """The nodes that stay joined to an edge's first end when the edge is removed."""
    return reachable(tree[edge][0], (row[:2] for row in both_ways(tree[:edge] + tree[edge + 1 :])))


def lightest_on_paths(tree: list[Row]) -> Weights:
    """Joined heaviest first, an edge is the lightest between the two groups that it joins."""
    lightest: Weights = {}
    group = {node: [node] for row in tree for node in row[:2]}
    for u, v, weight in sorted(tree, key=lambda row: row[2], reverse=True):
        for a, b in product(group[u], group[v]):
            lightest[a, b] = lightest[b, a] = weight
        joined = group[u] + group[v]
        group.update(dict.fromkeys(joined, joined))
    return lightest


def closeness(claimed: Number, true: Number) -> Number:
    return max(min(claimed, true), ZERO) / (max(claimed, true) or 1)


class CutTree(Network):
    objective = "a tree whose every edge gives a minimum cut between its ends"
    parts = ("tree",)

    def __init__(self, instance: Json) -> None:
        self.connect(both_ways(self.read(instance, NODES, 3)))
        require(math.inf not in self.edges.values(), "a cut tree needs finite weights")

    def feasible(self, answer: Answer) -> Conditions:
        yield "tree-spans", len(answer.rows) == max(len(self.nodes) - 1, 0)
        for edge, (_, v, _) in enumerate(answer.rows):
            yield "tree-edge-splits", v not in tail_side(answer.rows, edge)

    def flow_between(self, source: Node, sink: Node, given: Json) -> Flow:
        rows = self.placed(as_rows(given))
        for u, v, amount in rows:
            require(not amount or (u != v and (u, v) in self.edges), "a flow is off the edges")
        return self.flow(rows, [source, sink])

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        flows = as_list(as_object(witness).get("flows"), len(answer.rows))
        for edge, (u, v, weight) in enumerate(answer.rows):
            yield from (flow := self.flow_between(u, v, flows[edge])).is_feasible()
            yield from flow.fills(tail_side(answer.rows, edge))
            yield "flow-has-tree-weight", flow.sent == weight

    def value(self, answer: Answer) -> Number:
        return total(weight for _, _, weight in answer.rows)

    def measured(self, answer: Answer, best: Answer) -> Iterator[tuple[Row, Number, Number]]:
        """Each tree edge, the weight of its cut, and the true minimum cut between its ends."""
        least = lightest_on_paths(best.rows)
        for edge, row in enumerate(answer.rows):
            yield row, most_out(self.arcs, tail_side(answer.rows, edge)), least[row[:2]]

    def shortfall(self, answer: Answer, best: Answer) -> str | None:
        is_right = all(row[2] == cut == least for row, cut, least in self.measured(answer, best))
        return None if is_right else "an edge of the tree is no minimum cut of its weight"

    def gap(self, answer: Answer, best: Answer) -> Number | None:
        if self.fault(self.feasible(answer)):
            return None
        weights, measured = self.edges.values(), self.measured(answer, best)
        gaps = [distance([row[2], cut], least, weights) for row, cut, least in measured]
        return max([*gaps, distance([answer.value], self.value(best), weights)])

    def details(self, answer: Answer, best: Answer) -> dict[str, object]:
        if answer is best:
            return {"global_minimum_cut": min(row[2] for row in best.rows)} if best.rows else {}
        wrong = [
            [*row, cut] for row, cut, low in self.measured(answer, best) if row[2] == low != cut
        ]
        return {"wrong_cuts": wrong} if wrong else {}

    def deviations(self, answer: Answer, best: Answer) -> list[list[Json]]:
        if answer is best:
            return []
        claimed, true = lightest_on_paths(answer.rows), lightest_on_paths(best.rows)
        wrong = [pair for pair in combinations(self.nodes, 2) if claimed[pair] != true[pair]]
        wrong.sort(key=lambda pair: closeness(claimed[pair], true[pair]))
        return [[*pair, claimed[pair], true[pair]] for pair in wrong]

    def confirms(self, key: str, stated: Json, answer: Answer | None, best: Answer) -> bool:
        if key == "minimum_cut":
            as_object(stated, "between", "value", "side")
            u, v = map(self.nodes.find, as_list(stated.get("between"), 2))
            side, value = self.nodes.subset(stated.get("side")), number(stated.get("value"))
            least = lightest_on_paths(best.rows).get((u, v))
            return u in side and v not in side and value == least == most_out(self.arcs, side)
        if key != "wrong_pairs" or answer is None or not (wrong := self.deviations(answer, best)):
            return super().confirms(key, stated, answer, best)
        every, worst = Fraction(math.comb(len(self.nodes), 2)), closeness(*wrong[0][2:])
        figures = {"count": Fraction(len(wrong)), "of": every, "share": len(wrong) / every}
        true = figures | {"worst_ratio": 1 / worst if worst else math.inf}
        as_object(stated, *true, "proofs", "cuts", "confirmed_by")
        sides = list(map(self.nodes.subset, as_list(stated.get("cuts"))))
        cuts = [(side, most_out(self.arcs, side)) for side in sides]
        proofs = as_list(stated.get("proofs"), len(wrong))
        for proof, (u, v, _, least) in zip(proofs, wrong, strict=True):
            if list(as_object(proof)) == ["cut"]:
                require(type(proof["cut"]) is int and 0 <= proof["cut"] < len(cuts), "no such cut")
                side, weight = cuts[proof["cut"]]
                holds = (u in side) != (v in side) and weight == least
            elif list(proof) == ["flow"]:
                flow = self.flow_between(u, v, proof["flow"])
                holds = not self.fault(flow.is_feasible()) and flow.sent == least
            else:
                holds = proof == {
                    "flows": "those of the witness, along the path in the better tree"
                }
            require(holds, "the proof for the pair {} fails", (u, v))
        return all(says(stated.get(name), figure) for name, figure in true.items())


# ---- min-cost-flow ----


class MinCostFlow(Problem):
    objective = "the cheapest flow that meets the supplies"
    parts, outcomes = ("flow",), ("infeasible", "unbounded")

    def __init__(self, instance: Json) -> None:
        as_object(instance, "problem", "edges", "nodes", "supplies", "source", "sink")
        rows, given = as_table(instance.get("edges"), 4, 5), instance.get("supplies")
        given = list(map(list, given.items())) if isinstance(given, dict) else given
        supplies = [] if given is None else as_table(given, 2)
        ends = Nodes(None, [end for row in rows for end in row[:2]])
        apart = [node for node, _ in supplies if str(as_name(node)) not in ends.by_text]
        self.left = self.right = self.nodes = nodes = Nodes(instance.get("nodes"), [*ends, *apart])
        self.arcs = [
            Arc(nodes.find(u), nodes.find(v), number(capacity, True), *map(number, rest))
            for u, v, capacity, *rest in rows
        ]
        require(all(a.lower <= a.capacity for a in self.arcs), "a lower bound is over a capacity")
        self.parallel: dict[tuple[Node, Node], list[int]] = {}
        for place, arc in enumerate(self.arcs):
            self.parallel.setdefault(arc[:2], []).append(place)
        self.supply, self.ends = nodes.numbers(supplies, ZERO), list[Node]()
        self.renamed = {"not-negative": "meets-lower-bound", "flow-conserved": "supplies-met"}
        self.renamed |= {"arcs-empty": "arcs-least"}
        if (instance.get("source"), instance.get("sink")) != (None, None):
            self.ends, greatest = terminals_of(instance, nodes)
            self.objective = f"{greatest}, then the least cost"
            require(not any(self.supply.values()), "it has both supplies and a source")

    def read_answer(self, given: Json) -> Answer:
        answer = super().read_answer(given)
        if not (words := [word for word in self.outcomes if as_flag(given.get(word))]):
            return answer
        is_alone = len(words) == 1 and not answer.is_complete and answer.value is None
        require(is_alone, "an answer in a word has no other part")
        return answer._replace(is_complete=True, infeasible=False, word=words[0])

    def flow(self, answer: Answer) -> Flow:
        loads: list[tuple[Arc, Number]] = []
        given = by_ends(answer.rows)
        for ends, places in self.parallel.items():
            arcs, amounts = [self.arcs[at] for at in places], given.get(ends, [ZERO] * len(places))
            if len(amounts) != len(arcs):  # one row for them all: the cheapest fill up first
                arcs.sort(key=lambda arc: arc.cost)
                left, amounts = amounts[0] - total(arc.lower for arc in arcs), []
                for arc in arcs[:-1]:
                    amounts.append(min(arc.lower + max(left, ZERO), arc.capacity))
                    left -= amounts[-1] - arc.lower
                amounts.append(arcs[-1].lower + left)
            loads += zip(arcs, amounts, strict=True)
        return Flow(loads, self.ends, self.supply)

    def by_arc(self, given: Json, supply: dict[Node, Number]) -> Flow:
        amounts = map(number, as_list(given, len(self.arcs)))
        return Flow(list(zip(self.arcs, amounts, strict=True)), self.ends, supply)

    def value(self, answer: Answer) -> Number:
        return self.flow(answer).cost

    def rows_are_sound(self, answer: Answer) -> Conditions:
        yield "flow-on-arcs", all(f == 0 or (u, v) in self.parallel for u, v, f in answer.rows)
        counts = Counter(pair for pair in answer.pairs() if pair in self.parallel)
        yield "rows-fit-arcs", all(n in (1, len(self.parallel[e])) for e, n in counts.items())

    def feasible(self, answer: Answer) -> Conditions:
        if answer.word is None:
            yield from self.rows_are_sound(answer)
            yield from self.flow(answer).is_feasible()

    def optimal(self, answer: Answer, witness: Json) -> Conditions:
        witness = as_object(witness)
        if answer.word == "infeasible":
            side = self.nodes.subset(witness.get("stranded"))
            yield A_SET
            yield "terminals-stay-together", len(side.intersection(self.ends)) != 1
            yield "set-cannot-balance", bool(self.imbalance(side))
        elif answer.word == "unbounded":
            cycle = self.by_arc(witness.get("cycle"), {})
            yield from self.by_arc(witness.get("flow"), self.supply).is_feasible()
            yield "cycle-runs-forwards", all(amount >= 0 for _, amount in cycle.loads)
            yield "cycle-is-unlimited", all(a.capacity == math.inf for a, f in cycle.loads if f > 0)
            yield "cycle-is-closed", cycle.breaches["flow-conserved"] == 0
            yield "cycle-gains", (cycle.sent, -cycle.cost) > (ZERO, ZERO)
        else:
            flow, price = self.flow(answer), self.nodes.numbers(witness.get("potentials"))
            if self.ends:
                yield A_SET
                yield from flow.fills(self.nodes.subset(witness.get("cut")))
            reduced = [(a, f, a.cost + price[a.tail] - price[a.head]) for a, f in flow.loads]
            yield "cheap-arcs-full", all(f >= a.capacity for a, f, cost in reduced if cost < 0)
            yield "dear-arcs-least", all(f <= a.lower for a, f, cost in reduced if cost > 0)

    def imbalance(self, side: set[Node]) -> dict[str, object]:
        """Empty unless the set has more supply than can leave, or more demand than can enter."""
        supply = total(self.supply[node] for node in side)
        if supply > (most := most_out(self.arcs, side)):
            return {"their_supply": supply, "most_out": most}
        if -supply > (most := most_out(self.arcs, set(self.nodes) - side)):
            return {"their_demand": -supply, "most_in": most}
        return {}

    def shortfall(self, answer: Answer, best: Answer) -> str | None:
        if answer.word != best.word:
            return f"the instance is {best.word or 'neither infeasible nor unbounded'}"
        return super().shortfall(answer, best)

    def gap(self, answer: Answer, best: Answer) -> Number | None:
        if answer.word or best.word or self.fault(self.rows_are_sound(answer)):
            return None
        flow, right = self.flow(answer), self.flow(best)
        to_send = size(right.sent) + total(amount for amount in self.supply.values() if amount > 0)
        amounts = (to_send + total(flow.breaches.values()), to_send + flow.sent - right.sent)
        return max(
            distance(amounts, to_send, (a.capacity for a in self.arcs)),
            distance([flow.cost, answer.value], right.cost, (a.cost for a in self.arcs)),
        )

    def details(self, answer: Answer, best: Answer) -> dict[str, object]:
        found: dict[str, object] = {}
        if best.word == "infeasible":
            side = self.nodes.subset(best.witness["stranded"])
            found = {"stranded_nodes": [v for v in self.nodes if v in side], **self.imbalance(side)}
        if best.word == "unbounded":
            cycle = self.by_arc(best.witness["cycle"], {})
            arcs = [[arc.tail, arc.head] for arc, amount in cycle.loads if amount]
            found = {"endless_arcs": arcs, "their_cost": cycle.cost}
        if self.ends and answer.word is None:
            found["amount_sent"] = self.flow(answer).sent
        return found


PROBLEMS: dict[str, Callable[[Json], Problem]] = {
    "matching": Matching,
    "assignment": Assignment,
    "semi-matching": SemiMatching,
    "maximal-matching": MaximalMatching,
    "general-matching": GeneralMatching,
    "max-flow": MaxFlow,
    "cut-tree": CutTree,
    "min-cost-flow": MinCostFlow,
}


# ---- The verdict ----


class Finding(NamedTuple):
    status: int
    line: str
    value: Number | None = None
    gap: Number | None = None
    described: Answer | None = None  # what the details and deviations are about


def as_tolerance(given: Json) -> Number | None:
    require(given is None or 0 <= number(given) < 1, "a tolerance is at least 0 and below 1")
    return number_or_none(given)


def value_of(problem: Problem, answer: Answer) -> Number | None:
    return None if answer.word else problem.value(answer)


def misstatement(problem: Problem, answer: Answer) -> str | None:
    if answer.infeasible and problem.is_full(answer):
        return "a full matching exists"
    value = value_of(problem, answer)
    return None if answer.value in (None, value) else f"the value is {value}, not {answer.value}"


def prove(problem: Problem, given: Answer, witness: Json) -> tuple[Answer, set[str]]:
    """The proved answer, and the names of the conditions that it has met."""
    require(given.is_complete, "its answer has no {}", problem.parts[0])
    best, met = problem.on_own_nodes(given)._replace(witness=witness), set()
    for name, holds in problem.named(problem.feasible(best), problem.optimal(best, witness)):
        require(holds, f"the condition {name} fails")
        met.add(name)
    if fault := misstatement(problem, best):
        raise FaultError(fault)
    return best, met


def judge(problem: Problem, given: Answer, best: Answer, tolerance: Number | None) -> Finding:
    """An answer that is said to be wrong, or only nearly right, beside a proved one."""
    claims = given.cut is not None or given.value is not None or given.infeasible
    require(given.is_complete or claims, "it has no answer")
    try:
        answer = problem.on_own_nodes(given)
    except FaultError as stray:
        return Finding(REFUTED, f"REFUTED: {stray}")
    if not given.is_complete:
        answer = answer._replace(rows=best.rows, word=best.word)
    infeasibility = problem.fault(problem.feasible(answer))
    fault = infeasibility or problem.shortfall(answer, best) or misstatement(problem, answer)
    require(fault, "it accuses an answer that is right")
    has_no_gap = tolerance is None or (answer.infeasible and problem.is_full(answer))
    gap = None if has_no_gap else problem.gap(answer, best)
    if tolerance is not None and gap is not None and gap <= tolerance:
        line = f"CERTIFIED within tolerance {tolerance}: value {problem.value(answer)}, gap {gap}"
        return Finding(CERTIFIED, line, problem.value(answer), gap)
    if given.is_complete and not infeasibility:
        return Finding(REFUTED, f"REFUTED: {fault}", value_of(problem, answer), gap, answer)
    is_a_size_alone = isinstance(problem, MaximalMatching) and not given.is_complete
    if is_a_size_alone and round(given.value or ZERO) != len(best.rows):
        return Finding(UNKNOWN, "UNKNOWN: only a search can rule out this value")
    return Finding(REFUTED, f"REFUTED: {fault}", None, gap)


def check_statements(document: Json, problem: Problem, found: Finding, best: Answer) -> None:
    """All that the file states, besides its answer."""
    optimum, passes, answer = value_of(problem, best), found.status == CERTIFIED, found.described
    for key, is_needed in (("value", passes), ("optimum", "better" in document)):
        require(document.get(key) is not None or not is_needed or best.word, "it has no {}", key)
    gap = found.gap or (ZERO if passes else None)
    for key, true in (("value", found.value), ("optimum", optimum), ("gap", gap)):
        require(number_or_none(document.get(key)) in (None, true), "its {} is not true", key)
    for run in as_list(document.get("runs", [])):
        is_certified = isinstance(run, dict) and run.get("verdict") == "certified"
        if is_certified and not isinstance(problem, MaximalMatching):
            require(number_or_none(run.get("value")) == optimum, "a run certifies another value")
    require(document.get("objective", problem.objective) == problem.objective, "wrong objective")
    if "deviations" in document:
        listed = isinstance(problem, CutTree) and answer and problem.deviations(answer, best)
        require(isinstance(listed, list) and says(document["deviations"], listed), "bad deviations")
    for key, stated in as_object(document.get("details", {})).items():
        require(problem.confirms(key, stated, answer, best), "its detail {} is not true", key)
    require(not passes or document["verdict"] == "certified", "it accuses an answer that passes")
    if passes and "sha256" in document:
        left_out = ("sha256", "witness", "runs", "read", "echo", "trace")
        claims = {key: part for key, part in document.items() if key not in left_out}
        text = json.dumps(claims, sort_keys=True, default=str)
        require(document["sha256"] == hashlib.sha256(text.encode()).hexdigest(), "it was edited")


def verify(document: Json, most: Number | None = None) -> Finding:
    """`most` is the largest tolerance that the reader accepts."""
    for key in ("format_version", "verdict", "problem", "instance", "answer"):
        require(key in as_object(document), "this is not a certificate: it has no {}", key)
    require(says(document["format_version"], 1), "format_version is not 1")
    require(document["verdict"] in ("certified", "refuted", "unknown"), "unknown verdict")
    if "implicit" in (instance := as_object(document["instance"])):
        return Finding(UNKNOWN, "UNKNOWN: the graph is implicit, which only refimpl verify reads")
    name = str(instance.get("problem")).strip().lower()
    require(name in PROBLEMS, "unknown problem {}", name)
    problem = PROBLEMS[name](instance)
    answer = problem.read_answer(document["answer"])
    better = problem.read_answer(document["better"]) if "better" in document else None
    if document["verdict"] == "unknown":
        return Finding(UNKNOWN, "UNKNOWN: the file records a run with no verdict")
    tolerance = as_tolerance(document.get("tolerance"))
    for key in ("value", "optimum", "gap"):
        number_or_none(document.get(key))  # a malformed one is bad input
    try:
        best, met = prove(problem, better or answer, document.get("witness"))
        line = f"CERTIFIED: {name}, {best.word or f'value {problem.value(best)}'}"
        found = Finding(CERTIFIED, line, value_of(problem, best), described=best)
        if better and (found := judge(problem, answer, best, tolerance)).status == UNKNOWN:
            return found
        require(document["problem"] == name, "it names two problems")
        for each in as_list(document.get("conditions", [])):
            require(isinstance(each, str) and each in met, "{} does not apply", each)
        check_statements(document, problem, found, best)
        is_too_loose = most is not None and most < (tolerance or 0) and found.status == CERTIFIED
        return judge(problem, answer, best, most) if better and is_too_loose else found
    except FaultError as fault:
        return Finding(REFUTED, f"REFUTED: the certificate does not hold: {fault}")


def load(path: str) -> Json:
    def without_repeats(members: list[tuple[str, Json]]) -> dict[str, Json]:
        require(len(dict(members)) == len(members), "a key is given twice")
        return dict(members)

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
        found = Finding(UNKNOWN, f"UNKNOWN: the check was cut short by {error!r:.60}")
    try:
        line = found.line.encode("ascii", "backslashreplace") + b"\n"
        os.write(2 if found.status == BAD_INPUT else 1, line)
    except OSError:
        return UNKNOWN
    return found.status


if __name__ == "__main__":
    sys.exit(main())
