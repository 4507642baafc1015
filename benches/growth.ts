// How the command's time grows with a problem's size, and how soon it refuses one that is too large.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { COMMAND, mixwell } from "./contenders.ts";
import { interleave, printTable, ratios, spread } from "./measure.ts";

type Save = (name: string, text: string) => string;

const series = <T>(length: number, value: (index: number) => T): T[] => Array.from({ length }, (_, index) => value(index));

function seconds(work: () => unknown): number {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

async function tenfold(save: Save): Promise<void> {
  const changePoint = (years: number): string[] => {
    const explosions = series(years, (year) => (year * year) % (year < years / 3 ? 7 : 3));
    return ["data/models/coal.bug", "--data", save(`${years}.json`, JSON.stringify({ years, explosions }))];
  };
  const alternating = (rows: number): string[] => ["student-t", "--data", save(`${rows}.csv`, ["y", ...series(rows, (row) => 1.5 + (row % 2))].join("\n"))];
  const rows = [];
  for (const [name, size, words] of [["A change point with `dcat`", 100, changePoint], ["`student-t` on 1.5, 2.5, 1.5, …", 10_000, alternating]] as const) {
    const [small = [], large = []] = await interleave([words(size), words(10 * size)].map((run) => async () => seconds(() => mixwell("run", ...run))));
    rows.push([name, size.toLocaleString("en"), `${spread(small)} s`, `${spread(large)} s`, spread(ratios(large, small))]);
  }
  printTable(["`mixwell run`", "Rows", "Time", "At ten times the rows", "Ratio"], rows);
}

function hierarchy(save: Save): void {
  const model = save("model.bug", "model { m ~ dnorm(0, 0.01) s ~ dexp(1) for (i in 1:length(y)) { x[i] ~ dnorm(m, 1 / s^2) y[i] ~ dnorm(x[i], 1) } }");
  const row = (nodes: number): string[] => {
    const data = save("data.json", JSON.stringify({ y: series(nodes / 2, (index) => 3 * Math.sin(index)) }));
    const words = [model, "--data", data, "--monitor", "m,s", "--sampler", "asis"];
    const compiling = seconds(() => mixwell("code", ...words));
    const run = mixwell("run", ...words, "--chains", "1", "--warmup", "0", "--draws", `${2e7 / nodes}`, "--json");
    return [nodes.toLocaleString("en"), `${compiling.toPrecision(2)} s`, `${Number((1000 / JSON.parse(run).samplers[0].draws_per_second).toPrecision(2))} ms`];
  };
  printTable(["Nodes of a normal hierarchy", "Compiling", "A sweep of `asis`"], [1e4, 1e5, 1e6].map(row));
}

function refusals(save: Save): void {
  const refused = (name: string, model: string, data: string): string[] => {
    const usage = save("usage", "");
    const words = ["-q", "-f", "%e %M", "-o", usage, COMMAND, "run", save("model.bug", model), "--data", save("data.json", data)];
    if (spawnSync("time", words).status !== 2) throw new Error(`${name} was not refused`);
    const [elapsed, kilobytes] = readFileSync(usage, "utf8").split(" ").map(Number);
    return [name, `${elapsed} s`, `${((kilobytes ?? NaN) / 1000).toFixed(0)} MB`];
  };
  printTable(
    ["Refusing", "Time", "Memory"],
    [
      refused("48 MB of JSON", "model { m ~ dnorm(0, 1) for (i in 1:length(y)) { y[i] ~ dnorm(m, 1) } }", `{"y": [${"1,".repeat(24e6)}1]}`),
      refused("20,000 nodes that each read `mean(x[])`", "model { for (i in 1:length(y)) { x[i] ~ dnorm(0, 1) y[i] ~ dnorm(x[i] - mean(x[]), 1) } }", JSON.stringify({ y: series(20_000, Math.sin) })),
    ],
  );
}

export async function growth(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "mixwell-"));
  const save: Save = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  await tenfold(save);
  hierarchy(save);
  refusals(save);
  rmSync(folder, { recursive: true });
}
