"""The functions that need no solver."""

from array import array
from collections.abc import Iterable, Mapping
from typing import Any

from ._enums import SIZE_KEYS, STATUSES, Characteristic, Direction, State, Status
from ._errors import checked, error
from ._library import ffi, lib, text, to_c
from ._numbers import INT32, INT64, UINT32, Numbers, arcs, constant, number, numbers, same_length, zeros

_allocate = ffi.new_allocator(should_clear_after_alloc=False)


def _run(name: str, counts: Mapping[str, int], *arguments: Any) -> Status:
    """Calls a function with a workspace that suffices for `counts`."""
    keys = [ffi.new("char[]", key.encode()) for key in counts]
    size = ffi.new("size_t *")
    table = ffi.new("secateur_key_value[]", list(zip(keys, counts.values(), strict=True)))
    checked(lib.secateur_buffer_size(table, len(table), size), name)
    with _allocate("char[]", size[0]) as workspace:
        status = getattr(lib, "secateur_" + name)(workspace, size[0], *map(to_c, arguments))
        if status < 0:
            raise error(status, text(workspace))
    return STATUSES[status]


def alldifferent_bounds(
    min: Numbers, max: Numbers
) -> tuple[list[tuple[int, int]], None] | tuple[None, tuple[int, int]]:
    """Narrows intervals to the values that each can take while all differ.

    Returns the intervals and None. If they cannot all differ, it returns None and an interval that has more
    of them within it than it has values.
    """
    least, most = numbers(min, INT64, "min"), numbers(max, INT64, "max")
    low, high = zeros(INT64), zeros(INT64)
    length = same_length(min=least, max=most)
    counts = {"alldifferent_bounds.intervals": length}
    status = _run("alldifferent_bounds", counts, least, most, length, low, high)
    if status is Status.INFEASIBLE:
        return None, (low[0], high[0])
    return list(zip(least, most, strict=True)), None


def characteristic_bounds(
    characteristic: Characteristic,
    direction: Direction,
    node_states: Iterable[State],
    tails: Numbers,
    heads: Numbers,
    arc_states: Iterable[State],
) -> tuple[int, int] | None:
    """Bounds a count over all ways to decide the open nodes and arcs. Returns None if there is no way."""
    kinds = constant(characteristic, Characteristic), constant(direction, Direction)
    of_nodes, of_arcs = (
        array(INT32, [constant(s, State) for s in states]) for states in (node_states, arc_states)
    )
    first, second, count = arcs(tails, heads)
    same_length(tails=first, arc_states=of_arcs)
    counts = {"nodes": len(of_nodes), "arcs": count, SIZE_KEYS[characteristic]: 1}
    low, high = zeros(INT64), zeros(INT64)
    graph = of_nodes, len(of_nodes), first, second, of_arcs, count
    status = _run("characteristic_bounds", counts, *kinds, *graph, low, high)
    return None if status is Status.INFEASIBLE else (low[0], high[0])


def _colour(name: str, nodes: int, tails: Numbers, heads: Numbers) -> tuple[list[int], int]:
    nodes, (first, second, edges) = number(nodes, UINT32, "nodes"), arcs(tails, heads)
    colours, count = zeros(UINT32, edges), zeros(UINT32)
    counts = {"colouring.nodes": nodes, "colouring.edges": edges}
    _run(name, counts, nodes, first, second, edges, colours, count)
    return colours.tolist(), count[0]


def colour_bipartite(nodes: int, tails: Numbers, heads: Numbers) -> tuple[list[int], int]:
    """Colours the edges of a bipartite multigraph. Returns the colours and their number, the least one."""
    return _colour("colour_bipartite", nodes, tails, heads)


def colour_simple(nodes: int, tails: Numbers, heads: Numbers) -> tuple[list[int], int]:
    """Colours the edges of a simple graph. Returns the colours and a number that all are below."""
    return _colour("colour_simple", nodes, tails, heads)


def balance_colours(nodes: int, tails: Numbers, heads: Numbers, colours: Numbers, count: int) -> list[int]:
    """Returns an edge colouring that uses the colours 0 to `count` - 1 as evenly as can be."""
    nodes, count = number(nodes, UINT32, "nodes"), number(count, UINT32, "count")
    (first, second, edges), result = arcs(tails, heads), numbers(colours, UINT32, "colours")
    same_length(tails=first, colours=result)
    counts = {"colouring.nodes": nodes, "colouring.edges": edges, "colouring.colours": count}
    _run("balance_colours", counts, nodes, first, second, edges, result, count)
    return result.tolist()
