// The worker's script. It is bundled to a string, and started from a blob so that the page's policy binds it.
import { type Answer, Bridge, unwrap } from "./bridge";
import { decodeFiles } from "./decode";
import { toFailure } from "./errors";
import { buffersOf, type Parcel, pack, unpack } from "./parcel";
import type { Call, Notice, Outcome, Reply, Step } from "./protocol";

const scope = globalThis as unknown as {
  onmessage(event: { data: Step | Notice }): void;
  postMessage(reply: Reply, transfer?: ArrayBuffer[]): void;
};

const bridge = new Bridge();

scope.onmessage = async ({ data: step }) => {
  if (step.do === "close") {
    if (!bridge.broken) bridge.call("close", step.job);
    return;
  }
  try {
    const outcome = await perform(step);
    const transfer = outcome.result ? buffersOf(outcome.result) : [];
    for (const { data } of outcome.parts ?? []) transfer.push(data.buffer as ArrayBuffer);
    scope.postMessage({ outcome, memory: bridge.memory }, transfer);
  } catch (cause) {
    scope.postMessage({ failure: toFailure(cause), fatal: bridge.broken, memory: bridge.memory });
  }
};

async function perform(step: Step): Promise<Outcome> {
  switch (step.do) {
    case "start":
      await bridge.start(step.module);
      return {};
    case "open": {
      const units = bridge.call<number>("open", step.job, step.operation, withFiles(step));
      return units > 0 ? { units } : { result: bridge.call("result", step.job, false) };
    }
    case "run":
      return { parts: step.units.map((unit) => ({ unit, data: bridge.call("run", step.job, unit) })) };
    case "collect":
      for (const { unit, data } of step.parts) bridge.call("add", step.job, unit, data);
      return { result: bridge.call("result", step.job, step.partial) };
    case "store":
      return { stored: unwrap(await new Promise<Answer>((reply) => bridge.call("store", step.call, reply))) };
  }
}

function withFiles({ request, files }: Call): Parcel {
  if (!files) return request;
  const options = unpack(request) as object;
  return pack({ ...options, files: decodeFiles(files, options) });
}
