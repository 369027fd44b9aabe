//! From the names of a sheet's periods to the days or the numbers that they stand for.

use super::calendar::months_between;
use super::columns::{PeriodSheet, Role};
use super::names::{Day, PeriodName, Step};
use crate::formats::dialogue::Dialogue;
use crate::formats::grid::Raw;
use crate::formats::import::doubts::DATES;
use crate::formats::tables::words::{has_word, is_listed, mentions};
use crate::text::quoted;
use std::collections::{BTreeMap, HashMap, HashSet};
use time::{Date, Duration};

/// A date with no year is taken to lie no further before the calendar's start.
pub const DAYS_BEFORE: i64 = 92;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum When {
    /// `within` is the day that decides its period, if it is about as long as one.
    Days {
        first: Date,
        count: i64,
        within: Date,
    },
    /// Counted on past a year's end. `is_of_year` if it is known not to count from the calendar's start.
    Number {
        number: i64,
        step: Option<Step>,
        is_of_year: bool,
    },
    Overdue,
}

/// The different names of a sheet's periods in their order, each with its meaning. That is missing while a
/// doubt is open.
pub struct Timeline {
    pub names: Vec<(String, Result<Option<When>, String>)>,
    /// Whether its names follow each other, as in a grid.
    pub is_a_sequence: bool,
}

pub fn after(date: Date, days: i64) -> Date {
    date.saturating_add(Duration::days(days))
}

pub fn week(monday: Date) -> When {
    When::Days { first: monday, count: 7, within: after(monday, 3) }
}

fn month(date: Date) -> When {
    let first = after(date, 1 - i64::from(date.day()));
    When::Days { first, count: date.month().length(date.year()).into(), within: after(first, 14) }
}

/// The first such date that is not before `earliest`.
pub fn next(earliest: Date, in_year: impl Fn(i32) -> Option<Date>) -> Option<Date> {
    (earliest.year() - 1..earliest.year() + 2).filter_map(in_year).find(|&date| date >= earliest)
}

/// The days from each date to the next, if they are all in order.
fn gaps(dates: &[Date]) -> Option<Vec<i64>> {
    let gaps = dates.windows(2).map(|pair| (pair[1] - pair[0]).whole_days());
    gaps.map(|gap| (gap > 0).then_some(gap)).collect()
}

fn are_months(dates: &[Date]) -> bool {
    let is_last = |date: &Date| after(*date, 1).day() == 1;
    dates.len() > 1 && (dates.iter().all(|date| date.day() == 1) || dates.iter().all(is_last))
}

/// Whether each lies a week or a month after the one before.
fn are_regular(dates: &[Date]) -> bool {
    let are_in_turn = dates.windows(2).all(|pair| months_between(pair[0], pair[1]) == 1);
    gaps(dates).is_some_and(|gaps| gaps.len() > 1 && gaps.iter().all(|&gap| gap == gaps[0]))
        || dates.len() == 2 && gaps(dates) == Some(vec![7])
        || are_months(dates) && are_in_turn
}

impl Timeline {
    pub fn new(
        sheet: &PeriodSheet,
        start: Option<Date>,
        prefers_dates: bool,
        dialogue: &mut Dialogue,
    ) -> Self {
        let (shape, mut seen) = (&sheet.shape, HashSet::new());
        let across =
            shape.across.iter().filter(|own| sheet.columns[own.0].role == Role::OfPeriod).map(|own| own.1);
        let down = sheet
            .column(Role::Period)
            .into_iter()
            .flat_map(|column| shape.body().iter().filter_map(move |line| line.get(column)));
        let cells: Vec<&Raw> = across.chain(down).filter(|raw| seen.insert(raw.shown())).collect();
        let mut names: Vec<Option<PeriodName>> =
            cells.iter().map(|raw| PeriodName::of(raw, shape.step, prefers_dates)).collect();
        settle_months(&mut names);
        let is_a_sequence = sheet.is_a_grid() || sheet.column(Role::Key(0)).is_none();
        let order = order_of_dates(&names, is_a_sequence)
            .or_else(|| asked_order(&cells, &names, &shape.grid.name, dialogue));
        let mut earliest = start.map(|start| after(start, -DAYS_BEFORE));
        let mut timeline = Self { names: Vec::new(), is_a_sequence };
        for (raw, name) in cells.iter().zip(names) {
            let shown = quoted(&raw.shown());
            let when = match name {
                Some(name) => resolve(name, order, earliest).map_err(|cause| format!("{shown} {cause}")),
                None => Err(format!("{shown} is no date and no period’s number.")),
            };
            if let Ok(Some(When::Days { first, .. })) = when
                && is_a_sequence
                && start.is_some()
            {
                earliest = Some(first);
            }
            timeline.names.push((raw.shown(), when));
        }
        let says_ending = |text: String| {
            mentions(&text, "ending")
                || has_word(&text.to_lowercase().replace("w/e", "wkend"), "wkend")
                || is_listed(&text, "week end")
        };
        let are_periods = is_a_sequence || shape.step > Some(Step::Day);
        if are_periods {
            timeline.lengthen_dates(shape.step, shape.captions().chain(shape.headings()).any(says_ending));
        }
        timeline.count_past_the_year();
        timeline
    }

    pub fn whens(&self) -> impl Iterator<Item = When> + '_ {
        self.names.iter().filter_map(|name| *name.1.as_ref().ok()?)
    }

    /// Each number with its step, and whether it is known to be the year's.
    pub fn numbers(&self) -> impl Iterator<Item = (i64, Option<Step>, bool)> + '_ {
        self.whens().filter_map(|when| match when {
            When::Number { number, step, is_of_year } => Some((number, step, is_of_year)),
            _ => None,
        })
    }

    fn whens_mut(&mut self) -> impl Iterator<Item = &mut When> {
        self.names.iter_mut().filter_map(|name| name.1.as_mut().ok()?.as_mut())
    }

    /// Where dates stand for periods, each lasts as long as they usually lie apart. Weeks may give way to months.
    fn lengthen_dates(&mut self, step: Option<Step>, are_last_days: bool) {
        let single =
            |when: When| if let When::Days { first, count: 1, .. } = when { Some(first) } else { None };
        let mut dates: Vec<Date> = self.whens().filter_map(single).collect();
        dates.sort();
        dates.dedup();
        let (gaps, mut tally) = (gaps(&dates).unwrap_or_default(), BTreeMap::<i64, usize>::new());
        gaps.iter().for_each(|&gap| *tally.entry(gap).or_default() += 1);
        let is_monthly = are_months(&dates) || step == Some(Step::Month) && gaps.iter().all(|&gap| gap > 27);
        let usual = match tally.iter().rev().max_by_key(|gap| *gap.1) {
            _ if gaps.starts_with(&[7, 7]) || step == Some(Step::Week) && gaps.iter().all(|&gap| gap > 3) => {
                7
            }
            Some((&gap, &count)) if 2 * count > gaps.len() => gap,
            _ => 1,
        };
        let is_a_sequence = self.is_a_sequence;
        for when in self.whens_mut() {
            let Some(date) = single(*when) else { continue };
            let at = dates.partition_point(|&other| other < date);
            let (before, next) = (at.checked_sub(1).map(|at| gaps[at]), gaps.get(at).copied());
            let long = next.or(before).filter(|gap| {
                (28..=35).contains(gap)
                    && usual == 7
                    && is_a_sequence
                    && gaps[at.min(gaps.len())..].iter().all(|&gap| gap > 27)
            });
            let count = long.unwrap_or(usual);
            *when = match is_monthly {
                true => month(date),
                false => When::Days {
                    first: if are_last_days { after(date, 1 - count) } else { date },
                    count,
                    within: date,
                },
            };
        }
    }

    /// After week 52 comes week 1.
    fn count_past_the_year(&mut self) {
        let mut numbers: Vec<i64> = self.numbers().map(|own| own.0).collect();
        let are_months = self.numbers().any(|own| own.1 == Some(Step::Month));
        let year = numbers.iter().copied().max().unwrap_or(0).max(if are_months { 12 } else { 52 });
        if !self.is_a_sequence {
            numbers.sort_unstable();
        }
        let turns = |pair: &&[i64]| {
            if self.is_a_sequence {
                pair[0] - pair[1] > year / 2 || pair[0] == year
            } else {
                pair[1] - pair[0] > year / 2 && numbers[numbers.len() - 1] + 4 > year
            }
        };
        let Some(turn) = numbers.windows(2).find(turns).filter(|_| year <= 53) else { return };
        let first = if self.is_a_sequence { numbers[0] } else { turn[1] };
        for when in self.whens_mut() {
            if let When::Number { number, is_of_year, .. } = when {
                (*number, *is_of_year) = (*number + if *number < first { year } else { 0 }, true);
            }
        }
    }
}

/// "Jan-27" and "Feb-27" are months, and "Jan 18" and "Jan 25" are days.
fn settle_months(names: &mut [Option<PeriodName>]) {
    let numbers = || {
        names.iter().filter_map(|name| {
            if let Some(PeriodName::MonthAnd(_, number)) = name { Some(*number) } else { None }
        })
    };
    let (least, most) = (numbers().min().unwrap_or(0), numbers().max().unwrap_or(0));
    let has_days =
        names.iter().any(|name| matches!(name, Some(PeriodName::Day([Some(Day { year: None, .. }), _]))));
    let are_years =
        most > 31 || least >= 20 && !has_days && (most - least) as usize <= numbers().count().div_ceil(12);
    for name in names {
        if let Some(PeriodName::MonthAnd(month, number)) = *name {
            *name = match are_years {
                true => Day::new(Some(2000 + number), month, 1).map(PeriodName::Month),
                false => Day::new(None, month, number).map(|day| PeriodName::Day([Some(day); 2])),
            };
        }
    }
}

/// 0 for the day first and 1 for the month, if only one way reads all dates, or sets a grid's evenly apart.
fn order_of_dates(names: &[Option<PeriodName>], is_a_sequence: bool) -> Option<usize> {
    let read = |way: usize| -> Option<Vec<Date>> {
        let days = names
            .iter()
            .filter_map(|name| if let Some(PeriodName::Day(days)) = name { Some(days[way]) } else { None });
        days.map(|day| day?.in_year(day?.year.unwrap_or(2000))).collect()
    };
    match [0, 1].map(read) {
        [Some(_), None] => Some(0),
        [None, Some(_)] => Some(1),
        [Some(first), Some(second)] if first == second => Some(0),
        [Some(first), Some(second)] if is_a_sequence && are_regular(&first) != are_regular(&second) => {
            Some(usize::from(are_regular(&second)))
        }
        _ => None,
    }
}

/// The same, as the user says it.
fn asked_order(
    cells: &[&Raw],
    names: &[Option<PeriodName>],
    sheet: &str,
    dialogue: &mut Dialogue,
) -> Option<usize> {
    let is_open =
        |name: &Option<PeriodName>| matches!(name, Some(PeriodName::Day([first, second])) if first != second);
    let shown = quoted(&cells[names.iter().position(is_open)?].shown());
    let cause = || format!("{sheet}: In {shown}, the day and the month could be either way round.");
    DATES.settle(dialogue, cause).map(|answer| usize::from(answer != DATES.options[0].0))
}

/// The days that cells name with their year, by how each is written. While the order of day and month is in
/// doubt, which stops the import, either will do.
pub fn dates_in(cells: &[&Raw], sheet: &str, dialogue: &mut Dialogue) -> HashMap<String, Date> {
    let names: Vec<_> = cells.iter().map(|raw| PeriodName::of(raw, Some(Step::Day), true)).collect();
    let order = order_of_dates(&names, false).or_else(|| asked_order(cells, &names, sheet, dialogue));
    let date = |name: Option<PeriodName>| {
        let PeriodName::Day(readings) = name? else { return None };
        let day = order.map_or(readings[0].or(readings[1]), |order| readings[order])?;
        day.in_year(day.year?)
    };
    cells.iter().zip(names).filter_map(|(raw, name)| Some((raw.shown(), date(name)?))).collect()
}

/// An error goes on from the name.
fn resolve(
    name: PeriodName,
    order: Option<usize>,
    earliest: Option<Date>,
) -> Result<Option<When>, &'static str> {
    let dated = |day: Day| match day.year {
        Some(year) => day.in_year(year),
        None => next(earliest?, |year| day.in_year(year)),
    };
    let no_year = "has no year. Give the calendar a start date.";
    Ok(Some(match name {
        PeriodName::Number(number, step) => When::Number { number: number.into(), step, is_of_year: false },
        PeriodName::WeekOfYear(number) => {
            When::Number { number: number.into(), step: Some(Step::Week), is_of_year: true }
        }
        PeriodName::Week(monday) => week(monday),
        PeriodName::Month(day) => match dated(day) {
            Some(date) => month(date),
            None => {
                When::Number { number: u8::from(day.month).into(), step: Some(Step::Month), is_of_year: true }
            }
        },
        PeriodName::Day(readings) => {
            let Some(order) = order.or((readings[0] == readings[1]).then_some(0)) else { return Ok(None) };
            let date = dated(readings[order].ok_or("is no date, with the day and the month in this order.")?)
                .ok_or(no_year)?;
            When::Days { first: date, count: 1, within: date }
        }
        PeriodName::MonthAnd(..) => return Err(no_year),
        PeriodName::Overdue => When::Overdue,
    }))
}
