//! Every aim as one question: can a plan reach this *level*? A level sets a limit on each objective,
//! whatever the shape of the curves, and a higher level never loosens one.

use super::model::{CO2, COST, Model, NEW_PARTS};
use super::node::Node;
use crate::fuzzy::{Goal, Objectives, PerGoal};
use crate::solver::Aim;
use crate::solver::range::Range;
use crate::solver::target::Target;
use crate::solver::tolerances::SLACK;
use crate::solver::tradeoff::{Allowance, MembershipRanges, Tradeoff};

/// What one level allows.
#[derive(Clone)]
pub struct Limits {
    /// For cost and CO₂, the limits that rounding aims at: one allowance, or a mix of several.
    pub rows: Vec<f64>,
    /// A plan at the level is within one of these, or within a mix of them.
    pub allowances: Vec<Allowance>,
    pub days: f64,
    /// How fast the limits on cost and CO₂ fall as the level rises. A row with a slope is *soft*:
    /// a plan past its limit is merely at a lower level. All other rows are *hard*.
    pub slopes: [f64; 2],
}

impl Target {
    /// Every plan reaches this level.
    pub fn floor(&self) -> f64 {
        self.level(&self.caps)
    }

    /// No plan passes this level.
    pub fn top(&self) -> f64 {
        self.level(&Objectives::default())
    }

    /// The levels that a whole range of plans share, and that a bisection would only ever come near.
    pub fn plateaus(&self) -> Vec<f64> {
        let Aim::Compromise(goals) = &self.aim else { return Vec::new() };
        let per_score = |goal: Goal| goals.operator.membership_per_score(goal);
        let counted = Goal::ALL.into_iter().filter(|&goal| per_score(goal) > 0.0 && self.tradeoff.is_none());
        counted
            .flat_map(|goal| goals[goal].plateaus().chain([1.0]).map(move |level| level / per_score(goal)))
            .collect()
    }

    fn limit(&self, goal: Goal, level: f64) -> (f64, f64) {
        let (limit, slope) = match &self.aim {
            Aim::Compromise(goals) => match goals.operator.membership_per_score(goal) {
                0.0 => (f64::INFINITY, 0.0),
                per_score if per_score == 1.0 || level <= 0.0 => goals[goal].limit(level),
                per_score => {
                    // Round-off must not step off a plateau.
                    let (limit, slope) = goals[goal].limit(level * per_score * (1.0 - 1e-15));
                    (limit, slope * per_score)
                }
            },
            Aim::Minimize(minimized) if *minimized == goal => (-level, 1.0),
            Aim::Minimize(_) => (f64::INFINITY, 0.0),
        };
        // At the floor a limit may be lost in round-off, and every plan must still pass.
        if limit > self.caps[goal] || level <= self.floor() { (self.caps[goal], 0.0) } else { (limit, slope) }
    }

    /// The memberships that a search starts with.
    pub fn membership_ranges(&self) -> MembershipRanges {
        self.tradeoff.as_ref().map_or(PerGoal::from_fn(|_| Range::ANY), Tradeoff::membership_ranges)
    }

    fn allowances(&self, level: f64, membership_ranges: &MembershipRanges) -> Vec<Allowance> {
        match &self.tradeoff {
            Some(tradeoff) => tradeoff.allowances(level, membership_ranges),
            None => vec![Allowance {
                limits: [Goal::Cost, Goal::Co2].map(|goal| self.limit(goal, level).0),
                memberships: [level; 2],
            }],
        }
    }

    pub fn limits(&self, model: &Model, node: &Node, level: f64) -> Limits {
        let (mut rows, allowances) =
            (model.ceilings.clone(), self.allowances(level, &node.membership_ranges));
        [rows[COST], rows[CO2]] = allowances.first().map_or([0.0; 2], |allowance| allowance.limits);
        if let Some(new_parts) = model.new_parts_a_start {
            rows[NEW_PARTS] = new_parts * node.starts.high + SLACK;
        }
        if let Some(tradeoff) = &self.tradeoff {
            let days = tradeoff.days(level, &node.membership_ranges);
            return Limits { rows, allowances, days, slopes: tradeoff.slopes() };
        }
        let limits = PerGoal::from_fn(|goal| self.limit(goal, level));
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
        Limits { rows, allowances, days: limits.lead_time.0, slopes }
    }

    /// The highest level from `low` to the node's bound whose limits on cost and CO₂ are worth `needed` at `prices`.
    pub fn highest_level_affording(&self, needed: f64, prices: &[f64], node: &Node, mut low: f64) -> f64 {
        let (value, mut high) =
            (|level| most_valuable(&self.allowances(level, &node.membership_ranges), prices).1, node.bound);
        if value(high) >= needed {
            return high;
        }
        // A boundary with many corners is dear to work out, and a rough bound will do.
        let (start, roughness) = (low, if self.tradeoff.is_some() { 0.2 } else { 0.0 });
        while high - low > (0.01 * self.gap_at(high)).max(roughness * (high - start)) {
            let middle = low.midpoint(high);
            *(if value(middle) >= needed { &mut low } else { &mut high }) = middle;
        }
        high
    }
}

/// The position and worth of the allowance that is worth most. With none, the worth is minus infinity.
pub fn most_valuable(allowances: &[Allowance], prices: &[f64]) -> (usize, f64) {
    let values = allowances
        .iter()
        .map(|allowance| prices[COST] * allowance.limits[COST] + prices[CO2] * allowance.limits[CO2]);
    values.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, f64::NEG_INFINITY))
}

impl Limits {
    pub fn priced(&self, prices: &[f64]) -> f64 {
        most_valuable(&self.allowances, prices).1
            + (NEW_PARTS..prices.len()).map(|row| prices[row] * self.rows[row]).sum::<f64>()
    }

    pub fn aim_at(&mut self, mixed: &[(usize, f64)]) {
        for row in [COST, CO2] {
            self.rows[row] =
                mixed.iter().map(|&(position, weight)| weight * self.allowances[position].limits[row]).sum();
        }
    }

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
        let mut value = [0.0, 1e-9];
        (0..prices.len())
            .for_each(|row| value[usize::from(self.is_soft(row))] += prices[row] * self.rows[row]);
        value[0] / value[1]
    }

    /// Scales prices so that the soft rows' limits, together, lose a worth of 1 for each level. The
    /// worth of anything is then in levels. Prices that say nothing of the soft rows start afresh.
    pub fn normalize(&self, prices: &mut [f64], max_hardness: f64) {
        let per_level = |prices: &[f64]| prices[COST] * self.slopes[COST] + prices[CO2] * self.slopes[CO2];
        if per_level(prices) <= 0.0 || self.hardness(prices) > max_hardness {
            for (row, price) in prices.iter_mut().enumerate() {
                *price = if self.is_soft(row) { 1.0 / self.slopes[row] } else { 0.0 };
            }
        }
        let per_level = per_level(prices);
        prices.iter_mut().for_each(|price| *price /= per_level);
    }
}

/// Ordered by the hard part first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Excess {
    pub hard: f64,
    pub soft: f64,
}
