//! What a search is after, in either engine: a *level* to raise, within caps and to within a gap.

use super::Aim;
use super::tolerances::{LEAST_GAP, SLACK, SUM_ROUND_OFF};
use super::tradeoff::Tradeoff;
use crate::fuzzy::{Goal, Objectives, PerGoal};
use crate::network::Network;

/// Sums in another order must not put a plan past a cap that was read off it.
fn with_round_off(cap: f64) -> f64 {
    cap * (1.0 + SUM_ROUND_OFF.copysign(cap))
}

pub struct Target {
    pub aim: Aim,
    pub gap: f64,
    /// The limits that hold at every level.
    pub caps: Objectives,
    /// Present if one goal can make up for another, and the search goes by the memberships that do so.
    pub tradeoff: Option<Tradeoff>,
    /// A stock may be short by the rules' tolerance, and so be held at a cost just under zero. An objective
    /// then has this much slack, and its gap is never on less than `least_size`.
    slack: f64,
    least_size: f64,
}

impl Target {
    pub fn new(network: &Network, aim: Aim, caps: &Objectives, gap: f64) -> Self {
        let mut caps = PerGoal::from_fn(|goal| with_round_off(caps[goal]));
        caps.co2 = caps.co2.min(network.co2_cap + SLACK);
        Self { aim, gap: gap.max(LEAST_GAP), caps, tradeoff: None, slack: SLACK, least_size: 1.0 }
    }

    /// For a plant that holds no stock, and in which no sensible plan passes `ceilings`.
    pub fn within(self, ceilings: Objectives) -> Self {
        let caps = PerGoal::from_fn(|goal| ceilings[goal].min(self.caps[goal]));
        let gap = self.gap.max(self.aim.least_gap());
        let tradeoff =
            if let Aim::Compromise(goals) = &self.aim { Tradeoff::new(goals, caps, gap) } else { None };
        Self { gap, caps, tradeoff, slack: 0.0, least_size: 1e-9, ..self }
    }

    pub fn admits(&self, objectives: &Objectives) -> bool {
        Goal::ALL.into_iter().all(|goal| objectives[goal] <= with_round_off(self.caps[goal]) + self.slack)
    }

    /// It never rises with an objective.
    pub fn level(&self, objectives: &Objectives) -> f64 {
        if self.tradeoff.is_some() { self.aim.value(objectives) } else { self.aim.level(objectives) }
    }

    /// How far above `level` a bound may be for a plan at `level` to count as optimal.
    pub fn gap_at(&self, level: f64) -> f64 {
        match self.aim {
            Aim::Compromise(_) => self.gap * (-level).max(1.0),
            Aim::Minimize(_) => self.gap * level.abs().max(self.least_size),
        }
    }
}
