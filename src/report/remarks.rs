//! What a card, or the command line, says of a run besides its scores.

use super::ranking::listed;
use crate::{
    engine::Role,
    experiment::Trial,
    math::{mean, variance},
    plot::number::fixed,
    run::chains::Run,
};

impl Run {
    pub fn remarks(&self) -> Vec<String> {
        let rates = self.acceptance_rates();
        let rates: Vec<String> = rates
            .iter()
            .map(|(label, rate)| format!("{}\u{a0}%\u{a0}in\u{a0}{label}", fixed(100.0 * rate, 0)))
            .collect();
        let remarks = [
            self.trial.confinement().map(|reason| format!("Not space-filling: {reason}.")),
            self.trial.build().ok().and_then(|sampler| sampler.properties().remark()),
            (!rates.is_empty()).then(|| format!("Accepted: {}", rates.join(", "))),
        ];
        remarks.into_iter().flatten().collect()
    }

    /// Each Metropolis step's label and rate, over the kept draws.
    pub fn acceptance_rates(&self) -> Vec<(&str, f64)> {
        let steps = self
            .quantities
            .iter()
            .filter(|own| own.role == Role::Acceptance && self.overflow().is_none());
        steps
            .map(|step| {
                (
                    step.label.as_str(),
                    mean(&Vec::from_iter(self.kept(&step.id).into_iter().map(mean))),
                )
            })
            .collect()
    }
}

impl Trial {
    /// Why a user's list of steps cannot reach the whole space, found by running it briefly.
    fn confinement(&self) -> Option<String> {
        const ITERATIONS: usize = 40;
        let (lab, sampler) =
            (&self.posterior.lab, self.build().ok().filter(|_| !self.sampler.built.is_empty())?);
        let (mut chain, planes) = (self.start(sampler.as_ref(), 1), &lab.engine.planes);
        let mut draws = vec![Vec::new(); ITERATIONS];
        let mut tracks = vec![[Vec::new(), Vec::new()]; planes.len()];
        for draw in &mut draws {
            chain.iterate();
            chain.record(draw);
            for (plane, track) in tracks.iter_mut().enumerate() {
                track
                    .iter_mut()
                    .zip(chain.locate(plane))
                    .for_each(|(values, value)| values.push(value));
            }
        }

        let quantities = sampler.properties().quantities();
        let is_fixed = |&column: &usize| draws.iter().all(|draw| draw[column] == draws[0][column]);
        let parameters =
            (0..quantities.len()).filter(|&column| quantities[column].role == Role::Parameter);
        let fixed: Vec<&str> =
            parameters.filter(is_fixed).map(|column| quantities[column].label.as_str()).collect();

        if !fixed.is_empty() {
            return Some(format!("it never updates {}", listed(&fixed)));
        }
        let imputes = self.sampler.steps(lab).iter().any(|step| step.imputes);
        if let Some(missing_data) = lab.missing_data.as_ref().filter(|_| !imputes) {
            return Some(format!("it never imputes {missing_data}"));
        }
        let mut planes = planes
            .iter()
            .zip(&tracks)
            .filter(|(plane, _)| sampler.properties().has_plane(&plane.id));
        planes.find_map(|(plane, [xs, ys])| match ys.iter().all(|&y| y == ys[0]) {
            true => Some(format!("it never updates {}", plane.labels[1])),
            false => is_straight(xs, ys)
                .then(|| format!("it never leaves one line of the plane {}", plane.name)),
        })
    }
}

fn is_straight(xs: &[f64], ys: &[f64]) -> bool {
    let sums: Vec<f64> = xs.iter().zip(ys).map(|(x, y)| x + y).collect();
    let covariance = (variance(&sums) - variance(xs) - variance(ys)) / 2.0;
    covariance * covariance > (1.0 - 1e-11) * variance(xs) * variance(ys)
}
