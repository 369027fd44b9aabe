//! Finds the header of a table, under any title rows, and matches its names to columns.

use super::{Line, Raw};
use crate::scenario::Attribute;

const MOST_TITLE_ROWS: usize = 50;

/// Other names that planners' own sheets have for a column.
const SYNONYMS: [(&str, &[&str]); 9] = [
    ("name", &["component", "part", "machine", "assembler", "supplier"]),
    ("component", &["part"]),
    ("supplier", &["vendor"]),
    ("unit_cost", &["price", "unitprice"]),
    ("order_cost", &["orderingcost"]),
    ("co2_kg", &["co2", "co2perunit"]),
    ("defect_rate", &["defects"]),
    ("min_units", &["min", "minimumorder", "moq"]),
    ("max_units", &["max", "maximumorder"]),
];

pub struct Header {
    pub names: Vec<String>,
    /// For each name, the column that it is read into.
    pub assigned: Vec<Option<usize>>,
    /// How many lines come before the data.
    pub depth: usize,
}

pub fn heading(column: &Attribute, currency: &str) -> String {
    match column.unit(currency) {
        "" => column.label.to_owned(),
        unit => format!("{} ({unit})", column.label),
    }
}

fn simplified(name: &str) -> String {
    name.replace('₂', "2").chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The name, and the unit in brackets after it.
fn split(name: &str) -> (String, String) {
    let (stem, unit) = name.split_once(['(', '[']).unwrap_or((name, ""));
    (simplified(stem), simplified(unit))
}

/// Whether two names are the same but for case, marks between words, and a unit in brackets.
pub fn is_same_name(name: &str, own: &str) -> bool {
    split(name).0 == simplified(own)
}

/// A unit in the header must be the column's own: "CO₂ (t)" is not read as kilograms.
fn matches(name: &str, column: &Attribute) -> bool {
    let ((stem, unit), own_unit) = (split(name), simplified(column.unit("money")));
    let synonyms =
        SYNONYMS.iter().filter(|entry| entry.0 == column.key).flat_map(|entry| entry.1.iter().copied());
    let is_named = [column.key, column.label].into_iter().chain(synonyms).map(simplified).any(|own| {
        stem == own || stem == own + &own_unit || (stem.clone() + &unit == simplified(column.key))
    });
    let fits = match own_unit.as_str() {
        "kg" => unit.starts_with("kg"),
        "days" => ["d", "day", "days"].contains(&unit.as_str()),
        _ => true,
    };
    is_named && (unit.is_empty() || fits)
}

pub fn says_percent(name: &str) -> Option<bool> {
    let lower = name.to_lowercase();
    if lower.contains('%') || lower.contains("percent") {
        Some(true)
    } else {
        lower.contains("fraction").then_some(false)
    }
}

impl Header {
    pub fn of_names(names: Vec<String>, columns: &[Attribute]) -> Self {
        let mut assigned = Vec::new();
        for name in &names {
            assigned.push(
                columns
                    .iter()
                    .position(|column| !name.is_empty() && matches(name, column))
                    .filter(|column| !assigned.contains(&Some(*column))),
            );
        }
        Self { names, assigned, depth: 0 }
    }

    /// The line that names the most columns. Failing that, the first line if it has no numbers, or none.
    pub fn find(lines: &[Line], columns: &[Attribute]) -> Self {
        let width = lines.iter().flat_map(|line| &line.cells).map(|cell| cell.0 + 1).max().unwrap_or(0);
        let of = |depth: usize| {
            let names: Vec<String> = (0..width)
                .map(|source| {
                    lines[..depth]
                        .last()
                        .and_then(|line| line.get(source))
                        .map(Raw::shown)
                        .unwrap_or_default()
                })
                .collect();
            Self { depth, ..Self::of_names(names, columns) }
        };
        let best = (1..=lines.len().min(MOST_TITLE_ROWS)).rev().map(of).max_by_key(Header::matched);
        best.filter(|header| header.matched() > 0).unwrap_or_else(|| {
            let is_words = |line: &Line| {
                line.cells.iter().all(|cell| !cell.1.shown().starts_with(|c: char| c.is_ascii_digit()))
            };
            of(usize::from(lines.len() > 1 && is_words(&lines[0]) && !is_words(&lines[1])))
        })
    }

    pub fn matched(&self) -> usize {
        self.assigned.iter().flatten().count()
    }

    /// Names that are not read but look as if they were meant to be: a slip, a repeat, or another unit.
    pub fn doubts(&self, columns: &[Attribute]) -> Vec<String> {
        let unread = self
            .names
            .iter()
            .zip(&self.assigned)
            .filter(|(name, assigned)| assigned.is_none() && !name.is_empty());
        let doubt = |(name, _): (&String, _)| {
            let quoted = crate::text::quoted(name);
            if let Some(column) = columns.iter().find(|column| matches(name, column)) {
                return Some(format!("The column {quoted} is a second one for {}.", column.label));
            }
            let free = columns.iter().enumerate().filter(|(index, _)| !self.assigned.contains(&Some(*index)));
            let is_near =
                |own: &str| strsim::normalized_damerau_levenshtein(&split(name).0, &simplified(own)) >= 0.75;
            let meant =
                free.map(|(_, column)| column).find(|column| is_near(column.label) || is_near(column.key))?;
            Some(format!("There is no column {quoted}. Did you mean “{}”?", heading(meant, "")))
        };
        unread.filter_map(doubt).collect()
    }
}
