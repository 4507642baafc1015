//! What theory says of each working prior: Meng & van Dyk 1999, section 3.4 and Table 2.
//! It labels the map, and can withhold a tick. The verdicts themselves are measured.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// Scheme [1].
    Fresh,
    /// Scheme [2].
    Carried,
}

impl Scheme {
    /// From its knob's value.
    pub fn of(choice: f64) -> Self {
        if choice == 0.0 { Self::Fresh } else { Self::Carried }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Fresh => "Scheme [1]",
            Self::Carried => "Scheme [2]",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Regime {
    Proper,
    NullRecurrent,
    DriftsUp,
    TooLarge,
    Haar,
    TooSmall,
    NoPosterior,
    FreshProper,
    FreshWithoutScale,
    /// The limit of Scheme [1] as γ falls to 0, which on θ is the chain of the Haar prior.
    FreshLimit,
    NoPriorToDraw,
}

impl Regime {
    pub fn at(beta: f64, gamma: f64, scheme: Scheme, degrees: f64) -> Self {
        match (scheme, beta > 0.0) {
            (Scheme::Fresh, _) if gamma < 0.0 => Self::NoPriorToDraw,
            (Scheme::Fresh, _) if gamma == 0.0 => Self::FreshLimit,
            (Scheme::Fresh, true) => Self::FreshProper,
            (Scheme::Fresh, false) => Self::FreshWithoutScale,
            _ if gamma + degrees <= 0.0 => Self::NoPosterior,
            (_, true) if gamma > 0.0 => Self::Proper,
            (_, true) if gamma == 0.0 => Self::NullRecurrent,
            (_, true) => Self::DriftsUp,
            (_, false) if gamma > 0.0 => Self::TooLarge,
            (_, false) if gamma == 0.0 => Self::Haar,
            (_, false) => Self::TooSmall,
        }
    }

    /// Whether the draws are right, and then why. Which way they err depends on the quantity, so
    /// that is left to the measurement.
    pub fn verdict(self) -> &'static [&'static str] {
        match self {
            Self::Proper | Self::FreshProper => &["correct", "a proper prior"],
            Self::NullRecurrent => &["correct", "but only in the long run"],
            Self::DriftsUp | Self::TooLarge | Self::TooSmall => &["biased", "an improper prior"],
            Self::Haar => &["correct", "the Haar prior"],
            Self::FreshLimit => &["correct", "as a limit"],
            Self::FreshWithoutScale => &["correct", "since β cancels"],
            Self::NoPosterior | Self::NoPriorToDraw => &["not computable"],
        }
    }

    /// What is really done with ψ at the start of an iteration.
    pub fn practice(self) -> &'static str {
        match self {
            Self::FreshProper => "ψ from its prior",
            Self::FreshWithoutScale => "ψ as if β were 1",
            Self::FreshLimit => "ψ reset to 1",
            Self::NoPriorToDraw => "no prior to draw from",
            _ => "ψ carried over",
        }
    }

    /// Whether θ is Markovian, which is no part of whether it is right.
    pub fn memory(self) -> &'static str {
        match self {
            Self::Proper | Self::NullRecurrent | Self::DriftsUp => {
                "The next θ depends on ψ too, so θ alone is no Markov chain."
            }
            Self::NoPosterior | Self::NoPriorToDraw => "",
            _ => "θ alone is a Markov chain.",
        }
    }

    pub fn is_haar(self) -> bool {
        matches!(self, Self::Haar | Self::FreshLimit)
    }

    pub fn is_biased(self) -> bool {
        matches!(self, Self::DriftsUp | Self::TooLarge | Self::TooSmall)
    }

    pub fn hint(self) -> &'static str {
        match self {
            Self::Proper | Self::FreshProper => "A proper prior, so the chain is correct",
            Self::NullRecurrent => "Improper: correct in the limit, too small in a short run",
            Self::DriftsUp | Self::TooSmall => "Improper: in theory the scale comes out too small",
            Self::TooLarge => "Improper: in theory the scale comes out too large",
            Self::Haar | Self::FreshLimit => "Improper, yet the chain is correct",
            Self::FreshWithoutScale => "β cancels from Scheme [1], so the chain is correct",
            Self::NoPosterior | Self::NoPriorToDraw => "Not computable",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Proper => {
                "ψ has a posterior, which is its prior, so this is an ordinary Gibbs sampler on \
                 θ and ψ together. Started far above β/γ, log ψ takes long to drift down, and \
                 until it arrives the chain behaves as if β = 0."
            }
            Self::NullRecurrent => {
                "log ψ is a random walk with a wall near log β. It strays ever further, so the \
                 limit is correct. But each visit to the wall shrinks the scale, so a short run \
                 really is too small: a transient that fades slowly."
            }
            Self::DriftsUp => {
                "log ψ drifts upwards for ever, β/ψ vanishes, and the chain becomes the one at \
                 β = 0, whose scale is too small."
            }
            Self::TooLarge => {
                "Each draw of ψ gains γ degrees of freedom, and with β = 0 nothing pays for \
                 them. log ψ drifts down for ever, and the scale settles too high. Any β > 0 \
                 would stop the drift."
            }
            Self::Haar => {
                "p(ψ) ∝ 1/ψ, the Haar measure. log ψ is a random walk that never settles, yet θ \
                 has exactly the right target, and no right chain here mixes faster."
            }
            Self::TooSmall => {
                "Each draw of ψ is short of degrees of freedom. log ψ drifts up for ever, and \
                 the scale settles too low. The flat prior, γ = −2, is here."
            }
            Self::FreshProper => {
                "ψ is drawn afresh from its prior, so this is plain data augmentation. It mixes \
                 faster the smaller γ is, and β plays no part."
            }
            Self::FreshWithoutScale => {
                "This prior cannot be drawn from, but Scheme [1] needs only β/ψ, which is χ² \
                 with γ degrees of freedom for every β > 0. The chain shown is that limit."
            }
            Self::FreshLimit => {
                "This prior cannot be drawn from. But as γ falls to 0 the first ψ cancels from \
                 the iteration, so any will do, and 1 is used. θ moves as under the Haar prior."
            }
            Self::NoPosterior => {
                "ψ would be drawn from a χ² with no degrees of freedom left, so its conditional \
                 posterior is improper."
            }
            Self::NoPriorToDraw => {
                "Scheme [1] draws ψ from its prior, which is impossible for γ < 0. Use Scheme [2]."
            }
        }
    }
}
