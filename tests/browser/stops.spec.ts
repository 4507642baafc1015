// Each stop of the course and each entry of the gallery shows what its text speaks of.

import type { Page } from "@playwright/test";
import { overflows } from "./overflow.ts";
import { expect, test, type Workbench } from "./workbench.ts";

const pane = (page: Page) => page.getByRole("complementary", { name: "Lesson" });
const PARTS = ["heading", "planes", "steps", "scores", "playback", "plots", "tabs", "data", "builder"];

async function expectNamedControls({ page }: Workbench, title: string) {
  const stage = page.getByRole("main");
  const named = new URLSearchParams(page.url().split("?")[1]).get("only")?.split(",") ?? [];
  for (const knob of named.filter((name) => !PARTS.includes(name))) {
    await expect.soft(stage.locator(`[data-knob="${knob}"] :is(input, select):visible`).first(), `${title}: ${knob}`).toBeInViewport({ timeout: 5000 });
  }
  const text = (await pane(page).textContent())!;
  for (const [, name] of text.matchAll(/(?:Press|and then|[uU]nder) (Pause|Step|Next|Restart|Show|[A-Z][a-z]+(?=\.))/g)) {
    // With reduced motion, Pause reads Play.
    await expect.soft(stage.getByText(name === "Pause" ? "Play" : name).or(stage.getByLabel(name)).filter({ visible: true }).first(), `${title}: ${name}`).toBeVisible({ timeout: 5000 });
  }
}

for (const [name, list, first] of [["the course", "#/lessons", ".tiles h2 a"], ["the gallery", "#/figures", ".tiles li:first-child a"]]) {
  test(`every stop of ${name} shows each control that it names, whole, and keeps its formulas under Why`, async ({ bench, page }) => {
    test.slow();
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.setViewportSize({ width: 1280, height: 720 });
    await bench.visit(list);
    for (const link of await page.locator(first).evaluateAll((links) => links.map((own) => own.getAttribute("href")!))) {
      await page.goto(bench.url + link);
      for (let [stop, count] = [1, 1]; stop <= count; stop++) {
        await expect(pane(page).locator(".unbroken")).toContainText(`${stop} of`);
        count = Number((await pane(page).locator(".unbroken").innerText()).split(" ").at(-1));
        const title = await pane(page).locator("h1").innerText();
        if (await pane(page).getByRole("radio").count()) await bench.button("Skip").click();
        if (await pane(page).locator("details").count()) await pane(page).getByText("Why", { exact: true }).click();
        await bench.atRest();
        await expectNamedControls(bench, title);
        await expect.soft(pane(page).locator('.text > section math[display="block"]').filter({ visible: false }), title).toHaveCount(0, { timeout: 5000 });
        expect.soft(await page.evaluate(overflows), title).toEqual([]);
        if (stop < count) await pane(page).locator("[rel=next]").click();
      }
    }
  });
}

test("lesson 1 shows the hill that it asks about, and plays on after a pause", async ({ bench, page }) => {
  const clock = page.locator('[aria-label="Playback"]');
  await bench.visit("#/lessons");
  await page.getByRole("link", { name: "What is a Gibbs step?" }).click();
  await bench.button("Skip").click();
  await bench.button("Pause").click();
  await page.getByRole("link", { name: "Next stop" }).click();
  await expect(pane(page)).toContainText("small hill");
  await expect(clock).toHaveAttribute("data-moving", "false");
  await expect(page.locator(".figures canvas").last()).toBeVisible();
  await bench.button("Skip").click();
  await bench.button("Pause").click();
  await page.getByRole("link", { name: "Next stop" }).click();
  await expect(pane(page)).toContainText("histogram");
  await bench.button("Skip").click();
  await expect(clock).toHaveAttribute("data-moving", "true");
});

for (const [name, link, region] of [
  ["Sweep", "#/two-level?tab=sweep&sweep=variance&sweep-draws=200", "Sweep"],
  ["a paper's figure", "#/linkage?v=1&sampler=standard&tab=ip&schedule=1600x10&pool=1&only=plots,schedule&panels=Pooled,On+the+log&lesson=tanner-wong&stop=1", "On the log"],
]) {
  test(`an embed that is shared from ${name} shows it`, async ({ bench, page }) => {
    await bench.visit(link);
    const titles = await page.getByRole("main").getByRole("region").evaluateAll((panels) => panels.map((panel) => panel.ariaLabel));
    await bench.choose("Share");
    const snippet = await page.getByRole("textbox", { name: "Snippet" }).inputValue();
    await page.route("**/slides.html", (route) => route.fulfill({ contentType: "text/html", body: `<link rel="icon" href="data:,">${snippet}` }));
    await page.goto(`${bench.url}slides.html`);
    const frame = page.frameLocator("iframe");
    await expect(frame.getByRole("region", { name: region }).first().locator(".plot:not(.empty)")).toBeVisible();
    await expect(frame.getByRole("region")).toHaveCount(titles.length);
    await expect(frame.getByRole("article")).toHaveCount(0);
  });
}
