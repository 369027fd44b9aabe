import { referenceCase } from "../../scripts/lib/relot.ts";
import { changedFrom, drag, expect, explore, field, numberIn, openFile, openPumps, press, satisfaction, settled, tab, table, test } from "./fixtures.ts";

const GOALS = ["cost", "co2", "lead_time"];

test.describe("on a laptop", () => {
  test.use({ viewport: { width: 1366, height: 680 } });

  test("the first screen shows the result, the curves and the plan", async ({ page }) => {
    await expect(satisfaction(page)).toHaveText("82.11%");
    await expect(page.getByText("Held down by cost, CO₂ and lead time.")).toBeInViewport();
    const ofGoals = GOALS.flatMap((goal) => [`value-${goal}`, `marker-${goal}`, `handle-${goal}-0`, `handle-${goal}-3`]);
    for (const id of ["satisfaction", "plan-figures", "plan-picture", ...ofGoals]) await expect(page.getByTestId(id)).toBeInViewport({ ratio: 1 });
    await expect(page.getByTestId("plan-figures")).toContainText(/Cost a product\$598\.\d\d.*10\.11 days/);
    await expect(page.getByRole("region", { name: "Purchases" }).getByRole("row")).toHaveCount(13);
  });

  test("the goals fold to a strip that leaves the tables the width, and one that is off folds by itself", async ({ page }) => {
    const width = async () => (await page.locator("#panel").boundingBox())?.width ?? NaN;
    await page.getByRole("switch", { name: "CO₂ counts" }).click();
    await expect(page.getByTestId("handle-co2-1")).toHaveCount(0);
    await expect(page.getByTestId("value-co2")).toBeVisible();
    const before = await width();
    await page.getByRole("button", { name: "Fold the goals" }).dblclick();
    await expect(page.getByRole("slider")).toHaveCount(0);
    expect(await width()).toBeGreaterThan(before + 300);
    await page.reload();
    await press(page, "Show the curves");
    await expect(page.getByTestId("handle-cost-1")).toBeVisible();
  });

  test("on a calendar the first rows of stock and lots are in sight", async ({ page }) => {
    await openPumps(page);
    for (const row of ["item", "opening", "lot"]) await expect(page.locator(`.by-period tr.${row}`).first().locator("th")).toBeInViewport({ ratio: 1 });
  });

  test("the goals and the result stay in view at the foot of the form and of an analysis", async ({ page }) => {
    for (const [name, foot] of [["Scenario", "Add component"], ["Method", "Download LP"]]) {
      await tab(page, name);
      await expect(page.locator(".report[aria-busy=true]")).toHaveCount(0);
      await page.getByRole("button", { name: foot }).scrollIntoViewIfNeeded();
      for (const id of ["satisfaction", ...GOALS.map((goal) => `value-${goal}`)]) await expect(page.getByTestId(id)).toBeInViewport({ ratio: 1 });
    }
  });

  test("the picture follows a drag, and then the page says what changed", async ({ page }) => {
    const [picture, cost] = [page.getByTestId("plan-picture"), page.getByTestId("value-cost")];
    const [before, costBefore, marker] = [await picture.innerText(), await cost.innerText(), await page.getByTestId("marker-cost").boundingBox()];
    await drag(page, "handle-co2-1", -40, 25, () => expect(picture).not.toHaveText(before, { useInnerText: true }));
    await changedFrom(page, "82.11%");
    const [, rise] = /cost \+\$([\d,]+) · CO₂ −[\d,]+ kg/.exec(await page.getByTestId("changes").innerText()) ?? [];
    expect(Math.abs(numberIn(await cost.innerText()) - numberIn(costBefore) - numberIn(rise))).toBeLessThanOrEqual(1);
    await expect(page.getByTestId("changes")).toContainText(/Component \d: buy [\d,]+ fewer recycled from Recycler \d/);
    for (const goal of GOALS) await expect(page.getByTestId(`ghost-${goal}`)).toBeVisible();
    const ghost = await page.getByTestId("ghost-cost").boundingBox();
    expect(Math.abs((ghost?.x ?? NaN) + (ghost?.width ?? NaN) / 2 - (marker?.x ?? NaN))).toBeLessThan(2);
  });

  test("a drag draws nothing in the form beside it", async ({ page }) => {
    await table(page, "Offers");
    await drag(page, "handle-cost-1", -10, 5, async () => {
      await page.evaluate(() => {
        const count = new MutationObserver((changes) => (document.body.dataset.changes = String(changes.length)));
        count.observe(document.querySelector("#panel") ?? document, { subtree: true, childList: true, attributes: true, characterData: true });
      });
      await page.mouse.move(300, 120, { steps: 8 });
      await expect(satisfaction(page)).not.toHaveText("82.11%");
      await expect(page.locator("body")).not.toHaveAttribute("data-changes");
    });
  });

  test("long names push no figure out of view", async ({ page }) => {
    const long = JSON.stringify(referenceCase("paper-as-run")).replace(/(Component|Recycler) /g, "$1 with a name that goes on".padEnd(150, " and on") + " ");
    await openFile(page, "long.json", long);
    await expect(page.getByTestId("plan-picture")).toContainText("goes on");
    const purchases = page.getByRole("region", { name: "Purchases" });
    const price = await purchases.getByRole("columnheader", { name: "Unit price" }).boundingBox();
    expect((price?.x ?? NaN) + (price?.width ?? NaN)).toBeLessThan(1300);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(1366);
  });
});

test("the chance of filling the order is its analysis's, and one click makes the plan safer", async ({ page }) => {
  const chance = page.getByTestId("chance");
  await expect(chance).toHaveText(/^[1-4]?\d(\.\d)?%$/);
  const shown = await chance.innerText();
  await explore(page, "Chance of filling the order");
  await expect(page.getByRole("heading", { name: `This plan fills the order ${shown} of the time` })).toBeVisible();
  await tab(page, "Plan");
  await press(page, "Make it 95%");
  await expect(chance).toHaveText(/^9[4-6](\.\d)?%$/);
  await tab(page, "Scenario");
  expect(Number(await field(page, "Safety margin").inputValue())).toBeGreaterThan(0);
});

test("Flow has the units of Purchases", async ({ page }) => {
  const bought = new Map<string, number>();
  for (const row of await page.getByRole("region", { name: "Purchases" }).locator("tbody tr").all()) {
    const [supplier, , , units] = await row.getByRole("cell").allTextContents();
    bought.set(supplier, (bought.get(supplier) ?? 0) + numberIn(units));
  }
  expect(bought.size).toBe(4);
  await explore(page, "Flow");
  for (const [supplier, units] of bought) await expect(page.getByRole("img", { name: `${supplier}: ${units.toLocaleString("en")} parts` })).toBeAttached();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 740 }, hasTouch: true, isMobile: true });

  test("one curve at a time stands above the picture, and the result never leaves", async ({ page }) => {
    await expect(page.getByTestId("handle-co2-1")).toBeHidden();
    await press(page, /^CO₂/);
    await expect(page.getByTestId("handle-cost-1")).toBeHidden();
    await expect(page.getByTestId("handle-co2-1")).toBeInViewport();
    await expect(page.getByTestId("plan-picture")).toBeInViewport({ ratio: 0.5 });
    for (const name of ["Plan", "Scenario", "Orders", "Explore", "Method"]) {
      await tab(page, name);
      await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
      await expect(satisfaction(page)).toBeInViewport({ ratio: 1 });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    }
    await settled(page);
  });
});
