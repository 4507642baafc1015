// Model number k, as a pure function of k.

import { doseResponse, growth } from "./curves.ts";
import { Draft, type Model } from "./draft.ts";
import * as hidden from "./hidden-states.ts";
import * as mixed from "./mixed.ts";
import { normalMixture, poissonMixture, zeroInflated } from "./mixtures.ts";
import { Random } from "./random.ts";
import * as regressions from "./regressions.ts";
import * as series from "./series.ts";

const anyResponse = (draft: Draft): mixed.Response =>
  draft.random.pick([mixed.normalResponse, mixed.normalResponse, mixed.binomialResponse, mixed.poissonResponse])(draft);

/** They take turns, and the commonest have two. Adding one renumbers the models, and JAGS must then answer afresh. */
const FAMILIES: [name: string, write: (draft: Draft) => Model][] = [
  ["linear", regressions.linear],
  ["robust t", regressions.robust],
  ["logit", regressions.logistic],
  ["probit", regressions.probit],
  ["cloglog", regressions.cloglog],
  ["Poisson with offset", regressions.poissonWithOffset],
  ["negative binomial", regressions.negativeBinomial],
  ["gamma", regressions.gamma],
  ["beta", regressions.beta],
  ["censored Weibull", regressions.censoredWeibull],
  ["ordinal", regressions.ordinal],
  ["growth", growth],
  ["dose-response", doseResponse],
  ["normal random intercepts", (draft) => mixed.randomIntercepts(draft, mixed.normalResponse(draft))],
  ["binomial random intercepts", (draft) => mixed.randomIntercepts(draft, mixed.binomialResponse(draft))],
  ["Poisson random intercepts", (draft) => mixed.randomIntercepts(draft, mixed.poissonResponse(draft))],
  ["random slopes", (draft) => mixed.randomSlopes(draft, anyResponse(draft))],
  ["crossed effects", (draft) => mixed.crossed(draft, anyResponse(draft))],
  ["Wishart slopes", (draft) => mixed.wishartSlopes(draft, mixed.normalResponse(draft))],
  ["meta-analysis", mixed.metaAnalysis],
  ["normal mixture", normalMixture],
  ["Poisson mixture", poissonMixture],
  ["zero-inflated", zeroInflated],
  ["autoregressive", series.autoregressive],
  ["moving average", series.movingAverage],
  ["local level", series.localLevel],
  ["state-space counts", series.latentCounts],
  ["change point", series.changePoint],
  ["hidden Markov", hidden.hiddenMarkov],
  ["Cormack–Jolly–Seber", hidden.cormackJollySeber],
  ["multistate", hidden.multistate],
  ["occupancy", hidden.occupancy],
  ["dynamic occupancy", hidden.dynamicOccupancy],
  ["N-mixture", hidden.nMixture],
  ["linear", regressions.linear],
  ["logit", regressions.logistic],
  ["censored Weibull", regressions.weibullHazards],
  ["growth", growth],
];

export function generate(k: number): { family: string; model: Model } {
  const [family, write] = FAMILIES[(k - 1) % FAMILIES.length]!;
  return { family, model: write(new Draft(new Random(k))) };
}
