"""The implicit maximal matching ends with an answer that the kernel accepts, at any size."""
