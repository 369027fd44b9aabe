import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { expect, field, openFile, paste, press, saved, settled, tab, table, test } from "./fixtures.ts";

const input = (name: string) => readFileSync(`tests/inputs/${name}`);
const changes = (page: Page) => page.getByRole("region", { name: "What will change" });
const choose = (page: Page, name: string, option: string) => page.getByRole("combobox", { name, exact: true }).selectOption(option);

async function openTestPlant(page: Page) {
  await openFile(page, "base.json", input("base.json"));
  await expect(page.getByRole("heading", { name: "Made-up test plant" })).toBeVisible();
}

async function pasteFromClipboard(page: Page, text: string) {
  await page.evaluate((cells) => navigator.clipboard.writeText(cells), text);
  await page.getByLabel("Paste cells").press("ControlOrMeta+V");
}

for (const [days, cost] of [["30", "$15,440"], ["14", "$15,920"]] as const) {
  test(`a buyer's own workbook becomes the cheapest plan for ${days} days in seven clicks and entries`, async ({ page }) => {
    const chooser = page.waitForEvent("filechooser");
    await press(page, "Plan your own plant");
    await field(page, "Products to make").fill("400");
    await field(page, "Due in (days)").fill(days);
    await press(page, "Choose a workbook or CSV file…");
    await (await chooser).setFiles("tests/inputs/alternators.xlsx");
    await expect(page.getByRole("region", { name: "Prices 2027" })).toContainText("CoreKing Salvage");
    await expect(page.getByRole("combobox", { name: "New/Used" })).toHaveValue("Material");
    await choose(page, "Plan for", "the least cost");
    await expect(page.getByText("assembly is free")).toBeVisible();
    await press(page, "Show the plan");
    await expect(page.getByRole("heading", { name: "alternators" })).toBeVisible();
    await settled(page);
    await expect(page.getByRole("tabpanel")).toContainText(`Cost${cost}`);
  });
}

test("two pasted lists become a balanced plan with fitted curves", async ({ page }) => {
  await press(page, "Plan your own plant");
  await page.getByLabel("parts list:").fill("Item\tQty\nGear\t2");
  await page.getByLabel("price list:").fill("Item\tVendor\tPrice\tCO2\nGear\tAlder\t€2\t5\nGear\tElm\t€3\t1");
  await expect(page.getByRole("alert")).toContainText("Products to make: This is missing");
  expect((await new AxeBuilder({ page }).include("#import").analyze()).violations).toEqual([]);
  await field(page, "Products to make").fill("100");
  await field(page, "Due in (days)").fill("9");
  await press(page, "Show the plan");
  await expect(page.getByRole("heading", { name: "Untitled plant" })).toBeVisible();
  await settled(page);
  await expect(page.getByRole("tabpanel")).toContainText("Cost€500");
});

test("another currency needs a rate", async ({ page }) => {
  await openTestPlant(page);
  await openFile(page, "prices.csv", input("offers-currency-column.csv"));
  await expect(page.getByRole("alert")).toContainText("row 3. Amounts are in JPY");
  await expect(page.getByRole("button", { name: "Import", exact: true })).toBeDisabled();
  await page.getByLabel("What is 1 JPY in $?").fill("0.007");
  await expect(changes(page)).toContainText(/Frame from Birch.*12 \$6\.3 \$/);
});

test("a second paste replaces the first and keeps the assignments, which the next visit has too", async ({ page }) => {
  const start = async () => {
    await table(page, "Offers");
    await press(page, "Paste or import…");
  };
  await openTestPlant(page);
  await start();
  await pasteFromClipboard(page, "Part\tVendor\tEK\nFrame\tBirch\t8");
  await expect(page.getByText("Nothing changes.")).toBeVisible();
  await choose(page, "EK", "Unit cost");
  await expect(changes(page)).toContainText("Frame from Birch");
  await pasteFromClipboard(page, "Part\tVendor\tEK\nGear\tBirch\t1");
  await expect(changes(page)).toContainText("Gear from Birch");
  await expect(page.getByLabel("Paste cells")).toHaveValue("Part\tVendor\tEK\nGear\tBirch\t1");
  await press(page, "Import");

  await page.reload();
  await settled(page);
  await start();
  await pasteFromClipboard(page, "EK\tPart\tVendor\n7\tGear\tAlder");
  await expect(page.getByRole("combobox", { name: "EK", exact: true })).toHaveValue("Unit cost");
});

test("a workbook says what it leaves out, and one with a doubt asks", async ({ page }) => {
  await openFile(page, "copied.xlsx", input("book-copied-sheet-in-front.xlsx"));
  await expect(page.getByText("The sheet “Offers (2)” is not used.")).toBeVisible();
  await openFile(page, "yen.xlsx", input("book-yen-cell-format.xlsx"));
  await page.getByLabel("What is 1 ¥ (JPY) in $?").fill("0.01");
  await page.getByText(/^How the \d+ sheets are read/).click();
  await expect(page.getByText("1 ¥ (JPY) is taken as 0.01 $")).toBeVisible();
  await press(page, "Show the plan");
  await expect(page.getByRole("tabpanel")).toContainText("Cost$1,100");
});

test("a code page that the text does not show is chosen by how a name reads", async ({ page }) => {
  await openTestPlant(page);
  await openFile(page, "list.csv", input("offers-shift-jis-short.csv"));
  await choose(page, "Letters of list.csv", "Japanese: “山田”");
  await expect(changes(page)).toContainText("Frame from 山田");
});

test("what is typed in an import outlasts a change of tab", async ({ page }) => {
  await table(page, "Offers");
  await press(page, "Paste or import…");
  await page.getByLabel("Paste cells").fill("Part\tVendor\tEK");
  await tab(page, "Method");
  await tab(page, "Scenario");
  await expect(page.getByLabel("Paste cells")).toHaveValue("Part\tVendor\tEK");

  await tab(page, "Plan");
  await press(page, "Plan your own plant");
  await page.getByLabel("parts list:").fill("Item\tQty\nGear\t2");
  await field(page, "Products to make").fill("100");
  await page.goBack();
  await expect(page.getByTestId("plan-picture")).toBeVisible();
  await tab(page, "Scenario");
  await expect(page.getByLabel("parts list:")).toHaveValue("Item\tQty\nGear\t2");
  await expect(field(page, "Products to make")).toHaveValue("100");
});

for (const [kind, list] of [
  ["in another order", "Gear\tBirch\t4\nFrame\tAlder\t11\n"],
  ["with a header", "Vendor\tPart\tPrice\nBirch\tGear\t4\nAlder\tFrame\t11\n"],
]) {
  test(`a price list that is pasted onto the offers ${kind} is matched by name`, async ({ page }) => {
    await openTestPlant(page);
    await table(page, "Offers");
    await field(page, "Component, offer 1").focus();
    await paste(page, list);
    await press(page, "Import");
    const prices = (await saved(page)).offers.map((offer) => `${offer.component} ${offer.supplier} ${offer.unit_cost}`);
    expect(prices).toEqual(["Frame Alder 11", "Frame Birch 12", "Gear Alder 2", "Gear Birch 4"]);
  });
}

test("a field that a file has twice is named", async ({ page }) => {
  await openFile(page, "twice.json", input("key-twice.json"));
  await expect(page.getByRole("status").filter({ hasText: "check this" })).toContainText("unit_cost");
});
