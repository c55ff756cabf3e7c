"""How often a default audit catches each wrong solver, over several seeds. Not a test.

python -m tests.benchmarks.detection [SEEDS]
"""

import sys
from collections import Counter

from refimpl.processes.parallel import in_order
from tests.audit.catching import is_caught
from tests.audit.zoo import NEEDS_SIZE, ZOO

SETS = {"the zoo": ZOO | NEEDS_SIZE}


def caught(task):
    group, name, seed = task
    return is_caught(*SETS[group][name], seed=seed)


def main(seeds="5"):
    for group, solvers in SETS.items():
        tasks = [(group, name, seed) for name in solvers for seed in range(int(seeds))]
        found = zip(tasks, in_order(caught, tasks, 0, None), strict=True)
        counts = Counter(name for (_, name, _), is_found in found if is_found)
        for name in (name for name in solvers if counts[name] < int(seeds)):
            print(f"{counts[name]:>2} of {seeds}  {solvers[name][0]}: {name}")
        print(f"{group}: {counts.total()} of {len(tasks)} audits found the fault", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
