"""How often a default audit catches each wrong solver of the zoo, over 20 seeds. Not a test."""

from collections import Counter
from unittest.mock import patch

from refimpl.audit import campaign, graphs, harness
from refimpl.processes.parallel import in_order
from tests.audit.test_detection import first_fault
from tests.audit.zoo import ZOO

SEEDS = range(20)


def caught_with(seed):
    """Solvers of one problem get the same graphs, so those are generated once."""
    samples, sample, caught = {}, graphs.sample, []
    for name, (problem, _, options) in ZOO.items():

        def shared(strategy, count, key, problem=problem, size=options.get("size")):  # noqa: B008
            if (problem, size, key) not in samples:
                samples[problem, size, key] = sample(strategy, count, key)
            return samples[problem, size, key]

        with patch.object(graphs, "sample", shared), patch.object(harness, "_SHRINK_BUDGET", 0):
            if first_fault(name, seed, cases=campaign.DEFAULT_CASES) is not None:
                caught.append(name)
    return caught


if __name__ == "__main__":
    counts = Counter(name for caught in in_order(caught_with, SEEDS, 0, None) for name in caught)
    for name, (problem, _, _) in ZOO.items():
        print(f"{counts[name]:>2} of {len(SEEDS)}  {problem}: {name}")
    print(f"{counts.total()} of {len(SEEDS) * len(ZOO)} audits found the fault")
