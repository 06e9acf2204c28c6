// Runs the Go module inside a worker. wasm/main.go is the other end.
import "virtual:go-runtime";
import { stamp } from "virtual:stamp";
import { fail, messageOf, TailgaugeError } from "./errors";

/** What an exported Go function returns. */
export interface Answer {
  value?: unknown;
  error?: string;
}

interface GoRuntime {
  importObject: WebAssembly.Imports;
  exit: (code: number) => void;
  run(instance: WebAssembly.Instance): Promise<void>;
}

const scope = globalThis as unknown as {
  Go: new () => GoRuntime;
  fs: { writeSync(descriptor: number, bytes: Uint8Array): number };
  tailgauge?: { stamp: string } & Record<string, (...args: unknown[]) => Answer | undefined>;
};

export class Bridge {
  /** Whether Go has ended or trapped, and can take no more calls. */
  broken = false;
  #memory?: WebAssembly.Memory;
  #output = "";

  async start(module: WebAssembly.Module): Promise<void> {
    const go = new scope.Go();
    go.exit = () => {
      this.broken = true;
    };
    // Go prints only as it crashes. Its default is the console, which under Node is the host's standard output.
    scope.fs.writeSync = (_, bytes) => {
      this.#output = (this.#output + new TextDecoder().decode(bytes)).slice(0, 4000);
      return bytes.length;
    };
    try {
      const instance = await WebAssembly.instantiate(module, go.importObject);
      this.#memory = instance.exports.mem as WebAssembly.Memory;
      go.run(instance).catch(() => go.exit(1));
    } catch (cause) {
      if (cause instanceof RangeError) throw this.#crash(cause);
    }
    if (this.broken) throw this.#crash("it ended as it started");
    if (scope.tailgauge?.stamp !== stamp) {
      throw fail(
        "internal",
        `The script is from build ${stamp} of Tailgauge, but its WebAssembly file is not. ` +
          "Serve the two files of one build, and reload.",
      );
    }
  }

  /** The bytes that the module has claimed. They are never given back. */
  get memory(): number {
    return this.#memory?.buffer.byteLength ?? 0;
  }

  call<Value>(name: string, ...args: unknown[]): Value {
    let answer: Answer | undefined;
    try {
      answer = scope.tailgauge?.[name]?.(...args);
    } catch (cause) {
      throw this.#crash(cause);
    }
    if (!answer) throw this.#crash(`no answer from ${name}`);
    return unwrap(answer);
  }

  #crash(cause: unknown): TailgaugeError {
    this.broken = true;
    const reason = /^(?:fatal error|panic): (.*)/m.exec(this.#output)?.[1] ?? messageOf(cause);
    return /out of memory/i.test(reason)
      ? fail("too-large", "The calculation ran out of memory. Use fewer series, days or paths.")
      : fail("internal", `The engine stopped unexpectedly (${reason}). Your data is unchanged; please report this.`);
  }
}

export function unwrap<Value>({ value, error }: Answer): Value {
  if (error) throw new TailgaugeError(JSON.parse(error));
  return value as Value;
}
