//! What the user can say that a column holds, and what they have said.

use super::across::supplier_in;
use super::{Column, Layout};
use crate::import::dialogue::{Dialogue, Question, Weight, topic};
use crate::import::lexicon::{Rank, is_numeric};
use crate::import::subject::Subject;
use crate::import::values::{Measure, has_a_number, is_no_quote};
use crate::import::words::is_listed;
use crate::scenario::Table;
use crate::text::{self, quoted};

pub const LEFT_OUT: &str = "none";

/// One thing that a column can be said to hold.
struct Offered {
    answer: &'static str,
    label: String,
    key: &'static str,
    implies: Option<(&'static str, String)>,
    measure: Option<Measure>,
}

impl Layout<'_> {
    fn offered(&self, index: usize) -> Vec<Offered> {
        let name = &self.columns[index].name;
        let plain = |answer, label: &str, key| Offered {
            answer,
            label: label.into(),
            key,
            implies: None,
            measure: None,
        };
        let mut offered = vec![plain(LEFT_OUT, "Leave out", "")];
        if let Some((period, field)) = self.sheet.headings()[index].period.clone().zip(self.subject.field()) {
            offered.push(Offered {
                implies: Some(("period", period)),
                ..plain(field.key, field.label, field.key)
            });
            return offered;
        }
        let fields = self.lexicon().fields.iter().filter(|field| field.key != "quantity");
        offered.extend(fields.map(|field| plain(field.key, field.label, field.key)));
        let mut across = |answer, label: &str, key, implies, measure| {
            offered.push(Offered {
                implies: Some(implies),
                measure: Some(measure),
                ..plain(answer, label, key)
            })
        };
        let of_header = |key| (key, name.clone());
        match self.subject {
            Subject::List(Table::Bill | Table::Recoveries) => across(
                "of_header",
                "Units for the name in the header",
                "units",
                of_header("component"),
                Measure::default(),
            ),
            Subject::List(Table::Components) => across(
                "of_header",
                "On hand in this place",
                "on_hand",
                of_header("location"),
                Measure::default(),
            ),
            Subject::ByPeriod(table, key) => across(
                "of_header",
                &format!("The figures of this {}", table.row_noun()),
                key,
                of_header(self.subject.item_key()),
                Measure::default(),
            ),
            Subject::List(Table::Offers) => {
                let (supplier, measure) = supplier_in(name);
                across(
                    "suppliers_price",
                    "Price from this supplier",
                    "unit_cost",
                    ("supplier", supplier),
                    measure,
                );
                if let Some((units, _, measure)) = self.quantity_in(name) {
                    let label = format!("Price from {} units", text::whole(units));
                    across("price_from", &label, "unit_cost", ("break_units", text::exact(units)), measure);
                }
            }
            _ => {}
        }
        offered
    }

    pub(super) fn read_answers(&mut self, dialogue: &Dialogue) {
        for index in 0..self.columns.len() {
            let column = &self.columns[index];
            let topics = [column.topic.clone(), topic::column(self.subject.table(), &column.name)];
            let answered = topics
                .iter()
                .take(if column.has_header { 1 } else { 2 })
                .find_map(|topic| dialogue.answer(topic).zip(dialogue.turn_of(topic)));
            let Some((answer, turn)) = answered else { continue };
            let Some(offered) =
                self.offered(index).into_iter().find(|offered| is_listed(answer, offered.answer))
            else {
                continue;
            };
            let field = self.lexicon().field(offered.key);
            let measure = match offered.measure {
                _ if !field.is_some_and(is_numeric) => Measure::default(),
                Some(measure) => measure,
                None if field == column.field || !column.has_header => {
                    Measure { remarks: Vec::new(), ..column.measure.clone() }
                }
                None => Measure { remarks: Vec::new(), number: None, ..Measure::of(&column.name) },
            };
            let is_explained = column.field.is_some() && field.is_none();
            self.columns[index] = Column {
                field,
                rank: Rank::Chosen(turn),
                measure,
                implies: offered.implies,
                is_explained,
                ..column.clone()
            };
        }
    }

    /// What was said about last month's list may not fit this one. Such an answer is dropped, and the user is asked.
    pub fn misfits(&self, is_remembered: impl Fn(&str) -> bool) -> Vec<(String, String)> {
        let misfit = |(index, column): (usize, &Column)| {
            let field = column.field.filter(|_| {
                column.is_chosen() && is_remembered(&column.topic) && !self.sheet.is_empty(index)
            })?;
            let has_numbers = self.sheet.cells(index).any(|raw| has_a_number(raw) || is_no_quote(raw));
            let question = format!(
                "You once said that {} is {}, but here it has no numbers. What does it hold?",
                quoted(&column.name),
                field.label
            );
            (is_numeric(field) && !has_numbers).then(|| (column.topic.clone(), question))
        };
        self.columns.iter().enumerate().filter_map(misfit).collect()
    }

    pub fn doubt(&mut self, topic: &str, question: String) {
        for column in self.columns.iter_mut().filter(|column| column.topic == topic) {
            column.doubt = Some((Weight::Doubt, question.clone()));
        }
    }

    /// What a column holds, with the header for its label.
    pub fn question(&self, index: usize) -> Question {
        let (column, offered) = (&self.columns[index], self.offered(index));
        let implied = |implies: &Option<(&'static str, String)>| implies.as_ref().map(|implied| implied.0);
        let is_its = |offered: &&Offered| match implied(&column.implies) {
            Some("break") => {
                offered.answer == if column.key() == "unit_cost" { "break_price" } else { "break_units" }
            }
            Some("material") => offered.answer == column.key(),
            Some(_) if offered.answer == "of_header" => true,
            own => offered.key == column.key() && implied(&offered.implies) == own,
        };
        let own = offered
            .iter()
            .find(is_its)
            .or_else(|| offered.iter().find(|offered| offered.key == column.key()));
        let question = Question::new(&column.topic, &column.name, own.map_or(LEFT_OUT, |own| own.answer));
        Question {
            is_answered: column.is_chosen(),
            ..question.among(offered.into_iter().map(|offered| (offered.answer, offered.label)))
        }
    }
}
