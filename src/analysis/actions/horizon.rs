//! What takes longer to come than the calendar lasts is in no plan, and must be ordered all the same.

use super::trials::{Trials, Tried};
use super::{Kind, Message};
use crate::network::{Activity, Network, OfferId, PerPeriod};
use crate::plan::bottlenecks::Cause;
use crate::plan::pegging::{Node, Pegging};
use crate::plan::purchase_orders::{cannot_wait, due, first_open_day};
use crate::plan::statement::Purchase;
use crate::plan::{Plan, TOLERANCE};
use crate::scenario::{Cell, Edit, Kind as FieldKind, MAX_PERIODS, Table, Value};
use crate::solver::{Settings, Solver};
use crate::text;

const SECONDS: f64 = 0.3;

/// The plant with more periods, in which nothing is wanted or received.
fn lengthened(network: &Network, periods: usize) -> Edit {
    let (plant, mut lists) = (&network.plant, Vec::new());
    for (table, column) in
        Table::LISTS.into_iter().flat_map(|table| table.columns().iter().map(move |column| (table, column)))
    {
        let is_event = column.is_a_flow() || column.kind == FieldKind::Lock;
        let needs_a_list = |&cell: &Cell| {
            plant.get(cell).periods().is_some() || is_event && plant.get(cell) != Value::Absent
        };
        for cell in plant.cells(table, column.key).filter(needs_a_list) {
            let mut values: Vec<_> =
                (0..network.periods).map(|period| plant.get(cell).in_period(period)).collect();
            values.resize(
                periods,
                if is_event { column.is_a_flow().then_some(0.0) } else { values[network.periods - 1] },
            );
            lists.push((cell, values));
        }
    }
    Edit::All(vec![
        Edit::Set(vec![(Cell::at(Table::Order, 0, "periods"), Some(periods as f64))]),
        Edit::SetByPeriod(lists),
    ])
}

/// From a checked plan for a calendar that is long enough. `causes` are of what is still owed at its end.
pub async fn orders_past_it(trials: &Trials<'_>, causes: impl Iterator<Item = &Cause>) -> Vec<Message> {
    let (network, today, last) =
        (trials.situation.network, trials.situation.today, trials.situation.network.periods - 1);
    let slow = |cause: &Cause| {
        if let Cause::LeadTime(offer, period) = *cause { Some((offer, period)) } else { None }
    };
    let too_slow: Vec<(OfferId, usize)> = causes.filter_map(slow).collect();
    let days = |&(offer, period): &(OfferId, usize)| {
        network.terms[(period, offer)].least_days() - network.due_days[period]
    };
    let days_short = too_slow.iter().map(days).fold(0.0, f64::max);
    let added = (days_short / network.plant.order.period_days.unwrap_or(f64::INFINITY) - TOLERANCE).ceil();
    if added < 1.0 || trials.is_out_of_time() {
        return Vec::new();
    }
    let edit = lengthened(network, (network.periods as f64 + added).min(MAX_PERIODS) as usize);
    let Some(longer) = network.edited(&edit) else { return Vec::new() };
    let lots = trials.base.lots();
    let start = Plan {
        purchases: PerPeriod::from_fn(longer.periods, &longer.offers, |period, id| {
            if period > last { 0.0 } else { lots.purchases[(period, id)] }
        }),
        runs: PerPeriod::from_fn(longer.periods, &longer.recipes, |period, id| {
            if period > last { 0.0 } else { lots.runs[(period, id)] }
        }),
    };
    let solver = Solver::new(&longer, trials.aim.clone(), Settings::within(SECONDS)).metered(trials.meter);
    let Some(plan) = solver.starting_from(Some(&start)).solve().await.plan else { return Vec::new() };
    let tried = Tried { edit, plan };
    let length = text::counted(longer.periods, network.plant.period_noun());
    let is_past_it = |line: &&Purchase| {
        cannot_wait(&longer, line)
            && too_slow.iter().any(|&(offer, period)| offer == line.id && period < line.period)
            && lots.purchases.of(line.id).all(|&units| units == 0.0)
    };
    let pegging = Pegging::of(&longer, &tried.plan);
    let message = |line: &Purchase| {
        let (item, supplier) = (network.goods(line.id), network.seller(line.id));
        let sentence = format!(
            "Order {} {item} from {supplier} now: it takes {}, and comes by {}, too late for this calendar. Over {length}, the plan has it.",
            text::units(line.units),
            text::days(line.days),
            due(&longer, line, today).map_or(String::new(), text::day),
        );
        let message =
            Message::new(Kind::Order, item, line.units, sentence).on(Some(first_open_day(network, today)));
        let lot = Node::Lot(line.period, Activity::Purchase(line.id));
        Message {
            supplier: Some(supplier.into()),
            covers: Some(super::why::covers(&longer, &pegging, lot)),
            remedy: Some(tried.remedy(&format!("Plan over {length}"))),
            ..message
        }
    };
    tried.plan.statement().purchases.iter().filter(is_past_it).map(message).collect()
}
