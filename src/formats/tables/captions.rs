//! What a title or a footnote says about a whole table: "All prices in EUR per 100".

use super::Layout;
use super::measure::{Measure, Per, is_for_each_unit};
use super::words::{self, is_listed, mentions};
use crate::formats::dialogue::Dialogue;
use crate::formats::grid::Line;
use crate::scenario::{Attribute, Unit};
use crate::text::quoted;

const ABOUT_MONEY: &str = "price,pricing,cost,currenc,amount,quot,preis,währung,prix,devise";
const MOST_EXAMINED: usize = 200;

/// What one clause says about the unit of `field`.
fn said_about(field: &Attribute, telling: &str, clause: &str) -> Measure {
    let said = Measure::of(clause);
    if field.kind.unit() != Some(Unit::Money) && field.key != "price_breaks" {
        let is_about_it = mentions(clause, telling) && clause.contains(" in ") && said.number.is_none();
        let unit = Measure { size: said.size, in_percent: said.in_percent, ..Measure::default() };
        return if is_about_it && unit.factor(field).is_some() { unit } else { Measure::default() };
    }
    if !said.is_plain() && !mentions(clause, ABOUT_MONEY) {
        return Measure::default();
    }
    let words: Vec<&str> = clause.split_whitespace().collect();
    // "€50 an order" is an amount, and not the list's currency.
    let is_an_amount = |mark: &String| {
        let number = |text: &str| Measure::of(text).number.is_some();
        let beside = |at: usize| words[at.saturating_sub(1)..words.len().min(at + 2)].join(" ");
        (0..words.len()).any(|at| {
            words[at].contains(mark.as_str())
                && (number(words[at]) || number(&beside(at)) && !clause.contains("per 1"))
        })
    };
    // "Prices per 15 March" is a date.
    let is_a_unit = |per: &Per| match *per {
        Per::Units(units) => {
            units >= 50.0 && !(1990.0..2100.0).contains(&units)
                || clause.trim_end_matches(['.', ')']).ends_with(&format!(" {units}")) && units < 50.0
                || mentions(clause, "pc,piece,unit,doz")
        }
        Per::Pack | Per::Measure => true,
        Per::Occasion | Per::Other => false,
    };
    let has_an_amount = said.currency.as_ref().is_some_and(is_an_amount);
    Measure {
        currency: said.currency.filter(|_| !has_an_amount),
        scale: said.scale.filter(|_| said.number.is_none() && mentions(clause, "cent,pence,thousand,000")),
        per: said.per.filter(|per| !has_an_amount && is_for_each_unit(field) && is_a_unit(per)),
        ..Measure::default()
    }
}

impl Layout<'_> {
    /// A column's own header comes first. `last_row` is the number of the table's last row.
    pub(super) fn read_captions(&mut self, remarks: &[&Line], last_row: usize, dialogue: &mut Dialogue) {
        let (titles, first_row) = (
            &self.grid.lines[..self.header.start],
            self.grid.lines.get(self.header.end).map_or(0, |line| line.number),
        );
        let lines = titles.iter().chain(remarks.iter().copied()).take(MOST_EXAMINED);
        let mut captions: Vec<(String, bool)> =
            lines.map(|line| (line.in_words(), line.number > first_row && line.number < last_row)).collect();
        captions.extend(self.grid.delimiter.is_none().then(|| (self.grid.name.clone(), false)));
        let (mut used, mut unclear) = (Vec::new(), Vec::new());
        for index in 0..self.columns.len() {
            let Some(field) = self
                .lexicon
                .field(self.columns[index].role)
                .filter(|_| self.lexicon.is_numeric(self.columns[index].role))
            else {
                continue;
            };
            let own = self.columns[index].measure.clone();
            let over_it = self.header.headings[index]
                .group
                .clone()
                .filter(|_| self.columns[index].implies.is_none())
                .map(|group| (group, false));
            let mut all = Measure::default();
            for (caption, is_among_rows) in over_it.iter().chain(&captions) {
                for clause in caption.replace(". ", ";").replace(", ", ";").split([';', '\n']) {
                    let said = said_about(field, self.lexicon.names_of(field).telling, clause);
                    if own.clone().within(&said) == own {
                        continue;
                    }
                    let disagrees = said.clone().within(&all) != all.clone().within(&said);
                    let is_unclear = *is_among_rows || disagrees || said.factor(field).is_none();
                    if is_unclear && !self.columns[index].is_chosen() {
                        unclear.push(quoted(caption));
                    } else if !is_unclear {
                        all = all.within(&said);
                        used.push(quoted(caption));
                    }
                }
            }
            self.columns[index].measure = own.within(&all);
        }
        for list in [&mut used, &mut unclear] {
            list.sort();
            list.dedup();
        }
        let label = &self.label;
        dialogue
            .notes
            .extend(used.iter().map(|caption| format!("{label}: {caption} is taken to hold for every row.")));
        let advice = "Put the currency or unit in a column of its own, or remove these words.";
        dialogue.causes.extend(
            unclear.iter().map(|caption| {
                format!("{label}: It is not clear how {caption} applies to the rows. {advice}")
            }),
        );
    }

    /// The value beside a label above the table, as in "Supplier: Alder".
    pub(super) fn value_in_titles(&self, field: usize) -> Option<String> {
        self.grid.lines[..self.header.start].iter().find_map(|line| {
            line.cells.iter().enumerate().find_map(|(at, (_, raw))| {
                let text = raw.as_text()?;
                let (label, value) = text.split_once(':').unwrap_or((text, ""));
                let is_its_label = self.lexicon.find(label)?.role == super::Role::Field(field)
                    && !is_listed(label, words::FOOTERS);
                let beside = || line.cells.get(at + 1).map(|cell| cell.1.shown());
                Some(value.trim().to_owned())
                    .filter(|value| !value.is_empty())
                    .or_else(beside)
                    .filter(|_| is_its_label)
            })
        })
    }
}
