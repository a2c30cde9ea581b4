"""Tests of the driver's logic. They need neither a peer nor secateur."""

import contextlib
import gzip
import io
import sys
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path
from typing import Any
from unittest import mock

from driver import rivals
from driver.figures import combine, median, ratios, show
from driver.files import Files
from driver.judging import Task, all_disagreements, disagreements, judge
from driver.report import markdown
from driver.results import US, Head, Outcome, Results, Run, append, load
from driver.rows import ROWS, digraph, public, select
from driver.schedule import measure, reason_to_spare
from driver.secateur import restate
from peers.checking import is_correct
from peers.graphs import Arc, parse_tsplib
from peers.instances import Answer, Instance, Status

(BINTREE,) = select(["targets/bintree"])
(TOUR,) = select(["kroA100"])
LIMIT = 20.0


def timed(solver: str, seconds: float | Outcome, seed: int = 1, row: str = BINTREE.name) -> Run:
    if isinstance(seconds, str):
        return Run(row, seed, solver, LIMIT, seconds)
    return Run(row, seed, solver, LIMIT, "solved", status="feasible", seconds=seconds)


def says(solver: str, status: Status, objective: int | None = None) -> Run:
    return replace(timed(solver, 1.0), status=status, objective=objective)


def results_of(*runs: Run, row: str = BINTREE.name) -> Results:
    results = Results(Head("", "", {US: "0", "pychoco": "0", "cpsat": "0"}, LIMIT, [1], [row]))
    for run in runs:
        results.add(run)
    return results


def instance(problem: str, minimize: bool = False, **changes: Any) -> Instance:
    """On four nodes, with every arc but 0 -> 2, each of cost 1."""
    cost = {(u, v): 1 for u in range(4) for v in range(4) if u != v and (u, v) != (0, 2)}
    return replace(Instance(problem, minimize, 4, True, cost, {0, 1, 2, 3}), **changes)


class Agreement(unittest.TestCase):
    def faults(self, *runs: Run) -> list[str]:
        return disagreements(digraph(25, "0.1"), list(runs))

    def test_contradictions_are_caught(self) -> None:
        for ours, theirs in [
            (says(US, "feasible"), says("cpsat", "infeasible")),
            (says(US, "infeasible"), replace(says("cpsat", "feasible", 9), outcome="timed out")),
            (says(US, "optimal", 7), says("cpsat", "optimal", 8)),
            (says(US, "optimal", 8), replace(says("cpsat", "feasible", 7), outcome="timed out")),
            (replace(says(US, "feasible"), digest="a"), replace(says("gecode", "feasible"), digest="b")),
        ]:
            self.assertEqual(len(self.faults(ours, theirs)), 1, (ours, theirs))

    def test_unfinished_answers_contradict_nothing(self) -> None:
        dearer = replace(says("choco", "feasible", 9), outcome="timed out")
        self.assertEqual(self.faults(says(US, "optimal", 7), says("cpsat", "optimal", 7), dearer), [])
        self.assertEqual(self.faults(says(US, "infeasible"), timed("cpsat", "timed out")), [])

    def test_only_our_own_crash_is_a_fault(self) -> None:
        self.assertEqual(self.faults(says(US, "feasible"), timed("cpsat", "crashed")), [])
        self.assertEqual(len(self.faults(timed(US, "crashed"))), 1)

    def test_known_answers_hold_without_a_peer(self) -> None:
        counts = [len(disagreements(public("a.tsp", 7), [says(US, "optimal", cost)])) for cost in (6, 7, 8)]
        self.assertEqual(counts, [1, 0, 1])

    def test_a_disagreement_names_the_instance_and_voids_the_target(self) -> None:
        results = results_of(replace(timed(US, 0.001, 3), status="infeasible"), timed("cpsat", 9.0, 3))
        self.assertIn(f"{BINTREE.name}, seed 3: cpsat says feasible", all_disagreements(results)[0])
        self.assertIn("| 300 | **no: see the disagreements** |", markdown(results))


class Checking(unittest.TestCase):
    def test_shapes(self) -> None:
        path = [(0, 1), (1, 2), (2, 3)]
        cases: list[tuple[Instance, list[Arc], list[list[Arc]]]] = [
            (instance("hampath"), path, [[(0, 2), (2, 1), (1, 3)], [(0, 3), (1, 2), (2, 1)], path[1:], []]),
            (instance("path", mandatory={0, 1, 3}), [(0, 1), (1, 3)], [[(0, 3)], [(1, 0), (0, 3)]]),
            (instance("bintree"), [(0, 3), (1, 3), (2, 1)], [[(0, 3), (1, 3), (2, 3)], [(3, 2), *path[:2]]]),
            (instance("tour"), [*path, (3, 0)], [[(0, 1), (1, 0), (2, 3), (3, 2)], [*path, (0, 3)]]),
            (instance("tour", directed=False), [*path, (0, 3)], [path, [*path, (1, 3)]]),
            (instance("dcmst", degrees=[(1, 2)] * 4), path, [[(0, 1), (1, 2), (1, 3)], [*path, (3, 0)]]),
        ]
        for data, right, wrongs in cases:
            for arcs in (right, *wrongs):
                self.assertEqual(is_correct(data, Answer("feasible", arcs=arcs)), arcs is right, (data, arcs))

    def test_timetables(self) -> None:
        data = instance("timetable", lessons=[(0, 2), (0, 3), (1, 3)])
        for periods in ([1, 2, 1], [1, 1, 2], [1, 2, 3], [1, 2]):
            self.assertEqual(is_correct(data, Answer("optimal", 2, periods=periods)), periods == [1, 2, 1])

    def test_bounds(self) -> None:
        data = instance("alldiff", intervals=[(1, 1), (1, 2)])
        answers = [[(1, 1), (2, 2)], [(1, 1), (2, 3)], [(1, 1)]]
        self.assertEqual(
            [is_correct(data, Answer("feasible", bounds=b)) for b in answers], [True, False, False]
        )

    def test_our_own_solution_is_checked(self) -> None:
        task = Task(TOUR, 0, LIMIT, Path(), None, instance("tour", minimize=True))

        def outcome(cost: int, *arcs: str) -> str:
            reply = {
                "status": "optimal",
                "objective": cost,
                "arcs": [{"from": a[0], "to": a[1]} for a in arcs],
            }
            return judge(task, US, restate(task.data, reply), 1.0, {}).outcome

        self.assertEqual(outcome(4, "12", "23", "34", "41"), "solved")
        self.assertEqual(outcome(3, "12", "23", "34", "41"), "wrong")
        self.assertEqual(outcome(4, "12", "21", "34", "43"), "wrong")

    def test_tsplib_distances_are_rounded(self) -> None:
        text = "DIMENSION: 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 2.0 2\nEOF"
        self.assertEqual(parse_tsplib(text.splitlines()).cost, {(0, 1): 1, (0, 2): 3, (1, 2): 1})


class Figures(unittest.TestCase):
    def summary(self, *seeds: tuple[float | Outcome, ...]) -> list[str]:
        """Each seed gives the times of secateur and of its peers."""
        found = ratios([timed(*pair) for pair in zip((US, "a", "b"), seed, strict=False)] for seed in seeds)
        return [str(span) for span in (median(found), combine(min, found), combine(max, found))]

    def test_the_fastest_peer_is_chosen_seed_by_seed(self) -> None:
        self.assertEqual(self.summary((1, 2, 9), (2, 9, 6), (1, 10, "timed out")), ["3.00", "2.00", "10.0"])

    def test_a_time_out_marks_only_the_figures_that_depend_on_it(self) -> None:
        self.assertEqual(self.summary((1, 2), (1, 3), (1, "timed out")), ["3.00", "2.00", "over 20.0"])
        self.assertEqual(self.summary((1, 2), (2, "timed out"), (1, "timed out"))[0], "over 10.0")
        self.assertEqual(self.summary((1, 2), (10, "timed out"), (1, 9))[0], "over 2.00")
        self.assertEqual(self.summary(("timed out", 2))[0], "under 0.100")
        self.assertEqual(self.summary(("timed out", "timed out"))[0], "unknown")

    def test_a_peer_without_a_time_gives_no_ratio(self) -> None:
        self.assertEqual(self.summary((1, "crashed", "not run"), (1, 4, "not installed"))[0], "4.00")

    def test_three_digits(self) -> None:
        self.assertEqual([*map(show, (0.00012345, 9.996, 2649, 0))], ["0.000123", "10.0", "2,650", "0"])

    def test_verdicts(self) -> None:
        def report(ours: float, pychoco: float | Outcome, seeds: int = 5) -> str:
            solvers: dict[str, float | Outcome] = {US: ours, "pychoco": pychoco, "cpsat": "timed out"}
            return markdown(results_of(*(timed(*pair, n) for pair in solvers.items() for n in range(seeds))))

        self.assertIn("| 300 | yes |", report(0.01, 4.0))
        self.assertIn("| 300 | **no** |", report(0.01, 2.0))
        self.assertIn("| 300 | unknown |", report(1.0, "timed out"))
        self.assertIn("| 300 | yes, on 2 seeds only |", report(0.01, 4.0, seeds=2))
        self.assertIn("pychoco not installed; CP-SAT over 20.0", report(0.01, "not installed"))
        self.assertIn("| 300 | yes, without pychoco |", report(0.01, "crashed"))


class Running(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_a_slow_peer_is_spared_only_if_another_gives_the_ratio(self) -> None:
        results = results_of(timed("cpsat", "timed out", 1), timed("cpsat", "timed out", 2))
        self.assertIsNone(reason_to_spare(results, BINTREE, "cpsat"))
        results.add(timed("pychoco", 1.0))
        self.assertIsNotNone(reason_to_spare(results, BINTREE, "cpsat"))
        self.assertIsNone(reason_to_spare(results, BINTREE, "pychoco"))

    def test_a_ladder_ends_at_a_time_out(self) -> None:
        rungs = select(["ladders/tsp"])
        results = results_of(timed("cpsat", "timed out", row=rungs[1].name))
        self.assertEqual(
            [bool(reason_to_spare(results, r, "cpsat")) for r in rungs], [False, False, True, True]
        )

    def test_what_becomes_of_a_peer(self) -> None:
        task = Task(BINTREE, 1, 60, Path(), None, instance("bintree"))
        answer = """print('started\\nnoise\\nstopped\\n{"status": "%s", "seconds": %d}')"""
        for script, limit, outcome in [
            (answer % ("infeasible", 1), 60, "solved"),
            (answer % ("feasible", 1), 60, "wrong"),
            (answer % ("unknown", 60), 60, "timed out"),
            (answer % ("unknown", 1), 60, "crashed"),
            ("print('started'); raise MemoryError", 60, "crashed"),
            ("print('started', flush=True); input()", 0.01, "timed out"),
        ]:
            peers = {"mock": rivals.Peer("mock", str, (sys.executable, "-c", script))}
            with mock.patch.multiple(rivals, PEERS=peers, GRACE=0):
                run = rivals.Rivals(self.folder).run("mock", replace(task, limit=limit))
            self.assertEqual(run.outcome, outcome, script)

    def test_public_files_are_found_or_their_rows_are_skipped(self) -> None:
        (self.folder / "deep").mkdir()
        text = b"DIMENSION: 2\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 1 0\n"
        (self.folder / "deep" / "kroA100.tsp.gz").write_bytes(gzip.compress(text))
        results, path = results_of(row=TOUR.name), self.folder / "results"
        results.head.rows += [row.name for row in select(["ft53"])]
        append(path, results.head)
        with contextlib.redirect_stderr(io.StringIO()):
            measure(
                results, path, Files(self.folder), lambda s, task: task.run(s, "timed out"), {"cpsat": "?"}
            )
        self.assertEqual([run.outcome for run in results.rows[TOUR.name]], ["timed out", "not installed"])
        self.assertIn("ft53: skipped: ft53.atsp is not in the folder", markdown(results))

        with path.open("a") as file:
            file.write('{"row": "cut sh')
        self.assertEqual(markdown(load(path)), markdown(results))

    def test_names_of_rows_are_distinct_and_a_misspelt_one_is_refused(self) -> None:
        self.assertEqual(len({row.name for row in ROWS}), len(ROWS))
        self.assertRaises(ValueError, select, ["target"])


if __name__ == "__main__":
    unittest.main()
