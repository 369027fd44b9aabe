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
use crate::fuzzy::Goal;
use crate::network::{ItemId, Network, OfferId, OfferTerms, Origin, TOLERANCE};
use crate::plan::CheckedPlan;
use crate::plan::statement::Purchase;
use crate::report::Block;
use crate::report::sheets::{Entry, Sheet};
use crate::scenario::{Cell, Edit, Table};
use crate::text;
use itertools::Itertools;
use std::cmp::Reverse;
use std::sync::Arc;

const MOST_TRIALS: usize = 60;
const MOST_MISTAKES: usize = 8;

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
    Buy { offer: OfferId, period: usize, least: f64 },
}

#[derive(Default)]
pub struct Trials {
    pub tried: Vec<Trial>,
    pub untried: Vec<String>,
}

impl Trials {
    /// From the best outcome down.
    pub fn ranked(&self, context: &StudyContext) -> Vec<&Trial> {
        let rank = |trial: &&Trial| trial.outcome.plan().map(|plan| plan.rank(context.goals()));
        self.tried.iter().sorted_by_key(|trial| Reverse(rank(trial))).collect()
    }
}

/// Changes a cell in some periods, and leaves it as it is in the others.
fn with_changes(
    network: &Network,
    cell: Cell,
    changes: impl IntoIterator<Item = (usize, Option<f64>)>,
) -> Edit {
    let mut list: Vec<_> =
        (0..network.periods).map(|period| network.plant.filled(cell).in_period(period)).collect();
    changes.into_iter().for_each(|(period, value)| list[period] = value);
    Edit::of_periods(cell, list)
}

/// The component on a row, or all items if none is asked for.
fn asked_items(network: &Network, row: Option<usize>) -> impl Iterator<Item = ItemId> + Clone {
    let asked = row.and_then(|row| network.item_at(Origin { table: Table::Components, row }));
    network.items.ids().filter(move |&item| asked.is_none_or(|asked| asked == item))
}

impl Trial {
    async fn new(context: &StudyContext<'_>, base: &CheckedPlan, name: String, change: Change) -> Self {
        let (network, mut changed) = (context.network, context.scenario.clone());
        let edit = match change {
            Change::Ease { cell, ref periods, ref values } => easing(network, cell, periods, values),
            Change::Buy { offer, period, least } => {
                if let Some(cause) = over_the_maximum(&network.terms[(period, offer)], least) {
                    return Self { name, change, outcome: Outcome::Mistake(cause) };
                }
                // A calendar would excuse a commitment that cannot arrive.
                if !Purchase::purchase(network, period, offer, least).is_in_time(network) {
                    return Self { name, change, outcome: Outcome::NoPlan };
                }
                // A commitment holds in every period that is not locked, so the others are locked as planned.
                let planned = base.lots().purchases.of(offer).enumerate();
                let locks = planned.map(|(other, &units)| (other != period).then_some(units)).collect();
                let [committed, minimum, lock] =
                    ["committed", "min_units", "locked_units"].map(|key| offer.origin().cell(key));
                Edit::All(vec![
                    Edit::Tick(vec![committed], true),
                    Edit::of_periods(lock, locks),
                    with_changes(network, minimum, [(period, Some(least))]),
                ])
            }
        };
        edit.apply(Arc::make_mut(&mut changed.plant));
        Self { name, change, outcome: context.solve(&changed).await }
    }

    /// What the new plan buys, if the change is a purchase.
    pub fn units(&self) -> Option<f64> {
        let Change::Buy { offer, period, .. } = self.change else { return None };
        Some(self.outcome.plan()?.lots().purchases[(period, offer)])
    }

    fn edit(&self, network: &Network) -> Edit {
        match self.change {
            Change::Ease { cell, ref periods, ref values } => easing(network, cell, periods, values),
            Change::Buy { offer, period, .. } => {
                with_changes(network, offer.origin().cell("locked_units"), [(period, self.units())])
            }
        }
    }

    /// The cell after its name.
    fn size(&self) -> Entry {
        let Change::Ease { values, .. } = &self.change else {
            return self.units().map_or(Entry::Empty, Entry::units);
        };
        let [from, to] = values[0].map(|value| text::trimmed(value, 3));
        let others = if values.iter().all(|other| *other == values[0]) { "" } else { ", and so on" };
        Entry::Text(format!("{from} → {to}{others}"))
    }
}

fn over_the_maximum(terms: &OfferTerms, least: f64) -> Option<String> {
    let what = match least {
        _ if least == terms.pack_units => "Its pack",
        _ if least == terms.least_units() => "Its minimum in whole packs",
        _ => "That purchase",
    };
    (least > terms.max_units + TOLERANCE).then(|| {
        format!("{what}, {}, is over its maximum of {}.", text::units(least), text::units(terms.max_units))
    })
}

fn easing(network: &Network, cell: Cell, periods: &[usize], values: &[[f64; 2]]) -> Edit {
    match periods {
        [] => Edit::Set(vec![(cell, Some(values[0][1]))]),
        _ => with_changes(
            network,
            cell,
            periods.iter().zip(values).map(|(&period, values)| (period, Some(values[1]))),
        ),
    }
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
    let leading = context.before_shortfalls(&leading);
    let mut header = context.header(&leading);
    header[leading.len()] += " (points)";
    header.extend(context.marks_gaps().then(|| gaps::HEADING.into()));
    let rows = trials.iter().map(|trial| {
        let mut row = vec![Entry::text(&trial.name), trial.size()];
        row.extend(
            trial
                .outcome
                .plan()
                .map_or(vec![Entry::text(trial.outcome.words())], |plan| context.changes(base, plan)),
        );
        row.resize(leading.len() + 1 + Goal::ALL.len(), Entry::Empty);
        row.extend(context.marks_gaps().then(|| Difference::entry(context.difference(&trial.outcome))));
        row
    });
    let offers = trials
        .iter()
        .map(|trial| trial.outcome.plan().map(|plan| context.remedy(button, trial.edit(network), plan)));
    let mistakes =
        trials.iter().filter_map(|trial| Some(format!("{}: {}", trial.name, trial.outcome.mistake()?)));
    Block::Sheet {
        sheet: Sheet { title: title.into(), header, rows: rows.collect() },
        note: [note.to_owned()].into_iter().chain(mistakes.take(MOST_MISTAKES)).join(" "),
        offers: offers.collect(),
    }
}
