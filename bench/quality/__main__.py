"""Solve one job in the peers' environment: python -m quality SOLVER MODEL FILE-OR-SIZE SEED SECONDS

It checks the solution, and prints a line of JSON with costs in the model's units.
"""

import importlib
import json
import sys
from collections.abc import Callable
from pathlib import Path

from quality.course import Course
from quality.fleets import READERS
from quality.text import WrongError, expect

Reply = dict[str, object]


def ours(model: str, instance: str, seed: int, seconds: float) -> Reply:
    # A peer can run without the package.
    from secateur import Status

    from quality import networks, trips
    from quality.job import Job

    builders: dict[str, Callable[[], Job]] = {
        **dict.fromkeys(READERS, lambda: trips.routes(READERS[model](Path(instance)))),
        "orienteering": lambda: trips.orienteering(Path(instance)),
        "pricing": lambda: trips.pricing(Path(instance)),
        "prize_tree": lambda: networks.prize_tree(Path(instance)),
        "heaviest_piece": lambda: networks.heaviest_piece(Path(instance)),
        "reserve": lambda: networks.reserve(int(instance), seed),
        "cables": lambda: networks.cables(int(instance), seed),
    }
    job = builders[model]()
    course = Course()
    job.solver.seal()
    job.solver.set_solution_callback(lambda solver: course.note(solver.value(job.cost)))
    job.solver.set_time_limit(seconds)
    expect(job.solver.minimize(job.cost) != Status.INFEASIBLE, "infeasible, though there is a solution")
    cost = job.solver.value(job.cost) if job.solver.has_solution() else None
    expect(cost is None or job.audit() == cost, f"the solution does not cost {cost}")
    bound = job.solver.lower_bound()
    return {"cost": cost, "bound": bound, "unit": job.unit, "baseline": job.baseline, "course": course.steps}


def theirs(peer: str, model: str, instance: str, seconds: float) -> Reply:
    fleet = READERS[model](Path(instance))
    trips, course = importlib.import_module(f"quality.{peer}_peer").solve(fleet, seconds)
    return {"cost": fleet.cost(trips) if trips else None, "unit": fleet.unit, "course": course.steps}


def main() -> None:
    if len(sys.argv) != 6:
        sys.exit(__doc__)
    solver, model, instance, seed, seconds = sys.argv[1:]
    try:
        if solver == "secateur":
            reply = ours(model, instance, int(seed), float(seconds))
        else:
            reply = theirs(solver, model, instance, float(seconds))
    except WrongError as error:
        reply = {"wrong": str(error)}
    print(json.dumps(reply))


if __name__ == "__main__":
    main()
