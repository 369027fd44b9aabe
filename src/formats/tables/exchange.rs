//! Amounts in other currencies than the scenario's. None is taken at par unless the user says so.

use super::currency;
use crate::formats::dialogue::{self, Dialogue, Question, topic};
use crate::formats::number;
use crate::scenario::Unit;
use crate::text::{self, quoted};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Exchange {
    pub home: String,
    /// By code, what one of it is worth in the scenario's currency.
    rates: BTreeMap<String, f64>,
    found: BTreeMap<String, Found>,
    pub has_unmarked_prices: bool,
    /// The sheet and the row that are being read.
    pub place: (String, usize),
}

struct Found {
    /// As it is first written.
    mark: String,
    count: usize,
    sheet: String,
    rows: Vec<usize>,
}

pub fn rate_topic(mark: &str) -> String {
    format!("{}{}", topic::RATE, currency::code(mark))
}

fn rate(answer: &str) -> Result<f64, String> {
    number::typed(answer, Unit::Money)
        .and_then(|rate| if rate > 0.0 { Ok(rate) } else { Err("It must be more than 0.".into()) })
}

impl Exchange {
    pub fn new(home: &str, dialogue: &Dialogue) -> Self {
        let given = dialogue.answers.iter().filter_map(|(topic, _)| {
            Some((topic.strip_prefix(topic::RATE)?.to_owned(), rate(dialogue.answer(topic)?).ok()?))
        });
        Self { home: home.into(), rates: given.collect(), ..Self::default() }
    }

    /// A rate that is missing is asked for at the end, so that every other mistake is found too.
    pub fn rate(&mut self, mark: &str) -> f64 {
        let (code, (sheet, row)) = (currency::code(mark), &self.place);
        let is_home = currency::is_in(mark, &self.home);
        let key = if is_home { String::new() } else { code.clone() };
        let found = self.found.entry(key).or_insert_with(|| Found {
            mark: mark.into(),
            count: 0,
            sheet: sheet.clone(),
            rows: Vec::new(),
        });
        found.count += 1;
        if found.sheet == *sheet && found.rows.last() != Some(row) {
            found.rows.push(*row);
        }
        self.rates.get(&code).copied().filter(|_| !is_home).unwrap_or(1.0)
    }

    /// The currency of most amounts, if that is not the scenario's and every price states its own.
    pub fn prevailing(&self) -> Option<&str> {
        let (code, found) = self.found.iter().rev().max_by_key(|found| found.1.count)?;
        (!code.is_empty() && !self.has_unmarked_prices).then_some(&found.mark)
    }

    pub fn ask_for_rates(&self, dialogue: &mut Dialogue) {
        let home = &self.home;
        for (code, Found { mark, sheet, rows, .. }) in self.found.iter().filter(|found| !found.0.is_empty()) {
            let (topic, place) = (rate_topic(code), format!("{sheet}, {}", dialogue::rows(rows)));
            let name = if mark == code { code.clone() } else { format!("{mark} ({code})") };
            dialogue.ask(Question::new(&topic, &format!("1 {name} in {home}"), ""), true);
            match dialogue.answer(&topic).map(rate) {
                Some(Ok(rate)) => dialogue
                    .notes
                    .push(format!("{place}: 1 {name} is taken as {} {home}.", text::exact(rate))),
                Some(Err(cause)) => dialogue.causes.push(format!("The rate for {name}: {cause}")),
                None => dialogue.causes.push(format!(
                    "{place}: Amounts are in {name}, and the scenario is in {}. Give a rate.",
                    quoted(home)
                )),
            }
        }
    }
}
