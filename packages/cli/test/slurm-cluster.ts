import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, userInfo } from "node:os";
import { join } from "node:path";
import { newFolder } from "../../trace/test/support.ts";
import { until } from "./experiment-support.ts";

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Starts a Slurm of one node and two CPUs that listens on loopback only, with all its files in a temporary folder. */
export async function startSlurm(extraSettings) {
  const folder = newFolder();
  const [host] = hostname().split(".");
  const { username } = userInfo();
  const [controllerPort, nodePort] = await freePorts(2);
  for (const name of ["state", "spool"]) mkdirSync(join(folder, name));
  const settings = `
    ClusterName=test
    SlurmctldHost=${host}(127.0.0.1)
    SlurmctldPort=${controllerPort}
    SlurmdPort=${nodePort}
    CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
    AuthType=auth/none
    CredType=cred/none
    SlurmUser=${username}
    SlurmdUser=${username}
    StateSaveLocation=${folder}/state
    SlurmdSpoolDir=${folder}/spool
    SlurmctldPidFile=${folder}/slurmctld.pid
    SlurmdPidFile=${folder}/slurmd.pid
    SlurmctldLogFile=${folder}/slurmctld.log
    SlurmdLogFile=${folder}/slurmd.log
    ProctrackType=proctrack/linuxproc
    TaskPlugin=task/none
    JobAcctGatherType=jobacct_gather/none
    MpiDefault=none
    MailProg=/bin/true
    SelectType=select/cons_tres
    SelectTypeParameters=CR_CPU
    SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
    SlurmdParameters=config_overrides
    ReturnToService=2
    ${extraSettings}
    NodeName=${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
    PartitionName=main Nodes=${host} Default=YES State=UP
    PartitionName=other Nodes=${host} State=UP
  `;
  writeFileSync(join(folder, "slurm.conf"), settings.replace(/^ +/gm, ""));
  // Nothing of a real cluster around the test may reach this one's commands.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    PATH: `${process.env.PATH}:/usr/sbin`,
    SLURM_CONF: join(folder, "slurm.conf"),
  };
  const call = (program, ...args) => spawnSync(program, args, { env, encoding: "utf8" }).stdout ?? "";
  const daemons = ["slurmctld", "slurmd"].map((program) => spawn(program, ["-D"], { env, stdio: "ignore" }));
  const ended = Promise.allSettled(daemons.map((daemon) => once(daemon, "exit")));
  const idle = () => until("the queue is empty", () => call("squeue", "--noheader") === "");
  const stopDaemons = () => {
    for (const daemon of daemons) daemon.kill();
    return ended;
  };
  try {
    await until("the node is idle", () => call("sinfo", "--noheader", "--format=%t").trim() === "idle");
  } catch (error) {
    await stopDaemons();
    const logs = ["slurmctld.log", "slurmd.log"].map((name) => readFileSync(join(folder, name), "utf8"));
    throw new Error(`${error.message}\n${logs.join("\n")}`);
  }
  const stop = async () => {
    call("scancel", `--user=${username}`);
    await idle().finally(stopDaemons);
  };
  return { env, call, idle, stop };
}
