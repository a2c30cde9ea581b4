"""Random models of 8 to 40 nodes: a shape, with resources, side constraints and an objective.

Each is drawn round a planted solution, so that most limits are tight and few are hopeless.
"""

import math
import random
from collections import Counter
from itertools import pairwise

from secateur import Degree, Growth, Visit

from twin import Fact, Network, Pair, Shape, Terms, Twin, Variable, extremes

WALKS = ("circuit", "path", "routes")
PIECES = ("steiner_tree", "connected", "reachable")
KINDS = (*WALKS, "path", "routes", "tree", "spanning_tree", *PIECES)


class Mixture(random.Random):
    def __init__(self, seed: str, kinds: list[str]) -> None:
        super().__init__(seed)
        self.model, self.kind = Twin(), self.choice(kinds)
        self.count = 8 + int(33 * self.random() ** 2.5)
        self.points = [(self.uniform(0, 100), self.uniform(0, 100)) for _ in range(self.count)]
        self.is_all = self.kind not in PIECES and (self.kind not in WALKS or self.chance(0.45))
        self.order = self.sample(
            range(self.count), self.count if self.is_all else self.randint(4, self.count)
        )
        # The planted arcs, each from the earlier node to the later one, and their numbers in the graph.
        self.planted = self.plant()
        self.planted_arcs: list[int] = []
        self.graph = self.draw_graph()
        self.switches: list[Variable] = []
        # Integers that a fact or the objective may speak of, with their planted values.
        self.integers: list[tuple[Variable, int]] = []
        self.add_shape()
        self.add_side_constraints()
        self.is_maximised = self.chance(0.25)
        self.objective = self.add_objective(-1 if self.is_maximised else 1)

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def distance(self, tail: int, head: int) -> int:
        return round(math.dist(self.points[tail], self.points[head]))

    def plant(self) -> list[Pair]:
        order = self.order
        if self.chance(0.7):
            order[1:] = sorted(order[1:], key=lambda v: math.atan2(*(x - 50 for x in self.points[v])))
        if self.kind == "routes":
            cuts = sorted(self.sample(range(2, len(order)), self.randint(0, min(4, len(order) // 3))))
            trips = [[order[0], *order[a:b], order[0]] for a, b in pairwise([1, *cuts, len(order)])]
            return [pair for trip in trips for pair in pairwise(trip)]
        if self.kind in WALKS:
            return list(pairwise(order + order[: self.kind == "circuit"]))
        roots = self.choice([1, 1, 2, 3]) if self.kind == "tree" else 1
        loops = [(root, root) for root in order[:roots] if self.kind == "tree"]
        return loops + [
            (self.choice(order[:at][-4:] + order[:1]), order[at]) for at in range(roots, len(order))
        ]

    def draw_graph(self) -> Network:
        nodes, is_directed = range(self.count), not self.kind.endswith("_tree") and self.chance(0.65)
        width = self.count if self.count <= 12 and self.chance(0.4) else self.randint(2, 3 + 60 // self.count)
        is_near, pairs = self.chance(0.6), set()
        for node in nodes:
            others = sorted(nodes, key=lambda v: self.distance(node, v) if is_near else self.random())
            pairs |= {(node, other) for other in others[: width + 1] if other != node}
        if self.kind in ("routes", "tree") and self.chance(0.7):
            pairs |= {pair for node in self.order[1:] for pair in pairwise((node, self.order[0], node))}
        planted = [pair[::-1] if self.kind == "tree" else pair for pair in self.planted]
        pairs -= set(planted)
        if not is_directed:
            pairs = {(min(pair), max(pair)) for pair in pairs if pair[::-1] not in planted}
        ends = planted + sorted(pairs)
        if self.chance(0.3):
            ends += self.choices(ends, k=self.randint(1, self.count))
        if self.chance(0.3):
            ends += [(node, node) for node in self.choices(nodes, k=3)]
        places = self.sample(range(len(ends)), len(ends))
        self.planted_arcs = places[: len(planted)]
        ends = [pair for _, pair in sorted(zip(places, ends, strict=True))]
        return self.model.graph(is_directed, self.count, ends)

    def switch(self, probability: float) -> Fact | None:
        if not self.chance(probability):
            return None
        if not self.switches or self.chance(0.7):
            self.switches.append(self.model.boolean())
        return Fact(self.choice(self.switches), self.chance(0.85))

    def add_shape(self) -> None:
        model, graph, order = self.model, self.graph, self.order
        visit, shape = Visit.ALL if self.is_all else Visit.CHOSEN, None
        planted = sum(head == (order[0] if self.kind == "routes" else tail) for tail, head in self.planted)
        less, more = self.choice([(0, 0), (1, 1), (planted, 3)])
        count = model.integer(max(planted - less, 0), planted + more)
        self.integers.append((count, planted))
        switch = self.switch(0.1)
        has_orders = self.kind in ("path", "routes", "tree")
        resources = [self.draw_resource() for _ in range(self.choice([0, 1, 1, 1, 2]) if has_orders else 0)]
        loads = self.draw_loads() if self.kind == "tree" and self.chance(0.6) else None
        with model.section(switch):
            if self.kind == "circuit":
                shape = model.circuit(graph, visit)
            elif self.kind == "path":
                shape = model.path(graph, visit, self.tips(order[0]), self.tips(order[-1]))
            elif self.kind == "routes":
                shape = model.routes(graph, visit, order[0], count)
            elif self.kind == "tree":
                shape = model.tree(graph, count)
            elif self.kind == "reachable":
                model.reachable(graph, order[0])
            else:
                model.piece(graph, self.kind)
            if shape and (resources or self.chance(0.3)):
                model.orientation(shape)
            if shape and loads:
                model.subtree_loads(shape, *loads)
            if shape and self.kind == "path" and self.chance(0.25):
                places = [sorted(self.sample(range(len(order)), 2)) for _ in range(self.randint(1, 6))]
                model.precedences(shape, [(order[first], order[second]) for first, second in places])
            while shape and switch and resources:
                self.add_resource(shape, *resources.pop())
        while shape and resources:
            with model.section(self.switch(0.15)):
                self.add_resource(shape, *resources.pop())

    def tips(self, planted: int) -> list[int]:
        return self.choice([[planted]] * 4 + [[], sorted({planted, *self.sample(range(self.count), 2)})])

    def draw_resource(self) -> tuple[Growth, list[int], list[Variable]]:
        """A load within a capacity, or a time within windows."""
        growth, unit = self.choice(list(Growth)), self.choice([1] * 7 + [1 << 33])
        least, ends = self.choice([1, 1, 1, 0, 0, -4]), self.graph.ends
        sizes = [self.choice([least, self.randint(least, 9)]) for _ in range(self.count)]
        side = self.choice([0, 1, 1, None, None])
        if side is None:
            is_metric = self.chance(0.6)
            amounts = [self.distance(*pair) + least if is_metric else self.randint(least, 9) for pair in ends]
        else:
            ends = ends + [pair[::-1] for pair in ends if not self.graph.is_directed]
            amounts = [sizes[pair[side]] for pair in ends]
        has_windows, values = self.chance(0.5), {self.order[0]: self.choice([0, 0, 5, -7])}
        for arc, (before, after) in zip(self.planted_arcs, self.planted, strict=True):
            waiting = self.choice([0, 0, 9]) if has_windows and growth is Growth.AT_LEAST else 0
            values.setdefault(after, values.get(before, 0) + amounts[arc] + waiting if before != after else 0)
        low, high = min(values.values()), max(values.values())
        width, quantities = (high - low) // self.choice([1, 2, 4, 8]) + 1, []
        high += self.choice([0, 0, 1, width // 2, -((high - low) // 3) * (not self.is_all)])
        is_start_fixed = self.chance(0.8)
        for node in range(self.count):
            value = values.get(node, self.randint(low, high))
            window = (value - self.randint(0, width), value + self.randint(0, width))
            if node == self.order[0] and is_start_fixed:
                window = (value, value)
            elif not has_windows:
                window = (low, high)
            quantities.append(self.model.integer(window[0] * unit, window[1] * unit))
        node = self.choice(self.order)
        self.integers.append((quantities[node], values[node] * unit))
        return growth, [amount * unit for amount in amounts], quantities

    def add_resource(self, shape: Shape, growth: Growth, amounts: list[int], values: list[Variable]) -> None:
        graph = self.graph if len(amounts) == len(self.graph.arcs) else self.model.orientation(shape)
        self.model.accumulate(shape, graph, growth, amounts, values)

    def draw_loads(self) -> tuple[list[int], list[Variable]]:
        least, most = self.choice([(1, 1), (0, 5), (1, 9)])
        demands = [self.randint(least, most) for _ in range(self.count)]
        loads, roots = list(demands), {tail for tail, head in self.planted if tail == head}
        for parent, child in reversed(self.planted):
            loads[parent] += loads[child] if child != parent else 0
        capacity = max(load for node, load in enumerate(loads) if node not in roots) + self.choice([0, 0, 2])
        highs = [sum(demands) if node in roots else capacity for node in range(self.count)]
        return demands, [self.model.integer(0, high) for high in highs]

    def numbers(self, pairs: list[Pair], is_cost: bool = False) -> list[int]:
        """One for each pair: distances, noise or nearly equal ones. Some are negative, and some huge."""
        style, shift = self.randrange(4), self.choice([0, 0, 0, -15, -60] if is_cost else [0] * 5 + [-15])
        sizes = [self.randint(0, 40) for _ in range(self.count)]
        numbers = [
            [self.distance(*pair), self.randint(0, 99), sizes[pair[1]], self.randint(1, 3)][style] + shift
            if style < 3 or not is_cost or shift == 0
            else self.distance(*pair) - sizes[pair[1]]
            for pair in pairs
        ]
        if self.chance(0.12):
            unit = 1 << self.randint(20, 40)
            return [number * unit + self.randint(0, 3) for number in numbers]
        if self.chance(0.06):
            numbers[self.randrange(len(numbers))] = self.choice([1, -1]) << self.randint(34, 56)
        return numbers

    def fact(self) -> Fact:
        if self.chance(0.15):
            integer, value = self.choice(self.integers)
            return Fact(integer, self.chance(0.5), value + self.randint(0, 1))
        if self.chance(0.3) and not self.is_all:
            return Fact(self.choice(self.graph.nodes), self.chance(0.7))
        arc = self.choice(self.planted_arcs) if self.chance(0.5) else self.randrange(len(self.graph.arcs))
        return Fact(self.graph.arcs[arc], self.chance(0.6))

    def add_side_constraints(self) -> None:
        model, graph = self.model, self.graph
        if not self.is_all:
            required = self.choice([0, 1, 1, 2, 4, len(self.order) // 2])
            for node in self.order[:1][:required] + self.sample(self.order[1:], max(required - 1, 0)):
                model.clause([Fact(graph.nodes[node])])
        if self.kind not in WALKS and self.chance(0.2 if self.kind in PIECES else 0.7):
            self.add_degrees()
        for _ in range(self.choice([0, 0, 1, 1, 2])):
            self.add_budget()
        for _ in range(self.choice([0, 0, 0, 1, 4])):
            with model.section(self.switch(0.2)):
                model.clause([self.fact() for _ in range(self.randint(2, 3))])
        if self.chance(0.2):
            facts = [self.fact() for _ in range(self.randint(2, 8))]
            terms = [(it.variable, self.choice([1, 1, 2, -1])) for it in facts if it.variable.is_literal]
            with model.section(self.switch(0.2)):
                model.linear(terms, *self.choice([(1, None), (None, 1), (0, 2), (1, 1)]))
        if self.switches and self.chance(0.6):
            model.clause([Fact(switch) for switch in self.switches] + [self.fact()] * self.randint(0, 1))

    def add_degrees(self) -> None:
        degree = self.choice(list(Degree)) if self.graph.is_directed else Degree.TOTAL
        sides = {Degree.OUT: [0], Degree.TOTAL: [0, 1]}.get(degree, [1])
        pairs = [self.graph.ends[arc] for arc in self.planted_arcs]
        planted = Counter(pair[side] for pair in pairs for side in sides if pair[0] != pair[1])
        most = self.randint(1, 3)
        lows = [min(planted[node], 2) * self.chance(0.15) for node in range(self.count)]
        highs = [max(planted[node], most) for node in range(self.count)]
        if self.chance(0.25):
            integers = list(map(self.model.integer, lows, highs))
            self.integers.append((integers[0], planted[0]))
            self.model.degrees(self.graph, degree, integers)
        else:
            with self.model.section(self.switch(0.15)):
                self.model.degree_limits(self.graph, degree, lows, highs)

    def add_budget(self) -> None:
        """A limit on a sum over the arcs or the nodes, as a weight's bound or as a `linear`."""
        model, graph = self.model, self.graph
        is_on_nodes = not self.is_all and self.chance(0.4)
        pairs = [(self.order[0], node) for node in range(self.count)] if is_on_nodes else graph.ends
        weights = self.numbers(pairs)
        planted = sum(weights[place] for place in (self.order if is_on_nodes else self.planted_arcs))
        limit = planted - abs(planted) * self.choice([0, 1, 2] if self.is_all else [0, 2, 5, 7]) // 10
        terms = list(zip(graph.nodes if is_on_nodes else graph.arcs, weights, strict=True))
        if not is_on_nodes and self.chance(0.6):
            total = model.weight(graph, weights)
            self.integers.append((total, planted))
            terms = [(total, 1)]
        with model.section(self.switch(0.15)):
            if len(terms) == 1 and self.chance(0.7):
                model.clause([Fact(terms[0][0], False, limit + 1)])
            elif self.chance(0.2):
                model.linear([(variable, -weight) for variable, weight in terms], -limit, None)
            else:
                model.linear(terms, *self.choice([(None, limit)] * 4 + [(limit, planted), (planted, None)]))

    def add_objective(self, sign: int) -> Variable:
        model, graph = self.model, self.graph
        weights = [sign * weight for weight in self.numbers(graph.ends, is_cost=True)]
        extras: Terms = [
            (switch, -sign * self.randint(0, 150)) for switch in self.switches if self.chance(0.5)
        ]
        has_prizes = not self.is_all and self.chance(0.6)
        if has_prizes:
            prizes = self.numbers([(self.order[0], node) for node in range(self.count)], is_cost=True)
            extras += [(node, -sign * prize) for node, prize in zip(graph.nodes, prizes, strict=True)]
        if self.chance(0.15):
            integer = self.choice(self.integers)[0]
            extras.append((integer, sign * (30 if integer.high - integer.low < 9 else 1)))
        if has_prizes and self.chance(0.35):
            terms = extras
        elif self.chance(0.2):
            terms = [*zip(graph.arcs, weights, strict=True), *extras]
        else:
            terms = [(model.weight(graph, weights), 1), *extras]
            if not extras and self.chance(0.85):
                return terms[0][0]
        (low, high), offset = extremes(terms), self.choice([0, 0, 1000, -77])
        total = model.integer(low + offset, high + offset)
        is_exact = self.chance(0.8)
        ends = (offset if is_exact or sign > 0 else None, offset if is_exact or sign < 0 else None)
        model.linear([(total, 1), *((variable, -weight) for variable, weight in terms)], *ends)
        return total
