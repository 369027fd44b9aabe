//! Of several columns for one field, the best named is read.

use super::{Layout, Trust};
use crate::import::dialogue::Weight;
use crate::import::lexicon::{Rank, is_numeric};
use crate::import::subject::{PURCHASES, Subject, WORK_ORDERS};
use crate::import::values::{PeriodName, Step};
use crate::import::words::headers::{PROMISED, TAX_IN_HEADER};
use crate::import::words::{has_word, mentions};
use crate::scenario::Table;
use crate::text::quoted;

/// A row must pass each of these.
const REPEATABLE: [&str; 6] = ["status", "excluded", "included", "level", "location", "position"];

impl Layout<'_> {
    pub(super) fn settle_rivals(&mut self) {
        for first in 0..self.columns.len() {
            let column = &self.columns[first];
            let is_its_rival = |&index: &usize| self.columns[index].implies == column.implies;
            let rivals: Vec<usize> = self.with_key(column.key()).into_iter().filter(is_its_rival).collect();
            let is_a_period = column.implies.as_ref().is_some_and(|implied| implied.0 == "period");
            if column.field.is_some()
                && rivals.len() > 1
                && !is_a_period
                && !REPEATABLE.contains(&column.key())
            {
                self.settle_among(&rivals);
            } else if is_a_period && rivals.first().is_some_and(|&other| other != first) {
                let question = format!(
                    "There are two columns for {}. Is this one to be added to the other?",
                    quoted(&column.name)
                );
                self.columns[first].doubt = Some((Weight::FirmDoubt, question));
            }
        }
        self.drop_what_follows();
    }

    fn merit(&self, index: usize) -> impl Ord {
        let column = &self.columns[index];
        let is_usable = column.field.is_none_or(|field| !is_numeric(field) || column.measure.fits(field));
        let precision = || {
            let name = |raw| PeriodName::of(&self.sheet.date_text(raw), Step::mentioned(&column.name));
            self.sheet.cells(index).find_map(name).map(PeriodName::precision)
        };
        let rank = match column.key() {
            // Beside "Unit cost", a "Net price" is as likely to be what is paid.
            "unit_cost" if self.context.trust != Trust::Own => column.rank.min(Rank::Usual),
            _ => column.rank.min(Rank::Own),
        };
        (
            column.is_chosen().then_some(column.rank),
            !self.sheet.is_empty(index),
            is_usable && !has_word(&column.name, TAX_IN_HEADER),
            rank,
            !has_word(&column.name, "base"),
            (column.key() == "period")
                .then(|| (self.subject == PURCHASES && mentions(&column.name, PROMISED), precision())),
        )
    }

    fn settle_among(&mut self, rivals: &[usize]) {
        let Some(best) = rivals.iter().copied().rev().max_by_key(|&index| self.merit(index)) else { return };
        let Some(field) = self.columns[best].field else { return };
        let matters = is_numeric(field) && self.subject.is_of_its_table(field.key) || field.key == "period";
        for &index in rivals.iter().filter(|&&index| index != best) {
            let is_tied =
                self.merit(index) == self.merit(best) && !self.sheet.cells(index).eq(self.sheet.cells(best));
            let stands_in = field.key == "period"
                && self.columns[index].rank == Rank::Best
                && self.sheet.has_blanks(best)
                && !self.has("other_period");
            let [name, other] = [index, best].map(|own| quoted(&self.columns[own].name));
            let question = format!(
                "The column {name} is a second one for {}, beside {other}. Which is to be read?",
                field.label
            );
            self.columns[index].explain();
            self.columns[index].doubt = (is_tied && matters).then_some((Weight::FirmDoubt, question));
            if stands_in && !is_tied {
                self.assign(index, "other_period");
            }
        }
    }

    /// The columns that only say what another is worked out from.
    fn drop_what_follows(&mut self) {
        let quantity =
            self.subject.field().and_then(|field| self.column(field.key)).map(|index| &self.columns[index]);
        let is_open = quantity.is_some_and(|column| column.rank == Rank::Best);
        let is_in_pieces = quantity.is_some_and(|column| has_word(&column.name, "base,stock uom"));
        let is_net = self.column("unit_cost").is_some_and(|index| has_word(&self.columns[index].name, "net"));
        let dropped = [
            (is_open, "delivered"),
            (is_open, "cancelled_units"),
            (is_in_pieces, "unit"),
            (is_in_pieces, "factor"),
            (is_net, "discount"),
            (self.has("units") && self.subject == Subject::List(Table::Bill), "extended_units"),
        ];
        for (_, key) in dropped.into_iter().filter(|dropped| dropped.0) {
            self.columns
                .iter_mut()
                .filter(|column| column.key() == key && !column.is_chosen())
                .for_each(|column| column.explain());
        }
        // Beside the day on which an order starts, its end is when it is due.
        if let Some((start, end)) = self.column("period").zip(self.column("period_end")) {
            match self.columns[start].rank {
                Rank::Best => self.columns[end].explain(),
                _ if self.subject == WORK_ORDERS && !self.columns[start].is_chosen() => {
                    self.columns[start].explain();
                    self.assign(end, "period");
                }
                _ => self.columns[start].rank = self.columns[start].rank.max(Rank::Usual),
            }
        } else if let Some(end) = self.column("period_end") {
            self.assign(end, "period");
        }
    }
}
