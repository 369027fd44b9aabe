//! The tables of a scenario.

use super::Attribute;
use super::records::{Assembler, Component, Machine, Offer, Order, Route, Supplier};
use super::rows::Record;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Table {
    /// The file's top level, as a table of one row.
    Order,
    Components,
    Offers,
    Suppliers,
    Machines,
    Routes,
    Assemblers,
}

struct Description {
    key: &'static str,
    title: &'static str,
    row_noun: &'static str,
    key_columns: usize,
    max_rows: usize,
    columns: &'static [Attribute],
}

impl Table {
    pub const ALL: [Table; 7] = {
        use Table::{Assemblers, Components, Machines, Offers, Order, Routes, Suppliers};
        [Order, Components, Offers, Suppliers, Machines, Routes, Assemblers]
    };
    pub const LISTS: [Table; 6] = *Self::ALL.last_chunk().expect("all but the order");

    /// The tables whose rows are lots of a plan.
    pub const LOTS: [Table; 3] = [Table::Offers, Table::Routes, Table::Assemblers];

    fn description(self) -> Description {
        let (key, title, row_noun, key_columns, max_rows, columns) = match self {
            Table::Order => ("order", "Order", "order", 0, 1, Order::COLUMNS),
            Table::Components => ("components", "Components", "component", 1, 5_000, Component::COLUMNS),
            Table::Offers => ("offers", "Offers", "offer", 3, 50_000, Offer::COLUMNS),
            Table::Suppliers => ("suppliers", "Suppliers", "supplier", 1, 5_000, Supplier::COLUMNS),
            Table::Machines => ("machines", "Machines", "machine", 1, 1_000, Machine::COLUMNS),
            Table::Routes => ("routes", "Routes", "route", 2, 20_000, Route::COLUMNS),
            Table::Assemblers => ("assemblers", "Assemblers", "assembler", 1, 200, Assembler::COLUMNS),
        };
        Description { key, title, row_noun, key_columns, max_rows, columns }
    }

    pub fn key(self) -> &'static str {
        self.description().key
    }

    pub fn title(self) -> &'static str {
        self.description().title
    }

    pub fn row_noun(self) -> &'static str {
        self.description().row_noun
    }

    /// How many of the leading columns identify a row.
    pub fn key_columns(self) -> usize {
        self.description().key_columns
    }

    pub fn max_rows(self) -> usize {
        self.description().max_rows
    }

    pub fn columns(self) -> &'static [Attribute] {
        self.description().columns
    }

    pub fn column(self, key: &str) -> Option<usize> {
        self.columns().iter().position(|column| column.key == key)
    }
}
