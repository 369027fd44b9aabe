import { generate } from "../../scripts/lib/made-up/paper.ts";
import { referenceCase } from "../../scripts/lib/relot.ts";
import { changedFrom, expect, field, menu, openFile, press, satisfaction, settled, tab, table, test } from "./fixtures.ts";

test("an edit gives the paper's sensitivity result", async ({ page }) => {
  await tab(page, "Scenario");
  await field(page, "Demand").fill("6695");
  await expect(satisfaction(page)).toHaveText("66.82%");
});

test("a mistake shows at its cell, and the last plan stays as out of date", async ({ page }) => {
  await table(page, "Machines");
  const cell = field(page, "Yield, machine 3");
  await expect(cell).toHaveValue("90");
  await cell.fill("950");
  await expect(cell).toHaveAccessibleDescription(/Must be from 0.1 % to 100 %/);
  await expect(page.getByText("This plan is out of date")).toBeVisible();
  await expect(satisfaction(page)).toHaveText("82.11%");
  await tab(page, "Plan");
  await press(page, /^Machines, row 3/);
  await expect(cell).toBeFocused();
  await cell.fill("92");
  await changedFrom(page, "82.11%");
});

test("renames and the currency carry through, as text", async ({ page }) => {
  await table(page, "Components");
  await field(page, "Name, component 1").fill("<b>Slat</b>");
  await field(page, "Currency").fill("<i>kr");
  await table(page, "Offers");
  await expect(field(page, "Component, offer 1")).toHaveValue("<b>Slat</b>");
  await page.getByText("Rename a supplier").click();
  await field(page, "Rename Recycler 1").fill("Yard");
  await page.keyboard.press("Enter");
  await tab(page, "Plan");
  await expect(page.getByRole("row", { name: "Yard <b>Slat</b> recycled" })).toBeVisible();
  await expect(page.getByTestId("value-cost")).toHaveText(/^[\d,]+ <i>kr$/);
  await expect(page.getByTestId("plan-picture")).toContainText("<b>Slat</b>");
  await expect(satisfaction(page)).toHaveText("82.11%");
});

test("rows are copied and removed", async ({ page }) => {
  await table(page, "Assemblers");
  await press(page, "Copy assembler 2");
  await expect(field(page, "Name, assembler 3")).toHaveValue("Assembler 2 copy");
  await press(page, "Remove assembler 3");
  await press(page, "Remove assembler 2");
  await expect(page.getByText("At most 4,000 can be made.")).toBeVisible();
});

test("a removal says what went with it, and offers undo until the next edit", async ({ page }) => {
  await table(page, "Components");
  await press(page, "Remove component 2");
  await expect(page.getByText("The component “Component 2” is removed, with its 4 offers and 1 route.")).toBeVisible();
  await press(page, "Undo the removal");
  await expect(page.getByRole("button", { name: "Offers 12" })).toBeVisible();
  await press(page, "Remove component 1");
  await field(page, "Demand").fill("6000");
  await expect(page.getByRole("button", { name: "Undo the removal" })).toBeHidden();
});

test("2,400 offers can be searched, sorted and edited", async ({ page }) => {
  await openFile(page, "large.json", referenceCase("large"));
  await expect(satisfaction(page)).toHaveText(/83\.9\d%/);
  await table(page, "Offers");
  await expect(page.getByText("1–25 of 2,400")).toBeVisible();
  await field(page, "Search offers").fill("part 277");
  const costs = page.getByLabel(/^Unit cost, offer/);
  await expect(costs).toHaveCount(8);
  await press(page, /^Unit cost/);
  const values = await costs.evaluateAll((inputs: HTMLInputElement[]) => inputs.map((input) => Number(input.value)));
  expect(values).toEqual(values.toSorted((a, b) => a - b));
  await costs.first().fill("99999");
  await costs.first().blur();
  await expect(costs.first()).toHaveValue("99,999");
});

test("a long search shows its progress, and stopping keeps the best plan", async ({ page }) => {
  await openFile(page, "hard.json", generate(7, { components: 1000, tiny: true, tight: false }));
  await expect(page.getByTestId("status")).toContainText(/Searching for \d+ s · best so far [\d.]+% · at most [\d.]+%/);
  await press(page, "Stop");
  await expect(page.getByTestId("status")).toContainText(/Within [\d.]+ points of the best/);
  await expect(satisfaction(page)).toBeVisible();
  await menu(page, /^The paper, as run/);
  await settled(page);
});

test("a break that raises the price is remarked on, and another currency asks for its rate", async ({ page }) => {
  await table(page, "Offers");
  await press(page, "Show the column Price breaks");
  await field(page, "Price breaks, offer 1").fill("7: 1500");
  await expect(field(page, "Price breaks, offer 1")).toHaveAccessibleDescription(/^From 7 units the price rises/);
  const price = field(page, "Unit cost, offer 2");
  await price.fill("1000 EUR");
  await expect(price).toHaveAccessibleDescription(/^What is 1 EUR in \$\?/);
  await price.fill("1000 EUR at 1.08");
  await price.blur();
  await expect(price).toHaveValue("1,080");
});

test("the name of a new row is typed over", async ({ page }) => {
  await table(page, "Components");
  await press(page, "Add component");
  await expect(field(page, "Name, component 4")).toBeFocused();
  await page.keyboard.type("Shaft");
  await expect(field(page, "Name, component 4")).toHaveValue("Shaft");

  await expect(page.getByText("Shaft has no offer")).toBeVisible();
  await page.getByRole("button", { name: "Add component" }).dblclick({ delay: 80 });
  await expect(page.getByRole("button", { name: "Components 5" })).toBeVisible();
  await expect(field(page, "Name, component 5")).toBeFocused();
});

test("a pick from a list of suggestions, which is a key event with no key, is no error", async ({ page }) => {
  await table(page, "Offers");
  const supplier = field(page, "Supplier, offer 1");
  await supplier.focus();
  await supplier.evaluate((input) => input.dispatchEvent(new Event("keydown", { bubbles: true })));
  await page.keyboard.press("ArrowDown");
  await expect(field(page, "Supplier, offer 2")).toBeFocused();
});

test("at 1280 px no figure in a field is cut", async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.getByText("Exact values").first().click();
  for (const name of ["Offers", "Machines", "Assemblers"]) {
    await table(page, name);
    expect(await page.locator("input.number").evaluateAll((inputs) => inputs.filter((input) => input.scrollWidth > input.clientWidth).map((input) => input.id))).toEqual([]);
  }
});
