//! What `relot payoff`, `relot front` and `relot why` add to an answer.

use super::{Figures, Number};
use crate::analysis::payoff::Minimum;
use crate::analysis::studies::why::{self, Change};
use crate::analysis::studies::{Difference, StudyContext, front};
use crate::fuzzy::{Goal, Objectives, PerGoal};
use crate::network::{Network, OfferId};
use crate::plan::Shortfalls;
use crate::scenario::{Material, Table};
use crate::solver::Status;
use serde::Serialize;

#[derive(Serialize)]
pub struct Payoff {
    pub payoff: Option<PerGoal<Least>>,
    #[serde(flatten)]
    pub front: Option<Front>,
    #[serde(flatten)]
    pub time: Time,
}

#[derive(Serialize)]
pub struct Front {
    next_steps: Vec<Step>,
    front: Vec<Least>,
    /// If not, it is a sample.
    front_is_complete: bool,
}

#[derive(Serialize)]
pub struct Why {
    pub cheaper_offers: Vec<CheaperOffer>,
    pub limits: Vec<Trial>,
    pub price_breaks: Vec<Trial>,
    pub unused_offers: Vec<Trial>,
    #[serde(flatten)]
    pub time: Time,
}

#[derive(Serialize)]
pub struct Time {
    pub budget_seconds: Option<f64>,
    pub untried: Vec<String>,
}

/// The best plan found for one objective.
#[derive(Serialize)]
pub struct Least {
    minimized: Goal,
    status: Status,
    bound: f64,
    satisfaction: Option<f64>,
    #[serde(flatten)]
    figures: Figures,
    #[serde(skip_serializing_if = "Option::is_none")]
    within_days: Option<f64>,
}

#[derive(Serialize)]
struct Step {
    goal: Goal,
    less_by: f64,
    extra_cost: Option<f64>,
    extra_cost_range: Option<[f64; 2]>,
    objectives: Option<Objectives>,
    sentence: String,
}

#[derive(Serialize)]
pub(super) struct Offer {
    component: String,
    supplier: String,
    material: Material,
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Serialize)]
struct PricedOffer {
    #[serde(flatten)]
    offer: Offer,
    unit_price: f64,
}

#[derive(Serialize)]
pub struct CheaperOffer {
    #[serde(flatten)]
    offer: PricedOffer,
    instead: PricedOffer,
    sentence: String,
}

#[derive(Serialize)]
pub struct Trial {
    #[serde(flatten)]
    tried: Tried,
    name: String,
    status: TrialStatus,
    /// Why it is invalid.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    bound: Option<f64>,
    changes: Option<Changes>,
    difference: Option<Difference>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Tried {
    Ease {
        input: String,
        eased: Vec<Eased>,
    },
    Buy {
        #[serde(flatten)]
        offer: Offer,
        least_units: Number,
        units: Option<Number>,
    },
}

#[derive(Serialize)]
struct Eased {
    from: Number,
    to: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    period: Option<usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum TrialStatus {
    Invalid,
    #[serde(untagged)]
    Solved(Status),
}

#[derive(Serialize)]
struct Changes {
    /// Absent unless the calendar allows any.
    #[serde(flatten)]
    shortfalls: Option<Shortfalls>,
    #[serde(flatten)]
    objectives: Objectives,
    score: f64,
}

impl Least {
    pub fn new(context: &StudyContext, minimum: &Minimum) -> Self {
        Self {
            minimized: minimum.goal,
            status: if minimum.is_proven { Status::Optimal } else { Status::Feasible },
            bound: minimum.bound,
            satisfaction: context.goals().known_satisfaction(minimum.plan.objectives()),
            figures: Figures::new(context.goals(), context.network, Some(&minimum.plan)).of_the_plan_alone(),
            within_days: None,
        }
    }
}

impl Front {
    pub fn new(context: &StudyContext, front: Option<&front::Front>) -> Self {
        let step = |step: &front::Step| Step {
            goal: step.goal,
            less_by: step.size,
            extra_cost: step.price.as_ref().map(|price| price.extra.found),
            extra_cost_range: step.price.as_ref().map(|price| price.extra.range),
            objectives: step.price.as_ref().map(|price| price.after),
            sentence: step.sentence.clone(),
        };
        let point = |(days, minimum)| Least { within_days: Some(days), ..Least::new(context, minimum) };
        Self {
            next_steps: front.iter().flat_map(|front| &front.steps).map(step).collect(),
            front: front.iter().flat_map(|front| front.points.unbeaten()).map(point).collect(),
            front_is_complete: front.is_some_and(|front| front.points.is_complete),
        }
    }
}

impl Offer {
    pub(super) fn new(network: &Network, offer: OfferId, period: Option<usize>) -> Self {
        Self {
            component: network.goods(offer).into(),
            supplier: network.seller(offer).into(),
            material: network.offers[offer].material,
            period: period.and_then(|period| network.period_number(period)),
        }
    }
}

impl CheaperOffer {
    pub fn new(network: &Network, cheaper: &why::CheaperOffer) -> Self {
        let instead = cheaper.instead;
        Self {
            offer: PricedOffer {
                offer: Offer::new(network, cheaper.offer, None),
                unit_price: cheaper.unit_price,
            },
            instead: PricedOffer {
                offer: Offer::new(network, instead.id, Some(instead.period)),
                unit_price: instead.unit_cost,
            },
            sentence: cheaper.sentence.clone(),
        }
    }
}

impl Trial {
    /// From the best outcome down.
    pub fn ranked(context: &StudyContext, trials: &why::Trials) -> Vec<Self> {
        trials.ranked(context).into_iter().map(|trial| Self::new(context, trial)).collect()
    }

    fn new(context: &StudyContext, trial: &why::Trial) -> Self {
        let plans = context.plan.as_ref().zip(trial.outcome.plan());
        Self {
            tried: Tried::new(context.network, trial),
            name: trial.name.clone(),
            status: trial.outcome.status().map_or(TrialStatus::Invalid, TrialStatus::Solved),
            reason: trial.outcome.mistake().map(String::from),
            bound: trial.outcome.bound(),
            changes: plans.map(|(before, after)| Changes {
                shortfalls: context.network.allows_shortfalls.then(|| Shortfalls {
                    late: after.shortfalls().late - before.shortfalls().late,
                    under_minimum: after.shortfalls().under_minimum - before.shortfalls().under_minimum,
                }),
                objectives: PerGoal::from_fn(|goal| after.objectives()[goal] - before.objectives()[goal]),
                score: context.gain(before.objectives(), after.objectives()),
            }),
            difference: context.difference(&trial.outcome),
        }
    }
}

impl Tried {
    fn new(network: &Network, trial: &why::Trial) -> Self {
        match trial.change {
            Change::Ease { cell, ref periods, ref values } => {
                let key = cell.described().key;
                let input = match cell.table {
                    Table::Order => key.to_owned(),
                    table => {
                        format!("{}/{}/{key}", table.key(), network.plant.row_key(table, cell.row).join("/"))
                    }
                };
                let eased = values.iter().enumerate().map(|(index, &[from, to])| Eased {
                    from: Number(from),
                    to: Number(to),
                    period: periods.get(index).map(|period| period + 1),
                });
                Self::Ease { input, eased: eased.collect() }
            }
            Change::Buy { offer, period, least } => Self::Buy {
                offer: Offer::new(network, offer, Some(period)),
                least_units: Number(least),
                units: trial.units().map(Number),
            },
        }
    }
}
