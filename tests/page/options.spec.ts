import { changedFrom, drag, expect, explore, field, press, satisfaction, settled, share, tab, test } from "./fixtures.ts";

test("a goal takes a curved shape, whose bend is dragged and shared", async ({ page }) => {
  const card = page.getByRole("region", { name: "Cost", exact: true });
  await card.getByText("Exact values").click();
  await card.getByRole("combobox", { name: "Shape" }).selectOption("Exponential");
  const curved = await changedFrom(page, "82.11%");
  await drag(page, "handle-cost-2", 0, 60);
  const bent = await changedFrom(page, curved);
  expect(Number(await field(page, "Bend s of cost").inputValue())).toBeGreaterThan(0);
  await page.goto(await share(page));
  await page.reload();
  await expect(satisfaction(page)).toHaveText(bent);
});

test("the four operators stand side by side, and one can be chosen", async ({ page }) => {
  await explore(page, "Ways to balance");
  await page.getByRole("slider", { name: "Weight of cost" }).fill("80");
  await expect(page.getByRole("slider", { name: "Weight of CO₂" })).toHaveValue("10");
  await page.getByRole("radio", { name: /^Weighted additive/ }).check();
  await changedFrom(page, "82.11%");
  const score = /Weighted additive score ([\d.]+%)/.exec(await page.getByTestId("status").innerText())?.[1];
  await expect(page.getByRole("row", { name: `Weighted additive Proven best ${score?.slice(0, 3)}` })).toBeVisible();
  await expect(page.getByRole("row", { name: "Max-min (the paper’s) Proven best 82.11% 82.11%" })).toBeVisible();
});

test("uncertain demand is planned for, with a chart of what certainty costs", async ({ page }) => {
  await explore(page, "Uncertain demand");
  await page.getByRole("combobox", { name: "The demand is" }).selectOption("within a range");
  for (const [name, value] of [["Low demand", "6110"], ["High demand", "7280"], ["Feasibility degree", "80"]]) await field(page, name).fill(value);
  await expect(page.getByText("Planned for: 6,773 products")).toBeVisible();
  await expect(page.getByRole("row", { name: /^100% Proven best 47\.40%/ })).toBeVisible();
  await expect(page.getByRole("figure", { name: "Cost", exact: true })).toContainText("Feasibility degree (%)");
});

test("the chance of filling the order is raised to the one asked for", async ({ page }) => {
  await explore(page, "Chance of filling the order");
  await expect(page.getByRole("heading", { name: /^This plan fills the order [1-4]?\d(\.\d)?% of the time/ })).toBeVisible();
  await expect(page.getByText(/That costs \$[\d,]+ more than this plan/)).toBeVisible();
  await press(page, "Use this margin");
  await expect(page.getByRole("heading", { name: /^This plan fills the order 9[56](\.\d)?% of the time/ })).toBeVisible();
});

test("the recycled share is shown, and a minimum is met", async ({ page }) => {
  await expect(page.getByText(/^4\d\.\d\d% of the parts that go into assembly are recycled/)).toBeVisible();
  await tab(page, "Scenario");
  await field(page, "Least recycled share").fill("55%");
  await changedFrom(page, "82.11%");
  await settled(page);
  await tab(page, "Plan");
  await expect(page.getByText(/^55\.0\d% of the parts/)).toBeVisible();
});

test("a score that can pass 1 is no percentage", async ({ page }) => {
  await explore(page, "Ways to balance");
  await page.getByRole("radio", { name: /^Weighted max-min/ }).check();
  await expect(page.getByTestId("status")).toContainText("Weighted max-min score 2.463");
  await expect(page.getByRole("row", { name: /^Weighted max-min Proven best 2\.463\d 82\.11%/ })).toBeVisible();
});

test("goals are switched off, all but one, and then have no say anywhere", async ({ page }) => {
  const toggle = (goal: string) => page.getByRole("switch", { name: `${goal} counts` });
  await toggle("CO₂").click();
  expect(parseFloat(await changedFrom(page, "82.11%"))).toBeGreaterThan(83);
  await expect(page.getByTestId("story")).not.toContainText("CO₂");
  await explore(page, "Ways to balance");
  await expect(page.getByRole("slider", { name: "Weight of CO₂" })).toBeDisabled();
  await page.getByRole("slider", { name: "Weight of cost" }).fill("80");
  await expect(page.getByRole("slider", { name: "Weight of lead time" })).toHaveValue("20");
  await expect(page.getByRole("row", { name: /^Max-min .* off / })).toBeVisible();
  await tab(page, "Method");
  await expect(page.getByText("The CO₂ goal is switched off")).toBeVisible();
  await expect(page.getByText("f₂(z₂)")).toHaveCount(0);

  await toggle("Lead time").click();
  await expect(toggle("Cost")).toBeDisabled();
  await expect(page.getByTestId("value-cost")).toHaveText(/^\$3,677,\d\d\d$/);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await expect(page.locator(".printout .curves")).toContainText(/switched off.*switched off/s);
});
