"""Planted bugs on which the audit's generators may be tuned."""

from tests.audit.planted import lapses, oversights, slips
from tests.audit.planted.limits import LIMITS, RIGHT

__all__ = ["MENDED", "PLANTED", "RIGHT"]

PLANTED = LIMITS | slips.SLIPS | oversights.OVERSIGHTS | lapses.LAPSES
MENDED = slips.MENDED | oversights.MENDED | lapses.MENDED
