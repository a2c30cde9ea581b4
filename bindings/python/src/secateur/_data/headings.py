"""The usual headings of columns."""

import re
from collections.abc import Hashable, Iterable

from .._errors import BadArgumentError

ENDS = [
    ("from source tail src origin", "to target head dst dest destination"),
    ("u", "v"),
    ("i", "j"),
    ("node1", "node2"),
    ("v1", "v2"),
]
"""The pairs that head an arc's tail and head."""
ENDS_OR_TIMES = ("start", "end")
"""The pair that does so if no other does."""
WEIGHT = "weight cost length distance dist"
QUANTITY = f"{WEIGHT} price fare time duration km m mi miles metres meters minutes min hours seconds"
"""Words that promise numbers, whatever the cells hold."""
LABEL = "id osmid fid gid index key no nr number row edge arc name label ref code unnamed color colour"
"""Columns that may hold numbers, but never amounts."""
LATITUDE, LONGITUDE = "lat latitude", "lon lng long longitude"
NAME = "name label city town place site stop location customer cust node id"
DEMAND, PRIZE = "demand demands load quantity", "prize prizes profit score reward"
READY = "ready earliest open opens twstart windowstart timewindowstart"
DUE = "due latest close closes deadline twend windowend timewindowend"
SERVICE = "service"
TEACHER, CLASS = "teacher teachers instructor lecturer professor tutor", "class classes group groups form"

_UNITS = "in deg degrees kg t m km mi ft miles metres meters s sec seconds min minutes h hours eur usd gbp"
# Words that leave a heading's meaning as it is.
_FILLERS = f"{_UNITS} id no name node vertex coord coordinate time date duration"


def words(heading: Hashable) -> list[str]:
    """In lower case and up to a unit in brackets: `FromNodeId` has three, and `Cost (EUR)` one."""
    text = re.split(r"[(\[（]", str(heading))[0]  # noqa: RUF001
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower())


def is_one_of(heading: Hashable, usual: str) -> bool:
    """Whether a heading is one of the `usual` words, with only fillers after it."""
    parts = words(heading)
    while parts:
        if re.sub(r"(?<=.)coord$", "", "".join(parts)) in usual.split():
            return True
        if parts.pop() not in _FILLERS.split():
            break
    return False


def is_weight(heading: Hashable) -> bool:
    """Whether it is a usual word and at most a unit, as in `length_m`."""
    parts = words(heading)
    return bool(parts) and parts[0] in WEIGHT.split() and set(parts[1:]) <= set(_UNITS.split())


def is_label(heading: Hashable) -> bool:
    parts = [part for part in words(heading) if not part.isdigit()]
    return bool(parts) and parts[-1] in LABEL.split()


def find(headings: Iterable[Hashable], usual: str) -> Hashable | None:
    """The one heading with a meaning, if any."""
    found = [heading for heading in headings if is_one_of(heading, usual)]
    if len(found) > 1:
        raise BadArgumentError(f"the columns {listed(found)} mean the same: drop or rename all but one")
    return found[0] if found else None


def listed(items: Iterable[object], most: int = 12) -> str:
    """For a message."""
    shown = [repr(item) for item, _ in zip(items, range(most + 1), strict=False)]
    return ", ".join([*shown[:most], "..."] if len(shown) > most else shown)
