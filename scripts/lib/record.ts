// Films the built front page, from the release of the crowds until the axes have closed in, and photographs Results.

import { chromium } from "@playwright/test";
import sharp from "sharp";
import { launchOptions, serveSite } from "./site.ts";

const SECONDS = 13;
const FRAMES_A_SECOND = 8;

const [site, browser] = await Promise.all([serveSite(), chromium.launch(launchOptions)]);
const page = await browser.newPage({ viewport: { width: 1366, height: 650 } });
await page.goto(site.url);
await page.waitForSelector('main[aria-busy="false"][data-pending="false"] .verdict');

const camera = await page.context().newCDPSession(page);
let latest = "";
camera.on("Page.screencastFrame", ({ data, sessionId }) => {
  latest = data;
  camera.send("Page.screencastFrameAck", { sessionId }).catch(() => undefined);
});
await camera.send("Page.startScreencast", { format: "png", everyNthFrame: 3 });
await page.waitForTimeout(500);
await page.keyboard.press("r");
const frames: Buffer[] = [];
while (frames.length < SECONDS * FRAMES_A_SECOND) {
  await new Promise((done) => setTimeout(done, 1000 / FRAMES_A_SECOND));
  frames.push(Buffer.from(latest, "base64"));
}
await camera.detach();
await page.goto(`${site.url}#/model?v=1&example=falls&tab=results`);
await page.waitForSelector(".ruling.good");
await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]:not([hidden] *)'));
await sharp(await page.screenshot()).webp({ quality: 85 }).toFile("docs/results.webp");
await browser.close();
site.close();

const delay = frames.map(() => 1000 / FRAMES_A_SECOND);
await sharp(frames, { join: { animated: true } }).webp({ quality: 55, minSize: true, delay }).toFile("docs/race.webp");
