/** Small, odd calendars with every rule of time, levels and lots mixed. They are made up, and many have no plan. */

import type { AnyScenario, Row } from "../scenario.ts";
import { Dice, times } from "./dice.ts";

const START = Date.UTC(2027, 0, 4);
const DAY = 86_400_000;

class Shop {
  private readonly dice: Dice;
  private readonly periods: number;
  private readonly products: string[];
  /** Each may be part of those before it. */
  private readonly components: string[];
  private readonly cores: string[];
  private readonly isReady: Map<string, boolean>;

  constructor(seed: number) {
    this.dice = new Dice(seed);
    this.periods = this.dice.between(1, 5);
    this.products = times(this.dice.between(1, 2), (index) => `Product ${index + 1}`);
    this.components = times(this.dice.between(1, 4), (index) => `Part ${index + 1}`);
    this.cores = times(this.dice.pick([0, 1, 1, 2]), (index) => `Core ${index + 1}`);
    this.isReady = new Map(this.components.map((name) => [name, this.dice.chance(0.7)]));
  }

  /** One of `choices` at these odds, and else a blank. */
  private maybe<T>(odds: number, ...choices: T[]): T | undefined {
    return this.dice.chance(odds) ? this.dice.pick(choices) : undefined;
  }

  private byPeriod(odds: number, ...choices: number[]): number[] | undefined {
    return this.dice.chance(odds) ? times(this.periods, () => this.dice.pick(choices)) : undefined;
  }

  private stock(): Row {
    const late_cost = this.maybe(0.15, 0, 2, 15);
    return {
      on_hand: this.maybe(0.6, 1, 3, 4.5, 12),
      holding_cost: this.maybe(0.6, 0.2, 1, 4, 12),
      in_progress: this.byPeriod(0.15, 0, 0, 1, 2),
      min_stock: late_cost === undefined ? this.maybe(0.25, 1, 2.5, 4) : undefined,
      late_cost,
    };
  }

  private resource(name: string): Row {
    const capacity = this.byPeriod(0.6, 0, 4, 7, 10, 16, 16);
    const overtime = { overtime_cost: this.maybe(0.35, 0, 1.5, 6), max_overtime: this.maybe(0.5, 2, 5) };
    return { name, capacity, setup_cost: this.maybe(0.5, 3, 14), unit_cost: this.maybe(0.6, 0.5, 2), yield: this.maybe(0.25, 0.8, 0.9), ...overtime };
  }

  private lot(): Row {
    return { days: this.maybe(0.35, 1, 3, 7, 9), batch_units: this.maybe(0.2, 0.5, 2, 3) };
  }

  private run(): Row {
    const setup = this.dice.chance(0.3) ? { family: "Family", setup_cost: 9, setup_time: 1.5 } : { setup_time: this.maybe(0.3, 1, 2) };
    return { ...this.lot(), ...setup, time_per_unit: this.maybe(0.4, 0.5, 1.5) };
  }

  private offer(component: string, supplier: string): Row {
    const unit_cost = this.dice.between(1, 9, 1);
    const min_units = this.maybe(0.2, 2, 5);
    return {
      component,
      supplier,
      unit_cost,
      min_units,
      material: this.maybe(0.3, "recycled"),
      co2_kg: this.dice.between(0, 6),
      order_cost: this.maybe(0.3, 4, 11),
      lead_days: this.maybe(0.6, 2, 6, 10, 16),
      defect_rate: this.maybe(0.15, 0.1, 0.25),
      pack_units: this.maybe(0.25, 0.5, 0.3, 2, 4),
      // A core may be worth more as scrap.
      max_units: this.maybe(this.cores.includes(component) ? 1 : 0.25, 6, 9),
      committed: min_units === undefined ? undefined : this.maybe(0.2, true),
      price_breaks: this.maybe(0.15, [[7, unit_cost / 2]]),
    };
  }

  /** Each of `wholes` with some of the parts that `partsOf` gives. */
  private pairs(odds: number, wholes: string[], partsOf: (index: number) => string[]): [string, string][] {
    return wholes.flatMap((whole, index) => partsOf(index).flatMap((part): [string, string][] => (this.dice.chance(odds) ? [[whole, part]] : [])));
  }

  private calendar(): Row {
    const months = this.maybe(0.08, true);
    return {
      periods: this.periods,
      period_days: months ? 30.4 : 7,
      start_date: "2027-01-04",
      months,
      arrive_by_day: this.maybe(0.5, 0, 0, 2),
      when_short: this.maybe(0.65, "late"),
      holding_rate: this.maybe(0.2, 0.9),
      working_days: this.maybe(0.2, ["Mon", "Thu"]),
    };
  }

  scenario(name: string): AnyScenario {
    const { dice, products, components, cores } = this;
    const [machines, assemblers] = [["Lathe", "Rig"], times(dice.between(1, 2), (index) => `Bench ${index + 1}`)];
    const below = (index: number) => components.slice(index + 1);
    const bill = [...this.pairs(0.6, products, () => components), ...this.pairs(0.3, components, below)];
    const built = [...products, ...new Set(bill.map(([whole]) => whole).filter((whole) => components.includes(whole)))];
    const machined = components.filter((part) => !this.isReady.get(part));
    const items = [...products, ...components, ...cores];
    const sold = [...this.pairs(0.65, components, () => ["Alder", "Birch"]), ...this.pairs(0.25, cores, () => ["Birch"]), ...this.pairs(0.1, products, () => ["Alder"])];
    const curve = (best: number, worst: number) => ({ points: [[best, 1], [worst, 0]] });
    return {
      format: 1,
      name,
      calendar: this.calendar(),
      min_recycled_share: this.maybe(0.2, 0.2, 0.5),
      co2_cap_kg: this.maybe(0.08, 30, 90),
      products: products.map((name) => ({ name, demand: this.byPeriod(1, 0, 0, 1, 2, 2.5, 5), ...this.stock() })),
      components: components.map((name) => ({ name, bought_ready: this.isReady.get(name), demand: this.byPeriod(0.2, 0, 1, 3), ...this.stock() })),
      cores: cores.map((name) => ({
        name,
        on_hand: this.maybe(0.6, 2, 6),
        returns: this.byPeriod(0.6, 0, 1.5, 3),
        setup_cost: this.maybe(0.4, 5),
        unit_cost: this.maybe(0.7, 0.5, 3),
        co2_kg: this.maybe(0.5, 1),
        holding_cost: this.maybe(0.5, 0.5, 3),
        scrap_value: this.maybe(0.4, -1, 0, 2, 7),
        ...this.lot(),
      })),
      machines: machines.map((name) => this.resource(name)),
      assemblers: assemblers.map((name) => this.resource(name)),
      bill: bill.map(([product, component]) => ({ product, component, units: dice.pick([1, 1, 2, 0.5]) })),
      builds: this.pairs(0.35, built, () => [...assemblers, "Rig"]).map(([product, assembler]) => ({ product, assembler, ...this.run() })),
      routes: this.pairs(0.7, machined, () => machines).map(([component, machine]) => ({ component, machine, material: this.maybe(0.15, "new", "recycled"), ...this.run() })),
      recoveries: this.pairs(0.55, cores, (index) => [...components, ...cores.slice(index + 1)]).map(([core, component]) => ({ core, component, units: dice.pick([0.4, 1, 2]) })),
      substitutes: this.pairs(0.15, components, below).map(([component, substitute]) => ({ component, substitute, units: this.maybe(0.3, 2, 0.5) })),
      offers: sold.map(([item, supplier]) => this.offer(item, supplier)),
      suppliers: ["Alder", "Birch"].map((name) => ({ name, order_cost: this.maybe(0.25, 6), min_order_value: this.maybe(0.25, 15, 40) })),
      steps: times(dice.pick([0, 0, 1, 3]), () => ({
        item: dice.pick(items),
        machine: this.maybe(0.75, ...machines),
        after: this.maybe(0.2, ...machines, ...assemblers),
        setup_time: this.maybe(0.3, 1),
        unit_cost: this.maybe(0.4, 1),
        co2_kg: this.maybe(0.3, 2),
        days: this.maybe(0.4, 2, 7),
        share: this.maybe(0.3, 0.25),
      })),
      open_orders: times(dice.pick([0, 0, 1, 2]), () => ({
        item: dice.pick(items),
        units: dice.pick([2, 5]),
        material: this.maybe(0.3, "recycled"),
        due: new Date(START + DAY * dice.between(-3, 30)).toISOString().slice(0, 10),
      })),
      goals: { cost: curve(-50, 600), co2: curve(0, 300), lead_time: curve(0, 40) },
    };
  }
}

export const oddShop = (seed: number): AnyScenario => new Shop(seed).scenario(`Made up: odd shop ${seed}`);
