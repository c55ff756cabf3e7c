# The modules that are reached as attributes, so that they load on first use.
from refimpl.problems import capacities as capacities
from refimpl.problems import capacity_forms as capacity_forms
from refimpl.problems import matrices as matrices
from refimpl.problems import networks as networks
from refimpl.problems import prices as prices
from refimpl.problems import python_source as python_source
from refimpl.problems import shared_names as shared_names
from refimpl.problems import trees as trees
