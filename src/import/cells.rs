//! The first stage: files as grids of values.

use super::dialogue::{Dialogue, Question, Weight, topic};
use super::subject::Subject;
use super::words::is_same_name;
use crate::formats::decode::{self, Decoded};
use crate::formats::grid::Grid;
use crate::formats::workbook::{self, Book, PLAN_SHEETS};
use crate::formats::{Refusal, check_size, csv, link};
use crate::text;
use encoding_rs::Encoding;
use std::borrow::Cow;

/// A workbook, a CSV file or pasted cells. Its name hints at what it holds.
pub struct File<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

impl File<'_> {
    /// Whether it is a workbook or a table of text, and no scenario file or link.
    pub fn holds_cells(&self) -> bool {
        let is_named_so = [".csv", ".tsv", ".txt", ".xls", ".xlsx", ".ods"]
            .iter()
            .any(|ending| self.name.to_ascii_lowercase().ends_with(ending));
        let start = String::from_utf8_lossy(&self.bytes[..self.bytes.len().min(200)]);
        let start = start.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        workbook::looks_like_one(self.bytes)
            || is_named_so && !start.starts_with('{') && !link::looks_like_one(start)
    }
}

/// The sheet of Relot's own workbook that has this name.
pub fn titled(name: &str) -> Option<Subject> {
    let has_its_title = |subject: &Subject| {
        let title = subject.title();
        *subject != Subject::Holidays
            && (is_same_name(name, &title) || is_same_name(name, title.trim_end_matches('s')))
    };
    Subject::all().find(has_its_title)
}

/// Each with the position of its file.
pub fn read(files: &[File], progress: &dyn Fn(String), dialogue: &mut Dialogue) -> Vec<(Grid, usize)> {
    let mut all: Vec<(Grid, usize)> = Vec::new();
    for (index, file) in files.iter().enumerate() {
        if let Some(same) = files[..index].iter().find(|other| other.bytes == file.bytes) {
            dialogue.warnings.push(format!(
                "{} is the same as {}, and is read once.",
                text::quoted(file.name),
                text::quoted(same.name)
            ));
            continue;
        }
        let named = |cause: String| if files.len() > 1 { format!("{}: {cause}", file.name) } else { cause };
        let grids = grids_of(file, index, progress, dialogue).unwrap_or_else(|refusal| {
            dialogue.causes.extend(refusal.0.into_iter().map(named));
            Vec::new()
        });
        // A sheet's name is also what its answers are kept under.
        let is_alone = grids.len() == 1 && files.len() > 1;
        for mut grid in grids {
            if is_alone && grid.delimiter.is_none() || all.iter().any(|other| other.0.name == grid.name) {
                grid.name = format!("{}, {}", file.name, grid.name);
            }
            all.push((grid, index));
        }
    }
    all
}

fn grids_of(
    file: &File,
    index: usize,
    progress: &dyn Fn(String),
    dialogue: &mut Dialogue,
) -> Result<Vec<Grid>, Refusal> {
    check_size(file.bytes.len())?;
    progress(format!("Opening {}…", text::quoted(file.name)));
    if !workbook::looks_like_one(file.bytes) {
        return Ok(vec![csv::read(file.name, &text_of(file, index, dialogue)?)?]);
    }
    let progress = |sheet: &str, rows: usize| {
        let so_far = if rows > 0 { format!(", row {}", text::whole(rows as f64)) } else { String::new() };
        progress(format!("Reading {}{so_far}…", text::quoted(sheet)))
    };
    let mut grids =
        workbook::grids(file.bytes, Book { is_wanted: &|name| titled(name).is_some(), progress: &progress })?;
    let has = |title: &str| grids.iter().any(|grid| grid.name == title);
    if PLAN_SHEETS.into_iter().all(has)
        && grids.iter().flat_map(Grid::texts).any(|text| text == "Overall satisfaction")
    {
        return Err(Refusal::because(
            "The workbook is a plan that Relot wrote, and holds no scenario. Open the scenario’s own file, which “Save as a workbook” or “relot convert” writes.",
        ));
    }
    grids.retain(|grid| !grid.lines.is_empty() || !grid.faults.is_empty() || titled(&grid.name).is_some());
    if grids.is_empty() { Err(Refusal::because("There are no cells in it.")) } else { Ok(grids) }
}

fn text_of<'a>(file: &File<'a>, index: usize, dialogue: &mut Dialogue) -> Result<Cow<'a, str>, Refusal> {
    let detected = match decode::decode(file.bytes)? {
        Decoded::Unicode(text) => return Ok(text),
        // Such bytes are no text at all, which the CSV reader says.
        Decoded::CodePage(_) if file.bytes.contains(&0) => return Ok("\0".into()),
        Decoded::CodePage(detected) => detected,
    };
    let topic = if index == 0 { topic::ENCODING.into() } else { format!("{} {index}", topic::ENCODING) };
    let encoding =
        dialogue.answer(&topic).and_then(|label| Encoding::for_label(label.as_bytes())).or(detected);
    let readings = decode::readings(file.bytes, encoding);
    let options = readings.iter().map(|(encoding, reading)| (encoding.name(), reading.clone()));
    let question =
        Question::new(&topic, &format!("Letters of {}", file.name), encoding.map_or("", Encoding::name));
    dialogue.ask(question.among(options).weighing(Weight::Choice));
    let encoding = encoding.ok_or(Refusal::because(decode::UNKNOWN_CODE_PAGE))?;
    let text = decode::in_code_page(file.bytes, encoding)
        .ok_or_else(|| Refusal::because(format!("Its text is not {}.", encoding.name())))?;
    let reading = readings.iter().find(|reading| reading.0 == encoding).map_or("", |reading| &reading.1);
    dialogue.warnings.push(format!("The text is not UTF-8, and is read as {} ({reading}).", encoding.name()));
    Ok(text)
}
