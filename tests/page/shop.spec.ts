import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { atRest, drag, expect, expectNoSeriousFault, field, numberIn, openCalendar, openFile, openPumps, press, saved, settled, tab, table, test } from "./fixtures.ts";

const openTurbos = (page: Page) => openCalendar(page, /^A turbo rebuild shop/);
const openCase = (page: Page, name: string) => openFile(page, "shop.json", readFileSync(`tests/cases/${name}.json`));
const shortfalls = (page: Page) => page.getByRole("region", { name: "Shortfalls" });

async function co2(page: Page) {
  await atRest(page);
  return numberIn(await page.getByTestId("plan-figures").locator("div", { hasText: "CO₂" }).locator("dd").innerText());
}

test("the paper's first screen has nothing of shortfalls or levels", async ({ page }) => {
  await settled(page);
  await expect(page.getByText(/\blate\b|minimum|sub-assembl/i)).toHaveCount(0);
});

test("a shop leads with what is late, and less CO₂ moves its plan but makes nothing later", async ({ page }) => {
  test.slow();
  await openTurbos(page);
  await expect(page.getByTestId("story").locator("p").first()).toContainText(/\d items late, \d+ items under minimum/);
  await expect(page.locator(".plan > :first-child")).toContainText("Late: RT-GT17 by 3 in week 1");

  const list = page.getByRole("region", { name: "Late or under minimum" });
  const owed = async () => (await list.locator("tbody td:nth-child(3)").allInnerTexts()).reduce((sum, text) => sum + numberIn(text), 0);
  await press(page, "List them all");
  await press(page, "Hide the list");
  await expect(list).toHaveCount(0);
  await press(page, "List them all");
  const [late, before] = [await owed(), await co2(page)];
  expect(late).toBeGreaterThanOrEqual(12);
  await expectNoSeriousFault(page);

  await drag(page, "handle-co2-1", -150, 0);
  await expect(page.getByTestId("changes")).toContainText("CO₂ −");
  // How far it falls depends on how much of the search the machine gets done.
  expect(await co2(page)).toBeLessThan(before);
  expect(await owed()).toBeLessThanOrEqual(late);
});

test("the bill is a tree that follows the table, and a circle in it is named", async ({ page }) => {
  await openCase(page, "turbos-week-1");
  await expect(shortfalls(page)).toBeVisible();
  await table(page, "Bill");
  const tree = page.getByRole("region", { name: "The bill as a tree" });
  const cartridge = tree.getByRole("button", { name: /CHRA-S/ });
  await expect(tree.locator("li li li")).toHaveText([/SW-S.*bought or recovered/, /CW-S/, /BH-S/, /KIT-S/]);
  await cartridge.click();
  await expect(tree.locator("li li li")).toHaveCount(0);
  await cartridge.dblclick();
  await expect(cartridge).toHaveAttribute("aria-expanded", "false");
  await field(page, "Parts in a product, bill line 1").fill("2");
  await expect(cartridge).toContainText("2 ×");
  await expectNoSeriousFault(page);

  await page.getByRole("searchbox").last().fill("CHRA-S SW-S");
  await field(page, "Component, bill line 52").selectOption("CHRA-S");
  await expect(page.getByTestId("story")).toContainText("“CHRA-S” is part of itself");
  await cartridge.first().click();
  await expect(cartridge).toHaveCount(2);
});

test("an older calendar is offered timely goods and late plans", async ({ page }) => {
  await openPumps(page);
  await tab(page, "Scenario");
  await press(page, "Use them only once they are there");
  await expect(field(page, "Goods arrive by day")).toHaveValue("0");
  await press(page, "Allow late plans");
  await atRest(page);
  expect((await saved(page)).calendar).toMatchObject({ arrive_by_day: 0, when_short: "late" });
  await press(page, "Undo");
  await expect(field(page, "When short").locator("option:checked")).toHaveText("no plan");
});

test("overtime that is typed in ends the lateness", async ({ page }) => {
  const scenario = JSON.parse(readFileSync("tests/cases/rules/overtime.json", "utf8"));
  const [station] = [...(scenario.machines ?? []), ...scenario.assemblers].filter((row) => row.overtime_cost);
  const cost = String(station.overtime_cost);
  delete station.overtime_cost;
  await openFile(page, "overtime.json", { ...scenario, calendar: { ...scenario.calendar, when_short: "late" } });
  await expect(shortfalls(page)).toContainText("No plan does better.");
  await tab(page, "Scenario");
  await press(page, "Overtime");
  for (let week = 1; week <= scenario.calendar.periods; week++) await field(page, `Overtime cost, ${station.name}, week ${week}`).fill(cost);
  await settled(page);
  await expect(page.getByTestId("short")).toHaveCount(0);
});

test("months are headed by their own first days", async ({ page }) => {
  await openCase(page, "february");
  await settled(page);
  await expect(page.locator(".by-period thead th")).toHaveText([/1 Feb/, /1 Mar/, /1 Apr/]);
});

test("the cap that is offered for no plan brings its plan", async ({ page }) => {
  test.slow();
  await openCase(page, "over-the-cap");
  const story = page.getByTestId("story");
  await expect(story).toContainText("No plan stays under the CO₂ cap", { timeout: 60_000 });
  await expect(story).not.toContainText("short");
  await story.getByRole("button").first().click();
  await expect(page.locator(".plan:not(.stale)")).toBeVisible();
  await atRest(page);
  await expect(story).not.toContainText("before it found a plan");
});
