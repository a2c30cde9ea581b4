// The graph in SVG. The style sheet gives each state its look.

import { edges, nodes } from "./network.js";

function add(
  parent: Element,
  tag: string,
  attributes: Record<string, string | number>,
  text = "",
): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

type Point = { x: number; y: number };

export function drawEdge(parent: Element, from: Point, to: Point, cost: number): SVGElement {
  const edge = add(parent, "g", { class: "edge" });
  for (const part of ["reach", "halo", "line", "inlay"]) {
    add(edge, "line", { class: part, x1: from.x, y1: from.y, x2: to.x, y2: to.y });
  }
  const badge = add(edge, "g", { transform: `translate(${(from.x + to.x) / 2} ${(from.y + to.y) / 2})` });
  add(badge, "circle", { class: "reach", r: 20 });
  add(badge, "rect", { class: "own", x: -28, y: -17, width: 56, height: 34, rx: 7 });
  add(badge, "path", { class: "tick", d: "M-20 0l5 6l9 -13" });
  add(badge, "path", { class: "cross", d: "M-19 -6l12 12m0 -12l-12 12" });
  add(badge, "circle", { class: "plain", r: 16 });
  add(badge, "text", { class: "cost" }, String(cost));
  add(badge, "path", { class: "slash", d: "M-11 11l22 -22" });
  return edge;
}

export function drawGraph(svg: Element): { edges: SVGElement[]; nodes: SVGElement[] } {
  return {
    edges: edges.map(({ ends, cost }) => drawEdge(svg, nodes[ends[0]]!, nodes[ends[1]]!, cost)),
    nodes: nodes.map(({ name, x, y }) => {
      const node = add(svg, "g", { class: "node", transform: `translate(${x} ${y})`, "aria-hidden": "true" });
      add(node, "circle", { class: "ring", r: 29 });
      add(node, "circle", { r: 22 });
      add(node, "text", {}, name);
      return node;
    }),
  };
}
