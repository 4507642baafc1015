// Orders a module's functions so that each follows those most like it, which xz then packs tighter.

const CODE_SECTION = 10;
const FRAGMENT_BYTES = 6;
/** A fragment that more functions hold tells nothing of which are alike. */
const MOST_HOLDERS = 300;
/** What a likeness to the last function but one counts for. */
const MEMORY = 0.6;

function bodies(wasm: Buffer): Buffer[] {
  let at = 8;
  const number = (): number => {
    const byte = wasm.readUInt8(at++);
    return byte < 128 ? byte : byte - 128 + 128 * number();
  };
  const sized = (): Buffer => {
    const size = number();
    return wasm.subarray(at, (at += size));
  };
  while (number() !== CODE_SECTION) sized();
  number();
  return Array.from({ length: number() }, sized);
}

interface Candidate {
  index: number;
  /** For each of its fragments, the functions that hold it. */
  shared: Candidate[][];
  likeness: number;
}

function candidates(wasm: Buffer): Candidate[] {
  const holders = new Map<number, Candidate[]>();
  return bodies(wasm).map((body, index) => {
    const own: Candidate = { index, shared: [], likeness: 0 };
    const fragments = Array.from({ length: body.length - FRAGMENT_BYTES + 1 }, (_, at) => body.readUIntLE(at, FRAGMENT_BYTES));
    for (const fragment of new Set(fragments)) {
      const others = holders.get(fragment) ?? [];
      others.push(own);
      holders.set(fragment, others);
      own.shared.push(others);
    }
    return own;
  });
}

/** Greedy: the next function is the one with the greatest cosine to the last few. */
function order(wasm: Buffer): number[] {
  const [placed, left] = [[] as Candidate[], candidates(wasm)];
  const size = (own: Candidate): number => own.shared.length + 8;
  for (let last = left.shift(); last; ) {
    placed.push(last);
    for (const own of left) own.likeness *= MEMORY;
    for (const holders of last.shared.filter(({ length }) => length < MOST_HOLDERS)) {
      for (const own of holders) own.likeness += 1 / Math.sqrt(size(own) * size(last));
    }
    const best = left.reduce((most, own) => Math.max(most, own.likeness), 0);
    [last] = left.splice(left.findIndex((own) => own.likeness === best), 1);
  }
  return placed.map(({ index }) => index);
}

/** The module, with its functions named by their places in that order, for wasm-opt to sort by. */
export function namedInOrder(wasm: Buffer): Buffer {
  const number = (value: number): number[] => (value < 128 ? [value] : [(value & 127) + 128, ...number(value >> 7)]);
  const sized = (bytes: number[]): number[] => [...number(bytes.length), ...bytes];
  const text = (letters: string): number[] => sized([...Buffer.from(letters)]);
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(new Uint8Array(wasm))).filter(({ kind }) => kind === "function").length;
  const names = order(wasm).map((index, place) => [...number(imported + index), ...text(String(place).padStart(6, "0"))]);
  return Buffer.concat([wasm, Buffer.from([0, ...sized([...text("name"), 1, ...sized([...number(names.length), ...names.flat()])])])]);
}
