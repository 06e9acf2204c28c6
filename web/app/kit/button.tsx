import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { copyText } from "./export";
import { Icon, type IconName } from "./icon";

interface ButtonProps {
  onClick: () => void;
  kind?: "primary" | "quiet";
  icon?: IconName;
  /** The name for assistive technology, where the visible text does not say enough. */
  label?: string;
  pressed?: boolean;
  disabled?: boolean;
  children?: ComponentChildren;
}

export function Button({ onClick, kind, icon, label, pressed, disabled, children }: ButtonProps) {
  return (
    <button
      type="button"
      class={`button ${kind ?? ""}`}
      aria-label={label}
      title={children ? undefined : label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={() => onClick()}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

/** Copies text, made on demand, and says whether that worked. */
export function CopyButton({ what, text }: { what: string; text: () => string }) {
  const [answer, setAnswer] = useState<string>();
  useEffect(() => {
    const timer = answer && setTimeout(setAnswer, 1800, undefined);
    return () => clearTimeout(timer);
  }, [answer]);
  return (
    <Button
      kind="quiet"
      icon={answer === "Copied" ? "check" : "copy"}
      label={`${answer ?? "Copy"}: ${what}`}
      onClick={async () => setAnswer((await copyText(text())) ? "Copied" : "Blocked by the browser")}
    >
      {answer ?? "Copy"}
    </Button>
  );
}

interface FileButtonProps {
  onFiles: (files: File[]) => void;
  kind?: "primary" | "quiet";
  children: ComponentChildren;
}

/** A real file input that looks like a button. */
export function FileButton({ onFiles, kind, children }: FileButtonProps) {
  return (
    <label class={`button ${kind ?? ""}`}>
      <Icon name="open" />
      {children}
      <input
        class="unseen"
        type="file"
        multiple
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          currentTarget.value = ""; // so that choosing the same file again counts as a change
          if (files.length > 0) onFiles(files);
        }}
      />
    </label>
  );
}
