//! One sheet of cells into one table of a plant. Every cell that holds something is used as its author meant,
//! or is named as not used, and a doubt that would change the plan is put to the user.
//!
//! The steps are the modules `header`, `columns`, `shapes`, `doubts`, `rows`, `captions`, `entries`, `tiers`,
//! `bills`, `levels`, `repeats` and `merge`. They work from the description of the tables, and `words` has what else tables
//! and fields are called. Values by period are read in `import::periods`.

mod assignments;
mod bills;
mod captions;
mod cell_reader;
mod columns;
pub mod currency;
mod doubts;
mod draft;
mod entries;
mod exchange;
mod groups;
mod header;
mod levels;
mod lexicon;
mod measure;
mod merge;
mod names;
mod repeats;
mod rows;
mod shapes;
mod tiers;
mod totals;
mod values;
pub mod words;

pub use cell_reader::{CellReader, Setting};
pub use doubts::{misspelt, wrong_unit};
pub use draft::Draft;
pub use exchange::{Exchange, rate_topic};
pub use groups::is_grouped_by;
pub use header::Header;
pub use lexicon::{Lexicon, Rank, Role, heading};
pub use measure::{Measure, Size};
pub use names::KnownNames;
pub use rows::{mention_filled, mention_left_out, usable_lines};
pub use values::{Datum, clue, flag, has_a_number};
pub use words::{is_same_name, simplified};

use super::dialogue::{Dialogue, Question, topic};
use super::grid::{Grid, Raw};
use crate::scenario::{Kind, Plant, Table};
use crate::text;
use columns::Column;
use entries::Entry;

/// How a sheet is laid out as a table.
pub struct Layout<'a> {
    grid: &'a Grid,
    table: Table,
    /// What messages call it.
    label: String,
    /// Whether it is part of a whole scenario, as Relot writes them.
    is_template: bool,
    /// Whether another sheet of the workbook has this text.
    is_mentioned: &'a dyn Fn(&str) -> bool,
    lexicon: Lexicon<'a>,
    header: Header,
    columns: Vec<Column>,
    known: Vec<KnownNames>,
    /// For each field, the names that it may have from other tables than its first.
    further: Vec<KnownNames>,
}

/// A sheet, and what it is to be read as.
pub struct Assignment<'a> {
    pub grid: &'a Grid,
    pub table: Table,
    pub label: String,
    pub is_template: bool,
    /// Whether the user has brought it for this table.
    pub is_aimed: bool,
    pub is_mentioned: &'a dyn Fn(&str) -> bool,
}

impl<'a> Layout<'a> {
    pub fn new(
        Assignment { grid, table, label, is_template, is_aimed, is_mentioned }: Assignment<'a>,
        plant: &Plant,
        dialogue: &mut Dialogue,
    ) -> Self {
        let of_table =
            if is_template || !plant.is_single_order() { Lexicon::of_whole_table } else { Lexicon::of_table };
        let own = (is_template || is_aimed)
            .then(|| Lexicon::of_whole_table(table, &plant.order.currency).with_reserved());
        let is_own = |lexicon: &Lexicon| {
            let header = Header::find(grid, lexicon);
            header.headings.iter().any(|heading| lexicon.spells_reserved(&heading.name))
                && (is_template
                    || header.are_own().all(|is_own| is_own)
                        && header.roles().any(|role| role == Role::Field(0)))
        };
        let lexicon = own.filter(is_own).unwrap_or_else(|| of_table(table, &plant.order.currency));
        let (header, known) = (Header::find(grid, &lexicon), KnownNames::by_field(plant, table));
        // In a planner's own workbook, a price beside a product is what it sells for, and no offer.
        let is_guessed = !(is_template || is_aimed || words::RESERVED_TABLES.contains(&table));
        let further = KnownNames::further_by_field(plant, table, is_guessed);
        let mut layout = Self {
            grid,
            table,
            label,
            is_template,
            is_mentioned,
            lexicon,
            header,
            columns: Vec::new(),
            known,
            further,
        };
        layout.read_headers();
        layout.read_contents();
        layout.read_answers(dialogue);
        layout.read_shape();
        if layout.has_parts() {
            layout.read_parts_shape(plant);
        }
        layout.read_capacity_per_period(plant);
        layout.settle_columns(dialogue);
        layout
    }

    /// A name that the field can hold, as the plant spells it.
    fn known_name(&self, field: usize, name: &str) -> Option<&str> {
        let [first, further] = [&self.known, &self.further].map(|names| names[field].find(name));
        further.filter(|&further| further == name).or(first).or(further)
    }

    /// The columns that have a header or a cell, each with the question of what it holds.
    pub fn questions(&self) -> impl Iterator<Item = (usize, Question)> + '_ {
        let columns = self
            .columns
            .iter()
            .enumerate()
            .filter(|(index, column)| column.has_header || self.cells(*index).next().is_some());
        columns.map(|(index, column)| (index, self.question(column)))
    }

    pub fn first_row(&self) -> usize {
        self.header.end
    }

    /// The cells that should hold numbers.
    pub fn numbers(&self) -> impl Iterator<Item = &Raw> {
        let cells = self.grid.lines[self.header.end..].iter().flat_map(|line| &line.cells);
        cells.filter(|cell| self.lexicon.is_numeric(self.columns[cell.0].role)).map(|cell| &cell.1)
    }

    /// The cells that should hold dates.
    pub fn dates(&self) -> impl Iterator<Item = &Raw> {
        let is_a_date = |role| self.lexicon.field(role).is_some_and(|field| field.kind == Kind::Date);
        let cells = self.grid.lines[self.header.end..].iter().flat_map(|line| &line.cells);
        cells.filter(move |cell| is_a_date(self.columns[cell.0].role)).map(|cell| &cell.1)
    }

    /// Returns a question for each field that no column gives, whose answer stands for that column.
    pub fn read_into(
        &mut self,
        draft: &mut Draft,
        reader: &mut CellReader,
        dialogue: &mut Dialogue,
    ) -> Vec<Question> {
        let label = self.label.clone();
        reader.exchange.place = (label.clone(), 0);
        dialogue.causes.extend(self.grid.faults.iter().map(|fault| format!("{label}: {fault}")));
        let causes_before = dialogue.causes.len();
        let body = self.body(dialogue);
        self.read_captions(&body.remarks, body.rows.last().map_or(0, |row| row.number), dialogue);
        let (constants, questions) = self.constants(&draft.plant, reader, dialogue);
        let is_missing = |field: &usize| {
            self.lexicon.fields[*field].is_required()
                && !self.gives(*field)
                && constants.iter().all(|constant| constant.0 != *field)
        };
        let missing: Vec<&str> = (0..self.table.key_columns())
            .filter(is_missing)
            .map(|field| self.lexicon.fields[field].label)
            .collect();
        if !missing.is_empty() && self.header.end < self.grid.lines.len() {
            dialogue.causes.push(format!(
                "{label}: No column is assigned to {}, which tells the rows apart.",
                text::listed(&missing)
            ));
            draft.unread.insert(self.table);
            return questions;
        }
        if body.rows.is_empty() {
            let is_explained = dialogue.causes.len() > causes_before || !self.grid.faults.is_empty();
            dialogue.causes.extend(
                (!self.is_template && !is_explained)
                    .then(|| format!("{label}: There are no rows under the header.")),
            );
            draft.unread.extend(is_explained.then_some(self.table));
            return questions;
        }
        let mut entries = self.entries(&body.rows, &constants, reader);
        reader.note_conversions(&label, dialogue);
        self.respell(&mut entries, dialogue);
        let mut entries = self.joined(entries, dialogue);
        if self.has_parts() {
            entries = self.settled_parts(entries, &draft.plant, dialogue);
        }
        self.divert_products_and_cores(&mut entries, draft, dialogue);
        if let Some(fault) = self.table.check_size(entries.len()) {
            dialogue.causes.push(format!("{label}: {}", fault.cause));
            draft.unread.insert(self.table);
            return questions;
        }
        self.mention_zeros(&entries, dialogue);
        self.settle_references(&mut entries, draft, dialogue);
        self.merge(entries, draft, dialogue);
        questions
    }

    /// Exports often have 0 where they have no figure.
    fn mention_zeros(&self, entries: &[Entry], dialogue: &mut Dialogue) {
        let meanings = [
            (self.lexicon.price(), "The price is 0, so these parts count as free"),
            (self.table.column("max_units"), "The maximum is 0, so these offers cannot be used"),
        ];
        for (field, meaning) in meanings.into_iter().filter(|_| !self.is_template) {
            let is_zero = |entry: &&Entry| field.and_then(|field| entry.number(field)) == Some(0.0);
            let lines: Vec<usize> = entries.iter().filter(is_zero).map(|entry| entry.line).collect();
            dialogue.warn_about_rows(&format!("{}: {meaning}", self.label), &lines);
        }
    }

    fn constants(
        &self,
        plant: &Plant,
        reader: &mut CellReader,
        dialogue: &mut Dialogue,
    ) -> (Vec<(usize, Datum)>, Vec<Question>) {
        let (mut constants, mut questions) = (Vec::new(), Vec::new());
        let fields = self.lexicon.fields.iter().enumerate();
        for (index, field) in fields.filter(|field| !self.gives(field.0) && self.lexicon.reads(field.1)) {
            let (topic, name) =
                (topic::value(&self.grid.name, field.key), heading(field, &reader.exchange.home));
            // A column of the sheet always names the row, but for the product of a bill.
            let may_be_constant = index > 0 || self.has_parts();
            let typed = dialogue
                .answer(&topic)
                .or_else(|| dialogue.answer(&topic::value("", field.key)).filter(|_| may_be_constant))
                .map(String::from);
            let is_pressing = field.is_required() && may_be_constant && index < self.table.key_columns();
            let answer = typed
                .or_else(|| self.value_in_titles(index).filter(|_| is_pressing))
                .or_else(|| (index == 0 && self.has_parts()).then(|| self.sole_whole(plant))?)
                .unwrap_or_default();
            questions.push(Question {
                is_pressing,
                ..Question::new(&topic, &format!("{name} for every row"), &answer)
            });
            let Some(raw) = Raw::text(&answer) else { continue };
            match reader.read_typed(field, &raw) {
                Ok(datum) => {
                    dialogue.notes.push(format!(
                        "{}: {} is {} in every row.",
                        self.label,
                        field.label,
                        text::quoted(&answer)
                    ));
                    constants.push((index, datum));
                }
                Err(cause) => {
                    dialogue.causes.push(format!("{}, {} for every row: {cause}", self.label, field.label))
                }
            }
        }
        (constants, questions)
    }
}
