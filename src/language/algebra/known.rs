//! What holds of every row of a term, wherever the model has any density.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Known(u8);

impl Known {
    pub const NOTHING: Self = Self(0);
    pub const NOT_NEGATIVE: Self = Self(0b001);
    /// From 0 to 1.
    pub const UNIT: Self = Self(0b011);
    pub const WHOLE: Self = Self(0b100);
    pub const COUNT: Self = Self::WHOLE.and(Self::NOT_NEGATIVE);
    /// 0 or 1.
    pub const TRUTH: Self = Self::WHOLE.and(Self::UNIT);

    pub fn of(number: f64) -> Self {
        Self::NOTHING
            .and_if(number >= 0.0, Self::NOT_NEGATIVE)
            .and_if((0.0..=1.0).contains(&number), Self::UNIT)
            .and_if(number.fract() == 0.0, Self::WHOLE)
    }

    pub fn has(self, Self(facts): Self) -> bool {
        self.shared_with(Self(facts)) == Self(facts)
    }

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn and_if(self, holds: bool, other: Self) -> Self {
        if holds { self.and(other) } else { self }
    }

    pub fn shared_with(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// The least and the greatest value that it allows.
    pub fn range(self) -> [f64; 2] {
        let low = if self.has(Self::NOT_NEGATIVE) { 0.0 } else { f64::NEG_INFINITY };
        let high = if self.has(Self::UNIT) { 1.0 } else { f64::INFINITY };
        [low, high]
    }

    pub fn allows(self, number: f64) -> bool {
        number.is_finite() && Self::of(number).has(self)
    }
}
