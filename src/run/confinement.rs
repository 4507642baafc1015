//! Whether a user's list of steps can reach the whole space.

use crate::{engine::Role, experiment::Trial, math::variance, plot::number::listed};

impl Trial {
    /// Why a user's list of steps cannot reach the whole space, found by running it briefly.
    pub(super) fn confinement(&self) -> Option<String> {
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
