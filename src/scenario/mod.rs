//! What a planner enters: the tables of a plant and three curves, with their validation.

mod attribute;
mod co2_target;
mod dates;
mod demand;
mod edit;
mod fault;
mod imported;
mod records;
mod rows;
mod structure;
mod table;
mod totals;
mod transport;
mod validate;
mod validate_calendar;
mod validate_goals;

pub use attribute::{Attribute, Blank, Kind, PriceBreak, Unit, Value};
pub use co2_target::{Against, Asked, Baseline, Co2Target, Operation, Sum};
pub use dates::{WEEKDAYS, WorkingDays, listed_in, read_date, read_weekday};
pub use demand::{UNCERTAINTY_FIELDS, Uncertainty, uncertainty_kind_of};
pub use edit::Edit;
pub use fault::{Cell, Fault, Place};
pub use imported::{Imported, ImportedSheet, Source};
pub use records::{
    Assembler, BillLine, Build, CapacityUnit, Component, Core, Machine, Material, Offer, OpenOrder, Order,
    Product, Recovery, Route, Step, Substitute, Supplier, WhenShort,
};
pub use rows::{Record, Rows};
pub use structure::{Names, Origin, Structure};
pub use table::Table;
pub use validate::{
    LEAST_POSITIVE, LEAST_YIELD, MAX_LISTED, MAX_LOT, MAX_PRICE_BREAKS, MAX_TEXT_CHARS, check_plant,
};
pub use validate_calendar::{CALENDAR_FIELDS, MAX_PERIODS};
pub use validate_goals::{MAX_POINTS, check_curves};

use crate::fuzzy::{self, Goal, Goals};
use crate::text;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Everything but the curves. It may hold mistakes; only one without any compiles to a network.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plant {
    pub order: Order,
    pub components: Vec<Component>,
    pub offers: Vec<Offer>,
    pub suppliers: Vec<Supplier>,
    pub machines: Vec<Machine>,
    pub routes: Vec<Route>,
    pub assemblers: Vec<Assembler>,
    pub products: Vec<Product>,
    pub bill: Vec<BillLine>,
    pub builds: Vec<Build>,
    pub cores: Vec<Core>,
    pub recoveries: Vec<Recovery>,
    pub steps: Vec<Step>,
    pub substitutes: Vec<Substitute>,
    pub open_orders: Vec<OpenOrder>,
}

/// The plant is shared, so that dragging a curve copies no table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub plant: Arc<Plant>,
    pub goals: Goals,
    pub imported: Option<Arc<Imported>>,
    pub target: Co2Target,
}

impl Scenario {
    pub fn new(plant: impl Into<Arc<Plant>>, goals: Goals) -> Self {
        Self { plant: plant.into(), goals, imported: None, target: Co2Target::default() }
    }

    /// With no rows and no curves.
    pub fn blank() -> Self {
        Self::new(Plant::default(), Goals::from_fn(|_| fuzzy::Curve::missing()))
    }

    /// As links and pins have it, which are not refreshed.
    pub fn without_imports(&self) -> Self {
        Self { imported: None, ..self.clone() }
    }

    /// With the curves that Relot has fitted counted as the user's own, so that a file holds them.
    pub fn with_fitted_curves_kept(&self) -> Self {
        let mut kept = self.clone();
        for goal in Goal::ALL.into_iter().filter(|&goal| self.goals[goal].origin == fuzzy::Origin::Fitted) {
            kept.goals[goal].origin = fuzzy::Origin::Given;
        }
        kept
    }
}

impl Plant {
    pub fn rows(&self, table: Table) -> &dyn Rows {
        match table {
            Table::Order => &self.order,
            Table::Components => &self.components,
            Table::Offers => &self.offers,
            Table::Suppliers => &self.suppliers,
            Table::Machines => &self.machines,
            Table::Routes => &self.routes,
            Table::Assemblers => &self.assemblers,
            Table::Products => &self.products,
            Table::Bill => &self.bill,
            Table::Builds => &self.builds,
            Table::Cores => &self.cores,
            Table::Recoveries => &self.recoveries,
            Table::Steps => &self.steps,
            Table::Substitutes => &self.substitutes,
            Table::OpenOrders => &self.open_orders,
        }
    }

    pub fn rows_mut(&mut self, table: Table) -> &mut dyn Rows {
        match table {
            Table::Order => &mut self.order,
            Table::Components => &mut self.components,
            Table::Offers => &mut self.offers,
            Table::Suppliers => &mut self.suppliers,
            Table::Machines => &mut self.machines,
            Table::Routes => &mut self.routes,
            Table::Assemblers => &mut self.assemblers,
            Table::Products => &mut self.products,
            Table::Bill => &mut self.bill,
            Table::Builds => &mut self.builds,
            Table::Cores => &mut self.cores,
            Table::Recoveries => &mut self.recoveries,
            Table::Steps => &mut self.steps,
            Table::Substitutes => &mut self.substitutes,
            Table::OpenOrders => &mut self.open_orders,
        }
    }

    pub fn get(&self, cell: Cell) -> Value<'_> {
        self.rows(cell.table).get(cell.row, cell.column)
    }

    /// A cell's value, or if it is blank, the value that stands for that.
    pub fn filled(&self, cell: Cell) -> Value<'_> {
        match (self.get(cell), cell.described().blank) {
            (Value::Absent, Blank::Means(value)) | (value, _) => value,
        }
    }

    pub fn set(&mut self, cell: Cell, value: Value) {
        self.rows_mut(cell.table).set(cell.row, cell.column, value);
    }

    pub fn has_calendar(&self) -> bool {
        let Order { periods, period_days, arrive_by_day, holding_rate, .. } = self.order;
        periods.or(period_days).or(arrive_by_day).or(holding_rate).is_some()
            || !self.order.start_date.is_empty()
            || self.order.when_short.is_some()
            || self.order.months.is_some()
            || self.order.frozen_periods.or(self.order.least_gain).is_some()
            || self.order.working_days.as_ref().or(self.order.holidays.as_ref()).is_some()
    }

    /// Whether it is one order of one product on one level, with no cores, no stock to keep and plain lots.
    pub fn is_single_order(&self) -> bool {
        let has_other_rows =
            Table::LISTS[Table::OF_AN_ORDER.len()..].iter().any(|&table| self.rows(table).count() > 0);
        let has_other_columns =
            |table: Table| self.rows(table).has_any_from(table.columns_of_an_order().len());
        !(self.has_calendar()
            || has_other_rows
            || Table::OF_AN_ORDER.into_iter().any(has_other_columns)
            || self.offers.iter().any(|offer| offer.pack_units.is_some_and(|units| units.fract() != 0.0)))
    }

    /// The lists that a plant of its kind has.
    pub fn tables(&self) -> &'static [Table] {
        if self.is_single_order() { &Table::OF_AN_ORDER } else { &Table::LISTS }
    }

    /// A single order has no use for those of stock and the calendar.
    pub fn columns(&self, table: Table) -> &'static [Attribute] {
        if self.is_single_order() { table.columns_of_an_order() } else { table.columns() }
    }

    /// A column's cells, from the first row down.
    pub fn cells(&self, table: Table, key: &str) -> impl Iterator<Item = Cell> + use<> {
        let first = Cell::at(table, 0, key);
        (0..self.rows(table).count()).map(move |row| Cell { row, ..first })
    }

    pub fn period_noun(&self) -> &'static str {
        match self.order.period_days {
            _ if self.order.months() => "month",
            Some(1.0) => "day",
            Some(7.0) => "week",
            _ => "period",
        }
    }

    /// "week 3".
    pub fn period_in_words(&self, period: usize) -> String {
        format!("{} {}", self.period_noun(), period + 1)
    }

    /// Whether it was placed from a plan of this calendar, and not before a roll or a refresh.
    pub fn is_freshly_placed(&self, order: &OpenOrder) -> bool {
        order.placed_on.as_ref().is_some_and(|date| *date >= self.order.start_date)
    }

    /// "3", or "3 (2027-01-18)" with its first day.
    pub fn period_name(&self, period: usize) -> String {
        let begins = self.date_after(self.first_day_of(period));
        begins.map_or(format!("{}", period + 1), |date| format!("{} ({date})", period + 1))
    }

    /// Whether a blank there is a mistake.
    pub fn requires(&self, table: Table, attribute: &Attribute) -> bool {
        match (table, attribute.key) {
            (Table::Order, "demand") => self.products.is_empty() && !self.has_calendar(),
            (Table::Order, "due_days") => !self.has_calendar(),
            _ => attribute.is_required(),
        }
    }

    /// Whether a number there would count. Products replace the order's demand, and a calendar its due date.
    pub fn counts(&self, table: Table, key: &str) -> bool {
        match (table, key) {
            (Table::Order, "due_days" | "production_days") => !self.has_calendar(),
            (_, "frozen_periods" | "least_gain" | "quoted_rate" | "weight_kg" | "stock_co2_kg") => false,
            (Table::Order, _) if CALENDAR_FIELDS.contains(&key) => self.has_calendar(),
            (_, "days" | "in_progress") => self.has_calendar(),
            (Table::Order, "co2_cap_kg" | "co2_target_kg" | "min_recycled_share") => true,
            (Table::Order, _) | (Table::Components, "per_product") => self.products.is_empty(),
            _ => true,
        }
    }

    /// The position in [`UNCERTAINTY_FIELDS`] of the first kind that has any field filled in.
    pub fn uncertainty_kind(&self) -> Option<usize> {
        let is_filled = |field: &(&str, &str)| self.get(Cell::at(Table::Order, 0, field.1)) != Value::Absent;
        UNCERTAINTY_FIELDS.iter().position(|(_, fields)| fields.iter().any(is_filled))
    }

    /// In the order of their first offers.
    pub fn supplier_names(&self) -> Vec<&str> {
        self.offers.iter().map(|offer| offer.supplier.as_str()).unique().collect()
    }

    pub fn row_count(&self) -> usize {
        Table::LISTS.iter().map(|&table| self.rows(table).count()).sum()
    }

    /// For every lot, the cell that can lock it: the offers' first, and in their order.
    pub fn lock_cells(&self) -> impl Iterator<Item = Cell> + '_ {
        Table::WITH_LOCKS.into_iter().flat_map(|table| self.cells(table, "locked_units"))
    }

    /// The cells that lock a lot, in any period.
    pub fn locks(&self) -> Vec<Cell> {
        let is_locked = |&cell: &Cell| match self.get(cell) {
            Value::ByPeriod(locks) => locks.iter().any(Option::is_some),
            lock => lock != Value::Absent,
        };
        self.lock_cells().filter(is_locked).collect()
    }

    pub fn without_locks(&self) -> Self {
        let mut unlocked = self.clone();
        self.locks().into_iter().for_each(|cell| unlocked.set(cell, Value::Absent));
        unlocked
    }

    pub fn lot_name(&self, table: Table, row: usize) -> String {
        let verb = match table {
            Table::Offers => "Buy",
            Table::Routes => "Run",
            Table::Builds => "Start",
            Table::Cores => "Tear down",
            _ => "Start on",
        };
        format!("{verb} {}", self.row_name(table, row))
    }

    pub fn cell_name(&self, cell: Cell) -> String {
        match cell.table {
            Table::Order => cell.described().label.to_owned(),
            table => format!("{}, {}", cell.described().label, self.row_name(table, cell.row)),
        }
    }

    /// A cell's value with its unit, or what its blank means.
    pub fn shown(&self, cell: Cell) -> String {
        let attribute = cell.described();
        match (self.filled(cell), attribute.unit(&self.order.currency)) {
            (Value::Absent | Value::Number(f64::INFINITY), _) => attribute.blank_in_words(),
            (Value::Number(share), "%") => text::exact_percent(share) + "%",
            (Value::Number(number), "") => text::trimmed(number, 6),
            (Value::Number(number), unit) => format!("{} {unit}", text::trimmed(number, 6)),
            (Value::ByPeriod(values), _) => {
                let words = |value: &Option<f64>| value.map_or("–".into(), text::exact);
                values.iter().map(words).join("; ")
            }
            (value, _) => value.in_words(None),
        }
    }

    /// The values that tell a row from the others of its table.
    pub fn row_key(&self, table: Table, row: usize) -> Vec<&str> {
        (0..table.key_columns()).map(|column| self.filled(Cell { table, row, column }).text()).collect()
    }

    pub fn row_name(&self, table: Table, row: usize) -> String {
        table.row_name(&self.row_key(table, row))
    }
}
