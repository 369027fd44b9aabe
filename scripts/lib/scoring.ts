/** A plan's satisfaction, worked out again from the scenario, so that the benchmark takes no one's word. */

import type { Goal, Point, Scenario } from "./scenario.ts";

/** Lots in the order of the scenario's rows, as the worker sends them. */
export interface Lots {
  purchases: number[];
  releases: { new: number; recycled: number }[];
  starts: number[];
}

export const GOALS: Goal[] = ["cost", "co2", "lead_time"];

function membership(points: Point[], value: number): number {
  const next = points.findIndex(([at]) => value <= at);
  const [left, right] = [points[next - 1], points[next]];
  if (!left || !right) return next === 0 ? 1 : 0;
  return left[1] + ((right[1] - left[1]) * (value - left[0])) / (right[0] - left[0]);
}

export function satisfaction(goals: Scenario["goals"], objectives: Record<Goal, number>): number {
  return Math.min(...GOALS.filter((goal) => !goals[goal].off).map((goal) => membership(goals[goal].points, objectives[goal])));
}

export function objectives(scenario: Scenario, lots: Lots): Record<Goal, number> {
  const totals = { cost: 0, co2: 0, lead_time: 0 };
  const add = (units: number, fixed: number, cost: number, co2: number): void => {
    totals.cost += units > 0 ? fixed + cost * units : 0;
    totals.co2 += co2 * units;
  };
  const [highestCo2, used] = [new Map<string, number>(), new Set<string>()];
  for (const { component, co2_kg } of scenario.offers) highestCo2.set(component, Math.max(highestCo2.get(component) ?? 0, co2_kg ?? 0));
  scenario.offers.forEach((offer, row) => {
    const units = lots.purchases[row] ?? 0;
    if (units === 0) return;
    const loads = units / (offer.truck_units ?? Infinity);
    const price = offer.price_breaks?.findLast(([from]) => from <= units)?.[1] ?? offer.unit_cost;
    add(units, offer.order_cost, price, offer.co2_kg ?? highestCo2.get(offer.component) ?? 0);
    totals.lead_time = Math.max(totals.lead_time, (offer.lead_days ?? 0) + (scenario.whole_trucks ? Math.ceil(loads) : loads) * (offer.truck_days ?? 0));
    used.add(offer.supplier);
  });
  for (const supplier of scenario.suppliers ?? []) if (used.has(supplier.name)) totals.cost += supplier.order_cost;
  const machines = new Map(scenario.machines.map((machine) => [machine.name, machine]));
  const runs = [
    ...scenario.routes.flatMap((route, row) => {
      const [machine, release] = [machines.get(route.machine), lots.releases[row]];
      return machine && release ? [{ ...machine, ...route, units: release.new + release.recycled }] : [];
    }),
    ...scenario.assemblers.map((assembler, row) => ({ ...assembler, units: lots.starts[row] ?? 0 })),
  ];
  for (const run of runs) add(run.units, run.setup_cost, run.unit_cost + (run.disposal_cost ?? 0) * (1 - run.yield), run.co2_kg);
  return totals;
}
