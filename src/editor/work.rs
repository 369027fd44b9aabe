//! A scenario with its unfinished text, and each change that can be made to it.

use super::Field;
use super::calendar::Decision;
use super::drag::Motion;
use crate::fuzzy::{Curve, Goal, Goals, Operator, Origin};
use crate::report::Remedy;
use crate::scenario::{Against, Asked, Baseline, Cell, Edit, Plant, Scenario, Table, Value};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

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
    Drag(Motion),
    /// The end of typing, or of holding a slider: the next change is a step of its own.
    LetGo,
    /// The text of each field, as if typed. Rows past a table's end are added.
    Enter(Vec<(Field, String)>),
    Tick(Cell, bool),
    SetCurve(Goal, Curve),
    SetGoals(Goals),
    /// The same, with no CO₂ target left.
    SetCompromise(Goals),
    SetOperator(Operator),
    SetTarget(Option<Asked>),
    /// With the plan, if it is a chosen one.
    SetBaseline(Against, Option<Arc<Baseline>>),
    /// The operator while a slider is held.
    Balance(Operator),
    AddRow(Table),
    CopyRow(Table, usize),
    RemoveRow(Table, usize),
    RenameSupplier(String, String),
    /// The scenario after an import into one table, or after a refresh. Only a refresh may move the curves.
    Import(Option<Table>, Box<Scenario>),
    Mend(Edit),
    /// An edit that an analysis has tried.
    Remedy(Box<Remedy>),
    /// The work as a calendar, or rolled forward.
    Replace(Rc<Work>),
    /// It needs the plan on show, so planning turns it into the work that it gives.
    Decide(Decision),
    Undo,
    Redo,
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

    pub(super) fn plant(&mut self) -> &mut Plant {
        Arc::make_mut(&mut self.scenario.plant)
    }

    pub(super) fn set(&mut self, cell: Cell, value: Value) {
        self.drafts.remove(&Field::Cell(cell));
        if self.scenario.plant.get(cell) != value {
            self.plant().set(cell, value);
        }
    }

    pub(super) fn ask_for_target(&mut self, asked: Option<Asked>) {
        self.drafts.remove(&Field::co2_target());
        self.scenario.ask_for_target(asked);
    }

    fn set_curve(&mut self, goal: Goal, curve: Curve) {
        self.drafts.retain(|field, _| !matches!(field, Field::Point(of, ..) if *of == goal));
        self.scenario.goals[goal] = Curve { origin: Origin::Given, ..curve };
    }

    pub fn apply(&mut self, action: Action) {
        match action {
            Action::Type(field, text) => self.enter(field, text),
            Action::SetCurve(goal, curve) => self.set_curve(goal, curve),
            Action::SetGoals(goals) => {
                Goal::ALL.into_iter().for_each(|goal| self.set_curve(goal, goals[goal].clone()));
                self.scenario.goals.operator = goals.operator;
            }
            Action::SetCompromise(goals) => {
                self.ask_for_target(None);
                self.apply(Action::SetGoals(goals));
            }
            Action::Balance(operator) | Action::SetOperator(operator) => {
                self.scenario.goals.operator = operator
            }
            Action::SetTarget(asked) => self.ask_for_target(asked),
            Action::SetBaseline(against, baseline) => {
                (self.scenario.target.against, self.scenario.target.baseline) = (against, baseline);
                self.scenario.set_target_kg(None);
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
            Action::Import(table, scenario) => {
                let Scenario { plant, imported, goals, .. } = *scenario;
                for goal in Goal::ALL
                    .into_iter()
                    .filter(|&goal| table.is_none() && goals[goal].origin == Origin::Given)
                {
                    self.scenario.goals[goal] = goals[goal].clone();
                }
                let before = std::mem::replace(&mut self.scenario.plant, plant.clone());
                self.scenario.imported = imported;
                self.closed_periods +=
                    before.date_after(0.0).map_or(0, |start| plant.periods_since(start).max(0)) as usize;
                if before.order.start_date != plant.order.start_date {
                    self.scenario.resume_percentage();
                }
                let is_untouched = |cell: Cell| {
                    cell.row < plant.rows(cell.table).count()
                        && plant.row_name(cell.table, cell.row) == before.row_name(cell.table, cell.row)
                        && plant.get(cell) == before.get(cell)
                };
                self.drafts.retain(|field, _| field.cell().is_none_or(is_untouched));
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
            Action::Remedy(remedy) => self.apply(Action::Mend(remedy.edit)),
            Action::Mend(Edit::Choose(cell, word)) => self.set(cell, Value::Text(&word)),
            Action::Mend(Edit::AddRow(table, component)) => self.add_row(table, component),
            Action::Mend(Edit::All(edits)) => {
                edits.into_iter().for_each(|edit| self.apply(Action::Mend(edit)))
            }
            Action::Decide(_) | Action::Drag(_) | Action::LetGo | Action::Undo | Action::Redo => {}
        }
    }
}
