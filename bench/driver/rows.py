"""What is measured: the jobs, their instances and the targets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

# The many small rows of these groups have a shorter time limit, and share each peer's process.
BRIEF_GROUPS = ("papers", "ladders")
BRIEF_LIMIT = 2.0
HARD_LIMIT = 5.0
GROUP_LIMITS = dict.fromkeys(BRIEF_GROUPS, BRIEF_LIMIT) | {"hard": HARD_LIMIT}

PAPER_NODES = (25, 50, 75, 100)
PAPER_DENSITIES = tuple(f"{tenths / 10:g}" for tenths in range(1, 11))

GROWTH_NODES = (100_000, 1_000_000)
GROWTH_TARGET = 20
READING_TARGET = 0.2


@dataclass(frozen=True)
class Job:
    """`command` is secateur's, less the file. `problem` is the peers' and the checker's name for it."""

    name: str
    title: str
    problem: str
    command: str
    peers: tuple[str, ...]
    minimize: bool = False


ENDS = "path --from 1 --to {last}"
VIA = ENDS + " --via @{side}"
ROOTED = "tree --roots {last}"
BINTREE = Job(
    "bintree", "Binary tree", "bintree", f"{ROOTED} --trees 1 --children ..2 --any", ("pychoco", "cpsat")
)
HAMPATH = Job(
    "hampath", "Hamiltonian path", "hampath", f"{ENDS} --all-nodes --any", ("pychoco", "cpsat", "gecode")
)
PATH = Job("path", "Path through nodes", "path", f"{VIA} --any", ("pychoco", "cpsat"))
CHEAPEST_PATH = Job("cheapest-path", "Cheapest path", "path", f"{VIA} --minimize", PATH.peers, True)
CYCLE = Job("cycle", "Hamiltonian cycle", "tour", "tour --any", ("choco", "cpsat"))
TSP = Job("tsp", "Cheapest tour", "tour", "tour --minimize", CYCLE.peers, True)
ATSP = replace(TSP, name="atsp", peers=("cpsat",))  # Choco's graph model is undirected.
DEGREE_3 = Job(
    "degree3",
    "Spanning tree, degree at most 3",
    "dcmst",
    "spanning-tree --max-degree 3",
    ("choco", "highs"),
    True,
)
DEGREES = replace(
    DEGREE_3, name="degrees", title="Spanning tree, degrees 1 to 3", command="spanning-tree --degrees {side}"
)
ALLDIFF = Job("alldiff", "Alldifferent", "alldiff", "alldiff --filter", ("pychoco", "gecode"))
TIMETABLE = Job("timetable", "Timetable", "timetable", "timetable", ("rustworkx",), True)
TREE_FILTER = Job("tree-filter", "Tree filter", "", f"{ROOTED} --filter", ())


@dataclass(frozen=True)
class Source:
    """Arguments of generate.py, or names of public files. `side` gives mandatory nodes or degree bounds."""

    name: str
    title: str
    main: str
    side: str = ""
    size: int = 0
    public: bool = False
    solvable: bool = False
    optimum: int | None = None


def planted(nodes: int, degree: int, via: int = 0) -> Source:
    return Source(
        f"planted-{nodes}-{degree}",
        f"`planted` {nodes:,} nodes, degree {degree}" + (f", through {via:,}" if via else ""),
        f"planted --nodes {nodes} --degree {degree}",
        f"mandatory --nodes {nodes} --count {via}" if via else "",
        nodes,
        solvable=True,
    )


def digraph(nodes: int, density: str) -> Source:
    title = f"`digraph` {nodes} nodes, density {density}"
    return Source(
        f"digraph-{nodes}-{density}", title, f"digraph --nodes {nodes} --density {density}", size=nodes
    )


def complete(family: str, nodes: int, degrees: bool = False) -> Source:
    main = f"{family} --nodes {nodes}" + (" --density 1" if family == "graph" else "")
    side = f"degrees --nodes {nodes} --largest 3" if degrees else ""
    return Source(
        f"{family}-{nodes}", f"`{family}` {nodes} nodes, complete", main, side, nodes, solvable=True
    )


def ranges(family: str, rows: int) -> Source:
    return Source(
        f"{family}-{rows}", f"`{family}` {rows:,} rows", f"{family} --rows {rows}", size=rows, solvable=True
    )


def school(classes: int) -> Source:
    main = f"timetable --classes {classes} --hours 40"
    return Source(str(classes), f"{classes:,} classes, 40 hours", main, size=classes, solvable=True)


def public(file: str, optimum: int | None = None) -> Source:
    name, kind = file.split(".")
    side = f"{name}.degrees" if kind == "dimacs" else ""
    return Source(name, name, file, side, public=True, solvable=True, optimum=optimum)


@dataclass(frozen=True)
class Row:
    """`target` is in times faster than the fastest peer."""

    group: str
    job: Job
    source: Source
    target: int | None = None

    @property
    def name(self) -> str:
        return f"{self.group}/{self.job.name}/{self.source.name}"

    @property
    def peers(self) -> tuple[str, ...]:
        return () if self.group == "growth" else self.job.peers

    def limit(self, asked: float) -> float:
        return min(asked, GROUP_LIMITS.get(self.group, asked))


TARGETS = [
    (BINTREE, planted(1000, 3), 300),
    (HAMPATH, planted(10_000, 3), 100),
    (HAMPATH, planted(10_000, 5), 100),
    (PATH, planted(10_000, 5, via=500), 100),
    (CYCLE, public("alb5000.hcp"), 20),
    (DEGREE_3, complete("graph", 700), 15),
    (DEGREES, complete("graph", 300, degrees=True), 50),
    (DEGREES, complete("euclidean", 200, degrees=True), 30),
    (CHEAPEST_PATH, planted(1000, 5, via=50), 10),
    (TSP, public("kroA100.tsp", 21282), 50),
    (ATSP, public("ft53.atsp", 6905), 10),
    (ALLDIFF, ranges("intervals", 100_000), 20),
    (ALLDIFF, ranges("onion", 1_000_000), 3),
    (TIMETABLE, school(10_000), 5),
]

PUBLIC = [
    (CYCLE, public("alb1000.hcp")),
    (TSP, public("berlin52.tsp", 7542)),
    (TSP, public("rd100.tsp", 7910)),
    (TSP, public("ch130.tsp", 6110)),
    (ATSP, public("ftv64.atsp", 1839)),
    (ATSP, public("ftv33.atsp", 1286)),
    (DEGREES, public("r123_300_1.dimacs", 2462)),
    (DEGREES, public("dcmst200_1.dimacs", 12031)),
]

# Graphs of the FHCP Challenge Set that the search was not tuned on.
HARD = [Row("hard", CYCLE, public(f"graph{number}.col")) for number in range(7, 400, 25)]

STEPS = (100, 300, 1000, 3000, 10_000, 30_000, 100_000)

# For each job: what its sizes count, and its instances from small to large.
LADDERS = {
    BINTREE: ("nodes (planted, degree 3)", [planted(n, 3) for n in STEPS]),
    HAMPATH: ("nodes (planted, degree 3)", [planted(n, 3) for n in STEPS]),
    PATH: ("nodes (planted, degree 5, through 5%)", [planted(n, 5, n // 20) for n in STEPS[:6]]),
    CHEAPEST_PATH: ("nodes (planted, degree 5, through 5%)", [planted(n, 5, n // 20) for n in STEPS[:4]]),
    TSP: ("nodes (euclidean)", [complete("euclidean", n) for n in (10, 20, 40, 80)]),
    DEGREE_3: ("nodes (graph, complete)", [complete("graph", n) for n in (50, 100, 200, 400)]),
    ALLDIFF: ("rows (intervals)", [ranges("intervals", n) for n in STEPS[2:]]),
    TIMETABLE: ("classes (40 hours)", [school(n) for n in (30, *STEPS[:4])]),
}

PAPERS = {
    (job, nodes): [Row("papers", job, digraph(nodes, density)) for density in PAPER_DENSITIES]
    for job in (HAMPATH, BINTREE)
    for nodes in PAPER_NODES
}
GROWTH = [
    [Row("growth", job, planted(n, 3)) for n in GROWTH_NODES] for job in (TREE_FILTER, BINTREE, HAMPATH)
]
READING = Row("growth", replace(TREE_FILTER, name="reading", title="Reading"), planted(200_000, 5))

ROWS = [
    *(Row("targets", *row) for row in TARGETS),
    *(Row("public", *row) for row in PUBLIC),
    *HARD,
    *(row for rows in PAPERS.values() for row in rows),
    *(Row("ladders", job, source) for job, (_, sources) in LADDERS.items() for source in sources),
    *(row for pair in GROWTH for row in pair),
    READING,
]


def is_selected(name: str, patterns: list[str]) -> bool:
    """A pattern is a run of whole parts of a row's name, and may hold wildcards. None selects all rows."""
    return not patterns or any(fnmatchcase(f"/{name}/", f"*/{pattern.strip('/')}/*") for pattern in patterns)


def select(patterns: list[str], others: Sequence[str] = ()) -> list[Row]:
    """Each pattern must match a row, or one of the `others` names."""
    for pattern in patterns:
        if not any(is_selected(name, [pattern]) for name in (*(row.name for row in ROWS), *others)):
            raise ValueError(f"no row matches `{pattern}`; --list names the rows")
    return [row for row in ROWS if is_selected(row.name, patterns)]
