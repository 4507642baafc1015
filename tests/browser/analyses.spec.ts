import { expect, mixwell, test } from "./workbench.ts";

for (const lab of JSON.parse(mixwell("list", "--json")).labs.filter((lab: { tabs: unknown[] }) => lab.tabs.length > 0)) {
  test(`${lab.id}: its own tabs show what the command line prints`, async ({ bench, page }) => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    await bench.open(`#/${lab.id}?draws=500`);
    for (const tab of lab.tabs) {
      await bench.view(tab.name);
      const { panels } = JSON.parse(mixwell("show", page.url(), "--tab", tab.id, "--json"));
      await expect(page.locator(".analysis h2")).toHaveText(panels.map((panel: { title: string }) => panel.title));
      await bench.atRest();
      for (const [index, { rows, finding }] of panels.entries()) {
        const panel = page.locator(".analysis .panel").nth(index);
        if (rows) await expect(panel.locator("th, td")).toHaveCount(rows.flat().length);
        if (rows) await expect(panel.locator("tbody th")).toHaveText(rows.slice(1).map((row: string[]) => row[0]));
        else await expect(panel.getByRole("img")).toHaveAccessibleName(finding);
      }
    }
  });
}

const KNOWN = [
  ["#/linkage?tab=ip", /^On the log/, "0.627"],
  ["#/latent-class?sampler=dirichlet&tab=ip", /^The two/, "0.886"],
  ["#/bayes-factor?tab=estimates", /^Bayes factor/, "1.114"],
  ["#/poisson-binomial?tab=em", /^Rates/, "0.800"],
] as const;

for (const [link, title, number] of KNOWN) {
  test(`${link} shows the paper's ${number}`, async ({ bench }) => {
    await bench.visit(link);
    expect(await bench.panel(title).ariaSnapshot()).toContain(number);
  });
}

test("correlations that no matrix has are refused, and mending them brings the samplers back", async ({ bench, page }) => {
  await bench.visit("#/three-schemes?r12=0.9&r13=0.9&r23=-0.9");
  await expect(page.getByRole("alert").first()).toContainText("positive definite");
  await (await bench.setUp()).locator('[data-knob="r23"]').getByRole("textbox").fill("0.8");
  await page.keyboard.press("Enter");
  await expect(bench.verdict("Collapsed")).toContainText("on target");
});

test("EM and PX-EM can be stepped, and their start dragged", async ({ bench, page }) => {
  await bench.visit("#/robit?tab=em&draws=500");
  await page.getByRole("slider", { name: "Frame" }).press("Home");
  const caption = page.locator(".caption");
  for (const step of [/E step/, /M step/]) {
    await bench.button("Next ›").click();
    await expect(caption).toContainText(step);
  }
  await page.mouse.move(...(await bench.pointIn(bench.panel(/^Paths/), 0.3, 0.3)));
  await page.mouse.down();
  await page.mouse.move(...(await bench.pointIn(bench.panel(/^Paths/), 0.6, 0.4)));
  await page.mouse.up();
  await expect(page).toHaveURL(/from_x=.*from_y=/);
});
