const BYTE_VALUES = 256;

/** A counter for each lane, which counts for any set of a word's 32 lanes in four steps: it tallies the set's bytes. */
export class LaneTally {
  private readonly tallies: Float64Array;

  constructor(words: number) {
    this.tallies = new Float64Array(4 * words * BYTE_VALUES);
  }

  add(word: number, lanes: number): void {
    const { tallies } = this;
    const first = 4 * word * BYTE_VALUES;
    tallies[first + (lanes & 255)]++;
    tallies[first + BYTE_VALUES + ((lanes >>> 8) & 255)]++;
    tallies[first + 2 * BYTE_VALUES + ((lanes >>> 16) & 255)]++;
    tallies[first + 3 * BYTE_VALUES + (lanes >>> 24)]++;
  }

  of(lane: number): number {
    const first = (lane >> 3) * BYTE_VALUES;
    let sum = 0;
    for (let byte = 0; byte < BYTE_VALUES; byte++) if ((byte >> (lane & 7)) & 1) sum += this.tallies[first + byte];
    return sum;
  }

  clear(): void {
    this.tallies.fill(0);
  }
}
