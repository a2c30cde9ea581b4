"""The half of `Solver` that builds a model. secateur.h has the full contract of each call."""

from array import array
from collections.abc import Callable, Iterable
from typing import Any

from ._enums import (
    Characteristic,
    Consistency,
    Degree,
    Direction,
    Generator,
    Growth,
    Relation,
    Visit,
    constant,
)
from ._errors import Error
from ._handles import Fact, Graph, Integer, Lineage, Literal
from ._library import callbacks, ffi
from ._native import Native
from ._numbers import (
    INT32,
    INT64,
    INT64_MIN,
    UINT32,
    UINT32_MAX,
    UINT64,
    Numbers,
    arcs,
    each,
    limit,
    number,
    numbers,
    same_length,
    zeros,
)
from ._scope import Scope, within

Call = tuple[str, tuple[Any, ...]]


class Model:
    def __init__(self, memory: int | None = None) -> None:
        """`memory` caps the bytes that the library takes."""
        # In C, a cap of 0 is none.
        self._native = Native(0 if memory is None else max(1, number(memory, UINT64, "memory")))
        self._memory = memory
        self._handles = Lineage()
        # The calls that made the model. Another process gets the same model by repeating them.
        self._journal: list[Call] = []
        # The calls that may have changed the model and are not in the journal.
        self._unrecorded = 0

    def _record(self, name: str, arguments: tuple[Any, ...], entries: Iterable[Call]) -> None:
        self._unrecorded += 1
        try:
            self._native.call(name, *arguments)
        except Error:
            self._unrecorded -= 1
            raise
        self._journal.extend(entries)
        self._unrecorded -= 1

    def _post(self, name: str, *arguments: Any) -> None:
        self._record(name, arguments, [(name, arguments)])

    def _post_integer(self, name: str, *arguments: Any) -> Integer:
        self._post(name, *arguments, made := zeros(UINT32))
        return self._handles.make_integer(made[0])

    def _read(self, name: str, ctype: str, *arguments: Any) -> int:
        self._native.call(name, *arguments, result := ffi.new(ctype))
        return int(result[0])

    def _graph(self, raw: int) -> Graph:
        nodes = self._read("node_count", "uint32_t *", raw)
        count = self._read("arc_count", "uint32_t *", raw)
        first_node = self._read("node", "int32_t *", raw, 0) if nodes else 0
        first_arc = self._read("arc", "int32_t *", raw, 0) if count else 0
        return self._handles.make_graph(raw, nodes, count, first_node, first_arc)

    # Variables

    def boolean(self) -> Literal:
        """Adds a Boolean, and returns the literal that says it is true."""
        self._post("boolean", made := zeros(INT32))
        return self._handles.make_literal(made[0])

    def integer(self, min: int, max: int) -> Integer:
        """Adds an integer from `min` to `max`, both included. Only its bounds are kept."""
        return self._post_integer("integer", number(min, INT64, "min"), number(max, INT64, "max"))

    def integer_with_values(self, values: Numbers) -> Integer:
        """Adds an integer that takes one of `values`, each of which gets a literal."""
        raw = _unordered(values, INT64, "values")
        return self._post_integer("integer_with_values", *raw)

    def equals(self, integer: Integer, value: int) -> Literal:
        """The literal of one value of an integer that has such literals."""
        raw = self._read("equals", "int32_t *", self._handles.integer(integer), number(value, INT64, "value"))
        return self._handles.make_literal(raw)

    def graph(self, direction: Direction, nodes: int, tails: Numbers, heads: Numbers) -> Graph:
        """Adds a graph on the nodes 0 to `nodes` - 1, whose arc i joins `tails[i]` to `heads[i]`."""
        nodes = number(nodes, UINT32, "nodes")
        self._post("graph", constant(direction, Direction), nodes, *arcs(tails, heads), made := zeros(UINT32))
        return self._graph(made[0])

    def generate(self, generator: Generator, nodes: int, first: int = 0) -> Graph:
        """Adds a directed graph whose arcs follow a pattern. `first` is for `Generator.PRODUCT`."""
        nodes, first = number(nodes, UINT32, "nodes"), number(first, UINT32, "first")
        self._post("generate", constant(generator, Generator), nodes, first, made := zeros(UINT32))
        return self._graph(made[0])

    def node(self, graph: Graph, node: int) -> Literal:
        """The same as `graph.node(node)`."""
        raw = self._read("node", "int32_t *", self._handles.graph(graph), number(node, UINT32, "node"))
        return self._handles.make_literal(raw)

    def arc(self, graph: Graph, arc: int) -> Literal:
        """The same as `graph.arc(arc)`."""
        raw = self._read("arc", "int32_t *", self._handles.graph(graph), number(arc, UINT32, "arc"))
        return self._handles.make_literal(raw)

    def node_count(self, graph: Graph) -> int:
        """The same as `graph.node_count`."""
        return self._read("node_count", "uint32_t *", self._handles.graph(graph))

    def arc_count(self, graph: Graph) -> int:
        """The same as `graph.arc_count`."""
        return self._read("arc_count", "uint32_t *", self._handles.graph(graph))

    def arc_ends(self, graph: Graph, arc: int) -> tuple[int, int]:
        """The tail and the head of an arc."""
        tail, head = zeros(UINT32), zeros(UINT32)
        self._native.call("arc_ends", self._handles.graph(graph), number(arc, UINT32, "arc"), tail, head)
        return tail[0], head[0]

    def successor(self, graph: Graph, node: int) -> Integer:
        """Requires exactly one arc out of `node`, and returns its head."""
        return self._post_integer("successor", self._handles.graph(graph), number(node, UINT32, "node"))

    def successor_or_self(self, graph: Graph, node: int) -> Integer:
        """Like `successor`, but the node may be left out, and then it is its own successor."""
        node = number(node, UINT32, "node")
        return self._post_integer("successor_or_self", self._handles.graph(graph), node)

    # Clauses, sums and degrees

    def clause(self, facts: Iterable[Fact]) -> None:
        """Requires one of the facts at least. It may also be called after sealing, at level 0."""
        self._post("clause", *self._handles.facts(facts))

    def linear(
        self, terms: Iterable[tuple[Literal | Integer, int]], min: int | None = None, max: int | None = None
    ) -> None:
        """Requires that the sum of (variable, weight) pairs lies from `min` to `max`. None is no limit."""
        literals, integers = array(INT32), array(UINT32)
        of_literals, of_integers = array(INT64), array(INT64)
        for variable, weight in terms:
            if isinstance(variable, Integer):
                integers.append(self._handles.integer(variable))
                of_integers.append(number(weight, INT64, "a weight"))
            else:
                literals.append(self._handles.literal(variable))
                of_literals.append(number(weight, INT64, "a weight"))
        ends = INT64_MIN if min is None else number(min, INT64, "min"), limit(max, INT64, "max")
        self._post(
            "linear", literals, of_literals, len(literals), integers, of_integers, len(integers), *ends
        )

    def weight(self, graph: Graph, weights: int | Numbers) -> Integer:
        """Returns the total weight of the chosen arcs. Give a weight for each arc, or one for all."""
        raw = self._handles.graph(graph)
        return self._post_integer("weight", raw, *each(weights, graph.arc_count, INT64, "weights"))

    def degree_limits(
        self, graph: Graph, degree: Degree, min: int | Numbers = 0, max: int | Numbers | None = None
    ) -> None:
        """Limits the degree of each chosen node. Give a limit for each node, or one for all."""
        raw = self._handles.graph(graph)
        least = each(min, graph.node_count, UINT32, "min")
        most = each(UINT32_MAX if max is None else max, graph.node_count, UINT32, "max")
        self._post("degree_limits", raw, constant(degree, Degree), *least, *most)

    def degrees(self, graph: Graph, degree: Degree, integers: Iterable[Integer]) -> None:
        """Requires that `integers[i]` is the degree of node i."""
        raw = self._handles.graph(graph)
        self._post("degrees", raw, constant(degree, Degree), *self._handles.integers(integers))

    # Shapes

    def spanning_tree(self, graph: Graph) -> None:
        """Requires that the chosen edges of an undirected graph form one tree over all nodes."""
        self._post("spanning_tree", self._handles.graph(graph))

    def tree(self, graph: Graph, trees: Integer) -> None:
        """Requires `trees` rooted trees over all nodes. Arcs point to parents, and a root takes its loop."""
        self._post("tree", self._handles.graph(graph), self._handles.integer(trees))

    def path(
        self, graph: Graph, visit: Visit, starts: Numbers = (), ends: Numbers = ()
    ) -> tuple[Integer, Integer]:
        """Requires one path, and returns its start and its end. An empty list allows every node."""
        start, end = zeros(UINT32), zeros(UINT32)
        lists = *_unordered(starts, UINT32, "starts"), *_unordered(ends, UINT32, "ends")
        self._post("path", self._handles.graph(graph), constant(visit, Visit), *lists, start, end)
        return self._handles.make_integer(start[0]), self._handles.make_integer(end[0])

    def circuit(self, graph: Graph, visit: Visit) -> None:
        """Requires one cycle, which holds all chosen nodes."""
        self._post("circuit", self._handles.graph(graph), constant(visit, Visit))

    def routes(self, graph: Graph, visit: Visit, depot: int, routes: Integer) -> None:
        """Requires `routes` cycles through the depot, with each other chosen node on one of them."""
        raw, depot = self._handles.graph(graph), number(depot, UINT32, "depot")
        self._post("routes", raw, constant(visit, Visit), depot, self._handles.integer(routes))

    def paths(
        self, network: Graph, starts: Numbers, ends: Numbers, capacities: int | Numbers | None = None
    ) -> list[Graph]:
        """Requires a path from each start to its end, within the arcs' capacities. Returns their graphs."""
        raw, first = self._handles.graph(network), zeros(UINT32)
        sources, targets = numbers(starts, UINT32, "starts"), numbers(ends, UINT32, "ends")
        count = same_length(starts=sources, ends=targets)
        room = each(UINT32_MAX if capacities is None else capacities, network.arc_count, UINT32, "capacities")
        self._post("paths", raw, sources, targets, count, *room, first)
        return [self._graph(first[0] + place) for place in range(count)]

    # Orders

    def orientation(self, graph: Graph) -> Graph:
        """Returns the directed graph that tells which way the graph's shape uses each edge."""
        self._post("orientation", self._handles.graph(graph), made := zeros(UINT32))
        return self._graph(made[0])

    def precedences(self, graph: Graph, before: Numbers, after: Numbers) -> None:
        """Requires that `before[i]` comes before `after[i]`, if both are on the graph's path."""
        first, second = numbers(before, UINT32, "before"), numbers(after, UINT32, "after")
        count = same_length(before=first, after=second)
        self._post("precedences", self._handles.graph(graph), first, second, count)

    def ancestor(self, graph: Graph, ancestor: int, descendant: int) -> None:
        """Requires that one node of the graph's tree is an ancestor of another."""
        nodes = number(ancestor, UINT32, "ancestor"), number(descendant, UINT32, "descendant")
        self._post("ancestor", self._handles.graph(graph), *nodes)

    def incomparable(self, graph: Graph, a: int, b: int) -> None:
        """Requires that neither of two nodes of the graph's tree is the other's ancestor."""
        self._post("incomparable", self._handles.graph(graph), number(a, UINT32, "a"), number(b, UINT32, "b"))

    def accumulate(
        self, graph: Graph, growth: Growth, amounts: int | Numbers, quantities: Iterable[Integer]
    ) -> None:
        """Requires that the nodes' quantities grow by each chosen arc's amount, along the graph's shape."""
        raw = self._handles.graph(graph)
        steps = each(amounts, graph.arc_count, INT64, "amounts")
        self._post("accumulate", raw, constant(growth, Growth), *steps, *self._handles.integers(quantities))

    def subtree_loads(self, graph: Graph, demands: int | Numbers, loads: Iterable[Integer]) -> None:
        """Requires that `loads[i]` is the demand of node i plus the loads of its children."""
        raw = self._handles.graph(graph)
        own = each(demands, graph.node_count, INT64, "demands")
        self._post("subtree_loads", raw, *own, *self._handles.integers(loads))

    # Connectivity and descriptions

    def connected(self, graph: Graph) -> None:
        """Requires that the chosen arcs join all chosen nodes, whatever their direction."""
        self._post("connected", self._handles.graph(graph))

    def strongly_connected(self, graph: Graph) -> None:
        """Requires that the chosen arcs lead from each chosen node to each other."""
        self._post("strongly_connected", self._handles.graph(graph))

    def reachable(self, graph: Graph, root: int) -> None:
        """Requires that the chosen arcs lead from `root` to each chosen node."""
        self._post("reachable", self._handles.graph(graph), number(root, UINT32, "root"))

    def acyclic(self, graph: Graph) -> None:
        """Requires that the chosen arcs hold no cycle."""
        self._post("acyclic", self._handles.graph(graph))

    def steiner_tree(self, graph: Graph) -> None:
        """Requires that the chosen nodes and edges of an undirected graph form one tree."""
        self._post("steiner_tree", self._handles.graph(graph))

    def characteristic(
        self, graph: Graph, characteristic: Characteristic, relation: Relation, integer: Integer
    ) -> None:
        """Requires that a count in the graph of the chosen arcs has a relation to an integer."""
        kinds = constant(characteristic, Characteristic), constant(relation, Relation)
        self._post("characteristic", self._handles.graph(graph), *kinds, self._handles.integer(integer))

    def compare_ends(self, graph: Graph, integers: Iterable[Integer], relation: Relation) -> None:
        """Chooses an arc exactly when the integer of its tail has the relation to that of its head."""
        raw = self._handles.graph(graph)
        self._post("compare_ends", raw, *self._handles.integers(integers), constant(relation, Relation))

    def condition(self, graph: Graph, arc: int, facts: Iterable[Fact]) -> None:
        """Chooses an arc exactly when all the facts hold."""
        raw = self._handles.graph(graph)
        self._post("condition", raw, number(arc, UINT32, "arc"), *self._handles.facts(facts))

    # Named constraints

    def nvalue(self, integers: Iterable[Integer], count: Integer) -> None:
        """Requires that the integers take `count` different values."""
        self._post("nvalue", *self._handles.integers(integers), self._handles.integer(count))

    def not_all_equal(self, integers: Iterable[Integer]) -> None:
        """Requires that some two of the integers differ."""
        self._post("not_all_equal", *self._handles.integers(integers))

    def soft_alldifferent_var(self, integers: Iterable[Integer], cost: Integer) -> None:
        """Requires that changing at most `cost` of the integers could make all differ."""
        self._post("soft_alldifferent_var", *self._handles.integers(integers), self._handles.integer(cost))

    def soft_alldifferent_ctr(self, integers: Iterable[Integer], cost: Integer) -> None:
        """Requires that at most `cost` pairs of the integers are equal."""
        self._post("soft_alldifferent_ctr", *self._handles.integers(integers), self._handles.integer(cost))

    def change(self, integers: Iterable[Integer], relation: Relation, count: Integer) -> None:
        """Requires that `count` of the integers have the relation to the next."""
        raw = self._handles.integers(integers)
        self._post("change", *raw, constant(relation, Relation), self._handles.integer(count))

    def common(
        self, integers: Iterable[Integer], others: Iterable[Integer], count: Integer, other_count: Integer
    ) -> None:
        """Requires that `count` of `integers` equal one of `others`, and `other_count` the other way."""
        lists = *self._handles.integers(integers), *self._handles.integers(others)
        self._post("common", *lists, self._handles.integer(count), self._handles.integer(other_count))

    def disjoint(self, integers: Iterable[Integer], others: Iterable[Integer]) -> None:
        """Requires that none of `integers` equals one of `others`."""
        self._post("disjoint", *self._handles.integers(integers), *self._handles.integers(others))

    def inverse(self, successors: Iterable[Integer], predecessors: Iterable[Integer]) -> None:
        """Requires that two lists are permutations, each the inverse of the other."""
        (first, _), (second, _) = self._handles.integers(successors), self._handles.integers(predecessors)
        self._post("inverse", first, second, same_length(successors=first, predecessors=second))

    def element(self, index: Integer, table: Iterable[Integer], value: Integer) -> None:
        """Requires that `value` equals `table[index]`."""
        raw = self._handles.integer(index)
        self._post("element", raw, *self._handles.integers(table), self._handles.integer(value))

    def group(self, members: Iterable[Literal], runs: Integer, count: Integer) -> None:
        """Requires that `count` of the members are true, in `runs` unbroken stretches."""
        raw = self._handles.literals(members)
        self._post("group", *raw, self._handles.integer(runs), self._handles.integer(count))

    def cutset(self, kept: Iterable[Literal], tails: Numbers, heads: Numbers, count: Integer) -> None:
        """Requires that a directed graph has no cycle among its kept nodes, and that `count` are not kept."""
        self._post("cutset", *self._handles.literals(kept), *arcs(tails, heads), self._handles.integer(count))

    def cycle(self, successors: Iterable[Integer], count: Integer) -> None:
        """Requires that the successors are a permutation with `count` cycles."""
        self._post("cycle", *self._handles.integers(successors), self._handles.integer(count))

    def alldifferent(
        self, integers: Iterable[Integer], consistency: Consistency = Consistency.BOUNDS
    ) -> None:
        """Requires that the integers all differ. `Consistency.DOMAIN` needs literals for their values."""
        self._post("alldifferent", *self._handles.integers(integers), constant(consistency, Consistency))

    def cardinality(self, integers: Iterable[Integer], values: Numbers, counts: Iterable[Integer]) -> None:
        """Requires that `counts[i]` of the integers equal `values[i]`. They need literals for values."""
        listed, (counters, _) = numbers(values, INT64, "values"), self._handles.integers(counts)
        length = same_length(values=listed, counts=counters)
        self._post("cardinality", *self._handles.integers(integers), listed, counters, length)

    # Switches and callbacks

    def only_if(self, literal: Literal | None) -> None:
        """Makes the calls from here on hold only if the literal is true. None ends that."""
        self._post("only_if", 0 if literal is None else self._handles.literal(literal))

    def custom_filter(
        self,
        propagate: Callable[[Scope], None],
        explain: Callable[[Scope, Fact | None, int], None] | None = None,
        *,
        literals: Iterable[Literal] = (),
        integers: Iterable[Integer] = (),
        graphs: Iterable[Graph] = (),
    ) -> None:
        """Adds a constraint of your own, which reads and narrows only the variables that it watches.

        `propagate(scope)` runs after each change, and must fail on a wrong full assignment.
        `explain(scope, fact, tag)` cites the reason for a deduction, or for a failure if `fact` is None.
        """
        handles = self._handles

        def on_change(address: int) -> int:
            return within(address, handles, propagate)

        def on_question(address: int, asked: int, tag: int) -> int:
            assert explain is not None
            fact = handles.make_fact(ffi.cast("secateur_fact *", asked)) if asked else None
            return within(address, handles, lambda scope: explain(scope, fact, tag))

        watched = *handles.literals(literals), *handles.integers(integers), *handles.graphs(graphs)
        explainer = ffi.NULL if explain is None else callbacks.secateur_python_explain
        context = self._native.context(on_change, on_question)
        self._post("custom_filter", callbacks.secateur_python_propagate, explainer, context, *watched)

    def branching_rule(self, branch: Callable[[Scope], Fact | None]) -> None:
        """Adds a rule that returns an open fact for the search to try first, or None to leave the choice."""
        handles = self._handles

        def on_branch(address: int, decision: int) -> int:
            def decide(scope: Scope) -> None:
                if (fact := branch(scope)) is not None:
                    ffi.cast("secateur_fact *", decision)[0] = handles.fact(fact)

            return within(address, handles, decide)

        self._post("branching_rule", callbacks.secateur_python_branch, self._native.context(on_branch))


def _unordered(values: Numbers, code: str, name: str) -> tuple[Any, int]:
    """A list whose order does not matter, so that it may be a set."""
    raw = numbers(sorted(values) if isinstance(values, set | frozenset) else values, code, name)
    return raw, len(raw)
