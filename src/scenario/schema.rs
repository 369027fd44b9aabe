//! A description of every column, which files, validation, sweeps and the form all work from.

use super::records::{Assembler, Component, Machine, Material, Offer, Order, Route};
use crate::fuzzy::Goal;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Table {
    /// The file's top level, as a table of one row.
    Order,
    Components,
    Offers,
    Machines,
    Routes,
    Assemblers,
}

impl Table {
    pub const ALL: [Table; 6] =
        [Table::Order, Table::Components, Table::Offers, Table::Machines, Table::Routes, Table::Assemblers];
    pub const LISTS: [Table; 5] =
        [Table::Components, Table::Offers, Table::Machines, Table::Routes, Table::Assemblers];

    /// The tables whose rows are lots of a plan.
    pub const LOTS: [Table; 3] = [Table::Offers, Table::Routes, Table::Assemblers];

    pub fn key(self) -> &'static str {
        match self {
            Table::Order => "order",
            Table::Components => "components",
            Table::Offers => "offers",
            Table::Machines => "machines",
            Table::Routes => "routes",
            Table::Assemblers => "assemblers",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Table::Order => "Order",
            Table::Components => "Components",
            Table::Offers => "Offers",
            Table::Machines => "Machines",
            Table::Routes => "Routes",
            Table::Assemblers => "Assemblers",
        }
    }

    pub fn row_noun(self) -> &'static str {
        match self {
            Table::Order => "order",
            Table::Components => "component",
            Table::Offers => "offer",
            Table::Machines => "machine",
            Table::Routes => "route",
            Table::Assemblers => "assembler",
        }
    }

    /// How many of the leading columns identify a row.
    pub fn key_columns(self) -> usize {
        match self {
            Table::Order => 0,
            Table::Components => 1,
            Table::Offers => 3,
            Table::Machines => 1,
            Table::Routes => 2,
            Table::Assemblers => 1,
        }
    }

    pub fn max_rows(self) -> usize {
        match self {
            Table::Order => 1,
            Table::Components => 5_000,
            Table::Offers => 50_000,
            Table::Machines => 1_000,
            Table::Routes => 20_000,
            Table::Assemblers => 200,
        }
    }

    pub fn columns(self) -> &'static [Attribute] {
        match self {
            Table::Order => Order::COLUMNS,
            Table::Components => Component::COLUMNS,
            Table::Offers => Offer::COLUMNS,
            Table::Machines => Machine::COLUMNS,
            Table::Routes => Route::COLUMNS,
            Table::Assemblers => Assembler::COLUMNS,
        }
    }

    pub fn column(self, key: &str) -> Option<usize> {
        self.columns().iter().position(|column| column.key == key)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Products,
    Units,
    Money,
    Kg,
    Days,
    /// A fraction in files and a percentage on the page.
    Share,
}

impl Unit {
    pub fn of(goal: Goal) -> Self {
        match goal {
            Goal::Cost => Unit::Money,
            Goal::Co2 => Unit::Kg,
            Goal::LeadTime => Unit::Days,
        }
    }

    pub fn label(self, currency: &str) -> &str {
        match self {
            Unit::Products => "products",
            Unit::Units => "units",
            Unit::Money => currency,
            Unit::Kg => "kg",
            Unit::Days => "days",
            Unit::Share => "%",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Any text, or none.
    Label,
    Name,
    /// The name of a row in another table.
    Reference(Table),
    Material,
    Flag,
    /// Zero or more.
    Amount(Unit),
    /// More than zero.
    Positive(Unit),
    /// Zero or more, or absent.
    Optional(Unit),
    /// The whole number that a lot must be, or absent to leave it to the solver.
    Lock,
    Yield,
    DefectRate,
}

impl Kind {
    /// The unit of a number, or nothing for other kinds.
    pub fn unit(self) -> Option<Unit> {
        match self {
            Kind::Amount(unit) | Kind::Positive(unit) | Kind::Optional(unit) => Some(unit),
            Kind::Lock => Some(Unit::Units),
            Kind::Yield | Kind::DefectRate => Some(Unit::Share),
            Kind::Label | Kind::Name | Kind::Reference(_) | Kind::Material | Kind::Flag => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Attribute {
    pub key: &'static str,
    pub label: &'static str,
    pub kind: Kind,
    /// A file may leave it out, for the value that a new row has.
    pub optional: bool,
}

impl Attribute {
    pub fn unit<'a>(&self, currency: &'a str) -> &'a str {
        self.kind.unit().map_or("", |unit| unit.label(currency))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    Text(&'a str),
    Number(f64),
    Flag(bool),
    Absent,
}

impl From<Option<f64>> for Value<'_> {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Value::Absent, Value::Number)
    }
}

impl<'a> Value<'a> {
    pub fn text(self) -> &'a str {
        if let Value::Text(text) = self { text } else { "" }
    }

    pub fn number(self) -> Option<f64> {
        if let Value::Number(number) = self { Some(number) } else { None }
    }
}

/// A field's type. Setting a value of another type changes nothing.
pub(super) trait Field {
    fn get(&self) -> Value<'_>;
    fn set(&mut self, value: Value);
}

impl Field for String {
    fn get(&self) -> Value<'_> {
        Value::Text(self)
    }

    fn set(&mut self, value: Value) {
        if let Value::Text(text) = value {
            text.clone_into(self);
        }
    }
}

impl Field for f64 {
    fn get(&self) -> Value<'_> {
        Value::Number(*self)
    }

    fn set(&mut self, value: Value) {
        *self = value.number().unwrap_or(*self);
    }
}

impl Field for Option<f64> {
    fn get(&self) -> Value<'_> {
        Value::from(*self)
    }

    fn set(&mut self, value: Value) {
        *self = value.number();
    }
}

impl Field for bool {
    fn get(&self) -> Value<'_> {
        Value::Flag(*self)
    }

    fn set(&mut self, value: Value) {
        if let Value::Flag(flag) = value {
            *self = flag;
        }
    }
}

impl Field for Material {
    fn get(&self) -> Value<'_> {
        Value::Text(self.key())
    }

    fn set(&mut self, value: Value) {
        *self = Material::from_key(value.text()).unwrap_or(*self);
    }
}

pub(super) trait Record: Clone + Default {
    const COLUMNS: &'static [Attribute];
    fn field(&self, column: usize) -> &dyn Field;
    fn field_mut(&mut self, column: usize) -> &mut dyn Field;
}

/// A table of any record type.
pub trait Rows {
    fn count(&self) -> usize;
    fn get(&self, row: usize, column: usize) -> Value<'_>;
    fn set(&mut self, row: usize, column: usize, value: Value);
    fn append(&mut self) {}
    /// Puts a copy of a row right after it.
    fn duplicate(&mut self, _row: usize) {}
    fn delete(&mut self, _row: usize) {}
}

impl<R: Record> Rows for Vec<R> {
    fn count(&self) -> usize {
        self.len()
    }

    fn get(&self, row: usize, column: usize) -> Value<'_> {
        self[row].field(column).get()
    }

    fn set(&mut self, row: usize, column: usize, value: Value) {
        self[row].field_mut(column).set(value);
    }

    fn append(&mut self) {
        self.push(R::default());
    }

    fn duplicate(&mut self, row: usize) {
        self.insert(row + 1, self[row].clone());
    }

    fn delete(&mut self, row: usize) {
        self.remove(row);
    }
}

/// The order always has its one row.
impl Rows for Order {
    fn count(&self) -> usize {
        1
    }

    fn get(&self, _row: usize, column: usize) -> Value<'_> {
        self.field(column).get()
    }

    fn set(&mut self, _row: usize, column: usize, value: Value) {
        self.field_mut(column).set(value);
    }
}
