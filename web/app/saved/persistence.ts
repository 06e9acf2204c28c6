import { signal } from "@preact/signals";

/** Whether the browser has undertaken not to clear this site's storage of its own accord. */
export function createPersistence() {
  /** Undefined until the browser has answered. */
  const granted = signal<boolean | undefined>(undefined);
  let asked = false;

  /** Pages served by plain HTTP have no `navigator.storage`. */
  async function learn(question: "persist" | "persisted") {
    try {
      granted.value = await navigator.storage[question]();
    } catch {
      granted.value = false;
    }
  }

  /** Firefox puts the question to the user, who may never answer: nothing should wait for this. */
  async function ask() {
    asked = true;
    await learn("persisted");
    if (!granted.peek()) await learn("persist");
  }

  return { granted, ask, askOnce: () => asked || ask(), check: () => learn("persisted") };
}

export const mayBeCleared =
  "This browser has not promised to keep what is saved: it may clear it when the disk runs low, " +
  "and Safari does after seven days without a visit. Export what you must keep.";
