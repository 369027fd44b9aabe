import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";
import { serve, type Site } from "../../scripts/lib/site.ts";

export { expect };

/** Every test fails on an error in the page, and on a request to any other host. */
export const test = base.extend<object, { site: Site }>({
  site: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const site = await serve();
      await use(site);
      site.close();
    },
    { scope: "worker" },
  ],
  page: async ({ page, site }, use) => {
    const trouble: string[] = [];
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("request", (request) => request.url().includes(new URL(site.url).host) || trouble.push(request.url()));
    await page.goto(site.url);
    await settled(page);
    await use(page);
    expect(trouble.filter((message) => !message.includes("on purpose"))).toEqual([]);
  },
});

export const satisfaction = (page: Page) => page.getByTestId("satisfaction");
export const settled = (page: Page) => expect(page.getByTestId("status")).toContainText("Proven best");
export const atRest = (page: Page) => expect(page.getByTestId("status")).toContainText(/Proven best|Search longer|Search for a better one/);
export const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).first().click();
export const tab = (page: Page, name: string) => page.getByRole("tab", { name, exact: true }).click();
export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });

/** Sets the page's clock to nine on that day, after a reload too. Playwright's own clock loses the timers that are running. */
export async function setToday(page: Page, day: string) {
  const shift = (moment: string) => {
    const RealDate: DateConstructor = Reflect.get(window, "RealDate") ?? Date;
    const offset = new RealDate(moment).getTime() - RealDate.now();
    const now = () => RealDate.now() + offset;
    const shifted = new Proxy(RealDate, {
      construct: (real, values) => Reflect.construct(real, values.length > 0 ? values : [now()]),
      get: (real, key) => (key === "now" ? now : Reflect.get(real, key)),
    });
    Object.assign(window, { RealDate, Date: shifted });
  };
  await page.addInitScript(shift, `${day}T09:00`);
  await page.evaluate(shift, `${day}T09:00`);
}

/** Waits for the solve that follows a change, and returns the new satisfaction. */
export async function changedFrom(page: Page, before: string) {
  await expect(satisfaction(page)).not.toHaveText(before);
  await settled(page);
  return satisfaction(page).innerText();
}

export async function menu(page: Page, item: string | RegExp) {
  await press(page, "Scenarios");
  await press(page, item);
}

export const openPumps = (page: Page) => openCalendar(page, /^Pumps, week by week/);

export async function openCalendar(page: Page, example: RegExp) {
  await menu(page, example);
  await expect(page.getByRole("heading", { name: "Material by week" })).toBeVisible();
  await atRest(page);
}

export async function table(page: Page, name: string) {
  await tab(page, "Scenario");
  await press(page, new RegExp(`^${name}`));
}

/** Runs an analysis, by its name in the list of questions. */
export async function explore(page: Page, name: string) {
  await tab(page, "Explore");
  const back = page.getByRole("button", { name: "All questions" });
  if (await back.isVisible()) await back.click();
  await press(page, new RegExp(`\\? ${name}$`));
}

export async function centre(page: Page, testId: string) {
  const box = await page.getByTestId(testId).boundingBox();
  if (!box) throw new Error(`${testId} is not on the page`);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

export async function drag(page: Page, handle: string, right: number, down: number, whileHeld?: () => Promise<unknown>) {
  const { x, y } = await centre(page, handle);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 8 });
  await whileHeld?.();
  await page.mouse.up();
}

export async function share(page: Page) {
  await page.getByTestId("share").click();
  await expect(page.getByText("Link copied")).toBeVisible();
  return page.evaluate(() => navigator.clipboard.readText());
}

export function openFile(page: Page, name: string, content: string | Buffer | object) {
  const buffer = Buffer.isBuffer(content) ? content : Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
  return field(page, "Scenario file").setInputFiles({ name, mimeType: "application/octet-stream", buffer });
}

export async function downloaded(page: Page, start: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent("download"), start()]);
  return readFileSync(await download.path());
}

/** The text of what a button prints. The browser says at once that printing has ended, as some phones do. */
export async function printed(page: Page, button: string | RegExp) {
  await page.evaluate(() => void (window.print = () => ["beforeprint", "afterprint"].forEach((name) => dispatchEvent(new Event(name)))));
  await press(page, button);
  await page.waitForTimeout(100);
  return (await page.locator(".printout").textContent()) ?? "";
}

export const saved = async (page: Page, item: string | RegExp = "Save as JSON") => JSON.parse(String(await downloaded(page, () => menu(page, item))));

/** Pastes into whatever has the focus, by the browser's own clipboard. */
export async function paste(page: Page, text: string) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press("Control+V");
}

/** What IndexedDB holds, by key, after `added` has been put there. */
export function database(page: Page, added: Record<string, string> = {}) {
  return page.evaluate(async (added) => {
    const answer = <T>(request: IDBRequest<T>) => new Promise<T>((answered) => (request.onsuccess = () => answered(request.result)));
    const connection = await answer(indexedDB.open("relot"));
    const store = connection.transaction("records", "readwrite").objectStore("records");
    for (const [key, text] of Object.entries(added)) store.put(text, key);
    const [keys, texts] = await Promise.all([answer(store.getAllKeys()), answer<string[]>(store.getAll())]);
    connection.close();
    return Object.fromEntries(keys.map((key, index) => [String(key), texts[index]]));
  }, added);
}

export const numberIn = (text: string | null) => Number(text?.replace(/[^\d.]/g, ""));

/** Waits for any analysis on the page to end. */
export const analysed = (page: Page) => expect(page.locator(".report[aria-busy=true]")).toHaveCount(0, { timeout: 100_000 });

export async function expectNoSeriousFault(page: Page) {
  await analysed(page);
  const { violations } = await new AxeBuilder({ page }).options({ resultTypes: ["violations"] }).analyze();
  const serious = violations.filter((violation) => ["serious", "critical"].includes(violation.impact ?? ""));
  expect(serious.map((violation) => `${violation.id}: ${violation.nodes[0].html} ${violation.nodes[0].failureSummary}`)).toEqual([]);
}
