import type { Page } from "@playwright/test";
import { Dice } from "../../scripts/lib/made-up/dice.ts";
import { centre, drag, expect, field, satisfaction, settled, test } from "./fixtures.ts";

const HANDLES = ["cost", "co2", "lead_time"].flatMap((goal) => [0, 1, 2, 3].map((index) => `handle-${goal}-${index}`));

const points = (page: Page) => page.locator(".handle").evaluateAll((handles) => handles.map((handle) => Number(handle.getAttribute("aria-valuenow"))));

async function touch(page: Page, { x, y }: { x: number; y: number }, across: number) {
  const screen = await page.context().newCDPSession(page);
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
  for (const share of [0.5, 1]) await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x: x + share * across, y }] });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await screen.detach();
}

test.use({ hasTouch: true, viewport: { width: 1800, height: 1000 } });

test("in a long run of grabs, keys, touches and undos, each one takes", async ({ page }) => {
  test.slow();
  const dice = new Dice(17);
  const past: number[][] = [];
  const future: number[][] = [];
  const ways: Record<string, (handle: string, across: number) => Promise<unknown>> = {
    mouse: (handle, across) => drag(page, handle, across, 0),
    "mouse, from a field": async (handle, across) => {
      await field(page, "Ideal cost").focus();
      await drag(page, handle, across, 0);
    },
    "mouse, letting go of Shift": async (handle, across) => {
      const { x, y } = await centre(page, handle);
      await page.keyboard.down("Shift");
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.keyboard.up("Shift");
      await page.mouse.move(x + across, y, { steps: 3 });
      await page.mouse.up();
    },
    touch: async (handle, across) => touch(page, await centre(page, handle), across),
    key: (handle, across) => page.getByTestId(handle).press(across > 0 ? "ArrowRight" : "ArrowLeft"),
  };
  const used = new Set<string>();
  for (let step = 0; step < 150; step++) {
    const before = await points(page);
    const [from, to, keys] = dice.chance(0.7) ? [past, future, "Control+Z"] : [future, past, "Control+Shift+Z"];
    if (dice.chance(0.3) && from.length > 0) {
      await page.keyboard.press(keys);
      expect(await points(page), `step ${step}: ${keys}`).toEqual(from.pop());
      to.push(before);
      continue;
    }
    const at = dice.between(0, HANDLES.length - 1);
    const way = Object.keys(ways)[dice.between(0, Object.keys(ways).length - 1)];
    // Towards the side with more room. An end goes in and out in turn.
    const room = (side: number) => ((at % 4) + side + 4) % 4 === (at % 4) + side ? Math.abs(before[at + side] - before[at]) : (before[at - (at % 4) + 3] - before[at - (at % 4)]) / 3;
    const sign = room(1) > room(-1) ? 1 : -1;
    await ways[way](HANDLES[at], sign * dice.between(18, 24));
    const moved = (await points(page)).map((value, index) => Math.sign(value - before[index]));
    expect(moved, `step ${step}: ${way} on ${HANDLES[at]}`).toEqual(HANDLES.map((_, index) => (index === at ? sign : 0)));
    past.push(before);
    future.length = 0;
    used.add(way).add(HANDLES[at]);
  }
  expect(used.size).toBe(HANDLES.length + Object.keys(ways).length);
  for (let steps = past.length; steps > 0; steps--) await page.keyboard.press("Control+Z");
  await expect(satisfaction(page)).toHaveText("82.11%");
  await settled(page);
});

test("two quick nudges move a point, and a double click removes it", async ({ page }) => {
  const before = await points(page);
  const { x, y } = await centre(page, "handle-co2-1");
  await page.mouse.move(x, y);
  for (const clickCount of [1, 2]) {
    await page.mouse.down({ clickCount });
    await page.mouse.move(x - 4 * clickCount, y);
    await page.mouse.up({ clickCount });
  }
  const nudged = await points(page);
  expect([nudged.length, nudged[5] < before[5]]).toEqual([12, true]);
  await page.getByTestId("handle-co2-1").dblclick();
  await expect(page.locator(".handle")).toHaveCount(11);
});

test("of two points that overlap the nearer is grabbed, even under the plan's marker", async ({ page }) => {
  const [first, second] = [await centre(page, "handle-co2-1"), await centre(page, "handle-co2-2")];
  await drag(page, "handle-co2-2", first.x - second.x + 8, first.y - second.y);
  const before = await points(page);
  await drag(page, "handle-co2-1", -30, 0);
  expect((await points(page)).map((value, index) => value < before[index])).toEqual(HANDLES.map((_, index) => index === 5));
  const layer = (selector: string, part?: string) => page.locator(selector).first().evaluate((element, part) => Number(getComputedStyle(element, part).zIndex) || 0, part);
  expect(await layer(".handle")).toBeGreaterThan(await layer(".marker", "::before"));
});

test("undo goes by the key's place on a Cyrillic keyboard", async ({ page }) => {
  const before = await points(page);
  await drag(page, "handle-cost-1", -30, 0);
  await page.evaluate(() => document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "я", code: "KeyZ", ctrlKey: true, bubbles: true })));
  expect(await points(page)).toEqual(before);
});
