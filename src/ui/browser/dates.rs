//! Days on the user's own calendar.

use time::{Date, Month};

fn date(year: i32, month: i32, day: i32) -> Option<Date> {
    Date::from_calendar_date(year, Month::try_from(month as u8).ok()?, day as u8).ok()
}

pub fn today() -> Date {
    let now = js_sys::Date::new_0();
    date(now.get_full_year() as i32, now.get_month() as i32 + 1, now.get_date() as i32).unwrap_or(Date::MIN)
}

/// The value of a date input.
pub fn to_input(date: Date) -> String {
    format!("{:04}-{:02}-{:02}", date.year(), i32::from(u8::from(date.month())), i32::from(date.day()))
}

pub fn from_input(value: &str) -> Option<Date> {
    let mut parts = value.split('-').map(str::parse);
    date(parts.next()?.ok()?, parts.next()?.ok()?, parts.next()?.ok()?)
}

/// "4 Jan", for the head of a column.
pub fn in_short(date: Date) -> String {
    format!("{} {}", date.day(), &date.month().to_string()[..3])
}
