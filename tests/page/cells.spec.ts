import type { Page } from "@playwright/test";
import { referenceCase } from "../../scripts/lib/relot.ts";
import { changedFrom, expect, field, openFile, paste, press, satisfaction, table, test } from "./fixtures.ts";

const column = (page: Page, name: string) => () => page.getByLabel(new RegExp(`^${name}, `)).evaluateAll((inputs: HTMLInputElement[]) => inputs.map((input) => input.value));

async function keys(page: Page, ...names: string[]) {
  for (const name of names) await page.keyboard.press(name);
}

test("a pasted column fills a column, as one step of undo", async ({ page }) => {
  await table(page, "Offers");
  const [costs, before] = [column(page, "Unit cost"), await column(page, "Unit cost")()];
  await field(page, "Unit cost, offer 1").click();
  await paste(page, "105\r\n155\r\n185\r\n");
  await expect.poll(costs).toEqual(["105", "155", "185", ...before.slice(3)]);
  await changedFrom(page, "82.11%");
  await keys(page, "Control+Z");
  await expect.poll(costs).toEqual(before);
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
});

test("cells that do not fit are refused, and never run together", async ({ page }) => {
  await table(page, "Assemblers");
  await field(page, "Demand").click();
  await paste(page, "105\n155\n185");
  await expect(page.getByRole("alert")).toContainText("this field takes one");
  await field(page, "Capacity, assembler 1").click();
  await paste(page, "1\t2");
  await expect(page.getByRole("alert")).toContainText("2 columns wide");
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
});

test("arrows, Enter and Tab move between cells, and typing replaces", async ({ page }) => {
  await table(page, "Offers");
  await field(page, "Component, offer 1").focus();
  const moves = [
    ["ArrowDown", "Component, offer 2"],
    ["ArrowRight", "Supplier, offer 2"],
    ["ArrowRight", "Material, offer 2"],
    ["Tab", "Unit cost, offer 2"],
    ["Enter", "Unit cost, offer 3"],
    ["ArrowUp", "Unit cost, offer 2"],
    ["Control+ArrowRight", "Committed, offer 2"],
    ["ArrowRight", "Copy offer 2"],
    ["ArrowLeft", "Committed, offer 2"],
    ["Tab", "Component, offer 3"],
  ];
  for (const [key, label] of moves) {
    await keys(page, key);
    await expect(field(page, label)).toBeFocused();
  }
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
  await keys(page, "Tab", "Tab", "Tab", "1", "5", "ArrowLeft", "7", "Enter");
  await expect(field(page, "Unit cost, offer 3")).toHaveValue("175");
});

test("a range is selected by keys or mouse, and copied, filled down and cleared", async ({ page }) => {
  await table(page, "Offers");
  const costs = column(page, "Unit cost");
  const before = await costs();
  await field(page, "Material, offer 1").focus();
  await keys(page, "Shift+ArrowDown", "Shift+ArrowRight", "Control+C");
  await expect(page.getByText("4 cells selected")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("new\t100\nnew\t150\n");

  await field(page, "Unit cost, offer 1").click();
  await field(page, "Unit cost, offer 3").click({ modifiers: ["Shift"] });
  await keys(page, "Control+D");
  await expect.poll(costs).toEqual(["100", "100", "100", ...before.slice(3)]);
  await field(page, "Unit cost, offer 2").hover();
  await page.mouse.down();
  await field(page, "Unit cost, offer 4").hover();
  await page.mouse.up();
  await keys(page, "Delete");
  await expect.poll(costs).toEqual(["100", "", "", "", ...before.slice(4)]);
  await keys(page, "Control+Z", "Control+Z");
  await expect.poll(costs).toEqual(before);
  await expect(satisfaction(page)).toHaveText("82.11%");
});

test("the keys turn the page, and the names stay while the table scrolls", async ({ page }) => {
  await openFile(page, "plant.json", referenceCase("plant"));
  await expect(satisfaction(page)).toHaveText("82.60%");
  await table(page, "Offers");
  await field(page, "Maximum, offer 25").click();
  for (const label of ["Component, offer 25", "Supplier, offer 25"]) await expect(field(page, label)).toBeInViewport({ ratio: 0.9 });
  await expect(page.getByRole("columnheader", { name: "Maximum" })).toBeInViewport();
  await keys(page, "Enter");
  await expect(field(page, "Maximum, offer 26")).toBeFocused();
});

test("columns that the plant does not use are folded away until they are asked for", async ({ page }) => {
  await table(page, "Offers");
  await expect(field(page, "Lead time, offer 1")).toBeHidden();
  await press(page, "Show the column Lead time");
  await field(page, "Lead time, offer 1").fill("9");
  await changedFrom(page, "82.11%");
  await page.reload();
  await expect(field(page, "Lead time, offer 1")).toHaveValue("9");
});
