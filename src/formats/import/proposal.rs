//! Which sheet is which table.

use super::sources::Sheet;
use super::{Choices, Target, order, periods};
use crate::formats::dialogue::{Dialogue, Question, some_of, topic};
use crate::formats::grid::Grid;
use crate::formats::tables::words::{self, mentions};
use crate::formats::tables::{Header, KnownNames, Lexicon, Role, is_same_name, simplified};
use crate::formats::workbook::GOALS_SHEET;
use crate::scenario::{Plant, Table};
use crate::text::quoted;

const LEFT_OUT: &str = "none";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Table(Table),
    Goals,
    LeftOut,
}

pub struct Proposal {
    /// For each sheet.
    pub purposes: Vec<Purpose>,
    pub is_new: bool,
    /// Whether the sheets are those of a whole scenario, as Relot writes them.
    pub is_template: bool,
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
    titled().any(|(_, title)| has_title(name, title)) || periods::titled(name).is_some()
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

/// How well a sheet's header and name fit a table. Nothing if they give no reason to think of it.
fn fit(grid: &Grid, lexicon: &Lexicon) -> Option<usize> {
    let (table, header) = (lexicon.table?, Header::find(grid, lexicon));
    let has = |field: &usize| header.roles().any(|role| role == Role::Field(*field));
    let (fields, is_named) = (0..lexicon.fields.len(), mentions(&grid.name, words::sheet_names(table)));
    let (found, mut missing) = (
        fields.clone().filter(has).count(),
        fields.filter(|field| lexicon.fields[*field].is_required() && !has(field)).count(),
    );
    // Suppliers or quantities across the top stand for columns that are not there.
    let has_numbers = |column: &usize| {
        grid.lines[header.end..]
            .iter()
            .take(5)
            .any(|line| line.shown(*column).contains(|c: char| c.is_ascii_digit()))
    };
    let unknown = (0..header.headings.len())
        .filter(|&column| header.headings[column].found.is_none())
        .filter(has_numbers)
        .count();
    let is_a_matrix = lexicon.price().is_some_and(|price| has(&0) && !has(&price) && unknown > 1)
        && (is_named || grid.delimiter.is_some());
    missing = if is_a_matrix { 0 } else { missing };
    let score = (4 * found + 6 * usize::from(is_named) + 2 * usize::from(is_a_matrix))
        .saturating_sub(3 * missing + 3 * usize::from(!has(&0)));
    (found > 1 || found == 1 && (is_named || is_a_matrix || grid.delimiter.is_some())).then_some(score)
}

/// Whether it has a column for each field that the table requires.
fn has_header(grid: &Grid, table: Table) -> bool {
    let header = Header::find(grid, &Lexicon::of_table(table, ""));
    let mut required = table.columns().iter().enumerate().filter(|field| field.1.is_required());
    required.all(|field| header.roles().any(|role| role == Role::Field(field.0)))
}

fn likeliest(grid: &Grid, lexicons: &[Lexicon]) -> Option<Table> {
    let fits = lexicons.iter().filter_map(|lexicon| Some((fit(grid, lexicon)?, lexicon.table?)));
    fits.rev().max_by_key(|fit| fit.0).map(|fit| fit.1)
}

fn lexicons(open: &Plant) -> Vec<Lexicon<'static>> {
    open.tables().iter().map(|&table| Lexicon::of_table(table, &open.order.currency)).collect()
}

pub fn question(grid: &Grid, purpose: Purpose, tables: &[Table]) -> Question {
    let answer = if let Purpose::Table(table) = purpose { table.key() } else { LEFT_OUT };
    let options = tables.iter().map(|table| (table.key(), table.title())).chain([(LEFT_OUT, "Leave out")]);
    Question {
        is_pressing: true,
        ..Question::new(&format!("{}{}", topic::TABLE, grid.name), "Into", answer).among(options)
    }
}

fn answered(grid: &Grid, dialogue: &Dialogue) -> Option<Purpose> {
    let answer = dialogue.answer(&question(grid, Purpose::LeftOut, &[]).topic)?;
    Some(
        Table::LISTS.into_iter().find(|table| table.key() == answer).map_or(Purpose::LeftOut, Purpose::Table),
    )
}

impl Proposal {
    pub fn new(sheets: &[Sheet], open: &Plant, choices: &Choices, dialogue: &mut Dialogue) -> Self {
        let mut proposal =
            Self { purposes: vec![Purpose::LeftOut; sheets.len()], is_new: false, is_template: false };
        let is_answered =
            |purpose| sheets.iter().any(|sheet| answered(&sheet.grid, dialogue) == Some(purpose));
        let candidates: Vec<(Purpose, Vec<usize>)> = match choices.target {
            Target::Table(table) if is_answered(Purpose::Table(table)) => Vec::new(),
            Target::Table(table) => vec![(Purpose::Table(table), sheets_for(table, sheets, open, dialogue))],
            _ => titled()
                .filter(|title| !is_answered(title.0))
                .map(|(purpose, title)| (purpose, with_title(sheets, title)))
                .collect(),
        };
        if !matches!(choices.target, Target::Table(_)) {
            let has = |table: Table| !with_title(sheets, table.title()).is_empty();
            let has_order = with_title(sheets, Table::Order.title())
                .iter()
                .any(|&index| order::is_one(&sheets[index].grid));
            proposal.is_template = has_order && has(Table::Components) && has(Table::Offers);
            if !proposal.is_template {
                proposal.guess(sheets, open);
            }
        }
        for (purpose, found) in candidates {
            let found: Vec<usize> = found
                .into_iter()
                .filter(|&index| answered(&sheets[index].grid, dialogue).is_none())
                .collect();
            let is_trusted = proposal.is_template || matches!(choices.target, Target::Table(_));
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
            if let Some((table, _)) = periods::titled(&sheet.grid.name)
                && (proposal.is_template || choices.target == Target::Table(table))
            {
                *purpose = Purpose::Table(table);
            }
            *purpose = answered(&sheet.grid, dialogue).unwrap_or(*purpose);
        }
        proposal.is_new = match choices.target {
            Target::Table(_) => false,
            Target::Either if !proposal.is_template && !sheets.is_empty() => {
                let mut options = [("open", "the open scenario"), ("new", "a new plant")];
                options.rotate_left(usize::from(!proposal.belongs_to(open, sheets)));
                dialogue.choose(topic::TARGET, "Read into", &options, true) == "new"
            }
            target => proposal.is_template || target == Target::NewPlant,
        };
        proposal.mention_sheets(sheets, dialogue);
        proposal
    }

    fn guess(&mut self, sheets: &[Sheet], open: &Plant) {
        let lexicons = lexicons(open);
        for (purpose, Sheet { grid, .. }) in self.purposes.iter_mut().zip(sheets) {
            let is_a_copy = grid.name.contains('(')
                && sheets.iter().any(|other| {
                    !other.grid.name.contains('(') && is_same_name(&grid.name, &other.grid.name)
                });
            let table = (!grid.is_hidden && !is_a_copy).then(|| likeliest(grid, &lexicons)).flatten();
            let is_all_there_is = sheets.len() == 1 || grid.delimiter.is_some();
            *purpose =
                table.or(is_all_there_is.then_some(Table::Offers)).map_or(Purpose::LeftOut, Purpose::Table);
        }
    }

    /// One table is more of the open scenario, unless it is a workbook's and has none of its components.
    fn belongs_to(&self, open: &Plant, sheets: &[Sheet]) -> bool {
        let known = KnownNames::of(open, Table::Components);
        let mut used = sheets.iter().zip(&self.purposes).filter(|sheet| *sheet.1 != Purpose::LeftOut);
        let (Some((Sheet { grid, .. }, purpose)), None) = (used.next(), used.next()) else { return false };
        let mut texts = grid.lines.iter().flat_map(|line| &line.cells).filter_map(|cell| cell.1.as_text());
        grid.delimiter.is_some()
            || *purpose != Purpose::Table(Table::Offers)
            || texts.any(|text| known.has(text))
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
                _ => {}
            }
        }
        let has_a_table =
            self.purposes.iter().any(|purpose| Table::LISTS.map(Purpose::Table).contains(purpose));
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

/// The sheets that fit `table` best.
fn sheets_for(table: Table, sheets: &[Sheet], open: &Plant, dialogue: &mut Dialogue) -> Vec<usize> {
    if let Some(name) =
        dialogue.answer(topic::SHEET).filter(|_| sheets.iter().any(|sheet| sheet.grid.delimiter.is_none()))
    {
        let named =
            sheets.iter().position(|sheet| sheet.grid.name.trim().to_lowercase() == name.to_lowercase());
        let names = some_of(sheets.iter().map(|sheet| quoted(&sheet.grid.name)));
        dialogue.causes.extend(
            named.is_none().then(|| format!("There is no sheet {}. There are {names}.", quoted(name))),
        );
        return named.into_iter().collect();
    }
    let titled = if sheets.len() == 1 { vec![0] } else { with_title(sheets, table.title()) };
    if !titled.is_empty() {
        return titled;
    }
    let lexicons = lexicons(open);
    let is_likely = |index: &usize| likeliest(&sheets[*index].grid, &lexicons) == Some(table);
    let likely: Vec<usize> = (0..sheets.len()).filter(is_likely).collect();
    let are_all_hidden = likely.iter().all(|&index| sheets[index].grid.is_hidden);
    likely.into_iter().filter(|&index| are_all_hidden || !sheets[index].grid.is_hidden).collect()
}
