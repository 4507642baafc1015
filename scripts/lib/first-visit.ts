// What a first visit to the front page costs, up to the first plane.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { listen } from "./site.ts";

export const BUDGET_KB = 1300;

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm", ".svg": "image/svg+xml" };
const gzipped = new Map<string, Buffer>();

/** Runs in the page from its start. `inkedAt` becomes the time of the first frame in which a plane has ink on it. */
function watchForInk(): void {
  const inkedAt = new Promise((done) => {
    const look = (): void => {
      // Reading the pixels back can itself be slow.
      const now = performance.now();
      const canvas = document.querySelector<HTMLCanvasElement>("article canvas");
      const pixels = canvas?.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data;
      if (pixels?.some((channel) => channel > 0)) done(now);
      else requestAnimationFrame(look);
    };
    look();
  });
  Object.assign(window, { inkedAt });
}

/** `page` must have an empty cache. The host gzips what it sends and lets it be cached, as GitHub Pages does. */
export async function firstVisit(page: Page): Promise<{ kilobytes: number; seconds: number }> {
  const requests: { name: string; at: number }[] = [];
  const content = (name: string): Buffer => {
    if (!gzipped.has(name)) gzipped.set(name, gzipSync(readFileSync(join("dist", name))));
    return gzipped.get(name)!;
  };
  const site = await listen(
    createServer((request, response) => {
      const name = new URL(request.url ?? "", "http://host").pathname.slice(1) || "index.html";
      requests.push({ name, at: Date.now() });
      const type = TYPES[extname(name)] ?? "application/octet-stream";
      response.writeHead(200, { "content-type": type, "content-encoding": "gzip", "cache-control": "max-age=600" }).end(content(name));
    }),
  );
  await page.addInitScript(watchForInk);
  await page.goto(site.url);
  const milliseconds = await page.evaluate<number>("inkedAt");
  const drawnAt = milliseconds + (await page.evaluate(() => performance.timeOrigin));
  await page.goto("about:blank");
  site.close();
  const counted = requests.filter(({ name, at }) => at <= drawnAt && !name.startsWith("fonts/"));
  return { kilobytes: counted.reduce((sum, { name }) => sum + content(name).length, 0) / 1000, seconds: milliseconds / 1000 };
}
