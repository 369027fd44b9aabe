// On the odd calendars: what is delivered, left and scrapped carries all that the plan emits and costs, and no more.

import { expect, test } from "@playwright/test";
import { oddShop } from "../../scripts/lib/made-up/odd-shop.ts";
import { relot } from "../../scripts/lib/relot.ts";

test("footprints of odd shops lose nothing, and count nothing twice", () => {
  let withAPlan = 0;
  for (let seed = 0; seed < 150; seed++) {
    const shop = oddShop(seed) as unknown as { components: object[] };
    if (seed % 2) shop.components.forEach((part, row) => Object.assign(part, { weight_kg: 0.5 + row }));
    const { objectives, footprint, footprint_totals: totals } = JSON.parse(relot(shop as never, "footprint", "--minimize", "cost", "--time-limit", "0.05", "--json"));
    if (!objectives) continue;
    withAPlan++;
    for (const [key, own, more] of [["co2", "co2_kg", -totals.brought_in.co2], ["cost", "cost", totals.cost_apart]]) {
      const delivered = footprint.reduce((sum: number, product: Record<string, number>) => sum + product.units * product[own], 0);
      expect(delivered + totals.in_spares[key] + totals.left_in_stock[key] + totals.scrapped[key] + more, `seed ${seed}, ${key}`).toBeCloseTo(objectives[key], 3);
    }
  }
  expect(withAPlan).toBeGreaterThan(50);
});
