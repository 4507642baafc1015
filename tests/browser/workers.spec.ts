import { expect, test } from "./workbench.ts";

for (const [how, cause] of [["throws", "sabotage"], ["panics", "a job names its kind"], ["ends silently", "without a word"]]) {
  test(`a worker that ${how} is restarted and its message shown, with the experiment intact`, async ({ bench, page }) => {
    bench.expectedFaults = /sabotage|a job names its kind|unreachable/;
    await page.emulateMedia({ reducedMotion: "reduce" });
    await bench.open("#/student-t?data=t4&nu=4&show=tau");
    await bench.timed();
    const sabotage = (how: string) => {
      const serve = self.onmessage!;
      self.onmessage = () => {
        if (how === "throws") throw new Error("sabotage");
        if (how === "ends silently") return self.close();
        serve.call(self, new MessageEvent("message", { data: new Uint8Array([255]) }));
      };
    };
    for (const worker of page.workers()) await worker.evaluate(sabotage, how);
    await bench.type("α", "0.9");
    await expect(page.getByRole("alert")).toContainText("worker failed, and was restarted");
    await expect(page.getByRole("alert")).toContainText(cause);
    await bench.expectLag1("Conditional", 0.816);
    await expect(page).toHaveURL(/data=t4&nu=4/);
  });
}

test("a newer request cancels a run that would take minutes", async ({ bench, page }) => {
  await bench.open("#/student-t?data=simulated&n=10000&nu=4&draws=100&show=tau");
  await bench.setUp();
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
    await expect.poll(() => page.workers().length).toBe(cores + 1);
    return bench.draws("Marginal");
  };
  expect(await drawsOn(1)).toBe(await drawsOn(4));
});

test("without the second module the samplers still run, and make the same draws", async ({ bench, page }) => {
  bench.expectedFaults = /Failed to load resource/;
  await page.emulateMedia({ reducedMotion: "reduce" });
  const drawsOfNewSeed = async () => {
    await page.goto("about:blank");
    await bench.open("#/student-t?sampler=marginal");
    await bench.timed();
    await bench.open("#/student-t?sampler=marginal&seed=3");
    await bench.settled();
    return bench.draws("Marginal");
  };
  const usual = await drawsOfNewSeed();
  await page.route("**/mixwell-workers-*.wasm", (route) => route.abort());
  expect(await drawsOfNewSeed()).toBe(usual);
});

test("a lab whose contours are slow to find releases its crowds without them", async ({ bench, page }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    let searches = 0;
    Worker.prototype.postMessage = function (...message: unknown[]) {
      const isSearch = message[0] instanceof Uint8Array && new TextDecoder().decode(message[0]).includes("FindContours");
      const send = () => Reflect.apply(post, this, message);
      if (isSearch && ++searches === 2) addEventListener("release", send);
      else send();
    };
  });
  await page.goto(`${bench.url}#/volatility?draws=200`);
  const clock = page.getByRole("group", { name: "Playback" });
  await expect(clock).toContainText(/iteration (?!1\b)\d/);
  await expect(clock).toHaveAttribute("data-held", "false");
  await expect(page.getByRole("main")).toHaveAttribute("aria-busy", "true");
  await page.evaluate(() => dispatchEvent(new Event("release")));
  await expect(page.getByRole("main")).toHaveAttribute("aria-busy", "false");
  await expect(page.locator(".multiple").last()).toContainText("×");
});
