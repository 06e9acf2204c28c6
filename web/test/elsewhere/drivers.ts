// Debian's Firefox and WebKit. Playwright drives only its own builds of them, so this speaks their own protocols.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import type { TestContext } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { findOnPath } from "../../../build/system";
import { scratchFolder } from "../scratch";

export interface Driver {
  visit(url: string): Promise<unknown>;
  /** Runs a function in the page. It must use nothing from outside itself. */
  run<Args extends unknown[], Value>(script: (...args: Args) => Value, ...args: Args): Promise<Awaited<Value>>;
}

const timeouts = { script: 120_000 };

const callOf = (script: unknown, args: unknown[]) => ({ script: `return (${script})(...arguments)`, args });

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Starts a program with a home of its own, and connects to its port. It and its children end with the test. */
async function launch(t: TestContext, [command = "", ...args]: string[], port: number): Promise<Socket> {
  // Under the C locale, WebKit reports a language that is not valid. With no GPU, its compositing is slow.
  const env = { PATH: process.env.PATH, HOME: scratchFolder(), LC_ALL: "C", WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  const child = spawn(command, args, { env, stdio: "ignore", detached: true });
  await once(child, "spawn");
  const ended = once(child, "exit");
  t.after(async () => {
    if (child.exitCode === null) process.kill(-Number(child.pid));
    await ended;
  });
  for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
    const socket = connect(port, "127.0.0.1");
    if (await once(socket, "connect").catch(() => false)) return socket;
    await pause(100);
  }
  throw new Error(`${[command, ...args].join(" ")} did not start.`);
}

/** Marionette's packets are JSON, each after its length in bytes and a colon. */
async function* packetsOf(socket: Socket) {
  let buffer = Buffer.alloc(0);
  for await (const chunk of socket) {
    buffer = Buffer.concat([buffer, chunk]);
    for (let colon = buffer.indexOf(":"); colon > 0; colon = buffer.indexOf(":")) {
      const end = colon + 1 + Number(buffer.toString("ascii", 0, colon));
      if (buffer.length < end) break;
      yield JSON.parse(buffer.toString("utf8", colon + 1, end));
      buffer = buffer.subarray(end);
    }
  }
  throw new Error("Firefox has gone.");
}

export async function startFirefox(t: TestContext): Promise<Driver> {
  const port = await freePort();
  // With no look-up of names, Firefox cannot call home.
  const profile = scratchFolder({
    "user.js": `user_pref("marionette.port", ${port});\nuser_pref("network.dns.disabled", true);\n`,
  });
  const program = findOnPath("firefox-esr") ?? "firefox";
  const socket = await launch(t, [program, "--headless", "--marionette", "--no-remote", "--profile", profile], port);
  const packets = packetsOf(socket.on("error", () => {}));
  // The greeting.
  await packets.next();

  async function ask(command: string, parameters: object) {
    const packet = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(packet)}:${packet}`);
    const [, , error, result] = (await packets.next()).value;
    if (error) throw new Error(`Firefox: ${error.error}: ${error.message}`);
    return result.value;
  }

  await ask("NewSession", { timeouts });
  return {
    visit: (url) => ask("Navigate", { url }),
    run: (script, ...args) => ask("ExecuteScript", callOf(script, args)),
  };
}

export async function startWebKit(t: TestContext): Promise<Driver> {
  const port = await freePort();
  (await launch(t, ["xvfb-run", "--auto-servernum", "WebKitWebDriver", `--port=${port}`], port)).destroy();

  async function ask(path: string, body: object) {
    const request = { method: "POST", body: JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}/session${path}`, request);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }

  const { sessionId } = await ask("", { capabilities: { alwaysMatch: { timeouts } } });
  return {
    visit: (url) => ask(`/${sessionId}/url`, { url }),
    run: (script, ...args) => ask(`/${sessionId}/execute/sync`, callOf(script, args)),
  };
}
