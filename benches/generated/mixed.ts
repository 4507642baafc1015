// Models with random effects.

import type { Draft, Model } from "./draft.ts";
import { drawUnits, linearPredictor } from "./predictor.ts";
import { ilogit, recorded, times } from "./random.ts";

export interface Response {
  /** The predictor's typical value, and the size of a typical effect on it. */
  centre: number;
  sd: number;
  /** Simulates the data, and returns the loop over the rows. */
  observe: (values: number[], predictor: string) => string;
}

export function normalResponse(draft: Draft): Response {
  const { centre, sd } = drawUnits(draft.random);
  const observe = (values: number[], predictor: string): string => {
    draft.give({ N: values.length, y: draft.withGaps(values.map((mu) => recorded(draft.random.normal(mu, sd)))) });
    return `for (i in 1:N) {\ny[i] ~ dnorm(mu[i], ${draft.spread("", sd)})\nmu[i] <- ${predictor}\n}`;
  };
  return { centre, sd, observe };
}

export function binomialResponse(draft: Draft): Response {
  const { random } = draft;
  const observe = (values: number[], predictor: string): string => {
    const isBinary = values.length >= 100 && random.chance(0.6);
    const trials = values.map(() => (isBinary ? 1 : random.integer(5, 30)));
    draft.give({ N: values.length, y: values.map((eta, row) => random.binomial(trials[row]!, ilogit(eta))), ...(!isBinary && { n: trials }) });
    return `for (i in 1:N) {\ny[i] ~ ${isBinary ? "dbern(p[i])" : "dbin(p[i], n[i])"}\n${draft.linked("logit", "p[i]", predictor)}\n}`;
  };
  return { centre: random.uniform(-1, 0.5), sd: 0.8, observe };
}

export function poissonResponse(draft: Draft): Response {
  const observe = (values: number[], predictor: string): string => {
    draft.give({ N: values.length, y: values.map((eta) => draft.random.poisson(Math.exp(eta))) });
    return `for (i in 1:N) {\ny[i] ~ dpois(lambda[i])\n${draft.linked("log", "lambda[i]", predictor)}\n}`;
  };
  return { centre: draft.random.uniform(0.7, 3), sd: 0.45, observe };
}

/** Writes `name[1:count]`, normal about `centre`, centred or not. Returns the true deviations from the centre. */
function randomEffects(draft: Draft, name: string, count: number, sd: number, centre?: string): number[] {
  const deviations = times(count, () => draft.random.normal(0, sd));
  const tau = draft.spread(`.${name}`, sd);
  const loop = (body: string): string => `for (j in 1:n.${name}) {\n${body}\n}`;
  const shift = centre ? `${centre} + ` : "";
  const written = draft.random.pick([
    `${name}[j] ~ dnorm(${centre ?? 0}, ${tau})`,
    `${name}[j] ~ dnorm(${centre ?? 0}, ${tau})`,
    `${name}[j] ~ dnorm(${centre ?? 0}, ${tau})`,
    `z.${name}[j] ~ dnorm(0, 1)\n${name}[j] <- ${shift}sigma.${name} * z.${name}[j]`,
  ]);
  // In this form the glm module draws the effects in one block with the coefficients.
  draft.write(loop(written), loop(`deviation.${name}[j] ~ dnorm(0, ${tau})\n${name}[j] <- ${shift}deviation.${name}[j]`));
  draft.inits[`deviation.${name}`] = deviations;
  draft.give({ [`n.${name}`]: count });
  return deviations;
}

export function randomIntercepts(draft: Draft, { centre, sd, observe }: Response): Model {
  const { random } = draft;
  const groups = random.size(6, 30);
  const rows = Math.min(300, groups * random.integer(4, 12));
  const group = times(rows, (row) => (row < groups ? row + 1 : random.integer(1, groups))).toSorted((a, b) => a - b);
  const [index, isInterceptApart] = [random.pick(["group", "site", "school", "id"]), random.chance(0.5)];
  draft.usesGlm = true;
  draft.give({ [index]: group });
  const fixed = linearPredictor(draft, { rows, centre, sd, mostCovariates: 3, isInterceptApart });
  const effects = randomEffects(draft, "u", groups, sd * random.logUniform(0.5, 2), isInterceptApart ? fixed.intercept : undefined);
  return draft.finish(observe(fixed.values.map((eta, row) => eta + effects[group[row]! - 1]!), `${fixed.text} + u[${index}[i]]`));
}

export function crossed(draft: Draft, { centre, sd, observe }: Response): Model {
  const { random } = draft;
  const [subjects, items] = [random.integer(8, 20), random.integer(5, 12)];
  const cells = times(subjects * items, (cell) => [Math.floor(cell / items), cell % items] as const).filter(() => random.chance(0.9));
  draft.usesGlm = true;
  draft.give({ subject: cells.map(([subject]) => subject + 1), item: cells.map(([, item]) => item + 1) });
  const fixed = linearPredictor(draft, { rows: cells.length, centre, sd, mostCovariates: 2 });
  const ofSubject = randomEffects(draft, "u", subjects, sd * random.uniform(0.6, 1.4));
  const ofItem = randomEffects(draft, "v", items, sd * random.uniform(0.6, 1.4));
  const values = cells.map(([subject, item], row) => fixed.values[row]! + ofSubject[subject]! + ofItem[item]!);
  return draft.finish(observe(values, `${fixed.text} + u[subject[i]] + v[item[i]]`));
}

/** Each subject is seen at the same times. */
function repeatedMeasures(draft: Draft): { subjects: number; subject: number[]; time: number[]; span: number } {
  const { random } = draft;
  const [subjects, visits] = [random.size(10, 30), random.integer(4, 8)];
  const [first, step] = random.pick([[0, 1], [1, 1], [8, 2], [8, 7], [0, 30]] as const);
  const subject = times(subjects * visits, (row) => 1 + Math.floor(row / visits));
  const time = times(subjects * visits, (row) => first + step * (row % visits));
  draft.usesGlm = true;
  draft.give({ subject, time });
  return { subjects, subject, time, span: first + step * (visits - 1) };
}

export function randomSlopes(draft: Draft, { centre, sd, observe }: Response): Model {
  const { subjects, subject, time, span } = repeatedMeasures(draft);
  const slope = (draft.random.uniform(-1, 2) * sd) / span;
  draft.location("mu.a", centre);
  draft.location("mu.b", slope);
  const intercepts = randomEffects(draft, "a", subjects, 1.3 * sd, "mu.a");
  const slopes = randomEffects(draft, "b", subjects, (1.8 * sd) / span, "mu.b");
  const values = subject.map((who, row) => centre + intercepts[who - 1]! + (slope + slopes[who - 1]!) * time[row]!);
  return draft.finish(observe(values, "a[subject[i]] + b[subject[i]] * time[i]"));
}

export function wishartSlopes(draft: Draft, { centre, sd, observe }: Response): Model {
  const { random } = draft;
  const { subjects, subject, time, span } = repeatedMeasures(draft);
  const [slope, interceptSd, slopeSd, rho] = [(2 * sd) / span, 1.5 * sd, (2 * sd) / span, random.uniform(-0.6, 0.6)];
  const lines = times(subjects, () => {
    const score = random.normal();
    return [centre + interceptSd * score, slope + slopeSd * random.normal(rho * score, Math.sqrt(1 - rho ** 2))];
  });
  const guesses = random.chance(0.5) ? [1, 1] : [recorded(interceptSd ** 2, 1), recorded(slopeSd ** 2, 1)];
  draft.give({ J: subjects, R: [[guesses[0]!, 0], [0, guesses[1]!]] });
  draft.write(`for (j in 1:J) {
      B[j, 1:2] ~ dmnorm(mu.B[], Omega[,])
    }
    for (k in 1:2) {
      mu.B[k] ~ dnorm(0, ${draft.vaguePrecision(centre)})
      sd.B[k] <- sqrt(Sigma[k, k])
    }
    Omega[1:2, 1:2] ~ dwish(R[,], ${random.pick([2, 3, 3])})
    Sigma[1:2, 1:2] <- inverse(Omega[,])
    rho <- Sigma[1, 2] / (sd.B[1] * sd.B[2])`);
  Object.assign(draft.inits, { B: lines, "mu.B": [centre, slope], Omega: [[interceptSd ** -2, 0], [0, slopeSd ** -2]] });
  draft.compare("mu.B[1]", "mu.B[2]", "sd.B[1]", "sd.B[2]", "rho");
  const values = subject.map((who, row) => lines[who - 1]![0]! + lines[who - 1]![1]! * time[row]!);
  return draft.finish(observe(values, "B[subject[i], 1] + B[subject[i], 2] * time[i]"));
}

export function metaAnalysis(draft: Draft): Model {
  const { random } = draft;
  const [studies, isOnCounts] = [random.size(8, 40), random.chance(0.5)];
  const unit = isOnCounts ? 1 : random.pick([1, 1, 15]);
  const effect = unit * random.uniform(-0.7, 0.5);
  draft.usesGlm = true;
  draft.location("d", effect);
  const effects = randomEffects(draft, "delta", studies, unit * random.uniform(0.15, 0.6), "d").map((deviation) => effect + deviation);
  if (!isOnCounts) {
    const errors = times(studies, () => recorded(unit * random.logUniform(0.08, 0.5), 2));
    draft.give({ se: errors, y: effects.map((effect, study) => recorded(random.normal(effect, errors[study]), 3)) });
    return draft.finish("for (i in 1:n.delta) {\ny[i] ~ dnorm(delta[i], prec[i])\nprec[i] <- 1 / (se[i] * se[i])\n}");
  }
  const [baselines, arms] = [times(studies, () => random.normal(-1.3, 0.5)), times(studies, () => random.size(40, 600))];
  const events = (shifts: number[]): number[] => arms.map((arm, study) => random.binomial(arm, ilogit(baselines[study]! + shifts[study]!)));
  draft.give({ nc: arms, nt: arms, rc: events(effects.map(() => 0)), rt: events(effects) });
  draft.inits.mu = baselines;
  draft.write("OR <- exp(d)");
  draft.compare("OR");
  return draft.finish(`for (i in 1:n.delta) {
    rc[i] ~ dbin(pc[i], nc[i])
    rt[i] ~ dbin(pt[i], nt[i])
    logit(pc[i]) <- mu[i]
    logit(pt[i]) <- mu[i] + delta[i]
    mu[i] ~ dnorm(0, ${draft.vaguePrecision(3)})
  }`);
}
