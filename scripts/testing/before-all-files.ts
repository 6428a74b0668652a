/** Runs once before the tests, so that skipping the published counts never goes unnoticed. */
export default function announcePublicTraces(): void {
  if (process.env.FAULTCURVE_TRACES) return;
  console.warn("FAULTCURVE_TRACES is not set: skipping the tests on public traces (see docs/development.md).");
}
