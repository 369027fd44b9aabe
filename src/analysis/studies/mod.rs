//! The questions behind the page's tabs. Each solves what it needs, and reports as it goes.

mod compare;
mod flow;
mod front;
mod lab;
mod method;
mod operators;
mod overrides;
mod published;
mod risk;
mod sensitivity;
#[cfg(test)]
mod tests;
mod tornado;
mod why;

pub use compare::Pin;
pub use lab::Lab;

use super::sweep::{Change, Input};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Study {
    Sweep(Input, Vec<Change>),
    Tornado,
    Overrides,
    Compare(Vec<Pin>),
    TradeOffs,
    Flow,
    Limits,
    /// Of one component, or of all.
    UnusedOffers(Option<usize>),
    Method,
    Operators,
    /// With the chance of filling the order that is wanted.
    Filling(f64),
    Certainty,
}

impl Study {
    pub async fn run(self, lab: &Lab<'_>) {
        match self {
            Study::Sweep(input, changes) => sensitivity::run(lab, input, &changes).await,
            Study::Tornado => tornado::run(lab).await,
            Study::Overrides => overrides::run(lab).await,
            Study::Compare(pins) => compare::run(lab, &pins),
            Study::TradeOffs => front::run(lab).await,
            Study::Flow => flow::run(lab),
            Study::Limits => why::limits(lab).await,
            Study::UnusedOffers(component) => why::unused_offers(lab, component).await,
            Study::Operators => operators::run(lab).await,
            Study::Filling(target) => risk::filling(lab, target).await,
            Study::Certainty => risk::certainty(lab).await,
            Study::Method => method::run(lab),
        }
    }
}
