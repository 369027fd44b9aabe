//! The third stage: what each sheet holds, and what each of its columns does, from its header and its cells.

mod across;
mod answers;
mod breaks;
mod captions;
mod contents;
mod directory;
mod guess;
mod names;
mod proposal;
mod rivals;
mod unread;

pub use contents::is_an_outline_number;
pub use directory::Directory;
pub use proposal::{Proposal, is_a_whole_scenario, question_about};

use super::dialogue::{Dialogue, Weight, topic};
use super::lexicon::{Found, Lexicon, Rank, is_numeric};
use super::records::{Body, Heading, Outline, Sheet};
use super::subject::{Named, Subject};
use super::values::Measure;
use super::words::{headers, simplified};
use crate::formats::grid::column_letters;
use crate::scenario::{Attribute, Table};

/// How far a sheet can be taken at its word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trust {
    /// It is one of a whole scenario's, as Relot writes them.
    Own,
    /// The user has brought it for one table.
    Aimed,
    Guessed,
}

/// What lies around a sheet.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub trust: Trust,
    pub directory: &'a Directory,
    pub currency: &'a str,
    /// Whether no other sheet, and no open plant, says which parts a product has.
    pub lacks_parts: bool,
}

#[derive(Clone, Default)]
pub struct Column {
    /// Its header, or "Column C".
    pub name: String,
    pub has_header: bool,
    pub topic: String,
    pub field: Option<&'static Attribute>,
    pub rank: Rank,
    pub measure: Measure,
    /// A field that its header gives, and the value: a period, a supplier or a part across the top.
    pub implies: Option<(&'static str, String)>,
    /// What stands over it and its neighbours.
    group: Option<String>,
    /// Whether it is known to say nothing that another column does not.
    is_explained: bool,
    /// Why it cannot be read, or left out, without asking.
    doubt: Option<(Weight, String)>,
}

impl Column {
    pub fn key(&self) -> &'static str {
        self.field.map_or("", |field| field.key)
    }

    pub fn is_chosen(&self) -> bool {
        matches!(self.rank, Rank::Chosen(_))
    }

    fn is_free(&self) -> bool {
        self.field.is_none() && !self.is_chosen() && !self.is_explained
    }

    fn take(&mut self, Found { field, rank, measure }: Found) {
        (self.field, self.rank, self.measure) = (Some(field), rank, measure);
    }

    /// Leaves it unread with no question.
    fn explain(&mut self) {
        (self.field, self.implies, self.is_explained) = (None, None, true);
    }
}

/// A sheet as it is read for one subject.
pub struct Layout<'a> {
    pub sheet: &'a Sheet<'a>,
    pub subject: Subject,
    /// What messages call it.
    pub label: String,
    pub columns: Vec<Column>,
    pub body: Body<'a>,
    pub context: Context<'a>,
}

impl<'a> Layout<'a> {
    /// Its columns alone, with nothing said or asked yet.
    pub fn new(sheet: &'a Sheet<'a>, subject: Subject, context: Context<'a>, dialogue: &Dialogue) -> Self {
        let mut layout = Self {
            sheet,
            subject,
            label: sheet.label(),
            columns: Vec::new(),
            body: Body::default(),
            context,
        };
        layout.read_headers();
        layout.read_contents();
        layout.read_answers(dialogue);
        layout.find_names();
        layout.find_breaks();
        layout.find_across();
        layout.find_the_rest();
        layout.settle_rivals();
        layout
    }

    /// Sorts out its rows, and says or asks what is left open.
    pub fn finish(&mut self, dialogue: &mut Dialogue) {
        dialogue.causes.extend(self.sheet.grid.faults.iter().map(|fault| format!("{}: {fault}", self.label)));
        self.body = self.rows(dialogue);
        self.read_captions(dialogue);
        self.ask_about_columns(dialogue);
    }

    pub fn lexicon(&self) -> &'static Lexicon {
        Lexicon::of(self.subject)
    }

    pub fn with_key(&self, key: &str) -> Vec<usize> {
        (0..self.columns.len()).filter(|&index| self.columns[index].key() == key).collect()
    }

    pub fn column(&self, key: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.key() == key)
    }

    pub fn has(&self, key: &str) -> bool {
        self.column(key).is_some()
    }

    /// In a column, or in the headers.
    pub fn gives(&self, key: &str) -> bool {
        self.has(key)
            || self
                .columns
                .iter()
                .any(|column| column.implies.as_ref().is_some_and(|implied| implied.0 == key))
    }

    /// Whether it has a cell for each item and period, and not a row for each order.
    pub fn is_a_grid(&self) -> bool {
        self.subject.is_by_period() && self.columns.iter().any(|column| column.implies.is_some())
    }

    fn free(&self) -> Vec<usize> {
        (0..self.columns.len()).filter(|&index| self.columns[index].is_free()).collect()
    }

    fn unchosen(&self) -> Vec<usize> {
        (0..self.columns.len()).filter(|&index| !self.columns[index].is_chosen()).collect()
    }

    fn assign(&mut self, index: usize, key: &str) {
        self.columns[index].field = self.lexicon().field(key);
    }

    fn read_headers(&mut self) {
        for (index, heading) in self.sheet.headings().iter().enumerate() {
            let has_header = !heading.name.is_empty();
            let name =
                if has_header { heading.name.clone() } else { format!("Column {}", column_letters(index)) };
            let is_named = has_header
                && heading.period.is_none()
                && !simplified(&name).is_empty()
                && self.columns.iter().all(|other| simplified(&other.name) != simplified(&name));
            // A period, or a column with no name of its own, says nothing about another list.
            let topic = match is_named {
                true => topic::column(self.subject.table(), &name),
                false => {
                    format!("{}{}/{}/{index}", topic::PLACE, self.sheet.name(), self.subject.table().key())
                }
            };
            let mut column = Column { name, has_header, topic, ..Column::default() };
            if let Some((period, field)) = heading.period.clone().zip(self.subject.field()) {
                column.field = self.lexicon().field(field.key);
                column.implies = Some(("period", period));
            } else if let Some((found, group)) = self.find(heading) {
                column.take(found);
                column.group = group;
            }
            // Unmerged, a group's name stands over its first column alone.
            if heading.is_under_a_blank && has_header {
                column.group = self.columns.last().and_then(|before| before.group.clone());
            }
            self.columns.push(column);
        }
    }

    /// With the name of the group that it stands under.
    fn find(&self, Heading { name, parts, main, .. }: &Heading) -> Option<(Found, Option<String>)> {
        let lexicon = self.lexicon();
        let is_meant = |found: &Found| {
            let is_to_the_letter = *name == found.field.key || name.starts_with(found.field.label);
            match self.subject.is_by_period() {
                // Beside an order, what is "available" is a running balance.
                true => {
                    found.field.key != "on_hand"
                        || found.rank > Rank::Loose
                        || self.sheet.has_periods_across()
                }
                false => {
                    !headers::is_everyday(self.subject.table(), found.field.key)
                        || self.context.trust != Trust::Guessed && is_to_the_letter
                }
            }
        };
        if let [only] = &parts[..] {
            let own = lexicon
                .find_own(only, self.context.currency)
                .filter(|found| self.context.trust == Trust::Own || found.field.unit("$") == "$");
            return own.or_else(|| lexicon.find(only)).filter(is_meant).map(|found| (found, None));
        }
        let is_unit = |text: &str| Measure::of(text).is_a_unit();
        let with_the_others = |own: usize| {
            (own == 0 || !is_unit(&parts[own]) || Some(own) == *main).then_some(())?;
            // Over a name, only a unit says something about its numbers. Under it, anything does.
            let says_more = |&(at, text): &(usize, &String)| {
                at > own || at < own && (is_unit(text) || Measure::of(text).per.is_some())
            };
            let others: Vec<&str> =
                parts.iter().enumerate().filter(says_more).map(|(_, text)| text.as_str()).collect();
            let found = lexicon.find(&format!("{} ({})", parts[own], others.join(" ")))?;
            Some((found, (own > 0 && !is_unit(&parts[0])).then(|| parts[0].clone())))
        };
        let whole = lexicon
            .find(name)
            .filter(|found| found.rank > Rank::Loose || found.measure == Measure::default());
        whole
            .map(|found| (found, None))
            .or_else(|| main.iter().copied().chain((0..parts.len()).rev()).find_map(with_the_others))
    }

    fn rows(&self, dialogue: &mut Dialogue) -> Body<'a> {
        let Context { trust, directory, .. } = self.context;
        let is_a_name = |key: &str| {
            key == "period" || self.subject.keys().iter().any(|field| field.key == key && field.is_required())
        };
        let columns_with = |test: &dyn Fn(&str) -> bool| {
            (0..self.columns.len()).filter(|&index| test(self.columns[index].key())).collect()
        };
        let is_known =
            |text: &str| Named::ALL.into_iter().any(|named| directory.has(named, text, self.sheet));
        let is_one_name_a_row = self.subject.keys().len() == 1 && !self.subject.is_by_period()
            || self.subject == Subject::Holidays;
        let may_be_bare = |text: &str| match self.subject {
            Subject::List(Table::Bill) => {
                !self.has("product") && directory.stands_in(Table::Products, text, self.sheet)
            }
            Subject::ByPeriod(..) => {
                self.is_a_grid()
                    && (trust == Trust::Own || self.has("period") || !self.has("kind") && is_known(text))
            }
            _ => is_one_name_a_row,
        };
        let outline = Outline {
            label: &self.label,
            names: columns_with(&is_a_name),
            is_read: self
                .columns
                .iter()
                .map(|column| column.field.is_some() && column.key() != "description")
                .collect(),
            is_numeric: self.columns.iter().map(|column| column.field.is_some_and(is_numeric)).collect(),
            of_a_group: columns_with(&|key| {
                ["status", "period", "version", "reference", "base_units", "currency"].contains(&key)
            }),
            has_groups: !is_one_name_a_row || self.has("location"),
            may_be_bare: &may_be_bare,
            is_known: &is_known,
            is_own: trust == Trust::Own,
        };
        self.sheet.body(&outline, dialogue)
    }
}
