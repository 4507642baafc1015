import { readFileSync } from "node:fs";
import { pane } from "./stop-checks.ts";
import { expect, mixwell, test, type Workbench } from "./workbench.ts";

async function begin(bench: Workbench, title: string) {
  await bench.visit("#/lessons");
  await bench.page.locator(".tiles").getByRole("link", { name: title }).click();
}

async function predict(bench: Workbench, choice: string) {
  await pane(bench.page).getByRole("radio", { name: choice }).check();
  await bench.button("Commit, and see").click();
  await pane(bench.page).getByText("Why", { exact: true }).click();
}

test("a lesson is done with a wrong prediction and a reload, handed in, and marked with 199 others", async ({ bench, page }) => {
  const [lesson, next] = [pane(page), page.getByRole("link", { name: "Next stop" })];
  await begin(bench, "What is a Gibbs step?");
  await predict(bench, "towards the centre");
  await expect(lesson.getByText("Not what you predicted")).toBeVisible();
  await page.reload();
  await expect(lesson.getByRole("radio", { name: "towards the centre" })).toBeChecked();
  await expect(lesson.getByRole("radio", { name: "straight up or down" })).toBeDisabled();
  for (const choice of ["anywhere under the hill", "matches the exact", "takes shorter steps"]) {
    await next.click();
    await predict(bench, choice);
    await expect(lesson.getByText("You predicted it")).toBeVisible();
  }
  await expect(lesson.locator(".task output")).toContainText("Not yet");
  await bench.type("V", "0.05");
  await expect(lesson.locator(".done")).toBeVisible();
  await bench.type("V", "1");
  await bench.expectLag1("Sufficient", 0.5);
  await expect(lesson.locator(".done")).toBeVisible();
  await lesson.getByRole("textbox", { name: "In your words" }).fill("=Level moves leave it.");
  await lesson.getByRole("link", { name: "Finish" }).click();
  await expect(page.getByRole("row", { name: "Two unknowns" })).toContainText("wrong");
  await page.getByRole("link", { name: "‹ Course" }).click();
  await expect(page.locator(".tiles .done")).toHaveCount(1);
  await page.getByRole("textbox", { name: "Your name" }).fill("<b>Student 0</b>");
  const mine = await bench.download(bench.button("Hand in"));

  const other = readFileSync("tests/released/hand-in-1.json", "utf8");
  const others = Array.from({ length: 198 }, (_, n) => [`${n}.json`, other.replace("0.05", String((n + 5) / 5000))]);
  await bench.drop({ "mine.json": mine, "cut.json": other.slice(0, 150), ...Object.fromEntries(others) });
  await expect(page.getByRole("row")).toHaveCount(201);
  await expect(page.getByRole("row", { name: "mine.json" })).toContainText(/<b>Student 0<\/b>.*3 of 4.*1 of 1.*Level moves/);
  await expect(page.getByRole("row", { name: "cut.json" })).toContainText("damaged");
  await expect(page.getByRole("cell", { name: "1 of 1", exact: true })).toHaveCount(199);
  expect(String(await bench.download(bench.button("Save the marks as CSV")))).toContain("gibbs,3,4,4,1,0,1,");

  await bench.visit("#/lessons");
  page.once("dialog", (dialog) => dialog.accept());
  await bench.button("Clear my progress").click();
  await page.reload();
  await expect(page.getByText("4 stops").first()).toBeVisible();
  await expect(page.locator(".tiles .done")).toHaveCount(0);
});

test("the stage and Why keep the answer back until the student commits", async ({ bench, page }) => {
  await begin(bench, "Interweaving");
  const [score, why] = [page.locator('[data-score="lag-1"]').first(), pane(page).getByText("Why", { exact: true })];
  await pane(page).getByRole("radio", { name: "zero" }).check();
  await expect(score).toBeAttached();
  for (const answer of [score, why]) await expect(answer).toBeHidden();
  await bench.button("Commit, and see").click();
  for (const answer of [score, why]) await expect(answer).toBeVisible();
});

test("without storage a lesson still works, and says that it is not kept", async ({ bench, page }) => {
  await page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => { throw new DOMException("", "SecurityError"); } }));
  await begin(bench, "The funnel");
  await predict(bench, "are squeezed together");
  await pane(page).getByRole("link", { name: "Course" }).click();
  await expect(page.getByText("cannot keep your work")).toBeVisible();
  expect(JSON.parse(String(await bench.download(bench.button("Hand in")))).lessons[0].stops[0].prediction).toBe(1);
});

for (const [name, width, height] of [["a laptop", 1366, 650], ["a projector", 1280, 720]] as const) {
  test(`every stop's text, stage and Next fit ${name}, with Why open`, async ({ bench, page }) => {
    test.slow();
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.setViewportSize({ width, height });
    await bench.visit("#/lessons");
    const lesson = pane(page);
    for (const link of await page.locator(".tiles h3 a").evaluateAll((links) => links.map((anchor) => anchor.getAttribute("href")!))) {
      await bench.visit(link);
      if (name === "a projector" && !(await bench.button("End").isVisible())) await page.keyboard.press("p");
      for (let [stop, count] = [1, 1]; stop <= count; stop++) {
        await expect(lesson.locator(".unbroken")).toContainText(`${stop} of`);
        count = Number((await lesson.locator(".unbroken").innerText()).split(" ").at(-1));
        const title = await lesson.locator("h1").innerText();
        const overflow = () => page.evaluate(() => [...document.querySelectorAll("html, .lesson, main")].map((own) => Math.max(0, own.scrollHeight - own.clientHeight - 1)));
        expect.soft((await overflow())[1], `${title}, while it asks`).toBe(0);
        if (await lesson.getByRole("radio").count()) await lesson.getByRole("button", { name: "Skip" }).click();
        await lesson.getByText("Why", { exact: true }).click();
        await expect(page.locator("main :is(.plot:not(.empty), .nodes svg, .methods table, pre):visible").first(), title).toBeInViewport();
        expect.soft(await overflow(), title).toEqual([0, 0, 0]);
        await expect(lesson.locator("[rel=next]")).toBeInViewport({ ratio: 1 });
        await expect(page.getByRole("alert"), title).toHaveCount(0);
        if (stop < count) await lesson.locator("[rel=next]").click();
      }
    }
  });
}

test("the Code view gives the command's script, with the present knobs", async ({ bench, page }) => {
  await bench.open("#/student-t?data=darwin&nu=3");
  await bench.view("Code");
  await bench.panel("Code").getByRole("button", { name: "Marginal" }).click();
  await bench.button("Python").click();
  await expect(page.getByRole("group", { name: "Script" })).toContainText(/nu = 3\n[^]*# rescale/);
  const expected = mixwell("code", "student-t", "--data", "darwin", "--set", "nu=3", "--sampler", "marginal", "--language", "python");
  expect(String(await bench.download(bench.button("Save the script")))).toBe(expected);
});
