"""lap's Jonker-Volgenant solver."""

from dataclasses import replace
from typing import Any

from refimpl.audit.adapters.adapter import LEAST_PERFECT, MACHINE_NUMBERS, Adapter, Document, dense


def _lapjv(lap: Any, graph: Document) -> object:
    _, mates, _ = lap.lapjv(dense(graph).astype(float))
    return {"pairs": list(enumerate(mates))}


ADAPTERS = {
    "lap.lapjv": Adapter(
        "assignment", "lap", _lapjv, replace(LEAST_PERFECT, complete=True), MACHINE_NUMBERS
    ),
}
