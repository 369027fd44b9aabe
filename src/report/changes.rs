//! What changes from one plan to another, summed by item and source.

use super::sheets::{self, Entry, Sheet};
use crate::fuzzy::{Goal, Objectives};
use crate::network::Network;
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::{Baseline, Operation, Sum};
use crate::sorting::Sort;
use crate::text;
use std::collections::BTreeMap;

/// Less than this, in money or in kg, is the round-off of a sum.
const LEAST_CHANGE: f64 = 1e-4;

pub const ALL_ELSE: &str = "All else: fees, overtime, holding and lateness";

pub struct Changes {
    /// The differences, from the largest in CO₂.
    pub lines: Vec<Sum>,
    /// Of the whole plans.
    cost: f64,
    co2: f64,
}

impl Changes {
    pub fn from_baseline(baseline: &Baseline, (network, plan): (&Network, &CheckedPlan)) -> Self {
        Self::of((&baseline.objectives, baseline.sums.clone()), (plan.objectives(), plan.sums(network)))
    }

    pub fn between(before: (&Network, &CheckedPlan), after: (&Network, &CheckedPlan)) -> Self {
        Self::of(
            (before.1.objectives(), before.1.sums(before.0)),
            (after.1.objectives(), after.1.sums(after.0)),
        )
    }

    fn of((from, before): (&Objectives, Vec<Sum>), (to, after): (&Objectives, Vec<Sum>)) -> Self {
        let undone =
            before.into_iter().map(|sum| Sum { units: -sum.units, cost: -sum.cost, co2: -sum.co2, ..sum });
        let mut by_names: BTreeMap<_, Sum> = BTreeMap::new();
        for sum in after.into_iter().chain(undone) {
            let names = (sum.action, sum.item.clone(), sum.source.clone(), sum.material);
            let line = by_names.entry(names).or_insert_with(|| Sum {
                units: 0.0,
                cost: 0.0,
                co2: 0.0,
                ..sum.clone()
            });
            line.units += sum.units;
            line.cost += sum.cost;
            line.co2 += sum.co2;
            line.co2_is_estimate |= sum.co2_is_estimate;
        }
        let differs =
            |line: &Sum| line.units.abs() > TOLERANCE || line.cost.abs().max(line.co2.abs()) > LEAST_CHANGE;
        let mut lines: Vec<Sum> = by_names.into_values().filter(differs).collect();
        lines.sort_with(|a, b| {
            b.co2.abs().total_cmp(&a.co2.abs()).then(b.cost.abs().total_cmp(&a.cost.abs()))
        });
        Self { lines, cost: to.cost - from.cost, co2: to.co2 - from.co2 }
    }

    /// The cost and the CO₂ that no line has.
    pub fn all_else(&self) -> [f64; 2] {
        let [cost, co2] = totals(&self.lines);
        [self.cost - cost, self.co2 - co2]
    }

    /// The `most` largest, then the others together, all else, and the whole difference.
    pub fn sheet(&self, title: &str, currency: &str, most: usize) -> Sheet {
        let decimals =
            |of: fn(&Sum) -> f64| if self.lines.iter().any(|line| of(line).abs() >= 1000.0) { 0 } else { 2 };
        let [of_co2, of_cost] = [decimals(|line| line.co2), decimals(|line| line.cost)];
        let row = |words: &str, [cost, co2]: [f64; 2]| {
            sheets::row(&[words], [Entry::Change(co2, of_co2), Entry::Change(cost, of_cost)])
        };
        let (largest, others) = self.lines.split_at(most.min(self.lines.len()));
        let lines = largest.iter().map(|line| {
            let estimate = if line.co2_is_estimate { " (its CO₂ is an estimate)" } else { "" };
            row(&(in_words(line) + estimate), [line.cost, line.co2])
        });
        let others = (!others.is_empty()).then(|| {
            row(&format!("{}, each less in CO₂", text::counted(others.len(), "other change")), totals(others))
        });
        let last =
            others.into_iter().chain([row(ALL_ELSE, self.all_else()), row("In all", [self.cost, self.co2])]);
        let [co2, cost] = [Goal::Co2, Goal::Cost].map(|goal| sheets::heading(goal, currency));
        Sheet::new(title, &["Change", &co2, &cost], lines.chain(last))
    }
}

fn totals(lines: &[Sum]) -> [f64; 2] {
    lines.iter().fold([0.0; 2], |[cost, co2], line| [cost + line.cost, co2 + line.co2])
}

/// "Frame: buy 120 more recycled from Cedar".
pub fn in_words(Sum { action, item, source, material, unit, units, .. }: &Sum) -> String {
    let size = text::units(units.abs());
    let amount = match (unit, *units > 0.0) {
        _ if units.abs() <= TOLERANCE => "the same amount".into(),
        (Some(unit), true) => format!("{size} {unit} more"),
        (Some(unit), false) => format!("{size} {unit} less"),
        (None, true) => format!("{size} more"),
        (None, false) => format!("{size} fewer"),
    };
    let deed = match action {
        Operation::Buy => format!("buy {amount} {} from {source}", material.unwrap_or_default().key()),
        Operation::TearDown => format!("tear down {amount}"),
        Operation::Scrap => format!("scrap {amount}"),
        Operation::Run => format!("run {amount} on {source}"),
        Operation::Substitute => format!("replace {amount} with {source}"),
        Operation::Build => format!("build {amount} on {source}"),
    };
    format!(
        "{item}: {deed}{}",
        if units.abs() <= TOLERANCE { ", in other lots or on other terms" } else { "" }
    )
}
