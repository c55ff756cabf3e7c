"""Faults in the blossom algorithm."""

from itertools import chain

from .blossoms import Blossoms


def solve(instance):
    return Blossoms(instance).solve()


class _Leaking(Blossoms):
    def release(self, number):
        pass


class _Overstepping(Blossoms):
    def blossom_limits(self, inner):
        return [self.dual[blossom] for blossom in inner]


class _Recursive(Blossoms):
    def leaves(self, blossom):
        if blossom < self.n:
            return [blossom]
        return list(chain.from_iterable(self.leaves(kid) for kid in self.kids[blossom]))


def general_matching_leaks_blossom_numbers(instance):
    """An opened blossom's number is not given back, so the pool of n numbers can run dry."""
    return _Leaking(instance).solve()


def general_matching_unhalved_blossom_dual(instance):
    """The dual step is bounded by an inner blossom's whole dual, where it should be half."""
    return _Overstepping(instance).solve()


def general_matching_recursive_leaves(instance):
    """Lists a blossom's nodes by recursion, which overflows the stack on deep nesting."""
    return _Recursive(instance).solve()


def general_matching_fixed_point(instance):
    """Makes weights whole by rounding them to nine decimal places."""
    edges = [[u, v, round(weight * 10**9)] for u, v, weight in instance["edges"]]
    return solve(instance | {"edges": edges})


CASES = [
    (general_matching_leaks_blossom_numbers, solve, {}),
    (general_matching_unhalved_blossom_dual, solve, {}),
    (general_matching_recursive_leaves, solve, {}),
    (general_matching_fixed_point, solve, {}),
]
