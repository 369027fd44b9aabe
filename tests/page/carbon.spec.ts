import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { analysed, atRest, downloaded, drag, expect, expectNoSeriousFault, explore, field, numberIn, openFile, press, printed, saved, setToday, settled, share, tab, table, test } from "./fixtures.ts";

const CHAIRS = JSON.parse(readFileSync("tests/cases/carbon/chairs-and-stools.json", "utf8"));

const price = (page: Page) => page.getByTestId("price");
const inWords = (page: Page) => page.getByTestId("price-in-words");
const target = (page: Page) => field(page, "CO₂ target");
const co2 = async (page: Page) => Number(await page.getByTestId("value-co2").getAttribute("data-value"));
const printButton = (page: Page) => page.getByRole("button", { name: "Print this page" });

/** A hundred seals at $10 and 5 kg, or at $12 and 1 kg: each kg saved costs 50 cents, down to 100 kg. */
const SEALS = {
  format: 1,
  demand: 100,
  due_days: 9,
  components: [{ name: "Seal", bought_ready: true }],
  offers: [
    { component: "Seal", supplier: "Dirty", unit_cost: 10, co2_kg: 5 },
    { component: "Seal", supplier: "<b>Clean</b>", unit_cost: 12, co2_kg: 1 },
  ],
  assemblers: [{ name: "Bench" }],
};

async function open(page: Page, scenario: object) {
  await openFile(page, "scenario.json", scenario);
  await expect(page.getByRole("region", { name: "Result" })).not.toContainText("Curtain and shutter");
}

async function withTarget(page: Page, text: string, figure: string) {
  await target(page).fill(text);
  await expect(price(page)).toHaveText(figure);
  await settled(page);
}

async function openSeals(page: Page) {
  await open(page, SEALS);
  await withTarget(page, "-20%", "+$50");
}

async function sheetsOfPaper(page: Page) {
  const counts = [];
  for (const format of ["A4", "Letter"]) counts.push(String(await page.pdf({ format })).match(/\/Type\s*\/Page\b/g)?.length);
  return counts;
}

test("from a shop's own workbook to the printed decision in five actions", async ({ page }) => {
  await field(page, "Scenario file").setInputFiles("tests/cases/carbon/chairs-and-toner.xlsx");
  await press(page, "Show the plan");
  await target(page).fill("−20 %");
  await press(page, "Decision page");
  await expect(printButton(page)).toBeEnabled();
  const text = await printed(page, "Print this page");

  expect(text).toMatch(/−20(\.\d)?% CO₂ for \+[\d,]+ EUR[\d,]+ kg less CO₂ than the cheapest plan( found)? costs/);
  for (const part of ["EUR a tonne", "Aluminium base: buy", "All else", "Baseline", "This plan", "Task chair", "cut-off rule", "is an estimate"]) expect(text).toContain(part);
  expect(await sheetsOfPaper(page)).toEqual([1, 1]);
  await expectNoSeriousFault(page);
});

test("long names, many products and every caveat still fit on one sheet", async ({ page }) => {
  const long = (stem: string, row: number) => `${stem} ${row} ${"with a very long name ".repeat(8)}`.trim();
  const rows = [...Array(9).keys()];
  await open(page, {
    format: 1,
    name: long("Plant", 0),
    calendar: { periods: 2, period_days: 7, when_short: "late", holding_rate: 0.2 },
    products: rows.map((row) => ({ name: long("Product", row), demand: 10 })),
    components: [...rows.map((row) => ({ name: long("Part", row), bought_ready: true, on_hand: 1, weight_kg: row ? null : 1 })), { name: "Scarce", bought_ready: true, on_hand: 15 }],
    bill: [...rows.map((row) => ({ product: long("Product", row), component: long("Part", row), units: 1 })), { product: long("Product", 0), component: "Scarce", units: 1 }],
    offers: rows.flatMap((row) => [
      { component: long("Part", row), supplier: long("Cheap", row), unit_cost: 10 },
      { component: long("Part", row), supplier: "Dear", unit_cost: 30, co2_kg: 9 },
      { component: long("Part", row), supplier: long("Used", row), material: "recycled", unit_cost: 12, co2_kg: 1 },
    ]),
    assemblers: [{ name: "Bench" }],
  });
  await target(page).fill("-99%");
  await press(page, "Decision page");
  await expect(printButton(page)).toBeEnabled();
  const text = await printed(page, "Print this page");
  for (const part of ["out of reach", "Part of the CO₂ is an estimate", "late", "6 products that carry most, of 9", "13 other changes"]) expect(text).toContain(part);
  expect(await sheetsOfPaper(page)).toEqual([1, 1]);
});

test("a target is one step, leads with its price, and can be typed over and cleared", async ({ page }) => {
  await open(page, SEALS);
  await settled(page);
  await target(page).pressSequentially("-20%", { delay: 30 });
  await expect(inWords(page)).toHaveText("100 kg less CO₂ than the cheapest plan costs $50 more: +5.0%, or $500 a tonne.");
  await expect(target(page)).toBeFocused();
  await expect(page.getByTestId("changes")).toContainText("Seal: buy 25 fewer new from Dirty · Seal: buy 25 more new from <b>Clean</b>");
  await expect(page.getByRole("switch", { checked: true })).toHaveCount(1);
  await press(page, "Undo");
  await expect(page.getByRole("switch", { checked: true })).toHaveCount(3);
  await expect(target(page)).toHaveValue("");
  await press(page, "Redo");
  await withTarget(page, "0.3 t", "+$100");
  expect((await saved(page)).co2_target_kg).toBe(300);
  await target(page).fill("");
  await expect(price(page)).toHaveCount(0);
  await expect(page.getByTestId("value-co2")).toHaveText("500 kg");
});

test("the plan follows the line, by pointer and by keys, and past its reach gets the nearest", async ({ page }) => {
  await openSeals(page);
  await drag(page, "handle-target", -40, 0, () => expect.poll(() => co2(page)).toBeLessThan(400));
  await settled(page);
  const dragged = numberIn(await target(page).inputValue());
  expect(dragged).toBeGreaterThan(20);
  expect(500 * (1 - dragged / 100) - (await co2(page))).toBeLessThan(4);
  await page.getByTestId("handle-target").dblclick();
  await page.keyboard.press("Shift+ArrowRight");
  await expect.poll(async () => numberIn(await target(page).inputValue())).toBeLessThan(dragged);
  await drag(page, "handle-target", -500, 0);
  await expect(page.getByTestId("out-of-reach")).toContainText("so the target is the nearest, 100 kg");
  await expect(price(page)).toHaveText("+$200");
  await expectNoSeriousFault(page);
  for (let step = 0; step < 3; step++) await press(page, "Undo");
  await expect(price(page)).toHaveText("+$50");
});

test("what another goal adds is stated apart, after a reload too", async ({ page }) => {
  await openSeals(page);
  await page.getByRole("switch", { name: "CO₂ counts" }).click();
  await page.getByRole("switch", { name: "Cost counts" }).click();
  for (let time = 0; time < 2; time++) {
    await expect(page.getByTestId("story")).toContainText("add $150 to this plan, for 300 kg less CO₂");
    await expect(price(page)).toHaveText("+$50");
    await expect(page.getByTestId("handle-target")).toBeVisible();
    await page.waitForTimeout(700);
    await page.reload();
  }
});

test("the baseline may be the plan on show, a pin or the usual rule's, and a link keeps it", async ({ page, context }) => {
  await openSeals(page);
  await explore(page, "Compare");
  await press(page, "Pin this plan");
  await withTarget(page, "-40%", "+$100");
  await expect(page.getByRole("region", { name: /^Changes from A/ })).toContainText("Seal: buy 25 fewer new from Dirty");
  await press(page, "Decision page");
  for (const [choice, words] of [
    ["the usual rule’s plan", "200 kg less CO₂ than the usual rule’s plan costs $100 more"],
    ["the plan on show", "120 kg less CO₂ than the earlier plan of $1,100 costs $60 more"],
    ["the pin A: Untitled plant", "160 kg less CO₂ than the plan pinned as A: Untitled plant costs $80 more"],
  ]) {
    await field(page, "Baseline").selectOption(choice);
    await expect(inWords(page)).toContainText(words);
    await settled(page);
  }
  const other = await context.newPage();
  await other.goto(await share(page));
  await expect(other.getByRole("heading", { name: "−40% CO₂ for +$80" })).toBeVisible();
  await expect(other.getByRole("region", { name: "The largest changes" })).toContainText("Seal: buy 40 fewer new from Dirty");
});

test("with no target the decision page offers one, and the browser's own print gives the page", async ({ page }) => {
  await open(page, SEALS);
  await explore(page, "Decision page");
  await page.getByRole("button", { name: "Try −10%" }).dblclick();
  await expect(printButton(page)).toBeEnabled();
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await expect(page.locator(".printout h2").first()).toHaveText("−10.4% CO₂ for +$26");
  await page.evaluate(() => dispatchEvent(new Event("afterprint")));
  await tab(page, "Plan");
  expect(await printed(page, "Print the report")).toMatch(/^Untitled plant52 kg less CO₂ than the cheapest plan/);
});

test("a target or a weight that makes no sense gets its error where it is typed", async ({ page }) => {
  await target(page).fill("20%");
  await expect(target(page)).toHaveAccessibleDescription("For less CO₂, write −20%.");
  await target(page).fill("");
  await settled(page);
  await open(page, CHAIRS);
  await table(page, "Components");
  await page.locator("#components-0-weight_kg").fill("-4");
  await expect(page.locator("#components-0-weight_kg")).toHaveAccessibleDescription("Must be more than 0, not -4.");
});

test("each product has a footprint, in place of an average, and they download", async ({ page }) => {
  await open(page, { ...CHAIRS, goals: { co2: { off: true }, lead_time: { off: true } } });
  await expect(page.getByTestId("plan-figures")).toContainText("Each product");
  await atRest(page);
  await expect(page.getByText("Cost a product")).toHaveCount(0);
  await press(page, "Footprints");
  await expect(page.getByRole("region", { name: "Footprints" }).locator("tbody tr").first().locator("td")).toHaveText(["Chair", "20", "7.50", "20.00%", "13.67", "57.14%", "weight", "12.50", "5.00"]);
  await expect(page.getByRole("img", { name: "Chair. Teardown: 1.50 kg" })).toBeVisible();
  await expectNoSeriousFault(page);
  const workbook = await downloaded(page, () => press(page, "Footprints as a workbook"));
  expect(workbook.includes("xl/worksheets/sheet5.xml")).toBe(true);
});

test("the front comes first, and a point's plan stands under it and can become the target", async ({ page }) => {
  await openSeals(page);
  await explore(page, "The front");
  await analysed(page);
  await expect(page.locator(".report > :first-child")).toContainText("This is a sample of the front");
  const cheapest = page.getByRole("button", { name: /^\$1,000 · 500 kg/ });
  await cheapest.dblclick();
  await expect(cheapest).toHaveAttribute("aria-pressed", "true");
  await expect(page.locator(".report > :nth-child(2)")).toContainText("The chosen plan: $1,000 · 500 kg");
  await page.getByRole("button", { name: /^\$1,200 · 100 kg/ }).click();
  await press(page, "Make its CO₂ the target");
  await expect(price(page)).toHaveText("+$200");
});

test("the flow counts chairs as chairs", async ({ page }) => {
  await open(page, CHAIRS);
  await explore(page, "Flow");
  for (const name of ["Chair: 20", "Old chair: 20", "Bench: 130 parts"]) await expect(page.getByRole("img", { name, exact: true })).toBeVisible();
});

test("Enter ends a step, so a typo and an undo both come back to the target before", async ({ page }) => {
  await openSeals(page);
  await target(page).press("Enter");
  await target(page).fill("abc");
  await expect(page.getByTestId("story")).toContainText("is no target");
  await expect(page.getByTestId("value-co2")).toHaveText("400 kg");
  await withTarget(page, "-40%", "+$100");
  await press(page, "Undo");
  await expect(target(page)).toHaveValue("−20%");
});

test("placing orders holds the target to its amount, and next week it is a percentage again", async ({ page }) => {
  await setToday(page, "2027-01-04");
  const calendar = { periods: 3, period_days: 7, start_date: "2027-01-04" };
  const products = [{ name: "Pump", demand: 100, holding_cost: 1 }];
  const components = [{ name: "Seal", bought_ready: true, holding_cost: 1 }];
  await open(page, { ...SEALS, demand: null, due_days: null, calendar, products, components, bill: [{ product: "Pump", component: "Seal", units: 1 }] });
  await withTarget(page, "-20%", "+$150");
  await tab(page, "Orders");
  await press(page, "Mark all as placed");
  await expect(target(page)).toHaveValue(/^[\d,]+$/);
  await expect(page.getByText(/moves the CO₂ target down by/)).toBeVisible();
  await atRest(page);
  await expect(page.getByTestId("story")).toContainText("Your −20% included orders that are now placed.");
  await press(page, "Roll forward…");
  await press(page, "Close the week");
  await expect(target(page)).toHaveValue("−20%");
  await expect(inWords(page)).toContainText("less CO₂ than the cheapest plan");
});
