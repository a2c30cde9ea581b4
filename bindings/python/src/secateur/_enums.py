"""The header's constants, by group."""

from enum import Enum, StrEnum

from ._library import lib


class _Answer(Enum):
    def __bool__(self) -> bool:
        raise TypeError(f"a {type(self).__name__} has more than two values: compare it with one of them")


class Status(_Answer, StrEnum):
    """What a call has found out. Each equals its name in lower case, which is how a job gives it."""

    OK = "ok"
    FEASIBLE = "feasible"
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    STOPPED = "stopped"


STATUSES = {getattr(lib, f"SECATEUR_{status.name}"): status for status in Status}


class State(_Answer):
    """What is known of a literal."""

    FALSE = lib.SECATEUR_STATE_FALSE
    OPEN = lib.SECATEUR_STATE_OPEN
    TRUE = lib.SECATEUR_STATE_TRUE


class Direction(Enum):
    """Whether an arc may be used either way."""

    UNDIRECTED = lib.SECATEUR_UNDIRECTED
    DIRECTED = lib.SECATEUR_DIRECTED


class Degree(Enum):
    """Which chosen arcs of a node count. A loop never does."""

    OUT = lib.SECATEUR_DEGREE_OUT
    IN = lib.SECATEUR_DEGREE_IN
    TOTAL = lib.SECATEUR_DEGREE_TOTAL
    CHILDREN = lib.SECATEUR_DEGREE_CHILDREN


class Visit(Enum):
    """Whether all nodes are visited, or any."""

    ALL = lib.SECATEUR_VISIT_ALL
    CHOSEN = lib.SECATEUR_VISIT_CHOSEN


class Growth(Enum):
    """Whether a quantity grows by an arc's amount, or may grow by more."""

    EXACT = lib.SECATEUR_GROWTH_EXACT
    AT_LEAST = lib.SECATEUR_GROWTH_AT_LEAST


class Characteristic(Enum):
    """A count in the graph that the chosen arcs and their ends form."""

    ARCS = lib.SECATEUR_CHARACTERISTIC_ARCS
    NODES = lib.SECATEUR_CHARACTERISTIC_NODES
    COMPONENTS = lib.SECATEUR_CHARACTERISTIC_COMPONENTS
    STRONG_COMPONENTS = lib.SECATEUR_CHARACTERISTIC_STRONG_COMPONENTS
    SINKS = lib.SECATEUR_CHARACTERISTIC_SINKS
    SOURCES = lib.SECATEUR_CHARACTERISTIC_SOURCES


class Relation(Enum):
    """How a first number compares with a second."""

    EQUAL = lib.SECATEUR_RELATION_EQUAL
    NOT_EQUAL = lib.SECATEUR_RELATION_NOT_EQUAL
    AT_MOST = lib.SECATEUR_RELATION_AT_MOST
    AT_LEAST = lib.SECATEUR_RELATION_AT_LEAST
    LESS = lib.SECATEUR_RELATION_LESS
    GREATER = lib.SECATEUR_RELATION_GREATER


class Generator(Enum):
    """A pattern of arcs."""

    CLIQUE = lib.SECATEUR_GENERATOR_CLIQUE
    PAIRS = lib.SECATEUR_GENERATOR_PAIRS
    PATH = lib.SECATEUR_GENERATOR_PATH
    PATH_WITH_LOOPS = lib.SECATEUR_GENERATOR_PATH_WITH_LOOPS
    PRODUCT = lib.SECATEUR_GENERATOR_PRODUCT


class Consistency(Enum):
    """Whether to reason on the bounds of integers, or on all their values."""

    BOUNDS = lib.SECATEUR_CONSISTENCY_BOUNDS
    DOMAIN = lib.SECATEUR_CONSISTENCY_DOMAIN


class Effort(Enum):
    """Which rules propagation runs."""

    FULL = lib.SECATEUR_EFFORT_FULL
    CHEAP = lib.SECATEUR_EFFORT_CHEAP
    ADAPTIVE = lib.SECATEUR_EFFORT_ADAPTIVE


class Culprit(Enum):
    """Who or what has more lessons than places for them."""

    NONE = lib.SECATEUR_CULPRIT_NONE
    TEACHER = lib.SECATEUR_CULPRIT_TEACHER
    CLASS = lib.SECATEUR_CULPRIT_CLASS
    PAIR = lib.SECATEUR_CULPRIT_PAIR
    ROOMS = lib.SECATEUR_CULPRIT_ROOMS
    HOURS = lib.SECATEUR_CULPRIT_HOURS


def constant(member: Enum, group: type[Enum]) -> int:
    if not isinstance(member, group):
        raise TypeError(f"expected a {group.__name__}, not {member!r}")
    return int(member.value)
