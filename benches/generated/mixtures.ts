// Finite mixtures and zero-inflation.

import type { Draft, Model } from "./draft.ts";
import { drawUnits, linearPredictor } from "./predictor.ts";
import { ilogit, recorded, times } from "./random.ts";

/** Writes `mu[1:K]`, held in increasing order in one of the usual ways. */
export function orderedMeans(draft: Draft, means: number[]): void {
  const prior = `dnorm(0, ${draft.vaguePrecision(2 * Math.max(...means.map(Math.abs)))})`;
  const way = draft.random.pick(["sort", "sort", "increments", "truncation"]);
  if (way === "sort") {
    draft.write(`for (k in 1:K) {\nmu0[k] ~ ${prior}\n}\nmu[1:K] <- sort(mu0)`);
    draft.inits.mu0 = means;
  } else if (way === "increments") {
    draft.write(`mu[1] ~ ${prior}\nfor (k in 2:K) {\ngap[k - 1] ~ ${prior} T(0,)\nmu[k] <- mu[k - 1] + gap[k - 1]\n}`);
    draft.inits.mu = means.map((mean, k) => (k === 0 ? mean : null));
    draft.inits.gap = means.slice(1).map((mean, k) => mean - means[k]!);
  } else {
    draft.write(`mu[1] ~ ${prior}\nfor (k in 2:K) {\nmu[k] ~ ${prior} T(mu[k - 1],)\n}`);
    draft.inits.mu = means;
  }
  draft.give({ K: means.length });
  draft.compare(...means.map((_, k) => `mu[${k + 1}]`));
}

export function normalMixture(draft: Draft): Model {
  const { random } = draft;
  const [components, { centre, sd }] = [random.pick([2, 2, 3]), drawUnits(random)];
  const [rows, gap] = [random.size(40 * components, 250), sd * random.uniform(3.8, 6)];
  const [means, weights] = [times(components, (k) => centre + k * gap), times(components, () => random.uniform(1, 2.5))];
  const labels = times(rows, () => random.category(weights));
  draft.give({ N: rows, y: labels.map((label) => recorded(random.normal(means[label - 1], sd))), ones: weights.map(() => 1) });
  draft.inits.z = labels;
  orderedMeans(draft, means);
  draft.write("w[1:K] ~ ddirch(ones[])");
  draft.compare("w[1]");
  let precision = "tau[z[i]]";
  if (random.chance(0.6)) {
    precision = draft.spread("", sd);
  } else {
    draft.write("for (k in 1:K) {\ntau[k] ~ dgamma(0.01, 0.01)\nsigma[k] <- 1 / sqrt(tau[k])\n}");
    draft.inits.tau = means.map(() => sd ** -2);
    draft.compare(...means.map((_, k) => `sigma[${k + 1}]`));
  }
  return draft.finish(`for (i in 1:N) {\ny[i] ~ dnorm(mu[z[i]], ${precision})\nz[i] ~ dcat(w[])\n}`);
}

export function poissonMixture(draft: Draft): Model {
  const { random } = draft;
  const [rows, low, share] = [random.size(50, 250), random.logUniform(1, 15), random.uniform(0.25, 0.7)];
  const high = low + random.uniform(5, 8) * Math.sqrt(low);
  const labels = times(rows, () => random.bernoulli(share));
  draft.give({ N: rows, count: labels.map((label) => random.poisson(label ? high : low)) });
  draft.write(`for (k in 1:2) {\nrate[k] ~ ${random.pick(["dgamma(0.01, 0.01)", "dunif(0, 100)", "dexp(0.01)"])}\n}\nlambda[1:2] <- sort(rate)`);
  Object.assign(draft.inits, { rate: [low, high], z: labels });
  draft.compare("lambda[1]", "lambda[2]");
  draft.probability("p", share);
  return draft.finish("for (i in 1:N) {\ncount[i] ~ dpois(lambda[z[i] + 1])\nz[i] ~ dbern(p)\n}");
}

export function zeroInflated(draft: Draft): Model {
  const { random } = draft;
  const [rows, share, isBinomial] = [random.size(60, 220), random.uniform(0.5, 0.8), random.chance(0.25)];
  const predictor = linearPredictor(draft, { rows, centre: isBinomial ? -0.3 : random.uniform(1, 2.5), sd: 0.45, mostCovariates: 2 });
  const counts = predictor.values.map((eta) => random.bernoulli(share) * (isBinomial ? random.binomial(12, ilogit(eta)) : random.poisson(Math.exp(eta))));
  draft.give({ N: rows, y: counts });
  draft.inits.z = counts.map((count) => Number(count > 0));
  draft.probability("psi", share);
  const row = isBinomial
    ? `y[i] ~ dbin(z[i] * p[i], 12)\n${draft.linked("logit", "p[i]", predictor.text)}`
    : `y[i] ~ dpois(mu[i])\nmu[i] <- lambda[i] * z[i]${random.pick(["", " + 0.00001"])}\n${draft.linked("log", "lambda[i]", predictor.text)}`;
  return draft.finish(`for (i in 1:N) {\nz[i] ~ dbern(psi)\n${row}\n}`);
}
