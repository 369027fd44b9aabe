//! Rows that hold only from one date to another.

use super::{Fact, Facts};
use crate::import::dialogue::Dialogue;
use crate::import::doubts::{CHANGING, VALIDITY};
use crate::import::subject::Subject;
use crate::scenario::{Table, read_date};
use std::collections::HashSet;
use time::Date;

/// The days that a plan is for. Without a dated calendar, that is today.
pub struct Horizon {
    /// Of each period.
    pub first_days: Vec<Date>,
    pub last_day: Date,
}

impl Fact {
    pub(super) fn date(&self, key: &str) -> Option<Date> {
        read_date(self.name(key)?)
    }

    pub(super) fn is_valid_on(&self, day: Date) -> bool {
        self.date("valid_from").is_none_or(|from| from <= day)
            && self.date("valid_to").is_none_or(|to| day <= to)
    }

    pub(super) fn validity_in_words(&self) -> String {
        let dates = [("from", "valid_from"), ("to", "valid_to")]
            .into_iter()
            .filter_map(|(word, key)| Some(format!(" {word} {}", self.date(key)?)));
        format!("valid{}", dates.collect::<String>())
    }
}

impl Facts<'_> {
    /// An offer's price may change within the calendar, which is settled when its rows are joined.
    pub fn filter_by_validity(&mut self, horizon: &Horizon, dialogue: &mut Dialogue) {
        let layout = self.layout;
        if !layout.has("valid_from") && !layout.has("valid_to") {
            return;
        }
        let (first, last) = (horizon.first_days[0], horizon.last_day);
        let is_an_offer = self.subject == Subject::List(Table::Offers);
        let has_ended = |fact: &Fact| fact.date("valid_to").is_some_and(|to| to < first);
        let still_offered: HashSet<String> =
            self.counting().filter(|fact| !has_ended(fact)).map(|fact| self.item(fact).to_owned()).collect();
        let is_stock = self.subject.is_a_list_of_items();
        self.mark_if(dialogue, |fact, dialogue| {
            let cell = || layout.cell_in_words(fact, &fact.validity_in_words());
            if has_ended(fact) {
                let is_the_last = is_an_offer && !still_offered.contains(fact.text("component"));
                return (!is_the_last || dialogue.settle(&VALIDITY, cell) == "ends")
                    .then(|| "as expired".into());
            }
            if fact.date("valid_from").is_some_and(|from| from > last) {
                return Some("as not yet valid".into());
            }
            let changes = !(is_an_offer || is_stock || fact.is_valid_on(first) && fact.is_valid_on(last));
            let day =
                changes.then(|| if dialogue.settle(&CHANGING, cell) == "first" { first } else { last })?;
            (!fact.is_valid_on(day)).then(|| "as valid for only a part of the calendar".into())
        });
    }
}
