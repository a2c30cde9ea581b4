"""PyVRP with its default settings (Wouda, Lan and Kool 2024)."""

import numpy as np
import pyvrp

from quality.course import Course
from quality.fleets import Fleet, Trips

# The cost that it gives an infeasible solution.
NO_SOLUTION = np.iinfo(np.int64).max


def solve(fleet: Fleet, seconds: float) -> tuple[Trips, Course]:
    nodes, model = len(fleet.distance), pyvrp.Model()
    places = [model.add_location(x=0, y=0) for _ in range(nodes)]
    windows: list[dict[str, int]] = [{}] * nodes
    if fleet.windows is not None:
        windows = [{"tw_early": ready, "tw_late": due} for ready, due in fleet.windows.tolist()]
    model.add_depot(places[0])
    model.add_vehicle_type(fleet.vehicles[1], capacity=fleet.capacity, **windows[0])
    for node in range(1, nodes):
        model.add_client(
            places[node], delivery=0 if fleet.demand is None else int(fleet.demand[node]), **windows[node]
        )
    off_diagonal = 1 - np.eye(nodes, dtype=np.int64)
    duration = 0 * fleet.distance if fleet.duration is None else fleet.duration
    data = model.data().replace(
        distance_matrices=[fleet.distance * off_diagonal], duration_matrices=[duration * off_diagonal]
    )
    course, is_late = Course(), pyvrp.stop.MaxRuntime(seconds)

    def stop(cost: int) -> bool:
        if cost < NO_SOLUTION:
            course.note(cost)
        return bool(is_late(cost))

    best = pyvrp.solve(data, stop=stop, display=False).best
    routes = best.routes() if best.is_feasible() else []
    return [[0, *(stop.idx + 1 for stop in route if stop.is_client()), 0] for route in routes], course
