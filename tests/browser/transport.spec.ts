import { expect, test } from "./workbench.ts";

test("steps forward and back through the same moves", async ({ bench, page }) => {
  await bench.open();
  await bench.button("Pause").click();
  await bench.button("Restart").click();
  const lit = bench.card("ASIS").locator('[aria-current="step"]');
  const pictures = [];
  for (const label of ["weights", "σ² sideways", "σ² slanted", "weights"]) {
    await bench.button("Step").click();
    await expect(lit).toHaveText(label);
    await expect(bench.card("ASIS").locator(".formula math").first()).toBeVisible();
    pictures.push(await bench.planePicture("ASIS"));
  }
  expect(new Set(pictures).size).toBe(4);
  await expect(page.locator(".counter")).toHaveText("iteration 2");
  await bench.button("Step back").click();
  await expect(lit).toHaveText("σ² slanted");
  expect(await bench.planePicture("ASIS")).toBe(pictures[2]);
});

test("the keyboard drives playback, up to flat out", async ({ bench, page }) => {
  await bench.open();
  for (const key of [" ", "r", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
  await expect(bench.card("Marginal").locator('[aria-current="step"]')).toHaveText("rescale");
  for (const key of "++++++++++ ") await page.keyboard.press(key);
  await expect(page.locator(".counter")).toHaveText("iteration 2,700");
  await expect(bench.button("Play")).toBeVisible();
});

test("the diagnostics can be held to the draws played so far", async ({ bench, page }) => {
  await bench.open();
  const whole = await bench.score("Standard", "ESS/1000");
  await bench.button("Pause").click();
  await (await bench.setUp()).getByLabel("Only draws played so far").check();
  await bench.button("Close").click();
  await expect(bench.verdict("Standard")).toContainText("too short");
  await page.getByRole("combobox", { name: "Speed" }).selectOption("flat out");
  await bench.button("Play").click();
  await expect(page.locator(".counter")).toHaveText("iteration 2,700");
  await expect.poll(() => bench.score("Standard", "ESS/1000")).toBe(whole);
});

test("hiding the warm-up moves the trace past it", async ({ bench, page }) => {
  await bench.open();
  await (await bench.setUp()).getByLabel("Hide warm-up").check();
  await page.getByLabel("Whole trace").check();
  await bench.frames(2);
  await page.mouse.move(...(await bench.pointIn(bench.card("Standard").locator(".trace"), 0.1, 0.5)));
  await expect(page.getByRole("tooltip")).toContainText(/iteration4\d\d/);
});

test("a click in either plane sets the start", async ({ bench, page }) => {
  await bench.open("#/student-t?v=1");
  await page.mouse.click(...(await bench.pointIn(bench.card("Standard"), 0.1, 0.5)));
  await expect(page).toHaveURL(/start=log_sigma2:1\.[0-3]\d*,size:[01]/);
  await page.getByRole("combobox", { name: "Plane" }).selectOption("parameters");
  await expect(bench.card("ASIS").getByRole("img").first()).toHaveAccessibleName(/the centre, μ and θ: the scale/);
  await page.mouse.click(...(await bench.pointIn(bench.card("ASIS"), 0.5, 0.5)));
  await expect(page).toHaveURL(/start=mu:27\.\d+,log_sigma2:2\./);
});
