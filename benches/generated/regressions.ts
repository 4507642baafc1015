// Regressions with fixed effects alone.

import type { Draft, Model } from "./draft.ts";
import { drawUnits, linearPredictor } from "./predictor.ts";
import { ilogit, logit, recorded, times } from "./random.ts";

export function linear(draft: Draft): Model {
  const { random } = draft;
  const [rows, { centre, sd }] = [random.size(20, 300), drawUnits(random)];
  draft.usesGlm = true;
  const predictor = linearPredictor(draft, { rows, centre, sd: sd * random.logUniform(0.5, 4) });
  draft.give({ N: rows, y: draft.withGaps(predictor.values.map((mu) => recorded(random.normal(mu, sd)))) });
  const tau = draft.spread("", sd);
  const row = random.pick([`y[i] ~ dnorm(mu[i], ${tau})\nmu[i] <- ${predictor.text}`, `y[i] ~ dnorm(${predictor.text}, ${tau})`]);
  return draft.finish(`for (i in 1:N) {\n${row}\n}`);
}

export function robust(draft: Draft): Model {
  const { random } = draft;
  const [rows, { centre, sd }, degrees] = [random.size(25, 200), drawUnits(random), random.integer(3, 5)];
  const predictor = linearPredictor(draft, { rows, centre, sd });
  draft.give({ N: rows, y: predictor.values.map((mu) => recorded(mu + sd * random.studentT(degrees))) });
  const prior = random.pick([null, "dunif(2, 50)", "dgamma(2, 0.1)", "dexp(1 / 30) T(1,)"]);
  if (prior) draft.parameter("nu", prior, degrees);
  return draft.finish(`for (i in 1:N) {
    y[i] ~ dt(mu[i], ${draft.spread("", sd)}, ${prior ? "nu" : degrees})
    mu[i] <- ${predictor.text}
  }`);
}

function binary(draft: Draft, link: "logit" | "probit" | "cloglog"): Model {
  const { random } = draft;
  const isGrouped = random.chance(0.35);
  const rows = isGrouped ? random.size(20, 60) : random.size(70, 300);
  const predictor = linearPredictor(draft, { rows, centre: random.uniform(-0.8, 0.2), sd: link === "logit" ? 0.9 : 0.55 });
  const noise = { logit: () => logit(random.uniform()), probit: () => random.normal(), cloglog: () => Math.log(random.exponential()) }[link];
  const trials = times(rows, () => (isGrouped ? random.integer(8, 60) : 1));
  const successes = predictor.values.map((eta, row) => times(trials[row]!, noise).filter((draw) => draw < eta).length);
  draft.give({ N: rows, y: draft.withGaps(successes), ...(isGrouped && { n: trials }) });
  return draft.finish(`for (i in 1:N) {
    y[i] ~ ${isGrouped ? "dbin(p[i], n[i])" : random.pick(["dbern(p[i])", "dbern(p[i])", "dbin(p[i], 1)"])}
    ${draft.linked(link, "p[i]", predictor.text)}
  }`);
}

export const logistic = (draft: Draft): Model => binary(draft, "logit");
export const probit = (draft: Draft): Model => binary(draft, "probit");
export const cloglog = (draft: Draft): Model => binary(draft, "cloglog");

export function poissonWithOffset(draft: Draft): Model {
  const { random } = draft;
  const [rows, typicalExposure] = [random.size(20, 300), random.pick([2, 50, 3000, 100_000])];
  const predictor = linearPredictor(draft, { rows, centre: Math.log(random.logUniform(1.5, 80) / typicalExposure), sd: 0.5 });
  const exposure = times(rows, () => recorded(typicalExposure * random.logUniform(0.3, 3), 3));
  draft.give({ N: rows, exposure, cases: predictor.values.map((eta, row) => random.poisson(exposure[row]! * Math.exp(eta))) });
  const row = random.chance(0.6)
    ? `cases[i] ~ dpois(mu[i])\n${draft.linked("log", "mu[i]", `log(exposure[i]) + ${predictor.text}`)}`
    : `cases[i] ~ dpois(rate[i] * exposure[i])\n${draft.linked("log", "rate[i]", predictor.text)}`;
  return draft.finish(`for (i in 1:N) {\n${row}\n}`);
}

export function negativeBinomial(draft: Draft): Model {
  const { random } = draft;
  const [rows, size] = [random.size(40, 200), random.logUniform(0.8, 5)];
  const predictor = linearPredictor(draft, { rows, centre: random.uniform(1.2, 4), sd: 0.6, mostCovariates: 3 });
  draft.give({ N: rows, y: predictor.values.map((eta) => random.poisson(Math.exp(eta) * random.gamma(size, size))) });
  draft.positive("r", size);
  return draft.finish(`for (i in 1:N) {
    y[i] ~ dnegbin(p[i], r)
    p[i] <- r / (r + lambda[i])
    ${draft.linked("log", "lambda[i]", predictor.text)}
  }`);
}

export function gamma(draft: Draft): Model {
  const { random } = draft;
  const [rows, shape] = [random.size(25, 200), random.logUniform(1.2, 20)];
  const predictor = linearPredictor(draft, { rows, centre: random.uniform(0, 8.5), sd: 0.5, mostCovariates: 3 });
  draft.give({ N: rows, cost: predictor.values.map((eta) => recorded(random.gamma(shape, shape / Math.exp(eta)))) });
  draft.positive("shape", shape);
  return draft.finish(`for (i in 1:N) {
    cost[i] ~ dgamma(shape, shape / mu[i])
    ${draft.linked("log", "mu[i]", predictor.text)}
  }`);
}

export function beta(draft: Draft): Model {
  const { random } = draft;
  const [rows, concentration] = [random.size(25, 150), random.logUniform(6, 60)];
  const predictor = linearPredictor(draft, { rows, centre: random.uniform(-1, 1), sd: 0.5, mostCovariates: 3 });
  const shares = predictor.values.map(ilogit).map((mu) => random.beta(mu * concentration, (1 - mu) * concentration));
  draft.give({ N: rows, y: shares.map((share) => recorded(Math.min(0.999, Math.max(0.001, share)), 3)) });
  draft.positive("kappa", concentration);
  return draft.finish(`for (i in 1:N) {
    y[i] ~ dbeta(shape1[i], shape2[i])
    shape1[i] <- mu[i] * kappa
    shape2[i] <- (1 - mu[i]) * kappa
    ${draft.linked("logit", "mu[i]", predictor.text)}
  }`);
}

export function censoredWeibull(draft: Draft): Model {
  const { random } = draft;
  const [rows, shape, typicalTime] = [random.size(40, 160), random.uniform(0.8, 2.2), random.pick([3, 24, 400])];
  const predictor = linearPredictor(draft, { rows, centre: Math.log(typicalTime), sd: 0.5, mostCovariates: 2 });
  const lives = predictor.values.map((eta) => recorded(Math.exp(eta) * random.exponential() ** (1 / shape)));
  const limits = times(rows, () => recorded(typicalTime * random.uniform(0.8, 3), 3));
  const isCensored = lives.map((life, row) => life > limits[row]!);
  draft.give({ N: rows, t: lives.map((life, row) => (isCensored[row] ? null : life)), "t.cen": limits, "is.censored": isCensored.map(Number) });
  draft.inits.t = limits.map((limit, row) => (isCensored[row] ? 1.1 * limit : null));
  draft.parameter("shape", random.pick(["dexp(0.001)", "dgamma(1, 0.001)", "dunif(0, 10)", "dgamma(0.001, 0.001)"]), shape);
  const rate = random.chance(0.5)
    ? draft.linked("log", "lambda[i]", `-shape * (${predictor.text})`)
    : `lambda[i] <- pow(scale[i], -shape)\n${draft.linked("log", "scale[i]", predictor.text)}`;
  return draft.finish(`for (i in 1:N) {
    is.censored[i] ~ dinterval(t[i], t.cen[i])
    t[i] ~ dweib(shape, lambda[i])
    ${rate}
  }`);
}

/** Proportional hazards, as in the BUGS examples, where the intercept and the shape are strongly correlated. */
export function weibullHazards(draft: Draft): Model {
  const { random } = draft;
  const [rows, shape, typicalTime] = [random.size(30, 90), random.uniform(0.8, 1.8), random.pick([1, 3, 12])];
  const predictor = linearPredictor(draft, { rows, centre: -shape * Math.log(typicalTime), sd: 0.6, mostCovariates: 2 });
  const lives = predictor.values.map((eta) => recorded((random.exponential() / Math.exp(eta)) ** (1 / shape)));
  const end = 2 * typicalTime;
  draft.give({ N: rows, end, time: lives.map((life) => (life > end ? null : life)), censored: lives.map((life) => Number(life > end)) });
  draft.inits.time = lives.map((life) => (life > end ? 1.1 * end : null));
  draft.positive("rho", shape);
  return draft.finish(`for (i in 1:N) {
    censored[i] ~ dinterval(time[i], end)
    time[i] ~ dweib(rho, mu[i])
    ${draft.linked("log", "mu[i]", predictor.text)}
  }`);
}

export function ordinal(draft: Draft): Model {
  const { random } = draft;
  const [rows, levels, link] = [random.size(60, 160), random.integer(3, 5), random.pick(["logit", "logit", "probit"] as const)];
  const predictor = linearPredictor(draft, { rows, centre: 0, sd: 0.8, mostCovariates: 2, lacksIntercept: true });
  const cuts = times(levels - 1, (cut) => logit((cut + 1) / levels));
  const latent = predictor.values.map((eta) => eta + (link === "logit" ? logit(random.uniform()) : random.normal()));
  draft.give({ N: rows, K: levels, y: latent.map((value) => 1 + cuts.filter((cut) => cut < value).length) });
  const precision = draft.vaguePrecision(30);
  draft.write(
    `for (k in 1:(K - 1)) {\ncut0[k] ~ dnorm(0, ${precision})\n}`,
    `for (k in 1:(K - 1)) {\ncentred[k] ~ dnorm(-(${predictor.atMeans}), ${precision})\ncut0[k] <- centred[k] + ${predictor.atMeans}\n}`,
  );
  draft.write("cut[1:(K - 1)] <- sort(cut0)");
  draft.inits.centred = cuts;
  draft.compare(...cuts.map((_, cut) => `cut[${cut + 1}]`));
  return draft.finish(`for (i in 1:N) {
    y[i] ~ dcat(p[i, 1:K])
    eta[i] <- ${predictor.text}
    for (k in 1:(K - 1)) {
      ${draft.linked(link, "Q[i, k]", "cut[k] - eta[i]")}
    }
    p[i, 1] <- Q[i, 1]
    for (k in 2:(K - 1)) {
      p[i, k] <- Q[i, k] - Q[i, k - 1]
    }
    p[i, K] <- 1 - Q[i, K - 1]
  }`);
}
