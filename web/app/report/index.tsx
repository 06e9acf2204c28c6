import "./report.css";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../sdk/errors";
import { Button, Checkbox, download, Notice, Progress, useApp } from "../kit";
import { Dialog } from "../kit/dialog";
import { fileNameOf } from "../kit/export";
import { isOptionBook, type ViewName } from "../state/workspace";
import { views } from "../views";
import { compose, type Draft } from "./compose";
import { asCsv, asJson } from "./data";
import { asHtml } from "./html";

const forms = {
  html: { type: "text/html", write: asHtml },
  csv: { type: "text/csv", write: asCsv },
  json: { type: "application/json", write: asJson },
} satisfies Record<string, { type: string; write: (draft: Draft) => string }>;

const chapters = {
  series: ["risk", "stress", "backtest", "model"],
  portfolio: ["risk", "portfolio", "stress", "backtest", "model"],
  book: ["risk", "portfolio", "options", "stress", "backtest"],
} satisfies Record<string, ViewName[]>;

export function ReportButton({ title }: { title: () => string }) {
  const [open, setOpen] = useState(false);
  if (!useApp().loaded.value) return null;
  return (
    <>
      <Button onClick={() => setOpen(true)}>Report</Button>
      {open && <ReportDialog title={title()} onClose={() => setOpen(false)} />}
    </>
  );
}

function ReportDialog({ title, onClose }: { title: string; onClose: () => void }) {
  const app = useApp();
  const [subject, book] = [app.subject.value, app.book.value];
  const offered: ViewName[] = chapters[subject].filter(
    (view) => subject !== "book" || view !== "portfolio" || book.book,
  );
  const rare = subject !== "book" ? "model" : isOptionBook(book) ? "portfolio" : "options";
  const [chosen, choose] = useState(offered.filter((view) => view !== rare || app.view.value === view));
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  const control = useRef<AbortController>(undefined);
  const cancel = () => control.current?.abort();
  useLayoutEffect(() => cancel, []);

  async function make(form: keyof typeof forms) {
    control.current = new AbortController();
    const { signal } = control.current;
    setBusy(true);
    setProblem(undefined);
    try {
      const content = await compose({ app, title, chapters: chosen, signal }, forms[form].write);
      download(fileNameOf(`${title} report`, `.${form}`), forms[form].type, content);
    } catch (cause) {
      if (!signal.aborted) setProblem(`The report could not be made (${messageOf(cause)}). Your data is unchanged.`);
    }
    setBusy(false);
  }
  const button = (form: keyof typeof forms, text: string) => (
    <Button
      kind={form === "html" ? "primary" : undefined}
      icon="download"
      disabled={busy || chosen.length === 0}
      onClick={() => make(form)}
    >
      {text}
    </Button>
  );
  return (
    <Dialog title="Report" busy={busy} onClose={onClose}>
      <p>
        One file to print or send: a page of summary, the figures and charts of these views, the assumptions, the
        warnings and a record of each calculation.
      </p>
      <fieldset class="row" aria-label="Views to include">
        {offered.map((view) => (
          <Checkbox
            key={view}
            checked={chosen.includes(view)}
            onChange={(on) => choose(offered.filter((each) => (each === view ? on : chosen.includes(each))))}
          >
            {views[view].title}
          </Checkbox>
        ))}
      </fieldset>
      <div class="row">
        {button("html", "Report, HTML")}
        {button("csv", "Tables, CSV")}
        {button("json", "Results, JSON")}
      </div>
      {busy && <Progress doing="Finishing the calculations" onCancel={cancel} />}
      {problem && <Notice tone="bad">{problem}</Notice>}
    </Dialog>
  );
}
