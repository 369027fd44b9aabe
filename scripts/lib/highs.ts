/** Solves an exported model with HiGHS. It runs in Node and in the browser. */

import type loadHighs from "highs";

export type Highs = Awaited<ReturnType<typeof loadHighs>>;

export interface HighsRun {
  ending: "optimal" | "infeasible" | "stopped";
  /** The score of its best plan, if it has one. An MPS file minimises minus that. */
  value: number | null;
  bound: number;
  /** The search alone, without reading the model. */
  milliseconds: number;
}

const FEASIBLE_SOLUTION = 2;

export function solveWithHighs(highs: Highs, format: "lp" | "mps", data: string, gap: number, seconds: number, options = {}): HighsRun {
  return highs.withModel({ format, data }, (model): HighsRun => {
    model.options.set({ output_flag: false, mip_abs_gap: gap, mip_rel_gap: 0, time_limit: seconds, ...options });
    const started = performance.now();
    model.run();
    const milliseconds = performance.now() - started;
    const { optimal, infeasible } = highs.constants.modelStatus;
    const sign = format === "mps" ? -1 : 1;
    const status = model.getModelStatus();
    return {
      ending: status === optimal ? "optimal" : status === infeasible ? "infeasible" : "stopped",
      value: Number(model.info.get("primal_solution_status")) === FEASIBLE_SOLUTION ? sign * model.getObjectiveValue() : null,
      bound: sign * Number(model.info.get("mip_dual_bound")),
      milliseconds,
    };
  });
}
