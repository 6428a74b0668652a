import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll } from "vitest";

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
});
afterAll(() => browser?.close());

/** A page with no network, and a list of whatever it complains of or asks for. */
export async function newPage(options = {}) {
  const page = await browser.newPage({ offline: true, ...options });
  const troubles = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && troubles.push(message.text()));
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on(
    "request",
    (request) => request.isNavigationRequest() || /^(data|blob):/.test(request.url()) || troubles.push(request.url()),
  );
  return { page, troubles };
}
