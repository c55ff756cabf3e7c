"""A picture as SVG. It is built as a tree, so a node's name can only ever be text."""

import math
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from markupsafe import Markup

from refimpl.report.pictures import Dot, Outline, Picture, Stroke

_RADIUS = 15
_LONGEST_NAME = 14


def _add(
    parent: Element, tag: str, kind: str, text: str | None = None, **at: float | str
) -> Element:
    attributes = {key: f"{n:.1f}" if isinstance(n, int | float) else n for key, n in at.items()}
    element = SubElement(parent, tag, {"class": kind, **attributes})
    element.text = text
    return element


def _half_width(dot: Dot) -> float:
    return max(_RADIUS, 3.8 * min(len(dot.name), _LONGEST_NAME) + 7)


class _Curve:
    def __init__(self, stroke: Stroke) -> None:
        a, b = stroke.start, stroke.end
        control = (
            (a.x + b.x) / 2 + stroke.bend * (b.y - a.y),
            (a.y + b.y) / 2 - stroke.bend * (b.x - a.x),
        )
        self.points = (a.x, a.y), control, (b.x, b.y)

    def at(self, t: float) -> tuple[float, float]:
        shares = (1 - t) ** 2, 2 * t * (1 - t), t * t
        x, y = (
            sum(s * p[axis] for s, p in zip(shares, self.points, strict=True)) for axis in (0, 1)
        )
        return x, y

    def arrow_head(self, end: Dot) -> str:
        def is_outside(t: float) -> bool:
            x, y = self.at(t)
            return math.hypot((x - end.x) / (_half_width(end) + 2), (y - end.y) / (_RADIUS + 2)) > 1

        t = next((n / 200 for n in range(200, 0, -1) if is_outside(n / 200)), 0.5)
        (x, y), before = self.at(t), self.at(t - 0.02)
        angle = math.atan2(y - before[1], x - before[0])
        barbs = [
            (x - 11 * math.cos(angle + side), y - 11 * math.sin(angle + side))
            for side in (0.4, -0.4)
        ]
        return " ".join(f"{px:.1f},{py:.1f}" for px, py in [(x, y), *barbs])


class _Box(NamedTuple):
    x: float
    y: float
    half_width: float
    half_height: float = 7

    def distance(self, other: "_Box") -> float:
        """Below 0 if they overlap."""
        across = abs(self.x - other.x) - self.half_width - other.half_width
        return max(across, abs(self.y - other.y) - self.half_height - other.half_height)


def _note_boxes(dot: Dot) -> list[_Box]:
    lines = enumerate(dot.note.splitlines())
    return [_Box(dot.x, dot.y + _RADIUS + 9 + 13 * n, 3.2 * len(line)) for n, line in lines]


def _free_place(curve: _Curve, half_width: float, taken: list[_Box]) -> _Box:
    """The spot along a curve that is furthest from the labels so far, if the middle is crowded."""
    spots = (_Box(*curve.at(t), half_width) for t in (0.42, 0.5, 0.3, 0.58, 0.7, 0.22, 0.78))
    taken.append(max(spots, key=lambda spot: min([10, *map(spot.distance, taken)])))
    return taken[-1]


def _reach(outline: Outline) -> float:
    return max(map(_half_width, outline.corners)) + 9 + 6 * outline.levels_within


def _draw_outline(root: Element, outline: Outline) -> None:
    """A wide round stroke, with a slightly narrower one over it, leaves a thin rim."""
    points = " ".join(f"{dot.x:.1f},{dot.y:.1f}" for dot in outline.corners)
    shade = "odd-set dark" if outline.levels_within % 2 else "odd-set"
    for kind, reach in (("odd-set rim", _reach(outline)), (shade, _reach(outline) - 1.5)):
        _add(root, "polygon", kind, points=points).set("stroke-width", f"{2 * reach:.0f}")


def _closing(outline: Outline) -> Stroke:
    """Its label stands on the side from its last node to its first, which no set within it has."""
    return Stroke(outline.corners[0], outline.corners[-1], outline.text, "of-set", 0)


def _write_along(root: Element, stroke: Stroke, curve: _Curve, taken: list[_Box]) -> None:
    x, y, half, _ = _free_place(curve, 4.0 * len(stroke.text) + 1, taken)
    _add(root, "rect", "backing", x=x - half, y=y - 7, width=2 * half, height=14, rx=5)
    _add(root, "text", f"weight {stroke.style}", stroke.text, x=x, y=y + 4)


def _frame(picture: Picture, curves: list[_Curve]) -> tuple[float, float, float, float]:
    """Left, top, right and bottom, with room for outlines, notes and bent edges."""
    extra = max([0, *(_reach(outline) - 40 for outline in picture.outlines)])
    width, height = picture.width / 2, picture.height / 2
    boxes = [_Box(width, height, width + extra, height + extra)]
    boxes += [_Box(*curve.at(tenth / 10), 45, 12) for curve in curves for tenth in range(2, 9)]
    boxes += [box for dot in picture.dots for box in _note_boxes(dot)]
    return (
        min(box.x - box.half_width for box in boxes),
        min(box.y - box.half_height for box in boxes),
        max(box.x + box.half_width for box in boxes),
        max(box.y + box.half_height for box in boxes),
    )


def svg(picture: Picture) -> Markup:
    curves = [(stroke, _Curve(stroke)) for stroke in picture.strokes]
    left, top, right, bottom = _frame(picture, [curve for _, curve in curves])
    view = f"{left:.0f} {top:.0f} {right - left:.0f} {bottom - top:.0f}"
    root = Element("svg", {"viewBox": view, "width": f"{right - left:.0f}"}, role="img")
    for outline in picture.outlines:
        _draw_outline(root, outline)
    for stroke, curve in curves:
        path = "M{:.1f},{:.1f} Q{:.1f},{:.1f} {:.1f},{:.1f}".format(
            *(n for p in curve.points for n in p)
        )
        _add(root, "path", f"edge {stroke.style}", d=path)
        if picture.arrows:
            _add(root, "polygon", f"head {stroke.style}", points=curve.arrow_head(stroke.end))
    taken = [_Box(dot.x, dot.y, _half_width(dot), _RADIUS) for dot in picture.dots]
    taken += [box for dot in picture.dots for box in _note_boxes(dot)]
    closings = [(stroke, _Curve(stroke)) for stroke in map(_closing, picture.outlines)]
    for stroke, curve in reversed(curves + closings):
        if stroke.text:
            _write_along(root, stroke, curve, taken)
    for dot in picture.dots:
        half, kind = _half_width(dot), "node marked" if dot.marked else "node"
        box = _add(
            root,
            "rect",
            kind,
            x=dot.x - half,
            y=dot.y - _RADIUS,
            width=2 * half,
            height=2 * _RADIUS,
            rx=_RADIUS,
        )
        SubElement(box, "title").text = dot.name
        short = dot.name if len(dot.name) <= _LONGEST_NAME else dot.name[: _LONGEST_NAME - 1] + "…"
        _add(root, "text", "name", short, x=dot.x, y=dot.y + 4.5)
        for line, place in zip(dot.note.splitlines(), _note_boxes(dot), strict=True):
            _add(root, "text", "note", line, x=place.x, y=place.y + 4)
    return Markup(tostring(root, encoding="unicode"))
