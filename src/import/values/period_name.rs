//! What a header or a cell says about a period, before any calendar is known.

use crate::import::words::cells::{DATE_FILLERS, MONTHS, OVERDUE};
use crate::import::words::{has_word, is_listed, mentions};
use time::{Date, Month, Weekday};

const YEARS: std::ops::RangeInclusive<u32> = 1990..=2200;
/// From the year 2000 to 2100, as spreadsheets count days, and the Julian day of their day 0.
pub const SERIAL_DAYS: std::ops::Range<u32> = 36_526..73_051;
const SERIAL_EPOCH: u32 = 2_415_019;
const DAYS_TO_1904: u32 = 1_462;
const LONGEST_NAME: usize = 60;

pub fn date_of_serial(serial: f64, counts_from_1904: bool) -> Option<Date> {
    let days = Some((serial as u32).saturating_add(u32::from(counts_from_1904) * DAYS_TO_1904));
    Date::from_julian_day((SERIAL_EPOCH + days.filter(|days| SERIAL_DAYS.contains(days))?) as i32).ok()
}

/// In a date such as 1/4/2027.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DayOrder {
    DayFirst,
    MonthFirst,
}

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
    /// "FY27 P03", whose year may start on any day.
    Fiscal(u32),
    /// "CW 14".
    WeekOfYear(u32),
    /// "2027-W14", by its Monday.
    Week(Date),
    /// By its first day.
    Month(Day),
    Quarter(Day),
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
    is_fiscal: bool,
    is_quarter: bool,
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
            "cw" | "kw" | "ww" => (parts.step, parts.is_of_year) = (Some(Step::Week), true),
            "month" | "m" | "monat" => parts.step = Some(Step::Month),
            "day" | "d" => parts.step = Some(Step::Day),
            "period" | "p" | "t" => {}
            "fy" | "fp" | "fiscal" => parts.is_fiscal = true,
            "q" | "qtr" | "quarter" => parts.is_quarter = true,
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
    /// `step` is what the sheet says its periods are. "3 (2027-01-18)" is its date, and a range its first day.
    pub fn of(text: &str, step: Option<Step>) -> Option<Self> {
        let [number, date] = Self::readings(text, step);
        date.or(number).or_else(|| Some(Self::range(text)?.0))
    }

    /// The same, but "3 (2027-01-18)" is its number.
    pub fn numbered(text: &str, step: Option<Step>) -> Option<Self> {
        Self::readings(text, step)[0].or_else(|| Self::of(text, step))
    }

    /// The first and the last day of "Jan 4 – Jan 10".
    pub fn range(text: &str) -> Option<(Self, Self)> {
        (text.len() <= LONGEST_NAME).then_some(())?;
        let day = |text: &str| match Self::readings(text, None)[1]? {
            Self::MonthAnd(month, day) => Some(Self::Day([Some(Day::new(None, month, day)?); 2])),
            name => matches!(name, Self::Day(_)).then_some(name),
        };
        let halves = ["–", " - ", " to ", "..", "-"].into_iter().filter_map(|mark| text.split_once(mark));
        halves.into_iter().find_map(|(first, last)| day(first).zip(day(last)))
    }

    /// By a number that stands beside its date, and by all else.
    fn readings(text: &str, step: Option<Step>) -> [Option<Self>; 2] {
        if text.len() > LONGEST_NAME {
            return [None; 2];
        }
        if !text.contains(|c: char| c.is_ascii_digit()) && is_listed(text, OVERDUE) {
            return [None, Some(Self::Overdue)];
        }
        let shown = text.to_lowercase();
        let without_time = shown.find(':').and_then(|colon| shown[..colon].rfind([' ', 't']));
        let text = shown[..without_time.unwrap_or(shown.len())].replace("w/c", "wc").replace("w/e", "we");
        let numbered_and_dated = text.match_indices([' ', '\n', '(']).find_map(|(at, _)| {
            let (number, date) = (Self::read(&text[..at], step)?, Self::read(&text[at..], None)?);
            let is_worded = text.starts_with(char::is_alphabetic) || text[at..].contains('(');
            let is_both = matches!((number, date), (Self::Number(..) | Self::WeekOfYear(_), Self::Day(_)));
            (is_both && is_worded).then_some([Some(number), Some(date)])
        });
        numbered_and_dated
            .unwrap_or_else(|| [None, text.split('(').next().and_then(|text| Self::read(text, step))])
    }

    /// The one way in which all of these can be read, if there is only one.
    pub fn order_of(names: impl Iterator<Item = Self>) -> Option<DayOrder> {
        let mut can_be = [true; 2];
        for name in names {
            if let Self::Day(readings) = name {
                can_be = [0, 1].map(|way| can_be[way] && readings[way].is_some());
            }
        }
        (can_be[0] != can_be[1]).then_some(if can_be[0] { DayOrder::DayFirst } else { DayOrder::MonthFirst })
    }

    pub fn is_ambiguous(self) -> bool {
        matches!(self, Self::Day([first, second]) if first != second)
    }

    fn read(text: &str, of_sheet: Option<Step>) -> Option<Self> {
        let Parts { numbers, month, step: own, is_of_year, is_fiscal, is_quarter, has_fillers } =
            parts(text)?;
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
            (None, &[(number @ ..=53, _)] | &[_, (number @ ..=53, _)])
                if is_fiscal && text.contains(['p', 'm', 'w', 'q']) =>
            {
                Some(Self::Fiscal(number))
            }
            (None, &[(number @ 1..=4, 1), whole] | &[whole, (number @ 1..=4, 1)]) if is_quarter => {
                Day::new(Some(year(whole)?), 3 * number - 2, 1).map(Self::Quarter)
            }
            _ if is_fiscal || is_quarter => None,
            // "4–10 Jan".
            (Some((month, 2)), &[(first, ..=2), (_, ..=2)]) => day(None, month, first),
            (Some((month, 2)), &[(first, ..=2), (_, ..=2), whole]) => day(Some(year(whole)?), month, first),
            (None, &[whole @ (_, 4), (week, _), (weekday @ 1..=7, 1)])
                if own == Some(Step::Week) && text.contains("-w") =>
            {
                let date = Date::from_iso_week_date(
                    year(whole)? as i32,
                    week.try_into().ok()?,
                    Weekday::Sunday.nth_next(weekday as u8),
                )
                .ok()?;
                day(Some(date.year() as u32), u8::from(date.month()).into(), date.day().into())
            }
            (Some((month, _)), []) => Day::new(None, month, 1).map(Self::Month),
            (Some((month, _)), &[whole @ (_, 4)]) => Day::new(Some(year(whole)?), month, 1).map(Self::Month),
            (Some((month, 0)), &[(number, 2)]) => Some(Self::MonthAnd(month, number)),
            (Some((month, _)), &[(number, _)]) => day(None, month, number),
            (Some((month, _)), &[whole @ (_, 4), (number, _)] | &[(number, _), whole]) => {
                day(Some(year(whole)?), month, number)
            }
            (Some(_), _) => None,
            (None, &[(number @ 1..=53, _)]) if is_of_year => Some(Self::WeekOfYear(number)),
            (None, &[(digits @ 2000.., 4)]) if own == Some(Step::Week) => {
                of_year(2000 + digits / 100, digits % 100)
            }
            (None, &[(number, ..=3)]) => (!text.starts_with('-') && (own.is_some() || !has_fillers))
                .then_some(Self::Number(number, step)),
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
            Self::Month(_) | Self::MonthAnd(..) | Self::Quarter(_) => 1,
            Self::Number(..) | Self::WeekOfYear(_) | Self::Fiscal(_) => 2,
            Self::Week(_) => 3,
            Self::Day(_) => 4,
        }
    }
}

/// Whether it could as well be a quantity, or the code of a product or a machine, as "M2" is.
pub fn is_weak(text: &str) -> bool {
    text.trim_start_matches(['P', 'p', 'M', 'm', 'T', 't', 'D', 'd', '-', ' ']).parse::<u16>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(text: &str, step: Option<Step>) -> Option<PeriodName> {
        PeriodName::of(text, step)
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
            "2027-W03-1",
            "18 Jan 2027 - 24 Jan 2027",
            "18–24 Jan 2027",
            "Wk 3\n18 Jan 2027",
        ];
        days.iter().for_each(|text| assert_eq!(name(text, None), day, "{text}"));
        assert_eq!(
            [46405.5, 44943.0].map(|serial| date_of_serial(serial, serial < 46e3).unwrap().to_string()),
            ["2027-01-18"; 2]
        );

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
            "Q5 2027",
            "FY27",
            "31.2.2027",
            "Marker",
            "-3",
        ] {
            assert_eq!(name(text, None), None, "{text}");
        }
    }
}
