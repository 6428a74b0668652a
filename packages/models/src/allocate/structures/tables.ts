/** No node. Every table's entry for it is 0, so it needs no test of its own. */
export const NONE = 0;
export const FIRST_ROOM = 8;

export function doubled<Table extends Int32Array | Float64Array>(table: Table): Table {
  const larger = new (table.constructor as new (length: number) => Table)(2 * table.length);
  larger.set(table);
  return larger;
}

/** Hands out numbers from 1, and takes them back for use again. */
export class Numbers {
  private readonly spare: number[] = [];
  private last = NONE;

  take(): number {
    return this.spare.pop() ?? ++this.last;
  }

  release(number: number): void {
    this.spare.push(number);
  }
}
