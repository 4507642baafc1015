// Judges Mixwell by JAGS on generated models. Run it with scripts/judge.

import { mkdirSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { printTable } from "../measure.ts";
import { generate } from "./generate.ts";
import { askJags, FOLDER } from "./jags.ts";
import { times } from "./random.ts";
import { judge, type Judgement, VERDICTS } from "./verdict.ts";

const JUDGED_BY_DEFAULT = 200;
const RIGHT_IN_200 = 195;

/** Such as `7`, `1-40` or `3,9,20-25`. */
function numbersIn(word: string): number[] {
  return word.split(",").flatMap((part) => {
    const [, first, last = first] = /^([1-9]\d*)(?:-(\d+))?$/.exec(part) ?? [];
    if (!first || Number(last) < Number(first)) throw new Error(`“${part}” is not a model's number, or a range such as 1-40.`);
    return times(Number(last) - Number(first) + 1, (offset) => Number(first) + offset);
  });
}

const { values: flags, positionals } = parseArgs({ options: { "jags-only": { type: "boolean" } }, allowPositionals: true });
const isDefault = positionals.length === 0;
const queue = isDefault ? times(JUDGED_BY_DEFAULT, (index) => index + 1) : positionals.flatMap(numbersIn);
const verdicts: Judgement["verdict"][] = [];
const passedOver: number[] = [];

mkdirSync(FOLDER, { recursive: true });
for (const k of queue) {
  const [{ family, model }, stem] = [generate(k), `${FOLDER}/${k}`];
  writeFileSync(`${stem}.bug`, `# Compared: ${model.compared.join(",")}\n${model.text}`);
  writeFileSync(`${stem}.json`, JSON.stringify(model.data));
  const reference = askJags(model);
  if (!reference.hasConverged) {
    console.log(`${k} ${family}: unjudged, as JAGS had not converged after ${reference.draws} draws a chain`);
    passedOver.push(k);
    if (isDefault) queue.push(queue.length + 1);
  } else if (!flags["jags-only"]) {
    const { verdict, detail } = judge(stem, model, reference);
    verdicts.push(verdict);
    if (verdict !== "right") console.log(`${k} ${family}: ${verdict.toUpperCase()}: ${detail}`);
  }
}

const count = (verdict: Judgement["verdict"]): number => verdicts.filter((given) => given === verdict).length;
if (verdicts.length > 0) printTable(["Verdict", "Models"], VERDICTS.map((verdict) => [verdict, `${count(verdict)}`]));
console.log(`\nJAGS answered for ${queue.length - passedOver.length} models, and ${passedOver.length} were passed over. Their files are in ${FOLDER}.`);
const right = count("right") + count("right when run longer");
if (count("wrong") > 0 || 200 * right < RIGHT_IN_200 * verdicts.length) process.exitCode = 1;
