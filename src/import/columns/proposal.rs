//! What each sheet is read as: by the user's answer, by its title, or by a guess.

use super::answers::LEFT_OUT;
use super::guess::{self, Guess};
use super::{Context, Directory, Layout, Trust};
use crate::formats::grid::{Grid, Line};
use crate::import::cells::titled;
use crate::import::dialogue::{Dialogue, Question, Weight, some_names, topic};
use crate::import::lexicon::{Lexicon, Rank};
use crate::import::records::Sheet;
use crate::import::subject::Subject::{self, List};
use crate::import::subject::{DEMAND, Named};
use crate::import::words::{is_same_name, simplified};
use crate::scenario::{Plant, Table};
use crate::text::quoted;

/// One guess finds the names by which the next knows more sheets.
const ROUNDS: usize = 2;

pub struct Proposal {
    /// For each sheet. Nothing for one that is left out.
    pub subjects: Vec<Option<Subject>>,
    pub directory: Directory,
    pub trust: Trust,
}

/// Whether the sheet has a line for the demand, and is no list of orders.
fn is_an_order(grid: &Grid) -> bool {
    let is_field = |line: &Line| {
        let names = |title: &str| line.cells.iter().any(|cell| is_same_name(&cell.1.shown(), title));
        names("Demand") || names("Due in") || names("due_days") || names("Field")
    };
    titled(&grid.name) == Some(Subject::Order)
        && (!grid.faults.is_empty() || grid.lines.iter().take(100).any(is_field))
}

/// Whether these are the sheets of a whole scenario, as Relot writes them.
pub fn is_a_whole_scenario<'a>(grids: impl Iterator<Item = &'a Grid> + Clone) -> bool {
    let has = |table: Table| grids.clone().any(|grid| titled(&grid.name) == Some(List(table)));
    grids.clone().any(is_an_order) && has(Table::Components) && has(Table::Offers)
}

/// What a sheet can be said to hold.
pub fn question_about(sheet: &Sheet, subject: Option<Subject>) -> Question {
    let mut subjects: Vec<Subject> =
        Table::LISTS.map(List).into_iter().chain(Subject::usual_by_date()).collect();
    let is_related = |other: &Subject| {
        subject.is_some_and(|own| own == *other || own.is_by_period() && other.table() == own.table())
    };
    subjects.extend(
        Subject::all().filter(|other| is_related(other) && !subjects.contains(other)).collect::<Vec<_>>(),
    );
    let options = subjects.into_iter().map(Subject::option).chain([(LEFT_OUT.into(), "Leave out".into())]);
    let answer = subject.map_or(LEFT_OUT.into(), |subject| subject.option().0);
    Question::new(&topic::table(sheet.name()), "Into", &answer).among(options).weighing(Weight::Choice)
}

/// Nothing if there is no answer to what it holds.
fn answered(sheet: &Sheet, dialogue: &Dialogue) -> Option<Option<Subject>> {
    let answer = dialogue.answer(&topic::table(sheet.name()))?;
    Subject::answered(answer).map(Some).or((answer == LEFT_OUT).then_some(None))
}

/// The sheets with the subject's title. "Offers (2)" counts only where there is no "Offers".
fn with_title(sheets: &[Sheet], titles: &[Option<Subject>], subject: Subject) -> Vec<usize> {
    let named = || {
        (0..sheets.len())
            .filter(|&index| sheets[index].grid.delimiter.is_none() && titles[index] == Some(subject))
    };
    let plainness = |index: usize| {
        let grid = sheets[index].grid;
        (
            !grid.name.contains(['(', '[']),
            simplified(&grid.name) == simplified(&subject.title()),
            !grid.is_hidden,
        )
    };
    let best = named().map(plainness).max();
    named().filter(|&index| Some(plainness(index)) == best).collect()
}

/// A user's own sheet may be called "Products" or "Steps", so it must have the table's required columns, and mostly
/// Relot's headers.
fn has_own_header(sheet: &Sheet, table: Table) -> bool {
    let found: Vec<_> =
        sheet.headings().iter().map(|heading| Lexicon::of(List(table)).find(&heading.name)).collect();
    let own =
        found.iter().flatten().filter(|found| found.rank == Rank::Own || found.field.key == "name").count();
    let mut required = table.columns().iter().filter(|field| field.is_required());
    required.all(|field| found.iter().flatten().any(|found| found.field.key == field.key))
        && (!table.may_repeat_keys() || 2 * own > found.len())
}

impl Proposal {
    /// `plant` is the one that the sheets go into, and `aim` the table that the user has brought them for.
    pub fn new(
        sheets: &[Sheet],
        plant: &Plant,
        trust: Trust,
        aim: Option<Table>,
        dialogue: &mut Dialogue,
    ) -> Self {
        let answers: Vec<Option<Option<Subject>>> =
            sheets.iter().map(|sheet| answered(sheet, dialogue)).collect();
        let mut proposal = Self {
            subjects: answers.iter().map(|answer| answer.flatten()).collect(),
            directory: Directory::of(plant),
            trust,
        };
        let open: Vec<usize> = (0..sheets.len()).filter(|&index| answers[index].is_none()).collect();
        match aim {
            _ if trust == Trust::Own => proposal.go_by_titles(sheets, &open, dialogue),
            Some(table) => proposal.aim_at(table, sheets, &open, plant, dialogue),
            None => {
                proposal.guess(sheets, &open, plant, dialogue);
                proposal.keep_a_single_order(sheets, &open, plant, dialogue);
            }
        }
        proposal.list_names(sheets, plant, dialogue);
        proposal
    }

    pub fn context<'a>(&'a self, plant: &'a Plant) -> Context<'a> {
        let has_parts = self.subjects.contains(&Some(List(Table::Components)))
            || self.subjects.contains(&Some(List(Table::Bill)));
        let lacks_parts = self.trust == Trust::Guessed && plant.components.is_empty() && !has_parts;
        Context {
            trust: self.trust,
            directory: &self.directory,
            currency: &plant.order.currency,
            lacks_parts,
        }
    }

    fn list_names(&mut self, sheets: &[Sheet], plant: &Plant, dialogue: &Dialogue) {
        let mut directory = Directory::of(plant);
        for (sheet, subject) in sheets.iter().zip(&self.subjects) {
            if let Some(subject) = subject.filter(|subject| subject.table() != Table::Order) {
                Layout::new(sheet, subject, self.context(plant), dialogue).list_names(&mut directory);
            }
        }
        self.directory = directory;
    }

    fn choose_one(&mut self, found: &[usize], subject: Subject, sheets: &[Sheet], dialogue: &mut Dialogue) {
        match found {
            _ if self.subjects.contains(&Some(subject)) => {}
            [] => {}
            &[only] => self.subjects[only] = Some(subject),
            _ => {
                let names = some_names(found.iter().map(|&index| sheets[index].name()));
                dialogue.causes.push(format!("The sheets {names} could each be the one. Say which to read."));
            }
        }
    }

    fn go_by_titles(&mut self, sheets: &[Sheet], open: &[usize], dialogue: &mut Dialogue) {
        let titles: Vec<Option<Subject>> = sheets.iter().map(|sheet| titled(sheet.name())).collect();
        for subject in Subject::all() {
            let is_foreign = |&index: &usize| matches!(subject, List(table) if !Table::OF_AN_ORDER.contains(&table) && !has_own_header(&sheets[index], table));
            let mut found = with_title(sheets, &titles, subject);
            found.retain(|index| open.contains(index) && !is_foreign(index));
            self.choose_one(&found, subject, sheets, dialogue);
        }
    }

    fn guess(&mut self, sheets: &[Sheet], open: &[usize], plant: &Plant, dialogue: &Dialogue) {
        let is_a_copy = |sheet: &Sheet| {
            sheet.name().contains('(')
                && sheets
                    .iter()
                    .any(|other| !other.name().contains('(') && is_same_name(sheet.name(), other.name()))
        };
        let has_order = open.iter().any(|&index| is_an_order(sheets[index].grid));
        for round in 1..=ROUNDS {
            let subject_of = |sheet: &Sheet| match () {
                _ if sheet.grid.is_hidden && self.trust != Trust::Aimed || is_a_copy(sheet) => None,
                _ if is_an_order(sheet.grid) => Some(Subject::Order),
                _ if has_order && titled(sheet.name()) == Some(Subject::Goals) => Some(Subject::Goals),
                _ => {
                    let guessed = Guess {
                        sheet,
                        context: Context { lacks_parts: false, ..self.context(plant) },
                        dialogue,
                    }
                    .subject();
                    let is_all_there_is = sheets.len() == 1 && !guess::is_of_the_past(sheet)
                        || sheet.grid.delimiter.is_some() && !sheet.has_header();
                    guessed.or(guess::named(sheet).or(Some(List(Table::Offers))).filter(|_| is_all_there_is))
                }
            };
            let guessed: Vec<Option<Subject>> =
                open.iter().map(|&index| subject_of(&sheets[index])).collect();
            open.iter().zip(guessed).for_each(|(&index, subject)| self.subjects[index] = subject);
            if round < ROUNDS {
                self.list_names(sheets, plant, dialogue);
            }
        }
    }

    /// Where one order is stated and no bill names products, a forecast among the sheets makes no calendar unasked.
    /// Without a calendar, no other sheet by date is read.
    fn keep_a_single_order(&mut self, sheets: &[Sheet], open: &[usize], plant: &Plant, dialogue: &Dialogue) {
        let is_stated =
            ["demand", "due_days"].iter().all(|key| dialogue.answer(&topic::value("", key)).is_some());
        let has_one_order = (is_stated || self.subjects.contains(&Some(Subject::Order)))
            && !self.subjects.contains(&Some(List(Table::Bill)));
        let makes_a_calendar =
            |index: usize| self.subjects[index] == Some(DEMAND) && (!has_one_order || !open.contains(&index));
        if plant.has_calendar() || sheets.len() == 1 || (0..sheets.len()).any(makes_a_calendar) {
            return;
        }
        for &index in open {
            self.subjects[index].take_if(|subject| subject.is_by_period() || *subject == Subject::Holidays);
        }
    }

    /// The sheet that fits the table best, and those that give its fields by period.
    fn aim_at(
        &mut self,
        table: Table,
        sheets: &[Sheet],
        open: &[usize],
        plant: &Plant,
        dialogue: &mut Dialogue,
    ) {
        let within = |proposal: &Self, index: usize, dialogue: &Dialogue| {
            let sheet = &sheets[index];
            let may_vary = plant.has_calendar()
                || matches!(table, Table::Products | Table::Cores)
                || sheet.has_periods_across() && table != Table::Offers;
            let guess = Guess { sheet, context: proposal.context(plant), dialogue };
            may_vary
                .then(|| guess.within(table, dialogue.answer(topic::FIELD)))
                .flatten()
                .unwrap_or(List(table))
        };
        let asked = dialogue
            .answer(topic::SHEET)
            .filter(|_| sheets.iter().any(|sheet| sheet.grid.delimiter.is_none()))
            .map(String::from);
        if asked.is_some() || sheets.len() == 1 {
            let is_it = |sheet: &Sheet| {
                asked.as_ref().is_none_or(|name| sheet.name().trim().to_lowercase() == name.to_lowercase())
            };
            match sheets.iter().position(is_it) {
                Some(index) if open.contains(&index) => {
                    self.subjects[index] = Some(within(self, index, dialogue))
                }
                Some(_) => {}
                None => {
                    let names = some_names(sheets.iter().map(Sheet::name));
                    dialogue.causes.push(format!(
                        "There is no sheet {}. There are {names}.",
                        quoted(&asked.unwrap_or_default())
                    ));
                }
            }
            return;
        }
        let titles: Vec<Option<Subject>> = sheets.iter().map(|sheet| titled(sheet.name())).collect();
        let by_title = with_title(sheets, &titles, List(table));
        self.guess(sheets, open, plant, dialogue);
        let mut found: Vec<(usize, Subject)> = Vec::new();
        for &index in open {
            let guessed = self.subjects[index].take().filter(|guessed| {
                guessed.table() == table && (by_title.is_empty() || guessed.is_by_period())
            });
            let subject =
                if by_title.contains(&index) { Some(within(self, index, dialogue)) } else { guessed };
            found.extend(subject.map(|subject| (index, subject)));
        }
        if found.iter().any(|own| !sheets[own.0].grid.is_hidden) {
            found.retain(|own| !sheets[own.0].grid.is_hidden);
        }
        let (by_period, plain): (Vec<_>, Vec<_>) = found.into_iter().partition(|own| own.1.is_by_period());
        by_period.into_iter().for_each(|(index, subject)| self.subjects[index] = Some(subject));
        self.choose_one(&plain.iter().map(|own| own.0).collect::<Vec<_>>(), List(table), sheets, dialogue);
    }

    /// Says what becomes of each sheet. One that is not understood, and has figures for known names, is asked about.
    pub fn tell(&self, sheets: &[Sheet], dialogue: &mut Dialogue) {
        for (sheet, &subject) in sheets.iter().zip(&self.subjects) {
            let grid = sheet.grid;
            let named =
                format!("The {}sheet {}", if grid.is_hidden { "hidden " } else { "" }, quoted(&grid.name));
            match subject {
                None if grid.lines.is_empty() && grid.faults.is_empty() => {}
                None if self.trust == Trust::Guessed
                    && !grid.is_hidden
                    && !grid.faults.is_empty()
                    && answered(sheet, dialogue).is_none() =>
                {
                    dialogue.causes.extend(grid.faults.iter().map(|fault| format!("{}: {fault}", grid.name)));
                }
                None => {
                    dialogue.warnings.push(
                        [format!("{named} is not used.")]
                            .iter()
                            .chain(&grid.faults)
                            .cloned()
                            .collect::<Vec<_>>()
                            .join(" "),
                    );
                    if self.could_matter(sheet) {
                        let label = format!(
                            "{named} is not understood, and could change the plan. What does it hold?"
                        );
                        let question =
                            || Question { label, weight: Weight::Doubt, ..question_about(sheet, None) };
                        let first = || {
                            format!(
                                "{}, row {}: {}",
                                grid.name,
                                grid.lines[0].number,
                                quoted(&crate::text::shortened(&grid.lines[0].in_words(), 80))
                            )
                        };
                        dialogue.ask_about(&topic::table(&grid.name), question, first);
                    }
                }
                Some(_) if grid.is_hidden => dialogue.warnings.push(format!("{named} is read.")),
                Some(subject)
                    if grid.delimiter.is_none() && (self.trust != Trust::Own || grid.name.contains('(')) =>
                {
                    dialogue.notes.push(format!("{named} is read as {}.", subject.option().1));
                }
                Some(_) => {}
            }
        }
        if self.first_table().is_none() && !sheets.is_empty() && dialogue.causes.is_empty() {
            let unread = sheets
                .iter()
                .flat_map(|sheet| sheet.grid.faults.iter().map(|fault| format!("{}: {fault}", sheet.name())));
            dialogue.causes.extend(unread.chain([
                "No sheet has the headers of a table that Relot knows. Say which sheet to read.".into(),
            ]));
        }
    }

    fn could_matter(&self, sheet: &Sheet) -> bool {
        let columns = || 0..sheet.headings().len();
        let is_known =
            |name: &str| Named::ALL.into_iter().any(|named| self.directory.has(named, name, sheet));
        let has_names = columns().any(|index| {
            !sheet.holds_numbers(index) && sheet.mostly(index, |raw| is_known(&raw.shown()))
                || is_known(&sheet.headings()[index].name)
        });
        let has_figures = columns().any(|index| sheet.holds_numbers(index) || sheet.holds_dates(index));
        let is_a_copy = sheet.name().contains('(');
        self.trust == Trust::Guessed
            && !sheet.grid.is_hidden
            && !is_a_copy
            && !guess::is_of_the_past(sheet)
            && has_figures
            && (has_names || guess::named(sheet).is_some())
    }

    pub fn first_table(&self) -> Option<Table> {
        let has = |table: &Table| self.subjects.iter().flatten().any(|subject| subject.table() == *table);
        Table::LISTS
            .into_iter()
            .find(has)
            .or(self.subjects.contains(&Some(Subject::Holidays)).then_some(Table::Order))
    }
}
