// The entry of embed.js. docs/embedding.md is its manual.
import { messageOf } from "../sdk/errors";
import "./own-script";

const tag = "tailgauge-calculator";

/** Stands in for the element in a browser that cannot run it. */
const broken = (cause: unknown) =>
  class extends HTMLElement {
    constructor() {
      super();
      this.attachShadow({
        mode: "open",
      }).textContent = `Tailgauge could not start (${messageOf(cause)}). Try a current Chrome, Edge, Firefox or Safari.`;
    }
  };

// The import is bundled. It is written as a call so that a failure in it can be caught.
void import("./element")
  .then(({ Calculator }) => Calculator, broken)
  // A page may well include the script once for each example.
  .then((element) => customElements.get(tag) ?? customElements.define(tag, element));
