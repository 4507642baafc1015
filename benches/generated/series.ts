// Time series.

import type { Draft, Model } from "./draft.ts";
import { drawUnits } from "./predictor.ts";
import { recorded, type Random, times } from "./random.ts";

/** A path about zero. The first steps are dropped, so that a stationary one has settled. */
function autoregression(random: Random, length: number, sd: number, first: number, second = 0): number[] {
  const path = [0, 0];
  while (path.length < length + 30) path.push(random.normal(first * path.at(-1)! + second * path.at(-2)!, sd));
  return path.slice(-length);
}

export function autoregressive(draft: Draft): Model {
  const { random } = draft;
  const [length, { centre, sd }, form] = [random.size(40, 300), drawUnits(random), random.pick(["about a mean", "with a constant", "second order"])];
  const [first, second] = [random.uniform(0.3, 0.85), form === "second order" ? random.uniform(-0.4, 0.1) : 0];
  draft.give({ T: length, y: autoregression(random, length, sd, first, second).map((value) => recorded(centre + value)) });
  const tau = draft.spread("", sd);
  if (form === "about a mean") {
    draft.location("mu", centre);
    draft.parameter("rho", "dunif(-1, 1)", first);
    return draft.finish(`y[1] ~ dnorm(mu, (1 - rho^2) * ${tau})\nfor (t in 2:T) {\ny[t] ~ dnorm(mu + rho * (y[t - 1] - mu), ${tau})\n}`);
  }
  draft.usesGlm = true;
  draft.location("alpha", centre * (1 - first - second));
  draft.location("phi1", first);
  if (form === "with a constant") return draft.finish(`for (t in 2:T) {\ny[t] ~ dnorm(m[t], ${tau})\nm[t] <- alpha + phi1 * y[t - 1]\n}`);
  draft.location("phi2", second);
  return draft.finish(`for (t in 3:T) {\ny[t] ~ dnorm(m[t], ${tau})\nm[t] <- alpha + phi1 * y[t - 1] + phi2 * y[t - 2]\n}`);
}

export function movingAverage(draft: Draft): Model {
  const { random } = draft;
  const [length, { centre, sd }, theta] = [random.size(50, 160), drawUnits(random), random.uniform(0.25, 0.7)];
  const rho = random.chance(0.4) ? random.uniform(0.3, 0.7) : 0;
  const path = autoregression(random, length + 1, sd, rho);
  draft.give({ T: length, y: times(length, (t) => recorded(centre + path[t + 1]! + theta * path[t]!)) });
  draft.location("mu", centre);
  draft.parameter("theta", "dunif(-1, 1)", theta);
  if (rho) draft.parameter("rho", "dunif(-1, 1)", rho);
  return draft.finish(`eps[1] <- ${random.pick(["0", "y[1] - mu"])}
    for (t in 2:T) {
      y[t] ~ dnorm(m[t], ${draft.spread("", sd)})
      m[t] <- mu + ${rho ? "rho * (y[t - 1] - mu) + " : ""}theta * eps[t - 1]
      eps[t] <- y[t] - m[t]
    }`);
}

export function localLevel(draft: Draft): Model {
  const { random } = draft;
  const [length, { centre, sd }, hasDrift] = [random.size(40, 150), drawUnits(random), random.chance(0.4)];
  const [step, drift] = [sd * random.uniform(0.4, 0.9), hasDrift ? 0.15 * sd : 0];
  const walk = autoregression(random, length, step, 1);
  const levels = walk.map((value, t) => centre + value - walk[0]! + drift * t);
  draft.usesGlm = true;
  draft.give({ T: length, y: draft.withGaps(levels.map((level) => recorded(random.normal(level, sd)))) });
  draft.inits.x = levels;
  draft.compare(`x[${length}]`);
  if (hasDrift) draft.location("drift", drift);
  return draft.finish(`x[1] ~ dnorm(0, ${draft.vaguePrecision(centre)})
    for (t in 2:T) {
      x[t] ~ dnorm(x[t - 1]${hasDrift ? " + drift" : ""}, ${draft.spread(".proc", step)})
    }
    for (t in 1:T) {
      y[t] ~ dnorm(x[t], ${draft.spread(".obs", sd)})
    }`);
}

export function latentCounts(draft: Draft): Model {
  const { random } = draft;
  const [length, centre, rho, sd] = [random.size(30, 100), random.uniform(2.3, 5), random.uniform(0.4, 0.8), random.uniform(0.25, 0.5)];
  const states = autoregression(random, length, sd, rho).map((value) => centre + value);
  draft.give({ T: length, count: draft.withGaps(states.map((state) => random.poisson(Math.exp(state)))) });
  draft.inits.x = states;
  draft.location("mu", centre);
  draft.parameter("rho", "dunif(-1, 1)", rho);
  const tau = draft.spread(".proc", sd);
  return draft.finish(`x[1] ~ dnorm(mu, (1 - rho * rho) * ${tau})
    for (t in 2:T) {
      x[t] ~ dnorm(mu + rho * (x[t - 1] - mu), ${tau})
    }
    for (t in 1:T) {
      count[t] ~ dpois(N[t])
      ${draft.linked("log", "N[t]", "x[t]")}
    }`);
}

export function changePoint(draft: Draft): Model {
  const { random } = draft;
  const [length, firstYear, form] = [random.size(40, 110), random.pick([1, 1851, 1910]), random.pick(["counts", "level", "broken stick"])];
  const [change, years] = [Math.round(length * random.uniform(0.3, 0.7)), times(length, (t) => firstYear + t)];
  const anyYear = `dunif(${firstYear}, ${years.at(-1)})`;
  if (form === "counts") {
    const low = random.uniform(0.8, 6);
    const rates = random.sample([low, low + 2.2 * Math.sqrt(low)], 2);
    draft.give({ T: length, year: years, y: times(length, (t) => random.poisson(rates[Number(t >= change)]!)) });
    draft.location("b1", Math.log(rates[0]!));
    draft.location("b2", Math.log(rates[1]! / rates[0]!));
    draft.parameter("change", anyYear, firstYear + change - 0.5);
    return draft.finish(`for (t in 1:T) {\ny[t] ~ dpois(mu[t])\n${draft.linked("log", "mu[t]", "b1 + b2 * step(year[t] - change)")}\n}`);
  }
  const { centre, sd } = drawUnits(random);
  const tau = draft.spread("", sd);
  if (form === "level") {
    const jump = random.sign() * sd * random.uniform(1.5, 2.2);
    draft.give({ T: length, prior: times(length, () => 1), y: times(length, (t) => recorded(random.normal(centre + (t < change ? 0 : jump), sd))) });
    draft.location("before", centre);
    draft.location("after", centre + jump);
    draft.write("k ~ dcat(prior[])");
    draft.inits.k = change;
    draft.compareDiscrete("k");
    return draft.finish(`for (t in 1:T) {\ny[t] ~ dnorm(mu[t], ${tau})\nmu[t] <- ifelse(t <= k, before, after)\n}`);
  }
  const [slope, bend] = [(random.uniform(-3, 3) * sd) / length, (random.sign() * random.uniform(14, 25) * sd) / length];
  const means = times(length, (t) => centre + slope * (t - change) + bend * Math.max(0, t - change));
  draft.give({ T: length, year: years, y: means.map((mu) => recorded(random.normal(mu, sd))) });
  draft.location("alpha", centre);
  draft.location("slope", slope);
  draft.location("bend", bend);
  draft.parameter("change", anyYear, firstYear + change);
  return draft.finish(`for (t in 1:T) {
    y[t] ~ dnorm(mu[t], ${tau})
    mu[t] <- alpha + (slope + bend * step(year[t] - change)) * (year[t] - change)
  }`);
}
