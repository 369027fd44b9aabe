//! The places that a user types in, and the way from their text into the scenario and back.

use super::typed::{self, Reader};
use super::{Draft, Work};
use crate::formats::number::{co2_target, flag};
use crate::fuzzy::{Goal, Origin, Point, Shape};
use crate::scenario::{Asked, Cell, Fault, Kind, Place, Table, Unit, Value};
use crate::text;
use strum::{Display, EnumString};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Display, EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Axis {
    Value,
    Satisfaction,
    /// An exponential shape's `s`, which goes with the first point.
    Bend,
    /// The ends of the curve, which stretch it if they must. They go with the first point too.
    Ideal,
    Unacceptable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Cell(Cell),
    /// A cell's value in one period, from 0.
    Period(Cell, usize),
    Point(Goal, usize, Axis),
}

impl Field {
    pub fn co2_target() -> Self {
        Field::Cell(Cell::at(Table::Order, 0, "co2_target_kg"))
    }

    pub fn cell(self) -> Option<Cell> {
        if let Place::Cell(cell) = self.place() { Some(cell) } else { None }
    }

    pub fn kind(self) -> Kind {
        match self {
            Field::Cell(cell) | Field::Period(cell, _) => cell.described().kind,
            Field::Point(_, _, Axis::Satisfaction) => Kind::Amount(Unit::Share),
            Field::Point(_, _, Axis::Bend) => Kind::Amount(Unit::Load),
            Field::Point(goal, ..) => Kind::Amount(Unit::of(goal)),
        }
    }

    pub fn place(self) -> Place {
        match self {
            Field::Cell(cell) | Field::Period(cell, _) => Place::Cell(cell),
            Field::Point(goal, _, Axis::Bend) => Place::Shape(goal),
            Field::Point(goal, _, Axis::Ideal | Axis::Unacceptable) => Place::Curve(goal),
            Field::Point(goal, index, _) => Place::Point(goal, index),
        }
    }

    /// A name that stays the same when tables gain columns. It is stored, and is the input's id.
    pub fn path(self) -> String {
        match self {
            Field::Cell(cell) => format!("{}-{}-{}", cell.table.key(), cell.row, cell.described().key),
            Field::Period(cell, period) => format!("{}-{}", Field::Cell(cell).path(), period + 1),
            Field::Point(goal, index, axis) => format!("{}-{index}-{axis}", goal.key()),
        }
    }

    /// The field of `work` with this path, if there is one.
    pub fn at(path: &str, work: &Work) -> Option<Self> {
        let parts: Vec<&str> = path.split('-').collect();
        let [group, row, key, ref period @ ..] = parts[..] else { return None };
        let row: usize = row.parse().ok()?;
        if let Some(goal) = Goal::ALL.into_iter().find(|goal| goal.key() == group) {
            let axis = key.parse().ok()?;
            return (row < work.scenario.goals[goal].points.len()).then_some(Field::Point(goal, row, axis));
        }
        let table = Table::ALL
            .into_iter()
            .find(|table| table.key() == group && row < work.scenario.plant.rows(*table).count())?;
        let cell = Cell { table, row, column: table.column(key)? };
        let Some(period) = period.first() else { return Some(Field::Cell(cell)) };
        Some(Field::Period(cell, period.parse::<usize>().ok()?.checked_sub(1)?))
    }
}

impl Work {
    /// As its field shows it.
    pub fn shown_in(&self, field: Field) -> String {
        let text = self.text_of(field);
        if field.kind().unit().is_none() || self.drafts.contains_key(&field) {
            text
        } else {
            typed::with_separators(&text)
        }
    }

    /// A comma sets thousands apart in a count, and in a field that shows such a comma itself.
    pub(super) fn reader(&self, field: Field) -> Reader<'_> {
        let kind = field.kind();
        let is_a_ratio =
            field.cell().is_some_and(|cell| ["per_product", "units"].contains(&cell.described().key));
        let is_a_count =
            matches!(kind, Kind::Limit(_)) || matches!(kind.unit(), Some(Unit::Units | Unit::Products));
        let has_thousands = (is_a_count && !is_a_ratio)
            || self.accepted_text(field).parse().is_ok_and(|number: f64| number >= 1000.0);
        Reader { kind, currency: &self.scenario.plant.order.currency, has_thousands }
    }

    /// As a spreadsheet would take it.
    pub fn text_of(&self, field: Field) -> String {
        self.drafts.get(&field).map_or_else(|| self.accepted_text(field), |draft| draft.text.clone())
    }

    fn accepted_text(&self, field: Field) -> String {
        match field {
            _ if field == Field::co2_target() => {
                self.scenario.asked_target().map(Asked::as_typed).unwrap_or_default()
            }
            Field::Point(goal, ..) if self.scenario.goals[goal].origin == Origin::Missing => String::new(),
            Field::Point(goal, _, Axis::Ideal) => self.end_text(goal, <[_]>::first),
            Field::Point(goal, _, Axis::Unacceptable) => self.end_text(goal, <[_]>::last),
            Field::Point(goal, index, Axis::Value) => {
                text::exact(self.scenario.goals[goal].points[index].value)
            }
            Field::Point(goal, index, Axis::Satisfaction) => {
                text::exact_percent(self.scenario.goals[goal].points[index].satisfaction)
            }
            Field::Point(goal, _, Axis::Bend) => match self.scenario.goals[goal].shape {
                Some(Shape::Exponential(s)) => text::exact(s),
                _ => String::new(),
            },
            Field::Period(cell, period) => self.in_period(cell, period).map(text::exact).unwrap_or_default(),
            Field::Cell(cell) => self.scenario.plant.get(cell).in_words(cell.described().kind.unit()),
        }
    }

    /// A file that is opened with its mistakes may have a curve of no points.
    fn end_text(&self, goal: Goal, end: fn(&[Point]) -> Option<&Point>) -> String {
        end(&self.scenario.goals[goal].points).map(|point| text::exact(point.value)).unwrap_or_default()
    }

    pub fn draft_faults(&self) -> impl Iterator<Item = Fault> + '_ {
        self.drafts.iter().map(|(field, draft)| Fault::new(field.place(), &draft.cause))
    }

    pub(super) fn enter(&mut self, field: Field, text: String) {
        self.drafts.remove(&field);
        if let Err(cause) = self.accept(field, text.trim()) {
            self.drafts.insert(field, Draft { text, cause });
        } else if let Field::Point(goal, ..) = field {
            self.scenario.goals[goal].origin = Origin::Given;
        } else if field == Field::Cell(Cell::at(Table::Order, 0, "periods")) {
            self.fit_lists_to_periods();
        }
    }

    fn accept(&mut self, field: Field, text: &str) -> Result<(), String> {
        match field {
            _ if field == Field::co2_target() => {
                self.ask_for_target((!text.is_empty()).then(|| co2_target(text)).transpose()?)
            }
            Field::Point(goal, _, end @ (Axis::Ideal | Axis::Unacceptable)) => {
                self.move_end(goal, end, text)?
            }
            Field::Point(goal, index, Axis::Value) => {
                self.scenario.goals[goal].points[index].value = self.reader(field).number(text)?;
            }
            Field::Point(goal, index, Axis::Satisfaction) => {
                self.scenario.goals[goal].points[index].satisfaction = self.reader(field).number(text)?;
            }
            Field::Point(goal, _, Axis::Bend) => {
                self.scenario.goals[goal].shape = Some(Shape::Exponential(self.reader(field).number(text)?))
            }
            Field::Period(cell, period) => self.accept_in_period(cell, period, text)?,
            Field::Cell(cell) => match (cell.described().kind, cell.described().kind.unit()) {
                (_, Some(_)) | (Kind::Flag | Kind::Choice(_), _) if text.is_empty() => {
                    self.set(cell, Value::Absent)
                }
                (Kind::Choice(words), _)
                    if text == cell.described().blank_in_words() && !words.contains(&text) =>
                {
                    self.set(cell, Value::Absent)
                }
                (Kind::Flag, _) => self.set(cell, Value::Flag(flag(text)?)),
                (Kind::Choice(words), _) => {
                    let word = words.iter().find(|word| word.eq_ignore_ascii_case(text));
                    self.set(
                        cell,
                        Value::Text(word.ok_or_else(|| format!("Choose {}.", text::alternatives(words)))?),
                    )
                }
                (Kind::PriceBreaks, _) => {
                    self.set(cell, Value::PriceBreaks(&self.reader(field).price_breaks(text)?))
                }
                (_, Some(_)) => self.set(cell, Value::Number(self.reader(field).number(text)?)),
                (Kind::Name, _) if cell.table.key_columns() == 1 => self.rename(cell, text)?,
                (Kind::Name, _) if cell.table == Table::Offers => self.change_supplier_of(cell, text),
                _ => self.set(cell, Value::Text(text)),
            },
        }
        Ok(())
    }

    /// Two ends that are typed one after the other may cross on the way, so the other's draft counts too.
    fn move_end(&mut self, goal: Goal, end: Axis, text: &str) -> Result<(), String> {
        let [ideal, unacceptable] = [Axis::Ideal, Axis::Unacceptable].map(|axis| Field::Point(goal, 0, axis));
        let value = self.reader(Field::Point(goal, 0, end)).number(text)?;
        let curve = &self.scenario.goals[goal];
        if curve.points.len() < 2 {
            return Err("A curve has two points at least.".into());
        }
        let other = if end == Axis::Ideal { unacceptable } else { ideal };
        let drafted = self.drafts.get(&other).and_then(|draft| self.reader(other).number(&draft.text).ok());
        let (best, worst) = match end {
            Axis::Ideal => (value, drafted.unwrap_or(curve.worst())),
            _ => (drafted.unwrap_or(curve.best()), value),
        };
        if best >= worst {
            return Err("The ideal must be below the unacceptable value.".into());
        }
        self.scenario.goals[goal] = super::curve::with_ends(curve, best, worst);
        if drafted.is_some() {
            self.drafts.remove(&other);
        }
        Ok(())
    }
}
