import { cpSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { serve } from "../../scripts/lib/site.ts";
import { changedFrom, drag, expect, menu, press, satisfaction, settled, tab, test } from "./fixtures.ts";

const keptOffline = (page: Page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test("all that a first plan needs is within 1.2 MB, gzipped", async ({ page, context }) => {
  const onDemand = /analyst|calendar|schema/;
  const needed = readdirSync("dist").filter((file) => !onDemand.test(file));
  expect(needed.reduce((sum, file) => sum + gzipSync(readFileSync(join("dist", file))).length, 0)).toBeLessThan(1_200_000);
  await context.route(onDemand, (route) => route.abort());
  await page.reload();
  await expect(satisfaction(page)).toHaveText("82.11%");
});

test("a worker that dies is restarted with the work intact", async ({ page }) => {
  const [worker] = page.workers();
  await worker.evaluate(() => void (self.postMessage = () => self.reportError(new Error("on purpose"))));
  await drag(page, "handle-cost-1", -40, 30);
  await changedFrom(page, "82.11%");
  expect(page.workers()).not.toContain(worker);
});

test("a stop frees a solver that is stuck", async ({ page }) => {
  const [worker] = page.workers();
  await worker.evaluate(() => void setTimeout(() => { for (;;); }));
  await page.getByRole("switch", { name: "CO₂ counts" }).click();
  await press(page, "Stop");
  await menu(page, /^E-bike/);
  await settled(page);
  await expect.poll(() => page.workers().includes(worker)).toBe(false);
});

test("after one visit it works without the server, analyses too", async ({ page }) => {
  const site = await serve();
  const visitor = await page.context().newPage();
  await visitor.goto(site.url);
  await keptOffline(visitor);
  site.close();
  await visitor.reload();
  await expect(satisfaction(visitor)).toHaveText("82.11%");
  await tab(visitor, "Method");
  await expect(visitor.getByText("Step 6")).toBeVisible();
});

test("across an update, each page keeps to the workers of its own build", async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), "relot-"));
  cpSync("dist", folder, { recursive: true });
  const site = await serve(folder);
  const [before, after] = [await page.context().newPage(), await page.context().newPage()];
  await before.goto(site.url);
  await keptOffline(before);

  const old = (await before.locator("html").getAttribute("data-build")) ?? "";
  for (const file of readdirSync(folder)) renameSync(join(folder, file), join(folder, file.replace(old, "42")));
  for (const file of ["index.html", "offline.js"]) writeFileSync(join(folder, file), readFileSync(join(folder, file), "utf8").replaceAll(old, "42"));
  await after.goto(site.url);
  for (const [each, build] of [[after, "42"], [before, old]] as const) {
    await settled(each);
    await tab(each, "Method");
    await expect(each.getByText("Step 6")).toBeVisible();
    expect(each.workers().map((worker) => worker.url())).toEqual(Array(2).fill(`${site.url}${build}-worker.js`));
  }
  site.close();
  rmSync(folder, { recursive: true });
});

const BROKEN_HOSTS: Record<string, RequestListener> = {
  "answers with an error": (_, response) => void response.writeHead(503).end("Down for repairs"),
  "never answers": () => {},
  "stops in the middle of the page": (_, response) => void response.writeHead(200, { "content-type": "text/html" }).write("<!doctype html>"),
};

for (const [trouble, answer] of Object.entries(BROKEN_HOSTS)) {
  test(`the offline copy serves when the host ${trouble}`, async ({ context }) => {
    const [site, visitor] = [await serve(), await context.newPage()];
    await visitor.goto(site.url);
    await keptOffline(visitor);
    site.close();
    const host = createServer(answer).listen(Number(new URL(site.url).port), "127.0.0.1");
    await visitor.goto(`${site.url}?view=orders`);
    await expect(satisfaction(visitor)).toHaveText("82.11%");
    host.closeAllConnections();
    host.close();
  });
}

test("opened as a file, the page says why it cannot start", async ({ context }) => {
  const visitor = await context.newPage();
  await visitor.goto(pathToFileURL("dist/index.html").href);
  await expect(visitor.getByText("Relot cannot start from a file:// address")).toBeVisible();
});
