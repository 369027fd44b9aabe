//! What a header or a cell says about a period, before any calendar is known.

use super::words::{DATE_FILLERS, MONTHS, OVERDUE};
use crate::formats::grid::Raw;
use crate::formats::tables::words::{has_word, is_listed, mentions};
use time::{Date, Month, Weekday};

const YEARS: std::ops::RangeInclusive<u32> = 1990..=2200;
/// From the year 2000 to 2100, as spreadsheets count days, and the Julian day of their day 0.
pub const SERIAL_DAYS: std::ops::Range<u32> = 36_526..73_051;
const SERIAL_EPOCH: u32 = 2_415_019;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Day,
    Week,
    Month,
}

impl Step {
    /// The one that a title or a header speaks of.
    pub fn mentioned(text: &str) -> Option<Self> {
        let is_week =
            mentions(text, "week,woche") || has_word(text, "wk,cw,kw") || is_listed(text, "w/c,w/e");
        let steps = [
            (is_week, Step::Week),
            (mentions(text, "month,monat"), Step::Month),
            (has_word(text, "day,daily"), Step::Day),
        ];
        steps.into_iter().find(|step| step.0).map(|step| step.1)
    }
}

/// A date that may lack its year.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Day {
    pub year: Option<i32>,
    pub month: Month,
    pub day: u8,
}

impl Day {
    pub fn new(year: Option<u32>, month: u32, day: u32) -> Option<Self> {
        let (month, year) = (Month::try_from(u8::try_from(month).ok()?).ok()?, year.map(|year| year as i32));
        let day = Self { year, month, day: day.try_into().ok()? };
        day.in_year(year.unwrap_or(2000)).map(|_| day)
    }

    pub fn in_year(self, year: i32) -> Option<Date> {
        Date::from_calendar_date(year, self.month, self.day).ok()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PeriodName {
    /// "3" or "Week 3".
    Number(u32, Option<Step>),
    /// "CW 14".
    WeekOfYear(u32),
    /// "2027-W14", by its Monday.
    Week(Date),
    /// By its first day.
    Month(Day),
    /// As it reads with the day first, and with the month first.
    Day([Option<Day>; 2]),
    /// "Jan-27", which is a month or a day.
    MonthAnd(u32, u32),
    Overdue,
}

/// A name's numbers with the count of their digits, and what its words say.
#[derive(Default)]
struct Parts {
    numbers: Vec<(u32, usize)>,
    /// With the count of the numbers before it.
    month: Option<(u32, usize)>,
    step: Option<Step>,
    is_of_year: bool,
    /// Words such as "Qty" or "Mon", which say nothing of a number alone.
    has_fillers: bool,
}

fn parts(text: &str) -> Option<Parts> {
    text.chars()
        .all(|c| c.is_alphanumeric() || c.is_whitespace() || "-–/.,()'’_#".contains(c))
        .then_some(())?;
    let (mut parts, mut rest) = (Parts::default(), text);
    while let Some(start) = rest.find(char::is_alphanumeric) {
        let is_number = rest[start..].starts_with(char::is_numeric);
        let length = rest[start..].find(|c: char| !c.is_alphanumeric() || c.is_numeric() != is_number);
        let token;
        (token, rest) = rest[start..].split_at(length.unwrap_or(rest.len() - start));
        match token {
            _ if is_number => parts.numbers.push((token.parse().ok()?, token.len())),
            "week" | "wk" | "w" | "wc" | "we" | "woche" => parts.step = Some(Step::Week),
            "cw" | "kw" => (parts.step, parts.is_of_year) = (Some(Step::Week), true),
            "month" | "m" | "monat" => parts.step = Some(Step::Month),
            "day" | "d" => parts.step = Some(Step::Day),
            "period" | "p" | "t" => {}
            "st" | "nd" | "rd" | "th" if start == 0 && !parts.numbers.is_empty() => {}
            _ if DATE_FILLERS.split(',').any(|filler| filler == token) => parts.has_fillers = true,
            _ => {
                let is_it =
                    |names: &&str| token.len() > 2 && names.split(',').any(|name| name.starts_with(token));
                let month = (MONTHS.iter().position(is_it)? as u32 + 1, parts.numbers.len());
                parts.month.replace(month).is_none().then_some(())?;
            }
        }
    }
    Some(parts)
}

fn year((number, digits): (u32, usize)) -> Option<u32> {
    Some(if digits == 2 { 2000 + number } else { number }).filter(|year| YEARS.contains(year))
}

impl PeriodName {
    /// `step` is what the sheet says its periods are. "3 (2027-01-18)" is its date, or else its number.
    pub fn of(raw: &Raw, step: Option<Step>, prefers_date: bool) -> Option<Self> {
        let shown = match raw {
            Raw::Text(text) | Raw::Date(text) if text.len() < 50 => text.to_lowercase(),
            Raw::Number(number) | Raw::Labelled(number, _) if number.fract() == 0.0 => raw.shown(),
            _ => return None,
        };
        if is_listed(&shown, OVERDUE) {
            return Some(Self::Overdue);
        }
        let without_time = shown.find(':').and_then(|colon| shown[..colon].rfind([' ', 't']));
        let text = shown[..without_time.unwrap_or(shown.len())].replace("w/c", "wc").replace("w/e", "we");
        let numbered_and_dated = text.match_indices([' ', '\n', '(']).find_map(|(at, _)| {
            let (number, date) = (Self::read(&text[..at], step)?, Self::read(&text[at..], None)?);
            let is_worded = text.starts_with(char::is_alphabetic) || text[at..].contains('(');
            let is_both = matches!((number, date), (Self::Number(..) | Self::WeekOfYear(_), Self::Day(_)));
            (is_both && is_worded).then_some(if prefers_date { date } else { number })
        });
        numbered_and_dated.or_else(|| Self::read(text.split('(').next()?, step))
    }

    fn read(text: &str, of_sheet: Option<Step>) -> Option<Self> {
        let Parts { numbers, month, step: own, is_of_year, has_fillers } = parts(text)?;
        let step = own.or(of_sheet);
        let either =
            |first: Option<Day>, second: Option<Day>| first.or(second).map(|_| Self::Day([first, second]));
        let day = |year, month, day| either(Day::new(year, month, day), Day::new(year, month, day));
        let of_year = |year: u32, number: u32| match step {
            Some(Step::Week) | None if step.is_some() || number > 12 => {
                Date::from_iso_week_date(year as i32, number.try_into().ok()?, Weekday::Monday)
                    .ok()
                    .map(Self::Week)
            }
            _ => Day::new(Some(year), number, 1).map(Self::Month),
        };
        let (has_dots, has_slashes) = (text.contains('.'), text.contains('/'));
        match (month, &numbers[..]) {
            (Some((month, _)), []) => Day::new(None, month, 1).map(Self::Month),
            (Some((month, _)), &[whole @ (_, 4)]) => Day::new(Some(year(whole)?), month, 1).map(Self::Month),
            (Some((month, 0)), &[(number, 2)]) => Some(Self::MonthAnd(month, number)),
            (Some((month, _)), &[(number, _)]) => day(None, month, number),
            (Some((month, _)), &[whole @ (_, 4), (number, _)] | &[(number, _), whole]) => {
                day(Some(year(whole)?), month, number)
            }
            (Some(_), _) => None,
            (None, &[(number @ 1..=53, _)]) if is_of_year => Some(Self::WeekOfYear(number)),
            (None, &[(number, ..=3)]) => (!text.starts_with('-') && (own.is_some() || !has_fillers))
                .then_some(Self::Number(number, step)),
            (None, &[(serial, 5)]) if SERIAL_DAYS.contains(&serial) && step.is_some() => {
                let date = Date::from_julian_day((SERIAL_EPOCH + serial) as i32).ok()?;
                day(Some(date.year() as u32), u8::from(date.month()).into(), date.day().into())
            }
            (None, &[(digits, 6)]) if step > Some(Step::Day) => {
                of_year(year((digits / 100, 4))?, digits % 100)
            }
            (None, &[(digits, 8)]) => {
                day(Some(year((digits / 10_000, 4))?), digits / 100 % 100, digits % 100)
            }
            (None, &[whole @ (_, 4), (number, ..=2)] | &[(number, ..=2), whole @ (_, 4)]) => {
                of_year(year(whole)?, number)
            }
            (None, &[(first, ..=2), (second, ..=2)]) if text.ends_with('.') => day(None, second, first),
            (None, &[(first, ..=2), (second, ..=2)]) if has_slashes && !is_of_year => {
                either(Day::new(None, second, first), Day::new(None, first, second))
            }
            (None, &[whole @ (_, 4), (month, _), (number, _)]) => day(Some(year(whole)?), month, number),
            (None, &[(number, _), (month, _), last]) if has_dots => day(Some(year(last)?), month, number),
            (None, &[(first, _), (second, _), last]) if has_slashes || last.1 == 4 => {
                let year = Some(year(last)?);
                either(Day::new(year, second, first), Day::new(year, first, second))
            }
            _ => None,
        }
    }

    /// The more it says about its period, the higher.
    pub fn precision(self) -> u8 {
        match self {
            Self::Overdue => 0,
            Self::Month(_) | Self::MonthAnd(..) => 1,
            Self::Number(..) | Self::WeekOfYear(_) => 2,
            Self::Week(_) => 3,
            Self::Day(_) => 4,
        }
    }
}

/// Whether it could as well be a quantity, or the code of a product or a machine, as "M2" is.
pub fn is_weak(raw: &Raw) -> bool {
    let text = raw.shown();
    text.trim_start_matches(['P', 'p', 'M', 'm', 'T', 't', 'D', 'd', '-', ' ']).parse::<u16>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(text: &str, step: Option<Step>) -> Option<PeriodName> {
        PeriodName::of(&Raw::text(text).unwrap(), step, true)
    }

    #[test]
    fn a_day_a_week_and_a_month_are_read_however_they_are_written() {
        let day = name("2027-01-18", None);
        assert_eq!(day, Some(PeriodName::Day([Day::new(Some(2027), 1, 18); 2])));
        let days = [
            "18.1.2027",
            "18.01.27",
            "2027/1/18",
            "20270118",
            "18-Jan-27",
            "Jan 18, 2027",
            "Mon 18th January 2027",
            "2027-01-18 00:00:00",
            "2027-01-18T08:30",
            "w/c 18 Jan 2027",
            "3 (2027-01-18)",
            "Wk 3\n18 Jan 2027",
        ];
        days.iter().for_each(|text| assert_eq!(name(text, None), day, "{text}"));
        assert_eq!(name("46405", Some(Step::Day)), day);

        let week = Day::new(None, 1, 18).unwrap().in_year(2027).map(PeriodName::Week);
        ["2027-W03", "2027W3", "W 03/2027", "KW 3 2027"]
            .iter()
            .for_each(|text| assert_eq!(name(text, None), week, "{text}"));
        assert_eq!(name("202703", Some(Step::Week)), week);

        let month = Day::new(Some(2027), 3, 1).map(PeriodName::Month);
        ["Mar 2027", "2027-03", "03/2027", "März 2027"]
            .iter()
            .for_each(|text| assert_eq!(name(text, None), month, "{text}"));
    }

    #[test]
    fn other_headers_and_codes_are_no_periods() {
        for text in [
            "Total",
            "Qty",
            "100+",
            "$12",
            "1-99",
            "12.5",
            "2027",
            "46405",
            "ST-12",
            "Qty 1",
            "Q1 2027",
            "31.2.2027",
            "Marker",
            "-3",
        ] {
            assert_eq!(name(text, None), None, "{text}");
        }
    }
}
