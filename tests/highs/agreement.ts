import { expect } from "@playwright/test";
import loadHighs from "highs";
import { solveWithHighs } from "../../scripts/lib/highs.ts";
import { exportModel, solve } from "../../scripts/lib/relot.ts";
import type { Scenario } from "../../scripts/lib/scenario.ts";

const ROUND_OFF = 2e-6;
const loading = loadHighs();

export async function expectAgreement(scenario: Scenario, format: "lp" | "mps") {
  const ours = solve(scenario, "--time-limit", "20");
  // Whatever HiGHS has when it is stopped must agree too, so the limit only saves time.
  const theirs = solveWithHighs(await loading, format, exportModel(scenario, format), 2e-4, 4);
  expect(ours.status).not.toBe("unknown");
  if (ours.status === "infeasible") return expect(theirs.value).toBeNull();
  expect(theirs.ending).not.toBe("infeasible");
  expect(ours.bound).toBeGreaterThanOrEqual((theirs.value ?? 0) - ROUND_OFF);
  expect(ours.satisfaction).toBeLessThanOrEqual(theirs.bound + ROUND_OFF);
}
