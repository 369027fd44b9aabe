//! The limits that a plan has reached, each eased a little.

use super::{MOST_TRIALS, Trial, breaks, ranked};
use crate::analysis::diagnosis::{Edit, smallest_purchase};
use crate::analysis::report::Block;
use crate::analysis::studies::context::StudyContext;
use crate::plan::CheckedPlan;
use crate::plan::sheets::Entry;
use crate::plan::statement::{Line, lines_of};
use crate::scenario::{Cell, Network, Table, Unit, Value};
use crate::{sort, text};
use std::rc::Rc;

const TITLE: &str = "What holds this plan back";
const EASING: f64 = 0.1;
/// Whole lots seldom meet a limit exactly.
const NEARLY: f64 = 0.99;

#[derive(Clone, Copy)]
enum Direction {
    Up,
    Down,
    /// A tenth off a pack would only be another pack.
    ToSingleUnits,
}

struct Reached {
    cell: Cell,
    sentence: String,
    eases: Direction,
    /// Larger lots are tried first.
    weight: f64,
}

fn of_the_plant(network: &Network, plan: &CheckedPlan) -> Vec<Reached> {
    let (order, objectives, statement, mut reached) =
        (&network.order, plan.objectives(), plan.statement(), Vec::new());
    let mut note = |table, row, key, eases, sentence: &str| {
        reached.push(Reached {
            cell: Cell::at(table, row, key),
            sentence: sentence.into(),
            eases,
            weight: f64::MAX,
        })
    };
    // Whole trucks make deliveries grow in jumps.
    if objectives.lead_time >= if order.whole_trucks() { 1.0 - EASING } else { NEARLY } * order.due_days() {
        note(Table::Order, 0, "due_days", Direction::Up, "The last delivery only just makes the due date");
    }
    if objectives.co2 >= NEARLY * order.co2_cap_kg() {
        note(Table::Order, 0, "co2_cap_kg", Direction::Up, "CO₂ is at its cap");
    }
    if order.min_recycled_share() > 0.0 && NEARLY * plan.recycled_share() <= order.min_recycled_share() {
        note(Table::Order, 0, "min_recycled_share", Direction::Down, "The recycled share is at its minimum");
    }
    let mut time_per_unit = vec![f64::INFINITY; network.machines.len()];
    for line in &statement.releases {
        let quickest = &mut time_per_unit[network.machine_of[line.row]];
        *quickest = quickest.min(network.route_terms[line.row].time_per_unit);
    }
    let is_full = |load: f64, one_more: f64, capacity: f64| {
        load > 0.0 && (load + one_more > capacity || load >= NEARLY * capacity)
    };
    for (row, machine) in network.machines.iter().enumerate() {
        if is_full(statement.machine_loads[row], time_per_unit[row], machine.capacity()) {
            note(Table::Machines, row, "capacity", Direction::Up, &format!("{} is full", machine.name));
        }
    }
    for line in &statement.assembly {
        let assembler = &network.assemblers[line.row];
        if is_full(line.load, 1.0, assembler.capacity()) {
            note(
                Table::Assemblers,
                line.row,
                "capacity",
                Direction::Up,
                &format!("{} is full", assembler.name),
            );
        }
    }
    reached
}

fn of_a_purchase(network: &Network, plan: &CheckedPlan, component: usize, line: &Line) -> Vec<Reached> {
    let (offer, terms, mut reached) = (&network.offers[line.row], &network.offer_terms[line.row], Vec::new());
    let (supplier, goods) = (&offer.supplier, format!("{} {}", terms.material.key(), offer.component));
    let mut note = |key, eases, sentence: String| {
        reached.push(Reached {
            cell: Cell::at(Table::Offers, line.row, key),
            sentence,
            eases,
            weight: line.cost,
        })
    };
    if line.units + terms.pack_units > terms.max_units || line.units >= NEARLY * terms.max_units {
        note("max_units", Direction::Up, format!("{supplier} is at its limit for {goods}"));
    }
    if terms.min_units > terms.pack_units && NEARLY * line.units <= smallest_purchase(network, line.row).units
    {
        note(
            "min_units",
            Direction::Down,
            format!("{supplier}’s minimum order of {goods} is all that is bought"),
        );
    }
    let balance = &plan.statement().balances[component];
    if terms.pack_units > 1.0
        && balance.material_left() + balance.parts_left() > (1.0 - NEARLY) * line.good + 1.0
    {
        note(
            "pack_units",
            Direction::ToSingleUnits,
            format!("{supplier} sells {goods} in packs, and some is left over"),
        );
    }
    if line.days > 0.0 && line.days >= NEARLY * plan.objectives().lead_time {
        if terms.lead_days > 0.0 {
            note(
                "lead_days",
                Direction::Down,
                format!("The wait for {goods} from {supplier} sets the lead time"),
            );
        }
        if line.days > terms.lead_days {
            note("truck_days", Direction::Down, format!("{supplier}’s trucks of {goods} set the lead time"));
        }
    }
    reached
}

fn limits_reached(network: &Network, plan: &CheckedPlan) -> Vec<Reached> {
    let (purchases, mut reached) = (&plan.statement().purchases, of_the_plant(network, plan));
    for (component, offers) in network.offers_of.iter().enumerate() {
        for line in lines_of(purchases, offers).filter(|line| network.offers[line.row].locked_units.is_none())
        {
            reached.extend(of_a_purchase(network, plan, component, line));
        }
    }
    sort::by(&mut reached, |a, b| b.weight.total_cmp(&a.weight));
    reached
}

async fn ease(context: &StudyContext<'_>, limit: &Reached) -> Trial {
    /// Keeps a tenth of 3,000 from being rounded up to 301.
    const ROUND_OFF: f64 = 1e-12;
    let now = context.network.get(limit.cell).number().unwrap_or_default();
    let fine = text::magnitude(now.max(0.01)) - 2;
    let grain = match limit.cell.described().kind.unit() {
        Some(Unit::Days | Unit::Share) => fine,
        Some(Unit::Load) if now.fract() != 0.0 => fine.min(0),
        _ => 0,
    };
    let eased = match limit.eases {
        Direction::Down => text::rounded(now * (1.0 - EASING) * (1.0 + ROUND_OFF), grain, f64::floor),
        Direction::Up => text::rounded(now * (1.0 + EASING) * (1.0 - ROUND_OFF), grain, f64::ceil).max(1.0),
        Direction::ToSingleUnits => 1.0,
    };
    let mut changed = context.scenario.clone();
    Rc::make_mut(&mut changed.plant).set(limit.cell, Value::Number(eased));
    Trial {
        cells: vec![
            Entry::text(&limit.sentence),
            Entry::Text(format!("{} → {}", text::trimmed(now, 3), text::trimmed(eased, 3))),
        ],
        edit: Edit::Set(vec![(limit.cell, Some(eased))]),
        outcome: context.solve(&changed).await,
    }
}

/// With the price breaks that are within reach.
pub async fn limits(context: &StudyContext<'_>) {
    let Some(base) = context.require_plan() else { return };
    let (mut limits, next_breaks) =
        (limits_reached(context.network, base), breaks::within_reach(context.network, base));
    let mut note = "Each limit that the plan has reached is eased by 10 %, and the plan is solved again. The figures are the changes.".to_owned();
    if limits.len() > MOST_TRIALS {
        let count = text::whole(limits.len() as f64);
        note += &format!(" Of {count} such limits, the {MOST_TRIALS} on the largest lots are tried.");
        limits.truncate(MOST_TRIALS);
    }
    let report = |eased: &[Trial], reached: &[Trial]| {
        context.report(eased.len() + reached.len(), limits.len() + next_breaks.len(), || {
            let of_limits = match eased {
                [] => Block::text(TITLE, ["No capacity, order size or date is at its limit.".to_owned()]),
                _ => ranked(context, base, eased, [TITLE, &note, "Ease it"], &["Limit", "Eased"]),
            };
            [of_limits]
                .into_iter()
                .chain((!reached.is_empty()).then(|| breaks::table(context, base, reached)))
                .collect()
        })
    };
    let (mut eased, mut reached) = (Vec::new(), Vec::new());
    for limit in &limits {
        eased.push(ease(context, limit).await);
        report(&eased, &reached);
    }
    for next in &next_breaks {
        reached.push(breaks::try_out(context, next).await);
        report(&eased, &reached);
    }
    if limits.is_empty() && next_breaks.is_empty() {
        report(&[], &[]);
    }
}
