//! The tables of a scenario.

use super::Attribute;
use super::records::{
    Assembler, BillLine, Build, Component, Core, Machine, Offer, OpenOrder, Order, Product, Recovery, Route,
    Step, Substitute, Supplier,
};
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
    Products,
    Bill,
    Builds,
    Cores,
    Recoveries,
    Steps,
    Substitutes,
    OpenOrders,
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
    pub const ALL: [Table; 15] = {
        use Table::*;
        [
            Order,
            Components,
            Offers,
            Suppliers,
            Machines,
            Routes,
            Assemblers,
            Products,
            Bill,
            Builds,
            Cores,
            Recoveries,
            Steps,
            Substitutes,
            OpenOrders,
        ]
    };
    pub const LISTS: [Table; 14] = *Self::ALL.last_chunk().expect("all but the order");
    /// The lists of a single order of one product.
    pub const OF_AN_ORDER: [Table; 6] = *Self::LISTS.first_chunk().expect("the first lists");

    /// The tables whose rows can lock a lot.
    pub const WITH_LOCKS: [Table; 5] =
        [Table::Offers, Table::Routes, Table::Assemblers, Table::Builds, Table::Cores];

    pub fn list_named(key: &str) -> Option<Self> {
        Self::LISTS.into_iter().find(|table| table.key() == key)
    }

    fn description(self) -> Description {
        let (key, title, row_noun, key_columns, max_rows, columns) = match self {
            Table::Order => ("order", "Order", "order", 0, 1, Order::COLUMNS),
            Table::Components => ("components", "Components", "component", 1, 5_000, Component::COLUMNS),
            Table::Offers => ("offers", "Offers", "offer", 3, 50_000, Offer::COLUMNS),
            Table::Suppliers => ("suppliers", "Suppliers", "supplier", 1, 5_000, Supplier::COLUMNS),
            Table::Machines => ("machines", "Machines", "machine", 1, 1_000, Machine::COLUMNS),
            Table::Routes => ("routes", "Routes", "route", 2, 20_000, Route::COLUMNS),
            Table::Assemblers => ("assemblers", "Assemblers", "assembler", 1, 200, Assembler::COLUMNS),
            Table::Products => ("products", "Products", "product", 1, 500, Product::COLUMNS),
            Table::Bill => ("bill", "Bill", "bill line", 2, 50_000, BillLine::COLUMNS),
            Table::Builds => ("builds", "Builds", "build", 2, 10_000, Build::COLUMNS),
            Table::Cores => ("cores", "Cores", "core", 1, 500, Core::COLUMNS),
            Table::Recoveries => ("recoveries", "Recoveries", "recovery", 2, 20_000, Recovery::COLUMNS),
            Table::Steps => ("steps", "Steps", "step", 1, 50_000, Step::COLUMNS),
            Table::Substitutes => ("substitutes", "Substitutes", "substitute", 2, 5_000, Substitute::COLUMNS),
            Table::OpenOrders => {
                ("open_orders", "Orders placed", "open order", 1, 50_000, OpenOrder::COLUMNS)
            }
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

    /// Whether several rows may have one key, as an item has several steps.
    pub fn may_repeat_keys(self) -> bool {
        matches!(self, Table::Steps | Table::OpenOrders)
    }

    /// How many of the leading columns identify a row.
    pub fn key_columns(self) -> usize {
        self.description().key_columns
    }

    /// What a planner would call the row with this key, such as "Frame from Recycler 2 (recycled)".
    pub fn row_name(self, key: &[&str]) -> String {
        match *key {
            [component, supplier, material] => format!("{component} from {supplier} ({material})"),
            [whole, part] if matches!(self, Table::Bill | Table::Recoveries) => format!("{part} in {whole}"),
            [component, substitute] if self == Table::Substitutes => format!("{substitute} for {component}"),
            [component, machine] => format!("{component} on {machine}"),
            [name] => name.to_owned(),
            _ => String::new(),
        }
    }

    pub fn max_rows(self) -> usize {
        self.description().max_rows
    }

    pub fn columns(self) -> &'static [Attribute] {
        self.description().columns
    }

    /// The leading columns, without those for stock, lots and the calendar.
    pub fn columns_of_an_order(self) -> &'static [Attribute] {
        let first_other = match self {
            Table::Order => self.column("periods"),
            Table::Components => self.column("receipts"),
            Table::Suppliers => self.column("min_order_value"),
            Table::Machines | Table::Assemblers => self.column("overtime_cost"),
            Table::Routes | Table::Builds | Table::Cores => self.column("days"),
            Table::Products => self.column("in_progress"),
            _ => None,
        };
        &self.columns()[..first_other.unwrap_or(self.columns().len())]
    }

    pub fn column(self, key: &str) -> Option<usize> {
        self.columns().iter().position(|column| column.key == key)
    }
}
