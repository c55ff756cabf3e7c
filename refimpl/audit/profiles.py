"""Number profiles: the ranges of weights on which solvers tend to part ways."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from refimpl.problems.numbers import Exact


@dataclass(frozen=True)
class Profile:
    name: str
    about: str
    top: int  # the greatest whole number that `from_whole` takes
    from_whole: Callable[[int], Exact] = int
    signed: bool = True
    has_infinity: bool = False

    @property
    def is_whole(self) -> bool:
        return self.from_whole is int

    def scaled(self, random: Random, smalls: list[int]) -> list[Exact]:
        """Stretch a recipe's small weights over this range, in one of several styles."""
        top, most = self.top, max(smalls, default=0) + 1
        if top <= most:
            return [self.from_whole(min(small, top)) for small in smalls]
        scale = min(top // most, 10 ** random.randrange(len(str(top))))
        styles: list[Callable[[int], int]] = [
            lambda small: small * scale,
            lambda small: small * (top // most),
            lambda small: small * scale + random.randrange(scale),
            lambda small: top - most + small,  # close together, far from 0
            lambda small: random.choice([small, small, top - random.randrange(most), top // 3]),
            lambda small: random.choice([small, small, 10 ** (len(str(top)) - 1)]),
            lambda small: random.randint(0, top),
        ]
        if not self.is_whole:  # rounding shows best where the recipe's shape survives
            scale = min(top // most, 10)
            styles += [styles[0], styles[2]] * 4
        style = random.choice(styles[:1] * 4 + styles if top < 100 else styles)
        return [self.from_whole(style(small)) for small in smalls]


def _hundredths(whole: int) -> Exact:
    return Fraction(whole, 100)


def _float_of_mixed_scale(whole: int) -> Exact:
    """Six orders of magnitude: few enough that honest rounding stays far inside the tolerance."""
    return Fraction((1 + whole // 6 / 17) * 10.0 ** (whole % 6 - 3)) if whole else 0


def _trillionths(whole: int) -> Exact:
    """All on one scale, so that only a fixed epsilon, and no honest rounding, goes wrong."""
    return Fraction(whole, 10**12)


PROFILES = {
    profile.name: profile
    for profile in (
        Profile("small", "whole numbers to 30", 30),
        Profile("int32", "whole numbers below 2^31", 2**31 - 1),
        Profile("int64", "whole numbers below 2^63", 2**63 - 1),
        Profile("big", "whole numbers to 2^80", 2**80),
        Profile("decimal", "hundredths to 9.99", 999, _hundredths),
        # Cancelling signs would leave a right solver's rounding large beside the optimum.
        Profile("float", "floats from 0.001 to 1000", 6 * 17 * 9, _float_of_mixed_scale, False),
        Profile("tiny", "floats from 10^-12 to 10^-9", 999, _trillionths, False),
        Profile("infinite", "to 30, or infinite", 30, has_infinity=True),
    )
}
DEFAULT_PROFILES = tuple(name for name, profile in PROFILES.items() if not profile.has_infinity)
