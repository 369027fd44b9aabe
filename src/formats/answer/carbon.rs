//! What `relot target` and `relot footprint` add to an answer.

use super::{Figures, Number};
use crate::analysis::footprint::{self, Basis, Burden, OfOne, Source};
use crate::fuzzy::Goals;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::report::changes::{self, Changes};
use crate::report::price::Price;
use crate::scenario::{Material, Operation, Sum};
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize)]
pub struct Target {
    co2_target_kg: Number,
    /// Less than the target if no plan was found for it.
    asked_kg: Number,
    baseline: Baseline,
    extra_cost: f64,
    extra_cost_range: [f64; 2],
    cost_per_tonne: Option<f64>,
    co2_is_estimate: bool,
    sentences: Vec<String>,
    changes: Vec<Change>,
}

#[derive(Serialize)]
struct Baseline {
    name: String,
    satisfaction: Option<f64>,
    #[serde(flatten)]
    figures: Figures,
}

/// The last, for all else, has no names.
#[derive(Serialize)]
struct Change {
    action: Option<Operation>,
    item: Option<String>,
    source: Option<String>,
    material: Option<Material>,
    units: Number,
    cost: f64,
    co2: f64,
    co2_is_estimate: bool,
    sentence: String,
}

impl Target {
    /// `plan` is the baseline's, unless the scenario keeps only its sums.
    pub fn new(
        price: &Price,
        changes: &Changes,
        goals: &Goals,
        network: &Network,
        plan: Option<&CheckedPlan>,
    ) -> Self {
        let [cost, co2] = changes.all_else();
        let all_else = Change {
            action: None,
            item: None,
            source: None,
            material: None,
            units: Number(0.0),
            cost,
            co2,
            co2_is_estimate: false,
            sentence: changes::ALL_ELSE.into(),
        };
        let (baseline, extra) = (&price.baseline, price.extra_cost());
        Self {
            co2_target_kg: Number(price.target_kg),
            asked_kg: Number(price.asked_kg()),
            baseline: Baseline {
                name: baseline.name.clone(),
                satisfaction: plan.and_then(|plan| goals.known_satisfaction(plan.objectives())),
                figures: Figures {
                    objectives: Some(baseline.objectives),
                    ..Figures::new(goals, network, plan).of_the_plan_alone()
                },
            },
            extra_cost: extra.found,
            extra_cost_range: extra.range,
            cost_per_tonne: price.per_tonne(),
            co2_is_estimate: price.rests_on_an_estimate(),
            sentences: price.in_full(),
            changes: changes.lines.iter().map(Change::new).chain([all_else]).collect(),
        }
    }
}

impl Change {
    fn new(line: &Sum) -> Self {
        let source = match line.action {
            Operation::TearDown => "teardown",
            Operation::Scrap => "scrapping",
            _ => &line.source,
        };
        Self {
            action: Some(line.action),
            item: Some(line.item.clone()),
            source: Some(source.into()),
            material: line.material,
            units: Number(line.units),
            cost: line.cost,
            co2: line.co2,
            co2_is_estimate: line.co2_is_estimate,
            sentence: changes::in_words(line),
        }
    }
}

#[derive(Serialize)]
pub struct Footprints {
    footprint: Vec<Footprint>,
    footprint_totals: Totals,
    footprint_rules: Vec<String>,
}

/// All but the first two are null for a product that the plan never has.
#[derive(Serialize)]
struct Footprint {
    product: String,
    units: Number,
    co2_kg: Option<f64>,
    cost: Option<f64>,
    reused_share: Option<f64>,
    reused_by: Option<Basis>,
    co2_kg_if_new: Option<f64>,
    if_new_is_estimate: Option<bool>,
    without_new_offer: Option<Vec<String>>,
    estimated_share: Option<f64>,
    is_incomplete: Option<bool>,
    co2_kg_by_source: Option<BTreeMap<&'static str, f64>>,
}

#[derive(Serialize)]
struct Totals {
    brought_in: Carried,
    in_products: Carried,
    in_spares: Carried,
    left_in_stock: Carried,
    scrapped: Carried,
    cost_apart: f64,
}

#[derive(Serialize)]
struct Carried {
    co2: f64,
    cost: f64,
}

impl From<Burden> for Carried {
    fn from(burden: Burden) -> Self {
        Self { co2: burden.co2(), cost: burden.cost }
    }
}

impl Footprints {
    pub fn new(network: &Network, footprints: &footprint::Footprints) -> Self {
        let ledger = &footprints.ledger;
        Self {
            footprint: footprints.products.iter().map(|own| Footprint::new(network, own)).collect(),
            footprint_totals: Totals {
                brought_in: ledger.brought_in.into(),
                in_products: ledger.in_products.into(),
                in_spares: ledger.in_spares.into(),
                left_in_stock: ledger.left_in_stock.into(),
                scrapped: ledger.scrapped.into(),
                cost_apart: ledger.cost_apart,
            },
            footprint_rules: footprints.rules(),
        }
    }
}

impl Footprint {
    fn new(network: &Network, footprint: &footprint::Footprint) -> Self {
        let one = footprint.of_one.as_ref();
        let without_new_offer = |one: &OfOne| {
            one.all_new.without_a_new_offer.iter().map(|&part| network.item_name(part).into()).collect()
        };
        Self {
            product: network.item_name(footprint.product).into(),
            units: Number(footprint.delivered),
            co2_kg: one.map(|one| one.burden.co2()),
            cost: one.map(|one| one.burden.cost),
            reused_share: one.map(|one| one.reused_share),
            reused_by: one.map(|one| one.reused_by),
            co2_kg_if_new: one.map(|one| one.all_new.co2_kg),
            if_new_is_estimate: one.map(|one| one.all_new.is_estimated),
            without_new_offer: one.map(without_new_offer),
            estimated_share: one.map(|one| one.burden.estimated_share()),
            is_incomplete: one.map(|one| one.burden.is_incomplete()),
            co2_kg_by_source: one
                .map(|one| Source::ALL.map(|source| (source.key(), one.burden.co2_from(source))).into()),
        }
    }
}
