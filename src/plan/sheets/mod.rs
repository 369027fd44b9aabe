//! Tables of results, the same on the page, on a terminal and in files.

mod by_period;
mod comparison;
mod of_plan;

pub use by_period::{by_period, lots_by_period, work_of_first_period};
pub use comparison::{differ, joined, side_by_side};
pub use of_plan::{PlanSheets, goals, heading, of_plan};

use crate::fuzzy::{Goals, Method};
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::text;
use serde::{Deserialize, Serialize};

/// More would run off a sheet of paper.
const PERIODS_A_SHEET: usize = 13;

/// A plan of either kind, as tables that each fit a page's width.
pub fn for_a_page(network: &Network, plan: &CheckedPlan) -> Vec<Sheet> {
    if network.plant.is_single_order() {
        return of_plan(network, plan).into_list();
    }
    let in_parts = |sheet: Sheet| {
        let leading = sheet.header.iter().position(|name| *name == network.plant.period_name(0));
        leading.map_or(vec![sheet.clone()], |leading| sheet.split_across(leading, PERIODS_A_SHEET))
    };
    by_period(network, plan).into_iter().flat_map(in_parts).collect()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Entry {
    Text(String),
    /// With the decimals to show.
    Number(f64, usize),
    /// A number that shows its sign.
    Change(f64, usize),
    Share(f64),
    Empty,
}

impl Entry {
    pub fn text(text: &str) -> Self {
        Entry::Text(text.to_owned())
    }

    pub fn whole(number: f64) -> Self {
        Entry::Number(number, 0)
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

    pub fn shown(&self) -> String {
        match self {
            Entry::Text(text) => text.clone(),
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
