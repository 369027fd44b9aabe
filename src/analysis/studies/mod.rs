//! The questions behind the page's tabs. Each solves what it needs, and reports as it goes.

mod budget;
mod compare;
mod context;
mod decision;
mod flow;
pub mod front;
mod gaps;
mod method;
mod operators;
mod overrides;
mod paper;
pub mod periods;
pub mod published;
mod risk;
mod rules;
mod sensitivity;
#[cfg(test)]
mod tests;
mod tornado;
pub mod why;

pub use budget::Budget;
pub use context::StudyContext;
pub use gaps::Difference;

use super::footprint::Footprints;
use super::risk::Question;
use super::sweep::{Change, Input};
use crate::formats::pin::Pin;
use crate::plan::Plan;
use crate::report::price::Price;
use published::PaperTable;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Study {
    Sweep(Input, Vec<Change>),
    Tornado,
    /// With the plan that was on show before the first lock, if that was the latest edit.
    Overrides(Option<Plan>),
    Compare(Vec<Pin>),
    TradeOffs,
    /// With plans to start its front from.
    Decision(Box<Price>, Vec<Plan>),
    Footprints,
    Flow,
    Limits,
    /// Of one component, or of all.
    UnusedOffers(Option<usize>),
    Method,
    Paper(PaperTable),
    Operators,
    /// With the chance of filling a single order that is wanted.
    Filling(f64),
    /// The same for each period of a calendar.
    Periods(Question),
    Certainty,
}

impl Study {
    pub async fn run(self, context: &StudyContext<'_>) {
        match self {
            Study::Sweep(input, changes) => sensitivity::run(context, input, &changes).await,
            Study::Tornado => tornado::run(context).await,
            Study::Overrides(before) => overrides::run(context, before.clone()).await,
            Study::Compare(pins) => compare::run(context, &pins).await,
            Study::TradeOffs => drop(front::run(context).await),
            Study::Decision(price, known) => decision::run(context, &price, known).await,
            Study::Footprints => {
                let footprints = context.require_plan().map(|plan| Footprints::of(context.network, plan));
                footprints.into_iter().for_each(|footprints| context.conclude(footprints.blocks()))
            }
            Study::Flow => flow::run(context),
            Study::Limits => drop(why::limits(context, None).await),
            Study::UnusedOffers(component) => drop(why::unused_offers(context, component).await),
            Study::Operators => operators::run(context).await,
            Study::Periods(question) => periods::run(context, question).await,
            Study::Filling(target) => risk::filling(context, target).await,
            Study::Certainty => risk::certainty(context).await,
            Study::Method => method::run(context),
            Study::Paper(table) => paper::run(context, table).await,
        }
    }
}
