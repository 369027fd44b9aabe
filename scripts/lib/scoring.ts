/** The satisfaction of a plan's objectives, under max–min. */

import type { Goal, Point, Scenario } from "./scenario.ts";

export const GOALS: Goal[] = ["cost", "co2", "lead_time"];

function membership(points: Point[], value: number): number {
  const next = points.findIndex(([at]) => value <= at);
  const [left, right] = [points[next - 1], points[next]];
  if (!left || !right) return next === 0 ? 1 : 0;
  return left[1] + ((right[1] - left[1]) * (value - left[0])) / (right[0] - left[0]);
}

export function satisfaction(goals: Scenario["goals"], objectives: Record<Goal, number>): number {
  return Math.min(...GOALS.filter((goal) => !goals[goal].off).map((goal) => membership(goals[goal].points, objectives[goal])));
}
