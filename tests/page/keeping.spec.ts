import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { referenceCase } from "../../scripts/lib/relot.ts";
import { database, downloaded, expect, field, menu, openFile, press, tab, test } from "./fixtures.ts";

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
  await press(page, "Undo the deletion");
  await press(page, "Open Second");
  await expect(page.getByRole("heading", { name: "Second" })).toBeVisible();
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
  await tab(page, "What if");
  await press(page, "Compare");
  await expect(page.getByRole("row", { name: "Satisfaction 82.11% 82.11%" })).toBeVisible();
});

test("work that a tab of release 1 stores later is kept beside the version here", async ({ page }) => {
  await rename(page, "Here");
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
  await tab(page, "What if");
  await press(page, "Compare");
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
  const offers = components.flatMap(({ name }) => Array.from({ length: 10 }, (_, index) => ({ ...plant.offers[0], component: name, supplier: `供應商 ${index}` })));
  await openFile(page, "largest.json", { ...plant, name: "Largest", components, offers, routes: [] });
  await expect(page).toHaveTitle("asked", { timeout: 120_000 });
  await page.reload();
  await expect(page.getByText("from 5,000 components and 50,000 offers")).toBeVisible();
});
