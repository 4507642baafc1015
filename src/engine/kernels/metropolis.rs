//! The random walk of Metropolis et al. (1953).

use super::{Outcome, Place, Setting, Sight};
use crate::random::normal;

pub(super) fn advance(place: &mut Place, proposal: &mut Place, setting: &mut Setting) -> Outcome {
    for ((new, old), scale) in proposal.x.iter_mut().zip(&place.x).zip(setting.scales) {
        *new = old + setting.step * scale * normal(setting.rng);
    }
    proposal.evaluate(setting.target, false);
    (setting.observer)(Sight::Leg(&place.x));
    (setting.observer)(Sight::Visit(&proposal.x));
    setting.decide(place, proposal, proposal.log_density - place.log_density)
}
