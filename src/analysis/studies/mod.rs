//! The questions behind the page's tabs. Each solves what it needs, and reports as it goes.

mod compare;
mod flow;
mod front;
mod lab;
mod method;
mod overrides;
mod published;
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
            Study::Method => method::run(lab),
        }
    }
}
