import { cpus } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { buildSync } from "esbuild";
import { ROOT } from "../lib/relot.ts";
import { LAUNCH, serve } from "../lib/site.ts";
import { actions } from "./actions.ts";
import { calendarDrag, grids } from "./calendar-page.ts";
import { calendarGrowth, calendars, published } from "./calendars.ts";
import { carbon } from "./carbon.ts";
import { imports } from "./imports.ts";
import { drag, frame, tables, visit } from "./page.ts";
import { processorTicks, type Rig, rounded } from "./rig.ts";
import { cases, growth, race, terms } from "./solving.ts";

const SECTIONS: Record<string, (rig: Rig) => Promise<void>> = { race, cases, terms, growth, drag, frame, tables, visit, calendars, "calendar-growth": calendarGrowth, published, "calendar-drag": calendarDrag, grids, imports, actions, carbon };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);

const site = await serve(undefined, { "/highs/": join(ROOT, "node_modules/highs/build") });
const browser = await chromium.launch(LAUNCH);
const probes = buildSync({ entryPoints: [join(ROOT, "scripts/benchmark/probes.ts")], bundle: true, write: false }).outputFiles[0]?.text ?? "";
const rig: Rig = {
  site,
  async open() {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
    await page.addInitScript(probes);
    await page.goto(site.url);
    await page.getByText("Proven best").waitFor();
    return page;
  },
};

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Chromium ${browser.version()}`);
try {
  for (const name of chosen) {
    const section = SECTIONS[name];
    if (!section) throw new Error(`There is no section "${name}". Choose from ${Object.keys(SECTIONS).join(", ")}.`);
    console.log(`\n## ${name}\n`);
    const before = processorTicks();
    await section(rig);
    const after = processorTicks();
    if (before && after) console.log(`The host withheld ${rounded((100 * (after.stolen - before.stolen)) / (after.all - before.all))} % of the processors' time.`);
  }
} finally {
  await browser.close();
  site.close();
}
