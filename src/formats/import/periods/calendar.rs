//! The calendar that sheets are read into: the scenario's own, or one that is made from the dates of its demand.

use super::columns::PeriodSheet;
use super::names::{PeriodName, Step};
use super::spans::Span;
use super::subject::Subject;
use super::timeline::{Timeline, When, after};
use crate::formats::dialogue::{Dialogue, Question, topic};
use crate::formats::grid::Raw;
use crate::formats::number;
use crate::scenario::{self, Cell, Kind, Order, Plant, Unit, Value, WhenShort, read_date};
use crate::text::{self, quoted};
use time::{Date, Duration};

/// In a calendar whose periods are this long, a date belongs to the period of its month.
pub const MONTH_DAYS: f64 = 30.4;
const MAX_PERIODS: usize = scenario::MAX_PERIODS as usize;
/// A month of 31 days is no longer than a period of 28.
const ONE_PERIOD: f64 = 1.11;

#[derive(Clone, Copy)]
pub struct Calendar {
    pub periods: usize,
    pub period_days: f64,
    pub start: Option<Date>,
    /// Whether each period starts a calendar month after the last.
    months: bool,
    /// In one that is made from numbered weeks or months, the number of its first.
    pub(super) first_number: Option<(i64, Option<Step>)>,
}

pub(super) fn months_between(from: Date, to: Date) -> i64 {
    let count = |date: Date| 12 * i64::from(date.year()) + i64::from(u8::from(date.month()));
    count(to) - count(from)
}

/// What the user or the Order sheet has said already.
struct Stated {
    periods: Option<f64>,
    period_days: Option<f64>,
    start: Option<Date>,
    months: Option<bool>,
}

impl Stated {
    fn new(order: &Order, dialogue: &mut Dialogue) -> Option<Self> {
        let causes = dialogue.causes.len();
        let mut read = |key: &str, label: &str, wanted: &str, fits: &dyn Fn(f64) -> bool| {
            let typed = dialogue.answer(&topic::value("", key))?;
            let number = number::typed(typed, Unit::Units).ok().filter(|&number| fits(number));
            dialogue.causes.extend(
                number.is_none().then(|| format!("{label}: Must be {wanted}, not {}.", quoted(typed))),
            );
            number
        };
        let is_a_count = |count: f64| count.fract() == 0.0 && (1.0..=MAX_PERIODS as f64).contains(&count);
        let periods =
            read("periods", "Periods", &format!("a whole number from 1 to {MAX_PERIODS}"), &is_a_count);
        let period_days =
            read("period_days", "Days in a period", "from 1 to 366", &|days| (1.0..=366.0).contains(&days));
        let start =
            dialogue.answer(&topic::value("", "start_date")).and_then(|typed| {
                let date = match Raw::text(typed).and_then(|raw| PeriodName::of(&raw, None, true)) {
                    Some(PeriodName::Day([Some(day), same])) if Some(day) == same => {
                        day.year.and_then(|year| day.in_year(year))
                    }
                    _ => None,
                };
                dialogue.causes.extend(date.is_none().then(|| {
                    format!("Start date: Must be a date such as 2027-01-04, not {}.", quoted(typed))
                }));
                date
            });
        (dialogue.causes.len() == causes).then(|| Self {
            periods: periods.or(order.periods),
            period_days: period_days.or(order.period_days),
            start: start.or(read_date(&order.start_date)),
            months: order.months,
        })
    }
}

impl Calendar {
    /// The fields whose answers one that is made from the demand reads itself.
    pub const ASKED: [&str; 3] = ["periods", "period_days", "start_date"];

    pub fn of(order: &Order) -> Option<Self> {
        // A number of periods past all limits is refused later, and must take no memory now.
        let periods = order.periods.filter(|&periods| periods >= 1.0)?.min(1000.0) as usize;
        let period_days = order.period_days.filter(|&days| days > 0.0)?;
        let (start, months) = (read_date(&order.start_date), order.months());
        Some(Self { periods, period_days, start, months, first_number: None })
    }

    /// In periods from the start.
    fn position(&self, date: Date) -> Option<f64> {
        let start = self.start?;
        let length = date.month().length(date.year());
        let since = |day: u8| (f64::from(date.day()) - f64::from(day.min(length))) / f64::from(length);
        Some(if self.months {
            months_between(start, date) as f64 + since(start.day())
        } else if self.period_days == MONTH_DAYS {
            months_between(after(start, 14), date) as f64 + since(1)
        } else {
            (date - start).whole_days() as f64 / self.period_days
        })
    }

    pub(super) fn span(&self, first: Date, days: i64, within: Date) -> Option<Span> {
        let (from, to) = (self.position(first)?, self.position(after(first, days))?);
        let is_one = days == 1 || to - from <= ONE_PERIOD;
        Some(Span { from, to, period: is_one.then_some(self.position(within)?.floor() as i64) })
    }

    /// The periods that it takes to hold all of a sheet's. Its doubts are raised when it is read.
    fn end_of(&self, timeline: &Timeline, dialogue: &Dialogue) -> f64 {
        let spans = timeline.spans(self, "", &mut dialogue.clone()).into_values().flatten().flatten();
        spans
            .map(|span| span.period.map_or((span.to - 1e-9).ceil(), |period| period as f64 + 1.0))
            .fold(1.0, f64::max)
    }

    /// Offers more periods to a demand that reaches past the end, and takes them for a forecast that is pasted
    /// into its grid.
    pub fn lengthened_for(self, demand: &[PeriodSheet], plant: &mut Plant, dialogue: &mut Dialogue) -> Self {
        let end_of = |sheet| {
            self.end_of(
                &Timeline::new(sheet, self.start, self.start.is_some(), &mut dialogue.clone()),
                dialogue,
            )
        };
        let (end, topic) = (
            (demand.iter().map(end_of).fold(1.0, f64::max) as usize).min(MAX_PERIODS),
            topic::value("", "periods"),
        );
        let is_wanted =
            dialogue.answer(topic::FIELD) == Some("demand") && demand.iter().all(PeriodSheet::is_a_grid);
        let answered = dialogue
            .answer(&topic)
            .and_then(|answer| answer.parse().ok())
            .filter(|count| (self.periods..=MAX_PERIODS).contains(count));
        let periods = answered.unwrap_or(if is_wanted { end.max(self.periods) } else { self.periods });
        if end > self.periods || answered.is_some() {
            let counts = std::collections::BTreeSet::from([self.periods, periods, end.max(self.periods)]);
            let words = |count: usize| {
                format!(
                    "{} {}",
                    if count == self.periods { "keep its" } else { "lengthen it to" },
                    text::counted(count, "period")
                )
            };
            let options = counts.into_iter().map(|count| (count.to_string(), words(count)));
            dialogue.ask(Question::new(&topic, "The calendar", &periods.to_string()).among(options), true);
        }
        if periods > self.periods {
            plant.order.periods = Some(periods as f64);
            Subject::all().for_each(|subject| lengthen_lists(subject, plant, periods));
            dialogue.warnings.push("In the added periods, capacities, prices and limits stay as in the last, and lists of demand, returns and receipts have 0.".into());
        }
        Self { periods, ..self }
    }

    /// Enters it in the order, and asks whether it is right. Nothing if the sheets do not show enough.
    pub fn made_from(demand: &[PeriodSheet], order: &mut Order, dialogue: &mut Dialogue) -> Option<Self> {
        let stated = Stated::new(order, dialogue);
        let made = stated.as_ref().and_then(|stated| Self::derive(demand, stated, dialogue));
        let fields = [
            ("start_date", "Start date", made.and_then(|made| made.start).map(|start| start.to_string())),
            ("period_days", "Days in a period", made.map(|made| text::exact(made.period_days))),
            ("periods", "Periods", made.map(|made| made.periods.to_string())),
        ];
        for (key, label, answer) in fields {
            let (topic, is_wanted) = (topic::value("", key), |cause: &String| {
                cause.to_lowercase().contains(&label.to_lowercase())
            });
            let is_pressing =
                made.is_some() || dialogue.answer(&topic).is_some() || dialogue.causes.iter().any(is_wanted);
            dialogue.ask(Question::new(&topic, label, &answer.unwrap_or_default()), is_pressing);
        }
        let made = made?;
        (order.periods, order.period_days) = (Some(made.periods as f64), Some(made.period_days));
        order.start_date = made.start.map(|start| start.to_string()).unwrap_or_default();
        order.months = order.months.or(made.months.then_some(true));
        let length = match made.period_days {
            _ if made.months => "a calendar month".into(),
            MONTH_DAYS => format!("a month, counted as {MONTH_DAYS} days"),
            1.0 => "a day".into(),
            days => format!("{} days", text::exact(days)),
        };
        let from = made.start.map_or(String::new(), |start| format!(", from {start}"));
        let periods = text::counted(made.periods, "period");
        dialogue.notes.push(format!("The calendar is made to fit the demand: {periods} of {length}{from}."));
        if order.arrive_by_day.is_none() {
            order.arrive_by_day = Some(0.0);
            dialogue.notes.push("Goods count in a period only if they are there on its first day, so nothing is used before it has come. “Goods arrive by day” changes that.".into());
        }
        if order.when_short.is_none() {
            order.when_short = Some(WhenShort::Late);
            dialogue.notes.push("Where demand or a minimum stock cannot be met in time, there is still a plan, and it shows what is late or short. “When short” changes that.".into());
        }
        Some(made)
    }

    /// A grid sets the calendar, and a stray order does not lengthen it. A list of orders alone is planned by weeks.
    fn derive(demand: &[PeriodSheet], stated: &Stated, dialogue: &mut Dialogue) -> Option<Self> {
        let mut timelines: Vec<(&str, Timeline)> = demand
            .iter()
            .map(|sheet| (sheet.shape.grid.name.as_str(), Timeline::new(sheet, stated.start, true, dialogue)))
            .collect();
        if timelines.iter().any(|own| own.1.is_a_sequence) {
            timelines.retain(|own| own.1.is_a_sequence);
        }
        let (sheet, first) = timelines.first()?;
        let whens: Vec<When> =
            timelines.iter().flat_map(|own| own.1.whens()).filter(|&when| when != When::Overdue).collect();
        let days = || {
            whens.iter().filter_map(|when| {
                if let When::Days { first, count, .. } = *when { Some((first, count)) } else { None }
            })
        };
        let numbers = timelines.iter().flat_map(|own| own.1.numbers());
        let mut calendar = if let Some((earliest, shortest)) =
            days().map(|own| own.0).min().zip(days().map(|own| own.1).min())
        {
            let latest = days().map(|own| own.0).max()?;
            let is_daily = first.is_a_sequence
                && (latest - earliest).whole_days() < MAX_PERIODS as i64
                && 2 * days().count() as i64 > (latest - earliest).whole_days();
            let are_months = days().all(|own| own.0.day() == 1) && latest > earliest;
            let period_days = stated.period_days.unwrap_or(match shortest {
                1 if is_daily => 1.0,
                1 | 28..=31 if are_months || shortest > 28 => MONTH_DAYS,
                1 => 7.0,
                days => days as f64,
            });
            let days_since_start = match period_days {
                MONTH_DAYS => earliest.day() - 1,
                7.0 if shortest == 1 => earliest.weekday().number_days_from_monday(),
                _ => 0,
            };
            let start = stated.start.or(earliest.checked_sub(Duration::days(days_since_start.into())));
            Self { periods: MAX_PERIODS, period_days, start, months: false, first_number: None }
        } else if let Some((number, step, _)) = numbers.min() {
            let of_step = step.map(|step| [1.0, 7.0, MONTH_DAYS][step as usize]);
            let Some(period_days) = stated.period_days.or(of_step) else {
                dialogue.causes.push(format!(
                    "{sheet}: It does not say how long its periods are. Give the days in a period."
                ));
                return None;
            };
            // Orders for the third period do not make it the first.
            let number = if step.is_none() && !first.is_a_sequence { number.min(1) } else { number };
            Self {
                periods: MAX_PERIODS,
                period_days,
                start: stated.start,
                months: false,
                first_number: Some((number, step)),
            }
        } else {
            let cause = first.names.iter().find_map(|name| name.1.clone().err());
            let is_explained = cause.is_none() && !dialogue.causes.is_empty();
            dialogue.causes.extend(
                (!is_explained).then(|| format!("{sheet}: {}", cause.unwrap_or("It has no dates.".into()))),
            );
            return None;
        };
        calendar.months =
            calendar.start.is_some() && stated.months.unwrap_or(calendar.period_days == MONTH_DAYS);
        let end = timelines.iter().map(|own| calendar.end_of(&own.1, dialogue)).fold(1.0, f64::max);
        calendar.periods = (stated.periods.unwrap_or(end) as usize).min(MAX_PERIODS);
        Some(calendar)
    }
}

fn lengthen_lists(subject: Subject, plant: &mut Plant, periods: usize) {
    for row in 0..plant.rows(subject.table).count() {
        let cell = Cell { table: subject.table, row, column: subject.column };
        let Value::ByPeriod(values) = plant.get(cell) else { continue };
        let last = values.last().copied().flatten().filter(|_| subject.field().kind != Kind::Lock);
        let mut values = values.to_vec();
        values.resize(periods, if subject.is_a_flow() { Some(0.0) } else { last });
        plant.set(cell, Value::ByPeriod(&values));
    }
}
