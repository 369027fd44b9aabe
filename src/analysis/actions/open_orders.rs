//! What is on order already: which is overdue, and which would better come sooner, later or not at all.

use super::trials::{Trials, Tried, share_cut};
use super::{Kind, Message, Situation, Subject};
use crate::fuzzy::Goal;
use crate::network::{Network, StockId, units_in};
use crate::plan::purchase_orders::{days_after, first_open_day};
use crate::plan::{CheckedPlan, Figure, Lack, Shortfall, TOLERANCE};
use crate::report::Remedy;
use crate::scenario::{Cell, Edit, Material, OpenOrder, Table, read_date};
use crate::solver::{Meter, Solver};
use crate::sorting::Sort;
use crate::text;
use itertools::Itertools;
use std::collections::HashSet;
use time::Date;

/// Of an order's worth. A smaller saving does not pay for a call to the supplier.
const LEAST_SAVING_BY_EXPEDITING: f64 = 0.05;
const LEAST_SAVING_BY_DEFERRING: f64 = 0.004;
/// In money, whatever the order.
const LEAST_SAVING: f64 = 10.0;
const LEAST_SHARE_CANCELLED: f64 = 0.1;
const MOST_PERIODS_TRIED: usize = 4;

#[derive(Clone, Copy)]
enum Record {
    Row(usize),
    /// A figure in a component's receipts, which has no date and no supplier.
    Receipts(Cell),
}

struct OnOrder<'a> {
    network: &'a Network,
    record: Record,
    stock: StockId,
    /// The calendar's length if it comes after the end.
    period: usize,
    units: f64,
}

/// Those that a planner has not made firm, the latest first.
fn on_order(network: &Network) -> Vec<OnOrder<'_>> {
    let mut all = Vec::new();
    for (row, order) in network.plant.open_orders.iter().enumerate().filter(|order| !order.1.firm()) {
        let (stock, period) =
            (network.open_order_stocks[row], network.open_orders[row].unwrap_or(network.periods));
        all.push(OnOrder { network, record: Record::Row(row), stock, period, units: order.units() });
    }
    for (item, material) in
        network.components().map(|item| &network.items[item]).cartesian_product(Material::ALL)
    {
        let cell = item.origin.cell(if material == Material::New { "receipts" } else { "recycled_receipts" });
        for period in 0..network.periods {
            let units = network.plant.get(cell).in_period(period).unwrap_or(0.0);
            all.push(OnOrder {
                network,
                record: Record::Receipts(cell),
                stock: item.intake(material),
                period,
                units,
            });
        }
    }
    all.retain(|order| order.units > 0.0 && network.plant.has_calendar());
    all.sort_on(|order| std::cmp::Reverse(order.period));
    all
}

impl OnOrder<'_> {
    fn row(&self) -> Option<&OpenOrder> {
        if let Record::Row(row) = self.record { Some(&self.network.plant.open_orders[row]) } else { None }
    }

    fn unit_value(&self) -> f64 {
        self.row().and_then(|order| order.unit_cost).unwrap_or(self.network.stocks[self.stock].value)
    }

    fn least_saving(&self, share: f64) -> f64 {
        (share * self.units * self.unit_value()).max(LEAST_SAVING) - TOLERANCE
    }

    /// The last working day on which it would count in a period.
    fn date_for(&self, period: usize) -> Option<Date> {
        self.network
            .plant
            .date_after(self.network.working_days.latest_by(self.network.due_days[period].floor()))
    }

    fn when(&self, period: usize) -> String {
        self.date_for(period).map_or(self.network.plant.period_in_words(period), text::day)
    }

    /// "PO-7, 100 Housing from Borg".
    fn name(&self) -> String {
        let goods = format!(
            "{} {}",
            text::units(self.units),
            self.network.item_name(self.network.stocks[self.stock].item)
        );
        let from = self
            .row()
            .and_then(|order| order.supplier.as_ref())
            .map_or(String::new(), |name| format!(" from {name}"));
        match self.row().and_then(|order| order.reference.as_ref()) {
            Some(reference) => format!("{reference} ({goods}{from})"),
            None => format!("the open order of {goods}{from}"),
        }
    }

    fn due(&self) -> String {
        self.row().and_then(|order| read_date(&order.due)).map_or_else(|| self.when(self.period), text::day)
    }

    /// So many of its units, in that period.
    fn changed(&self, period: usize, units: f64) -> Edit {
        match self.record {
            Record::Row(row) if units != self.units => {
                Edit::Set(vec![(Cell::at(Table::OpenOrders, row, "units"), Some(units))])
            }
            Record::Row(row) => {
                let date = self.date_for(period).map(|date| date.to_string());
                Edit::Choose(Cell::at(Table::OpenOrders, row, "due"), date.unwrap_or_default())
            }
            Record::Receipts(cell) => {
                let value = |own: usize| {
                    let now = self.network.plant.get(cell).in_period(own).unwrap_or(0.0);
                    Some(
                        now - if own == self.period { self.units } else { 0.0 }
                            + if own == period { units } else { 0.0 },
                    )
                };
                Edit::of_periods(cell, (0..self.network.periods).map(value).collect())
            }
        }
    }

    fn message(&self, kind: Kind, units: f64, sentence: String) -> Message {
        Message {
            supplier: self.row().and_then(|order| order.supplier.clone()),
            reference: self.row().and_then(|order| order.reference.clone()),
            subject: if let Record::Row(row) = self.record {
                Subject::OpenOrder(row)
            } else {
                Subject::Other
            },
            ..Message::new(
                kind,
                self.network.item_name(self.network.stocks[self.stock].item),
                units,
                sentence,
            )
        }
    }

    fn moving(&self, kind: Kind, period: usize, effect: &str) -> Message {
        let sentence = format!(
            "{} {} from {} to {}: {effect}.",
            kind.title(),
            self.name(),
            self.due(),
            self.when(period)
        );
        self.message(kind, self.units, sentence).on(self.date_for(period))
    }

    /// For one that was placed from a plan, the end of its lead time.
    fn earliest_delivery(&self) -> Option<Date> {
        let Record::Row(row) = self.record else { return None };
        let lead_days = self.network.terms[(0, self.network.offer_of_open_order(row)?)].lead_days;
        days_after(read_date(self.row()?.placed_on.as_ref()?)?, lead_days)
    }

    /// The nearest first, and none that is past.
    fn earlier_periods(&self, today: Option<Date>) -> impl Iterator<Item = usize> {
        let first_day = today.map(|today| first_open_day(self.network, today)).max(self.earliest_delivery());
        (0..self.period)
            .rev()
            .filter(move |&period| self.date_for(period).is_none_or(|date| Some(date) >= first_day))
    }
}

pub fn overdue(network: &Network, today: Date) -> Vec<Message> {
    let message = |(row, order): (usize, &OpenOrder)| {
        let due = read_date(&order.due).filter(|&due| due < today && order.units() > 0.0)?;
        let own = OnOrder {
            network,
            record: Record::Row(row),
            stock: network.open_order_stocks[row],
            period: 0,
            units: order.units(),
        };
        let ago = text::days((today - due).whole_days() as f64);
        let sentence = format!(
            "Chase {}: it was due on {}, {ago} ago, and the plan counts on it.",
            own.name(),
            text::day(due)
        );
        Some(own.message(Kind::Overdue, own.units, sentence).on(Some(due)))
    };
    network.plant.open_orders.iter().enumerate().filter_map(message).collect()
}

/// For a plant with no plan: each order that gives it one if it comes sooner.
pub async fn that_give_a_plan(
    network: &Network,
    today: Option<Date>,
    seconds: f64,
    meter: &Meter,
) -> Vec<Message> {
    let (deadline, orders, mut messages) = (meter.deadline(seconds), on_order(network), Vec::new());
    let remedy = async |edit: Edit| {
        let edited = (!meter.stops_at(deadline)).then(|| network.edited(&edit))??;
        let plan = Solver::for_any_plan(&edited, seconds / 4.0).metered(meter).solve().await.plan?;
        Some(Remedy { label: "Expedite it".into(), edit, plan: Some(plan.lots().clone()) })
    };
    for order in &orders {
        let periods = order.earlier_periods(today).collect_vec();
        // If the earliest is no help, none is.
        let Some(&earliest) = periods.last() else { continue };
        if remedy(order.changed(earliest, order.units)).await.is_none() {
            continue;
        }
        for period in periods {
            if let remedy @ Some(_) = remedy(order.changed(period, order.units)).await {
                messages
                    .push(Message { remedy, ..order.moving(Kind::Expedite, period, "there is then a plan") });
                break;
            }
        }
    }
    messages
}

/// Each with its trial, which may also be the remedy for a shortfall.
pub async fn expedited(trials: &Trials<'_>, scarce: &HashSet<(StockId, usize)>) -> Vec<(Message, Tried)> {
    // The first that is due is the one to ask for, and what it saves is not there to be saved twice.
    let (mut found, mut served) = (Vec::new(), Vec::new());
    for order in on_order(trials.situation.network).into_iter().rev() {
        if served.contains(&order.stock) {
            continue;
        }
        let Some((period, tried)) = best_earlier_period(trials, &order, scarce).await else { continue };
        let saves = trials.saving(&tried.plan);
        let effect = match saves {
            (Figure::Shortfall(kind), _) => relief(trials, &tried.plan, kind),
            (Figure::Goal(_), _) => {
                format!("that {}, since less is bought besides", trials.cost_in_words(&tried.plan))
            }
        };
        let message = order.moving(Kind::Expedite, period, &effect);
        served.push(order.stock);
        found.push((Message { saves: Some(saves), remedy: Some(tried.remedy("Accept")), ..message }, tried));
    }
    found
}

/// Nothing if none is worth a call.
async fn best_earlier_period(
    trials: &Trials<'_>,
    order: &OnOrder<'_>,
    scarce: &HashSet<(StockId, usize)>,
) -> Option<(usize, Tried)> {
    let (Situation { network, today, .. }, base) = (trials.situation, trials.base.lots());
    let offers = &network.items[network.stocks[order.stock].item].offers;
    let is_scarce = |period: usize| scarce.contains(&(order.stock, period));
    let is_wanted = |&period: &usize| {
        is_scarce(period) || offers.iter().any(|&offer| base.purchases[(period, offer)] > 0.0)
    };
    let is_worth_a_call = |period: usize, plan: &CheckedPlan| match trials.saving(plan) {
        (Figure::Shortfall(Shortfall::Late), amount) => amount > 0.0,
        // Only a customer is worth asking for goods on the same day.
        _ if order.date_for(period) == Some(first_open_day(network, today)) => false,
        (Figure::Shortfall(_), amount) => amount > 0.0,
        (Figure::Goal(_), amount) => amount >= order.least_saving(LEAST_SAVING_BY_EXPEDITING),
    };
    let mut all = Vec::new();
    for period in order.earlier_periods(Some(today)).filter(is_wanted).take(MOST_PERIODS_TRIED).collect_vec()
    {
        let mut replaced = base.clone();
        for lot in (period..order.period).cartesian_product(offers.iter().copied()) {
            replaced.purchases[lot] = network.terms[lot].locked_units.unwrap_or(0.0);
        }
        let tried = trials.after(order.changed(period, order.units), &[base, &replaced]).await;
        all.extend(tried.map(|tried| (period, tried)));
    }
    let helps = |(period, tried): &(usize, Tried)| {
        trials.compare(&tried.plan, &trials.base).is_gt() && is_worth_a_call(*period, &tried.plan)
    };
    // Of equal ones the latest, which asks least of the supplier. If no repair helps, a search has most hope with the earliest.
    let best = all.iter().rev().filter(|own| helps(own)).max_by(|a, b| trials.compare(&a.1.plan, &b.1.plan));
    let (period, tried) = best.or(all.last())?.clone();
    Some((period, if is_scarce(period) { trials.searched_on(tried).await } else { tried })).filter(helps)
}

/// "Pump is then less late".
fn relief(trials: &Trials, plan: &CheckedPlan, kind: Shortfall) -> String {
    let network = trials.situation.network;
    let [before, after] = [&trials.base, plan].map(|plan| plan.all_lacks(network));
    let sum = |lacks: &[Lack], item| {
        lacks.iter().filter(|lack| lack.item == item).map(|lack| lack.units(kind)).sum::<f64>()
    };
    let items = before.iter().map(|lack| lack.item).dedup();
    let Some(item) = items
        .max_by(|&a, &b| (sum(&before, a) - sum(&after, a)).total_cmp(&(sum(&before, b) - sum(&after, b))))
    else {
        return "less is then short".into();
    };
    let [was, is] = [&before, &after].map(|lacks| sum(lacks, item));
    let (name, state) =
        (network.item_name(item), if kind == Shortfall::Late { "late" } else { "under its minimum" });
    match is {
        0.0 => format!("{name} is then no longer {state}"),
        _ => format!("{name} is then at least {} less {state}", share_cut(was, is)),
    }
}

/// To cancel or to defer. Each counts on those before it, so that all can be done together.
pub async fn not_needed_yet(trials: &Trials<'_>, expedited: &[Message]) -> Vec<Message> {
    let network = trials.situation.network;
    // A plan may use up what is on order only because the result is cheaper to hold.
    let trimmed = CheckedPlan::new(network, trials.base.without_surplus(network)).ok();
    let lean = trimmed.filter(|lean| lean.shortfalls().compare(trials.base.shortfalls()).is_le());
    let lean = lean.as_ref().unwrap_or(&trials.base);
    let mut spare = network
        .stocks
        .iter()
        .map(|(id, stock)| {
            lean.statement()
                .balances
                .of(id)
                .zip(&stock.minimum)
                .map(|(balance, least)| balance.closing() - least)
                .collect_vec()
        })
        .collect_vec();
    let mut messages = Vec::new();
    for order in on_order(network).into_iter().filter(|order| order.period < network.periods) {
        let item = network.item_name(network.stocks[order.stock].item);
        // A planner would not take back this period's own orders, nor push out what is being hurried.
        let is_fresh = order.row().is_some_and(|row| network.plant.is_freshly_placed(row));
        if is_fresh || expedited.iter().any(|message| message.item == item) {
            continue;
        }
        let spare = &mut spare[order.stock.index()][order.period..];
        let never_needed = spare.iter().copied().fold(order.units, f64::min);
        let idle_periods = spare.iter().take_while(|&&units| units + TOLERANCE >= order.units).count();
        if let Some(message) = cancelled(trials, &order, never_needed, lean) {
            spare.iter_mut().for_each(|units| *units -= message.units);
            messages.push(message);
        } else if let Some((period, message)) = deferred(trials, &order, idle_periods).await {
            spare[..period - order.period].iter_mut().for_each(|units| *units -= order.units);
            messages.push(message);
        }
    }
    messages
}

/// What is left keeps to its offer's packs and minimum.
fn cancelled(
    trials: &Trials<'_>,
    order: &OnOrder<'_>,
    never_needed: f64,
    lean: &CheckedPlan,
) -> Option<Message> {
    let network = order.network;
    let offer = if let Record::Row(row) = order.record { network.offer_of_open_order(row) } else { None };
    let left = match (order.units - never_needed, offer.map(|offer| &network.terms[(order.period, offer)])) {
        (..=TOLERANCE, _) => 0.0,
        (needed, Some(terms)) => units_in(
            (terms.in_packs(needed).max(terms.least_units()) / terms.pack_units).round(),
            terms.pack_units,
        ),
        (needed, None) => (needed - TOLERANCE).ceil(),
    };
    let units = Some(text::to_decimals(order.units - left, 6))
        .filter(|&units| units >= LEAST_SHARE_CANCELLED * order.units)?;
    let edit = order.changed(order.period, left);
    let as_planned = trials.with_same_lots(edit.clone(), &trials.base);
    let as_planned =
        as_planned.filter(|tried| tried.plan.shortfalls().compare(trials.base.shortfalls()).is_le());
    let less = if as_planned.is_some() { "" } else { " The plan then makes no more than is needed." };
    let tried = as_planned.or_else(|| trials.with_same_lots(edit, lean))?;
    let (Figure::Goal(_), in_the_plan) = trials.saving(&tried.plan) else { return None };
    let saves = Some(in_the_plan + units * order.unit_value()).filter(|&saves| saves >= LEAST_SAVING)?;
    let part = if left == 0.0 { String::new() } else { format!("{} of ", text::units(units)) };
    let estimate = if order.row().is_some_and(|row| row.unit_cost.is_some()) { "" } else { "an estimated " };
    let sentence = format!(
        "Cancel {part}{}, due {}: no demand in the calendar needs them, and that saves {estimate}{}.{less}",
        order.name(),
        order.due(),
        text::money(saves, network.currency())
    );
    let saves = Some((Figure::Goal(Goal::Cost), saves));
    Some(Message {
        saves,
        remedy: Some(tried.remedy("Accept")),
        ..order.message(Kind::Cancel, units, sentence)
    })
}

/// With the period that it would then come in. The plan may use it early, and so also waits for it in a few trials.
async fn deferred(trials: &Trials<'_>, order: &OnOrder<'_>, idle_periods: usize) -> Option<(usize, Message)> {
    let Situation { network, today, .. } = trials.situation;
    let due = order.row().and_then(|row| read_date(&row.due));
    due.is_none_or(|due| due > first_open_day(network, today)).then_some(())?;
    let saving = |tried: &Tried| match trials.saving(&tried.plan) {
        (Figure::Goal(_), amount) if trials.compare(&tried.plan, &trials.base).is_ge() => amount,
        _ => 0.0,
    };
    let (needed_in, mut best) = (order.period + idle_periods, None::<(usize, Tried)>);
    for period in (needed_in.max(order.period + 1)..network.periods).take(MOST_PERIODS_TRIED) {
        let edit = order.changed(period, order.units);
        let tried = match period == needed_in {
            true => trials.with_same_lots(edit, &trials.base),
            false => trials.after(edit, &[trials.base.lots()]).await,
        };
        let to_beat = best.as_ref().map_or(0.0, |best| saving(&best.1));
        let Some(tried) = tried.filter(|tried| saving(tried) > to_beat) else { break };
        best = Some((period, tried));
    }
    let (period, tried) =
        best.filter(|best| saving(&best.1) >= order.least_saving(LEAST_SAVING_BY_DEFERRING))?;
    let effect = format!("it is not needed before, and that {}", trials.cost_in_words(&tried.plan));
    let message = order.moving(Kind::Defer, period, &effect);
    Some((
        period,
        Message { saves: Some(trials.saving(&tried.plan)), remedy: Some(tried.remedy("Accept")), ..message },
    ))
}
