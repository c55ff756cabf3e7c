"""Witnesses by node name, as results and certificates hold them."""

from collections.abc import Mapping

from refimpl.conditions.witness import FLOWS, NUMBER, Part
from refimpl.problems.answers import Witness, named, position, positioned
from refimpl.problems.edges import mask
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Nodes, as_node
from refimpl.problems.numbers import Rationals, finite
from refimpl.problems.parts import items, rows, triples


def by_name(instance: Instance, parts: Mapping[str, Part], witness: Witness) -> dict[str, object]:
    by_part: dict[str, object] = {}
    for name, part in parts.items():
        nodes = part.nodes(instance)
        if part.form:
            by_part[name] = part.form.by_name(name, nodes, witness)
        elif part == FLOWS:
            by_part[name] = [named(instance, flow) for flow in witness.flows]
        elif part == NUMBER:
            by_part[name] = witness.vectors[name][0]
        elif part.is_set:
            by_part[name] = nodes.among(witness.vectors[name].support)
        else:
            by_part[name] = list(zip(nodes, witness.vectors[name].tolist(), strict=True))
    return by_part


def by_position(instance: Instance, parts: Mapping[str, Part], by_part: object) -> Witness:
    witness = Witness()
    for name, part in parts.items():
        if not isinstance(by_part, Mapping) or name not in by_part:
            raise InputError(f"the witness has no {name}")
        with located(f"the witness's {name}"):
            if part.form:
                nodes = part.nodes(instance)
                witness.vectors.update(part.form.by_position(name, nodes, by_part[name]))
            elif part == FLOWS:
                flows = items(by_part[name], "it")
                witness.flows.extend(positioned(instance, triples(f, "a flow")) for f in flows)
            else:
                witness.vectors[name] = _vector(by_part[name], part, part.nodes(instance))
    return witness


def _vector(given: object, part: Part, nodes: Nodes) -> Rationals:
    if part == NUMBER:
        return Rationals.of([finite(given)])
    if part.is_set:
        members = [position(as_node(name), nodes) for name in items(given, "it")]
        return Rationals.marking(mask(members, len(nodes)))
    listed = rows(given, 2, "it")
    values = {position(as_node(name), nodes): finite(value) for name, value in listed}
    if not len(listed) == len(values) == len(nodes):
        raise InputError("it must give each node one number")
    return Rationals.of([values[node] for node in range(len(nodes))])
