//! What an import changes in the open scenario.

use crate::formats::dialogue::Dialogue;
use crate::formats::tables::Draft;
use crate::report::sheets::{Entry, Sheet};
use crate::scenario::{Blank, Cell, Plant, Table, Value};
use crate::text;

/// "The plant has 6 components and 11 offers."
pub fn contents(plant: &Plant) -> String {
    let filled = Table::LISTS.into_iter().filter(|&table| plant.rows(table).count() > 0);
    let counts = filled.map(|table| match plant.rows(table).count() {
        count @ 2.. if table == Table::Recoveries => format!("{} {}", text::whole(count as f64), table.key()),
        count => text::counted(count, table.row_noun()),
    });
    format!("The plant has {}.", text::listed(&counts.chain(calendar(plant)).collect::<Vec<_>>()))
}

fn calendar(plant: &Plant) -> Option<String> {
    Some(format!("a calendar of {}", text::counted(plant.order.periods? as usize, "period")))
}

/// Removes the rows of `tables` that the import does not give, if that is asked for, and sums up all changes.
pub fn apply(
    before: &Plant,
    after: &mut Plant,
    draft: &Draft,
    tables: &[Table],
    removes_others: bool,
    dialogue: &mut Dialogue,
) -> (String, Option<Sheet>) {
    let mut sheet = Sheet::new("What will change", &["Change", "Row", "Field", "Before", "After"], []);
    let mut summaries = Vec::new();
    for cell in (0..Table::Order.columns().len()).map(|column| Cell { table: Table::Order, row: 0, column }) {
        let shown =
            |plant: &Plant| Some(plant.shown(cell)).filter(|text| !text.is_empty()).unwrap_or("none".into());
        let texts =
            ["Changed".into(), "Order".into(), cell.described().label.into(), shown(before), shown(after)];
        sheet.rows.extend((before.get(cell) != after.get(cell)).then(|| texts.map(Entry::Text).into()));
    }
    summaries.extend(
        (!before.has_calendar())
            .then(|| calendar(after))
            .flatten()
            .map(|calendar| format!("It gets {calendar}.")),
    );
    for table in Table::LISTS {
        let (mut added, mut changed, mut same, mut gone) = (0, 0, 0, Vec::new());
        for row in 0..after.rows(table).count() {
            let mut note = |what: &str, rest: [String; 3]| {
                sheet.rows.push(
                    [what.to_owned(), after.row_name(table, row)]
                        .into_iter()
                        .chain(rest)
                        .map(Entry::Text)
                        .collect(),
                );
            };
            let cells =
                (table.key_columns()..table.columns().len()).map(|column| Cell { table, row, column });
            let is_given = draft.origins.contains_key(&(table, row));
            if row >= before.rows(table).count() {
                let values = cells
                    .filter(|&cell| after.get(cell) != Value::Absent)
                    .map(|cell| format!("{} {}", cell.described().label, after.shown(cell)));
                note("Added", [String::new(), String::new(), values.collect::<Vec<_>>().join(" · ")]);
                added += 1;
            } else if removes_others && tables.contains(&table) && !is_given {
                note("Removed", Default::default());
                gone.push(row);
            } else {
                let differing: Vec<Cell> = cells.filter(|&cell| differs(before, after, cell)).collect();
                differing.iter().for_each(|&cell| {
                    note(
                        "Changed",
                        [cell.described().label.to_owned(), before.shown(cell), after.shown(cell)],
                    )
                });
                changed += usize::from(!differing.is_empty());
                same += usize::from(differing.is_empty() && is_given);
            }
        }
        let counts = [(added, "added"), (changed, "changed"), (gone.len(), "removed"), (same, "unchanged")];
        let counts: Vec<String> = counts
            .iter()
            .filter(|count| count.0 > 0)
            .map(|(count, what)| format!("{} {what}", text::counted(*count, "row")))
            .collect();
        summaries.extend((!counts.is_empty()).then(|| format!("{}: {}.", table.title(), counts.join(", "))));
        if table == Table::Offers {
            mention_old_breaks(before, after, draft, dialogue);
        }
        gone.iter().rev().for_each(|&row| after.rows_mut(table).delete(row));
    }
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

fn mention_old_breaks(before: &Plant, after: &Plant, draft: &Draft, dialogue: &mut Dialogue) {
    let keeps_them = |&row: &usize| {
        let (old, new) = (&before.offers[row], &after.offers[row]);
        old.unit_cost != new.unit_cost
            && !new.price_breaks.is_empty()
            && !draft.given.contains(&Cell::at(Table::Offers, row, "price_breaks"))
    };
    let kept = (0..before.offers.len()).filter(keeps_them).map(|row| after.row_name(Table::Offers, row));
    dialogue.warn_about("These have a new price and keep their old price breaks", kept);
}
