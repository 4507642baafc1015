// The page as a user meets it. Every test also fails on a console error or an outside request.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { serveSite } from "../../scripts/lib/site.ts";

export { expect };

export class Workbench {
  /** Errors that the test has brought about on purpose. */
  expectedFaults?: RegExp;

  constructor(
    readonly page: Page,
    readonly url: string,
  ) {}

  async open(link = "") {
    await this.page.goto(this.url + link);
    await expect(this.page.getByRole("article").or(this.page.locator(".nodes")).first()).toBeVisible();
    await expect(this.page.getByRole("main")).toHaveAttribute("aria-busy", "false");
  }

  card(name: string) {
    return this.page.getByRole("article", { name });
  }

  button(name: string) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async score(card: string, name: string) {
    return Number((await this.card(card).locator(`[data-score="${name}"] b`).textContent())!.replace("−", "-"));
  }

  /** Lag-1 has a standard error near 0.009 at the usual run length. */
  async expectLag1(card: string, expected: number) {
    await expect.poll(async () => Math.abs((await this.score(card, "lag-1")) - expected)).toBeLessThan(0.04);
  }

  /** Waits for the samplers' speeds, by when the workers have changed to the second module. */
  async timed() {
    await expect(this.page.locator('[data-score="ESS/s"] b').first()).toHaveText(/\d/);
  }

  verdict(card: string) {
    return this.card(card).locator(".verdict > span");
  }

  /** Moves a slider by its arrow keys until it shows `value`. */
  async slide(knob: string, value: number) {
    const slider = this.page.locator(`[data-knob="${knob}"]`).getByRole("slider").first();
    for (let presses = 0; presses < 120; presses++) {
      const now = Number((await slider.getAttribute("aria-valuetext"))!.replace("−", "-"));
      if (now === value) return;
      await slider.press(now < value ? "ArrowRight" : "ArrowLeft");
    }
    throw new Error(`${knob} has no stop at ${value}`);
  }

  /** Opens the drawer. */
  async setUp() {
    await this.button("Set up").click();
    return this.page.getByRole("complementary", { name: "Set up" });
  }

  /** Presses a button of the top bar, which may be under its "⋯". */
  async choose(name: string) {
    if (!(await this.button(name).isVisible())) await this.button("More").click();
    await this.button(name).click();
  }

  /** Opens a view, which may be under More. */
  async view(name: string) {
    const views = this.page.getByRole("navigation", { name: "Views" });
    await expect(views).toContainText(name);
    const tab = views.getByRole("button", { name, exact: true });
    await ((await tab.count()) > 0 ? tab.click() : views.getByRole("combobox").selectOption({ label: name }));
  }

  /** Goes to a lab by way of the Labs page. "model" is the user's own. */
  async chooseLab(id: string) {
    const link = (href: string) => this.page.locator(`a[href^="#/${href}"]`).first();
    if (id === "model") {
      if (!(await link("model").isVisible())) await this.button("More").click();
      return link("model").click();
    }
    await link("labs").click();
    await this.page.locator(`.ideas a[href^="#/${id}?"]`).click();
  }

  /** Opens a card's "⋯". */
  async moreOn(card: string) {
    await this.card(card).getByRole("button", { name: "More on" }).click();
  }

  async type(label: string, text: string) {
    const box = this.page.getByRole("textbox", { name: label }).first();
    await box.fill(text);
    await box.press("Enter");
  }

  /** The screen position of a point given as shares of a plot's axes, from the bottom left. */
  async pointIn(holder: Locator, across: number, up: number): Promise<[number, number]> {
    const plot = holder.locator(".plot").first();
    await plot.scrollIntoViewIfNeeded();
    return plot.evaluate(
      (element, [across, up]) => {
        const edge = (name: string) => parseFloat(element.style.getPropertyValue(name));
        const box = element.getBoundingClientRect();
        const x = edge("--left") + across * (edge("--right") - edge("--left"));
        return [box.left + x, box.top + edge("--bottom") + up * (edge("--top") - edge("--bottom"))];
      },
      [across, up],
    );
  }

  /** What the moving layer of a card's plane shows, once it has come to rest. */
  async planePicture(card: string) {
    await this.settled();
    return this.card(card).locator(".figures canvas").last().evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  }

  /** Waits until nothing moves, and nothing is still to be drawn. */
  async settled() {
    await expect(this.page.locator('[data-moving="true"], main[aria-busy="true"], [data-pending="true"]')).toHaveCount(0);
    await this.frames(2);
  }

  async frames(count: number) {
    for (let frame = 0; frame < count; frame++) await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  async draws(card: string) {
    await this.moreOn(card);
    return String(await this.download(this.card(card).getByRole("button", { name: "CSV" })));
  }

  async download(button: Locator) {
    const download = this.page.waitForEvent("download");
    await button.click();
    return readFileSync(await (await download).path());
  }

  /** Opens any page, and waits until nothing on it is still being worked out. */
  async visit(link: string) {
    await this.page.goto(this.url + link);
    await this.atRest();
  }

  async atRest() {
    await expect(this.page.getByRole("main")).toBeVisible();
    await expect(this.page.locator('[aria-busy="true"]:not([hidden] *)')).toHaveCount(0);
  }

  panel(title: string | RegExp) {
    return this.page.getByRole("region", { name: title });
  }

  /** Drops files on the page, by name. */
  async drop(contents: Record<string, string | Buffer>) {
    const files = Object.entries(contents).map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
    const dataTransfer = await this.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (const [name, code] of files) transfer.items.add(new File([Uint8Array.from(atob(code), (byte) => byte.charCodeAt(0))], name));
      return transfer;
    }, files);
    await this.page.dispatchEvent("body", "drop", { dataTransfer });
  }
}

/** Runs the command that `cargo test` built. */
export function mixwell(...words: string[]) {
  return execFileSync(`${process.env.CARGO_TARGET_DIR ?? "target"}/debug/mixwell`, words, { encoding: "utf8", maxBuffer: 1e8, stdio: "pipe" });
}

/** Every lab's id. The last opens a typed model. */
export function everyLab(): string[] {
  return [...JSON.parse(mixwell("list", "--json")).labs.map((lab: { id: string }) => lab.id), "model"];
}

export const test = base.extend<{ bench: Workbench }>({
  bench: async ({ page, context }, use) => {
    const site = await serveSite();
    const faults: string[] = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    context.on("request", (request) => {
      const isOurs = request.url().startsWith(site.url) || /^(blob|data|file):/.test(request.url());
      if (!isOurs) faults.push(`request to ${request.url()}`);
    });
    const bench = new Workbench(page, site.url);
    await use(bench);
    await expect(page.locator("body")).not.toContainText("NaN");
    site.close();
    expect(faults.filter((fault) => !bench.expectedFaults?.test(fault))).toEqual([]);
  },
});
