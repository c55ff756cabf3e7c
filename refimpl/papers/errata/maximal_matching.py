"""The maximal-matching paper as our copy shows it, one point at a time."""

from refimpl.papers.errata.printed import printed
from refimpl.papers.halving import codes, first_red_edges
from refimpl.papers.maximal_matching import (
    Maximal,
    choose_partners,
    find_maximal_bipartite_matching,
    find_maximal_matching,
)
from refimpl.relations.priority import Priority
from refimpl.relations.relation import Relation, exists, forall
from refimpl.relations.variables import theta, x, xi, y, z


@printed("MAX-E1", replaces=first_red_edges)
def reachable_without_bars(edges: Relation, reachable: Relation, prefer: Priority) -> Relation:
    at_x, at_xi, at_theta = codes(edges, x, xi, theta)
    second = forall((xi, theta), reachable(xi, theta, x, y) | (at_xi == at_x) | prefer(x, x, xi))
    third = forall(
        (theta, xi), reachable(theta, xi, y, x) | (at_theta == at_x) | prefer(x, x, theta)
    )
    fourth = forall(xi, (reachable(x, y, xi, x) & reachable(xi, x, x, y)) | prefer(x, y, xi))
    red = edges & second & third & fourth
    return red | red(y, x)


@printed("MAX-E2", replaces=choose_partners)
def q_without_its_bar(
    edges: Relation, busy: Relation, partners: Relation, prefer: Priority
) -> Relation:
    q = edges & busy(y)
    favourite = q & ~exists(z, q(x, z) & prefer(x, z, y))
    return (partners & ~exists(z, favourite(x, z))) | favourite


@printed("MAX-E3", replaces=choose_partners)
def q_prime_without_its_bar(
    edges: Relation, busy: Relation, partners: Relation, prefer: Priority
) -> Relation:
    q = edges & ~busy(y)
    favourite = q & exists(z, q(x, z) & prefer(x, z, y))
    return (partners & ~exists(z, favourite(x, z))) | favourite


@printed("MAX-E4", replaces=choose_partners)
def p_without_its_bar(
    edges: Relation, busy: Relation, partners: Relation, prefer: Priority
) -> Relation:
    q = edges & ~busy(y)
    favourite = q & ~exists(z, q(x, z) & prefer(x, z, y))
    return (partners & exists(z, favourite(x, z))) | favourite


@printed("MAX-E5", replaces=find_maximal_matching)
def bipartite_algorithm_on_any_graph(edges: Relation, prefer: Priority) -> Maximal:
    return find_maximal_bipartite_matching(edges, prefer)
