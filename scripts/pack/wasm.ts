// Makes a wasm module and its script small. docs/performance.md says what each stage is for.

import { execFile } from "node:child_process";
import { readFile, rm, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import binaryen from "binaryen";
import { buildSync } from "esbuild";
import { namedInOrder } from "./order.ts";
import { blankLocations, makePanicsBare } from "./panics.ts";

const run = promisify(execFile);

const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];
const SHRINK = ["-Oz", "--flatten", "--rereloop", "-Oz", "-Oz", "--one-caller-inline-max-function-size=20", "--low-memory-unused", "--skip-pass=memory-packing"];
const FINISH = ["--reorder-functions-by-name", "--strip-producers", "--minify-imports-and-exports-and-modules"];
/** Leptos's dependencies export classes for streams, which nothing here calls. */
const UNUSED_EXPORT = /intounderlying/;

export interface Packed {
  script: Buffer;
  code: Buffer;
}

/** As wasm-opt prints them. It calls the module of every import `a`. */
interface Renamings {
  imports: [module: string, old: string, short: string][];
  exports: [old: string, short: string][];
}

function trimmed(bytes: Buffer): Buffer {
  const module = binaryen.readBinary(bytes);
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, ReferenceTypes, Multivalue, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | ReferenceTypes | Multivalue | MutableGlobals);
  makePanicsBare(module);
  const exports = Array.from({ length: module.getNumExports() }, (_, index) => binaryen.getExportInfo(module.getExportByIndex(index)).name);
  for (const name of exports.filter((name) => UNUSED_EXPORT.test(name))) module.removeExport(name);
  const binary = Buffer.from(module.emitBinary());
  // Binaryen's own types give this its older name.
  const segments = module as unknown as { getDataSegmentInfo(segment: number): binaryen.MemorySegmentInfo };
  const { data, offset } = segments.getDataSegmentInfo(module.getDataSegment(".rodata"));
  const start = binary.indexOf(Buffer.from(data));
  blankLocations(binary.subarray(start, start + data.byteLength), offset);
  module.dispose();
  return binary;
}

/** wasm-bindgen's script with only its default export, and with the names that wasm-opt chose. */
function minified(path: string, { imports, exports }: Renamings): Buffer {
  const stdin = { contents: `export { default } from "./${path}";`, resolveDir: "." };
  const [bundle] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  const shortNames = new Map([...imports.map(([, old, short]) => [old, short] as const), ...exports]);
  const script = (bundle?.text ?? "").replace(/"\.\/[\w-]+_bg\.js"/, "a").replace(/(?<=[.,{])\w+/g, (name) => shortNames.get(name) ?? name);
  return Buffer.from(script);
}

/** `stem` is the path of wasm-bindgen's script, less its ending. The code comes back packed with xz. */
export async function packed(stem: string): Promise<Packed> {
  const scratch = `${stem}.packing`;
  const optimise = async (wasm: Buffer, passes: string[]): Promise<string> => {
    await writeFile(scratch, wasm);
    return (await run("wasm-opt", [scratch, "-o", scratch, ...FEATURES.map((feature) => `--enable-${feature}`), ...passes])).stdout;
  };
  await optimise(trimmed(await readFile(`${stem}_bg.wasm`)), SHRINK);
  const renamings = JSON.parse(await optimise(namedInOrder(await readFile(scratch)), FINISH)) as Renamings;
  const { stdout } = await run("xz", ["--stdout", "--check=crc32", "--lzma2=preset=9e,dict=2MiB,pb=0,lc=4", scratch], { encoding: "buffer", maxBuffer: 1e8 });
  await rm(scratch);
  return { script: minified(`${stem}.js`, renamings), code: stdout };
}
