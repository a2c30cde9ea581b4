// The allocator of one instance's memory, by first fit. Its books are kept outside that memory.

const PAGE = 65536;
/** The last page stays out, so that no block ends at an address that wraps to 0. */
const PAGES = 65535;

/** Sizes may be past 2^31, where bit operations would not do. */
const aligned = (size: number) => Math.ceil(size / 16) * 16;

export class Heap {
  readonly #memory: WebAssembly.Memory;
  /** What is free, by rising address. No two gaps touch. */
  readonly #gaps: { start: number; end: number }[];
  #pages: number;

  /** It gives out what lies past the memory's present end. */
  constructor(memory: WebAssembly.Memory) {
    this.#memory = memory;
    this.#pages = memory.buffer.byteLength / PAGE;
    this.#gaps = [{ start: this.#pages * PAGE, end: PAGES * PAGE }];
  }

  /** Returns a block of `size` bytes, which is not 0, or the address 0 if there is none. */
  take(size: number): number {
    const gap = this.#gaps.find(({ start, end }) => end - start >= size);
    return gap ? this.takeAt(gap.start, size) : 0;
  }

  /** Like `take`, at an address where that much is free. */
  takeAt(start: number, size: number): number {
    const end = start + aligned(size);
    if (!this.#reach(Math.ceil(end / PAGE))) return 0;
    const place = this.#gaps.findIndex((gap) => gap.end >= end);
    const gap = this.#gaps[place]!;
    if (gap.start < start) this.#gaps.splice(place, 0, { start: gap.start, end: start });
    gap.start = end;
    if (gap.end === end) this.#gaps.splice(this.#gaps.indexOf(gap), 1);
    return start;
  }

  release(start: number, size: number): void {
    const [gaps, gap] = [this.#gaps, { start, end: start + aligned(size) }];
    let place = 0;
    while (place < gaps.length && gaps[place]!.end < start) place++;
    if (gaps[place]?.end === start) gap.start = gaps.splice(place, 1)[0]!.start;
    if (gaps[place]?.start === gap.end) gaps[place]!.start = gap.start;
    else gaps.splice(place, 0, gap);
  }

  #reach(pages: number): boolean {
    // Growing is slow, and pages cost nothing until they are touched.
    return (
      pages <= this.#pages ||
      this.#grow(Math.min(Math.max(pages, 2 * this.#pages), PAGES)) ||
      this.#grow(pages)
    );
  }

  #grow(pages: number): boolean {
    try {
      this.#memory.grow(pages - this.#pages);
    } catch {
      return false;
    }
    this.#pages = pages;
    return true;
  }
}
