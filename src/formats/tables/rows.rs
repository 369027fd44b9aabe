//! Which lines under a header are rows of the table, and which are totals, headings and remarks.

use super::groups::Groups;
use super::lexicon::Role;
use super::totals::Totals;
use super::words::{self, is_listed};
use super::{Layout, values};
use crate::formats::dialogue::{self, Dialogue, topic};
use crate::formats::grid::{Grid, Line, Raw};
use crate::text::{quoted, shortened};
use std::ops::Range;

#[derive(Default)]
pub struct Body<'a> {
    /// With the names filled in that a group's later rows leave blank.
    pub rows: Vec<Line>,
    /// Headings and remarks, which may state a currency or a unit.
    pub remarks: Vec<&'a Line>,
}

impl<'a> Layout<'a> {
    pub(super) fn body(&self, dialogue: &mut Dialogue) -> Body<'a> {
        let is_numeric = |column: usize| self.lexicon.is_numeric(self.columns[column].role);
        let is_unnamed = |column: usize| !self.columns[column].has_header && self.columns[column].is_free();
        let label = &self.label;
        let lines = usable_lines(
            self.grid,
            self.header.start..self.header.end,
            label,
            (&is_numeric, &is_unnamed),
            dialogue,
        );
        let keys: Vec<(usize, usize)> = (0..self.table.key_columns())
            .flat_map(|field| self.with_role(Role::Field(field)).map(move |column| (field, column)))
            .collect();
        let is_full = |line: &&Line| {
            self.is_known(line, &keys)
                || line.cells.iter().any(|cell| {
                    self.lexicon.is_numeric(self.columns[cell.0].role) && values::has_a_number(&cell.1)
                })
        };
        let last_full = lines.iter().rposition(is_full);
        let (mut body, mut left_out, mut filled) = (Body::default(), Vec::new(), Vec::new());
        let mut groups = Groups::new(self, &lines, &keys);
        let mut totals = Totals::new(self, &keys);
        let mut is_past_the_end = false;
        for (at, &line) in lines.iter().enumerate() {
            let has_gap = at > 0 && line.number > lines[at - 1].number + 1;
            let is_trailing = last_full.is_none_or(|last| at > last) && at > 0;
            is_past_the_end |= is_trailing
                && (has_gap && last_full.is_some() || !self.is_template && reads_as_a_remark(line));
            if totals.ends_with(line, at + 1 == lines.len()) {
                groups.end();
                left_out.push(line);
            } else if self.is_a_heading(line, &keys) || is_past_the_end && !self.is_named_elsewhere(line) {
                if !groups.start_with(line)
                    || lines.get(at + 1).is_none_or(|next| next.get(line.cells[0].0).is_some())
                {
                    left_out.push(line);
                    body.remarks.push(line);
                }
            } else {
                totals.add(line);
                let row = groups.filled(line);
                filled.extend((row.cells.len() > line.cells.len()).then_some(line.number));
                body.rows.push(row);
            }
        }
        mention_left_out(label, self.grid.lines[..self.header.start].iter().chain(left_out), dialogue);
        mention_filled(label, &filled, dialogue);
        body
    }

    fn is_known(&self, line: &Line, keys: &[(usize, usize)]) -> bool {
        keys.iter().any(|&(field, column)| self.known_name(field, &line.shown(column)).is_some())
    }

    pub(super) fn is_named_elsewhere(&self, line: &Line) -> bool {
        self.with_role(Role::Field(0)).any(|column| (self.is_mentioned)(&line.shown(column)))
    }

    /// A line with nothing that is read, or with one text where a row would need more.
    fn is_a_heading(&self, line: &Line, keys: &[(usize, usize)]) -> bool {
        let mut read = line.cells.iter().filter(|cell| self.columns[cell.0].role != Role::Unread);
        match (read.next(), read.next()) {
            (None, _) => true,
            (Some((column, _)), None) if keys.iter().any(|key| key.1 == *column) => {
                self.table.key_columns() > 1
            }
            (Some((_, raw)), None) => !values::has_a_number(raw),
            _ => false,
        }
    }
}

pub fn mention_left_out<'a>(label: &str, lines: impl IntoIterator<Item = &'a Line>, dialogue: &mut Dialogue) {
    let named = |line: &Line| format!("row {} {}", line.number, quoted(&shortened(&line.in_words(), 40)));
    dialogue
        .warn_about(&format!("{label}: Left out as a title, total or remark"), lines.into_iter().map(named));
}

pub fn mention_filled(label: &str, lines: &[usize], dialogue: &mut Dialogue) {
    if !lines.is_empty() {
        dialogue
            .notes
            .push(format!("{label}: A blank name is taken from the row above in {}.", dialogue::rows(lines)));
    }
}

type ColumnTest<'t> = &'t dyn Fn(usize) -> bool;

/// Without the header's repeats, as on each page of a report, and without the lines that cannot be trusted.
pub fn usable_lines<'a>(
    grid: &'a Grid,
    header: Range<usize>,
    label: &str,
    (is_numeric, is_unnamed): (ColumnTest, ColumnTest),
    dialogue: &mut Dialogue,
) -> Vec<&'a Line> {
    let (header, mut lines) =
        (&grid.lines[header.clone()], grid.lines[header.end..].iter().collect::<Vec<_>>());
    lines.retain(|line| line.cells.len() < 2 || header.iter().all(|own| own.cells != line.cells));
    let hidden: Vec<usize> =
        lines.iter().map(|line| line.number).filter(|number| grid.hidden_rows.contains(number)).collect();
    if !hidden.is_empty() {
        let options = [("read", "read them"), ("skip", "leave them out")];
        let are_read = dialogue.choose(topic::HIDDEN_ROWS, "Hidden rows", &options, true) == "read";
        let fate = if are_read { "read like the others" } else { "left out" };
        dialogue.warnings.push(format!("{label}: Hidden, and {fate}: {}.", dialogue::rows(&hidden)));
        lines.retain(|line| are_read || !grid.hidden_rows.contains(&line.number));
    }
    let Some((delimiter, fields)) = grid.delimiter.zip(header.iter().map(|line| line.fields).max()) else {
        return lines;
    };
    let some_fit = lines.iter().any(|line| line.fields == fields);
    lines.retain(|line| {
        let splits_a_number = |pair: &[(usize, Raw)]| {
            let digits = pair[1].1.shown().bytes().take_while(u8::is_ascii_digit).count();
            delimiter == b','
                && pair[0].0 + 1 == pair[1].0
                && is_numeric(pair[0].0)
                && !pair[0].1.shown().contains('.')
                && (2..=3).contains(&digits)
        };
        let is_too_wide = line.cells.iter().any(|cell| cell.0 >= fields)
            || line.cells.windows(2).any(|pair| {
                splits_a_number(pair) && (is_unnamed(pair[1].0) || line.fields > fields && some_fit)
            });
        if is_too_wide {
            let advice = match delimiter {
                b',' => "A number such as 1,200.00, or a name with a comma, needs quotes around it.",
                _ => "Give each column a name, or remove the extra cells.",
            };
            dialogue.causes.push(format!(
                "{label}, row {}: It has more cells than the header has names. {advice}",
                line.number
            ));
        }
        !is_too_wide
    });
    lines
}

fn reads_as_a_remark(line: &Line) -> bool {
    let text = line.cells[0].1.shown();
    let opening = text.split_whitespace().next().unwrap_or_default();
    text.contains(": ")
        || text.ends_with([':', '.']) && text.contains(' ')
        || text.starts_with(['*', '©'])
        || is_listed(opening, words::FOOTERS) && (text.ends_with(':') || text.split_whitespace().count() > 2)
}
