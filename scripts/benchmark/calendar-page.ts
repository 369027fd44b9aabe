/** How a calendar feels on the page: dragging, and grids of a year of weeks. */

import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "@playwright/test";
import { referenceCase, solve } from "../lib/relot.ts";
import type { Goal, Scenario } from "../lib/scenario.ts";
import { satisfaction } from "../lib/scoring.ts";
import { framesToRescore, inTwoFrames, swing } from "./page.ts";
import { medianAndWorst, printTable, type Rig } from "./rig.ts";

/** A search that has had this long has a plan on show. */
const SECONDS_BEFORE = 4;

async function opened(rig: Rig, scenario: Scenario): Promise<Page> {
  const page = await rig.open();
  await page.getByLabel("Scenario file").setInputFiles({ name: "plant.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(scenario)) });
  await page.getByRole("region", { name: "Stock and lots" }).waitFor({ timeout: 60_000 });
  await sleep(1000 * SECONDS_BEFORE);
  await page.getByRole("button", { name: "Stop" }).click({ timeout: 500 }).catch(() => undefined);
  await page.getByText("Reachable").first().waitFor({ timeout: 90_000 });
  return page;
}

/** Moves a curve's second point once and holds it, and compares the plan on show a second later with the best known. */
async function jump(rig: Rig, scenario: Scenario, goal: Goal, right: number): Promise<(string | number)[]> {
  const [page, handle] = [await opened(rig, scenario), `handle-${goal}-1`];
  const box = await page.getByTestId(handle).boundingBox();
  if (!box) throw new Error(`${handle} is not on the page.`);
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  await page.mouse.down();
  await page.evaluate((handle) => window.probes.record(handle), handle);
  await page.mouse.move(box.x + box.width / 2 + right, box.y + box.height / 2 - right / 5);
  await sleep(1200);
  const { moves, frames } = await page.evaluate(() => window.probes.recording);
  await page.close();
  const [first, last] = [frames[0], frames.findLast((frame) => frame.time <= (moves[0]?.time ?? 0) + 1000)];
  if (!first || !last) throw new Error("No frame was drawn.");
  const goals = { ...scenario.goals, [goal]: { points: scenario.goals[goal].points.with(1, last.point) } };
  const best = solve({ ...scenario, goals }, "--time-limit", "15");
  const figures = [satisfaction(goals, first.objectives), satisfaction(goals, last.objectives), best.satisfaction ?? NaN, best.bound ?? NaN];
  return [`${goal}, ${right} px`, ...figures.map((figure) => figure.toFixed(4))];
}

export async function calendarDrag(rig: Rig): Promise<void> {
  const rows = [];
  for (const name of ["month", "workshop", "quarter", "half-year"]) {
    const page = await opened(rig, referenceCase(name));
    const recording = await swing(page, "co2");
    await page.close();
    rows.push([name, recording.moves.length, inTwoFrames(framesToRescore(recording)), recording.longTasks.length]);
  }
  printTable(["case", "moves", "re-scored in two frames", "tasks over 50 ms"], rows);
  const jumps = [];
  for (const goal of ["cost", "co2", "lead_time"] as const) for (const right of [-70, 50]) jumps.push(await jump(rig, referenceCase("workshop"), goal, right));
  printTable(["workshop, move", "plan before", "after 1 s", "best known", "bound"], jumps);
}

/** `half-year` twice over: 60 components and 52 weeks. */
function wholeYear(): Scenario {
  const twice = (key: string, value: unknown): unknown => (key === "periods" ? 52 : Array.isArray(value) && value.length === 26 && typeof value[0] === "number" ? [...(value as number[]), ...(value as number[])] : value);
  return JSON.parse(JSON.stringify(referenceCase("half-year")), twice) as Scenario;
}

export async function grids(rig: Rig): Promise<void> {
  const [page, rows] = [await opened(rig, wholeYear()), [] as string[][]];
  const measure = async (name: string, selector: string, text?: (round: number) => string): Promise<void> => {
    const times = [];
    for (let round = 0; round < 12; round++) {
      const target = selector.replace("TURN", round % 2 === 0 || name.includes("plan") ? "last-child" : "nth-last-child(2)");
      times.push(await page.evaluate((action) => window.probes.timeUntilPainted(...action), [target, text?.(round)] as const));
    }
    rows.push([name, medianAndWorst(times)]);
  };
  const scroll = async (name: string): Promise<void> => {
    await page.locator(".scroller.by-period").scrollIntoViewIfNeeded();
    rows.push([name, medianAndWorst(await page.evaluate(() => window.probes.framesOfScrolling(".scroller.by-period")))]);
  };
  await measure("the plan's grid: turn the page", ".pages button:TURN");
  await scroll("the plan's grid: a frame of scrolling");
  await measure("the plan's grid: type a lock", ".by-period .lot td:nth-child(9) input", (round) => String(100 * round));
  await page.getByRole("tab", { name: "Scenario" }).click();
  await page.getByRole("button", { name: "Open orders" }).click();
  await measure("open orders: turn the page", ".pages button:TURN");
  await scroll("open orders: a frame of scrolling");
  await measure("open orders: type in a cell", ".by-period td:nth-child(4) input", (round) => String(20 + round));
  printTable(["60 components, 52 weeks", "ms (median / worst)"], rows);
  await page.close();
}
