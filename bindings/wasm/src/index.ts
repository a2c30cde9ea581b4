// secateur: graph constraints that prune, explain and search.

export type { Each, Pairs, Whole } from "./convert.js";
export * from "./enums.js";
export { type ErrorCode, SecateurError } from "./error.js";
export type { Bound, Fact, Graph, Integer, Literal } from "./handles.js";
export type { BranchingRule, CustomFilter, ExplainScope, PropagateScope, Scope } from "./scope.js";
export type { Part, Row, Shortage, SolverOptions, TimetableOptions } from "./solver.js";
export { Solver } from "./solver.js";
export {
  type Colouring,
  alldifferentBounds,
  balanceColours,
  characteristicBounds,
  colourBipartite,
  colourSimple,
  version,
} from "./stateless.js";
