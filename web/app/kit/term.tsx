import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { glossary, type TermName } from "./glossary";

/** An explanation: the name of a glossary entry, or words of your own. */
export interface Explained {
  term?: TermName;
  hint?: string;
}

export const explanation = ({ term, hint }: Explained) => hint ?? (term && glossary[term]);

interface TermProps extends Explained {
  /** "bare" drops the dotted underline. */
  class?: string;
  label?: string;
  onClick?: () => void;
  children: ComponentChildren;
}

/** Words that explain themselves on hover, on focus and on a tap. */
export function Term(props: TermProps) {
  const [open, setOpen] = useState(false);
  const anchor = useRef<HTMLButtonElement>(null);
  const id = useId();
  const text = explanation(props);
  if (!text) return <>{props.children}</>;
  return (
    <button
      type="button"
      ref={anchor}
      class={`term ${props.class ?? ""}`}
      aria-label={props.label}
      aria-describedby={open ? id : undefined}
      onMouseEnter={() => setOpen(true)}
      onMouseLeave={() => setOpen(false)}
      onFocus={() => setOpen(true)}
      onBlur={() => setOpen(false)}
      onClick={() => (props.onClick ? props.onClick() : setOpen(true))}
      onKeyDown={(event) => event.key === "Escape" && setOpen(false)}
    >
      {props.children}
      {open && anchor.current && <Tip id={id} anchor={anchor.current} text={text} />}
    </button>
  );
}

/** A popover lies in the top layer, where no scrolling table or host page can clip it. */
function Tip({ id, anchor, text }: { id: string; anchor: HTMLElement; text: string }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const tip = element.current;
    if (!tip?.isConnected) return;
    const place = () => {
      const { left, top, bottom } = anchor.getBoundingClientRect();
      const fitsBelow = bottom + tip.offsetHeight + 12 < innerHeight;
      tip.style.left = `${Math.max(8, Math.min(left, document.documentElement.clientWidth - tip.offsetWidth - 8))}px`;
      tip.style.top = `${fitsBelow ? bottom + 4 : Math.max(4, top - tip.offsetHeight - 4)}px`;
    };
    tip.showPopover();
    place();
    addEventListener("scroll", place, true);
    return () => removeEventListener("scroll", place, true);
  }, [anchor]);
  return (
    <span ref={element} id={id} class="tip" role="tooltip" popover="manual" aria-hidden="true">
      {text}
    </span>
  );
}
