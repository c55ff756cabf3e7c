"""lap's Jonker-Volgenant solver."""

from dataclasses import replace
from typing import Any

from refimpl.audit.adapters.adapter import LEAST_PERFECT, MACHINE_NUMBERS, Adapter, Document, dense


def _lapjv(lap: Any, graph: Document) -> object:
    _, mates, _ = lap.lapjv(dense(graph).astype(float))
    return {"pairs": list(enumerate(mates))}


# Its docstring says nothing of a 0 by 0 matrix, which corrupts its heap.
_MATRIX = replace(LEAST_PERFECT, complete=True, non_empty=True)
ADAPTERS = {
    "lap.lapjv": Adapter("assignment", "lap", _lapjv, _MATRIX, MACHINE_NUMBERS),
}
