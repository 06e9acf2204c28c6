// Turns stored or imported contents back into a workspace, by reading their files again.
import type { Engine } from "tailgauge";
import { withAnswer } from "../state/arrival";
import { type Problem, problemOf } from "../state/runs";
import { emptyWorkspace, type Source, type Workspace } from "../state/workspace";
import type { Contents } from "./format";
import type { Entry } from "./store";

/** A workspace on its way to the page. */
export interface Candidate {
  contents: Contents;
  /** Where it is saved, unless it is imported. */
  entry?: Entry;
  /** What the user has changed to get it open. */
  mended?: "answers" | "files";
}

/** A workspace whose files the reader will not take as they are. */
export interface Refusal extends Candidate {
  error: Problem;
}

export async function reopen(
  engine: () => Promise<Engine>,
  { state: { read = {}, simulated, dataHash, ...rest }, files }: Contents,
): Promise<{ workspace: Workspace; readsDifferently: boolean } | { error: Problem }> {
  const workspace = { ...emptyWorkspace, ...rest };
  if (files.length === 0) return { workspace, readsDifferently: false };
  try {
    const result = await (await engine()).read(files, read);
    return {
      workspace: { ...workspace, loaded: { sources: files, options: read, result, simulated } },
      readsDifferently: dataHash !== undefined && dataHash !== result.run.dataHash,
    };
  } catch (cause) {
    return { error: problemOf(cause) };
  }
}

/** The file that the reader objects to, or all of them where it names none. */
export function culpritsOf({ contents: { files }, error }: Refusal): Source[] {
  const named = files.filter(({ name }) => name === error.file);
  return named.length > 0 ? named : files;
}

export function answered({ error, ...candidate }: Refusal, set: Record<string, unknown>): Candidate {
  const { state } = candidate.contents;
  const contents = { ...candidate.contents, state: { ...state, read: withAnswer(state.read ?? {}, error, set) } };
  return { ...candidate, contents, mended: candidate.mended ?? "answers" };
}

/** The same with the files at fault left out, or replaced. The positions and settings stay. */
export function withoutCulprits(refusal: Refusal, replacement?: Source["content"]): Candidate {
  const { name, state, files: before } = refusal.contents;
  const culprits = culpritsOf(refusal);
  // A replacement keeps the name, which a series may be named after.
  const files =
    replacement === undefined
      ? before.filter((file) => !culprits.includes(file))
      : before.map((file) => (culprits.includes(file) ? { ...file, content: replacement } : file));
  const perFile = state.read?.perFile?.filter(({ file }) => !culprits.some((culprit) => culprit.name === file));
  const contents = { name, files, state: { ...state, read: { ...state.read, perFile }, dataHash: undefined } };
  return { entry: refusal.entry, contents, mended: "files" };
}
