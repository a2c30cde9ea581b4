// The page's state, and what the user can do to it.

import { drawEdge, drawGraph } from "./drawing.js";
import { type Shape, edges, shapes } from "./network.js";
import { type Choices, Reasoner } from "./reasoner.js";
import { type EdgeState, amount, deeds, lastStep, names } from "./words.js";

/** One shape, with the choices made for it. `example` has those that the user has not touched. */
function board(shape: Shape) {
  const reasoner = new Reasoner(shape);
  const choices: Choices = new Map();
  edges.forEach(({ name }, edge) => shape.example[name] && choices.set(edge, shape.example[name]));
  return { shape, reasoner, choices, example: new Set(choices.keys()) };
}

const element = (id: string) => document.getElementById(id)!;
const drawn = drawGraph(element("graph"));
const boards = new Map(Object.entries(shapes).map(([name, shape]) => [name, board(shape)]));
const picked = () => boards.get(document.querySelector<HTMLInputElement>("[name=shape]:checked")!.value)!;

let { shape, reasoner, choices, example } = picked();
let findings = reasoner.examine(choices);
let completion: ReturnType<Reasoner["cheapest"]>;
let selected: number | undefined;
let isTouch = false;

function stateOf(edge: number): EdgeState {
  return choices.get(edge) ?? findings.deductions.get(edge)?.state ?? "open";
}

/** What the panel says, and the edges that it is about. */
interface Story {
  tone: string;
  title: string;
  lines: string[];
  marked?: number[];
  steps?: number[];
}

function aboutEdge(edge: number): Story {
  const [state, deduction] = [stateOf(edge), findings.deductions.get(edge)];
  const [title, verb] = [`${names([edge])} is ${state}`, isTouch ? "Tap" : "Click"];
  if (deduction) {
    const [{ causes }, step] = [deduction, lastStep(edge, deduction, stateOf, shape)];
    const because = causes.length
      ? `That is because ${deeds(causes, choices, example)}.`
      : "That holds whatever you choose.";
    const lines = [step.text, because];
    if (isTouch) lines.push("Tap it again to require it.");
    return { tone: state, title, lines, marked: causes, steps: step.cited };
  }
  if (state === "open") {
    const lines = ["Some completions use it, and some do not.", `${verb} to require it.`];
    return { tone: state, title, lines };
  }
  const effects = [...findings.deductions]
    .filter(([, { causes }]) => causes.includes(edge))
    .map(([effect]) => effect);
  const effect = effects.length ? `, and it helps to decide ${names(effects)}` : "";
  const next = state === "required" ? "forbid it" : "open it again";
  const whose = example.has(edge) ? "the example's" : "your";
  return { tone: state, title, lines: [`That is ${whose} choice${effect}.`, `${verb} to ${next}.`] };
}

function story(): Story {
  const { clash } = findings;
  if (clash) {
    const told = deeds(clash, choices, example).replace(/^./, (first) => first.toUpperCase());
    const lines = [`${told}. No ${shape.noun} fits that.`, "Change a marked edge."];
    return {
      tone: "clash",
      title: clash.length > 1 ? "These choices clash" : "This choice cannot hold",
      lines,
      marked: clash,
    };
  }
  if (selected !== undefined) return aboutEdge(selected);
  if (completion) {
    const proof = `No ${shape.noun} that fits the choices costs less.`;
    const title = `The cheapest completion costs ${completion.cost}`;
    return { tone: "cheapest", title, lines: [`It uses ${names(completion.edges)}.`, proof] };
  }
  const count = (state: EdgeState) => edges.filter((_, edge) => stateOf(edge) === state).length;
  const tally = `${amount(count("forced"), "edge")} forced, ${count("pruned")} pruned`;
  const why = "Point at a forced or pruned edge, or tap it, to see why.";
  if (example.size > 0 && example.size === choices.size) {
    const lines = ["The opening choices are an example. Change any edge, or press Clear.", why];
    return { tone: "open", title: tally, lines };
  }
  if (findings.deductions.size === 0) {
    const lines = ["Pick an edge to require it, and again to forbid it."];
    return { tone: "open", title: "Nothing is forced or pruned", lines };
  }
  const source = choices.size
    ? `That follows from the ${amount(choices.size, "choice")} so far.`
    : "That holds whatever you choose.";
  return { tone: "open", title: tally, lines: [source, why] };
}

function render(): void {
  const { tone, title, lines, marked, steps } = story();
  drawn.edges.forEach((drawing, edge) => {
    const isMarked = marked?.includes(edge) ?? false;
    const isSelected = edge === selected;
    drawing.dataset["state"] = stateOf(edge);
    drawing.ariaLabel = `${edges[edge]!.name}, cost ${edges[edge]!.cost}, ${stateOf(edge)}`;
    drawing.classList.toggle("selected", isSelected);
    drawing.classList.toggle(findings.clash ? "clash" : "cause", isMarked);
    drawing.classList.remove(findings.clash ? "cause" : "clash");
    drawing.classList.toggle("faint", !!marked && !isMarked && !isSelected && !steps?.includes(edge));
    drawing.classList.toggle("cheapest", completion?.edges.includes(edge) ?? false);
  });
  drawn.nodes.forEach((drawing, node) =>
    drawing.classList.toggle("end", shape.ends?.includes(node) ?? false),
  );
  element("definition").textContent = shape.definition;
  element("story").dataset["tone"] = tone;
  const text = (tag: string, textContent: string) =>
    Object.assign(document.createElement(tag), { textContent });
  element("story").replaceChildren(text("h2", title), ...lines.map((line) => text("p", line)));
  element("cheapest").toggleAttribute("disabled", !!findings.clash);
}

function select(edge: number | undefined): void {
  selected = edge;
  render();
}

function update(edge?: number): void {
  [findings, completion] = [reasoner.examine(choices), undefined];
  select(edge);
}

function cycle(edge: number): void {
  example.delete(edge);
  if (choices.get(edge) === "forbidden") choices.delete(edge);
  else choices.set(edge, choices.has(edge) ? "forbidden" : "required");
  update(edge);
}

addEventListener("pointerdown", (event) => (isTouch = event.pointerType === "touch"), { capture: true });
addEventListener("keydown", () => (isTouch = false), { capture: true });

drawn.edges.forEach((drawing, edge) => {
  drawing.setAttribute("role", "button");
  drawing.tabIndex = 0;
  // A finger cannot point, so its first tap on a deduction only asks why.
  drawing.onclick = () =>
    isTouch && selected !== edge && findings.deductions.has(edge) ? select(edge) : cycle(edge);
  drawing.onpointerenter = (event) => event.pointerType !== "touch" && select(edge);
  drawing.onpointerleave = (event) => event.pointerType !== "touch" && select(undefined);
  drawing.addEventListener("focus", () => !isTouch && select(edge));
  drawing.addEventListener("blur", () => selected === edge && select(undefined));
  drawing.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    cycle(edge);
  };
});

element("shapes").onchange = () => {
  ({ shape, reasoner, choices, example } = picked());
  update();
};
element("clear").onclick = () => {
  choices.clear();
  example.clear();
  update();
};
element("cheapest").onclick = () => {
  completion = reasoner.cheapest(choices);
  select(undefined);
};

for (const sample of Array.from(document.querySelectorAll<SVGElement>("#legend svg"))) {
  const edge = drawEdge(sample, { x: 14, y: 22 }, { x: 126, y: 22 }, 4);
  edge.dataset["state"] = sample.dataset["state"];
  if (sample.dataset["mark"]) edge.classList.add(sample.dataset["mark"]);
}
render();
