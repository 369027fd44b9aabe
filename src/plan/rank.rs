//! The one ranking of plans: by what is late, then by what is under its minimum, and only then by the aim.

use crate::fuzzy::Goal;
use crate::network::TOLERANCE;
use serde::{Deserialize, Serialize};
use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Shortfall {
    Late,
    UnderMinimum,
}

impl Shortfall {
    /// In the order in which they count.
    pub const ALL: [Self; 2] = [Self::Late, Self::UnderMinimum];

    pub fn key(self) -> &'static str {
        match self {
            Self::Late => "late",
            Self::UnderMinimum => "under_minimum",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Late => "Late",
            Self::UnderMinimum => "Under minimum",
        }
    }
}

/// One figure of a plan, to be minimised after those that rank before it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Figure {
    Shortfall(Shortfall),
    Goal(Goal),
}

impl Figure {
    pub fn all() -> impl Iterator<Item = Self> {
        Goal::ALL.map(Self::Goal).into_iter().chain(Shortfall::ALL.map(Self::Shortfall))
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Shortfall(kind) => kind.key(),
            Self::Goal(goal) => goal.key(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Shortfalls {
    /// The units that are owed at the end of each period, added up.
    pub late: f64,
    /// The share of its minimum that each stock lacks at the end of each period, added up.
    pub under_minimum: f64,
}

impl Shortfalls {
    pub const ANY: Self = Self { late: f64::INFINITY, under_minimum: f64::INFINITY };

    pub fn are_none(self) -> bool {
        self == Self::default()
    }

    /// Figures that differ by round-off compare as equal. The steps end at no number that a sum is likely to have.
    fn in_steps(self) -> [f64; 2] {
        Shortfall::ALL.map(|kind| (self[kind] / TOLERANCE + std::f64::consts::FRAC_1_PI).floor())
    }

    /// The less short is the lesser.
    pub fn compare(self, other: Self) -> Ordering {
        let ([late, under], [other_late, other_under]) = (self.in_steps(), other.in_steps());
        late.total_cmp(&other_late).then(under.total_cmp(&other_under))
    }
}

impl Index<Shortfall> for Shortfalls {
    type Output = f64;

    fn index(&self, kind: Shortfall) -> &f64 {
        match kind {
            Shortfall::Late => &self.late,
            Shortfall::UnderMinimum => &self.under_minimum,
        }
    }
}

impl IndexMut<Shortfall> for Shortfalls {
    fn index_mut(&mut self, kind: Shortfall) -> &mut f64 {
        match kind {
            Shortfall::Late => &mut self.late,
            Shortfall::UnderMinimum => &mut self.under_minimum,
        }
    }
}

/// The better plan has the greater rank.
#[derive(Clone, Copy, Debug)]
pub struct Rank {
    pub shortfalls: Shortfalls,
    /// Of the aim: a satisfaction, or minus an objective.
    pub level: f64,
}

impl Ord for Rank {
    fn cmp(&self, other: &Self) -> Ordering {
        other.shortfalls.compare(self.shortfalls).then(self.level.total_cmp(&other.level))
    }
}

impl PartialOrd for Rank {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rank {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Rank {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lateness_counts_first_then_minimums_and_round_off_not_at_all() {
        let rank =
            |late, under_minimum, level| Rank { shortfalls: Shortfalls { late, under_minimum }, level };
        let from_the_worst =
            [rank(2.0, 0.0, 1.0), rank(1.0, 9.0, 0.5), rank(1.0, 0.3, 0.1), rank(1.0, 0.1 + 0.2, 0.2)];
        assert!(from_the_worst.is_sorted_by(|a, b| a < b));
    }
}
