//! Every aim as one question: can a plan reach this *level*? A level sets a limit on each objective,
//! whatever the shape of the curves, and a higher level never loosens one.

use super::Aim;
use super::model::{CO2, COST, Model, SLACK};
use crate::fuzzy::{Goal, Objectives, PerGoal};
use crate::scenario::Network;

/// Stands in for a gap of zero, which round-off would never let a search prove.
const LEAST_GAP: f64 = 1e-9;

pub struct Target {
    aim: Aim,
    pub gap: f64,
    /// The limits that hold at every level.
    caps: Objectives,
}

/// What one level allows.
#[derive(Clone)]
pub struct Limits {
    pub rows: Vec<f64>,
    pub days: f64,
    /// How fast the limits on cost and CO₂ fall as the level rises. A row with a slope is *soft*:
    /// a plan past its limit is merely at a lower level. All other rows are *hard*.
    pub slopes: [f64; 2],
}

impl Target {
    pub fn new(network: &Network, model: &Model, aim: Aim, caps: &Objectives, gap: f64) -> Self {
        let own = PerGoal {
            cost: model.ceilings[COST],
            co2: model.ceilings[CO2].min(network.order.co2_cap_kg.map_or(f64::INFINITY, |cap| cap + SLACK)),
            lead_time: model.longest_delivery.min(network.order.due_days + SLACK),
        };
        // Sums in another order must not put a plan past caps that were read off it.
        let caps = PerGoal::from_fn(|goal| own[goal].min(caps[goal] * (1.0 + 1e-12)));
        Self { aim, gap: gap.max(LEAST_GAP), caps }
    }

    pub fn admits(&self, objectives: &Objectives) -> bool {
        Goal::ALL.into_iter().all(|goal| objectives[goal] <= self.caps[goal] * (1.0 + 1e-12))
    }

    pub fn level(&self, objectives: &Objectives) -> f64 {
        match &self.aim {
            Aim::Compromise(goals) => goals.level(objectives),
            Aim::Minimize(goal) => -objectives[*goal],
        }
    }

    /// Every plan reaches this level.
    pub fn floor(&self) -> f64 {
        self.level(&self.caps)
    }

    /// No plan passes this level.
    pub fn top(&self) -> f64 {
        self.level(&Objectives::default())
    }

    /// How far above `level` a bound may be for a plan at `level` to count as optimal.
    pub fn gap_at(&self, level: f64) -> f64 {
        match self.aim {
            Aim::Compromise(_) => self.gap * level.abs().max(1.0),
            Aim::Minimize(_) => self.gap * level.abs().max(1e-9),
        }
    }

    /// The levels that a whole range of plans share, and that a bisection would only ever come near.
    pub fn plateaus(&self) -> Vec<f64> {
        let Aim::Compromise(goals) = &self.aim else { return Vec::new() };
        Goal::ALL.into_iter().flat_map(|goal| goals[goal].plateaus()).chain([1.0]).collect()
    }

    fn limit(&self, goal: Goal, level: f64) -> (f64, f64) {
        let (limit, slope) = match &self.aim {
            Aim::Compromise(goals) => goals[goal].limit(level),
            Aim::Minimize(minimized) if *minimized == goal => (-level, 1.0),
            Aim::Minimize(_) => (f64::INFINITY, 0.0),
        };
        // At the floor a limit may be lost in round-off, and every plan must still pass.
        if limit > self.caps[goal] || level <= self.floor() { (self.caps[goal], 0.0) } else { (limit, slope) }
    }

    pub fn limits(&self, model: &Model, level: f64) -> Limits {
        let limits = PerGoal::from_fn(|goal| self.limit(goal, level));
        let mut rows = model.ceilings.clone();
        (rows[COST], rows[CO2]) = (limits.cost.0, limits.co2.0);
        let mut slopes = [limits.cost.1, limits.co2.1];
        if slopes == [0.0; 2] {
            // Prices need a soft row to be measured against. Any slope gives the same verdicts.
            slopes = match &self.aim {
                Aim::Compromise(goals) => [
                    goals.cost.width(),
                    if self.caps.co2 < model.ceilings[CO2] { 0.0 } else { goals.co2.width() },
                ],
                Aim::Minimize(Goal::Co2) => [0.0, 1.0],
                Aim::Minimize(_) => [rows[COST].max(1.0) / level.abs().max(1e-9), 0.0],
            };
        }
        Limits { rows, days: limits.lead_time.0, slopes }
    }

    /// The highest level from `low` to `high` whose limits on cost and CO₂ are worth `needed` at `prices`.
    pub fn highest_level_worth(&self, needed: f64, prices: &[f64], mut low: f64, mut high: f64) -> f64 {
        let worth = |level| {
            prices[COST] * self.limit(Goal::Cost, level).0 + prices[CO2] * self.limit(Goal::Co2, level).0
        };
        if worth(high) >= needed {
            return high;
        }
        while high - low > 0.01 * self.gap_at(high) {
            let middle = low.midpoint(high);
            *(if worth(middle) >= needed { &mut low } else { &mut high }) = middle;
        }
        high
    }
}

impl Limits {
    pub fn is_soft(&self, row: usize) -> bool {
        self.slopes.get(row).is_some_and(|&slope| slope > 0.0)
    }

    /// By about how many levels `totals` miss the soft rows: negative if they have room.
    /// Totals past a hard row are worse than any that are not, and the less past it the better.
    pub fn excess(&self, totals: &[f64]) -> Excess {
        let mut excess = Excess { hard: 0.0, soft: f64::NEG_INFINITY };
        for (row, (total, limit)) in totals.iter().zip(&self.rows).enumerate() {
            if self.is_soft(row) {
                excess.soft = excess.soft.max((total - limit) / self.slopes[row]);
            } else if total > limit {
                excess.hard += (total - limit) / limit.max(1.0);
            }
        }
        excess
    }

    /// What the hard rows' limits are worth at `prices`, as a multiple of the soft rows'.
    pub fn hardness(&self, prices: &[f64]) -> f64 {
        let mut worth = [0.0, 1e-9];
        (0..prices.len())
            .for_each(|row| worth[usize::from(self.is_soft(row))] += prices[row] * self.rows[row]);
        worth[0] / worth[1]
    }

    /// Scales prices so that the soft rows' limits, together, lose a worth of 1 for each level. The
    /// worth of anything is then in levels. Prices that say nothing of the soft rows start afresh.
    pub fn normalize(&self, prices: &mut [f64]) {
        if prices[COST] * self.slopes[COST] + prices[CO2] * self.slopes[CO2] <= 0.0
            || self.hardness(prices) > 1e3
        {
            prices.fill(0.0);
            [COST, CO2]
                .into_iter()
                .filter(|&row| self.is_soft(row))
                .for_each(|row| prices[row] = 1.0 / self.slopes[row]);
        }
        let per_level = prices[COST] * self.slopes[COST] + prices[CO2] * self.slopes[CO2];
        prices.iter_mut().for_each(|price| *price /= per_level);
    }
}

/// Ordered by the hard part first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Excess {
    pub hard: f64,
    pub soft: f64,
}
