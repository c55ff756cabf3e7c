"""Well-known solvers behind the audit's protocol. Each gets only input that its docs allow."""

from functools import partial
from typing import Any

from refimpl.audit.adapters import igraph, lap, munkres, networkx, ortools, rustworkx, scipy
from refimpl.audit.adapters.adapter import Adapter, Document
from refimpl.certify.options import Options
from refimpl.certify.proposer import UncoveredError, proposer_of
from refimpl.kernel.documents import instance_from
from refimpl.problems.answers import answer_of
from refimpl.problems.errors import require_one_of

_LIBRARIES = (scipy, networkx, igraph, lap, ortools, rustworkx, munkres)
ADAPTERS: dict[str, Adapter] = {
    name: adapter for library in _LIBRARIES for name, adapter in library.ADAPTERS.items()
}


def _our_own(method: str, _: Any, graph: Document) -> object:
    instance = instance_from(graph)
    solvers = proposer_of(instance.problem).methods(Options())
    solver = next(iter(solvers.values())) if method == "explicit" else solvers[method]
    try:
        return answer_of(instance, solver(instance).claim)
    except UncoveredError:
        return {"declined": True}


def adapters_for(problem: str) -> dict[str, Adapter]:
    methods = [
        "explicit",
        *(name for name in proposer_of(problem).methods(Options()) if name != "brute-force"),
    ]
    # dd is imported ahead, so that the first case is not charged for it.
    ours = {f"refimpl.{name}": Adapter(problem, "dd", partial(_our_own, name)) for name in methods}
    return {
        name: adapter for name, adapter in ADAPTERS.items() if adapter.problem == problem
    } | ours


def adapter_named(problem: str, name: str) -> Adapter:
    known = adapters_for(problem)
    require_one_of(f"{problem} adapter", name, tuple(known))
    return known[name]
