// Non-linear regressions. The designs reach each curve's plateau, so that its parameters are identified.

import type { Draft, Model } from "./draft.ts";
import { ilogit, recorded, times } from "./random.ts";

/** Adds normal or log-normal errors to the curve. */
function observe(draft: Draft, means: number[], curve: string): Model {
  const { random } = draft;
  const isLogNormal = Math.min(...means) > 0 && random.chance(0.25);
  const sd = random.uniform(0.03, 0.08) * (isLogNormal ? 1.5 : Math.max(...means));
  draft.give({ N: means.length, y: means.map((mu) => recorded(isLogNormal ? mu * Math.exp(random.normal(0, sd)) : random.normal(mu, sd))) });
  return draft.finish(`for (i in 1:N) {
    y[i] ~ ${isLogNormal ? "dlnorm(log(mu[i])" : "dnorm(mu[i]"}, ${draft.spread("", sd)})
    mu[i] <- ${curve}
  }`);
}

export function growth(draft: Draft): Model {
  const { random } = draft;
  const [rows, span, top] = [random.size(20, 100), random.pick([12, 30, 120]), random.pick([2.6, 45, 180, 2400]) * random.uniform(0.8, 1.2)];
  const ages = times(rows, () => recorded(span * random.uniform(0.03, 1), 3));
  const rate = random.uniform(3.5, 6) / span;
  const curve = random.pick(["logistic", "logistic", "Gompertz", "von Bertalanffy"]);
  if (curve === "logistic") {
    const [origin, middle] = [span <= 30 ? random.pick([0, 1990]) : 0, span * random.uniform(0.3, 0.5)];
    draft.give({ x: ages.map((age) => recorded(origin + age, 6)) });
    draft.positive("Asym", top);
    draft.parameter("xmid", random.pick([`dunif(${origin}, ${origin + span})`, `dnorm(${origin}, 1.0E-4)`]), origin + middle);
    draft.positive("scal", 0.5 / rate);
    return observe(draft, ages.map((age) => top * ilogit(2 * rate * (age - middle))), "Asym / (1 + exp((xmid - x[i]) / scal))");
  }
  draft.give({ age: ages });
  draft.positive("Linf", top);
  draft.parameter("k", random.pick(["dunif(0, 2)", "dgamma(0.01, 0.01)", "dnorm(0, 1) T(0,)"]), rate);
  if (curve === "Gompertz") {
    draft.positive("b", 3);
    return observe(draft, ages.map((age) => top * Math.exp(-3 * Math.exp(-rate * age))), "Linf * exp(-b * exp(-k * age[i]))");
  }
  draft.parameter("t0", `dunif(-${span}, 0)`, -0.04 * span);
  return observe(draft, ages.map((age) => top * (1 - Math.exp(-rate * (age + 0.04 * span)))), "Linf * (1 - exp(-k * (age[i] - t0)))");
}

export function doseResponse(draft: Draft): Model {
  const { random } = draft;
  const [unit, replicates, top] = [random.pick([0.02, 1, 25]), random.integer(3, 10), random.pick([1.5, 20, 100, 210])];
  const doses = times(8 * replicates, (row) => recorded(unit * 2 ** (row % 8)));
  const [half, hill] = [unit * random.uniform(5, 14), random.uniform(1, 2.2)];
  const curve = random.pick(["Michaelis–Menten", "Emax", "four-parameter", "quantal"]);
  draft.give({ dose: doses });
  if (curve === "Michaelis–Menten") {
    draft.positive("Vmax", top);
    draft.positive("Km", half);
    return observe(draft, doses.map((dose) => (top * dose) / (half + dose)), "Vmax * dose[i] / (Km + dose[i])");
  }
  draft.positive("ED50", half);
  draft.parameter("hill", random.pick(["dunif(0, 10)", "dlnorm(0, 1)", "dgamma(1, 0.5)"]), hill);
  const shares = doses.map((dose) => 1 / (1 + (half / dose) ** hill));
  if (curve === "quantal") {
    draft.probability("natural", 0.08);
    draft.give({ N: doses.length, n: doses.map(() => 20), dead: shares.map((share) => random.binomial(20, 0.08 + 0.92 * share)) });
    return draft.finish(`for (i in 1:N) {
      dead[i] ~ dbin(p[i], n[i])
      p[i] <- natural + (1 - natural) * ilogit(hill * (log(dose[i]) - log(ED50)))
    }`);
  }
  draft.positive("E0", 0.2 * top);
  draft.positive("Emax", top);
  const means = shares.map((share) => top * (0.2 + share));
  if (curve === "Emax") return observe(draft, means, "E0 + Emax * pow(dose[i], hill) / (pow(ED50, hill) + pow(dose[i], hill))");
  return observe(draft, means, "E0 + Emax / (1 + (ED50 / dose[i])^hill)");
}
