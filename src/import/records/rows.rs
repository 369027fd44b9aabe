//! Which lines under a header are rows, and which are totals, headings and remarks.

use super::Sheet;
use super::totals::Totals;
use crate::formats::grid::{Line, Raw};
use crate::import::dialogue::{Dialogue, Weight, topic};
use crate::import::values::has_a_number;
use crate::import::words::{cells, is_listed};
use std::borrow::Cow;

const NO_ROW: &str = "as a title, total or remark";

/// What it takes to know of a sheet's columns to tell its rows.
pub struct Outline<'o> {
    /// What messages call the sheet.
    pub label: &'o str,
    /// The columns of the names that every row needs.
    pub names: Vec<usize>,
    /// For each column, whether it is read at all, and whether as a number.
    pub is_read: Vec<bool>,
    pub is_numeric: Vec<bool>,
    /// The columns that say something about a whole order or bill, and may say it in its first row alone.
    pub of_a_group: Vec<usize>,
    /// Whether a name may have several rows, and may then be written only once.
    pub has_groups: bool,
    /// Whether a row may be a name and nothing else.
    pub may_be_bare: &'o dyn Fn(&str) -> bool,
    pub is_known: &'o dyn Fn(&str) -> bool,
    /// Whether the sheet is one of a whole scenario's.
    pub is_own: bool,
}

#[derive(Default)]
pub struct Body<'a> {
    /// With what a group's later rows leave blank filled in.
    pub rows: Vec<Cow<'a, Line>>,
    /// Headings and remarks, which may state a currency or a unit.
    pub remarks: Vec<&'a Line>,
}

impl<'a> Sheet<'a> {
    pub fn body(&self, outline: &Outline, dialogue: &mut Dialogue) -> Body<'a> {
        let lines = self.usable_lines(outline, dialogue);
        let is_named = |line: &Line| {
            outline
                .names
                .iter()
                .filter_map(|&column| line.get(column))
                .any(|raw| (outline.is_known)(&raw.shown()))
        };
        let is_full = |line: &&Line| {
            line.cells.iter().any(|cell| outline.is_numeric[cell.0] && has_a_number(&cell.1))
                || is_named(line)
        };
        let last_full = lines.iter().rposition(is_full);
        let mut left_out: Vec<&Line> = self.titles().iter().collect();
        let mut groups = Groups::new(outline, &lines);
        let mut totals = Totals::new(self, outline);
        let mut body = Body::default();
        let mut is_past_the_end = false;
        for (at, &line) in lines.iter().enumerate() {
            let has_gap = at > 0 && line.number > lines[at - 1].number + 1;
            let is_trailing = last_full.is_none_or(|last| at > last) && at > 0;
            is_past_the_end |=
                is_trailing && (has_gap && last_full.is_some() || !outline.is_own && reads_as_a_remark(line));
            if totals.ends_with(line, at + 1 == lines.len()) {
                groups.above = None;
                left_out.push(line);
            } else if is_past_the_end || is_a_heading(line, outline) {
                let heads_a_group = groups.start_with(line)
                    && lines.get(at + 1).is_some_and(|next| next.get(line.cells[0].0).is_none());
                left_out.extend((!heads_a_group).then_some(line));
                body.remarks.extend((!heads_a_group).then_some(line));
            } else {
                totals.add(line);
                let row = groups.filled(line);
                if row.cells.len() > line.cells.len() {
                    dialogue.note_row(outline.label, "A blank is taken from the row above", line.number);
                }
                body.rows.push(row);
            }
        }
        for line in left_out {
            dialogue.leave_out_text(outline.label, NO_ROW, line.number, || line.in_words());
        }
        body
    }

    /// Without the header's repeats, as on each page of a report, and without the lines that cannot be trusted.
    fn usable_lines(&self, outline: &Outline, dialogue: &mut Dialogue) -> Vec<&'a Line> {
        let (grid, header, label) = (self.grid, self.header_lines(), outline.label);
        let mut lines: Vec<&Line> = self.lines().iter().collect();
        lines.retain(|line| line.cells.len() < 2 || header.iter().all(|own| own.cells != line.cells));
        let options = [("read", "read them"), ("skip", "leave them out")];
        lines.retain(|line| {
            if !grid.hidden_rows.contains(&line.number) {
                return true;
            }
            let is_read =
                dialogue.choose(topic::HIDDEN_ROWS, "Hidden rows", &options, Weight::Choice) == "read";
            match is_read {
                true => dialogue.note_row(label, "Hidden, and read like the others", line.number),
                false => dialogue.leave_out(label, "as hidden", line.number),
            }
            is_read
        });
        let Some((delimiter, fields)) = grid.delimiter.zip(header.iter().map(|line| line.fields).max())
        else {
            return lines;
        };
        let some_fit = lines.iter().any(|line| line.fields == fields);
        let is_unnamed = |column: usize| self.headings()[column].name.is_empty() && !outline.is_read[column];
        lines.retain(|line| {
            let splits_a_number = |pair: &[(usize, Raw)]| {
                let may_be = delimiter == b',' && pair[0].0 + 1 == pair[1].0 && outline.is_numeric[pair[0].0];
                may_be
                    && (is_unnamed(pair[1].0) || line.fields > fields && some_fit)
                    && !pair[0].1.shown().contains('.')
                    && (2..=3).contains(&pair[1].1.shown().bytes().take_while(u8::is_ascii_digit).count())
            };
            let is_too_wide =
                line.cells.iter().any(|cell| cell.0 >= fields) || line.cells.windows(2).any(splits_a_number);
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
}

/// A line with nothing that is read, or with one text where a row would need more.
fn is_a_heading(line: &Line, outline: &Outline) -> bool {
    let mut read = line.cells.iter().filter(|cell| outline.is_read[cell.0]);
    match (read.next(), read.next()) {
        (None, _) => true,
        (Some((column, raw)), None) if outline.names.contains(column) => !(outline.may_be_bare)(&raw.shown()),
        (Some((_, raw)), None) => !has_a_number(raw),
        _ => false,
    }
}

fn reads_as_a_remark(line: &Line) -> bool {
    let text = line.cells[0].1.shown();
    let opening = text.split_whitespace().next().unwrap_or_default();
    text.contains(": ")
        || text.ends_with([':', '.']) && text.contains(' ')
        || text.starts_with(['*', '©'])
        || is_listed(opening, cells::FOOTERS) && (text.ends_with(':') || text.split_whitespace().count() > 2)
}

/// What is written once, for the rows under it too.
struct Groups<'a, 'o> {
    outline: &'o Outline<'o>,
    /// The columns of names that the list groups by.
    grouped: Vec<usize>,
    /// The first column, if it groups the rows, and the other columns that only a group's first row fills.
    leading: Option<(usize, Vec<usize>)>,
    above: Option<Cow<'a, Line>>,
}

impl<'a, 'o> Groups<'a, 'o> {
    fn new(outline: &'o Outline, lines: &[&Line]) -> Self {
        // In a list that writes a name again on the next row, a blank is an omission.
        let groups = |&column: &usize| {
            outline.has_groups
                && !lines
                    .windows(2)
                    .any(|pair| pair[0].get(column).is_some() && pair[0].get(column) == pair[1].get(column))
        };
        let first = lines.iter().map(|line| line.cells[0].0).min();
        let leading = first
            .filter(|&first| groups(&first) && lines.iter().any(|line| line.get(first).is_none()))
            .map(|first| {
                let later = || lines.iter().filter(|line| line.get(first).is_none() && line.cells.len() > 1);
                let is_shared = |&column: &usize| {
                    outline.is_read[column]
                        && (!outline.is_numeric[column] || outline.of_a_group.contains(&column))
                        && later().all(|line| line.get(column).is_none())
                };
                (first, (0..outline.is_read.len()).filter(is_shared).collect())
            });
        let is_a_name = |column: &usize| !outline.of_a_group.contains(column);
        Self {
            outline,
            grouped: outline.names.iter().copied().filter(is_a_name).filter(groups).collect(),
            leading,
            above: None,
        }
    }

    /// Whether the line is a name that can head a group.
    fn start_with(&mut self, line: &'a Line) -> bool {
        let is_a_name = line.cells.len() == 1 && self.grouped.contains(&line.cells[0].0);
        if is_a_name {
            self.above = Some(Cow::Borrowed(line));
        }
        is_a_name
    }

    fn filled(&mut self, line: &'a Line) -> Cow<'a, Line> {
        let mut row = Cow::Borrowed(line);
        if let Some(above) = &self.above {
            let has_no_name = self.outline.names.iter().all(|&column| line.get(column).is_none());
            // As in a pivot table, what stands before the row's own cells belongs to its group.
            let is_inherited = |column: &&usize| {
                has_no_name || **column < line.cells[0].0 || self.outline.of_a_group.contains(column)
            };
            let leading = self.leading.iter().filter(|leading| line.get(leading.0).is_none());
            for &column in
                self.grouped.iter().chain(leading.flat_map(|leading| &leading.1).filter(is_inherited))
            {
                if let Some(raw) = above.get(column).filter(|_| row.get(column).is_none()) {
                    row.to_mut().cells.push((column, raw.clone()));
                }
            }
        }
        self.above = Some(row.clone());
        row
    }
}
