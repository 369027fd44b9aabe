//! Action messages: who will be let down, and what to do today. What the plan itself says is there at once.
//! Whatever claims a saving comes later, from a checked plan with that change made.

pub mod advice;
mod causes;
mod horizon;
mod lots;
mod open_orders;
mod remedies;
#[cfg(test)]
mod tests;
mod trials;
pub mod why;

pub use open_orders::that_give_a_plan;

use crate::network::{Activity, Network};
use crate::plan::pegging::Pegging;
use crate::plan::{CheckedPlan, Figure, Shortfall, purchase_orders};
use crate::report::Remedy;
use crate::report::sheets::{Entry, Sheet};
use crate::solver::{Aim, Meter};
use crate::sorting::Sort;
use serde::{Deserialize, Serialize};
use time::Date;
use trials::Trials;

/// On one day, in the order of their urgency.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Late,
    UnderMinimum,
    Overdue,
    Expedite,
    Order,
    Start,
    Cancel,
    Defer,
}

impl Kind {
    pub fn title(self) -> &'static str {
        match self {
            Kind::Late => Shortfall::Late.title(),
            Kind::UnderMinimum => Shortfall::UnderMinimum.title(),
            Kind::Overdue => "Overdue",
            Kind::Expedite => "Expedite",
            Kind::Order => "Order",
            Kind::Start => "Start",
            Kind::Cancel => "Cancel",
            Kind::Defer => "Defer",
        }
    }

    pub fn is_a_shortfall(self) -> bool {
        self <= Kind::UnderMinimum
    }
}

/// What a planner decides on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Subject {
    Lot(usize, Activity),
    /// By its row.
    OpenOrder(usize),
    Other,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cover {
    pub item: String,
    /// From 1.
    pub period: usize,
    pub units: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    pub kind: Kind,
    pub item: String,
    pub units: f64,
    pub sentence: String,
    /// Such as 2027-01-04: the day to act by, an order's new due date, or the day on which a shortfall begins.
    pub date: Option<String>,
    pub supplier: Option<String>,
    pub reference: Option<String>,
    /// On the first figure of the ranking that it changes.
    pub saves: Option<(Figure, f64)>,
    /// Present for a lot, even if it serves no demand.
    pub covers: Option<Vec<Cover>>,
    pub subject: Subject,
    pub remedy: Option<Remedy>,
}

impl Message {
    fn new(kind: Kind, item: &str, units: f64, sentence: String) -> Self {
        Self {
            kind,
            item: item.into(),
            units,
            sentence,
            date: None,
            supplier: None,
            reference: None,
            saves: None,
            covers: None,
            subject: Subject::Other,
            remedy: None,
        }
    }

    fn on(self, date: Option<Date>) -> Self {
        Self { date: date.map(|date| date.to_string()), ..self }
    }

    /// Orders and starts go by their dates, and a call that helps a customer comes before other calls.
    fn urgency(&self) -> (Kind, bool, Option<&String>, Kind) {
        let group = if self.kind == Kind::Start { Kind::Order } else { self.kind };
        let eases_lateness = matches!(self.saves, Some((Figure::Shortfall(Shortfall::Late), _)));
        (group, !eases_lateness, self.date.as_ref(), self.kind)
    }
}

/// What trials have found for a plan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Priced {
    messages: Vec<Message>,
    /// Each with the kind, the item and the date of its shortfall, and the sentence that is added to that.
    remedies: Vec<Message>,
}

/// A plan on the day on which it is read.
#[derive(Clone, Copy)]
pub struct Situation<'a> {
    pub network: &'a Network,
    pub plan: &'a CheckedPlan,
    pub today: Date,
}

impl Situation<'_> {
    /// The most urgent first. `priced` may be of an earlier plan for the same plant.
    pub fn messages(self, priced: &Priced) -> Vec<Message> {
        let mut messages = Vec::new();
        for (spell, causes) in causes::trace(self).spells {
            let mut message = causes::message(self, &spell, &causes);
            let is_its = |own: &&Message| {
                (own.kind, &own.item, &own.date) == (message.kind, &message.item, &message.date)
            };
            if let Some(found) = priced.remedies.iter().find(is_its) {
                message.sentence = format!("{} {}", message.sentence, found.sentence);
                message.remedy = found.remedy.clone();
            }
            messages.push(message);
        }
        messages.extend(open_orders::overdue(self.network, self.today));
        messages.extend(lots::of_first_period(self, &Pegging::of(self.network, self.plan)));
        messages.extend(priced.messages.iter().cloned());
        messages.sort_with(|a, b| a.urgency().cmp(&b.urgency()));
        messages
    }

    /// What is left untried after `seconds` is not proposed.
    pub async fn price(self, aim: &Aim, seconds: f64, meter: &Meter) -> Priced {
        let trials = Trials::new(self, aim, seconds, meter).await;
        let causes::Traced { spells, scarce } = causes::trace(self);
        let expedited = open_orders::expedited(&trials, &scarce).await;
        let mut priced = Priced::default();
        priced.messages.extend(expedited.iter().map(|(message, _)| message.clone()));
        priced.messages.extend(open_orders::not_needed_yet(&trials, &priced.messages).await);
        let never_delivered = spells.iter().filter(|(spell, _)| spell.is_never_delivered(self.network));
        priced
            .messages
            .extend(horizon::orders_past_it(&trials, never_delivered.flat_map(|(_, causes)| causes)).await);
        for (spell, causes) in &spells {
            let found = remedies::cheapest(&trials, spell, causes, &expedited).await;
            let message = |(sentence, remedy)| Message {
                sentence,
                remedy: Some(remedy),
                ..causes::message(self, spell, &[])
            };
            priced.remedies.extend(found.map(message));
        }
        priced
    }

    /// The first working day of a period.
    fn start_of(self, period: usize) -> Option<Date> {
        let first = purchase_orders::days_after(
            purchase_orders::first_day(self.network, self.today),
            self.network.plant.first_day_of(period),
        );
        first.map(|date| self.network.working_days.first_from(date))
    }
}

pub fn sheet(messages: &[Message], currency: &str) -> Sheet {
    let row = |message: &Message| {
        let money = message.saves.filter(|saves| matches!(saves.0, Figure::Goal(_)));
        vec![
            Entry::text(message.kind.title()),
            Entry::text(&message.item),
            Entry::units(message.units),
            message.date.clone().map_or(Entry::Empty, Entry::Date),
            Entry::text_if_any(message.supplier.as_deref()),
            Entry::text_if_any(message.reference.as_deref()),
            money.map_or(Entry::Empty, |saves| Entry::amount(saves.1)),
            Entry::text(&message.sentence),
        ]
    };
    let saves = format!("Saves ({currency})").replace(" ()", "");
    let header = ["Action", "Item", "Units", "Date", "Supplier", "Reference", &saves, "In words"];
    Sheet::new("What to do", &header, messages.iter().map(row))
}
