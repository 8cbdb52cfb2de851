// Measures how the grid scrolls through the large guide: node bundles/services/web/src/test/js/scroll.mjs

import { ask, Rig, until } from "./rig.mjs";

const rig = new Rig();
try {
  await rig.start(["send", "sample:large", "--to", "large.pcap", "--rate", "100000"], "-Xmx1g").ended;
  const url = await rig.start(["run", "large.pcap", "--profile", "car", "--web", "0"], "-Xmx32m").url();
  await until("the guide is complete", async () => (await ask(`${url}health`)).json().guide === "complete", 600);
  for (const [width, height] of [
    [800, 480],
    [1920, 1080],
  ]) {
    const opened = performance.now();
    const page = await rig.open(url, { viewport: { width, height } });
    await page.getByRole("gridcell").first().waitFor();
    const firstCell = performance.now() - opened;
    const figures = await page.evaluate(async () => {
      const grid = document.querySelector(".grid");
      const frame = () => new Promise(requestAnimationFrame);
      const gaps = [];
      let elements = 0;
      for (let i = 0, last = await frame(); i < 600; i++) {
        grid.scrollBy(12, 12);
        const time = await frame();
        gaps.push(time - last);
        last = time;
        elements = Math.max(elements, document.querySelectorAll("*").length);
      }
      const jumped = performance.now();
      grid.scrollTo(grid.scrollWidth * 0.9, grid.scrollHeight * 0.9);
      await frame();
      await frame();
      while ([...grid.querySelectorAll(".row")].some((row) => !row.querySelector(".cell"))) await frame();
      gaps.sort((one, other) => one - other);
      return {
        medianFrame: gaps[300],
        frame95: gaps[570],
        frame99: gaps[594],
        elements,
        fillAfterJump: performance.now() - jumped,
      };
    });
    console.log(
      `${width}x${height}`,
      Object.entries({ firstCell, ...figures })
        .map(([name, value]) => `${name} ${value.toFixed(1)}`)
        .join(", "),
    );
    await page.close();
  }
  for (const path of ["api/v1/now", "api/v1/search?q=th", "xmltv.xml"]) {
    const asked = performance.now();
    const { status, body } = await ask(url + path);
    console.log(path, status, `${body.length} bytes, ${(performance.now() - asked).toFixed(0)} ms`);
  }
} finally {
  await rig.close();
}
