import "./opening.css";
import { Badge, FileButton, Fold, format, Icon, Notice, useApp } from "../kit";
import { openSample, type SampleName, samples } from "../samples";
import type { App } from "../state/app";
import { underlyingsOf } from "../state/workspace";
import { FileStatus } from "./file-status";

/** The manual lies beside the site; the single file has nothing beside it. */
export const manualUrl = document.documentElement.hasAttribute("data-single-file") ? undefined : "docs/index.html";

const pasted = (content: string) => ({ name: "pasted.txt", content });

/** Opens pasted files, or pasted text of several lines. */
export function openPasted(app: App, event: ClipboardEvent) {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  // Cells copied from a spreadsheet come with a picture of themselves, so text goes before files.
  const inputs = /[\r\n]/.test(text.trim()) ? [pasted(text)] : [...(event.clipboardData?.files ?? [])];
  if (inputs.length === 0) return;
  event.preventDefault();
  void app.files.open(inputs);
}

export function Opening() {
  const app = useApp();
  return (
    <div class="opening results" tabIndex={-1}>
      <div>
        <h2>How much could you lose tomorrow?</h2>
        <p class="opening-lede">
          Tailgauge gives the value at risk and expected shortfall of a series, a portfolio or an option book under
          fat-tailed models, and backtests each of them on your own history.
        </p>
      </div>
      <FileStatus />
      <AwaitedPrices />
      <div class="drop-zone">
        <h3>Drop price files here</h3>
        <p class="note">CSV, text or Excel, as you downloaded them. Several files are joined by date.</p>
        <div class="row">
          <FileButton kind="primary" onFiles={app.files.open}>
            Choose files
          </FileButton>
          <textarea
            class="input"
            rows={1}
            autocomplete="off"
            aria-label="Paste cells from a spreadsheet"
            placeholder="or paste cells from a spreadsheet"
            onPaste={(event) => openPasted(app, event)}
            onChange={({ currentTarget: { value } }) => value.trim() && app.files.open([pasted(value)])}
          />
        </div>
        <p class="note">Returns, rates, P&amp;L, positions and VaR forecasts made elsewhere are recognised too.</p>
      </div>
      <div class="stack tight">
        <h3 class="note">Or try a sample</h3>
        <div class="samples">
          {(Object.keys(samples) as SampleName[]).map((name) => (
            <button key={name} type="button" class="sample" onClick={() => openSample(app, name)}>
              <strong>{samples[name].title}</strong> <Badge>Simulated</Badge>{" "}
              <span class="note">{samples[name].summary}</span>
            </button>
          ))}
        </div>
      </div>
      <Privacy />
    </div>
  );
}

/** Positions alone give no figures: say which histories they need. */
function AwaitedPrices() {
  const app = useApp();
  const names = [...new Set([...underlyingsOf(app.book.value), ...Object.keys(app.portfolio.value.weights)])];
  if (names.length === 0) return null;
  const named = names.length > 6 ? [...names.slice(0, 5), `${names.length - 5} more`] : names;
  return <Notice tone="good">{`The positions were read. Now open the price history of ${format.list(named)}.`}</Notice>;
}

function Privacy() {
  return (
    <div class="privacy">
      <Icon name="lock" />
      <Fold title="Your data stays on this device. How to verify that">
        <p class="note">
          Switch off your network and carry on: everything still works. Or open the Network tab of your browser’s
          developer tools and drop a file: no request is made. The page’s Content-Security-Policy forbids connections to
          any other site, and nothing is stored unless you save it.
        </p>
        {manualUrl && (
          <p class="note">
            The manual says <a href="docs/privacy.html">what is stored where</a>. For a machine with no network, take{" "}
            <a href="tailgauge.html" download>
              Tailgauge as one file
            </a>
            .
          </p>
        )}
      </Fold>
    </div>
  );
}
