"""Writes the results as Markdown."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from driver import rows as catalogue
from driver.figures import Span, combine, median, median_measure, ratios, show, times
from driver.judging import all_disagreements, disagreements, instance_name
from driver.results import US, Results, Run
from driver.rivals import title
from driver.rows import Row
from driver.secateur import REPEAT_SECONDS, REPEATS

ENOUGH_SEEDS = 5

METHOD = f"""\
Times are seconds to build the model and solve on one thread, without reading the file. On each instance a
peer runs once. secateur's time is the median of {REPEATS} runs, or of fewer once they have taken
{REPEAT_SECONDS:g} s. A time in a table is the median over seeds.

*Times faster* is the median over seeds of (the time of the fastest peer on that instance / secateur's), so it
need not be the quotient of the times shown. *Least* and *Greatest* are over the same seeds. A run that times
out counts as the limit, and a figure that depends on it is marked "over" or "under". A peer that crashed or
was not run on an instance has no part in that instance's ratio."""


def table(heading: str, columns: list[str], lines: Iterable[list[object]]) -> Iterator[str]:
    """A column whose name starts with ">" is set to the right. Without lines there is no table."""
    body = [["-" if cell in (None, "") else str(cell) for cell in line] for line in lines]
    if body:
        names = [name.removeprefix(">") for name in columns]
        rule = ["--:" if name.startswith(">") else "---" for name in columns]
        yield heading
        yield "\n".join(f"| {' | '.join(cells)} |" for cells in (names, rule, *body))


def listing(heading: str, items: Iterable[str]) -> Iterator[str]:
    if lines := [f"- {item}" for item in items]:
        yield heading
        yield "\n".join(lines)


def timing(runs: list[Run]) -> str:
    """A solver's median time, and how many of its runs gave no time."""
    others = Counter(run.outcome for run in runs if run.outcome != "solved")
    middle = median(times(runs))
    if len(others) == 1 and others.total() == len(runs):
        return str(middle or runs[0].outcome)
    remarks = ", ".join(f"{count} {outcome}" for outcome, count in others.items())
    return f"{middle or '-'} ({remarks})" if remarks else str(middle or "-")


def by_peer(runs: list[Run]) -> dict[str, list[Run]]:
    peers = dict.fromkeys(run.solver for run in runs if run.solver != US)
    return {title(peer): [run for run in runs if run.solver == peer] for peer in peers}


def spread(found: list[Span]) -> list[Span | None]:
    return [median(found), combine(min, found), combine(max, found)]


def comparison(instances: list[list[Run]]) -> list[object]:
    """The cells under COMPARISON."""
    runs, found = [run for runs in instances for run in runs], ratios(instances)
    ours = timing([run for run in runs if run.solver == US])
    peers = "; ".join(f"{peer} {timing(its)}" for peer, its in by_peer(runs).items())
    return [ours, peers, *spread(found)]


COMPARISON = [">secateur", "Peers", ">Times faster", ">Least", ">Greatest"]


def verdict(results: Results, rows: list[Row], found: list[Span], meets: Callable[[float], bool]) -> str:
    """Whether the median of the figures meets a target, with whatever weakens that finding."""
    if any(disagreements(row.source, runs) for row in rows for runs in results.instances(row.name)):
        return "**no: see the disagreements**"
    middle, seeds = median(found), len(found)
    if middle is None:
        return "not measured"
    ends = meets(middle.low), meets(middle.high)
    words = ["yes" if all(ends) else "unknown" if any(ends) else "**no**"]
    if seeds < ENOUGH_SEEDS and not rows[0].source.public:
        words.append(f"on {seeds} seed{'s' * (seeds > 1)} only")
    for peer in rows[0].peers:
        outcomes = {run.outcome for run in results.of(rows[0].name, peer)}
        if not outcomes or outcomes & {"crashed", "not installed"}:
            words.append(f"without {title(peer)}")
    return ", ".join(words)


def target_line(results: Results, row: Row) -> list[object]:
    instances = results.instances(row.name)
    line = [row.job.title, row.source.title, *comparison(instances)]
    if (target := row.target) is None:
        return line
    return [*line, target, verdict(results, [row], ratios(instances), lambda ratio: ratio >= target)]


def measure(runs: list[Run], key: str, unit: float = 1) -> str | None:
    value = median_measure(runs, key)
    return None if value is None else show(value / unit)


def cost_line(results: Results, row: Row) -> list[object]:
    ours = results.of(row.name, US)

    def of_peers(key: str, unit: float = 1) -> str:
        peers = by_peer(results.rows[row.name]).items()
        return "; ".join(f"{peer} {measure(its, key, unit) or '-'}" for peer, its in peers)

    return [
        row.job.title,
        row.source.title,
        measure(ours, "wall_seconds"),
        measure(ours, "arena_bytes", 2**20),
        measure(ours, "peak_kb", 2**10),
        of_peers("peak_kb", 2**10),
        of_peers("solve_seconds"),
    ]


def paper_tables(results: Results) -> Iterator[str]:
    summary: list[list[object]] = []
    grid: list[list[object]] = []
    for (job, nodes), rows in catalogue.PAPERS.items():
        if instances := [runs for row in rows for runs in results.instances(row.name)]:
            infeasible = sum(any(run.status == "infeasible" for run in runs) for runs in instances)
            summary.append([job.title, nodes, len(instances), infeasible, *comparison(instances)])
            grid.append([job.title, nodes, *(median(ratios(results.instances(row.name))) for row in rows)])
    heading = "## The papers' families\n\nRandom `digraph`s. Medians are over all densities and seeds."
    yield from table(heading, ["Job", ">Nodes", ">Instances", ">Infeasible", *COMPARISON], summary)
    densities = [f">{density}" for density in catalogue.PAPER_DENSITIES]
    if len(results.head.versions) > 1:
        yield from table("Times faster, by density:", ["Job", ">Nodes", *densities], grid)


def growth_lines(results: Results) -> Iterator[list[object]]:
    target = catalogue.GROWTH_TARGET
    for pair in catalogue.GROWTH:
        small, large = (results.of(row.name, US) for row in pair)
        if small or large:
            seeds = (times([a, b]) for a in small for b in large if a.seed == b.seed)
            found = [both[1] / both[0] for both in seeds if len(both) == 2]
            met = verdict(results, pair, found, lambda factor: factor <= target)
            yield [pair[0].job.title, timing(small), timing(large), *spread(found), f"at most {target}", met]


def reading_lines(results: Results) -> Iterator[list[object]]:
    row, target = catalogue.READING, catalogue.READING_TARGET
    if runs := results.rows[row.name]:
        seconds = [run.measures["read_seconds"] for run in runs if run.outcome == "solved"]
        found = [Span(value, value) for value in seconds]
        met = verdict(results, [row], found, lambda value: value < target)
        yield [row.source.title, *spread(found), f"under {target}", met]


def agreement(results: Results, rows: list[Row]) -> str:
    if faults := all_disagreements(results):
        return "\n\n".join(listing("## Disagreements", faults))
    solved = [
        [run.solver for run in runs if run.outcome == "solved"]
        for row in rows
        for runs in results.instances(row.name)
    ]
    ours = [solvers for solvers in solved if US in solvers]
    return (
        f"No answers disagree, and every solution passed the checker. "
        f"secateur settled {len(ours)} instances, "
        f"and a peer settled {sum(len(solvers) > 1 for solvers in ours)} of them too."
    )


def gaps(results: Results, rows: list[Row]) -> Iterator[str]:
    for row in rows:
        runs = results.rows[row.name]
        if not runs:
            yield f"{row.name}: the run ended before this row"
        for run in runs:
            if run.outcome == "skipped":
                yield f"{instance_name(row, run.seed)}: skipped: {run.note}"
            elif run.outcome == "crashed":
                yield f"{instance_name(row, run.seed)}: {title(run.solver)} crashed: {run.note}"


def blocks(results: Results) -> Iterator[str]:
    head = results.head
    chosen = [row for row in catalogue.ROWS if row.name in head.rows]

    def reached(*groups: str) -> list[Row]:
        return [row for row in chosen if row.group in groups and results.rows[row.name]]

    def lines(group: str) -> list[list[object]]:
        return [target_line(results, row) for row in reached(group)]

    brief = min(head.limit, catalogue.BRIEF_LIMIT)
    yield from listing(
        "# Benchmark",
        [
            f"Date: {head.date}",
            f"Machine: {head.machine}",
            "Versions: " + "; ".join(f"{title(name)} {version}" for name, version in head.versions.items()),
            f"Time limit: {head.limit:g} s, and {brief:g} s for the papers' families and the ladders",
            f"Seeds: {', '.join(map(str, head.seeds))}",
        ],
    )
    if not chosen:
        return
    yield METHOD
    yield agreement(results, chosen)
    names = ["Job", "Instance"]
    yield from table("## Targets", [*names, *COMPARISON, ">Target", "Met"], lines("targets"))
    yield from table("## More public instances", [*names, *COMPARISON], lines("public"))
    hard = f"## Hard Hamiltonian cycles\n\nThe limit is {min(head.limit, catalogue.HARD_LIMIT):g} s."
    yield from table(hard, [*names, *COMPARISON], lines("hard"))
    yield from paper_tables(results)
    rest = [">Least", ">Greatest", "Target", "Met"]
    yield from table(
        "## Growth\n\nsecateur alone, on `planted` of degree 3. The two sizes are divided seed by seed.",
        ["Job", *(f">{nodes:,} nodes" for nodes in catalogue.GROWTH_NODES), ">Times as long", *rest],
        growth_lines(results),
    )
    yield from table("## Reading a million arcs", ["Instance", ">Seconds", *rest], reading_lines(results))
    yield from table(
        "## Whole command and memory\n\nThe whole command includes starting, reading and printing JSON. "
        "A peak is the resident memory of a whole process,\nwith a peer's Python or JVM. "
        "The last column leaves out the building of their models.",
        [*names, ">Whole command, s", ">Arena, MiB", ">Peak, MiB", "Peers' peaks, MiB", "Peers' solving, s"],
        (cost_line(results, row) for row in reached("targets", "public", "growth")),
    )
    yield from table("## Ladders", [*names, *COMPARISON], lines("ladders"))
    yield from listing("## Not measured", gaps(results, chosen))


def markdown(results: Results) -> str:
    return "\n\n".join(blocks(results)) + "\n"
