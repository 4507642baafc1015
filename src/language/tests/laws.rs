//! Every record of a law, whenever it is added, is checked here at its example: its density against
//! its draws, its tails against its density, and samplers on it. Its slopes are those of its operations.

use super::*;
use crate::{
    language::{
        algebra::{Term, Terms, Value},
        laws::{Domain, Law, Point, UNBOUNDED},
    },
    math::{mean, variance},
    random::Stream,
};

const DRAWS: usize = 20_000;
const STANDARD_ERRORS: f64 = 4.5;
/// For an example to use as a matrix.
const DATA: &str = "S <- matrix(c(2, 0.6, 0.6, 1), 2)";

/// A law at some parameters.
struct Example {
    law: &'static Law,
    parameters: Vec<Vec<f64>>,
}

fn examples() -> impl Iterator<Item = Example> {
    Law::all().filter(|law| law.is_proper() && law.computed().is_none()).map(|law| {
        let argument = |text: &String| out(source(&format!("z ~ dnorm(0, 1) out <- {text}"), DATA));
        let parameters =
            Vec::from_iter(crate::language::source::items(law.example).iter().map(argument));
        assert_eq!(parameters.len(), law.parameters.len(), "the example of {}", law.name());
        Example { law, parameters }
    })
}

impl Example {
    fn at<T>(&self, x: &[f64], read: impl FnOnce(Point) -> T) -> T {
        let terms = &Terms::default();
        let value = &Vec::from_iter(x.iter().map(|&x| Term::from(x)));
        let parameters =
            self.parameters.iter().map(|numbers| Value::of_numbers(&[numbers.len()], numbers));
        read(Point { terms, value, parameters: &Vec::from_iter(parameters) })
    }

    fn density(&self, x: &[f64]) -> f64 {
        let log =
            self.at(x, |point| point.terms.sum(&self.law.log_density_addends(point, UNBOUNDED)));
        log.number().unwrap().exp()
    }

    fn tails(&self, x: f64) -> [f64; 2] {
        self.at(&[x], |point| self.law.tails_at(point).map(|tail| tail.term.number().unwrap()))
    }

    fn draws(&self, count: usize, rng: &mut Stream) -> Vec<Vec<f64>> {
        let length = (self.law.typical)(&self.parameters.concat()).len();
        let draw = |_| {
            let mut value = vec![0.0; length];
            self.law.draw_into(
                &mut value,
                &self.parameters.concat(),
                [f64::NEG_INFINITY, f64::INFINITY],
                rng,
            );
            value
        };
        (0..count).map(draw).collect()
    }

    /// P(low < X ≤ high), from the density alone.
    fn mass(&self, low: f64, high: f64) -> f64 {
        const PANELS: usize = 2_000;
        if self.law.is_discrete() {
            return (low as i64 + 1..=high as i64).map(|x| self.density(&[x as f64])).sum();
        }
        let width = (high - low) / PANELS as f64;
        (0..PANELS).map(|panel| width * self.density(&[low + width * (panel as f64 + 0.5)])).sum()
    }

    /// Between quantiles of other draws than those that are tested.
    fn intervals(&self) -> Vec<[f64; 2]> {
        let mut pilot = self.draws(200, &mut random::stream(1, "cuts", 0)).concat();
        pilot.sort_by(f64::total_cmp);
        let mut cuts = Vec::from_iter([10, 40, 80, 120, 160, 190].map(|rank| pilot[rank]));
        cuts.dedup();
        if self.law.is_discrete() {
            cuts.insert(0, cuts[0] - 1.0);
        }
        cuts.windows(2).map(|ends| [ends[0], ends[1]]).collect()
    }
}

#[track_caller]
fn assert_mean(values: &[f64], expected: f64, law: &Law) {
    let error = (variance(values) / values.len() as f64).sqrt();
    let found = mean(values);
    assert!(
        (found - expected).abs() <= STANDARD_ERRORS * error + 1e-12,
        "{}: {found}, not {expected}",
        law.name()
    );
}

#[test]
fn the_draws_of_each_law_of_one_number_follow_its_density() {
    for example in examples().filter(|example| !example.law.is_multivariate()) {
        let draws = example.draws(DRAWS, &mut random::stream(1, "draws", 0)).concat();
        for [low, high] in example.intervals() {
            let is_within = Vec::from_iter(draws.iter().map(|&x| f64::from(low < x && x <= high)));
            assert_mean(&is_within, example.mass(low, high), example.law);
        }
    }
}

/// Under p, the ratio q/p of two densities has mean 1. Here q has one parameter moved.
#[test]
fn the_draws_of_each_law_of_an_array_follow_its_density() {
    for example in examples().filter(|example| example.law.is_multivariate()) {
        let draws = example.draws(DRAWS / 4, &mut random::stream(1, "draws", 0));
        let densities = Vec::from_iter(draws.iter().map(|x| example.density(x)));
        for (place, _) in example
            .law
            .parameters
            .iter()
            .enumerate()
            .filter(|(_, parameter)| parameter.domain != Domain::Count)
        {
            let mut moved = Example { law: example.law, parameters: example.parameters.clone() };
            moved.parameters[place][0] *= 1.3;
            let ratios = Vec::from_iter(
                draws.iter().zip(&densities).map(|(x, density)| moved.density(x) / density),
            );
            assert_mean(&ratios, 1.0, example.law);
        }
    }
}

#[test]
fn the_tails_of_each_law_are_the_integrals_of_its_density() {
    for example in examples().filter(|example| example.law.has_tails()) {
        for [low, high] in example.intervals() {
            let ([below_low, above_low], [below_high, _]) =
                (example.tails(low), example.tails(high));
            let name = example.law.name();
            let mass = example.mass(low, high);
            assert!((below_high - below_low - mass).abs() < 1e-5, "{name} from {low} to {high}");
            assert!((below_low + above_low - 1.0).abs() < 1e-12, "{name} at {low}");
        }
        // That leaves a constant, which the ends fix.
        let far = if example.law.is_discrete() { 1e7 } else { 1e15 };
        let [[least, _], [_, most]] = [-1e12, far].map(|x| example.tails(x));
        assert!(least < 1e-6 && most < 1e-6, "{}: {least} and {most}", example.law.name());
    }
}

#[test]
fn the_quantiles_of_each_law_invert_its_tails() {
    for example in examples().filter(|example| example.law.has_tails()) {
        for probability in [1e-6, 0.3, 0.5, 0.999] {
            let x = example
                .at(&[probability], |point| example.law.quantile_at(point).term.number().unwrap());
            let step = if example.law.is_discrete() { 1.0 } else { 1e-9 * x.abs().max(1e-9) };
            let [[before, _], [after, _]] = [x - step, x + step / 2.0].map(|x| example.tails(x));
            let name = example.law.name();
            assert!(
                before < probability + 1e-14 && probability < after + 1e-14,
                "{name} at {probability}: {x}"
            );
        }
    }
}

#[test]
fn each_typical_value_is_as_likely_as_many_draws() {
    for example in examples() {
        let typical = example.density(&(example.law.typical)(&example.parameters.concat()));
        let draws = example.draws(200, &mut random::stream(1, "draws", 0));
        let less_likely = draws.iter().filter(|x| example.density(x) <= typical).count();
        assert!(less_likely >= 20, "{}: {less_likely}", example.law.name());
    }
}

/// The density of x is that of z over the scale, and so a layer keeps its posterior.
#[test]
fn each_location_and_scale_is_one() {
    for example in examples() {
        let Some(form) = example.law.location_scale else { continue };
        let parameters = form.standard_parameters(&example.parameters, vec![0.0], vec![1.0]);
        let standard = Example { law: form.of_log.unwrap_or(example.law), parameters };
        for x in example.draws(5, &mut random::stream(1, "draws", 0)) {
            let z =
                |x: f64| example.at(&[x], |point| form.standardised(point).term.number().unwrap());
            let jacobian = (z(x[0] * (1.0 + 1e-6)) - z(x[0] * (1.0 - 1e-6))) / (2e-6 * x[0]);
            let ratio = standard.density(&[z(x[0])]) * jacobian / example.density(&x);
            assert!((ratio - 1.0).abs() < 1e-6, "{}: {ratio}", example.law.name());
        }
    }
}

/// With unknown parameters, and in a loop, as a user would have it. Then again truncated, if it can be.
#[test]
fn each_law_of_one_number_keeps_the_posterior_of_its_parameters() {
    let is_simple = |example: &Example| example.parameters.iter().all(|numbers| numbers.len() == 1);
    for Example { law, parameters } in examples().filter(|example| is_simple(example)) {
        let mut priors = String::new();
        let mut arguments = Vec::new();
        for (place, (parameter, numbers)) in law.parameters.iter().zip(&parameters).enumerate() {
            if parameter.domain == Domain::Count {
                arguments.push(numbers[0].to_string());
            } else {
                priors += &format!("x{place} ~ dunif(0.6, 1) ");
                arguments.push(format!("{} * x{place}", numbers[0]));
            }
        }
        let mut truncations = vec![String::new()];
        if law.has_tails() {
            truncations.push(format!("T({}, )", (law.typical)(&parameters.concat())[0]));
        }
        for truncation in truncations {
            let node = format!("y[i] ~ {}({}) {truncation}", law.name(), arguments.join(", "));
            let model = format!("{priors} for (i in 1:2) {{ {node} }}");
            invariance::assert_invariant(&model, "{}", &["as-written"]);
        }
    }
}

#[test]
fn no_two_laws_share_a_name() {
    for law in Law::all() {
        assert!(
            law.names
                .iter()
                .all(|name| Law::named(name).is_some_and(|found| std::ptr::eq(found, law)))
        );
    }
}
