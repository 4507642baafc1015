//! The conditional draws, each along a straight line. Equation numbers are those of Yu & Meng 2011.
//!
//! The formulas write p for either layer's density, since it may be normal or Cauchy.

use super::{
    ALPHA, SECOND_ALPHA,
    model::{Direction, MISSING, State, THETA, TwoLevel, VERTICAL},
};
use crate::{
    engine::{Conditional, Step},
    random::{Stream, product},
};

pub const STEPS: &[Step<TwoLevel>] =
    &[IMPUTE, SUFFICIENT, ANCILLARY, CONDITIONAL, SECOND_CONDITIONAL, STALE];

impl TwoLevel {
    fn draw_along(&self, direction: Direction, state: &mut State, rng: &mut Stream) {
        for (pair, &families) in state.iter_mut().zip(&self.components) {
            pair.slide(direction, product::sample(self.bells(families, *pair, direction), rng));
        }
    }

    fn density_along(&self, direction: Direction, state: &State) -> Conditional {
        let (id, origin) = if direction == VERTICAL {
            (MISSING.id, state[0].missing)
        } else {
            (THETA.id, state[0].theta)
        };
        let [one, other] = self.bells(self.components[0], state[0], direction);
        Conditional::new(id, move |x| one.log_shape(x - origin) + other.log_shape(x - origin))
    }
}

const IMPUTE: Step<TwoLevel> = Step {
    id: "impute",
    name: "Ymis",
    label: "Ymis | θ",
    holds: tex!(r"\text{holds }\theta\text{ fixed}"),
    formula: &[tex!(
        r"Y_{\mathrm{mis}} \sim p(Y_{\mathrm{obs}} \mid Y_{\mathrm{mis}})\, p(Y_{\mathrm{mis}} \mid \theta)"
    )],
    note: "Imputes the latent value, between θ and the observation. With normal layers it is \
           normal, with mean (θ + V·Yobs)/(1 + V) and variance V/(1 + V) (Yu & Meng, 2.3).",
    imputes: true,
    knobs: &[],
    run: |model, state, rng| model.draw_along(VERTICAL, state, rng),
    conditional: Some(|model, state| model.density_along(VERTICAL, state)),
};

const SUFFICIENT: Step<TwoLevel> = Step {
    id: "sufficient",
    name: "θ sideways",
    label: "θ | Ymis",
    holds: tex!(r"\text{holds }Y_{\mathrm{mis}}\text{ fixed}"),
    formula: &[tex!(r"\theta = Y_{\mathrm{mis}} + \sqrt V\, \varepsilon")],
    note: "Ymis is sufficient: given it, the observation says nothing more about θ (2.4). \
           ε is standard normal or Cauchy, as the latent layer is.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| model.draw_along([1.0, 0.0], state, rng),
    conditional: Some(|model, state| model.density_along([1.0, 0.0], state)),
};

const ANCILLARY: Step<TwoLevel> = Step {
    id: "ancillary",
    name: "θ slanted",
    label: "θ | Ỹmis",
    holds: tex!(r"\text{holds }Y_{\mathrm{mis}} - \theta\text{ fixed}"),
    formula: &[
        tex!(r"\tilde Y_{\mathrm{mis}} = Y_{\mathrm{mis}} - \theta"),
        tex!(r"\theta = Y_{\mathrm{obs}} - \tilde Y_{\mathrm{mis}} + \varepsilon"),
    ],
    note: "Ymis − θ is ancillary: its prior is free of θ (2.9). ε is standard normal or \
           Cauchy, as the observation is.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| model.draw_along([1.0, 1.0], state, rng),
    conditional: Some(|model, state| model.density_along([1.0, 1.0], state)),
};

const CONDITIONAL: Step<TwoLevel> = Step {
    id: "conditional",
    name: "θ along α",
    label: "θ | Ymis − αθ",
    holds: tex!(r"\text{holds }Y_{\mathrm{mis}} - \alpha\theta\text{ fixed}"),
    formula: &[
        tex!(r"W = Y_{\mathrm{mis}} - \alpha\theta"),
        tex!(r"\theta \sim p(\theta,\ W + \alpha\theta \mid Y_{\mathrm{obs}})"),
    ],
    note: "Partial centring: α = 0 is the sufficient draw, and α = 1 the ancillary one.",
    imputes: false,
    knobs: &[ALPHA],
    run: |model, state, rng| model.draw_along([1.0, model.alphas[0]], state, rng),
    conditional: Some(|model, state| model.density_along([1.0, model.alphas[0]], state)),
};

const SECOND_CONDITIONAL: Step<TwoLevel> = Step {
    id: "conditional-2",
    name: "θ along α₂",
    label: "θ | Ymis − α₂θ",
    holds: tex!(r"\text{holds }Y_{\mathrm{mis}} - \alpha_2\theta\text{ fixed}"),
    formula: &[
        tex!(r"W = Y_{\mathrm{mis}} - \alpha_2\theta"),
        tex!(r"\theta \sim p(\theta,\ W + \alpha_2\theta \mid Y_{\mathrm{obs}})"),
    ],
    note: "A second partial centring, to interweave with the first.",
    imputes: false,
    knobs: &[SECOND_ALPHA],
    run: |model, state, rng| model.draw_along([1.0, model.alphas[1]], state, rng),
    conditional: Some(|model, state| model.density_along([1.0, model.alphas[1]], state)),
};

const STALE: Step<TwoLevel> = Step {
    id: "mistake-stale",
    name: "stale θ ✗",
    label: "θ | Ỹmis ✗",
    holds: tex!(r"\text{leaves }Y_{\mathrm{mis}}\text{ stale}"),
    note: "Wrong on purpose. It draws θ given Ymis − θ, and then fails to set Ymis = Ỹmis + θ.",
    run: |model, state, rng| {
        let stale = *state;
        model.draw_along([1.0, 1.0], state, rng);
        state.iter_mut().zip(stale).for_each(|(pair, stale)| pair.missing = stale.missing);
    },
    ..ANCILLARY
};
