//! From the days and numbers that a sheet names to the periods of a calendar.

use super::calendar::{Calendar, MONTH_DAYS};
use super::names::Step;
use super::timeline::{DAYS_BEFORE, Timeline, When, after, next, week};
use crate::formats::dialogue::Dialogue;
use crate::formats::import::doubts::WEEKS;
use crate::text::quoted;
use std::collections::HashMap;
use time::{Date, Weekday};

/// Where a name lies, in periods from the calendar's start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub from: f64,
    pub to: f64,
    /// Its period, unless it is longer than one.
    pub period: Option<i64>,
}

fn week_of_year(number: i64, earliest: Date) -> Option<When> {
    next(earliest, |year| Date::from_iso_week_date(year, number.try_into().ok()?, Weekday::Monday).ok())
        .map(week)
}

impl Timeline {
    /// For each name. A span is missing while a doubt is open.
    pub fn spans(
        &self,
        calendar: &Calendar,
        sheet: &str,
        dialogue: &mut Dialogue,
    ) -> HashMap<String, Result<Option<Span>, String>> {
        let numbering =
            self.numbers().min().and_then(|first| self.numbering(calendar, first, sheet, dialogue));
        let span = |when: When| match when {
            When::Number { number, step, .. } => {
                Ok(numbering.map(|numbering| numbering.span(number, step, calendar)))
            }
            When::Overdue => Ok(Some(Span { from: -1.0, to: 0.0, period: Some(-1) })),
            When::Days { first, count, within } => calendar
                .span(first, count, within)
                .map(Some)
                .ok_or("The calendar has no start date, so a date has no period.".to_owned()),
        };
        self.names
            .iter()
            .map(|(name, when)| (name.clone(), when.clone().and_then(|when| when.map_or(Ok(None), span))))
            .collect()
    }

    /// Whether "Week 14" is the calendar's fourteenth, or the year's.
    fn numbering(
        &self,
        calendar: &Calendar,
        (first, step, is_of_year): (i64, Option<Step>, bool),
        sheet: &str,
        dialogue: &mut Dialogue,
    ) -> Option<Numbering> {
        let is_weekly = step.map_or(calendar.period_days == 7.0, |step| step == Step::Week);
        let of_year = match (calendar.first_number, calendar.start) {
            (Some((own, own_step)), _) if step.is_none() || own_step.is_none() || step == own_step => {
                // The calendar may start in the year before the sheet does, or after.
                let year = if own_step == Some(Step::Month) { 12 } else { 52 };
                let is_next_year = own - first > year / 2 && own <= year + 1;
                return Some(Numbering::From(own - if is_next_year { year.max(own) } else { 0 }));
            }
            (_, Some(start)) if is_weekly => match week_of_year(first, after(start, -DAYS_BEFORE)) {
                Some(When::Days { first: monday, .. }) => Numbering::OfYear(first, monday),
                _ => return Some(Numbering::From(1)),
            },
            (_, None) if is_weekly || is_of_year => Numbering::From(first),
            _ => return Some(Numbering::From(1)),
        };
        let periods = |numbering: Numbering| -> Vec<Option<i64>> {
            let inside = |number| {
                Some(numbering.span(number, step, calendar))
                    .map(|span| span.period.unwrap_or(span.from as i64))
                    .filter(|period| (0..calendar.periods as i64).contains(period))
            };
            self.numbers().map(|own| inside(own.0)).collect()
        };
        let (counted, dated) = (periods(Numbering::From(1)), periods(of_year));
        let are_outside = |periods: &[Option<i64>]| periods.iter().all(Option::is_none);
        let has_dates = calendar.start.is_some();
        let name = || {
            self.names
                .iter()
                .find(|name| matches!(name.1, Ok(Some(When::Number { .. }))))
                .map(|name| quoted(&name.0))
                .unwrap_or_default()
        };
        let counts = match () {
            _ if counted == dated => return Some(of_year),
            _ if has_dates && (is_of_year || are_outside(&counted)) => false,
            _ if !is_of_year
                && (first <= 1 || are_outside(&dated) || !has_dates && !counted.contains(&None)) =>
            {
                true
            }
            _ => {
                let other = if has_dates {
                    "from the year’s"
                } else {
                    "from the year’s, with the sheet’s first as the first period"
                };
                WEEKS.settle(dialogue, || {
                    format!("{sheet}: {} could count from the calendar’s start, or {other}.", name())
                })? == "calendar"
            }
        };
        let how = if counts {
            "are counted from the calendar’s start"
        } else {
            "are read as those of the year, by ISO 8601"
        };
        dialogue.notes.extend(
            (has_dates && step.is_some()).then(|| format!("{sheet}: Weeks such as {} {how}.", name())),
        );
        Some(if counts { Numbering::From(1) } else { of_year })
    }
}

#[derive(Clone, Copy)]
enum Numbering {
    /// The number that starts with the calendar.
    From(i64),
    /// A week's number and its Monday.
    OfYear(i64, Date),
}

impl Numbering {
    fn span(self, number: i64, step: Option<Step>, calendar: &Calendar) -> Span {
        if let Self::OfYear(first, monday) = self
            && let monday = after(monday, 7 * (number - first))
            && let Some(span) = calendar.span(monday, 7, after(monday, 3))
        {
            return span;
        }
        let (Self::From(first) | Self::OfYear(first, _)) = self;
        let length = match step {
            Some(Step::Week) => 7.0 / calendar.period_days,
            Some(Step::Month) if !(28.0..=31.0).contains(&calendar.period_days) => {
                MONTH_DAYS / calendar.period_days
            }
            Some(Step::Day) => 1.0 / calendar.period_days,
            _ => 1.0,
        };
        let from = (number - first) as f64 * length;
        // A week of five working days is still one period.
        match (1.0..=1.4).contains(&length) {
            true => Span {
                from: (number - first) as f64,
                to: (number - first + 1) as f64,
                period: Some(number - first),
            },
            false => Span {
                from,
                to: from + length,
                period: (length < 1.0).then_some((from + length / 2.0).floor() as i64),
            },
        }
    }
}
