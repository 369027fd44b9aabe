/** How soon the made-up turbo shop's list of actions follows its first plan, and its savings the list. */

import { join } from "node:path";
import { ROOT } from "../lib/relot.ts";
import { medianAndWorst, printTable, type Rig } from "./rig.ts";

const RUNS = 5;

async function timed(rig: Rig): Promise<{ list: number; savings: number }> {
  const page = await rig.open();
  await page.clock.setFixedTime("2026-12-21T09:00");
  await page.getByLabel("Scenario file").setInputFiles(join(ROOT, "static/examples/turbo-shop.xlsx"));
  await page.getByRole("button", { name: "Show the plan" }).click();
  await page.getByRole("tab", { name: "Orders", exact: true }).click();
  await page.evaluate(() => {
    const seen = Object.assign(window, { plan: 0, list: 0, savings: 0 });
    new MutationObserver(() => {
      if (document.querySelector("[data-testid=short]")) seen.plan ||= performance.now();
      if (document.querySelector("[data-kind=Order]")) seen.list ||= performance.now();
      if (seen.list > 0 && !document.querySelector("[data-testid=pricing]")) seen.savings ||= performance.now();
    }).observe(document.body, { subtree: true, childList: true });
  });
  await page.waitForFunction("savings > 0", null, { polling: 500, timeout: 120_000 });
  const seen = await page.evaluate<{ list: number; savings: number }>("({ list: list - plan, savings: savings - plan })");
  await page.close();
  return seen;
}

export async function actions(rig: Rig): Promise<void> {
  const runs = [];
  for (let run = 0; run < RUNS; run++) runs.push(await timed(rig));
  const figures = [runs.map((run) => run.list), runs.map((run) => run.savings)].map(medianAndWorst);
  printTable(["after the first plan, ms", "the list", "its savings and remedies"], [["median / worst", ...figures]]);
}
