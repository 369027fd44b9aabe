//! One list has products, parts and cores, and says things of their offers too. A price list speaks of its parts and
//! its suppliers.

use super::Writer;
use crate::import::calendar::period_count;
use crate::import::columns::Trust;
use crate::import::doubts::{BELOW_ZERO, LEAD_TIME, RECOVERY, RESERVED};
use crate::import::facts::{Fact, Facts};
use crate::import::subject::Subject::List;
use crate::import::values::{Datum, times};
use crate::import::words::is_listed;
use crate::scenario::{Cell, Table, Value};
use crate::text::{exact, quoted};
use itertools::Itertools;
use std::collections::HashMap;

/// What a list of items may say about their offers, and the offer's field for each.
const OF_OFFERS: [(&str, &str); 5] = [
    ("lead_days", "lead_days"),
    ("min_units", "min_units"),
    ("pack_units", "pack_units"),
    ("batch_units", "pack_units"),
    ("co2_kg", "co2_kg"),
];

impl<'a> Writer<'a, '_> {
    pub(super) fn table_of(&self, facts: &Facts, fact: &Fact) -> Table {
        let own = facts.subject.table();
        let among = facts.subject.tables_named_by(&facts.subject.keys()[0]);
        self.items
            .table_of(fact.text(facts.subject.keys()[0].key), among)
            .filter(|_| !facts.is_own())
            .unwrap_or(own)
    }

    pub(super) fn write_items(&mut self, facts: &Facts<'a>) {
        let counted = self.draft.plant.components.len();
        let by_table = facts.rows.iter().cloned().into_group_map_by(|fact| self.table_of(facts, fact));
        for (table, mut rows) in by_table.into_iter().sorted_by_key(|own| own.0) {
            for fact in rows.iter_mut().filter(|_| !facts.is_own()) {
                self.settle_stock(facts, fact);
                if table != facts.subject.table() {
                    self.dialogue.note_row(facts.label(), &format!("Read as {}", table.key()), fact.line);
                    // A part's cost is not that of a teardown.
                    fact.values.retain(|value| !["unit_cost", "co2_kg", "per_product"].contains(&value.0));
                }
                if table != Table::Components && fact.number("weight_kg") > Some(0.0) {
                    let note = "The weight is not kept, since only parts have one";
                    self.dialogue.note_row(facts.label(), note, fact.line);
                }
                for key in ["min_stock", "receipts", "in_progress", "returns"]
                    .into_iter()
                    .filter(|key| table.column(key).is_none())
                {
                    self.cannot_place(facts, fact, key);
                }
            }
            self.write_rows(facts, table, &rows);
        }
        // What a stock list adds to a parts list is not in the product.
        if self.draft.is_new
            && counted > 0
            && !facts.is_own()
            && !facts.rows.iter().any(|fact| fact.get("per_product").is_some())
        {
            self.draft.plant.components[counted..]
                .iter_mut()
                .for_each(|component| component.per_product = Some(0.0));
        }
    }

    fn settle_stock(&mut self, facts: &Facts, fact: &mut Fact) {
        let Some(mut units) = fact.number("on_hand") else { return };
        let cell = |shown: String| facts.layout.cell_in_words(fact, &shown);
        if let Some(reserved) = fact.number("reserved").filter(|&reserved| reserved > 0.0 && units > 0.0)
            && self.dialogue.settle(&RESERVED, || cell(format!("{} of {}", exact(reserved), exact(units))))
                == "subtract"
        {
            units = (units - reserved).max(0.0);
        }
        if units < 0.0 && self.dialogue.settle(&BELOW_ZERO, || cell(exact(units))) == "owed" {
            self.draft.owed.push((fact.text("name").into(), -units));
        }
        fact.set("on_hand", Datum::Number(units.max(0.0)));
    }

    /// An offer's own terms come first, then its item's, and then its supplier's.
    pub(super) fn pass_on_to_offers(&mut self) {
        self.with_subject(List(Table::Offers))
            .filter(|facts| !facts.is_own())
            .for_each(|facts| self.pass_on_from_offers(facts));
        let offers = |key: &str| {
            self.draft
                .plant
                .cells(Table::Offers, key)
                .map(|cell| (self.draft.plant.get(cell).text().to_owned(), cell.row))
                .into_group_map()
        };
        let [of_item, of_supplier] = ["component", "supplier"].map(offers);
        let lists = self
            .all
            .iter()
            .filter(|facts| facts.subject.is_a_list_of_items() || facts.subject == List(Table::Bill));
        for (facts, offers) in lists
            .map(|facts| (facts, &of_item))
            .chain(self.with_subject(List(Table::Suppliers)).map(|facts| (facts, &of_supplier)))
        {
            for (fact, (key, own)) in facts
                .rows
                .iter()
                .cartesian_product(OF_OFFERS)
                .filter(|(_, keys)| !facts.subject.is_of_its_table(keys.0))
            {
                let Some(datum) = fact.get(key).filter(|datum| datum.number() > Some(0.0)) else { continue };
                let is_of_its_build =
                    matches!(key, "batch_units" | "lead_days") && self.items.is_made(facts.item(fact));
                for &row in offers.get(facts.item(fact)).into_iter().flatten().filter(|_| !is_of_its_build) {
                    let cell = Cell::at(Table::Offers, row, own);
                    if !self.draft.given.contains(&cell) {
                        self.set(cell, datum, facts, fact);
                    }
                }
                let is_more_than_a_batch =
                    key == "min_units" && datum.number() > fact.number("batch_units").or(Some(1.0));
                if is_more_than_a_batch
                    && !offers.contains_key(facts.item(fact))
                    && self.items.is_made(facts.item(fact))
                {
                    self.cannot_place(facts, fact, key);
                }
            }
        }
        if self.draft.is_new && !self.is_whole() {
            of_item.values().sorted().for_each(|rivals| self.ask_about_lead_times(rivals));
        }
    }

    /// A part's own row comes first, and then a bill or a price list.
    pub(super) fn pass_on_weights(&mut self) {
        let lists = [Table::Bill, Table::Offers]
            .into_iter()
            .flat_map(|table| self.with_subject(List(table)))
            .collect_vec();
        for (facts, fact) in
            lists.into_iter().flat_map(|facts| facts.rows.iter().map(move |fact| (facts, fact)))
        {
            let weight = fact.get("weight_kg").filter(|datum| datum.number().is_some_and(|kg| kg != 0.0));
            let Some((datum, row)) = weight.zip(self.draft.find(Table::Components, &[facts.item(fact)]))
            else {
                continue;
            };
            let cell = Cell::at(Table::Components, row, "weight_kg");
            if !self.draft.given.contains(&cell) {
                self.set(cell, datum, facts, fact);
            }
        }
    }

    fn pass_on_from_offers(&mut self, facts: &Facts<'a>) {
        for (fact, key) in
            facts.rows.iter().cartesian_product(["per_product", "on_hand", "bought_ready", "description"])
        {
            let (table, name) = (self.table_of(facts, fact), fact.text("component"));
            if let (Some(datum), Some(row), Some(column)) = (
                fact.get(key).filter(|datum| **datum != Datum::Blank),
                self.draft.find(table, &[name]),
                table.column(key),
            ) {
                self.set(Cell { table, row, column }, datum, facts, fact);
            }
        }
        for (key, own) in [("delivery_charge", "order_cost"), ("min_order_value", "min_order_value")] {
            let stated = facts
                .rows
                .iter()
                .filter(|fact| fact.number(key) > Some(0.0))
                .into_group_map_by(|fact| fact.text("supplier"));
            for (supplier, rows) in stated.into_iter().sorted_by_key(|own| own.1[0].line) {
                match rows.iter().map(|fact| fact.get(key)).all_equal_value() {
                    Ok(Some(datum)) => {
                        let row = self.draft.row(Table::Suppliers, &[supplier], facts.label(), rows[0].line);
                        self.set(Cell::at(Table::Suppliers, row, own), datum, facts, rows[0]);
                    }
                    _ => self.cannot_place(facts, rows[0], key),
                }
            }
        }
    }

    /// A blank would win as instant.
    fn ask_about_lead_times(&mut self, rivals: &[usize]) {
        let offers = &self.draft.plant.offers;
        for &row in rivals.iter().filter(|&&row| {
            offers[row].lead_days.is_none() && rivals.iter().any(|&other| offers[other].lead_days() > 0.0)
        }) {
            let Some((sheet, line)) = self.draft.origins.get(&(Table::Offers, row)) else { continue };
            if self.dialogue.settle(&LEAD_TIME, || {
                format!("{sheet}, row {line} {}", quoted(&self.draft.plant.row_name(Table::Offers, row)))
            }) == "skip"
            {
                self.dialogue.leave_out(sheet, "as having no lead time", *line);
                self.draft.removed.insert((Table::Offers, row));
            }
        }
    }

    /// A rate is a share of the parts in a core. With no column for those, a core has as many as a product.
    pub(super) fn write_recoveries(&mut self, facts: &Facts<'a>) {
        let (layout, plant) = (facts.layout, &self.draft.plant);
        let mut in_a_product: HashMap<&str, f64> =
            plant.components.iter().map(|part| (part.name.as_str(), part.per_product())).collect();
        in_a_product.extend(plant.bill.iter().rev().map(|line| (line.component.as_str(), line.units())));
        let may_be_units = layout.column("rate").is_some_and(|index| {
            is_listed(&layout.columns[index].name, "yield")
                && !layout.columns[index].name.contains('%')
                && !layout.sheet.cells(index).any(|raw| raw.shown().contains('%'))
        });
        let mut rows = facts.rows.clone();
        for fact in rows.iter_mut().filter(|_| layout.context.trust != Trust::Own) {
            let Some(rate) = fact.number("rate") else { continue };
            let count = fact.number("units").unwrap_or_else(|| {
                let count = in_a_product
                    .get(fact.text("component"))
                    .copied()
                    .filter(|&count| count > 0.0)
                    .unwrap_or(1.0);
                let cell = || {
                    layout
                        .cell_in_words(fact, &format!("{}, with {} in a product", exact(rate), exact(count)))
                };
                if count != 1.0 && may_be_units && self.dialogue.settle(&RECOVERY, cell) == "units" {
                    1.0
                } else {
                    count
                }
            });
            fact.set("units", Datum::Number(times(count, rate)));
        }
        self.write_rows(facts, Table::Recoveries, &rows);
    }

    /// Stock below 0 that the user has said is owed.
    pub(super) fn add_what_is_owed(&mut self) {
        for (name, owed) in std::mem::take(&mut self.draft.owed) {
            let found = [Table::Products, Table::Components]
                .into_iter()
                .find_map(|table| Some(Cell::at(table, self.draft.find(table, &[&name])?, "demand")));
            let Some(cell) = found else { continue };
            let (old, periods) =
                (self.draft.plant.get(cell), period_count(&self.draft.plant.order).unwrap_or(1));
            let values: Vec<_> = (0..periods)
                .map(|period| {
                    Some(old.in_period(period).unwrap_or(0.0) + if period == 0 { owed } else { 0.0 })
                })
                .collect();
            self.draft.plant.set(cell, if periods > 1 { Value::ByPeriod(&values) } else { values[0].into() });
        }
    }
}
