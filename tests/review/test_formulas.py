"""A derived formula must mean what its code does, and a mark must mean a real difference."""

import inspect
import re
from copy import deepcopy
from functools import cache

import numpy as np
import pytest

from refimpl.conditions.exact import Exactly
from refimpl.conditions.fields import Condition, Over
from refimpl.conditions.flows import Network
from refimpl.conditions.layout import Layout
from refimpl.papers import alternating_paths
from refimpl.papers.errata import PRINTED, UndefinedError
from refimpl.problems.edges import Edges
from refimpl.relations.priority import PROXIMITIES, Priority
from refimpl.relations.relation import exists
from refimpl.relations.space import BudgetError, Space
from refimpl.relations.variables import x, y, z
from refimpl.review.formulas.comparison import Side, compare, spelled
from refimpl.review.formulas.conditions import PLACES, derive_conditions
from refimpl.review.formulas.derivation import derive
from refimpl.review.formulas.notation import Notation, text_of
from refimpl.review.formulas.printed import COPIES, parse_line, read_transcript
from refimpl.review.formulas.shapes import watch_samples
from refimpl.review.formulas.sheets import function_of, lines_of
from refimpl.review.formulas.terms import UnreadableError
from refimpl.review.specs import ALGORITHMS, PACKAGE, links_in, read_spec
from tests.review.evaluation import AXES, Evaluation, arrays, same

LINKS = list(links_in(PACKAGE))


def functions_in(folder):
    return {
        f"{link.file.split('/')[-1][:-3]}.{link.function}": function_of(link)
        for link in LINKS
        if link.file.startswith(f"refimpl/{folder}/")
    }


STEPS, CONDITIONS = functions_in("papers"), functions_in("conditions")
# HUN-E11 takes its keywords as one bundle, which the evaluation does not unpack.
ERRATA = {id: form for id, form in PRINTED.items() if form.replaces and id != "HUN-E11"}


@cache
def real_calls():
    calls = {}

    def note(frame, event, result):
        given = dict(frame.f_locals)
        if event == "call" and not frame.f_code.co_name.startswith("<"):
            is_mutable = frame.f_globals["__name__"].endswith("min_cut_tree")
            calls.setdefault(frame.f_code, []).append(deepcopy(given) if is_mutable else given)

    watch_samples(note)
    return calls


def some_calls(step):
    calls = real_calls()[inspect.unwrap(step).__code__]
    return calls[:: max(1, len(calls) // 5)]


def space_in(value):
    parts = value if isinstance(value, list | tuple) else ()
    return getattr(value, "space", None) or next(filter(None, map(space_in, parts)), None)


def agrees(lines, function, given):
    """Whether the formula gives what the function gives on diagrams."""
    space = space_in([*given.values()])
    prefer = arrays(given["prefer"](x, y, z)) if "prefer" in given else None
    scope = {name: arrays(value) for name, value in given.items()} if space else deepcopy(given)
    if space:
        space.budget = space.operations + 50_000
    try:
        expected = function(**given) if space else function(**deepcopy(given))
    finally:
        if space:
            space.budget = None
    found = Evaluation(scope, space.bits if space else 0, prefer).result(lines)
    return same(found, arrays(expected)) if space else repr(found) == repr(expected)


@pytest.mark.parametrize("name", STEPS)
def test_a_steps_formula_gives_what_the_diagrams_give(name):
    step = STEPS[name]
    assert all(agrees(derive(step), step, given) for given in some_calls(step))


@pytest.mark.parametrize("erratum", ERRATA)
def test_so_does_an_erratums(erratum):
    form, outcomes = ERRATA[erratum], []
    for given in some_calls(form.replaces):
        try:
            outcomes.append(agrees(derive(form.function, form.replaces), form.function, given))
        except (BudgetError, UndefinedError):
            continue
    assert outcomes
    assert all(outcomes)


@pytest.mark.parametrize("proximity", PROXIMITIES.values())
def test_so_does_a_priority_functions(proximity):
    expected = arrays(Priority(Space(2), proximity)(x, y, z))
    assert same(Evaluation({}, 2).result(derive(proximity)), expected)


def picks_the_last(edges, prefer):
    picked = edges & ~exists(z, edges(x, z) & prefer(x, y, z))
    return picked & ~exists(z, picked(z, y) & prefer(y, z, x))


def test_a_changed_step_changes_its_formula_and_is_marked_there():
    step = alternating_paths.direct_matching
    changed, original = Side(derive(picks_the_last, step)), Side(derive(step))
    compare(changed, original)
    assert "prefer(x, y, z)" in {*map(spelled, changed.marked)}
    assert "edges(x, z)" not in {*map(spelled, changed.marked)}
    assert [*map(changed.status, changed.lines)] == ["differs", "agrees"]
    assert all(agrees(changed.lines, picks_the_last, given) for given in some_calls(step))
    assert not all(agrees(original.lines, picks_the_last, given) for given in some_calls(step))


def counts_its_edges(edges, prefer):
    return edges.count()


def test_code_that_cannot_be_read_is_refused_and_not_guessed():
    with pytest.raises(UnreadableError, match="count"):
        derive(counts_its_edges, alternating_paths.direct_matching)


@pytest.mark.parametrize("name", CONDITIONS)
@pytest.mark.parametrize("seed", range(3))
def test_a_conditions_formula_gives_what_the_checker_gives(name, seed):
    function, random = CONDITIONS[name], np.random.default_rng(seed)
    lines, (tails, heads) = derive_conditions(function), np.indices((4, 4)).reshape(2, -1)
    graph = Layout.of(Edges.of(tails, heads), Edges.pairing([]), 4, 4).graph
    over = {t.parts[0].name: t.value for n in lines for t in n.term.walk() if t.op == "apply"}
    scope = {"is_edge": True}

    def field(name):
        entries = random.integers(0, 2, 4 ** len(over.get(name, ())))
        scope[name] = entries.reshape([4 if axis in over.get(name, ()) else 1 for axis in AXES])
        return Exactly.of(entries)

    def argument(name, annotation):
        if re.search(r"Graph\b", annotation):
            return graph
        if "Mapping" in annotation:
            return {each: field(each) for each in over if each not in ("is_edge", "gain")}
        if "Network" in annotation:
            return Network(*map(field, Network._fields))
        return scope.setdefault(name, 17 + seed) if "int" in annotation else field(name)

    # One name may stand at either end of a pair, so each use reads the array along its own axis.
    for term in (t for line in lines for t in line.term.walk() if t.op == "apply"):
        object.__setattr__(term, "value", ("x", "y")[: len(term.value)])
    over = {name: ("x", "y")[: len(names)] for name, names in over.items()}
    parameters = inspect.signature(function).parameters.values()
    result = function(*(argument(p.name, str(p.annotation)) for p in parameters))
    results = [result] if isinstance(result, Condition | Exactly) else list(result)
    for line, expected in zip(lines, results, strict=True):
        evaluation = Evaluation(scope, 2)
        places = PLACES[getattr(expected, "over", Over.WHOLE)]
        found = np.ravel(evaluation.full(evaluation.value(line.term), places))
        assert same(found, getattr(expected, "holds", expected).numerators), line.label


def statuses(printed, other, **names):
    sides = Side([*map(parse_line, printed)], names), Side([*map(parse_line, other)])
    compare(*sides)
    return [*map(sides[0].status, sides[0].lines)]


@pytest.mark.parametrize(
    ("printed", "status"),
    [
        ("R(x) := A(x) & ~exists(z, E(x, z))", "agrees"),
        ("R(x) := ~exists(y, E(x, y)) & A(x)", "agrees"),
        ("R(x) := A(x) // Exists(y, E(x, y))", "agrees"),
        ("R(x) := A(x) & exists(z, E(x, z))", "differs"),
        ("R(x) := A(x) | ~exists(z, E(x, z))", "differs"),
        ("R(x) := A(x) & ~exists(z, E(z, x))", "differs"),
        ("R(x) := A(x) & ~exists(x, E(x, x))", "differs"),
        ("R(x) := A(x) & ~forall(z, E(x, z))", "differs"),
        ("R(x) := A(y) & ~exists(z, E(x, z))", "differs"),
        ("R(x) := A(x) & ~exists(z, edge(x, z))", "differs"),
        ("R(x) := A(x)", "differs"),
        ("S(x) := A(x) & ~exists(z, E(x, z))", "alone"),
    ],
)
def test_lines_agree_only_if_they_have_one_structure(printed, status):
    ours = ["free(x) := left(x) & ~exists(z, edges(x, z))"]
    assert statuses([printed], ours, R="free", A="left", E="edges") == [status]


def test_an_abbreviation_is_seen_through_only_while_it_is_true():
    ours = ["r(x, y) := a(y, x) & b(x, y)"]
    short, use = "t(x, y) := a(x, y)", "r(x, y) := t(y, x) & b(x, y)"
    assert statuses([short, use], ours) == ["agrees", "agrees"]
    assert statuses([short, "a(x, y) := 0", use], ours)[-1] == "differs"
    assert statuses([short, "repeat", f"  {use}", "  a(x, y) := 0"], ours)[2] == "differs"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_clause_is_transcribed_in_names_that_the_code_has(algorithm):
    paper, clauses = read_transcript(algorithm), read_spec(algorithm).clauses
    assert {c.id for c in clauses if c.where != "added"} == set(paper.clauses)
    for clause, entry in paper.clauses.items():
        assert entry.copy in COPIES
        assert entry.lines or entry.copy in ("prose", "lost")
        functions = [function_of(link) for link in LINKS if link.clause == clause and entry.names]
        code = " ".join(text_of(Notation().line(n)) for f in functions for n in lines_of(f))
        code += "=" + " ".join(str(inspect.signature(function)) for function in functions)
        assert [n for n in entry.names.values() if n.partition("(")[0] not in code] == [], clause
