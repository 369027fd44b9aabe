import { expect } from "@playwright/test";
import loadHighs from "highs";
import { solveWithHighs } from "../../scripts/lib/highs.ts";
import { exportModel, solve } from "../../scripts/lib/relot.ts";
import type { Scenario } from "../../scripts/lib/scenario.ts";

const ROUND_OFF = 2e-6;
const CURVE_ERROR = 5e-4;
const loading = loadHighs();

export async function expectAgreement(scenario: Scenario, format: "lp" | "mps") {
  const ours = solve(scenario, "--time-limit", "20");
  // Whatever HiGHS has when it is stopped must agree too, so the limit only saves time.
  const theirs = solveWithHighs(await loading, format, exportModel(scenario, format), 2e-4, 4);
  expect(ours.status).not.toBe("unknown");
  if (ours.status === "infeasible") return expect(theirs.value).toBeNull();
  expect(theirs.ending).not.toBe("infeasible");
  // A model file has straight pieces for a curved goal, and weighted max-min divides their error by a weight.
  const isCurved = Object.values(scenario.goals).some((goal) => goal.shape);
  const weights = scenario.operator?.kind === "weighted_max_min" ? Object.values(scenario.operator.weights) : [1];
  const tolerance = ROUND_OFF + (isCurved ? CURVE_ERROR / Math.min(...weights) : 0);
  expect(ours.bound).toBeGreaterThanOrEqual((theirs.value ?? 0) - tolerance);
  expect(ours.score).toBeLessThanOrEqual(theirs.bound + tolerance);
}
