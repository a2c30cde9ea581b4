// The solver's findings, in sentences.

import { type Choice, type Shape, edges, nodes } from "./network.js";
import type { Choices, Deduction } from "./reasoner.js";

export type EdgeState = Choice | Deduction["state"] | "open";

const and = new Intl.ListFormat("en-GB");

/** The word joiners keep a name on one line. */
export const names = (list: number[]) =>
  and.format(list.map((edge) => edges[edge]!.name.replace("–", "\u2060–\u2060")));

export const amount = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Such as "the example requires A–B, and you required B–C". */
export function deeds(list: number[], choices: Choices, example: Set<number>): string {
  const by = (who: string, isExample: boolean, verbs: Record<Choice, string>) => {
    const parts = Object.entries(verbs).flatMap(([choice, verb]) => {
      const some = list.filter((edge) => choices.get(edge) === choice && example.has(edge) === isExample);
      return some.length ? [`${verb} ${names(some)}`] : [];
    });
    return parts.length ? [`${who} ${parts.join(", and ")}`] : [];
  };
  return [
    ...by("the example", true, { required: "requires", forbidden: "forbids" }),
    ...by("you", false, { required: "required", forbidden: "forbade" }),
  ].join(", and ");
}

/** The nodes that some edges join to `start`. */
function reach(start: number, usable: number[]): Set<number> {
  const reached = new Set([start]);
  for (const node of reached) {
    for (const { ends } of usable.map((edge) => edges[edge]!)) {
      if (ends.includes(node)) reached.add(ends[0]).add(ends[1]);
    }
  }
  return reached;
}

/** A sentence, and the decided edges that it rests on. */
export interface Step {
  text: string;
  cited: number[];
}

/** The last step of a deduction: a plain rule that fits the edges decided before it, or else a search. */
export function lastStep(
  edge: number,
  { state, earlier }: Deduction,
  stateOf: (edge: number) => EdgeState,
  shape: Shape,
): Step {
  const used = earlier.filter((edge) => ["required", "forced"].includes(stateOf(edge)));
  const lost = earlier.filter((edge) => !used.includes(edge));
  const others = [...edges.keys()].filter((other) => other !== edge && !lost.includes(other));
  const at = (node: number, list: number[]) => list.filter((edge) => edges[edge]!.ends.includes(node));
  const isAlwaysNeeded = (node: number) => shape.ends?.includes(node) ?? true;
  const isNeeded = (node: number) => isAlwaysNeeded(node) || at(node, used).length > 0;
  const { ends } = edges[edge]!;

  for (const node of ends) {
    const [[min, max], { name }] = [shape.degree(node), nodes[node]!];
    const [taken, left, gone] = [at(node, used), at(node, others), at(node, lost)];
    if (state === "pruned" && taken.length >= max) {
      return { text: `${name} takes only ${amount(max, "edge")}, and has ${names(taken)}.`, cited: taken };
    }
    if (state === "pruned" && left.length + 1 < min) return { text: `${name} is a dead end.`, cited: gone };
    if (state === "forced" && isNeeded(node) && left.length < min) {
      const text = `${name} needs ${amount(min, "edge")}, and has only ${names([...left, edge])} left.`;
      return { text, cited: [...taken, ...gone] };
    }
  }
  const joins = (usable: number[]) => reach(ends[0], usable).has(ends[1]);
  if (state === "pruned" && joins(used)) {
    const chain = used.filter((link) => !joins(used.filter((other) => other !== link)));
    const harm = shape.noun === "tour" ? ", and leave other nodes out" : "";
    return { text: `It would close a cycle with ${names(chain)}${harm}.`, cited: chain };
  }
  const sides = ends.map((node) => [...reach(node, others)].sort());
  if (state === "forced" && !joins(others) && sides.every((side) => side.some(isNeeded))) {
    const side = sides.sort((a, b) => a.length - b.length)[0]!;
    const crosses = (link: number) => edges[link]!.ends.filter((end) => side.includes(end)).length === 1;
    const text = `It is the last link from ${and.format(side.map((node) => nodes[node]!.name))} to the rest.`;
    // A side without one of the shape's ends is needed for an edge that it has.
    const witnesses = sides.flatMap((side) =>
      side.some(isAlwaysNeeded) ? [] : side.flatMap((node) => at(node, used)).slice(0, 1),
    );
    return { text, cited: [...witnesses, ...lost.filter(crosses)] };
  }
  const trial = state === "forced" ? "without" : "with";
  return { text: `Every way to complete the ${shape.noun} ${trial} it fails.`, cited: [] };
}
