"""Tracing and flipping alternating paths of any length, by induction over the layers."""

from collections.abc import Iterator
from typing import Any

import z3

from proofs.contracts import Contract, Loop, State
from proofs.first_order import always, equivalent, is_matching, somewhere, table, within
from proofs.layering import (
    BY_INVARIANT,
    DIRECT_MATCHING,
    LAYERS,
    NETWORK,
    PAIRS,
    PREFER,
    RESIDUAL,
    RIGHT,
    are_layers,
    one_per_left_node,
    one_per_right_node,
)
from proofs.paths import Because, Claims
from proofs.theorem import Break, Obligation, Term, theorem
from proofs.values import Items
from refimpl.papers.alternating_paths import (
    Layer,
    augment,
    backward_traverse,
    forward_sweep,
    update_matching,
)
from refimpl.relations.relation import exists
from refimpl.relations.variables import x, y


def _top(layers: Items) -> Any:
    return layers.at(layers.length - 1)


def _is_part(part: Layer, whole: Layer) -> Term:
    return z3.And(within(part.matched, whole.matched), within(part.spare, whole.spare))


def _goes_on(layer: Layer) -> Term:
    return within(layer.matched, exists(y, layer.spare))


def _is_disjoint(layer: Layer) -> Term:
    return z3.And(is_matching(layer.matched), is_matching(layer.spare))


def _leads_into(below: Layer, layer: Layer) -> Term:
    return within(below.spare, exists(x, layer.matched))


def _leads_back(below: Layer, layer: Layer) -> Term:
    return z3.And(
        within(layer.spare, exists(y, layer.matched)), within(layer.matched, exists(x, below.spare))
    )


def _chosen_from(lowest: Term, chosen: Items, s: State) -> Claims:
    """What holds of the chosen edges from one layer up. They may lead back to no start."""

    def each(claim: Any) -> Term:
        return s.layers.each(lambda i, layer: z3.Implies(i >= lowest, claim(chosen.at(i), layer)))

    def leads_up(i: Term, a: Layer, j: Term, b: Layer) -> Term:
        return z3.Implies(z3.And(i >= lowest, j == i + 1), _leads_into(chosen.at(i), chosen.at(j)))

    top = s.layers.length - 1
    return {
        "they are edges of their layers": each(_is_part),
        "they share no node": each(lambda own, _: _is_disjoint(own)),
        "a matched edge goes on by a spare one": each(lambda own, _: _goes_on(own)),
        "a spare edge goes on by a matched one": s.layers.each_pair(leads_up),
        "or ends in a target": z3.Implies(top >= lowest, within(chosen.at(top).spare, s.targets)),
        "some edge is chosen": z3.Implies(top >= lowest, somewhere(chosen.at(lowest).spare)),
    }


def _descent_invariant(s: State) -> Claims:
    lowest = s.layers.length - s.turns
    by_layer = Items(s.layers.length, s.chosen.at)[::-1]
    needed = equivalent(s.wanted, exists(x, by_layer.at(lowest).matched))
    return {
        "there is a choice for each layer done": s.chosen.length == s.turns,
        **_chosen_from(lowest, by_layer, s),
        "the layer above says what is wanted": z3.If(
            s.turns == 0, equivalent(s.wanted, s.targets), needed
        ),
        "the next layer has some of it": z3.Implies(
            lowest > 0, somewhere(s.layers.at(lowest - 1).spare & s.wanted)
        ),
    }


def _meets_a_target(layers: Items, targets: Any) -> Claims:
    meets = z3.And(layers.length > 0, somewhere(_top(layers).spare & targets))
    return {"the last layer meets a target": meets}


BACKWARD_TRAVERSE = Contract(
    backward_traverse,
    arguments={"layers": LAYERS, "targets": RIGHT, "prefer": PREFER},
    requires=lambda s: {
        **_meets_a_target(s.layers, s.targets),
        "each edge leads back": s.layers.each_and_next(_leads_back),
    },
    result=LAYERS,
    ensures=lambda s: {
        "there is a choice for each layer": s.result.length == s.layers.length,
        **_chosen_from(z3.IntVal(0), s.result, s),
    },
    loops=[
        Loop(_descent_invariant, shapes=lambda s: {"chosen": LAYERS}, mirrors={"chosen": "layers"})
    ],
    uses=[DIRECT_MATCHING],
)


@theorem(
    BY_INVARIANT,
    Break(backward_traverse, "layer.spare & wanted", "layer.spare"),
    Break(backward_traverse, "chosen[::-1]", "chosen"),
)
def the_chosen_edges_lead_to_targets() -> Iterator[Obligation]:
    """HUN-6: for any number of layers, the edges chosen in a layer share no node, each goes on to
    a target, and some edge of layer 0 is among them."""
    return BACKWARD_TRAVERSE.obligations()


def _are_joined(paths: Items) -> Claims:
    return {
        "a matched edge goes on by a spare one": paths.each(lambda _, layer: _goes_on(layer)),
        "a spare edge goes on by a matched one": paths.each_and_next(_leads_into),
    }


def _are_kept(kept: Items, chosen: Items) -> Claims:
    return {
        "they are chosen edges": kept.each(lambda i, layer: _is_part(layer, chosen.at(i))),
        "layer 0 is whole": within(chosen.at(z3.IntVal(0)).spare, kept.at(z3.IntVal(0)).spare),
        **_are_joined(kept),
        "each edge leads back": kept.each_and_next(_leads_back),
    }


FORWARD_SWEEP = Contract(
    forward_sweep,
    arguments={"chosen": LAYERS},
    requires=lambda s: {"there is a layer": s.chosen.length > 0, **_are_joined(s.chosen)},
    result=LAYERS,
    ensures=lambda s: {
        "no layer is lost": s.result.length == s.chosen.length,
        **_are_kept(s.result, s.chosen),
    },
    loops=[
        Loop(
            lambda s: {
                "no layer is lost": s.kept.length == s.turns + 1,
                **_are_kept(s.kept, s.chosen),
            }
        )
    ],
)


@theorem(
    BY_INVARIANT,
    Break(forward_sweep, "layer.spare & exists(y, matched)", "layer.spare"),
    Break(forward_sweep, "kept[-1]", "kept[0]"),
)
def the_kept_edges_form_whole_paths() -> Iterator[Obligation]:
    """HUN-7: for any number of layers, each kept edge leads both up to the last layer and back to
    layer 0, and all of layer 0 is kept."""
    return FORWARD_SWEEP.obligations()


def _is_residual(residual: Any) -> Claims:
    return {
        "a left node has at most one partner": one_per_left_node(residual.matching),
        "the starts have none": always(~(residual.starts & residual.matching)),
        "spare edges are not matched": always(~(residual.spare & residual.matching)),
    }


def _are_paths(s: State) -> Claims:
    return {
        **_is_residual(s.residual),
        "the matching is the residual network's": equivalent(s.matching, s.residual.matching),
        **are_layers(s.paths, s.residual, s.network.right, s.depth),
        **_are_joined(s.paths),
        "the paths share no node": s.paths.each(lambda _, layer: _is_disjoint(layer)),
        "they end in targets": within(_top(s.paths).spare, s.residual.targets),
        "there is one": z3.And(s.paths.length > 0, somewhere(s.paths.at(z3.IntVal(0)).spare)),
    }


def _is_augmented(s: State) -> Claims:
    (starts, targets, spare, old), new, reached = s.residual, s.result, s.network.right
    added, removed = new & ~old, old & ~new
    return {
        "a left node has at most one partner": one_per_left_node(new),
        "a matched left node stays matched": within(old, exists(y, new)),
        "some start is now matched": somewhere(starts & new),
        "new pairs are spare edges that the search reached": within(
            added, spare & reached & (starts | exists(y, old & reached))
        ),
        "a right node gains at most one partner": one_per_right_node(added),
        "and loses at most one": one_per_right_node(removed),
        "if it loses one it gains one": within(removed, exists(x, added)),
        "only a target gains without losing": within(added, targets | exists(x, removed)),
    }


def _what_changes(s: State) -> Claims:
    spare = s.paths.map(lambda layer: layer.spare).union()
    matched = s.paths.map(lambda layer: layer.matched).union()
    goes_on = s.paths.each(lambda _, layer: _goes_on(layer))
    leads_back = s.paths.each(
        lambda i, layer: z3.If(
            i == 0, always(~layer.matched), _leads_back(s.paths.at(i - 1), layer)
        )
    )
    apart = s.paths.each(lambda _, layer: _is_disjoint(layer))
    by_depth = s.paths.each(lambda i, layer: within(layer.matched, s.depth == i - 1))
    return {
        "the spare edges are added": equivalent(spare, s.result & ~s.matching),
        "the matched edges are removed": equivalent(matched, s.matching & ~s.result),
        "a removed pair's left node has a spare edge": Because(
            within(matched, exists(y, spare)), [goes_on]
        ),
        "and so has its right node": Because(within(matched, exists(x, spare)), [leads_back]),
        "no two removed pairs share it": Because(one_per_right_node(matched), [apart, by_depth]),
    }


_SEARCHED = {"residual": RESIDUAL, "network": NETWORK, "depth": table("depth", y)}

UPDATE_MATCHING = Contract(
    update_matching,
    arguments={"matching": PAIRS, "paths": LAYERS, **_SEARCHED},
    requires=_are_paths,
    result=PAIRS,
    ensures=_is_augmented,
    lemmas=_what_changes,
)

AUGMENT = Contract(
    augment,
    arguments={**_SEARCHED, "prefer": PREFER},
    requires=lambda s: {
        **_is_residual(s.residual),
        **are_layers(s.network.layers, s.residual, s.network.right, s.depth),
        **_meets_a_target(s.network.layers, s.residual.targets),
    },
    result=PAIRS,
    ensures=_is_augmented,
    uses=[BACKWARD_TRAVERSE, FORWARD_SWEEP, UPDATE_MATCHING],
)


@theorem(
    BY_INVARIANT,
    Break(update_matching, " & ~removed", ""),
    Break(update_matching, "(matching | added) & ~removed", "matching"),
    Break(augment, "forward_sweep(chosen)", "chosen"),
)
def flipping_the_paths_matches_more_nodes() -> Iterator[Obligation]:
    """HUN-8: Property 1 of both papers, for paths of any length, many at once. Every matched node
    stays matched, some start becomes matched, and only a target gains a partner, one at most."""
    yield from UPDATE_MATCHING.obligations()
    yield from AUGMENT.obligations()
