import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { newFolder } from "../../trace/test/support.ts";
import { NO_FIGURES, project, tallyOf, until, userFifo } from "./experiment-support.ts";
import { startSlurm } from "./slurm-cluster.ts";
import { CLI } from "./support.ts";

const SIX_CURVES = "traces: [belady.txt, generate: { kind: zipf, pages: 40 }]\npolicies: [./mine.mjs, lru, clock]\n";
const LOGS = "results/e/.store/slurm";

let slurm = {};
beforeAll(async () => {
  slurm = await startSlurm("MaxArraySize=4");
});
afterAll(() => slurm.stop?.());

function cluster(folderName, experiment, policy = userFifo()) {
  const made = project({ "e.yaml": experiment, "mine.mjs": policy }, join(newFolder(), folderName));
  const submit = (line, env = {}) => made.call(`run e.yaml --slurm ${line}`.trim(), { env: { ...slurm.env, ...env } });
  const logs = (kind) =>
    made
      .filesUnder(LOGS)
      .filter((name) => name.startsWith(kind) && name.endsWith(".log"))
      .map((name) => made.read(join(LOGS, name)));
  return { ...made, submit, logs };
}

test("the jobs alone give a local run's bytes, within the array limit and with awkward paths", async () => {
  const { call, submit, results, logs } = cluster(
    `it's a "test" $HOME \`id\` 100%j`,
    `${SIX_CURVES}slurm: { mem: 900M }`,
  );
  const { stdout, stderr } = submit(
    "--shards 6 --partition other --time 7 --cpus-per-task 2 -- --comment=hello --hold",
  );
  expect(stderr).toContain("array limit allows 3 shards, not 6");
  const [array, merge] = [...stdout.matchAll(/ob (\d+)/g)].map((match) => match[1]);
  expect(slurm.call("squeue", "--noheader", "--sort=i", "--format=%i %P %l %m %C %k %E").trim().split("\n")).toEqual([
    `${array}_[1-3] other 7:00 900M 2 hello (null)`,
    `${merge} other 7:00 900M 2 hello afterany:${array}_*(unfulfilled)`,
  ]);
  expect(submit("").stdout).toMatch(/^Still in the queue/);
  expect(submit("--shards 2").stderr).toContain(`scancel`);
  expect(slurm.call("squeue", "--noheader").trim().split("\n")).toHaveLength(2);

  slurm.call("scontrol", "release", `${array},${merge}`);
  await slurm.idle();
  call("run e.yaml --out local");
  expect(results()).toEqual(results("local"));
  expect(logs("shard")).toEqual(Array(3).fill(expect.stringContaining("up to 2 threads")));
  expect(submit("").stderr).toContain("nothing is submitted");
});

test("after a running task is cancelled, only it is submitted again, and the bytes are the same", async () => {
  const stall = "if (process.env.STALL && process.env.SLURM_ARRAY_TASK_ID === '1') for (;;);";
  const { call, submit, results, logs } = cluster("plain", SIX_CURVES, userFifo({ onVictim: stall }));
  const [, array] = /job (\d+): shards 1\/3, 2\/3, 3\/3/.exec(submit("--shards 3", { STALL: "1" }).stdout);
  await until("the task has read its trace", () => logs("shard-1").join().includes("references"));
  slurm.call("scancel", `${array}_1`);
  await slurm.idle();
  expect(logs("merge")).toEqual([expect.stringContaining("shard 1/3 is missing")]);

  const again = submit("--wait");
  expect([again.status, again.stdout]).toEqual([0, expect.stringMatching(/^Submitted job \d+: shard 1\/3\n/)]);
  expect(again.stderr).toContain("2 of 3 shards ended");
  expect(tallyOf(again)[0]).toBe(0);
  expect(logs("shard-2")).toEqual([expect.stringContaining("up to 1 thread\n")]);
  call("run e.yaml --out local");
  expect(results()).toEqual(results("local"));
});

test("--wait fails when a policy does, also from a folder with a backslash in its name", () => {
  const broken = userFifo({ onVictim: 'throw new Error("no idea")' });
  const { submit, rows, logs } = cluster(
    "back\\slash",
    `traces: belady.txt\npolicies: [lru, ./mine.mjs]\n${NO_FIGURES}`,
    broken,
  );
  const { status, stderr } = submit("--wait");
  expect([status, stderr, rows().length]).toEqual([1, expect.stringContaining("no idea"), 5]);
  expect(logs("merge")).toEqual([expect.stringContaining("no idea")]);
});

test("submitted from inside a job, a shard uses its own CPUs and not that job's", async () => {
  const { cwd, rows, logs } = cluster("plain", "traces: belady.txt\npolicies: fifo\nframes: 3..4\n");
  const line = `"${process.execPath}" "${CLI}" run e.yaml --slurm`;
  slurm.call("sbatch", `--chdir=${cwd}`, "--cpus-per-task=2", `--wrap=${line}`);
  await slurm.idle();
  expect(logs("shard")).toEqual([expect.stringContaining("up to 1 thread\n")]);
  expect(rows().map((row) => row.faults)).toEqual(["9", "10"]);
});

test("a dry run submits nothing, and a refusal by sbatch is one line", () => {
  const { submit } = cluster("plain", "traces: belady.txt");
  expect(submit("--dry-run --shards 3 --max-running 2").stdout).toMatch(/\nsbatch .*--array=1-3%2/);
  const { status, stderr } = submit("--partition absent");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/\nfaultcurve: sbatch: invalid partition[^\n]*\n$/)]);
  expect(slurm.call("squeue", "--noheader")).toBe("");
});

test("a command of flags runs as jobs too, and gives a local run's bytes", () => {
  const { call, results } = cluster("flags", "");
  const line = "costs tlb belady.txt --policy lru,./mine.mjs --entries 2,4 --figure-format svg";
  const submitted = call(`${line} --slurm --shards 2 --wait --out jobs -- --chdir=/`, { env: slurm.env });
  expect(tallyOf(submitted)).toEqual([0, 4]);
  call(`${line} --out local`);
  expect(results("jobs")).toEqual(results("local"));
});
