import { launch } from "puppeteer-core";
import { expect, expectNoSeriousFault, explore, field, menu, openFile, satisfaction, tab, table, test } from "./fixtures.ts";

const ANALYSES = ["Sweep an input", "Overrides", "Compare", "The front", "Ways to balance", "Limits", "Flow", "Chance of filling the order", "Uncertain demand"];

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds no serious fault in the ${colorScheme} theme`, async ({ page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    for (const name of ["Plan", "Orders", "Explore", "Method"]) {
      await tab(page, name);
      await expectNoSeriousFault(page);
    }
    for (const name of ANALYSES) {
      await explore(page, name);
      await expectNoSeriousFault(page);
    }
    await table(page, "Offers");
    await field(page, "Minimum, offer 1").fill("9999");
    await page.getByText("Exact values").first().click();
    await openFile(page, "machines.csv", "Name,Capacity\nMachine 1,5");
    await expect(page.getByRole("combobox", { name: "Into", exact: true })).toBeVisible();
    await menu(page, "Your scenarios…");
    await openFile(page, "bad.json", "{");
    await expect(page.getByText("did not open")).toBeVisible();
    await expectNoSeriousFault(page);
  });
}

test("the menu, the tabs and the form work by keyboard", async ({ page }) => {
  const keys = async (...names: string[]) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await keys("Tab", "Enter", "Tab", "Escape");
  await expect(page.getByRole("button", { name: "Scenarios" })).toBeFocused();
  await page.getByRole("tab", { name: "Plan", exact: true }).focus();
  for (const name of ["Orders", "Scenario"]) {
    await keys("ArrowRight");
    await expect(page.getByRole("tab", { name, selected: true })).toBeFocused();
  }
  await keys("Tab", "Tab", "Tab");
  await page.keyboard.type("7");
  await expect(satisfaction(page)).toHaveText("78.96%");
});

test("the main job works in Firefox", async ({ site }) => {
  const firefox = await launch({ browser: "firefox", executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr", defaultViewport: { width: 1440, height: 900 } });
  try {
    const page = await firefox.newPage();
    const proven = (on: typeof page) => () =>
      on.evaluate(() => document.body.innerText.includes("Proven best") && document.querySelector("[data-testid=satisfaction]")?.textContent);
    await page.goto(site.url);
    await expect.poll(proven(page)).toBe("82.11%");

    await page.hover("[data-testid=handle-co2-1]");
    const box = await page.$eval("[data-testid=handle-co2-1]", (handle) => handle.getBoundingClientRect().toJSON());
    await page.mouse.down();
    await page.mouse.move(Math.round(box.x - 10), Math.round(box.y + 36), { steps: 5 });
    await page.mouse.up();
    await expect.poll(proven(page)).toMatch(/^[67]\d\.\d\d%$/);
    await page.click("#tab-1");
    await page.locator("#order-0-demand").fill("6400");
    await expect.poll(() => page.evaluate(() => document.body.innerText)).toMatch(/Proven best[^]*6,400 products/);

    // The browser's clipboard cannot be read from a test, so the link is caught on its way there.
    await page.evaluate(() => void (navigator.clipboard.writeText = async (link) => void (document.title = link)));
    await page.click("[data-testid=share]");
    await expect.poll(() => page.title()).toContain("#v1.");
    const visitor = await (await firefox.createBrowserContext()).newPage();
    await visitor.goto(await page.title());
    await expect.poll(proven(visitor)).toBe(await proven(page)());
    await visitor.click("#tab-6");
    await expect.poll(() => visitor.evaluate(() => document.body.innerText)).toContain("Step 6");
  } finally {
    await firefox.close();
  }
});
