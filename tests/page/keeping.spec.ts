import { cpSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { serve } from "../../scripts/lib/site.ts";
import { changedFrom, downloaded, drag, expect, field, menu, press, satisfaction, settled, tab, test } from "./fixtures.ts";

const keptNames = (page: Page) => page.getByLabel(/^Rename/).evaluateAll((inputs: HTMLInputElement[]) => inputs.map((input) => input.value).sort());
const keptOffline = (page: Page) => page.waitForFunction(() => navigator.serviceWorker.controller);

async function rename(page: Page, name: string) {
  await tab(page, "Scenario");
  await field(page, "Name").fill(name);
  await page.waitForFunction((name) => Object.values(localStorage).some((stored) => stored.includes(name)), name);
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
  ["full", "Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError'); }"],
  ["blocked", "for (const name of ['localStorage', 'sessionStorage']) Object.defineProperty(window, name, { get() { throw new DOMException('', 'SecurityError'); } })"],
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

test("a pin that release 1 stored still compares", async ({ page }) => {
  await page.evaluate((pin) => (localStorage["relot.pin.1"] = pin), readFileSync("tests/frozen/pin-v1.json", "utf8"));
  await tab(page, "What if");
  await press(page, "Compare");
  await expect(page.getByRole("row", { name: "Satisfaction 82.11% 82.11%" })).toBeVisible();
});

test("a worker that dies is restarted with the work intact", async ({ page }) => {
  const [worker] = page.workers();
  await worker.evaluate(() => void (self.postMessage = () => self.reportError(new Error("on purpose"))));
  await drag(page, "handle-cost-1", -40, 30);
  await changedFrom(page, "82.11%");
  expect(page.workers()).not.toContain(worker);
});

test("after one visit it works without the server, analyses too", async ({ page }) => {
  const site = await serve();
  const visitor = await page.context().newPage();
  await visitor.goto(site.url);
  await keptOffline(visitor);
  site.close();
  await visitor.reload();
  await expect(satisfaction(visitor)).toHaveText("82.11%");
  await tab(visitor, "Method");
  await expect(visitor.getByText("Step 6")).toBeVisible();
});

test("across an update, each page keeps to the workers of its own build", async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), "relot-"));
  cpSync("dist", folder, { recursive: true });
  const site = await serve(folder);
  const [before, after] = [await page.context().newPage(), await page.context().newPage()];
  await before.goto(site.url);
  await keptOffline(before);

  const old = (await before.locator("html").getAttribute("data-build")) ?? "";
  for (const file of readdirSync(folder)) renameSync(join(folder, file), join(folder, file.replace(old, "42")));
  for (const file of ["index.html", "offline.js"]) writeFileSync(join(folder, file), readFileSync(join(folder, file), "utf8").replaceAll(old, "42"));
  await after.goto(site.url);
  for (const [each, build] of [[after, "42"], [before, old]] as const) {
    await settled(each);
    await tab(each, "Method");
    await expect(each.getByText("Step 6")).toBeVisible();
    expect(each.workers().map((worker) => worker.url())).toEqual(Array(2).fill(`${site.url}${build}-worker.js`));
  }
  site.close();
  rmSync(folder, { recursive: true });
});
