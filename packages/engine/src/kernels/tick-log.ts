import type { PageIds, References } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import { tickPeriod } from "./machine.ts";

const RECORD = 4;
/** The last tick at which the page had been used, its history as of then, and the number of such ticks. */
const LAST_TICK = 0;
const HISTORY = 1;
const TICKS_USED = 2;

/** Which pages were used between which ticks. That is the same in every memory, so all lanes share one log. */
export class TickLog {
  readonly period: number;
  ticks = 0;
  /** When the timer last cleared R. */
  firedAt = 0;
  private readonly ids: PageIds;
  private readonly records: Int32Array;

  constructor(trace: References, choice: Choice) {
    this.ids = trace.ids;
    this.period = tickPeriod(choice);
    this.records = new Int32Array(trace.pages * RECORD);
  }

  tick(now: number): void {
    const { ids, records } = this;
    const tick = ++this.ticks;
    for (let time = this.firedAt; time < now; time++) {
      const record = ids[time] * RECORD;
      if (records[record + LAST_TICK] === tick) continue;
      records[record + HISTORY] = this.history(ids[time]) | (1 << 31);
      records[record + LAST_TICK] = tick;
      records[record + TICKS_USED]++;
    }
    this.firedAt = now;
  }

  /** As a signed word. It is shifted here, so that a tick need not visit idle pages. */
  history(page: number): number {
    const idle = this.ticks - this.records[page * RECORD + LAST_TICK];
    return idle < 32 ? (this.records[page * RECORD + HISTORY] >>> idle) | 0 : 0;
  }

  ticksUsed(page: number): number {
    return this.records[page * RECORD + TICKS_USED];
  }
}
