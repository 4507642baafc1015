import axe from "axe-core";
import { expect, test } from "./workbench.ts";

const TABS = ["Draws", "Convergence", "Cloud", "Sweep", "Working prior"];

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds nothing on any tab in the ${colorScheme} theme`, async ({ bench, page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await bench.open();
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    await page.evaluate(axe.source);
    for (const tab of TABS) {
      await bench.button(tab).click();
      const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
      expect(violations.map(({ id, nodes }) => `${tab}: ${id} at ${nodes.map((node) => node.target)}`)).toEqual([]);
    }
  });
}

for (const width of [390, 1920]) {
  test(`no tab is wider than a ${width} px screen`, async ({ bench, page }) => {
    await page.setViewportSize({ width, height: 900 });
    await bench.open();
    for (const tab of TABS) {
      await bench.button(tab).click();
      expect(await page.evaluate(() => document.documentElement.scrollWidth), tab).toBe(width);
    }
  });
}

test("the chosen theme is kept", async ({ bench, page }) => {
  await bench.open();
  await bench.button("Dark").click();
  await page.reload();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  expect(await page.evaluate(() => localStorage.getItem("mixwell.theme"))).toBe("dark");
});

test.describe("on a dense screen", () => {
  test.use({ deviceScaleFactor: 2 });

  test("canvases have a pixel for each of the screen's", async ({ bench, page }) => {
    await bench.open();
    const density = (canvas: HTMLCanvasElement) => canvas.width / canvas.getBoundingClientRect().width;
    await expect.poll(() => page.locator("canvas").first().evaluate(density)).toBeCloseTo(2, 1);
  });
});
