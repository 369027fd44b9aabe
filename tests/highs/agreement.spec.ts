// Relot and HiGHS each prove a range for the best satisfaction. The ranges must overlap.

import { expect, test } from "@playwright/test";
import loadHighs from "highs";
import { generate, withOptions } from "../../scripts/lib/made-up/paper.ts";
import { solveWithHighs } from "../../scripts/lib/highs.ts";
import { exportModel, referenceCase, solve } from "../../scripts/lib/relot.ts";
import { expectAgreement } from "./agreement.ts";

for (let seed = 0; seed < 60; seed++) {
  const recipe = { components: [1, 2, 3, 6, 6, 4][seed % 6], tiny: seed % 5 < 2, tight: seed % 7 < 3, bent: seed % 4 === 0 };
  test(`seed ${seed}: ${JSON.stringify(recipe)}`, () => expectAgreement(generate(seed, recipe), seed % 2 ? "lp" : "mps"));
}

for (const name of ["paper-as-printed", "plateau", "huge-capacities", "small-coins", "due-too-soon", "demand-too-high"]) {
  test(name, () => expectAgreement(referenceCase(name), "lp"));
}

for (const format of ["lp", "mps"] as const) {
  test(`names stay names in ${format}`, async () => {
    const text = JSON.stringify(referenceCase("paper-as-run"))
      .replaceAll("Machine 1", "End\\nBounds: x >= 1 \\\\ *")
      .replaceAll("Component 1", "台南")
      .replaceAll("Component 2", "台北")
      .replaceAll("Supplier 1", "=1+1 <b>");
    const scenario = JSON.parse(text);
    const run = solveWithHighs(await loadHighs(), format, exportModel(scenario, format), 1e-4, 60);
    expect(run.value).toBeCloseTo(solve(scenario).satisfaction ?? NaN, 3);
  });
}

for (let seed = 0; seed < 8; seed++) {
  test(`with locks, seed ${seed}`, () => {
    const scenario = generate(seed, { components: 3, tiny: seed % 2 === 0 });
    const [offer, route, assembler] = [scenario.offers[seed], scenario.routes[seed % 3], scenario.assemblers[0]];
    Object.assign(offer, { locked_units: seed % 3 ? offer.min_units : 0 });
    Object.assign(seed < 4 ? assembler : route, { locked_units: Math.floor(seed < 4 ? assembler.capacity : scenario.demand / 2) });
    return expectAgreement(scenario, "lp");
  });
}

for (let seed = 100; seed < 140; seed++) {
  const recipe = { components: [2, 3, 4][seed % 3], tiny: seed % 7 < 2, tight: seed % 11 < 3, bent: seed % 5 < 2 };
  test(`beyond the paper, seed ${seed}`, () => expectAgreement(withOptions(generate(seed, recipe), seed), "lp"));
}
