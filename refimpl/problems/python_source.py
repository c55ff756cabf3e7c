"""An instance as Python, for a failing test to paste."""

from refimpl.problems.instance import Instance
from refimpl.problems.numbers import literal


def expression_for(instance: Instance) -> str:
    edges = [(u, v, *map(literal, numbers)) for u, v, *numbers in instance.rows]
    sides = (
        {"left": instance.left, "right": instance.right}
        if instance.bipartite
        else {"nodes": instance.left}
    )
    keywords = {
        key: [(node, literal(n)) for node, n in value] if isinstance(value, list) else value
        for key, value in instance.stated_settings.items()
    }
    keywords |= {key: nodes.names for key, nodes in sides.items()}
    given = "".join(f", {key}={value!r}" for key, value in keywords.items() if value is not False)
    return f"{type(instance).__name__}.from_edges({edges!r}{given})"
