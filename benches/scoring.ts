// What scoring a run costs, beside drawing it.

import { mixwell } from "./contenders.ts";
import { interleave, printTable, spread } from "./measure.ts";

/** The command reports its own time for drawing. The rest is scoring, less what a tiny run takes. */
function scoringAgainstDrawing(): [all: number, quantities: number] {
  const run = (draws: number): { seconds: number; rate: number; quantities: number } => {
    const began = performance.now();
    const output = mixwell("run", "student-t", "--sampler", "standard", "--draws", `${draws / 4}`, "--threads", "1", "--json");
    const [{ draws_per_second, variables }] = JSON.parse(output).samplers;
    return { seconds: (performance.now() - began) / 1000, rate: draws_per_second, quantities: variables.length };
  };
  const [tiny, { seconds, rate, quantities }] = [run(80), run(500_000)];
  const drawing = 500_000 / rate;
  return [(seconds - tiny.seconds - drawing) / drawing, quantities];
}

export async function scoring(): Promise<void> {
  const [, quantities] = scoringAgainstDrawing();
  const [all = []] = await interleave([async () => scoringAgainstDrawing()[0]]);
  printTable(
    ["Scoring against drawing: `student-t`, 500,000 draws, one native thread", "Ratio", "Target"],
    [
      ["One quantity, as the page scores", spread(all.map((ratio) => ratio / quantities)), "≤ 1"],
      [`All ${quantities}, as the command does`, spread(all), "≤ 1"],
    ],
  );
}
