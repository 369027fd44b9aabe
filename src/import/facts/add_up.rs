//! Several rows for one thing become one: the bins of a stock, the positions of a bill, the prices of an offer.

use super::{Fact, Facts, Horizon};
use crate::import::dialogue::Dialogue;
use crate::import::doubts::REPEATS;
use crate::import::subject::Subject;
use crate::import::values::Datum;
use crate::scenario::Table;
use crate::text::exact;
use itertools::Itertools;
use std::collections::HashMap;

/// These add up over an item's rows. All else must agree, or is only about its row.
const ADDING_UP: [&str; 7] = ["units", "per_product", "on_hand", "reserved", "on_order", "demand", "returns"];
const OF_THE_ROW: [&str; 11] = [
    "location",
    "unit",
    "valid_from",
    "valid_to",
    "description",
    "version",
    "site",
    "currency",
    "substitute",
    "unit_cost",
    "supplier",
];

impl Facts<'_> {
    pub fn add_up(&mut self, horizon: &Horizon, dialogue: &mut Dialogue) {
        match self.subject {
            Subject::List(Table::Offers) => self.join_prices(horizon, dialogue),
            _ if self.is_own() => {}
            Subject::List(Table::Bill) => self.add_quantities(dialogue),
            subject if subject.is_a_list_of_items() => self.add_quantities(dialogue),
            _ => {}
        }
    }

    /// In the order of their first rows. A row that lacks a name, or has a mistake, stays by itself.
    pub(super) fn take_groups(&mut self) -> Vec<Vec<Fact>> {
        let table = self.subject.table();
        let mut positions: HashMap<String, usize> = HashMap::new();
        let mut groups: Vec<Vec<Fact>> = Vec::new();
        for fact in std::mem::take(&mut self.rows) {
            let key = fact.key(table);
            let is_named = !key.contains(&"") && fact.faults.is_empty();
            let at = if is_named {
                *positions.entry(key.join("\n")).or_insert(groups.len())
            } else {
                groups.len()
            };
            groups.resize_with(groups.len().max(at + 1), Vec::new);
            groups[at].push(fact);
        }
        groups
    }

    fn add_quantities(&mut self, dialogue: &mut Dialogue) {
        let layout = self.layout;
        let positions = layout.with_key("position");
        let is_a_bill = self.subject == Subject::List(Table::Bill);
        let groups = self.take_groups();
        // One part may well stand twice in a bill, but a whole bill twice is two versions of it.
        let repeats =
            groups.iter().filter(|rows| rows.len() > 1).counts_by(|rows| rows[0].text("product").to_owned());
        let place = |fact: &Fact| {
            layout.cells_of(fact, &positions).filter_map(|cell| Some(cell.1?.shown())).join("\n")
                + fact.text("location")
        };
        for rows in groups {
            let mut rows = rows.into_iter();
            let Some(mut sum) = rows.next() else { continue };
            let first = sum.clone();
            for mut fact in rows {
                let is_alike = || {
                    ADDING_UP.iter().all(|key| fact.get(key) == first.get(key))
                        && ADDING_UP.iter().any(|key| fact.number(key) > Some(0.0))
                };
                let is_in_doubt = place(&fact) == place(&first)
                    && (positions.is_empty() || !is_a_bill || is_alike())
                    && if is_a_bill { repeats[fact.text("product")] > 1 } else { is_alike() };
                let cell = || layout.cell_in_words(&fact, &format!("also in row {}", first.line));
                if is_in_doubt && dialogue.settle(&REPEATS, cell) == "once" {
                    dialogue.leave_out(&layout.label, "as a repeat", fact.line);
                    continue;
                }
                dialogue.note_row(&layout.label, "Added to an earlier row for the same item", fact.line);
                sum.join(&mut fact);
                for (key, datum) in fact.values {
                    match (sum.number(key), datum.number()) {
                        // A minimum that each bin repeats is the item's, and one that differs is its warehouse's.
                        (Some(own), Some(more))
                            if ADDING_UP.contains(&key)
                                || key == "min_stock" && first.number(key) != Some(more) =>
                        {
                            sum.set(
                                key,
                                Datum::Number(format!("{:.14e}", own + more).parse().unwrap_or(own + more)),
                            )
                        }
                        (Some(own), Some(other)) if own != other && !OF_THE_ROW.contains(&key) => {
                            let label = layout.lexicon().field(key).map_or("", |field| field.label);
                            sum.faults.push((
                                label,
                                format!(
                                    "Row {} has the same name with {}. Leave one of them out.",
                                    fact.line,
                                    exact(other)
                                ),
                            ));
                        }
                        _ if sum.get(key).is_none_or(|own| *own == Datum::Blank) => sum.set(key, datum),
                        _ => {}
                    }
                }
            }
            self.rows.push(sum);
        }
    }
}
