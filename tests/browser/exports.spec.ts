import { expect, mixwell, test } from "./workbench.ts";

const LINK = "#/student-t?v=1&data=darwin&nu=4&sampler=standard&sampler=asis";

test("the summaries and the command give the command line's numbers", async ({ bench, page }) => {
  await bench.open(LINK);
  await bench.button("Share").click();
  const rounded = (csv: string) => csv.replace(/-?\d+\.\d+(e-?\d+)?/g, (number) => Number(number).toPrecision(5));
  expect(rounded(String(await bench.download(bench.button("Summary as CSV"))))).toBe(rounded(mixwell("run", LINK, "--summary", "csv")));
  expect(String(await bench.download(bench.button("Summary as LaTeX")))).toBe(mixwell("run", LINK, "--summary", "latex"));
  const [, ...words] = (await page.getByRole("textbox", { name: "Command" }).inputValue()).split(" ");
  expect(mixwell(...words, "--summary", "csv")).toBe(mixwell("run", LINK, "--summary", "csv"));
});

test("a plot is saved as SVG and as PNG, each with its link", async ({ bench, page }) => {
  await bench.open(LINK);
  const panel = bench.panel("Autocorrelation");
  await panel.hover();
  const svg = String(await bench.download(panel.getByRole("button", { name: "SVG" })));
  const parts = await page.evaluate((svg) => {
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
    return ["parsererror", "metadata", "svg"].map((tag) => picture.querySelector(tag)?.textContent);
  }, svg);
  expect(parts).toEqual([undefined, expect.stringContaining(page.url()), expect.stringContaining("ASIS")]);

  const png = await bench.download(panel.getByRole("button", { name: "PNG" }));
  expect(png.toString("latin1", 1, 4)).toBe("PNG");
  expect(png.readUInt32BE(16)).toBeGreaterThan(1500);
  expect(png.includes(page.url())).toBe(true);
});

test("exported draws get the same scores from Diagnose, and a wrong sampler's are caught", async ({ bench, page }) => {
  await bench.open(LINK);
  const [draws, lag1] = [await bench.draws("Standard"), await bench.score("Standard", "lag-1")];
  await bench.button("More").click();
  await page.getByRole("link", { name: "Check draws" }).click();
  await bench.drop({ "draws.csv": draws });
  await page.getByRole("textbox", { name: "Find a variable" }).fill("log");
  await bench.button("log_sigma2").click();
  await expect(bench.panel("Scores").getByRole("rowheader")).toHaveText("log_sigma2");
  const cells = await bench.panel("Scores").getByRole("cell").allInnerTexts();
  expect(cells.some((cell) => Math.abs(Number(cell) - lag1) < 0.0051)).toBe(true);
  await bench.type("or a link", LINK);
  await expect(page.locator(".standing")).toContainText("on target");

  await bench.drop({ "mine.csv": mixwell("run", LINK, "--sampler", "marginal:gamma=4", "--out", "-") });
  await expect(bench.panel("Scores").getByRole("rowheader")).toHaveText("mu");
  await bench.button("log_sigma2").click();
  await expect(page.locator(".standing")).toContainText("too large");
  await bench.drop({ "empty.csv": "" });
  await expect(page.getByRole("alert")).toContainText("Nothing was changed");
  await expect(bench.panel("Trace")).toBeVisible();
});
