"""How often an audit catches each wrong solver of the zoo, over 20 seeds. Not a test."""

from refimpl.audit import campaign, examining
from refimpl.audit.parallel import in_order
from tests.audit.test_detection import first_fault
from tests.audit.zoo import ZOO

SEEDS = range(20)


def caught(name):
    examining._SHRINK_BUDGET = 0
    return sum(first_fault(name, seed, cases=campaign.DEFAULT_CASES) is not None for seed in SEEDS)


if __name__ == "__main__":
    total = 0
    for name, count in zip(ZOO, in_order(caught, ZOO, 0, None), strict=True):
        print(f"{count:>2} of {len(SEEDS)}  {ZOO[name][0]}: {name}", flush=True)
        total += count
    print(f"{total} of {len(SEEDS) * len(ZOO)} audits found the fault, over {len(ZOO)} solvers")
