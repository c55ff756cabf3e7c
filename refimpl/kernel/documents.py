"""Instances from their JSON shape, and what every certificate has in common."""

import hashlib
import json
from collections.abc import Callable, Container, Mapping
from fractions import Fraction
from typing import Any

from refimpl.conditions.registry import criteria_of
from refimpl.problems.answers import Deviation
from refimpl.problems.echo import Notes
from refimpl.problems.errors import InputError, excerpt
from refimpl.problems.instance import Instance, Place, Settings, by_number
from refimpl.problems.numbers import finite
from refimpl.problems.parts import items, refuse_near_misses

_KEYS = ("problem", "edges", "minimize", "any_size", "source", "sink", "left", "right", "nodes")
_OTHER_WORDS_FOR_KEYS = "^(objective|sense|goal|min|max|directed|undirected|target)$"
FORMAT_VERSION = 1
_UNDIGESTED = ("sha256", "witness", "runs", "read", "echo", "trace")  # none of them is a claim
KEYS = (
    *("verdict", "problem", "objective", "value", "checked_by", "format_version", "instance"),
    *("answer", "better", "reason", "optimum", "tolerance", "gap", "conditions", "details"),
    *("deviations", *_UNDIGESTED),
)


def instance_from(
    document: Any,
    kind: type[Instance] | None = None,
    flags: Settings | None = None,
    place: Place = by_number,
    build: Callable[..., Instance] | None = None,
) -> Instance:
    """Flags add to what the document says, and replace its source and sink."""
    if not isinstance(document, Mapping):
        raise InputError('an instance is a JSON object with "edges"')
    refuse_near_misses(document, _KEYS, _OTHER_WORDS_FOR_KEYS)
    if "edges" not in document:
        raise InputError('the instance has no "edges"')
    problem = document.get("problem") or (kind and kind.problem)
    stated: type[Instance] = criteria_of(str(problem).strip().lower()).kind
    kind, flags = kind or stated, flags or Settings()
    if stated.bipartite != kind.bipartite or (kind.weighted and stated.directed != kind.directed):
        raise InputError(f"this is an instance of {stated.problem}, not of {kind.problem}")
    refuse_near_misses(document, _KEYS + kind.option_names, _OTHER_WORDS_FOR_KEYS)
    settings = settings_from(document, kind, flags)
    sides = ("left", "right") if kind.bipartite else ("nodes", "nodes")
    left, right = (
        None if document.get(key) is None else items(document[key], f'"{key}"') for key in sides
    )
    edges = items(document["edges"], '"edges"')
    instance = (build or kind.build)(edges, settings, left, right, place)
    read = ("problem", "edges", *sides, *keys_read(kind, flags))
    name_unread_keys(instance.notes, document, read)
    if not kind.weighted and any(len(edge) == 3 for edge in edges):
        instance.notes.left_unread("the edge weights")
    return instance


def name_unread_keys(notes: Notes, document: Mapping[str, Any], read: Container[str]) -> None:
    for key in document:
        if key not in read:
            notes.left_unread(f"key {excerpt(key)}")


def keys_read(kind: type[Instance], flags: Settings) -> tuple[str, ...]:
    """Of the settings. An option that a flag gives is not read from the document."""
    return *kind.setting_names, *(o for o in kind.option_names if getattr(flags, o) is None)


def settings_from(document: Mapping[str, Any], kind: type[Instance], flags: Settings) -> Settings:
    said = {name: document.get(name) for name in keys_read(kind, flags)}
    return Settings(
        minimize=flags.minimize or _switch(said, "minimize"),
        any_size=flags.any_size or _switch(said, "any_size"),
        source=said.get("source") if flags.source is None else flags.source,
        sink=said.get("sink") if flags.sink is None else flags.sink,
        **{option: said.get(option, getattr(flags, option)) for option in kind.option_names},
        supplies=said.get("supplies") if flags.supplies is None else flags.supplies,
    )


def _switch(said: Mapping[str, object], name: str) -> bool:
    value = said.get(name)
    if value is not None and not isinstance(value, bool):
        raise InputError(f'"{name}" must be true or false, not {excerpt(value)}')
    return bool(value)


def says_the_same(stated: object, derived: object) -> bool:
    """As JSON, where `true` is not 1 and the node "07" is not "7". A fraction has many forms."""
    if isinstance(stated, Mapping) and isinstance(derived, Mapping):
        same_keys = stated.keys() == derived.keys()
        return same_keys and all(says_the_same(stated[key], derived[key]) for key in derived)
    if isinstance(stated, list) and isinstance(derived, list | Deviation):
        return len(stated) == len(derived) and all(map(says_the_same, stated, derived))
    if isinstance(derived, Fraction):
        return finite(stated) == derived
    return type(stated) is type(derived) and stated == derived


def digest(document: Mapping[str, object]) -> str:
    """Notices an edit that happens to leave the proof intact. It is no signature."""
    claims = {key: part for key, part in document.items() if key not in _UNDIGESTED}
    claim = json.dumps(claims, sort_keys=True, default=str, check_circular=False)
    return hashlib.sha256(claim.encode()).hexdigest()
