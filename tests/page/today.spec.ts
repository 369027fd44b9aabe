import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { atRest, downloaded, expect, expectNoSeriousFault, field, openFile, press, printed, saved, settled, setToday, tab, test } from "./fixtures.ts";

const WEEKS = ["static/examples/turbo-shop.xlsx", "tests/inputs/mondays/turbos-week-2.xlsx", "tests/inputs/mondays/turbos-week-3.xlsx"];
const MONDAYS = ["2026-12-21", "2026-12-28", "2027-01-04"];
const input = (name: string) => JSON.parse(readFileSync(`tests/inputs/mondays/${name}.json`, "utf8"));
const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
const toDo = (page: Page) => region(page, "What to do today");
const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).first();
const priced = (page: Page) => expect(page.getByTestId("pricing")).toHaveCount(0);

async function openOrders(page: Page, scenario: object, today = "2027-01-04") {
  await setToday(page, today);
  await openFile(page, "plant.json", scenario);
  await expect(page.getByRole("heading", { name: "Material by week" })).toBeVisible();
  await atRest(page);
  await tab(page, "Orders");
}

/** Ten pumps in each of weeks 2 to 4, of a seal from Acme or Zed and a housing from Borg. */
const pumps = {
  format: 1,
  calendar: { periods: 4, period_days: 7, start_date: "2027-01-04", arrive_by_day: 0, when_short: "late", working_days: ["Mon", "Tue", "Wed", "Thu", "Fri"] },
  assemblers: [{ name: "Bench" }],
  products: [{ name: "Pump", demand: [0, 10, 10, 10], holding_cost: 3 }],
  components: [{ name: "Seal", bought_ready: true, holding_cost: 0.5, description: "Lip seal" }, { name: "Housing", bought_ready: true, holding_cost: 1 }],
  bill: [{ product: "Pump", component: "Seal", units: 1 }, { product: "Pump", component: "Housing", units: 1 }],
  offers: [
    { component: "Seal", supplier: "Acme", unit_cost: 3, lead_days: 3, pack_units: 5 },
    { component: "Seal", supplier: "Zed", unit_cost: 4, lead_days: 3 },
    { component: "Housing", supplier: "Borg", unit_cost: 20, lead_days: 3 },
  ],
};

test("three Mondays of the turbo shop lose no order and count none twice, through undo and reload", async ({ page }) => {
  test.setTimeout(400_000);
  await page.setViewportSize({ width: 1366, height: 768 });
  const lineOf = (order) => `${order.item} ${order.units} ${order.due}`;
  const onOrder = async () => (await saved(page)).open_orders.map(lineOf).sort();
  const reloaded = async () => {
    const before = await onOrder();
    await page.waitForTimeout(1000);
    await page.reload();
    await expect(toDo(page)).toBeVisible();
    expect(await onOrder()).toEqual(before);
  };
  // The shop's system has last weeks' orders, every other one under a number of its own.
  let sent: { item: string; units: number; due: string; supplier: string; reference: string }[] = [];
  for (const [week, monday] of MONDAYS.entries()) {
    await setToday(page, monday);
    sent = sent.filter((order) => order.due >= monday);
    const list = ["PO,Item,Supplier,Due date,Qty", ...sent.map((order) => [order.reference, order.item, order.supplier, order.due, order.units].join(","))].join("\n");
    const files = [{ name: `week ${week + 1}.xlsx`, buffer: readFileSync(WEEKS[week]) }, ...(week > 0 ? [{ name: "purchase orders.csv", buffer: Buffer.from(list) }] : [])];
    await field(page, "Scenario file").setInputFiles(files.map((file) => ({ ...file, mimeType: "application/octet-stream" })));
    await press(page, week === 0 ? "Show the plan" : "Refresh");
    await tab(page, "Orders");
    await expect(region(page, "Order now")).toContainText(`from ${Number(monday.slice(8))} `);
    await atRest(page);
    const imported = (await saved(page)).open_orders;
    const isOurs = (order) => /^(PO-\d{6}|ERP)-/.test(order.reference);
    expect(imported.filter(isOurs).map(lineOf).sort()).toEqual(sent.map(lineOf).sort());

    await page.evaluate(() => scrollTo(0, 0));
    await expect(region(page, "Who will be let down?").getByRole("listitem").first()).toBeInViewport({ ratio: 1 });
    await expect(toDo(page).getByRole("listitem").first()).toBeInViewport({ ratio: 1 });
    await button(page, /^Accept: Start/).dblclick();
    await expect(toDo(page).getByText("Accepted")).toHaveCount(1);
    const flat = String(await downloaded(page, () => press(page, "CSV for an ERP"))).trim().split("\n").slice(1).map((line) => line.split(","));
    const proposed = flat.filter((cells) => cells[4] === "goods").map((cells) => ({ reference: cells[0], supplier: cells[3], item: cells[5], units: Number(cells.at(-8)), due: cells.at(-2) ?? "" }));
    const paper = await printed(page, "Print the orders");
    for (const order of proposed) expect(paper).toMatch(new RegExp(`${order.reference}.*${order.item}.*${order.units.toLocaleString("en")} pcs`));
    const all = [...imported, ...proposed].map(lineOf).sort();
    await page.locator(".notice").getByRole("button", { name: "Mark as placed" }).dblclick();
    await expect(page.getByRole("article")).toHaveCount(0);
    expect(await onOrder()).toEqual(all);
    await press(page, "Undo");
    expect(await onOrder()).toEqual(imported.map(lineOf).sort());
    await reloaded();
    await button(page, "Mark all as placed").dblclick();
    await expect(region(page, "What you have decided")).toContainText(`Placed ${proposed[0].reference}`);
    await reloaded();
    expect(await onOrder()).toEqual(all);
    await expect(page.getByRole("article")).toHaveCount(0);
    sent.push(...proposed.map((order, index) => ({ ...order, reference: index % 2 ? `ERP-${week}${index}` : order.reference })));
  }
});

test("a line says why, and is changed, declined and taken back", async ({ page }) => {
  await openOrders(page, pumps);
  await expect(toDo(page)).toContainText("Order 10 Seal from Acme by Friday 8 January: $30, due Monday 11 January. For 10 Pump in week 2.");
  await button(page, "Why: Order 10 Seal").dblclick();
  await expect(toDo(page)).toContainText("Start Pump on Bench in week 2: all 10Demand for Pump in week 2: all 10");
  await field(page, "Item").selectOption("Pump");
  await expect(region(page, "What a demand waits for")).toContainText("Buy Housing from Borg (new), due in week 2");

  await press(page, "Change: Order 10 Seal");
  await expect(field(page, "Quantity")).toBeFocused();
  await field(page, "Quantity").fill("12");
  await expect(button(page, "Plan around it")).toBeDisabled();
  await expectNoSeriousFault(page);
  await field(page, "Quantity").fill("20");
  await page.keyboard.press("Enter");
  await expect(toDo(page)).toContainText(/Accepted.*Order 20 Seal from Acme.*For 20 Pump in weeks 2 to 3/);
  await button(page, "Decline: Order 20 Seal").dblclick();
  await expect(toDo(page)).toContainText("Order 10 Seal from Zed");
  await press(page, /^Take back: Declined/);
  await expect(toDo(page)).toContainText("Order 10 Seal from Acme");
});

test("one order is printed alone with its buyer, and a roll books it though a later edit asks for more", async ({ page }) => {
  await openOrders(page, pumps);
  await field(page, "Buyer’s name").pressSequentially("<b>Pumps</b>", { delay: 30 });
  await field(page, "Buyer’s address").fill("1 Mill Lane");
  await atRest(page);
  const paper = await printed(page, "Print the order to Acme");
  expect(paper).toMatch(/PO-270104-01.*Buyer<b>Pumps<\/b>Deliver to1 Mill Lane.*Seal, Lip seal \(new\)11 January 202710 pcs\$3\.00\$30\.00/);
  expect(paper).not.toContain("Borg");
  await tab(page, "Scenario");
  await field(page, "Demand, Pump, week 2").fill("14");
  await tab(page, "Orders");
  await expect(toDo(page)).toContainText("Order 14 Housing");
  await press(page, "Roll forward…");
  await expect(page.getByRole("checkbox", { name: /^Also count as placed the 2 purchases/ })).not.toBeChecked();
  await press(page, "Close the week");
  expect((await saved(page)).open_orders).toMatchObject([{ item: "Seal", units: 10, reference: "PO-270104-01" }]);
});

test("an open order's saving fills in, and is declined or accepted", async ({ page }) => {
  await openOrders(page, { ...pumps, open_orders: [{ item: "Housing", units: 10, due: "2027-01-27", reference: "PO-7" }] });
  await expect(toDo(page)).toContainText(/Expedite PO-7 \(10 Housing\) from Wednesday 27 January to Monday \d+ January: that saves \$200/);
  await press(page, /^Decline: Expedite/);
  await expect(region(page, "What you have decided")).toContainText("Left as it is: 10 Housing on PO-7.");
  await atRest(page);
  await priced(page);
  await expect(toDo(page)).not.toContainText("Expedite");
  await press(page, /^Take back: Left/);
  await button(page, /^Accept: Expedite/).dblclick();
  await expect(page.getByTestId("changes")).toContainText("cost −$200");
});

test("a plan holds still for a small gain, says what that costs, and moves when it is let go", async ({ page }) => {
  await openOrders(page, pumps);
  await tab(page, "Scenario");
  await press(page, /^Offers/);
  await field(page, "Unit cost, offer 2").fill("2.9");
  await tab(page, "Orders");
  await expect(page.getByTestId("holding")).toContainText("Every lot is as it was. Holding still comes to cost +$3,");
  await expect(page.getByTestId("status")).not.toContainText("Proven best");
  await field(page, "Frozen periods").last().fill("2");
  await expect(page.getByTestId("holding")).toContainText("The lots of the first 2 weeks are frozen.");
  await press(page, "Let the lots move");
  await expect(page.getByTestId("holding")).toContainText(/4 lots changed.*cost \+\$1,/);
  await expect(toDo(page)).toContainText("Seal from Acme");
});

test("a past start offers to roll to today, and free stock a holding rate", async ({ page }) => {
  await openOrders(page, input("start-date-in-past"), "2026-12-24");
  await expect(toDo(page)).toContainText("19 days ago");
  await button(page, "Roll to today…").dblclick();
  await press(page, "Close the 3 weeks");
  await expect(region(page, "Order now")).toContainText("from 21 December 2026");
  await expect(page.getByText("weeks are past")).toHaveCount(0);
  expect((await saved(page)).open_orders).toBeUndefined();

  await openOrders(page, input("cores-torn-down-for-nothing"));
  await expect(toDo(page)).toContainText("Tear down 200");
  await press(page, "Hold stock at 20% a year");
  await expect(page.getByText("counted as free")).toHaveCount(0);
  expect((await saved(page)).calendar.holding_rate).toBe(0.2);
});

test("a single order's date is today until one is set, which is then kept with the scenario", async ({ page }) => {
  await setToday(page, "2027-01-04");
  await tab(page, "Orders");
  await expect(page.getByText("Days to produce is blank")).toBeVisible();
  await setToday(page, "2027-01-07");
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await expect(field(page, "Order date")).toHaveValue("2027-01-07");
  await field(page, "Order date").fill("2027-02-25");
  await settled(page);
  await page.waitForTimeout(1000);
  await page.goto(page.url().split("?")[0]);
  await tab(page, "Orders");
  await expect(page.getByRole("article").first()).toContainText("Date25 February 2027");
  expect((await saved(page)).order_date).toBe("2027-02-25");
});
