"""Capacities and prices for an audit's graphs, which a solver gets only if they are asked for."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random

from refimpl.audit.sketch import Sketch
from refimpl.problems.numbers import Exact


def _places(random: Random, size: int, others: int, least: int) -> tuple[int, ...]:
    """In one of several styles, each a trap of its own."""
    share, hub = -(-others // max(size, 1)), random.randrange(max(size, 1))
    styles = [
        [random.randint(2, 3)] * size,  # so two nodes with room can be tempted to pair twice
        random.choices([0, 1, 1, 2, 2, 3], k=size),
        [share] * size,  # just enough for the other side
        [1 + (node == hub) for node in range(size)],  # leaves a family's long paths as they are
        [others + 1 if node == hub else 1 for node in range(size)],  # more than it can fill
    ]
    return tuple(max(places, least) for places in random.choice(styles))


def _chance(sketch: Sketch) -> Random:
    return Random(f"{sketch.left} {sketch.right} {sketch.minimize} {sketch.edges[:20]}")


def with_capacities(sketch: Sketch, sides: tuple[bool, bool], least: int) -> Sketch:
    """Nodes keep the places that they have."""
    random, sizes = _chance(sketch), (sketch.left, sketch.right)
    places = [
        own[:size] + _places(random, size, others, least)[len(own) :] if wanted else ()
        for wanted, own, size, others in zip(sides, sketch.places, sizes, sizes[::-1], strict=True)
    ]
    return replace(sketch, places=(places[0], places[1]))


def with_price(sketch: Sketch) -> Sketch:
    """Mostly half of some weight, where a pair is just worth having."""
    if sketch.price is not None:
        return sketch
    random, weights = _chance(sketch), [Fraction(w) for _, _, w in sketch.edges] or [Fraction(1)]
    weight = random.choice(weights)
    half: Exact = weight / 2 if weight % 1 else weight // 2
    price = random.choice([half, half, half, half, weight, 0])
    return replace(sketch, price=price if price % 1 else int(price))


def plainer(sketch: Sketch) -> Iterator[Sketch]:
    """For shrinking: with fewer places, or a rounder price."""
    for side, own in enumerate(sketch.places):
        changed = (
            (*own[:node], fewer, *own[node + 1 :])
            for node, places in enumerate(own)
            for fewer in (1, places // 2, places - 1)
            if places != 1 and fewer > 0
        )
        for places in ((1,) * len(own), *changed):
            both = (sketch.places[0], places) if side else (places, sketch.places[1])
            yield replace(sketch, places=both)
    if sketch.price:
        for price in (0, 1, int(sketch.price), int(Fraction(sketch.price) / 2)):
            yield replace(sketch, price=price)


def complexity(sketch: Sketch) -> tuple[int, Exact]:
    price = sketch.price or 0
    unusual = sum(abs(places - 1) for side in sketch.places for places in side)
    return price.denominator, unusual + max(price, -price)
