//! One cell of the plant's tables, or a whole column.

use super::Change;
use crate::network::Network;
use crate::plan::{CheckedPlan, TOLERANCE};
use crate::scenario::{Attribute, Cell, Kind, Order, Plant, PriceBreak, Scenario, Table, Unit, Value};
use crate::text;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cells {
    pub table: Table,
    /// Every row if absent.
    pub row: Option<usize>,
    pub column: usize,
    /// In a column of price breaks, the one number that is meant. Otherwise all their prices are.
    pub of_break: Option<(usize, BreakField)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum BreakField {
    FromUnits,
    UnitCost,
}

impl BreakField {
    const ALL: [Self; 2] = [Self::FromUnits, Self::UnitCost];

    fn key(self) -> &'static str {
        match self {
            Self::FromUnits => "from_units",
            Self::UnitCost => "unit_cost",
        }
    }

    fn of(self, step: &mut PriceBreak) -> &mut f64 {
        match self {
            Self::FromUnits => &mut step.from_units,
            Self::UnitCost => &mut step.unit_cost,
        }
    }
}

fn holds_numbers(column: &Attribute) -> bool {
    column.kind.unit().is_some() || column.kind == Kind::PriceBreaks
}

/// Lists fix the number of periods.
fn can_be_swept(plant: &Plant, table: Table, column: &Attribute) -> bool {
    holds_numbers(column)
        && column.kind != Kind::Lock
        && column.key != "periods"
        && plant.counts(table, column.key)
}

impl Cells {
    pub fn new(table: Table, row: Option<usize>, column: usize) -> Self {
        Self { table, row, column, of_break: None }
    }

    /// The numbers of one row of a table, or of all its rows, but for locks.
    pub fn choices(plant: &Plant, table: Table, row: Option<usize>) -> Vec<Self> {
        let mut choices = Vec::new();
        let columns = plant.columns(table).iter().enumerate();
        for (column, attribute) in columns.filter(|(_, of)| can_be_swept(plant, table, of)) {
            let whole = Self::new(table, row, column);
            choices.push(whole);
            let own =
                row.filter(|_| attribute.kind == Kind::PriceBreaks).and_then(|row| plant.offers.get(row));
            for index in 0..own.map_or(0, |offer| offer.price_breaks.len()) {
                choices.extend(BreakField::ALL.map(|field| Self { of_break: Some((index, field)), ..whole }));
            }
        }
        choices
    }

    /// Reads `demand`, or `TABLE/ROW/COLUMN`. A row is its names joined by slashes, its number, or `*`.
    /// `price_breaks` may go on with `/BREAK/from_units` or `/BREAK/unit_cost`.
    pub fn parse(path: &str, plant: &Plant) -> Result<Self, String> {
        if let Some((offer, rest)) = path.rsplit_once("/price_breaks/")
            && let Some((number, key)) = rest.split_once('/')
        {
            let index = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            let of_break = index.zip(BreakField::ALL.into_iter().find(|field| field.key() == key));
            let advice = || {
                format!(
                    "There is no number {}. Use one such as 1/from_units or 1/unit_cost.",
                    text::quoted(rest)
                )
            };
            return Ok(Self {
                of_break: Some(of_break.ok_or_else(advice)?),
                ..Self::parse(&format!("{offer}/price_breaks"), plant)?
            });
        }
        let numbers = |table: Table| {
            table.columns().iter().filter(|column| holds_numbers(column)).map(|column| column.key)
        };
        let column_of = |table: Table, key: &str| {
            table.column(key).filter(|_| numbers(table).any(|number| number == key))
        };
        let choices = |table: Table| numbers(table).join(", ");
        let Some((table, (row, column))) =
            path.split_once('/').and_then(|(table, rest)| Some((table, rest.rsplit_once('/')?)))
        else {
            let column = column_of(Table::Order, path).ok_or_else(|| {
                let example = "machines/Machine 1/capacity";
                format!(
                    "There is no number {}. Use {}, or TABLE/ROW/COLUMN as in “{example}”.",
                    text::quoted(path),
                    choices(Table::Order)
                )
            })?;
            return Ok(Self::new(Table::Order, Some(0), column));
        };
        let table = Table::LISTS.into_iter().find(|known| known.key() == table).ok_or_else(|| {
            format!(
                "There is no table {}. Use one of {}.",
                text::quoted(table),
                Table::LISTS.map(Table::key).join(", ")
            )
        })?;
        let column = column_of(table, column).ok_or_else(|| {
            format!("{} has no number {}. Use one of {}.", table.key(), text::quoted(column), choices(table))
        })?;
        let count = plant.rows(table).count();
        let named = (0..count).find(|&index| plant.row_key(table, index).join("/") == row);
        let numbered = || {
            row.parse::<usize>().ok().filter(|number| (1..=count).contains(number)).map(|number| number - 1)
        };
        match named.or_else(numbered) {
            None if row != "*" => Err(format!("{} has no row {}.", table.key(), text::quoted(row))),
            row => Ok(Self::new(table, row, column)),
        }
    }

    pub fn each(self, plant: &Plant) -> impl Iterator<Item = Cell> + use<> {
        let count = plant.rows(self.table).count();
        let rows = self.row.map_or(0..count, |row| row..count.min(row + 1));
        rows.map(move |row| Cell { table: self.table, row, column: self.column })
    }

    pub fn described(self) -> &'static Attribute {
        &self.table.columns()[self.column]
    }

    pub fn unit(self) -> Option<Unit> {
        match (self.described().kind, self.of_break) {
            (_, Some((_, BreakField::FromUnits))) => Some(Unit::Units),
            (Kind::PriceBreaks, _) => Some(Unit::Money),
            (kind, _) => kind.unit(),
        }
    }

    /// Whether it is more than one number.
    pub fn is_many(self, plant: &Plant) -> bool {
        self.row.is_none()
            || (self.described().kind == Kind::PriceBreaks && self.of_break.is_none())
            || self.each(plant).any(|cell| plant.get(cell).periods().is_some())
    }

    /// With the row by its number, so that no name of the user's is in it.
    pub fn path(self) -> String {
        let row = self.row.map_or("*".into(), |row| (row + 1).to_string());
        let of_break = self.of_break.map(|(index, field)| format!("/{}/{}", index + 1, field.key()));
        format!("{}/{row}/{}{}", self.table.key(), self.described().key, of_break.unwrap_or_default())
    }

    /// Without its row.
    pub fn label(self) -> String {
        match self.of_break {
            Some((index, BreakField::FromUnits)) => format!("Units of break {}", index + 1),
            Some((index, BreakField::UnitCost)) => format!("Price of break {}", index + 1),
            None => self.described().label.into(),
        }
    }

    pub fn name(self, plant: &Plant) -> String {
        match self.row.and(self.each(plant).next()) {
            Some(_) if self.table == Table::Order => self.label(),
            Some(cell) => format!("{}, {}", self.label(), plant.row_name(cell.table, cell.row)),
            None => format!("{}, every {}", self.label(), self.table.row_noun()),
        }
    }

    /// The first number in one of its cells, or what a blank there stands for.
    pub fn number(self, plant: &Plant, cell: Cell) -> Option<f64> {
        let Value::PriceBreaks(breaks) = plant.get(cell) else {
            return plant.filled(cell).number().filter(|number| number.is_finite());
        };
        let (index, field) = self.of_break.unwrap_or((0, BreakField::UnitCost));
        Some(*field.of(&mut breaks.get(index).copied()?))
    }

    /// A change by a percentage passes over the cells that have no number.
    pub fn changed(self, scenario: &Scenario, change: Change) -> Result<Scenario, String> {
        if self.each(&scenario.plant).next().is_none() {
            return Err(format!("There is no such {}.", self.table.row_noun()));
        }
        let mut changed = scenario.clone();
        let plant = Arc::make_mut(&mut changed.plant);
        match self.each(plant).filter(|&cell| self.change(plant, cell, change).is_some()).count() {
            0 if self.described().kind == Kind::PriceBreaks => Err("There is no such price break.".into()),
            0 => Err(format!("There is no {} to change by a percentage.", self.label())),
            _ => Ok(changed),
        }
    }

    /// Why the plan's cost does not follow these cells, or only in part.
    pub fn remark(self, network: &Network, plan: &CheckedPlan) -> Option<String> {
        (self.table == Table::Offers && self.described().key == "unit_cost").then_some(())?;
        let at_a_break = plan.statement().purchases.iter().filter(|line| {
            let first_break = network.terms[(line.period, line.id)].price_breaks.first();
            self.row.is_none_or(|row| row == line.id.index())
                && first_break.is_some_and(|step| step.from_units <= line.units + TOLERANCE)
        });
        let names = text::first_few(
            at_a_break.map(|line| line.id).unique().map(|offer| network.offer_name(offer)),
            3,
            "other offer",
        );
        (!names.is_empty()).then(|| {
            format!("A price break applies to {}, so the unit cost changes nothing there. Sweep the price breaks to move that price.", text::listed(&names))
        })
    }

    fn change(self, plant: &mut Plant, cell: Cell, change: Change) -> Option<()> {
        if self.described().kind == Kind::PriceBreaks {
            let breaks = &mut plant.offers[cell.row].price_breaks;
            let (which, field) = self
                .of_break
                .map_or((0..breaks.len(), BreakField::UnitCost), |(index, field)| (index..index + 1, field));
            for step in breaks.get_mut(which).filter(|steps| !steps.is_empty())? {
                *field.of(step) = change.applied_to(Some(*field.of(step)))?;
            }
            return Some(());
        }
        if let (Value::ByPeriod(values), Change::By(_)) = (plant.get(cell), change) {
            let values: Vec<_> = values.iter().map(|&value| change.applied_to(value)).collect();
            plant.set(cell, Value::ByPeriod(&values));
            return Some(());
        }
        let value = change.applied_to(self.number(plant, cell))?;
        if cell == Cell::at(Table::Order, 0, "demand") {
            move_range_with_demand(&mut plant.order, value);
        }
        let is_whole = self.described().kind == Kind::Pack && matches!(change, Change::By(_));
        plant.set(cell, Value::Number(if is_whole { value.round().max(1.0) } else { value }));
        Some(())
    }
}

/// Its ends keep their proportions to the demand.
fn move_range_with_demand(order: &mut Order, demand: f64) {
    let before = order.demand();
    let moved = |end: f64| {
        if before > 0.0 {
            Change::By(demand / before - 1.0).applied_to(Some(end))
        } else {
            Some(end + demand)
        }
    };
    order.demand_low = order.demand_low.and_then(moved).map(|low| low.min(demand));
    order.demand_high = order.demand_high.and_then(moved).map(|high| high.max(demand));
}
