//! What a workbook holds beside its scenario, and would lose if Relot wrote it anew.

use super::cells::archive::{Archive, Node, walk};
use super::settings::SETTINGS;
use super::{Book, grids, write};
use crate::formats::grid::{Grid, column_letters};
use crate::report::sheets::Sheet;
use crate::scenario::{Attribute, Scenario, Table};
use crate::text::quoted;

/// The first that is found, such as "the sheet “Notes”". `scenario` is what the workbook was read to.
pub fn users_addition(bytes: &[u8], scenario: &Scenario) -> Option<String> {
    let own = write::sheets_of(scenario);
    let in_sheet = |grid: &Grid| match own.iter().find(|sheet| sheet.title == grid.name) {
        Some(sheet) => in_cells(grid, sheet),
        None if is_an_empty_table(grid) => None,
        None => Some(format!("the sheet {}", quoted(&grid.name))),
    };
    grids(bytes, Book::default()).ok()?.iter().find_map(in_sheet).or_else(|| beside_cells(bytes))
}

fn table_of(grid: &Grid) -> Option<Table> {
    Table::ALL.into_iter().find(|table| table.title() == grid.name)
}

fn is_an_empty_table(grid: &Grid) -> bool {
    table_of(grid).is_some() && grid.lines.len() <= 1
}

/// Whatever its unit in brackets, which has differed between releases.
fn is_one_of(fields: &[Attribute], heading: &str) -> bool {
    fields.iter().any(|field| heading.split(" (").next() == Some(field.label))
}

fn in_cells(grid: &Grid, own: &Sheet) -> Option<String> {
    let (header, rows) = grid.lines.split_first()?;
    let sheet = quoted(&grid.name);
    let fields = table_of(grid).map_or(&[][..], Table::columns);
    let is_own = |name: &String| own.header.contains(name) || is_one_of(fields, name);
    let is_added = |&column: &usize| {
        !is_own(&header.shown(column)) && grid.lines.iter().any(|line| line.get(column).is_some())
    };
    if let Some(column) = (0..grid.width()).find(is_added) {
        let name = header.get(column).map_or(column_letters(column), |raw| quoted(&raw.shown()));
        return Some(format!("the column {name} of {sheet}"));
    }
    if table_of(grid) != Some(Table::Order) {
        return (rows.len() > own.rows.len()).then(|| format!("the totals or remarks of {sheet}"));
    }
    let names = [fields, &SETTINGS].concat();
    let added = rows.iter().find(|line| !is_one_of(&names, &line.shown(0)))?;
    Some(format!("row {} of {sheet}", added.number))
}

fn beside_cells(bytes: &[u8]) -> Option<String> {
    let mut archive = Archive::open(bytes).ok()?;
    let mut found = None;
    for path in archive.targets("workbook.xml").into_values().filter(|path| path.contains("worksheets/")) {
        walk(&archive.part(&path), &mut |node| {
            let kind = match node {
                Node::Open("f", _) => Some("its formulas"),
                Node::Open("legacyDrawing", _) => Some("its comments"),
                Node::Open("drawing", _) => Some("its charts or pictures"),
                _ => None,
            };
            found = found.max(kind);
        });
    }
    found.map(String::from)
}
