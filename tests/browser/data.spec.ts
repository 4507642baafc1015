import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, mixwell, test } from "./workbench.ts";

const HEIGHTS = [171.5, 168.25, 180.5, 175.75, 162.5, 177.25, 169.5, 173.5];
const lines = (header: string, row: (height: number, index: number) => string) => [header, ...HEIGHTS.map(row)].join("\r\n");

test("a dropped file is previewed, its column chosen, and it travels in the link", async ({ bench, page }) => {
  await bench.open("#/student-t?nu=4&sampler=marginal");
  await bench.drop({ "tailles.csv": lines("Âge;Taille", (height, index) => `${20 + index * index};${String(height).replace(".", ",")}`) });
  const preview = page.getByRole("dialog", { name: "tailles.csv" });
  await expect(preview.getByRole("cell", { name: "168.25" })).toBeVisible();
  await preview.getByRole("combobox", { name: "Taille" }).selectOption({ index: 1 });
  await bench.button("Use these data").click();
  await page.reload();
  await expect(bench.verdict("Marginal")).toContainText("on target");
  const [{ variables }] = JSON.parse(mixwell("run", page.url(), "--json")).samplers;
  expect(Math.abs(variables[0].q50 - 172.5)).toBeLessThan(1);
});

test("pasted cells are read, and dropped rows are counted", async ({ bench, page }) => {
  await bench.open("#/probit?sampler=px-da");
  await bench.setUp();
  await page.getByText("Your own data", { exact: true }).click();
  const cells = lines("Cured\tDose", (height, index) => `${index % 3 ? "yes" : "no"}\t${height}`);
  await page.getByRole("textbox", { name: "Paste cells here" }).fill(`${cells}\r\nyes\tNA`);
  await bench.button("Use these data").click();
  await expect(page.getByRole("alert")).toContainText("Dropped 1 row");
  await expect(page).toHaveURL(/table=/);
});

test("a bad file is explained by row and column, and the experiment is kept", async ({ bench, page }) => {
  await bench.open("#/student-t?data=darwin");
  const link = page.url();
  await bench.drop({ "bad.csv": lines("height", (height, index) => (index === 3 ? "<b>tall</b>" : `${height}`)) });
  const preview = page.getByRole("dialog");
  await expect(preview.getByRole("alert")).toContainText(/row 5.*height.*<b>tall<\/b>/i);
  await expect(bench.button("Use these data")).toBeDisabled();
  await preview.getByRole("button", { name: "Close" }).click();
  expect(page.url()).toBe(link);
  await bench.drop({ "good.csv": lines("height", String) });
  await bench.button("Use these data").click();
  await expect(page).toHaveURL(/name=good.csv/);
});

test("data too large for a link travel in a saved experiment", async ({ bench, page }) => {
  await bench.open("#/student-t?sampler=asis&draws=200");
  await bench.drop({ "many.csv": ["y", ...Array.from({ length: 2000 }, (_, index) => Math.tan(index))].join("\n") });
  await bench.button("Use these data").click();
  await bench.button("Share").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("save the experiment");
  await bench.button("Close").click();
  await bench.atRest();
  const draws = await bench.draws("ASIS");
  await bench.button("Share").click();
  const saved = String(await bench.download(bench.button("Save the experiment")));
  expect(JSON.parse(saved)).toMatchObject({ format: "mixwell-experiment", version: 1 });

  await page.goto("about:blank");
  await bench.open("#/three-state");
  await bench.drop({ "saved.json": saved });
  expect(await bench.draws("ASIS")).toBe(draws);
});

test("an observation that is dragged away loses its weight", async ({ bench, page }) => {
  await bench.visit("#/student-t?data=darwin&nu=4&sampler=asis&tab=observations");
  const panel = bench.panel("Weights of the observations");
  const lightest = async () => Number(/with weight ([\d.]+)\./.exec(await panel.innerText())![1]);
  const before = await lightest();
  await page.mouse.move(...(await bench.pointIn(panel, 0.15, 0.1)));
  await page.mouse.down();
  await page.mouse.move(...(await bench.pointIn(panel, 0.01, 0.1)), { steps: 4 });
  await page.mouse.up();
  await expect.poll(lightest).toBeLessThan(0.8 * before);
  for (const [tool, count] of [["Add", 16], ["Remove", 15]] as const) {
    await panel.getByRole("button", { name: tool, exact: true }).click();
    await page.mouse.click(...(await bench.pointIn(panel, 0.5, 0.5)));
    await expect(panel).toContainText(`Of ${count} observations`);
  }
});

for (const place of ["the site", "the single file"]) {
  test(`${place} reads a workbook`, async ({ bench, page }) => {
    await page.goto(place === "the site" ? bench.url : pathToFileURL("dist/mixwell.html").href);
    await bench.atRest();
    await bench.drop({ "heights.xlsx": readFileSync("tests/browser/heights.xlsx") });
    await expect(page.getByRole("dialog", { name: "heights.xlsx" }).getByRole("cell")).toHaveText(HEIGHTS.slice(0, 6).map(String));
    await bench.button("Use these data").click();
    await expect(page).toHaveURL(new RegExp(`table=height%0A${HEIGHTS.join("%0A")}&`));
  });
}

test("any column can be given the role of exposure", async ({ bench, page }) => {
  await bench.open("#/poisson-ar1?sampler=d&draws=200");
  await bench.drop({ "cases.csv": lines("cases,days", (height, index) => `${3 + (index % 4)},${height}`) });
  await page.getByRole("dialog").getByRole("combobox", { name: "days" }).selectOption({ label: "exposure" });
  await expect(page.getByRole("dialog")).toContainText("As exposure: days.");
  await bench.button("Use these data").click();
  await expect(page).toHaveURL(/table=cases,exposure%0A3,171.5/);
});

test("a guess is shown as one, and a button takes the alternative", async ({ bench, page }) => {
  await bench.open("#/censored?sampler=asis&draws=200");
  await bench.drop({ "lives.csv": lines("status,days", (height, index) => `${index % 4 ? 1 : 0},${height}`) });
  const preview = page.getByRole("dialog");
  await expect(preview).toContainText("“status” looks like a flag");
  await expect(preview.getByRole("combobox", { name: "status" })).toHaveValue("event");
  await bench.button("Take 1 to mean censored").click();
  await expect(preview.getByRole("combobox", { name: "status" })).toHaveValue("censored");
  await expect(preview).not.toContainText("looks like");
  await bench.button("Use these data").click();
  await expect(page).toHaveURL(/%0A171.5,171.5%0A168.25,NA%0A/);
});

test("a file's means are not taken to be zero, and sequences are read", async ({ bench, page }) => {
  await bench.open("#/missing-normal?draws=200");
  await bench.drop({ "people.tsv": Buffer.from(`\ufeff${lines("height\tpulse", (height, index) => `${height}\t${60 + ((index * 5) % 7)}`)}`, "utf16le") });
  await bench.button("Use these data").click();
  await expect(page).toHaveURL(/means=unknown/);
  await bench.open("#/motif?draws=200");
  await bench.drop({ "sites.fasta": ["acgt", "ttga", "cagg"].map((bases) => `>${bases}\n${bases.repeat(12)}`).join("\n") });
  await expect(page.getByRole("dialog")).toContainText("Read 3 sequences");
});

test("draws are read from Stan, CODA, a log and long format, and any reading can be chosen", async ({ bench, page }) => {
  const draw = (index: number) => Math.sin(index * index).toFixed(3);
  const rows = (row: (index: number) => string, count = 40) => Array.from({ length: count }, (_, index) => `${row(index)}\n`).join("");
  await bench.visit("#/diagnose");
  for (const [files, shape] of [
    [{ "fit.csv": `# method = sample\nlp__,energy__,mu\n${rows((i) => `${draw(i + 50)},0,${draw(i)}`)}` }, "2 variables, in 1 chain of 40"],
    [{ "index.txt": "a 1 20\nb 21 40\n", "chain.txt": rows((i) => `${i % 20} ${draw(i)}`) }, "2 variables, in 1 chain of 20"],
    [{ "run.p": `[ID: 7]\nGen\tLnL\n${rows((i) => `${100 * i}\t${draw(i)}`)}` }, "1 variable, in 1 chain of 40"],
    [{ "long.csv": `parameter,value\n${rows((i) => `${"abc"[i % 3]},${draw(i)}`, 60)}` }, "3 variables, in 1 chain of 20"],
    [{ "wide.csv": `mu.1,mu.2\n${rows((i) => `${draw(i)},${draw(i + 50)}`, 30)}` }, "2 variables, in 1 chain of 30"],
  ] as const) {
    await bench.drop(files);
    await expect(page.getByRole("main")).toContainText(shape);
  }
  await bench.button("Take them as chains").click();
  await expect(page.getByRole("main")).toContainText("1 variable, in 2 chains of 30");
  await page.getByText("How the files are read").click();
  await page.getByRole("combobox", { name: "Chains side by side" }).selectOption({ label: "no" });
  await page.getByRole("combobox", { name: "Log weight" }).selectOption({ label: "mu.2" });
  await expect(page.getByRole("main")).toContainText("weighted by “mu.2”");
});
