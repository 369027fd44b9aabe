//! A plan summed over its calendar, by item and source. The sums go by names, so those of different plants compare.

use super::statement::Line;
use super::{CheckedPlan, Shortfalls};
use crate::network::{Activity, Network, Stage};
use crate::scenario::{Baseline, Operation, Sum};

impl CheckedPlan {
    /// Of the offers and runs that it uses, in their order.
    pub fn sums(&self, network: &Network) -> Vec<Sum> {
        let (mut bought, mut run) =
            (network.offers.map(|_| Line::default()), network.runs.map(|_| Line::default()));
        self.statement().purchases.iter().for_each(|line| bought[line.id] = bought[line.id].plus([line]));
        self.statement().runs.iter().for_each(|line| run[line.id] = run[line.id].plus([line]));
        let totals = network.activities().zip(bought.values().chain(run.values()));
        totals
            .filter(|(_, total)| total.units > 0.0)
            .map(|(activity, total)| sum(network, activity, total))
            .collect()
    }

    pub fn as_a_baseline(&self, network: &Network, name: &str) -> Baseline {
        Baseline {
            name: name.into(),
            objectives: *self.objectives(),
            late: self.shortfalls().late,
            under_minimum: self.shortfalls().under_minimum,
            least_cost: self.objectives().cost,
            plant: network.plant.checksum(),
            sums: self.sums(network),
        }
    }
}

impl Baseline {
    pub fn shortfalls(&self) -> Shortfalls {
        Shortfalls { late: self.late, under_minimum: self.under_minimum }
    }
}

fn sum(network: &Network, activity: Activity, total: &Line) -> Sum {
    let (action, source, offer) = match activity {
        Activity::Purchase(offer) => (Operation::Buy, network.seller(offer), Some(&network.offers[offer])),
        Activity::Run(run) => match network.runs[run].stage {
            Stage::Teardown => (Operation::TearDown, "", None),
            Stage::Scrapping => (Operation::Scrap, "", None),
            Stage::Machining => (Operation::Run, network.place(run), None),
            Stage::Substitution => (Operation::Substitute, network.place(run), None),
            Stage::Assembly => (Operation::Build, network.place(run), None),
        },
    };
    let item = network.item_of(activity);
    Sum {
        action,
        item: network.item_name(item).into(),
        source: source.into(),
        material: offer.map(|offer| offer.material),
        unit: Some(network.unit(item)).filter(|&unit| unit != "pcs").map(String::from),
        units: total.units,
        cost: total.cost,
        co2: total.co2,
        co2_is_estimate: offer.is_some_and(|offer| offer.is_co2_estimated),
    }
}
