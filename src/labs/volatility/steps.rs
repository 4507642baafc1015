//! Given the components, log y² − m = h + N(0, v), so the model is linear and normal.

use super::{
    mixture::{MEANS, PRECISIONS, draw_component},
    model::{State, Volatility},
};
use crate::{
    engine::{Step, kernels::slice},
    random::{Stream, normal},
};

pub const STEPS: &[Step<Volatility>] = &[COMPONENTS, IMPUTE, SUFFICIENT, ANCILLARY, COLLAPSED];

pub const COMPONENTS: Step<Volatility> = Step {
    id: "components",
    name: "errors",
    label: "r | h",
    holds: tex!(r"\text{holds }h\text{ and }\theta\text{ fixed}"),
    formula: &[tex!(r"P(r_t = k) \propto p_k\, N(\log y_t^2 - h_t \mid m_k,\ v_k)")],
    note: "Says which of ten normals each error came from. That mixture is an approximation to log χ² (Omori et al. 2007).",
    imputes: false,
    knobs: &[],
    run: |model, State { h, components, .. }, rng| {
        for ((component, h), log) in components.iter_mut().zip(h).zip(&model.returns.logs) {
            *component = draw_component(log - *h, rng) as u8;
        }
    },
    conditional: None,
};

pub const IMPUTE: Step<Volatility> = Step {
    id: "impute",
    name: "path",
    label: "h | r, θ",
    holds: tex!(r"\text{holds }\theta\text{ fixed}"),
    formula: &[tex!(
        r"h \sim N(\Omega^{-1}c,\ \Omega^{-1})\text{, with }\Omega\text{ tridiagonal}"
    )],
    note: "Draws the whole path as one block.",
    imputes: true,
    run: impute,
    ..COMPONENTS
};

/// Each log y² less its component's mean, and its precision.
fn readings<'a>(
    model: &'a Volatility,
    components: &'a [u8],
) -> impl Iterator<Item = (f64, f64)> + 'a {
    model
        .returns
        .logs
        .iter()
        .zip(components)
        .map(|(log, &k)| (log - MEANS[usize::from(k)], PRECISIONS[usize::from(k)]))
}

/// Factors Ω as LDLᵀ on the way forward, and draws on the way back.
fn impute(
    model: &Volatility,
    State { mu, phi, sigma, h, components }: &mut State,
    rng: &mut Stream,
) {
    let (variances, last) = (&mut *model.room.borrow_mut(), h.len() - 1);
    let (stiffness, mut variance, mut mean) = (sigma.powi(-2), 0.0, 0.0);
    let tie = *phi * stiffness;
    for (t, (reading, precision)) in readings(model, components).enumerate() {
        let prior = if t == 0 || t == last { stiffness } else { stiffness + *phi * tie };
        variance = (prior + precision - tie * tie * variance).recip();
        mean = variance * (precision * (reading - *mu) + tie * mean);
        (h[t], variances[t]) = (mean, variance);
    }
    let mut next = 0.0;
    for (h, variance) in h.iter_mut().zip(variances).rev() {
        next = *h + tie * *variance * next + variance.sqrt() * normal(rng);
        *h = *mu + next;
    }
}

/// All that the path's prior needs of it, about a centre.
struct Sums {
    count: f64,
    ends: [f64; 2],
    total: f64,
    squares: f64,
    /// Of neighbours.
    products: f64,
}

impl Sums {
    fn of(h: &[f64], centre: f64) -> Self {
        let (mut total, mut squares, mut products, mut previous) = (0.0, 0.0, 0.0, 0.0);
        for gap in h.iter().map(|h| h - centre) {
            (total, squares, products, previous) =
                (total + gap, squares + gap * gap, products + gap * previous, gap);
        }
        Self { count: h.len() as f64, ends: [h[0] - centre, previous], total, squares, products }
    }

    /// The innovations' sum of squares, with the stationary first.
    fn innovations(&self, phi: f64) -> f64 {
        self.squares - 2.0 * phi * self.products
            + phi * phi * (self.squares - self.ends[0].powi(2) - self.ends[1].powi(2))
    }

    fn draw_phi(&self, model: &Volatility, phi: f64, sigma: f64, rng: &mut Stream) -> f64 {
        let log_density = |phi: f64| {
            model.prior.of_phi(phi)
                + ((1.0 - phi * phi).ln() - self.innovations(phi) / (sigma * sigma)) / 2.0
        };
        slice::next(log_density, phi, (slice::WIDTH * sigma / self.squares.sqrt()).min(2.0), rng)
    }
}

const SUFFICIENT: Step<Volatility> = Step {
    id: "sufficient",
    name: "θ sideways",
    label: "φ, σ, μ | h",
    holds: tex!(r"\text{holds }h\text{ fixed}"),
    formula: &[tex!(
        r"p(\theta \mid h) \propto p(\theta) \prod_t N(h_t \mid \mu + \phi(h_{t-1} - \mu),\ \sigma^2)"
    )],
    note: "The centred form: an autoregression on the path. φ and σ take slice steps, and μ is normal.",
    run: |model, State { mu, phi, sigma, h, .. }, rng| {
        let (sums, prior) = (Sums::of(h, *mu), &model.prior);
        *phi = sums.draw_phi(model, *phi, *sigma, rng);
        let innovations = sums.innovations(*phi);
        let log_density = |log: f64| {
            prior.of_log_sigma(log) - sums.count * log - innovations * (-2.0 * log).exp() / 2.0
        };
        *sigma = libm::exp(slice::next(
            log_density,
            libm::log(*sigma),
            slice::WIDTH / sums.count.sqrt(),
            rng,
        ));

        let unit = (1.0 - *phi) / sigma.powi(2);
        let precision = unit * ((1.0 - *phi) * sums.count + 2.0 * *phi) + prior.mu_precision;
        let pull = unit * ((1.0 - *phi) * sums.total + *phi * (sums.ends[0] + sums.ends[1]))
            + prior.mu_precision * (prior.mu_mean - *mu);
        *mu += pull / precision + normal(rng) / precision.sqrt();
    },
    ..COMPONENTS
};

const ANCILLARY: Step<Volatility> = Step {
    id: "ancillary",
    name: "θ slanted",
    label: "φ, σ, μ | h̃",
    holds: tex!(r"\text{holds }\tilde h = (h - \mu)/\sigma\text{ fixed}"),
    formula: &[tex!(r"\log y_t^2 - m_{r_t} \sim N(\mu + \sigma\tilde h_t,\ v_{r_t})")],
    note: "The non-centred form: a regression on the standardised path. A negative σ turns the path over.",
    run: |model, State { mu, phi, sigma, h, components }, rng| {
        *phi = Sums::of(h, *mu).draw_phi(model, *phi, *sigma, rng);
        // The precision of (shift of μ, σ) is [a, b; b, c], and their pulls are u and v.
        let (prior, unit) = (&model.prior, sigma.recip());
        let [mut a, mut b, mut c] = [prior.mu_precision, 0.0, prior.sigma_precision];
        let [mut u, mut v] = [prior.mu_precision * (prior.mu_mean - *mu), 0.0];
        for (h, (reading, precision)) in h.iter_mut().zip(readings(model, components)) {
            *h = (*h - *mu) * unit;
            [a, b, c] = [a + precision, b + precision * *h, c + precision * *h * *h];
            [u, v] = [u + precision * (reading - *mu), v + precision * (reading - *mu) * *h];
        }
        let rest = c - b * b / a;
        let slope = (v - b * u / a) / rest + normal(rng) / rest.sqrt();
        *mu += (u - b * slope) / a + normal(rng) / a.sqrt();
        h.iter_mut().for_each(|h| *h = *mu + slope * *h);
        *sigma = slope.abs().max(1e-6);
    },
    ..COMPONENTS
};

const COLLAPSED: Step<Volatility> = Step {
    id: "collapsed",
    name: "φ, σ and path",
    label: "φ, σ, h | r, μ",
    holds: tex!(r"\text{holds }r\text{ and }\mu\text{ fixed}"),
    formula: &[tex!(r"p(\phi, \sigma \mid r, \mu) = \int p(\phi, \sigma, h \mid r, \mu)\, dh")],
    note: "Slice steps on the Kalman filter’s likelihood, and then a new path (Kim, Shephard & Chib 1998).",
    imputes: true,
    run: |model, state, rng| {
        // The posterior's ridge keeps the path's variance, σ²/(1 − φ²), nearly constant. So the
        // coordinates are log(σ cosh a), and a = atanh φ, whose Jacobian is 1 − φ².
        let parameters = |[spread, a]: [f64; 2]| [libm::tanh(a), libm::exp(spread) / libm::cosh(a)];
        let log_density = |at: [f64; 2]| {
            let [phi, sigma] = parameters(at);
            model.prior.of_phi(phi)
                + (1.0 - phi * phi).ln()
                + model.prior.of_log_sigma(sigma.ln())
                + log_likelihood(model, state, phi, sigma)
        };
        let a = libm::atanh(state.phi);
        let spread = libm::log(state.sigma * libm::cosh(a));
        let [a, height] =
            slice::draw(|a| log_density([spread, a]), [a, log_density([spread, a])], 1.0, rng);
        let [spread, _] =
            slice::draw(|spread| log_density([spread, a]), [spread, height], 0.7, rng);
        [state.phi, state.sigma] = parameters([spread, a]);
        impute(model, state, rng);
    },
    ..COMPONENTS
};

/// Of φ and σ, with the path integrated out.
fn log_likelihood(model: &Volatility, state: &State, phi: f64, sigma: f64) -> f64 {
    let (mut mean, mut variance) = (0.0, sigma * sigma / (1.0 - phi * phi));
    // One logarithm serves many factors.
    let (mut sum, mut product) = (0.0, 1.0);
    for (reading, precision) in readings(model, &state.components) {
        let (error, share) = (reading - state.mu - mean, (1.0 + precision * variance).recip());
        (sum, product) = (sum - precision * share * error * error, product * share);
        if product < 1e-200 {
            (sum, product) = (sum + product.ln(), 1.0);
        }
        (mean, variance) =
            (phi * (mean + (1.0 - share) * error), phi * phi * variance * share + sigma * sigma);
    }
    (sum + product.ln()) / 2.0
}
