//! From files to their sheets.

use super::proposal;
use crate::formats::decode::{self, Decoded};
use crate::formats::dialogue::{Dialogue, Question, topic};
use crate::formats::grid::Grid;
use crate::formats::{Refusal, check_size, csv, workbook};
use encoding_rs::Encoding;
use std::borrow::Cow;

/// A workbook, a CSV file or pasted cells. Its name hints at its table.
pub struct Source<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

pub struct Sheet {
    pub grid: Grid,
    /// The position of its file.
    pub source: usize,
}

pub fn sheets(sources: &[Source], dialogue: &mut Dialogue) -> Vec<Sheet> {
    let mut sheets: Vec<Sheet> = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        let grids =
            check_size(source.bytes.len()).and_then(|()| match workbook::looks_like_one(source.bytes) {
                true => workbook::grids(source.bytes, &proposal::is_a_template_name),
                false => Ok(vec![csv::read(source.name, &text(source, index, dialogue)?)?]),
            });
        let named =
            |cause: String| if sources.len() > 1 { format!("{}: {cause}", source.name) } else { cause };
        let mut grids = grids
            .map_err(|refusal| dialogue.causes.extend(refusal.0.into_iter().map(named)))
            .unwrap_or_default();
        grids.retain(|grid| {
            !grid.lines.is_empty() || !grid.faults.is_empty() || proposal::is_a_template_name(&grid.name)
        });
        if grids.is_empty() && dialogue.causes.is_empty() {
            dialogue.causes.push(named("There are no cells in it.".into()));
        }
        // A sheet's name is also what its answers are kept under.
        let is_alone = grids.len() == 1 && sources.len() > 1;
        for mut grid in grids {
            if is_alone && grid.delimiter.is_none() || sheets.iter().any(|sheet| sheet.grid.name == grid.name)
            {
                grid.name = format!("{}, {}", source.name, grid.name);
            }
            sheets.push(Sheet { grid, source: index });
        }
    }
    sheets
}

fn text<'a>(source: &Source<'a>, index: usize, dialogue: &mut Dialogue) -> Result<Cow<'a, str>, Refusal> {
    let detected = match decode::decode(source.bytes)? {
        Decoded::Unicode(text) => return Ok(text),
        // Such bytes are no text at all, which the CSV reader says.
        Decoded::CodePage(_) if source.bytes.contains(&0) => return Ok("\0".into()),
        Decoded::CodePage(detected) => detected,
    };
    let topic = if index == 0 { topic::ENCODING.into() } else { format!("{} {index}", topic::ENCODING) };
    let encoding =
        dialogue.answer(&topic).and_then(|label| Encoding::for_label(label.as_bytes())).or(detected);
    let readings = decode::readings(source.bytes, encoding);
    let unknown = detected.is_none().then(|| ("", "Choose the one that reads right…".to_owned()));
    let options = unknown
        .into_iter()
        .chain(readings.iter().map(|(encoding, reading)| (encoding.name(), reading.clone())));
    let question =
        Question::new(&topic, &format!("Letters of {}", source.name), encoding.map_or("", Encoding::name));
    dialogue.ask(question.among(options), true);
    let encoding = encoding.ok_or(Refusal::because(decode::UNKNOWN_CODE_PAGE))?;
    let text = decode::in_code_page(source.bytes, encoding)
        .ok_or_else(|| Refusal::because(format!("Its text is not {}.", encoding.name())))?;
    let reading = readings.iter().find(|reading| reading.0 == encoding).map_or("", |reading| &reading.1);
    dialogue.warnings.push(format!("The text is not UTF-8, and is read as {} ({reading}).", encoding.name()));
    Ok(text)
}
