// Installs what web/test/elsewhere runs, where apt allows.
import { findOnPath, installPackages } from "./system";

/** Debian's packages, each with the programs that would do in its place. */
const programs = {
  "firefox-esr": ["firefox-esr", "firefox"],
  "webkit2gtk-driver": ["WebKitWebDriver"],
  xvfb: ["xvfb-run"],
  xauth: ["xauth"],
  mkdocs: ["mkdocs"],
};

const missing = Object.entries(programs).flatMap(([name, any]) => (findOnPath(...any) ? [] : [name]));

if (missing.length > 0 && !installPackages(missing)) {
  console.error(`These tests need programs that were not found and could not be installed.
  Debian:  sudo apt-get install ${missing.join(" ")}`);
  process.exit(1);
}
