/** What every section of the benchmark works with. */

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
