// Living in someone else's page.

/** A host's shortcuts cannot see that a field in a shadow root has the focus, and its uploader would take a file. */
const privateEvents = ["keydown", "keypress", "keyup", "paste", "dragenter", "dragover", "dragleave", "drop"];

/** A host needs these to close a dialog, or to keep the focus inside it. */
const sharedKeys = ["Escape", "Tab"];

export function containEvents(shadow: ShadowRoot): void {
  for (const type of privateEvents) {
    shadow.addEventListener(type, (event) => {
      if (!sharedKeys.includes((event as KeyboardEvent).key)) event.stopPropagation();
    });
  }
}

/**
 * Pandoc puts the end tag in a paragraph of its own, where browsers ignore it, as they do the slash of `<tag />`.
 * The rest of the page is then parsed into the element. This puts it back after the element.
 */
export function releaseSwallowed(element: Element): void {
  const children = [...element.children];
  const emptied = children.find((child) => child.matches("p:empty"));
  const neverClosed = !element.nextSibling && children.length > 1 && children.some((child) => child.matches("p"));
  const first = emptied ?? (neverClosed && children.find((child) => !child.matches('script[type="text/csv"]')));
  if (!first) return;
  const nodes = [...element.childNodes];
  element.after(...nodes.slice(nodes.indexOf(first)));
}
