"""For each condition of minimum-cost flow, an instance, a wrong answer and a witness for it."""


def network(*edges, **rest):
    return {"problem": "min-cost-flow", "edges": list(map(list, edges)), **rest}


def prices(*numbers):
    return {"potentials": list(map(list, enumerate(numbers)))}


def flow(*amounts):
    return {"flow": [[0, 1, amount] for amount in amounts]}


def endless(flow, cycle):
    return {"unbounded": True}, {"flow": flow, "cycle": cycle}


ONE_UNIT = {"supplies": [[0, 1], [1, -1]]}
TERMINALS = {"source": 0, "sink": 1}
TWO_WAYS = network((0, 1, 2, 1), (0, 1, 2, 5), **ONE_UNIT)
FREE = network((0, 1, 1, 0), (0, 1, 1, 0), supplies=[[0, 2], [1, -2]])
PIPE, BACK = network((0, 1, 1, 0), **TERMINALS), network((1, 0, 1, 0), **TERMINALS)
UPHILL = network((0, 1, "inf", 1), (1, 0, "inf", 0))
INFEASIBLE = {"infeasible": True}

CASES = {
    "flow-on-arcs": (TWO_WAYS, {"flow": [[0, 1, 1], [1, 1, 1]]}, prices(0, 1)),
    "rows-fit-arcs": (network((0, 1, 2, 1)), flow(0, 0), prices(0, 0)),
    "flow-meets-lower-bound": (TWO_WAYS, flow(2, -1), prices(0, 1)),
    "flow-within-capacity": (FREE, flow(2, 0), prices(0, 0)),
    "supplies-met": (TWO_WAYS, flow(0, 0), prices(0, 0)),
    "cheap-arcs-full": (TWO_WAYS, flow(0, 1), prices(0, 5)),
    "dear-arcs-least": (TWO_WAYS, flow(0, 1), prices(0, 1)),
    "cut-has-source": (PIPE, flow(0), prices(0, 0) | {"cut": []}),
    "cut-lacks-sink": (PIPE, flow(0), prices(0, 0) | {"cut": [0, 1]}),
    "leaving-arcs-full": (PIPE, flow(0), prices(0, 0) | {"cut": [0]}),
    "entering-arcs-least": (BACK, {"flow": [[1, 0, 1]]}, prices(0, 0) | {"cut": [0]}),
    "terminals-stay-together": (
        network((0, 1, 2, 0, 1), **TERMINALS),
        INFEASIBLE,
        {"stranded": [1]},
    ),
    "set-cannot-balance": (FREE, INFEASIBLE, {"stranded": [0]}),
    "cycle-runs-forwards": (UPHILL, *endless([0, 0], [-1, -1])),
    "cycle-is-unlimited": (network((0, 0, 9, -1)), *endless([0], [1])),
    "cycle-is-closed": (network((0, 1, "inf", -1)), *endless([0], [1])),
    "cycle-gains": (network((0, 0, "inf", 0)), *endless([0], [1])),
}
