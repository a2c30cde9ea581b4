// The tarball, installed outside the repository, runs the manual's samples.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { version } from "secateur";
import { samples } from "./samples.js";
import { inRepository } from "./support.js";

const cwd = mkdtempSync(join(tmpdir(), "secateur-"));
after(() => rmSync(cwd, { recursive: true }));
const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: "utf8" }).trim();

function script(name: string, code: string): string {
  writeFileSync(join(cwd, name), code);
  return name;
}

script("package.json", '{ "type": "module" }');
run(
  "npm",
  "install",
  "--offline",
  "--no-audit",
  "--no-fund",
  inRepository(`target/packages/secateur-${version()}.tgz`),
);

test("it has its licences, and needs nothing else", () => {
  assert.deepEqual(
    readdirSync(join(cwd, "node_modules")).filter((name) => !name.startsWith(".")),
    ["secateur"],
  );
  for (const name of ["LICENSE-APACHE", "LICENSE-MIT"]) {
    assert.deepEqual(
      readFileSync(join(cwd, "node_modules/secateur", name)),
      readFileSync(inRepository(name)),
    );
  }
});

test("the manual's samples print what they say", () => {
  assert.deepEqual(
    samples.flatMap(({ file }) => file ?? []),
    ["worker.js", "page.js"],
    "the browser tests run these",
  );
  for (const { code, output } of samples.filter(({ file }) => !file)) {
    assert.notEqual(output, "");
    assert.equal(run(process.execPath, script("sample.js", code)), output);
  }
});

test("it runs in a worker thread", () => {
  const main = `import { Worker } from "node:worker_threads"; new Worker("./${script("thread.js", samples[0]!.code)}");`;
  assert.equal(run(process.execPath, script("main.js", main)), samples[0]!.output);
});

test("its types need neither Node's nor the browser's, and tell handles apart", () => {
  const code = `import { Solver } from "secateur";
    const solver = new Solver();
    const answer: "optimal" | "infeasible" | "stopped" = solver.minimize(solver.integer(0, 1), [solver.boolean()]);
    // @ts-expect-error
    solver.minimize(solver.boolean());
    // @ts-expect-error
    solver.minimize(solver.generate("path", 2));
    // @ts-expect-error
    solver.generate("paths", 2);
    // @ts-expect-error
    solver.customFilter({ async propagate() {} });`;
  const tsc = inRepository("bindings/wasm/node_modules/typescript/bin/tsc");
  assert.equal(
    run(
      process.execPath,
      tsc,
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "--lib",
      "es2022",
      script("typed.ts", code),
    ),
    "",
  );
});
