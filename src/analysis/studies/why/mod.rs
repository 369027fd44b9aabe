//! What holds the plan back, and what a price break or an unused offer would do. All are found by solving
//! again, since dual prices mislead where lots are whole and orders have minimums.

mod breaks;
mod limits;
mod unused;

pub use limits::limits;
pub use unused::unused_offers;

use super::context::{Outcome, StudyContext};
use crate::analysis::diagnosis::{Edit, Remedy};
use crate::analysis::report::Block;
use crate::plan::CheckedPlan;
use crate::plan::sheets::{Entry, Sheet};
use crate::scenario::Scenario;
use crate::sort;
use std::rc::Rc;

const MOST_TRIALS: usize = 60;

struct Trial {
    cells: Vec<Entry>,
    edit: Edit,
    outcome: Outcome,
}

fn buying_at_least(scenario: &Scenario, row: usize, units: f64) -> Scenario {
    let mut changed = scenario.clone();
    let offer = &mut Rc::make_mut(&mut changed.plant).offers[row];
    (offer.min_units, offer.committed) = (Some(units), Some(true));
    changed
}

/// The trials from the best outcome down, each with a button that makes its change.
fn ranked(
    context: &StudyContext,
    base: &CheckedPlan,
    trials: &[Trial],
    [title, note, button]: [&str; 3],
    leading: &[&str],
) -> Block {
    let mut trials: Vec<&Trial> = trials.iter().collect();
    let level = |trial: &Trial| {
        trial.outcome.objectives().map_or(f64::MIN, |objectives| context.goals().level(objectives))
    };
    sort::by(&mut trials, |a, b| level(b).total_cmp(&level(a)));
    let mut header = context.header(leading);
    header[leading.len()] += " (points)";
    let rows = trials
        .iter()
        .map(|trial| [trial.cells.clone(), context.changes(base.objectives(), &trial.outcome)].concat());
    let offers = trials
        .iter()
        .map(|trial| trial.outcome.plan().map(|_| Remedy { label: button.into(), edit: trial.edit.clone() }));
    Block::Sheet {
        sheet: Sheet { title: title.into(), header, rows: rows.collect() },
        note: note.into(),
        offers: offers.collect(),
    }
}
