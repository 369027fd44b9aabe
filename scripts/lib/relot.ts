/** Runs the command line on scenarios that are held in memory. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Answer, AnyScenario, Scenario } from "./scenario.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const RELOT = process.env.RELOT ?? join(ROOT, "target/debug/relot");

function run(scenario: AnyScenario, command: string, flags: string[]): { stdout: string; stderr: string } {
  const done = spawnSync(RELOT, [command, "-", ...flags], { input: JSON.stringify(scenario), encoding: "utf8", maxBuffer: 1 << 28 });
  if (done.status !== 0 && done.status !== 1) throw new Error(`relot ${command} failed: ${done.error?.message ?? done.stderr}`);
  return done;
}

export const relot = (scenario: AnyScenario, command: string, ...flags: string[]): string => run(scenario, command, flags).stdout;

export function solve(scenario: AnyScenario, ...flags: string[]): Answer {
  const { stdout, stderr } = run(scenario, "solve", ["--json", "--work", ...flags]);
  return { ...(JSON.parse(stdout) as Answer), rejections: Number(/(\d+) rejections/.exec(stderr)?.[1]) };
}

export function exportModel(scenario: AnyScenario, format: "lp" | "mps", ...flags: string[]): string {
  const folder = mkdtempSync(join(tmpdir(), "relot-"));
  try {
    relot(scenario, "convert", join(folder, `model.${format}`), ...flags);
    return readFileSync(join(folder, `model.${format}`), "utf8");
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function referenceCase(name: string): Scenario {
  const folder = name.startsWith("paper-") ? "static/examples" : "tests/cases";
  return JSON.parse(readFileSync(join(ROOT, folder, `${name}.json`), "utf8")) as Scenario;
}
