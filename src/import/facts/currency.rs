//! Amounts in other currencies than the scenario's. None is taken at par unless the user says so.

use super::{Fact, Facts};
use crate::formats::{currency, number};
use crate::import::dialogue::{Dialogue, Question, Weight, topic};
use crate::import::subject::{PURCHASES, Subject};
use crate::import::values::{Amount, Datum, times};
use crate::scenario::{Table, Unit};
use crate::text::{self, quoted};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

pub struct Exchange {
    pub home: String,
    /// By how it is marked, what one is worth in the scenario's currency. Nothing while that is not known.
    rates: HashMap<Rc<str>, Option<f64>>,
}

pub fn rate_topic(mark: &str) -> String {
    format!("{}{}", topic::RATE, currency::code(mark))
}

fn mark_of(datum: &Datum) -> Option<&Rc<str>> {
    match datum {
        Datum::Measured(amount) => amount.currency.as_ref(),
        Datum::PriceBreaks(breaks) => breaks.1.currency.as_ref(),
        _ => None,
    }
}

impl Exchange {
    pub fn new(home: &str) -> Self {
        Self { home: home.into(), rates: HashMap::new() }
    }

    /// A price with no currency of its own is in its supplier's, if a list of suppliers has one.
    pub fn mark_by_supplier(all: &mut [Facts]) {
        let suppliers = all
            .iter()
            .filter(|facts| facts.subject == Subject::List(Table::Suppliers))
            .flat_map(|facts| &facts.rows);
        let marks: HashMap<Rc<str>, Rc<str>> = suppliers
            .filter_map(|fact| Some((fact.name("name")?.clone(), fact.name("currency")?.clone())))
            .collect();
        for fact in all
            .iter_mut()
            .filter(|facts| facts.subject == Subject::List(Table::Offers))
            .flat_map(|facts| &mut facts.rows)
        {
            let Some(mark) = marks.get(fact.text("supplier")) else { continue };
            for (_, datum) in fact
                .values
                .iter_mut()
                .filter(|value| ["unit_cost", "price_breaks", "order_cost"].contains(&value.0))
            {
                if let Some(amount) = datum.amount().filter(|amount| amount.currency.is_none()) {
                    datum.set_amount(Amount { currency: Some(mark.clone()), ..amount });
                }
            }
        }
    }

    /// The currency of most amounts, if that is not the scenario's and every price states its own.
    pub fn prevailing(&self, all: &[Facts]) -> Option<Rc<str>> {
        let mut marks: BTreeMap<Rc<str>, usize> = BTreeMap::new();
        for facts in all.iter().filter(|facts| facts.subject != PURCHASES) {
            for (key, datum) in facts.rows.iter().flat_map(|fact| &fact.values) {
                match mark_of(datum) {
                    Some(mark) => *marks.entry(mark.clone()).or_default() += 1,
                    None if *key == "unit_cost"
                        && facts.subject.table() == Table::Offers
                        && datum.number().is_some() =>
                    {
                        return None;
                    }
                    None => {}
                }
            }
        }
        let is_home = |mark: &str| currency::is_in(mark, &self.home);
        let count = |mark: &Rc<str>| -> usize {
            marks
                .iter()
                .filter(|other| {
                    if is_home(mark) {
                        is_home(other.0)
                    } else {
                        currency::code(other.0) == currency::code(mark)
                    }
                })
                .map(|other| other.1)
                .sum()
        };
        marks
            .keys()
            .take(20)
            .max_by_key(|mark| (count(mark), is_home(mark), marks[*mark]))
            .filter(|mark| !is_home(mark))
            .cloned()
    }

    fn rate(&mut self, mark: &Rc<str>, dialogue: &mut Dialogue) -> Option<f64> {
        let home = &self.home;
        *self.rates.entry(mark.clone()).or_insert_with(|| {
            if currency::is_in(mark, home) {
                return Some(1.0);
            }
            let typed = number::typed(dialogue.answer(&rate_topic(mark))?, Unit::Money);
            let rate = typed
                .and_then(|rate| if rate > 0.0 { Ok(rate) } else { Err("It must be more than 0.".into()) });
            match &rate {
                Ok(rate) => {
                    dialogue.note(format!("1 {} is taken as {} {home}.", in_words(mark), text::exact(*rate)))
                }
                Err(cause) => dialogue.causes.push(format!("The rate for {}: {cause}", in_words(mark))),
            }
            rate.ok()
        })
    }

    /// A rate that is missing is asked for, and the amount stays as it is, so that every other mistake is found too.
    pub fn convert(&mut self, datum: &mut Datum, place: impl FnOnce() -> String, dialogue: &mut Dialogue) {
        let Some((mark, amount)) = mark_of(datum).cloned().zip(datum.amount()) else { return };
        let rate = self.rate(&mark, dialogue);
        if rate != Some(1.0) || !currency::is_in(&mark, &self.home) {
            let topic = rate_topic(&mark);
            let question = || {
                let label = format!(
                    "Amounts are in {0}, and the scenario is in {1}. What is 1 {0} in {2}?",
                    in_words(&mark),
                    quoted(&self.home),
                    self.home
                );
                Question::new(&topic, &label, "").weighing(Weight::FirmDoubt)
            };
            dialogue.ask_about(&topic, question, place);
        }
        datum.set_amount(Amount {
            number: times(amount.number, rate.unwrap_or(1.0)),
            currency: None,
            ..amount
        });
    }

    /// An order states a price as its supplier has quoted it.
    fn keep_quote(&mut self, offer: &mut Fact, dialogue: &mut Dialogue) {
        let mark = offer
            .get("unit_cost")
            .and_then(mark_of)
            .filter(|mark| !currency::is_in(mark, &self.home))
            .cloned();
        if let Some((rate, mark)) = mark.and_then(|mark| Some((self.rate(&mark, dialogue)?, mark))) {
            offer.set("quoted_in", Datum::Text(currency::code(&mark).into()));
            offer.set("quoted_rate", Datum::Number(rate));
        }
    }

    pub fn convert_all(&mut self, facts: &mut Facts, dialogue: &mut Dialogue) {
        let (label, is_own) = (facts.label(), facts.is_own());
        for fact in &mut facts.rows {
            // An open order's price only says what it is worth, which is not worth a question.
            let unknown = fact
                .get("unit_cost")
                .and_then(mark_of)
                .filter(|mark| facts.subject == PURCHASES && self.rate(mark, dialogue).is_none());
            if unknown.is_some() {
                fact.take("unit_cost");
            }
            if facts.subject == Subject::List(Table::Offers) && !is_own {
                self.keep_quote(fact, dialogue);
            }
            let line = fact.line;
            for datum in fact
                .values
                .iter_mut()
                .map(|value| &mut value.1)
                .chain(fact.amounts.iter_mut().map(|amount| &mut amount.1))
            {
                self.convert(datum, || format!("{label}, row {line}"), dialogue);
            }
        }
    }
}

fn in_words(mark: &str) -> String {
    let code = currency::code(mark);
    if mark == code { code } else { format!("{mark} ({code})") }
}
