/** What every section of the benchmark works with. */

import { existsSync, readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import type { Site } from "../lib/site.ts";

export interface Rig {
  site: Site;
  /** The page in a clean profile, with its first plan on show and the probes loaded. */
  open(): Promise<Page>;
}

export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))] ?? NaN;
}

export const geometricMean = (values: number[]): number => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
export const rounded = (value: number): string => value.toLocaleString("en", { maximumFractionDigits: value < 10 ? 1 : 0 });
export const medianAndWorst = (values: number[]): string => `${rounded(quantile(values, 0.5))} / ${rounded(quantile(values, 1))}`;

export function printTable(header: string[], rows: (string | number)[][]): void {
  for (const cells of [header, header.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
  console.log();
}

/** WebAssembly memory never shrinks, so its size is the peak. */
export async function megabytes(page: Page): Promise<number> {
  const worker = page.workers().findLast((worker) => worker.url().includes("benchmark"));
  return ((await worker?.evaluate<number>("self.wasm.memory.buffer.byteLength")) ?? NaN) / 1e6;
}

/** On a Linux virtual machine, time that the host gives to others slows every figure, and the frames most. */
export function processorTicks(): { all: number; stolen: number } | null {
  if (!existsSync("/proc/stat")) return null;
  const ticks = readFileSync("/proc/stat", "utf8").split(/\s+/, 9).slice(1).map(Number);
  return { all: ticks.reduce((sum, count) => sum + count, 0), stolen: ticks[7] ?? 0 };
}
