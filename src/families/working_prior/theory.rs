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
    NoPriorToDraw,
}

impl Regime {
    pub fn at(beta: f64, gamma: f64, scheme: Scheme, degrees: f64) -> Self {
        match (scheme, beta > 0.0) {
            (Scheme::Fresh, _) if gamma < 0.0 => Self::NoPriorToDraw,
            (Scheme::Fresh, _) if gamma == 0.0 => Self::Haar,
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

    /// Whether the prior is proper, whether θ alone is a Markov chain, and whether it is right.
    /// Which way it errs depends on the quantity, so that is left to the measurement.
    pub fn properties(self) -> &'static [&'static str] {
        match self {
            Self::Proper => &["proper", "not Markovian", "correct"],
            Self::NullRecurrent => &["improper", "not Markovian", "correct"],
            Self::DriftsUp => &["improper", "not Markovian", "biased"],
            Self::TooLarge | Self::TooSmall => &["improper", "Markovian", "biased"],
            Self::Haar | Self::FreshWithoutScale => &["improper", "Markovian", "correct"],
            Self::FreshProper => &["proper", "Markovian", "correct"],
            Self::NoPosterior | Self::NoPriorToDraw => &["not computable"],
        }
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
            Self::Haar => "Improper, yet the chain is correct",
            Self::FreshWithoutScale => "β cancels from Scheme [1], so the chain is correct",
            Self::NoPosterior | Self::NoPriorToDraw => "Not computable",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Proper => {
                "α has a posterior, which is its prior, so this is an ordinary Gibbs sampler. \
                 Started far above β/γ, log α takes long to drift down, and until it arrives the \
                 chain behaves as if β = 0."
            }
            Self::NullRecurrent => {
                "log α is a random walk with a wall near log β. It strays ever further, so the \
                 limit is correct. But each visit to the wall shrinks the scale, so a short run \
                 really is too small: a transient that fades slowly."
            }
            Self::DriftsUp => {
                "log α drifts upwards for ever, β/α vanishes, and the chain becomes the one at \
                 β = 0, whose scale is too small."
            }
            Self::TooLarge => {
                "Each draw of α gains γ degrees of freedom, and with β = 0 nothing pays for \
                 them. log α drifts down for ever, and the scale settles too high. Any β > 0 \
                 would stop the drift."
            }
            Self::Haar => {
                "p(α) ∝ 1/α, the Haar measure. log α is a random walk that never settles, yet θ \
                 has exactly the right target, and no right chain here mixes faster."
            }
            Self::TooSmall => {
                "Each draw of α is short of degrees of freedom. log α drifts up for ever, and \
                 the scale settles too low. The flat prior, γ = −2, is here."
            }
            Self::FreshProper => {
                "α is drawn afresh from its prior, so this is plain data augmentation. It mixes \
                 faster the smaller γ is, and β plays no part."
            }
            Self::FreshWithoutScale => {
                "This prior cannot be drawn from, but Scheme [1] needs only β/α, which is χ² \
                 with γ degrees of freedom for every β > 0. The chain shown is that limit."
            }
            Self::NoPosterior => {
                "α would be drawn from a χ² with no degrees of freedom left, so its conditional \
                 posterior is improper."
            }
            Self::NoPriorToDraw => {
                "Scheme [1] draws α from its prior, which is impossible for γ < 0. Use Scheme [2]."
            }
        }
    }
}
