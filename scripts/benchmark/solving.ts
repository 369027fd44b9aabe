/** The solver's speed and memory, in the shipped worker. */

import type { Page } from "@playwright/test";
import { generate } from "../lib/made-up/paper.ts";
import { exportModel, referenceCase } from "../lib/relot.ts";
import type { Scenario } from "../lib/scenario.ts";
import { geometricMean, medianAndWorst, printTable, type Rig, rounded } from "./rig.ts";

const SMALL_CASES = ["paper-as-run", "paper-as-printed", "small", "bent-curves", "whole-trucks", "huge-capacities", "small-coins", "plateau", "recycled-only", "handful"];
const CASES_WITHOUT_A_PLAN = ["due-too-soon", "demand-too-high"];
/** Apart from the seeds that the tests use. */
const FIRST_SEED = 1000;
const SECONDS = 10;

const fresh = (components: number, count: number): Scenario[] =>
  Array.from({ length: count }, (_, index) =>
    generate(FIRST_SEED + index, { components, tight: index % 3 === 2, bent: index % 4 === 1, tiny: components <= 6 && index % 5 === 3 }),
  );

/** Solves twice: to the proof alone, which is what HiGHS is asked for, and as the page does at rest. */
async function relot(page: Page, scenario: Scenario, gap: number, seconds = SECONDS) {
  const solve = (secondPhase: boolean) =>
    page.evaluate(([text, ...rest]) => window.probes.relot(JSON.parse(text) as Scenario, ...rest), [JSON.stringify(scenario), gap, seconds, secondPhase] as const);
  const [first, whole] = [await solve(false), await solve(true)];
  return { ...whole, proof: ["optimal", "infeasible"].includes(first.status) ? first.end : null };
}

const highs = (page: Page, scenario: Scenario, gap: number, seconds = SECONDS) =>
  page.evaluate((request) => window.probes.withHighs(...request), [exportModel(scenario, "lp"), gap, seconds] as const);

/** Lets the browser compile both solvers fully, on scenarios that are not measured. */
async function warmedUp(rig: Rig): Promise<Page> {
  const page = await rig.open();
  await page.evaluate(() => window.probes.startPlanner());
  for (const seed of [1, 2, 3, 4]) for (const solver of [relot, highs]) await solver(page, generate(seed, { components: 4 }), 1e-3);
  return page;
}

/** WebAssembly memory never shrinks, so its size is the peak. */
async function megabytes(page: Page): Promise<number> {
  const worker = page.workers().findLast((worker) => worker.url().includes("benchmark"));
  return ((await worker?.evaluate<number>("self.wasm.memory.buffer.byteLength")) ?? NaN) / 1e6;
}

export async function race(rig: Rig): Promise<void> {
  const page = await warmedUp(rig);
  const groups: [string, Scenario[], number][] = [
    ["reference cases up to 6 components", SMALL_CASES.map(referenceCase), 1e-3],
    ["reference cases without a plan", CASES_WITHOUT_A_PLAN.map(referenceCase), 1e-3],
    ["made up, 3 components", fresh(3, 20), 1e-3],
    ["made up, 6 components", fresh(6, 20), 1e-3],
    ["the paper's case", Array.from({ length: 5 }, () => referenceCase("paper-as-run")), 1e-4],
    ["made up, 30 components", fresh(30, 10), 1e-3],
  ];
  const rows = [];
  for (const [name, scenarios, gap] of groups) {
    const runs: { proof: number; end: number; theirs: number; stopped: boolean }[] = [];
    for (const scenario of scenarios) {
      const [ours, theirs] = [await relot(page, scenario, gap), await highs(page, scenario, gap)];
      runs.push({ proof: ours.proof ?? Infinity, end: ours.end, theirs: theirs.milliseconds, stopped: theirs.ending === "stopped" });
    }
    const gains = runs.map((run) => run.theirs / run.proof);
    const times = (["proof", "end", "theirs"] as const).map((time) => medianAndWorst(runs.map((run) => run[time])));
    rows.push([name, runs.length, gap, ...times, runs.filter((run) => run.stopped).length, `${rounded(geometricMean(gains))}×`, `${rounded(Math.min(...gains))}×`]);
  }
  printTable(["scenarios", "count", "gap", "Relot's proof, ms", "with second phase, ms", "highs-js, ms", "highs-js unproven at 10 s", "mean speed-up", "least"], rows);
  await page.close();
}

export async function cases(rig: Rig): Promise<void> {
  const page = await warmedUp(rig);
  const rows = [];
  for (const [name, seconds] of [["plant", 1], ["large", 10]] as const) {
    await page.evaluate(() => window.probes.startPlanner());
    const [ours, theirs] = [await relot(page, referenceCase(name), 1e-4, seconds), await highs(page, referenceCase(name), 1e-4, seconds)];
    const times = [ours.firstPlan, ours.proof].map((time) => (time === null ? "none" : rounded(time)));
    rows.push([name, seconds, ours.satisfaction.toFixed(6), ours.bound.toFixed(6), ...times, rounded(await megabytes(page)), theirs.value?.toFixed(6) ?? "none"]);
  }
  printTable(["case", "limit, s", "satisfaction", "bound", "first plan, ms", "proof to 1e-4, ms", "memory, MB", "highs-js's satisfaction"], rows);
  await page.close();
}

export async function growth(rig: Rig): Promise<void> {
  const page = await rig.open();
  const rows = [];
  for (const components of [3, 30, 300, 3000]) {
    const runs = [];
    for (const scenario of fresh(components, 10)) {
      await page.evaluate(() => window.probes.startPlanner());
      runs.push({ ...(await relot(page, scenario, 1e-3, 60)), memory: await megabytes(page), offers: scenario.offers.length });
    }
    const firstPlans = runs.flatMap((run) => (run.status === "infeasible" ? [] : [run.firstPlan ?? Infinity]));
    const figures = [firstPlans, runs.map((run) => run.proof ?? Infinity), runs.map((run) => run.end), runs.map((run) => run.memory)];
    rows.push([rounded(components), rounded(runs[0]?.offers ?? NaN), ...figures.map(medianAndWorst)]);
  }
  printTable(["components", "offers", "first plan, ms", "proof to 1e-3, ms", "with second phase, ms", "memory, MB"], rows);
  await page.close();
}
