// Relot and HiGHS each prove a range for the best satisfaction. The ranges must overlap.

import { expect, test } from "@playwright/test";
import { withEqualSellers, withLastResort, withPricesTimes, withVolumesTimes, withZeros } from "../../scripts/lib/made-up/awkward.ts";
import { generate, withOptions } from "../../scripts/lib/made-up/paper.ts";
import { withTerms } from "../../scripts/lib/made-up/terms.ts";
import { referenceCase } from "../../scripts/lib/relot.ts";
import { disagreement, expectAgreement } from "./agreement.ts";

test.describe.configure({ timeout: 240_000 });

test("the comparison fails on each way of being wrong", () => {
  const proven = { ending: "optimal", value: 0.8, bound: 0.801 } as const;
  const optimal = (score: number, bound: number) => ({ status: "optimal", score, bound }) as const;
  const noPlan = { status: "infeasible", score: null, bound: null } as const;
  expect(disagreement(optimal(0.8, 0.8001), proven, 0)).toBeNull();
  expect(disagreement(optimal(0.3, 1), proven, 0)).toMatch(/not within the gap/);
  expect(disagreement({ ...optimal(0.3, 1), status: "feasible" }, proven, 0)).toMatch(/Relot proved nothing/);
  expect(disagreement(optimal(0.79, 0.79), proven, 0)).toMatch(/under a valid plan/);
  expect(disagreement(optimal(0.81, 0.81), proven, 0)).toMatch(/over a proven bound/);
  expect(disagreement(noPlan, proven, 0)).toMatch(/only one/);
  expect(disagreement(noPlan, { ending: "stopped", value: null, bound: 1 }, 0)).toMatch(/other solver proved nothing/);
});

for (let seed = 0; seed < 40; seed++) {
  const recipe = { components: [1, 2, 3, 6, 6, 4][seed % 6], tiny: seed % 5 < 2, tight: seed % 7 < 3, bent: seed % 4 === 0 };
  test(`seed ${seed}: ${JSON.stringify(recipe)}`, () => expectAgreement(generate(seed, recipe), seed % 2 ? "lp" : "mps"));
}

for (const name of ["paper-as-printed", "plateau", "huge-capacities", "small-coins", "due-too-soon", "demand-too-high"]) {
  test(name, () => expectAgreement(referenceCase(name), "lp"));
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

for (let seed = 100; seed < 124; seed++) {
  const recipe = { components: [2, 3, 4][seed % 3], tiny: seed % 7 < 2, tight: seed % 11 < 3, bent: seed % 5 < 2 };
  test(`beyond the paper, seed ${seed}`, () => expectAgreement(withOptions(generate(seed, recipe), seed), "lp"));
}

const plantWithTerms = (seed: number) => withTerms(seed, { components: [2, 3, 5, 8][seed % 4], tiny: seed % 5 < 2, tight: seed % 7 < 2, bent: seed % 3 === 0 });

for (let seed = 200; seed < 232; seed++) {
  test(`real terms, seed ${seed}`, () => expectAgreement(plantWithTerms(seed), seed % 2 ? "lp" : "mps"));
}

for (let seed = 240; seed < 256; seed++) {
  test(`real terms with options and goals off, seed ${seed}`, () => {
    const scenario = withOptions(plantWithTerms(seed), seed);
    if (scenario.min_recycled_share) scenario.min_recycled_share /= 3;
    scenario.goals[(["cost", "co2", "lead_time"] as const)[seed % 3]].off = seed % 5 < 3;
    return expectAgreement(scenario, "lp");
  });
}

for (let seed = 260; seed < 268; seed++) {
  const small = () => withTerms(seed, { components: 2 + (seed % 2) });
  const price = 10 ** (5 + (seed % 8));
  const factor = [1e-3, 1e-2, 1e5, 1e10][seed % 4];
  test(`equal sellers, seed ${seed}`, () => expectAgreement(withEqualSellers(seed % 2 ? small() : generate(seed, { components: 2 }), seed), "lp"));
  test(`zeros and blanks, seed ${seed}`, () => expectAgreement(withZeros(plantWithTerms(seed), seed), "lp"));
  test(`an order of millions, seed ${seed}`, () => expectAgreement(withVolumesTimes(withTerms(seed + 10, { components: 2 }), 1000), "lp"));
  test(`prices times ${factor}, seed ${seed}`, () => expectAgreement(withPricesTimes(small(), factor), "lp"));
  test(`a last resort at ${price}, seed ${seed}`, () => expectAgreement({ ...withLastResort(small(), price), min_recycled_share: 0.1 }, "lp"));
}
