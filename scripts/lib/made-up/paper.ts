/** Made-up scenarios in the paper's terms, from a seed. */

import type { Machine, Offer, Scenario } from "../scenario.ts";
import { goalsFor, greedy, type Totals } from "./curves.ts";
import { Dice, times } from "./dice.ts";

export interface Recipe {
  components: number;
  /** An order of a few products, where every whole unit counts. */
  tiny?: boolean;
  /** Machines and offers with barely enough room, or not enough, and a CO₂ cap. */
  tight?: boolean;
  /** Curves that are not concave, some with a flat stretch. */
  bent?: boolean;
}

const DUE_DAYS = 30;

export function generate(seed: number, recipe: Recipe): Scenario {
  const dice = new Dice(seed * 31 + recipe.components);
  const demand = recipe.tiny ? dice.between(3, 40) : 50 * dice.between(40, 160);
  const components = times(recipe.components, (index) => ({
    name: `Part ${index + 1}`,
    per_product: dice.chance(0.5) ? 1 : dice.between(2, 4),
  }));
  const machineCount = Math.max(2, Math.round(1.3 * recipe.components ** 0.6));
  const machines = times(machineCount, (index) => machine(dice, `Machine ${index + 1}`, 0));
  const routes = components.flatMap((component) => {
    const chosen = [...new Set(times(dice.between(1, 3), () => machines[Math.floor(dice.next() * machineCount)]))];
    return chosen.flatMap((machine) => {
      if (!machine) return [];
      const room = recipe.tight ? dice.between(1.1, 1.5, 2) : dice.between(1.4, 2.4, 2);
      machine.capacity += Math.ceil((room * component.per_product * demand) / chosen.length);
      return [{ component: component.name, machine: machine.name, co2_kg: dice.between(1, 12, 2) }];
    });
  });
  const assemblerCount = recipe.components > 100 ? 4 : recipe.components > 10 || dice.chance(0.25) ? 3 : 2;
  const assemblers = times(assemblerCount, (index) => ({
    ...machine(dice, `Assembler ${index + 1}`, Math.ceil((demand * dice.between(1.2, 2.4, 2)) / assemblerCount)),
    unit_cost: dice.between(30, 60, 2),
    co2_kg: dice.between(30, 90, 2),
    yield: dice.between(0.85, 0.99, 2),
  }));
  const offerCount = recipe.components > 100 ? 8 : recipe.components > 10 ? 6 : 4;
  const offers = components.flatMap(({ name, per_product }) => {
    const base = { cost: dice.between(5, 150, 2), co2: dice.between(3, 40, 2) };
    return times(offerCount, (index) => offer(dice, name, index, per_product * demand, base, recipe));
  });

  const plant = { demand, components, offers, machines, routes, assemblers };
  return {
    format: 1,
    name: `Made-up plant, ${recipe.components} components, seed ${seed}`,
    due_days: recipe.tight ? dice.between(8, DUE_DAYS) : DUE_DAYS,
    ...(recipe.tight && dice.chance(0.5) ? { co2_cap_kg: Math.round(greedy(plant, "co2").co2 * dice.between(1.02, 1.25, 2)) } : {}),
    whole_trucks: dice.chance(0.2),
    ...plant,
    goals: goalsFor(dice, plant, () => [dice.between(3, 7, 2), DUE_DAYS], recipe.bent ?? false),
  };
}

function machine(dice: Dice, name: string, capacity: number): Machine {
  return {
    name,
    setup_cost: 100 * dice.between(5, 30),
    unit_cost: dice.between(3, 30, 2),
    disposal_cost: dice.between(3, 15, 2),
    yield: dice.between(0.9, 0.995, 3),
    capacity,
  };
}

function offer(dice: Dice, component: string, index: number, need: number, base: Totals, recipe: Recipe): Offer {
  const recycled = index % 2 === 1;
  const share = (low: number, high: number): number => Math.max(1, Math.round(need * dice.between(low, high, 3)));
  return {
    component,
    supplier: `${recycled ? "Recycler" : "Supplier"} ${Math.floor(index / 2) + 1}`,
    material: recycled ? "recycled" : "new",
    unit_cost: recycled ? dice.between(0.6 * base.cost, 0.85 * base.cost, 2) : dice.between(0.9 * base.cost, 1.2 * base.cost, 2),
    order_cost: 50 * dice.between(4, 30),
    co2_kg: dice.between(0.7 * base.co2, (recycled ? 1.6 : 1.3) * base.co2, 2),
    defect_rate: recycled ? dice.between(0.03, 0.09, 3) : dice.between(0.005, 0.02, 3),
    truck_units: share(0.15, 0.45),
    truck_days: recycled ? dice.between(4, 8, 1) : dice.between(1, 3.5, 1),
    min_units: share(0.05, 0.28),
    max_units: recipe.tight ? share(0.3, 0.7) : share(0.55, 1),
    committed: dice.chance(0.15),
  };
}

/** The same plant with some of the fields that go beyond the paper. */
export function withOptions(scenario: Scenario, seed: number): Scenario {
  const dice = new Dice(seed);
  const changed = structuredClone(scenario);
  for (const goal of Object.values(changed.goals).filter(() => dice.chance(0.25))) {
    goal.points = goal.points.filter((_, index) => index === 0 || index === goal.points.length - 1);
    goal.shape = dice.chance(0.3) ? { kind: "hyperbolic" } : { kind: "exponential", s: dice.between(-4, 3, 1) };
  }
  const kind = ["max_min", "weighted_additive", "weighted_max_min", "compensatory"][seed % 4] ?? "max_min";
  const [cost, co2] = [dice.between(0.1, 0.5, 2), dice.between(0.1, 0.4, 2)];
  changed.operator = { kind, weights: { cost, co2, lead_time: 1 - cost - co2 }, gamma: dice.between(0.1, 0.9, 1) };
  if (seed % 3 === 0) changed.min_recycled_share = dice.between(0.45, 0.8, 2);
  if (seed % 5 === 1) changed.demand_uncertainty = { kind: "triangular", low: 0.9 * scenario.demand, high: 1.1 * scenario.demand, alpha: dice.next() };
  if (seed % 5 === 2) changed.demand_uncertainty = { kind: "normal", standard_deviation: 0.02 * scenario.demand, service_level: 0.9 };
  if (seed % 5 === 3) changed.safety_margin = Math.ceil(0.01 * scenario.demand);
  return changed;
}
