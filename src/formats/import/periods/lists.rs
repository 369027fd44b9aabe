//! Lists with a value for each period, into the plant: beside what it had, and what other sheets have given.

use super::reading::Reading;
use super::subject::Subject;
use crate::formats::dialogue::{Dialogue, some_of};
use crate::formats::import::doubts::OVERLAP;
use crate::formats::tables::Draft;
use crate::scenario::{Cell, Table, Value};
use crate::text::{self, quoted};
use std::collections::{BTreeMap, HashMap, HashSet};

/// Nothing for a period that a sheet says nothing about, and a blank is a value.
pub type List = Vec<Option<Option<f64>>>;

/// The lists that an import has given so far, each with its sheet.
#[derive(Default)]
pub struct Lists(HashMap<Cell, (String, List)>);

impl Reading<'_, '_> {
    pub(super) fn enter(&mut self, own: BTreeMap<Cell, (usize, List)>, lists: &mut Lists) {
        let (subject, name) = (self.sheet.subject, self.name);
        let (mut replaced, mut unlimited, mut items) =
            (Vec::new(), Vec::new(), BTreeMap::<Table, HashSet<usize>>::new());
        for (cell, (line, mut list)) in own {
            let item = quoted(&self.draft.plant.row_name(cell.table, cell.row));
            if subject.is_a_flow() && !self.sheet.is_a_grid() {
                list.iter_mut().for_each(|value| _ = value.get_or_insert(None));
            }
            if let Some((other, before)) = lists.0.get(&cell) {
                self.combine(&mut list, before, other, &item);
            }
            let old = self.draft.plant.get(cell);
            replaced.extend(
                (subject.is_a_flow() && self.draft.given.contains(&cell) && old.number().is_some())
                    .then(|| item.clone()),
            );
            let of_period = |(period, value): (usize, &Option<Option<f64>>)| match value
                .unwrap_or_else(|| old.in_period(period))
            {
                None if subject.is_demand() || subject.is_a_flow() && Subject::titled(name).is_none() => {
                    Some(0.0)
                }
                // Sums and shares of decimals leave a trace in the last digit.
                value if self.around.is_template => value,
                value => value.map(|value| format!("{value:.12e}").parse().unwrap_or(value)),
            };
            let values: Vec<Option<f64>> = list.iter().enumerate().map(of_period).collect();
            unlimited.extend(
                (subject.is_a_capacity()
                    && list.iter().zip(&values).any(|own| own.0.is_none() && own.1.is_none()))
                .then_some(item),
            );
            self.draft.plant.set(cell, Value::ByPeriod(&values));
            self.draft.origins.entry((cell.table, cell.row)).or_insert((name.into(), line));
            items.entry(cell.table).or_default().insert(cell.row);
            lists.0.insert(cell, (name.into(), list));
        }
        let label = subject.field().label;
        for (items, what) in [
            (replaced, format!("Its {label} replaces the single number that another sheet has for")),
            (unlimited, "It does not have every period, and in the others there is no limit for".into()),
        ] {
            self.dialogue
                .warnings
                .extend((!items.is_empty()).then(|| format!("{name}: {what} {}.", some_of(items))));
        }
        let counts: Vec<String> =
            items.iter().map(|(table, rows)| text::counted(rows.len(), table.row_noun())).collect();
        if !self.around.is_template && !counts.is_empty() {
            self.dialogue
                .notes
                .push(format!("{name}: Read by period: {label} of {}.", text::listed(&counts)));
        }
    }

    /// A forecast may have the orders in it, or come on top of them.
    fn combine(&mut self, list: &mut List, before: &List, other: &str, item: &str) {
        let (name, is_a_flow) = (self.name, self.sheet.subject.is_a_flow());
        for (period, (own, before)) in list.iter_mut().zip(before).enumerate() {
            let both = || {
                format!(
                    "{} and {} both give {item} a value in period {}",
                    quoted(other),
                    quoted(name),
                    period + 1
                )
            };
            *own = match (own.flatten(), before.flatten()) {
                (Some(own), Some(before)) if is_a_flow && own != 0.0 && before != 0.0 => {
                    let adds = OVERLAP.settle(self.dialogue, || {
                        format!("{}. One may have the other in it, or they may add up.", both())
                    }) == Some("add");
                    let note = format!(
                        "Where {} and {} meet, {}.",
                        quoted(other),
                        quoted(name),
                        if adds { "they are added up" } else { "the larger is taken" }
                    );
                    self.dialogue.notes.extend((!self.dialogue.notes.contains(&note)).then_some(note));
                    Some(Some(if adds { own + before } else { own.max(before) }))
                }
                (Some(own), Some(before)) if is_a_flow => Some(Some(own + before)),
                (Some(own), Some(before)) if own != before => {
                    return self.dialogue.causes.push(format!("{}. Leave one of them out.", both()));
                }
                (None, Some(_)) => *before,
                _ => own.or(*before),
            };
        }
    }
}

impl Lists {
    /// A new list of open orders says nothing about a part that has none left. Its old ones stay, or are cleared.
    pub fn settle_others(&self, subject: Subject, clears: bool, draft: &mut Draft, dialogue: &mut Dialogue) {
        let (table, mut others) = (subject.table, Vec::new());
        let is_of_purchases = subject.field().key == "receipts";
        let keys = [subject.field().key].into_iter().chain(is_of_purchases.then_some("recycled_receipts"));
        for key in keys.filter(|_| subject.is_a_flow()) {
            for cell in draft.plant.cells(table, key) {
                let value = draft.plant.get(cell);
                let has_any =
                    (0..value.periods().unwrap_or(1)).any(|period| value.in_period(period) > Some(0.0));
                if has_any && !self.0.contains_key(&cell) && !draft.given.contains(&cell) {
                    others.push(quoted(&draft.plant.row_name(table, cell.row)));
                    if clears {
                        draft
                            .plant
                            .set(cell, if subject.is_demand() { Value::Number(0.0) } else { Value::Absent });
                    }
                }
            }
        }
        let (label, fate) = (subject.field().label, if clears { "cleared" } else { "kept as before" });
        dialogue.warnings.extend(
            (!others.is_empty())
                .then(|| format!("{label} that the import does not give: {fate} for {}.", some_of(others))),
        );
    }
}
