// Made-up calendars: the ranges that Relot and HiGHS prove for the best score must overlap. That holds
// whenever they stop, and a slow machine only makes the ranges wider.

import { expect, test } from "@playwright/test";
import { solveWithHighs } from "../../scripts/lib/highs.ts";
import { withCalendar } from "../../scripts/lib/made-up/calendar.ts";
import { exportModel, solve } from "../../scripts/lib/relot.ts";
import { highs } from "./agreement.ts";

const GAP = 1e-3;
const SECONDS = 3;
const ROUND_OFF = 1e-5;

for (let seed = 0; seed < 16; seed++) {
  test(`a calendar, seed ${seed}`, async () => {
    const scenario = withCalendar(seed, { components: 1 + (seed % 2), products: seed % 3 ? 1 : 2, periods: seed % 4 ? 2 : 3, tiny: true, bent: seed % 5 === 0 });
    if (seed % 4 === 3) scenario.min_recycled_share = 0.2;
    if (seed % 4 === 1) for (const core of scenario.cores) core.locked_units = core.returns.map((units, period) => (period ? null : units));
    const format = seed % 2 ? "lp" : "mps";
    const ours = solve(scenario, "--gap", String(GAP), "--time-limit", String(SECONDS));
    const theirs = solveWithHighs(await highs, format, exportModel(scenario, format), GAP, SECONDS);
    const both = JSON.stringify([ours.status, ours.score, ours.bound, theirs]);
    expect(ours.rejections).toBe(0);
    expect(ours.bound ?? -Infinity, both).toBeGreaterThanOrEqual((theirs.value ?? -Infinity) - ROUND_OFF);
    expect(ours.score ?? -Infinity, both).toBeLessThanOrEqual(theirs.ending === "infeasible" ? -Infinity : theirs.bound + ROUND_OFF);
  });
}
