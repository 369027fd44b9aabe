import { expect } from "@playwright/test";
import loadHighs from "highs";
import { type HighsRun, solveWithHighs } from "../../scripts/lib/highs.ts";
import { exportModel, solve } from "../../scripts/lib/relot.ts";
import type { Answer, Scenario } from "../../scripts/lib/scenario.ts";

export const OUR_GAP = 2e-4;
export const THEIR_GAP = 2e-3;
const ROUND_OFF = 2e-6;
const CURVE_ERROR = 5e-4;
/** Both must end by proof, so this is only for the slowest machine. */
export const SECONDS = 100;
export const highs = loadHighs();

/** A model file has straight pieces for a curved goal, and weighted max-min divides their error by a weight. */
export function toleranceOf(scenario: Scenario): number {
  const isCurved = Object.values(scenario.goals).some((goal) => goal.shape);
  const weights = scenario.operator?.kind === "weighted_max_min" ? Object.values(scenario.operator.weights) : [1];
  return ROUND_OFF + (isCurved ? CURVE_ERROR / Math.min(...weights) : 0);
}

/** Each solver proves a narrow range for the best score, and the ranges must overlap. */
export function disagreement(ours: Pick<Answer, "status" | "score" | "bound">, theirs: Omit<HighsRun, "milliseconds">, tolerance: number): string | null {
  if (theirs.ending === "stopped") return "the other solver proved nothing";
  if (ours.status === "infeasible" || theirs.ending === "infeasible") return ours.status === theirs.ending ? null : "only one finds no plan";
  if (ours.status !== "optimal" || ours.score === null || ours.bound === null || theirs.value === null) return "Relot proved nothing";
  if (ours.bound - ours.score > OUR_GAP) return "the plan is not within the gap of its bound";
  if (ours.bound < theirs.value - tolerance) return "the bound is under a valid plan";
  return ours.score > theirs.bound + tolerance ? "the plan is over a proven bound" : null;
}

export const solveToProof = (scenario: Scenario): Answer => solve(scenario, "--gap", String(OUR_GAP), "--time-limit", String(SECONDS));

export async function expectAgreement(scenario: Scenario, format: "lp" | "mps") {
  const [ours, theirs] = [solveToProof(scenario), solveWithHighs(await highs, format, exportModel(scenario, format), THEIR_GAP, SECONDS)];
  expect(disagreement(ours, theirs, toleranceOf(scenario)), JSON.stringify([ours.status, ours.score, ours.bound, theirs])).toBeNull();
  expect(ours.rejections).toBe(0);
}
