import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { referenceCase } from "../../scripts/lib/relot.ts";
import { changedFrom, downloaded, expect, field, menu, openFile, press, satisfaction, settled, share, tab, table, test } from "./fixtures.ts";

const paste = (page: Page, rows: string[]) => page.getByLabel("Paste cells").fill(rows.map((row) => row.replaceAll("|", "\t")).join("\n"));

test("a scenario saves as a workbook, and opens again by drop with every field unchanged", async ({ page }) => {
  await openFile(page, "all.json", readFileSync("tests/frozen/scenario-v1.json"));
  await expect(page.getByRole("heading", { name: "E-bike" })).toBeVisible();
  const workbook = await downloaded(page, () => menu(page, /^Save as a workbook/));
  await menu(page, "Start from blank");
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "plant.xlsx"));
    return transfer;
  }, [...workbook]);
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect(page.getByRole("heading", { name: "E-bike" })).toBeVisible();
  expect((await downloaded(page, () => menu(page, "Save as JSON"))).toString()).toBe(readFileSync("tests/frozen/scenario-v1.json", "utf8"));
});

test("a plant is entered from a spreadsheet, planned, printed and shared", async ({ page }) => {
  const tables = [
    ["Part|Per product", "007|2", "台南|1"],
    ["Price list", "", "Part|Vendor|Material|Price|Order cost|CO2|Defects|Truck load|Time a truck|Min|Max", "007|=1+1|New|$4.50|100|2|1%|500|2|0|5,000", "007|Yard|Recycled|$5|0|1|5%|500|3|100|5,000", "台南|<b>|new|$12|0|9|0%|500|1|0|5,000"],
    ["Machine|Set-up cost|Unit cost|Disposal cost|Yield (%)|Capacity", "Lathe|50|1|0|97|9 000"],
    ["Machine|Component|CO2 (kg)", "Lathe|007|0,5", "Lathe|台南|0,25"],
    ["Name|Set-up cost|Unit cost|Disposal cost|CO2|Yield|Capacity", "Line|0|3|1|1|99%|2000"],
  ];
  await menu(page, "Start from blank");
  for (const rows of tables) {
    await press(page, "Paste them from a spreadsheet");
    await expect(page.getByRole("heading", { name: "Import a table" })).toBeFocused();
    await paste(page, rows);
    await expect(page.getByRole("region", { name: "What will change" })).toContainText("Added");
    await press(page, "Import");
  }
  await field(page, "Demand").fill("1000");
  await field(page, "Due in").fill("30");
  await expect(page.getByTestId("money")).toBeVisible();
  await settled(page);
  await tab(page, "Plan");
  expect((await downloaded(page, () => press(page, "Plan as CSV"))).toString()).toContain(`Purchases,'=1+1,"=""007""",new,`);
  expect((await downloaded(page, () => press(page, "Plan as a workbook"))).subarray(0, 2).toString()).toBe("PK");
  expect((await share(page)).length).toBeLessThan(2000);

  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print" });
  await expect(satisfaction(page)).toBeHidden();
  await expect(page.getByRole("article").locator("svg")).toHaveCount(3);
  await expect(page.getByRole("article")).toContainText(/Overall satisfaction.*Purchases.*<b>.*Assumptions.*Lathe/s);
});

test("an import asks about what is unclear, and changes nothing until it is confirmed", async ({ page }) => {
  await openFile(page, "machines.csv", Buffer.from("Name;Durchsatz;Yield\r\nMachine 3;9.000;92\r\n", "latin1"));
  await page.getByRole("combobox", { name: "Into", exact: true }).selectOption("Machines");
  await page.getByRole("combobox", { name: /^Durchsatz/ }).selectOption("Capacity");
  await expect(page.getByRole("alert")).toContainText(/row 2 “Machine 3”, Capacity: “9.000” could be 9000 or 9.*Yield: 92 has no % sign/);
  await expect(page.getByRole("button", { name: "Import", exact: true })).toBeDisabled();
  await page.getByRole("combobox", { name: "Decimal mark" }).selectOption({ index: 2 });
  await page.getByRole("combobox", { name: /^Rates/ }).selectOption({ index: 1 });
  await expect(page.getByRole("row", { name: "Machine 3 Capacity 45,000 9,000" })).toBeVisible();
  await expect(satisfaction(page)).toHaveText("82.11%");
  await press(page, "Import");
  await changedFrom(page, "82.11%");
  await press(page, "Undo");
  await expect(field(page, "Yield, machine 3")).toHaveValue("90");
});

test("the form takes the spellings that files have", async ({ page }) => {
  await table(page, "Offers");
  const cell = field(page, "Unit cost, offer 1");
  await cell.fill("1,500");
  await expect(cell).toHaveAccessibleDescription(/could be 1500 or 1.5/);
  await cell.fill("$1.500,50");
  await cell.blur();
  await expect(cell).toHaveValue("1,500.5");
});

test("a link that is too long for chat says so, and offers the file", async ({ page }) => {
  await openFile(page, "plant.json", referenceCase("plant"));
  await expect(satisfaction(page)).toHaveText("82.60%");
  await share(page);
  await expect(page.getByText("too long for some chat programs")).toBeVisible();
  expect(JSON.parse((await downloaded(page, () => press(page, "Save the file"))).toString()).offers).toHaveLength(180);
});

test.describe("in a German browser", () => {
  test.use({ locale: "de-DE" });

  test("a table is offered as a workbook first, and as CSV with decimal commas", async ({ page }) => {
    await openFile(page, "codes.json", readFileSync("tests/inputs/part-codes.json"));
    const purchases = page.getByRole("region", { name: "Purchases" });
    await expect(purchases).toContainText("00123");
    await expect(purchases.locator(".downloads button")).toHaveText(["Workbook", "CSV"]);
    expect((await downloaded(page, () => press(page, "Purchases as Workbook"))).toString("latin1", 0, 2)).toBe("PK");
    expect(String(await downloaded(page, () => press(page, "Purchases as CSV")))).toContain('S;"=""00123""";new;10;1,125;');
  });
});
