//! What a title or a footnote says about a whole table: "All prices in EUR per 100", or "in thousands".

use super::{Layout, Trust};
use crate::formats::grid::Line;
use crate::import::dialogue::Dialogue;
use crate::import::lexicon::is_numeric;
use crate::import::values::{Measure, Per, is_for_each_unit};
use crate::import::words::headers::{self, ABOUT_MONEY};
use crate::import::words::units::Size;
use crate::import::words::{cells, is_listed, mentions};
use crate::scenario::{Attribute, Kind, Unit};
use crate::text::quoted;
use itertools::Itertools;

const MOST_EXAMINED: usize = 200;

fn said_about_money(field: &Attribute, clause: &str) -> Measure {
    let said = Measure::of(clause);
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
        Per::Size(Size::Units(units)) => {
            units >= 50.0 && !(1990.0..2100.0).contains(&units)
                || clause.trim_end_matches(['.', ')']).ends_with(&format!(" {units}")) && units < 50.0
                || mentions(clause, "pc,piece,unit,doz")
        }
        Per::Size(Size::Days(_)) | Per::Occasion | Per::Other => false,
        Per::Size(_) => true,
    };
    let has_an_amount = said.currency.as_ref().is_some_and(is_an_amount);
    Measure {
        currency: said.currency.filter(|_| !has_an_amount),
        scale: said.scale.filter(|_| said.number.is_none() && mentions(clause, "cent,pence,thousand,000")),
        per: said.per.filter(|per| !has_an_amount && is_for_each_unit(field) && is_a_unit(per)),
        ..Measure::default()
    }
}

/// Of the quantities that are all that a sheet is about.
fn said_about_quantities(field: &Attribute, clause: &str) -> Measure {
    let starts =
        clause.match_indices(['(', '[']).chain(clause.match_indices(" in ")).map(|found| found.0 + 1);
    let phrases = starts.chain([0]).filter_map(|at| clause[at..].split([')', ']']).next()).map(Measure::of);
    let is_a_unit = |said: &Measure| said.is_a_unit() && !matches!(said.size, Some(Size::Days(_)));
    let is_a_time =
        |word: &&str| field.kind.unit() == Some(Unit::Load) && is_listed(word, "hours,hrs,minutes");
    let time = || clause.split(|c: char| !c.is_alphabetic()).find(is_a_time).map(Measure::of);
    let scale = || {
        mentions(clause, "thousand,000")
            .then(|| Measure { scale: Measure::of(clause).scale, ..Measure::default() })
    };
    let said = phrases.into_iter().find(is_a_unit).or_else(time).or_else(scale).unwrap_or_default();
    // "Per week" is what a sheet by period says anyway.
    Measure { per: None, size: said.size.filter(|&size| size != Size::PIECE), ..said }
}

impl Layout<'_> {
    fn said_about(&self, field: &Attribute, clause: &str) -> Measure {
        if field.kind.unit() == Some(Unit::Money) || field.kind == Kind::PriceBreaks {
            return said_about_money(field, clause);
        }
        if self.subject.field().is_some_and(|own| own.key == field.key)
            || field.key == "on_hand" && mentions(clause, "thousand,000")
        {
            return said_about_quantities(field, clause);
        }
        let said = Measure::of(clause);
        let is_about_it = mentions(clause, headers::of_field(self.subject, field.key).telling)
            && clause.contains(" in ")
            && said.number.is_none();
        let unit = Measure { size: said.size, in_percent: said.in_percent, ..Measure::default() };
        if is_about_it && unit.fits(field) { unit } else { Measure::default() }
    }

    /// Each with whether it stands among the rows, and so may hold for only some of them.
    fn captions(&self) -> Vec<(String, bool)> {
        let rows = self
            .body
            .rows
            .first()
            .zip(self.body.rows.last())
            .map_or(0..0, |(first, last)| first.number..last.number);
        let lines = self.sheet.titles().iter().chain(self.body.remarks.iter().copied()).take(MOST_EXAMINED);
        let mut captions: Vec<(String, bool)> =
            lines.map(|line| (line.in_words(), rows.contains(&line.number))).collect();
        if self.sheet.grid.delimiter.is_none() && self.context.trust != Trust::Own {
            captions.push((self.sheet.name().into(), false));
        }
        // Over the names of a grid, as in "Work centre (hours)".
        let corner = self
            .column(self.subject.item_key())
            .filter(|_| self.sheet.has_periods_across() && self.context.trust != Trust::Own);
        captions.extend(
            corner
                .map(|index| &self.columns[index].name)
                .filter(|name| name.contains('('))
                .map(|name| (name.clone(), false)),
        );
        captions
    }

    /// A column's own header comes first.
    pub(super) fn read_captions(&mut self, dialogue: &mut Dialogue) {
        let captions = self.captions();
        let (mut used, mut unclear) = (Vec::new(), Vec::new());
        for index in 0..self.columns.len() {
            let column = &self.columns[index];
            let Some(field) = column.field.filter(|field| is_numeric(field)) else { continue };
            let over_it =
                column.group.clone().filter(|_| column.implies.is_none()).map(|group| (group, false));
            let mut all = Measure::default();
            for (caption, is_among_rows) in over_it.iter().chain(&captions) {
                for clause in caption.replace(". ", ";").replace(", ", ";").split([';', '\n']) {
                    let said = self.said_about(field, clause);
                    if column.measure.clone().within(&said) == column.measure {
                        continue;
                    }
                    let disagrees = said.clone().within(&all) != all.clone().within(&said);
                    if !(*is_among_rows || disagrees || !said.fits(field)) {
                        all = all.within(&said);
                        used.push(quoted(caption));
                    } else if !column.is_chosen() {
                        unclear.push(quoted(caption));
                    }
                }
            }
            self.columns[index].measure = column.measure.clone().within(&all);
        }
        let label = &self.label;
        dialogue.notes.extend(
            used.iter().unique().map(|caption| format!("{label}: {caption} is taken to hold for every row.")),
        );
        dialogue.causes.extend(unclear.iter().unique().map(|caption| {
            format!("{label}: It is not clear how {caption} applies to the rows. Put the currency or unit in a column of its own, or remove these words.")
        }));
    }

    /// The value beside a label above the table, as in "Supplier: Alder".
    pub fn value_in_titles(&self, key: &str) -> Option<String> {
        let in_line = |line: &Line| {
            line.cells.iter().enumerate().find_map(|(at, (_, raw))| {
                let text = raw.as_text()?;
                let (label, value) = text.split_once(':').unwrap_or((text, ""));
                let is_its_label =
                    self.lexicon().find(label)?.field.key == key && !is_listed(label, cells::FOOTERS);
                let beside = || line.cells.get(at + 1).map(|cell| cell.1.shown());
                Some(value.trim().to_owned())
                    .filter(|value| !value.is_empty())
                    .or_else(beside)
                    .filter(|_| is_its_label)
            })
        };
        self.sheet.titles().iter().find_map(in_line)
    }
}
