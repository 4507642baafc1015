//! Slices along the ridges of a group of unknowns, where steps of one at a time would crawl.
//!
//! The axes are conjugate directions of the log density's curvature H: dᵢᵀHdⱼ is 0, so that moves along
//! them are nearly independent. They are learnt in warm-up, and only those that gain on one unknown's
//! own step are kept.

use super::{
    Declined, Draw, Method, Scale, Strategy, only_if,
    search::{FAR_HIGHER, climb_and_draw},
};
use crate::{
    engine::kernels::slice,
    language::{
        moves::{Move, Space},
        program::{Machine, Program, Slot},
    },
    math::dot,
    random::Stream,
};
use serde::{Deserialize, Serialize};

/// An axis is kept if an unknown moves this many times as far along it as it can alone.
const LEAST_GAIN: f64 = 1.3;
/// The step of a difference of gradients, in sds.
const NUDGE: f64 = 0.01;

pub const LEARNT_AXES: Strategy =
    Strategy { name: "learnt axes", note: Some("slices along learnt axes"), fit };

fn fit(group: &Move) -> Result<Method, Declined> {
    only_if(group.space == Space::Group)?;
    let scale = |&is_positive: &bool| if is_positive { Scale::Log } else { Scale::Linear };
    let scales = group.are_positive.iter().map(scale).collect();
    Ok(Method { inputs: vec![group.log_density()], draw: Draw::Axes(scales) })
}

/// A group's log density, over its unknowns' scales.
pub struct Surface<'a> {
    pub machine: &'a mut Machine,
    pub program: &'a Program,
    pub result: Slot,
    pub scales: &'a [Scale],
    pub ranges: &'a [[f64; 2]],
}

/// What a chain has learnt of one group.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Axes {
    /// Each is about one sd long.
    directions: Vec<Vec<f64>>,
    uses: u32,
    has_just_climbed: bool,
}

/// A direction d with |dᵀHd| = 1, and Hd.
struct Axis {
    direction: Vec<f64>,
    image: Vec<f64>,
}

impl Axes {
    /// Has them be learnt for a whole warm-up again.
    pub fn restart(&mut self) {
        self.uses = 0;
    }

    /// Whether the unknowns proved not to be correlated, so that there is nothing to do.
    pub fn are_idle(&self, warm_up: u32) -> bool {
        self.directions.is_empty() && self.uses >= warm_up
    }

    /// Moves the group's `values`. The axes are learnt in their first `warm_up` uses.
    pub fn draw(
        &mut self,
        surface: &mut Surface,
        values: &mut [f64],
        warm_up: u32,
        rng: &mut Stream,
    ) {
        let coordinates = surface.scales.iter().zip(&*values);
        let mut at =
            Vec::from_iter(coordinates.map(|(scale, &value)| scale.coordinate(value, rng)));
        let is_learning = self.uses < warm_up;
        if is_learning {
            self.uses += 1;
            if self.uses.is_power_of_two() || self.has_just_climbed {
                self.directions = surface.ridges(&at);
            }
        }
        let Some(first) = self.directions.first() else { return };
        let first_height = surface.height(&at, first, 0.0);
        let mut height = first_height;
        for direction in &self.directions {
            let along = |distance: f64| surface.height(&at, direction, distance);
            let [distance, new_height] = if is_learning {
                climb_and_draw(along, [0.0, height], slice::WIDTH, rng)
            } else {
                slice::draw(along, [0.0, height], slice::WIDTH, rng)
            };
            add_multiple(&mut at, distance, direction);
            height = new_height;
        }
        self.has_just_climbed = height > first_height + FAR_HIGHER;
        for ((value, scale), coordinate) in values.iter_mut().zip(surface.scales).zip(at) {
            *value = scale.value(coordinate);
        }
    }
}

impl Surface<'_> {
    /// The log density at `at` + `distance` × `direction`.
    fn height(&mut self, at: &[f64], direction: &[f64], distance: f64) -> f64 {
        let mut log_jacobian = 0.0;
        for (k, (scale, &[low, high])) in self.scales.iter().zip(self.ranges).enumerate() {
            let coordinate = at[k] + distance * direction[k];
            let value = scale.value(coordinate);
            match scale.log_jacobian(coordinate, value) {
                Some(log) if low <= value && value <= high => log_jacobian += log,
                _ => return f64::NEG_INFINITY,
            }
            self.machine.trials()[k] = value;
        }
        self.machine.run(self.program);
        let log = self.machine.get(self.result, 0) + log_jacobian;
        if log < f64::INFINITY { log } else { f64::NEG_INFINITY }
    }

    /// Its gradient there, less the Jacobian's, which is constant. `slopes` is working space.
    fn gradient(
        &mut self,
        at: &[f64],
        direction: &[f64],
        distance: f64,
        slopes: &mut Vec<f64>,
    ) -> Option<Vec<f64>> {
        if !self.height(at, direction, distance).is_finite() {
            return None;
        }
        let mut gradient = vec![0.0; at.len()];
        self.machine.gradient(self.program, self.result, slopes, &mut gradient);
        for (k, slope) in gradient.iter_mut().enumerate() {
            if self.scales[k] == Scale::Log {
                *slope *= self.machine.trials()[k];
            }
        }
        Some(gradient)
    }

    /// `None` where the curvature along the direction cannot be measured.
    fn axis(&mut self, at: &[f64], direction: &[f64], slopes: &mut Vec<f64>) -> Option<Axis> {
        let mut fall = self.gradient(at, direction, -NUDGE, slopes)?;
        add_multiple(&mut fall, -1.0, &self.gradient(at, direction, NUDGE, slopes)?);
        let length = (dot(direction, &fall) / (2.0 * NUDGE)).abs().sqrt();
        length.is_normal().then(|| Axis {
            direction: direction.iter().map(|part| part / length).collect(),
            image: fall.iter().map(|part| part / (2.0 * NUDGE * length)).collect(),
        })
    }

    /// By Gram and Schmidt's method, from each unknown's own direction in turn.
    fn ridges(&mut self, at: &[f64]) -> Vec<Vec<f64>> {
        let slopes = &mut Vec::new();
        let mut earlier = Vec::new();
        let mut ridges = Vec::new();
        for k in 0..at.len() {
            let Some(alone) = self.own_axis(at, k, slopes) else { continue };
            let own_length = alone.direction[k];
            // The second pass removes the rounding of the first, which a covariate such as the year magnifies.
            let conjugate = self
                .conjugate(at, alone, &earlier, slopes)
                .and_then(|nearly| self.conjugate(at, nearly, &earlier, slopes));
            let Some(axis) = conjugate else { continue };
            let is_concave = dot(&axis.direction, &axis.image) > 0.0;
            if axis.direction[k] > LEAST_GAIN * own_length || (!is_concave && k > 0) {
                ridges.push(axis.direction.clone());
            }
            if is_concave {
                earlier.push(axis.direction);
            }
        }
        ridges
    }

    /// That of unknown `k` alone. A tiny step finds its sd, and a step in sds then measures it well.
    fn own_axis(&mut self, at: &[f64], k: usize, slopes: &mut Vec<f64>) -> Option<Axis> {
        let mut tiny = vec![0.0; at.len()];
        tiny[k] = 1e-4 * at[k].abs().max(1e-3);
        let rough = self.axis(at, &tiny, slopes)?;
        self.axis(at, &rough.direction, slopes).or(Some(rough))
    }

    /// An axis, less its parts along some earlier directions.
    fn conjugate(
        &mut self,
        at: &[f64],
        Axis { mut direction, image }: Axis,
        earlier: &[Vec<f64>],
        slopes: &mut Vec<f64>,
    ) -> Option<Axis> {
        for other in earlier {
            add_multiple(&mut direction, -dot(other, &image), other);
        }
        // A step in sds may leave a bounded range, where a shorter one does not.
        let shorter = Vec::from_iter(direction.iter().map(|part| part * NUDGE));
        self.axis(at, &direction, slopes).or_else(|| self.axis(at, &shorter, slopes))
    }
}

fn add_multiple(sum: &mut [f64], multiple: f64, vector: &[f64]) {
    for (total, part) in sum.iter_mut().zip(vector) {
        *total += multiple * part;
    }
}
