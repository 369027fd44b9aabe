import { centre, changedFrom, drag, expect, field, menu, press, satisfaction, settled, test } from "./fixtures.ts";

test("the plan follows a drag while the axes hold still, and the drag is one step to undo", async ({ page }) => {
  const labels = () => page.getByRole("region", { name: "CO₂", exact: true }).locator("svg text").allTextContents();
  const [before, cost] = [await labels(), await page.getByTestId("value-cost").innerText()];
  await drag(page, "handle-co2-1", -70, 40, async () => {
    await expect(page.getByTestId("value-cost")).not.toHaveText(cost);
    expect(await labels()).toEqual(before);
  });
  const dragged = await changedFrom(page, "82.11%");
  expect(parseFloat(dragged)).toBeLessThan(80);
  await press(page, "Undo");
  await expect(satisfaction(page)).toHaveText("82.11%");
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
  await page.keyboard.press("Control+Shift+Z");
  await expect(satisfaction(page)).toHaveText(dragged);
});

test("a table that comes into view during a drag catches up, under the satisfaction", async ({ page }) => {
  const purchases = page.getByRole("region", { name: "Purchases" });
  const before = await purchases.textContent();
  await drag(page, "handle-co2-1", -40, 30, async () => {
    await page.evaluate(() => scrollTo(0, 700));
    await expect(purchases).not.toHaveText(before ?? "");
    await expect(satisfaction(page)).toBeInViewport();
  });
});

test("a point stops at its neighbours", async ({ page }) => {
  await drag(page, "handle-cost-1", 600, 400);
  await settled(page);
  const [point, next] = [await centre(page, "handle-cost-1"), await centre(page, "handle-cost-2")];
  expect(point.x).toBeLessThan(next.x);
  expect(point.y).toBeCloseTo(next.y, 0);
});

test("the keyboard moves, adds and removes points", async ({ page }) => {
  const handles = page.locator("[data-testid^=handle-cost]");
  await page.getByTestId("handle-cost-1").press("Shift+ArrowDown");
  await changedFrom(page, "82.11%");
  await page.keyboard.press("Enter");
  await expect(handles).toHaveCount(5);
  await page.getByTestId("handle-cost-2").press("Delete");
  await expect(handles).toHaveCount(4);
});

test("points can be typed, and one out of order is marked", async ({ page }) => {
  await page.getByRole("region", { name: "CO₂", exact: true }).getByText("Exact values").click();
  const value = field(page, "CO₂ point 2, value");
  await value.fill("2250000");
  await expect(page.getByText("Values must rise").first()).toBeVisible();
  await value.fill("2150000.0");
  await changedFrom(page, "82.11%");
  await expect(value).toHaveValue("2150000.0");
  await press(page, "Add a point");
  await expect(page.getByTestId("handle-co2-4")).toBeVisible();
});

test("the paper as printed is out of reach, and fitted curves bring it within", async ({ page }) => {
  await menu(page, /^The paper, as printed/);
  await expect(satisfaction(page)).toHaveText("0.00%");
  await expect(page.getByTestId("story")).toContainText(/out of reach.*cost by \$2\d\d,\d\d\d/);
  await press(page, "Fit curves to this scenario");
  expect(parseFloat(await changedFrom(page, "0.00%"))).toBeGreaterThan(50);
  await expect(page.getByText(/^The curves now fit what the plant can reach: cost from \$[\d,]+ to \$[\d,]+; CO₂/)).toBeVisible();
});

test("a goal's ends are fields, beside what the plant can reach", async ({ page }) => {
  await expect(page.getByText("Reachable: 1,972,345 kg to")).toBeVisible();
  await field(page, "Ideal CO₂").fill("2400000");
  await expect(field(page, "Ideal CO₂")).toHaveAccessibleDescription("The ideal must be below the unacceptable value.");
  await field(page, "Unacceptable CO₂").fill("2800000");
  expect(parseFloat(await changedFrom(page, "82.11%"))).toBeGreaterThan(83);
  await expect(page.getByTestId("handle-co2-1")).toHaveAttribute("aria-valuenow", "2600000");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });

  test("nothing spills sideways, and a finger drags a point", async ({ page, context }) => {
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.getByTestId("handle-cost-1").scrollIntoViewIfNeeded();
    const { x, y } = await centre(page, "handle-cost-1");
    const screen = await context.newCDPSession(page);
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
    for (const down of [8, 16, 24]) await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x, y: y + down }] });
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await changedFrom(page, "82.11%");
    expect((await centre(page, "handle-cost-1")).y).toBeCloseTo(y + 24, -1);
  });
});

test("an ideal is read as the axis writes it, and a mistake leaves the plan from before the typing", async ({ page }) => {
  const [ideal, cost] = [field(page, "Ideal cost"), page.getByTestId("value-cost")];
  const before = await cost.innerText();
  await ideal.selectText();
  await page.keyboard.type("5000000", { delay: 250 });
  await expect(page.getByTestId("story")).toContainText("out of date");
  await expect(cost).toHaveText(before);
  await ideal.fill("3.7M");
  await ideal.blur();
  await expect(ideal).toHaveValue("3,700,000");
});
