/** Made-up scenarios of the kinds that trouble a solver: equal sellers, and numbers of every size. */

import type { Offer, Scenario } from "../scenario.ts";
import { goalsFor } from "./curves.ts";
import { Dice, times } from "./dice.ts";

/** Each offer is matched by up to three more sellers. Most match it in all, and some only in what a unit costs and emits. */
export function withEqualSellers(scenario: Scenario, seed: number): Scenario {
  const dice = new Dice(seed);
  const suppliers = [...(scenario.suppliers ?? [])];
  const matches = (offer: Offer): Offer[] => {
    const [count, fee] = [dice.between(1, 4), scenario.suppliers?.find((supplier) => supplier.name === offer.supplier)];
    const most = offer.max_units && Math.max(offer.min_units, Math.round(offer.max_units * dice.between(0.5, 1, 2)));
    return times(count, (index) => {
      const supplier = offer.supplier + "abcd".charAt(index);
      if (fee && !suppliers.some(({ name }) => name === supplier)) suppliers.push({ ...fee, name: supplier });
      const order_cost = seed % 4 === 3 ? Math.round(offer.order_cost * dice.between(0.5, 1.5, 2)) : offer.order_cost;
      return { ...offer, supplier, order_cost, committed: false, ...(most && { max_units: most }) };
    });
  };
  const offers = scenario.offers.filter((_, row) => row % 4 === 0 || dice.chance(0.7)).flatMap(matches);
  const plant = { ...scenario, offers, suppliers };
  return { ...plant, goals: goalsFor(dice, plant, () => [dice.between(0.5, 6, 2), scenario.due_days], seed % 2 === 0) };
}

/** With every price times `factor`, and the cost curve too. */
export function withPricesTimes(scenario: Scenario, factor: number): Scenario {
  const scaled = (key: string, value: unknown): unknown => {
    if (key === "price_breaks") return (value as [number, number][]).map(([units, price]) => [units, price * factor]);
    return key.endsWith("_cost") ? (value as number) * factor : value;
  };
  const changed = JSON.parse(JSON.stringify(scenario), scaled) as Scenario;
  changed.goals.cost.points.forEach((point) => (point[0] *= factor));
  return changed;
}

/** An order `factor` times as large, with all that goes with its size. */
export function withVolumesTimes(scenario: Scenario, factor: number): Scenario {
  const sized = ["demand", "on_hand", "min_units", "max_units", "truck_units", "capacity", "setup_time", "setup_cost", "order_cost", "co2_cap_kg"];
  const scaled = (key: string, value: unknown): unknown => {
    if (key === "price_breaks") return (value as [number, number][]).map(([units, price]) => [units * factor, price]);
    return sized.includes(key) ? (value as number) * factor : value;
  };
  const changed = JSON.parse(JSON.stringify(scenario), scaled) as Scenario;
  [changed.goals.cost, changed.goals.co2].forEach(({ points }) => points.forEach((point) => (point[0] *= factor)));
  return changed;
}

/** With a seller of everything at `price`, at once and without limit, as planners add to rule out "no plan". */
export function withLastResort(scenario: Scenario, price: number): Scenario {
  const offer = ({ name }: { name: string }, row: number): Offer => ({
    component: name,
    supplier: "Last resort",
    material: row % 2 ? "new" : "recycled",
    unit_cost: price,
    order_cost: 0,
    co2_kg: 1,
    defect_rate: 0,
    min_units: 0,
  });
  return { ...scenario, offers: [...scenario.offers, ...scenario.components.map(offer)] };
}

/** With some costs, rates and times at zero, and some CO₂ figures left out. */
export function withZeros(scenario: Scenario, seed: number): Scenario {
  const dice = new Dice(seed);
  const zeroed = ["unit_cost", "order_cost", "setup_cost", "co2_kg", "defect_rate", "min_units", "lead_days", "truck_days", "time_per_unit", "setup_time", "per_product"];
  const changed = JSON.parse(JSON.stringify(scenario), (key, value: unknown) => (zeroed.includes(key) && dice.chance(0.15) ? 0 : value)) as Scenario;
  changed.offers.filter(() => dice.chance(0.2)).forEach((offer) => delete offer.co2_kg);
  return { ...changed, goals: goalsFor(dice, changed, () => [dice.between(0, 6), scenario.due_days], false) };
}
