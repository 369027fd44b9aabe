//! The `shortfalls` of an answer.

use super::Number;
use crate::network::Network;
use crate::plan::{CheckedPlan, Shortfalls};
use serde::Serialize;

#[derive(Serialize)]
pub struct Report {
    late: Number,
    under_minimum: Number,
    #[serde(flatten)]
    bounds: Option<Bounds>,
    items: Vec<Line>,
}

#[derive(Serialize)]
struct Bounds {
    late_bound: Number,
    under_minimum_bound: Number,
}

/// Its figures are its parts of the two sums.
#[derive(Serialize)]
struct Line {
    item: String,
    period: usize,
    late: Number,
    under_minimum: Number,
    units_under_minimum: Number,
}

impl Report {
    pub fn new(network: &Network, plan: &CheckedPlan) -> Self {
        let lines = plan.lacks(network).into_iter().filter(|lack| !lack.is_priced).map(|lack| Line {
            item: network.item_name(lack.item).into(),
            period: lack.period + 1,
            late: Number(lack.owed),
            under_minimum: Number(if lack.under > 0.0 { lack.under / lack.minimum } else { 0.0 }),
            units_under_minimum: Number(lack.under),
        });
        let Shortfalls { late, under_minimum } = plan.shortfalls();
        Self {
            late: Number(late),
            under_minimum: Number(under_minimum),
            bounds: None,
            items: lines.collect(),
        }
    }

    pub fn with_bounds(self, least: Shortfalls) -> Self {
        let bounds =
            Bounds { late_bound: Number(least.late), under_minimum_bound: Number(least.under_minimum) };
        Self { bounds: Some(bounds), ..self }
    }
}
