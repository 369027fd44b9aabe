// The schema that the site serves, in a validator that is not Relot's.

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { Ajv2020 } from "ajv/dist/2020.js";

type Fields = Record<string, unknown>;

const read = (path: string) => JSON.parse(readFileSync(path, "utf8")) as Fields;
const validate = new Ajv2020({ strict: true, allowUnionTypes: true, allErrors: true }).compile(read("static/scenario.schema.json"));
const faults = (scenario: Fields) => (validate(scenario) ? [] : (validate.errors ?? []).map((error) => `${error.instancePath} ${error.keyword}`));

const ORDER = "static/examples/paper-as-run.json";
const CALENDAR = "tests/cases/month.json";

/** The file with one value put at a path such as offers/0/unit_cost. */
function changed(file: string, path: string, value: unknown): Fields {
  const scenario = read(file);
  const keys = path.split("/");
  const holder = keys.slice(0, -1).reduce((fields, key) => fields[key] as Fields, scenario);
  holder[keys.at(-1) ?? ""] = value;
  return scenario;
}

test("every example, case and frozen scenario fits the schema", () => {
  const folders = ["static/examples", "tests/cases", "tests/cases/rules", "tests/frozen"];
  const files = folders.flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
  const scenarios = files.filter((file) => file.endsWith(".json") && "components" in read(file));
  expect(scenarios.length).toBeGreaterThan(30);
  for (const file of scenarios) expect(faults(read(file)), file).toEqual([]);
});

test("a file may name its schema, and null is a blank", () => {
  const blanks = ["goals", "goals/co2", "goals/cost/shape", "operator", "calendar", "products", "plan", "offers/0/material"];
  for (const path of blanks) expect(faults(changed(ORDER, path, null)), path).toEqual([]);
  expect(faults(changed(ORDER, "$schema", "scenario.schema.json"))).toEqual([]);
  expect(faults(changed(CALENDAR, "offers/0/locked_units", [null, 525, null, 0]))).toEqual([]);
});

const MISTAKES: [file: string, path: string, value: unknown, fault: string][] = [
  [ORDER, "format", 2, "/format const"],
  [ORDER, "due_days", undefined, " required"],
  [ORDER, "demand", undefined, " required"],
  [ORDER, "demand", "6500", "/demand type"],
  [ORDER, "offer", [], " additionalProperties"],
  [ORDER, "components", [], "/components minItems"],
  [ORDER, "offers/0/price", 3, "/offers/0 additionalProperties"],
  [ORDER, "offers/0/unit_cost", undefined, "/offers/0 required"],
  [ORDER, "offers/0/unit_cost", -1, "/offers/0/unit_cost minimum"],
  [ORDER, "offers/0/unit_cost", [1, 2], "/offers/0/unit_cost type"],
  [ORDER, "offers/0/material", "used", "/offers/0/material enum"],
  [ORDER, "offers/0/pack_units", 0, "/offers/0/pack_units minimum"],
  [ORDER, "offers/0/price_breaks", [100, 9.5], "/offers/0/price_breaks/0 type"],
  [ORDER, "machines/0/yield", 95, "/machines/0/yield maximum"],
  [ORDER, "goals/cost/points", [[1, 100], [2, 0]], "/goals/cost/points/0/1 maximum"],
  [ORDER, "goals/cost/shape", { kind: "exponential" }, "/goals/cost/shape required"],
  [ORDER, "operator", { kind: "compensatory" }, "/operator required"],
  [ORDER, "demand_uncertainty", { kind: "normal", low: 1 }, "/demand_uncertainty additionalProperties"],
  [ORDER, "plan", { purchases: [], releases: [], assembly: [{ assembler: "A", units: -1 }] }, "/plan/assembly/0/units minimum"],
  [CALENDAR, "due_days", 30, "/due_days type"],
  [CALENDAR, "demand", 30, "/demand type"],
  [CALENDAR, "products", [], "/products minItems"],
  [CALENDAR, "calendar/periods", 121, "/calendar/periods maximum"],
  [CALENDAR, "calendar/start_date", "4/1/2027", "/calendar/start_date pattern"],
  [CALENDAR, "calendar/when_short", "never", "/calendar/when_short enum"],
  [CALENDAR, "calendar/working_days", "Mon", "/calendar/working_days type"],
  [CALENDAR, "open_orders", [{ item: "Seal", units: 5 }], "/open_orders/0 required"],
  [CALENDAR, "components/0/per_product", 2, "/components/0/per_product type"],
  [CALENDAR, "products/0/demand", [1, null, 3, 4], "/products/0/demand/1 type"],
  [CALENDAR, "products/0/holding_cost", [1, 2, 3, 4], "/products/0/holding_cost type"],
];

test("typical mistakes are found where they are", () => {
  for (const [file, path, value, fault] of MISTAKES) expect(faults(changed(file, path, value)), path).toContain(fault);
});
