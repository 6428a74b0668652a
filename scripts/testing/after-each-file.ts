import { afterAll, vi } from "vitest";

// Files share a process, so that the source is loaded and optimised once. None may leave a stand-in behind.
afterAll(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.useRealTimers();
});
