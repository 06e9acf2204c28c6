import { fail, TailgaugeError } from "./errors";
import type { Notice, Outcome, Reply, Step } from "./protocol";

/** A running worker, on either platform. */
export interface Port {
  post(message: unknown): void;
  terminate(): void;
  /** Says whether the worker should keep a Node process alive. */
  hold(busy: boolean): void;
}

export type Spawn = (onMessage: (message: unknown) => void, onDeath: (reason: string) => void) => Port;

/** A worker that takes one step at a time. */
export class Thread {
  alive = true;
  /** The bytes of WebAssembly memory that it last reported. */
  memory = 0;
  readonly #port: Port;
  #waiting?: { resolve(outcome: Outcome): void; reject(error: TailgaugeError): void };

  constructor(spawn: Spawn) {
    this.#port = spawn(
      (reply) => this.#receive(reply as Reply),
      (reason) => this.stop(fail("internal", `A worker stopped (${reason}). Your data is unchanged; try again.`)),
    );
  }

  ask(step: Step): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (!this.alive) throw fail("internal", "A worker stopped as it started. Try again.");
      this.#waiting = { resolve, reject };
      this.#port.post(step);
    });
  }

  tell(notice: Notice): void {
    if (this.alive) this.#port.post(notice);
  }

  hold(busy: boolean): void {
    this.#port.hold(busy);
  }

  /** Ends the worker; the step in hand fails with the reason. */
  stop(reason = fail("cancelled", "The worker was stopped.")): void {
    if (this.alive) this.#port.terminate();
    this.alive = false;
    this.#waiting?.reject(reason);
  }

  #receive(reply: Reply): void {
    this.memory = reply.memory;
    if ("outcome" in reply) this.#waiting?.resolve(reply.outcome);
    else if (reply.fatal) this.stop(new TailgaugeError(reply.failure));
    else this.#waiting?.reject(new TailgaugeError(reply.failure));
  }
}
