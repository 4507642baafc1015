import { expect, test } from "./workbench.ts";

test("a failed worker is reported and restarted, with the experiment intact", async ({ bench, page }) => {
  await bench.open("#/student-t?data=t4&nu=4&show=tau");
  const address = page.url();
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      self.onmessage = () => {
        throw new Error("sabotage");
      };
    });
  }
  await expect(async () => {
    await bench.button("Step").click();
    await expect(page.getByRole("alert")).toContainText("worker failed, and was restarted", { timeout: 200 });
  }).toPass();
  expect(page.url()).toBe(address);
  await bench.type("α", "0.9");
  await bench.expectLag1("Conditional", 0.816);
});

test("a newer request cancels a run that would take minutes", async ({ bench, page }) => {
  await bench.open("#/student-t?data=simulated&n=10000&nu=4&draws=100&show=tau");
  await bench.type("Draws", "1000000");
  await expect(page.getByRole("main")).toHaveAttribute("aria-busy", "true");
  await bench.open("#/two-level");
  await bench.expectLag1("Sufficient", 0.8);
});

test("the draws do not depend on the number of workers", async ({ bench, page }) => {
  const drawsOn = async (cores: number) => {
    await page.addInitScript(`Object.defineProperty(navigator, "hardwareConcurrency", { value: ${cores}, configurable: true })`);
    await page.goto("about:blank");
    await bench.open();
    expect(page.workers().length).toBe(cores + 1);
    return bench.draws("Marginal");
  };
  expect(await drawsOn(1)).toBe(await drawsOn(4));
});
