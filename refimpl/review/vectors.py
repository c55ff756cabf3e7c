"""Test vectors: for each clause, small inputs with the outputs that our code gives.

They are recorded from real runs, on the errata's counterexamples and the papers' worked examples.
"""

import inspect
import json
from collections.abc import Iterator
from contextlib import ExitStack
from importlib import import_module
from itertools import combinations, pairwise, product
from typing import Any, TypeAlias

from refimpl.certify.options import Options
from refimpl.certify.proposer import proposer_of
from refimpl.certify.readings import LEAST_BUDGET
from refimpl.kernel.certificates import answer_document, instance_document, result_document
from refimpl.kernel.verdicts import Listed
from refimpl.papers.errata import PRINTED, UndefinedError
from refimpl.papers.min_cut_tree import READINGS
from refimpl.papers.steps import Step, repaired, swapped
from refimpl.problems.bipartite import Assignment, SemiMatching
from refimpl.problems.instance import Instance
from refimpl.problems.undirected import MaximalMatching
from refimpl.relations.graph import encode
from refimpl.relations.priority import PROXIMITIES, Priority
from refimpl.relations.space import BudgetError, Space
from refimpl.relations.variables import x, y, z
from refimpl.review.papers import Finding, Review
from refimpl.review.specs import Link
from refimpl.review.values import plain

Case: TypeAlias = dict[str, Any]

_PER_FUNCTION = 8
_PAPERS_MATRIX = Assignment.from_matrix([[6, 6, 3, 3], [2, 0, 2, 2], [4, 4, 3, 0], [2, 2, 3, 3]])
_EXAMPLES: dict[str, dict[str, Instance]] = {  # besides the errata's graphs
    "weighted-matching": {"the paper's example": _PAPERS_MATRIX},
    "semi-matching": {
        "one crowded machine": SemiMatching.from_edges([*product(range(6), [0]), (5, 1), (6, 1)])
    },
    "maximal-matching": {
        "a path": MaximalMatching.from_edges(pairwise(range(8))),
        "a complete graph": MaximalMatching.from_edges(combinations(range(6), 2)),
    },
}


def vectors(found: Review) -> dict[str, Case]:
    """A document for each clause that is implemented."""
    graphs = _EXAMPLES.get(found.spec.algorithm, {}) | {
        f"the graph of {finding.erratum.id}": finding.replay.repaired.instance
        for finding in found.findings
    }
    steps = {clause: _steps_among(links) for clause, links in found.code.items()}
    recorded = _recorded({step for some in steps.values() for step in some}, graphs)
    documents: dict[str, Case] = {}
    for clause in filter(lambda clause: clause.is_implemented, found.spec.clauses):
        cases = [case for step in steps[clause.id] for case in _spread(recorded[step])]
        cases = cases or list(_NOT_STEPS.get(clause.id, _verdicts)(found))
        cases += [_erratum(each) for each in found.findings if each.erratum.clause == clause.id]
        about = {"clause": clause.id, "paper": clause.where, "statement": clause.statement}
        documents[clause.id] = {"algorithm": found.spec.algorithm, **about, "cases": cases}
    return documents


def as_json(document: Case) -> str:
    """One line for each case."""
    about = {key: value for key, value in document.items() if key != "cases"}
    cases = ",\n".join(f"  {json.dumps(case)}" for case in document["cases"])
    return f'{json.dumps(about)[:-1]},\n "cases": [\n{cases}\n ]}}\n'


def _steps_among(links: list[Link]) -> list[Step]:
    modules = (import_module(link.file.removesuffix(".py").replace("/", ".")) for link in links)
    functions = (getattr(m, link.function, None) for m, link in zip(modules, links, strict=True))
    return [function for function in functions if function and repaired(function) is not function]


def _run(instance: Instance, options: Options) -> None:
    methods = proposer_of(instance.problem).methods(options)
    (methods.get("symbolic") or methods["heuristic"])(instance)
    if "symbolic-scaled" in methods:
        methods["symbolic-scaled"](instance)


def _variants(instance: Instance) -> list[Options]:
    if instance.problem == "cut-tree":
        return [Options(), *(Options(reading=(reading,)) for reading in READINGS)]
    return [Options(priority=priority) for priority in PROXIMITIES]


def _call(step: Step, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Case:
    """The input is written down first, since a step may change what it is given."""
    given = inspect.signature(step).bind(*arguments, **keywords).arguments
    inputs = {name: plain(part) for name, part in given.items() if not isinstance(part, Priority)}
    return {"function": step.__name__, "input": inputs}


def _setting(instance: Instance, options: Options) -> Case:
    if instance.problem == "cut-tree":
        return {}
    bits = encode(instance.graph, len(instance.left), len(instance.right)).space.bits
    default = getattr(proposer_of(instance.problem), "default_priority", None)
    return {"bits": bits, "priority": options.priority or default}


def _recorded(steps: set[Step], graphs: dict[str, Instance]) -> dict[Step, list[Case]]:
    cases: dict[Step, list[Case]] = {step: [] for step in steps}

    def recording(step: Step, about: Case) -> Step:
        def run(*arguments: Any, **keywords: Any) -> object:
            call = _call(step, arguments, keywords)
            result = repaired(step)(*arguments, **keywords)
            cases[step].append(about | call | {"output": plain(result)})
            return result

        return run

    for name, instance in graphs.items():
        for options in _variants(instance):
            about = {"name": f"on {name}", **_setting(instance, options)}
            with ExitStack() as swaps:
                for step in steps:
                    swaps.enter_context(swapped(step, recording(step, about)))
                _run(instance, options)
    return cases


def _spread(cases: list[Case]) -> list[Case]:
    """The first case, and then others with different outputs, from the shortest to the longest."""
    distinct = list({repr(case["output"]): case for case in reversed(cases)}.values())[::-1]
    distinct.sort(key=lambda case: (case["output"] != cases[0]["output"], len(repr(case))))
    last = len(distinct) - 1
    places = {last * n // (_PER_FUNCTION - 1) for n in range(_PER_FUNCTION)} if cases else set()
    return [distinct[place] for place in sorted(places)]


class _Diverged(Exception):  # noqa: N818  # it ends a run, and is no error
    """Carries the first call on which a printed step and its repair differ."""


def _erratum(finding: Finding) -> Case:
    """The erratum's whole run, and the first call on which its printed step goes wrong."""
    erratum, replay = finding.erratum, finding.replay
    instance, given, form = replay.repaired.instance, replay.printed, PRINTED[erratum.id]
    whole = {
        "instance": instance_document(instance),
        "answer": answer_document(replay.repaired.answer),
        "as_printed": replay.outcome if given is None else answer_document(given.answer),
    }
    about = {"name": erratum.id, "erratum": erratum.id, "class": erratum.kind}
    call = _first_difference(form.replaces, form.function, instance) if form.replaces else {}
    return about | call | {"run": whole}


def _first_difference(step: Step, printed: Step, instance: Instance) -> Case:
    options = Options(budget=LEAST_BUDGET)
    try:
        with swapped(step, _comparing(step, printed)):
            _run(instance, options)
    except _Diverged as first:
        return _setting(instance, options) | dict(first.args[0])
    return {}


def _comparing(step: Step, printed: Step) -> Step:
    def run(*arguments: Any, **keywords: Any) -> object:
        call = _call(step, arguments, keywords)
        result = repaired(step)(*arguments, **keywords)
        try:
            as_printed = printed(*arguments, **keywords)
        except BudgetError:
            as_printed = "does not end"
        except UndefinedError:
            as_printed = "is undefined"
        if _without_counts(as_printed) != _without_counts(result):
            raise _Diverged(call | {"output": plain(result), "as_printed": plain(as_printed)})
        return result

    return run


def _without_counts(result: object) -> object:
    """A number in a tuple only counts rounds or phases."""
    return plain([p for p in result if type(p) is not int] if isinstance(result, tuple) else result)


def _verdicts(found: Review) -> Iterator[Case]:
    """For a clause of the conditions: right and wrong answers, each with its verdict."""

    def case(name: str, result: Listed) -> Case:
        document = result_document(result)
        judged = ("verdict", "value", "witness" if result else "reason")
        given, output = (
            {key: document[key] for key in keys} for keys in (("instance", "answer"), judged)
        )
        return {"name": name, "function": "check", "input": given, "output": output}

    for finding in found.findings:
        yield case(f"right, on the graph of {finding.erratum.id}", finding.replay.repaired)
        if finding.replay.printed is not None:
            yield case(f"wrong, on the graph of {finding.erratum.id}", finding.replay.printed)


def _priorities(found: Review) -> Iterator[Case]:
    for (name, proximity), bits in product(PROXIMITIES.items(), (1, 2)):
        output = plain(Priority(Space(bits), proximity)(x, y, z))
        about = {"name": f"every code of {bits} bits", "bits": bits, "priority": name}
        yield about | {"function": proximity.__name__, "input": {}, "output": output}


def _encodings(found: Review) -> Iterator[Case]:
    others = (finding.replay.repaired.instance for finding in found.findings[:3])
    for instance in (_PAPERS_MATRIX, *others):
        graph = encode(instance.graph, len(instance.left), len(instance.right))
        about = {"name": instance.describe(), "bits": graph.space.bits, "function": "encode"}
        yield about | {"input": {"instance": plain(instance)}, "output": plain(graph)}


_NOT_STEPS = {"HUN-3": _priorities, "HUN-13": _encodings}
