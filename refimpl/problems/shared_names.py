"""Names on both sides of a bipartite graph, which may mean that it is none."""

from refimpl.problems.edges import indices
from refimpl.problems.errors import some
from refimpl.problems.instance import Instance
from refimpl.problems.nodes import label


def warn_if_any(instance: Instance) -> None:
    """Numbers on both sides are usual, if some edge joins a number to itself."""
    shared = [name for name in instance.left if name in instance.right]
    if not shared:
        return
    if all(isinstance(name, int) for name in shared):
        twins = indices(
            [-1 if (at := instance.right.find(u)) is None else at for u in instance.left]
        )
        if (twins[instance.listed.tails] == instance.listed.heads).any():
            return
    instance.notes.warn(
        f"names stand on both sides ({some(list(map(label, shared)), 3)}), and each is taken "
        f"as two separate nodes, since {instance.problem} pairs a left node with a right one; "
        "to pair nodes within one set, use general-matching"
    )
