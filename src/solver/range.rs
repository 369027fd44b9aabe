//! A closed range of numbers.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const ANY: Range = Range { low: 0.0, high: f64::INFINITY };

    pub fn up_to(high: f64) -> Self {
        Self { high, ..Self::ANY }
    }

    /// With no lower end.
    pub fn at_most(high: f64) -> Self {
        Self { low: f64::NEG_INFINITY, high }
    }

    pub fn from(low: f64) -> Self {
        Self { low, ..Self::ANY }
    }

    pub fn only(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub fn within(self, other: Range) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// Moves each end out of the forbidden sizes between zero and `min`.
    pub fn skipping_to(self, min: f64) -> Self {
        Self {
            low: if self.low > 0.0 { self.low.max(min) } else { 0.0 },
            high: if self.high < min { self.high.min(0.0) } else { self.high },
        }
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }
}
