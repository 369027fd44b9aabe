/** Made-up scenarios with a real supplier's terms and a real shop floor, from a seed. */

import type { Component, Machine, Material, Offer, Route, Scenario } from "../scenario.ts";
import { goalsFor } from "./curves.ts";
import { Dice, times } from "./dice.ts";
import type { Recipe } from "./paper.ts";

const DUE_DAYS = 40;

interface Trade {
  name: string;
  material: Material;
  /** Each as a range: of the going price, of the usual CO₂, in days, and of the need. */
  price: [number, number];
  co2: [number, number];
  days: [number, number];
  minimum: [number, number];
}

/** Every component has an offer from the first, which is quick and has no limit. */
const TRADES: Trade[] = [
  { name: "Stockist", material: "new", price: [1.05, 1.3], co2: [0.85, 1.05], days: [2, 7], minimum: [0, 0.08] },
  { name: "Mill", material: "new", price: [0.9, 1.1], co2: [0.95, 1.25], days: [7, 16], minimum: [0.05, 0.3] },
  { name: "Importer", material: "new", price: [0.6, 0.85], co2: [1.4, 2], days: [18, 32], minimum: [0.2, 0.7] },
  { name: "Salvage", material: "recycled", price: [0.7, 1.2], co2: [0.15, 0.45], days: [4, 15], minimum: [0.02, 0.15] },
];

export function withTerms(seed: number, recipe: Recipe): Scenario {
  const dice = new Dice(seed * 37 + recipe.components);
  const demand = recipe.tiny ? dice.between(5, 60) : dice.between(400, 5000);
  const components = times(recipe.components, (index): Component => {
    const per_product = dice.pick([1, 1, 1, 2, 2, 3, 4]);
    return {
      name: `Part ${index + 1}`,
      per_product,
      ...(dice.chance(0.4) && { on_hand: Math.round(per_product * demand * dice.between(0, 0.7, 2)) }),
      ...(dice.chance(0.3) && { bought_ready: true }),
    };
  });
  const firms = Math.max(1, Math.round(0.7 * Math.sqrt(recipe.components)));
  const fixed = (low: number, high: number): number => Math.round(demand * dice.between(low, high, 3));
  const suppliers = TRADES.flatMap((trade) => times(firms, (index) => ({ name: `${trade.name} ${index + 1}`, order_cost: fixed(0.1, 1.8) })));
  const offers = components.flatMap((component) => {
    const going = { cost: dice.between(2, 90, 2), co2: dice.between(1, 25, 2) };
    const trades = TRADES.filter((_, index) => index === 0 || dice.chance(0.8));
    return trades.map((trade) => ({ ...offer(dice, component, demand, trade, going), supplier: `${trade.name} ${dice.between(1, firms)}`, order_cost: fixed(0, 0.5) }));
  });
  const machine = (name: string): Machine => ({
    name,
    setup_cost: fixed(0.3, 1.5),
    unit_cost: dice.between(1, 8, 2),
    disposal_cost: dice.between(0, 3, 2),
    yield: dice.between(0.93, 0.995, 3),
    capacity: 0,
  });
  const machines = times(Math.max(2, Math.round(recipe.components / 4)), (index) => machine(`Machine ${index + 1}`));
  const routes = components.filter((component) => !component.bought_ready).flatMap((component) => routesOf(dice, component, demand, machines, recipe));
  const assemblers = times(2, (index) => ({
    ...machine(`Line ${index + 1}`),
    unit_cost: dice.between(10, 25, 2),
    co2_kg: dice.between(1, 6, 2),
    capacity: Math.ceil(demand * dice.between(0.7, 1.2, 2)),
  }));
  const plant = { demand, components, offers, machines, routes, assemblers };
  return {
    format: 1,
    name: `Made-up plant with terms, ${recipe.components} components, seed ${seed}`,
    due_days: DUE_DAYS,
    whole_trucks: dice.chance(0.2),
    ...plant,
    suppliers,
    goals: goalsFor(dice, plant, () => [dice.between(6, 12), DUE_DAYS], recipe.bent ?? false),
  };
}

function offer(dice: Dice, component: Component, demand: number, trade: Trade, going: { cost: number; co2: number }): Omit<Offer, "supplier" | "order_cost"> {
  const share = (low: number, high: number): number => Math.ceil(component.per_product * demand * dice.between(low, high, 3));
  const [unit_cost, min_units, recycled] = [Number((going.cost * dice.between(...trade.price, 3)).toFixed(2)), share(...trade.minimum), trade.material === "recycled"];
  const [firstBreak, cheaper] = [share(0.4, 1.2), (by: number): number => Number((unit_cost * (1 - by)).toFixed(2))];
  return {
    component: component.name,
    material: trade.material,
    unit_cost,
    co2_kg: Number((going.co2 * dice.between(...trade.co2, 3)).toFixed(2)),
    defect_rate: recycled ? dice.between(0.04, 0.14, 3) : dice.between(0, 0.025, 3),
    lead_days: dice.between(...trade.days),
    min_units,
    ...((recycled || (trade !== TRADES[0] && dice.chance(0.5))) && { max_units: min_units + (recycled ? share(0.2, 0.7) : share(0.6, 2.5)) }),
    ...(dice.chance(0.35) && { pack_units: dice.pick([5, 6, 10, 12, 24, 25, 50, 100]) }),
    ...(!recycled && dice.chance(0.4) && { price_breaks: [[firstBreak, cheaper(dice.between(0.02, 0.06, 3))], [firstBreak + share(0.1, 0.9), cheaper(dice.between(0.08, 0.2, 3))]] }),
    ...(dice.chance(0.15) && { truck_units: share(0.2, 0.6), truck_days: dice.between(0.5, 2, 1) }),
  };
}

/** The first route's machine gets room for all of the component, and a second one's for some. */
function routesOf(dice: Dice, component: Component, demand: number, machines: Machine[], recipe: Recipe): Route[] {
  const need = 1.15 * component.per_product * demand - (component.on_hand ?? 0);
  const chosen = [...new Set(times(dice.chance(0.5) ? 2 : 1, () => dice.pick(machines)))];
  return chosen.map((machine, index) => {
    const time_per_unit = dice.between(0.4, 6, 1);
    const setup_time = Math.round(need * time_per_unit * dice.between(0.02, 0.15, 3));
    const room = index > 0 ? dice.between(0.1, 0.6, 2) : recipe.tight ? dice.between(0.85, 1.05, 2) : dice.between(1.05, 1.4, 2);
    machine.capacity += Math.ceil(room * (need * time_per_unit + setup_time));
    return {
      component: component.name,
      machine: machine.name,
      co2_kg: dice.between(0.2, 3, 2),
      time_per_unit,
      setup_time,
      ...(index > 0 && dice.chance(0.4) && { material: "recycled", yield: dice.between(0.85, 0.96, 2), unit_cost: dice.between(1, 3, 2) }),
      ...(dice.chance(0.1) && { setup_cost: Math.round(machine.setup_cost / 2) }),
    };
  });
}
