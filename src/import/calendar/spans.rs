//! From the days and numbers that a sheet names to the periods of a calendar.

use super::timeline::{FirstNumber, Timeline, When, after};
use super::{Calendar, MONTH_DAYS, months_between};
use crate::import::dialogue::Dialogue;
use crate::import::doubts::WEEKS;
use crate::import::facts::Facts;
use crate::import::values::Step;
use crate::text::quoted;
use time::Date;

/// A month of 31 days is no longer than a period of 28.
const ONE_PERIOD: f64 = 1.11;

/// Where a name lies, in periods from the calendar's start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub from: f64,
    pub to: f64,
    /// Its period, unless it is longer than one.
    pub period: Option<i64>,
    /// Its first day, if it has one, and whether that is all of it.
    pub date: Option<Date>,
    pub is_a_day: bool,
}

/// For each of a sheet's names of periods. A missing date has no span.
pub type Spans = Vec<Result<Option<Span>, String>>;

impl Span {
    fn of_period(period: i64) -> Self {
        Self {
            from: period as f64,
            to: period as f64 + 1.0,
            period: Some(period),
            date: None,
            is_a_day: false,
        }
    }

    /// The periods that it takes to hold it.
    pub fn end(&self) -> usize {
        self.period.map_or((self.to - 1e-9).ceil(), |period| period as f64 + 1.0) as usize
    }
}

impl Calendar {
    /// In periods from the start.
    pub(super) fn position(&self, date: Date) -> Option<f64> {
        let (start, length) = (self.start?, date.month().length(date.year()));
        let since = |day: u8| (f64::from(date.day()) - f64::from(day.min(length))) / f64::from(length);
        Some(match self.period_days {
            _ if self.months => months_between(start, date) as f64 + since(start.day()),
            MONTH_DAYS => months_between(after(start, 14), date) as f64 + since(1),
            days => (date - start).whole_days() as f64 / days,
        })
    }

    /// `first_number` is the one that starts with the calendar.
    fn span(&self, when: When, first_number: i64) -> Result<Option<Span>, String> {
        let position =
            |date| self.position(date).ok_or("The calendar has no start date, so a date has no period.");
        Ok(Some(match when {
            When::Undated => return Ok(None),
            When::Overdue => Span::of_period(-1),
            When::Days { first, count, within } => {
                let (from, to) = (position(first)?, position(after(first, count))?);
                let period =
                    (count == 1 || to - from <= ONE_PERIOD).then_some(position(within)?.floor() as i64);
                Span { from, to, period, date: Some(first), is_a_day: count == 1 }
            }
            When::Number { counted, step, .. } => {
                let length = match step {
                    Some(Step::Month) if (28.0..=31.0).contains(&self.period_days) => 1.0,
                    step => step.map_or(1.0, |step| super::days_in(step) / self.period_days),
                };
                let (own, from) =
                    (Span::of_period(counted - first_number), (counted - first_number) as f64 * length);
                let period = (length < 1.0).then_some((from + length / 2.0).floor() as i64);
                // A week of five working days is still one period.
                if (1.0..=1.4).contains(&length) {
                    own
                } else {
                    Span { from, to: from + length, period, ..own }
                }
            }
        }))
    }

    fn spans_from(&self, timeline: &Timeline, first_number: i64) -> Spans {
        timeline
            .whens
            .iter()
            .map(|when| when.clone().map_or(Ok(None), |when| self.span(when?, first_number)))
            .collect()
    }

    /// Settles whether "Week 14" is the calendar's fourteenth, or the year's.
    pub(super) fn spans(&self, timeline: &Timeline, facts: &Facts, dialogue: &mut Dialogue) -> Spans {
        let counted = self.spans_from(timeline, 1);
        let Some(FirstNumber { number: first, step, is_of_year }) =
            timeline.first_number().filter(|_| !facts.is_own())
        else {
            return counted;
        };
        let is_weekly =
            step.map_or(self.period_days == 7.0 && timeline.is_a_sequence, |step| step == Step::Week);
        let of_year = match (self.first_number, self.start) {
            (Some(own), _) if step.is_none() || own.step.is_none() || step == own.step => {
                // The calendar may start in the year before the sheet does.
                let year = if own.step == Some(Step::Month) { 12 } else { 52 };
                let is_next_year = own.number - first > year / 2 && own.number <= year + 1;
                return self
                    .spans_from(timeline, own.number - if is_next_year { year.max(own.number) } else { 0 });
            }
            (_, Some(start)) if is_weekly && first <= 53 && first > 0 => {
                self.spans_from(&timeline.as_weeks_of_the_year(start), 1)
            }
            (_, None) if is_weekly || is_of_year => self.spans_from(timeline, first),
            _ => return counted,
        };
        let periods = |spans: &Spans| -> Vec<Option<usize>> {
            let numbered = spans
                .iter()
                .zip(&timeline.whens)
                .filter(|own| matches!(own.1, Some(Ok(When::Number { .. }))));
            numbered
                .map(|(span, _)| {
                    span.clone().ok()?.map(|span| span.end()).filter(|end| (1..=self.periods).contains(end))
                })
                .collect()
        };
        let (if_counted, if_dated, has_dates) = (periods(&counted), periods(&of_year), self.start.is_some());
        let are_outside = |periods: &[Option<usize>]| periods.iter().all(Option::is_none);
        let name = timeline
            .whens
            .iter()
            .position(|when| matches!(when, Some(Ok(When::Number { .. }))))
            .map(|at| quoted(&facts.periods[at]))
            .unwrap_or_default();
        let counts = match () {
            _ if if_counted == if_dated => return counted,
            _ if has_dates && (is_of_year || are_outside(&if_counted)) => false,
            _ if !is_of_year
                && (first <= 1 || are_outside(&if_dated) || !has_dates && !if_counted.contains(&None)) =>
            {
                true
            }
            _ => dialogue.settle(&WEEKS, || format!("{}: {name}", facts.label())) == "calendar",
        };
        let how = if counts {
            "counted from the calendar’s start"
        } else {
            "read as those of the year, by ISO 8601"
        };
        dialogue.notes.extend(
            (has_dates && step.is_some())
                .then(|| format!("{}: Weeks such as {name} are {how}.", facts.label())),
        );
        if counts { counted } else { of_year }
    }
}
