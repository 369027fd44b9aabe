//! Which sheet is which table: by its title, by the user's answer, or by a guess.

use super::periods::{Shape, Subject};
use super::sources::Sheet;
use super::{Choices, Target, guess, order};
use crate::formats::dialogue::{Dialogue, Question, some_of, topic};
use crate::formats::grid::Grid;
use crate::formats::tables::words::RESERVED_TABLES;
use crate::formats::tables::{Header, KnownNames, Lexicon, Role, is_same_name, simplified};
use crate::formats::workbook::GOALS_SHEET;
use crate::scenario::{Plant, Table};
use crate::text::quoted;

const LEFT_OUT: &str = "none";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Table(Table),
    ByPeriod(Subject),
    Goals,
    LeftOut,
}

impl Purpose {
    /// The list that a sheet adds to.
    pub fn list(self) -> Option<Table> {
        match self {
            Purpose::Table(table) | Purpose::ByPeriod(Subject { table, .. }) if table != Table::Order => {
                Some(table)
            }
            _ => None,
        }
    }
}

pub struct Proposal {
    /// For each sheet.
    pub purposes: Vec<Purpose>,
    pub is_new: bool,
    /// Whether the sheets are those of a whole scenario, as Relot writes them.
    pub is_template: bool,
    /// Whether the user has brought them for one table.
    pub is_aimed: bool,
}

fn titled() -> impl Iterator<Item = (Purpose, &'static str)> {
    Table::ALL
        .map(|table| (Purpose::Table(table), table.title()))
        .into_iter()
        .chain([(Purpose::Goals, GOALS_SHEET)])
}

fn has_title(name: &str, title: &str) -> bool {
    is_same_name(name, title) || is_same_name(name, title.trim_end_matches('s'))
}

pub fn is_a_template_name(name: &str) -> bool {
    titled().any(|(_, title)| has_title(name, title)) || Subject::titled(name).is_some()
}

/// The sheets with this title. "Offers (2)" counts only where there is no "Offers".
fn with_title(sheets: &[Sheet], title: &str) -> Vec<usize> {
    let named = || {
        (0..sheets.len()).filter(|&index| {
            sheets[index].grid.delimiter.is_none() && has_title(&sheets[index].grid.name, title)
        })
    };
    let plainness = |index: usize| {
        let grid = &sheets[index].grid;
        (!grid.name.contains(['(', '[']), simplified(&grid.name) == simplified(title), !grid.is_hidden)
    };
    let best = named().map(plainness).max();
    named().filter(|&index| Some(plainness(index)) == best).collect()
}

/// Whether it has a column for each field that the table requires. A user's own "Steps" may name parts too, so
/// most headers of a reserved table must be Relot's.
fn has_header(grid: &Grid, table: Table) -> bool {
    let header = Header::find(grid, &Lexicon::of_table(table, ""));
    let mut required = table.columns().iter().enumerate().filter(|field| field.1.is_required());
    let own = header.are_own().filter(|&is_own| is_own).count();
    required.all(|field| header.roles().any(|role| role == Role::Field(field.0)))
        && (!RESERVED_TABLES.contains(&table) || own > 1 && 2 * own > header.are_own().count())
}

/// The tables and the values by period that a sheet can be said to hold.
pub fn question(grid: &Grid, purpose: Purpose) -> Question {
    let option = |purpose: Purpose| match purpose {
        Purpose::Table(table) => (table.key().to_owned(), table.title().to_owned()),
        Purpose::ByPeriod(subject) => subject.option(),
        Purpose::Goals | Purpose::LeftOut => (LEFT_OUT.into(), "Leave out".into()),
    };
    let mut purposes: Vec<Purpose> =
        Table::LISTS.map(Purpose::Table).into_iter().chain(Subject::usual().map(Purpose::ByPeriod)).collect();
    if let Purpose::ByPeriod(own) = purpose {
        let others = Subject::all()
            .filter(|other| other.table == own.table && Subject::usual().all(|usual| usual != *other));
        purposes.extend(others.map(Purpose::ByPeriod));
    }
    let options = purposes.into_iter().chain([Purpose::LeftOut]).map(option);
    Question {
        is_pressing: true,
        ..Question::new(&topic::table(&grid.name), "Into", &option(purpose).0).among(options)
    }
}

/// Nothing if it is no answer to the question of what a sheet holds.
fn purpose_named(answer: &str) -> Option<Purpose> {
    Table::list_named(answer)
        .map(Purpose::Table)
        .or_else(|| Subject::answered(answer).map(Purpose::ByPeriod))
        .or((answer == LEFT_OUT).then_some(Purpose::LeftOut))
}

fn answered(grid: &Grid, dialogue: &Dialogue) -> Option<Purpose> {
    purpose_named(dialogue.answer(&topic::table(&grid.name))?)
}

/// Where one order is stated and no bill names products, a forecast among the sheets makes no calendar unasked.
fn guessed(sheets: &[Sheet], open: &Plant, has_order: bool, dialogue: &Dialogue) -> Vec<Purpose> {
    let mut given: Vec<Option<Purpose>> =
        sheets.iter().map(|sheet| answered(&sheet.grid, dialogue)).collect();
    let purposes = guess::purposes(sheets, &given, open, false);
    let is_stated =
        ["demand", "due_days"].iter().all(|key| dialogue.answer(&topic::value("", key)).is_some());
    let is_demand = |purpose: &Purpose| matches!(purpose, Purpose::ByPeriod(subject) if subject.is_demand());
    let has_one_order =
        (is_stated || has_order) && !open.has_calendar() && !purposes.contains(&Purpose::Table(Table::Bill));
    if !has_one_order || !purposes.iter().any(is_demand) || given.iter().flatten().any(is_demand) {
        return purposes;
    }
    for (given, _) in given.iter_mut().zip(&purposes).filter(|sheet| is_demand(sheet.1)) {
        *given = Some(Purpose::LeftOut);
    }
    guess::purposes(sheets, &given, open, false)
}

/// A sheet that is meant for a table, as the table itself or as one of its fields by period.
fn purpose_within(table: Table, grid: &Grid, open: &Plant, field: Option<&str>) -> Purpose {
    let expected =
        Subject::all().find(|subject| subject.table == table && Some(subject.field().key) == field);
    let shape = Shape::find(grid, Subject::titled(&grid.name).is_some());
    let shape = shape.filter(|shape| {
        open.has_calendar()
            || table == Table::Products
            || table == Table::Cores
            || !shape.across.is_empty() && table != Table::Offers
    });
    shape
        .and_then(|shape| Subject::within(table, expected, &shape))
        .map_or(Purpose::Table(table), Purpose::ByPeriod)
}

impl Proposal {
    pub fn new(sheets: &[Sheet], open: &Plant, choices: &Choices, dialogue: &mut Dialogue) -> Self {
        let nothing = Plant::default();
        let mut proposal = Self::for_plant(
            sheets,
            if choices.target == Target::NewPlant { &nothing } else { open },
            choices,
            dialogue,
        );
        proposal.is_new = match choices.target {
            Target::Table(_) => false,
            Target::Either if !proposal.is_template && !sheets.is_empty() => {
                let mut options = [("open", "the open scenario"), ("new", "a new plant")];
                options.rotate_left(usize::from(!proposal.belongs_to(open, sheets)));
                let is_new = dialogue.choose(topic::TARGET, "Read into", &options, true) == "new";
                if is_new {
                    proposal = Self::for_plant(sheets, &nothing, choices, dialogue);
                }
                is_new
            }
            target => proposal.is_template || target == Target::NewPlant,
        };
        proposal.mention_sheets(sheets, dialogue);
        proposal
    }

    /// `open` is the plant that the sheets go into.
    fn for_plant(sheets: &[Sheet], open: &Plant, choices: &Choices, dialogue: &mut Dialogue) -> Self {
        let is_aimed = matches!(choices.target, Target::Table(_));
        let mut proposal = Self {
            purposes: vec![Purpose::LeftOut; sheets.len()],
            is_new: false,
            is_template: false,
            is_aimed,
        };
        let is_answered =
            |purpose| sheets.iter().any(|sheet| answered(&sheet.grid, dialogue) == Some(purpose));
        let candidates: Vec<(Purpose, Vec<usize>)> = match choices.target {
            Target::Table(table) => {
                let is_settled = sheets
                    .iter()
                    .any(|sheet| answered(&sheet.grid, dialogue).and_then(Purpose::list) == Some(table));
                let (mut plain, found) = (Vec::new(), sheets_for(table, sheets, open, dialogue));
                for (index, purpose) in found {
                    match purpose {
                        Purpose::ByPeriod(_) => proposal.purposes[index] = purpose,
                        _ => plain.extend((!is_settled).then_some(index)),
                    }
                }
                vec![(Purpose::Table(table), plain)]
            }
            _ => titled()
                .filter(|title| !is_answered(title.0))
                .map(|(purpose, title)| (purpose, with_title(sheets, title)))
                .collect(),
        };
        if !is_aimed {
            let has = |table: Table| !with_title(sheets, table.title()).is_empty();
            let has_order = with_title(sheets, Table::Order.title())
                .iter()
                .any(|&index| order::is_one(&sheets[index].grid));
            proposal.is_template = has_order && has(Table::Components) && has(Table::Offers);
            if !proposal.is_template {
                proposal.purposes = guessed(sheets, open, has_order, dialogue);
            }
        }
        for (purpose, found) in candidates {
            let found: Vec<usize> = found
                .into_iter()
                .filter(|&index| answered(&sheets[index].grid, dialogue).is_none())
                .collect();
            let is_trusted = proposal.is_template || is_aimed;
            // A workbook of a single order may have a sheet of the user's own that is called Products.
            let is_foreign = |&index: &usize| match purpose {
                Purpose::Table(table) if proposal.is_template && !Table::OF_AN_ORDER.contains(&table) => {
                    table != Table::Order && !has_header(&sheets[index].grid, table)
                }
                _ => false,
            };
            match found[..] {
                [only] if is_foreign(&only) => {}
                [only]
                    if is_trusted
                        || purpose == Purpose::Table(Table::Order) && order::is_one(&sheets[only].grid) =>
                {
                    proposal.purposes[only] = purpose
                }
                [only]
                    if purpose == Purpose::Goals
                        && proposal.purposes.contains(&Purpose::Table(Table::Order)) =>
                {
                    proposal.purposes[only] = purpose
                }
                [_, _, ..] if is_trusted => {
                    let names = some_of(found.iter().map(|&index| quoted(&sheets[index].grid.name)));
                    dialogue
                        .causes
                        .push(format!("The sheets {names} could each be the one. Say which to read."));
                }
                _ => {}
            }
        }
        for (purpose, sheet) in proposal.purposes.iter_mut().zip(sheets) {
            if let Some(subject) = Subject::titled(&sheet.grid.name).filter(|_| proposal.is_template) {
                *purpose = Purpose::ByPeriod(subject);
            }
            *purpose = answered(&sheet.grid, dialogue).unwrap_or(*purpose);
        }
        proposal
    }

    /// One table is more of the open scenario, unless it is a workbook's and has none of its components.
    /// So are the week's figures for a calendar, which come with no price list.
    fn belongs_to(&self, open: &Plant, sheets: &[Sheet]) -> bool {
        if open.has_calendar() && !self.purposes.contains(&Purpose::Table(Table::Offers)) {
            return true;
        }
        let known = KnownNames::of(open, Table::Components);
        let mut used = sheets.iter().zip(&self.purposes).filter(|sheet| *sheet.1 != Purpose::LeftOut);
        let (Some((Sheet { grid, .. }, purpose)), None) = (used.next(), used.next()) else { return false };
        grid.delimiter.is_some()
            || *purpose != Purpose::Table(Table::Offers)
            || grid.texts().any(|text| known.has(text))
    }

    fn mention_sheets(&mut self, sheets: &[Sheet], dialogue: &mut Dialogue) {
        for (purpose, Sheet { grid, .. }) in self.purposes.iter_mut().zip(sheets) {
            if !self.is_new && matches!(purpose, Purpose::Goals | Purpose::Table(Table::Order)) {
                *purpose = Purpose::LeftOut;
            }
            let sheet =
                format!("The {}sheet {}", if grid.is_hidden { "hidden " } else { "" }, quoted(&grid.name));
            match *purpose {
                Purpose::LeftOut if grid.lines.is_empty() && grid.faults.is_empty() => {}
                Purpose::LeftOut => dialogue.warnings.push(
                    [format!("{sheet} is not used.")]
                        .iter()
                        .chain(&grid.faults)
                        .cloned()
                        .collect::<Vec<_>>()
                        .join(" "),
                ),
                _ if grid.is_hidden => dialogue.warnings.push(format!("{sheet} is read.")),
                Purpose::Table(table)
                    if grid.delimiter.is_none() && (!self.is_template || grid.name.contains('(')) =>
                {
                    dialogue.notes.push(format!("{sheet} is read as {}.", table.title()));
                }
                Purpose::ByPeriod(subject) if grid.delimiter.is_none() && !self.is_template => {
                    dialogue.notes.push(format!("{sheet} is read as {}.", subject.option().1));
                }
                _ => {}
            }
        }
        let has_a_table = self.purposes.iter().any(|purpose| purpose.list().is_some());
        if !has_a_table && !sheets.is_empty() && dialogue.causes.is_empty() {
            let unread = sheets.iter().flat_map(|sheet| {
                sheet.grid.faults.iter().map(|fault| format!("{}: {fault}", sheet.grid.name))
            });
            dialogue.causes.extend(unread.chain([
                "No sheet has the headers of a table that Relot knows. Say which sheet to read.".into(),
            ]));
        }
    }
}

/// The sheets that fit `table` best, and those that give its fields by period.
fn sheets_for(
    table: Table,
    sheets: &[Sheet],
    open: &Plant,
    dialogue: &mut Dialogue,
) -> Vec<(usize, Purpose)> {
    let field = dialogue.answer(topic::FIELD);
    let within = |index: usize| (index, purpose_within(table, &sheets[index].grid, open, field));
    if let Some(name) =
        dialogue.answer(topic::SHEET).filter(|_| sheets.iter().any(|sheet| sheet.grid.delimiter.is_none()))
    {
        let named =
            sheets.iter().position(|sheet| sheet.grid.name.trim().to_lowercase() == name.to_lowercase());
        let names = some_of(sheets.iter().map(|sheet| quoted(&sheet.grid.name)));
        dialogue.causes.extend(
            named.is_none().then(|| format!("There is no sheet {}. There are {names}.", quoted(name))),
        );
        return named.into_iter().map(within).collect();
    }
    if sheets.len() == 1 {
        return vec![within(0)];
    }
    let mut found: Vec<(usize, Purpose)> =
        with_title(sheets, table.title()).into_iter().map(within).collect();
    let (has_title, guesses) =
        (!found.is_empty(), guess::purposes(sheets, &vec![None; sheets.len()], open, true));
    let is_likely = |&(index, purpose): &(usize, Purpose)| {
        let is_wanted = !has_title || matches!(purpose, Purpose::ByPeriod(_));
        purpose.list() == Some(table) && is_wanted && found.iter().all(|own| own.0 != index)
    };
    let likely: Vec<(usize, Purpose)> = guesses.into_iter().enumerate().filter(is_likely).collect();
    let are_all_hidden = !has_title && likely.iter().all(|own| sheets[own.0].grid.is_hidden);
    found.extend(likely.into_iter().filter(|own| are_all_hidden || !sheets[own.0].grid.is_hidden));
    found
}
