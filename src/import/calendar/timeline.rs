//! From the names of a sheet's periods to the days or the numbers that they stand for.

use super::months_between;
use crate::import::dialogue::Dialogue;
use crate::import::doubts::DATES;
use crate::import::facts::Facts;
use crate::import::values::{Day, DayOrder, PeriodName, Step};
use crate::import::words::{has_word, is_listed, mentions};
use crate::text::quoted;
use itertools::Itertools;
use time::{Date, Duration, Weekday};

/// A date with no year is taken to lie no further before the calendar's start.
const DAYS_BEFORE: i64 = 92;
const NO_YEAR: &str = "has no year. Give the calendar a start date.";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum When {
    /// `within` is the day that decides its period, if it is about as long as one.
    Days {
        first: Date,
        count: i64,
        within: Date,
    },
    /// `counted` goes on past a year's end.
    Number {
        number: i64,
        counted: i64,
        step: Option<Step>,
        is_of_year: bool,
    },
    Overdue,
    Undated,
}

#[derive(Clone)]
pub struct Timeline {
    /// For each of a sheet's names of periods. Nothing for one that only rows have which do not count.
    pub whens: Vec<Option<Result<When, String>>>,
    /// Whether its names follow each other, as in a grid.
    pub is_a_sequence: bool,
}

pub fn after(date: Date, days: i64) -> Date {
    date.saturating_add(Duration::days(days))
}

fn week(monday: Date) -> When {
    When::Days { first: monday, count: 7, within: after(monday, 3) }
}

fn months(date: Date, count: u8) -> When {
    let first = after(date, 1 - i64::from(date.day()));
    let count = (0..count).map(|later| i64::from(date.month().nth_next(later).length(date.year()))).sum();
    When::Days { first, count, within: after(first, count / 2) }
}

/// The first such date that is not before `earliest`.
fn next(earliest: Date, in_year: impl Fn(i32) -> Option<Date>) -> Option<Date> {
    (earliest.year() - 1..earliest.year() + 2).filter_map(in_year).find(|&date| date >= earliest)
}

fn gaps(dates: &[Date]) -> Vec<i64> {
    dates.windows(2).map(|pair| (pair[1] - pair[0]).whole_days()).collect()
}

fn are_months(dates: &[Date]) -> bool {
    dates.len() > 1 && [0, 1].iter().any(|&days| dates.iter().all(|&date| after(date, days).day() == 1))
}

/// Whether each lies a week or a month after the one before.
fn are_regular(dates: &[Date]) -> bool {
    let gaps = gaps(dates);
    gaps.len() > 1 && gaps[0] > 0 && gaps.iter().all_equal()
        || gaps == [7]
        || are_months(dates) && dates.windows(2).all(|pair| months_between(pair[0], pair[1]) == 1)
}

impl Timeline {
    /// `start` gives its year to a date that has none.
    pub fn new(facts: &Facts, start: Option<Date>, prefers_dates: bool, dialogue: &mut Dialogue) -> Self {
        let (layout, sheet) = (facts.layout, facts.layout.sheet);
        let mut is_used = vec![false; facts.periods.len()];
        facts.counting().flat_map(|fact| &fact.amounts).for_each(|amount| is_used[amount.0] = true);
        let step = sheet.step().or_else(|| Step::mentioned(&layout.columns[layout.column("period")?].name));
        let read = if prefers_dates { PeriodName::of } else { PeriodName::numbered };
        let mut names: Vec<Option<PeriodName>> = facts.periods.iter().map(|text| read(text, step)).collect();
        settle_months(&mut names);
        let is_a_sequence = layout.is_a_grid()
            || layout.subject.is_by_period()
                && !layout.has(layout.subject.item_key())
                && !layout.has("reference");
        let order =
            order_of_dates(&names, is_a_sequence).or_else(|| sheet.day_order()).unwrap_or_else(|| {
                let open = (0..names.len())
                    .find(|&at| is_used[at] && names[at].is_some_and(PeriodName::is_ambiguous));
                let answer = open.map(|at| {
                    dialogue.settle(&DATES, || format!("{}: {}", layout.label, quoted(&facts.periods[at])))
                });
                if answer == Some("month-first") { DayOrder::MonthFirst } else { DayOrder::DayFirst }
            });
        let mut earliest = start.map(|start| after(start, -DAYS_BEFORE));
        let mut when = |text: &str, name: Option<PeriodName>| {
            let when = match (PeriodName::range(text), name) {
                (Some(range), _) => resolve_range(range, order, earliest),
                (_, Some(name)) => resolve(name, order, earliest),
                _ if layout.subject.is_a_flow()
                    && !text.contains(char::is_numeric)
                    && !layout.is_a_grid() =>
                {
                    Ok(When::Undated)
                }
                _ => Err("is no date and no period’s number."),
            };
            if let (Ok(When::Days { first, .. }), true) = (when, is_a_sequence) {
                earliest = earliest.map(|_| first);
            }
            when.map_err(|cause| format!("{} {cause}", quoted(text)))
        };
        let whens =
            (0..names.len()).map(|at| is_used[at].then(|| when(&facts.periods[at], names[at]))).collect();
        let mut timeline = Self { whens, is_a_sequence };
        if is_a_sequence || step > Some(Step::Day) {
            let says_ending = |text: String| {
                mentions(&text, "ending")
                    || has_word(&text.to_lowercase().replace("w/e", "wkend"), "wkend")
                    || is_listed(&text, "week end")
            };
            let headers = sheet.header_lines().iter().flat_map(|line| &line.cells).map(|cell| cell.1.shown());
            timeline.lengthen_dates(step, sheet.captions().chain(headers).any(says_ending));
        }
        timeline.count_past_the_year();
        let are_of_the_year =
            timeline.first_number().is_some_and(|first| first.step == Some(Step::Week) && first.is_of_year);
        start
            .filter(|_| are_of_the_year)
            .map_or(timeline.clone(), |start| timeline.as_weeks_of_the_year(start))
    }

    pub fn known(&self) -> impl Iterator<Item = When> + '_ {
        self.whens.iter().flatten().flatten().copied()
    }

    pub fn days(&self) -> impl Iterator<Item = (Date, i64)> + '_ {
        self.known().filter_map(|when| {
            if let When::Days { first, count, .. } = when { Some((first, count)) } else { None }
        })
    }

    pub fn first_number(&self) -> Option<FirstNumber> {
        let number = |when| match when {
            When::Number { counted, step, is_of_year, .. } => {
                Some(FirstNumber { number: counted, step, is_of_year })
            }
            _ => None,
        };
        self.known().filter_map(number).min_by_key(|first| first.number)
    }

    /// By ISO 8601, where a year has 52 weeks or 53.
    pub fn as_weeks_of_the_year(&self, start: Date) -> Self {
        let (mut dated, mut earliest) = (self.clone(), after(start, -DAYS_BEFORE));
        for when in dated.whens.iter_mut().flatten() {
            let Ok(When::Number { number, .. }) = *when else { continue };
            let monday = next(earliest, |year| {
                Date::from_iso_week_date(year, number.try_into().ok()?, Weekday::Monday).ok()
            });
            earliest = monday.filter(|_| self.is_a_sequence).unwrap_or(earliest);
            *when = monday.map(week).ok_or_else(|| format!("The year has no week {number}."));
        }
        dated
    }

    /// Where dates stand for periods, each lasts as long as they usually lie apart. Weeks may give way to months.
    fn lengthen_dates(&mut self, step: Option<Step>, are_last_days: bool) {
        let dates: Vec<Date> =
            self.days().filter(|days| days.1 == 1).map(|days| days.0).sorted().dedup().collect();
        let gaps = gaps(&dates);
        let is_monthly = are_months(&dates) || step == Some(Step::Month) && gaps.iter().all(|&gap| gap > 27);
        let usual = match gaps.iter().counts().into_iter().find(|(_, count)| 2 * count > gaps.len()) {
            _ if gaps.starts_with(&[7, 7]) || step == Some(Step::Week) && gaps.iter().all(|&gap| gap > 3) => {
                7
            }
            most => most.map_or(1, |most| *most.0),
        };
        for when in self.whens.iter_mut().flatten().flatten() {
            let When::Days { first: date, count: 1, .. } = *when else { continue };
            let at = dates.partition_point(|&other| other < date);
            let are_months_now = usual == 7 && self.is_a_sequence && gaps[at..].iter().all(|&gap| gap > 27);
            let own = gaps.get(at).or(gaps.last()).filter(|&gap| (28..=35).contains(gap) && are_months_now);
            let count = *own.unwrap_or(&usual);
            let first = if are_last_days { after(date, 1 - count) } else { date };
            *when = if is_monthly { months(date, 1) } else { When::Days { first, count, within: date } };
        }
    }

    /// After week 52 comes week 1. In a list, plain numbers are no turn of the year.
    fn count_past_the_year(&mut self) {
        let Some(FirstNumber { step, .. }) =
            self.first_number().filter(|first| self.is_a_sequence || first.step.is_some())
        else {
            return;
        };
        let mut numbers: Vec<i64> = self
            .known()
            .filter_map(|when| if let When::Number { number, .. } = when { Some(number) } else { None })
            .collect();
        let most = numbers.iter().copied().max().unwrap_or(0);
        let year = most.max(if step == Some(Step::Month) { 12 } else { 52 });
        let first = if self.is_a_sequence {
            numbers
                .windows(2)
                .find(|pair| pair[0] - pair[1] > year / 2 || pair[0] == year)
                .map(|_| numbers[0])
        } else {
            numbers.sort_unstable();
            numbers
                .windows(2)
                .find(|pair| pair[1] - pair[0] > year / 2 && most + 4 > year)
                .map(|pair| pair[1])
        };
        let Some(first) = first.filter(|_| year <= 53) else { return };
        for when in self.whens.iter_mut().flatten().flatten() {
            if let When::Number { counted, is_of_year, .. } = when {
                (*counted, *is_of_year) = (*counted + if *counted < first { year } else { 0 }, true);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct FirstNumber {
    pub number: i64,
    pub step: Option<Step>,
    /// Whether it is known not to count from the calendar's start.
    pub is_of_year: bool,
}

/// "Jan-27" and "Feb-27" are months, and "Jan 18" and "Jan 25" are days.
fn settle_months(names: &mut [Option<PeriodName>]) {
    let numbers = || {
        names.iter().filter_map(|name| {
            if let Some(PeriodName::MonthAnd(_, number)) = name { Some(*number) } else { None }
        })
    };
    let (least, most) = numbers().minmax().into_option().unwrap_or_default();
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

/// The one that reads all dates, or sets a grid's evenly apart.
fn order_of_dates(names: &[Option<PeriodName>], is_a_sequence: bool) -> Option<DayOrder> {
    let is_regular = |order: DayOrder| {
        let days = names.iter().filter_map(|name| {
            if let Some(PeriodName::Day(days)) = name { days[order as usize] } else { None }
        });
        are_regular(&days.filter_map(|day| day.in_year(day.year.unwrap_or(2000))).collect::<Vec<_>>())
    };
    let regular = || {
        [DayOrder::DayFirst, DayOrder::MonthFirst]
            .into_iter()
            .filter(|&order| is_a_sequence && is_regular(order))
            .exactly_one()
            .ok()
    };
    PeriodName::order_of(names.iter().flatten().copied()).or_else(regular)
}

/// An error goes on from the name.
fn resolve(name: PeriodName, order: DayOrder, earliest: Option<Date>) -> Result<When, &'static str> {
    let dated = |day: Day| {
        day.year.map_or_else(|| next(earliest?, |year| day.in_year(year)), |year| day.in_year(year))
    };
    let numbered = |number: u32, step, is_of_year| When::Number {
        number: number.into(),
        counted: number.into(),
        step,
        is_of_year,
    };
    Ok(match name {
        PeriodName::Number(number, step) => numbered(number, step, false),
        PeriodName::Fiscal(number) => numbered(number, None, false),
        PeriodName::WeekOfYear(number) => numbered(number, Some(Step::Week), true),
        PeriodName::Week(monday) => week(monday),
        PeriodName::Month(day) => dated(day)
            .map_or(numbered(u8::from(day.month).into(), Some(Step::Month), true), |date| months(date, 1)),
        PeriodName::Quarter(day) => months(dated(day).ok_or(NO_YEAR)?, 3),
        PeriodName::Day(readings) => {
            let day =
                readings[order as usize].ok_or("is no date, with the day and the month in this order.")?;
            dated(day).map(|date| When::Days { first: date, count: 1, within: date }).ok_or(NO_YEAR)?
        }
        PeriodName::MonthAnd(..) => return Err(NO_YEAR),
        PeriodName::Overdue => When::Overdue,
    })
}

/// Its first day may take the year from its last. Monday to Friday is a week.
fn resolve_range(
    (first, last): (PeriodName, PeriodName),
    order: DayOrder,
    earliest: Option<Date>,
) -> Result<When, &'static str> {
    let day = |name, earliest| match resolve(name, order, earliest)? {
        When::Days { first, .. } => Ok(first),
        _ => Err(NO_YEAR),
    };
    let first = day(first, day(last, None).ok().map(|last| after(last, -364)).or(earliest))?;
    match (day(last, Some(first))? - first).whole_days() + 1 {
        ..=0 => Err("ends before it starts."),
        5..=7 if first.weekday() == Weekday::Monday => Ok(week(first)),
        count => Ok(When::Days { first, count, within: after(first, count / 2) }),
    }
}
