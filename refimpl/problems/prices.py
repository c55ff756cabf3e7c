"""What it costs a node of an assignment to be in no pair."""

from dataclasses import replace

from refimpl.problems.errors import InputError, located
from refimpl.problems.instance import Instance, Settings
from refimpl.problems.numbers import TOO_LARGE, finite, show


def settled(instance: Instance) -> Settings:
    """With the price as exact text, and any size allowed."""
    given = instance.settings
    if given.left_capacity is not None or given.right_capacity is not None:
        raise InputError(
            "give capacities or a price for staying unmatched, not both: "
            "the price might be for each free node or for each free place"
        )
    with located("the price for staying unmatched"):
        price = finite(given.unmatched)
        if abs(price) >= TOO_LARGE:
            raise InputError("it is past the limit on a weight")
    return replace(given, any_size=True, unmatched=show(price))
