//! The model, its state and its steps.

use super::evidence::{Evidence, Flips, plus};
use crate::{
    engine::{Coordinate, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step},
    math::{beta, marginal::Marginal},
    plot::{
        axis::Span,
        inset::{Inset, by_row},
    },
    random,
    random::{Stream, uniform},
};
use serde::{Deserialize, Serialize};

pub struct BayesFactor {
    evidence: Evidence,
    /// Method 1 samples the posterior under one hypothesis alone.
    is_alternative: bool,
    is_null: bool,
    is_uncollapsed: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    /// α and β.
    theta: [f64; 2],
    is_null: bool,
    /// Each missing b.
    imputed: Vec<usize>,
    flips: Flips,
}

/// Whether the second of two things happens, given the logs of their weights.
fn is_second([first, second]: [f64; 2], rng: &mut Stream) -> bool {
    uniform(rng) * (1.0 + (first - second).exp()) < 1.0
}

/// Redraws each missing b in turn, from a weight on the total flips.
fn impute(
    model: &BayesFactor,
    state: &mut State,
    log_weight: &dyn Fn(Flips) -> f64,
    rng: &mut Stream,
) {
    for (b, options) in state.imputed.iter_mut().zip(&model.evidence.gaps) {
        let others = [0, 1].map(|k| state.flips[k] - options[*b][k]);
        *b = usize::from(is_second(options.map(|flips| log_weight(plus(others, flips))), rng));
        state.flips = plus(others, options[*b]);
    }
}

const IMPUTE: Step<BayesFactor> = Step {
    id: "impute",
    name: "gaps",
    label: "z | α, β",
    holds: tex!(r"\text{holds }\alpha, \beta\text{ fixed}"),
    formula: &[tex!(r"P(z_i) \propto P(b = z_i \mid a_i)\, P(c_i \mid b = z_i)")],
    note: "Imputes each missing b from its two neighbours.",
    imputes: true,
    knobs: &[],
    run: |model, state, rng| {
        let logits = state.theta.map(|p| (p / (1.0 - p)).ln());
        impute(
            model,
            state,
            &|flips| flips[0] as f64 * logits[0] + flips[1] as f64 * logits[1],
            rng,
        );
    },
    conditional: None,
};

const PARAMETERS: Step<BayesFactor> = Step {
    id: "parameters",
    name: "α, β",
    label: "α, β | z, H",
    holds: tex!(r"\text{holds }z\text{ and }H\text{ fixed}"),
    formula: &[
        tex!(r"\alpha, \beta \sim \text{Beta}(\text{flips} + 1,\ \text{others} + 1)"),
        tex!(r"\text{under }H_0\text{, one draw from both counts}"),
    ],
    note: "The collapsed methods take this step only to report α and β.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        state.theta =
            model.evidence.shapes(state.flips, state.is_null).map(|[a, b]| random::beta(a, b, rng));
        if state.is_null {
            state.theta[1] = state.theta[0];
        }
    },
    conditional: None,
};

const HYPOTHESIS: Step<BayesFactor> = Step {
    id: "hypothesis",
    name: "hypothesis",
    label: "H | α, β",
    formula: &[tex!(r"H = H_0\text{ exactly when }\alpha = \beta")],
    note: "Given α and β there is no doubt about H, so this step never changes it.",
    imputes: false,
    run: |_, state, _| state.is_null = state.theta[0] == state.theta[1],
    conditional: None,
    ..IMPUTE
};

const IMPUTE_ALTERNATIVE: Step<BayesFactor> = Step {
    id: "impute-alternative",
    name: "gaps alone",
    label: "zᵢ | other z, Hₐ",
    holds: tex!(r"\alpha, \beta\text{ are integrated out}"),
    formula: &[
        tex!(r"P(z_i) \propto \pi_1(Y, Z)"),
        tex!(r"\hat r = \text{mean of }\pi_0(Y, Z)/\pi_1(Y, Z)"),
    ],
    note: "Method 1 stays under Hₐ on purpose, and averages the complete-data Bayes factor.",
    imputes: true,
    knobs: &[],
    run: |model, state, rng| {
        state.is_null = false;
        impute(model, state, &|flips| model.evidence.log_marginals(flips)[1], rng);
    },
    conditional: None,
};

const IMPUTE_NULL: Step<BayesFactor> = Step {
    id: "impute-null",
    label: "zᵢ | other z, H₀",
    formula: &[
        tex!(r"P(z_i) \propto \pi_0(Y, Z)"),
        tex!(r"1/\hat r = \text{mean of }\pi_1(Y, Z)/\pi_0(Y, Z)"),
    ],
    note: "Method 1 the other way round: it stays under H₀, and averages the inverse ratio.",
    run: |model, state, rng| {
        state.is_null = true;
        impute(model, state, &|flips| model.evidence.log_marginals(flips)[0], rng);
    },
    ..IMPUTE_ALTERNATIVE
};

const IMPUTE_MIXTURE: Step<BayesFactor> = Step {
    id: "impute-mixture",
    name: "gaps alone",
    label: "zᵢ | other z",
    holds: tex!(r"\alpha, \beta, H\text{ are integrated out}"),
    formula: &[
        tex!(r"P(z_i) \propto \pi_0(Y, Z) + \pi_1(Y, Z)"),
        tex!(r"\hat r/(1 + \hat r) = \text{mean of }\pi_0/(\pi_0 + \pi_1)"),
    ],
    note: "Method 2 imputes under both hypotheses at once.",
    imputes: true,
    knobs: &[],
    run: |model, state, rng| {
        let log_sum = |[a, b]: [f64; 2]| a.max(b) + (-(a - b).abs()).exp().ln_1p();
        impute(model, state, &|flips| log_sum(model.evidence.log_marginals(flips)), rng);
    },
    conditional: None,
};

const HYPOTHESIS_COLLAPSED: Step<BayesFactor> = Step {
    id: "hypothesis-collapsed",
    name: "hypothesis",
    label: "H | z",
    formula: &[tex!(r"P(H_0) = \pi_0(Y, Z)/\{\pi_0(Y, Z) + \pi_1(Y, Z)\}")],
    note: "Without α and β, both hypotheses are always possible.",
    imputes: false,
    run: |model, state, rng| {
        state.is_null = !is_second(model.evidence.log_marginals(state.flips), rng)
    },
    conditional: None,
    ..IMPUTE_ALTERNATIVE
};

const fn axis<const K: usize>(id: &'static str, label: &'static str) -> Coordinate<BayesFactor> {
    Coordinate {
        id,
        label,
        get: |_, state| state.theta[K],
        set: |_, state, value| {
            state.theta[K] = value.clamp(0.001, 0.999);
            state.is_null = state.theta[0] == state.theta[1];
        },
    }
}

impl Model for BayesFactor {
    type State = State;
    const STEPS: &[Step<Self>] = &[
        IMPUTE,
        PARAMETERS,
        HYPOTHESIS,
        IMPUTE_ALTERNATIVE,
        IMPUTE_MIXTURE,
        HYPOTHESIS_COLLAPSED,
        IMPUTE_NULL,
    ];
    const PLANES: &[Plane<Self>] = &[Plane {
        id: "parameters",
        name: "(α, β)",
        axes: [axis::<0>("alpha", "α"), axis::<1>("beta", "β")],
        density: None,
    }];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        Ok(Self {
            evidence: Evidence::new(setup.data)?,
            is_alternative: setup.takes(IMPUTE_ALTERNATIVE.id),
            is_null: setup.takes(IMPUTE_NULL.id) && !setup.takes(IMPUTE_ALTERNATIVE.id),
            is_uncollapsed: setup.takes(HYPOTHESIS.id) && !setup.takes(HYPOTHESIS_COLLAPSED.id),
        })
    }

    /// Half of the chains start under each hypothesis.
    fn start(&self, [across, along]: [f64; 2], _: &mut Stream) -> State {
        let (alpha, is_null, gaps) = (0.5 + 0.35 * along, across < 0.0, &self.evidence.gaps);
        let b = usize::from(along < 0.0);
        State {
            theta: [alpha, if is_null { alpha } else { 0.5 - 0.3 * along }],
            is_null,
            imputed: vec![b; gaps.len()],
            flips: gaps.iter().fold(self.evidence.known, |total, options| plus(total, options[b])),
        }
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        let [null, alternative] = self.evidence.log_marginals(state.flips);
        let ratio = (null - alternative).exp();
        draw.extend([
            state.theta[0],
            state.theta[1],
            f64::from(state.is_null),
            ratio,
            ratio / (1.0 + ratio),
        ]);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let inset = Inset::of_rows(
            "Each missing b, imputed as 0 (bottom) or 1 (top).",
            state.imputed.len().max(1),
            Span::new(0.0, 1.0),
        );
        Some(inset.level(0.0).level(1.0).missing(by_row(state.imputed.iter().map(|&b| b as f64))))
    }
}

impl Properties for BayesFactor {
    fn quantities(&self) -> Vec<Quantity> {
        vec![
            Role::Parameter.named("alpha", "α"),
            Role::Parameter.named("beta", "β"),
            Role::Derived.named("null", "H₀ holds"),
            Role::Derived.named("ratio", "Bayes factor given z"),
            Role::Derived.named("chance", "P(H₀ | z)"),
        ]
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let posterior = self.evidence.posterior();
        let marginal = |k: usize| {
            let parts = posterior.iter().flat_map(|&(flips, [null, alternative])| {
                let part = |weight, is_null| (weight, self.evidence.shapes(flips, is_null)[k]);
                [
                    part(if self.is_alternative { 0.0 } else { null }, true),
                    part(if self.is_null { 0.0 } else { alternative }, false),
                ]
            });
            beta::mixture(&Vec::from_iter(parts))
        };
        ["alpha", "beta"]
            .into_iter()
            .enumerate()
            .filter_map(|(k, id)| Some((id.into(), marginal(k)?)))
            .collect()
    }

    fn has_own_target(&self) -> bool {
        self.is_alternative || self.is_null
    }

    fn remark(&self) -> Option<String> {
        let remark = match (self.is_alternative, self.is_uncollapsed) {
            (true, _) => "It samples under Hₐ alone, and is checked against that posterior.",
            _ if self.is_null => {
                "It samples under H₀ alone, and is checked against that posterior."
            }
            (_, true) => "Reducible: each chain keeps the hypothesis that it started in.",
            _ => return None,
        };
        Some(remark.into())
    }
}
