//! What each item would carry with every part from its cheapest new offer, and the plant's own work as planned.

use super::trace::Trace;
use super::units::{has_a_bill, new_offers};
use crate::network::{ItemId, OfferId, Per, RecipeId, Stage};
use crate::scenario::Material;
use std::collections::BTreeSet;

#[derive(Clone, Default)]
pub struct AllNew {
    pub co2_kg: f64,
    /// Some of that is an estimate.
    pub is_estimated: bool,
    /// These count as they do in the plan.
    pub without_a_new_offer: BTreeSet<ItemId>,
}

pub fn of_all_items(trace: &Trace) -> Per<ItemId, AllNew> {
    let network = trace.network;
    let mut all = network.items.map(|_| AllNew::default());
    for item in network.along_the_flow() {
        let price = |&offer: &OfferId| network.terms[(0, offer)].unit_cost;
        let cheapest = new_offers(network, item).min_by(|a, b| price(a).total_cmp(&price(b)));
        let builds = recipes(trace, item, Stage::Assembly);
        let is_built = builds.iter().any(|&build| trace.starts(build) > 0.0);
        all[item] = match cheapest {
            Some(offer) if !is_built || !has_a_bill(network, item) => bought(trace, item, offer),
            _ if !builds.is_empty() => {
                let parts = network.recipes[builds[0]]
                    .takes
                    .iter()
                    .map(|flow| (&all[network.stocks[flow.stock].item], flow.units));
                let inputs = parts.fold(AllNew::default(), |sum, (part, units)| sum.with(part, units));
                made(trace, &builds, inputs)
            }
            _ => {
                let average = trace.intake_of(item).average();
                AllNew {
                    co2_kg: average.co2(),
                    is_estimated: average.estimated_co2 > 0.0,
                    without_a_new_offer: [item].into(),
                }
            }
        };
    }
    all
}

impl AllNew {
    fn with(mut self, part: &Self, units: f64) -> Self {
        self.co2_kg += units * part.co2_kg;
        self.is_estimated |= part.is_estimated;
        self.without_a_new_offer.extend(&part.without_a_new_offer);
        self
    }
}

/// An item's recipes of one stage, but for those of the runs that take recycled material alone.
fn recipes(trace: &Trace, item: ItemId, stage: Stage) -> Vec<RecipeId> {
    let network = trace.network;
    let runs = network.items[item].runs.iter().copied();
    let runs = runs.filter(|&run| {
        network.runs[run].stage == stage && network.only_material(run) != Some(Material::Recycled)
    });
    runs.flat_map(|run| network.runs[run].recipes.iter().copied()).collect()
}

fn bought(trace: &Trace, item: ItemId, offer: OfferId) -> AllNew {
    let terms = &trace.network.terms[(0, offer)];
    let is_estimated = trace.network.offers[offer].is_co2_estimated;
    let material = AllNew { co2_kg: terms.co2_kg / terms.good_share, is_estimated, ..AllNew::default() };
    let routes = recipes(trace, item, Stage::Machining);
    if routes.is_empty() { material } else { made(trace, &routes, material) }
}

/// A good unit from `inputs` for each start, by the plan's mix of `recipes`, or by the first if it has none of them.
fn made(trace: &Trace, recipes: &[RecipeId], inputs: AllNew) -> AllNew {
    let mut mix: Vec<(RecipeId, f64)> =
        recipes.iter().map(|&recipe| (recipe, trace.starts(recipe))).collect();
    if mix.iter().all(|&(_, starts)| starts == 0.0) {
        mix = vec![(recipes[0], 1.0)];
    }
    let (mut co2, mut good) = (0.0, 0.0);
    for (recipe, starts) in mix {
        let run = trace.network.run_of(recipe);
        co2 += starts * (inputs.co2_kg + run.co2_kg);
        good += starts * run.good_share;
    }
    AllNew { co2_kg: co2 / good, ..inputs }
}
