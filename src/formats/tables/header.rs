//! Finds the header of a table: under any titles, and with a row of units or of groups above or below it.

use super::lexicon::{self, Found, Lexicon, Rank, Role};
use super::measure::{Measure, count};
use super::words::{self, is_listed};
use crate::formats::grid::{Grid, Line, Raw};
use crate::formats::workbook::BY_PERIOD;

const MOST_TITLE_ROWS: usize = 50;

#[derive(Clone, Default)]
pub struct Heading {
    /// The column's words in all the header's rows.
    pub name: String,
    pub found: Option<Found>,
    /// What stands over it and its neighbours, such as a supplier's name.
    pub group: Option<String>,
}

#[derive(Clone, Default)]
pub struct Header {
    pub headings: Vec<Heading>,
    /// The positions of its first line and of the first line after it.
    pub start: usize,
    pub end: usize,
}

impl Header {
    /// The line that names the most columns. Failing that, the first line if it has no numbers, or none.
    pub fn find(grid: &Grid, lexicon: &Lexicon) -> Self {
        let lines = &grid.lines;
        let score = |&at: &usize| {
            let texts = || lines[at].cells.iter().filter_map(|cell| cell.1.as_text());
            // "Supplier:" labels the value beside it.
            let is_label = |text: &str| text.ends_with(':') && !texts().all(|text| text.ends_with(':'));
            (texts().filter(|text| !is_label(text) && lexicon.find(text).is_some()).count(), texts().count())
        };
        let best = (0..lines.len().min(MOST_TITLE_ROWS)).rev().max_by_key(score).filter(|at| score(at).0 > 0);
        let is_words = |line: &Line| line.cells.iter().all(|cell| !starts_with_digit(&cell.1));
        let first_of_words = || {
            lines.windows(2).take(MOST_TITLE_ROWS).position(|pair| is_words(&pair[0]) && !is_words(&pair[1]))
        };
        let Some(main) = best.or_else(first_of_words) else {
            return Self { headings: vec![Heading::default(); grid.width()], ..Self::default() };
        };
        let start = main - usize::from(main > 0 && is_above(&lines[main - 1], &lines[main], lexicon));
        let below = lines[main + 1..].iter().take(2).take_while(|line| {
            is_below(line, &lines[main], lexicon) && !is_own_row(line, &lines[main], lexicon)
        });
        let end = main + 1 + below.count();
        let stack = &lines[start..end];
        let mut headings: Vec<Heading> =
            (0..grid.width()).map(|column| heading(stack, column, main - start, lexicon)).collect();
        for column in 1..headings.len() {
            // Unmerged, a group's name stands over its first column alone.
            if stack[0].get(column).is_none() && !headings[column].name.is_empty() {
                headings[column].group = headings[column - 1].group.clone();
            }
        }
        Self { headings, start, end }
    }

    /// The columns whose headings give them this role.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = usize> + '_ {
        let has_it = move |&column: &usize| {
            self.headings[column].found.as_ref().is_some_and(|found| found.role == role)
        };
        (0..self.headings.len()).filter(has_it)
    }

    /// For each column that has a heading, whether that is a field's own label or key.
    pub fn are_own(&self) -> impl Iterator<Item = bool> + '_ {
        let named = self.headings.iter().filter(|heading| !heading.name.is_empty());
        named.map(|heading| heading.found.as_ref().is_some_and(|found| found.rank == Rank::Own))
    }

    pub fn roles(&self) -> impl Iterator<Item = Role> + '_ {
        self.headings.iter().filter_map(|heading| Some(heading.found.as_ref()?.role))
    }
}

fn starts_with_digit(raw: &Raw) -> bool {
    raw.as_text().is_none_or(|text| text.starts_with(|c: char| c.is_ascii_digit()))
}

fn is_unit(text: &str) -> bool {
    Measure::of(text).is_a_unit()
}

/// A title starts where the table does, and a row of the header stands over its later columns.
fn is_above(line: &Line, main: &Line, lexicon: &Lexicon) -> bool {
    let completes = |(column, raw): &(usize, Raw)| {
        let (upper, lower) = (raw.shown(), main.shown(*column));
        let is_numeric = lexicon.find(&lower).is_some_and(|found| lexicon.is_numeric(found.role));
        if lower.is_empty() {
            lexicon.find(&upper).is_some()
        } else {
            is_numeric && is_unit(&upper)
                || lexicon.find(&format!("{upper} {lower}")).is_some() && !is_unit(&upper)
        }
    };
    let is_caption = line.cells.iter().any(|cell| cell.1.shown().ends_with(':'))
        || line.cells[0].1.as_text().is_some_and(|first| is_listed(first, words::CURRENCY_HEADERS));
    let is_merged_with_it = line.cells[0] == main.cells[0] && line.cells != main.cells;
    !is_caption
        && (line.cells[0].0 > main.cells[0].0 && line.number + 1 == main.number
            || line.cells.len() > 1 && (is_merged_with_it || line.cells.iter().any(completes)))
}

fn is_below(line: &Line, main: &Line, lexicon: &Lexicon) -> bool {
    let names_a_row = line.get(main.cells[0].0).is_some_and(|first| {
        let (first, above) = (first.shown(), main.cells[0].1.shown());
        first != above
            && !is_listed(&first, "unit,units,uom,text,name,no,number,code")
            && !first.starts_with(['(', '[', '-'])
    });
    let new_cells = || line.cells.iter().filter(|cell| main.get(cell.0) != Some(&cell.1));
    let is_wording = |(column, raw): &(usize, Raw)| {
        raw.as_text().is_some_and(|text| {
            let is_known = lexicon
                .find(text)
                .or_else(|| lexicon.find(&format!("{} {text}", main.shown(*column))))
                .is_some();
            let is_under_a_number = lexicon
                .find(&main.shown(*column))
                .map_or(lexicon.price().is_some(), |found| lexicon.is_numeric(found.role));
            let has_a_value = || {
                text.trim_start_matches(|c: char| !c.is_alphanumeric())
                    .starts_with(|c: char| c.is_ascii_digit())
            };
            text.ends_with('+') || !has_a_value() && (is_known || is_under_a_number && is_unit(text))
        })
    };
    let has_a_number =
        new_cells().any(|cell| starts_with_digit(&cell.1) && !cell.1.shown().contains(['+', '-', '–']));
    let is_quantities = lexicon.price().is_some()
        && line.cells.len() > 1
        && new_cells().count() > 1
        && new_cells().all(|cell| count(&cell.1.shown()).is_some())
        && new_cells()
            .skip(1)
            .all(|cell| main.get(cell.0).is_none_or(|above| main.get(cell.0 - 1) == Some(above)));
    let is_a_rule = line
        .cells
        .iter()
        .all(|cell| cell.1.shown().len() > 2 && cell.1.shown().chars().all(|c| "-=:".contains(c)));
    is_a_rule || !names_a_row && (is_quantities || !has_a_number && new_cells().any(is_wording))
}

/// Relot's own header is one line. So a name under it starts a row even if it is "-" or "Code", unless words stand
/// where the row's numbers would.
fn is_own_row(line: &Line, main: &Line, lexicon: &Lexicon) -> bool {
    let Some(table) = lexicon.table else { return false };
    let fields = table.columns_of_an_order().iter().filter(|field| !words::is_reserved(table, field.key));
    fields.enumerate().all(|(index, field)| {
        let own = lexicon::heading(field, &lexicon.currency);
        let headed = main.cells.iter().find(|cell| cell.1.as_text() == Some(&own));
        headed.is_some_and(|(column, _)| match line.get(*column) {
            None => index > 0,
            Some(raw) => {
                field.kind.unit().is_none() || starts_with_digit(raw) || raw.as_text() == Some(BY_PERIOD)
            }
        })
    })
}

/// `main` is the position in `stack` of the line with the names.
fn heading(stack: &[Line], column: usize, main: usize, lexicon: &Lexicon) -> Heading {
    let mut parts: Vec<(usize, String)> = stack.iter().map(|line| line.shown(column)).enumerate().collect();
    parts.retain(|part| part.1.chars().any(|c| !"-=:".contains(c)));
    parts.dedup_by(|lower, upper| lower.1 == upper.1);
    let texts: Vec<&str> = parts.iter().map(|part| part.1.as_str()).collect();
    let name = texts.join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
    if let [only] = texts[..] {
        return Heading { found: lexicon.find(only), name, group: None };
    }
    let in_brackets = |own: usize| {
        (own == 0 || !is_unit(texts[own]) || parts[own].0 == main).then_some(())?;
        // Over a name, only a unit says something about its numbers. Under it, anything does.
        let says_more = |(at, text): &(usize, &&str)| {
            *at > own
                || *at < own
                    && (is_unit(text) || !Measure::of(text).is_plain() && Measure::of(text).per.is_some())
        };
        let others: Vec<&str> = texts.iter().enumerate().filter(says_more).map(|(_, text)| *text).collect();
        let found = lexicon.find(&format!("{} ({})", texts[own], others.join(" ")))?;
        Some((found, (own > 0 && !is_unit(texts[0])).then(|| texts[0].to_owned())))
    };
    let whole =
        lexicon.find(&name).filter(|found| found.rank > Rank::Loose || found.measure == Measure::default());
    let own_first = (0..texts.len()).filter(|&at| parts[at].0 == main).chain((0..texts.len()).rev());
    let (found, group) =
        whole.map(|found| (found, None)).or_else(|| own_first.into_iter().find_map(in_brackets)).unzip();
    Heading { name, found, group: group.flatten() }
}
