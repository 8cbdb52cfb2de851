// Prints the seconds from opening the web guide at an address to its first cell, in a browser that is running.

import { Rig } from "./rig.mjs";

const rig = new Rig();
try {
  const page = await rig.open("about:blank", { viewport: { width: 800, height: 480 } });
  await page.goto(process.argv[2], { waitUntil: "commit" });
  const shown = await page.waitForFunction(() => document.querySelector("[role=gridcell]") && performance.now());
  console.log(((await shown.jsonValue()) / 1000).toFixed(3));
} finally {
  await rig.close();
}
