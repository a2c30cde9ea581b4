import type { errors } from "./constants.js";

/** With "aborted", a call was torn off, as by a stack overflow, and its solver is lost. */
export type ErrorCode = Exclude<keyof typeof errors, "null" | "shortArray"> | "aborted";

/** A refused call. Having no solution and being stopped are answers, and are not thrown. */
export class SecateurError extends Error {
  override readonly name = "SecateurError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** @internal The error for a value that is not what `name` must be. */
export function refusal(name: string, wanted: string, value: unknown, code: ErrorCode = "badArgument") {
  return new SecateurError(code, `\`${name}\` must be ${wanted}, not ${describe(value)}`);
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value === "object" && value) return `an instance of ${value.constructor?.name ?? "Object"}`;
  return String(value);
}
