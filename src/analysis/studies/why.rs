//! What holds the plan back, and what an unused offer would cost. Both are found by solving again,
//! since dual prices mislead where lots are whole and orders have minimums.

use super::context::{Outcome, StudyContext};
use crate::analysis::diagnosis::{Edit, Remedy};
use crate::analysis::report::Block;
use crate::plan::CheckedPlan;
use crate::plan::sheets::{Entry, Sheet};
use crate::plan::statement::delivery;
use crate::scenario::{Cell, Scenario, Table, Unit, Value};
use crate::{sort, text};
use std::rc::Rc;

const EASING: f64 = 0.1;
/// Whole lots seldom meet a limit exactly.
const NEARLY: f64 = 0.99;
const MOST_TRIALS: usize = 60;

struct Trial {
    cells: Vec<Entry>,
    edit: Edit,
    outcome: Outcome,
}

struct Limit {
    cell: Cell,
    sentence: String,
    /// Easing lowers it.
    is_floor: bool,
    /// Larger lots are tried first.
    weight: f64,
}

fn limits_reached(context: &StudyContext, plan: &CheckedPlan) -> Vec<Limit> {
    let (network, objectives) = (context.network, plan.objectives());
    let mut limits = Vec::new();
    let mut consider = |table: Table, row: usize, key: &str, used: f64, weight: f64, sentence: String| {
        let (cell, is_floor) =
            (Cell::at(table, row, key), matches!(key, "min_units" | "truck_days" | "min_recycled_share"));
        let is_reached = |limit: f64| {
            if is_floor {
                limit > f64::from(key == "min_units") && NEARLY * used <= limit
            } else {
                used >= NEARLY * limit.floor()
            }
        };
        if key == "truck_days" || network.get(cell).number().is_some_and(is_reached) {
            limits.push(Limit { cell, sentence, is_floor, weight });
        }
    };
    if objectives.lead_time >= NEARLY * network.order.due_days
        || network.order.whole_trucks && objectives.lead_time >= 0.9 * network.order.due_days
    {
        consider(
            Table::Order,
            0,
            "due_days",
            f64::MAX,
            f64::MAX,
            "The last delivery only just makes the due date".into(),
        );
    }
    consider(Table::Order, 0, "co2_cap_kg", objectives.co2, f64::MAX, "CO₂ is at its cap".into());
    consider(
        Table::Order,
        0,
        "min_recycled_share",
        plan.recycled_share(),
        f64::MAX,
        "The recycled share is at its minimum".into(),
    );
    let mut loads = vec![0.0; network.machines.len()];
    plan.statement().releases.iter().for_each(|line| loads[network.machine_of[line.row]] += line.units);
    for (row, &load) in loads.iter().enumerate() {
        consider(
            Table::Machines,
            row,
            "capacity",
            load,
            f64::MAX,
            format!("{} is full", network.machines[row].name),
        );
    }
    for line in &plan.statement().assembly {
        consider(
            Table::Assemblers,
            line.row,
            "capacity",
            line.units,
            f64::MAX,
            format!("{} is full", network.assemblers[line.row].name),
        );
    }
    for line in
        plan.statement().purchases.iter().filter(|line| network.offers[line.row].locked_units.is_none())
    {
        let offer = &network.offers[line.row];
        let (supplier, goods) = (&offer.supplier, format!("{} {}", offer.material.key(), offer.component));
        consider(
            Table::Offers,
            line.row,
            "max_units",
            line.units,
            line.cost,
            format!("{supplier} is at its limit for {goods}"),
        );
        consider(
            Table::Offers,
            line.row,
            "min_units",
            line.units,
            line.cost,
            format!("{supplier}’s minimum order of {goods} is all that is bought"),
        );
        if objectives.lead_time > 0.0 && delivery(network, line).days >= NEARLY * objectives.lead_time {
            consider(
                Table::Offers,
                line.row,
                "truck_days",
                0.0,
                line.cost,
                format!("{supplier}’s trucks of {goods} set the lead time"),
            );
        }
    }
    sort::by(&mut limits, |a, b| b.weight.total_cmp(&a.weight));
    limits
}

fn edited(scenario: &Scenario, cell: Cell, value: Value) -> Scenario {
    let mut edited = scenario.clone();
    Rc::make_mut(&mut edited.plant).set(cell, value);
    edited
}

pub async fn limits(context: &StudyContext<'_>) {
    let Some(base) = context.require_plan() else { return };
    let limits = limits_reached(context, base);
    if limits.is_empty() {
        return context.conclude(vec![Block::text(
            "What holds this plan back",
            ["No capacity, order size or date is at its limit.".to_owned()],
        )]);
    }
    let mut note = "Each limit that the plan has reached is eased by 10 %, and the plan is solved again. The figures are the changes.".to_owned();
    if limits.len() > MOST_TRIALS {
        note += &format!(
            " Of {} such limits, the {MOST_TRIALS} on the largest lots are tried.",
            text::whole(limits.len() as f64)
        );
    }
    let mut trials = Vec::new();
    for limit in limits.iter().take(MOST_TRIALS) {
        let now = context.network.get(limit.cell).number().unwrap_or_default();
        let grain = if matches!(limit.cell.described().kind.unit(), Some(Unit::Days | Unit::Share)) {
            text::magnitude(now.max(0.01)) - 2
        } else {
            0
        };
        let eased = match limit.is_floor {
            true => text::rounded(now * (1.0 - EASING) * (1.0 + 1e-12), grain, f64::floor),
            false => text::rounded(now * (1.0 + EASING) * (1.0 - 1e-12), grain, f64::ceil).max(1.0),
        };
        trials.push(Trial {
            cells: vec![
                Entry::text(&limit.sentence),
                Entry::Text(format!("{} → {}", text::trimmed(now, 3), text::trimmed(eased, 3))),
            ],
            edit: Edit::Set(vec![(limit.cell, Some(eased))]),
            outcome: context.solve(&edited(context.scenario, limit.cell, Value::Number(eased))).await,
        });
        let table = || {
            vec![ranked(
                context,
                base,
                &trials,
                ["What holds this plan back", &note, "Ease it"],
                &["Limit", "Eased"],
            )]
        };
        context.report(trials.len(), limits.len().min(MOST_TRIALS), table);
    }
}

pub async fn unused_offers(context: &StudyContext<'_>, component: Option<usize>) {
    let Some(base) = context.require_plan() else { return };
    let network = context.network;
    let rows = component
        .and_then(|row| network.offers_of.get(row).cloned())
        .unwrap_or_else(|| (0..network.offers.len()).collect());
    let unused: Vec<usize> = rows
        .into_iter()
        .filter(|&row| base.lots().purchases[row] == 0 && network.offers[row].locked_units.is_none())
        .collect();
    if unused.is_empty() {
        return context.conclude(vec![Block::text(
            "Offers left unused",
            ["None: the plan uses every offer that is open to it.".to_owned()],
        )]);
    }
    let mut note =
        "The plan is solved again with at least the offer’s minimum bought. The figures are the changes."
            .to_owned();
    if unused.len() > MOST_TRIALS {
        note += &format!(
            " These are the first {MOST_TRIALS} of {}; choose a component for the others.",
            text::whole(unused.len() as f64)
        );
    }
    let mut trials = Vec::new();
    for &row in unused.iter().take(MOST_TRIALS) {
        let [minimum, committed, lock] =
            ["min_units", "committed", "locked_units"].map(|key| Cell::at(Table::Offers, row, key));
        let least = network.offers[row].min_units.ceil().max(1.0);
        let outcome = context
            .solve(&edited(
                &edited(context.scenario, minimum, Value::Number(least)),
                committed,
                Value::Flag(true),
            ))
            .await;
        let units = outcome.plan().map(|plan| plan.lots().purchases[row] as f64);
        let cells =
            vec![Entry::Text(network.row_name(Table::Offers, row)), units.map_or(Entry::Empty, Entry::whole)];
        trials.push(Trial { cells, edit: Edit::Set(vec![(lock, units)]), outcome });
        let table = || {
            vec![ranked(
                context,
                base,
                &trials,
                ["Offers left unused", &note, "Lock it in"],
                &["Offer", "Units if used"],
            )]
        };
        context.report(trials.len(), unused.len().min(MOST_TRIALS), table);
    }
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
