// The caller's values as C's. JavaScript would wrap, round or coerce each of them in silence.

import { SecateurError, refusal } from "./error.js";

/** A 64-bit value: a whole number below 2^53 in size, or a bigint. */
export type Whole = number | bigint;

/** The kind of `Whole` that was given. */
export type Widened<T extends Whole> = T extends bigint ? bigint : number;

/** A value for each arc or node, or one for all. */
export type Each<T> = T | Iterable<T>;

export type Pairs<A = number, B = A> = Iterable<readonly [A, B]>;

/** @internal Checks one value. `name` is for the error. */
export type Convert<T> = (value: unknown, name: string) => T;

/** @internal */
export const UINT32_MAX = 2 ** 32 - 1;
/** @internal */
export const INT64_MIN = -(2n ** 63n);
/** @internal */
export const INT64_MAX = 2n ** 63n - 1n;

/** @internal */
export function within(value: unknown, name: string, min: number, max: number): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value;
  throw refusal(name, `a whole number from ${min} to ${max}`, value);
}

/** @internal */
export const u32: Convert<number> = (value, name) => within(value, name, 0, UINT32_MAX);

/** @internal */
export const u32OrInfinity: Convert<number> = (value, name) =>
  value === Infinity ? UINT32_MAX : u32(value, name);

function big(value: unknown, name: string, min: bigint, max: bigint): bigint {
  if (typeof value !== "bigint" && !Number.isSafeInteger(value)) {
    throw refusal(name, "a whole number below 2^53 in size, or a bigint", value);
  }
  const whole = BigInt(value as Whole);
  if (whole < min || whole > max) throw refusal(name, `from ${min} to ${max}`, value);
  return whole;
}

/** @internal */
export const i64: Convert<bigint> = (value, name) => big(value, name, INT64_MIN, INT64_MAX);

/** @internal */
export const u64: Convert<bigint> = (value, name) => big(value, name, 0n, 2n ** 64n - 1n);

/** @internal A result as a number. `instead` names what gives it whatever its size. */
export function exact(value: bigint, instead?: string): number {
  const number = Number(value);
  if (Number.isSafeInteger(number)) return number;
  throw new SecateurError("tooLarge", `a number cannot hold ${value}${instead ? `: use ${instead}` : ""}`);
}

/** @internal */
export function constant(group: Record<string, number>, value: unknown, name: string): number {
  if (typeof value === "string" && Object.hasOwn(group, value)) return group[value]!;
  throw refusal(name, `one of "${Object.keys(group).join('", "')}"`, value);
}

/** @internal The name of a constant that the library has given. */
export function nameOf<Name extends string>(group: Record<Name, number>, constant: number): Name {
  for (const name in group) if (group[name] === constant) return name;
  throw new Error(`secateur.wasm does not match this package: it gave the constant ${constant}`);
}

/** @internal */
export function text(value: unknown, name: string): Uint8Array {
  if (typeof value !== "string" || value.includes("\0"))
    throw refusal(name, "a string with no zero byte", value);
  return new TextEncoder().encode(`${value}\0`);
}

/** @internal */
export function callable<T>(value: T, name: string): T {
  if (typeof value !== "function") throw refusal(name, "a function", value);
  return value;
}

function isList(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

/** @internal Named arguments, of which a misspelt one must not be ignored. */
export function named<T extends object>(value: T, name: string, keys: (keyof T & string)[]): T {
  const wanted = `an object with any of ${keys.join(", ")}`;
  if (typeof value !== "object" || value === null || isList(value)) throw refusal(name, wanted, value);
  const unknown = Object.keys(value).find((key) => !(keys as string[]).includes(key));
  if (unknown === undefined) return value;
  throw new SecateurError("badArgument", `\`${name}\` must be ${wanted}, but has ${unknown}`);
}

/** @internal */
export function list<T>(values: unknown, name: string, convert: Convert<T>): T[] {
  if (!isList(values)) throw refusal(name, "an array or another iterable", values);
  return Array.from(values, (value, index) => convert(value, `${name}[${index}]`));
}

/** @internal A list that must have `length` items. */
export function exactly<T>(length: number, values: unknown, name: string, convert: Convert<T>): T[] {
  const items = list(values, name, convert);
  if (items.length === length) return items;
  throw new SecateurError("badArgument", `\`${name}\` must have ${length} items, not ${items.length}`);
}

/** @internal An `Each`. C would take a list of one for all, but that is more likely a slip. */
export function each<T>(length: number, values: unknown, name: string, convert: Convert<T>): T[] {
  return isList(values) ? exactly(length, values, name, convert) : [convert(values, name)];
}

/** @internal The first items of pairs, and the second ones. */
export function unzip<A, B>(
  values: unknown,
  name: string,
  first: Convert<A>,
  second: Convert<B>,
): [A[], B[]] {
  const firsts: A[] = [];
  const seconds = list(values, name, (pair, name) => {
    if (!Array.isArray(pair) || pair.length !== 2) throw refusal(name, "an array of 2", pair);
    firsts.push(first(pair[0], `${name}[0]`));
    return second(pair[1], `${name}[1]`);
  });
  return [firsts, seconds];
}

/** @internal Pairs of numbers as C takes them: two arrays and their length. */
export function columns(values: unknown, name: string): [Uint32Array, Uint32Array, number] {
  const [firsts, seconds] = unzip(values, name, u32, u32);
  return [new Uint32Array(firsts), new Uint32Array(seconds), firsts.length];
}

/** @internal An array and its length. */
export function counted<T extends { length: number }>(array: T): [T, number] {
  return [array, array.length];
}

/** @internal Ranges, as the arrays that C narrows in place. */
export class Ranges<T extends Whole> {
  readonly min: BigInt64Array;
  readonly max: BigInt64Array;
  readonly #isBig: boolean;

  constructor(ranges: Pairs<T>, name: string) {
    let kind: string | undefined;
    const end: Convert<bigint> = (value, name) => {
      const whole = i64(value, name);
      if ((kind ??= typeof value) !== typeof value) throw refusal(name, `a ${kind}, like the others`, value);
      return whole;
    };
    const [min, max] = unzip(ranges, name, end, end);
    [this.min, this.max, this.#isBig] = [new BigInt64Array(min), new BigInt64Array(max), kind === "bigint"];
  }

  /** A range in the type that was given. */
  range(min: bigint, max: bigint): [T, T] {
    return (this.#isBig ? [min, max] : [exact(min), exact(max)]) as [T, T];
  }

  read(): [T, T][] {
    return Array.from(this.min, (min, index) => this.range(min, this.max[index]!));
  }
}
