//! Both sides of (5.9) and of (5.11). Among normal variables, maximal correlations are canonical ones.

use super::{CORRELATION, SHARED, gaussian::Gaussian};
use crate::{
    engine::{
        Knob, Refusal, Settings,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
    },
    math::eigen::{canonical_correlation, spectral_radius},
    plot::{
        axis::{Axis, Span},
        compose::traced,
        figure::{Figure, Ink, Series},
        number::fixed,
    },
};
use nalgebra::DMatrix;

const PROMPT: Prompt = Prompt {
    headline: "How close are the theorems’ bounds?",
    invitation: "Both sides of each are computed exactly for this model.",
};

pub static ANALYSIS: Analysis = Analysis::new("theorems", "Theorems", PROMPT, Reads::Nothing, show);

const ASIS: [&str; 3] = ["impute", "sufficient", "ancillary"];
/// Each parameter imputes afresh: without that, (5.11) can fail.
const COMPONENTWISE: [&str; 6] =
    ["impute", "sufficient-1", "ancillary-1", "impute", "sufficient-2", "ancillary-2"];

/// The exact value comes first, and then its bound.
type Figures = Vec<(&'static str, f64)>;

fn global(joint: &Gaussian) -> Figures {
    // The state, and then Y − θ.
    let extend = DMatrix::from_fn(7, 5, |j, k| {
        f64::from(k == j || k + 3 == j && j > 4) - f64::from(k + 5 == j)
    });
    let covariance = &extend * joint.covariance * extend.transpose();
    let (theta, y, shared, tilde) = (&[0, 1], &[2, 3], &[4], &[5, 6]);
    let r =
        |a: &[usize], b: &[usize], given: &[usize]| canonical_correlation(&covariance, a, b, given);
    let through_shared = r(theta, shared, &[]).powi(2);
    let rest = r(theta, y, shared) * r(y, tilde, shared) * r(theta, tilde, shared);
    let scan = DMatrix::from_iterator(5, 5, joint.scan(&ASIS).iter().copied());
    vec![
        ("Rate of ASIS", spectral_radius(scan).unwrap_or(f64::NAN)),
        ("Bound (5.9)", through_shared + (1.0 - through_shared) * rest),
        ("Theorem 1’s bound", r(theta, &[2, 3, 4], &[]) * r(theta, &[4, 5, 6], &[])),
        ("R²(θ, W), the shared part", through_shared),
        ("The three partial correlations, multiplied", rest),
    ]
}

fn componentwise(joint: &Gaussian) -> Figures {
    // θ is 0 and 1 before an iteration, and 5 and 6 after it.
    let covariance = joint.with_next(&COMPONENTWISE);
    let speed = |a: &[usize], b: &[usize], given: &[usize]| {
        1.0 - canonical_correlation(&covariance, a, b, given)
    };
    let [first, second, gibbs] =
        [speed(&[0], &[5], &[1]), speed(&[1], &[6], &[5]), speed(&[0], &[1], &[])];
    vec![
        ("Minimal speed", speed(&[0, 1], &[5, 6], &[])),
        ("Bound (5.11)", first * second * gibbs),
        ("Plain Gibbs on θ", gibbs),
        ("S₁, for θ₁ alone", first),
        ("S₂, for θ₂ alone", second),
    ]
}

/// The first three figures, as one knob moves.
fn against(
    settings: &Settings,
    knob: &Knob,
    span: Span,
    label: &str,
    figures: fn(&Gaussian) -> Figures,
) -> Figure {
    let (now, at) = (settings.get(knob), |value: f64| {
        let mut settings = settings.clone();
        settings.set(knob, value);
        figures(&Gaussian::new(&settings))
    });
    let (here, span) = (at(now), Span::covering([span.low, span.high, now]));
    let finding = format!(
        "{} is {}. {} is {}.",
        here[0].0,
        fixed(here[0].1, 3),
        here[1].0,
        fixed(here[1].1, 3)
    );
    let mut figure = Figure::new(
        Axis::new(knob.symbol(), span),
        Axis::new(label, Span::new(0.0, 1.35)),
        finding,
    );
    figure.marks.push(figure.upright(now).inked(Ink::Muted).size(1.0).dashed());
    for (row, series) in [Series::GREEN, Series::ORANGE, Series::GREY].into_iter().enumerate() {
        figure.add_curve(here[row].0, series, traced(span, 41, &|value| at(value)[row].1), 8);
        figure.add_legend(row, here[row].0, series);
    }
    figure
}

fn show(Inputs { settings, .. }: &Inputs) -> Result<Findings, Refusal> {
    let joint = Gaussian::new(settings);
    let table = |title, figures: Figures| {
        let rows = figures.into_iter().map(|(name, value)| vec![name.into(), fixed(value, 3)]);
        Panel::table(title, &["Figure", "Exact"], rows.collect())
    };
    Ok(vec![
        Panel::plot("Rate against the shared error", against(settings, &SHARED, Span::new(0.0, 3.0), "rate: lower is faster", global)),
        table("Theorem 2: interweaving all of θ", global(&joint)).noted("The rate is at most R² + (1 − R²) times the product."),
        Panel::plot("Minimal speed against the correlation", against(settings, &CORRELATION, Span::new(-0.95, 0.95), "speed: higher is faster", componentwise)),
        table("Theorem 3: one parameter at a time", componentwise(&joint)).noted("The minimal speed is 1 less the greatest correlation of successive draws. It is at least the last three, multiplied."),
    ]
    .into())
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::seeded())]
    #[test]
    fn both_bounds_hold(s in 0.0..10.0f64, rho in -0.99..0.99f64, log_v in -4.0..4.0f64) {
        let mut settings = Settings::default();
        [(SHARED, s), (CORRELATION, rho), (super::VARIANCE, log_v.exp())].iter().for_each(|(knob, value)| settings.set(knob, *value));
        let joint = Gaussian::new(&settings);
        let (rates, speeds) = (global(&joint), componentwise(&joint));
        proptest::prop_assert!(rates[0].1 <= rates[1].1.min(rates[2].1) + 1e-9 && rates[1].1 < 1.0, "{rates:?}");
        proptest::prop_assert!(speeds[0].1 >= speeds[1].1 - 1e-9 && speeds[1].1 > 0.0, "{speeds:?}");
    }
}
