// A linear predictor on covariates in their raw units, with its coefficients' priors.

import type { Draft } from "./draft.ts";
import { dot, mean, type Random, times } from "./random.ts";

/** Each turns a standard normal score into a recorded value. */
const COVARIATES: Record<string, (score: number) => number> = {
  year: (score) => Math.round(2005 + 7 * score),
  age: (score) => Math.max(18, Math.round(48 + 13 * score)),
  income: (score) => Math.round(450 * Math.exp(0.45 * score)) / 10,
  grams: (score) => Math.round(3300 + 520 * score),
  height: (score) => Math.round(171 + 9 * score),
  temp: (score) => Math.round(140 + 55 * score) / 10,
  elev: (score) => Math.round(800 * Math.exp(0.4 * score)),
  ph: (score) => Math.round(680 + 45 * score) / 100,
  cover: (score) => Math.round(100 / (1 + Math.exp(-score))) / 100,
};

interface Column {
  name: string;
  term: string;
  values: number[];
}

interface Request {
  rows: number;
  /** The predictor's mean over the rows, and roughly its standard deviation. */
  centre: number;
  sd: number;
  mostCovariates?: number;
  /** The intercept is left out of the text, for the caller to use as a mean of random effects. */
  isInterceptApart?: boolean;
  /** There is no intercept, as cutpoints take its place. */
  lacksIntercept?: boolean;
}

export interface Predictor {
  /** For row `i`. */
  text: string;
  /** The true values, which include the intercept. */
  values: number[];
  intercept: string;
  /** The text of the predictor at the covariates' means, less the intercept. */
  atMeans: string;
}

function drawColumns(random: Random, rows: number, most: number): { columns: Column[]; data: Record<string, number[]> } {
  const names = random.sample(Object.keys(COVARIATES), random.integer(1, Math.min(most, Math.ceil(rows / 20))));
  const correlation = random.pick([0, 0, 0.5, 0.9]);
  const shared = times(rows, () => random.normal());
  const data: Record<string, number[]> = {};
  const columns = names.map((name): Column => {
    data[name] = shared.map((score) => COVARIATES[name]!(random.normal(Math.sqrt(correlation) * score, Math.sqrt(1 - correlation))));
    return { name, term: `${name}[i]`, values: data[name] };
  });
  const [first, second] = [columns[0]!, columns[1]];
  const extra = random.pick(["none", "none", "square", "interaction", "indicator", "factor"]);
  if (extra === "square" && first.name !== "year") {
    const term = random.pick([`pow(${first.term}, 2)`, `${first.term}^2`, `${first.term} * ${first.term}`]);
    columns.push({ name: `${first.name}2`, term, values: first.values.map((value) => value ** 2) });
  }
  if (extra === "interaction" && second) {
    columns.push({ name: "int", term: `${first.term} * ${second.term}`, values: first.values.map((value, row) => value * second.values[row]!) });
  }
  if (extra === "indicator") {
    const name = random.pick(["sex", "treat", "smoker"]);
    data[name] = times(rows, (row) => row % 2);
    columns.push({ name, term: `${name}[i]`, values: data[name] });
  }
  if (extra === "factor" && rows >= 50) {
    const region = times(rows, (row) => 1 + (row % 3));
    data.region = region;
    for (const level of [2, 3]) {
      columns.push({ name: `region${level}`, term: `equals(region[i], ${level})`, values: region.map((home) => Number(home === level)) });
    }
  }
  return { columns, data };
}

/** Gram–Schmidt: column l is its residual, plus `loadings[j][l]` times the residual of each earlier column j. */
function orthogonalised(columns: number[][]): { norms: number[]; loadings: number[][] } {
  const residuals = columns.map((column) => [...column]);
  const loadings = residuals.map((residual, j) => residuals.map((later, l) => {
    if (l <= j) return 0;
    const loading = dot(residual, later) / dot(residual, residual);
    residual.forEach((value, row) => (later[row]! -= loading * value));
    return loading;
  }));
  return { norms: residuals.map((residual) => Math.sqrt(dot(residual, residual))), loadings };
}

export function linearPredictor(draft: Draft, request: Request): Predictor {
  const { random } = draft;
  const { rows, centre, sd, mostCovariates = 4, isInterceptApart = false, lacksIntercept = false } = request;
  const { columns: covariates, data } = drawColumns(random, rows, mostCovariates);
  const columns = [{ name: "0", term: "", values: times(rows, () => 1) }, ...covariates];
  const { norms, loadings } = orthogonalised(columns.map(({ values }) => values));

  // Effects are drawn for the orthogonal columns, so that no choice of units makes the predictor extreme.
  const effects = norms.map((norm, j) => (j === 0 ? centre : (random.sign() * random.uniform(0.2, 1.4) * sd * Math.sqrt(rows / covariates.length)) / norm));
  const truths = columns.map(() => 0);
  for (let j = columns.length - 1; j >= 0; j--) truths[j] = effects[j]! - dot(loadings[j]!, truths);

  const letter = random.pick(["beta", "b"]);
  const style = random.pick(isInterceptApart || lacksIntercept ? ["named", "numbered"] : ["named", "numbered", "vector", "inprod"]);
  const names = columns.map(({ name }, j) => {
    if (style === "named") return j === 0 ? "alpha" : `${letter}.${name}`;
    return style === "numbered" ? `${letter}${j}` : `${letter}[${j + 1}]`;
  });
  const precision = draft.vaguePrecision(Math.max(...truths.map(Math.abs)));
  const used = times(columns.length, (j) => j).slice(lacksIntercept ? 1 : 0);
  const priors = style === "vector" || style === "inprod"
    ? `for (j in 1:${columns.length}) {\n${letter}[j] ~ dnorm(0, ${precision})\n}`
    : used.map((j) => `${names[j]} ~ dnorm(0, ${precision})`).join("\n");

  if (draft.usesGlm) {
    draft.write(priors);
    if (names[0]!.endsWith("]")) draft.inits[letter] = truths;
    else for (const j of used) draft.inits[names[j]!] = truths[j]!;
  } else {
    // One coefficient at a time, JAGS cannot mix on raw covariates. It samples the orthogonal effects,
    // in units near their posterior sd, under the priors that make the coefficients' priors exactly as written.
    const orthogonalPrior = (j: number): string => {
      const shift = ["0", ...used.filter((l) => l > j).map((l) => `(${loadings[j]![l]}) * ${names[l]}`)].join(" + ");
      const scale = norms[j]! / sd;
      draft.inits[`effect${j}`] = scale * effects[j]!;
      return `effect${j} ~ dnorm(${scale} * (${shift}), ${precision} / ${scale}^2)\n${names[j]} <- effect${j} / ${scale} - (${shift})`;
    };
    draft.write(priors, used.map(orthogonalPrior).join("\n"));
  }
  draft.compare(...used.map((j) => names[j]!));

  const design = times(rows, (row) => columns.map(({ values }) => Number(values[row]!.toPrecision(12))));
  draft.give(style === "inprod" ? { X: design } : data);
  const terms = covariates.map(({ term }, j) => `${names[j + 1]} * ${term}`);
  if (!isInterceptApart && !lacksIntercept) terms.unshift(names[0]!);
  return {
    text: style === "inprod" ? random.pick([`inprod(X[i,], ${letter}[])`, `inprod(${letter}, X[i,])`]) : terms.join(" + "),
    values: design.map((row) => dot(row, truths)),
    intercept: names[0]!,
    atMeans: covariates.map(({ values }, j) => `${mean(values)} * ${names[j + 1]}`).join(" + "),
  };
}

/** A continuous response's mean and residual sd, in one of the units that people measure in. */
export function drawUnits(random: Random): { centre: number; sd: number } {
  const [centre, sd] = random.pick([[0, 1], [2.5, 0.4], [0.3, 0.05], [25, 4], [70, 10], [125, 15], [480, 60], [3300, 400]] as const);
  return { centre, sd: sd * random.uniform(0.6, 1.4) };
}
