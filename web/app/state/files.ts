import { batch, signal } from "@preact/signals";
import type { Engine } from "tailgauge";
import {
  type Arrival,
  asMeant,
  type Delivery,
  hasFirstWeights,
  lapsedAmounts,
  readDelivery,
  readRenewal,
  receive,
  withAnswer,
  withFileOptions,
} from "./arrival";
import { type Problem, problemOf } from "./runs";
import type { ReadOptions, Source, Workspace } from "./workspace";

interface Store {
  engine(): Promise<Engine>;
  snapshot(): Workspace;
  restore(workspace: Workspace): void;
}

/** The last files that were opened, with the workspace as it was before them. */
interface Receipt {
  arrival: Arrival;
  /** What the new positions took over from the earlier ones. */
  kept: string[];
  before: Workspace;
  editionBefore: symbol;
}

const maxFileBytes = 100 * 2 ** 20;

/** Opens files into a workspace. Nothing changes until they have been read, so a failure loses nothing. */
export function createFiles(store: Store) {
  /** The names of the files being read. */
  const reading = signal<string[] | undefined>(undefined);
  const failure = signal<{ error: Problem; delivery?: Delivery } | undefined>(undefined);
  const receipt = signal<Receipt | undefined>(undefined);
  /** Changes whenever a file comes or goes, or reading replaces the positions, and changes back on Undo. */
  const edition = signal(Symbol());
  let control: AbortController | undefined;
  let diversion: { extension: string; take(file: File): Promise<unknown> } | undefined;

  function cancel() {
    control?.abort();
    reading.value = undefined;
    failure.value = undefined;
  }

  async function attempt(names: string[], prepare: () => Promise<Delivery>, finish?: (next: Workspace) => Workspace) {
    cancel();
    control = new AbortController();
    const { signal } = control;
    reading.value = names;
    let delivery: Delivery | undefined;
    try {
      delivery = await prepare();
      const engine = await store.engine();
      const renewal =
        delivery.arrived && (await readRenewal(engine, store.snapshot().loaded, delivery.arrived, signal));
      const arrival = await asMeant(renewal || (await readDelivery(engine, delivery, signal)), store.snapshot());
      if (signal.aborted) return;
      const before = store.snapshot();
      if (delivery.amends && arrival.loaded) arrival.loaded.simulated = before.loaded?.simulated;
      const { next: received, kept } = receive(before, arrival, delivery.amends || Boolean(renewal));
      const next = finish?.(received) ?? received;
      const hasPositions = Boolean(arrival.book || arrival.portfolio);
      // As when a column that they name is no longer read.
      const losesWeights = next.portfolio !== before.portfolio && !hasFirstWeights(before);
      const hasReceipt = hasPositions || !delivery.amends || Boolean(renewal);
      arrival.notes.push(...lapsedAmounts(before, next));
      batch(() => {
        store.restore(next);
        if (hasReceipt) receipt.value = { arrival, kept, before, editionBefore: edition.peek() };
        if (hasPositions || losesWeights || !haveSameFiles(before, next)) edition.value = Symbol();
      });
    } catch (cause) {
      if (!signal.aborted) failure.value = { error: problemOf(cause), delivery };
    } finally {
      if (!signal.aborted) reading.value = undefined;
    }
  }

  const deliver = (delivery: Delivery) => attempt(namesOf(delivery.sources), async () => delivery);

  /** Opens series, weights or a book, whichever the files hold. Series replace the present ones, unless they renew them. */
  async function open(inputs: readonly (File | Source)[], finish?: (next: Workspace) => Workspace, options = {}) {
    const diverted = inputs.find(({ name }) => diversion && name.endsWith(diversion.extension));
    const prepare = async () => {
      const arrived = await sourcesOf(inputs, []);
      return { sources: arrived, options, arrived };
    };
    if (diverted instanceof File) await diversion?.take(diverted);
    else await attempt(namesOf(inputs), prepare, finish);
  }

  /** Has the files with an extension opened by other means. */
  function divert(extension: string, take: (file: File) => Promise<unknown>) {
    diversion = { extension, take };
  }

  /** Joins more series to the present ones, by date. */
  function add(inputs: readonly (File | Source)[]) {
    const { loaded } = store.snapshot();
    if (!loaded || loaded.simulated) return open(inputs);
    const prepare = async () => {
      const arrived = await sourcesOf(inputs, []);
      return { ...loaded, sources: await sourcesOf(arrived, loaded.sources), amends: true, arrived };
    };
    return attempt(namesOf(inputs), prepare);
  }

  /** Reads the present files again with other overrides, or only some of the files. */
  async function reread(options: ReadOptions, sources = store.snapshot().loaded?.sources ?? []) {
    if (sources.length > 0) await deliver({ sources, options, amends: true });
  }

  /** Reads the present files again with some overrides of one file changed. */
  const setFileOptions = (file: string, patch: ReadOptions) =>
    reread(withFileOptions(store.snapshot().loaded?.options ?? {}, file, patch));

  /** Tries the files that failed again, with the answer to the reader's question. */
  async function answer(set: Record<string, unknown>) {
    const { delivery, error } = failure.peek() ?? {};
    if (!delivery) return;
    if ("portfolio" in set || "units" in set)
      return deliver({ ...delivery, forWeights: { ...delivery.forWeights, ...set } });
    await deliver({ ...delivery, options: withAnswer(delivery.options, error, set) });
  }

  /** Reads another portfolio from the last file of weights. */
  async function switchTo(portfolio: string) {
    const delivery = receipt.peek()?.arrival.others?.delivery;
    if (delivery) await deliver({ ...delivery, forWeights: { ...delivery.forWeights, portfolio } });
  }

  /** Goes back to the workspace as it was before the last files. */
  function undo() {
    const last = receipt.peek();
    if (!last) return;
    batch(() => {
      store.restore(last.before);
      edition.value = last.editionBefore;
    });
  }

  /** Joins the last files to the ones that they replaced. */
  function joinInstead() {
    const sources = receipt.peek()?.arrival.loaded?.sources ?? [];
    undo();
    return add(sources);
  }

  return {
    reading,
    failure,
    receipt,
    edition,
    open,
    divert,
    add,
    reread,
    setFileOptions,
    answer,
    switchTo,
    cancel,
    undo,
    joinInstead,
  };
}

function haveSameFiles(...workspaces: [Workspace, Workspace]): boolean {
  const [before = [], next = []] = workspaces.map(({ loaded }) => loaded?.sources);
  return before.length === next.length && before.every((source, i) => source === next[i]);
}

const namesOf = (inputs: readonly { name: string }[]) => inputs.map(({ name }) => name);

/** Appends files to a list, numbering any name that is taken. */
async function sourcesOf(inputs: readonly (File | Source)[], present: readonly Source[]): Promise<Source[]> {
  const sources = [...present];
  for (const input of inputs) {
    let name = input.name;
    for (let copy = 2; namesOf(sources).includes(name); copy++) name = input.name.replace(/(\.\w+)?$/, ` (${copy})$1`);
    sources.push({ name, content: "content" in input ? input.content : await bytesOf(input) });
  }
  return sources;
}

export async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > maxFileBytes) {
    throw new Error(`${file.name} is over the limit of 100 MB. Remove the rows or columns that you do not need.`);
  }
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw new Error(`The browser could not read ${file.name}. If it is a folder, choose the files inside it.`);
  }
}
