// A lecturer's own lesson: written, handed out, corrected and marked.

import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { pane } from "./stop-checks.ts";
import { expect, test, Workbench } from "./workbench.ts";

const LESSON = readFileSync("tests/browser/ridges.md", "utf8");
const SWAPPED = LESSON.replace("- [x] shrink\n- [ ] grow", "- [ ] grow\n- [x] shrink");

const choice = (page: Page, name: string) => pane(page).getByRole("radio", { name });

async function answer(bench: Workbench, first: string, second: string) {
  await choice(bench.page, first).check();
  await expect(bench.button("Commit, and see")).toBeDisabled();
  await choice(bench.page, second).check();
  await bench.button("Commit, and see").click();
}

async function handIn(bench: Workbench) {
  await bench.visit("#/lessons");
  return bench.download(bench.button("Hand in"));
}

test.beforeEach(async ({ bench, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await bench.visit("#/lessons");
  await bench.drop({ "ridges.md": LESSON });
  await expect(choice(page, "shrink")).toBeVisible();
});

test("two questions at one stop are answered and marked apart", async ({ bench, page }) => {
  await answer(bench, "shrink", "decreases");
  await page.reload();
  for (const name of ["shrink", "decreases"]) await expect(choice(page, name)).toBeChecked();
  await pane(page).getByText("Why", { exact: true }).click();
  await expect(pane(page).getByText("Not what you predicted")).toBeVisible();
  await expect(pane(page).getByText("You predicted it")).toBeHidden();
  await bench.drop({ "mine.json": await handIn(bench) });
  await expect(page.getByRole("row", { name: "mine.json" })).toContainText("1 of 2");
});

test("a corrected lesson keeps the answers that apply, says so, and is marked once and rightly", async ({ bench, page }) => {
  await answer(bench, "shrink", "increases");
  const before = await handIn(bench);
  await bench.drop({ "ridges.md": SWAPPED.replace("the chain", "the sampler") });
  await expect(page.getByRole("alert")).toContainText("The answers that still apply are kept");
  await expect(choice(page, "shrink")).toBeChecked();
  const after = await handIn(bench);
  await expect(page.getByRole("link", { name: "Your file" })).toHaveCount(1);

  await bench.drop({ "ridges.md": LESSON.replace("[ ] decreases\n- [x] increases", "[x] nears one\n- [ ] nears zero\n- [ ] stays") });
  await expect(page.getByRole("alert")).toContainText(/“increases”.*no longer applies/);
  await expect(choice(page, "shrink")).toBeDisabled();
  await choice(page, "nears one").check();
  await expect(bench.button("Commit, and see")).toBeEnabled();

  // Each drop adds to the pile.
  await bench.visit("#/mark");
  for (const [place, files] of [{ "before.json": before }, { "after.json": after }].entries()) {
    await bench.drop(files);
    await expect(page.getByRole("row")).toHaveCount(place + 2);
  }
  await bench.drop({ "before.json": before, "ridges.md": SWAPPED });
  await expect(page.getByRole("row", { name: ".json" })).toHaveText(Array(2).fill(/Ridges2 of 2.*differs from yours/));
  await expect(page.getByRole("status")).toContainText("With a problem: 2");
  await bench.button("Clear the pile").click();
  await expect(page.getByRole("row")).toHaveCount(0);
});

test("mistakes are told by line, and a second file stands beside the first", async ({ bench, page }) => {
  await bench.drop({ "other.md": "# Other\n\n## One\n\n#/two-level?sampler=asis\n\n[](live:lag1/sufficient)\n\n### Predict\n\n- [x] yes\n\n## Two\n\nOpen:\n#/probit", "third.md": "# Third\n\n## One\n\n#/probit" });
  await expect(page.getByRole("alert").getByRole("listitem")).toHaveText([/other.md: Line 7.*“sufficient” is not on the stage/, /Line 9.*Why/, /Line 16.*blank line/]);
  await bench.visit("#/lessons");
  await page.getByRole("link", { name: "Your file: Ridges" }).click();
  await expect(choice(page, "shrink")).toBeVisible();
  await bench.visit("#/lessons");
  page.once("dialog", (dialog) => dialog.accept());
  await page.getByRole("listitem").filter({ hasText: "Your file: Other" }).getByRole("button", { name: "Remove" }).click();
  await expect(page.getByRole("link", { name: "Your file" })).toHaveText([/Ridges/, /Third/]);
});

test("the students' copy goes by link, holds no answers, and is marked against the lecturer's", async ({ bench, page, browser }) => {
  await bench.visit("#/lessons");
  await bench.button("Students’ copy…").click();
  expect(String(await bench.download(bench.button("Save it as a file")))).not.toMatch(/\[x\]|secret|0\.05/);
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();

  const student = new Workbench(await browser.newPage(), bench.url);
  await student.page.goto(link.slice(0, -9));
  await expect(student.page.getByRole("alert")).toContainText("cut short");
  await student.page.goto(link);
  await answer(student, "shrink", "increases");
  await student.page.getByRole("link", { name: "Next stop" }).click();
  await expect(pane(student.page).locator(".task output")).toContainText("Not yet");
  await expect(student.page.getByText("Show me")).toHaveCount(0);
  await student.type("V", "0.02");
  await expect(pane(student.page).locator(".done")).toBeVisible();
  const work = await handIn(student);
  await student.page.close();

  await bench.drop({ "student.json": work });
  await expect(page.getByRole("row", { name: "student.json" })).toContainText(/2 made.*Add your lesson file/);
  await bench.drop({ "ridges.md": LESSON });
  await expect(page.getByRole("row", { name: "student.json" })).toHaveText(/Ridges2 of 21 of 1$/);
});
