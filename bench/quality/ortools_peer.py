"""The routing solver of OR-Tools, with guided local search, as its manual advises for good solutions."""

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from quality.course import Course
from quality.fleets import Fleet, Trips

# Each vehicle slows the search, so an unlimited fleet is cut to somewhat more than the demands fill.
SPARE_RATIO, SPARE = 1.25, 3


def solve(fleet: Fleet, seconds: float) -> tuple[Trips, Course]:
    nodes, vehicles = len(fleet.distance), fleet.vehicles[1]
    if fleet.demand is not None and vehicles == nodes:
        vehicles = int(SPARE_RATIO * fleet.demand.sum() / fleet.capacity) + SPARE
    manager = pywrapcp.RoutingIndexManager(nodes, vehicles, 0)
    model = pywrapcp.RoutingModel(manager)
    # Matrices, so that the search never calls Python.
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(fleet.distance.tolist()))
    if fleet.demand is not None:
        model.AddDimension(
            model.RegisterUnaryTransitVector(fleet.demand.tolist()), 0, fleet.capacity, True, "load"
        )
    if fleet.windows is not None and fleet.duration is not None:
        windows = fleet.windows.tolist()
        model.AddDimension(
            model.RegisterTransitMatrix(fleet.duration.tolist()), windows[0][1], windows[0][1], True, "time"
        )
        for node in range(1, nodes):
            model.GetDimensionOrDie("time").CumulVar(manager.NodeToIndex(node)).SetRange(*windows[node])
    # With no vehicle to spare it often has no start, unless it may leave customers out at a price.
    price = nodes * int(fleet.distance.max())
    for node in range(1, nodes) if fleet.vehicles[0] == vehicles else ():
        model.AddDisjunction([manager.NodeToIndex(node)], price)

    settings, first = pywrapcp.DefaultRoutingSearchParameters(), routing_enums_pb2.FirstSolutionStrategy
    settings.first_solution_strategy = (
        first.SAVINGS if fleet.windows is None else first.PARALLEL_CHEAPEST_INSERTION
    )
    settings.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.time_limit.FromMilliseconds(round(1000 * seconds))
    course = Course()
    model.AddAtSolutionCallback(
        lambda: course.note(cost) if (cost := model.CostVar().Min()) < price else None
    )
    solution, trips = model.SolveWithParameters(settings), []
    for vehicle in range(vehicles if solution else 0):
        stops = [model.Start(vehicle)]
        while not model.IsEnd(stops[-1]):
            stops.append(solution.Value(model.NextVar(stops[-1])))
        if len(stops) > 2:
            trips.append([manager.IndexToNode(stop) for stop in stops])
    return trips if sum(len(trip) - 2 for trip in trips) == nodes - 1 else [], course
