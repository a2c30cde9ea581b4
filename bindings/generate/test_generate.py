"""A new function of the header reaches each language by itself, or is refused with its name."""

import unittest
from pathlib import Path

import cpp
import python
import typescript
from header import Header

ROOT = Path(__file__).resolve().parents[2]
HEADER = (ROOT / "include/secateur.h").read_text()


def generated(parameters: str, doc: str = "Requires something. Call it before sealing.") -> str:
    """All layers, with the function secateur_new_rule and the constants SECATEUR_SIDE_."""
    added = "/**\n * A side: the left one.\n */\n#define SECATEUR_SIDE_LEFT 0\n\n"
    added += f"/**\n * {doc}\n */\nsecateur_status secateur_new_rule({parameters});\n\n"
    header = Header(added + HEADER)
    files = cpp.files(header, ROOT) | python.files(header) | typescript.files(header)
    return "\n".join(line.strip() for lines in files.values() for line in lines)


class NewFunction(unittest.TestCase):
    def test_it_needs_no_entry_in_the_table(self) -> None:
        layers = generated(
            "secateur_solver *solver, secateur_graph_id graph, int32_t side, const int64_t *costs, "
            "size_t count, secateur_integer_id *total",
            "Sets `*total` to a sum, before sealing, on SECATEUR_SIDE_LEFT. "
            "`count` is the number of arcs, or 1 for all.",
        ).splitlines()
        for line in (
            "/// Returns a sum, before sealing, on `Side::left`.",
            "Result<Integer> new_rule(Graph graph, Side side, const List<int64_t> &costs) {",
            "class Side(Enum):",
            "def new_rule(self, graph: Graph, side: Side, costs: int | Numbers) -> Integer:",
            'self._post("new_rule", c_graph, c_side, c_costs, len(c_costs), total)',
            '"new_rule": "g....",',
            "export type Side = keyof typeof constants.sides;",
            '* Returns a sum, before sealing, on "left".',
            "newRule(graph: Graph, side: Side, costs: Each<Whole>): Integer {",
        ):
            self.assertIn(line, layers)

    def test_what_cannot_be_generated_is_refused(self) -> None:
        for parameters, cause in (
            ("secateur_graph_id graph", "must take a solver"),
            ("secateur_solver *solver, const uint32_t *nodes", "a length after their arrays"),
            (
                "secateur_solver *solver, const uint32_t *nodes, size_t pairs",
                "`pairs` is not named as a count",
            ),
            ("secateur_solver *solver, uint32_t *hours", "may be an array"),
            ("secateur_solver *solver, int32_t flag", "named after its group"),
            ("secateur_solver *solver, secateur_stop_callback stop", "`stop` has a type that is not known"),
        ):
            with self.assertRaisesRegex(ValueError, f"secateur_new_rule .*{cause}.* BY_HAND"):
                generated(parameters)

    def test_a_call_that_may_not_build_is_not_taken_for_one(self) -> None:
        with self.assertRaisesRegex(ValueError, "not in READS or SOLVES"):
            generated("secateur_solver *solver", "Restarts the search.")

    def test_no_function_escapes(self) -> None:
        with self.assertRaisesRegex(ValueError, "no doc comment.*bare"):
            Header("secateur_status secateur_bare(secateur_solver *solver);\n\n" + HEADER)
        with self.assertRaisesRegex(ValueError, "the header lacks.*narrow"):
            Header(HEADER.replace("secateur_narrow(", "secateur_tighten("))
