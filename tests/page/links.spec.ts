import { randomBytes } from "node:crypto";
import type { Browser, Page } from "@playwright/test";
import { referenceCase, relot } from "../../scripts/lib/relot.ts";
import { analysed, atRest, changedFrom, drag, expect, explore, field, menu, openFile, openPumps, press, satisfaction, saved, settled, share, tab, test } from "./fixtures.ts";

/** What the tab shows, with the text of its fields. */
async function shown(page: Page) {
  await atRest(page);
  await analysed(page);
  return page.locator("#panel").evaluate((panel: HTMLElement) => [panel.innerText, ...[...panel.querySelectorAll("input, select")].map((control: HTMLInputElement) => control.value)]);
}

async function expectTheSameElsewhere(page: Page, browser: Browser) {
  const own = await shown(page);
  const other = await browser.newPage({ viewport: page.viewportSize() });
  await other.goto(await share(page));
  await expect.poll(() => shown(other)).toEqual(own);
  await other.close();
}

const SET_UP: Record<string, (page: Page) => Promise<unknown>> = {
  "a sweep": async (page) => {
    await explore(page, "Sweep an input");
    await field(page, "Table").selectOption("Offers");
    await field(page, "Row").selectOption({ index: 2 });
    await field(page, "Set it").selectOption("to values");
    await page.getByRole("textbox", { name: "Values" }).fill("90; 100,5");
    await press(page, "Run");
    await expect(page.getByRole("row", { name: /^100\.5 Proven/ })).toBeVisible();
  },
  "Table 8": async (page) => {
    await tab(page, "Method");
    await press(page, /^Table 8/);
    await expect(page.getByRole("row", { name: /^18 As published/ })).toBeVisible();
  },
  "a point of the front": async (page) => {
    await explore(page, "The front");
    await analysed(page);
    await page.getByRole("button", { name: /· 6\.15 days$/ }).last().press("Enter");
    await expect(page.getByText(/^The chosen plan: /)).toBeVisible();
  },
  "the chance of filling": async (page) => {
    await explore(page, "Chance of filling the order");
    await field(page, "Chance wanted (%)").fill("80");
    await expect(page.getByText("To fill it 80% of the time")).toBeVisible();
  },
  "one component's unused offers": async (page) => {
    await explore(page, "Unused offers");
    await page.getByRole("combobox", { name: "Component" }).selectOption("Component 2");
  },
  "orders with their date, and the goals folded": async (page) => {
    await tab(page, "Orders");
    await field(page, "Order date").fill("2031-05-06");
    await press(page, "Fold the goals");
  },
  "a comparison with a pin": async (page) => {
    await explore(page, "Compare");
    await press(page, "Pin this plan");
    await drag(page, "handle-cost-1", -40, 30);
    await changedFrom(page, "82.11%");
    await expect(page.getByRole("region", { name: "Lots that differ" })).toBeVisible();
  },
};

for (const [name, setUp] of Object.entries(SET_UP)) {
  test(`a link from ${name} shows the same in a fresh browser`, async ({ page, browser }) => {
    await setUp(page);
    await expectTheSameElsewhere(page, browser);
  });
}

test("sharing ends a calendar's search, so that both have the same orders", async ({ page, browser }) => {
  await openPumps(page);
  await press(page, /^Search/);
  await expect(page.getByTestId("status")).toContainText("Searching for");
  const other = await browser.newPage();
  await other.goto(await share(page));
  await atRest(page);
  await atRest(other);
  expect((await saved(other, /^Save with its plan/)).plan).toEqual((await saved(page, /^Save with its plan/)).plan);
  await other.close();
});

const RELEASED_VIEWS = {
  Orders: ["orders"],
  Scenario: ["components", "offers", "suppliers", "machines", "routes", "assemblers"],
  Explore: ["sweep", "what-matters", "overrides", "compare", "front", "balance", "limits", "unused-offers", "flow", "chance", "demand"],
  Method: ["method"],
};
const RELEASED_OF_A_CALENDAR = {
  Scenario: ["products", "bill", "builds", "cores", "recoveries", "forecast", "returns", "open-orders", "capacity", "minimum-stock", "prices", "order-limits", "locks"],
  Plan: ["stock", "loads", "timeline", "lots"],
};

test("every released view's key still opens it", async ({ page, site }) => {
  for (const views of [RELEASED_VIEWS, RELEASED_OF_A_CALENDAR]) {
    for (const [name, keys] of Object.entries(views)) {
      for (const key of keys) {
        await page.goto(`${site.url}?view=${key}`);
        await expect(page.getByRole("tab", { selected: true })).toHaveText(name);
        expect(page.url()).toBe(`${site.url}?view=${key}`);
      }
    }
    await menu(page, /^Pumps, week by week/);
  }
});

test("Back from a link returns to one's own work, and Forward to the link as it was left", async ({ page, site }) => {
  const heading = (name: string) => expect(page.getByRole("heading", { name, exact: true })).toBeVisible();
  await tab(page, "Scenario");
  await field(page, "Name").fill("Mine");
  const { hash } = new URL(relot({ ...referenceCase("small"), name: "Theirs" }, "link").trim());
  // The first only changes the fragment, and the second loads the page again.
  for (const address of [page.url(), site.url]) {
    await page.goto(address + hash);
    await heading("Theirs");
    await tab(page, "Scenario");
    await field(page, "Name").fill("Theirs, edited");
    if (address === site.url) await page.goBack();
    await page.goBack();
    await heading("Mine");
    await page.goForward();
    await heading("Theirs, edited");
    await page.goBack();
    await heading("Mine");
  }
});

test("a link opens after a mail program has had it", async ({ page, site }) => {
  const link = relot(referenceCase("small"), "link", "--page", `${site.url}?view=orders`).trim();
  for (const mangled of [`${link}%20`, `${link}>`, link.replace("#", "%23")]) {
    await page.goto("about:blank");
    await page.goto(mangled);
    await expect(satisfaction(page)).toHaveText("86.54%");
    await expect(page.getByRole("tab", { selected: true })).toHaveText("Orders");
  }
});

test("a plant that is too large for a link is offered as a file alone", async ({ page }) => {
  const components = Array.from({ length: 5000 }, () => ({ name: randomBytes(100).toString("hex"), bought_ready: true }));
  const offers = components.map(({ name }) => ({ component: name, supplier: randomBytes(100).toString("hex"), unit_cost: 1 }));
  await openFile(page, "large.json", { ...referenceCase("small"), name: "Very large", components, offers, routes: [] });
  await expect(page.getByRole("heading", { name: "Very large" })).toBeVisible();
  await page.getByTestId("share").click();
  await expect(page.getByText("which browsers refuse")).toBeVisible();
  await expect(page.getByRole("button", { name: "Save the file" })).toBeVisible();
  await expect(page.getByText("Link copied")).toHaveCount(0);
  await menu(page, /^The paper, as run/);
  await settled(page);
});
