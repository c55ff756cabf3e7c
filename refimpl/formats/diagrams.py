"""Implicit graphs and their results in JSON: each diagram is a list of its nodes.

A node is [variable, bit, low, high]. Nodes 0 and 1 are false and true, and the listed ones count
from 2. A relation has one root, and a table one per bit, lowest first, in two's complement.
"""

from collections.abc import Mapping
from typing import Any

from refimpl.certify import implicit
from refimpl.certify.implicit import Implicit
from refimpl.certify.implicit_answer import ImplicitAnswer
from refimpl.certify.result import Result, Verdict
from refimpl.certify.symbolic import Diagram
from refimpl.certify.verifying import rejected
from refimpl.formats.documents import settings_from
from refimpl.problems import limits
from refimpl.problems.answers import Shape
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Settings
from refimpl.problems.numbers import Exact
from refimpl.problems.parts import items, rows
from refimpl.relations.flat import Flat
from refimpl.relations.graph import SymbolicGraph
from refimpl.relations.implicit_graph import ImplicitGraph, from_lower_end
from refimpl.relations.relation import Relation
from refimpl.relations.space import Space
from refimpl.relations.table import Table
from refimpl.relations.variables import Variable, x, y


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
        "diagrams": {
            key: _dump(getattr(graph, key)) for key in ("left", "right", "edges", "weights")
        },
    }
    return {
        "answer": answer(result.answer),
        **({} if result.better is None else {"better": answer(result.better)}),
        "witness": {name: _dump(diagram) for name, diagram in result.witness.items()},
        "instance": described,
    }


def _instance(document: Mapping[str, Any]) -> ImplicitGraph:
    kind = implicit.symbolic_judge(document.get("problem")).kind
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


def verify_implicit(document: Mapping[str, Any], stated: Exact | None) -> Result[Any, Any]:
    """`stated` is the value claimed for the answer that the witness proves."""
    with located('"instance"'):
        instance = _instance(document["instance"])
    answer, space = _answer(instance, document["answer"]), instance.graph.space
    witness: dict[str, Diagram] = {}
    try:
        for name, shape in (
            implicit.symbolic_judge(instance.problem).witness_shapes(instance.settings).items()
        ):
            over = () if shape is Shape.NUMBER else (y,) if shape.on_right else (x,)
            load = _relation if shape.is_set else _table
            witness[name] = load(space, document.get("witness"), name, *over)
        proved = _answer(instance, document["better"]) if "better" in document else answer
        result = implicit.judged(instance, proved, witness)
        if not result or result.value != stated:
            raise InputError(result.reason or f"its answer has the value {result.value}")
        claims = {
            key: said for key, said in document["answer"].items() if key not in ("pairs", "flow")
        }
        if claims != {"size": str(ImplicitAnswer(instance, answer).size)}:
            raise InputError("its answer states something other than its own size")
        if "better" in document:
            result = implicit.beside(result, answer)
        if result and (document["verdict"] != Verdict.CERTIFIED or "better" in document):
            raise InputError("it accuses an answer that is right")
    except InputError as fault:
        return rejected(instance, ImplicitAnswer(instance, answer), str(fault))
    return result
