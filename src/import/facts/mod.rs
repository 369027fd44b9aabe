//! What the rows state. For every sheet the steps are the same: read, filter, convert and add up.

mod add_up;
mod currency;
mod filter;
mod levels;
mod prices;
mod read;
mod units;
mod validity;

pub use currency::{Exchange, rate_topic};
pub use read::Spelling;
pub use units::Units;
pub use validity::Horizon;

use super::columns::{Layout, Trust};
use super::dialogue::{Dialogue, Question, Weight, topic};
use super::subject::Subject;
use super::values::Datum;
use crate::formats::grid::{Line, Raw};
use crate::scenario::{Attribute, Blank, Table};
use crate::text::quoted;
use std::rc::Rc;

/// What one row states, or one of several offers or parts on a row.
#[derive(Clone, Default)]
pub struct Fact {
    /// The position of its row among the sheet's rows, and its number in the spreadsheet.
    row: usize,
    pub line: usize,
    /// Those of the rows that were joined to it.
    pub more_lines: Vec<usize>,
    /// By the keys of fields. One that the sheet does not give is missing, and a blank is a value.
    pub values: Vec<(&'static str, Datum)>,
    /// In a sheet by period, each with the position of its period's name.
    pub amounts: Vec<(usize, Datum)>,
    /// The label of the field, and the cause.
    pub faults: Vec<(&'static str, String)>,
    is_left_out: bool,
}

impl Fact {
    pub fn get(&self, key: &str) -> Option<&Datum> {
        self.values.iter().find(|value| value.0 == key).map(|value| &value.1)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Datum> {
        self.values.iter_mut().find(|value| value.0 == key).map(|value| &mut value.1)
    }

    pub fn set(&mut self, key: &'static str, datum: Datum) {
        match self.get_mut(key) {
            Some(own) => *own = datum,
            None => self.values.push((key, datum)),
        }
    }

    pub fn take(&mut self, key: &str) -> Option<Datum> {
        let at = self.values.iter().position(|value| value.0 == key)?;
        Some(self.values.remove(at).1)
    }

    pub fn rename(&mut self, key: &str, new: &'static str) {
        if let Some(datum) = self.take(key) {
            self.set(new, datum);
        }
    }

    pub fn text(&self, key: &str) -> &str {
        self.get(key).map_or("", |datum| datum.value().text())
    }

    pub fn name(&self, key: &str) -> Option<&Rc<str>> {
        if let Datum::Text(name) = self.get(key)? { Some(name) } else { None }
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.number()
    }

    /// With only these of its values.
    pub fn part(&self, keys: &[&str]) -> Self {
        let values = self.values.iter().filter(|value| keys.contains(&value.0)).cloned().collect();
        Self { row: self.row, line: self.line, values, ..Self::default() }
    }

    /// The names that tell it from the others of a table, with what a blank stands for.
    pub fn key(&self, table: Table) -> Vec<&str> {
        let name = |field: &Attribute| match (self.text(field.key), field.blank) {
            ("", Blank::Means(value)) => value.text(),
            (text, _) => text,
        };
        table.columns()[..table.key_columns()].iter().map(name).collect()
    }

    fn join(&mut self, other: &mut Fact) {
        self.more_lines.extend(Some(other.line).filter(|&line| line != self.line));
        self.faults.append(&mut other.faults);
    }
}

/// The facts of one sheet.
pub struct Facts<'a> {
    pub layout: &'a Layout<'a>,
    /// The layout's, unless these are facts of another kind that its rows have too.
    pub subject: Subject,
    pub rows: Vec<Fact>,
    /// The different names of its periods. An empty one stands for a missing date.
    pub periods: Vec<String>,
    /// For each field that no column gives, the question whose answer stands for that column.
    pub questions: Vec<Question>,
}

impl<'a> Facts<'a> {
    pub fn label(&self) -> &'a str {
        &self.layout.label
    }

    pub fn is_own(&self) -> bool {
        self.layout.context.trust == Trust::Own
    }

    /// Other facts from the same sheet.
    pub fn of(&self, subject: Subject, rows: Vec<Fact>) -> Self {
        Self { layout: self.layout, subject, rows, periods: Vec::new(), questions: Vec::new() }
    }

    pub fn item<'f>(&self, fact: &'f Fact) -> &'f str {
        fact.text(self.subject.item_key())
    }

    pub fn leave_out_if(
        &mut self,
        dialogue: &mut Dialogue,
        mut why: impl FnMut(&Fact, &mut Dialogue) -> Option<String>,
    ) {
        let label = self.label();
        self.rows.retain(|fact| {
            why(fact, dialogue).map(|why| dialogue.leave_out(label, &why, fact.line)).is_none()
        });
    }

    /// Until here, a bill's levels needed the rows that do not count too.
    pub fn drop_left_out(&mut self) {
        self.rows.retain(|fact| !fact.is_left_out);
    }

    pub fn counting(&self) -> impl Iterator<Item = &Fact> {
        self.rows.iter().filter(|fact| !fact.is_left_out)
    }

    /// Names each mistake, or leaves their rows out if the user wants that.
    pub fn report_faults(&mut self, dialogue: &mut Dialogue) {
        if self.rows.iter().all(|fact| fact.faults.is_empty()) {
            return;
        }
        let options = [("ask", "stop at them"), ("skip", "leave them out")];
        if dialogue.choose(topic::FAULTY_ROWS, "Rows with mistakes", &options, Weight::Choice) == "skip" {
            return self
                .leave_out_if(dialogue, |fact, _| (!fact.faults.is_empty()).then(|| "for mistakes".into()));
        }
        for fact in &self.rows {
            let place = place_of(self.label(), self.subject, fact);
            for (field, cause) in &fact.faults {
                dialogue.causes.push(if field.is_empty() {
                    format!("{place}: {cause}")
                } else {
                    format!("{place}, {field}: {cause}")
                });
            }
        }
    }
}

impl<'a> Layout<'a> {
    pub fn line_of(&self, fact: &Fact) -> &Line {
        &self.body.rows[fact.row]
    }

    /// The cells of the columns for a field that may have several, each with its header.
    fn cells_of(&self, fact: &Fact, columns: &[usize]) -> impl Iterator<Item = (&str, Option<&Raw>)> {
        let line = self.line_of(fact);
        columns.iter().map(move |&index| (self.columns[index].name.as_str(), line.get(index)))
    }

    /// A cell in doubt, with its row's item.
    pub fn cell_in_words(&self, fact: &Fact, shown: &str) -> String {
        let item = Some(fact.text(self.subject.item_key()))
            .filter(|item| !item.is_empty())
            .map(|item| format!(" {}", quoted(item)));
        format!("{}, row {}{}: {shown}", self.label, fact.line, item.unwrap_or_default())
    }
}

/// "Prices, row 3 “Gear from Birch (new)”".
pub fn place_of(label: &str, subject: Subject, fact: &Fact) -> String {
    let key = fact.key(subject.table());
    let is_named = !subject.is_by_period() && !key.is_empty() && !key.contains(&"");
    let name = if is_named { format!(" {}", quoted(&subject.table().row_name(&key))) } else { String::new() };
    format!("{label}, row {}{name}", fact.line)
}
