"""Graph constraints that prune, explain and search.

Common jobs are one call, such as `spanning_tree(G, max_degree=3)`. `Solver` has the full model.

Each job that chooses arcs also takes `weight`, `directed`, `names`, `minimize`, `maximize`, `max_cost`,
`limits`, `require`, `forbid`, `why`, `time_limit`, `stop`, `memory`, `seed`, `options`, `executor` and
`workers`. A range is a pair `(least, most)`, in which None is no limit, or one number for exactly so many.
"""

from . import _enums, _library
from ._enums import *  # noqa: F403
from ._errors import (
    BadArgumentError,
    BadHandleError,
    Error,
    InfeasibleError,
    OutOfMemoryError,
    StoppedError,
    TooLargeError,
    WrongPhaseError,
)
from ._handles import Fact, Graph, Integer, Literal
from ._jobs.colouring import Timetable, edge_colouring, timetable
from ._jobs.fleet import routes
from ._jobs.subgraphs import spanning_tree, steiner_tree, subgraph, tree
from ._jobs.walks import path, tour
from ._network import Network
from ._plain import (
    alldifferent_bounds,
    balance_colours,
    characteristic_bounds,
    colour_bipartite,
    colour_simple,
)
from ._scope import Scope
from ._solver import Row, Shortage, Solver
from ._split import SplitResult, SplitSearch

__version__: str = _library.text(_library.lib.secateur_version())

__all__ = [
    "BadArgumentError",
    "BadHandleError",
    "Error",
    "Fact",
    "Graph",
    "InfeasibleError",
    "Integer",
    "Literal",
    "Network",
    "OutOfMemoryError",
    "Row",
    "Scope",
    "Shortage",
    "Solver",
    "SplitResult",
    "SplitSearch",
    "StoppedError",
    "Timetable",
    "TooLargeError",
    "WrongPhaseError",
    "alldifferent_bounds",
    "balance_colours",
    "characteristic_bounds",
    "colour_bipartite",
    "colour_simple",
    "edge_colouring",
    "path",
    "routes",
    "spanning_tree",
    "steiner_tree",
    "subgraph",
    "timetable",
    "tour",
    "tree",
]
__all__ += _enums.__all__
