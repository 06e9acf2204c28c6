import { findChromium } from "./chromium";
import { installPackages } from "./system";

if (!findChromium() && !(installPackages(["chromium"]) && findChromium())) {
  console.error(`The browser tests need Chromium or Chrome, and none was found or could be installed.
  Debian:  sudo apt-get install chromium
  macOS:   brew install --cask google-chrome
  Or set CHROMIUM to the path of one that you have.`);
  process.exit(1);
}
