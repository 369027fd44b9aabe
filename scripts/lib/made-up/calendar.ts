/** Made-up plants with products, cores and a calendar of weeks, from a seed. */

import type { Calendar, Point } from "../scenario.ts";
import { Dice, times } from "./dice.ts";
import type { Recipe } from "./paper.ts";
import { withTerms } from "./terms.ts";

/** An order with real terms stands for a usual week, which its products share. */
export function withCalendar(seed: number, recipe: Recipe & { products: number; periods: number }): Calendar {
  const { demand, due_days, components, machines, assemblers, goals, ...order } = withTerms(seed, recipe);
  const [dice, { periods }] = [new Dice(seed * 41 + recipe.periods + due_days), recipe];
  const usual = demand / recipe.products;
  const products = times(recipe.products, (index) => ({
    name: `Product ${index + 1}`,
    demand: times(periods, () => (dice.chance(0.15) ? 0 : Math.round(usual * dice.between(0.6, 1.4, 2)))),
    on_hand: Math.round(usual * dice.between(0.3, 1, 2)),
    holding_cost: dice.between(2, 9, 2),
    ...(dice.chance(0.4) ? { late_cost: dice.between(20, 60) } : { min_stock: Math.round(usual / 10) }),
  }));
  const cores = times(Math.ceil(recipe.products / 2), (index) => ({
    name: `Core ${index + 1}`,
    returns: times(periods, () => Math.round(usual * dice.between(0, 0.6, 2))),
    setup_cost: Math.round(usual * dice.between(0.5, 2, 2)),
    unit_cost: dice.between(5, 25, 2),
    co2_kg: dice.between(0.5, 2, 2),
    holding_cost: dice.between(0.2, 1, 2),
  }));
  const stretched = (goal: { points: Point[] }) => ({ points: goal.points.map(([value, level]): Point => [0.7 * periods * value, level]) });
  const material = () => ({
    new_material: dice.between(0, usual / 2, 1),
    recycled_material: dice.between(0, usual / 2, 1),
    recycled_receipts: times(periods, (period) => (period < 2 ? dice.between(0, usual / 2, 1) : 0)),
  });
  return {
    ...order,
    name: `Made-up calendar, ${recipe.components} components, ${periods} weeks, seed ${seed}`,
    calendar: { periods, period_days: 7 },
    products,
    cores,
    components: components.map(({ name, on_hand, bought_ready }) => ({ name, on_hand, bought_ready, holding_cost: dice.between(0.1, 1, 2), ...(dice.chance(0.3) ? material() : {}) })),
    bill: components.flatMap(({ name, per_product }, row) =>
      products.filter((_, index) => index === row % products.length || dice.chance(0.6)).map((product) => ({ product: product.name, component: name, units: per_product })),
    ),
    recoveries: components.filter(() => dice.chance(0.4)).map(({ name }) => ({ core: dice.pick(cores).name, component: name, units: dice.between(0.6, 0.95, 2) })),
    machines: machines.map((machine) => ({ ...machine, capacity: times(periods, () => Math.ceil(machine.capacity * (dice.chance(0.1) ? 0.8 : 1.5))) })),
    assemblers,
    goals: { cost: stretched(goals.cost), co2: stretched(goals.co2), lead_time: goals.lead_time },
  };
}
