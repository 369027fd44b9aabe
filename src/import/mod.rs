//! Workbooks, CSV files and pasted cells on their way into the open scenario or a new one, in six stages:
//! [`cells`], [`records`], [`columns`], [`items`], [`facts`] and [`scenario`].
//!
//! [`preview`] is the whole of it: from the files and the answers so far to the scenario that they give,
//! what was read and left out, and what can or must still be answered.

mod calendar;
mod cells;
mod columns;
mod conclusion;
mod dialogue;
mod doubts;
mod facts;
mod items;
mod lexicon;
mod mapping;
mod preview;
mod records;
mod remembered;
mod scenario;
mod stages;
mod subject;
#[cfg(test)]
mod tests;
mod values;
mod words;

pub use cells::File;
pub use dialogue::{Question, Weight, topic};
pub use doubts::DOUBTS;
pub use facts::rate_topic;
pub use preview::{Choices, Manner, Outcome, Preview, SheetPreview, Target};

use crate::formats::grid::Grid;
use crate::formats::workbook::kept::Kept;
use crate::scenario::{Imported, Plant, Scenario, Table};
use columns::{Proposal, Trust};
use dialogue::Dialogue;
use records::Sheet;
use std::collections::{HashMap, HashSet};
use subject::{Named, Subject};

/// What is known before any row is read.
struct Import<'a> {
    files: &'a [File<'a>],
    choices: &'a Choices,
    sheets: &'a [Sheet<'a>],
    proposal: Proposal,
    /// The scenario that the sheets go into, which is blank for a new plant.
    open: Scenario,
    is_new: bool,
    is_a_refresh: bool,
    /// The open scenario's record, and the new names of its sheets that have come again.
    kept: &'a Imported,
    come_again: HashMap<String, String>,
    /// The answers that were given for other files, about columns.
    remembered: Vec<(String, String)>,
    progress: &'a dyn Fn(String),
}

pub fn preview(open: &Scenario, files: &[File], choices: &Choices, progress: &dyn Fn(String)) -> Preview {
    let mut dialogue = Dialogue::default();
    dialogue.hear(&choices.answers);
    let mut grids = cells::read(files, progress, &mut dialogue);
    let record: Option<Imported> = take_kept(&mut grids, &mut dialogue);
    let target = take_kept(&mut grids, &mut dialogue);
    let aim = if let Target::Table(table) = choices.target { Some(table) } else { None };
    let is_whole = aim.is_none() && columns::is_a_whole_scenario(grids.iter().map(|grid| &grid.0));
    if is_whole && choices.target == Target::Refresh {
        dialogue.causes.push(
            "The workbook is a whole scenario of Relot’s, and refreshes no other. Open it instead.".into(),
        );
    }
    let trust = if is_whole { Trust::Own } else { aim.map_or(Trust::Guessed, |_| Trust::Aimed) };
    progress("Finding what the sheets hold…".into());
    let sheets: Vec<Sheet> = grids
        .iter()
        .enumerate()
        .map(|(index, (grid, file))| Sheet::new(grid, *file, index, is_whole))
        .collect();
    let nothing = Imported::default();
    let kept = choices.imported.as_deref().or(open.imported.as_deref()).unwrap_or(&nothing);
    let come_again =
        if trust == Trust::Guessed { mapping::sheets_come_again(kept, &sheets) } else { HashMap::new() };
    let import_into = |is_new: bool, dialogue: &mut Dialogue| {
        let (open, kept, come_again) = if is_new {
            (Scenario::blank(), &nothing, HashMap::new())
        } else {
            (open.clone(), kept, come_again.clone())
        };
        // A whole scenario must open as it was saved, whatever was once said about another list.
        let remembered =
            [remembered::read(&choices.remembered), mapping::kept_answers(kept, &come_again)].concat();
        let remembered = if is_whole { Vec::new() } else { remembered };
        dialogue.hear(&[&remembered[..], &choices.answers].concat());
        let mut proposal = Proposal::new(&sheets, &open.plant, trust, aim, dialogue);
        proposal.subjects.iter_mut().for_each(|subject| {
            _ = subject.take_if(|subject| !is_new && matches!(subject, Subject::Order | Subject::Goals))
        });
        let is_a_refresh = !is_new && (choices.target == Target::Refresh || !come_again.is_empty());
        Import {
            files,
            choices,
            sheets: &sheets,
            proposal,
            open,
            is_new,
            is_a_refresh,
            kept,
            come_again,
            remembered,
            progress,
        }
    };
    let is_new = match choices.target {
        Target::Either if !is_whole && !sheets.is_empty() => {
            let belongs =
                || belongs_to(&open.plant, &sheets, &import_into(false, &mut dialogue.clone()).proposal);
            let is_known = 2 * come_again.len() >= sheets.len().min(kept.sheets.len())
                && !come_again.is_empty()
                && shares_items(&open.plant, &sheets);
            let mut options = [("open", "the open scenario"), ("new", "a new plant")];
            options.rotate_left(usize::from(!is_known && !belongs()));
            dialogue.choose(topic::TARGET, "Read into", &options, Weight::Choice) == "new"
        }
        target => is_whole || target == Target::NewPlant,
    };
    let mut preview = import_into(is_new, &mut dialogue).read(dialogue);
    if let (Ok(outcome), true) = (&mut preview.outcome, is_whole) {
        outcome.scenario.imported = record.map(Into::into);
        outcome.scenario.target = target.unwrap_or_default();
    }
    preview
}

fn take_kept<T: Kept, File>(grids: &mut Vec<(Grid, File)>, dialogue: &mut Dialogue) -> Option<T> {
    let kept = T::read(&grids.extract_if(.., |grid| grid.0.name == T::TITLE).last()?.0);
    dialogue.warnings.extend(
        kept.is_none().then(|| format!("The sheet “{}” has been changed, and is not used.", T::TITLE)),
    );
    kept
}

/// To the letter, since another shop's descriptions may be this one's codes.
fn shares_items(plant: &Plant, sheets: &[Sheet]) -> bool {
    let tables = [Named::Item, Named::Resource].into_iter().flat_map(Named::tables);
    let names: HashSet<&str> =
        tables.flat_map(|&table| plant.cells(table, "name")).map(|cell| plant.get(cell).text()).collect();
    let mut cells =
        sheets.iter().flat_map(|sheet| sheet.grid.lines.iter().take(1_000)).flat_map(|line| &line.cells);
    cells.any(|cell| names.contains(&*cell.1.shown()))
}

/// One table is more of the open scenario, unless it is a workbook's and has none of its items. So are the week's
/// figures for a calendar, which come with no price list.
fn belongs_to(plant: &Plant, sheets: &[Sheet], proposal: &Proposal) -> bool {
    let has_prices = proposal.subjects.contains(&Some(Subject::List(Table::Offers)));
    let used: Vec<&Sheet> = sheets
        .iter()
        .zip(&proposal.subjects)
        .filter(|sheet| sheet.1.is_some())
        .map(|sheet| sheet.0)
        .collect();
    plant.has_calendar() && !has_prices
        || matches!(used[..], [only] if only.grid.delimiter.is_some() || !has_prices || shares_items(plant, sheets))
}
