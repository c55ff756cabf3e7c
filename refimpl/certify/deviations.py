"""Every way in which a spanning tree differs from a true cut tree."""

from fractions import Fraction

import numpy as np

from refimpl.certify import prover
from refimpl.certify.judge import SMALL, Findings, Proof, used_edges
from refimpl.certify.options import Options
from refimpl.certify.result import Deviation
from refimpl.certify.smt import Script
from refimpl.certify.tree_trial import TreeTrial
from refimpl.conditions.exact import Exactly, violations
from refimpl.explicit.gomory_hu import Separator
from refimpl.problems.answers import named
from refimpl.problems.errors import UndecidedError
from refimpl.problems.numbers import Rationals
from refimpl.problems.trees import Forest

_Wrong = tuple[int, int, Fraction, Fraction]  # u, v, claimed, true

# Pairs times arcs. Past it, a claim that is too low is shown wrong by the certified tree alone.
_FLOW_WORK = 5_000_000


def pair_values(forest: Forest) -> Rationals:
    """The minimum cut that a tree gives each pair, in the order of `np.triu_indices`."""
    return forest.edges.weights.take(
        forest.lightest[np.triu_indices(forest.size, 1)].astype(np.int64)
    )


def findings(trial: TreeTrial, best: Proof, options: Options) -> Findings:
    nodes, truth = trial.instance.nodes, Forest(used_edges(best.claim), trial.network.size)
    claimed, true = pair_values(trial.forest), pair_values(truth)
    firsts, seconds = np.triu_indices(len(nodes), 1)
    differing = np.flatnonzero(~Exactly.of(claimed).equals(Exactly.of(true)).truth).tolist()
    wrong = [(int(firsts[p]), int(seconds[p]), claimed[p], true[p]) for p in differing]
    wrong.sort(key=lambda pair: _closeness(*pair[2:]))
    details: dict[str, object] = {}
    if wrong:
        closeness = _closeness(*wrong[0][2:])
        details["wrong_pairs"] = {
            "count": len(wrong),
            "of": len(true),
            "share": Fraction(len(wrong), len(true)),
            "worst_ratio": 1 / closeness if closeness > 0 else "inf",
            "confirmed_by": ["exact", *_confirmed_by_z3(trial, wrong, options)],
            **_evidence(trial, truth, wrong, options),
        }
    wrong_cuts = [
        [nodes[trial.tree.tails[edge]], nodes[trial.tree.heads[edge]], weight, cut]
        for edge, weight, cut, least in trial.measured(best)
        if weight == least != cut
    ]
    if wrong_cuts:
        details["wrong_cuts"] = wrong_cuts
    return Findings(details, [Deviation(nodes[u], nodes[v], a, b) for u, v, a, b in wrong])


def _closeness(claimed: Fraction, true: Fraction) -> Fraction:
    return max(min(claimed, true), Fraction(0)) / (max(claimed, true) or 1)


def _evidence(
    trial: TreeTrial, truth: Forest, wrong: list[_Wrong], options: Options
) -> dict[str, object]:
    """For each wrong pair, the number of a lighter cut, or a greater flow."""
    instance, separator = trial.instance, Separator(trial.instance)
    flows_left = _FLOW_WORK // (len(trial.network.arcs) + 1) if options.may_search else 0
    cut_numbers: dict[int, int] = {}
    proofs: list[dict[str, object]] = []
    for u, v, claimed, true in wrong:
        edge = int(truth.lightest[u, v])
        if claimed > true:
            proofs.append({"cut": cut_numbers.setdefault(edge, len(cut_numbers))})
        elif flows_left:
            _, side, flow = separator.between(u, v)
            if any(violations(trial.network.conditions(u, v, true, side, flow))):
                raise UndecidedError("refimpl's own flow failed its check")
            proofs.append({"flow": [list(arc) for arc in named(instance, flow)]})
            flows_left -= 1
        else:
            proofs.append({"flows": "those of the witness, along the path in the better tree"})
    return {"proofs": proofs, "cuts": [instance.nodes.among(truth.side(e)) for e in cut_numbers]}


def _confirmed_by_z3(trial: TreeTrial, wrong: list[_Wrong], options: Options) -> list[str]:
    """z3 finds by itself, for each pair, a flow and a cut of the value that we call true."""
    if not options.wants_z3(is_small=len(wrong) * len(trial.network.arcs) <= 4 * SMALL):
        return []
    for u, v, _, true in wrong:
        script = Script("satisfiable if and only if this is the pair's minimum cut")
        trial.network.ask(script, u, v, true, None)
        if not prover.satisfiable(script.text(), options.timeout):
            raise UndecidedError("z3 and the exact checker disagree, which is a fault in refimpl")
    return ["z3"]
