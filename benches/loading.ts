// A first visit over a slow line.

import { BUDGET_KB, firstVisit } from "../scripts/lib/first-visit.ts";
import type { Browser } from "./browser.ts";
import { interleave, median, printTable, spread } from "./measure.ts";

const LINE = { offline: false, latency: 40, downloadThroughput: 10e6 / 8, uploadThroughput: 10e6 / 8 };

export async function loading(browser: Browser): Promise<void> {
  const sizes: number[] = [];
  const visit = async (): Promise<number> => {
    const page = await browser.blankPage({ playing: true });
    const session = await page.context().newCDPSession(page);
    await session.send("Network.enable");
    await session.send("Network.emulateNetworkConditions", LINE);
    const { kilobytes, seconds } = await firstVisit(page);
    await page.close();
    sizes.push(kilobytes);
    return seconds;
  };
  const [seconds = []] = await interleave([visit]);
  printTable(
    ["A first visit, until the first plane", "Measured", "Target"],
    [
      ["Fetched, gzipped, less fonts", `${median(sizes).toFixed(0)} KB`, `≤ ${BUDGET_KB.toLocaleString("en")} KB`],
      ["At 10 Mbit/s and 40 ms", `${spread(seconds)} s`, "≤ 2.8 s"],
    ],
  );
}
