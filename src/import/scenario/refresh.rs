//! The record of where each value came from, and with it next week's files: they replace what their sheets gave,
//! and what the user has corrected or added stays.

use super::Draft;
use super::flows::Series;
use crate::import::calendar::period_count;
use crate::import::dialogue::{Dialogue, Doubt, some_of};
use crate::import::doubts::{ARRIVED, CORRECTED, DELIVERED, PLACED};
use crate::import::subject::Named;
use crate::scenario::{Cell, Imported, OpenOrder, Plant, Source, Table, Value};
use crate::text::{self, quoted};
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

type Identities = HashMap<Table, Vec<Vec<String>>>;

/// How an order that was placed here is known among the files', which may have given it another number. The surest first.
const LIKENESSES: [fn(&OpenOrder, &OpenOrder) -> bool; 4] = [
    |own, filed| have_one_supplier(own, filed) && own.units == filed.units && own.due == filed.due,
    |own, filed| have_one_supplier(own, filed) && own.units == filed.units,
    |own, filed| have_one_supplier(own, filed) && own.due == filed.due,
    have_one_supplier,
];

fn have_one_supplier(own: &OpenOrder, filed: &OpenOrder) -> bool {
    own.supplier.as_ref().zip(filed.supplier.as_ref()).is_none_or(|(own, filed)| own == filed)
}

fn identities(plant: &Plant) -> Identities {
    Table::LISTS.into_iter().map(|table| (table, plant.identities(table))).collect()
}

fn in_words(plant: &Plant, cell: Cell, period: Option<usize>) -> String {
    period
        .map_or(plant.get(cell), |period| plant.get(cell).in_period(period).into())
        .in_words(cell.described().kind.unit())
}

/// The open scenario, before the files are written to it and after its calendar has moved.
pub struct Earlier<'a> {
    plant: Plant,
    /// Before it moved.
    start_date: &'a str,
    identities: Identities,
    sources: HashMap<(Table, &'a [String]), Vec<&'a Source>>,
    /// For each of its sheets that the files have again, the new one's name.
    replaced: &'a HashMap<String, String>,
}

impl<'a> Earlier<'a> {
    pub fn new(
        plant: &Plant,
        start_date: &'a str,
        imported: &'a Imported,
        replaced: &'a HashMap<String, String>,
    ) -> Self {
        let sources = imported.sources.iter().into_group_map_by(|source| (source.table, &source.names[..]));
        Self { plant: plant.clone(), start_date, identities: identities(plant), sources, replaced }
    }

    pub(super) fn replaces(&self, sheet: &str) -> bool {
        self.replaced.values().any(|new| new == sheet)
    }

    fn of_row(&self, table: Table, row: usize) -> &[&'a Source] {
        self.identities[&table]
            .get(row)
            .and_then(|names| self.sources.get(&(table, &names[..])))
            .map_or(&[], |sources| sources)
    }

    /// What the sheets that have not come again gave to a flow.
    pub(super) fn other_series(&self, cell: Cell, plant: &Plant) -> Vec<Series> {
        let series = |source: &&Source| {
            let is_a_list = source.values.get(cell.described().key).is_some_and(|value| value.contains(';'));
            (is_a_list && cell.described().is_a_flow() && !self.replaced.contains_key(&source.sheet))
                .then_some(())?;
            let value = |period: usize| match source.part.is_empty() {
                true => source.value(cell, Some(period), plant)?.parse().ok(),
                false => source.part.get(source.position_of(period, plant)?).copied(),
            };
            Some(Series::new(
                &source.sheet,
                (0..period_count(&plant.order)?).map(|period| value(period).map(Some)).collect(),
            ))
        };
        self.of_row(cell.table, cell.row).iter().filter_map(series).collect()
    }

    pub fn merge(&self, draft: &mut Draft, has_purchases: bool, dialogue: &mut Dialogue) {
        self.clear_what_is_gone(draft);
        self.keep_corrections(draft, dialogue);
        if has_purchases {
            self.settle_own_orders(draft, dialogue);
        }
        if draft.plant.order.start_date != self.start_date {
            release_what_is_too_late(&mut draft.plant, dialogue);
        }
        let (plant, is_counted) =
            (&draft.plant, draft.given.iter().any(|cell| cell.described().key == "on_hand"));
        if plant.order.start_date == self.start_date {
            return;
        }
        if !is_counted {
            dialogue.warnings.push(format!(
                "The files have no stock count, so the stock is still that of {}.",
                self.start_date
            ));
        }
        for (row, order) in plant
            .open_orders
            .iter()
            .enumerate()
            .filter(|(_, order)| is_counted && !has_purchases && order.due < plant.order.start_date)
        {
            let cell =
                || format!("{} of {}, due {}", text::amount(order.units()), quoted(&order.item), order.due);
            draft
                .removed
                .extend((dialogue.settle(&ARRIVED, cell) == "yes").then_some((Table::OpenOrders, row)));
        }
    }

    /// A row or a stock that its sheet no longer has is gone.
    fn clear_what_is_gone(&self, draft: &mut Draft) {
        for (table, row) in Table::LISTS
            .into_iter()
            .flat_map(|table| (0..self.identities[&table].len()).map(move |row| (table, row)))
        {
            let sources =
                self.of_row(table, row).iter().filter(|source| self.replaced.contains_key(&source.sheet));
            for source in sources {
                if Named::of(table).is_none()
                    && !draft
                        .written
                        .range((table, row, "")..(table, row + 1, ""))
                        .any(|own| own.0.2 == self.replaced[&source.sheet])
                    && !draft.origins.contains_key(&(table, row))
                {
                    // An item list only lends some terms to an offer, or to a build.
                    let is_its_own = self.of_row(table, row).len() == 1 && table != Table::Offers
                        || source.values.contains_key("unit_cost")
                        || source.values.contains_key("time_per_unit");
                    draft.removed.extend(is_its_own.then_some((table, row)));
                }
                for cell in source
                    .values
                    .keys()
                    .filter_map(|key| Some(Cell { table, row, column: table.column(key)? }))
                    .filter(|cell| !draft.given.contains(cell))
                    .collect_vec()
                {
                    let field = cell.described();
                    if ["on_hand", "quoted_in", "quoted_rate"].contains(&field.key) || field.is_a_flow() {
                        let others =
                            self.other_series(cell, &draft.plant).into_iter().next().map(Series::into_values);
                        draft.plant.set(
                            cell,
                            others
                                .as_deref()
                                .map_or(field.is_required().then_some(0.0).into(), Value::ByPeriod),
                        );
                    }
                }
            }
        }
    }

    /// Where the user has changed what the files gave, that stays, unless the files have changed too.
    fn keep_corrections(&self, draft: &mut Draft, dialogue: &mut Dialogue) {
        let (now, mut kept) = (identities(&draft.plant), Vec::new());
        let before: HashMap<(Table, &Vec<String>), usize> = self
            .identities
            .iter()
            .flat_map(|(&table, rows)| rows.iter().enumerate().map(move |(row, names)| ((table, names), row)))
            .collect();
        for (&(table, row, sheet), written) in &draft.written {
            let names = &now[&table][row];
            let sources = self.sources.get(&(table, &names[..])).into_iter().flatten();
            let Some(source) = sources
                .into_iter()
                .find(|source| self.replaced.get(&source.sheet).is_some_and(|new| new == sheet))
            else {
                continue;
            };
            let Some(&old_row) = before.get(&(table, names)) else {
                if Named::of(table).is_none()
                    && table != Table::OpenOrders
                    && draft.removed.insert((table, row))
                {
                    kept.push(format!("{} stays deleted", quoted(&draft.plant.row_name(table, row))));
                }
                continue;
            };
            for cell in written.columns.iter().map(|&column| Cell { table, row, column }) {
                let old = Cell { row: old_row, ..cell };
                // A stock that was rolled forward is no correction, and a new week's count replaces an old one.
                let is_stock = cell.described().key == "on_hand";
                let is_rolled = is_stock && source.start_date != self.start_date;
                let is_recounted = is_stock && source.start_date != draft.plant.order.start_date;
                let mut keeps = |period: Option<usize>| {
                    let (mine, filed) =
                        (in_words(&self.plant, old, period), in_words(&draft.plant, cell, period));
                    let was = source.value(cell, period, &self.plant).unwrap_or(&mine);
                    let shown = || {
                        format!(
                            "{}: {was}, then {mine} by hand, and now {filed}",
                            draft.plant.cell_name(cell)
                        )
                    };
                    !is_rolled
                        && mine != was
                        && mine != filed
                        && (filed == was || !is_recounted && dialogue.settle(&CORRECTED, shown) == "mine")
                };
                match self.plant.get(old).periods().max(draft.plant.get(cell).periods()) {
                    Some(periods)
                        if let mine = (0..periods).map(|period| keeps(Some(period))).collect_vec()
                            && mine.contains(&true) =>
                    {
                        let value = |period: usize| {
                            if mine[period] { self.plant.get(old) } else { draft.plant.get(cell) }
                                .in_period(period)
                        };
                        let values = (0..periods).map(value).collect_vec();
                        draft.plant.set(cell, Value::ByPeriod(&values));
                    }
                    None if keeps(None) => draft.plant.set(cell, self.plant.get(old)),
                    _ => continue,
                }
                kept.push(draft.plant.cell_name(cell));
            }
        }
        dialogue
            .notes
            .extend((!kept.is_empty()).then(|| format!("Your corrections are kept: {}.", some_of(kept))));
    }

    /// What was ordered here last week is among the files' orders by now, or is asked about. A new order of the
    /// files stands for one of those, and no more.
    fn settle_own_orders(&self, draft: &mut Draft, dialogue: &mut Dialogue) {
        let filed = draft.imported(Table::OpenOrders).collect_vec();
        let is_own = |&row: &usize| self.of_row(Table::OpenOrders, row).is_empty();
        let mut new = filed.iter().copied().filter(|&row| row >= self.plant.open_orders.len()).collect_vec();
        let mut own = (0..self.plant.open_orders.len())
            .filter(is_own)
            .filter(|row| filed.binary_search(row).is_err())
            .collect_vec();
        let is_counted = draft.given.iter().any(|cell| cell.described().key == "on_hand");
        let plant = &mut draft.plant;
        // One that has come must not take the place of one that is still to.
        own.sort_by_key(|&row| plant.open_orders[row].due < plant.order.start_date);
        let mut renumbered = Vec::new();
        for likeness in LIKENESSES {
            own.retain(|&row| {
                let orders = &mut plant.open_orders;
                let is_it = |&other: &usize| {
                    orders[row].item == orders[other].item && likeness(&orders[row], &orders[other])
                };
                let Some(same) = new.iter().position(is_it).map(|at| new.remove(at)) else { return true };
                let number = |row: usize| orders[row].reference.as_deref().map_or("no number".into(), quoted);
                renumbered.push(format!("{} ({}) as {}", orders[row].item, number(row), number(same)));
                orders[same].placed_on = orders[row].placed_on.clone();
                draft.removed.insert((Table::OpenOrders, row));
                false
            });
        }
        dialogue.notes.extend((!renumbered.is_empty()).then(|| {
            format!("What was ordered here counts once, as the files have it: {}.", some_of(renumbered))
        }));
        let mut is_gone = |doubt: &Doubt, item: &String, units: f64, detail: String| {
            let cell = || format!("{} of {}{detail}", text::amount(units), quoted(item));
            matches!(dialogue.settle(doubt, cell), "drop" | "yes")
        };
        for (row, order) in own.into_iter().map(|row| (row, &plant.open_orders[row])) {
            // What was due before the new count is in it.
            let doubt = if is_counted && order.due < plant.order.start_date { &DELIVERED } else { &PLACED };
            let detail =
                order.reference.iter().map(|number| format!(" on {number}")).join("") + ", due " + &order.due;
            draft.removed.extend(
                is_gone(doubt, &order.item, order.units(), detail).then_some((Table::OpenOrders, row)),
            );
        }
        let new: HashSet<String> = new.iter().map(|&row| plant.open_orders[row].item.clone()).collect();
        for cell in ["receipts", "recycled_receipts"]
            .into_iter()
            .flat_map(|key| self.plant.cells(Table::Components, key))
        {
            let units = plant.get(cell).total(1);
            let item = &plant.components[cell.row].name;
            if units > 0.0
                && !draft.given.contains(&cell)
                && (new.contains(item) || is_gone(&PLACED, item, units, String::new()))
            {
                plant.set(cell, Value::Absent);
            }
        }
    }
}

/// A purchase that was accepted last week has been ordered by now, or can no longer come in time.
fn release_what_is_too_late(plant: &mut Plant, dialogue: &mut Dialogue) {
    let mut released = Vec::new();
    for cell in plant.cells(Table::Offers, "locked_units") {
        let Value::ByPeriod(locks) = plant.get(cell) else { continue };
        let lead_days = plant.offers[cell.row].lead_days();
        let kept = locks
            .iter()
            .zip(0..)
            .map(|(lock, period)| lock.filter(|_| lead_days <= plant.due_day_of(period)))
            .collect_vec();
        if locks.iter().zip(&kept).any(|(lock, kept)| *lock > Some(0.0) && kept.is_none()) {
            released.push(plant.row_name(Table::Offers, cell.row));
        }
        plant
            .set(cell, if kept.iter().any(Option::is_some) { Value::ByPeriod(&kept) } else { Value::Absent });
    }
    dialogue.notes.extend((!released.is_empty()).then(|| {
        format!("What had to be ordered before the new start is no longer locked, and counts if the files have it: {}.", some_of(released))
    }));
}

impl Draft<'_> {
    /// What the files have given, before any correction is put back.
    pub fn sources(&self) -> Vec<Source> {
        let identities = identities(&self.plant);
        let source = |(&(table, row, sheet), written): (&(Table, usize, &str), &super::draft::Written)| {
            let cells = written.columns.iter().map(|&column| Cell { table, row, column });
            let is_dated = cells
                .clone()
                .any(|cell| self.plant.get(cell).periods().is_some() || cell.described().key == "on_hand");
            Source {
                table,
                names: identities[&table][row].clone(),
                sheet: sheet.into(),
                rows: written.lines.clone(),
                values: cells
                    .map(|cell| (cell.described().key.into(), in_words(&self.plant, cell, None)))
                    .collect(),
                start_date: if is_dated { self.plant.order.start_date.clone() } else { String::new() },
                periods: written.periods.clone(),
                part: written.part.clone(),
            }
        };
        self.written.iter().map(source).collect()
    }
}
