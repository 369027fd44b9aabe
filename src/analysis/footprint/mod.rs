//! Whose a plan's CO₂ and cost are: what one of each product carries, and where all the rest ends up.

mod all_new;
mod burden;
mod costs;
mod report;
#[cfg(test)]
mod tests;
mod trace;
mod units;

pub use all_new::AllNew;
pub use burden::{Burden, Source};

use crate::network::{ItemId, Network, Stage};
use crate::plan::CheckedPlan;
use crate::scenario::Table;
use serde::Serialize;
use std::collections::BTreeMap;
use trace::Trace;

pub struct Footprints<'a> {
    network: &'a Network,
    pub products: Vec<Footprint>,
    pub ledger: Ledger,
    /// The parts that count as 0 kg for want of a figure.
    without_co2: Vec<ItemId>,
}

pub struct Footprint {
    pub product: ItemId,
    pub delivered: f64,
    /// Absent if the plan never has one.
    pub of_one: Option<OfOne>,
}

pub struct OfOne {
    pub burden: Burden,
    pub reused_share: f64,
    pub reused_by: Basis,
    pub all_new: AllNew,
    /// What each part on its bill brings.
    pub parts: BTreeMap<ItemId, Burden>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Basis {
    Weight,
    Pieces,
}

/// The first two come to the same as the others.
#[derive(Default)]
pub struct Ledger {
    pub of_the_plan: Burden,
    /// On hand, on order or in progress.
    pub brought_in: Burden,
    /// Holding, lateness and scrap values.
    pub cost_apart: f64,
    pub in_products: Burden,
    pub in_spares: Burden,
    pub left_in_stock: Burden,
    pub scrapped: Burden,
}

impl<'a> Footprints<'a> {
    pub fn of(network: &'a Network, plan: &CheckedPlan) -> Self {
        let (trace, statement) = (Trace::of(network, plan), plan.statement());
        let mut of_the_plan = Burden::new(Source::OwnWork, plan.objectives().co2, plan.objectives().cost);
        of_the_plan.estimated_co2 = statement.estimated_co2(network);
        let mut ledger = Ledger {
            of_the_plan,
            brought_in: trace.brought_in,
            cost_apart: statement.holding_cost + statement.late_cost + trace.scrap_fees,
            scrapped: trace.scrapped,
            ..Ledger::default()
        };
        let (all_new, mut products) = (all_new::of_all_items(&trace), Vec::new());
        for (id, stock) in network.stocks.iter() {
            let (last, average) =
                (&statement.balances[(network.periods - 1, id)], trace.intakes[id].average());
            let delivered = stock.demand.iter().sum::<f64>() - last.owed;
            ledger.left_in_stock += average * last.held();
            if network.items[stock.item].origin.table == Table::Products {
                ledger.in_products += average * delivered;
                let of_one = (trace.intakes[id].units > 0.0)
                    .then(|| of_one(&trace, stock.item, all_new[stock.item].clone()));
                products.push(Footprint { product: stock.item, delivered, of_one });
            } else {
                ledger.in_spares += average * delivered;
            }
        }
        let is_used = |&part: &ItemId| {
            !units::has_a_bill(network, part)
                && statement.balances.of(network.items[part].stock).any(|balance| balance.taken > 0.0)
        };
        let without_co2 = network
            .components()
            .filter(is_used)
            .filter(|&part| trace.intake_of(part).average().is_incomplete())
            .collect();
        Self { network, products, ledger, without_co2 }
    }
}

fn of_one(trace: &Trace, product: ItemId, all_new: AllNew) -> OfOne {
    let (network, intake) = (trace.network, trace.intake_of(product));
    let mut parts: BTreeMap<ItemId, Burden> = BTreeMap::new();
    for run in network.items[product]
        .runs
        .iter()
        .map(|&run| &network.runs[run])
        .filter(|run| run.stage == Stage::Assembly)
    {
        for flow in &network.recipes[run.recipes[0]].takes {
            let units = trace.starts(run.recipes[0]) * flow.units / intake.units;
            *parts.entry(network.stocks[flow.stock].item).or_default() +=
                trace.intakes[flow.stock].average() * units;
        }
    }
    let (reused_share, reused_by) = match trace.units[product].weight_kg {
        Some(_) => (intake.average_reuse().by_weight, Basis::Weight),
        None => (intake.average_reuse().by_pieces, Basis::Pieces),
    };
    OfOne { burden: intake.average(), reused_share, reused_by, all_new, parts }
}

impl OfOne {
    /// Against the same product of new parts.
    pub fn avoided_kg(&self) -> f64 {
        self.all_new.co2_kg - self.burden.co2()
    }
}
