/** The solver's speed and memory, in the shipped worker. */

import type { Page } from "@playwright/test";
import { generate } from "../lib/made-up/paper.ts";
import { withEqualSellers } from "../lib/made-up/awkward.ts";
import { withTerms } from "../lib/made-up/terms.ts";
import { exportModel, referenceCase } from "../lib/relot.ts";
import type { Scenario } from "../lib/scenario.ts";
import { geometricMean, medianAndWorst, megabytes, printTable, type Rig, rounded } from "./rig.ts";

const SMALL_CASES = ["paper-as-run", "paper-as-printed", "small", "bent-curves", "whole-trucks", "huge-capacities", "small-coins", "plateau", "recycled-only", "handful"];
const CASES_WITHOUT_A_PLAN = ["due-too-soon", "demand-too-high"];
/** Apart from the seeds that the tests use. */
const FIRST_SEED = 1000;
const SECONDS = 10;

const fresh = (components: number, count: number, make = generate): Scenario[] =>
  Array.from({ length: count }, (_, index) =>
    make(FIRST_SEED + index, { components, tight: index % 3 === 2, bent: index % 4 === 1, tiny: components <= 6 && index % 5 === 3 }),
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
  await page.evaluate(() => window.probes.startWorker("planner"));
  for (const seed of [1, 2, 3, 4]) for (const solver of [relot, highs]) await solver(page, generate(seed, { components: 4 }), 1e-3);
  return page;
}

export const race = (rig: Rig): Promise<void> =>
  raceOn(rig, [
    ["reference cases up to 6 components", SMALL_CASES.map(referenceCase), 1e-3],
    ["reference cases without a plan", CASES_WITHOUT_A_PLAN.map(referenceCase), 1e-3],
    ["made up, 3 components", fresh(3, 20), 1e-3],
    ["made up, 6 components", fresh(6, 20), 1e-3],
    ["the paper's case", Array.from({ length: 5 }, () => referenceCase("paper-as-run")), 1e-4],
    ["made up, 30 components", fresh(30, 10), 1e-3],
  ]);

export async function terms(rig: Rig): Promise<void> {
  await raceOn(rig, [
    ["reference plants with terms, up to 30 components", ["terms-few", "terms-small", "terms-plant"].map(referenceCase), 1e-3],
    ...[3, 6, 12, 30].map((components): Group => [`made up with terms, ${components} components`, fresh(components, 10, withTerms), 1e-3]),
  ]);
  await inTime(rig, [["terms-few", 1], ["terms-small", 1], ["terms-plant", 2], ["terms-large", 10]], true);
  await equalSellers(rig);
}

type Group = [name: string, scenarios: Scenario[], gap: number];

async function raceOn(rig: Rig, groups: Group[]): Promise<void> {
  const page = await warmedUp(rig);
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

export const cases = (rig: Rig): Promise<void> => inTime(rig, [["plant", 1], ["large", 10]], false);

/** With the other two goals off, and a curve on which a gap of 1e-4 is about that share of the cost. */
function forLeastCost(scenario: Scenario): Scenario {
  const { cost, co2, lead_time } = scenario.goals;
  const low = 0.5 * (cost.points[0]?.[0] ?? 0);
  return { ...scenario, goals: { cost: { points: [[low, 1], [3 * low, 0]] }, co2: { ...co2, off: true }, lead_time: { ...lead_time, off: true } } };
}

async function inTime(rig: Rig, limits: [name: string, seconds: number][], withLeastCost: boolean): Promise<void> {
  const page = await warmedUp(rig);
  const rows = [];
  for (const [name, seconds] of limits) {
    await page.evaluate(() => window.probes.startWorker("planner"));
    const [ours, theirs] = [await relot(page, referenceCase(name), 1e-4, seconds), await highs(page, referenceCase(name), 1e-4, seconds)];
    const times = [ours.firstPlan, ours.proof].map((time) => (time === null ? "none" : rounded(time)));
    const row = [name, seconds, ours.satisfaction.toFixed(6), ours.bound.toFixed(6), ...times, rounded(await megabytes(page)), theirs.value?.toFixed(6) ?? "none"];
    rows.push(withLeastCost ? [...row, rounded((await relot(page, forLeastCost(referenceCase(name)), 1e-4, seconds)).cost)] : row);
  }
  const header = ["case", "limit, s", "satisfaction", "bound", "first plan, ms", "proof to 1e-4, ms", "memory, MB", "highs-js's satisfaction"];
  printTable(withLeastCost ? [...header, "least cost"] : header, rows);
  await page.close();
}

async function equalSellers(rig: Rig): Promise<void> {
  const page = await warmedUp(rig);
  const rows = [];
  for (const [name, make] of [["in the paper's terms", generate], ["with real terms", withTerms]] as const) {
    const proofs = [];
    for (let index = 0; index < 60; index++) {
      const seed = FIRST_SEED + index;
      proofs.push((await relot(page, withEqualSellers(make(seed, { components: 1 + (index % 5) }), seed), 1e-4, 1)).proof ?? Infinity);
    }
    rows.push([name, proofs.length, proofs.filter((time) => time <= 1000).length, medianAndWorst(proofs)]);
  }
  printTable(["equal sellers, 1 to 5 components", "count", "proven to 1e-4 in 1 s", "proof, ms"], rows);
  await page.close();
}

export async function growth(rig: Rig): Promise<void> {
  const page = await rig.open();
  const rows = [];
  for (const components of [3, 30, 300, 3000]) {
    const runs = [];
    for (const scenario of fresh(components, 10)) {
      await page.evaluate(() => window.probes.startWorker("planner"));
      runs.push({ ...(await relot(page, scenario, 1e-3, 60)), memory: await megabytes(page), offers: scenario.offers.length });
    }
    const firstPlans = runs.flatMap((run) => (run.status === "infeasible" ? [] : [run.firstPlan ?? Infinity]));
    const figures = [firstPlans, runs.map((run) => run.proof ?? Infinity), runs.map((run) => run.end), runs.map((run) => run.memory)];
    rows.push([rounded(components), rounded(runs[0]?.offers ?? NaN), ...figures.map(medianAndWorst)]);
  }
  printTable(["components", "offers", "first plan, ms", "proof to 1e-3, ms", "with second phase, ms", "memory, MB"], rows);
  await page.close();
}
