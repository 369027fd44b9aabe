/** The benchmark's instruments inside the browser. They are bundled, and loaded before the page. */

import { type Highs, solveWithHighs } from "../lib/highs.ts";
import type { Calendar, Goal, Point, Scenario } from "../lib/scenario.ts";
import { GOALS, satisfaction } from "../lib/scoring.ts";

interface Found {
  status: string;
  bound: number | null;
  objectives: Record<Goal, number> | null;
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

let worker: Worker | undefined;
/** A worker of its own, so that reading counts towards no time and no memory. */
let reader: Promise<Worker> | undefined;
let highs: Promise<Highs> | undefined;

async function newWorker(kind: "planner" | "analyst", purpose: "benchmark" | "reading"): Promise<Worker> {
  const address = (file: string): string => `./${document.documentElement.dataset.build}-${file}`;
  const started = new Worker(address(`worker.js?${purpose}`), { type: "module" });
  const ofThePage = ["modulepreload", "preload"].map((rel) => document.querySelector<HTMLLinkElement>(`link[rel=${rel}]`)?.href);
  started.postMessage(kind === "planner" ? ofThePage : ["analyst.js", "analyst_bg.wasm"].map(address));
  await new Promise((ready) => (started.onmessage = ready));
  return started;
}

async function startWorker(kind: "planner" | "analyst"): Promise<void> {
  worker?.terminate();
  worker = await newWorker(kind, "benchmark");
}

/** Gives a worker a job, and returns its replies, each with the milliseconds since the request. */
async function send<Body>(asked: Worker, scenario: object, job: unknown): Promise<(Body & { time: number })[]> {
  const request = JSON.stringify({ id: 1, lane: 0, ...scenario, job });
  const replies: (Body & { time: number })[] = [];
  const started = performance.now();
  asked.postMessage(request);
  return new Promise((ended, failed) => {
    asked.onerror = failed;
    asked.onmessage = ({ data }: MessageEvent<string>) => {
      if (data === "heard") return;
      const time = performance.now() - started;
      const { body } = JSON.parse(data) as { body: Body | null };
      if (body) replies.push({ ...body, time });
      else ended(replies);
    };
  });
}

/** Every request has goals, though reading a file needs none. */
const forEachGoal = <T>(value: T) => Object.fromEntries(GOALS.map((goal) => [goal, value]));
const NO_GOALS = { curves: forEachGoal({ points: [], origin: "Given" }), operator: { method: "MaxMin", weights: forEachGoal(1), gamma: 0, off: forEachGoal(false) } };

/** Relot's own reader reads the file, so both solvers get all of it. */
async function ask<Body>(scenario: Scenario | Calendar, job: unknown): Promise<(Body & { time: number })[]> {
  const file = Array.from(new TextEncoder().encode(JSON.stringify(scenario)), (byte) => String.fromCharCode(byte)).join("");
  reader ??= newWorker("analyst", "reading");
  const [read] = await send<{ Scenario?: { scenario: object } }>(await reader, { goals: NO_GOALS }, { ReadFile: btoa(file) });
  if (!read?.Scenario) throw new Error(`Relot refused the scenario: ${JSON.stringify(read)}`);
  if (!worker) throw new Error("No worker has been started.");
  return send(worker, read.Scenario.scenario, job);
}

/** The value is the satisfaction, or the objective that is minimised. */
async function calendar(scenario: Calendar, seconds: number, minimized: Goal | null) {
  const replies = await ask<{ Solved: [Found, number | null] }>(scenario, { Solve: [minimized, { gap: 1e-4, seconds }] });
  const [found, value] = replies.at(-1)?.Solved ?? [];
  return { value: value ?? null, bound: found?.bound ?? null, firstPlan: replies.find((reply) => reply.Solved[0].objectives)?.time ?? null };
}

/** The milliseconds of each run, with compiling the plant, checking the plan and sending the report. */
async function footprints(scenario: Calendar, runs: number): Promise<number[]> {
  const solved = await ask<{ Solved: [{ plan: unknown }] }>(scenario, { Solve: ["cost", { gap: 1e-4, seconds: 10 }] });
  const plan = solved.at(-1)?.Solved[0].plan;
  if (!plan) throw new Error("There is no plan to trace.");
  const times = [];
  for (let run = 0; run < runs; run++) {
    const [reply] = await ask(scenario, { Study: ["Footprints", plan, null, { late: 0, under_minimum: 0 }] });
    if (!JSON.stringify(reply).includes("Where the kg come from")) throw new Error("The study gave no footprints.");
    times.push(reply?.time ?? NaN);
  }
  return times;
}

/** Each solve is cold: the worker is given no earlier plan. A drag's kind of solve ends at the proof. */
async function relot(scenario: Scenario, gap: number, seconds: number, secondPhase: boolean): Promise<RelotRun> {
  const bodies = await ask<{ SoFar?: Found; Final?: Found }>(scenario, { settings: { gap, seconds }, is_for_a_drag: !secondPhase, is_longer: false });
  const replies = bodies.map(({ SoFar, Final, time }) => ({ ...(Final ?? SoFar), time }));
  const last = replies.at(-1);
  if (!last?.status) throw new Error("The planner gave no answer.");
  return {
    firstPlan: replies.find((reply) => reply.objectives)?.time ?? null,
    end: last.time,
    status: last.status,
    satisfaction: last.objectives ? satisfaction(scenario.goals, last.objectives) : NaN,
    cost: last.objectives?.cost ?? NaN,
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

/** Scrolls an element sideways, a step a frame, and returns each frame's milliseconds. */
async function framesOfScrolling(selector: string): Promise<number[]> {
  const times = [await new Promise<number>(requestAnimationFrame)];
  for (let step = 0; step < 60; step++) {
    document.querySelector(selector)?.scrollBy(40, 0);
    times.push(await new Promise<number>(requestAnimationFrame));
  }
  return times.slice(1).map((time, frame) => time - (times[frame] ?? time));
}

const probes = { startWorker, relot, calendar, footprints, withHighs, record, recording, timeUntilPainted, framesOfScrolling };

declare global {
  interface Window {
    probes: typeof probes;
  }
}

window.probes = probes;
