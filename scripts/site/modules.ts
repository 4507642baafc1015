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
  files: Compiled;
}

function run(command: string, ...words: string[]): Promise<void> {
  return new Promise((done, fail) => {
    const child = spawn(command, words, { stdio: "inherit" }).on("error", fail);
    child.on("exit", (status) => (status === 0 ? done() : fail(new Error(`${command} failed`))));
  });
}

/** `profile` is one of Cargo.toml's. The one that ships also goes through wasm-opt. */
export async function compile(profile: "web" | "web-dev"): Promise<Modules> {
  await run("cargo", "build", "--locked", "--bins", "--features=site", `--target=${WASM}`, `--profile=${profile}`);
  const folder = join(TARGET, WASM, profile);
  const bind = async (name: string): Promise<Compiled> => {
    const [script, code] = [join(folder, "bound", `${name}.js`), join(folder, "bound", `${name}_bg.wasm`)];
    await run("wasm-bindgen", "--target=web", "--no-typescript", "--out-dir", join(folder, "bound"), join(folder, `${name}.wasm`));
    if (profile === "web") await run("wasm-opt", "-Os", code, "-o", code);
    const { outputFiles } = await build({ entryPoints: [script], bundle: true, minify: true, format: "esm", write: false });
    return { script: Buffer.concat(outputFiles.map((file) => file.contents)), code: await readFile(code) };
  };
  const [page, files] = await Promise.all([bind("mixwell"), bind("mixwell-files")]);
  return { page, files };
}
