"""How a witness holds nested sets of nodes: as a forest, in three vectors."""

NONE = -1  # in place of a set


def forest_vectors(name: str) -> tuple[str, str, str]:
    return f"{name}_innermost", f"{name}_parents", f"{name}_labels"
