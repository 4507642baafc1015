// Makes a wasm module small. docs/performance.md says what each stage saves.

import { execFile } from "node:child_process";
import { readFile, rm, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import binaryen from "binaryen";

const run = promisify(execFile);

const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];
const PANICS = /::panicking::|(unwrap|expect)_failed|(slice_index|slice_error|len_mismatch)_fail|panic_(already|access_error|on_ord)|raw_vec::(handle_error|capacity_overflow)/;

/** A panic still stops the worker, but its message and the code that words it are dropped. */
function withBarePanics(bytes: Uint8Array): Uint8Array {
  const module = binaryen.readBinary(bytes);
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, ReferenceTypes, Multivalue, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | ReferenceTypes | Multivalue | MutableGlobals);
  // Binaryen's own types leave this out.
  const functions = (binaryen as unknown as { Function: { setBody(own: number, body: number): void } }).Function;
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const own = module.getFunctionByIndex(index);
    if (PANICS.test(binaryen.getFunctionInfo(own).name)) functions.setBody(own, module.unreachable());
  }
  // The names let wasm-opt put like functions side by side.
  binaryen.setDebugInfo(true);
  const binary = module.emitBinary();
  module.dispose();
  return binary;
}

/** The module, optimised and packed with xz. */
export async function packed(path: string): Promise<Buffer> {
  const scratch = `${path}.packing`;
  await writeFile(scratch, withBarePanics(await readFile(path)));
  const passes = ["-Oz", "--one-caller-inline-max-function-size=20", "--low-memory-unused", "--reorder-functions-by-name", "--strip-producers"];
  await run("wasm-opt", [scratch, "-o", scratch, ...FEATURES.map((feature) => `--enable-${feature}`), ...passes]);
  const { stdout } = await run("xz", ["--stdout", "--check=crc32", "--lzma2=preset=9e,dict=2MiB,pb=0", scratch], { encoding: "buffer", maxBuffer: 1e8 });
  await rm(scratch);
  return stdout;
}
