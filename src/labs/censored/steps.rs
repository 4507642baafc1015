//! The conditional draws. Equation numbers are those of Yu & Meng 2011.
//!
//! The paper assumes that every response is censored. One exact response would pin (4.9) and
//! (4.10), so here only the censored ones are standardised, and the exact ones keep their likelihood.

use super::{
    SWEEPS,
    model::{Censored, PRIOR_PRECISION, PRIOR_SQUARES, State},
};
use crate::{
    engine::{Formula, Step},
    math::dot,
    plot::axis::Span,
    random::{
        Stream,
        truncated::{log_chi_squared_between, normal_between},
    },
};

pub const STEPS: &[Step<Censored>] = &[IMPUTE, SUFFICIENT, ANCILLARY, DIRECTION];

pub const IMPUTE: Step<Censored> = Step {
    id: "impute",
    name: "responses",
    label: "Y | β, σ",
    holds: tex!(r"\text{holds }\beta, \sigma\text{ fixed}"),
    formula: &[tex!(r"Y_i \sim N(x_i\beta,\ \sigma^2),\quad l_i \le Y_i \le u_i")],
    note: "Imputes each censored response between its bounds.",
    imputes: true,
    knobs: &[],
    run: impute,
    conditional: None,
};

pub fn impute(model: &Censored, State { sigma, y, fits, .. }: &mut State, rng: &mut Stream) {
    for ((y, fit), bounds) in
        y.iter_mut().zip(&*fits).zip(&model.bounds).filter(|(_, bounds)| bounds.width() > 0.0)
    {
        *y = fit
            + *sigma
                * normal_between((bounds.low - fit) / *sigma, (bounds.high - fit) / *sigma, rng);
    }
}

pub const SUFFICIENT: Step<Censored> = Step {
    id: "sufficient",
    name: "refit",
    label: "β, σ | Y",
    holds: tex!(r"\text{holds }Y\text{ fixed}"),
    formula: &[
        tex!(r"\sigma^2 \sim (\nu_0 s_0 + \tau_0 |\hat\beta|^2 + \mathrm{RSS})/\chi^2_{\nu_0+n}"),
        tex!(r"\beta \sim N(\hat\beta,\ \sigma^2 (X^\top X + \tau_0 I)^{-1})"),
    ],
    note: "Bayesian linear regression on the completed responses, where β̂ is the ridge estimate. The prior has ν₀ = 1, s₀ = 0.01 and τ₀ = 0.0001.",
    imputes: false,
    knobs: &[],
    run: draw_theta_sufficient,
    conditional: None,
};

pub fn draw_theta_sufficient(model: &Censored, state: &mut State, rng: &mut Stream) {
    model.design.cross(&state.y, &mut state.beta);
    model.root.solve(&mut state.beta);
    model.refit(state);
    let residuals: f64 =
        state.y.iter().zip(&state.fits).map(|(y, fit)| (y - fit) * (y - fit)).sum();
    state.sigma = ((prior_squares(state) + residuals) / model.chi2_sufficient.sample(rng)).sqrt();
    model.design.cross(&state.y, &mut state.beta);
    model.root.sample(&mut state.beta, state.sigma, rng);
    model.refit(state);
}

fn prior_squares(state: &State) -> f64 {
    PRIOR_SQUARES + PRIOR_PRECISION * dot(&state.beta, &state.beta)
}

const HOLDS_RESIDUALS: Formula = tex!(r"\text{holds }\eta = (Y - X\beta)/\sigma");

const ANCILLARY: Step<Censored> = Step {
    id: "ancillary",
    name: "slide β",
    label: "β, σ | η",
    holds: HOLDS_RESIDUALS,
    formula: &[
        tex!(r"\beta_1, \dots, \beta_p, \sigma\text{ in turn, where}"),
        tex!(r"l_i \le x_i\beta + \sigma\eta_i \le u_i"),
    ],
    note: "Sweeps over the coefficients and the scale with the standardised residuals held \
           (4.9, 4.10). Exact responses keep their normal likelihood.",
    imputes: false,
    knobs: &[SWEEPS],
    run: |model, state, rng| {
        for _ in 0..model.sweeps {
            for j in 0..state.beta.len() {
                state.beta[j] += slide(model, model.design.column(j), state.beta[j], state, rng);
            }
            draw_scale_ancillary(model, state, rng);
        }
    },
    conditional: None,
};

pub const DIRECTION: Step<Censored> = Step {
    id: "direction",
    name: "slide one way",
    label: "β along v | η",
    holds: HOLDS_RESIDUALS,
    formula: &[
        tex!(r"\beta \to \beta + \delta v\text{, where}"),
        tex!(r"l_i \le x_i(\beta + \delta v) + \sigma\eta_i \le u_i"),
    ],
    note: "One truncated normal draw along v, the direction that the responses bounded on \
           both sides confine least.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        let (direction, speeds) = &model.flat;
        let distance = slide(model, speeds, dot(direction, &state.beta), state, rng);
        state.beta.iter_mut().zip(direction).for_each(|(beta, v)| *beta += distance * v);
    },
    conditional: None,
};

/// Narrows `room` to the values of t that keep y + t·speed within `bounds`.
fn confine(room: &mut Span, bounds: &Span, y: f64, speed: f64) {
    if speed != 0.0 {
        let (a, b) = ((bounds.low - y) / speed, (bounds.high - y) / speed);
        *room = Span::new(room.low.max(a.min(b)), room.high.min(a.max(b)));
    }
}

/// Draws how far β moves along a unit direction, in which it stands at `position` and moves the
/// fits at `speeds`. Carries the fits and the censored responses along; the caller moves β.
fn slide(
    model: &Censored,
    speeds: &[f64],
    position: f64,
    State { sigma, y, fits, .. }: &mut State,
    rng: &mut Stream,
) -> f64 {
    let mut room = Span::new(f64::NEG_INFINITY, f64::INFINITY);
    let (mut information, mut pull) = (PRIOR_PRECISION, -PRIOR_PRECISION * position);
    for (i, (bounds, &speed)) in model.bounds.iter().zip(speeds).enumerate() {
        if bounds.width() > 0.0 {
            confine(&mut room, bounds, y[i], speed);
        } else {
            information += speed * speed;
            pull += speed * (y[i] - fits[i]);
        }
    }
    let (mean, sd) = (pull / information, *sigma / information.sqrt());
    let distance = mean + sd * normal_between((room.low - mean) / sd, (room.high - mean) / sd, rng);
    for (i, (bounds, speed)) in model.bounds.iter().zip(speeds).enumerate() {
        fits[i] += distance * speed;
        y[i] += if bounds.width() > 0.0 { distance * speed } else { 0.0 };
    }
    distance
}

/// σ² is the squares that do not scale with it over a χ², confined by the bounds.
fn draw_scale_ancillary(model: &Censored, state: &mut State, rng: &mut Stream) {
    let (mut stretches, mut squares) = (Span::new(0.0, f64::INFINITY), prior_squares(state));
    for ((bounds, y), &fit) in model.bounds.iter().zip(&state.y).zip(&state.fits) {
        match bounds.width() > 0.0 {
            true => confine(&mut stretches, bounds, fit, y - fit),
            false => squares += (y - fit) * (y - fit),
        }
    }
    let now = squares.ln() - 2.0 * state.sigma.ln();
    let [high, low] = [stretches.low, stretches.high].map(|stretch| now - 2.0 * stretch.ln());
    let stretch =
        ((now - log_chi_squared_between(&model.chi2_ancillary, low, high, rng)) / 2.0).exp();
    state.sigma *= stretch;
    for ((y, fit), _) in state
        .y
        .iter_mut()
        .zip(&state.fits)
        .zip(&model.bounds)
        .filter(|(_, bounds)| bounds.width() > 0.0)
    {
        *y = fit + stretch * (*y - fit);
    }
}
