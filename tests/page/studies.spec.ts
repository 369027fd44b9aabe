import type { Page } from "@playwright/test";
import loadHighs from "highs";
import { solveWithHighs } from "../../scripts/lib/highs.ts";
import { referenceCase } from "../../scripts/lib/relot.ts";
import { changedFrom, downloaded, drag, expect, explore, field, menu, openFile, press, satisfaction, settled, share, tab, test } from "./fixtures.ts";

const row = (page: Page, name: string | RegExp) => page.getByRole("row", { name }).first();
const done = (page: Page) => expect(page.locator(".report")).toHaveAttribute("aria-busy", "false");

test("Method leads to the paper's Tables 6 to 9, beside the published figures", async ({ page }) => {
  await tab(page, "Method");
  await press(page, /^Table 6/);
  await expect(row(page, "As published 82.11% 3,887,702 2,078,883 10.11")).toBeVisible();
  await expect(row(page, /^Relot 82\.11% 3,887,/)).toBeVisible();
  await press(page, /^Table 9/);
  await expect(row(page, /^Least cost, as published 3,670,504/)).toBeVisible();
  await expect(page.getByText("The published least cost is 0.19 % under Relot’s")).toBeVisible();
  await press(page, /Table 7/);
  await expect(row(page, /^6,890 Proven best 47\.40% 4,115,/)).toBeVisible();
  await expect(row(page, "6,890 As published 47.40% 4,115,615 2,205,207 13.10")).toBeVisible();
  await press(page, /Table 8/);
  await expect(row(page, /^7 Proven best 78\.96%/)).toBeVisible();
  await expect(row(page, /^Buy Component 1 from Supplier 1 \(new\) 2,000/)).toBeVisible();
});

test("a table of the paper is not shown for other curves, and the paper's case is offered", async ({ page }) => {
  await drag(page, "handle-cost-1", -40, 30);
  await tab(page, "Method");
  await press(page, /^Table 7/);
  await expect(page.getByText("This is not the paper’s case.")).toBeVisible();
  await expect(page.locator(".report")).toHaveCount(0);
  await press(page, "Open the paper’s case");
  await expect(row(page, /^6,890 As published/)).toBeVisible();
});

test("a sweep's unchanged row and the chosen way to balance are the very plan on show, which the charts mark", async ({ page }) => {
  await drag(page, "handle-co2-1", -30, 20);
  const figure = await changedFrom(page, "82.11%");
  const [cost, co2] = await Promise.all(["cost", "co2"].map(async (goal) => (await page.getByTestId(`value-${goal}`).innerText()).replace(/[^\d,]/g, "")));
  await explore(page, "Sweep an input");
  await expect(row(page, `6,500 Proven best ${figure} ${cost} ${co2}`)).toBeVisible();
  await expect(page.getByRole("figure", { name: "Cost", exact: true })).toContainText("This plan");
  await explore(page, "Ways to balance");
  await expect(row(page, new RegExp(`^Max-min .* ${figure} ${cost} [\\d.]+% ${co2} `))).toBeVisible();
});

test("making a plan the compromise says what else that changes", async ({ page }) => {
  await page.getByRole("switch", { name: "CO₂ counts" }).click();
  await explore(page, "The front");
  await page.getByRole("button", { name: /· 6\.15 days$/ }).last().press("Enter");
  await expect(page.getByText("That also switches CO₂ on.")).toBeVisible();
});

test("any number can be swept, runs without a plan say so, and charts download", async ({ page }) => {
  await explore(page, "Sweep an input");
  await field(page, "Table").selectOption("Machines");
  await field(page, "Row").selectOption("Machine 2");
  await field(page, "Number").selectOption("Capacity");
  await field(page, "Set it").selectOption("to values");
  await page.getByRole("textbox", { name: "Values" }).fill("5000, 9000");
  await press(page, "Run");
  await expect(row(page, "5,000 No plan")).toBeVisible();
  await done(page);
  const point = page.getByRole("img", { name: "9,000: 82.11%" });
  await point.hover();
  expect(await point.evaluate((tip) => getComputedStyle(tip, "::after").content)).toContain("82.11%");
  expect((await downloaded(page, () => press(page, "Cost as SVG"))).toString()).toMatch(/^<svg[^]*Cost \(\$\)/);
  expect((await downloaded(page, () => press(page, "Cost as CSV"))).toString()).toMatch(/5000,No plan\n9000,38876\d\d/);
});

test("a curve's point can be swept, and each run is scored by its own curve", async ({ page }) => {
  await explore(page, "Sweep an input");
  await field(page, "Table").selectOption("Curves and weights");
  await field(page, "Number").selectOption("CO₂ point 2, satisfaction");
  await field(page, "Set it").selectOption("to values");
  await page.getByRole("textbox", { name: "Values" }).fill("80, 95");
  await press(page, "Run");
  await expect(row(page, "80% Proven best 82.11%")).toBeVisible();
  await expect(page.getByRole("row", { name: /^95% Proven best 8[3-9]\.\d\d%/ })).toBeVisible();
});

test("the tornado fills in, and can be stopped", async ({ page }) => {
  await explore(page, "What matters most");
  await expect(page.getByRole("img", { name: /^Demand, lower: \+1\d\.\d\d points/ })).toBeAttached();
  await openFile(page, "large.json", referenceCase("large"));
  await expect(satisfaction(page)).toHaveText(/83\.9/);
  await explore(page, "What matters most");
  await expect(page.getByText(/\d+ of \d+ done/)).toBeVisible();
  await press(page, "Stop");
  await expect(page.getByText("Stopped.")).toBeVisible();
  await expect(page.getByRole("figure", { name: "What matters most" })).toBeVisible();
});

test("a point of the front shows its plan, and becomes the compromise", async ({ page }) => {
  await explore(page, "The front");
  await expect(row(page, /^Least CO₂ [\d.]+% [\d,]+ 1,972,345/)).toBeVisible();
  await expect(page.getByText(/The next tonne of CO₂ saved costs \$[\d,]+/)).toBeVisible();
  await expect(page.getByText(/The next day saved costs \$[\d,]+/)).toBeVisible();
  await done(page);
  await page.getByRole("button", { name: /· 6\.15 days$/ }).last().press("Enter");
  await expect(row(page, /^Lead time \(days\) 6\.15/)).toBeVisible();
  await press(page, "Make it the compromise");
  await expect(page.getByTestId("value-lead_time")).toHaveText("6.15 days");
});

test("limits and unused offers are priced by solving again, and the flow is drawn", async ({ page }) => {
  await explore(page, "Limits");
  await done(page);
  const limit = row(page, "Recycler 2 is at its limit for recycled Component 1");
  const gain = parseFloat(await limit.getByRole("cell").nth(2).innerText());
  await limit.getByRole("button", { name: "Ease it" }).click();
  expect(parseFloat(await changedFrom(page, "82.11%"))).toBeCloseTo(82.11 + gain, 1);

  await menu(page, /^E-bike/);
  await explore(page, "Unused offers");
  await expect(row(page, /Lock it in/)).toContainText(/−\d/);
  await explore(page, "Flow");
  await expect(page.getByRole("img", { name: /^Dealer returns → Scrap: \d+/ })).toBeAttached();
  await expect(page.getByRole("figure", { name: "CO₂ by stage" })).toContainText("Purchasing");
});

test("a scenario without a plan says why, and a button mends it", async ({ page }) => {
  await openFile(page, "soon.json", referenceCase("due-too-soon"));
  await expect(page.getByText("The earliest possible due date is 6.16 days.")).toBeVisible();
  await press(page, "Set the due date to 6.16 days");
  await settled(page);
  await expect(page.getByTestId("value-lead_time")).toHaveText("6.16 days");
});

test("overrides are priced, and travel in the link", async ({ page }) => {
  await explore(page, "Overrides");
  await field(page, "Lock: Start on Assembler 1").fill("3000");
  const locked = await changedFrom(page, "82.11%");
  await expect(page.getByText(/Your overrides cost \d+\.\d\d points/)).toBeVisible();
  await page.goto(await share(page));
  await page.reload();
  await expect(satisfaction(page)).toHaveText(locked);

  await explore(page, "Overrides");
  await field(page, "Recycler 2").check();
  await expect(page.getByText("The overrides leave no plan")).toBeVisible();
  await press(page, "Clear all overrides");
  await expect(satisfaction(page)).toHaveText("82.11%");
});

test("a pinned plan stands beside the present one, and survives a reload", async ({ page }) => {
  await explore(page, "Compare");
  await press(page, "Pin this plan");
  await drag(page, "handle-cost-1", -40, 30);
  const dragged = await changedFrom(page, "82.11%");
  await page.reload();
  await explore(page, "Compare");
  await expect(row(page, `Satisfaction 82.11% ${dragged}`)).toBeVisible();
  await expect(page.getByRole("region", { name: "Inputs that differ" }).getByRole("row")).toHaveText([/Input/, /Cost curve/]);
  await expect(page.getByRole("region", { name: "Lots that differ" })).toContainText("Buy Component");
});

test("the method shows Hannan's coefficients, and HiGHS solves its files to the same L", async ({ page }) => {
  await tab(page, "Method");
  await expect(page.getByText(/Su’s, from “Optimal lot-sizing decisions/)).toBeVisible();
  await expect(page.getByText("Demand:  Σ yield·s ≥ 6,500")).toBeVisible();
  await expect(page.getByText("α = −1e−6, −1e−6;  β = −3e−6;  γ = 7.2")).toBeVisible();
  for (const format of ["lp", "mps"] as const) {
    const model = await downloaded(page, () => press(page, `Download ${format.toUpperCase()}`));
    expect(solveWithHighs(await loadHighs(), format, model.toString(), 2e-5, 100).value).toBeCloseTo(0.821124, 4);
  }
  await page.getByTestId("handle-co2-1").scrollIntoViewIfNeeded();
  await drag(page, "handle-co2-1", -45, 30);
  await expect(page.getByText("The CO₂ curve is not concave")).toBeVisible();
});
