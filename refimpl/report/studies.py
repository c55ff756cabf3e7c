"""A study's outcome as text, CSV and plots."""

import csv
import importlib
import importlib.util
import io
from itertools import cycle
from typing import Any

from refimpl.report.terminal import Line, aligned, columns
from refimpl.studies.study import Figure, Record, Summary

_WIDEST_HEADING = 12
_MARKERS = ("o-", "s--", "^:", "x-.")


def render(summary: Summary) -> list[str]:
    keys = summary.shown or list(summary.rows[0])
    parts = [
        key.split("_", 1) if len(key) > _WIDEST_HEADING or "%" in key else [key] for key in keys
    ]
    headings = [[p[0] for p in parts], [" ".join(p[1:]).replace("_", " ") for p in parts]]
    cells = [["-" if row[key] is None else str(row[key]) for key in keys] for row in summary.rows]
    lines = columns([*filter(any, headings), *cells])
    for claim, measured in summary.claims:
        found: list[Line] = [
            ("" if n else "Measured", text) for n, text in enumerate(measured.split("\n"))
        ]
        lines += ["", *aligned([("Claim", claim), *found])]
    return lines


def as_csv(records: list[Record]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list({key: None for record in records for key in record}))
    writer.writeheader()
    writer.writerows(records)
    return text.getvalue()


def can_plot() -> bool:
    return importlib.util.find_spec("matplotlib") is not None


def as_png(figure: Figure) -> bytes:
    canvas: Any = importlib.import_module("matplotlib.figure").Figure((6, 4), layout="constrained")
    axes = canvas.add_subplot(title=figure.title, xlabel=figure.x_label, ylabel=figure.y_label)
    for (name, points), marker in zip(figure.series.items(), cycle(_MARKERS), strict=False):
        axes.plot([x for x, _ in points], [y for _, y in points], marker, label=name)
    axes.set(xscale="log" if figure.log_x else "linear", yscale="log" if figure.log_y else "linear")
    axes.grid(alpha=0.3)
    axes.legend()
    image = io.BytesIO()
    canvas.savefig(image, format="png", dpi=130)
    return image.getvalue()
