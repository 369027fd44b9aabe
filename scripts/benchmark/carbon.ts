/** How soon a typed target has its price, and what a footprint takes beyond its solve. */

import { join } from "node:path";
import { referenceCase, ROOT } from "../lib/relot.ts";
import type { Calendar } from "../lib/scenario.ts";
import { medianAndWorst, printTable, type Rig } from "./rig.ts";

const RUNS = 5;
/** HiGHS's proven least cost under 37,400 kg. */
const LEAST_COST = 81_783.45;

async function priced(rig: Rig): Promise<number> {
  const page = await rig.open();
  await page.getByLabel("Scenario file").setInputFiles(join(ROOT, "tests/cases/carbon/chairs-and-toner.json"));
  await page.getByText("Chairs and toner").waitFor();
  await page.getByTestId("status").getByText(/Proven best|Search longer/).waitFor();
  const typed = await page.evaluate(() => performance.now());
  await page.getByLabel("CO₂ target", { exact: true }).fill("37400");
  const reached = await page.waitForFunction((most) => {
    const [co2 = NaN, cost = NaN] = ["co2", "cost"].map((goal) => Number(document.querySelector<HTMLElement>(`[data-testid=value-${goal}]`)?.dataset.value));
    return document.querySelector("[data-testid=price-in-words]") && co2 <= 37_400 && cost <= most && performance.now();
  }, 1.001 * LEAST_COST);
  const milliseconds = Number(await reached.jsonValue()) - typed;
  await page.close();
  return milliseconds;
}

export async function carbon(rig: Rig): Promise<void> {
  const prices = [];
  for (let run = 0; run < RUNS; run++) prices.push(await priced(rig));
  const page = await rig.open();
  await page.evaluate(() => window.probes.startWorker("analyst"));
  const footprints = await page.evaluate(
    ([text, runs]) => window.probes.footprints(JSON.parse(text) as Calendar, runs),
    [JSON.stringify(referenceCase("transmissions")), RUNS] as const,
  );
  await page.close();
  printTable(["ms", "chairs-and-toner: a target within 0.1 % of HiGHS", "transmissions: its footprints"], [["median / worst", medianAndWorst(prices), medianAndWorst(footprints)]]);
}
