import { spawnSync } from "node:child_process";

// npm passes its own project's settings down in these, and an install must be a stranger's.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name)),
);

/** Gives what the program printed, and throws that if it failed. */
export function run(cwd, command, ...args) {
  const settings = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env: { ...env, ...settings }, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
  return { stdout, stderr };
}
