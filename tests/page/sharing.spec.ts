import { readFileSync } from "node:fs";
import { referenceCase, relot } from "../../scripts/lib/relot.ts";
import { changedFrom, downloaded, drag, expect, explore, field, menu, openFile, press, satisfaction, settled, share, tab, table, test } from "./fixtures.ts";

test("a link reopens the same plan in a clean profile", async ({ page, browser }) => {
  await drag(page, "handle-lead_time-1", -40, 20);
  const dragged = await changedFrom(page, "82.11%");
  await tab(page, "Scenario");
  await field(page, "Demand").fill("6400");
  const edited = await changedFrom(page, dragged);
  const link = await share(page);
  expect(link.length).toBeLessThan(2000);

  const other = await (await browser.newContext()).newPage();
  await other.goto(link);
  await settled(other);
  await expect(satisfaction(other)).toHaveText(edited);
  await expect(other.getByTestId("value-cost")).toHaveText(await page.getByTestId("value-cost").innerText());
  await other.context().close();
});

test("a cut or damaged link says so", async ({ page }) => {
  const link = await share(page);
  const middle = link.length - 300;
  for (const broken of [link.slice(0, -9), link.slice(0, middle) + (link[middle] === "A" ? "B" : "A") + link.slice(middle + 1)]) {
    await page.goto("about:blank");
    await page.goto(broken);
    await expect(page.getByRole("alert")).toContainText("cut short or damaged");
  }
});

test("work survives a reload, unfinished text too, and a link never overwrites it", async ({ page, site }) => {
  await tab(page, "Scenario");
  await field(page, "Name").fill("Mine");
  await field(page, "Due in").fill("soon");
  await page.reload();
  await tab(page, "Scenario");
  await expect(field(page, "Due in")).toHaveValue("soon");

  const link = relot(referenceCase("small"), "link", "--page", site.url).trim();
  await page.goto(link);
  await expect(satisfaction(page)).toHaveText("86.54%");
  await page.goto(site.url);
  await expect(page.getByRole("heading", { name: "Mine" })).toBeVisible();

  await page.goto(link);
  await tab(page, "Scenario");
  await field(page, "Name").fill("Theirs, edited");
  await page.reload();
  await expect(page.getByRole("heading", { name: "Theirs, edited" })).toBeVisible();
  await menu(page, "Your scenarios…");
  await press(page, "Open Mine");
  await expect(page.getByText("“soon” is not a number")).toBeVisible();
});

test("a scenario saves and opens as JSON, and a bad file changes nothing", async ({ page }) => {
  const saved = JSON.parse((await downloaded(page, () => menu(page, "Save as JSON"))).toString());
  expect(saved).toMatchObject(referenceCase("paper-as-run"));
  saved.machines[2].yield = 95;
  await openFile(page, "bad.json", saved);
  await expect(page.getByRole("alert")).toContainText("machines, row 3 “Machine 3”, yield");
  await settled(page);
  await press(page, "Dismiss");
  await openFile(page, "good.json", referenceCase("whole-trucks"));
  await expect(satisfaction(page)).toHaveText("80.02%");
});

test("what release 1 stored in a browser, and its link, still open", async ({ page, site }) => {
  const stored = JSON.parse(readFileSync("tests/frozen/storage-v1.json", "utf8"));
  await page.evaluate((items) => Object.assign(localStorage, items), stored);
  await page.reload();
  await expect(page.getByText("“soon” is not a number")).toBeVisible();
  await tab(page, "Scenario");
  await field(page, "Due in").fill("15");
  await expect(satisfaction(page)).toHaveText("82.11%");
  await page.goto(site.url + new URL(readFileSync("tests/frozen/link-v1.txt", "utf8")).hash);
  await expect(page.getByRole("heading", { name: "E-bike motor workshop" })).toBeVisible();
});

test("the address keeps the view, for a reload and for Back", async ({ page }) => {
  await table(page, "Routes");
  await explore(page, "Flow");
  await page.reload();
  await expect(page.getByRole("heading", { name: /^Where do the units/ })).toBeVisible();
  await page.goBack();
  await page.goBack();
  await expect(page.locator("#panel [aria-pressed=true]")).toContainText("Routes");
});

test("Back after editing a link's scenario changes the view and keeps the edit", async ({ page, site }) => {
  await page.goto(relot(referenceCase("small"), "link", "--page", site.url).trim());
  await expect(satisfaction(page)).toHaveText("86.54%");
  await tab(page, "Scenario");
  await field(page, "Name").fill("Edited");
  await page.goBack();
  await expect(page.getByTestId("plan-picture")).toBeVisible();
  await expect(page.getByRole("heading", { name: "Edited" })).toBeVisible();
  expect(page.url()).toBe(site.url);
});

test("a plan travels in a file and on in a link, though a better one exists", async ({ page, context }) => {
  await openFile(page, "pumps.json", readFileSync("tests/frozen/scenario-with-plan-v1.json"));
  await expect(page.getByTestId("status")).toContainText(/The shared plan, checked ·Within [\d.]+ points of the best/);
  await expect(page.getByTestId("value-cost")).toHaveText("$1,100");
  const saved = await downloaded(page, () => menu(page, /^Save with its plan/));
  expect(saved.toString()).toBe(readFileSync("tests/frozen/scenario-with-plan-v1.json", "utf8"));

  const [link, other] = [await share(page), await context.newPage()];
  await other.goto(link);
  await expect(other.getByTestId("value-cost")).toHaveText("$1,100");
  await press(other, "Search for a better one");
  await settled(other);
  await expect(other.getByTestId("changes")).toContainText("buy 100 more recycled from Yard");
  await other.reload();
  await expect(other.getByTestId("value-cost")).toHaveText("$800");
  const third = await context.newPage();
  await third.goto(link);
  await expect(third.getByTestId("value-cost")).toHaveText("$1,100");
});

test("a link that carries a plan still opens", async ({ page, site }) => {
  await page.goto(site.url + new URL(readFileSync("tests/frozen/link-with-plan-v1.txt", "utf8")).hash);
  await expect(page.getByTestId("value-cost")).toHaveText("$1,100");
});

test("a link with a pin, a setting and fitted curves still opens", async ({ page, site }) => {
  const { search, hash } = new URL(readFileSync("tests/frozen/link-with-pins-v1.txt", "utf8"));
  await page.goto(site.url + search + hash);
  await expect(page.getByTestId("money")).toHaveText("$1,000");
  await expect(page.getByRole("columnheader", { name: "A: Two quotes (made up)" })).toBeVisible();
  await expect(page.getByRole("button", { name: "Show the curves" })).toBeVisible();
});

test("a carried plan that breaks a rule is named, and never shown", async ({ page }) => {
  const file = JSON.parse(readFileSync("tests/frozen/scenario-with-plan-v1.json", "utf8"));
  file.plan.purchases[0].units = 99;
  await openFile(page, "short.json", file);
  await expect(page.getByRole("alert")).toContainText(/fails the check, and is set aside\. .*Seal/);
  await settled(page);
  await expect(page.getByTestId("status")).not.toContainText("shared plan");
});
