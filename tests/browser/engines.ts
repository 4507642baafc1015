// Firefox and WebKit, as the system installs them. Playwright drives only its own patched builds.

import puppeteer from "puppeteer-core";
import { Builder } from "selenium-webdriver";
import { findFreePort } from "selenium-webdriver/net/portprober.js";
import { DriverService } from "selenium-webdriver/remote/index.js";
import { spawn } from "node:child_process";
import { once } from "node:events";

export interface Engine {
  /** Loads the address afresh, even if only its # differs. */
  open(url: string): Promise<void>;
  evaluate<T>(script: (selector: string) => T | Promise<T>, selector: string): Promise<T>;
  close(): Promise<void>;
}

const SCREEN = { width: 1366, height: 650 };

export async function firefox(): Promise<Engine> {
  // The test's own limit serves, however busy the machine.
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, timeout: 0, defaultViewport: SCREEN });
  const page = await browser.newPage();
  page.setDefaultTimeout(0);
  return {
    async open(url) {
      await page.goto("about:blank");
      await page.goto(url);
    },
    evaluate: (script, selector) => page.evaluate(script, selector),
    close: () => browser.close(),
  };
}

/** Safari's engine, in WebKitGTK. It cannot run headless, so it gets a display of its own. */
export async function webkit(): Promise<Engine> {
  const display = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1600x900x24"], { stdio: ["ignore", "pipe", "ignore"] });
  const [number] = await once(display.stdout, "data");
  const port = await findFreePort("127.0.0.1");
  const service = new DriverService("WebKitWebDriver", {
    hostname: "127.0.0.1",
    port,
    args: ["--host=127.0.0.1", `--port=${port}`],
    env: { ...process.env, DISPLAY: `:${String(number).trim()}` },
  });
  const stop = () => service.kill().finally(() => display.kill());
  try {
    const driver = await new Builder().usingServer(await service.start()).withCapabilities({ browserName: "MiniBrowser" }).build();
    await driver.manage().window().setRect(SCREEN);
    return {
      async open(url) {
        await driver.get("about:blank");
        await driver.get(url);
      },
      evaluate: (script, selector) => driver.executeScript(script, selector),
      close: () => driver.quit().finally(stop),
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
