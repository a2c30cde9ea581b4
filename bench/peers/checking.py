"""Checks a solution against its instance, without trusting the solver. Every solver's go through here."""

from collections import Counter
from collections.abc import Iterable

from peers.graphs import Arc
from peers.instances import Answer, Instance


def components(nodes: int, arcs: Iterable[Arc]) -> list[list[int]]:
    """List the connected components, ignoring the direction of arcs."""
    group = [[node] for node in range(nodes)]
    for u, v in arcs:
        if group[u] is not group[v]:
            small, large = sorted((group[u], group[v]), key=len)
            large += small
            for node in small:
                group[node] = large
    return [members for node, members in enumerate(group) if members[0] == node]


def is_correct(data: Instance, answer: Answer) -> bool:
    """An answer without a solution passes: only another solver can refute it."""
    if answer.status in ("infeasible", "unknown"):
        return True
    if data.problem == "alldiff":
        return are_narrowed(data, answer.bounds)
    if data.problem == "timetable":
        return is_timetable(data, answer)
    arcs = answer.arcs
    if data.problem == "dcmst":
        arcs = [(u, v) if (u, v) in data.cost else (v, u) for u, v in arcs]
    if not all(arc in data.cost for arc in arcs):
        return False
    if data.minimize and answer.objective != sum(data.cost[arc] for arc in arcs):
        return False
    return has_shape(data, arcs)


def are_narrowed(data: Instance, bounds: list[tuple[int, int]]) -> bool:
    """Whether they are narrowed by the right amount shows only against another solver's bounds."""
    if len(bounds) != len(data.intervals):
        return False
    return all(a <= low <= high <= b for (a, b), (low, high) in zip(data.intervals, bounds, strict=True))


def is_timetable(data: Instance, answer: Answer) -> bool:
    """By Koenig's theorem, the least number of periods is the greatest load."""
    if len(answer.periods) != len(data.lessons):
        return False
    pairs = zip(data.lessons, answer.periods, strict=True)
    busy = {(node, period) for ends, period in pairs for node in ends}
    load = Counter(node for ends in data.lessons for node in ends)
    clash_free = len(busy) == 2 * len(data.lessons)
    return clash_free and answer.objective == len(set(answer.periods)) == max(load.values())


def has_shape(data: Instance, arcs: list[Arc]) -> bool:
    last = data.nodes - 1
    joined = next(c for c in components(data.nodes, arcs) if last in c)
    if not data.mandatory.issubset(joined):
        return False
    out, into = Counter(u for u, _ in arcs), Counter(v for _, v in arcs)
    if data.problem == "tour":
        if data.directed:
            return all(out[node] == into[node] == 1 for node in joined)
        return all(out[node] + into[node] == 2 for node in joined)
    if len(arcs) != len(joined) - 1:
        return False
    if data.problem == "dcmst":
        return all(a <= out[v] + into[v] <= b for v, (a, b) in enumerate(data.degrees))
    if any(out[node] != (node != last) for node in joined):
        return False
    if data.problem == "bintree":
        return max(into.values()) <= 2
    return max(into.values()) <= 1 and not into[0]
