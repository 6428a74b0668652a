/** Mixes a word so that each bit of it changes about half the bits of the result. */
export function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** Doty-Humphrey's sfc32. Results depend on this exact sequence, so it must never change. */
export class Random {
  private a: number;
  private b: number;
  private c: number;
  private counter = 1;

  /** Each `stream` of a seed is an unrelated sequence. */
  constructor(seed: number, stream = 0) {
    this.a = scramble(seed | 0);
    this.b = scramble(Math.floor(seed / 2 ** 32) ^ 0x6a09e667);
    this.c = scramble(stream ^ 0x3c6ef372);
    for (let round = 0; round < 15; round++) this.next();
  }

  /** From 0 up to but not including 1. */
  fraction(): number {
    return (this.next() >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 up to but not including `limit`. */
  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  private next(): number {
    const result = (this.a + this.b + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return result;
  }
}
