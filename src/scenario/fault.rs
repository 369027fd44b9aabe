//! Mistakes in a scenario, each with its place.

use super::{Attribute, CALENDAR_FIELDS, Plant, Table, UNCERTAINTY_FIELDS, Unit};
use crate::fuzzy::Goal;
use crate::sorting::Sort;
use crate::text;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Cell {
    pub table: Table,
    pub row: usize,
    pub column: usize,
}

impl Cell {
    /// The cell of a column that the table is known to have.
    pub fn at(table: Table, row: usize, key: &str) -> Self {
        Self { table, row, column: table.column(key).expect("a column of this table") }
    }

    pub fn described(self) -> &'static Attribute {
        &self.table.columns()[self.column]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Table(Table),
    Row(Table, usize),
    Cell(Cell),
    Curve(Goal),
    Point(Goal, usize),
    Shape(Goal),
    Operator,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub place: Place,
    /// A whole sentence that can stand beside the place without naming it.
    pub cause: String,
}

impl Fault {
    pub fn new(place: Place, cause: impl Into<String>) -> Self {
        Self { place, cause: cause.into() }
    }

    /// The faults of both lists, with only the first at each place, in the order of their places.
    pub fn merged(
        first: impl IntoIterator<Item = Fault>,
        second: impl IntoIterator<Item = Fault>,
    ) -> Vec<Fault> {
        let mut faults: Vec<Fault> = first.into_iter().chain(second).collect();
        faults.sort_on(|fault| fault.place);
        faults.dedup_by_key(|fault| fault.place);
        faults
    }

    /// The place and the cause, in the names of the file.
    pub fn in_file(&self, plant: &Plant) -> String {
        let key = |column: &Attribute| {
            if CALENDAR_FIELDS.contains(&column.key) {
                return format!("calendar, {}", column.key);
            }
            let mut nested = UNCERTAINTY_FIELDS.iter().flat_map(|(_, fields)| fields.iter());
            nested
                .find(|field| field.1 == column.key)
                .map_or(column.key.to_owned(), |field| format!("demand_uncertainty, {}", field.0))
        };
        self.describe(plant, &|_, row| row + 1, Table::key, key, |goal| format!("goals, {}", goal.key()))
            + &self.fraction_meant(plant).unwrap_or_default()
    }

    /// The page has percentages where the file has fractions, which invites a 95 for 0.95.
    fn fraction_meant(&self, plant: &Plant) -> Option<String> {
        let Place::Cell(cell) = self.place else { return None };
        let number = plant.get(cell).number().filter(|&number| number > 1.0 && number <= 100.0)?;
        (cell.described().kind.unit() == Some(Unit::Share)).then(|| {
            format!(
                " As a fraction, {} % is {}.",
                text::exact(number),
                text::exact(text::shifted(number, -2))
            )
        })
    }

    /// The place and the cause, in the words of the form.
    pub fn on_page(&self, plant: &Plant) -> String {
        self.in_sheet(plant, &|_, row| row + 1)
    }

    /// The same, with rows numbered as they are in a spreadsheet.
    pub fn in_sheet(&self, plant: &Plant, row_number: &dyn Fn(Table, usize) -> usize) -> String {
        self.describe(
            plant,
            row_number,
            Table::title,
            |column| column.label.to_owned(),
            |goal| format!("{} curve", goal.title()),
        )
    }

    fn describe(
        &self,
        plant: &Plant,
        row_number: &dyn Fn(Table, usize) -> usize,
        table_name: fn(Table) -> &'static str,
        column_name: fn(&Attribute) -> String,
        curve_name: fn(Goal) -> String,
    ) -> String {
        let row_name = |table: Table, row: usize| {
            let numbered = format!("{}, row {}", table_name(table), row_number(table, row));
            if plant.row_key(table, row).iter().any(|part| part.is_empty()) {
                return numbered;
            }
            format!("{numbered} {}", text::quoted(&plant.row_name(table, row)))
        };
        let place = match self.place {
            Place::Table(Table::Order) | Place::Row(Table::Order, _) => return self.cause.clone(),
            Place::Table(table) => table_name(table).to_owned(),
            Place::Row(table, row) => row_name(table, row),
            Place::Cell(cell) if cell.table == Table::Order => column_name(cell.described()),
            Place::Cell(cell) => {
                format!("{}, {}", row_name(cell.table, cell.row), column_name(cell.described()))
            }
            Place::Curve(goal) => curve_name(goal),
            Place::Shape(goal) => format!("{}, shape", curve_name(goal)),
            Place::Operator => "operator".to_owned(),
            Place::Point(goal, point) => format!("{}, point {}", curve_name(goal), point + 1),
        };
        format!("{place}: {}", self.cause)
    }
}
