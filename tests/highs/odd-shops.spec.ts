// A quick share of scripts/odd-shops.ts. What it checks holds whenever the solvers stop.

import { expect, test } from "@playwright/test";
import { oddShop } from "../../scripts/lib/made-up/odd-shop.ts";
import { aimFor, compare } from "../../scripts/lib/ranking.ts";
import { highs } from "./agreement.ts";

const SEEDS_A_TEST = 10;
const SECONDS = 1;

for (let first = 0; first < 60; first += SEEDS_A_TEST) {
  test(`odd shops from seed ${first}`, async () => {
    let withAPlan = 0;
    for (let seed = first; seed < first + SEEDS_A_TEST; seed++) {
      const { answer, faults } = compare(await highs, oddShop(seed), aimFor(seed), SECONDS);
      expect(faults, `seed ${seed}`).toEqual([]);
      withAPlan += answer.objectives ? 1 : 0;
    }
    expect(withAPlan).toBeGreaterThan(2);
  });
}
