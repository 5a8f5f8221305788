// A Redis server on loopback, and the processes that use it. All of them end with the test.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";
import { CLI, scratchFolder } from "../cli/greenbar.ts";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;

function start(program, args, cwd) {
  const child = spawn(program, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
  const streams = [child.stdout, child.stderr];
  let text = "";
  for (const stream of streams) stream.on("data", (data) => (text += data));
  const ended = once(child, "close").then(([status]) => ({ status, text }));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
  });
  const says = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(text) && resolve(text);
      for (const stream of streams) stream.on("data", look);
      look();
      ended.then(() => reject(new Error(`ended without saying ${pattern}: ${text}`)));
    });
  return { child, ended, says };
}

export function startGreenbar(args, cwd) {
  return start(process.execPath, [CLI, ...args], cwd);
}

export async function startRedis() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", ""];
  const server = start("redis-server", args, scratchFolder());
  await server.says(/Ready to accept/);
  return { ...server, address: `redis://127.0.0.1:${port}` };
}

export async function startWorker(address) {
  const args = ["worker", "--queue", address, "--workers", "2", "--lease", "1", "--verbose"];
  const worker = startGreenbar(args);
  await worker.says(/taking tasks/);
  return worker;
}
