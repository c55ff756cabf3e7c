"""Names that look the same, since Unicode can write an accent in two ways."""

from collections.abc import Sequence
from unicodedata import normalize

from refimpl.problems.echo import Notes
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import Node, Nodes


def _by_look(names: Sequence[Node]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for name in () if isinstance(names, range) else names:
        if isinstance(name, str) and not name.isascii():
            found.setdefault(normalize("NFC", name), []).append(name)
    return found


def warn_of_twins(instance: Instance, notes: Notes) -> None:
    for nodes in {instance.left, instance.right}:
        for look, names in _by_look(nodes.names).items():
            if len(names) > 1:
                notes.warn(f"{look} is two nodes, since its accents are encoded in two ways")


def as_spelt_in(nodes: Nodes, names: Sequence[Node]) -> Sequence[Node]:
    """A name that is no node stands for the one node that looks just like it."""
    foreign = {n: look for look, same in _by_look(names).items() for n in same if n not in nodes}
    if not foreign:
        return names
    own = _by_look(nodes.names)
    twin: dict[Node, Node] = {n: own[k][0] for n, k in foreign.items() if len(own.get(k, ())) == 1}
    return [twin.get(name, name) for name in names]
