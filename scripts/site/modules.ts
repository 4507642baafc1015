// Compiles the two WebAssembly modules, each with the script that binds it to the browser.

import { spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";

export const TARGET = process.env.CARGO_TARGET_DIR ?? "target";
const WASM = "wasm32-unknown-unknown";

export interface Compiled {
  script: Buffer;
  code: Buffer;
}

export interface Modules {
  page: Compiled;
  second: Compiled;
}

function run(command: string, ...words: string[]): Promise<void> {
  return new Promise((done, fail) => {
    const child = spawn(command, words, { stdio: "inherit" }).on("error", fail);
    child.on("exit", (status) => (status === 0 ? done() : fail(new Error(`${command} failed`))));
  });
}

/** `profile` is one of Cargo.toml's. The one that ships also goes through wasm-opt. */
export async function compile(profile: "web" | "web-dev"): Promise<Modules> {
  const cargo = (...words: string[]): Promise<void> => run("cargo", "build", "--locked", "--features=site", `--target=${WASM}`, `--profile=${profile}`, ...words);
  const folder = join(TARGET, WASM, profile);
  const bind = async (name: string): Promise<Compiled> => {
    const [script, code] = [join(folder, "bound", `${name}.js`), join(folder, "bound", `${name}_bg.wasm`)];
    await run("wasm-bindgen", "--target=web", "--no-typescript", "--out-dir", join(folder, "bound"), join(folder, `${name}.wasm`));
    if (profile === "web") await run("wasm-opt", "-Os", code, "-o", code);
    const { outputFiles } = await build({ entryPoints: [script], bundle: true, minify: true, format: "esm", write: false });
    return { script: Buffer.concat(outputFiles.map((file) => file.contents)), code: await readFile(code) };
  };
  // The first plane waits for the page's module alone, so that one is built for size.
  await cargo("--bin=mixwell", "--config", 'profile.web.package.mixwell.opt-level="z"');
  const [page, second] = await Promise.all([bind("mixwell"), cargo("--bin=mixwell-workers").then(() => bind("mixwell-workers"))]);
  return { page, second };
}
