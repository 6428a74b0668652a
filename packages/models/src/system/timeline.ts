import type { Process } from "./process.ts";
import type { FrameSamples } from "./scenario.ts";

const MOST_SAMPLES = 160;

/** Samples the frames held at even times. The run's length is unknown, so the interval doubles as it goes on. */
export class Timeline {
  readonly samples: FrameSamples;
  private readonly processes: readonly Process[];
  private due = 0;

  constructor(processes: readonly Process[], firstInterval: number) {
    this.processes = processes;
    this.samples = { interval: firstInterval, frames: processes.map(() => []) };
  }

  /** Call before any process gains or loses a frame. */
  advanceTo(now: number): void {
    while (this.due < now) this.sample();
  }

  private sample(): void {
    const { samples } = this;
    for (const { index, held } of this.processes) samples.frames[index].push(held);
    if (samples.frames[0].length === MOST_SAMPLES) {
      samples.frames = samples.frames.map((held) => held.filter((_, at) => at % 2 === 0));
      samples.interval *= 2;
    }
    this.due = samples.frames[0].length * samples.interval;
  }
}
