import { everyLab, expect, mixwell, test } from "./workbench.ts";

for (const id of everyLab()) {
  test(`${id} opens from Labs, and shows the command line's lag-1 in every plane`, async ({ bench, page }) => {
    await bench.open("#/three-state");
    await bench.chooseLab(id);
    await expect(page).toHaveURL(new RegExp(`#/${id}\\?v=1`));
    await bench.open(new URL(page.url()).hash);
    const shown = await page.getByRole("combobox", { name: "Show" }).inputValue();
    const [first] = JSON.parse(mixwell("run", page.url(), "--json")).samplers;
    const { lag1 } = first.variables.find((variable: { name: string }) => variable.name === shown);
    const score = page.locator('[data-score="lag-1"] b').first();
    await expect.poll(async () => Math.abs(Number((await score.innerText()).replace("−", "-")) - lag1)).toBeLessThan(0.0051);

    const planes = page.getByRole("combobox", { name: "Plane" });
    await bench.button("Race").click();
    const picture = page.getByRole("article").first().getByRole("img", { name: /^Plane/ });
    const others = await planes.locator("option:not(:checked)").allTextContents();
    for (const label of others) {
      const before = (await picture.getAttribute("aria-label"))!;
      await planes.selectOption({ label });
      await expect(picture).not.toHaveAccessibleName(before);
    }
  });
}

test("ASIS built by hand makes the autocorrelation vanish, and travels in the link", async ({ bench, page }) => {
  await bench.open("#/two-level?sampler=ancillary");
  await bench.setUp();
  await bench.button("+ Build a sampler").click();
  await bench.expectLag1("Custom", 0.8);
  const steps = page.getByRole("combobox", { name: "Add a step…" });
  const add = async (label: string) => steps.selectOption({ label: (await steps.getByRole("option").allTextContents()).find((step) => step.endsWith(`: ${label}`)) });
  await add("θ | Ỹmis");
  await bench.expectLag1("Custom", 0);
  await expect(page).toHaveURL(/sampler=custom:steps=impute,sufficient,ancillary&/);

  // Imputing between the two draws turns interweaving into alternating.
  await add("Ymis | θ");
  await bench.button("Raise step 4").click();
  await bench.expectLag1("Custom", 0.16);
  await page.reload();
  await bench.expectLag1("Custom", 0.16);
  await bench.setUp();
  await bench.button("Remove step 4").click();
  await bench.button("Remove step 2").click();
  await expect(bench.card("Custom")).toContainText("Not space-filling: it never updates θ");
});

test("an exercise opens with its question, and the check exposes the mistake", async ({ bench, page }) => {
  await bench.open();
  await bench.setUp();
  await page.getByRole("combobox", { name: "Examples and exercises…" }).selectOption({ label: "Exercise: a dropped Jacobian" });
  await expect(page.getByRole("alert")).toContainText("which change of variable was forgotten?");
  await expect(bench.verdict("Custom")).toContainText("too large");
  await expect(page.locator(".ranking")).toContainText("Off target: Custom");
});

test("separated data are explained beside the prior that cures them", async ({ bench, page }) => {
  await bench.open("#/probit?data=simulated");
  await bench.setUp();
  await bench.type("True slope", "100");
  await expect(page.locator('[data-knob="prior_sd"]').getByRole("alert").first()).toContainText("The data are separated");
  await bench.type("prior sd", "2");
  await expect(bench.verdict("PX-DA")).toContainText("on target");
});

test("the Poisson lab shows acceptance rates, and the intensity over the counts", async ({ bench, page }) => {
  await bench.open("#/poisson-ar1?sampler=d&draws=500&tab=fit");
  await expect(bench.card("Scheme D")).toContainText(/Accepted: 9\d\s%\sin\s1, \d+\s%\sin\s2A/);
  await expect(page.getByRole("img", { name: /^The fitted intensity over the counts/ })).toBeVisible();
});
