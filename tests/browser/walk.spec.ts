// A seeded walk through the page, with slowed workers. The command line says what each address should show.

import type { Locator } from "@playwright/test";
import { overflows } from "./overflow.ts";
import { slowWorkers } from "./slow-workers.ts";
import { expect, mixwell, test } from "./workbench.ts";

const LABS = ["student-t", "two-level", "mixture", "probit", "hierarchical", "shapes", "linkage", "model"];
const STEPS = 60;

/** Runs in the page. */
function look() {
  const cards = [...document.querySelectorAll("article")].map((card) => ({
    title: card.getAttribute("aria-label")!,
    lag1: Number(card.querySelector('[data-score="lag-1"] b')?.textContent!.replace("−", "-")),
  }));
  const shown = document.querySelector<HTMLSelectElement>('select[aria-label="Show"]')?.value;
  const isBusy = document.querySelector("main")!.getAttribute("aria-busy") === "true";
  return { address: location.hash, cards, shown, isBusy };
}

const runs = new Map<string, { variables: { name: string; lag1: number }[] }[]>();

/** Whether the cards' scores are those of an address, in order. A view may show only some cards. */
function belongTo(cards: { lag1: number }[], address: string, quantity?: string) {
  if (!runs.has(address)) runs.set(address, JSON.parse(mixwell("run", address, "--json")).samplers ?? []);
  const truths = runs.get(address)!.map((sampler) => sampler.variables.filter(({ name }) => !quantity || name === quantity));
  const matches = (card: { lag1: number }, place: number) => truths[place].some(({ lag1 }) => Math.abs(lag1 - card.lag1) < 0.0051);
  return cards.every((card, place) => isNaN(card.lag1) || (cards.length === truths.length ? matches(card, place) : truths.some((_, other) => matches(card, other))));
}

for (const [seed, width, height] of [[1, 1366, 650], [2, 1024, 768]]) {
  test(`on walk ${seed}, what is shown belongs to the experiment that is named, and fits its panel`, async ({ bench, page }) => {
    let state = seed;
    const draw = (count: number) => Math.floor(((state = (state * 48271) % 2147483647) / 64) % count);
    const any = async (all: Locator) => ((await all.count()) > 0 ? all.nth(draw(await all.count())) : undefined);
    const choose = async (menu: Locator) => (await menu.count()) > 0 && (await menu.locator("option").count()) > 0 && menu.selectOption({ index: draw(await menu.locator("option").count()) });
    const moves: Record<string, () => Promise<unknown>> = {
      lab: () => page.evaluate((id) => (location.hash = `#/${id}`), LABS[draw(LABS.length)]),
      data: () => choose(page.getByRole("combobox", { name: "Data", exact: true })),
      view: async () => (await any(page.getByRole("navigation", { name: "Views" }).getByRole("button")))?.click(),
      race: async () => (await any(bench.button("Race")))?.click(),
      slider: async () => (await any(page.locator(":is(.question, .card, .studio) [data-knob]").getByRole("slider")))?.press(["ArrowLeft", "ArrowRight"][draw(2)]),
      cancel: () => page.evaluate(() => document.querySelector<HTMLElement>(".waiting button")?.click()),
      back: () => page.evaluate(() => history.back()),
    };
    const names = ["lab", "data", "view", "race", "slider", "slider", "cancel", "back"];

    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.setViewportSize({ width, height });
    const workers = await slowWorkers(page, 15);
    await bench.open();
    const first = (await page.evaluate(look)).address;
    // The addresses whose results may still stand: those that differ from the present one by sliders alone.
    let allowed = [first];
    const [taken, tally] = [[] as string[], { blank: 0, checked: 0 }];
    for (let step = 0; step < STEPS; step++) {
      await workers.hold();
      const [name, before] = [names[draw(names.length)], (await page.evaluate(look)).address];
      if (name === "back" && before === first) continue;
      await moves[name]();
      if (name === "back") await page.waitForFunction((before) => location.hash !== before, before, { timeout: 2000 }).catch(() => undefined);
      await bench.frames(3);
      const held = await page.evaluate(look);
      taken.push(`${name} ${held.address}`);
      const experiment = (address: string) => address.replace(/&(tab|show|plane)=[^&]*/g, "");
      const isNewRace = ["lab", "data", "back"].includes(name) && experiment(held.address) !== experiment(before);
      allowed = isNewRace ? [held.address] : [held.address, ...allowed];
      const hasScores = held.cards.some((card) => !isNaN(card.lag1));
      const candidates = held.isBusy ? allowed : [held.address];
      expect(!hasScores || candidates.some((address) => belongTo(held.cards, address)), `${JSON.stringify(held)} after\n${taken.join("\n")}`).toBe(true);
      expect.soft(await page.evaluate(overflows), held.address).toEqual([]);
      tally.blank += Number(isNewRace && !hasScores);

      await workers.release();
      if (draw(3) === 0) continue;
      await bench.atRest();
      await bench.frames(3);
      const rested = await page.evaluate(look);
      if (rested.cards.some((card) => !isNaN(card.lag1))) {
        expect(belongTo(rested.cards, rested.address, rested.shown), `${JSON.stringify(rested)} after\n${taken.join("\n")}`).toBe(true);
        tally.checked++;
      }
      expect.soft(await page.evaluate(overflows), rested.address).toEqual([]);
      allowed = [rested.address];
    }
    expect(Math.min(tally.blank, tally.checked), "the walk met both new races and finished ones").toBeGreaterThan(3);
  });
}
