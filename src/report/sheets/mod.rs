//! Tables of results, the same on the page, on a terminal and in files.

mod comparison;
mod layout;
mod lots;
mod stocks;

pub use comparison::{differ, joined, side_by_side};
pub use layout::{Layout, as_one_table, for_a_page, for_a_workbook, of_plan};

use crate::fuzzy::{Goal, Goals, Method};
use crate::network::Network;
use crate::plan::{CheckedPlan, Shortfall};
use crate::scenario::Unit;
use crate::text;
use serde::{Deserialize, Serialize};

/// A goal's name with its unit, as a column heading.
pub fn heading(goal: Goal, currency: &str) -> String {
    match Unit::of(goal).label(currency) {
        "" => goal.title().into(),
        unit => format!("{} ({unit})", goal.title()),
    }
}

/// Its `names`, and then its `figures`.
pub fn row(names: &[&str], figures: impl IntoIterator<Item = Entry>) -> Vec<Entry> {
    names.iter().copied().map(Entry::text).chain(figures).collect()
}

pub fn goals(network: &Network, goals: &Goals, plan: &CheckedPlan) -> Sheet {
    let row = |goal: Goal| {
        let value = plan.objectives()[goal];
        vec![
            Entry::Text(heading(goal, network.currency())),
            Entry::amount(value),
            match goals.operator.off[goal] {
                true => Entry::text("off"),
                false if goals.lack_a_curve() => Entry::Empty,
                false => Entry::Share(goals[goal].membership(value)),
            },
        ]
    };
    let share =
        vec![Entry::text("Recycled share of parts"), Entry::Share(plan.recycled_share()), Entry::Empty];
    let kinds = Shortfall::ALL.into_iter().filter(|_| network.allows_shortfalls);
    let shortfalls = kinds
        .map(|kind| vec![Entry::text(kind.title()), Entry::amount(plan.shortfalls()[kind]), Entry::Empty]);
    Sheet::new(
        "Goals",
        &["Goal", "Plan", "Satisfaction"],
        shortfalls.chain(Goal::ALL.map(row)).chain([share]),
    )
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Entry {
    Text(String),
    /// With the decimals to show.
    Number(f64, usize),
    /// A number that shows its sign.
    Change(f64, usize),
    Share(f64),
    /// Such as 2027-01-04. A workbook gets it as a date.
    Date(String),
    Empty,
}

impl Entry {
    pub fn text(text: &str) -> Self {
        Entry::Text(text.to_owned())
    }

    pub fn text_if_any(text: Option<&str>) -> Self {
        text.map_or(Entry::Empty, Entry::text)
    }

    pub fn date(date: Option<time::Date>) -> Self {
        date.map_or(Entry::Empty, |date| Entry::Date(date.to_string()))
    }

    pub fn whole(number: f64) -> Self {
        Entry::Number(number, 0)
    }

    /// A lot's size, with the decimals that a pack or a batch may give it.
    pub fn units(number: f64) -> Self {
        Entry::Number(number, text::units(number).split_once('.').map_or(0, |(_, decimals)| decimals.len()))
    }

    /// An objective's value, with the decimals that its size calls for.
    pub fn amount(number: f64) -> Self {
        Entry::Number(number, if number.abs() < 1000.0 { 2 } else { 0 })
    }

    /// The weighted max-min score can pass 1, so it is a plain number and no percentage.
    pub fn score(goals: &Goals, score: f64) -> Self {
        if goals.operator.method == Method::WeightedMaxMin {
            Entry::Number(score, 4)
        } else {
            Entry::Share(score)
        }
    }

    pub fn with_sign(self) -> Self {
        if let Entry::Number(number, decimals) = self { Entry::Change(number, decimals) } else { self }
    }

    pub fn shown(&self) -> String {
        match self {
            Entry::Text(text) | Entry::Date(text) => text.clone(),
            Entry::Number(number, decimals) => text::fixed(*number, *decimals),
            Entry::Change(number, decimals) => text::signed(*number, *decimals),
            Entry::Share(share) => text::percent(*share),
            Entry::Empty => String::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Entry>>,
}

impl Sheet {
    pub fn new(title: &str, header: &[&str], rows: impl IntoIterator<Item = Vec<Entry>>) -> Self {
        Self {
            title: title.into(),
            header: header.iter().map(|&name| name.into()).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// As several with at most `most` columns each, after the `leading` ones that all have.
    fn split_across(&self, leading: usize, most: usize) -> Vec<Self> {
        fn part<T: Clone>(cells: &[T], leading: usize, own: std::ops::Range<usize>) -> Vec<T> {
            [&cells[..leading], &cells[own]].concat()
        }
        let sheet = |first: usize| {
            let own = first..self.header.len().min(first + most);
            Self {
                title: self.title.clone() + if first > leading { ", continued" } else { "" },
                header: part(&self.header, leading, own.clone()),
                rows: self.rows.iter().map(|row| part(row, leading, own.clone())).collect(),
            }
        };
        (leading..self.header.len()).step_by(most).map(sheet).collect()
    }

    /// How many columns of text come before the figures.
    pub fn text_columns(&self) -> usize {
        let leading =
            |row: &Vec<Entry>| row.iter().take_while(|entry| matches!(entry, Entry::Text(_))).count();
        self.rows.iter().map(leading).min().unwrap_or(1)
    }
}
