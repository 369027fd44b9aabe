/** How the page feels: dragging, long tables, and the first visit. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { referenceCase, relot, ROOT, solve } from "../lib/relot.ts";
import type { Goal, Point, Scenario } from "../lib/scenario.ts";
import { GOALS, satisfaction } from "../lib/scoring.ts";
import type { Recording } from "./probes.ts";
import { medianAndWorst, printTable, quantile, type Rig, rounded } from "./rig.ts";

const MOVES = 100;
const FRAME_MS = 1000 / 60;

async function opened(rig: Rig, scenario: Scenario): Promise<Page> {
  const page = await rig.open();
  await page.goto(relot(scenario, "link", "--page", rig.site.url).trim());
  await page.getByRole("heading", { name: scenario.name }).waitFor();
  await page.getByText("Proven best").waitFor();
  // The last of what a plan at rest shows.
  await page.getByText("Reachable").first().waitFor();
  await page.getByTestId("chance").getByText("%").waitFor();
  return page;
}

/** Swings a curve's second point round a loop, one move a frame, without a pause. */
export async function swing(page: Page, goal: Goal): Promise<Recording> {
  const handle = `handle-${goal}-1`;
  const box = await page.getByTestId(handle).boundingBox();
  const chart = await page.locator(`.goal.${goal} .curve`).boundingBox();
  if (!box || !chart) throw new Error(`${handle} is not on the page.`);
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  // About a tenth of the axis across, and a seventh of the one up.
  const [across, up] = [0.09 * chart.width, 0.11 * chart.height];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.evaluate((handle) => window.probes.record(handle), handle);
  for (let move = 1; move <= MOVES; move++) {
    const angle = (2 * Math.PI * move) / 50;
    await Promise.all([page.mouse.move(Math.round(x + across * (Math.cos(angle) - 1)), Math.round(y + up * (move / MOVES / 3 + Math.sin(angle)))), sleep(FRAME_MS - 3)]);
  }
  await sleep(1000);
  return page.evaluate(() => window.probes.recording);
}

/** For each move, the frames until its curve is drawn. The plan is scored again in the same drawing. */
export const framesToRescore = ({ moves, frames }: Recording): number[] =>
  moves.map((move) => 1 + Math.max(0, frames.slice(move.frame).findIndex((frame) => String(frame.point) !== String(frames[move.frame - 1]?.point))));

export const inTwoFrames = (frames: number[]): string => `${((100 * frames.filter((count) => count <= 2).length) / frames.length).toFixed(1)} %`;

/** For each move: the wait until its curve is drawn, and until a plan within 1e-3 of the best for it, or for a later move, is. */
function waits(scenario: Scenario, goal: Goal, { moves, frames }: Recording) {
  const goalsAt = (point: Point): Scenario["goals"] => ({ ...scenario.goals, [goal]: { points: scenario.goals[goal].points.with(1, point) } });
  const known = new Map<string, number>();
  const isNearBest = (point: Point, objectives: Record<Goal, number>): boolean => {
    const best = known.get(String(point)) ?? solve({ ...scenario, goals: goalsAt(point) }).satisfaction ?? NaN;
    known.set(String(point), best);
    return satisfaction(goalsAt(point), objectives) >= best - 1e-3;
  };
  return moves.map((move) => {
    const after = frames.slice(move.frame);
    const moved = after.findIndex((frame) => String(frame.point) !== String(frames[move.frame - 1]?.point));
    const near = after.findIndex((frame, index) => after.slice(Math.max(0, moved), index + 1).some(({ point }) => isNearBest(point, frame.objectives)));
    return { rescored: Math.max(0, moved) + 1, frames: near < 0 ? Infinity : near + 1, milliseconds: (after[near]?.time ?? Infinity) - move.time };
  });
}

export async function drag(rig: Rig): Promise<void> {
  const rows = [];
  for (const name of ["paper-as-run", "plant"]) {
    const [scenario, all, longTasks] = [referenceCase(name), [], []] as [Scenario, ReturnType<typeof waits>, number[]];
    for (const goal of GOALS) {
      const page = await opened(rig, scenario);
      const recording = await swing(page, goal);
      await page.close();
      all.push(...waits(scenario, goal, recording));
      longTasks.push(...recording.longTasks);
    }
    const times = [0.5, 0.95, 1].map((share) => rounded(quantile(all.map((wait) => wait.milliseconds), share))).join(" / ");
    rows.push([name, all.length, inTwoFrames(all.map((wait) => wait.rescored)), inTwoFrames(all.map((wait) => wait.frames)), times, longTasks.length]);
  }
  printTable(["case", "moves", "re-scored in two frames", "within 1e-3 in two frames", "within 1e-3, ms (median / 95 % / worst)", "tasks over 50 ms"], rows);
}

interface TraceEvent {
  name: string;
  /** Processor time, in microseconds. */
  tdur?: number;
}

/** The names of Chromium's trace events. Script includes the planner's. */
const PARTS_OF_A_FRAME = { script: ["FunctionCall"], style: ["UpdateLayoutTree"], layout: ["Layout"], paint: ["PrePaint", "Paint", "Layerize"], raster: ["RasterTask"] };

export async function frame(rig: Rig): Promise<void> {
  const rows = [];
  for (const name of ["paper-as-run", "plant"]) {
    const page = await opened(rig, referenceCase(name));
    const browser = page.context().browser();
    await browser?.startTracing(page, { categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
    await swing(page, "cost");
    const { traceEvents } = JSON.parse(String(await browser?.stopTracing())) as { traceEvents: TraceEvent[] };
    await page.close();
    const microseconds = (names: string[]): number => traceEvents.reduce((sum, event) => sum + (names.includes(event.name) ? (event.tdur ?? 0) : 0), 0);
    rows.push([name, ...Object.values(PARTS_OF_A_FRAME).map((names) => rounded(microseconds(names) / 1000 / MOVES))]);
  }
  printTable(["ms of processor time a move", ...Object.keys(PARTS_OF_A_FRAME)], rows);
}

export async function tables(rig: Rig): Promise<void> {
  const page = await opened(rig, referenceCase("large"));
  await page.getByRole("tab", { name: "Scenario" }).click();
  await page.getByRole("button", { name: /^Offers/ }).click();
  const actions: [string, string, (round: number) => string | undefined][] = [
    ["sort", "table.offers th.unit_cost button", () => undefined],
    ["turn the page", ".card-foot .pages button:last-child", () => undefined],
    ["type in a cell", "table.offers td.unit_cost input", (round) => String(20 + round)],
    ["search", "input[type=search]", (round) => `part ${round + 1}`],
  ];
  const rows = [];
  for (const [name, selector, text] of actions) {
    const times = [];
    for (let round = 0; round < 12; round++) times.push(await page.evaluate((action) => window.probes.timeUntilPainted(...action), [selector, text(round)] as const));
    rows.push([name, medianAndWorst(times)]);
  }
  printTable(["with 2,400 offers", "ms (median / worst)"], rows);
  await page.close();
}

export async function visit(rig: Rig): Promise<void> {
  rig.site.served.length = 0;
  const page = await rig.open();
  const sized = (file: string) => [file.replace(/-[0-9a-f]{8,}|^\d+-/, ""), gzipSync(readFileSync(join(ROOT, "dist", file))).length / 1000] as const;
  const files = [...new Set(rig.site.served)].map(sized);
  const total = files.reduce((sum, [, size]) => sum + size, 0);
  printTable(["before the first plan", "kB, gzipped"], [...files, ["total", total] as const].map(([file, size]) => [file, rounded(size)]));
  const later = readdirSync(join(ROOT, "dist")).filter((file) => file.endsWith("_bg.wasm") && !file.startsWith("page-"));
  printTable(["when it is needed", "kB, gzipped"], later.map(sized).map(([file, size]) => [file, rounded(size)]));
  await page.close();
}
