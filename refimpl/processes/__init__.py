"""Child processes that never outlive the process that started them."""

import ctypes
import signal
import sys
from typing import Literal

_PR_SET_PDEATHSIG = 1


def start_method() -> Literal["fork", "spawn"]:
    return "fork" if sys.platform == "linux" else "spawn"


def die_with_parent() -> None:
    """On Linux, have the kernel kill this process even if its parent is killed outright."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
