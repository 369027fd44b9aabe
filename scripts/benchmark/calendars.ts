/** Products, cores and calendars, in the shipped worker. */

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { withCalendar } from "../lib/made-up/calendar.ts";
import { exportModel, referenceCase } from "../lib/relot.ts";
import type { Calendar } from "../lib/scenario.ts";
import { megabytes, printTable, type Rig, rounded } from "./rig.ts";

const PLANTS = [["range", 1], ["month", 1], ["workshop", 2], ["quarter", 10], ["half-year", 25]] as const;
const PUBLISHED_SECONDS = 2;
const GROWTH_SECONDS = 15;
/** As in `quarter`. */
const COMPONENTS_A_PRODUCT = 5;

const shown = (value: number | null, digits: number): string => (value === null || !Number.isFinite(value) ? "none" : value.toFixed(digits));

function relot(page: Page, scenario: Calendar, seconds: number, minimized: "cost" | null = null) {
  return page.evaluate(([text, ...rest]) => window.probes.calendar(JSON.parse(text) as Calendar, ...rest), [JSON.stringify(scenario), seconds, minimized] as const);
}

const highs = (page: Page, scenario: Calendar, seconds: number) =>
  page.evaluate((request) => window.probes.withHighs(...request), [exportModel(scenario, "lp"), 1e-6, seconds] as const);

const restart = (page: Page): Promise<void> => page.evaluate(() => window.probes.startWorker("analyst"));

async function warmedUp(rig: Rig): Promise<Page> {
  const [page, scenario] = [await rig.open(), withCalendar(1, { components: 4, products: 2, periods: 6 })];
  await restart(page);
  for (const solver of [relot, highs]) await solver(page, scenario, 2);
  return page;
}

export async function calendars(rig: Rig): Promise<void> {
  const [page, rows] = [await warmedUp(rig), [] as (string | number)[][]];
  const fresh = [1000, 1001].map((seed) => [`made up, seed ${seed}`, withCalendar(seed, { components: 6, products: 2, periods: 8 }), 2] as const);
  for (const [name, scenario, seconds] of [...fresh, ...PLANTS.map(([name, seconds]) => [name, referenceCase(name) as unknown as Calendar, seconds] as const)]) {
    const [ours, theirs] = [await relot(page, scenario, seconds), await highs(page, scenario, seconds)];
    rows.push([name, seconds, shown(ours.value, 6), shown(ours.bound, 6), shown(ours.firstPlan, 0), rounded(await megabytes(page)), shown(theirs.value, 6)]);
  }
  printTable(["plant", "limit, s", "satisfaction", "bound", "first plan, ms", "memory, MB", "highs-js's satisfaction"], rows);
  await page.close();
}

export async function calendarGrowth(rig: Rig): Promise<void> {
  const [page, rows] = [await rig.open(), [] as (string | number)[][]];
  for (const [components, periods] of [[20, 13], [20, 52], [20, 120], [60, 13], [200, 13], [500, 52]] as const) {
    await restart(page);
    const ours = await relot(page, withCalendar(1000, { components, products: components / COMPONENTS_A_PRODUCT, periods }), GROWTH_SECONDS, "cost");
    const gap = ours.value === null || ours.bound === null ? null : 100 * (1 - ours.bound / ours.value);
    rows.push([components, periods, shown(ours.firstPlan, 0), shown(gap, 1), rounded(await megabytes(page))]);
  }
  printTable(["components", "periods", "first plan, ms", `gap on cost at ${GROWTH_SECONDS} s, %`, "memory, MB"], rows);
  await page.close();
}

/** Other people's data, from the folder in RELOT_PUBLISHED. Its expected.json has each case's least cost. */
export async function published(rig: Rig): Promise<void> {
  const folder = process.env.RELOT_PUBLISHED ?? "";
  if (!folder || !existsSync(join(folder, "expected.json"))) return console.log("Set RELOT_PUBLISHED to the folder of the published cases.\n");
  const read = (name: string): unknown => JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));
  const [page, rows] = [await warmedUp(rig), [] as (string | number)[][]];
  for (const [name, { least_cost }] of Object.entries(read("expected") as Record<string, { least_cost: number }>)) {
    // A model file maximises a satisfaction, so HiGHS gets one that falls with cost alone.
    const [worst, off] = [100 * least_cost, { points: [[0, 1], [1, 0]], off: true }];
    const scenario = { ...(read(name) as Calendar), goals: { cost: { points: [[0, 1], [worst, 0]] }, co2: off, lead_time: off } } as Calendar;
    const [ours, theirs] = [await relot(page, scenario, PUBLISHED_SECONDS, "cost"), await highs(page, scenario, PUBLISHED_SECONDS)];
    const over = (cost: number | null): string => shown(cost === null ? null : Math.max(0, 100 * (cost / least_cost - 1)), 2);
    const gap = ours.value === null || ours.bound === null ? null : 100 * (1 - ours.bound / ours.value);
    rows.push([name, rounded(least_cost), over(ours.value), shown(gap, 2), over(theirs.value === null ? null : worst * (1 - theirs.value))]);
  }
  printTable(["case", "optimum", "Relot over it, %", "proven gap, %", "highs-js over it, %"], rows);
  await page.close();
}
