import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { downloaded, expect, expectNoSeriousFault, field, menu, openFile, press, saved, setToday, tab, table, test } from "./fixtures.ts";

const WEEKS = ["static/examples/turbo-shop.xlsx", "tests/inputs/mondays/turbos-week-2.xlsx", "tests/inputs/mondays/turbos-week-3.xlsx"];
const MONDAYS = ["2026-12-21", "2026-12-28", "2027-01-04"];
const questions = (page: Page) => page.getByRole("region", { name: "Questions" }).getByRole("combobox");
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const plantOf = (file) => ({ ...file, name: "", goals: null, imported: null });

async function drop(page: Page, week: number) {
  await setToday(page, MONDAYS[week]);
  await openFile(page, `week ${week + 1}.xlsx`, readFileSync(WEEKS[week]));
}

async function firstMonday(page: Page) {
  await drop(page, 0);
  await press(page, "Show the plan");
  await expect(page.getByRole("heading", { name: "week 1", exact: true })).toBeVisible();
}

test("a shop's own workbook gives its plant after one question, and each later Monday takes two actions", async ({ page }) => {
  await drop(page, 0);
  await expect(page.getByRole("list", { name: "What was read" })).toContainText(/6 products 574 in demand.*6 open orders 485 units worth £3,195/);
  await expect(questions(page)).toHaveCount(1);
  await expect(page.getByRole("region", { name: "Questions" })).toContainText("Open POs, row 5 “VNT-BV”");
  await expectNoSeriousFault(page);
  await button(page, "Show the plan").dblclick();
  await expect(page.getByRole("heading", { name: "week 1", exact: true })).toBeVisible();
  const right = JSON.parse(readFileSync("tests/cases/turbos-week-1.json", "utf8"));
  expect(plantOf(await saved(page))).toMatchObject(plantOf(right));

  for (const week of [1, 2]) {
    await drop(page, week);
    await expect(page.getByRole("region", { name: "What will change" })).toContainText(`Start date${MONDAYS[week - 1]}${MONDAYS[week]}`);
    await expect(page.getByRole("region", { name: "Questions" })).toHaveCount(0);
    await button(page, "Refresh").dblclick();
    await expect(page.getByRole("heading", { name: "Material by week" })).toBeVisible();
    expect((await saved(page)).calendar.start_date).toBe(MONDAYS[week]);
  }
  await drop(page, 2);
  await expect(page.getByText("Nothing changes.")).toBeVisible();
});

test("a number names its sheet and row, and a correction outlasts a reload and a refresh, which one undo takes back", async ({ page }) => {
  await firstMonday(page);
  await table(page, "Offers");
  await field(page, "Unit cost, offer 2").fill("66");
  await expect(page.getByTestId("source")).toHaveText("Unit cost, TH-GT17 from Foundry (new): Price list, row 3 in “week 1.xlsx”. It was read as 70, and has been changed since.");
  await table(page, "Demand");
  await field(page, "Demand, RT-K03, week 2").focus();
  await expect(page.getByTestId("source")).toContainText("Forecast, row 4");
  const before = await saved(page);
  await page.waitForTimeout(1500);
  await page.reload();

  await tab(page, "Scenario");
  await setToday(page, MONDAYS[1]);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Refresh from newer files…")]);
  await chooser.setFiles(WEEKS[1]);
  await press(page, "Refresh");
  const after = await saved(page);
  expect([after.offers[1].unit_cost, after.components[2].on_hand]).toEqual([66, 2]);
  await press(page, /^Undo/);
  expect({ ...(await saved(page)), goals: null }).toEqual({ ...before, goals: null });
});

test("the mapping survives Relot's own workbook", async ({ page }) => {
  await firstMonday(page);
  const { imported } = await saved(page);
  const book = await downloaded(page, () => menu(page, /^Save as a workbook/));
  await menu(page, /^Start from blank/);
  await openFile(page, "own.xlsx", book);
  await expect(page.getByRole("heading", { name: "week 1", exact: true })).toBeVisible();
  expect((await saved(page)).imported).toEqual(imported);
});

test("the page offers a made-up workbook, to try or to download", async ({ page }) => {
  await press(page, "Plan your own plant");
  expect(await downloaded(page, () => press(page, "Download the made-up workbook"))).toEqual(readFileSync(WEEKS[0]));
  await button(page, "Try a made-up workbook").dblclick();
  await expect(page.getByRole("list", { name: "What was read" })).toContainText("6 products");
  await press(page, "Show the plan");
  await expect(page.getByRole("heading", { name: "Made-up turbo shop" })).toBeVisible();
});

test("several exports are dropped together, and one past the limits leaves the scenario as it is", async ({ page }) => {
  await setToday(page, "2027-01-04");
  const before = await saved(page);
  await openFile(page, "huge.csv", Buffer.from(`Part,Vendor,Price\n${"a,b,1\n".repeat(1_200_000)}`));
  await expect(page.getByText("“huge.csv” did not open. Nothing has changed.")).toBeVisible();
  expect(await saved(page)).toEqual(before);

  const files = {
    "orders.csv": "Order,Item,Due date,Qty,Status\n1,Pump,2027-01-05,4,Open\n2,Pump,2027-01-12,9,Cancelled\n3,Pump,2027-01-13,5,Parked",
    "bom.csv": "Parent,Component,Qty\nPump,Seal,2",
    "prices.csv": "Part,Vendor,Price\nSeal,Acme,3",
  };
  await field(page, "Scenario file").setInputFiles(Object.entries(files).map(([name, text]) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) })));
  await expect(page.getByText("Left out as “Cancelled”: row 3")).toBeVisible();
  await expect(page.getByRole("list", { name: "What was read" })).toContainText("9 in demand");
  await questions(page).selectOption("no, leave them out");
  await expect(page.getByRole("list", { name: "What was read" })).toContainText("4 in demand");
});
