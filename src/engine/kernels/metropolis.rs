//! The random walk of Metropolis et al. (1953).

use super::{Outcome, PathPoint, Place, Transition};
use crate::random::normal;

pub(super) fn advance(
    place: &mut Place,
    proposal: &mut Place,
    transition: &mut Transition,
) -> Outcome {
    for ((new, old), scale) in proposal.x.iter_mut().zip(&place.x).zip(transition.scales) {
        *new = old + transition.step * scale * normal(transition.rng);
    }
    proposal.evaluate(transition.target, false);
    (transition.observer)(PathPoint::First(&place.x));
    (transition.observer)(PathPoint::Next(&proposal.x));
    transition.decide(place, proposal, proposal.log_density - place.log_density)
}
