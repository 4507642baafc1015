//! Marginal augmentation by a working scale ψ with prior ψ ~ β/χ²_γ (Meng & van Dyk 1999, 3.2).
//! The papers call it α, as they do the conditional sampler's exponent, and its ids follow them.
//!
//! Under an improper prior ψ wanders past any `f64`, so a state carries log ψ, and its missing
//! data with ψ divided out.

pub mod drift;
pub mod theory;

use crate::{
    engine::{
        Conditional, Hint, Knob, Model, Quantity, Refusal, Role, Settings, Step,
        knob::{Choice, Travel},
        script::{Input, Script},
    },
    plot::number,
    random::{ChiSquared, Stream},
};
use theory::{Regime, Scheme};

pub const BETA: Knob = Knob::new("beta", "β, prior scale", 0.0, 1e6)
    .stopping_at(&[
        0.0, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0,
        10.0, 20.0, 50.0, 100.0,
    ])
    .sweep(&[0.0, 1e-4, 1e-3, 0.01, 0.1, 1.0, 10.0, 100.0])
    .about("This sampler multiplies the missing data by a working scale ψ, which is no part of the model. Its prior is β/χ², with γ degrees of freedom. β sets that prior’s size.");

pub const GAMMA: Knob = Knob::new("gamma", "γ, prior degrees of freedom", -1e6, 1e6)
    .default(0.0)
    .stopping_at(&[
        -100.0, -50.0, -30.0, -20.0, -10.0, -5.0, -3.0, -2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 2.0, 3.0,
        5.0, 10.0, 20.0, 30.0, 50.0, 100.0, 200.0, 500.0, 1e3, 1e4,
    ])
    .sweep(&[-20.0, -10.0, -5.0, -2.0, -1.0, 0.0, 1.0, 2.0, 5.0, 10.0, 20.0])
    .about("The larger γ is, the more firmly the prior holds the working scale ψ. β = γ = 0 leaves it free.");

pub const SCHEME: Knob =
    Knob::choice(
        "scheme",
        "Scheme",
        const {
            &[Choice::new("1", "[1]: forgets the last ψ"), Choice::new("2", "[2]: carries ψ over")]
        },
    )
    .default(1.0)
    .advanced();

pub const FIRST_LOG_ALPHA: Knob = Knob::new("log_alpha", "First log ψ", -50.0, 50.0)
    .default(0.0)
    .travel(Travel::Even(1.0))
    .sweep(&[-20.0, -15.0, -10.0, -5.0, 0.0, 5.0, 10.0, 15.0, 20.0])
    .optional("auto", "From the prior if it is proper, else ψ = 1")
    .advanced();

pub const KNOBS: &[Knob] = &[BETA, GAMMA, SCHEME, FIRST_LOG_ALPHA];
/// The name of the chain that ASIS and the Haar prior share in the t models.
pub const OPTIMAL: &str = "optimal PX-DA, as Yu & Meng’s Theorem 4 predicts of ASIS";
pub const LOG_ALPHA: &str = "log_alpha";
/// Begins the id of one of these knobs, in a typed model that has a constant of its usual id.
pub const RENAMED: &str = "working-";

/// A sampler's own versions of [`KNOBS`], whose labels or ids may differ.
#[derive(Clone, Debug, PartialEq)]
pub struct PriorKnobs {
    pub scale: Knob,
    pub gamma: Knob,
    pub scheme: Knob,
    pub first_log_alpha: Knob,
}

impl PriorKnobs {
    /// `None` if the sampler has no working prior.
    pub fn among(knobs: &[Knob]) -> Option<Self> {
        let find = |usual: &Knob| {
            knobs.iter().find(|knob| knob.id.trim_start_matches(RENAMED) == usual.id).cloned()
        };
        Some(Self {
            gamma: find(&GAMMA).filter(|gamma| gamma.label == GAMMA.label)?,
            scale: find(&BETA)?,
            scheme: find(&SCHEME).unwrap_or(SCHEME),
            first_log_alpha: find(&FIRST_LOG_ALPHA).unwrap_or(FIRST_LOG_ALPHA),
        })
    }
}

/// The draw of ψ in the t models.
pub const fn rescale_weights<M: Model>(
    run: fn(&M, &mut M::State, &mut Stream),
    conditional: Option<fn(&M, &M::State) -> Conditional>,
) -> Step<M> {
    Step {
        id: "rescale",
        name: "rescale",
        label: "ψ | q",
        holds: tex!(r"\text{rescales }\tilde q = q/\psi"),
        formula: &[tex!(r"\psi \sim \dfrac{\beta + \nu\sum q_i}{\chi^2_{\gamma+n\nu}}")],
        note: "Redraws the overall size of the weights, without looking at θ (Meng & van Dyk, \
               3.7). ψ is the working scale, which the paper also calls α.",
        imputes: false,
        knobs: KNOBS,
        run,
        conditional,
    }
}

pub fn quantity() -> Quantity {
    Role::Working.named(LOG_ALPHA, "log ψ")
}

pub struct WorkingPrior {
    pub regime: Regime,
    scheme: Scheme,
    log_beta: f64,
    gamma: f64,
    /// χ²_γ, if the prior is proper.
    prior: Option<ChiSquared>,
    /// Unless the degrees of freedom depend on a typed model's priors, in which case its scale moves draw for themselves.
    posterior: Option<ChiSquared>,
    first_log_alpha: Option<f64>,
}

impl WorkingPrior {
    /// The augmented data add `degrees` degrees of freedom to γ; for the t model, nν.
    pub fn new(settings: &Settings, degrees: f64) -> Result<Self, Refusal> {
        let (gamma, scheme) = (settings.get(&GAMMA), Scheme::of(settings.get(&SCHEME)));
        let regime = Regime::at(settings.get(&BETA), gamma, scheme, degrees);
        match regime {
            Regime::NoPriorToDraw => return Err(Refusal::of_knob(&GAMMA, regime.explanation())),
            Regime::NoPosterior => {
                let least = number::plain((-degrees * 1e6).round() / 1e6);
                let message = format!("γ must exceed {least} here. {}", regime.explanation());
                return Err(Refusal::of_knob(&GAMMA, message));
            }
            _ => {}
        }
        // β cancels from Scheme [1], which sees only β/ψ ~ χ²_γ, with χ²₀ = 0: equation (3.12).
        let beta = match (scheme, settings.get(&BETA)) {
            (Scheme::Fresh, _) if gamma == 0.0 => 0.0,
            (Scheme::Fresh, 0.0) => 1.0,
            (_, beta) => beta,
        };
        Ok(Self {
            regime,
            scheme,
            log_beta: beta.ln(),
            gamma,
            prior: (beta > 0.0 && gamma > 0.0).then(|| ChiSquared::new(gamma)),
            posterior: degrees.is_finite().then(|| ChiSquared::new(gamma + degrees)),
            first_log_alpha: settings.given(&FIRST_LOG_ALPHA),
        })
    }

    pub fn start(&self, rng: &mut Stream) -> f64 {
        self.first_log_alpha.unwrap_or_else(|| self.draw_from_prior(rng))
    }

    /// Scheme [1] forgets ψ before each imputation; Scheme [2] keeps it.
    pub fn refresh(&self, log_alpha: &mut f64, rng: &mut Stream) {
        if self.scheme == Scheme::Fresh {
            *log_alpha = self.draw_from_prior(rng);
        }
    }

    /// Draws ψ ~ (β + ψ·`sum_of_squares`)/χ², equation (3.7). Returns old ψ over new: the factor
    /// by which the missing data's sum of squares grows once the new ψ is divided out.
    pub fn redraw(&self, log_alpha: &mut f64, sum_of_squares: f64, rng: &mut Stream) -> f64 {
        let stretch = self.posterior().sample(rng) / self.rate(*log_alpha, sum_of_squares);
        *log_alpha -= stretch.ln();
        stretch
    }

    /// Where [`WorkingPrior::redraw`] takes a coordinate that is now at `origin`, and that moves
    /// by the log of the stretch.
    pub fn conditional(
        &self,
        coordinate: &'static str,
        origin: f64,
        log_alpha: f64,
        sum_of_squares: f64,
    ) -> Conditional {
        let origin = origin - self.rate(log_alpha, sum_of_squares).ln();
        Conditional::log_chi_squared(coordinate, origin, self.posterior().degrees())
    }

    /// A script with this prior's inputs, and the flags that choose its lines.
    pub fn added_to(&self, mut script: Script) -> Script {
        let inputs = [
            ("prior_scale", self.log_beta.exp()),
            ("prior_df", self.gamma),
            ("first_log_alpha", self.first_log_alpha.unwrap_or(0.0)),
        ];
        script.inputs.extend(inputs.map(|(name, value)| (name, Input::Number(value))));
        let (is_proper, is_fresh) = (self.prior.is_some(), self.scheme == Scheme::Fresh);
        script.flags.push(if is_proper && self.first_log_alpha.is_none() {
            "drawn-start"
        } else {
            "fixed-start"
        });
        script.flags.push(if self.log_beta.is_finite() { "scaled" } else { "unscaled" });
        if is_fresh {
            script.flags.push(if is_proper { "redrawn" } else { "reset" });
        }
        script
    }

    pub fn hint(&self, knob: &Knob) -> Option<Hint> {
        (knob.label == GAMMA.label).then(|| self.regime.hint().into())
    }

    fn posterior(&self) -> &ChiSquared {
        self.posterior.as_ref().expect("a built-in lab's degrees of freedom are finite")
    }

    /// β/ψ.
    pub fn scale_over(&self, log_alpha: f64) -> f64 {
        if self.log_beta.is_finite() { (self.log_beta - log_alpha).exp() } else { 0.0 }
    }

    fn rate(&self, log_alpha: f64, sum_of_squares: f64) -> f64 {
        sum_of_squares + self.scale_over(log_alpha)
    }

    fn draw_from_prior(&self, rng: &mut Stream) -> f64 {
        self.prior.as_ref().map_or(0.0, |chi2| self.log_beta - chi2.sample_log(rng))
    }
}
