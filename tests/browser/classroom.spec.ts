import { overflows } from "./overflow.ts";
import { expect, test } from "./workbench.ts";

test("presenting enlarges the type, and a clicker drives it", async ({ bench, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.setViewportSize({ width: 1440, height: 900 });
  await bench.open("#/two-level");
  const typeSize = () => page.evaluate(() => parseFloat(getComputedStyle(document.documentElement).fontSize));
  const usual = await typeSize();
  await bench.button("Present").click();
  await expect.poll(typeSize).toBeGreaterThan(1.3 * usual);
  const counter = await page.locator(".counter").innerText();
  for (let presses = 0; presses < 8; presses++) await page.keyboard.press("PageDown");
  await expect(page.locator(".counter")).not.toHaveText(counter);
  await page.keyboard.press("e");
  expect((await page.locator(".enlarged").boundingBox())!.width).toBeGreaterThan(1300);
  await page.keyboard.press("Escape");
  await expect(page.locator(".enlarged")).toHaveCount(0);
  await bench.button("End").click();
  await expect.poll(typeSize).toBe(usual);
});

test("the snippet embeds the chosen parts in another page, and pauses out of view", async ({ bench, page }) => {
  await bench.open();
  await bench.button("Share").click();
  await page.getByRole("group", { name: "Plots" }).getByLabel("Autocorrelation").check();
  const snippet = await page.getByRole("textbox", { name: "Snippet" }).inputValue();
  expect(snippet).toContain('data-external="1"');
  await page.route("**/slides.html", (route) => route.fulfill({ contentType: "text/html", body: `<link rel="icon" href="data:,">${snippet}<div style="height: 400vh"></div>` }));
  await page.goto(`${bench.url}slides.html`);
  const frame = page.frameLocator("iframe");
  await expect(frame.getByRole("article")).toHaveCount(4);
  await expect(frame.getByRole("region")).toHaveText([/^Autocorrelation/]);
  await expect(frame.getByRole("banner")).toBeHidden();
  await expect(frame.locator("[data-knob]")).toHaveCount(1);

  await frame.getByRole("combobox", { name: "Speed" }).selectOption("30 steps/s");
  const [clock, counter] = [frame.getByRole("group", { name: "Playback" }), frame.locator(".counter")];
  await page.evaluate(() => scrollTo(0, 2000));
  await expect(clock).toHaveAttribute("data-moving", "false");
  const stoppedAt = (await counter.textContent())!;
  await bench.frames(30);
  expect(await counter.textContent()).toBe(stoppedAt);
  await page.evaluate(() => scrollTo(0, 0));
  await expect(counter).not.toHaveText(stoppedAt);
});

test("a browser without WebAssembly is told so", async ({ bench, page }) => {
  await page.addInitScript("delete globalThis.WebAssembly");
  await page.goto(bench.url);
  await expect(page.getByRole("status")).toContainText("Mixwell needs WebAssembly, which this browser lacks");
});

test("in a sandboxed frame the site names the cause, and the single file runs", async ({ bench, page }) => {
  bench.expectedFaults = /CORS|ERR_FAILED/;
  const frames = ["./", "mixwell.html"].map((source) => `<iframe sandbox="allow-scripts" src="${source}#/two-level?embed=1" width="1200" height="300"></iframe>`);
  await page.route("**/slides.html", (route) => route.fulfill({ contentType: "text/html", body: `<link rel="icon" href="data:,">${frames.join("")}` }));
  await page.goto(`${bench.url}slides.html`);
  await expect(page.frameLocator("iframe >> nth=0").getByRole("status")).toContainText("sandbox");
  await expect(page.frameLocator("iframe >> nth=1").locator(".verdict").first()).toContainText("on target");
});

/** Runs in the page: the texts and the plots whose type is under 18 px. A formula counts by its main line. */
function smallType() {
  const hasText = (element: Element) => [...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.textContent!.trim());
  const texts = [...document.querySelectorAll("body *")].filter((element) => element.matches(".layers, select, input[type=text], math") || (hasText(element) && !element.closest("math")));
  const shown = texts.filter((element) => element.checkVisibility({ opacityProperty: true, visibilityProperty: true }));
  const size = (element: Element) => parseFloat(getComputedStyle(element).fontSize) * (parseFloat(element.closest<HTMLElement>(".formulas > div")?.style.scale ?? "") || 1);
  return shown.filter((element) => size(element) < 18).map((element) => `${size(element)} ${element.textContent || element.className}`);
}

test("presenting at 1280 × 720 has no type under 18 px, and keeps each card's caption", async ({ bench, page }) => {
  test.slow();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.setViewportSize({ width: 1280, height: 720 });
  await bench.open();
  await bench.button("Present").click();
  await expect(page.locator(".gist:visible")).toHaveCount(4);
  const views = ["draws", "working-prior", "sweep", "maths", "drift", "em", "cloud", "convergence", "observations"].map((tab) => `student-t?tab=${tab}&draws=300`);
  const lesson = "student-t?sampler=conditional&only=planes,scores,playback,alpha&lesson=conditional&stop=3";
  for (const link of [...views, "two-level", "hierarchical", "model?example=eight_schools", "model?example=darwin&tab=results", lesson, "student-t?only=planes,scores,playback&lesson=choosing&stop=1"]) {
    await bench.visit(`#/${link}`);
    await bench.settled();
    await expect(page.locator("html")).toHaveAttribute("data-presenting");
    expect.soft(await page.evaluate(smallType), link).toEqual([]);
    expect.soft(await page.evaluate(overflows), link).toEqual([]);
  }
});
