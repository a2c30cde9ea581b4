// Function pointers for JavaScript functions.
//
// A pointer is a place in the library's table, which takes only functions that a module exports. So a small module
// imports ours, and exports them again.

import { callbackTypes } from "./constants.js";

export type Pointers = Record<keyof typeof callbackTypes, number>;
export type Callbacks = Record<keyof Pointers, (...words: number[]) => number | void>;

const names = Object.keys(callbackTypes) as (keyof Pointers)[];

/** In the binary format. Each length is below 128, and so takes one byte. */
function relayBytes() {
  const [I32, FUNCTION_TYPE, FUNCTION, TYPES, IMPORTS, EXPORTS] = [0x7f, 0x60, 0, 1, 2, 7];
  const sized = (bytes: Iterable<number>) => [[...bytes].length, ...bytes];
  const words = (count: number) => sized(Array<number>(count).fill(I32));
  const text = (text: string) => sized(new TextEncoder().encode(text));
  const section = (id: number, entry: (name: keyof Pointers, index: number) => number[]) => [
    id,
    ...sized([names.length, ...names.flatMap(entry)]),
  ];
  return new Uint8Array([
    ...new TextEncoder().encode("\0asm\x01\0\0\0"),
    ...section(TYPES, (name) => [
      FUNCTION_TYPE,
      ...words(callbackTypes[name].parameters),
      ...words(callbackTypes[name].results),
    ]),
    ...section(IMPORTS, (name, index) => [...text("js"), ...text(name), FUNCTION, index]),
    ...section(EXPORTS, (name, index) => [...text(name), FUNCTION, index]),
  ]);
}

const relay = new WebAssembly.Module(relayBytes());

/** Adds the callbacks to a table. They get the same pointers in every instance. */
export function install(table: WebAssembly.Table, callbacks: Callbacks): Pointers {
  const { exports } = new WebAssembly.Instance(relay, { js: callbacks });
  return Object.fromEntries(names.map((name) => [name, table.grow(1, exports[name])])) as Pointers;
}
