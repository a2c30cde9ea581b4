// One instance of the library, with a memory of its own, and the way to call it.

import { errors } from "./constants.js";
import { nameOf } from "./convert.js";
import { type ErrorCode, SecateurError } from "./error.js";
import { Heap } from "./heap.js";
import { library } from "./library.js";

export type Items = Uint8Array | Int32Array | Uint32Array | BigInt64Array | BigUint64Array | Float64Array;

/** An array goes by the address of a copy, and gets back what the call has written there. */
export type Argument = number | bigint | Items;

function abort(): never {
  throw new Error("an invariant of secateur is broken, which is a bug to report");
}

function outOfMemory(cause?: unknown): SecateurError {
  return new SecateurError("outOfMemory", "the host gives no more memory to WebAssembly", { cause });
}

export class Instance {
  readonly heap: Heap;
  readonly table: WebAssembly.Table;
  readonly #exports: WebAssembly.Exports;
  readonly #memory: WebAssembly.Memory;
  /** Set once an exception has unwound the library, which may have left it in any state. */
  #aborted: SecateurError | undefined;

  constructor() {
    try {
      this.#exports = new WebAssembly.Instance(library, { env: { abort } }).exports;
    } catch (error) {
      throw error instanceof RangeError ? outOfMemory(error) : error;
    }
    this.#memory = this.#exports["memory"] as WebAssembly.Memory;
    this.table = this.#exports["__indirect_function_table"] as WebAssembly.Table;
    this.heap = new Heap(this.#memory);
  }

  get isAborted(): boolean {
    return this.#aborted !== undefined;
  }

  /** Calls the function that has this name after the prefix. */
  call(name: string, ...args: Argument[]): number {
    if (this.#aborted) throw this.#aborted;
    const entry = this.#exports[`secateur_${name}`] as
      ((...words: (number | bigint)[]) => number) | undefined;
    if (entry?.length !== args.length)
      throw new Error(`secateur.wasm does not match this package at secateur_${name}`);
    const arrays = args.filter((arg) => typeof arg === "object");
    return this.lending(arrays, (addresses) => {
      let [next, result] = [0, 0];
      const words = args.map((arg) => (typeof arg === "object" ? addresses[next++]! : arg));
      try {
        result = entry(...words);
      } catch (cause) {
        throw (this.#aborted = new SecateurError("aborted", `secateur_${name} was torn off: ${cause}`, {
          cause,
        }));
      }
      arrays.forEach((items, index) => this.read(addresses[index]!, items));
      return result;
    });
  }

  /** Runs `body` with the addresses of copies of the arrays. That of an empty one is null. */
  lending<T>(arrays: Items[], body: (addresses: number[]) => T): T {
    const addresses: number[] = [];
    try {
      for (const items of arrays) {
        const address = items.length && this.take(items.byteLength);
        addresses.push(address);
        this.write(address, items);
      }
      return body(addresses);
    } finally {
      addresses.forEach((address, index) => address && this.heap.release(address, arrays[index]!.byteLength));
    }
  }

  /** Takes a block, at `address` if that is given. */
  take(size: number, address?: number): number {
    const block = address ? this.heap.takeAt(address, size) : this.heap.take(size);
    if (block === 0) throw outOfMemory();
    return block;
  }

  /** A view, which is void once the memory grows. An address above 2 GiB comes from the library as negative. */
  bytes(address: number, length?: number): Uint8Array {
    return new Uint8Array(this.#memory.buffer, address >>> 0, length);
  }

  #view(address: number, like: Items): Items {
    const Type = like.constructor as new (buffer: ArrayBuffer, offset: number, length: number) => Items;
    return new Type(this.#memory.buffer, address >>> 0, like.length);
  }

  read<T extends Items>(address: number, items: T): T {
    items.set(this.#view(address, items) as never);
    return items;
  }

  write(address: number, items: Items): void {
    this.#view(address, items).set(items as never);
  }

  text(address: number): string {
    const bytes = this.bytes(address);
    return new TextDecoder().decode(bytes.slice(0, bytes.indexOf(0)));
  }

  /** The error for a status of a function that keeps no text. `hint` tells what makes an argument bad. */
  error(name: string, status: number, hint?: string): SecateurError {
    const cause =
      ([errors.badArgument, errors.badHandle].includes(status) && hint) ||
      this.text(this.call("status_text", status));
    return new SecateurError(codeOf(status), `secateur_${name}: ${cause}`);
  }
}

/** The package passes no null pointer, and makes room where an array is short. */
export function codeOf(status: number): ErrorCode {
  return nameOf(errors, status) as ErrorCode;
}
