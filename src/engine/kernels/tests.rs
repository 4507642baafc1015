use super::*;
use crate::{
    data::Table,
    engine::{Model, Setup},
    random::{self, goodness::check_uniform, normal},
};

/// Holds a form's gradient to central differences, and its `read` to its `write`, near dispersed starts.
pub fn assert_sound<M: Model>(form: &Form<M>, data: &Table, settings: &Settings) {
    let (model, rng) = (
        M::new(&Setup { data, has_own_data: false, settings, steps: &[] }).unwrap(),
        &mut random::stream(1, "test", 0),
    );
    for offset in [[1.0, 1.0], [-1.0, 0.3], [0.2, -1.0]] {
        let (mut state, mut x, mut again) = (model.start(offset, rng), Vec::new(), Vec::new());
        (form.read)(&model, &state, &mut x);
        x.iter_mut().for_each(|x| *x += 0.01 * normal(rng));
        (form.write)(&model, &x, &mut state);
        (form.read)(&model, &state, &mut again);
        let mut gradient = vec![f64::NAN; x.len()];
        assert_eq!(
            (form.log_density)(&model, &x, Some(&mut gradient)),
            (form.log_density)(&model, &x, None)
        );
        for j in 0..x.len() {
            let at = |shift: f64| {
                let mut x = x.clone();
                x[j] += shift;
                (form.log_density)(&model, &x, None)
            };
            let slope = (at(1e-5) - at(-1e-5)) / 2e-5;
            assert!(
                (slope - gradient[j]).abs() < 1e-5 * (1.0 + slope.abs()),
                "{j}: {slope} for {gradient:?}"
            );
            assert!((again[j] - x[j]).abs() < 1e-9, "{again:?} for {x:?}");
        }
    }
}

/// Independent normals whose sds differ by a factor of 10¹².
const SDS: [f64; 3] = [1e-6, 1.0, 1e6];

fn spread_out(x: &[f64], gradient: Option<&mut [f64]>) -> f64 {
    gradient
        .into_iter()
        .flatten()
        .zip(x)
        .zip(SDS)
        .for_each(|((slope, x), sd)| *slope = -x / (sd * sd));
    -x.iter().zip(SDS).map(|(x, sd)| (x / sd).powi(2)).sum::<f64>() / 2.0
}

const KERNELS: [Kernel; 5] =
    [Kernel::Metropolis, Kernel::Slice, Kernel::Langevin, Kernel::Hmc, Kernel::Nuts];

#[test]
fn each_kernel_tunes_itself_to_any_units_then_stops_and_leaves_its_target_alone() {
    for kernel in KERNELS {
        let (settings, mut walker) = (kernel.with(&Settings::default(), true), Walker::new(3));
        let (scratch, rng) = (&mut Scratch::new(3), &mut random::stream(1, "test", 0));
        walker.tuning.warm_up = 2_000;
        settings.settle(&mut walker, &spread_out);
        (0..2_000)
            .for_each(|_| settings.advance(&mut walker, &spread_out, scratch, rng, &mut |_| ()));
        let (tuned, mut accepted) = (walker.tuning.clone(), 0.0);
        assert!(
            tuned.scales.iter().zip(SDS).all(|(scale, sd)| (0.6..1.6).contains(&(scale / sd))),
            "{kernel:?}"
        );
        // One move from an exact draw must give an exact draw. The squared length shows a wrong energy.
        let fit = check_uniform(100_000, || {
            walker.place.x.iter_mut().zip(SDS).for_each(|(x, sd)| *x = sd * normal(rng));
            settings.settle(&mut walker, &spread_out);
            settings.advance(&mut walker, &spread_out, scratch, rng, &mut |_| ());
            accepted += walker.outcome.acceptance / 1e5;
            random::goodness::chi_squared_cdf(3.0, -2.0 * walker.place.log_density)
        });
        assert_eq!(fit, Ok(()), "{kernel:?}");
        assert_eq!((walker.tuning.step, &walker.tuning.scales), (tuned.step, &tuned.scales));
        assert!(
            kernel == Kernel::Slice || (accepted - kernel.best_acceptance(3)).abs() < 0.1,
            "{kernel:?} {accepted}"
        );
    }
}

#[test]
fn a_density_that_fails_is_a_rejection_or_a_divergence() {
    let cliff = |x: &[f64], gradient: Option<&mut [f64]>| {
        if x[1] > 0.5 { f64::NAN } else { spread_out(x, gradient) }
    };
    for kernel in KERNELS {
        let (settings, mut walker, mut has_diverged) =
            (kernel.with(&Settings::default(), true), Walker::new(3), false);
        let (scratch, rng) = (&mut Scratch::new(3), &mut random::stream(1, "test", 0));
        settings.settle(&mut walker, &cliff);
        for _ in 0..500 {
            settings.advance(&mut walker, &cliff, scratch, rng, &mut |_| ());
            assert!(
                walker.place.x[1] <= 0.5 && walker.outcome.acceptance.is_finite(),
                "{kernel:?}"
            );
            has_diverged |= walker.outcome.ending == Ending::Divergent;
        }
        assert_eq!(has_diverged, kernel.needs_gradient());
    }
}
