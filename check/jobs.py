#!/usr/bin/env python3
"""Compare decimals, prizes, demands, time windows and --revisit with enumeration on random tiny inputs.

Run it from the project's root: jobs.py [SUBCOMMAND...] [--cases N] [--seed N]
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import combinations, pairwise, permutations, product
from pathlib import Path

import trials
from contract import Answer, answer_of, expect

COMMANDS = ("path", "tour", "routes", "steiner", "tree")
TRIPS = COMMANDS[:3]
ZERO = Decimal(0)

Column = dict[str, Decimal]
# An arc's number, or 0 for a shortest path; where it starts and ends; and its weight.
Step = tuple[int, str, str, Decimal]


@dataclass
class Job:
    """`a` is the start, the depot or the root, and `b` the end of a path."""

    command: str
    nodes: list[str]
    arcs: list[Step]
    directed: bool
    revisit: bool = False
    via: list[str] = field(default_factory=list)
    avoid: list[str] = field(default_factory=list)
    forbidden: list[int] = field(default_factory=list)
    required: list[int] = field(default_factory=list)
    columns: dict[str, Column] = field(default_factory=dict)
    # By their flags: capacity, vehicles, max-cost and pace.
    numbers: Column = field(default_factory=dict)
    most_prizes: bool = False

    def column(self, name: str) -> Column:
        return self.columns.get(name, {})

    def arguments(self, folder: Path) -> list[str]:
        rows = [f"{tail},{head},{weight}" for _, tail, head, weight in self.arcs]
        (folder / "roads.csv").write_text("\n".join(["from,to,km", *rows, ""]))
        ends = {"path": "--from a --to b", "routes": "--depot a", "tree": "--roots a"}.get(self.command, "")
        if self.command == "steiner" and self.directed:
            ends = "--root a"
        words = [self.command, "roads.csv", *ends.split()]
        if self.columns:
            listed = [node for node in self.nodes if any(node in column for column in self.columns.values())]
            rows = [
                ",".join([v, *(str(column.get(v, "")) for column in self.columns.values())]) for v in listed
            ]
            (folder / "nodes.csv").write_text("\n".join([",".join(["node", *self.columns]), *rows, ""]))
            words += ["--nodes", "nodes.csv"]
        switches = {"undirected": not self.directed, "revisit": self.revisit, "most-prizes": self.most_prizes}
        words += [f"--{flag}" for flag, is_set in switches.items() if is_set]
        arcs = {"forbid-arcs": self.forbidden, "require-arcs": self.required}
        words += [
            f"--{flag}={','.join(items)}"
            for flag, items in [("via", self.via), ("avoid", self.avoid)]
            if items
        ]
        words += [f"--{flag}={items[0]}" for flag, items in arcs.items() if items]
        return words + [f"--{flag}={number}" for flag, number in self.numbers.items()]


def draw(command: str, source: random.Random) -> Job:
    def chance(probability: float) -> bool:
        return source.random() < probability

    def amount(most: int) -> Decimal:
        unit = source.choice([1, 4, 10])
        return Decimal(source.randint(0, most * unit)) / unit

    def some(nodes: list[str], most: int) -> Column:
        return {node: amount(most) for node in source.sample(nodes, source.randint(1, len(nodes)))}

    nodes = list("abcde"[: source.randint(2, 5)])
    ring = source.sample(nodes, len(nodes))
    ends = [
        *pairwise(ring),
        *((source.choice(nodes), source.choice(nodes)) for _ in range(source.randint(1, 6))),
    ]
    job = Job(command, nodes, [(n, u, v, amount(9)) for n, (u, v) in enumerate(ends, 1)], chance(0.5))
    job.revisit = command in TRIPS and chance(0.5)
    job.forbidden = [source.randint(1, len(ends))] if chance(0.15) else []
    job.required = [source.randint(1, len(ends))] if chance(0.15) and not job.revisit else []
    if command != "tree":
        if chance(0.6):
            job.columns["prize"] = some(nodes, 12)
            job.most_prizes = chance(0.3)
        if chance(0.4) or (command == "steiner" and not job.columns):
            job.via = source.sample(nodes, source.randint(1, min(3, len(nodes))))
        job.avoid = [nodes[-1]] if chance(0.15) else []
    if command == "tree" or (command == "routes" and chance(0.6)):
        job.columns["demand"] = some(nodes[1:], 5)
        job.numbers["capacity"] = amount(6) + 3
    if command == "routes" and chance(0.4):
        job.numbers["vehicles"] = Decimal(source.randint(1, 2))
    if command in ("path", "routes") and chance(0.4):
        ready = job.columns["ready"] = some(nodes, 12)
        job.columns["due"] = {node: ready.get(node, ZERO) + time for node, time in some(nodes, 40).items()}
        job.columns["service"] = some(nodes, 3)
        job.numbers |= {"pace": Decimal("0.75")} if chance(0.3) else {}
    if chance(0.8 if job.most_prizes else 0.15):
        job.numbers["max-cost"] = amount(25)
    return job


# The definitions


@dataclass
class Solution:
    steps: list[Step]
    nodes: set[str]
    trips: list[list[str]] = field(default_factory=list)

    def weight(self) -> Decimal:
        return sum((step[3] for step in self.steps), ZERO)

    def cost(self, job: Job) -> Decimal:
        missed = sum(prize for node, prize in job.column("prize").items() if node not in self.nodes)
        return self.weight() + (0 if job.most_prizes else missed)

    def objective(self, job: Job) -> Decimal:
        won = sum((prize for node, prize in job.column("prize").items() if node in self.nodes), ZERO)
        return won if job.most_prizes else self.cost(job)


def open_steps(job: Job) -> list[Step]:
    steps = job.arcs + [(n, v, u, w) for n, u, v, w in job.arcs if not job.directed and u != v]
    return [step for step in steps if step[0] not in job.forbidden and not set(step[1:3]) & set(job.avoid)]


def shortest_paths(job: Job) -> list[Step]:
    distances = {(node, node): ZERO for node in job.nodes}
    for _, start, (_, tail, head, weight) in product(job.nodes, job.nodes, open_steps(job)):
        if (start, tail) in distances:
            length = distances[start, tail] + weight
            distances[start, head] = min(distances.get((start, head), length), length)
    return [(0, start, end, length) for (start, end), length in distances.items() if start != end]


def required_nodes(job: Job) -> set[str]:
    required = set(job.via)
    if job.command in ("tour", "routes") and not job.via:
        listed = {node for column in job.columns.values() for node in column}
        required = (listed if job.revisit and listed else set(job.nodes)) - {*job.avoid, *job.column("prize")}
    ends = {"path": "ab", "routes": "a", "tree": job.nodes, "steiner": "a" * job.directed}
    return required | set(ends.get(job.command, ""))


def is_served(job: Job, steps: tuple[Step, ...]) -> bool:
    """Whether one trip keeps to the capacity and the time windows."""
    time = job.column("ready").get("a", ZERO)
    for _, tail, head, weight in steps:
        time += job.column("service").get(tail, 0) + weight * job.numbers.get("pace", 1)
        time = max(time, job.column("ready").get(head, ZERO))
        if time > job.column("due").get(head, time):
            return False
    return sum(job.column("demand").get(step[2], 0) for step in steps) <= job.numbers.get("capacity", 0)


def orders(job: Job, stops: list[str]) -> Iterator[list[list[str]]]:
    """The nodes of each trip in turn, with any return."""
    others = [node for node in stops if node not in {"path": "ab", "routes": "a"}.get(job.command, "")]
    for size in range(len(others) + 1):
        for order in permutations(others, size):
            if job.command == "path":
                yield [["a", *order, "b"]]
            elif job.command == "tour" and order:
                yield [[*order, order[0]]]
            elif job.command == "routes" and not order:
                yield []
            elif job.command == "routes":
                for count in range(min(size, int(job.numbers.get("vehicles", size)))):
                    for cuts in combinations(range(1, size), count):
                        yield [["a", *order[start:end], "a"] for start, end in pairwise([0, *cuts, size])]


def trips(job: Job) -> Iterator[Solution]:
    steps = shortest_paths(job) if job.revisit else open_steps(job)
    stops = sorted(required_nodes(job) | set(job.column("prize"))) if job.revisit else job.nodes
    if job.command == "tour" and (job.revisit or job.column("prize")):
        yield from (Solution([], {node}, [[node]]) for node in stops)

    def ways(trip: list[str]) -> list[tuple[Step, ...]]:
        choices = ([step for step in steps if step[1:3] == hop] for hop in pairwise(trip))
        return [way for way in product(*choices) if is_served(job, way)]

    for order in orders(job, stops):
        for chosen in product(*map(ways, order)):
            used = [step for way in chosen for step in way]
            if job.revisit or job.command == "routes" or len({step[0] for step in used}) == len(used):
                nodes = {node for trip in order for node in trip} or {"a"}
                yield Solution(used, nodes, [trip if job.command == "path" else trip[:-1] for trip in order])


def trees(job: Job) -> Iterator[Solution]:
    """Each node but the root has one arc: to its parent in `tree`, and from it in `steiner`."""
    child, parent = (1, 2) if job.command == "tree" else (2, 1)
    for root in "a" if job.command == "tree" or job.directed else job.nodes:
        others = [node for node in job.nodes if node != root]
        loops = [arc for arc in job.arcs if arc[1] == arc[2] == root]
        free_loop = [(len(job.arcs) + 1, root, root, ZERO)]
        own = [loop for loop in loops or free_loop if loop[0] not in job.forbidden] if child == 1 else [None]
        choices = ([None, *(step for step in open_steps(job) if step[child] == node)] for node in others)
        for chosen in product(own, *choices):
            steps = [step for step in chosen if step]
            branch = {root: root}
            for _, step in product(job.nodes, steps):
                low, high = str(step[child]), str(step[parent])
                if high in branch and low != root:
                    branch[low] = low if high == root else branch[high]
            loads = (
                sum(d for v, d in job.column("demand").items() if branch.get(v) == top) for top in others
            )
            if all(step[child] in branch for step in steps) and max(loads) <= job.numbers.get("capacity", 0):
                yield Solution(steps, set(branch))


def solutions(job: Job) -> list[Solution]:
    return [
        solution
        for solution in (trips(job) if job.command in TRIPS else trees(job))
        if required_nodes(job) <= solution.nodes
        and solution.nodes.isdisjoint(job.avoid)
        and set(job.required) <= {step[0] for step in solution.steps}
        and solution.cost(job) <= job.numbers.get("max-cost", solution.cost(job))
    ]


# Comparisons


def exact(number: float) -> Decimal:
    return Decimal(str(number))


def check_solution(job: Job, answer: Answer, known: list[Solution]) -> None:
    steps = [(arc["id"], arc["from"], arc["to"], exact(arc["weight"])) for arc in answer["arcs"]]
    printed = sorted(answer["routes"] if job.command == "routes" else [answer.get("stops", [])])

    def is_it(solution: Solution) -> bool:
        if job.revisit:
            is_same = sorted(solution.trips) == printed and solution.weight() == sum(
                step[3] for step in steps
            )
        else:
            is_same = sorted(step[0] for step in solution.steps) == sorted(step[0] for step in steps)
        skipped = sorted(set(job.column("prize")) - solution.nodes)
        return (
            is_same
            and solution.objective(job) == exact(answer["objective"])
            and skipped == sorted(answer.get("skipped", []))
        )

    expect(any(map(is_it, known)), f"no solution: {answer}")
    if job.command in TRIPS:
        expect(set(steps) <= set(open_steps(job)), "an arc is not the file's")
        expect(all(a[2] == b[1] for a, b in pairwise(steps)), "the arcs are out of order")
    if job.revisit:
        passed = iter([step[1] for step in steps] + [steps[-1][2]] if steps else job.nodes)
        served = [stop for trip in answer.get("routes", printed) for stop in trip]
        expect(all(stop in passed for stop in served), "the arcs miss a stop")


def check(job: Job, arguments: list[str], folder: Path) -> bool:
    known = solutions(job)

    def answer_to(*flags: str) -> Answer:
        statuses = ["feasible", "optimal", "filtered"] if known else ["infeasible"]
        return answer_of([*arguments, *flags], folder, statuses)

    modes = [("--any", None), ("--why", max if job.most_prizes else min), ("--maximize", max)]
    for flag, best in modes[: 2 if job.revisit else 3]:
        answer = answer_to(flag)
        if known:
            check_solution(job, answer, known)
        if known and best:
            optimum = best(solution.objective(job) for solution in known)
            found = answer["status"], exact(answer["objective"]), exact(answer["bound"])
            expect(found == ("optimal", optimum, optimum), f"{flag}: {found}, but the best is {optimum}")
    if not job.revisit and "ready" not in job.columns:
        is_directed = job.directed or job.command == "routes"
        distinct = {
            (frozenset(s[: 3 if is_directed else 1] for s in it.steps), frozenset(it.nodes)) for it in known
        }
        count = answer_to("--count")["solutions"]
        expect(count == len(distinct), f"--count gave {count}, not {len(distinct)}")
    if not job.revisit and known:
        answer, used = answer_to("--filter"), [{step[0] for step in solution.steps} for solution in known]
        expect(set(answer["required_arcs"]) <= set.intersection(*used), "--filter requires too much")
        expect(set(answer["forbidden_arcs"]).isdisjoint(set.union(*used)), "--filter forbids too much")
        low, high = map(exact, answer["bounds"]["prizes" if job.most_prizes else "cost"])
        expect(all(low <= solution.objective(job) <= high for solution in known), "--filter loses a cost")
    return bool(known)


def make(command: str, seed: str, folder: Path) -> trials.Trial:
    job = draw(command, random.Random(seed))
    arguments = job.arguments(folder)
    return arguments, lambda: check(job, arguments, folder)


if __name__ == "__main__":
    trials.main(__doc__, COMMANDS, 200, make)
