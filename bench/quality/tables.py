"""Writes the scores as Markdown."""

from collections import Counter
from collections.abc import Iterator
from statistics import mean, median

from driver.report import listing, table
from driver.results import US
from quality.cases import CASES
from quality.families import HELD_OUT, PEERS, TUNED
from quality.runner import Score

METHOD = """\
A gap is how much worse than the reference the solution is after {seconds:g} s on one thread, so a negative
one is better. A family has the mean over the instances that the solver has a solution for. *Bound* is
how far secateur's is from the reference: for a family, the median over the instances that are not proved."""


def percent(gap: float | None) -> str:
    return "" if gap is None else f"{round(gap, 2) + 0:.2f}%"


def mean_gap(scores: list[Score]) -> str:
    gaps = [score.gap for score in scores if score.gap is not None]
    others = Counter("unsolved" if it.outcome == "solved" else it.outcome for it in scores if it.gap is None)
    if len(others) == 1 and not gaps:
        return next(iter(others))
    remarks = ", ".join(f"{count} {outcome}" for outcome, count in others.items())
    return percent(mean(gaps) if gaps else None) + (f" ({remarks})" if remarks else "")


def faults(scores: list[Score]) -> list[str]:
    """A peer's crash is none: the tables show it."""
    amiss = (it for it in scores if it.outcome == "wrong" or (it.outcome == "crashed" and it.solver == US))
    return [f"{it.case}: {it.solver}: {it.outcome}: {it.note}" for it in amiss]


def markdown(scores: list[Score], seconds: float) -> str:
    run = [score for score in scores if score.outcome != "skipped"]
    peers = [peer for peer in PEERS if any(score.solver == peer for score in run)]
    titles = [f">{title}" for title in (US, *(PEERS[peer] for peer in peers))]

    def gaps(names: list[str]) -> tuple[list[Score], list[str]]:
        own, *others = ([it for it in run if it.case in names and it.solver == name] for name in (US, *peers))
        return own, [mean_gap(found) for found in (own, *others)]

    def families(group: str) -> Iterator[list[object]]:
        cases = [case for case in CASES if case.group == group]
        for family in dict.fromkeys(case.family for case in cases):
            own, cells = gaps([case.name for case in cases if case.family == family])
            worst = max((score.gap for score in own if score.gap is not None), default=None)
            bounds = [it.bound_gap for it in own if it.bound_gap is not None and not it.is_proved]
            proofs = sum(score.is_proved for score in own), percent(median(bounds) if bounds else None)
            if own:
                yield [family.title, len(own), *cells, percent(worst), *proofs]

    def instances() -> Iterator[list[object]]:
        for case in CASES:
            own, cells = gaps([case.name])
            for score in own:
                bound = "proved" if score.is_proved else percent(score.bound_gap)
                yield [f"`{case.name}`", *cells, bound, score.peak_kb and round(score.peak_kb / 1024)]

    skipped = Counter(it.note for it in scores if it.outcome == "skipped" and it.solver == US)
    columns = ["Family", ">Instances", *titles, ">Our worst", ">Proved", ">Bound"]
    parts = [
        "## Solutions at a time limit",
        METHOD.format(seconds=seconds),
        *table("### Held out", columns, families(HELD_OUT)),
        *table("### Tuned on", columns, families(TUNED)),
        *table("### By instance", ["Row", *titles, ">Bound", ">The command's MiB"], instances()),
        *listing(
            "### Skipped",
            (note if count == 1 else f"{count} rows: {note}" for note, count in skipped.items()),
        ),
        *listing("### Faults", faults(scores)),
    ]
    return "\n\n".join(parts) + "\n"
