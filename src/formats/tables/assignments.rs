//! What the user can say that a column holds, and what they have said.

use super::Layout;
use super::bills::UNITS;
use super::columns::{Column, supplier_in};
use super::lexicon::{Rank, Role};
use super::measure::Measure;
use super::words::is_listed;
use crate::formats::dialogue::{Dialogue, Question};
use crate::scenario::{Table, Unit};

const LEFT_OUT: &str = "none";
/// The answer for a column of prices with a supplier's name for its header.
const SUPPLIERS_PRICE: &str = "suppliers_price";
/// The same for a column of a matrix, with the name of a product, a core or a part.
const OF_HEADER: &str = "of_header";

impl Layout<'_> {
    /// What a column can be said to hold, each with its answer and its words.
    fn offered(&self, column: &Column) -> Vec<(Role, String, String)> {
        let fields = self.lexicon.fields.iter().enumerate();
        let mut offered = vec![(Role::Unread, LEFT_OUT.to_owned(), "Leave out".to_owned())];
        offered.extend(
            fields.clone().map(|(index, field)| (Role::Field(index), field.key.into(), field.label.into())),
        );
        let mut add = |role, value: &str, label: &str| offered.push((role, value.into(), label.into()));
        if self.table.column("unit_cost").or(self.table.column("order_cost")).is_some() {
            add(Role::Currency, "currency", "Currency");
        }
        if self.has_parts() {
            add(Role::Field(UNITS), OF_HEADER, "Units for the name in the header");
        }
        if self.table == Table::Bill {
            add(Role::Level, "level", "Level");
        }
        if self.table == Table::Recoveries {
            add(Role::Rate, "rate", "Recovery rate");
        }
        if let Some(price) = self.lexicon.price() {
            add(Role::UnitOf(price), "per", "Units that the price is for");
            add(Role::BreakUnits, "break_units", "Quantity of a price break");
            add(Role::BreakPrice, "break_price", "Price of a price break");
            add(Role::Field(price), SUPPLIERS_PRICE, "Price from this supplier");
            if let Some((units, ..)) = self.quantity_in(&column.name) {
                add(
                    Role::PriceFrom(units),
                    "price_from",
                    &format!("Price from {} units", crate::text::whole(units)),
                );
            }
            for (index, field) in Table::Components.columns_of_an_order().iter().enumerate().skip(1) {
                add(Role::OfComponent(index), field.key, &format!("Component: {}", field.label));
            }
        }
        for (index, field) in
            fields.filter(|field| matches!(field.1.kind.unit(), Some(Unit::Days | Unit::Kg | Unit::Load)))
        {
            add(Role::UnitOf(index), &format!("{}_in", field.key), &format!("Unit of “{}”", field.label));
        }
        offered
    }

    pub(super) fn read_answers(&mut self, dialogue: &Dialogue) {
        for index in 0..self.columns.len() {
            let column = &self.columns[index];
            let Some((answer, position)) =
                dialogue.answer(&column.topic).zip(dialogue.position(&column.topic))
            else {
                continue;
            };
            let Some((role, ..)) =
                self.offered(column).into_iter().find(|offered| is_listed(answer, &offered.1))
            else {
                continue;
            };
            let implies = self
                .table
                .column("supplier")
                .filter(|_| answer == SUPPLIERS_PRICE)
                .map(|field| (field, supplier_in(&column.name).0))
                .or((answer == OF_HEADER).then(|| (0, column.name.clone())));
            let measure = match role {
                _ if implies.is_some() => supplier_in(&column.name).1,
                Role::PriceFrom(_) => self.quantity_in(&column.name).map(|found| found.2).unwrap_or_default(),
                _ if role == column.role || !column.has_header => column.measure.clone(),
                _ => Measure { remarks: Vec::new(), number: None, ..Measure::of(&column.name) },
            };
            let measure = if self.lexicon.is_numeric(role) { measure } else { Measure::default() };
            self.columns[index] =
                Column { role, rank: Rank::Chosen(position), measure, implies, ..column.clone() };
        }
    }

    pub fn question(&self, column: &Column) -> Question {
        let mut offered = self.offered(column);
        let is_suppliers = column
            .implies
            .as_ref()
            .is_some_and(|implied| implied.0 > 0 && implied.1 == supplier_in(&column.name).0);
        let own = offered.iter().find(|offered| {
            if self.has_parts() && column.implies.is_some() {
                offered.1 == OF_HEADER
            } else if is_suppliers {
                offered.1 == SUPPLIERS_PRICE
            } else {
                offered.0 == column.role
            }
        });
        let answer = own.filter(|_| column.doubt.is_none()).map_or(String::new(), |own| own.1.clone());
        if answer.is_empty() {
            offered.insert(0, (Role::Unread, String::new(), "Choose…".into()));
        }
        let question = Question::new(&column.topic, &column.name, &answer)
            .among(offered.into_iter().map(|offered| (offered.1, offered.2)));
        Question { is_pressing: column.doubt.is_some(), ..question }
    }
}
