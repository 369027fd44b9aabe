//! A calendar's days: when each period starts and is due, and which days are worked.

use super::Plant;
use std::collections::BTreeSet;
use time::{Date, Duration, Month};

pub const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const WEEKDAYS_IN_FULL: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// Reads 2027-01-04.
pub fn read_date(text: &str) -> Option<Date> {
    let [year, month, day] = text.split('-').collect::<Vec<_>>()[..] else { return None };
    let month = Month::try_from(month.parse::<u8>().ok()?).ok()?;
    Date::from_calendar_date(year.parse().ok().filter(|_| year.len() == 4)?, month, day.parse().ok()?).ok()
}

/// Its place in the week, from Monday.
pub fn read_weekday(text: &str) -> Option<usize> {
    let place = |names: [&str; 7]| names.iter().position(|name| name.eq_ignore_ascii_case(text));
    place(WEEKDAYS).or(place(WEEKDAYS_IN_FULL))
}

/// The entries of a list that is kept as text.
pub fn listed_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c == ',' || c == ';' || c.is_whitespace()).filter(|entry| !entry.is_empty())
}

/// A month that lacks the day gives its last.
fn months_after(date: Date, months: usize) -> Option<Date> {
    let from_january = date.month() as usize - 1 + months;
    let year = date.year() + (from_january / 12) as i32;
    let month = Month::January.nth_next((from_january % 12) as u8);
    Date::from_calendar_date(year, month, date.day().min(month.length(year))).ok()
}

impl Plant {
    /// The date so many days after the calendar's start, if it has one.
    pub fn date_after(&self, days: f64) -> Option<Date> {
        read_date(&self.order.start_date)?.checked_add(Duration::days(days.min(1e7) as i64))
    }

    /// The days from the calendar's start to a date, which may be before it.
    pub fn days_until(&self, date: Date) -> Option<f64> {
        Some((date - read_date(&self.order.start_date)?).whole_days() as f64)
    }

    /// How many periods after `date` the calendar starts, to the nearest.
    pub fn periods_since(&self, date: Date) -> isize {
        (-self.days_until(date).unwrap_or(0.0) / self.order.period_days.unwrap_or(1.0)).round() as isize
    }

    /// How many periods have ended before `today`. It counts on past the calendar's end.
    pub fn periods_past(&self, today: Date) -> usize {
        let day = self.days_until(today).unwrap_or(0.0);
        (1..=super::MAX_PERIODS as usize)
            .take_while(|&next| self.first_day_of(next) <= day && day > 0.0)
            .count()
    }

    /// The day on which a period starts. Both count from 0.
    pub fn first_day_of(&self, period: usize) -> f64 {
        let start = self.order.months().then(|| read_date(&self.order.start_date)).flatten();
        let true_start = start.and_then(|start| self.days_until(months_after(start, period)?));
        true_start.unwrap_or(period as f64 * self.order.period_days.unwrap_or(0.0))
    }

    /// The day by which goods must be there to be used in a period.
    pub fn due_day_of(&self, period: usize) -> f64 {
        match self.order.arrive_by_day {
            _ if !self.has_calendar() => self.order.due_days() - self.order.production_days(),
            Some(day) => self.first_day_of(period) + day,
            None => self.first_day_of(period + 1),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct WorkingDays {
    start: Option<Date>,
    is_off: [bool; 7],
    holidays: BTreeSet<Date>,
}

impl WorkingDays {
    pub fn of(Plant { order, .. }: &Plant) -> Self {
        let mut is_off = [order.working_days.is_some(); 7];
        for day in order.working_days.iter().flat_map(|text| listed_in(text)).filter_map(read_weekday) {
            is_off[day] = false;
        }
        let holidays = order.holidays.iter().flat_map(|text| listed_in(text)).filter_map(read_date);
        Self { start: read_date(&order.start_date), is_off, holidays: holidays.collect() }
    }

    fn is_off(&self, date: Date) -> bool {
        self.is_off[usize::from(date.weekday().number_days_from_monday())] || self.holidays.contains(&date)
    }

    /// `date` if it is worked, or else the next that is.
    pub fn first_from(&self, date: Date) -> Date {
        std::iter::successors(Some(date), |day| day.next_day()).find(|&day| !self.is_off(day)).unwrap_or(date)
    }

    /// `day` if it is worked, or else the last before it that is, and never before the calendar's start.
    pub fn latest_by(&self, mut day: f64) -> f64 {
        let is_off = |day: f64| {
            let date = self.start.and_then(|start| start.checked_add(Duration::days(day.min(1e7) as i64)));
            date.is_some_and(|date| self.is_off(date))
        };
        while day >= 1.0 && is_off(day) {
            day = day.floor() - 1.0;
        }
        day
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from(start: &str) -> Plant {
        let mut plant = Plant::default();
        (plant.order.start_date, plant.order.period_days) = (start.into(), Some(30.4));
        plant
    }

    #[test]
    fn months_have_their_true_lengths_and_a_short_one_gives_its_last_day() {
        let mut plant = from("2027-12-31");
        plant.order.months = Some(true);
        assert_eq!([0, 1, 2, 3].map(|period| plant.first_day_of(period)), [0.0, 31.0, 60.0, 91.0]);
        assert_eq!(plant.due_day_of(1), 60.0);
        plant.order.arrive_by_day = Some(5.0);
        assert_eq!(plant.due_day_of(1), 36.0);
    }

    #[test]
    fn a_day_moves_back_over_a_weekend_and_a_holiday() {
        let mut plant = from("2027-01-04");
        plant.order.working_days = Some("Mon, tue, Wednesday; Thu Fri".into());
        plant.order.holidays = Some("2027-01-08, 2027-01-04".into());
        let days = WorkingDays::of(&plant);
        assert_eq!([6.5, 7.5, 2.0, 0.5].map(|day| days.latest_by(day)), [3.0, 7.5, 2.0, 0.5]);
    }
}
