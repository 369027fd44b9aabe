//! What a scenario keeps of its imports: how the files were read, and where each value came from.

use super::{Cell, Plant, Table, read_date};
use crate::text;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};

const ROWS_NAMED: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Imported {
    /// By topic, the latest last.
    pub answers: Vec<(String, String)>,
    /// What each item is counted in, unless that is pieces.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub units: BTreeMap<String, String>,
    pub sheets: Vec<ImportedSheet>,
    pub sources: Vec<Source>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ImportedSheet {
    pub name: String,
    pub file: String,
    /// As the answer to what it holds.
    pub holds: String,
    /// By these, next week's sheet is known under another name.
    pub headers: Vec<String>,
}

/// The values that some rows of a sheet gave to one row of a table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    pub table: Table,
    /// As [`Plant::identities`] has them.
    pub names: Vec<String>,
    pub sheet: String,
    pub rows: Vec<usize>,
    /// By field, as they are typed. A value that differs now is the user's correction.
    pub values: BTreeMap<String, String>,
    /// For a list by period, the day on which its first period began.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub start_date: String,
    /// The period of each of the rows, from 1, unless each has all periods.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub periods: Vec<usize>,
    /// What this sheet alone has by period, where others add to the same list.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub part: Vec<f64>,
}

impl Plant {
    /// For each row, the names that tell it from the others from one week to the next. Rows that are alike are
    /// numbered from the second on.
    pub fn identities(&self, table: Table) -> Vec<Vec<String>> {
        let mut seen = HashMap::new();
        let identity = |row: usize| {
            let text = |key: &str| self.get(Cell::at(table, row, key)).text();
            let mut names = self.row_key(table, row);
            match table {
                Table::Steps => names.extend([text("machine"), text("after")]),
                Table::OpenOrders if text("reference").is_empty() => names.push(text("due")),
                Table::OpenOrders => names.push(text("reference")),
                _ => {}
            }
            let mut owned: Vec<String> = names.iter().map(|&name| name.into()).collect();
            let count = seen.entry(names).and_modify(|count| *count += 1).or_insert(1);
            owned.extend((*count > 1).then(|| count.to_string()));
            owned
        };
        (0..self.rows(table).count()).map(identity).collect()
    }
}

impl Source {
    /// The position in its lists of one of the plant's periods. The calendar may have moved on since.
    pub fn position_of(&self, period: usize, plant: &Plant) -> Option<usize> {
        period.checked_add_signed(read_date(&self.start_date).map_or(0, |start| plant.periods_since(start)))
    }

    /// A field's value as it was read. A single one holds in every period.
    pub fn value(&self, cell: Cell, period: Option<usize>, plant: &Plant) -> Option<&str> {
        let whole = self.values.get(cell.described().key)?;
        match period.filter(|_| cell.described().varies && whole.contains(';')) {
            Some(period) => whole.split(';').nth(self.position_of(period, plant)?).map(str::trim),
            None => Some(whole),
        }
    }

    fn rows_in(&self, period: Option<usize>, plant: &Plant) -> Vec<usize> {
        let position =
            period.filter(|_| !self.periods.is_empty()).map(|period| self.position_of(period, plant));
        let is_its = |&at: &usize| {
            position.is_none_or(|position| position.map(|own| own + 1) == self.periods.get(at).copied())
        };
        let mut rows: Vec<usize> = (0..self.rows.len()).filter(is_its).map(|at| self.rows[at]).collect();
        rows.dedup();
        rows
    }
}

impl Imported {
    /// "On hand, Seal: Stock, row 12 in “Monday.xlsx”.", and what that had if the cell has another value now.
    pub fn origin_in_words(&self, cell: Cell, period: Option<usize>, plant: &Plant) -> String {
        let names = plant.identities(cell.table).into_iter().nth(cell.row).unwrap_or_default();
        let is_a_name = cell.column < cell.table.key_columns();
        let gave_it = |source: &&Source| {
            source.table == cell.table
                && source.names == names
                && (is_a_name || source.value(cell, period, plant).is_some())
        };
        let sources: Vec<&Source> = self.sources.iter().filter(gave_it).collect();
        let place = |source: &&Source| {
            let rows = source.rows_in(period, plant);
            let more =
                (rows.len() > ROWS_NAMED).then(|| text::whole((rows.len() - ROWS_NAMED) as f64) + " more");
            let numbers: Vec<String> =
                rows.iter().take(ROWS_NAMED).map(usize::to_string).chain(more).collect();
            let rows = match rows.len() {
                0 => "nothing for this period".into(),
                count => format!("row{} {}", if count == 1 { "" } else { "s" }, text::listed(&numbers)),
            };
            let file =
                self.sheets.iter().find(|sheet| sheet.name == source.sheet && sheet.file != sheet.name);
            format!(
                "{}, {rows}{}",
                source.sheet,
                file.map(|sheet| format!(" in {}", text::quoted(&sheet.file))).unwrap_or_default()
            )
        };
        let now = period.map_or(plant.get(cell), |period| plant.get(cell).in_period(period).into());
        let was = sources.last().and_then(|source| source.value(cell, period, plant));
        let was = was.filter(|was| *was != now.in_words(cell.described().kind.unit()));
        let was = was.map(|was| {
            format!(
                " It was read as {}, and has been changed since.",
                if was.is_empty() { "blank" } else { was }
            )
        });
        match sources.iter().map(place).collect::<Vec<_>>().join("; ") {
            places if places.is_empty() => format!("{}: not from a file.", plant.cell_name(cell)),
            places => format!("{}: {places}.{}", plant.cell_name(cell), was.unwrap_or_default()),
        }
    }
}
