/** Curves for a made-up plant. They come from a greedy estimate, never from a solver. */

import type { Machine, Point, Scenario } from "../scenario.ts";
import type { Dice } from "./dice.ts";

export type Plant = Pick<Scenario, "demand" | "components" | "offers" | "machines" | "routes" | "assemblers">;

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

export interface Totals {
  cost: number;
  co2: number;
}

/** Roughly the totals of the plan that is best on `goal`, with no thought for minimums, capacity or time. */
export function greedy(plant: Plant, goal: keyof Totals): Totals {
  const lots: Totals[] = [];
  const fill = (need: number, options: (Totals & { fixed: number; rate: number; most: number })[]): number =>
    sum(
      options
        .sort((a, b) => a[goal] / a.rate - b[goal] / b.rate)
        .map((option) => {
          const units = Math.max(0, Math.min(option.most, need / option.rate));
          need -= units * option.rate;
          if (units > 1e-6) lots.push({ cost: option.fixed + option.cost * units, co2: option.co2 * units });
          return units;
        }),
    );
  const process = (on: Machine, co2: number, most: number) => ({ cost: on.unit_cost, co2, fixed: on.setup_cost, rate: on.yield, most });
  const starts = fill(plant.demand, plant.assemblers.map((assembler) => process(assembler, assembler.co2_kg, assembler.capacity)));
  for (const { name, per_product, on_hand, bought_ready } of plant.components) {
    const routes = plant.routes.filter((route) => route.component === name);
    const machines = routes.flatMap((route) => plant.machines.filter((on) => on.name === route.machine).map((on) => process(on, route.co2_kg, Infinity)));
    const offers = plant.offers.filter((row) => row.component === name);
    const parts = per_product * starts - (on_hand ?? 0);
    fill(
      bought_ready ? parts : fill(parts, machines),
      offers.map((row) => ({ cost: row.unit_cost, co2: row.co2_kg ?? 0, fixed: row.order_cost, rate: 1 - row.defect_rate, most: row.max_units ?? Infinity })),
    );
  }
  return { cost: sum(lots.map((lot) => lot.cost)), co2: sum(lots.map((lot) => lot.co2)) };
}

function points(dice: Dice, best: number, worst: number, bent: boolean): Point[] {
  const at = (along: number): number => Number((best + along * (worst - best)).toPrecision(7));
  const high = bent ? dice.between(0.45, 0.9, 2) : 0.8;
  const low = !bent ? 0.5 : dice.chance(0.3) ? high : dice.between(0.1, high, 2);
  const first = bent ? dice.between(0.08, 0.5, 2) : dice.between(0.38, 0.45, 2);
  return [[at(0), 1], [at(first), high], [at(dice.between(0.7, 0.76, 2)), low], [at(1), 0]];
}

/** Cost and CO₂ from their best to a little past their worst, and lead time over `days`. */
export function goalsFor(dice: Dice, plant: Plant, days: () => [number, number], bent: boolean): Scenario["goals"] {
  const [cheapest, cleanest] = [greedy(plant, "cost"), greedy(plant, "co2")];
  const curve = (best: number, worst: number) => ({ points: points(dice, best, Math.max(worst, best + 1), bent) });
  return {
    cost: curve(cheapest.cost, 1.15 * Math.max(cleanest.cost, 1.1 * cheapest.cost)),
    co2: curve(cleanest.co2, 1.15 * Math.max(cheapest.co2, 1.1 * cleanest.co2)),
    lead_time: curve(...days()),
  };
}
