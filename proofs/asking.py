"""The one place where the proofs ask z3, so that nothing that ran earlier changes an outcome.

Each question gets a context of its own. That context inherits the main one's count of fresh names,
and a name can change z3's work many times over. So nothing may solve in the main context, or
call `z3.FreshConst` there.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

import z3

Term: TypeAlias = Any  # z3 is untyped


def answer(terms: Iterable[Term], resources: int, *, simple: bool = False, **options: Any) -> Any:
    """`resources` is in z3's own count of its work, so that a busy machine changes nothing."""
    context = z3.Context()
    solver = (z3.SimpleSolver if simple else z3.Solver)(ctx=context)
    solver.set(rlimit=resources, **options)
    solver.add(z3.And(*terms).translate(context))
    return solver.check()
