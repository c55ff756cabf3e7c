"""Cut trees. Each tree edge comes with a `side`: the nodes on its tail's side of the tree."""

from collections.abc import Iterator

from refimpl.conditions.fields import Condition, F, Graph, Over
from refimpl.conditions.max_flow import Network, fills_cut, flow_value, is_cut, is_flow, leaves


def spans(tree: Graph[F], nodes: int) -> Condition[F]:
    """CUT-7: one edge fewer than there are nodes. If each edge also splits, that is a tree."""
    return Condition(
        "tree-spans", Over.WHOLE, tree.total(tree.is_edge, Over.PAIRS).equals(max(nodes - 1, 0))
    )


def splits(tree: Graph[F], this_edge: F, side: F) -> Condition[F]:
    """CUT-7: this edge and no other tree edge crosses the side, so it lies on no cycle."""
    crosses = leaves(tree, side) | leaves(tree, ~side)
    return Condition("tree-edge-splits", Over.PAIRS, crosses.equals(this_edge))


def is_minimum_cut(
    g: Graph[F], net: Network[F], side: F, flow: F, weight: F
) -> Iterator[Condition[F]]:
    """CUT-8: a flow of the edge's weight joins its ends, and fills the cut that the edge gives."""
    yield from is_flow(g, net, flow)
    yield from is_cut(net, side)
    yield from fills_cut(g, net, flow, side)
    yield Condition("flow-has-tree-weight", Over.WHOLE, flow_value(g, net, flow).equals(weight))
