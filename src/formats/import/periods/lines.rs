//! From the lines of a sheet by period to values, each with its item and its period's name.

use super::columns::{PeriodSheet, Role};
use super::shape::stem;
use super::words::{self as said, QUANTITY_HEADERS};
use crate::formats::dialogue::{Dialogue, Question, topic};
use crate::formats::grid::{Line, MAX_CELLS, Raw, column_letters, too_large};
use crate::formats::tables::words::{self, has_word, is_listed, mentions};
use crate::formats::tables::{has_a_number, is_grouped_by, mention_filled, mention_left_out, usable_lines};
use crate::scenario::{Cell, Plant, Table};
use crate::text::quoted;

/// One item's cells in one line.
pub struct Entry<'a> {
    pub line: &'a Line,
    /// For each key field that the sheet has, and always the first.
    pub names: Vec<String>,
    /// The name of each period, and its cell.
    pub values: Vec<(Option<&'a Raw>, Option<&'a Raw>)>,
}

fn is_a_total(text: &str) -> bool {
    let words = || text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words().next().into_iter().chain(words().next_back()).any(|word| has_word(word, words::TOTALS))
}

impl<'a> PeriodSheet<'a> {
    fn shown(&self, line: &Line, role: Role) -> Option<String> {
        line.get(self.column(role)?).map(Raw::shown)
    }

    /// Where no column names the item: the question for it, with the table's only row as its answer.
    pub fn sole_item(&self, plant: &Plant, dialogue: &Dialogue) -> Option<Question> {
        (self.column(Role::Key(0)).is_none() && self.column(Role::OfItem).is_none()).then_some(())?;
        let table = self.subject.table;
        let key = table.columns()[0].key;
        let own = topic::value(&self.shape.grid.name, if key == "name" { table.row_noun() } else { key });
        let typed =
            dialogue.answer(&own).or_else(|| dialogue.answer(&topic::value("", own.rsplit('/').next()?)));
        let label = format!("The {} of every row", table.row_noun());
        Some(Question {
            is_pressing: true,
            ..Question::new(&own, &label, typed.or(self.only_row(plant)).unwrap_or_default())
        })
    }

    fn only_row<'p>(&self, plant: &'p Plant) -> Option<&'p str> {
        let table = self.subject.table;
        match plant.rows(table).count() {
            0 if table == Table::Products => Some("Product"),
            1 => Some(plant.get(Cell { table, row: 0, column: 0 }).text()),
            _ => None,
        }
    }

    /// All but titles, totals, remarks and closed orders, which are named.
    pub(super) fn entries(&self, plant: &Plant, dialogue: &mut Dialogue) -> Vec<Entry<'a>> {
        let (shape, sheet) = (&self.shape, &self.shape.grid.name);
        let (known, key) = (self.known_names(plant), self.column(Role::Key(0)));
        let sole = self.sole_item(plant, dialogue).map(|question| question.answer);
        if sole.as_ref().is_some_and(String::is_empty) {
            dialogue.causes.push(format!("{sheet}: No column names the {}.", self.subject.table.row_noun()));
            return Vec::new();
        }
        dialogue.notes.extend(
            sole.iter().map(|name| format!("{sheet}: Every row is taken to be for {}.", quoted(name))),
        );
        let is_value = |column: usize| self.holds_values(column);
        let is_unnamed =
            |column: usize| self.columns[column].role == Role::Unread && shape.heading(column).is_empty();
        if shape.body().len() * (0..self.columns.len()).filter(|&column| is_value(column)).count() > MAX_CELLS
        {
            dialogue.causes.push(format!("{sheet}: {}", too_large()));
            return Vec::new();
        }
        let lines = usable_lines(shape.grid, shape.header.clone(), sheet, (&is_value, &is_unnamed), dialogue);
        let is_grouped = key.is_some_and(|key| is_grouped_by(&lines, key));
        let (mut left_out, mut closed, mut other_figures, mut filled) =
            (Vec::from_iter(shape.titles()), Vec::new(), Vec::new(), Vec::new());
        let (mut entries, mut above, mut figure) = (Vec::new(), None, None);
        let wanted = said::key_figures(self.subject.field().key);
        for (at, &line) in lines.iter().enumerate() {
            let (own, period) = (
                self.shown(line, Role::Key(0)),
                self.column(Role::Period).and_then(|column| line.get(column)),
            );
            let is_known = own.as_ref().is_some_and(|name| known.has(name));
            let has_values = line.cells.iter().any(|cell| {
                is_value(cell.0)
                    && (is_known || has_a_number(&cell.1) || own.is_some() && line.cells.len() > 1)
            });
            let is_placed = own.is_some() && (shape.across.is_empty() == period.is_some());
            let says_total = line.cells.iter().any(|(column, raw)| {
                let may_say_it = |text: &str| match self.columns[*column].role {
                    Role::Key(0) | Role::Period => true,
                    Role::Unread | Role::KeyFigure if is_placed => {
                        self.is_a_grid() && is_listed(text, words::TOTALS)
                    }
                    _ => !is_placed,
                };
                raw.as_text().is_some_and(|text| is_a_total(text) && !known.has(text) && may_say_it(text))
            });
            let is_a_bare_sum = at > 0
                && line.cells.iter().all(|cell| has_a_number(&cell.1))
                && own.is_none()
                && period.is_none()
                && (at + 1 == lines.len() || !shape.across.is_empty());
            let is_an_empty_row = self.is_a_grid() && (is_known || period.is_some());
            if says_total || is_a_bare_sum || !has_values && !is_an_empty_row {
                above = own.filter(|_| !says_total && line.cells.len() == 1);
                let heads_a_group = is_grouped
                    && above.is_some()
                    && lines.get(at + 1).is_some_and(|next| self.shown(next, Role::Key(0)).is_none());
                left_out.extend((!heads_a_group).then_some(line));
                continue;
            }
            filled.extend((own.is_none() && is_grouped && above.is_some()).then_some(line.number));
            above = own.or(above.filter(|_| is_grouped));
            if self.shown(line, Role::Status).is_some_and(|status| is_listed(&status, said::NOT_OPEN)) {
                closed.push(line.number);
                continue;
            }
            if let Some(column) = self.column(Role::KeyFigure) {
                let own = line.shown(column);
                if !mentions(&own, wanted) {
                    other_figures.push(line.number);
                    continue;
                }
                let first: &String = figure.get_or_insert(own.clone());
                if !first.eq_ignore_ascii_case(&own) {
                    let (first, label) = (quoted(first), self.subject.field().label);
                    dialogue.causes.push(format!("{sheet}, row {}: {} could be the {label}, and so could {first}. Remove one kind of row, or leave the column out to add all up.", line.number, quoted(&own)));
                    return Vec::new();
                }
            }
            // A row that is called "Demand" names no product.
            let is_a_label = |name: &String| {
                !known.has(name)
                    && (is_listed(stem(name), wanted)
                        || is_listed(stem(name), self.subject.field().label)
                        || is_listed(stem(name), QUANTITY_HEADERS[1]))
            };
            let labelled = above
                .as_ref()
                .filter(|name| is_a_label(name))
                .and_then(|_| self.only_row(plant))
                .map(String::from);
            let others = (1..self.subject.table.key_columns())
                .filter_map(|key| self.column(Role::Key(key)))
                .map(|column| line.shown(column));
            let named = |first: String| [first].into_iter().chain(others.clone()).collect();
            let of_periods =
                shape.across.iter().filter(|own| is_value(own.0)).map(|own| (Some(own.1), line.get(own.0)));
            let values: Vec<_> = of_periods
                .chain(self.column(Role::Quantity).map(|column| (period, line.get(column))))
                .collect();
            let name = labelled.or(above.clone()).or(sole.clone()).unwrap_or_default();
            entries.extend((!values.is_empty()).then(|| Entry { line, names: named(name), values }));
            let across = self
                .with_role(Role::OfItem)
                .filter(|&column| line.get(column).is_some() || !self.subject.is_a_flow() || at == 0);
            let across: Vec<usize> = across.collect();
            entries.extend(across.into_iter().map(|column| Entry {
                line,
                names: named(self.columns[column].name.clone()),
                values: vec![(period, line.get(column))],
            }));
        }
        mention_left_out(sheet, left_out, dialogue);
        let label = self.subject.field().label;
        dialogue.warn_about_rows(&format!("{sheet}: Left out as no longer or not yet open"), &closed);
        dialogue.warn_about_rows(
            &format!("{sheet}: Left out as holding something else than {label}"),
            &other_figures,
        );
        mention_filled(sheet, &filled, dialogue);
        entries
    }

    pub(super) fn mention_unread_columns(&self, dialogue: &mut Dialogue) {
        let mut has_cells = vec![false; self.columns.len()];
        self.shape.body().iter().flat_map(|line| &line.cells).for_each(|cell| has_cells[cell.0] = true);
        let named = |index: usize| {
            if self.shape.heading(index).is_empty() {
                column_letters(index)
            } else {
                quoted(&self.columns[index].name)
            }
        };
        let unread: Vec<String> = self
            .with_role(Role::Unread)
            .filter(|&index| has_cells[index] && self.columns[index].doubt.is_none())
            .map(named)
            .collect();
        dialogue.warn_about_unused_columns(&self.shape.grid.name, &unread);
    }
}
