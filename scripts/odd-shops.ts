/** Holds Relot against HiGHS on made-up odd calendars: `npx tsx scripts/odd-shops.ts [FIRST_SEED] [COUNT]`. */

import loadHighs from "highs";
import { oddShop } from "./lib/made-up/odd-shop.ts";
import { aimFor, compare } from "./lib/ranking.ts";

const SECONDS = 2;

const [first = 0, count = 1000] = process.argv.slice(2).map(Number);
const highs = await loadHighs();
const tally = new Map<string, number>();
for (let seed = first; seed < first + count; seed++) {
  const { answer, faults } = compare(highs, oddShop(seed), aimFor(seed), SECONDS);
  const isShort = (answer.shortfalls?.late ?? 0) + (answer.shortfalls?.under_minimum ?? 0) > 0;
  for (const key of [answer.status, ...(isShort ? ["with shortfalls"] : []), ...(faults.length ? ["with faults"] : [])]) tally.set(key, (tally.get(key) ?? 0) + 1);
  for (const fault of faults) console.log(`seed ${seed}, ${fault}`);
}
console.log([...tally].map(([key, times]) => `${times} ${key}`).join(", "));
process.exitCode = tally.has("with faults") ? 1 : 0;
