// What must hold at each stop of the course and each entry of the gallery.

import type { Page } from "@playwright/test";
import { overflows } from "./overflow.ts";
import { expect } from "./workbench.ts";

const PARTS = ["heading", "planes", "steps", "scores", "playback", "plots", "tabs", "data", "builder"];

export const pane = (page: Page) => page.getByRole("complementary", { name: "Lesson" });

/** Each control that the link or the text names is in sight, and nothing is cut off. */
export async function expectWhatItNames(page: Page, title: string) {
  const stage = page.getByRole("main");
  const named = new URLSearchParams(page.url().split("?")[1]).get("only")?.split(",") ?? [];
  for (const knob of named.filter((name) => !PARTS.includes(name))) {
    await expect(stage.locator(`[data-knob="${knob}"] :is(input, select):visible`).first(), `${title}: ${knob}`).toBeInViewport({ ratio: 1 });
  }
  const text = (await pane(page).textContent())!;
  for (const [, name] of text.matchAll(/(?:Press|and then|[uU]nder) (Pause|Step|Next|Restart|Show|[A-Z][a-z]+(?=\.))/g)) {
    // With reduced motion, Pause reads Play.
    await expect(stage.getByText(name === "Pause" ? "Play" : name).or(stage.getByLabel(name)).filter({ visible: true }).first(), `${title}: ${name}`).toBeVisible();
  }
  expect.soft(await page.evaluate(overflows), title).toEqual([]);
  const cutOff = await stage.locator(".values:visible").evaluateAll((tables) => tables.filter((table) => table.scrollWidth > table.clientWidth + 1).length);
  expect.soft(cutOff, `${title}: tables that are cut off`).toBe(0);
}
