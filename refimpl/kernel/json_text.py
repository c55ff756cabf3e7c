"""JSON text, with its numbers kept exact."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np

from refimpl.problems import limits
from refimpl.problems.errors import InputError, excerpt

_NO_MARKS = bytes(set(range(256)) - set(b'"[]{}'))


def is_json(text: str) -> bool:
    """Also when something stands above it, so that the complaint is about JSON."""
    starts_so = re.match(r'\s*(\{|\[\s*([\[\]{"\d-]|true|false|null))', text)
    return bool(starts_so or re.search(r'^(\[\s*)?\{\s*"\w+"\s*:', text[:1000], re.MULTILINE))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {excerpt(key)} is given twice")
    return members


def loads(text: str) -> Any:
    """Fractions come as `Decimal`, which costs nothing until the number is checked and used."""
    unescaped = re.sub(r"\\.", "", text).encode(errors="replace")
    marks = np.frombuffer(unescaped.translate(None, _NO_MARKS), dtype=np.uint8)
    brackets = marks[~np.logical_xor.accumulate(marks == ord('"')) & (marks != ord('"'))]
    depth = np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1)).max(initial=0)
    limits.require_within(int(depth), limits.NESTING, "levels of nesting")
    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        hint = "; is the file cut short?" if error.pos >= len(text.rstrip()) else ""
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}{hint}") from None
    except InputError:
        raise
    except (ValueError, InvalidOperation):
        raise InputError("a number is past the limits on digits and exponent") from None


def dumps(document: Mapping[str, object]) -> str:
    """One line per top-level key: readable at the top, and compact where it is long."""
    members = (
        f"{json.dumps(key)}: {json.dumps(value, check_circular=False)}"
        for key, value in document.items()
    )
    return "{" + ",\n ".join(members) + "}\n"
