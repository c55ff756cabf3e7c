"""Planted bugs on which the audit's generators may be tuned."""

from tests.audit.planted import corners, lapses, oversights, slips
from tests.audit.planted.limits import LIMITS, RIGHT

__all__ = ["MENDED", "PLANTED", "RIGHT"]

PLANTED = LIMITS | slips.SLIPS | oversights.OVERSIGHTS | lapses.LAPSES | corners.CORNERS
MENDED = slips.MENDED | oversights.MENDED | lapses.MENDED | corners.MENDED
