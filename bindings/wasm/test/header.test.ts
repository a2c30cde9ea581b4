// No function of the header may lack a counterpart.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as secateur from "secateur";
import { read, trees } from "./support.js";

const header = read("include/secateur.h").replace(/\/\*.*?\*\//gs, "");
const camel = (name: string) =>
  name.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

const exceptions = new Map([
  ["init", "a solver has a memory of its own"],
  ["new", "the constructor"],
  ["new_with_allocator", "the constructor"],
  ["buffer_size", "there are no buffers to size"],
  ["last_error", "an error's message"],
  ["status_text", "an error's message"],
  ["fact_literal", "a literal is a fact"],
  ["part_facts", "a part has its facts"],
]);

test("each function has a counterpart", () => {
  const { solver, graph } = trees(3);
  let scope = {};
  solver.customFilter({ propagate: (given) => void (scope = given) });
  const integer = solver.integer(0, 1);
  solver.seal();
  solver.propagate();

  const names = new Set(Array.from(header.matchAll(/\bsecateur_(\w+)\(/g), ([, name]) => name!));
  assert.ok(names.size > 100);
  const missing = [...names].filter((name) => {
    const [, prefix, rest] = /^(scope_|fact_|)(.*)/.exec(name)!;
    const owners = { scope_: [scope], fact_: [integer, graph.arc(0)] }[prefix!] ?? [secateur, solver, graph];
    return !owners.some((owner) => camel(rest!) in owner);
  });
  assert.deepEqual(missing.sort(), [...exceptions.keys()].sort());
});

test("the package, its lock file and the library have the workspace's version", () => {
  const version = /^\[workspace\.package\]\nversion = "(.*)"/m.exec(read("Cargo.toml"))![1];
  for (const file of ["package.json", "package-lock.json"]) {
    assert.equal(JSON.parse(read(`bindings/wasm/${file}`)).version, version);
  }
  assert.equal(secateur.version(), version);
  assert.doesNotMatch(read("bindings/wasm/package-lock.json"), /"resolved"/);
});
