"""Where in a JSON text an edge was written, for messages."""

import json
import re

from refimpl.problems.instance import Place

_GAP = re.compile(r"\s*,?\s*")


def entry_places(text: str, key: str) -> Place:
    """Finds the line of an entry in the list under `key`, when an error asks for it."""

    def place(entry: int) -> str:
        starts = list(re.finditer(rf'"{key}"\s*:\s*\[\s*', text))
        if len(starts) != 1:
            return f"edge {entry + 1}"
        offset, decoder = starts[0].end(), json.JSONDecoder(parse_float=str)
        for _ in range(entry):
            gap = _GAP.match(text, decoder.raw_decode(text, offset)[1])
            offset = gap.end() if gap else offset
        return f"line {text.count(chr(10), 0, offset) + 1}, edge {entry + 1}"

    return place
