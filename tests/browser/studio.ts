// The parts of "Your model".

import type { Page } from "@playwright/test";

export const studio = (page: Page) => page.getByRole("complementary", { name: "Your model" });
export const status = (page: Page) => studio(page).getByRole("status");
export const editor = (page: Page, name = "Model") => studio(page).getByRole("textbox", { name, exact: true });
export const tab = (page: Page, name: string) => studio(page).getByRole("button", { name, exact: true }).click();
export const pickExample = (page: Page, index: number) => studio(page).getByRole("combobox", { name: "Examples" }).selectOption({ index });

export const verdict = (page: Page) => page.getByRole("main").locator(".ruling");
/** A single node's row, in Results or Check draws. */
export const row = (page: Page, name: string) => page.locator(".nodes tr").filter({ has: page.getByRole("button", { name: `Enlarge ${name}`, exact: true }) });
export const mean = async (page: Page, name: string) => Number((await row(page, name).locator("b").textContent())!.replace("−", "-"));

export const MEAN = "model { for (i in 1:N) { y[i] ~ dnorm(mu, 1) } mu ~ dnorm(0, 0.01) }";
