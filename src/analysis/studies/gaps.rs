//! Whether a difference between two plans is more than their searches have left open.

use crate::plan::{CheckedPlan, Shortfall, Shortfalls, TOLERANCE};
use crate::report::sheets::Entry;
use serde::Serialize;

/// A gap this small is a proof, with room for round-off.
const CLOSED: f64 = 1.01e-4;

pub const GAP_HEADING: &str = "Gap (points)";
pub const HEADING: &str = "Difference";
pub const EXPLANATION: &str = "A search that runs out of time leaves a gap between its plan and the best that may exist. \
    A difference that is “within the gaps” may come from the searches and not from the change, and so may the \
    changes in cost and CO₂ beside it. There, 0 means only that no better plan was found.";

/// The best score lies from the one that was found up to the bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bracket {
    pub found: f64,
    pub bound: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Difference {
    /// Both plans are proven best.
    Exact,
    /// The better plan is past the other's bound.
    BeyondTheGaps,
    WithinTheGaps,
}

impl Bracket {
    pub fn gap(self) -> Option<f64> {
        self.bound.map(|bound| (bound - self.found).max(0.0))
    }

    pub fn is_closed(self) -> bool {
        self.gap().is_some_and(|gap| gap <= CLOSED)
    }

    /// The gap in points.
    pub fn entry(self) -> Entry {
        self.gap().map_or(Entry::Empty, |gap| Entry::Number(100.0 * gap, 2))
    }

    pub fn against(self, other: Self) -> Difference {
        let beats = |a: Self, b: Self| b.bound.is_some_and(|bound| a.found > bound.max(b.found) + 1e-9);
        if self.is_closed() && other.is_closed() {
            Difference::Exact
        } else if beats(self, other) || beats(other, self) {
            Difference::BeyondTheGaps
        } else {
            Difference::WithinTheGaps
        }
    }
}

/// A plan with all that is proven about it.
#[derive(Clone, Copy)]
pub struct Standing<'a> {
    pub plan: &'a CheckedPlan,
    pub bracket: Bracket,
    pub least_shortfalls: Shortfalls,
}

impl Standing<'_> {
    /// On the first figure of the ranking on which the two differ.
    pub fn against(self, other: Self) -> Difference {
        let differs = |&kind: &Shortfall| {
            (self.plan.shortfalls()[kind] - other.plan.shortfalls()[kind]).abs() > TOLERANCE
        };
        let bracket = |of: Self| match Shortfall::ALL.into_iter().find(differs) {
            Some(kind) => {
                Bracket { found: -of.plan.shortfalls()[kind], bound: Some(-of.least_shortfalls[kind]) }
            }
            None => of.bracket,
        };
        bracket(self).against(bracket(other))
    }
}

impl Difference {
    pub fn words(self) -> &'static str {
        match self {
            Difference::Exact => "exact",
            Difference::BeyondTheGaps => "beyond the gaps",
            Difference::WithinTheGaps => "within the gaps",
        }
    }

    pub fn entry(difference: Option<Self>) -> Entry {
        difference.map_or(Entry::Empty, |difference| Entry::text(difference.words()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_counts_once_the_better_plan_is_past_the_bound_of_the_other() {
        let bracket = |found, bound| Bracket { found, bound: Some(bound) };
        let base = bracket(0.80, 0.82);
        assert_eq!(bracket(0.81, 0.81).against(base), Difference::WithinTheGaps);
        assert_eq!(bracket(0.83, 0.90).against(base), Difference::BeyondTheGaps);
        assert_eq!(bracket(0.70, 0.81).against(base), Difference::WithinTheGaps);
        assert_eq!(bracket(0.70, 0.79).against(base), Difference::BeyondTheGaps);
        assert_eq!(bracket(0.8, 0.8).against(bracket(0.8, 0.80005)), Difference::Exact);
        assert_eq!(bracket(0.9, 0.9).against(Bracket { bound: None, ..base }), Difference::WithinTheGaps);
    }
}
