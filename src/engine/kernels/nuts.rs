//! The No-U-Turn sampler of Hoffman & Gelman (2014), with the multinomial choice and the
//! criterion on summed momenta of Betancourt (2017), appendix A.

use super::{
    Ending, Outcome, PathPoint, Place, Transition,
    hamiltonian::{Phase, is_divergent},
};
use crate::random::uniform;

const MOST_DOUBLINGS: usize = 10;

/// Room for any kernel's work, so that none allocates.
pub struct Scratch {
    /// The path's two ends, the earlier first.
    pub(super) ends: [Phase; 2],
    /// One for each depth, and one for the whole path.
    stretches: Vec<Stretch>,
}

/// Consecutive leapfrog points.
#[derive(Clone)]
struct Stretch {
    /// The momenta at the end where it began, and at the other, and the sum of them all.
    first: Vec<f64>,
    last: Vec<f64>,
    total: Vec<f64>,
    /// One of the points, chosen in proportion to exp(−energy), and the log of those weights' sum.
    chosen: Place,
    log_weight: f64,
}

impl Scratch {
    pub fn new(dimension: usize) -> Self {
        let (place, zeros) = (Place::origin(dimension), vec![0.0; dimension]);
        let phase = Phase { place: place.clone(), momentum: zeros.clone() };
        let stretch = Stretch {
            first: zeros.clone(),
            last: zeros.clone(),
            total: zeros,
            chosen: place,
            log_weight: 0.0,
        };
        Self { ends: [phase.clone(), phase], stretches: vec![stretch; MOST_DOUBLINGS + 1] }
    }
}

impl Stretch {
    fn become_point(&mut self, phase: &Phase, log_weight: f64) {
        for momentum in [&mut self.first, &mut self.last, &mut self.total] {
            momentum.copy_from_slice(&phase.momentum);
        }
        self.chosen.copy_from(&phase.place);
        self.log_weight = log_weight;
    }

    fn log_weight_with(&self, next: &Self) -> f64 {
        self.log_weight.max(next.log_weight)
            + libm::log1p(libm::exp(-(self.log_weight - next.log_weight).abs()))
    }

    /// Appends the stretch that follows. Fails if the two turn back, as a whole or across their joint.
    fn join(&mut self, next: &Self, takes_its_point: bool) -> Result<(), Ending> {
        let turns = |[a, b]: [&[f64]; 2], ends: [&[f64]; 2]| {
            ends.iter().any(|end| {
                a.iter().zip(b).zip(*end).map(|((a, b), p)| (a + b) * p).sum::<f64>() <= 0.0
            })
        };
        let has_turned = turns([&self.total, &next.total], [&self.first, &next.last])
            || turns([&self.total, &next.first], [&self.first, &next.first])
            || turns([&self.last, &next.total], [&self.last, &next.last]);
        if takes_its_point {
            self.chosen.copy_from(&next.chosen);
        }
        self.log_weight = self.log_weight_with(next);
        self.last.copy_from_slice(&next.last);
        self.total.iter_mut().zip(&next.total).for_each(|(sum, more)| *sum += more);
        if has_turned { Err(Ending::UTurn) } else { Ok(()) }
    }
}

struct Builder<'a, 'b> {
    transition: &'a mut Transition<'b>,
    first_energy: f64,
    /// Negative while the path grows backwards in time.
    step: f64,
    leapfrogs: usize,
    acceptances: f64,
}

impl Builder<'_, '_> {
    /// Fills `stretches[0]` with 2^`depth` points beyond `end`. The others are its workspace.
    fn grow(
        &mut self,
        depth: usize,
        end: &mut Phase,
        stretches: &mut [Stretch],
    ) -> Result<(), Ending> {
        if depth == 0 {
            end.leapfrog(self.step, self.transition);
            self.leapfrogs += 1;
            let error = end.energy() - self.first_energy;
            if is_divergent(error) {
                return Err(Ending::Divergent);
            }
            self.acceptances += libm::exp((-error).min(0.0));
            stretches[0].become_point(end, -error);
            return Ok(());
        }
        self.grow(depth - 1, end, stretches)?;
        let (first, rest) = stretches.split_at_mut(1);
        self.grow(depth - 1, end, rest)?;
        let share = libm::exp(rest[0].log_weight - first[0].log_weight_with(&rest[0]));
        first[0].join(&rest[0], uniform(self.transition.rng) < share)
    }
}

pub(super) fn advance(
    place: &mut Place,
    Scratch { ends, stretches }: &mut Scratch,
    transition: &mut Transition,
) -> Outcome {
    let [earlier, later] = ends;
    earlier.launch(place, transition);
    later.place.copy_from(place);
    later.momentum.copy_from_slice(&earlier.momentum);
    let (path, rest) = stretches.split_at_mut(1);
    let path = &mut path[0];
    path.become_point(earlier, 0.0);

    let mut builder = Builder {
        first_energy: earlier.energy(),
        step: transition.step,
        transition,
        leapfrogs: 0,
        acceptances: 0.0,
    };
    let mut has_moved = false;
    let grown = (0..MOST_DOUBLINGS).try_for_each(|depth| {
        if uniform(builder.transition.rng) < 0.5 {
            builder.step = -builder.step;
            std::mem::swap(&mut path.first, &mut path.last);
        }
        let end = &mut ends[usize::from(builder.step > 0.0)];
        (builder.transition.observer)(PathPoint::First(&end.place.x));
        builder.grow(depth, end, rest)?;
        // Favouring the newer half keeps the target, and moves further.
        let takes_its_point =
            uniform(builder.transition.rng) < libm::exp(rest[0].log_weight - path.log_weight);
        has_moved |= takes_its_point;
        path.join(&rest[0], takes_its_point)
    });
    place.copy_from(&path.chosen);
    Outcome {
        ending: grown.err().unwrap_or(Ending::TooLong),
        acceptance: builder.acceptances / builder.leapfrogs as f64,
        has_moved,
    }
}
