// A stop shows what its text speaks of, and so does an embed.

import { expectWhatItNames, pane } from "./stop-checks.ts";
import { expect, test } from "./workbench.ts";

test("every stop of the course shows each control that it names, and keeps its formulas under Why", async ({ bench, page }) => {
  test.slow();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.setViewportSize({ width: 1280, height: 720 });
  await bench.visit("#/lessons");
  for (const link of await page.locator(".tiles h3 a").evaluateAll((links) => links.map((anchor) => anchor.getAttribute("href")!))) {
    await page.goto(bench.url + link);
    for (let [stop, count] = [1, 1]; stop <= count; stop++) {
      await expect(pane(page).locator(".unbroken")).toContainText(`${stop} of`);
      count = Number((await pane(page).locator(".unbroken").innerText()).split(" ").at(-1));
      const title = await pane(page).locator("h1").innerText();
      if (await pane(page).getByRole("radio").count()) await bench.button("Skip").click();
      await pane(page).getByText("Why", { exact: true }).click();
      await bench.atRest();
      await expectWhatItNames(page, title);
      await expect(pane(page).locator('.text > section math[display="block"]').filter({ visible: false }), title).toHaveCount(0);
      if (stop < count) await pane(page).locator("[rel=next]").click();
    }
  }
});

test("lesson 1 shows the hill that it asks about, and plays on after a pause", async ({ bench, page }) => {
  const clock = page.locator('[aria-label="Playback"]');
  await bench.visit("#/lessons");
  await page.getByRole("link", { name: "Start: What is a Gibbs step?" }).click();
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
