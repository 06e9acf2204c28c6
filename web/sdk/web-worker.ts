import { fail, messageOf } from "./errors";
import type { Spawn } from "./thread";

const policyHint = "the page's Content-Security-Policy needs worker-src blob:";

/**
 * Starts classic workers from a blob. Unlike a worker loaded from a URL, such a worker is bound by the page's
 * policy, needs no request, and works from file:// and from another origin.
 */
export function webWorker(...sources: BlobPart[]): Spawn {
  let url: string | undefined;
  return (onMessage, onDeath) => {
    url ??= URL.createObjectURL(new Blob(sources, { type: "text/javascript" }));
    const worker = start(url);
    worker.onmessage = ({ data }) => onMessage(data);
    worker.onmessageerror = () => onDeath("its answer could not be read");
    worker.onerror = (event) => {
      event.preventDefault();
      onDeath(event.message || `it could not start: ${policyHint}`);
    };
    return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate(), hold() {} };
  };
}

function start(url: string): Worker {
  try {
    return new Worker(url, { name: "tailgauge" });
  } catch (cause) {
    throw fail("internal", `A worker could not start (${messageOf(cause)}): ${policyHint}`);
  }
}
