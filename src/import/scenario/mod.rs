//! The last stage: facts are written to the tables, each with its sheet and row.

mod changes;
mod complete;
mod draft;
mod flows;
pub mod goals;
mod items;
mod lists;
pub mod order;
mod placing;
mod refresh;
mod routing;
mod summary;

pub use changes::changes;
pub use draft::Draft;
pub use refresh::Earlier;
pub use summary::{contents, totals};

use super::calendar::Spans;
use super::dialogue::Dialogue;
use super::facts::Facts;
use super::items::Items;
use super::subject::Subject::{self, ByPeriod, List};
use super::subject::{DEMAND, RETURNS};
use super::words::{mentions, sheets};
use crate::network::Network;
use crate::scenario::{Fault, Place, Scenario, Table};
use itertools::Itertools;

pub struct Writer<'a, 'w> {
    pub draft: Draft<'a>,
    /// For each sheet's facts, unless there is no calendar.
    pub spans: Option<&'w [Spans]>,
    pub all: &'w [Facts<'a>],
    pub items: &'w Items,
    /// What the same sheets gave last time, if these replace them.
    pub earlier: Option<&'w Earlier<'w>>,
    /// Whether the rows go that the sheets for a table do not have.
    pub removes_others: bool,
    pub dialogue: &'w mut Dialogue,
}

/// A sheet comes after those whose rows it names, and a capacity before the times that are counted against it.
fn turn(subject: Subject) -> usize {
    use Table::*;
    let first = [
        List(Products),
        DEMAND,
        List(Cores),
        RETURNS,
        List(Components),
        List(Offers),
        List(Suppliers),
        List(Machines),
        List(Assemblers),
    ];
    first.iter().position(|&own| own == subject).unwrap_or(match subject {
        ByPeriod(Machines | Assemblers, _) => first.len(),
        List(table) => 2 * first.len() + table as usize,
        _ => usize::MAX,
    })
}

impl<'a, 'w> Writer<'a, 'w> {
    pub fn write(mut self) -> Draft<'a> {
        let all = self.all;
        let mut lists = flows::Lists::default();
        for at in (0..all.len())
            .sorted_by_key(|&at| (turn(all[at].subject), mentions(all[at].label(), sheets::STOCK)))
        {
            let facts = &all[at];
            match (facts.subject, self.spans) {
                (List(Table::Routes | Table::Builds | Table::Steps), _) => self.write_work(facts),
                (List(Table::Recoveries), _) => self.write_recoveries(facts),
                (subject, _) if subject.is_a_list_of_items() => self.write_items(facts),
                (List(table), _) => self.write_rows(facts, table, &facts.rows),
                (ByPeriod(..), Some(spans)) => self.gather(facts, &spans[at], &mut lists),
                _ => {}
            }
        }
        self.write_lists(lists);
        self.pass_on_to_offers();
        self.pass_on_weights();
        self.remove_others();
        if !self.draft.unread.contains(&Table::Order) {
            self.complete();
        }
        self.draft
    }

    fn with_subject(&self, subject: Subject) -> impl Iterator<Item = &'w Facts<'a>> + use<'a, 'w> {
        self.all.iter().filter(move |facts| facts.subject == subject)
    }

    /// Whether the sheets are a whole scenario's, as Relot writes them.
    fn is_whole(&self) -> bool {
        self.all.iter().any(Facts::is_own)
    }
}

impl Draft<'_> {
    /// Takes the removed rows out, and keeps the origins of the others.
    pub fn remove_rows(&mut self) {
        for &(table, row) in self.removed.iter().rev() {
            self.plant.rows_mut(table).delete(row);
        }
        let removed: Vec<(Table, usize)> = std::mem::take(&mut self.removed).into_iter().collect();
        let moved = |(table, row): (Table, usize)| {
            let above =
                removed.binary_search(&(table, row)).err()? - removed.partition_point(|own| own.0 < table);
            Some((table, row - above))
        };
        self.origins = self.origins.drain().filter_map(|(row, origin)| Some((moved(row)?, origin))).collect();
    }

    /// What validation finds, but for what is named already or merely follows from that. The mistakes that
    /// the open scenario has elsewhere are not the import's.
    pub fn mistakes(&self, scenario: &Scenario) -> Vec<String> {
        let origin = |place: Place| match place {
            Place::Cell(cell) => Some((cell.table, self.origins.get(&(cell.table, cell.row))?)),
            Place::Row(table, row) => Some((table, self.origins.get(&(table, row))?)),
            _ => None,
        };
        let follows = |place: Place| match place {
            Place::Table(table) => self.unread.contains(&table),
            Place::Cell(cell) => {
                cell.described().kind.tables().iter().any(|other| self.unread.contains(other))
            }
            _ => false,
        };
        let is_own = |fault: &Fault| {
            let is_of_a_table =
                matches!(fault.place, Place::Table(table) if self.origins.keys().any(|row| row.0 == table));
            (self.is_new || is_of_a_table || origin(fault.place).is_some())
                && !self.faulty.contains(&fault.place)
                && !follows(fault.place)
        };
        let named = |fault: Fault| match origin(fault.place) {
            Some((table, &(sheet, line))) => {
                fault.in_sheet(&scenario.plant, &|_, _| line).replacen(table.title(), sheet, 1)
            }
            None if matches!(fault.place, Place::Cell(cell) if cell.table == Table::Order) => {
                format!("Order, {}", fault.on_page(&scenario.plant))
            }
            None => fault.on_page(&scenario.plant),
        };
        let faults =
            if self.is_new { scenario.validate().err() } else { Network::new(scenario.plant.clone()).err() };
        faults.into_iter().flatten().filter(is_own).map(named).collect()
    }
}
