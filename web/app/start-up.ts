// Inlined before all else in the page (build/site.ts), so that no failure at start-up leaves it blank. It has to run
// in browsers that are too old for the rest.

let thrown: string | undefined;

function report(problem: string, remedy: string): void {
  const notice = document.createElement("p");
  notice.className = "start-up-failure";
  notice.setAttribute("role", "alert");
  notice.textContent = `${problem} ${remedy} Saved workspaces are not affected.`;
  document.body.insertBefore(notice, document.body.firstChild);
}

const missing: string[] = [];

function noteFailure(event: Event): void {
  const { target } = event;
  if (event instanceof ErrorEvent) thrown ??= event.message;
  else if (target instanceof HTMLScriptElement) missing.push(target.src);
  else if (target instanceof HTMLLinkElement) missing.push(target.href);
}

function judge(): void {
  removeEventListener("error", noteFailure, true);
  // main.tsx takes this away once it has drawn the page.
  const placeholder = document.getElementById("start-up");
  placeholder?.remove();
  const own = missing.filter((url) => /\/app-[^/]+$/.test(url));
  if (own.length > 0) {
    // After an update, a cached page names files that are gone. A reload asks the host for the page anew.
    const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    if (arrival && arrival.type !== "reload") location.reload();
    report(`Tailgauge could not load ${own.join(" and ")}.`, "Check the connection, and reload in a few minutes.");
  } else if (placeholder) {
    report(
      `Tailgauge could not start (${thrown ?? "its script was blocked or cut short"}).`,
      "Reload, or try a current Chrome, Edge, Firefox or Safari.",
    );
  }
}

addEventListener("error", noteFailure, true);
addEventListener("load", judge);

export {};
