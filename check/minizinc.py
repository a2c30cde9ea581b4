#!/usr/bin/env python3
"""Compare the solutions of small random MiniZinc models with Gecode's on MiniZinc's own decompositions.

It needs `minizinc` with Gecode, and a release build: minizinc.py [KIND...] [--cases N] [--seed N]
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from random import Random

ROOT = Path(__file__).resolve().parent.parent


def domain(random: Random, low: int, high: int) -> str:
    values = sorted(random.sample(range(low, high + 1), random.randint(1, high - low + 1)))
    return random.choice([f"{low}..{high}", f"{values[0]}..{values[-1]}", "{" + str(values)[1:-1] + "}"])


def integers(random: Random, name: str, places: range, low: int, high: int) -> str:
    limits = "".join(
        f"constraint {name}[{place}] in {domain(random, low, high)};\n"
        for place in places
        if random.random() < 0.5
    )
    return f"array[{places.start}..{places.stop - 1}] of var {low}..{high}: {name};\n{limits}"


def places(random: Random, least: int, most: int) -> range:
    first = random.choice([1, 1, 0, -2, 3])
    return range(first, first + random.randint(least, most))


def expression(random: Random, depth: int) -> str:
    if depth == 0:
        return random.choice([f"x[{random.randint(1, 4)}]"] * 3 + [f"({random.randint(-3, 3)})"])
    a, b = (expression(random, random.randrange(depth)) for _ in range(2))
    forms = [f"({a} {operator} {b})" for operator in ("+", "-", "*", "div", "mod")]
    forms += [
        f"min({a}, {b})",
        f"max([{a}, {b}, x[1]])",
        f"abs({a})",
        f"pow({a}, 2)",
        f"x[{a}]",
        f"[3, -1, 3, 0][{a}]",
    ]
    forms += [f"[|1, 2|0, -2|][{a}, {b}]", f"bool2int({formula(random, depth - 1)})"]
    return random.choice(forms)


def formula(random: Random, depth: int) -> str:
    if depth == 0 or random.random() < 0.4:
        a, b = (expression(random, random.randint(0, depth)) for _ in range(2))
        forms = [f"({a} {relation} {b})" for relation in ("=", "!=", "<", "<=")]
        return random.choice(
            [*forms, f"({a} in {domain(random, -2, 3)})", f"({a} in s)", f"b[{random.randint(1, 2)}]"]
        )
    a, b = (formula(random, depth - 1) for _ in range(2))
    forms = [f"({a} {operator} {b})" for operator in ("/\\", "\\/", "->", "<->", "xor")]
    return random.choice([*forms, f"(not {a})", f"xorall([{a}, {b}, b[1]])"])


def builtins(random: Random) -> str:
    variables = (
        integers(random, "x", range(1, 5), -2, 2) + "array[1..2] of var bool: b;\nvar set of 1..2: s;\n"
    )
    return variables + "".join(f"constraint {formula(random, 3)};\n" for _ in range(2))


def successors(name: str) -> Callable[[Random], str]:
    def model(random: Random) -> str:
        nodes = places(random, 1, 5)
        return integers(random, "x", nodes, nodes.start - 1, nodes.stop) + f"constraint {name}(x);"

    return model


def inverse(random: Random) -> str:
    f = places(random, 1, 4)
    g = places(random, len(f), len(f) + (random.random() < 0.1))
    return (
        integers(random, "f", f, g.start - 1, g.stop)
        + integers(random, "g", g, f.start, f.stop)
        + "constraint inverse(f, g);"
    )


def counting(random: Random) -> str:
    own, values = places(random, 1, 4), random.sample(range(-1, 4), 2)
    rows = "|".join(", ".join(str(random.randint(0, 2)) for _ in own) for _ in range(random.randint(1, 9)))
    forms = [
        "alldifferent(x)",
        "alldifferent_except_0(x)",
        "nvalue(n[1], x)",
        f"table([v | v in x], [|{rows}|])",
    ]
    forms += [
        f"global_cardinality{closed}(x, {values}, {counts})"
        for closed in ("", "_closed")
        for counts in ("n", "[1, 0], [2, 1]")
    ]
    return (
        integers(random, "x", own, 0, 3)
        + integers(random, "n", range(1, 3), 0, 3)
        + f"constraint {random.choice(forms)};"
    )


def cumulative(random: Random) -> str:
    tasks = range(1, 4)
    lists = integers(random, "s", tasks, -1, 2) + integers(random, "v", tasks, 0, 2)
    durations, demands = ([random.choice(["1", "2", "3", f"v[{task}]"]) for task in tasks] for _ in range(2))
    return lists + f"constraint cumulative(s, [{', '.join(durations)}], [{', '.join(demands)}], v[1] + 2);"


def matrix(random: Random, rows: int, columns: int, high: int) -> str:
    cells = (", ".join(str(random.randint(0, high)) for _ in range(columns)) for _ in range(rows))
    return f"[|{'|'.join(cells)}|]"


def routing(random: Random) -> str:
    """The ways to state a time, on one circuit or on a giant tour of two vans. Some rules are left out."""
    is_giant, is_optional = (random.random() < 0.4 for _ in range(2))
    n, stops = (6 + random.randint(0, 1), "5..n") if is_giant else (random.randint(3, 5), "2..n")
    tails = f"{{1, 2}} union {stops}" if is_giant else "1..n"
    leg = "t[i] + d[i, x[i]]"
    times = [
        f"forall(i in {tails})(x[i] != 1 -> t[x[i]] {random.choice(['=', '>='])} {leg})",
        f"forall(i in {tails}, j in 2..n where i != j)(x[i] = j -> t[j] = max(1, t[i] + d[i, j]))",
        f"forall(i in {tails}, j in 2..n where i != j)(x[i] = j -> t[j] >= t[i] + d[i, j])",
        f"forall(j in {'3..n' if is_giant else stops})(t[j] = max(1, t[y[j]] + d[y[j], j]))",
        f"forall(i in {tails if is_giant else stops})(t[x[i]] >= {leg})",
        f"forall(i in {tails if is_giant else stops})(t[x[i]] = {leg})",
    ]
    backs = ["inverse(x, y)", "forall(j in 1..n)(x[y[j]] = j)"]
    rules = [f"{'sub' * is_optional}circuit(x)", random.choice(times), random.choice(backs)]
    others = [f"{'sub' * is_optional}circuit(y)", f"t[{n}] in {domain(random, 0, 6)}", "t[1] = 0"]
    if is_giant:
        rules += ["x[3] = 2", "x[4] = 1", f"forall(i in {stops})(v[x[i]] = v[i] /\\ v[y[i]] = v[i])"]
        others += ["t[2] = 0", "v[1] = 1 /\\ v[2] = 2 /\\ v[3] = 1 /\\ v[4] = 2", "v[x[1]] = 1"]
    rules += [rule for rule in others if random.random() < 0.8]
    rules += ["forall(i in 1..n)(v[i] = 1)"] * (not is_giant)
    costs = ["sum(i in 1..n)(d[i, x[i]])", "t[3] + t[4] - t[1] - t[2]" if is_giant else "t[1]", "max(t)"]
    goal = f"solve minimize {random.choice(costs)};" if is_giant or random.random() < 0.5 else ""
    return (
        f"int: n = {n};\narray[1..n, 1..n] of int: d = {matrix(random, n, n, 2)};\n"
        f"array[1..n] of var 1..n: x;\narray[1..n] of var 1..n: y;\narray[1..n] of var 1..2: v;\n"
        f"array[1..n] of var 0..{random.randint(3, 9 if goal else 5)}: t;\n"
        + "".join(f"constraint {rule};\n" for rule in rules)
        + goal
    )


def shape(name: str, roots: int, kind: str) -> Callable[[Random], str]:
    """The kind is "both" overloads, only that on an "enum", or "weighted" with or without "nodes"."""

    def model(random: Random) -> str:
        is_numbered = kind != "enum" and (kind != "both" or random.random() < 0.5)
        nodes, arcs = (
            range(1, random.randint(2, 5)) if is_numbered else places(random, 1, 4),
            random.randint(1, 6),
        )
        ends = [[random.choice(nodes) for _ in range(arcs)] for _ in range(2)]
        text = f"array[{nodes.start}..{nodes.stop - 1}] of var bool: ns;\narray[1..{arcs}] of var bool: es;\n"
        text += integers(random, "r", range(1, roots + 1), nodes.start, nodes.stop - 1) + "var -9..30: k;\n"
        is_weighted = kind in ("weighted", "nodes")
        numbers = (
            [len(nodes), arcs] * is_numbered
            + ends
            + [[random.randint(-1, 5) for _ in range(arcs)]] * is_weighted
        )
        names = (
            [f"r[{root + 1}]" for root in range(roots)]
            + ["ns"] * (kind != "weighted")
            + ["es"]
            + ["k"] * is_weighted
        )
        return (
            text
            + f"constraint {name}({', '.join(map(str, [*numbers, *names]))});"
            + "constraint k = 0;" * (not is_weighted)
        )

    return model


SHAPES = {
    **dict.fromkeys(("tree", "dtree", "reachable", "dreachable"), (1, "both")),
    **dict.fromkeys(("path", "dpath"), (2, "both")),
    **dict.fromkeys(("connected", "dconnected", "dag"), (0, "enum")),
    **dict.fromkeys(("bounded_path", "bounded_dpath"), (2, "nodes")),
    "steiner": (0, "nodes"),
    "dsteiner": (1, "nodes"),
    "weighted_spanning_tree": (0, "weighted"),
    "d_weighted_spanning_tree": (1, "weighted"),
}
KINDS = {
    **{model.__name__: model for model in (builtins, inverse, counting, cumulative, routing)},
    **{name: successors(name) for name in ("circuit", "subcircuit")},
    **{name: shape(name, *rest) for name, rest in SHAPES.items()},
}


def solutions(model: Path, *solver: str) -> set[str] | str:
    """All solutions, or only the optimum. Gives what went wrong, unless the search is complete."""
    optimises = "solve minimize" in model.read_text(encoding="utf-8")
    mode = "--output-objective" if optimises else "--all-solutions"
    command = ["minizinc", *solver, mode, "--output-mode", "json", "--json-stream", str(model)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    messages = [
        json.loads(line)
        for line in done.stdout.replace("\n  ", " ").replace("\n}", "}").splitlines()
        if line.startswith("{")
    ]
    if not any(
        message.get("status") in ("ALL_SOLUTIONS", "OPTIMAL_SOLUTION", "UNSATISFIABLE")
        for message in messages
    ):
        return done.stdout[-500:] + done.stderr
    found = [message["output"]["json"] for message in messages if message["type"] == "solution"]
    kept = [solution["_objective"] for solution in found[-1:]] if optimises else found
    return {json.dumps(item, sort_keys=True) for item in kept}


def check_sample(solver: str) -> None:
    """The routing sample must be seen for what it is."""
    command = ["minizinc", "--solver", solver, "-f", "-s", str(ROOT / "samples/deliveries.mzn")]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    figures = ["resources=2", "depots=2", "objective=62"]
    if not {"==========", *(f"%%%mzn-stat: {figure}" for figure in figures)} <= set(printed):
        sys.exit("\n".join(printed))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(KINDS))
    parser.add_argument(
        "--cases", type=int, default=5, help="of each kind, and ten times as many of builtins and routing"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--solver", default=str(ROOT / "minizinc/secateur.msc"))
    options = parser.parse_args()
    check_sample(options.solver)
    compared = wrong = 0
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.mzn")
        for kind in options.kinds or KINDS:
            for case in range(options.cases * (10 if kind in ("builtins", "routing") else 1)):
                text = 'include "globals.mzn";\n' + KINDS[kind](Random(f"{kind} {options.seed} {case}"))
                model.write_text(text, encoding="utf-8")
                expected = solutions(model, "--solver", "gecode", "-G", "std")
                if isinstance(expected, str):
                    continue
                found = solutions(model, "--solver", options.solver)
                compared, wrong = compared + 1, wrong + (found != expected)
                if found != expected:
                    print(f"{text}\n{found if isinstance(found, str) else sorted(found ^ expected)[:2]}\n")
    print(f"{wrong} of {compared} models wrong")
    sys.exit(wrong > 0 or compared == 0)


if __name__ == "__main__":
    main()
