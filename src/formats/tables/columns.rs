//! What each column holds, from its header and its cells.

use super::bills::{UNITS, WHOLE};
use super::lexicon::{Found, Rank, Role};
use super::measure::{Measure, Per, Size};
use super::words::{self, mentions, simplified};
use super::{Layout, currency, values};
use crate::formats::dialogue::topic;
use crate::formats::grid::{Raw, column_letters};
use crate::scenario::{Kind, Plant, Unit};

/// Of a column's cells, enough to tell what it holds.
const CELLS_EXAMINED: usize = 500;

#[derive(Clone, Debug)]
pub struct Column {
    /// Its header, or "Column C".
    pub name: String,
    pub has_header: bool,
    pub topic: String,
    pub role: Role,
    pub rank: Rank,
    pub measure: Measure,
    /// A field that its header gives, and the value: a supplier across the top, or a material.
    pub implies: Option<(usize, String)>,
    /// Why it can be neither read nor left out without asking.
    pub doubt: Option<String>,
}

impl Column {
    pub fn is_chosen(&self) -> bool {
        matches!(self.rank, Rank::Chosen(_))
    }

    pub fn is_free(&self) -> bool {
        self.role == Role::Unread && !self.is_chosen()
    }

    pub fn take(&mut self, Found { role, rank, measure }: Found) {
        (self.role, self.rank, self.measure) = (role, rank, measure);
    }
}

impl Layout<'_> {
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &Raw> {
        self.grid.lines[self.header.end..]
            .iter()
            .filter_map(move |line| line.get(column))
            .take(CELLS_EXAMINED)
    }

    /// Whether most of a column's cells pass the test. A total or a remark may be among them.
    pub fn mostly(&self, column: usize, test: impl Fn(&Raw) -> bool) -> bool {
        2 * self.cells(column).filter(|raw| test(raw)).count() > self.cells(column).count()
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = usize> + '_ {
        (0..self.columns.len()).filter(move |&column| self.columns[column].role == role)
    }

    pub fn has(&self, role: Role) -> bool {
        self.with_role(role).next().is_some()
    }

    pub fn gives(&self, field: usize) -> bool {
        let is_price = |role| {
            matches!(role, Role::BreakPrice | Role::PriceFrom(_)) && self.lexicon.price() == Some(field)
        };
        self.columns.iter().any(|column| {
            column.role == Role::Field(field)
                || is_price(column.role)
                || column.role == Role::Rate && field == UNITS
                || column.role == Role::Level && field == WHOLE && self.starts_with_a_product()
                || column.implies.as_ref().is_some_and(|implied| implied.0 == field)
        })
    }

    pub(super) fn read_headers(&mut self) {
        for (index, heading) in self.header.headings.iter().enumerate() {
            let has_header = !heading.name.is_empty();
            let name =
                if has_header { heading.name.clone() } else { format!("Column {}", column_letters(index)) };
            let repeats =
                self.columns.iter().filter(|other| simplified(&other.name) == simplified(&name)).count();
            // A column with no name of its own is known by its place, which says nothing about another list.
            let topic = match repeats == 0 && has_header && !simplified(&name).is_empty() {
                true => topic::column(self.table, &name),
                false => format!("place/{}/{}/{index}", self.grid.name, self.table.key()),
            };
            let mut column = Column {
                name,
                has_header,
                topic,
                role: Role::Unread,
                rank: Rank::Loose,
                measure: Measure::default(),
                implies: None,
                doubt: None,
            };
            heading.found.iter().for_each(|found| column.take(found.clone()));
            // In "Available hours", the unit is part of the name.
            if self.lexicon.field(column.role).is_some_and(|field| field.key == "capacity")
                && column.measure.size.is_none()
            {
                let Measure { size, per, .. } = Measure::of(&column.name);
                if matches!(size, Some(Size::Minutes(_))) {
                    (column.measure.size, column.measure.per) = (size, per);
                }
            }
            self.columns.push(column);
        }
    }

    /// Where a header says little, or is used for two things, the cells decide.
    pub(super) fn read_contents(&mut self) {
        let is_stock_list = mentions(&self.grid.name, words::STOCK_SHEETS);
        for index in 0..self.columns.len() {
            let (role, rank) = (self.columns[index].role, self.columns[index].rank);
            let is_free = |field: &usize| !self.has(Role::Field(*field));
            let holds_choices = |field: usize| {
                let Kind::Choice(choices) = self.lexicon.fields[field].kind else { return false };
                self.mostly(index, |raw| {
                    raw.shown().len() > 1 && values::choice(choices, &raw.shown()).is_some()
                })
            };
            let material = self.table.column("material");
            let is_currency = |raw: &Raw| raw.as_text().is_some_and(currency::is_unmistakable);
            let price = self.lexicon.price().filter(|&price| !self.has(Role::UnitOf(price)));
            let is_per = |raw: &Raw| {
                raw.as_text().map(Measure::of).is_some_and(|said| said.is_plain() && said.per.is_some())
            };
            let is_a_number =
                self.cells(index).any(values::has_a_number) || self.cells(index).all(values::is_no_quote);
            self.columns[index].role = match role {
                // Some systems call the part a material.
                Role::Field(field) if Some(field) == material && is_free(&0) && !holds_choices(field) => {
                    Role::Field(0)
                }
                Role::Field(_) | Role::Quantity
                    if rank == Rank::Loose && self.lexicon.is_numeric(role) && !is_a_number =>
                {
                    Role::Unread
                }
                // "Delivery" is as often a charge.
                Role::Field(field)
                    if rank == Rank::Loose
                        && self.lexicon.fields[field].key == "lead_days"
                        && !self.states_days(index) =>
                {
                    Role::Unread
                }
                Role::Field(field)
                    if rank == Rank::Loose
                        && is_stock_list
                        && ["per_product", "demand", "returns"].contains(&self.lexicon.fields[field].key) =>
                {
                    self.table.column("on_hand").map_or(role, Role::Field)
                }
                Role::AnyUnit => self.owner_of_units(index).map_or(Role::Unread, Role::UnitOf),
                Role::Unread
                    if self.table.column("unit_cost").is_some()
                        && !self.has(Role::Currency)
                        && self.mostly(index, is_currency) =>
                {
                    Role::Currency
                }
                Role::Unread if let Some(price) = price.filter(|_| self.mostly(index, is_per)) => {
                    Role::UnitOf(price)
                }
                Role::Unread => {
                    material.filter(is_free).filter(|&field| holds_choices(field)).map_or(role, Role::Field)
                }
                _ => role,
            };
        }
    }

    /// On a calendar of weeks, "Hours per week" is a capacity as it stands.
    pub(super) fn read_capacity_per_period(&mut self, plant: &Plant) {
        let period = match plant.order.period_days {
            Some(1.0) => "day",
            Some(7.0) => "week,wk",
            Some(28.0..=31.0) => "month",
            _ => return,
        };
        for column in &mut self.columns {
            let Some(field) = self.lexicon.field(column.role).filter(|field| field.varies) else { continue };
            if column.measure.per == Some(Per::Measure)
                && mentions(&column.name, period)
                && field.kind.unit() != Some(Unit::Money)
            {
                column.measure.per = None;
            }
        }
    }

    fn states_days(&self, index: usize) -> bool {
        self.columns[index].measure.size.is_some()
            || self.mostly(index, |raw| matches!(Measure::of(&raw.shown()).size, Some(Size::Days(_))))
    }

    /// A column called "Unit" belongs to the one before it if that is a time or a weight, or else to the price.
    fn owner_of_units(&self, index: usize) -> Option<usize> {
        if let Some(Role::Field(before)) = index.checked_sub(1).map(|before| self.columns[before].role) {
            let is_own = |raw: &Raw| {
                let size = Measure::of(&raw.shown()).size;
                matches!(
                    (size, self.lexicon.fields[before].kind.unit()),
                    (Some(Size::Kg(_)), Some(Unit::Kg))
                        | (Some(Size::Days(_) | Size::Minutes(_)), Some(Unit::Days | Unit::Load))
                )
            };
            if self.mostly(index, is_own) {
                return Some(before);
            }
        }
        self.lexicon.price()
    }
}

/// "Alder (EUR)" is a supplier and a unit, and "Alder (UK)" is all name.
pub fn supplier_in(header: &str) -> (String, Measure) {
    let has_unit = |at: usize| {
        let unit = Measure::of(&header[at..]);
        let is_money = unit.currency.is_some()
            || unit.per.is_some()
            || unit.scale.is_some()
            || unit.size == Some(Size::Units(1.0));
        (unit.is_a_unit() && is_money).then(|| (header[..at].trim().to_owned(), unit))
    };
    let starts = header.match_indices([' ', '(', '[']).map(|found| found.0).filter(|&at| at > 0);
    starts.into_iter().find_map(has_unit).unwrap_or((header.into(), Measure::default()))
}
