//! Invariance. θ from its prior and data from the model are together an exact posterior draw, so
//! after any right step the prior's pivots must still hold.

use super::{
    model::{Censored, PRIOR_PRECISION, PRIOR_SQUARES, State},
    steps,
    steps::STEPS,
};
use crate::{
    data::Table,
    engine::{Model, Settings, Setup},
    math::dot,
    random,
    random::{
        Stream,
        goodness::{check_uniform, chi_squared_cdf},
        normal,
    },
};

const X: [f64; 5] = [-1.0, -0.4, 0.1, 0.7, 1.5];

/// One exact response, one in an interval, and three known only to lie on one side of a limit.
fn exact_draw(rng: &mut Stream) -> (Censored, State) {
    let sigma = PRIOR_SQUARES.sqrt() / normal(rng).abs();
    let beta = vec![normal(rng), normal(rng)]
        .into_iter()
        .map(|z| z * sigma / PRIOR_PRECISION.sqrt())
        .collect::<Vec<_>>();
    let fits = X.map(|x| beta[0] + beta[1] * x);
    let y = fits.map(|fit| fit + sigma * normal(rng));
    let side = |y: f64, limit: f64| if y > limit { (limit, f64::NAN) } else { (f64::NAN, limit) };
    let bounds = [
        side(y[0], 0.0),
        (y[1], y[1]),
        side(y[2], 1.0),
        (y[3].floor(), y[3].floor() + 1.0),
        side(y[4], -2.0),
    ];
    let (lower, upper) = bounds.into_iter().unzip();
    let data = Table::new([("lower", lower), ("upper", upper), ("x", X.to_vec())]);
    let model = Censored::new(&Setup {
        data: &data,
        has_own_data: false,
        settings: &Settings::default(),
        steps: &[],
    })
    .unwrap();
    (model, State { beta, sigma, y: y.to_vec(), fits: fits.to_vec() })
}

fn check_invariance(step: impl Fn(&Censored, &mut State, &mut Stream)) -> Result<(), String> {
    let mut rng = random::stream(1, "test", 0);
    let pivots = |_| {
        let (model, mut state) = exact_draw(&mut rng);
        (0..3).for_each(|_| step(&model, &mut state, &mut rng));
        assert!(
            state
                .y
                .iter()
                .zip(&model.bounds)
                .all(|(y, bounds)| (y - y.clamp(bounds.low, bounds.high)).abs() < 1e-6)
        );
        let residuals: Vec<f64> =
            state.y.iter().zip(model.design.product(&state.beta)).map(|(y, fit)| y - fit).collect();
        let squares = [
            (1.0, PRIOR_SQUARES),
            (2.0, PRIOR_PRECISION * dot(&state.beta, &state.beta)),
            (5.0, dot(&residuals, &residuals)),
        ];
        squares.map(|(degrees, squares)| chi_squared_cdf(degrees, squares / state.sigma.powi(2)))
    };
    let pivots: Vec<[f64; 3]> = (0..20_000).map(pivots).collect();
    (0..3).try_for_each(|k| {
        let mut values = pivots.iter().map(|pivots| pivots[k]);
        check_uniform(pivots.len(), || values.next().unwrap())
    })
}

#[test]
fn every_step_keeps_the_posterior() {
    for step in STEPS {
        assert_eq!(check_invariance(step.run), Ok(()), "{}", step.id);
    }
}

#[test]
fn the_test_notices_a_scale_that_is_slightly_off() {
    let slightly_off = |model: &Censored, state: &mut State, rng: &mut Stream| {
        steps::draw_theta_sufficient(model, state, rng);
        state.sigma *= 1.03;
    };
    assert!(check_invariance(slightly_off).is_err());
}
