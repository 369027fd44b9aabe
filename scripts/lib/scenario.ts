/** The scenario file and the command line's answer, as types. */

export type Goal = "cost" | "co2" | "lead_time";
export type Point = [value: number, satisfaction: number];

export type Material = "new" | "recycled";

export interface Component {
  name: string;
  per_product: number;
  on_hand?: number;
  bought_ready?: boolean;
}

export interface Offer {
  component: string;
  supplier: string;
  material: Material;
  unit_cost: number;
  order_cost: number;
  co2_kg?: number;
  defect_rate: number;
  truck_units?: number;
  truck_days?: number;
  min_units: number;
  max_units?: number;
  committed?: boolean;
  lead_days?: number;
  pack_units?: number;
  price_breaks?: [from_units: number, unit_cost: number][];
}

export interface Machine {
  name: string;
  setup_cost: number;
  unit_cost: number;
  disposal_cost?: number;
  yield: number;
  capacity: number;
}

export interface Route {
  component: string;
  machine: string;
  co2_kg: number;
  time_per_unit?: number;
  setup_time?: number;
  setup_cost?: number;
  unit_cost?: number;
  yield?: number;
  material?: Material;
}

export interface Scenario {
  format: 1;
  name: string;
  demand: number;
  due_days: number;
  co2_cap_kg?: number;
  whole_trucks?: boolean;
  components: Component[];
  offers: Offer[];
  suppliers?: { name: string; order_cost: number }[];
  machines: Machine[];
  routes: Route[];
  assemblers: (Machine & { co2_kg: number })[];
  goals: Record<Goal, { points: Point[]; shape?: { kind: string; s?: number }; off?: boolean }>;
  operator?: { kind: string; weights: Record<Goal, number>; gamma?: number };
  demand_uncertainty?: { kind: string } & Record<string, number | string>;
  min_recycled_share?: number;
  safety_margin?: number;
}

export interface Calendar extends Omit<Scenario, "demand" | "due_days" | "components" | "machines"> {
  calendar?: { periods: number; period_days: number };
  components: (Omit<Component, "per_product"> & { holding_cost: number; new_material?: number; recycled_material?: number; recycled_receipts?: number[] })[];
  machines: (Omit<Machine, "capacity"> & { capacity: number[] })[];
  products: { name: string; demand: number[]; on_hand: number; holding_cost: number; min_stock?: number; late_cost?: number }[];
  bill: { product: string; component: string; units: number }[];
  cores: { name: string; returns: number[]; setup_cost: number; unit_cost: number; co2_kg: number; holding_cost: number; locked_units?: (number | null)[] }[];
  recoveries: { core: string; component: string; units: number }[];
}

/** A row or a whole file, for scripts that only pass it on. */
export type Row = Record<string, unknown>;
export type AnyScenario = Scenario | Calendar | Row;

export type Shortfall = "late" | "under_minimum";

export interface Answer {
  status: "optimal" | "feasible" | "infeasible" | "unknown";
  satisfaction: number | null;
  score: number | null;
  bound: number | null;
  objectives: Record<Goal, number> | null;
  shortfalls?: Record<Shortfall | `${Shortfall}_bound`, number>;
  /** Plans of the solver that the checker rejected. */
  rejections: number;
}
