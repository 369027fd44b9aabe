//! Tells a pasted list, whose rows go by their names, from cells that go where they are pasted.

use super::range::{Grid, Position, width_of};
use crate::formats::number::{self, Decimal, Spelling};
use crate::scenario::{Attribute, Kind, Plant, Unit};
use std::collections::HashSet;

type Block = [Vec<String>];

/// The block under a header, if pasting it in place would part names from their terms.
pub fn for_import(plant: &Plant, grid: &Grid, corner: Position, block: &Block) -> Option<Vec<Vec<String>>> {
    if width_of(block) < 2 {
        None
    } else if has_header(grid, block) {
        Some(block.to_vec())
    } else {
        moves_names(plant, grid, corner, block)
            .then(|| [&[header(plant, grid, corner.1, block)], block].concat())
    }
}

pub fn is_a_number(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && number::read(
            text,
            Kind::Amount(Unit::Money),
            Spelling { decimal: Decimal::Point, in_percent: None },
        )
        .is_ok()
}

fn is_a_name(column: &Attribute) -> bool {
    matches!(column.kind, Kind::Name | Kind::Reference(_))
}

/// A first row of words alone, over numbers or in the table's own words.
fn has_header(grid: &Grid, block: &Block) -> bool {
    let [first, second, ..] = block else { return false };
    let is_a_label = |cell: &String| {
        grid.table.columns().iter().any(|column| column.label.eq_ignore_ascii_case(cell.trim()))
    };
    let heads_a_number = |(cell, below): (&String, &String)| !cell.trim().is_empty() && is_a_number(below);
    !first.iter().any(|cell| is_a_number(cell))
        && (first.iter().any(is_a_label) || first.iter().zip(second).any(heads_a_number))
}

fn moves_names(plant: &Plant, grid: &Grid, (top, left): Position, block: &Block) -> bool {
    let (table, rows) = (grid.table, plant.rows(grid.table));
    let known: HashSet<&str> = (0..rows.count()).map(|row| rows.get(row, 0).text()).collect();
    let has_terms = block.iter().flatten().any(|cell| is_a_number(cell));
    block.iter().zip(top..).any(|(cells, shown)| {
        let own_row = grid.rows.get(shown).copied();
        cells.iter().map(|cell| cell.trim()).zip(left..).any(|(cell, across)| {
            let Some(&column) =
                grid.columns.get(across).filter(|&&column| is_a_name(&table.columns()[column]))
            else {
                return !is_a_number(cell) && known.contains(cell) && !cell.is_empty();
            };
            match own_row.map(|row| rows.get(row, column).text()) {
                Some(own) if own == cell => false,
                // A row with one name of its own may be renamed, but not after another.
                _ if table.key_columns() == 1 => known.contains(cell),
                own => own.is_some() && has_terms,
            }
        })
    })
}

/// Names and choices are known by their cells, and numbers by where they are pasted.
fn header(plant: &Plant, grid: &Grid, left: usize, block: &Block) -> Vec<String> {
    let described = |column: usize| &grid.table.columns()[column];
    let cells = |across: usize| {
        block
            .iter()
            .filter_map(move |row| row.get(across))
            .map(|cell| cell.trim())
            .filter(|cell| !cell.is_empty())
    };
    let fits = |across: usize, column: usize| match described(column).kind {
        Kind::Choice(words) => {
            cells(across).any(|cell| words.iter().any(|word| word.eq_ignore_ascii_case(cell)))
        }
        Kind::Name | Kind::Reference(_) => {
            let rows = plant.rows(grid.table);
            let names: HashSet<&str> = (0..rows.count()).map(|row| rows.get(row, column).text()).collect();
            cells(across).any(|cell| names.contains(cell))
        }
        _ => false,
    };
    let mut free = grid.columns.clone();
    let mut take =
        |is_it: &dyn Fn(usize) -> bool| Some(free.remove(free.iter().position(|&column| is_it(column))?));
    let mut columns: Vec<_> =
        (0..width_of(block)).map(|across| take(&|column| fits(across, column))).collect();
    for (across, column) in columns.iter_mut().enumerate().filter(|(_, column)| column.is_none()) {
        let holds_numbers = cells(across).any(is_a_number);
        let suits = |column: usize| described(column).kind.unit().is_some() == holds_numbers;
        let under_it = grid.columns.get(left + across).copied().filter(|_| left == 0);
        *column = take(&|column| Some(column) == under_it && suits(column)).or_else(|| {
            take(&|column| suits(column) && (!holds_numbers || grid.columns[left..].contains(&column)))
        });
    }
    let label = |column: usize| described(column).heading(&plant.order.currency);
    columns.into_iter().map(|column| column.map_or("?".into(), label)).collect()
}
