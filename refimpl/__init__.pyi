# What `__init__.py` loads on first use, for type checkers and editors.
from refimpl.api import check as check
from refimpl.api import read as read
from refimpl.api import save as save
from refimpl.api import solve as solve
from refimpl.kernel.result import Result as Result
from refimpl.kernel.result import Verdict as Verdict
from refimpl.kernel.verifying import verify as verify
from refimpl.problems.answers import Answer as Answer
from refimpl.problems.bipartite import Assignment as Assignment
from refimpl.problems.bipartite import Matching as Matching
from refimpl.problems.bipartite import SemiMatching as SemiMatching
from refimpl.problems.errors import InputError as InputError
from refimpl.problems.general_matching import GeneralMatching as GeneralMatching
from refimpl.problems.instance import Instance as Instance
from refimpl.problems.max_flow import MaxFlow as MaxFlow
from refimpl.problems.min_cost_flow import MinCostFlow as MinCostFlow
from refimpl.problems.undirected import CutTree as CutTree
from refimpl.problems.undirected import MaximalMatching as MaximalMatching

__version__: str
