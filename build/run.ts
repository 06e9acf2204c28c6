// `make run`. The port is fixed where it can be, since saved workspaces belong to an origin.
import { fromRoot } from "./files";
import { serve } from "./server";

const site = fromRoot("dist/site");
const port = Number(process.env.PORT || 8080);

const server = await serve(site, { port }).catch((error: NodeJS.ErrnoException) => {
  if (error.code !== "EADDRINUSE") throw error;
  console.log(
    `Port ${port} is in use, so another is taken. Workspaces saved under one port do not show under another.`,
  );
  return serve(site);
});
console.log(`Tailgauge is at ${server.url} (Ctrl+C stops it)`);
