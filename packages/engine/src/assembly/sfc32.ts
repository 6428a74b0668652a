/** Up to this limit, its product with a word is exact in a double, so whole numbers give the same result. */
const EXACT_LIMIT = 1 << 21;
const WORDS: f64 = 4294967296;

function scramble(word: u32): u32 {
  const once = (word ^ (word >>> 16)) * 0x85ebca6b;
  const twice = (once ^ (once >>> 13)) * 0xc2b2ae35;
  return twice ^ (twice >>> 16);
}

/** Draws exactly what `Random` in the trace package does from a seed below 2³². */
export class Sfc32 {
  private a: u32;
  private b: u32;
  private c: u32;
  private counter: u32 = 1;

  constructor(seed: u32, stream: u32) {
    this.a = scramble(seed);
    this.b = scramble(0x6a09e667);
    this.c = scramble(stream ^ 0x3c6ef372);
    for (let round = 0; round < 15; round++) this.next();
  }

  @inline below(limit: i32): i32 {
    const word = this.next();
    return limit <= EXACT_LIMIT ? <i32>((<u64>word * <u64>limit) >>> 32) : <i32>((<f64>word / WORDS) * <f64>limit);
  }

  @inline private next(): u32 {
    const b = this.b;
    const c = this.c;
    const result = this.a + b + this.counter++;
    this.a = b ^ (b >>> 9);
    this.b = c + (c << 3);
    this.c = rotl(c, 21) + result;
    return result;
  }
}
