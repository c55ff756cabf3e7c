"""Choosing among the shapes. Which reading would be certified plays no part."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from refimpl.formats.ambiguity import Interpretation, agreed
from refimpl.formats.answers import cuts, flows, grids, groups, joint, libraries, mates, pairs
from refimpl.formats.answers.pairing import weights_of
from refimpl.formats.answers.request import AnswerRequest, AnswerShape
from refimpl.overrides import own
from refimpl.problems.answers import Answer
from refimpl.problems.echo import Notes
from refimpl.problems.errors import AmbiguityError, InputError, excerpt, require_one_of
from refimpl.problems.instance import Instance

SHAPES = tuple(
    shape
    for home in (pairs, mates, groups, grids, joint, flows, cuts, libraries)
    for shape in home.SHAPES
)
BELOW_HEADER, BESIDE_INDEX, BY_COLUMN = "-below-header", "-beside-index", "-by-column"
_IN_WORDS = {
    "": "",
    BELOW_HEADER: " below a header",
    BESIDE_INDEX: " beside the rows' numbers",
    BY_COLUMN: ", with columns as outer keys",
}


class Framing(NamedTuple):
    """An answer as shapes see it. A table has two if it can be laid out in two ways."""

    content: Any
    suffix: str = ""


class _Fit(NamedTuple):
    name: str
    words: str
    outcome: Answer | InputError  # an error, if it has the form but cannot be read
    notes: Notes


def _shapes(problem: str, parts: Sequence[str]) -> list[AnswerShape]:
    return [shape for shape in own("formats", problem, "SHAPES", SHAPES) if shape.part in parts]


def shape_names(kind: type[Instance]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(shape.name for shape in _shapes(kind.problem, kind.answer_parts)))


def _without_suffix(name: str) -> str:
    return name.removesuffix(BELOW_HEADER).removesuffix(BESIDE_INDEX).removesuffix(BY_COLUMN)


def require_shape(kind: type[Instance], name: str | None) -> None:
    if name is not None:
        plain = _without_suffix(str(name))
        require_one_of(f"answer shape for {kind.problem},", plain, shape_names(kind))


def _fits(
    framings: Sequence[Framing], shapes: list[AnswerShape], request: AnswerRequest
) -> list[_Fit]:
    found = []
    for framing in framings:
        this_round = replace(request, shared={})
        for shape in shapes:
            trial = this_round.afresh()
            outcome: Answer | InputError | None
            try:
                outcome = shape.read(framing.content, trial)
            except InputError as error:
                outcome = error
            if outcome is not None:
                words = shape.words + _IN_WORDS[framing.suffix]
                found.append(_Fit(shape.name + framing.suffix, words, outcome, trial.notes))
    return found


def fitting(
    framings: Sequence[Framing], parts: Sequence[str], request: AnswerRequest
) -> list[_Fit]:
    """The shapes that the user or the audit named come first, and full forms before loose ones."""
    hints = request.hints
    shapes = _shapes(request.instance.problem, parts)
    asked = [s for s in shapes if s.name == _without_suffix(hints.shape or "")]
    if asked:
        framings = [f for f in framings if asked[0].name + f.suffix == hints.shape] or framings
        return _fits(framings, asked, request.lenient())
    if request.is_json_shape:
        shapes = [shape for shape in shapes if shape.reads_json_shape]
    usual = [shape for shape in shapes if shape.name in (hints.settled or ())]
    for some, strict in ((usual, True), (usual, False), (shapes, True), (shapes, False)):
        if found := _fits(framings, some, replace(request, strict=strict)):
            return found
    return []


def chosen(framings: Sequence[Framing], parts: Sequence[str], request: AnswerRequest) -> Answer:
    found = fitting(framings, parts, request)
    if not found:
        raise InputError(_no_shape(framings[0].content, parts, request))
    request.fitted.update(fit.name for fit in found)
    if not any(isinstance(fit.outcome, Answer | AmbiguityError) for fit in found):
        found = found[:1]  # no flag would help, so none is offered
    options = [
        Interpretation(fit.words, f"--answer-shape {fit.name}", fit.outcome, fit.notes)
        for fit in _with_the_one_exception(found, request.instance)
    ]
    taken = agreed(options, lambda outcome: _meaning(outcome, request.instance), "the answer")
    if isinstance(taken.meaning, InputError):
        raise taken.meaning
    request.notes.chose(taken.words)
    request.notes.add(taken.notes)
    return taken.meaning


def _with_the_one_exception(found: list[_Fit], instance: Instance) -> list[_Fit]:
    """One array of mates for a square matching is read whichever way gives edges."""
    if instance.weighted or [fit.name for fit in found] != ["column-per-row", "row-per-column"]:
        return found

    def gives_edges(fit: _Fit) -> bool:
        listed = fit.outcome.pairs if isinstance(fit.outcome, Answer) else None
        return listed is not None and weights_of(instance, listed) is not None

    return [next(filter(gives_edges, found), found[0])]


def _meaning(outcome: Answer | InputError, instance: Instance) -> object:
    if isinstance(outcome, InputError):
        return str(outcome)
    ends = tuple if instance.directed else frozenset
    listed = [
        Counter(map(ends, outcome.pairs or ())),
        Counter(arc for arc in outcome.flow or () if arc[2]),
    ]
    tree = Counter((frozenset((u, v)), weight) for u, v, weight in outcome.tree or ())
    return list(outcome), listed, tree, set(outcome.cut or ()), outcome.value


def _no_shape(given: object, parts: Sequence[str], request: AnswerRequest) -> str:
    what = "this table" if type(given).__name__ == "Sheet" else excerpt(given).replace("\n", " ")
    if request.hints.shape:
        return f"{what} does not have the shape {request.hints.shape}"
    example = {"pairs": "[u, v]", "cut": "node", "tree": "[u, v, weight]"}.get(
        parts[0], "[u, v, amount]"
    )
    return (
        f"{what} has no known shape for {' or '.join(parts)}; "
        f'{{"{parts[0]}": [{example}, ...]}} always serves'
    )
