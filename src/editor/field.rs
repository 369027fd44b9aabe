//! The places that a user types in, and the way from their text into the scenario and back.

use super::{Draft, Work};
use crate::formats::number;
use crate::fuzzy::{Goal, Shape};
use crate::scenario::{Cell, Fault, Kind, Place, Table, Unit, Value};
use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Axis {
    Value,
    Satisfaction,
    /// An exponential shape's `s`, which goes with the first point.
    Bend,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    Cell(Cell),
    Point(Goal, usize, Axis),
}

impl Axis {
    const ALL: [Axis; 3] = [Axis::Value, Axis::Satisfaction, Axis::Bend];

    fn key(self) -> &'static str {
        match self {
            Axis::Value => "value",
            Axis::Satisfaction => "satisfaction",
            Axis::Bend => "bend",
        }
    }
}

impl Field {
    pub fn place(self) -> Place {
        match self {
            Field::Cell(cell) => Place::Cell(cell),
            Field::Point(goal, _, Axis::Bend) => Place::Shape(goal),
            Field::Point(goal, index, _) => Place::Point(goal, index),
        }
    }

    /// A name that stays the same when tables gain columns. It is stored, and is the input's id.
    pub fn path(self) -> String {
        match self {
            Field::Cell(cell) => format!("{}-{}-{}", cell.table.key(), cell.row, cell.described().key),
            Field::Point(goal, index, axis) => {
                format!("{}-{index}-{}", goal.key(), axis.key())
            }
        }
    }

    /// The field of `work` with this path, if there is one.
    pub fn at(path: &str, work: &Work) -> Option<Self> {
        let [group, row, key] = path.split('-').collect::<Vec<_>>()[..] else { return None };
        let row: usize = row.parse().ok()?;
        if let Some(goal) = Goal::ALL.into_iter().find(|goal| goal.key() == group) {
            let axis = Axis::ALL.into_iter().find(|axis| axis.key() == key)?;
            return (row < work.scenario.goals[goal].points.len()).then_some(Field::Point(goal, row, axis));
        }
        let table = Table::ALL
            .into_iter()
            .find(|table| table.key() == group && row < work.scenario.plant.rows(*table).count())?;
        Some(Field::Cell(Cell { table, row, column: table.column(key)? }))
    }
}

impl Work {
    pub fn text_of(&self, field: Field) -> String {
        if let Some(draft) = self.drafts.get(&field) {
            return draft.text.clone();
        }
        match field {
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
            Field::Cell(cell) => self.scenario.plant.get(cell).in_words(cell.described().kind.unit()),
        }
    }

    pub fn draft_faults(&self) -> impl Iterator<Item = Fault> + '_ {
        self.drafts.iter().map(|(field, draft)| Fault::new(field.place(), &draft.cause))
    }

    pub(super) fn enter(&mut self, field: Field, text: String) {
        self.drafts.remove(&field);
        if let Err(cause) = self.accept(field, text.trim()) {
            self.drafts.insert(field, Draft { text, cause });
        }
    }

    fn accept(&mut self, field: Field, text: &str) -> Result<(), String> {
        match field {
            Field::Point(goal, index, Axis::Value) => {
                self.scenario.goals[goal].points[index].value = number::typed(text, Unit::of(goal))?;
            }
            Field::Point(goal, index, Axis::Satisfaction) => {
                self.scenario.goals[goal].points[index].satisfaction = number::typed(text, Unit::Share)?;
            }
            Field::Point(goal, _, Axis::Bend) => {
                self.scenario.goals[goal].shape = Some(Shape::Exponential(number::typed(text, Unit::Units)?))
            }
            Field::Cell(cell) => match (cell.described().kind, cell.described().kind.unit()) {
                (_, Some(_)) if text.is_empty() => self.set(cell, Value::Absent),
                (Kind::PriceBreaks, _) => {
                    self.set(cell, Value::PriceBreaks(&number::price_breaks(text, number::TYPED)?))
                }
                (kind, Some(_)) => self.set(cell, Value::Number(number::read(text, kind, number::TYPED)?)),
                (Kind::Name, _) if cell.table.key_columns() == 1 => self.rename(cell, text)?,
                _ => self.set(cell, Value::Text(text)),
            },
        }
        Ok(())
    }
}
