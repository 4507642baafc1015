// The marginal t sampler as a careful programmer would write it without WebAssembly: typed
// arrays, one pass over the data, Marsaglia and Tsang's gamma with its squeeze, polar normals.

export interface PlainRun {
  seconds: number;
  mu: number[];
  logSigma2: number[];
}

/** Self-contained, since it is sent to the browser as text. */
export function plainMarginalSampler({ data, nu, draws }: { data: number[]; nu: number; draws: number }): PlainRun {
  const spare = new Float64Array([NaN]);
  function normal(): number {
    const kept = spare[0]!;
    if (kept === kept) {
      spare[0] = NaN;
      return kept;
    }
    for (;;) {
      const u = 2 * Math.random() - 1;
      const v = 2 * Math.random() - 1;
      const radius = u * u + v * v;
      if (radius >= 1 || radius === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      spare[0] = v * scale;
      return u * scale;
    }
  }
  function chiSquared(d: number, c: number): number {
    for (;;) {
      const z = normal();
      const root = 1 + c * z;
      if (root <= 0) continue;
      const cube = root * root * root;
      const u = Math.random();
      if (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < (z * z) / 2 + d * (1 - cube + Math.log(cube))) return 2 * d * cube;
    }
  }
  const constants = (degrees: number): [number, number] => [degrees / 2 - 1 / 3, 1 / Math.sqrt(9 * (degrees / 2 - 1 / 3))];

  const y = Float64Array.from(data);
  const [[d1, c1], [d2, c2], [d3, c3]] = [constants(nu + 1), constants(y.length * nu), constants(y.length - 1)];
  const mus = new Float64Array(draws + 1);
  const sigma2s = new Float64Array(draws + 1).fill(1);
  function iterate(draw: number): void {
    const mu = mus[draw]!;
    const tau = 1 / sigma2s[draw]!;
    let total = 0;
    let first = 0;
    let second = 0;
    for (let i = 0; i < y.length; i++) {
      const residual = y[i]! - mu;
      const weight = chiSquared(d1, c1) / (nu + residual * residual * tau);
      total += weight;
      first += weight * residual;
      second += weight * residual * residual;
    }
    const variance = (second - (first * first) / total) / chiSquared(d3, c3);
    sigma2s[draw + 1] = (variance * chiSquared(d2, c2)) / (nu * total);
    mus[draw + 1] = mu + first / total + Math.sqrt(variance / total) * normal();
  }

  const began = performance.now();
  for (let draw = 0; draw < draws; draw++) iterate(draw);
  const seconds = (performance.now() - began) / 1000;
  return { seconds, mu: Array.from(mus.slice(-50_000)), logSigma2: Array.from(sigma2s.slice(-50_000), Math.log) };
}
