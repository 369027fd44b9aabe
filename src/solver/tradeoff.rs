//! Levels for operators under which one goal can make up for another.
//!
//! A level then sets no single limit on cost and CO₂, but a boundary between them. Its corners are
//! the *allowances*, which the master mixes like the columns of one more subproblem. Each node holds a
//! range of membership for each goal: it must reach the low end, and is credited with at most the
//! high end. Lead time is credited with its high end outright, so its range is split until that is
//! near enough. The other two are split where a mix of corners spans a nonconvexity in the boundary.

use super::range::Range;
use super::tolerances::TIE;
use crate::fuzzy::{Curve, Goal, Goals, Objectives, Operator, PerGoal};

pub type MembershipRanges = PerGoal<Range>;

/// Sets the two sides of a split apart, so that a plateau belongs to one alone.
const HAIR: f64 = 1e-11;

#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// On cost and on CO₂.
    pub limits: [f64; 2],
    pub memberships: [f64; 2],
}

/// Sets the plans with more than a membership `at` apart from the others.
#[derive(Clone, Copy, PartialEq)]
pub struct Split {
    pub goal: Goal,
    at: f64,
}

pub struct Tradeoff {
    operator: Operator,
    share_of_least: f64,
    /// Cost's and CO₂'s as polylines, and lead time's as it is.
    curves: PerGoal<Curve>,
    /// By how much the polylines may understate a score.
    error: f64,
    caps: Objectives,
}

impl Tradeoff {
    pub fn new(goals: &Goals, caps: Objectives, gap: f64) -> Option<Self> {
        let error = if goals.cost.shape.is_some() || goals.co2.shape.is_some() { gap / 5.0 } else { 0.0 };
        let curves = PerGoal::from_fn(|goal| {
            if goal == Goal::LeadTime { goals[goal].clone() } else { goals[goal].polyline(error) }
        });
        Some(Self {
            operator: goals.operator,
            share_of_least: goals.operator.share_of_least()?,
            curves,
            error,
            caps,
        })
    }

    /// Every plan is within these.
    pub fn membership_ranges(&self) -> MembershipRanges {
        PerGoal::from_fn(|goal| Range { low: self.curves[goal].membership(self.caps[goal]), high: 1.0 })
    }

    /// The most score that a unit of a goal's membership can be worth.
    pub fn stake(&self, goal: Goal) -> f64 {
        if self.operator.off[goal] {
            return 0.0;
        }
        self.share_of_least + (1.0 - self.share_of_least) * self.operator.weight(goal)
    }

    pub fn slopes(&self) -> [f64; 2] {
        let stakes = (self.stake(Goal::Cost) + self.stake(Goal::Co2) - self.share_of_least).max(0.05);
        [self.curves.cost.width() / stakes, self.curves.co2.width() / stakes]
    }

    fn limit(&self, goal: Goal, membership: f64) -> f64 {
        let limit = self.curves[goal].limit(membership).0;
        if membership > self.curves[goal].membership(self.caps[goal]) {
            limit.min(self.caps[goal])
        } else {
            self.caps[goal]
        }
    }

    /// The least membership of `goal`, within its membership ranges, that reaches `level` with the others as given.
    fn needed(
        &self,
        goal: Goal,
        mut memberships: PerGoal<f64>,
        level: f64,
        membership_ranges: &MembershipRanges,
    ) -> Option<f64> {
        memberships[goal] = 1.0;
        let Range { low, high } = membership_ranges[goal];
        let kink = self.operator.least(&memberships).clamp(low, high);
        let short_at = |membership: f64| {
            let mut trial = memberships;
            trial[goal] = membership;
            level - self.error - TIE - self.operator.score(&trial)
        };
        if short_at(low) <= 0.0 {
            return Some(low);
        }
        let (from, to) = [(low, kink), (kink, high)].into_iter().find(|&(_, to)| short_at(to) <= 0.0)?;
        Some((from + (to - from) * short_at(from) / (short_at(from) - short_at(to))).min(to))
    }

    /// The longest delivery that can be part of a plan at `level`.
    pub fn days(&self, level: f64, membership_ranges: &MembershipRanges) -> f64 {
        let most = PerGoal::from_fn(|goal| membership_ranges[goal].high);
        self.limit(
            Goal::LeadTime,
            self.needed(Goal::LeadTime, most, level, membership_ranges)
                .unwrap_or(membership_ranges.lead_time.high),
        )
    }

    /// The corners of what reaches `level`: wherever a curve has a point, or the least membership changes hands.
    pub fn allowances(&self, level: f64, membership_ranges: &MembershipRanges) -> Vec<Allowance> {
        let (lead_time, least) = (membership_ranges.lead_time.high, self.share_of_least);
        let weights = PerGoal::from_fn(|goal| (1.0 - least) * self.operator.weight(goal));
        let alike = (level - self.error - weights.lead_time * lead_time)
            / (least + weights.cost + weights.co2).max(1e-300);
        let mut allowances = Vec::new();
        for (goal, other) in [(Goal::Cost, Goal::Co2), (Goal::Co2, Goal::Cost)] {
            let levels = self.curves[goal].points.iter().map(|point| point.satisfaction);
            for membership in levels
                .chain([lead_time, alike, membership_ranges[goal].low, membership_ranges[goal].high])
                .filter(|&level| membership_ranges[goal].contains(level))
            {
                let mut corner = PerGoal { cost: membership, co2: membership, lead_time };
                if let Some(needed) = self.needed(other, corner, level, membership_ranges) {
                    corner[other] = needed;
                    let limits = [self.limit(Goal::Cost, corner.cost), self.limit(Goal::Co2, corner.co2)];
                    allowances.push(Allowance { limits, memberships: [corner.cost, corner.co2] });
                }
            }
        }
        allowances
    }

    /// What a node credits this cost and CO₂ with.
    pub fn score(&self, [cost, co2]: [f64; 2], membership_ranges: &MembershipRanges) -> f64 {
        let earned = PerGoal {
            cost: self.curves.cost.membership(cost),
            co2: self.curves.co2.membership(co2),
            lead_time: 1.0,
        };
        self.operator.score(&PerGoal::from_fn(|goal| earned[goal].min(membership_ranges[goal].high)))
    }

    /// If a mix of allowances claims memberships that its limits do not earn, where to split.
    pub fn nonconvexity(&self, mixed: &[(Allowance, f64)]) -> Option<Split> {
        let nonconvexities = [Goal::Cost, Goal::Co2].into_iter().enumerate().filter_map(|(row, goal)| {
            let mean = |of: &dyn Fn(&Allowance) -> f64| {
                mixed.iter().map(|(allowance, weight)| weight * of(allowance)).sum::<f64>()
            };
            let claimed = mean(&|allowance| allowance.memberships[row]);
            let earned = self.curves[goal].membership(mean(&|allowance| allowance.limits[row]));
            let (least, most) = mixed
                .iter()
                .map(|part| part.0.memberships[row])
                .fold((1.0_f64, 0.0_f64), |(least, most), level| (least.min(level), most.max(level)));
            let kinks = self.curves[goal]
                .points
                .iter()
                .map(|point| point.satisfaction)
                .filter(|&level| least <= level && level + HAIR < most);
            let at = kinks.min_by(|a, b| (a - earned).abs().total_cmp(&(b - earned).abs()))?;
            Some((self.stake(goal) * (claimed - earned), Split { goal, at }))
        });
        nonconvexities
            .filter(|nonconvexity| nonconvexity.0 > TIE)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|nonconvexity| nonconvexity.1)
    }

    /// How much score a node's lead time may be credited with and not earn, and where to split it.
    pub fn lead_time_slack(&self, membership_ranges: &MembershipRanges) -> Option<(f64, Split)> {
        let Range { low, high } = membership_ranges.lead_time;
        // Giving the goal up lifts its limit altogether, so that goes its own way first.
        let at = if low == 0.0 && high < 0.1 { 0.0 } else { low.midpoint(high) };
        (high - low > 4.0 * HAIR && self.stake(Goal::LeadTime) > 0.0)
            .then(|| (self.stake(Goal::LeadTime) * (high - low), Split { goal: Goal::LeadTime, at }))
    }
}

impl Split {
    pub fn divides(self, membership_ranges: &MembershipRanges) -> bool {
        membership_ranges[self.goal].low <= self.at && self.at + HAIR < membership_ranges[self.goal].high
    }

    pub fn halves(self, membership_ranges: &MembershipRanges) -> [MembershipRanges; 2] {
        let (mut upper, mut lower) = (*membership_ranges, *membership_ranges);
        (upper[self.goal].low, lower[self.goal].high) = (self.at + HAIR, self.at);
        [upper, lower]
    }
}
