//! From a period's number, or a date, to the period of a calendar.

use crate::formats::grid::Raw;
use crate::formats::tables::words::{self, is_listed};
use crate::scenario::{Order, start_date};
use crate::text::quoted;
use time::{Date, Month};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PeriodName {
    /// From 1.
    Number(usize),
    /// As it reads with the day first, and with the month first.
    Date([Option<Date>; 2]),
}

fn date(year: u16, month: u16, day: u16) -> Option<Date> {
    Date::from_calendar_date(
        year.into(),
        Month::try_from(u8::try_from(month).ok()?).ok()?,
        day.try_into().ok()?,
    )
    .ok()
}

impl PeriodName {
    /// 3, "Week 3", "3 (2027-01-18)", "2027-01-18", "18.1.2027" or "1/18/2027".
    pub fn of(raw: &Raw) -> Option<Self> {
        let shown = raw.shown();
        let text = shown.split('(').next()?.trim();
        let (word, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        if let Ok(number) = digits.parse() {
            return (word.is_empty() || is_listed(word, words::PERIOD_WORDS)).then_some(Self::Number(number));
        }
        let parts = text.split([' ', 'T']).next()?.split(['-', '/', '.']).map(|part| part.parse().ok());
        let readings = match parts.collect::<Option<Vec<u16>>>()?[..] {
            [year @ 1000..=9999, month, day] => [date(year, month, day); 2],
            [day, month, year @ 1000..=9999] if text.contains('.') => [date(year, month, day); 2],
            [first, second, year @ 1000..=9999] => [date(year, second, first), date(year, first, second)],
            _ => return None,
        };
        (readings != [None; 2]).then_some(Self::Date(readings))
    }
}

pub struct Calendar {
    pub periods: usize,
    period_days: f64,
    start: Option<Date>,
    /// Whether all of a sheet's dates can be read with the day first, and with the month first.
    orders: [bool; 2],
}

impl Calendar {
    pub fn new(order: &Order, names: impl Iterator<Item = PeriodName>) -> Self {
        let orders = names.fold([true; 2], |orders, name| match name {
            PeriodName::Date(readings) => [0, 1].map(|way| orders[way] && readings[way].is_some()),
            PeriodName::Number(_) => orders,
        });
        // A number of periods past all limits is refused later, and must take no memory now.
        let periods = order.periods.unwrap_or(0.0).min(1000.0) as usize;
        Self {
            periods,
            period_days: order.period_days.unwrap_or(1.0),
            start: start_date(&order.start_date),
            orders,
        }
    }

    /// From 0. Nothing if it lies outside the calendar.
    pub fn period_of(&self, raw: Option<&Raw>) -> Result<Option<usize>, String> {
        let raw = raw.ok_or("The date or the period is missing.")?;
        let shown = quoted(&raw.shown());
        let period = match PeriodName::of(raw)
            .ok_or_else(|| format!("{shown} is no date and no period’s number."))?
        {
            PeriodName::Number(number) => number.checked_sub(1),
            PeriodName::Date(readings) => {
                let date = match (readings, self.orders) {
                    ([Some(date), Some(same)], _) if date == same => date,
                    ([Some(date), _], [true, false]) | ([_, Some(date)], [false, true]) => date,
                    _ => {
                        return Err(format!(
                            "In {shown}, the day and the month could be either way round. Write it as 2027-01-04."
                        ));
                    }
                };
                let start = self.start.ok_or("The calendar has no start date, so a date has no period.")?;
                (date >= start).then(|| ((date - start).whole_days() as f64 / self.period_days) as usize)
            }
        };
        Ok(period.filter(|&period| period < self.periods))
    }
}
