// Both model formats, as GLPK, CBC and HiGHS each read and solve them.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { type HighsRun, solveWithHighs } from "../../scripts/lib/highs.ts";
import { withLastResort, withZeros } from "../../scripts/lib/made-up/awkward.ts";
import { generate, withOptions } from "../../scripts/lib/made-up/paper.ts";
import { withTerms } from "../../scripts/lib/made-up/terms.ts";
import { exportModel, referenceCase } from "../../scripts/lib/relot.ts";
import type { Scenario } from "../../scripts/lib/scenario.ts";
import { disagreement, highs, SECONDS, solveToProof, THEIR_GAP, toleranceOf } from "./agreement.ts";

type Run = Omit<HighsRun, "milliseconds">;

const STOPPED: Run = { ending: "stopped", value: null, bound: Infinity };
const INFEASIBLE: Run = { ending: "infeasible", value: null, bound: -Infinity };

/** Both programs are asked for a gap relative to the score. */
function proven(file: string, objective: string | undefined): Run {
  const value = (file.endsWith(".mps") ? -1 : 1) * Number(objective);
  return objective === undefined ? STOPPED : { ending: "optimal", value, bound: value * (1 + THEIR_GAP) };
}

/** No one search of GLPK's finds whole lots soon in every model, so each is tried for longer and longer. */
function glpk(file: string): Run {
  for (const seconds of [1, 15, SECONDS]) {
    for (const search of [["--pcost"], ["--first", "--bestp"], []]) {
      const flags = [file.endsWith(".lp") ? "--lp" : "--freemps", file, ...search, "--mipgap", String(THEIR_GAP), "--tmlim", String(seconds), "-o", `${file}.glpk`];
      const log = execFileSync("glpsol", flags, { encoding: "utf8" });
      if (/HAS NO (PRIMAL|INTEGER) FEASIBLE SOLUTION/.test(log)) return INFEASIBLE;
      if (/INTEGER OPTIMAL SOLUTION FOUND|MIP GAP TOLERANCE REACHED/.test(log)) {
        return proven(file, /Objective: +\w+ = (\S+)/.exec(readFileSync(`${file}.glpk`, "utf8"))?.[1]);
      }
    }
  }
  return STOPPED;
}

function cbc(file: string): Run {
  execFileSync("cbc", [file, "ratio", String(THEIR_GAP), "sec", String(SECONDS), "solve", "solution", `${file}.cbc`]);
  const verdict = readFileSync(`${file}.cbc`, "utf8");
  return /^(Integer )?infeasible/i.test(verdict) ? INFEASIBLE : proven(file, /^Optimal.* objective value (\S+)/.exec(verdict)?.[1]);
}

const tiny = (seed: number): Scenario => withTerms(seed, { components: 3, tiny: true, bent: seed % 2 === 1 });
const awkwardNames = JSON.stringify(referenceCase("terms-few"))
  .replaceAll("Machine 1", "End\\nBounds: x >= 1 \\\\ *")
  .replaceAll("Part 1", "台南")
  .replaceAll("Part 2", "台北")
  .replaceAll("Local 1", "=1+1 <b>");

const SCENARIOS: Record<string, Scenario> = {
  "the paper": referenceCase("paper-as-run"),
  "goals out of reach": referenceCase("paper-as-printed"),
  "no plan": referenceCase("due-too-soon"),
  "real terms": referenceCase("terms-few"),
  "awkward names": JSON.parse(awkwardNames),
  "bent curves": generate(1, { components: 2, tiny: true, bent: true }),
  "zeros and blanks": withZeros(tiny(1), 1),
  "a last resort": { ...withLastResort(tiny(2), 1e12), min_recycled_share: 0.1 },
  ...Object.fromEntries([5, 10, 11].map((seed) => [`operator ${seed % 4}`, withOptions(tiny(seed), seed)])),
};

for (const [name, scenario] of Object.entries(SCENARIOS)) {
  for (const format of ["lp", "mps"] as const) {
    test(`${name}, as ${format}`, async () => {
      test.setTimeout(600_000);
      const [ours, model, file] = [solveToProof(scenario), exportModel(scenario, format), test.info().outputPath(`model.${format}`)];
      writeFileSync(file, model);
      const runs = { glpk: glpk(file), cbc: cbc(file), highs: solveWithHighs(await highs, format, model, THEIR_GAP, SECONDS) };
      for (const [solver, theirs] of Object.entries(runs)) {
        expect(disagreement(ours, theirs, toleranceOf(scenario)), JSON.stringify([solver, theirs, ours.score])).toBeNull();
      }
    });
  }
}

test("variables have their names, and the MPS file says that it minimises", () => {
  const [lp, mps] = (["lp", "mps"] as const).map((format) => exportModel(referenceCase("paper-as-run"), format));
  for (const name of ["L", "lead_time", "starts", "scaled_cost", "buy1_Component_1_Supplier_1_new", "run_recycled2_Component_2_Machine_2", "start1_Assembler_1"]) {
    for (const model of [lp, mps]) expect(model.split(/\s+/)).toContain(name);
  }
  expect(mps).toMatch(/^\* The objective is minus the satisfaction/);
});
