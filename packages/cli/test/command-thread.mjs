// Runs the built command again and again in one thread, so that Node starts and the libraries load only once.

import { pathToFileURL } from "node:url";
import { workerData } from "node:worker_threads";

const { cli, port, finished } = workerData;
const environment = process.env;
let calls = 0;

async function call(args) {
  const printed = { stdout: "", stderr: "" };
  for (const name of Object.keys(printed)) {
    process[name].removeAllListeners("error");
    process[name].write = (text) => {
      printed[name] += text;
      return true;
    };
  }
  Object.assign(process, { argv: [process.execPath, cli, ...args], env: { ...environment }, exitCode: 0 });
  try {
    // The query makes the entry run anew. What it imports is kept.
    await import(`${pathToFileURL(cli)}?${++calls}`);
    return { ...printed, status: process.exitCode };
  } catch (error) {
    return { ...printed, status: 1, stderr: `${printed.stderr}${error.stack}\n` };
  }
}

port.on("message", async (args) => {
  port.postMessage(await call(args));
  Atomics.store(finished, 0, 1);
  Atomics.notify(finished, 0);
});
