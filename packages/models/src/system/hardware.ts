import type { Process } from "./process.ts";

/** The clock, and the processes that want the CPU. */
export class Cpu {
  now = 0;
  idle = 0;
  /** By `readyAt`, then by arrival. That is round-robin: a process joins the back when its wait or its quantum ends. */
  private readonly queue: Process[] = [];

  enqueue(process: Process): void {
    const { queue } = this;
    process.readyAt = Math.max(process.readyAt, this.now);
    let place = queue.length;
    for (; place > 0 && queue[place - 1].readyAt > process.readyAt; place--) queue[place] = queue[place - 1];
    queue[place] = process;
  }

  withdraw(process: Process): void {
    const place = this.queue.indexOf(process);
    if (place >= 0) this.queue.splice(place, 1);
  }

  /** Idles until the first in the queue is ready. */
  dispatch(): Process | undefined {
    const process = this.queue.shift();
    if (!process) return undefined;
    const waited = this.now - process.readyAt;
    if (waited < 0) {
      this.idle -= waited;
      this.now = process.readyAt;
    } else if (waited > process.result.longestWait) process.result.longestWait = waited;
    return process;
  }
}

/** The paging device, which serves reads and writes one at a time in order of arrival. */
export class Device {
  freeAt = 0;
  private requested = 0;

  /** Returns when the request will be done. */
  request(now: number, duration: number): number {
    this.freeAt = Math.max(now, this.freeAt) + duration;
    this.requested += duration;
    return this.freeAt;
  }

  /** `now` is at or after the last request. */
  busyUntil(now: number): number {
    return this.requested - Math.max(0, this.freeAt - now);
  }
}
