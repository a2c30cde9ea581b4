"""The families of jobs, and what an instance of one is."""

from dataclasses import dataclass

TUNED, HELD_OUT = "quality/tuned", "quality/held-out"
LIMIT = 5.0
PEERS = {"pyvrp": "PyVRP", "ortools": "OR-Tools"}


@dataclass(frozen=True)
class Family:
    """`model` is one of __main__.py, a subcommand, or MiniZinc."""

    name: str
    title: str
    model: str
    peers: tuple[str, ...] = ()

    @property
    def is_command(self) -> bool:
        return self.model in ("tour", "path", "steiner", "minizinc")


@dataclass(frozen=True)
class Case:
    """`instance` is a public file or, without a reference, the size of a generated one."""

    family: Family
    instance: str
    reference: float | None = None
    is_optimum: bool = False
    group: str = TUNED

    @property
    def name(self) -> str:
        return f"{self.group}/{self.family.name}/{self.instance.rpartition('/')[2]}"


def optima(family: Family, values: dict[str, float]) -> list[Case]:
    return [Case(family, file, value, True) for file, value in values.items()]


def best_known(family: Family, values: dict[str, float]) -> list[Case]:
    return [Case(family, file, value) for file, value in values.items()]


ROUTERS = tuple(PEERS)
CVRP_SMALL = Family("cvrp-small", "Routes with a capacity, up to 50 customers", "cvrp", ROUTERS)
CVRP = Family("cvrp", "Routes with a capacity, up to 1,000 customers", "cvrp", ROUTERS)
VRPTW = Family("vrptw", "Routes with time windows", "vrptw", ROUTERS)
TSPTW = Family("tsptw", "One trip with time windows", "tsptw", ROUTERS)
ORIENTEERING = Family("orienteering", "Most prizes within a length", "orienteering")
PRICING = Family("pricing", "A path with prizes, loads and windows", "pricing")
TSP = Family("tsp", "Tours, up to 2,400 cities", "tour")
TSP_LARGE = Family("tsp-large", "Tours, up to 14,000 cities", "tour")
SOP = Family("sop", "A path with precedences", "path")
PRIZE_TREE = Family("prize-tree", "Trees with prizes", "prize_tree")
HEAVIEST_PIECE = Family("heaviest-piece", "The heaviest connected piece", "heaviest_piece")
RESERVE = Family("reserve", "A connected reserve, against greedy growth", "reserve")
CABLES = Family("cables", "Cables with a capacity, against Esau and Williams", "cables")
STEINER = {n: Family(f"steiner-{n}", f"Steiner trees, PACE track {n}", "steiner") for n in (1, 2, 3)}
MINIZINC = Family("minizinc", "Models of the MiniZinc Challenge", "minizinc")
