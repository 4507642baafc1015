// Drops what only a panic's message uses. A panic still stops its worker.

import binaryen from "binaryen";

const WORDS_A_PANIC =
  /::panicking::|(unwrap|expect)_failed|(slice_index|slice_error|len_mismatch)_fail|panic_(already|access_error|on_ord)|raw_vec::(handle_error|capacity_overflow)|fmt::Debug.*::fmt/;

export function makePanicsBare(module: binaryen.Module): void {
  // Binaryen's own types leave this out.
  const functions = (binaryen as unknown as { Function: { setBody(own: number, body: number): void } }).Function;
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const own = module.getFunctionByIndex(index);
    if (WORDS_A_PANIC.test(binaryen.getFunctionInfo(own).name)) functions.setBody(own, module.unreachable());
  }
}

/** Zeroes each `Location` in the constants that load at `base`, and the source path that it points to. */
export function blankLocations(constants: Buffer, base: number): void {
  const blanks: [number, number][] = [];
  // A Location is four words: the path's address and length, a line and a column.
  for (let at = -base & 3; at + 16 <= constants.length; at += 4) {
    const start = constants.readUInt32LE(at) - base;
    const end = start + constants.readUInt32LE(at + 4);
    const isPath = start >= 0 && end - start < 400 && /^[ -~]+\.rs\0$/.test(constants.toString("latin1", start, end + 1));
    if (isPath) blanks.push([start, end], [at, at + 16]);
  }
  for (const [start, end] of blanks) constants.fill(0, start, end);
}
