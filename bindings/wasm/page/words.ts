// The solver's findings, in sentences.

import { type Choice, type Shape, edges, nodes } from "./network.js";
import type { Choices, Deduction } from "./reasoner.js";

export type EdgeState = Choice | Deduction["state"] | "open";

const and = new Intl.ListFormat("en-GB");

/** The word joiners keep a name on one line. */
export const names = (list: number[]) =>
  and.format(list.map((edge) => edges[edge]!.name.replace("–", "\u2060–\u2060")));

export const amount = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Such as "required A–B and B–C, and forbade C–D". */
export function deeds(list: number[], choices: Choices): string {
  const part = (verb: string, choice: Choice) => {
    const some = list.filter((edge) => choices.get(edge) === choice);
    return some.length ? [`${verb} ${names(some)}`] : [];
  };
  return [...part("required", "required"), ...part("forbade", "forbidden")].join(", and ");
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

/**
 * The last step of a deduction. The solver gives its premises and no name for the rule, so a rule is named only if
 * those premises fit it.
 */
export function lastStep(
  edge: number,
  { state, premises }: Deduction,
  stateOf: (edge: number) => EdgeState,
  shape: Shape,
): string {
  const used = premises.filter((edge) => ["required", "forced"].includes(stateOf(edge)));
  const lost = premises.filter((edge) => !used.includes(edge));
  const others = [...edges.keys()].filter((other) => other !== edge && !lost.includes(other));
  const at = (node: number, list: number[]) => list.filter((edge) => edges[edge]!.ends.includes(node));
  const isNeeded = (node: number) => !shape.ends || shape.ends.includes(node) || at(node, used).length > 0;
  const { ends } = edges[edge]!;

  for (const node of ends) {
    const [[min, max], { name }] = [shape.degree(node), nodes[node]!];
    const [taken, left] = [at(node, used), at(node, others)];
    if (state === "pruned" && taken.length >= max) {
      return `${name} takes only ${amount(max, "edge")}, and has ${names(taken)}.`;
    }
    if (state === "pruned" && left.length + 1 < min) return `${name} is a dead end.`;
    if (state === "forced" && isNeeded(node) && left.length < min) {
      return `${name} needs ${amount(min, "edge")}, and has only ${names([...left, edge])} left.`;
    }
  }
  const chain = reach(ends[0], used);
  if (state === "pruned" && chain.has(ends[1]) && chain.size < nodes.length) {
    return `It would close a cycle with ${names(used)}${shape.noun === "tour" ? ", and leave other nodes out" : ""}.`;
  }
  const sides = ends.map((node) => [...reach(node, others)].sort());
  if (state === "forced" && !sides[0]!.includes(ends[1]) && sides.every((side) => side.some(isNeeded))) {
    const side = sides.sort((a, b) => a.length - b.length)[0]!;
    return `It is the last link from ${and.format(side.map((node) => nodes[node]!.name))} to the rest.`;
  }
  const parts = [
    ...(used.length ? [`with ${names(used)}`] : []),
    ...(lost.length ? [`without ${names(lost)}`] : []),
  ];
  return `${state === "forced" ? "Every" : "No"} ${[shape.noun, parts.join(", and ")].join(" ").trim()} uses it.`;
}
