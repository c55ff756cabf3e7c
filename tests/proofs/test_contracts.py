"""The machinery for loops must refuse each wrong proof, and read lists as Python does."""

from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import pytest
import z3

from proofs import THEOREMS
from proofs.contracts import Contract, Loop
from proofs.first_order import always, number, relation, within
from proofs.paths import Because, explored
from proofs.theorem import Break
from proofs.values import Items, unknown
from refimpl.relations.variables import x

NODES = relation("nodes", x)


def count_down(n):
    done = 0
    while n > 0:
        n, done = n - 1, done + 1
    return done


def twice(n):
    return count_down(n) + count_down(n)


def gather(sets):
    found = sets[0]
    for members in sets:
        found |= members
    return found


COUNTING = Loop(
    lambda s: {"adds up": always((s.n + s.done == s.given.n) & (s.n >= 0))}, lambda s: [s.n]
)
COUNT_DOWN = Contract(
    count_down,
    arguments={"n": 0},
    requires=lambda s: {"not negative": always(s.n >= 0)},
    result=0,
    ensures=lambda s: {"is n": always(s.result == s.n)},
    loops=[COUNTING],
)
TWICE = replace(
    COUNT_DOWN,
    function=twice,
    ensures=lambda s: {"is 2n": always(s.result == s.n + s.n)},
    loops=[],
    uses=[COUNT_DOWN],
)


def gathered(sets, upto, found):
    return {"has them": sets.each(lambda i, each: z3.Implies(i < upto, within(each, found)))}


GATHER = Contract(
    gather,
    arguments={"sets": [NODES]},
    requires=lambda s: {"has one": s.sets.length > 0},
    result=NODES,
    ensures=lambda s: gathered(s.sets, s.sets.length, s.result),
    loops=[Loop(lambda s: gathered(s.sets, s.turns, s.found))],
)


def unproved(contract):
    return {
        (goal.name, found)
        for goal in contract.obligations()
        if (found := goal.outcome()) != "proved"
    }


@pytest.mark.parametrize("contract", [COUNT_DOWN, TWICE, GATHER])
def test_a_right_proof_passes(contract):
    assert unproved(contract) == set()


@pytest.mark.parametrize(
    ("old", "new", "claim"),
    [
        ("done = 0", "done = 1", "count_down, loop 1, on entry: adds up"),
        ("done + 1", "done + 2", "count_down, loop 1, a turn: adds up"),
        ("n - 1, done + 1", "n, done", "count_down, loop 1, a turn: the measure falls"),
        ("n > 0", "n > 1", "count_down returns: is n"),
        ("n > 0", "True", "count_down returns: some path gets here"),
    ],
)
def test_wrong_code_fails_at_the_claim_that_it_breaks(old, new, claim):
    with Break(count_down, old, new).applied():
        assert (claim, "failed") in unproved(COUNT_DOWN)


def test_a_number_that_falls_for_ever_is_no_measure():
    loop = replace(COUNTING, measure=lambda s: [-s.done])
    assert unproved(replace(COUNT_DOWN, loops=[loop])) == {
        ("count_down, loop 1, a turn: the measure falls", "failed")
    }


def test_nothing_is_known_after_a_loop_but_its_invariant():
    loop = replace(COUNTING, invariant=lambda s: {"not negative": always(s.n >= 0)})
    assert unproved(replace(COUNT_DOWN, loops=[loop])) == {("count_down returns: is n", "failed")}


def test_a_caller_must_meet_the_precondition_and_an_index_be_in_range():
    assert ("count_down is called: not negative", "failed") in unproved(
        replace(TWICE, requires=lambda s: {})
    )
    assert ("an index: is in range", "failed") in unproved(replace(GATHER, requires=lambda s: {}))


def test_a_precondition_that_cannot_hold_proves_nothing():
    impossible = replace(TWICE, requires=lambda s: {"never": always(s.n < s.n)})
    assert {outcome for _, outcome in unproved(impossible)} == {"vacuous"}


def test_a_lemma_and_its_premises_are_proved_before_they_are_used():
    def with_lemma(make):
        return unproved(replace(TWICE, lemmas=lambda s: {"lemma": make(always(s.n > 5))}))

    assert with_lemma(lambda claim: claim) == {("twice returns: lemma", "failed")}
    assert with_lemma(lambda claim: Because(claim, [claim])) == {
        ("twice returns: lemma, premise 1", "failed")
    }


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        ("done.first = 1", "changes `done.first`"),
        ("continue", "`continue`"),
        ("state = 'changed'", "a str changes"),
    ],
)
def test_a_loop_that_cannot_be_cut_soundly_is_refused(edit, reason):
    body = f"state = 'new'\n    while n > 0:\n        {edit}"
    with Break(count_down, "while n > 0:", body).applied(), pytest.raises(TypeError, match=reason):
        COUNT_DOWN.obligations()


@pytest.mark.parametrize(
    ("old", "reason"), [("found |= members", "its own list"), ("found = sets[0]", "it is given")]
)
def test_changing_a_list_behind_the_proof_is_refused(old, reason):
    edit = Break(gather, old, f"{old}; sets.append(found)")
    with edit.applied(), pytest.raises(TypeError, match=reason):
        GATHER.obligations()


def test_a_loop_without_an_invariant_is_refused():
    with pytest.raises(RecursionError, match="give it an invariant"):
        replace(COUNT_DOWN, loops=[None]).obligations()


def test_items_are_sliced_as_lists_are():
    def listed(items):
        places = map(z3.IntVal, range(items.length.as_long()))
        return [z3.simplify(items.at(i).term).as_long() for i in places]

    def compare():
        bounds = (None, -4, -1, 0, 1, 2, 4)
        parts = [slice(None, None, -1), *(slice(*ends) for ends in product(bounds, bounds))]
        for values, part in product(([], [7], [7, 8, 9]), parts):
            assert listed(Items.of(values, number(0))[part]) == values[part]

    assert list(explored(compare)) == []


def promises(contract):
    names = set()

    def read():
        shapes = {**contract.arguments, **contract.shows, "result": contract.result}
        s = SimpleNamespace(**{name: unknown(name, like) for name, like in shapes.items()})
        names.update(contract.ensures(s))

    list(explored(read))
    return names


def is_proved(used, proved):
    """Whole, or a few of its promises at a time."""
    parts = [p for p in proved if p.function is used.function and p.requires is used.requires]
    return any(p is used for p in parts) or promises(used) <= set().union(*map(promises, parts))


def test_a_contract_counts_as_proved_only_with_all_its_promises():
    assert is_proved(COUNT_DOWN, [replace(COUNT_DOWN, nodes=2)])
    assert not is_proved(COUNT_DOWN, [TWICE, replace(COUNT_DOWN, ensures=lambda s: {})])


@pytest.mark.proofs
def test_every_contract_that_stands_in_for_a_call_is_proved_by_a_theorem(monkeypatch):
    proved = []
    monkeypatch.setattr(Contract, "obligations", lambda self: proved.append(self) or [])
    for theorem in THEOREMS.values():
        list(theorem.obligations())
    used = [each for contract in proved for each in contract.uses]
    assert used
    joined_by_hand = {"trails", "first_red_edges"}  # docs/proofs.md says how
    assert {each.name for each in used if not is_proved(each, proved)} <= joined_by_hand
