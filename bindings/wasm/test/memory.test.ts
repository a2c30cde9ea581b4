// Caps, large addresses, copies, and giving memory back.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Solver, colourSimple } from "secateur";
import { complete, random, range, refuses, tours, trees } from "./support.js";

test("a cap, a reserve and the end of the address space are out of memory, and no answer", () => {
  refuses("outOfMemory", /out of memory/, () => new Solver({ cap: 1 }));
  refuses("outOfMemory", /^secateur_/, () => trees(60, new Solver({ cap: 100_000 })).solver.seal());

  const { solver } = trees(5);
  refuses("outOfMemory", /^secateur_copy: /, () => trees(60).solver.copy({ cap: 10_000 }));
  const huge = solver.copy();
  huge.setOption("reserve.levels", 2 ** 32 + 1);
  refuses("outOfMemory", /^secateur_seal: /, () => huge.seal());
  solver.setOption("reserve.levels", 1);
  solver.seal();
  solver.push();
  refuses("outOfMemory", /^secateur_push: /, () => solver.push());
});

test("solvers, copies and callbacks work above 2 GiB", (context) => {
  // An instance's heap begins at the end of its memory.
  class High extends WebAssembly.Instance {
    constructor(...args: ConstructorParameters<typeof WebAssembly.Instance>) {
      super(...args);
      (this.exports["memory"] as WebAssembly.Memory | undefined)?.grow(2 ** 15);
    }
  }
  const { Instance } = WebAssembly;
  context.after(() => (WebAssembly.Instance = Instance));
  WebAssembly.Instance = High;

  const { solver: source, graph } = trees(5);
  const solver = source.copy();
  solver.customFilter({ graphs: [graph], propagate: (scope) => void scope.deduce(graph.arc(0)) });
  solver.seal();
  assert.equal(solver.count().solutions, 50);
  assert.equal(solver.minimalCore([graph.arc(1), graph.arc(2), graph.arc(9)]).core?.length, 2);
  assert.equal(solver.split(3).parts.length, 3);
  refuses("badHandle", /^secateur_arc_ends: no such/, () => solver.arcEnds(graph, 2 ** 31));
  assert.equal(colourSimple(3, complete(3)).count, 3);
});

test("copies of copies do not creep up the address space", () => {
  let { solver, graph } = trees(20);
  solver.setOption("reserve.clause_bytes", 2 ** 28);
  for (const arc of range(25)) {
    solver.seal();
    solver.clause([graph.arc(arc * 7 + 1).negated()]);
    solver = solver.copy();
  }
  solver.seal();
  assert.equal(solver.solve(), "feasible");
  assert.ok(range(25).every((arc) => !solver.isTrue(graph.arc(arc * 7 + 1))));
});

test("the heap's blocks never overlap, and all of them come back", async () => {
  const { Heap } = await import(new URL("heap.js", import.meta.resolve("secateur")).href);
  const [memory, next] = [new WebAssembly.Memory({ initial: 1, maximum: 20 }), random(1)];
  const [heap, blocks] = [new Heap(memory), [] as [number, number][]];
  for (const _ of range(3000)) {
    const size = 1 + next(next(2) ? 40 : 90_000);
    const start = next(5) < 3 ? heap.take(size) : 0;
    if (start) {
      assert.ok(start % 16 === 0 && start >= 65536 && start + size <= memory.buffer.byteLength);
      assert.ok(blocks.every(([other, length]) => other >= start + size || other + length <= start));
      blocks.push([start, size]);
    } else if (blocks.length) {
      heap.release(...blocks.splice(next(blocks.length), 1)[0]!);
    }
  }
  for (const block of blocks) heap.release(...block);
  assert.deepEqual([heap.take(19 * 65536), heap.take(1)], [65536, 0]);
});

test("the memory of a freed or forgotten solver is collected, while its handles live", async () => {
  setFlagsFromString("--expose-gc");
  const collect: () => void = runInNewContext("gc");
  const memories: WeakRef<object>[] = [];
  const { grow } = WebAssembly.Memory.prototype;
  WebAssembly.Memory.prototype.grow = function (pages) {
    memories.push(new WeakRef(this));
    return grow.call(this, pages);
  };
  const [freed, { graph }] = [tours(10), trees(10)];
  WebAssembly.Memory.prototype.grow = grow;
  freed.solver.free();
  await setImmediate();
  collect();
  assert.ok(memories.length >= 2 && memories.every((memory) => !memory.deref()));
  assert.equal(graph.arc(0).id, freed.graph.arc(0).id);
});

test("a stack overflow never leaves a solver that answers wrongly", () => {
  const { solver } = trees(4);
  solver.seal();
  const dive = (): number => {
    try {
      return dive();
    } catch (error) {
      if (error instanceof RangeError) return solver.count().solutions;
      throw error;
    }
  };
  for (const count of [dive, () => solver.count().solutions]) {
    try {
      assert.equal(count(), 16);
    } catch (error) {
      assert.equal((error as { code?: string }).code, "aborted", String(error));
    }
  }
});
