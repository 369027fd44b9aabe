//! The scenario as it is being edited, with undo. Nothing here knows of a browser.

pub mod calendar;
pub mod changes;
pub mod curve;
pub mod examples;
mod field;
pub mod guide;
mod periods;
pub mod range;
mod rows;
pub mod state;
pub mod stored;
mod suppliers;
#[cfg(test)]
mod tests;
pub mod tracker;
pub mod weights;

pub use field::{Axis, Field};

use crate::analysis::diagnosis::Edit;
use crate::analysis::fit;
use crate::analysis::payoff::Extremes;
use crate::fuzzy::{Curve, Goal, Goals, Operator, Origin};
use crate::scenario::{Cell, Plant, Scenario, Table, Value};
use std::collections::BTreeMap;
use std::rc::Rc;

const MOST_STEPS: usize = 200;
/// Each step may hold a copy of the tables, so large plants get fewer.
const MOST_ROWS_REMEMBERED: usize = 500_000;

/// Text that cannot go into the scenario as it stands. It stays in its field until it is mended.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub text: String,
    pub cause: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Work {
    pub scenario: Scenario,
    pub drafts: BTreeMap<Field, Draft>,
    /// How often the calendar has been rolled forward since it was opened. It lines two plans up.
    pub closed_periods: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// The whole text of a field, after a keystroke.
    Type(Field, String),
    /// A curve while it is held.
    Drag(Goal, Curve),
    /// The end of typing or dragging: the next change is a step of its own.
    LetGo,
    /// The text of each field, as if typed. Rows past a table's end are added.
    Enter(Vec<(Field, String)>),
    Tick(Cell, bool),
    SetCurve(Goal, Curve),
    SetGoals(Goals),
    SetOperator(Operator),
    /// The operator while a slider is held.
    Balance(Operator),
    AddRow(Table),
    CopyRow(Table, usize),
    RemoveRow(Table, usize),
    RenameSupplier(String, String),
    /// The plant after an import into one table.
    SetTable(Table, Rc<Plant>),
    Mend(Edit),
    /// The work as a calendar, or rolled forward.
    Replace(Rc<Work>),
    Undo,
    Redo,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Gesture {
    Typing(Field),
    /// A goal's curve, or without one a slider of the operator.
    Dragging(Option<Goal>),
}

pub struct Editor {
    work: Rc<Work>,
    past: Vec<Rc<Work>>,
    future: Vec<Rc<Work>>,
    gesture: Option<Gesture>,
    typed: Option<(Field, Rc<str>)>,
}

impl Editor {
    pub fn new(work: Work) -> Self {
        Self { work: Rc::new(work), past: Vec::new(), future: Vec::new(), gesture: None, typed: None }
    }

    pub fn work(&self) -> &Rc<Work> {
        &self.work
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn is_dragging(&self) -> bool {
        matches!(self.gesture, Some(Gesture::Dragging(_)))
    }

    pub fn is_dragging_a_curve(&self) -> bool {
        matches!(self.gesture, Some(Gesture::Dragging(Some(_))))
    }

    /// The field that is being typed in, with its very text, or "1.0" would turn into "1" under the cursor.
    pub fn typed(&self) -> Option<(Field, Rc<str>)> {
        self.typed.clone()
    }

    /// How many periods the typing that is under way has cut off the calendar's end.
    pub fn periods_cut(&self) -> usize {
        let before = self
            .past
            .last()
            .filter(|_| self.gesture.is_some() && self.work.scenario.plant.order.periods.is_some());
        before.map_or(0, |before| before.periods().saturating_sub(self.work.periods()))
    }

    /// Fits the curves that the scenario leaves out. That is no step of the user's, and so none to undo.
    pub fn fit_left_out(&mut self, extremes: &Extremes) {
        if self.work.leaves_a_curve_out() {
            let goals = fit::left_out(&self.work.scenario.goals, extremes);
            if goals != self.work.scenario.goals {
                Rc::make_mut(&mut self.work).scenario.goals = goals;
            }
        }
    }

    /// Returns whether it took a new step, and did not go on with a drag or with typing.
    pub fn apply(&mut self, action: Action) -> bool {
        self.typed =
            if let Action::Type(field, text) = &action { Some((*field, text.as_str().into())) } else { None };
        let gesture = match &action {
            Action::Type(field, _) => Some(Gesture::Typing(*field)),
            Action::Drag(goal, _) => Some(Gesture::Dragging(Some(*goal))),
            Action::Balance(_) => Some(Gesture::Dragging(None)),
            _ => None,
        };
        let continues = gesture.is_some() && gesture == self.gesture;
        self.gesture = None;
        match action {
            Action::Undo => step(&mut self.past, &mut self.work, &mut self.future),
            Action::Redo => step(&mut self.future, &mut self.work, &mut self.past),
            action => {
                // A gesture is redone from its start each time, so what it passes through leaves no trace.
                let mut work = Work::clone(self.past.last().filter(|_| continues).unwrap_or(&self.work));
                work.apply(action);
                if !continues && work == *self.work {
                    return false;
                }
                let before = std::mem::replace(&mut self.work, Rc::new(work));
                if !continues {
                    self.remember(before);
                }
                self.gesture = gesture;
            }
        }
        !continues
    }

    fn remember(&mut self, before: Rc<Work>) {
        let most = (MOST_ROWS_REMEMBERED / (1 + before.scenario.plant.row_count())).clamp(10, MOST_STEPS);
        self.past.push(before);
        self.past.drain(..self.past.len().saturating_sub(most));
        self.future.clear();
    }
}

fn step(from: &mut Vec<Rc<Work>>, present: &mut Rc<Work>, to: &mut Vec<Rc<Work>>) {
    if let Some(work) = from.pop() {
        to.push(std::mem::replace(present, work));
    }
}

impl From<Scenario> for Work {
    fn from(scenario: Scenario) -> Self {
        Self { scenario, drafts: BTreeMap::new(), closed_periods: 0 }
    }
}

impl Work {
    pub fn leaves_a_curve_out(&self) -> bool {
        Goal::ALL.iter().any(|&goal| self.scenario.goals[goal].origin != Origin::Given)
    }

    fn plant(&mut self) -> &mut Plant {
        Rc::make_mut(&mut self.scenario.plant)
    }

    fn set(&mut self, cell: Cell, value: Value) {
        self.drafts.remove(&Field::Cell(cell));
        if self.scenario.plant.get(cell) != value {
            self.plant().set(cell, value);
        }
    }

    fn set_curve(&mut self, goal: Goal, curve: Curve) {
        self.drafts.retain(|field, _| !matches!(field, Field::Point(of, ..) if *of == goal));
        self.scenario.goals[goal] = Curve { origin: Origin::Given, ..curve };
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Type(field, text) => self.enter(field, text),
            Action::Drag(goal, curve) | Action::SetCurve(goal, curve) => self.set_curve(goal, curve),
            Action::SetGoals(goals) => {
                Goal::ALL.into_iter().for_each(|goal| self.set_curve(goal, goals[goal].clone()));
                self.scenario.goals.operator = goals.operator;
            }
            Action::Balance(operator) | Action::SetOperator(operator) => {
                self.scenario.goals.operator = operator
            }
            Action::Enter(fields) => {
                for (field, text) in fields {
                    if let Field::Cell(Cell { table, row, .. }) = field
                        && row == self.scenario.plant.rows(table).count()
                    {
                        self.plant().rows_mut(table).append();
                    }
                    self.enter(field, text);
                }
            }
            Action::Replace(work) => *self = Work::clone(&work),
            Action::Tick(cell, flag) => self.set(cell, Value::Flag(flag)),
            Action::AddRow(table) => self.add_row(table, None),
            Action::CopyRow(table, row) => self.copy_row(table, row),
            Action::RemoveRow(table, row) => self.remove_row(table, row),
            Action::SetTable(table, plant) => {
                self.drafts.retain(|field, _| field.cell().is_none_or(|cell| cell.table != table));
                self.scenario.plant = plant;
            }
            Action::RenameSupplier(old, new) => self.rename_supplier(&old, &new),
            Action::Mend(Edit::Set(values)) => {
                for (cell, value) in values {
                    self.drafts.retain(|field, _| field.cell() != Some(cell));
                    self.set(cell, value.into());
                }
            }
            Action::Mend(Edit::SetByPeriod(lists)) => {
                lists.iter().for_each(|(cell, values)| self.set(*cell, Value::ByPeriod(values)))
            }
            Action::Mend(Edit::Tick(cells, flag)) => {
                cells.into_iter().for_each(|cell| self.set(cell, Value::Flag(flag)))
            }
            Action::Mend(Edit::AddRow(table, component)) => self.add_row(table, component),
            Action::Mend(Edit::All(edits)) => {
                edits.into_iter().for_each(|edit| self.apply(Action::Mend(edit)))
            }
            Action::LetGo | Action::Undo | Action::Redo => {}
        }
    }
}
