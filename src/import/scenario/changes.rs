//! What an import changes in the open scenario.

use super::Draft;
use crate::import::dialogue::Dialogue;
use crate::report::sheets::{Entry, Sheet};
use crate::scenario::{Blank, CALENDAR_FIELDS, Cell, Plant, Table, Value};
use crate::text;
use itertools::Itertools;

/// A summary, and each change. `before` has the draft's calendar, and the draft still has its removed rows.
pub fn changes(
    open: &Plant,
    before: &Plant,
    draft: &Draft,
    dialogue: &mut Dialogue,
) -> (String, Option<Sheet>) {
    let (after, mut summaries) = (&draft.plant, Vec::new());
    let mut sheet = Sheet::new("What will change", &["Change", "Row", "Field", "Before", "After"], []);
    let mut note = |texts: [&str; 5]| sheet.rows.push(texts.map(Entry::text).into());
    for cell in (0..Table::Order.columns().len())
        .map(|column| Cell { table: Table::Order, row: 0, column })
        .filter(|&cell| open.get(cell) != after.get(cell))
    {
        let [old, new] = [open, after]
            .map(|plant| Some(plant.shown(cell)).filter(|text| !text.is_empty()).unwrap_or("none".into()));
        let whole = if CALENDAR_FIELDS.contains(&cell.described().key) { "Calendar" } else { "Order" };
        note(["Changed", whole, cell.described().label, &old, &new]);
    }
    summaries.extend(
        super::summary::calendar(after)
            .filter(|_| !open.has_calendar())
            .map(|calendar| format!("It gets {calendar}.")),
    );
    let is_of_many_tables = draft.origins.keys().map(|row| row.0).unique().count() > 2;
    for table in Table::LISTS {
        let mut fates = Vec::new();
        for row in 0..after.rows(table).count() {
            let cells =
                (table.key_columns()..table.columns().len()).map(|column| Cell { table, row, column });
            let name = || match table {
                Table::OpenOrders => format!(
                    "{} ({})",
                    after.row_name(table, row),
                    after.open_orders[row].reference.as_deref().unwrap_or("open order")
                ),
                _ => after.row_name(table, row),
            };
            match (row >= before.rows(table).count(), draft.removed.contains(&(table, row))) {
                (true, true) => {}
                (true, false) => {
                    let mut values = cells
                        .filter(|&cell| after.get(cell) != Value::Absent)
                        .map(|cell| format!("{} {}", cell.described().label, after.shown(cell)));
                    note(["Added", &name(), "", "", &values.join(" · ")]);
                    fates.push("added");
                }
                (false, true) => {
                    note(["Removed", &name(), "", "", ""]);
                    fates.push("removed");
                }
                (false, false) => {
                    let differing = cells.filter(|&cell| differs(before, after, cell)).collect_vec();
                    differing.iter().for_each(|&cell| {
                        note([
                            "Changed",
                            &name(),
                            cell.described().label,
                            &before.shown(cell),
                            &after.shown(cell),
                        ])
                    });
                    fates.extend(if differing.is_empty() {
                        draft.origins.contains_key(&(table, row)).then_some("unchanged")
                    } else {
                        Some("changed")
                    });
                }
            }
        }
        // Where a whole workbook comes again, what has not changed would drown the rest.
        let counts = fates.into_iter().filter(|&fate| fate != "unchanged" || !is_of_many_tables).counts();
        let mut told = ["added", "changed", "removed", "unchanged"]
            .into_iter()
            .filter_map(|fate| Some(format!("{} {fate}", text::counted(*counts.get(fate)?, "row"))));
        summaries.extend((!counts.is_empty()).then(|| format!("{}: {}.", table.title(), told.join(", "))));
    }
    let keeps_its_breaks = |cell: &Cell| {
        let (old, new) = (&before.offers[cell.row], &after.offers[cell.row]);
        old.unit_cost != new.unit_cost && !new.price_breaks.is_empty() && !draft.given.contains(cell)
    };
    let kept = before
        .cells(Table::Offers, "price_breaks")
        .filter(keeps_its_breaks)
        .map(|cell| after.row_name(cell.table, cell.row));
    dialogue.warn_about("These have a new price and keep their old price breaks", kept);
    summaries.extend(sheet.rows.is_empty().then(|| "Nothing changes.".to_owned()));
    (summaries.join(" "), Some(sheet).filter(|sheet| !sheet.rows.is_empty()))
}

/// A list is the same as a number that it has in every period. The parts in a product only move to the bill.
fn differs(before: &Plant, after: &Plant, cell: Cell) -> bool {
    let [old, new] = [before, after].map(|plant| plant.filled(cell));
    let blank = if let Blank::Means(value) = cell.described().blank { value.number() } else { None };
    match old.periods().max(new.periods()) {
        Some(periods) => {
            (0..periods).any(|period| old.in_period(period).or(blank) != new.in_period(period).or(blank))
        }
        None => old != new && (cell.described().key != "per_product" || after.products.is_empty()),
    }
}
