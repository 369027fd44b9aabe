import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { serve } from "../../scripts/lib/site.ts";
import { analysed, atRest, downloaded, drag, expect, expectNoSeriousFault, explore, field, menu, numberIn, openFile, openPumps, paste, press, printed, satisfaction, saved, settled, setToday, share, tab, table, test } from "./fixtures.ts";

/** Each item's figures in the rows of one kind, as the plan's grid shows them. */
async function stockRows(page: Page, kind: "opening" | "closing") {
  await tab(page, "Plan");
  await press(page, "Stock and lots");
  return page.locator(`.by-period tr.${kind}`).evaluateAll((rows) => rows.map((row) => [...row.querySelectorAll("td")].map((cell) => cell.innerText)));
}

test("a single order becomes a calendar with nothing lost, and undo reaches back across that", async ({ page }) => {
  const site = await serve();
  const visitor = await page.context().newPage();
  await visitor.goto(site.url);
  await visitor.waitForFunction(() => navigator.serviceWorker.controller);
  await tab(visitor, "Scenario");
  await expect(visitor.getByRole("button", { name: /^(Cores|Products|Returns)/ })).toHaveCount(0);
  await field(visitor, "Name").fill("Before the calendar");
  const order = await saved(visitor);

  await press(visitor, "Plan over several weeks");
  await expect(visitor.getByText("The order is now a calendar.")).toBeVisible();
  await expect(field(visitor, "Demand, Product, week 3")).toHaveValue("6,500");
  await atRest(visitor);
  expect(numberIn(await satisfaction(visitor).innerText())).toBeGreaterThan(80);
  const calendar = await saved(visitor);
  expect([calendar.machines, calendar.routes, calendar.goals]).toEqual([order.machines, order.routes, order.goals]);

  await press(visitor, "Undo");
  await settled(visitor);
  await expect(satisfaction(visitor)).toHaveText("82.11%");
  expect(await saved(visitor)).toEqual(order);

  await press(visitor, "Undo");
  await expect(field(visitor, "Name")).toHaveValue(/as run/);

  await press(visitor, "Redo");
  await press(visitor, "Redo");
  site.close();
  await visitor.reload();
  await expect(visitor.getByText("1 product over 8 weeks")).toBeVisible();
});

test("from a pasted forecast to printed orders and two rolls forward, the stock carries over exactly", async ({ page }) => {
  await setToday(page, "2027-03-01");
  test.slow();
  await openPumps(page);
  await tab(page, "Scenario");
  await field(page, "Demand, Garden pump, week 1").focus();
  await paste(page, "62\t71\t66\t41\t83\t88\t77\t69\t64\t72\n28\t36\t39\t24\t44\t41\t33\t35\t31\t38\n");
  await expect(field(page, "Periods")).toHaveValue("10");
  await expect(field(page, "Demand, Well pump, week 10")).toHaveValue("38");
  await expect(page.getByTestId("changes")).toContainText("cost +");

  for (const [roll, monday] of ["8 March 2027", "15 March 2027"].entries()) {
    await atRest(page);
    const [before, closing] = [await saved(page, /^Save with its plan/), await stockRows(page, "closing")];
    const leadDays = (lot) => before.offers.find((offer) => offer.component === lot.component && offer.supplier === lot.supplier).lead_days;
    const placed = before.plan.purchases.filter((lot) => 7 * lot.period - leadDays(lot) < 7);
    await tab(page, "Orders");
    await expect(page.getByRole("region", { name: "Order now" })).toContainText(monday);
    await expect(page.getByRole("article")).toHaveCount(new Set(placed.map((lot) => lot.supplier)).size);
    if (roll === 0) expect(placed.length).toBeGreaterThan(0);
    if (placed.length > 0) {
      const paper = await printed(page, "Print the orders");
      for (const lot of placed) expect(paper).toMatch(new RegExp(`${lot.supplier}.*${lot.component} \\(new\\).*${lot.units}`));
    }

    await press(page, "Roll forward…");
    await field(page, "Demand, Garden pump").fill(String(55 + roll));
    await press(page, "Close the week");
    await expect(page.getByTestId("changes")).toContainText("rolled forward");
    await atRest(page);
    const opening = await stockRows(page, "opening");
    expect(opening.map((row) => row[0])).toEqual(closing.map((row) => (row[0].includes("late") ? "0" : row[0])));
    expect(opening).toHaveLength(7);

    // The same from the files, by this test's own sums.
    const after = await saved(page);
    const first = (value) => (Array.isArray(value) ? value[0] : value) ?? 0;
    const inWeek = (lots, week, has) => lots.filter((lot) => lot.period === week && has(lot)).reduce((sum, lot) => sum + lot.units, 0);
    const started = (product?: string) => inWeek(before.plan.assembly, 1, (lot) => !product || lot.product === product);
    const tornDown = (core?: string) => inWeek(before.plan.teardowns, 1, (lot) => !core || lot.core === core);
    const [motor, pump] = [before.components[2], before.products[0]];
    const motorsDue = ({ calendar, components, open_orders = [] }, weeks = 1) => {
      const due = open_orders.filter((order) => order.item === "Motor" && Date.parse(order.due) - Date.parse(calendar.start_date) <= weeks * 7 * 86_400_000);
      return due.reduce((sum, order) => sum + order.units, first(components[2].receipts));
    };
    const motorsBought = (week: number) => inWeek(placed, week, (lot) => lot.component === "Motor");
    expect(after.components[2].on_hand ?? 0).toBeCloseTo((motor.on_hand ?? 0) + motorsDue(before) + motorsBought(1) + 0.6 * tornDown() - started(), 8);
    expect(motorsDue(after)).toBe(motorsBought(2) + motorsDue(before, 2) - motorsDue(before));
    expect(after.products[0].on_hand).toBe(pump.on_hand + started(pump.name) - pump.demand[0]);
    expect(after.products[0].demand).toEqual([...pump.demand.slice(1), 55 + roll]);
    for (const [row, core] of before.cores.entries()) expect(after.cores[row].on_hand ?? 0).toBe((core.on_hand ?? 0) + core.returns[0] - tornDown(core.name));

    if (roll === 1) {
      await press(page, "Undo");
      await expect(page.getByTestId("changes")).toContainText("rolled back");
      expect((await saved(page, /^Save with its plan/)).plan).toEqual(before.plan);
    }
  }
});

test("a planner's own workbook becomes a calendar, with a plan and its orders", async ({ page }) => {
  await setToday(page, "2027-03-01");
  await openFile(page, "starters.xlsx", readFileSync("tests/inputs/starters.xlsx"));
  await expect(page.getByText("a calendar of 6 periods")).toBeVisible();
  await press(page, "Show the plan");
  await expect(page.getByText("2 products over 6 weeks")).toBeVisible();
  await atRest(page);
  await expect(page.locator(".by-period tr.leaves").first().locator("td")).toHaveText(["40", "45", "50", "0", "60", "55"]);
  await tab(page, "Orders");
  await expect(page.getByRole("region", { name: "Order now" })).toContainText("1 March 2027");
});

test("the planner's count replaces the closing stock", async ({ page }) => {
  await openPumps(page);
  await tab(page, "Orders");
  await press(page, "Roll forward…");
  await field(page, "Parts on hand, Motor").fill("many");
  await expect(page.getByRole("button", { name: "Close the week" })).toBeDisabled();
  await field(page, "Parts on hand, Motor").fill("-5");
  await expect(page.getByRole("region", { name: "Roll forward" })).toContainText("Must be 0 or more, not -5.");
  await expect(page.getByRole("button", { name: "Close the week" })).toBeDisabled();
  await field(page, "Parts on hand, Motor").fill("333");
  await press(page, "Close the week");
  expect((await saved(page)).components[2].on_hand).toBe(333);
});

test("what is typed in the roll form outlasts a change of tab, and has an undo of its own", async ({ page }) => {
  await openPumps(page);
  await table(page, "Products");
  await field(page, "On hand, product 1").fill("47");
  await atRest(page);
  await tab(page, "Orders");
  await press(page, "Roll forward…");
  const [motors, demand] = [field(page, "Parts on hand, Motor"), field(page, "Demand, Garden pump")];
  const estimate = await demand.inputValue();
  await motors.fill("333");
  await demand.fill("444");
  await tab(page, "Plan");
  await tab(page, "Orders");
  await expect(demand).toHaveValue("444");
  await demand.press("Control+Z");
  await expect(demand).toHaveValue(estimate);
  await expect(motors).toHaveValue("333");
  expect((await saved(page)).products[0].on_hand).toBe(47);
});

test("an order's CO₂ cap is asked about when it becomes a calendar, and a typed-out forecast is read", async ({ page }) => {
  const { co2_cap_kg: cap } = await saved(page);
  await menu(page, /^Plan over several weeks/);
  await expect(page.getByText(/now covers all 8 weeks together/)).toBeVisible();
  await press(page, /^Allow that much a week/);
  await field(page, "Demand, Product, week 1").focus();
  await paste(page, "1,200 1,500");
  const calendar = await saved(page);
  expect([calendar.co2_cap_kg, ...calendar.products[0].demand.slice(0, 3)]).toEqual([8 * cap, 1200, 1500, 6500]);
});

test("a shorter calendar says what it drops, and cells with their headings are matched by name", async ({ page }) => {
  await openPumps(page);
  await tab(page, "Scenario");
  await field(page, "Periods").fill("5");
  await page.keyboard.press("Tab");
  await expect(page.getByText("The calendar is 3 weeks shorter")).toBeVisible();
  await press(page, "Bring it back");
  await expect(field(page, "Demand, Garden pump, week 8")).toHaveValue("70");

  await field(page, "Demand, Garden pump, week 1").focus();
  await paste(page, "Product\t2027-03-15\t2027-03-22\nWell pump\t11\t12\nGarden pump\t21\t22\n");
  await press(page, "Import");
  await expect(field(page, "Demand, Garden pump, week 3")).toHaveValue("22");
  await expect(field(page, "Demand, Well pump, week 2")).toHaveValue("11");
});

test("dragging CO₂ shifts the plan from buying to tearing down", async ({ page }) => {
  await openPumps(page);
  const units = async (source: string) => numberIn(await page.getByTestId("plan-picture").locator(`.key.${source} b`).innerText());
  const [bought, recovered] = [await units("new"), await units("cores")];
  await expect(page.getByTestId("worth")).toContainText(/usual rule, this plan costs \$[\d,.]+ (less|more) and emits [\d,]+ kg less/);
  await drag(page, "handle-co2-1", -90, 25, () => expect.poll(() => units("cores")).toBeGreaterThan(1.2 * recovered));
  await atRest(page);
  expect(await units("new")).toBeLessThan(0.85 * bought);
});

test("typing over a lot locks it, says what that costs, and plans around it", async ({ page }) => {
  await openPumps(page);
  await field(page, "Motor: Buy new from Town Supply, week 5").fill("140");
  await field(page, "Used well pump: Tear down, week 2").fill("17");
  await field(page, "Well pump: Start on Bench, week 6").fill("52");
  await page.keyboard.press("ArrowDown");
  await expect(field(page, "Used garden pump: Tear down, week 6")).toBeFocused();
  await expect(page.locator("td.locked")).toHaveCount(3);
  await atRest(page);
  await analysed(page);
  await expect(page.locator(".report")).toContainText(/\$[\d,]+/);
  const { plan } = await saved(page, /^Save with its plan/);
  expect(plan.purchases).toContainEqual({ component: "Motor", supplier: "Town Supply", material: "new", units: 140, period: 5 });
  expect(plan.teardowns).toContainEqual({ core: "Used well pump", units: 17, period: 2 });
  expect(plan.assembly).toContainEqual({ assembler: "Bench", product: "Well pump", units: 52, period: 6 });

  // Nothing can be torn down in the holiday week.
  await field(page, "Used well pump: Tear down, week 4").fill("5");
  await expect(page.getByTestId("story")).toContainText("Used well pump");
  await expect(field(page, "Used well pump: Tear down, week 4")).toBeFocused();
  await press(page, "Clear all overrides");
  await atRest(page);
  await expect(page.locator("td.locked")).toHaveCount(0);
});

test("the cost of a first lock is the same in the result and in its panel", async ({ page }) => {
  await openPumps(page);
  await field(page, "Motor: Buy new from Town Supply, week 5").fill("140");
  await expect(page.getByTestId("changes")).toContainText("cost +");
  await atRest(page);
  const [rise] = /cost \+\$[\d,.]*\d/.exec(await page.getByTestId("changes").innerText()) ?? [];
  await expect(page.locator(".report")).toContainText(`With your locks: ${rise}`);
});

test("the chance of filling the worst week is the same on the plan and in its analysis", async ({ page }) => {
  await openPumps(page);
  await expect(page.getByTestId("chance")).toContainText("%");
  const chance = await page.getByTestId("chance").innerText();
  await explore(page, "Chance of filling the order");
  await expect(page.locator(".report")).toContainText(`its riskiest, ${chance} of the time`);
});

test("links, storage, workbooks and the report hold a calendar", async ({ page, context, browser }) => {
  await openPumps(page);
  await table(page, "Products");
  await field(page, "On hand, product 1").fill("47");
  await expect(page.getByTestId("changes")).toBeVisible();
  await atRest(page);
  const whole = await saved(page, /^Save with its plan/);
  const colleague = await context.newPage();
  await colleague.goto(await share(page));
  await page.reload();
  for (const each of [page, colleague]) {
    await expect(each.getByTestId("status")).toContainText("Kept plan");
    expect(await saved(each, /^Save with its plan/)).toEqual(whole);
  }

  const workbook = await downloaded(page, () => menu(page, /^Save as a workbook/));
  await tab(page, "Plan");
  expect(await printed(page, "Print the report")).toMatch(/Teardowns.*Closing stock.*2027-04-26.*Recoveries/);
  const newcomer = await browser.newPage();
  await newcomer.goto(page.url());
  await settled(newcomer);
  await openFile(newcomer, "pumps.xlsx", workbook);
  await expect(newcomer.getByText("2 products over 8 weeks")).toBeVisible();
  expect({ ...(await saved(newcomer)), plan: whole.plan }).toEqual(whole);
});

test("several products in one period are planned too", async ({ page }) => {
  await openFile(page, "range.json", readFileSync("tests/cases/range.json"));
  await expect(page.getByRole("region", { name: "Stock and lots" })).toContainText("Product 4");
  await atRest(page);
  expect(numberIn(await satisfaction(page).innerText())).toBeGreaterThan(80);
  await tab(page, "Orders");
  await expect(page.getByRole("article").first()).toBeVisible();
  await expect(page.getByRole("button", { name: "Roll forward…" })).toHaveCount(0);
});

test("every analysis gives a report on a calendar", async ({ page }) => {
  test.slow();
  await openPumps(page);
  const reported = () => expect(page.locator(".report :is(table, svg)").first()).toBeVisible({ timeout: 60_000 });
  for (const name of ["Sweep an input", "What matters most", "The front", "Ways to balance", "Limits", "Unused offers", "Flow", "Chance of filling the order"]) {
    await explore(page, name);
    await reported();
  }
  await tab(page, "Method");
  await reported();
  await expect(page.locator(".report")).toContainText(/cores/i);
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds no serious fault in a calendar in the ${colorScheme} theme`, async ({ page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await openPumps(page);
    for (const pane of ["Stock and lots", "Stock over time", "Machine loads", "Purchase timeline"]) {
      await press(page, pane);
      await expectNoSeriousFault(page);
    }
    await tab(page, "Orders");
    await press(page, "Roll forward…");
    await expectNoSeriousFault(page);
    await tab(page, "Scenario");
    await field(page, "Demand, Well pump, week 2").fill("a few");
    await expect(page.getByTestId("story")).toContainText("1 mistake");
    await expectNoSeriousFault(page);
  });
}

test("the weeks stay in view over the grid, and a double click on Stop stops", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await openPumps(page);
  await press(page, "Search longer");
  await page.getByTestId("status").getByRole("button", { name: "Stop" }).dblclick({ delay: 80 });
  await atRest(page);

  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  const bottomOfTabs = async () => page.locator(".tab-bar").evaluate((tabs) => tabs.getBoundingClientRect().bottom);
  const topOfWeeks = async () => (await page.getByRole("columnheader", { name: /^Week 1\b/ }).first().boundingBox())?.y ?? NaN;
  await expect.poll(async () => (await topOfWeeks()) - (await bottomOfTabs())).toBeGreaterThan(-1);
});
