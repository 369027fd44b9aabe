import type { Page } from "@playwright/test";
import { downloaded, expect, field, menu, openFile, press, satisfaction, settled, tab, table, test } from "./fixtures.ts";

const cost = (page: Page) => page.getByTestId("value-cost");

/** Made up, with no curves. */
const PUMPS = {
  format: 1,
  name: "Pumps",
  currency: "€",
  demand: 100,
  due_days: 14,
  components: [{ name: "Seal", bought_ready: true }, { name: "Shaft" }],
  offers: [
    { component: "Seal", supplier: "Yard", unit_cost: 1.25, order_cost: 20, lead_days: 2, co2_kg: 1 },
    { component: "Shaft", supplier: "Mill", unit_cost: 12, lead_days: 10, co2_kg: 3 },
    { component: "Shaft", supplier: "Yard", material: "recycled", unit_cost: 20, lead_days: 12 },
  ],
  suppliers: [{ name: "Mill", order_cost: 45 }],
  machines: [{ name: "Lathe" }],
  routes: [{ component: "Shaft", machine: "Lathe" }],
  assemblers: [{ name: "Bench" }],
};

async function openPumps(page: Page, changes: object = {}) {
  await openFile(page, "pumps.json", { ...PUMPS, ...changes });
  await expect(page.getByRole("heading", { name: "Pumps" })).toBeVisible();
}

async function fill(page: Page, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) {
    const unfold = page.getByRole("button", { name: `Show the column ${label.split(",")[0]}`, exact: true });
    if (await unfold.isVisible()) await unfold.click();
    const isSelect = await field(page, label).evaluate((control) => control.tagName === "SELECT");
    await (isSelect ? field(page, label).selectOption(value) : field(page, label).fill(value));
  }
}

test("a blank scenario leads to a plan of the user's own numbers, with no machines", async ({ page }) => {
  await menu(page, "Start from blank");
  for (const step of ["Add the first component", "Add the first offer", "They are bought ready", "Add the first assembler"]) await press(page, step);
  await expect(page.getByText("3 fields to fill in")).toBeVisible();
  await expect(satisfaction(page)).toHaveCount(0);
  await page.getByRole("combobox", { name: "The demand is" }).selectOption("within a range");
  await expect(field(page, "Low demand")).toHaveValue("");
  const { format, ...saved } = JSON.parse((await downloaded(page, () => menu(page, "Save as JSON"))).toString());
  expect([format, JSON.stringify(saved).match(/[:,[]\d/)]).toEqual([1, null]);

  await press(page, /^Offers, row 1/);
  await expect(field(page, "Maximum, offer 1")).toHaveAttribute("placeholder", "no limit");
  await fill(page, { "Unit cost, offer 1": "2.5", Demand: "40", "Due in": "5" });
  await expect(cost(page)).toHaveText("$100");
  await expect(satisfaction(page)).toHaveText("100.00%");
});

test("curves that are left out are fitted, afresh after an edit, until the user changes one", async ({ page }) => {
  await openPumps(page);
  await expect(field(page, "Ideal cost")).toHaveValue("1,390");
  await expect(page.getByText("Goals are not given, so straight curves are fitted")).toBeVisible();
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
  await field(page, "Unacceptable lead time").fill("30");
  await tab(page, "Scenario");
  await field(page, "Demand").fill("200");
  await expect(field(page, "Ideal cost")).toHaveValue("2,715");
  await expect(field(page, "Unacceptable lead time")).toHaveValue("30");
  expect(Object.keys(JSON.parse((await downloaded(page, () => menu(page, "Save as JSON"))).toString()).goals)).toEqual(["lead_time"]);
  await press(page, "Undo");
  await expect(field(page, "Demand")).toHaveValue("100");
  await expect(field(page, "Ideal cost")).toHaveValue("1,390");
});

test("with no curves and no plan, the page shows no satisfaction and says why", async ({ page }) => {
  await openPumps(page, { due_days: 4 });
  await expect(page.getByText("The earliest possible due date is 10 days.")).toBeVisible();
  await expect(satisfaction(page)).toHaveCount(0);
  await press(page, "Set the due date to 10 days");
  await settled(page);
  await expect(cost(page)).toHaveText("€1,390");
});

test("each of a supplier's and a shop floor's terms is typed in, and changes the plan", async ({ page }) => {
  await openPumps(page, { goals: { co2: { off: true }, lead_time: { off: true } } });
  await table(page, "Offers");
  await expect(field(page, "CO₂ a unit, offer 3")).toHaveAttribute("placeholder", "est. 3");
  const steps: [string, Record<string, string>, string][] = [
    ["Offers", { "Pack size, offer 1": "40" }, "€1,415"],
    ["Offers", { "Price breaks, offer 2": "50: 11.5; 105: 10" }, "€1,265"],
    ["Suppliers", { "Order cost, supplier 1": "145", "Name, supplier 1": "Forge" }, "€1,365"],
    ["Components", { "On hand, component 1": "20" }, "€1,315"],
    ["Routes", { "Material, route 1": "recycled", "Time a unit, route 1": "3", "Set-up time, route 1": "30" }, "€2,120"],
    ["Machines", { "Counted in, machine 1": "minutes", "Capacity, machine 1": "660", "Set-up cost, machine 1": "5" }, "€2,125"],
  ];
  for (const [name, values, expected] of steps) {
    await table(page, name);
    await fill(page, values);
    await expect(cost(page)).toHaveText(expected);
  }
  await table(page, "Offers");
  await expect(field(page, "Supplier, offer 2")).toHaveValue("Forge");
  await tab(page, "Plan");
  await expect(page.getByRole("row", { name: "Lathe minutes 330 660 50.00%" })).toBeVisible();
  await expect(page.getByText("300 kg of the CO₂ is an estimate")).toBeVisible();
});

test("each supplier gets a purchase order, on a page of its own and in the files", async ({ page }) => {
  await openPumps(page);
  await tab(page, "Orders");
  await field(page, "Order date").fill("2027-02-25");
  const mill = page.getByRole("article", { name: "Purchase order to Mill" });
  await expect(mill).toContainText(/PO-270225-0\dDate25 February 2027Order by1 March 2027.*11 March 2027/);
  await expect(mill.locator("tbody tr")).toHaveText(["Shaft (new)11 March 2027100 pcs€12.00€1,200.00", "Supplier’s fee11 March 2027€45.00", "Total€1,245.00"]);
  await expect(page.getByText("2 orders for €1,390.00.")).toBeVisible();

  const orders = (await downloaded(page, () => press(page, "Orders as CSV"))).toString();
  expect(orders).toContain("Yard,Seal,new,100,1.25,125,2027-02-25,2027-03-09,2027-03-11,,PO-270225-01,pcs,,\n");
  expect(orders).toContain("Yard,Total,,,,145,");
  expect((await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(2);
  await tab(page, "Plan");
  expect((await downloaded(page, () => press(page, "Plan as CSV"))).toString()).toMatch(/Purchases,Mill,Shaft,.*,2027-02-25,2027-03-01,2027-03-11,1245,2027-03-01\n/);
});
