//! Linear stand-ins for a target's level.

use super::model::Variable;
use crate::fuzzy::{Goal, Objectives};
use crate::solver::Aim;
use crate::solver::target::Target;
use crate::solver::tolerances::LEAST_GAP;
use itertools::Itertools;

/// A linear function of cost and CO₂.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Plane {
    pub cost: f64,
    pub co2: f64,
    pub constant: f64,
}

impl Plane {
    pub fn at(self, objectives: &Objectives) -> f64 {
        self.cost * objectives.cost + self.co2 * objectives.co2 + self.constant
    }

    /// What a unit of a variable adds.
    pub fn slope(self, variable: &Variable) -> f64 {
        self.cost * variable.cost + self.co2 * variable.co2
    }

    /// `share` of this, and the rest of `other`.
    pub fn mixed(self, share: f64, other: Plane) -> Plane {
        let mix = |own: f64, others: f64| share * own + (1.0 - share) * others;
        Plane {
            cost: mix(self.cost, other.cost),
            co2: mix(self.co2, other.co2),
            constant: mix(self.constant, other.constant),
        }
    }
}

impl Target {
    pub fn minds_lead_time(&self) -> bool {
        match &self.aim {
            Aim::Compromise(goals) => goals.operator.membership_per_score(Goal::LeadTime) > 0.0,
            Aim::Minimize(goal) => *goal == Goal::LeadTime,
        }
    }

    /// Two functions to lower near `point`, one that leans to cost and one to CO₂. The greater of them is
    /// about the level that is lost, where lead time holds nothing back.
    pub fn planes(&self, point: &Objectives) -> [Plane; 2] {
        let goals = match &self.aim {
            Aim::Compromise(goals) => goals,
            Aim::Minimize(Goal::Co2) => return [Plane { co2: 1.0, ..Plane::default() }; 2],
            Aim::Minimize(_) => return [Plane { cost: 1.0, ..Plane::default() }; 2],
        };
        let (operator, level) = (&goals.operator, goals.level(&Objectives { lead_time: 0.0, ..*point }));
        let share_of_least = operator.share_of_least().filter(|_| level > 0.0);
        let [cost, co2] = [Goal::Cost, Goal::Co2].map(|goal| {
            let per_score = if level > 0.0 { operator.membership_per_score(goal) } else { 1.0 };
            let membership =
                if share_of_least.is_some() { goals[goal].level(point[goal]) } else { level * per_score }
                    .min(1.0);
            let (limit, slope) = goals[goal].limit(membership);
            let (rate, constant) = (1.0 / (slope * per_score), -(limit / slope + membership) / per_score);
            let plane = if goal == Goal::Cost {
                Plane { cost: rate, co2: 0.0, constant }
            } else {
                Plane { cost: 0.0, co2: rate, constant }
            };
            (operator.membership_per_score(goal) > 0.0).then_some(plane)
        });
        match (cost, co2, share_of_least) {
            (Some(cost), Some(co2), None) => [cost, co2],
            (Some(cost), Some(co2), Some(least)) => {
                let [for_cost, for_co2] =
                    [Goal::Cost, Goal::Co2].map(|goal| operator.weight(goal) + LEAST_GAP);
                [cost, co2].map(|own| own.mixed(least, cost.mixed(for_cost / (for_cost + for_co2), co2)))
            }
            _ => [cost.or(co2).unwrap_or(Plane { cost: 1.0 / goals.cost.width(), ..Plane::default() }); 2],
        }
    }

    /// What cost and CO₂ are counted in when they are weighed against each other. Zero for one with no say.
    pub fn rates(&self) -> [f64; 2] {
        match &self.aim {
            Aim::Compromise(goals) => match [Goal::Cost, Goal::Co2]
                .map(|goal| f64::from(goals.operator.membership_per_score(goal) > 0.0) / goals[goal].width())
            {
                [0.0, 0.0] => [1.0 / goals.cost.width(), 0.0],
                rates => rates,
            },
            Aim::Minimize(Goal::Co2) => [0.0, 1.0],
            Aim::Minimize(_) => [1.0, 0.0],
        }
    }

    /// The highest level of any point from `corner` up that no plane is below zero at, to within
    /// `precision`, and about where it is. Minus infinity if there is no such point up to `far`.
    pub fn best_beyond(
        &self,
        planes: &[Plane],
        corner: &Objectives,
        far: &Objectives,
        precision: f64,
    ) -> (f64, Objectives) {
        /// Along a flat stretch of equal levels the halving would hardly end.
        const MOST_HALVINGS: usize = 400;
        let least_co2 = |cost: f64| {
            let sloping = planes.iter().filter(|plane| plane.co2 > 0.0);
            sloping.map(|plane| -(plane.constant + plane.cost * cost) / plane.co2).fold(corner.co2, f64::max)
        };
        let least_cost = |co2: f64| {
            let sloping = planes.iter().filter(|plane| plane.cost > 0.0);
            sloping.map(|plane| -(plane.constant + plane.co2 * co2) / plane.cost).fold(corner.cost, f64::max)
        };
        let (low, point) =
            (least_cost(far.co2), |cost: f64, at: f64| Objectives { cost, co2: least_co2(at), ..*corner });
        if low > far.cost || least_co2(far.cost) > far.co2 {
            return (f64::NEG_INFINITY, *corner);
        }
        let high = least_cost(least_co2(far.cost)).clamp(low, far.cost);
        let mut best = (self.level(&point(low, low)), point(low, low));
        let mut stretches = vec![(self.level(&point(low, high)), low, high)];
        for halvings in 0.. {
            let Some(top) = stretches.iter().position_max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            let (most, low, high) = stretches.swap_remove(top);
            if most <= best.0 + precision || halvings == MOST_HALVINGS {
                return (most.max(best.0), best.1);
            }
            let middle = low.midpoint(high);
            for cost in [middle, high] {
                let level = self.level(&point(cost, cost));
                best = if level > best.0 { (level, point(cost, cost)) } else { best };
            }
            stretches.extend(
                [(low, middle), (middle, high)].map(|(low, high)| (self.level(&point(low, high)), low, high)),
            );
            stretches.retain(|stretch| stretch.0 > best.0);
        }
        best
    }
}
