//! Whether a crowd has arrived, and when. `docs/diagnostics.md` gives the rule.
//!
//! Distances are [`crate::engine::spread::Spread::distance`]'s, in standard errors. A crowd drawn from
//! the posterior itself is at about 2.2.

/// The posterior's own crowds are within this 99 times in 100.
const NEAR: f64 = 3.5;
/// They are beyond this less than once in a million, so it can be watched for all through a run.
const AWAY: f64 = 6.0;
/// They are within this four times in five.
const SETTLED: f64 = 2.6;
/// Iterations that a crowd must stay for.
const STAY: usize = 8;
/// With a smaller sample, a crowd half a posterior sd away would often pass.
pub const LEAST_RESOLUTION: f64 = 65.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrival {
    NotYet,
    /// Its sampler has another target.
    Never,
    /// After this many iterations. That is no `is_sharp` count if another crowd's could be far from it.
    By {
        iteration: usize,
        is_sharp: bool,
    },
}

impl Arrival {
    /// `distances[i]` is the crowd's after i + 1 iterations.
    pub fn of(distances: &[f64]) -> Self {
        let last_away = distances.iter().rposition(|&distance| distance > AWAY);
        let close = last_away.map_or(0, |place| place + 1);
        let stays = |window: &[f64]| window[0] <= NEAR && crate::math::mean(window) <= NEAR;
        let Some(wait) = distances[close..].windows(STAY + 1).position(stays) else {
            return Self::NotYet;
        };
        // A crowd that lingers just outside the noise crosses the line at a time that chance picks.
        let lingered = distances[close + wait..].iter().position(|&distance| distance <= SETTLED);
        let is_sharp = lingered.is_some_and(|more| wait + more <= 3 * (close + 1) / 2 + 4);
        Self::By { iteration: close + wait + 1, is_sharp }
    }

    /// As it stands once `played` iterations have been shown.
    pub fn after(self, played: usize) -> Self {
        match self {
            Self::By { iteration, .. } if iteration > played => Self::NotYet,
            _ => self,
        }
    }

    pub fn is_home(self) -> bool {
        matches!(self, Self::By { .. })
    }

    /// The iterations that it took, if that is worth saying.
    pub fn count(self) -> Option<usize> {
        match self {
            Self::By { iteration, is_sharp: true } => Some(iteration),
            _ => None,
        }
    }
}

#[test]
fn a_crowd_arrives_only_to_stay_and_gets_a_count_only_if_it_did_not_linger() {
    let of = |spells: &[(f64, usize)]| {
        Arrival::of(&Vec::from_iter(
            spells.iter().flat_map(|&(distance, length)| vec![distance; length]),
        ))
    };
    assert_eq!(of(&[(30.0, 4), (5.0, 1), (2.0, 19)]).count(), Some(6));
    assert_eq!(of(&[(30.0, 4), (2.0, 3)]), Arrival::NotYet);
    assert_eq!(of(&[(30.0, 1), (2.0, 12), (9.0, 11)]), Arrival::NotYet);
    assert_eq!(of(&[(30.0, 1), (2.0, 12), (9.0, 2), (2.0, 9)]).count(), Some(16));
    assert_eq!(of(&[(30.0, 1), (3.0, 1), (5.0, 22)]), Arrival::NotYet);
    assert_eq!(
        of(&[(30.0, 4), (4.5, 40), (2.0, 9)]),
        Arrival::By { iteration: 45, is_sharp: false }
    );
    assert_eq!(of(&[(30.0, 4), (2.0, 20)]).after(4), Arrival::NotYet);
}
