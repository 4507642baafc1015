// A model as it is being written: its priors, data, compared scalars, and JAGS's initial values.

import type { Random } from "./random.ts";

export type Value = number | null | Value[];

export interface Model {
  text: string;
  data: Record<string, Value>;
  compared: string[];
  /** Those of the compared scalars that are whole numbers. */
  discrete: string[];
  /** What only JAGS is given. Its text has the same posterior, in coordinates in which it mixes. */
  jags: { text: string; inits: Record<string, Value>; usesGlm: boolean };
}

const NORMAL_PRECISIONS = ["0.01", "0.001", "0.001", "1.0E-3", "0.0001", "1.0E-6", "1.0E-6", "1e-06"];

function indented(lines: string[]): string {
  let depth = 0;
  const trimmed = lines.flatMap((line) => line.split("\n")).map((line) => line.trim()).filter(Boolean);
  return trimmed.map((line) => {
    if (line.startsWith("}")) depth--;
    const text = `${"  ".repeat(depth)}${line}\n`;
    if (line.endsWith("{")) depth++;
    return text;
  }).join("");
}

export class Draft {
  readonly random: Random;
  readonly data: Record<string, Value> = {};
  readonly inits: Record<string, Value> = {};
  usesGlm = false;
  private readonly compared: string[] = [];
  private readonly discrete: string[] = [];
  private readonly priors: string[] = [];
  private readonly jagsPriors: string[] = [];

  constructor(random: Random) {
    this.random = random;
  }

  /** `forJags` must imply the same joint distribution as `text`. */
  write(text: string, forJags = text): void {
    this.priors.push(text);
    this.jagsPriors.push(forJags);
  }

  give(data: Record<string, Value>): void {
    Object.assign(this.data, data);
  }

  compare(...names: string[]): void {
    this.compared.push(...names);
  }

  compareDiscrete(name: string): void {
    this.compared.push(name);
    this.discrete.push(name);
  }

  /** A compared scalar, which JAGS starts at its true value. */
  parameter(name: string, prior: string, truth: number): void {
    this.write(`${name} ~ ${prior}`);
    this.inits[name] = truth;
    this.compare(name);
  }

  /** A customary precision for a vague normal prior, among those that do not contradict the truth. */
  vaguePrecision(magnitude: number): string {
    const wideEnough = NORMAL_PRECISIONS.filter((precision) => Math.abs(magnitude) * Math.sqrt(Number(precision)) < 2);
    if (wideEnough.length > 0) return this.random.pick(wideEnough);
    return `1.0E-${2 * Math.ceil(Math.log10(Math.abs(magnitude)))}`;
  }

  location(name: string, truth: number): void {
    this.parameter(name, `dnorm(0, ${this.vaguePrecision(truth)})`, truth);
  }

  probability(name: string, truth: number): void {
    this.parameter(name, this.random.pick(["dunif(0, 1)", "dbeta(1, 1)"]), truth);
  }

  positive(name: string, truth: number): void {
    const priors = [`dunif(0, ${roundBound(truth)})`, `dnorm(0, ${this.vaguePrecision(4 * truth)}) T(0,)`];
    if (truth < 100) priors.push("dgamma(0.001, 0.001)", "dgamma(0.01, 0.01)");
    this.parameter(name, this.random.pick(priors), truth);
  }

  /** Defines the standard deviation `sigma<suffix>`, which is compared, and returns the text of its precision. */
  spread(suffix: string, truth: number): string {
    const [sigma, tau] = [`sigma${suffix}`, `tau${suffix}`];
    if (this.random.chance(0.35)) {
      this.write(`${tau} ~ ${this.random.pick(["dgamma(0.001, 0.001)", "dgamma(1.0E-3, 1.0E-3)", "dgamma(0.01, 0.01)"])}`);
      this.write(`${sigma} <- ${this.random.pick([`1 / sqrt(${tau})`, `sqrt(1 / ${tau})`, `pow(${tau}, -0.5)`])}`);
      this.inits[tau] = truth ** -2;
      this.compare(sigma);
      return tau;
    }
    const uniform = `dunif(0, ${truth < 2 ? this.random.pick([10, 100]) : roundBound(truth)})`;
    const halfCauchy = `dt(0, pow(${truth < 5 ? this.random.pick([1, 2.5, 5, 25]) : 25}, -2), 1) T(0,)`;
    const halfNormal = `dnorm(0, ${this.vaguePrecision(4 * truth)}) T(0,)`;
    this.parameter(sigma, this.random.pick([uniform, uniform, halfCauchy, halfNormal]), truth);
    const precision = this.random.pick([`pow(${sigma}, -2)`, `1 / (${sigma} * ${sigma})`, `1 / ${sigma}^2`]);
    if (this.random.chance(0.2)) return precision;
    this.write(`${tau} <- ${precision}`);
    return tau;
  }

  /** The two usual spellings of a link. */
  linked(link: "log" | "logit" | "probit" | "cloglog", node: string, predictor: string): string {
    const inverse = { log: "exp", logit: "ilogit", probit: "phi", cloglog: "icloglog" }[link];
    return this.random.chance(0.7) ? `${link}(${node}) <- ${predictor}` : `${node} <- ${inverse}(${predictor})`;
  }

  /** Now and then, loses a few of the responses. */
  withGaps(values: number[]): (number | null)[] {
    const rate = this.random.chance(0.15) ? 0.06 : 0;
    return values.map((value) => (this.random.chance(rate) ? null : value));
  }

  finish(likelihood: string): Model {
    const arePriorsFirst = this.random.chance(0.4);
    const textWith = (priors: string[]): string => {
      const parts = [["# Likelihood", likelihood], ["# Priors", ...priors]];
      return indented(["model {", ...(arePriorsFirst ? parts.toReversed() : parts).flat(), "}"]);
    };
    const { data, compared, discrete, inits, usesGlm } = this;
    return { text: textWith(this.priors), data, compared, discrete, jags: { text: textWith(this.jagsPriors), inits, usesGlm } };
  }
}

/** 100, or a greater power of ten that leaves the truth room. */
function roundBound(truth: number): number {
  return Math.max(100, 10 ** Math.ceil(Math.log10(4 * truth)));
}
