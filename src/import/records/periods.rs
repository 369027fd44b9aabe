//! Finds periods that run across the top of a sheet.

use crate::formats::grid::{Grid, Line, Raw};
use crate::import::lexicon::Lexicon;
use crate::import::subject::DEMAND;
use crate::import::values::{PeriodName, SERIAL_DAYS, Step, date_of_serial, is_weak};
use std::ops::Range;

const TOP_LINES: usize = 20;
const LINES_EXAMINED: usize = 50;
/// A larger number alone names a year, a day or a week of a year.
const MOST_PERIODS: f64 = 999.0;

pub struct Across {
    /// The positions of the header's lines.
    pub lines: Range<usize>,
    /// By column.
    pub periods: Vec<(usize, String)>,
    pub step: Option<Step>,
}

pub fn labels_periods(text: &str) -> bool {
    Lexicon::of(DEMAND).find(text).is_some_and(|found| matches!(found.field.key, "period" | "year"))
}

fn bare_number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|&number| number <= MOST_PERIODS)
}

impl Across {
    /// It has its header in its first line, and may have a single period.
    pub fn in_own_sheet(grid: &Grid) -> Option<Self> {
        let periods = periods_in(&grid.lines[0], grid, None);
        if periods.is_empty() {
            Self::find(grid, None)
        } else {
            Some(Self { lines: 0..1, periods, step: None })
        }
    }

    /// `named` is the line that names the most other columns. Dates above it are in a title, and those under it in rows.
    pub fn find(grid: &Grid, named: Option<usize>) -> Option<Self> {
        let found = (0..grid.lines.len().min(TOP_LINES)).filter_map(|at| Self::at(grid, at));
        let found = found.filter(|across| {
            across.distinct() > 1
                && named.is_none_or(|named| across.lines.contains(&named) || across.distinct() > 3)
        });
        found.rev().max_by_key(|across| (across.distinct(), across.precision()))
    }

    fn distinct(&self) -> usize {
        1 + self.periods.windows(2).filter(|pair| pair[0].1 != pair[1].1).count()
    }

    fn precision(&self) -> Option<u8> {
        self.periods
            .iter()
            .filter_map(|own| PeriodName::of(&own.1, self.step))
            .map(PeriodName::precision)
            .max()
    }

    fn at(grid: &Grid, at: usize) -> Option<Self> {
        let line = &grid.lines[at];
        let step = step_of(grid, at);
        let mut periods = periods_in(line, grid, step);
        let columns = periods.first()?.0..=periods.last()?.0;
        let beside = |line: &Line| -> Vec<String> {
            line.cells.iter().filter(|cell| cell.0 < *columns.start()).map(|cell| cell.1.shown()).collect()
        };
        let is_labelled =
            |line: &Line| beside(line).iter().any(|text| Lexicon::of_any().find(text).is_some());
        let has_bare_numbers =
            |periods: &[(usize, String)]| periods.iter().any(|own| bare_number(&own.1).is_some());
        // Numbers with nothing to say what they are could be a row of quantities.
        let counts_from_one = periods.iter().find_map(|own| bare_number(&own.1)) == Some(1.0);
        let are_explained =
            is_labelled(line) || beside(line).is_empty() && (counts_from_one || step.is_some());
        (are_explained || !has_bare_numbers(&periods)).then_some(())?;
        let is_of_header = |other: &Line| {
            let mut own = periods_in(other, grid, step);
            own.retain(|own| columns.contains(&own.0));
            let names_them = 2 * own.len() > periods.len();
            let has_values = other.cells.iter().any(|cell| columns.contains(&cell.0));
            if has_bare_numbers(&own) {
                names_them
                    && (beside(other).iter().any(|text| labels_periods(text))
                        || other.number < line.number && beside(other).is_empty())
            } else {
                names_them
                    || !has_values && is_labelled(other) && other.number > line.number
                    || years_in(other, &columns).is_some()
            }
        };
        let start =
            at - grid.lines[..at].iter().rev().take(2).take_while(|other| is_of_header(other)).count();
        let end =
            at + 1 + grid.lines[at + 1..].iter().take(2).take_while(|other| is_of_header(other)).count();
        // Two dates in a row of a list have a header above them, or more dates under them.
        let under: Vec<&Raw> = grid.lines[end..]
            .iter()
            .take(LINES_EXAMINED)
            .filter_map(|line| line.get(*columns.end()))
            .collect();
        let dates =
            under.iter().filter(|raw| matches!(PeriodName::of(&raw.shown(), None), Some(PeriodName::Day(_))));
        let is_headed = |above: &Line| {
            above
                .get(*columns.end())
                .and_then(Raw::as_text)
                .is_some_and(|text| Lexicon::of_any().find(text).is_some())
        };
        (2 * dates.count() <= under.len() && !grid.lines[..start].iter().any(is_headed)).then_some(())?;
        if let Some(years) = grid.lines[start..end].iter().find_map(|line| years_in(line, &columns)) {
            for (column, name) in &mut periods {
                let year =
                    years.iter().rfind(|year| year.0 <= *column).map(|year| format!("{name} {}", year.1));
                *name = year.filter(|dated| PeriodName::of(dated, step).is_some()).unwrap_or(name.clone());
            }
        }
        Some(Self { lines: start..end, periods, step })
    }
}

fn step_of(grid: &Grid, at: usize) -> Option<Step> {
    let line = &grid.lines[at];
    let is_week = |cell: &(usize, Raw)| {
        let as_digits = cell
            .1
            .as_number()
            .is_some_and(|digits| (199_000.0..220_000.0).contains(&digits) && digits % 100.0 > 12.0);
        as_digits || matches!(PeriodName::of(&cell.1.shown(), None), Some(PeriodName::Week(_)))
    };
    let corner = line.cells[0].1.shown();
    let titles = grid.lines[..at].iter().map(Line::in_words);
    (line.cells.iter().any(is_week).then_some(Step::Week))
        .or_else(|| Step::mentioned(&corner).filter(|_| PeriodName::of(&corner, None).is_none()))
        .or_else(|| {
            [grid.name.clone()].into_iter().chain(titles).find_map(|caption| Step::mentioned(&caption))
        })
}

/// A line that has only years over the periods, each over its first.
fn years_in(line: &Line, columns: &std::ops::RangeInclusive<usize>) -> Option<Vec<(usize, f64)>> {
    let year = |(column, raw): &(usize, Raw)| {
        Some((*column, raw.as_number().filter(|year| (2000.0..2100.0).contains(year))?))
    };
    let is_labelled = line
        .cells
        .iter()
        .filter(|cell| cell.0 < *columns.start())
        .all(|cell| labels_periods(&cell.1.shown()));
    let years: Option<Vec<_>> =
        line.cells.iter().filter(|cell| columns.contains(&cell.0)).map(year).collect();
    years.filter(|years| is_labelled && !years.is_empty())
}

/// Numbers name periods only if each follows the one before.
fn periods_in(line: &Line, grid: &Grid, step: Option<Step>) -> Vec<(usize, String)> {
    let numbers: Vec<f64> = line.cells.iter().filter_map(|cell| cell.1.as_number()).collect();
    let all_follow = |follows: fn(f64, f64) -> bool| {
        numbers.len() > 1 && numbers.windows(2).all(|pair| follows(pair[0], pair[1]))
    };
    // Dates that have lost their format are numbers of days, a day, a week or a month apart.
    let are_days = all_follow(|one, next| {
        matches!(next - one, 1.0..=3.0 | 7.0 | 14.0 | 28.0..=31.0) && SERIAL_DAYS.contains(&(one as u32))
    });
    let are_in_turn = all_follow(|one, next| {
        next == one + 1.0 || next % 100.0 == 1.0 && [12.0, 13.0, 52.0, 53.0].contains(&(one % 100.0))
    });
    let has_dates = line.cells.iter().any(|cell| {
        cell.1.as_number().is_none()
            && PeriodName::of(&cell.1.shown(), step)
                .is_some_and(|name| name.precision() != 2 && name != PeriodName::Overdue)
    });
    let name = |(column, raw): &(usize, Raw)| {
        let text = match raw.as_number() {
            Some(serial) if are_days => date_of_serial(serial, grid.counts_from_1904)?.to_string(),
            Some(_) if numbers.len() > 1 && !are_in_turn || numbers.len() == 1 && has_dates => return None,
            // Beside numbers, "P-200" is a product.
            None if !numbers.is_empty() && is_weak(&raw.shown()) => return None,
            _ => raw.shown(),
        };
        PeriodName::of(&text, step).map(|_| (*column, text))
    };
    line.cells.iter().filter_map(name).collect()
}
