// What Trunk leaves in its staging folder: the page, and each module with the script that binds it to the browser.

import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

export interface Compiled {
  name: string;
  script: Buffer;
  code: Buffer;
}

export interface Staged {
  html: string;
  /** Whether `trunk serve` has added its script to the page. */
  reloadsItself: boolean;
  page: Compiled;
  second: Compiled;
}

/** Removes the modules' files, which are to be stored under other names. */
export function takeStaged(folder: string): Staged {
  const take = (name: string): Compiled => {
    const [script, code] = [join(folder, `${name}.js`), join(folder, `${name}_bg.wasm`)];
    const { outputFiles } = buildSync({ entryPoints: [script], bundle: true, minify: true, format: "esm", write: false });
    const compiled = { name, script: Buffer.concat(outputFiles.map((file) => file.contents)), code: readFileSync(code) };
    for (const file of [script, code]) rmSync(file);
    return compiled;
  };
  const html = readFileSync(join(folder, "index.html"), "utf8");
  return { html, reloadsItself: html.includes("__TRUNK_ADDRESS__"), page: take("mixwell"), second: take("mixwell-workers") };
}
