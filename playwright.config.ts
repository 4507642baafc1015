import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/lib/site.ts";

export default defineConfig({
  testDir: "tests/browser",
  outputDir: "target/test-results",
  forbidOnly: true,
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: { launchOptions, serviceWorkers: "block", viewport: { width: 1440, height: 900 } },
});
