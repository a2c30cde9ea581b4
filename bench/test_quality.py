"""Tests of the scores and checks of the group `quality`. They need neither a peer nor secateur."""

import tempfile
import unittest
from pathlib import Path

from driver.files import Files
from driver.results import US
from quality import commands, tables
from quality.cases import CASES
from quality.course import mean_course
from quality.runner import Runner, Score, score
from quality.text import WrongError

BY_NAME = {case.name.split("/", 2)[2]: case for case in CASES}
SMALL, LARGE = BY_NAME["cvrp-small/P-n16-k8.vrp"], BY_NAME["cvrp/X-n101-k25.vrp"]


def lines(text: str) -> list[list[str]]:
    return [line.split() for line in text.split(";")]


class Scores(unittest.TestCase):
    def test_no_instance_is_both_held_out_and_tuned_on(self) -> None:
        self.assertEqual(len(BY_NAME), len(CASES))

    def test_a_gap_is_positive_when_worse_for_costs_and_for_gains(self) -> None:
        found = score(SMALL, US, {"cost": 459, "bound": 405})
        self.assertEqual((found.gap, found.bound_gap, found.is_proved), (2, 10, False))
        gain = score(BY_NAME["reserve/10"], US, {"cost": -120, "bound": -120, "unit": -1, "baseline": -100})
        self.assertEqual((gain.gap, gain.is_proved), (-20, True))

    def test_only_a_best_known_can_be_beaten_and_no_bound_passes_it(self) -> None:
        self.assertRaises(WrongError, score, SMALL, US, {"cost": 449})
        self.assertRaises(WrongError, score, LARGE, US, {"cost": None, "bound": 27592})
        self.assertLess(score(LARGE, US, {"cost": 27000}).gap or 0, 0)

    def test_a_mean_says_what_it_leaves_out(self) -> None:
        scores = [Score(SMALL.name, US, gap=1), Score(SMALL.name, US, gap=2), Score(SMALL.name, US)]
        self.assertEqual(tables.mean_gap(scores), "1.50% (1 unsolved)")
        scores = [Score(SMALL.name, US, gap=-0.001), Score(SMALL.name, "pyvrp", "wrong", "late")]
        self.assertIn("| 1 | 0.00% | wrong |", tables.markdown(scores, 5))
        self.assertEqual(tables.faults(scores), [f"{SMALL.name}: pyvrp: wrong: late"])

    def test_a_mean_course_begins_when_each_instance_has_a_solution(self) -> None:
        early = score(SMALL, US, {"cost": 450, "course": [[0.1, 495], [0.2, 459], [3, 450]]}).course
        self.assertEqual(mean_course([early, [(1, 4), (2, 0)]]), [(1, 3), (2, 1), (3, 0)])
        self.assertEqual(mean_course([early, []]), [])

    def test_a_file_is_found_in_its_own_track_or_skipped(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "Track2").mkdir()
            Path(folder, "Track2", "instance005.gr.gz").touch()
            files = Files(Path(folder))
        self.assertEqual(
            files.public_file(BY_NAME["steiner-2/instance005.gr"].instance).parent.name, "Track2"
        )
        runner = Runner(Path("absent"), None, files, 1, 1, {})
        self.assertEqual(runner.run(BY_NAME["steiner-1/instance005.gr"], US).outcome, "skipped")


class Checks(unittest.TestCase):
    def test_a_tour_is_one_cycle_through_all(self) -> None:
        square = lines("DIMENSION 4;NODE_COORD_SECTION;1 0 0;2 0 3;3 4 3;4 4 0")
        self.assertEqual(commands.tour(square, [(0, 2), (2, 1), (1, 3), (3, 0)]), 18)
        self.assertRaises(WrongError, commands.tour, square, [(0, 1), (1, 0), (2, 3), (3, 2)])
        self.assertRaises(WrongError, commands.tour, square, [(0, 1), (1, 2), (2, 0)])

    def test_a_path_keeps_its_precedences(self) -> None:
        three = lines("DIMENSION 3;EDGE_WEIGHT_SECTION;3;0 4 1;-1 0 5;-1 -1 0;EOF")
        self.assertEqual(commands.path(three, [(0, 1), (1, 2)]), 9)
        self.assertRaises(WrongError, commands.path, three, [(0, 2), (2, 1)])

    def test_a_steiner_tree_joins_the_terminals(self) -> None:
        graph = lines("Nodes 3;E 1 2 4;E 2 3 5;E 3 2 7;T 1;T 3")
        self.assertEqual(commands.steiner(graph, [(1, 0), (1, 2)]), 9)
        self.assertRaises(WrongError, commands.steiner, graph, [(0, 1)])
        self.assertRaises(WrongError, commands.steiner, graph, [(0, 2)])


if __name__ == "__main__":
    unittest.main()
