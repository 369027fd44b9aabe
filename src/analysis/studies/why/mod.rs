//! What holds the plan back, and what a price break or an unused offer would do. All are found by solving
//! again, since dual prices mislead where lots are whole and orders have minimums.

mod breaks;
mod cheaper;
mod limits;
mod reached;
mod unused;

pub use cheaper::{CheaperOffer, cheaper_offers};
pub use limits::limits;
pub use unused::unused_offers;

use super::context::{Outcome, StudyContext};
use super::gaps::{self, Difference};
use crate::analysis::diagnosis::{Edit, Remedy};
use crate::analysis::report::Block;
use crate::network::Network;
use crate::plan::by_stage::statement::Line;
use crate::plan::sheets::{Entry, Sheet};
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::{Cell, Table, Value};
use crate::text;
use std::sync::Arc;

const MOST_TRIALS: usize = 60;

/// One change, and the plan solved with it.
pub struct Trial {
    pub name: String,
    pub change: Change,
    pub outcome: Outcome,
}

pub enum Change {
    /// In each of `periods`, or once if there are none, a number goes from one value to another.
    Ease { cell: Cell, periods: Vec<usize>, values: Vec<[f64; 2]> },
    /// At least so much is bought on an offer.
    Buy { row: usize, period: usize, least: f64 },
}

#[derive(Default)]
pub struct Trials {
    pub tried: Vec<Trial>,
    pub untried: Vec<String>,
}

impl Trials {
    /// From the best outcome down.
    pub fn ranked(&self, context: &StudyContext) -> Vec<&Trial> {
        let mut trials: Vec<&Trial> = self.tried.iter().collect();
        let level = |trial: &Trial| {
            trial.outcome.objectives().map_or(f64::MIN, |objectives| context.goals().level(objectives))
        };
        trials.sort_by(|a, b| level(b).total_cmp(&level(a)));
        trials
    }
}

/// A cell's number in each period, with `changes` made.
fn list_with(
    network: &Network,
    cell: Cell,
    changes: impl Iterator<Item = (usize, Option<f64>)>,
) -> Vec<Option<f64>> {
    let mut list: Vec<_> =
        (0..network.periods).map(|period| network.plant.filled(cell).in_period(period)).collect();
    changes.for_each(|(period, value)| list[period] = value);
    list
}

/// Where the lot of an offer's row and period is, among those of all periods.
fn lot(network: &Network, row: usize, period: usize) -> usize {
    period * network.plant.offers.len() + row
}

impl Trial {
    async fn new(context: &StudyContext<'_>, base: &CheckedPlan, name: String, change: Change) -> Self {
        let (network, mut changed) = (context.network, context.scenario.clone());
        let plant = Arc::make_mut(&mut changed.plant);
        match change {
            Change::Ease { cell, ref periods, ref values } if periods.is_empty() => {
                plant.set(cell, Value::Number(values[0][1]))
            }
            Change::Ease { cell, ref periods, ref values } => {
                plant.set(cell, Value::ByPeriod(&eased_list(network, cell, periods, values)))
            }
            Change::Buy { row, period, least } => {
                let [minimum, lock] =
                    ["min_units", "locked_units"].map(|key| Cell::at(Table::Offers, row, key));
                plant.offers[row].committed = Some(true);
                plant.set(minimum, Value::Number(least));
                if network.plant.has_calendar() {
                    // A calendar would excuse a commitment that cannot arrive.
                    let purchase =
                        Line::purchase(row, &network.offer_terms[lot(network, row, period)], least);
                    if purchase.days > network.due_days(period) + TOLERANCE {
                        return Self { name, change, outcome: Outcome::NoPlan };
                    }
                    // A commitment holds in every period that is not locked, so the others are locked as planned.
                    let planned = |other: usize| base.stage_lots().purchases[lot(network, row, other)] as f64;
                    let locks: Vec<_> =
                        (0..network.periods).map(|other| (other != period).then(|| planned(other))).collect();
                    plant.set(lock, Value::ByPeriod(&locks));
                    plant.set(
                        minimum,
                        Value::ByPeriod(&list_with(network, minimum, [(period, Some(least))].into_iter())),
                    );
                }
            }
        }
        Self { name, change, outcome: context.solve(&changed).await }
    }

    /// What the new plan buys, if the change is a purchase.
    pub fn units(&self, network: &Network) -> Option<f64> {
        let Change::Buy { row, period, .. } = self.change else { return None };
        Some(self.outcome.plan()?.stage_lots().purchases[lot(network, row, period)] as f64)
    }

    fn edit(&self, network: &Network) -> Edit {
        match self.change {
            Change::Ease { cell, ref periods, ref values } if periods.is_empty() => {
                Edit::Set(vec![(cell, Some(values[0][1]))])
            }
            Change::Ease { cell, ref periods, ref values } => {
                Edit::SetByPeriod(vec![(cell, eased_list(network, cell, periods, values))])
            }
            Change::Buy { row, period, .. } => {
                let (lock, units) = (Cell::at(Table::Offers, row, "locked_units"), self.units(network));
                match network.plant.has_calendar() {
                    true => Edit::SetByPeriod(vec![(
                        lock,
                        list_with(network, lock, [(period, units)].into_iter()),
                    )]),
                    false => Edit::Set(vec![(lock, units)]),
                }
            }
        }
    }

    /// The cell after its name.
    fn size(&self, network: &Network) -> Entry {
        let Change::Ease { values, .. } = &self.change else {
            return self.units(network).map_or(Entry::Empty, Entry::whole);
        };
        let [from, to] = values[0].map(|value| text::trimmed(value, 3));
        let others = if values.iter().all(|other| *other == values[0]) { "" } else { ", and so on" };
        Entry::Text(format!("{from} → {to}{others}"))
    }
}

fn eased_list(network: &Network, cell: Cell, periods: &[usize], values: &[[f64; 2]]) -> Vec<Option<f64>> {
    list_with(network, cell, periods.iter().zip(values).map(|(&period, values)| (period, Some(values[1]))))
}

/// The trials from the best outcome down, each with a button that makes its change.
fn table(
    context: &StudyContext,
    base: &CheckedPlan,
    trials: &Trials,
    [title, note, button]: [&str; 3],
    leading: [&str; 2],
) -> Block {
    let (trials, network) = (trials.ranked(context), context.network);
    let mut header = context.header(&leading);
    header[leading.len()] += " (points)";
    header.extend(context.marks_gaps().then(|| gaps::HEADING.into()));
    let rows = trials.iter().map(|trial| {
        let mut row = vec![Entry::text(&trial.name), trial.size(network)];
        row.extend(context.changes(base.objectives(), &trial.outcome));
        row.extend(context.marks_gaps().then(|| Difference::entry(context.difference(&trial.outcome))));
        row
    });
    let offers = trials.iter().map(|trial| {
        trial.outcome.plan().map(|_| Remedy { label: button.into(), edit: trial.edit(network) })
    });
    Block::Sheet {
        sheet: Sheet { title: title.into(), header, rows: rows.collect() },
        note: note.into(),
        offers: offers.collect(),
    }
}
