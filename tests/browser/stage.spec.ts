import type { Page } from "@playwright/test";
import { overflows } from "./overflow.ts";
import { everyLab, expect, test } from "./workbench.ts";

const SCREENS = [
  { name: "a laptop", width: 1366, height: 650 },
  { name: "a monitor", width: 1920, height: 1080 },
  { name: "a phone", width: 390, height: 664 },
  { name: "a projector", width: 1280, height: 720, presents: true },
  { name: "an old projector", width: 1024, height: 768, presents: true },
];

/** Runs in the page: whatever keeps the race from being seen whole. */
function faults() {
  const found: string[] = [];
  const named = (element: Element) => (element.getAttribute("aria-label") ?? element.textContent ?? "").slice(0, 40);
  const isWithin = (inner: DOMRect, outer: DOMRect) =>
    inner.left >= outer.left - 1 && inner.right <= outer.right + 1 && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
  // On a narrow screen a typed model's editor stands above its race, which must fit once it is scrolled to.
  const isUnderEditor = innerWidth < 1000 && document.querySelector(".studio") !== null;
  if (isUnderEditor) scrollTo(0, document.documentElement.scrollHeight);
  const [screen, row] = [new DOMRect(0, 0, innerWidth, innerHeight), document.querySelector(".cards")!.getBoundingClientRect()];
  for (const scroller of document.querySelectorAll("html, main")) {
    const mayScrollDown = isUnderEditor && scroller === document.documentElement;
    const scrollsDown = scroller.scrollHeight > scroller.clientHeight;
    if ((scrollsDown && !mayScrollDown) || scroller.scrollWidth > scroller.clientWidth) found.push(`${scroller.tagName} scrolls`);
  }
  // The others are reached by scrolling the row.
  const cards = [...document.querySelectorAll("article")].filter((card) => isWithin(card.getBoundingClientRect(), row));
  if (cards.length < Math.min(2, document.querySelectorAll("article").length)) found.push("too few cards are shown");
  const plots = [...cards.flatMap((card) => [...card.querySelectorAll('[role="img"]')]), document.querySelector('[role="img"][aria-label^="Autocorrelation"]')!];
  for (const plot of plots) {
    const box = plot.getBoundingClientRect();
    if (!isWithin(box, screen) || box.height < 50 || box.width < 150) found.push(`${named(plot)} is ${box.width} × ${box.height} at ${box.y}`);
  }
  for (const holder of [...cards, ...document.querySelectorAll(".top, .place, .question, .bar, .comparison, .dock")]) {
    const bounds = holder.checkVisibility() ? holder.getBoundingClientRect() : screen;
    for (const text of holder.querySelectorAll("h1, h2, p, button, select, li, .math, .badge, .symbol, .open-lab b")) {
      // The model's line has the lab's name and first formula whole. Later formulas give way to an ellipsis.
      if (text.matches(".open-lab, .open-lab .math ~ .math")) continue;
      const isCut = !isWithin(text.getBoundingClientRect(), bounds) || (!text.matches("select") && text.scrollWidth > text.clientWidth + 1);
      if (text.checkVisibility({ opacityProperty: true }) && !text.closest(".unseen") && isCut) found.push(`“${named(text)}” is cut off`);
    }
  }
  return found;
}

const slider = (page: Page, symbol: string) => page.getByRole("slider", { name: new RegExp(`^${symbol}`) });

for (const { name, width, height, presents } of SCREENS) {
  test(`every lab's race fits ${name}`, async ({ bench, page }) => {
    test.slow();
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.setViewportSize({ width, height });
    await bench.open();
    for (const id of everyLab()) {
      await bench.chooseLab(id);
      await expect(page).toHaveURL(new RegExp(`#/${id}\\?v=1`));
      if (presents) await bench.choose("Present");
      await bench.settled();
      await expect(page.getByRole("article").first().getByRole("img", { name: /^Trace/ })).toBeVisible();
      await expect(page.locator("article .figures .plot:not(.empty)").first()).toBeVisible();
      expect.soft(await page.evaluate(faults), id).toEqual([]);
      if (presents) await bench.button("End").click();
    }
  });

  test(`the front page has its sliders in sight on ${name}`, async ({ bench, page }) => {
    await page.setViewportSize({ width, height });
    await bench.open();
    if (presents) await bench.choose("Present");
    const isPhone = name === "a phone";
    await expect(page.getByRole("article").getByRole("heading")).toHaveText(isPhone ? [/Standard/, /Conditional/] : [/Standard/, /Conditional/, /Marginal/, /ASIS/]);
    for (const symbol of isPhone ? "να" : "ναβγ") await expect(slider(page, symbol)).toBeInViewport({ ratio: 1 });
    const [bar, button] = await Promise.all([page.locator(".bar"), bench.button("Race")].map((own) => width < 1280 ? null : own.boundingBox()));
    if (bar && button) expect(bar.height, "the views and the transport share one line").toBeLessThan(1.5 * button.height);
  });
}

test("a phone races the baseline against the sampler of a chip, and reaches every view", async ({ bench, page }) => {
  await page.setViewportSize({ width: 390, height: 664 });
  await bench.open();
  await bench.button("Marginal").click();
  await expect(page.getByRole("article").getByRole("heading")).toHaveText([/Standard/, /Marginal/]);
  await expect(slider(page, "γ")).toBeInViewport({ ratio: 1 });
  const views = page.getByRole("combobox", { name: "View" });
  for (const label of await views.getByRole("option").allInnerTexts()) {
    await views.selectOption({ label });
    await bench.atRest();
    expect(await page.getByRole("main").evaluate((main) => main.scrollWidth), label).toBe(390);
  }
});

test("with reduced motion the page opens on a still that shows the race", async ({ bench, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await bench.open();
  await expect(bench.button("Play")).toBeVisible();
  await expect(page.locator(".counter")).toHaveText("iteration 2");
  await expect(page.locator(".story")).toContainText("Each dot is a chain");
  const arrival = async (card: string) => {
    const plane = bench.card(card).getByRole("img", { name: /^Plane.*by iteration/ });
    return Number(/by iteration (\d+)/.exec((await plane.getAttribute("aria-label"))!)![1]);
  };
  for (const card of ["Conditional", "Marginal", "ASIS"]) expect(await arrival("Standard")).toBeGreaterThan(await arrival(card));
});

test("a slider releases the crowd again while it plays, and keeps the iteration while it is paused", async ({ bench, page }) => {
  await bench.open();
  await page.getByRole("combobox", { name: "Speed" }).selectOption("30 steps/s");
  const counter = page.locator(".counter");
  await expect(counter).toHaveText(/iteration \d\d/);
  await bench.button("Pause").click();
  await bench.settled();
  const paused = await counter.innerText();
  await bench.slide("alpha", 0.6);
  await bench.settled();
  await expect(counter).toHaveText(paused);
  await page.getByRole("combobox", { name: "Speed" }).selectOption("0.4 steps/s");
  await bench.button("Play").click();
  await bench.slide("alpha", 0.5);
  await expect(counter).toHaveText("iteration 1");
});

test("Show me round opens only when asked, and ends at the course", async ({ bench, page }) => {
  await bench.open();
  const tour = bench.panel("Show me round");
  await expect(tour).toHaveCount(0);
  await bench.button("Show me round").click();
  for (let caption = 1; caption < 6; caption++) {
    await expect(tour).toContainText(`${caption} of 6`);
    await expect(tour).toBeInViewport({ ratio: 1 });
    await bench.button("Next").click();
  }
  await tour.getByRole("link", { name: "Start the course" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Course");
});

test("the Maths view writes out the model and every step", async ({ bench, page }) => {
  await bench.open();
  await bench.button("Maths").click();
  await expect(bench.panel("The model").locator("math").first()).toBeInViewport();
  await expect(page.locator(".maths li:has(math)")).toHaveCount(2 + 2 + 3 + 3);
});

test("censored opens where ASIS wins, a click from where only one direction does", async ({ bench, page }) => {
  await bench.open();
  await bench.chooseLab("censored");
  await expect(page.locator(".ranking")).toContainText("ASIS leads");
  await bench.button("Try “A run that never fails”").click();
  await expect(page).toHaveURL(/data=factorial/);
  await expect(page.locator(".ranking")).toContainText("One direction leads");
});

for (const ending of ["finished", "paused"]) {
  test(`a lab that is chosen after a race has ${ending} plays from its start`, async ({ bench, page }) => {
    await bench.open();
    const [speed, counter] = [page.getByRole("combobox", { name: "Speed" }), page.locator(".counter")];
    await speed.selectOption(ending === "finished" ? "flat out" : "30 steps/s");
    await expect(counter).toHaveText(ending === "finished" ? "iteration 2,700" : /iteration \d\d/);
    if (ending === "paused") await bench.button("Pause").click();
    await speed.selectOption("0.4 steps/s");
    await bench.chooseLab("two-level");
    await expect(counter).toHaveText("iteration 1");
    await expect(bench.button("Pause")).toBeVisible();
  });
}

test("a phone opens on the baseline's best rival, and keeps the user's choice over a reload", async ({ bench, page }) => {
  await page.setViewportSize({ width: 390, height: 664 });
  await bench.open();
  await bench.chooseLab("motif");
  await expect(page.locator(".multiple b").last()).toHaveText(/\d\d×/);
  const chip = page.locator(".rivals button").first();
  await chip.click();
  await page.reload();
  await bench.atRest();
  await expect(chip).toHaveAttribute("aria-pressed", "true");
});

test("on a phone the cloud's planes are as tall as the race's", async ({ bench, page }) => {
  await page.setViewportSize({ width: 390, height: 664 });
  await bench.open("#/student-t?tab=cloud");
  expect((await page.getByRole("img", { name: /^Plane/ }).first().boundingBox())!.height).toBeGreaterThan(150);
});

test("cards that do not fit are counted, and a click brings them in", async ({ bench, page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await bench.open("#/model");
  await bench.button("2 more ›").click();
  await expect(bench.card("Collapsed")).toBeInViewport({ ratio: 0.99 });
  await expect(bench.button("‹ 2 more")).toBeVisible();
  await page.setViewportSize({ width: 1920, height: 1080 });
  await expect(page.locator(".more-cards")).toHaveCount(0);
});

test("every lab's formulas are whole in the Maths view", async ({ bench, page }) => {
  for (const id of everyLab()) {
    await page.goto(`${bench.url}#/${id}?tab=maths&draws=20&warmup=0`);
    await expect(page).toHaveURL(new RegExp(`#/${id}\\?v=1`));
    await bench.frames(3);
    expect.soft(await page.evaluate(overflows), id).toEqual([]);
  }
});

test("Speed shows every value whole", async ({ bench, page }) => {
  await bench.open();
  const spare = await page.getByRole("combobox", { name: "Speed" }).evaluate((menu: HTMLSelectElement) => {
    const given = menu.offsetWidth;
    menu.style.width = "max-content";
    return given - menu.offsetWidth;
  });
  expect(spare).toBeGreaterThanOrEqual(0);
});

test("Escape closes Set up from a text field", async ({ bench }) => {
  await bench.open();
  const drawer = await bench.setUp();
  await drawer.getByRole("textbox", { name: "Seed" }).press("Escape");
  await expect(drawer).toHaveCount(0);
});

test("a plot's tools leave the working priors' presets clear", async ({ bench }) => {
  await bench.visit("#/student-t?sampler=marginal&tab=working-prior&draws=200");
  const map = bench.panel("Map of working priors");
  const [presets, tools] = await Promise.all([map.locator(".row").first().boundingBox(), map.locator(".tools").boundingBox()]);
  expect(tools!.y).toBeGreaterThanOrEqual(presets!.y + presets!.height);
});
