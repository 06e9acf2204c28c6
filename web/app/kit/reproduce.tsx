import { useApp } from "../state/context";
import type { Operation } from "../state/runs";
import { Button, CopyButton } from "./button";
import { download } from "./export";
import { Fold } from "./layout";
import { commandLine, javaScript } from "./recipe";
import type { Run } from "./use-run";

/** The JavaScript call and the command line that give a run's result again. */
export function Reproduce<Op extends Operation>({ run }: { run: Run<Op> }) {
  const loaded = useApp().loaded.value;
  if (!run.request || !run.result) return null;
  const { data, ...fields } = run.request as { data?: unknown };
  const sources = data && loaded ? loaded.sources : [];
  const recipe = {
    operation: run.operation,
    fields,
    files: sources.map(({ name }) => name),
    read: data ? loaded?.options : {},
  };
  const { version, dataHash } = (run.result as { run?: { version: string; dataHash?: string } }).run ?? {};
  return (
    <div class="panel reproduce">
      <Fold title="Reproduce these figures">
        <Code title="Command line" text={commandLine(recipe)} />
        <Code title="JavaScript" text={javaScript(recipe)} />
        <div class="row">
          {sources.map(
            ({ name, content }) =>
              typeof content === "string" && (
                <Button key={name} icon="download" onClick={() => download(name, "text/csv", content)}>
                  Save {name}
                </Button>
              ),
          )}
          <span class="note">
            Tailgauge {version}
            {dataHash && `, data checksum ${dataHash}`}
          </span>
        </div>
      </Fold>
    </div>
  );
}

function Code({ title, text }: { title: string; text: string }) {
  return (
    <div class="stack tight">
      <div class="row">
        <strong>{title}</strong>
        <CopyButton what={title} text={() => text} />
      </div>
      <pre class="code">{text}</pre>
    </div>
  );
}
