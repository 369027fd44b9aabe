/** How long the page takes to preview a large export, and whether it stays alive meanwhile. */

import writeExcelFile from "write-excel-file/node";
import { printTable, quantile, type Rig, rounded } from "./rig.ts";

type Row = (string | number | Date)[];
const RUNS = 3;
const DAY = 86_400_000;
const rowsOf = (count: number, row: (index: number) => Row): Row[] => Array.from({ length: count }, (_, index) => row(index));
const product = (index: number): string => `FG-${100 + (index % 200)}`;
const part = (index: number): string => `P-${10_000 + index}`;

/** A made-up plant of 200 products and 1,000 parts, with `rows` more in its sales orders or in its price list. */
function madeUp(large: "sales orders" | "prices", rows: number): Record<string, Row[]> {
  // So many offers are within the limits only for a few weeks.
  const [orders, prices, days] = large === "sales orders" ? [rows, 1000, 180] : [1000, rows, 14];
  const due = (index: number): Date => new Date(Math.ceil(Date.now() / DAY + ((index * 7919) % days)) * DAY);
  const status = (index: number): string => ["Open", "Open", "Released", "Partially delivered", "Cancelled"][Math.floor(index / 200) % 5] ?? "";
  return {
    "Sales orders": [
      ["Order", "Line", "Customer", "Item No.", "Description", "Due date", "Quantity", "Shipped", "UoM", "Status"],
      ...rowsOf(orders, (index) => [`SO-${100_000 + (index >> 2)}`, 10 * (1 + (index % 4)), `Customer ${index % 311}`, product(index * 31), "Pump", due(index), 5 + (index % 40), index % 3, "EA", status(index)]),
    ],
    BOM: [["Parent", "Component", "Qty per"], ...rowsOf(1000, (index) => [product(index), part(index), 1 + (index % 4)])],
    Prices: [
      ["Item No.", "Vendor", "Unit price", "Currency", "Lead time (days)", "MOQ"],
      ...rowsOf(prices, (index) => [part(index % 1000), `Vendor ${Math.floor(index / 1000)}`, 1 + (index % 97) / 4, "EUR", index % 21, 10]),
    ],
  };
}

async function previewed(rig: Rig, buffer: Buffer): Promise<{ seconds: number; steps: number; longestTask: number; megabytes: number }> {
  const page = await rig.open();
  await page.evaluate(() => {
    const seen = Object.assign(window, { steps: new Set<string>(), longestTask: 0, picked: 0, shown: 0 });
    document.addEventListener("change", () => (seen.picked = performance.now()), { capture: true });
    new MutationObserver(() => document.querySelector(".totals") && requestAnimationFrame(() => (seen.shown ||= performance.now()))).observe(document.body, { subtree: true, childList: true });
    new PerformanceObserver((tasks) => (seen.longestTask = Math.max(seen.longestTask, ...tasks.getEntries().map((task) => task.duration)))).observe({ type: "longtask" });
    new MutationObserver(() => seen.steps.add(document.querySelector(".notice")?.textContent ?? "")).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  await page.getByLabel("Scenario file").setInputFiles({ name: "export.xlsx", mimeType: "application/octet-stream", buffer });
  await page.waitForFunction("shown > 0", null, { polling: 500, timeout: 120_000 });
  const memories = await Promise.all(page.workers().map((worker) => worker.evaluate<number>("self.wasm.memory.buffer.byteLength")));
  const seen = await page.evaluate<{ seconds: number; steps: number; longestTask: number }>("({ seconds: (shown - picked) / 1000, steps: steps.size - 1, longestTask })");
  await page.close();
  return { ...seen, megabytes: Math.max(...memories) / 1e6 };
}

export async function imports(rig: Rig): Promise<void> {
  const lines = [];
  for (const large of ["sales orders", "prices"] as const) {
    for (const rows of [5000, 50_000]) {
      const sheets = Object.entries(madeUp(large, rows)).map(([sheet, data]) => ({ sheet, data, dateFormat: "yyyy-mm-dd" }));
      const [buffer, runs] = [await writeExcelFile(sheets).toBuffer(), []] as [Buffer, Awaited<ReturnType<typeof previewed>>[]];
      for (let run = 0; run < RUNS; run++) runs.push(await previewed(rig, buffer));
      const median = (figure: keyof (typeof runs)[number]): number => quantile(runs.map((run) => run[figure]), 0.5);
      lines.push([large, rounded(rows), rounded(buffer.length / 1e6), median("seconds").toFixed(2), rounded(median("megabytes")), median("steps"), rounded(median("longestTask"))]);
    }
  }
  printTable(["large sheet", "rows", "file, MB", "preview, s", "worker’s memory, MB", "steps of progress shown", "page’s longest task, ms"], lines);
}
