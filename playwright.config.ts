import { defineConfig } from "@playwright/test";
import { launchOptions } from "./scripts/lib/site.ts";

export default defineConfig({
  testDir: "tests/browser",
  outputDir: "target/test-results",
  forbidOnly: true,
  workers: 1,
  // Tests wait for conditions, never for a time. These only end one that has hung, even on a busy machine.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  reporter: "list",
  use: { launchOptions, serviceWorkers: "block", viewport: { width: 1366, height: 650 } },
});
