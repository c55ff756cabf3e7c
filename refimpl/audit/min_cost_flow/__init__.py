"""What an audit of minimum-cost flow has of its own."""

from refimpl.audit.min_cost_flow.families import FAMILIES
from refimpl.audit.min_cost_flow.inputs import INPUTS
from refimpl.audit.min_cost_flow.protocols import PROTOCOLS
from refimpl.audit.min_cost_flow.sketch import PricedSketch

__all__ = ["FAMILIES", "INPUTS", "PROTOCOLS", "SKETCH"]

SKETCH = PricedSketch
