import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { referenceCase } from "../../scripts/lib/relot.ts";
import { database, downloaded, expect, explore, field, menu, openFile, press, settled, tab, table, test } from "./fixtures.ts";

const frozen = (name: string) => readFileSync(`tests/frozen/${name}`, "utf8");
const keptNames = (page: Page) => page.getByLabel(/^Rename/).evaluateAll((inputs: HTMLInputElement[]) => inputs.map((input) => input.value).sort());

async function rename(page: Page, name: string) {
  await tab(page, "Scenario");
  await field(page, "Name").fill(name);
  await expect.poll(async () => Object.values(await database(page)).join()).toContain(name);
}

test("scenarios are copied, renamed and deleted, and a deletion is undone", async ({ page }) => {
  await rename(page, "First");
  await menu(page, "Your scenarios…");
  await press(page, "Copy First");
  await field(page, "Rename First copy").fill("Second");
  await page.keyboard.press("Enter");
  await press(page, "Delete Second");
  await expect.poll(() => keptNames(page)).toEqual(["First"]);
  await press(page, "Bring back “Second”");
  await press(page, "Open Second");
  await expect(page.getByRole("heading", { name: "Second" })).toBeVisible();
});

test("a double click deletes one scenario or pin, and each deletion is undone by name", async ({ page }) => {
  for (const name of ["One", "Two", "Three"]) {
    await menu(page, /^The paper, as run/);
    await rename(page, name);
  }
  await menu(page, "Your scenarios…");
  await page.getByRole("button", { name: "Delete Two" }).dblclick({ delay: 100 });
  await expect.poll(() => keptNames(page)).toEqual(["One", "Three"]);
  await press(page, "Delete One");
  await expect.poll(() => keptNames(page)).toEqual(["Three"]);
  for (const name of ["Two", "One"]) await page.getByRole("button", { name: `Bring back “${name}”` }).dblclick();
  await expect.poll(() => keptNames(page)).toEqual(["One", "Three", "Two"]);

  await explore(page, "Compare");
  for (const count of [1, 2]) {
    await page.getByRole("button", { name: "Pin this plan" }).dblclick({ delay: 100 });
    await expect(page.locator(".chip")).toHaveCount(count);
  }
  await page.getByRole("button", { name: "Unpin A: Three" }).dblclick({ delay: 100 });
  await expect(page.locator(".chip")).toHaveText(["B: Three"]);
  await press(page, "Bring back “A: Three”");
  await expect(page.locator(".chip")).toHaveText(["A: Three", "B: Three"]);

  await table(page, "Offers");
  await page.getByRole("button", { name: "Remove offer 1", exact: true }).dblclick({ delay: 100 });
  await expect(page.getByRole("button", { name: /^Offers/ })).toHaveText("Offers11");
});

test("edits of one example can be told apart, and the click that ends a renaming opens its row", async ({ page }) => {
  for (const demand of ["6100", "6200", "6300"]) {
    await menu(page, /^The paper, as run/);
    await tab(page, "Scenario");
    await field(page, "Demand").fill(demand);
    await settled(page);
  }
  await menu(page, "Your scenarios…");
  await expect(page.locator(".library li")).toHaveText([/no\. 3 6,300 products.*\$3,/, /no\. 2 6,200 products/, /no\. 1 6,100 products/]);
  const oldest = page.locator(".library li").last();
  await oldest.getByRole("textbox").fill("Lean");
  await oldest.getByText("Open", { exact: true }).click({ delay: 200 });
  await expect(page.getByRole("heading", { name: "Lean" })).toBeVisible();
  await expect(page.getByText("6,100 products in 15 days")).toBeVisible();
});

test("a connection that the browser closes is opened again", async ({ page }) => {
  await page.addInitScript(() => {
    const transaction = IDBDatabase.prototype.transaction;
    IDBDatabase.prototype.transaction = function (...all) {
      addEventListener("close-database", () => this.close());
      return transaction.apply(this, all);
    };
  });
  await page.reload();
  await rename(page, "Before");
  await page.evaluate(() => dispatchEvent(new Event("close-database")));
  await rename(page, "After");
});

test("a workbook that is saved with mistakes says so, and opens again", async ({ page }) => {
  await table(page, "Machines");
  await field(page, "Yield, machine 1").fill("950");
  await field(page, "Capacity, machine 2").fill("lots");
  const workbook = await downloaded(page, () => menu(page, /^Save as a workbook/));
  await expect(page.getByRole("alert")).toContainText(/saved, but the scenario has 2 mistakes.*earlier value.*“lots” is not a number/);
  await openFile(page, "unfinished.xlsx", workbook);
  await press(page, "Open it and mend them here");
  await expect(page.getByTestId("story")).toContainText("1 mistake to mend");
});

test("two tabs never overwrite each other", async ({ page, context, site }) => {
  await rename(page, "Shared");
  const other = await context.newPage();
  await other.goto(site.url);
  await rename(other, "From the second tab");
  await rename(page, "From the first tab");
  await expect(page.getByText("Both versions are kept")).toBeVisible();
  await other.reload();
  await expect(other.getByRole("heading", { name: "From the second tab" })).toBeVisible();
  await menu(page, "Your scenarios…");
  await expect.poll(() => keptNames(page)).toEqual(["From the first tab", "From the second tab"]);
});

for (const [trouble, script] of [
  ["full", "Storage.prototype.setItem = IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError'); }"],
  ["blocked", "for (const name of ['localStorage', 'sessionStorage', 'indexedDB']) Object.defineProperty(window, name, { get() { throw new DOMException('', 'SecurityError'); } })"],
]) {
  test(`storage that is ${trouble} gives a warning and a download`, async ({ page }) => {
    await page.addInitScript(script);
    await page.reload();
    await tab(page, "Scenario");
    await field(page, "Demand").fill("6400");
    await expect(page.getByRole("alert")).toContainText("full or blocked");
    expect(JSON.parse((await downloaded(page, () => press(page, "Download it"))).toString()).demand).toBe(6400);
  });
}

test("stored data that cannot be read is kept and offered", async ({ page }) => {
  const stored = { "relot.latest": "relot.work.1", "relot.work.1": '{"version":9}\n{"from":"the future"}' };
  await page.evaluate((items) => Object.assign(localStorage, items), stored);
  await page.reload();
  expect((await downloaded(page, () => press(page, "Download it"))).toString()).toBe(stored["relot.work.1"]);
  await rename(page, "New work");
  expect(await page.evaluate(() => localStorage["relot.work.1"])).toBe(stored["relot.work.1"]);
});

test("the work and the pins of release 1 move to IndexedDB, whole", async ({ page }) => {
  const { "relot.latest": latest, ...work } = JSON.parse(frozen("storage-v1.json")) as Record<string, string>;
  const stored = { ...work, "relot.pin.1": frozen("pin-v1.json") };
  await page.evaluate((items) => Object.assign(localStorage, items), { ...stored, "relot.latest": latest });
  await page.reload();
  await tab(page, "Scenario");
  await expect(field(page, "Due in")).toHaveValue("soon");
  expect(await database(page)).toEqual(stored);
  expect(await page.evaluate(() => Object.keys(localStorage))).toEqual(["relot.latest"]);

  await field(page, "Due in").fill("15");
  await explore(page, "Compare");
  await expect(page.getByRole("row", { name: "Satisfaction 82.11% 82.11%" })).toBeVisible();
});

test("work that a tab of release 1 stores later is kept beside the version here", async ({ page }) => {
  await rename(page, "Here");
  // Or the plan's figures, which are stored when it settles, would meet the other version first.
  await page.reload();
  await settled(page);
  const [[key, text]] = Object.entries(await database(page));
  await page.evaluate((items) => Object.assign(localStorage, items), { [key]: text.replaceAll("Here", "There") });
  await page.reload();
  await menu(page, "Your scenarios…");
  await expect.poll(() => keptNames(page)).toEqual(["Here", "There"]);
});

test("what IndexedDB held in its first version opens, with its plan", async ({ page }) => {
  await database(page, JSON.parse(frozen("database-v1.json")));
  await menu(page, "Your scenarios…");
  await expect(page.getByText(/Safari also clears it/)).toBeVisible();
  await press(page, "Open Pump repair (made up)");
  await expect(page.getByTestId("status")).toContainText("The shared plan, checked");
  await expect(page.getByTestId("value-cost")).toHaveText("$1,100");
});

test("a pin that cannot be read is named, and downloads", async ({ page }) => {
  await database(page, { "relot.pin.1": '{"version":9}' });
  await explore(page, "Compare");
  const pin = await downloaded(page, () => press(page, "A pin cannot be read. This pin is from a newer version of Relot."));
  expect(pin.toString()).toBe('{"version":9}');
});

test("without IndexedDB, work is kept in local storage", async ({ page }) => {
  await page.addInitScript("IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError'); }");
  for (const name of ["Once", "Twice"]) {
    await page.reload();
    await tab(page, "Scenario");
    await field(page, "Name").fill(name);
  }
  await page.reload();
  await menu(page, "Your scenarios…");
  await expect.poll(() => keptNames(page)).toEqual(["Twice"]);
});

test("the most offers that are allowed survive a reload, and the browser is asked to keep them", async ({ page }) => {
  test.slow();
  await page.evaluate(() => void (navigator.storage.persist = async () => Boolean((document.title = "asked"))));
  const plant = referenceCase("small");
  const components = Array.from({ length: 5000 }, (_, index) => ({ name: `Part ${index}`, bought_ready: true }));
  const price_breaks = [1, 2, 3, 4, 5, 6].map((step) => [100 * step, 20 - step]);
  const offers = components.flatMap(({ name }) => Array.from({ length: 10 }, (_, index) => ({ ...plant.offers[0], component: name, supplier: `供應商 ${index}`, price_breaks })));
  await openFile(page, "largest.json", { ...plant, name: "Largest", components, offers, routes: [] });
  await expect(page).toHaveTitle("asked", { timeout: 120_000 });
  await page.reload();
  await expect(page.getByText("from 5,000 components and 50,000 offers")).toBeVisible();
});
