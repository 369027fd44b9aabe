/** The benchmark's instruments inside the browser. They are bundled, and loaded before the page. */

import { type Highs, solveWithHighs } from "../lib/highs.ts";
import type { Goal, Point, Scenario } from "../lib/scenario.ts";
import { GOALS, type Lots, objectives, satisfaction } from "../lib/scoring.ts";

interface Found {
  status: string;
  bound: number | null;
  plan: Lots | null;
}

/** Milliseconds from the request, with null for what never came. */
export interface RelotRun {
  firstPlan: number | null;
  end: number;
  status: string;
  satisfaction: number;
  cost: number;
  bound: number;
}

export interface Frame {
  time: number;
  /** The dragged point and the plan's objectives, as drawn. */
  point: Point;
  objectives: Record<Goal, number>;
}

export interface Recording {
  /** The time of each pointer move, and the first frame after it. */
  moves: { time: number; frame: number }[];
  frames: Frame[];
  longTasks: number[];
}

let planner: Worker | undefined;
let highs: Promise<Highs> | undefined;

async function startPlanner(): Promise<void> {
  planner?.terminate();
  const worker = (planner = new Worker(`./${document.documentElement.dataset.build}-worker.js?benchmark`, { type: "module" }));
  worker.postMessage(["modulepreload", "preload"].map((rel) => document.querySelector<HTMLLinkElement>(`link[rel=${rel}]`)?.href));
  await new Promise((ready) => (worker.onmessage = ready));
}

/** Each solve is cold: the worker is given no earlier plan. A drag's kind of solve ends at the proof. */
async function relot(scenario: Scenario, gap: number, seconds: number, secondPhase: boolean): Promise<RelotRun> {
  const { name, demand, due_days, co2_cap_kg, whole_trucks } = scenario;
  const { components, offers, suppliers, machines, routes, assemblers } = scenario;
  const plant = { order: [{ name, demand, due_days, co2_cap_kg, whole_trucks }], components, offers, suppliers, machines, routes, assemblers };
  const curves = Object.fromEntries(GOALS.map((goal) => [goal, { points: scenario.goals[goal].points.map(([value, satisfaction]) => ({ value, satisfaction })), origin: "Given" }]));
  const off = Object.fromEntries(GOALS.map((goal) => [goal, scenario.goals[goal].off ?? false]));
  const goals = { curves, operator: { method: "MaxMin", weights: { cost: 1 / 3, co2: 1 / 3, lead_time: 1 / 3 }, gamma: 0.5, off } };
  const request = JSON.stringify({ id: 1, lane: 0, plant, goals, job: { settings: { gap, seconds }, drag: secondPhase ? null : { start: null } } });
  const worker = planner;
  if (!worker) throw new Error("The planner has not been started.");
  const replies: (Found & { time: number })[] = [];
  const started = performance.now();
  worker.postMessage(request);
  const last = await new Promise<Found & { time: number }>((ended) => {
    worker.onmessage = ({ data }: MessageEvent<string>) => {
      const time = performance.now() - started;
      const { body } = JSON.parse(data) as { body: { SoFar?: Found; Final?: Found } | null };
      if (body?.SoFar) replies.push({ ...body.SoFar, time });
      if (body?.Final) ended({ ...body.Final, time });
    };
  });
  replies.push(last);
  return {
    firstPlan: replies.find((reply) => reply.plan)?.time ?? null,
    end: last.time,
    status: last.status,
    satisfaction: last.plan ? satisfaction(scenario.goals, objectives(scenario, last.plan)) : NaN,
    cost: last.plan ? objectives(scenario, last.plan).cost : NaN,
    bound: last.bound ?? NaN,
  };
}

async function withHighs(model: string, gap: number, seconds: number) {
  const address = "/highs/highs.mjs";
  highs ??= import(address).then((module: { default: () => Promise<Highs> }) => module.default());
  return solveWithHighs(await highs, "lp", model, gap, seconds);
}

const recording: Recording = { moves: [], frames: [], longTasks: [] };
const attribute = (testId: string, name: string): string => document.querySelector(`[data-testid=${testId}]`)?.getAttribute(name) ?? "";

function record(handle: string): void {
  addEventListener("pointermove", (event) => recording.moves.push({ time: event.timeStamp, frame: recording.frames.length }), true);
  new PerformanceObserver((list) => recording.longTasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
  const sample = (): void => {
    const value = (goal: Goal): number => Number(attribute(`value-${goal}`, "data-value"));
    recording.frames.push({
      time: performance.now(),
      point: [Number(attribute(handle, "aria-valuenow")), parseFloat(attribute(handle, "aria-valuetext").split("·")[1] ?? "") / 100],
      objectives: { cost: value("cost"), co2: value("co2"), lead_time: value("lead_time") },
    });
    requestAnimationFrame(sample);
  };
  requestAnimationFrame(sample);
}

/** Clicks an element, or types into it, and returns the milliseconds until the result has been painted. */
async function timeUntilPainted(selector: string, text?: string): Promise<number> {
  const element = document.querySelector<HTMLInputElement>(selector);
  if (!element) throw new Error(`${selector} is not on the page.`);
  await new Promise(requestAnimationFrame);
  const started = performance.now();
  if (text === undefined) element.click();
  else {
    element.value = text;
    element.dispatchEvent(new InputEvent("input", { bubbles: true }));
  }
  await new Promise((painted) => setTimeout(painted));
  document.body.getBoundingClientRect();
  return performance.now() - started;
}

const probes = { startPlanner, relot, withHighs, record, recording, timeUntilPainted };

declare global {
  interface Window {
    probes: typeof probes;
  }
}

window.probes = probes;
