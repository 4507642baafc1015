// Every file in tests/released opens on the page.

import { readdirSync, readFileSync } from "node:fs";
import { pane } from "./stop-checks.ts";
import { editor, status, tab } from "./studio.ts";
import { expect, test, type Workbench } from "./workbench.ts";

type Check = (bench: Workbench, text: string, name: string) => Promise<void>;

const dropped = (expectation: (bench: Workbench) => Promise<void>): Check => async (bench, text, name) => {
  await bench.open("#/two-level");
  await bench.drop({ [name]: text });
  await expectation(bench);
  await expect(bench.page.getByRole("alert")).toHaveCount(0);
};

/** Puts something in storage from a page of the same origin on which Mixwell is not running. */
async function store({ page, url }: Workbench, write: (text: string) => unknown, text: string) {
  await page.route("**/blank.html", (route) => route.fulfill({ contentType: "text/html", body: '<link rel="icon" href="data:,">' }));
  await page.goto(`${url}blank.html`);
  await page.evaluate(write, text);
}

async function expectSmallModel({ page }: Workbench) {
  await expect(status(page)).toContainText("1 unknown, 2 observations");
  await tab(page, "Start");
  await expect(editor(page, "Initial values")).toHaveText("list(m = 3)");
}

const progress = (recap: string, row: RegExp): Check => async (bench, text) => {
  await store(bench, (work) => localStorage.setItem("mixwell.progress", work), text);
  await bench.visit(recap);
  await expect(bench.page.getByRole("table")).toContainText(row);
};

async function expectStudentsCopy(bench: Workbench) {
  await expect(pane(bench.page).getByRole("radio")).toHaveCount(4);
  await expect(pane(bench.page).locator(".right")).toHaveCount(0);
}

const CHECKS: Record<string, Check> = {
  "experiment-1.json": dropped(({ page }) => expect(page).toHaveURL(/#\/poisson-ar1.*file=counts.csv/)),
  "experiment-2.json": dropped(async (bench) => {
    await expectSmallModel(bench);
    await expect(bench.page).toHaveURL(/seed=5/);
  }),
  "experiment-2-table.json": dropped(expectSmallModel),
  "lesson.md": dropped((bench) => expect(pane(bench.page).getByRole("radio", { name: "falls" })).toBeVisible()),
  "students-copy-1.md": dropped(expectStudentsCopy),
  "hand-in-1.json": dropped(({ page }) => expect(page.getByRole("row", { name: "Student 1" })).toContainText(/1\. What is a Gibbs step\?1 of 4.*1 of 1/)),
  "hand-in-2.json": dropped(({ page }) => expect(page.getByRole("row", { name: "Student 1" })).toContainText("2 of 2")),
  "progress-1.txt": progress("#/lessons/gibbs", /✗ wrong.*✓ right✓ solved/),
  "progress-2.txt": progress("#/lessons/own", /✓ right, ✓ right/),
  "lesson-link-1.txt": async (bench, link) => {
    await bench.visit(link);
    await expectStudentsCopy(bench);
  },
  "draft-1.txt": async (bench, text) => {
    await store(bench, (draft) => localStorage.setItem("mixwell.draft", draft), text);
    await bench.open("#/model?v=1&large-model=00000000");
    await expectSmallModel(bench);
    await expect.poll(() => bench.page.evaluate(() => localStorage.getItem("mixwell.draft"))).toBeNull();
    await bench.page.reload();
    await expectSmallModel(bench);
  },
  "shelf-1.json": async (bench, text) => {
    const write = (json: string) =>
      new Promise((done) => {
        const { labels, texts } = JSON.parse(json);
        const opening = indexedDB.open("mixwell", 1);
        opening.onupgradeneeded = () => {
          const stores = [opening.result.createObjectStore("labels", { keyPath: "id" }), opening.result.createObjectStore("texts", { keyPath: ["id", "key"] })];
          [labels, texts].forEach((rows, place) => rows.forEach((row: unknown) => stores[place].put(row)));
        };
        opening.onsuccess = () => done(opening.result.close());
      });
    await store(bench, write, text);
    await bench.open("#/model");
    await expectSmallModel(bench);
  },
  "unwritten-1.json": async (bench, text) => {
    await store(bench, (changes) => sessionStorage.setItem("mixwell.unwritten", changes), text);
    await bench.open("#/model");
    await expectSmallModel(bench);
  },
};

/** Lists that the native tests read, and the worker that offline.spec.ts installs. */
const NOT_STORED_BY_USERS = ["answers.txt", "panels.txt", "stops.txt", "service-worker-1.txt"];

for (const name of readdirSync("tests/released").filter((name) => !NOT_STORED_BY_USERS.includes(name))) {
  test(`${name} opens`, ({ bench }) => CHECKS[name](bench, readFileSync(`tests/released/${name}`, "utf8").trim(), name));
}
