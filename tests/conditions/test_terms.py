"""The reading on SMT terms means what the reading on exact numbers does."""

import operator
from fractions import Fraction
from itertools import product

import pytest
import z3

from refimpl.conditions.exact import Exactly
from refimpl.conditions.fields import Condition, Over
from refimpl.conditions.terms import Formula, Script, Terms, boolean, numeric
from refimpl.problems.numbers import Rationals

KNOWN = [0, 1, -1, 2, Fraction(1, 2), Fraction(-7, 3)]
# Each term, with the value that the script below gives it.
TERMS = [(n, n) for n in KNOWN] + [("three", 3), ("zero", 0), (Formula("yes"), 1)]
TERMS += [(Formula("(not yes)"), 0)]
SCRIPT = "(define-const three Real 3.0) (define-const zero Real 0.0) (define-const yes Bool true)"
OPERATIONS = {
    **{name: getattr(operator, name) for name in ("add", "sub", "mul", "le", "ge", "and_", "or_")},
    "equals": lambda a, b: a.equals(b),
    "not": lambda a, b: ~a,
}


def exactly(*values):
    return Exactly.of(Rationals.of(values))


@pytest.mark.parametrize("name", OPERATIONS)
def test_each_operation_on_each_kind_of_term(name):
    for (a, a_is), (b, b_is) in product(TERMS, repeat=2):
        [term] = OPERATIONS[name](Terms([a]), Terms([b])).entries
        expected = OPERATIONS[name](exactly(a_is), exactly(b_is))[0]
        claims = f"(assert (= {numeric(term)} 0.0)) (assert {boolean(term)})"
        equation, truth = z3.parse_smt2_string(SCRIPT + claims)
        assert z3.simplify(equation.arg(0)).as_fraction() == expected
        assert z3.is_true(z3.simplify(truth)) == bool(expected)


@pytest.mark.parametrize(
    ("built", "term"),
    [
        (lambda: Terms([2]) * Terms([3]), 6),
        (lambda: Terms(["a"]) * 0, 0),
        (lambda: Terms([1]) * Terms(["a"]), "a"),
        (lambda: Terms(["a"]) * Terms([Formula("p")]), "(ite p a 0.0)"),
        (lambda: Terms(["a"]) + 0, "a"),
        (lambda: ~~Terms([Formula("p")]), Formula("p")),
    ],
)
def test_what_is_known_is_worked_out_and_a_product_with_a_truth_stays_linear(built, term):
    assert built().entries == [term]


def test_numbers_are_written_as_plainly_as_smt_lib_allows():
    written = [numeric(number) for number in (0, 2, Fraction(1, 2), -1)]
    assert written == ["0.0", "2.0", "(/ 1.0 2.0)", "(- 1.0)"]


def test_one_entry_goes_with_every_entry():
    assert (Terms([1]) - Terms([1, 2])).entries == [0, -1]
    assert (Terms([1, 2]) - Terms([1])).entries == [0, 1]


@pytest.mark.parametrize(
    ("entries", "is_false", "has_unknowns"),
    [([1], False, False), ([1, 0], True, False), ([Formula("p"), 1], False, True)],
)
def test_a_script_knows_whether_anything_is_left_to_ask(entries, is_false, has_unknowns):
    script = Script("a test")
    script.require([Condition("first", Over.LEFT, Terms(entries))])
    script.require([Condition("second", Over.LEFT, Terms([1]))])
    assert (script.is_false, script.has_unknowns) == (is_false, has_unknowns)
    assert script.text().endswith("; second\n(check-sat)\n")


def test_a_known_truth_is_a_plain_number():
    assert repr(Terms.known(exactly(3, 0) >= 1).entries) == "[1, 0]"
