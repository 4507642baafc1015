import { expectWhatItNames } from "./stop-checks.ts";
import { expect, mixwell, test } from "./workbench.ts";

test("a lecturer's own lesson runs, and its HTML stays text", async ({ bench, page }) => {
  await bench.visit("#/lessons");
  const text = "# Mine\n\n## First\n\n#/two-level?sampler=asis\n\n<img src=x onerror=alert(1)> $\\theta^2$ [bad](javascript:alert(1)) [ESS](term:ess)";
  await page.getByLabel("Open a lesson of your own…").setInputFiles({ name: "mine.md", mimeType: "text/markdown", buffer: Buffer.from(text.replace("<img", "See <img")) });
  const lesson = page.getByRole("complementary", { name: "Lesson" });
  await expect(lesson).toContainText("<img src=x onerror=alert(1)>");
  await expect(lesson.locator('img, [href^="javascript"]')).toHaveCount(0);
  await expect(lesson.locator("math msup")).toBeVisible();
  await bench.expectLag1("ASIS", 0);
  await lesson.getByRole("button", { name: "ESS", exact: true }).click();
  await expect(page.getByRole("note").filter({ hasText: "independent draws" })).toBeVisible();
  await lesson.getByRole("link", { name: "Glossary" }).click();
  await expect(page.locator("#term-ess")).toBeFocused();
});

test("the chooser pictures every lab, and opens one", async ({ bench, page }) => {
  await bench.open();
  const labs = JSON.parse(mixwell("list", "--json")).labs.length;
  await page.getByRole("link", { name: "Labs" }).click();
  await expect(page.locator(".tiles .plot:not(.empty)")).toHaveCount(labs);
  await page.getByRole("link", { name: "eight schools" }).click();
  await expect(page).toHaveURL(/#\/hierarchical\?/);
});

for (const paper of ["tanner-wong", "liu", "meng-van-dyk", "yu-meng", "lewandowski"]) {
  test(`every entry in the gallery of ${paper} is computed, and shows each control that it names`, async ({ bench, page }) => {
    test.slow();
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.setViewportSize({ width: 1280, height: 720 });
    await bench.visit("#/figures");
    const entries = page.locator(`a[href*="lesson=${paper}&"]`);
    await expect(entries.first()).toBeVisible();
    const titles = await entries.allInnerTexts();
    await expect(page.locator(".tiles > li", { has: entries }).locator(".plot:not(.empty)")).toHaveCount(titles.length);
    await entries.first().click();
    for (const title of titles) {
      await expect(page.locator(".lesson h1")).toHaveText(title);
      await bench.atRest();
      await expect(page.locator("main :is(.plot:not(.empty), .scores, table):visible").first(), title).toBeVisible();
      await expect(page.locator(".lesson output", { hasText: "…" }), title).toHaveCount(0);
      await expect(page.getByRole("alert"), title).toHaveCount(0);
      await expectWhatItNames(page, title);
      await page.locator(".lesson [rel=next]").click();
    }
    await expect(page).toHaveURL(/#\/figures$/);
  });
}
