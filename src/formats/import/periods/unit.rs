//! The unit that a sheet by period gives for all its values: hours, thousands, a currency.

use super::columns::{PeriodSheet, Role};
use super::words as said;
use crate::formats::grid::Line;
use crate::formats::tables::words::{is_listed, mentions};
use crate::formats::tables::{Measure, Size};
use crate::scenario::Unit;

impl PeriodSheet<'_> {
    /// The unit in the quantity's header, or else in brackets or after "in" in a title, and those words.
    pub(super) fn measure(&self) -> Option<(Measure, String)> {
        let (shape, is_a_capacity) = (&self.shape, self.subject.is_a_capacity());
        let is_money = self.subject.field().kind.unit() == Some(Unit::Money);
        let beside = (0..shape.across.first().map_or(0, |own| own.0)).map(|column| shape.heading(column));
        let header = self.column(Role::Quantity).map(|column| self.columns[column].name.clone());
        let (footers, is_header) = (
            shape.body().iter().rev().take_while(|line| line.cells.len() == 1).map(Line::in_words),
            |text: &String| Some(text) == header.as_ref(),
        );
        let mut captions = header
            .clone()
            .into_iter()
            .chain(beside)
            .chain(shape.captions().skip(1))
            .chain(footers)
            .chain(shape.captions().take(1));
        captions.find_map(|caption| {
            let whole = Measure::of(&caption);
            let starts = caption
                .match_indices(['(', '[', ','])
                .chain(caption.match_indices(" in "))
                .map(|found| found.0);
            let mut phrases =
                starts.filter_map(|at| caption[at + 1..].split([')', ']', ',', ';']).next()).map(Measure::of);
            let is_a_unit = |said: &Measure| {
                said.is_a_unit() && !matches!(said.size, Some(Size::Days(_) | Size::Units(1.0)))
            };
            let hours = caption
                .split(|c: char| !c.is_alphabetic())
                .find(|word| is_listed(word, "hours,hrs,minutes"))
                .filter(|_| is_a_capacity)
                .map(Measure::of);
            let price = (is_money && (is_header(&caption) || mentions(&caption, said::PRICES)))
                .then(|| Measure { currency: whole.currency, ..Measure::default() });
            let mut said = phrases.find(is_a_unit).or(hours).or(price).filter(Measure::is_a_unit)?;
            // "Per week" is what a sheet by period says anyway.
            said.per = said.per.filter(|_| is_money);
            Some((said, caption)).filter(|said| said.0 != Measure::default())
        })
    }
}
