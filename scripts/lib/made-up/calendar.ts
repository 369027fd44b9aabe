/** Made-up plants with products, cores and a calendar of weeks, from a seed. */

import type { Calendar, Point } from "../scenario.ts";
import { withCapacityForAPlan } from "./capacity.ts";
import { Dice, times } from "./dice.ts";
import type { Recipe } from "./paper.ts";
import { withTerms } from "./terms.ts";

/** Beside the one that it is made for, a component goes into about this many products. */
const OTHER_USES = 0.5;

/** An order with real terms stands for a usual week of a component. The plant always has a plan. */
export function withCalendar(seed: number, recipe: Recipe & { products: number; periods: number }): Calendar {
  const { demand, due_days, components, offers, goals, ...order } = withTerms(seed, recipe);
  const [dice, { periods }] = [new Dice(seed * 41 + recipe.periods + due_days), recipe];
  const shared = OTHER_USES / recipe.products;
  const usual = demand / (1 + shared * (recipe.products - 1));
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
  const bill = components.flatMap(({ name, per_product }, row) =>
    products.filter((_, index) => index === row % products.length || dice.chance(shared)).map((product) => ({ product: product.name, component: name, units: per_product })),
  );
  const stretched = (goal: { points: Point[] }) => ({ points: goal.points.map(([value, level]): Point => [0.85 * periods * value, level]) });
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
    // A stockist can bring any amount within the first week.
    offers: offers.map((offer) => (offer.supplier.startsWith("Stockist") ? { ...offer, truck_days: 0 } : offer)),
    bill,
    recoveries: components.filter(() => dice.chance(0.4)).map(({ name }) => ({ core: dice.pick(cores).name, component: name, units: dice.between(0.6, 0.95, 2) })),
    ...withCapacityForAPlan(dice, { ...order, products, bill, components }, periods),
    goals: { cost: stretched(goals.cost), co2: stretched(goals.co2), lead_time: goals.lead_time },
  };
}
