"""Planted bugs on which the audit's generators may be tuned."""

from tests.audit.planted.limits import LIMITS, RIGHT
from tests.audit.planted.slips import MENDED, SLIPS

__all__ = ["MENDED", "PLANTED", "RIGHT"]

PLANTED = LIMITS | SLIPS
