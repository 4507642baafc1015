// Models with discrete hidden states, most of them from ecology.

import type { Draft, Model } from "./draft.ts";
import { orderedMeans } from "./mixtures.ts";
import { drawUnits, linearPredictor } from "./predictor.ts";
import { ilogit, recorded, times } from "./random.ts";

function markovChain(length: number, first: number, next: (state: number, t: number) => number): number[] {
  const states = [first];
  while (states.length < length) states.push(next(states.at(-1)!, states.length - 1));
  return states;
}

export function hiddenMarkov(draft: Draft): Model {
  const { random } = draft;
  const [count, stay] = [random.pick([2, 2, 3]), random.uniform(0.75, 0.92)];
  const length = random.size(50 * count, 250);
  const transitions = times(count, (from) => times(count, (to) => (from === to ? stay : (1 - stay) / (count - 1))));
  const states = markovChain(length, 1, (state) => random.category(transitions[state - 1]!));
  draft.give({ T: length, ones: times(count, () => 1) });
  draft.inits.z = states;
  draft.write("for (k in 1:K) {\nP[k, 1:K] ~ ddirch(ones[])\n}");
  draft.compare(...times(count, (k) => `P[${k + 1},${k + 1}]`));
  let emission = "dpois(exp(mu[z[t]]))";
  if (random.chance(0.35)) {
    const logRates = times(count, (k) => 0.6 + 1.3 * k);
    orderedMeans(draft, logRates);
    draft.give({ y: states.map((state) => random.poisson(Math.exp(logRates[state - 1]!))) });
  } else {
    const [{ centre, sd }, gap] = [drawUnits(random), random.uniform(2.8, 4.5)];
    const means = times(count, (k) => centre + k * gap * sd);
    orderedMeans(draft, means);
    draft.give({ y: draft.withGaps(states.map((state) => recorded(random.normal(means[state - 1], sd)))) });
    emission = `dnorm(mu[z[t]], ${draft.spread("", sd)})`;
  }
  return draft.finish(`z[1] ~ dcat(ones[])
    for (t in 2:T) {
      z[t] ~ dcat(P[z[t - 1], ])
    }
    for (t in 1:T) {
      y[t] ~ ${emission}
    }`);
}

export function cormackJollySeber(draft: Draft): Model {
  const { random } = draft;
  const [animals, occasions, detection] = [random.size(50, 160), random.integer(5, 7), random.uniform(0.45, 0.8)];
  const [form, typical] = [random.pick(["constant", "by year", "covariate"]), random.uniform(0.6, 0.85)];
  let [survivals, phi] = [times(animals, () => typical), "phi"];
  if (form === "constant") draft.probability("phi", typical);
  if (form === "by year") {
    phi = "phi[t - 1]";
    draft.write("for (t in 1:(n.occasions - 1)) {\nphi[t] ~ dunif(0, 1)\n}");
    draft.compare(...times(occasions - 1, (t) => `phi[${t + 1}]`));
  }
  if (form === "covariate") {
    const predictor = linearPredictor(draft, { rows: animals, centre: 0.8, sd: 0.5, mostCovariates: 1 });
    [survivals, phi] = [predictor.values.map(ilogit), "phi[i]"];
    draft.write(`for (i in 1:nind) {\n${draft.linked("logit", "phi[i]", predictor.text)}\n}`);
  }
  draft.probability("p", detection);
  const marked = times(animals, (animal) => Math.floor((animal * (occasions - 1)) / animals));
  const alive = marked.map((first, animal) => [
    ...times(first, () => 0),
    ...markovChain(occasions - first, 1, (state) => random.bernoulli(state * survivals[animal]!)),
  ]);
  const seen = alive.map((states, animal) => states.map((state, t) => (t === marked[animal] ? 1 : random.bernoulli(state * detection))));
  draft.give({ nind: animals, "n.occasions": occasions, f: marked.map((first) => first + 1), y: seen });
  const givesKnownStates = random.chance(0.35);
  const isKnown = (animal: number, t: number): boolean => givesKnownStates && t <= seen[animal]!.lastIndexOf(1);
  const statesWhere = (known: boolean): (number | null)[][] =>
    alive.map((states, animal) => states.map((state, t) => (t > marked[animal]! && isKnown(animal, t) === known ? state : null)));
  if (givesKnownStates) draft.give({ z: statesWhere(true) });
  draft.inits.z = statesWhere(false);
  return draft.finish(`for (i in 1:nind) {
    z[i, f[i]] <- 1
    for (t in (f[i] + 1):n.occasions) {
      z[i, t] ~ dbern(mu1[i, t])
      mu1[i, t] <- ${phi} * z[i, t - 1]
      y[i, t] ~ dbern(mu2[i, t])
      mu2[i, t] <- p * z[i, t]
    }
  }`);
}

/** Two sites, and death. */
export function multistate(draft: Draft): Model {
  const { random } = draft;
  const [animals, occasions] = [random.size(60, 140), random.integer(5, 6)];
  const draw = (name: string, low: number, high: number): number => {
    const truth = random.uniform(low, high);
    draft.probability(name, truth);
    return truth;
  };
  const [phiA, phiB, psiAB, psiBA] = [draw("phiA", 0.7, 0.9), draw("phiB", 0.6, 0.85), draw("psiAB", 0.2, 0.45), draw("psiBA", 0.2, 0.5)];
  const [pA, pB] = [draw("pA", 0.6, 0.85), draw("pB", 0.5, 0.8)];
  const moves = [[phiA * (1 - psiAB), phiA * psiAB, 1 - phiA], [phiB * psiBA, phiB * (1 - psiBA), 1 - phiB], [0, 0, 1]];
  const sightings = [[pA, 0, 1 - pA], [0, pB, 1 - pB], [0, 0, 1]];
  const marked = times(animals, () => random.integer(0, occasions - 3));
  const states = marked.map((first) => [
    ...times(first, () => 3),
    ...markovChain(occasions - first, random.integer(1, 2), (state) => random.category(moves[state - 1]!)),
  ]);
  const seen = states.map((history, animal) => history.map((state, t) => (t === marked[animal] ? state : random.category(sightings[state - 1]!))));
  draft.give({ nind: animals, "n.occasions": occasions, f: marked.map((first) => first + 1), y: seen });
  draft.inits.z = states.map((history, animal) => history.map((state, t) => (t > marked[animal]! ? state : null)));
  const matrices = {
    ps: [["phiA * (1 - psiAB)", "phiA * psiAB", "1 - phiA"], ["phiB * psiBA", "phiB * (1 - psiBA)", "1 - phiB"], ["0", "0", "1"]],
    po: [["pA", "0", "1 - pA"], ["0", "pB", "1 - pB"], ["0", "0", "1"]],
  };
  const isByRow = random.chance(0.4);
  for (const [name, rows] of Object.entries(matrices)) {
    for (const [from, row] of rows.entries()) {
      if (isByRow) draft.write(`${name}[${from + 1}, 1:3] <- c(${row.join(", ")})`);
      else row.forEach((entry, to) => draft.write(`${name}[${from + 1}, ${to + 1}] <- ${entry}`));
    }
  }
  return draft.finish(`for (i in 1:nind) {
    z[i, f[i]] <- y[i, f[i]]
    for (t in (f[i] + 1):n.occasions) {
      z[i, t] ~ dcat(ps[z[i, t - 1], ])
      y[i, t] ~ dcat(po[z[i, t], ])
    }
  }`);
}

export function occupancy(draft: Draft): Model {
  const { random } = draft;
  const [sites, visits, detection, hasCovariates] = [random.size(80, 220), random.integer(3, 5), random.uniform(0.4, 0.7), random.chance(0.7)];
  let [chances, site] = [times(sites, () => 0.55), "z[i] ~ dbern(psi)"];
  if (hasCovariates) {
    const predictor = linearPredictor(draft, { rows: sites, centre: random.uniform(-0.5, 0.4), sd: 0.8, mostCovariates: 2 });
    [chances, site] = [predictor.values.map(ilogit), `z[i] ~ dbern(psi[i])\n${draft.linked("logit", "psi[i]", predictor.text)}`];
  } else {
    draft.probability("psi", 0.55);
  }
  const occupied = chances.map((chance) => random.bernoulli(chance));
  draft.give({ M: sites, J: visits, y: occupied.map((state) => draft.withGaps(times(visits, () => random.bernoulli(state * detection)))) });
  draft.inits.z = occupied;
  draft.probability("p", detection);
  draft.write("n.occ <- sum(z[])");
  draft.compareDiscrete("n.occ");
  return draft.finish(`for (i in 1:M) {\n${site}\nfor (j in 1:J) {\ny[i, j] ~ dbern(z[i] * p)\n}\n}`);
}

export function dynamicOccupancy(draft: Draft): Model {
  const { random } = draft;
  const [sites, years, visits] = [random.size(30, 80), random.integer(4, 6), random.integer(2, 4)];
  const truths = { psi1: random.uniform(0.3, 0.7), phi: random.uniform(0.6, 0.9), gamma: random.uniform(0.1, 0.35), p: random.uniform(0.45, 0.75) };
  for (const [name, truth] of Object.entries(truths)) draft.probability(name, truth);
  const occupied = times(sites, () => markovChain(years, random.bernoulli(truths.psi1), (state) => random.bernoulli(state ? truths.phi : truths.gamma)));
  const seen = occupied.map((states) => times(visits, () => states.map((state) => random.bernoulli(state * truths.p))));
  draft.give({ nsite: sites, nyear: years, nrep: visits, y: seen });
  draft.inits.z = occupied;
  return draft.finish(`for (i in 1:nsite) {
    z[i, 1] ~ dbern(psi1)
    for (k in 2:nyear) {
      muZ[i, k] <- z[i, k - 1] * phi + (1 - z[i, k - 1]) * gamma
      z[i, k] ~ dbern(muZ[i, k])
    }
    for (j in 1:nrep) {
      for (k in 1:nyear) {
        y[i, j, k] ~ dbern(z[i, k] * p)
      }
    }
  }`);
}

export function nMixture(draft: Draft): Model {
  const { random } = draft;
  const [sites, visits, detection, typical] = [random.size(30, 100), random.integer(3, 5), random.uniform(0.5, 0.75), random.logUniform(1.5, 8)];
  let [rates, site] = [times(sites, () => typical), "N[i] ~ dpois(lambda)"];
  if (random.chance(0.6)) {
    const predictor = linearPredictor(draft, { rows: sites, centre: Math.log(typical), sd: 0.4, mostCovariates: 1 });
    [rates, site] = [predictor.values.map(Math.exp), `N[i] ~ dpois(lambda[i])\n${draft.linked("log", "lambda[i]", predictor.text)}`];
  } else {
    draft.positive("lambda", typical);
  }
  const abundances = rates.map((rate) => random.poisson(rate));
  draft.give({ R: sites, J: visits, y: abundances.map((abundance) => times(visits, () => random.binomial(abundance, detection))) });
  draft.inits.N = abundances;
  draft.probability("p", detection);
  draft.write("totalN <- sum(N[])");
  draft.compareDiscrete("totalN");
  return draft.finish(`for (i in 1:R) {\n${site}\nfor (j in 1:J) {\ny[i, j] ~ dbin(p, N[i])\n}\n}`);
}
