"""Implicit graphs and their results in JSON: each diagram is a list of its nodes.

A node is [variable, bit, low, high]. Nodes 0 and 1 are false and true, and the listed ones count
from 2. A relation has one root, and a table one per bit, lowest first, in two's complement.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from refimpl.conditions.registry import criteria_of
from refimpl.families import family
from refimpl.kernel import implicit
from refimpl.kernel.documents import says_the_same, settings_from
from refimpl.kernel.implicit import Implicit
from refimpl.problems import limits
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Settings
from refimpl.problems.parts import items, rows
from refimpl.relations.flat import Flat
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.implicit_answer import ImplicitAnswer
from refimpl.relations.implicit_graph import ImplicitGraph, from_lower_end
from refimpl.relations.relation import Relation
from refimpl.relations.space import Space
from refimpl.relations.table import Diagram, Table, as_table
from refimpl.relations.variables import Variable, x, y

_DIAGRAMS = ("left", "right", "edges", "weights")


def _dump(diagram: Any) -> dict[str, object]:
    flat = Flat.of(diagram.space, diagram.bits if isinstance(diagram, Table) else [diagram.node])
    tests = (diagram.space.levels[level] for level in flat.levels[2:])
    nodes = zip(tests, flat.lows[2:], flat.highs[2:], strict=True)
    return {"roots": flat.roots, "nodes": [[var.name, bit, lo, hi] for (var, bit), lo, hi in nodes]}


def _roots(space: Space, holder: Any, key: str, over: tuple[Variable, ...]) -> list[Any]:
    if not isinstance(holder, Mapping) or not isinstance(holder.get(key), Mapping):
        raise InputError(f"the diagram {key} is missing")
    literals = {var.name: space.literals[var] for var in over}
    built = [space.false, space.true]

    def entry(options: list[Any], index: object) -> Any:
        if type(index) is not int or not 0 <= index < len(options):
            raise InputError("it refers to a node or a variable that it cannot have")
        return options[index]

    with located(f"the diagram {key}"):
        for variable, bit, low, high in rows(holder[key].get("nodes"), 4, "its nodes"):
            test = entry(literals.get(str(variable), []), bit)
            built.append(space.bdd.ite(test, entry(built, high), entry(built, low)))
        return [entry(built, root) for root in items(holder[key].get("roots"), "its roots")]


def _relation(space: Space, holder: Any, key: str, *over: Variable) -> Relation:
    roots = _roots(space, holder, key, over)
    if len(roots) != 1:
        raise InputError(f"the diagram {key} needs one root")
    return Relation(space, roots[0], over)


def _table(space: Space, holder: Any, key: str, *over: Variable) -> Table:
    return Table(space, _roots(space, holder, key, over) or [space.false], over)


def implicit_parts(result: Implicit) -> dict[str, object]:
    instance, graph = result.instance, result.instance.graph
    part = instance.kind.answer_parts[0]

    def answer(found: ImplicitAnswer) -> dict[str, object]:
        return {"size": str(found.size), part: _dump(found.diagram)}

    described = {
        "problem": instance.problem,
        "implicit": instance.name or True,
        "node_count": str(instance.node_count),
        "edge_count": str(instance.edge_count),
        **{name: getattr(instance.settings, name) for name in instance.kind.setting_names},
        "order": graph.space.order,
        "diagrams": {key: _dump(getattr(graph, key)) for key in _DIAGRAMS},
    }
    return {
        "answer": answer(result.answer),
        **({} if result.better is None else {"better": answer(result.better)}),
        "witness": {name: _dump(diagram) for name, diagram in result.witness.items()},
        "instance": described,
    }


def _instance(document: Mapping[str, Any]) -> ImplicitGraph:
    kind = implicit.implicit_criteria(document.get("problem")).kind
    order = items(document.get("order"), "order")
    limits.require_within(len(order), limits.CODE_BITS, "bits in a code")
    if (
        not order
        or any(type(bit) is not int for bit in order)
        or sorted(order) != list(range(len(order)))
    ):
        raise InputError("order must list each bit of a code once")
    space, parts = Space(len(order), order, large=True), document.get("diagrams")
    graph = SymbolicGraph(
        _relation(space, parts, "left", x),
        _relation(space, parts, "right", y),
        _relation(space, parts, "edges", x, y),
        _table(space, parts, "weights", x, y),
    )
    return ImplicitGraph(kind, graph, settings_from(document, kind, Settings()))


def _answer(instance: ImplicitGraph, holder: Any) -> Diagram:
    space = instance.graph.space
    if "flow" in instance.kind.answer_parts:
        return _table(space, holder, "flow", x, y)
    pairs = _relation(space, holder, "pairs", x, y)
    return pairs if instance.kind.directed else from_lower_end(pairs)


def _copied(diagram: Diagram, space: Space) -> Diagram:
    load = _relation if isinstance(diagram, Relation) else _table
    return load(space, {"it": _dump(diagram)}, "it", *diagram.variables)


def _is_family(instance: ImplicitGraph, name: str) -> bool:
    named, space = family(name), instance.graph.space
    ends = [(graph.settings.source, graph.settings.sink) for graph in (named, instance)]
    if (
        named.kind is not instance.kind
        or named.graph.space.bits != space.bits
        or ends[0] != ends[1]
    ):
        return False
    twins = (
        (as_table(_copied(getattr(named.graph, key), space)), getattr(instance.graph, key))
        for key in _DIAGRAMS
    )
    return all((theirs != as_table(ours)).first() is None for theirs, ours in twins)


class StoredImplicit:
    """A certificate's implicit graph, answer and witness."""

    def __init__(self, document: Mapping[str, Any]) -> None:
        with located('"instance"'):
            self.instance = _instance(document["instance"])
        self._document = document
        self.answer = ImplicitAnswer(self.instance, _answer(self.instance, document["answer"]))

    def judged(self, tolerance: Fraction | None) -> Implicit:
        instance, document = self.instance, self._document
        self._require_description(document["instance"])
        witness = {
            name: (_relation if part.is_set else _table)(
                instance.graph.space, document.get("witness"), name, *implicit.VARIABLES[part.over]
            )
            for name, part in criteria_of(instance.problem).witness_parts(instance.settings).items()
        }
        answers = [self._sized(document[key]) for key in ("answer", "better") if key in document]
        best = implicit.prove(instance, answers[-1], witness)
        if isinstance(best, str):
            raise InputError(best)
        if len(answers) == 1:
            return best
        if result := implicit.judge(best, answers[0]):
            raise InputError("it accuses an answer that is right")
        return result

    def confirms(self, key: str, stated: object, result: Implicit) -> bool:
        return False

    def _sized(self, stated: Mapping[str, Any]) -> Diagram:
        diagram = _answer(self.instance, stated)
        claims = {key: said for key, said in stated.items() if key not in ("pairs", "flow")}
        if claims != {"size": str(ImplicitAnswer(self.instance, diagram).size)}:
            raise InputError("an answer in it states something other than its own size")
        return diagram

    def _require_description(self, stated: Mapping[str, Any]) -> None:
        for key in ("node_count", "edge_count"):
            count = getattr(self.instance, key)
            if not says_the_same(stated.get(key, count), Fraction(count)):
                raise InputError(f"its {key.replace('_', ' ')} is {count}, not as it states")
        if stated["implicit"] is not True:
            if not _is_family(self.instance, str(stated["implicit"])):
                raise InputError(f"its graph is not the family {stated['implicit']}")
            self.instance.name = stated["implicit"]
