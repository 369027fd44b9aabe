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
  return Math.min(...GOALS.map((goal) => membership(goals[goal].points, objectives[goal])));
}

export function objectives(scenario: Scenario, lots: Lots): Record<Goal, number> {
  const totals = { cost: 0, co2: 0, lead_time: 0 };
  const add = (units: number, fixed: number, cost: number, co2: number): void => {
    totals.cost += units > 0 ? fixed + cost * units : 0;
    totals.co2 += co2 * units;
  };
  scenario.offers.forEach((offer, row) => {
    const units = lots.purchases[row] ?? 0;
    const trucks = scenario.whole_trucks ? Math.ceil(units / offer.truck_units) : units / offer.truck_units;
    add(units, offer.order_cost, offer.unit_cost, offer.co2_kg);
    totals.lead_time = Math.max(totals.lead_time, trucks * offer.truck_days);
  });
  const machines = new Map(scenario.machines.map((machine) => [machine.name, machine]));
  const runs = [
    ...scenario.routes.map((route, row) => ({ on: machines.get(route.machine), co2: route.co2_kg, units: (lots.releases[row]?.new ?? 0) + (lots.releases[row]?.recycled ?? 0) })),
    ...scenario.assemblers.map((on, row) => ({ on, co2: on.co2_kg, units: lots.starts[row] ?? 0 })),
  ];
  for (const { on, co2, units } of runs) if (on) add(units, on.setup_cost, on.unit_cost + on.disposal_cost * (1 - on.yield), co2);
  return totals;
}
