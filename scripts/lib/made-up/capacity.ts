/** Capacities for a made-up calendar, from a plan that is built here, so that it is sure to have one. */

import type { Calendar, Scenario } from "../scenario.ts";
import { type Dice, times } from "./dice.ts";

type Plant = Pick<Calendar, "products" | "bill"> & Pick<Scenario, "components" | "routes" | "machines" | "assemblers">;

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

/** Whole lots in proportion to `pace`, and just large enough that no period ends short of `needs`. */
function levelLots(needs: number[], onHand: number, goodShare: number, pace: number[]): number[] {
  const rates = needs.map((_, period) => (sum(needs.slice(0, period + 1)) - onHand) / sum(pace.slice(0, period + 1)));
  return pace.map((share) => Math.ceil((share * Math.max(0, ...rates)) / goodShare));
}

/**
 * The plan makes every item in every week at a level rate, each product on one line and each component on its
 * first route, of new material from its stockist. A machine gets a little more time than that takes. So a peak in
 * demand, or a machine's short week, must be made ahead.
 */
export function withCapacityForAPlan(dice: Dice, plant: Plant, periods: number): Pick<Calendar, "machines" | "assemblers"> {
  const steady = times(periods, () => 1);
  const starts = new Map<string, number[]>();
  const assemblers = plant.assemblers.map((line, index) => {
    const own = plant.products.filter((_, row) => row % plant.assemblers.length === index);
    for (const { name, demand, on_hand, min_stock = 0 } of own) starts.set(name, levelLots(demand, on_hand - min_stock, line.yield, steady));
    const load = sum(own.map(({ name }) => starts.get(name)?.[0] ?? 0));
    return { ...line, capacity: Math.max(line.capacity, Math.ceil(load * dice.between(1.05, 1.4, 2))) };
  });
  const machines = plant.machines.map((machine) => {
    const pace = times(periods, (period) => (period > 0 && dice.chance(0.1) ? 0.5 : 1));
    const loads = plant.components.flatMap(({ name, on_hand = 0 }) => {
      const route = plant.routes.find(({ component }) => component === name);
      if (route?.machine !== machine.name) return [];
      const lines = plant.bill.filter(({ component }) => component === name);
      const taken = times(periods, (period) => sum(lines.map(({ product, units }) => units * (starts.get(product)?.[period] ?? 0))));
      const lots = levelLots(taken, on_hand, route.yield ?? machine.yield, pace);
      return [lots.map((units) => (route.setup_time ?? 0) + (route.time_per_unit ?? 1) * units)];
    });
    const room = dice.between(1.05, 1.4, 2);
    const capacity = pace.map((share, period) => Math.ceil(loads.length ? room * sum(loads.map((load) => load[period] ?? 0)) : share * machine.capacity));
    return { ...machine, capacity };
  });
  return { machines, assemblers };
}
