//! Names that are written once, for the rows under them too.

use super::Layout;
use super::lexicon::Role;
use crate::formats::grid::Line;

pub struct Groups {
    /// The columns of required names, each with whether the list groups by it.
    names: Vec<(usize, bool)>,
    /// What a row that continues an offer with another price break shares with it.
    shared: Vec<usize>,
    /// The other columns that tell rows apart.
    choices: Vec<usize>,
    above: Line,
}

/// In a list that writes a name again on the next row, a blank is an omission.
pub fn is_grouped_by(lines: &[&Line], column: usize) -> bool {
    !lines.windows(2).any(|pair| pair[0].get(column).is_some() && pair[0].get(column) == pair[1].get(column))
}

impl Groups {
    pub fn new(layout: &Layout, lines: &[&Line], keys: &[(usize, usize)]) -> Self {
        let is_required = |key: &&(usize, usize)| {
            layout.table.key_columns() > 1 && layout.lexicon.fields[key.0].is_required()
        };
        let units = (0..layout.columns.len())
            .filter(|&column| matches!(layout.columns[column].role, Role::Currency | Role::UnitOf(_)));
        let has_quantities = layout.has(Role::BreakUnits)
            || layout.table.column("min_units").is_some_and(|field| layout.has(Role::Field(field)));
        Self {
            names: keys.iter().filter(is_required).map(|key| (key.1, is_grouped_by(lines, key.1))).collect(),
            shared: keys.iter().map(|key| key.1).chain(units).filter(|_| has_quantities).collect(),
            choices: keys
                .iter()
                .filter(|key| !layout.lexicon.fields[key.0].is_required())
                .map(|key| key.1)
                .collect(),
            above: Line::default(),
        }
    }

    pub fn end(&mut self) {
        self.above.cells.clear();
    }

    /// Whether the line is a name that can head a group.
    pub fn start_with(&mut self, line: &Line) -> bool {
        let is_a_name =
            line.cells.len() == 1 && self.names.iter().any(|name| name.0 == line.cells[0].0 && name.1);
        if is_a_name {
            self.above = line.clone();
        }
        is_a_name
    }

    pub fn filled(&mut self, line: &Line) -> Line {
        let continues = self.names.iter().all(|name| line.get(name.0).is_none());
        let mut grouped = self.names.iter().filter(|name| name.1).map(|name| name.0).collect::<Vec<_>>();
        let mut row = line.clone();
        // A material is part of the group if it stands before the row's own name, as in a pivot table.
        let own = self.names.iter().map(|name| name.0).filter(|&column| line.get(column).is_some()).min();
        if grouped.iter().any(|&column| line.get(column).is_none()) {
            grouped.extend(self.choices.iter().filter(|&&column| Some(column) < own));
        }
        for &column in if continues { &self.shared } else { &grouped } {
            row.cells.extend(
                self.above
                    .get(column)
                    .filter(|_| line.get(column).is_none())
                    .map(|raw| (column, raw.clone())),
            );
        }
        self.above = row.clone();
        row
    }
}
