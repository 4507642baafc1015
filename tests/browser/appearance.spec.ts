import axe from "axe-core";
import { expect, mixwell, test } from "./workbench.ts";

const TABS = ["Race", "Convergence", "Cloud", "Sweep", "Working prior", "Maths", "Set up"];

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds nothing on any tab in the ${colorScheme} theme`, async ({ bench, page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await bench.open();
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    await page.evaluate(axe.source);
    for (const tab of TABS) {
      await (tab === "Set up" ? bench.setUp() : bench.view(tab));
      const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
      expect(violations.map(({ id, nodes }) => `${tab}: ${id} at ${nodes.map((node) => node.target)}`)).toEqual([]);
    }
  });
}

const OTHER_PAGES = [
  "#/",
  "#/labs",
  "#/lessons",
  "#/lessons/gibbs",
  "#/mark",
  "#/figures",
  "#/glossary",
  "#/student-t?sampler=conditional&only=planes,scores,playback,alpha&lesson=conditional&stop=4",
  "#/student-t?embed=1&only=planes,scores,nu",
  "#/robit?tab=em&draws=200",
  "#/motif?tab=pictures&draws=200",
  "#/probit?tab=maths&draws=200",
  "#/poisson-ar1?draws=200",
  "#/hierarchical?tab=code&draws=200",
  "#/model?example=eight_schools&draws=200",
  "#/model?example=rats&draws=200",
  "#/model?example=eyes&tab=summary&draws=200",
  "#/model?example=falls&tab=results&draws=200",
  "#/model?example=falls&tab=compare&compare-with=falls_pooled&draws=200",
  "#/model?example=pump&tab=methods&draws=200",
  "#/model?model=model%7Boops",
  "#/hierarchical?sampler=asis&sampler=nuts&draws=200",
];

for (const [colorScheme, width] of [["light", 1366], ["dark", 1366], ["light", 390]] as const) {
  test(`every other kind of page passes axe and fits, ${colorScheme} at ${width} px`, async ({ bench, page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await page.setViewportSize({ width, height: 660 });
    await page.addInitScript(axe.source);
    const check = async (name: string) => {
      await bench.frames(1);
      await bench.atRest();
      const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
      expect.soft(violations.map(({ id, nodes }) => `${id} at ${nodes.map((node) => node.target)}`), name).toEqual([]);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(width);
    };
    for (const link of OTHER_PAGES) {
      await bench.visit(link);
      await check(link);
    }
    await bench.visit("#/diagnose/two-level");
    await bench.drop({ "draws.csv": mixwell("run", "two-level", "--sampler", "asis", "--out", "-") });
    await expect(bench.panel("Trace")).toBeVisible();
    await check("Diagnose");
    await bench.open("#/student-t");
    await bench.drop({ "mine.csv": "x,y\n1,2\n3,5\n4,9" });
    await expect(page.getByRole("dialog").getByRole("cell").first()).toBeVisible();
    await check("The preview");
    for (const name of ["Share", "Keys", "Present"]) {
      await page.keyboard.press("Escape");
      await bench.choose(name);
      await check(name);
    }
  });
}

test("the chosen theme is kept", async ({ bench, page }) => {
  await bench.open();
  await bench.choose("Dark");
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
