//! From a cell of a sheet by period to a number, and to the periods that it belongs to.

use super::columns::Role;
use super::lines::Entry;
use super::reading::Reading;
use super::spans::Span;
use super::subject::Subject;
use super::words as said;
use crate::formats::grid::Raw;
use crate::formats::import::doubts::{BLANK_CAPACITY, OVERDUE, SPREAD};
use crate::formats::tables::words::{self, is_listed};
use crate::formats::tables::{Datum, Measure, Setting};
use crate::scenario::{Attribute, Blank, Cell, Kind, Table, Unit};
use crate::text::quoted;

impl Reading<'_, '_> {
    /// Nothing if it is to be left out.
    pub(super) fn value(
        &mut self,
        cell: Cell,
        entry: &Entry,
        raw: Option<&Raw>,
    ) -> Result<Option<Option<f64>>, String> {
        let (subject, line) = (self.sheet.subject, entry.line.number);
        let kind = if cell.table == Table::Assemblers && subject.is_a_capacity() {
            Kind::Limit(Unit::Load)
        } else {
            cell.described().kind
        };
        let field = Attribute { kind, blank: Blank::Unset("no value"), ..*cell.described() };
        let beside = |role| self.sheet.column(role).and_then(|column| entry.line.get(column));
        let unit = beside(Role::Unit)
            .map(|raw| Measure::of(&raw.shown()))
            .filter(Measure::is_a_unit)
            .unwrap_or_default();
        let setting = Setting { measure: unit.within(&self.measure), ..Setting::default() };
        let says = |list: &str| raw.and_then(Raw::as_text).is_some_and(|text| is_listed(text, list));
        if says(said::SHUT) && (subject.is_a_capacity() || subject.is_a_flow()) {
            return Ok(Some(Some(0.0)));
        }
        let number = match self.reader.read(&field, raw, &setting)? {
            Datum::Number(number) => number,
            Datum::Time(..) if cell.table == Table::Assemblers && !self.is_timed(cell.row) => {
                self.mention(
                    "Left out, since it is a time and nothing says how long a product takes to assemble",
                    line,
                );
                return Ok(None);
            }
            Datum::Time(time, minutes) => self.draft.in_own_unit(cell, time, minutes)?,
            Datum::Blank
                if subject.is_a_capacity()
                    && !self.around.is_template
                    && !says(words::NO_LIMIT)
                    && Subject::titled(self.name).is_none() =>
            {
                let cause = || {
                    format!("{}, row {line}: A blank capacity could be closed, or have no limit.", self.name)
                };
                return Ok(Some(
                    (BLANK_CAPACITY.settle(self.dialogue, cause) != Some("unlimited")).then_some(0.0),
                ));
            }
            Datum::Blank => {
                if subject.is_a_flow() && (!self.sheet.is_a_grid() || says(words::NO_VALUE)) {
                    self.mention("A missing quantity counts as 0", line);
                }
                return Ok(Some(None));
            }
            _ => return Err("This is not a number.".into()),
        };
        let delivered =
            self.reader.read(&field, beside(Role::Delivered), &setting)?.value().number().unwrap_or(0.0);
        if delivered > 0.0 {
            self.mention("What is delivered already is taken off", line);
            return Ok(Some(Some((number - delivered).max(0.0))));
        }
        Ok(Some(Some(number)))
    }

    pub(super) fn read_beside(&mut self, cell: Cell, entry: &Entry) -> Result<(), String> {
        for (column, raw) in &entry.line.cells {
            let Role::Field(column) = self.sheet.columns[*column].role else { continue };
            let cell = Cell { column, ..cell };
            let datum = self.reader.read(cell.described(), Some(raw), &Setting::default());
            let entered = datum.and_then(|datum| self.draft.set(cell, &datum, self.name, entry.line.number));
            entered.map_err(|cause| format!("{}: {cause}", cell.described().label))?;
        }
        Ok(())
    }

    fn is_timed(&self, assembler: usize) -> bool {
        let (plant, name) = (&self.draft.plant, &self.draft.plant.assemblers[assembler].name);
        (self.around.names)(Table::Builds, name)
            || plant.builds.iter().any(|build| build.assembler == *name && build.time_per_unit.is_some())
    }

    /// The periods that a value belongs to, each with its part of it.
    pub(super) fn place(
        &mut self,
        value: Option<f64>,
        (name, span): (&str, Span),
        line: usize,
        periods: usize,
    ) -> Vec<(usize, Option<f64>)> {
        let (subject, sheet) = (self.sheet.subject, self.name);
        let (counts, adds_up) =
            (value.is_some_and(|value| value != 0.0), subject.is_a_flow() || subject.is_a_capacity());
        let reached = || span.from.floor().max(-1.0) as i64..span.to.ceil().min(periods as f64 + 1.0) as i64;
        let parts: Vec<(i64, Option<f64>)> = match span.period {
            Some(period) => vec![(period, value)],
            None if span.to <= 0.0 || span.from >= periods as f64 => {
                vec![(if span.to <= 0.0 { -1 } else { periods as i64 }, value)]
            }
            None if !adds_up || !counts => reached()
                .filter(|&period| (span.from..span.to).contains(&(period as f64 + 0.5)))
                .map(|period| (period, value))
                .collect(),
            None => {
                let cause = || {
                    format!(
                        "{sheet}: {} is longer than a period of the calendar, so it is not clear when its quantity comes.",
                        quoted(name)
                    )
                };
                let share = |period: i64| {
                    (span.to.min(period as f64 + 1.0) - span.from.max(period as f64)) / (span.to - span.from)
                };
                if SPREAD.settle(self.dialogue, cause) == Some("first") && subject.is_a_flow() {
                    self.mention("A quantity for several periods is put in the first", line);
                    reached()
                        .enumerate()
                        .map(|(at, period)| (period, if at == 0 { value } else { Some(0.0) }))
                        .collect()
                } else {
                    self.mention("A quantity for several periods is spread evenly over its days", line);
                    reached().map(|period| (period, value.map(|value| value * share(period)))).collect()
                }
            }
        };
        // The early columns of a grid are past, and the early rows of a list of orders are late.
        let may_be_late = subject.is_a_flow() && (!self.sheet.is_a_grid() || is_listed(name, said::OVERDUE));
        let mut inside = Vec::new();
        for (period, part) in parts {
            let cause = || {
                format!(
                    "{sheet}, row {line}: {} is before the calendar’s start, so it may be overdue or done with.",
                    quoted(name)
                )
            };
            if (0..periods as i64).contains(&period) {
                inside.push((period as usize, part));
            } else if counts
                && period < 0
                && may_be_late
                && OVERDUE.settle(self.dialogue, cause) == Some("first")
            {
                self.mention("What was due before the start is counted in the first period", line);
                inside.push((0, part));
            } else if counts {
                self.mention("What lies outside the calendar is left out", line);
            }
        }
        inside
    }
}
