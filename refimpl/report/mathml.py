"""A row of a formula as MathML that needs no mathematical font.

Browsers do not break a line inside `<math>`, so a row is several, parted after its operators.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from markupsafe import Markup

from refimpl.review.formulas.notation import Piece, Row

_BREAKS_AFTER = ("operator", "word")
_COLON = Piece("comma", ":")
_SCRIPTS = {"below": "msub", "above": "msup"}
# Left alone, a browser would stretch fences and take a lone letter from a mathematical alphabet.
_TOKENS = {
    "name": '<mi mathvariant="normal" class="{kind}">{text}</mi>',
    "number": "<mn>{text}</mn>",
    "operator": '<mo stretchy="false" lspace="0.25em" rspace="0.25em">{text}</mo>',
    "comma": '<mo lspace="0" rspace="0.2em">{text}</mo>',
    "sign": '<mo stretchy="false" largeop="false" lspace="0" rspace="0">{text}</mo>',
    "word": "<mtext>{text}</mtext>",
    "space": '<mspace width="0.15em"></mspace>',
}


def mathml(row: Row) -> Markup:
    return Markup("<wbr>").join(Markup("<math>{}</math>").format(_row(c)) for c in _chunks(row))


def _chunks(row: Row) -> Iterator[Row]:
    """A list breaks after a comma too, unless it is one of variables."""
    chunk: Row = []
    for piece, following in zip(row, [*row[1:], None], strict=False):
        chunk.append(piece)
        is_long = piece.kind == "comma" and following and len(following.text) > 1
        if piece.kind in _BREAKS_AFTER or piece == _COLON or is_long or following is None:
            yield chunk
            chunk = []


def _row(pieces: Iterable[Piece]) -> Markup:
    runs = groupby(pieces, key=lambda piece: piece.marked)
    marked = Markup('<mrow class="changed">{}</mrow>')
    return Markup().join(marked.format(_run(run)) if mark else _run(run) for mark, run in runs)


def _run(pieces: Iterable[Piece]) -> Markup:
    done: list[Markup] = []
    for piece in pieces:
        inner = _row(piece.inner)
        if piece.kind in _SCRIPTS:
            script = Markup("<{0}>{1}<mrow>{2}</mrow></{0}>")
            base = done.pop() if done else Markup("<mrow></mrow>")
            done.append(script.format(_SCRIPTS[piece.kind], base, inner))
        elif piece.kind == "bar":
            done.append(Markup('<mrow class="bar" aria-description="not">{}</mrow>').format(inner))
        else:
            kind = (
                "letter"
                if len(piece.text.rstrip("\N{PRIME}")) == 1 and piece.text[0].isalpha()
                else "symbol"
            )
            done.append(Markup(_TOKENS[piece.kind]).format(text=piece.text, kind=kind))
    return Markup().join(done)
