// Interleaved rounds, medians with their range, and Markdown tables.

const ROUNDS = 7;

/** Takes turns, so that a slow spell of the machine falls on all alike. The first round warms up. */
export async function interleave(contenders: (() => Promise<number>)[]): Promise<number[][]> {
  const samples: number[][] = contenders.map(() => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [index, contender] of contenders.entries()) {
      const sample = await contender();
      if (round > 0) samples[index]?.push(sample);
    }
  }
  return samples;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** Round by round. */
export function ratios(above: number[] = [], below: number[] = []): number[] {
  return above.map((value, round) => value / (below[round] ?? NaN));
}

export function spread(values: number[]): string {
  const text = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });
  return `${text(median(values))} (${text(Math.min(...values))}–${text(Math.max(...values))})`;
}

export function printTable(header: string[], rows: string[][]): void {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n${lines.join("\n")}`);
}
