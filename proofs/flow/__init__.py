"""The symbolic maximum flow ends with a flow and a cut that the kernel accepts, at any size."""
