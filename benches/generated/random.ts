// Seeded random draws, and the arithmetic that simulations share.

export const times = <T>(count: number, make: (index: number) => T): T[] => Array.from({ length: count }, (_, index) => make(index));
export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: number[]): number => sum(values) / values.length;
export const dot = (left: number[], right: number[]): number => sum(left.map((value, index) => value * right[index]!));
export const logit = (p: number): number => Math.log(p / (1 - p));
export const ilogit = (x: number): number => 1 / (1 + Math.exp(-x));

/** Rounds a measurement as a spreadsheet would hold it. */
export const recorded = (value: number, digits = 5): number => Number(value.toPrecision(digits));

export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x2c1b3c6d);
  }

  /** SplitMix32. Never returns either end. */
  uniform(low = 0, high = 1): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return low + ((high - low) * (((bits ^ (bits >>> 15)) >>> 0) + 0.5)) / 2 ** 32;
  }

  logUniform(low: number, high: number): number {
    return Math.exp(this.uniform(Math.log(low), Math.log(high)));
  }

  /** Both ends are included. */
  integer(low: number, high: number): number {
    return Math.floor(this.uniform(low, high + 1));
  }

  /** A sample size: small ones are the more common. */
  size(low: number, high: number): number {
    return Math.round(this.logUniform(low, high));
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  sign(): number {
    return this.pick([-1, 1]);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)]!;
  }

  /** Without replacement. */
  sample<T>(choices: readonly T[], count: number): T[] {
    const left = [...choices];
    return times(count, () => left.splice(this.integer(0, left.length - 1), 1)[0]!);
  }

  normal(centre = 0, sd = 1): number {
    return centre + sd * Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Marsaglia and Tsang's method. */
  gamma(shape: number, rate = 1): number {
    if (shape < 1) return this.gamma(shape + 1, rate) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const z = this.normal();
      const v = (1 + z / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < (z * z) / 2 + d - d * v + d * Math.log(v)) return (d * v) / rate;
    }
  }

  beta(a: number, b: number): number {
    const first = this.gamma(a);
    return first / (first + this.gamma(b));
  }

  studentT(degrees: number): number {
    return this.normal() / Math.sqrt(this.gamma(degrees / 2, degrees / 2));
  }

  bernoulli(probability: number): number {
    return Number(this.chance(probability));
  }

  binomial(trials: number, probability: number): number {
    return sum(times(trials, () => this.bernoulli(probability)));
  }

  poisson(rate: number): number {
    let count = 0;
    for (let clock = this.exponential(); clock < rate; clock += this.exponential()) count++;
    return count;
  }

  /** Counts from 1, as `dcat` does. */
  category(weights: number[]): number {
    let left = this.uniform(0, sum(weights));
    return 1 + weights.findIndex((weight) => (left -= weight) < 0);
  }
}
