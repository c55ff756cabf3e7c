"""Witnesses by node name, as results and certificates hold them."""

from collections.abc import Mapping

from refimpl.problems.answers import Shape, Witness, named, position, positioned
from refimpl.problems.edges import mask
from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Nodes, as_node
from refimpl.problems.numbers import Rationals, finite
from refimpl.problems.parts import items, rows, triples


def by_name(instance: Instance, shapes: Mapping[str, Shape], witness: Witness) -> dict[str, object]:
    parts: dict[str, object] = {}
    for name, shape in shapes.items():
        nodes = shape.nodes(instance)
        if shape is Shape.FLOWS:
            parts[name] = [named(instance, flow) for flow in witness.flows]
        elif shape is Shape.NUMBER:
            parts[name] = witness.vectors[name][0]
        elif shape.is_set:
            parts[name] = nodes.among(witness.vectors[name].support)
        else:
            parts[name] = list(zip(nodes, witness.vectors[name].tolist(), strict=True))
    return parts


def by_position(instance: Instance, shapes: Mapping[str, Shape], parts: object) -> Witness:
    witness = Witness()
    for name, shape in shapes.items():
        if not isinstance(parts, Mapping) or name not in parts:
            raise InputError(f"the witness has no {name}")
        with located(f"the witness's {name}"):
            if shape is Shape.FLOWS:
                flows = items(parts[name], "it")
                witness.flows.extend(positioned(instance, triples(f, "a flow")) for f in flows)
            else:
                witness.vectors[name] = _vector(parts[name], shape, shape.nodes(instance))
    return witness


def _vector(given: object, shape: Shape, nodes: Nodes) -> Rationals:
    if shape is Shape.NUMBER:
        return Rationals.of([finite(given)])
    if shape.is_set:
        members = [position(as_node(name), nodes) for name in items(given, "it")]
        return Rationals.marking(mask(members, len(nodes)))
    listed = rows(given, 2, "it")
    values = {position(as_node(name), nodes): finite(value) for name, value in listed}
    if not len(listed) == len(values) == len(nodes):
        raise InputError("it must give each node one number")
    return Rationals.of([values[node] for node in range(len(nodes))])
