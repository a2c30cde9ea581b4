"""A model that is posted three times: to secateur, to CP-SAT, and as plain rules that judge a solution."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from typing import Any

from ortools.sat.python import cp_model
from secateur import Degree, Direction, Growth, Solver, Visit


@dataclass(eq=False)
class Variable:
    name: str
    ours: Any
    theirs: Any
    low: int = 0
    high: int = 1
    is_literal: bool = True


@dataclass
class Fact:
    """That a variable is at least a value, or else that it is less."""

    variable: Variable
    is_above: bool = True
    value: int = 1

    def holds(self, values: "Values") -> bool:
        return (values[self.variable] >= self.value) == self.is_above


Values = dict[Variable, int]
Pair = tuple[int, int]
Terms = list[tuple[Variable, int]]


@dataclass
class Network:
    name: str
    ours: Any
    is_directed: bool
    ends: list[Pair]
    nodes: list[Variable]
    arcs: list[Variable]

    def chosen(self, values: Values) -> tuple[set[int], list[Pair]]:
        nodes = {node for node, literal in enumerate(self.nodes) if values[literal]}
        return nodes, [pair for pair, literal in zip(self.ends, self.arcs, strict=True) if values[literal]]


@dataclass
class Shape:
    """`steps` are CP-SAT's directed arcs, numbered as those of an orientation. They and `visits` bind the
    graph's own literals only while the section is on."""

    graph: Network
    steps: list[tuple[int, int, Any]]
    visits: list[Any]
    is_tree: bool = False
    depot: int | None = None
    directed: Network | None = None
    # The shape's definition, on the chosen nodes and arcs of a graph or of its orientation.
    holds: Callable[[Values, Network], bool] = lambda *_: True


def render(item: Any) -> tuple[Any, str]:
    """An argument as secateur takes it, and as Python text."""
    if isinstance(item, Variable | Network):
        return item.ours, item.name
    if isinstance(item, Fact):
        ours, name = render(item.variable)
        if item.variable.is_literal:
            return (ours, name) if item.is_above else (~ours, f"~{name}")
        method, value = ("at_least", item.value) if item.is_above else ("at_most", item.value - 1)
        return getattr(ours, method)(value), f"{name}.{method}({value})"
    if isinstance(item, list | tuple):
        parts = [render(part) for part in item]
        return [part[0] for part in parts], f"[{', '.join(part[1] for part in parts)}]"
    return item, str(item) if isinstance(item, Enum) else repr(item)


def reach(starts: Iterable[int], arcs: list[Pair], is_directed: bool = False) -> set[int]:
    after, found = defaultdict(list), set(starts)
    for tail, head in arcs if is_directed else arcs + [(head, tail) for tail, head in arcs]:
        after[tail].append(head)
    waiting = list(found)
    while waiting:
        new = set(after[waiting.pop()]) - found
        found |= new
        waiting += new
    return found


def are_cycles(nodes: set[int], arcs: list[Pair], is_directed: bool, depot: int, count: int) -> bool:
    """Whether the arcs form so many cycles over the nodes, which meet only at the depot."""
    outs, ins = Counter(tail for tail, _ in arcs), Counter(head for _, head in arcs)
    return reach([depot], arcs) == nodes and all(
        outs[node] + ins[node] == 2 * (count if node == depot else 1)
        and (outs[node] == ins[node] or not is_directed)
        for node in nodes
    )


class Twin:
    def __init__(self) -> None:
        self.solver, self.peer = Solver(), cp_model.CpModel()
        self.script = ["from secateur import *", "solver = Solver()"]
        self.variables: list[Variable] = []
        self.rules: list[tuple[str, list[Fact], Callable[[Values], bool]]] = []
        self.switches: list[Fact] = []

    def call(self, method: str, *arguments: Any, name: str = "") -> Any:
        ours, text = render(arguments)
        self.script.append(f"{name}{' = ' if name else ''}solver.{method}({text[1:-1]})")
        return getattr(self.solver, method)(*ours)

    def rule(self, holds: Callable[[Values], bool]) -> None:
        """States what the latest call means."""
        self.rules.append((self.script[-1], self.switches, holds))

    def broken(self, values: Values) -> list[str]:
        return [it.name for it in self.variables if not it.low <= values[it] <= it.high] + [
            line
            for line, switches, holds in self.rules
            if all(switch.holds(values) for switch in switches) and not holds(values)
        ]

    def require(self, constraint: Any, *conditions: Any) -> None:
        """Gives CP-SAT a linear constraint of the current section."""
        self.peer.add(constraint).only_enforce_if([*conditions, *map(self.literal, self.switches)])

    def literal(self, fact: Fact) -> Any:
        literal = theirs = fact.variable.theirs
        if not fact.variable.is_literal:
            literal = self.peer.new_bool_var("")
            self.peer.add(theirs >= fact.value).only_enforce_if(literal)
            self.peer.add(theirs < fact.value).only_enforce_if(~literal)
        return literal if fact.is_above else ~literal

    @contextmanager
    def section(self, switch: Fact | None) -> Iterator[None]:
        if switch:
            self.call("only_if", switch)
            self.switches = [switch]
        yield
        if switch:
            self.call("only_if", None)
            self.switches = []

    # Variables

    def add_literal(self, name: str, ours: Any) -> Variable:
        self.variables.append(Variable(name, ours, self.peer.new_bool_var("")))
        return self.variables[-1]

    def add_integer(self, low: int, high: int, method: str, *arguments: Any) -> Variable:
        name = f"x{len(self.variables)}"
        ours, theirs = self.call(method, *arguments, name=name), self.peer.new_int_var(low, high, "")
        self.variables.append(Variable(name, ours, theirs, low, high, is_literal=False))
        return self.variables[-1]

    def boolean(self) -> Variable:
        name = f"b{len(self.variables)}"
        return self.add_literal(name, self.call("boolean", name=name))

    def integer(self, low: int, high: int) -> Variable:
        return self.add_integer(low, high, "integer", low, high)

    def graph(self, is_directed: bool, count: int, ends: list[Pair]) -> Network:
        direction = Direction.DIRECTED if is_directed else Direction.UNDIRECTED
        ours = self.call("graph", direction, count, *zip(*ends, strict=True), name="graph")
        nodes = [self.add_literal(f"graph.node({node})", ours.node(node)) for node in range(count)]
        arcs = [self.add_literal(f"graph.arc({arc})", ours.arc(arc)) for arc in range(len(ends))]
        graph = Network("graph", ours, is_directed, ends, nodes, arcs)
        for arc, pair in zip(arcs, ends, strict=True):
            self.peer.add_bool_and([nodes[end].theirs for end in pair]).only_enforce_if(arc.theirs)
        self.rule(lambda values: all(values[nodes[end]] for pair in graph.chosen(values)[1] for end in pair))
        return graph

    def weight(self, graph: Network, weights: list[int]) -> Variable:
        terms = list(zip(graph.arcs, weights, strict=True))
        total = self.add_integer(*extremes(terms), "weight", graph, weights)
        self.limit([*terms, (total, -1)], 0, 0)
        return total

    # Side constraints

    def limit(self, terms: Terms, low: int | None, high: int | None) -> None:
        total = sum(variable.theirs * weight for variable, weight in terms)
        if low is not None:
            self.require(total >= low)
            self.rule(lambda values: sum(values[variable] * weight for variable, weight in terms) >= low)
        if high is not None:
            self.require(total <= high)
            self.rule(lambda values: sum(values[variable] * weight for variable, weight in terms) <= high)

    def linear(self, terms: Terms, low: int | None, high: int | None) -> None:
        self.call("linear", terms, low, high)
        self.limit(terms, low, high)

    def clause(self, facts: list[Fact]) -> None:
        self.call("clause", facts)
        self.peer.add_bool_or([*map(self.literal, facts), *(~self.literal(it) for it in self.switches)])
        self.rule(lambda values: any(fact.holds(values) for fact in facts))

    def degree_limits(self, graph: Network, degree: Degree, lows: list[int], highs: list[int]) -> None:
        self.call("degree_limits", graph, degree, lows, highs)
        for node, terms in enumerate(degree_terms(graph, degree)):
            self.limit([*terms, (graph.nodes[node], -lows[node])], 0, None)
            self.limit([*terms, (graph.nodes[node], -highs[node])], None, 0)

    def degrees(self, graph: Network, degree: Degree, integers: list[Variable]) -> None:
        self.call("degrees", graph, degree, integers)
        for terms, integer in zip(degree_terms(graph, degree), integers, strict=True):
            self.limit([*terms, (integer, -1)], 0, 0)

    # Shapes

    def shape(self, graph: Network, is_all: bool, is_whole: bool = True, is_turned: bool = False) -> Shape:
        """With `is_whole`, the steps are all chosen arcs. With `is_turned`, even a directed arc has two."""
        count, is_twice = len(graph.arcs), is_turned or not graph.is_directed
        ends = graph.ends + [(head, tail) for tail, head in graph.ends if is_twice]
        shape = Shape(
            graph,
            [(tail, head, self.peer.new_bool_var("")) for tail, head in ends],
            [self.peer.new_int_var(is_all, 1, "") for _ in graph.nodes],
        )
        for arc, literal in enumerate(graph.arcs):
            used = sum(step[2] for step in shape.steps[arc::count])
            self.require(used == literal.theirs if is_whole else used <= literal.theirs)
        for visit, node in zip(shape.visits, graph.nodes, strict=True):
            self.require(visit == node.theirs)
        shape.directed = graph if graph.is_directed else None
        self.rule(lambda values: not is_all or all(values[node] for node in graph.nodes))
        self.rule(lambda values: all(shape.holds(values, it) for it in (graph, shape.directed) if it))
        return shape

    def orientation(self, shape: Shape) -> Network:
        if shape.directed is None:
            ours, edges = self.call("orientation", shape.graph, name="directed"), shape.graph.arcs
            arcs = [self.add_literal(f"directed.arc({arc})", ours.arc(arc)) for arc in range(2 * len(edges))]
            for arc, step in zip(arcs, shape.steps, strict=True):
                self.require(arc.theirs == step[2])
                # The variables of a section rest while it is off.
                for switch in self.switches:
                    self.peer.add_implication(arc.theirs, self.literal(switch))
            ends = [step[:2] for step in shape.steps]
            # A loop is taken forwards.
            for arc, (tail, head) in list(zip(arcs, ends, strict=True))[len(edges) :]:
                if tail == head:
                    self.require(arc.theirs == 0)
            shape.directed = Network("directed", ours, True, ends, shape.graph.nodes, arcs)
            both = list(zip(edges, arcs, arcs[len(edges) :], strict=False))
            self.rule(lambda values: all(values[edge] == values[a] + values[b] for edge, a, b in both))
        return shape.directed

    def legs(self, shape: Shape, has_loops: bool = False) -> list[tuple[int, int, Any]]:
        """The arcs of CP-SAT's circuit: one for each pair, and a loop where the cycles pass a node by."""
        between: dict[Pair, list[Any]] = {(v, v): [1 - visit] for v, visit in enumerate(shape.visits)}
        for tail, head, step in shape.steps:
            between.setdefault((tail, head), []).append(step)
            if tail == head:
                self.peer.add(sum(shape.visits) == 1 if has_loops else False).only_enforce_if(step)
        legs = [(tail, head, self.peer.new_bool_var("")) for tail, head in between]
        for tail, head, leg in legs:
            self.peer.add(leg == sum(between[tail, head]))
        return legs

    def circuit(self, graph: Network, visit: Visit) -> Shape:
        self.call("circuit", graph, visit)
        shape = self.shape(graph, visit is Visit.ALL)
        self.peer.add_circuit(self.legs(shape, has_loops=True))

        def holds(values: Values, graph: Network) -> bool:
            nodes, arcs = graph.chosen(values)
            return not nodes or are_cycles(nodes, arcs, graph.is_directed, min(nodes), 1)

        shape.holds = holds
        return shape

    def path(self, graph: Network, visit: Visit, starts: list[int], ends: list[int]) -> Shape:
        self.call("path", graph, visit, starts, ends)
        shape, depot = self.shape(graph, visit is Visit.ALL), len(graph.nodes)
        firsts, lasts = starts or range(depot), ends or range(depot)
        closing = [(depot, node) for node in firsts] + [(node, depot) for node in lasts]
        self.peer.add_circuit(self.legs(shape) + [(*pair, self.peer.new_bool_var("")) for pair in closing])

        def holds(values: Values, graph: Network) -> bool:
            nodes, arcs = graph.chosen(values)
            degree = Counter(end for pair in arcs for end in pair)
            tips = [node for node in nodes if degree[node] < 2]
            return any(
                are_cycles(
                    nodes | {depot}, [*arcs, (depot, first), (last, depot)], graph.is_directed, depot, 1
                )
                for first in tips
                for last in tips
                if first in firsts and last in lasts
            )

        shape.holds = holds
        return shape

    def routes(self, graph: Network, visit: Visit, depot: int, count: Variable) -> Shape:
        self.call("routes", graph, visit, depot, count)
        shape, spare = self.shape(graph, visit is Visit.ALL), len(graph.nodes)
        self.peer.add(shape.visits[depot] == 1)
        self.require(count.theirs == sum(step for tail, _, step in shape.steps if tail == depot))
        # CP-SAT's depot is node 0, and has a route to a spare node so that it need have no other.
        legs = [leg for leg in self.legs(shape) if leg[:2] != (depot, depot)]
        swap = {0: depot, depot: 0}
        legs = [(swap.get(tail, tail), swap.get(head, head), leg) for tail, head, leg in legs]
        self.peer.add_multiple_circuit([*legs, (0, spare, True), (spare, 0, True)])

        def holds(values: Values, graph: Network) -> bool:
            nodes, arcs = graph.chosen(values)
            return (depot, depot) not in arcs and are_cycles(
                nodes, arcs, graph.is_directed, depot, values[count]
            )

        shape.depot, shape.holds = depot, holds
        return shape

    def forest(self, shape: Shape, roots: Sequence[Any], is_downwards: bool = False) -> None:
        """Each visited node but the roots has one step to a parent, and sends a unit of flow up to a root."""
        count = len(shape.visits)
        ups: list[list[Any]] = [[root] for root in roots]
        flows: list[list[Any]] = [[] for _ in roots]
        between = defaultdict(list)
        for tail, head, step in shape.steps:
            child, parent = (head, tail) if is_downwards else (tail, head)
            if child == parent:
                self.peer.add(step <= (roots[child] if shape.is_tree else 0))
                continue
            flow = self.peer.new_int_var(0, count, "")
            self.peer.add(flow <= count * step)
            between[frozenset((child, parent))].append(step)
            ups[child].append(step)
            flows[child].append(flow)
            flows[parent].append(-flow)
        for pair, steps in between.items():
            for end in pair:
                self.peer.add(sum(steps) <= shape.visits[end])
        for node, visit in enumerate(shape.visits):
            self.peer.add(sum(ups[node]) == visit)
            self.peer.add(sum(flows[node]) >= visit - (count + 1) * roots[node])

    def tree(self, graph: Network, count: Variable) -> Shape:
        self.call("tree", graph, count)
        shape = self.shape(graph, True)
        roots = [sum(it[2] for it in shape.steps if it[:2] == (v, v)) for v in range(len(graph.nodes))]
        self.require(count.theirs == sum(roots))

        def holds(values: Values, graph: Network) -> bool:
            nodes, arcs = graph.chosen(values)
            roots = [tail for tail, head in arcs if tail == head]
            below = reach(roots, [(head, tail) for tail, head in arcs], graph.is_directed)
            return len(arcs) == len(nodes) and below == nodes and len(set(roots)) == values[count]

        shape.is_tree, shape.holds = True, holds
        self.forest(shape, roots)
        return shape

    def piece(self, graph: Network, method: str) -> None:
        """Posts `spanning_tree`, `steiner_tree` or `connected`. The first chosen node is CP-SAT's root."""
        self.call(method, graph)
        is_tree = method != "connected"
        shape = self.shape(graph, method == "spanning_tree", is_tree, is_turned=True)
        roots = [self.peer.new_bool_var("") for _ in graph.nodes]
        self.peer.add_at_most_one(roots)
        for node, visit in enumerate(shape.visits):
            self.peer.add(visit <= sum(roots[: node + 1]))
        self.forest(shape, roots)

        def holds(values: Values, graph: Network) -> bool:
            nodes, arcs = graph.chosen(values)
            return not nodes or (
                reach([min(nodes)], arcs) == nodes and (len(arcs) < len(nodes) or not is_tree)
            )

        shape.holds = holds

    def reachable(self, graph: Network, root: int) -> None:
        self.call("reachable", graph, root)
        shape = self.shape(graph, False, is_whole=False)
        self.forest(shape, [int(node == root) for node in range(len(graph.nodes))], is_downwards=True)

        def holds(values: Values, graph: Network) -> bool:
            nodes, arcs = graph.chosen(values)
            return reach([root], arcs, graph.is_directed) == nodes

        shape.holds = holds

    # Orders

    def accumulate(
        self, shape: Shape, graph: Network, growth: Growth, amounts: list[int], quantities: list[Variable]
    ) -> None:
        """`graph` is the shape's own, or its orientation."""
        directed, is_exact = self.orientation(shape), growth is Growth.EXACT
        self.call("accumulate", graph, growth, amounts, quantities)
        carried = []
        for arc, (tail, head, step) in enumerate(shape.steps):
            if head not in (tail, shape.depot):
                before, after = (quantities[end] for end in ((head, tail) if shape.is_tree else (tail, head)))
                amount = amounts[arc % len(amounts)]
                spare = after.theirs - before.theirs - amount
                self.require(spare == 0 if is_exact else spare >= 0, step)
                carried.append((directed.arcs[arc], before, after, amount))

        def holds(values: Values) -> bool:
            spares = [values[b] - values[a] - amount for arc, a, b, amount in carried if values[arc]]
            return all(spare == 0 if is_exact else spare >= 0 for spare in spares)

        self.rule(holds)

    def subtree_loads(self, shape: Shape, demands: list[int], loads: list[Variable]) -> None:
        directed = self.orientation(shape)
        self.call("subtree_loads", shape.graph, demands, loads)
        carried: list[list[Any]] = [[] for _ in loads]
        for child, parent, step in shape.steps:
            if child != parent:
                carried[parent].append(part := self.peer.new_int_var(0, loads[child].high, ""))
                self.require(part == loads[child].theirs, step)
                self.peer.add(part <= loads[child].high * step)
        for load, demand, parts in zip(loads, demands, carried, strict=True):
            self.require(load.theirs == demand + sum(parts))

        def holds(values: Values) -> bool:
            totals = list(demands)
            for child, parent in directed.chosen(values)[1]:
                totals[parent] += values[loads[child]] if child != parent else 0
            return totals == [values[load] for load in loads]

        self.rule(holds)

    def precedences(self, shape: Shape, pairs: list[Pair]) -> None:
        directed = self.orientation(shape)
        self.call("precedences", shape.graph, *zip(*pairs, strict=True))
        places = [self.peer.new_int_var(0, len(shape.visits), "") for _ in shape.visits]
        for tail, head, step in shape.steps:
            self.require(places[head] == places[tail] + 1, step)
        for first, second in pairs:
            self.require(places[first] < places[second], shape.visits[first], shape.visits[second])

        def holds(values: Values) -> bool:
            nodes, arcs = directed.chosen(values)
            return all(b in reach([a], arcs, True) for a, b in pairs if {a, b} <= nodes)

        self.rule(holds)


def extremes(terms: Terms) -> Pair:
    """The least and the greatest sum."""
    ranges = [sorted((variable.low * weight, variable.high * weight)) for variable, weight in terms]
    return sum(low for low, _ in ranges), sum(high for _, high in ranges)


def degree_terms(graph: Network, degree: Degree) -> list[Terms]:
    sides = {Degree.OUT: [0], Degree.TOTAL: [0, 1]}.get(degree, [1])
    terms: list[Terms] = [[] for _ in graph.nodes]
    for arc, pair in zip(graph.arcs, graph.ends, strict=True):
        for side in sides if pair[0] != pair[1] else []:
            terms[pair[side]].append((arc, 1))
    return terms
