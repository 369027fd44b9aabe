import { readFileSync } from "node:fs";
import { relot } from "../../scripts/lib/relot.ts";
import { atRest, drag, expect, field, numberIn, openFile, press, satisfaction, saved, settled, share, tab, test } from "./fixtures.ts";

const quotes = (offers: object[]) => ({
  format: 1,
  name: "Two quotes",
  demand: 100,
  due_days: 30,
  components: [{ name: "Shaft", bought_ready: true }],
  offers: offers.map((offer, row) => ({ component: "Shaft", supplier: ["Acme", "Bolton"][row], ...offer })),
  assemblers: [{ name: "Bench" }],
});

test("of two quotes the cheaper is taken, and a drag then says what a quicker one costs", async ({ page }) => {
  await openFile(page, "quotes.json", quotes([{ unit_cost: 10, lead_days: 20 }, { unit_cost: 10.4, lead_days: 19 }]));
  await expect(page.getByTestId("money")).toHaveText("$1,000");
  await expect(page.getByTestId("story")).toContainText("It gives up nothing on cost");
  expect(numberIn(await satisfaction(page).innerText())).toBeGreaterThanOrEqual(50);
  await field(page, "Unacceptable lead time").fill("20");
  await expect(page.getByTestId("money")).toHaveText("+$40");
  await expect(page.getByTestId("story")).toContainText("For $40 more than the cheapest plan, it emits the same CO₂ and arrives 1 day sooner.");
});

test("two equal quotes give one order", async ({ page }) => {
  await openFile(page, "equal.json", quotes([{ unit_cost: 20 }, { unit_cost: 20 }]));
  await expect(page.getByTestId("money")).toHaveText("$2,000");
  await settled(page);
  await tab(page, "Orders");
  await expect(page.getByRole("article")).toHaveText([/Acme.*100/]);
});

for (const name of ["terms-small", "month"]) {
  test(`the page and the command line fit the same curves to ${name}`, async ({ page }) => {
    const scenario = { ...JSON.parse(readFileSync(`tests/cases/${name}.json`, "utf8")), goals: undefined };
    await openFile(page, "plant.json", scenario);
    await expect(page.getByText("fitted", { exact: true })).toHaveCount(3);
    await atRest(page);
    const points = (goals: object) => Object.values(goals).map((goal) => goal.points);
    expect(points((await saved(page, /^Save with its plan/)).goals)).toEqual(points(JSON.parse(relot(scenario, "fit", "--time-limit", "100")).goals));
  });
}

test("a buyer's own workbook goes to a plan, a drag and a link", async ({ page, browser }) => {
  await openFile(page, "alternators.xlsx", readFileSync("tests/inputs/alternators.xlsx"));
  await field(page, "Products to make").fill("400");
  await field(page, "Due in (days)").fill("30");
  await press(page, "Show the plan");
  await expect(page.getByRole("heading", { name: "alternators" })).toBeVisible();
  await settled(page);
  expect(numberIn(await satisfaction(page).innerText())).toBeGreaterThanOrEqual(50);
  const first = await page.getByTestId("value-lead_time").innerText();
  await drag(page, "handle-lead_time-1", -170, 0);
  await expect(page.getByTestId("value-lead_time")).not.toHaveText(first);
  await settled(page);

  const colleague = await browser.newPage();
  await colleague.goto(await share(page));
  for (const id of ["money", "satisfaction", "plan-picture"]) await expect(colleague.getByTestId(id)).toHaveText((await page.getByTestId(id).textContent()) ?? "");
  await colleague.close();
});
