/** Holds Relot against HiGHS on each step of the ranking: what is late, what is under its minimum, and the aim. */

import { type Highs, type HighsRun, solveWithHighs } from "./highs.ts";
import { exportModel, solve } from "./relot.ts";
import type { Answer, AnyScenario, Goal, Shortfall } from "./scenario.ts";

const SHORTFALLS: Shortfall[] = ["late", "under_minimum"];
/** Of a figure's size. HiGHS takes a millionth of a lot for none, and so may save a set-up's share. */
const ROUND_OFF = 2e-4;

/** Where lots have very large limits, HiGHS's usual settings can cut off plans, or buy without the order's switch. */
const STRICTLY = { presolve: "off", mip_feasibility_tolerance: 1e-9 };

export interface Comparison {
  answer: Answer;
  /** An invalid plan, a false bound or a false "no plan". */
  faults: string[];
}

/** What Relot has found and proven on one step, as figures to minimise. */
interface Claim {
  found: number | undefined;
  bound: number;
}

function faultOf(run: HighsRun, sign: number, { found, bound }: Claim): string | null {
  const best = run.value === null ? Infinity : sign * run.value;
  const least = run.ending === "infeasible" ? Infinity : sign * run.bound;
  const margin = (figure: number) => ROUND_OFF * Math.max(1, Math.abs(figure));
  if (best + margin(best) < bound) return `HiGHS has ${best}, past the bound of ${bound}`;
  return found !== undefined && found + margin(found) < least ? `the plan has ${found}, and HiGHS proves ${least}` : null;
}

/** The export finds the earlier steps' figures itself. Without a proof they may not be those of the answer. */
function isLimitedAs(model: string, answer: Answer): boolean {
  const limits = [...(/^\\ The model limits .*/.exec(model)?.[0] ?? "").matchAll(/(late|under_minimum) to ([\d.]*\d)/g)];
  return limits.every(([, kind, most]) => Math.abs(Number(most) - (answer.shortfalls?.[kind as Shortfall] ?? 0)) < 1e-6);
}

/** Without a `goal`, the aim is the compromise. Each solver has `seconds` for each solve. */
export function compare(highs: Highs, scenario: AnyScenario, goal: Goal | null, seconds: number): Comparison {
  const aim = goal ? ["--minimize", goal] : [];
  const answer = solve(scenario, ...aim, "--time-limit", String(seconds));
  const faults = answer.rejections === 0 ? [] : [`the checker rejected ${answer.rejections} plans`];
  const check = (name: string, flags: string[], sign: number, claim: Claim) => {
    const model = exportModel(scenario, "lp", ...flags);
    const faultWith = (options: object) => faultOf(solveWithHighs(highs, "lp", model, 1e-6, seconds, options), sign, claim);
    const fault = isLimitedAs(model, answer) && faultWith({}) && faultWith(STRICTLY);
    if (fault) faults.push(`${name}: ${fault}`);
  };
  for (const kind of SHORTFALLS) {
    if (answer.shortfalls) check(kind, ["--minimize", kind], 1, { found: answer.shortfalls[kind], bound: answer.shortfalls[`${kind}_bound`] });
  }
  const sign = goal ? 1 : -1;
  const found = goal ? answer.objectives?.[goal] : answer.score;
  const bound = answer.status === "infeasible" ? Infinity : answer.bound === null ? -Infinity : sign * answer.bound;
  check(goal ?? "score", aim, sign, { found: found === undefined || found === null ? undefined : sign * found, bound });
  return { answer, faults };
}

/** Cost most often, since it has the most ways to go wrong. */
export const aimFor = (seed: number): Goal | null => (["cost", "cost", "co2", "cost", null, "cost", "lead_time"] as const)[seed % 7] ?? null;
