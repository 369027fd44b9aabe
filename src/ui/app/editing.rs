//! An edit, and what follows from it on the page.

use super::App;
use crate::editor::calendar::Decision;
use crate::editor::drag::Motion;
use crate::editor::{Action, Axis, Field, Work};
use crate::fuzzy::Goal;
use crate::scenario::{Cell, Edit, Place, Plant, Table};
use crate::text;
use crate::ui::view::{Analysis, Pane, Tab, View};
use crate::ui::widgets::notice::{self, Notice};
use crate::ui::{browser, form, import};
use std::rc::Rc;
use std::sync::Arc;

impl App {
    pub(super) fn edit(&mut self, action: Action) {
        let (before, aftermath) = (self.editor.work().clone(), Aftermath::of(&action, self));
        let effects = self.planning.edit(&mut self.editor, action);
        self.planner.carry_out(effects, &self.editor.work().scenario);
        let is_changed = !Rc::ptr_eq(&before, self.editor.work());
        let plant = self.editor.work().scenario.plant.clone();
        if is_changed {
            notice::withdraw_after_an_edit();
            self.saving.soon(self.editor.work(), self.planning.state());
            self.navigation.leave_link();
            self.example.take_if(|_| !Arc::ptr_eq(&before.scenario.plant, &plant));
        }
        match aftermath {
            Aftermath::Nothing => {}
            Aftermath::Added(table, row) => self.reveal(Place::Row(table, row)),
            Aftermath::Removed(table, row) => {
                Notice::lasting(removal(&before.scenario.plant, &plant, table, row))
                    .offering_until_an_edit("Undo the removal", self.callbacks.undo.clone())
                    .show()
            }
            Aftermath::Shortened(periods) => {
                let periods = text::counted(periods, plant.period_noun());
                Notice::lasting(format!(
                    "The calendar is {periods} shorter, and what lay past its new end is dropped."
                ))
                .offering_until_an_edit("Bring it back", self.callbacks.undo.clone())
                .show()
            }
            Aftermath::Placed(count) if is_changed => {
                let moved = self.editor.work().scenario.totals_moved_since(&before.scenario);
                let moved = (!moved.is_empty()).then(|| {
                    format!("Its goods leave the plan’s totals, which moves {}.", text::listed(&moved))
                });
                let verb = if count == 1 { "is" } else { "are" };
                Notice::lasting(format!(
                    "{} {verb} placed, and now under Orders placed.",
                    text::counted(count, "order")
                ))
                .listing(Vec::from_iter(moved))
                .offering_until_an_edit("Undo the placing", self.callbacks.undo.clone())
                .show()
            }
            Aftermath::Placed(_) => {}
            Aftermath::Imported(table) => {
                self.kept.discard::<import::Request>();
                match table {
                    // A grid by period shows what has been imported from it.
                    Some(_) if matches!(self.navigation.view(), View::Calendar(_)) => {}
                    Some(table) => self.show_table(table),
                    None => {
                        self.show_tab(Tab::Plan);
                        gloo::utils::window().scroll_to_with_x_and_y(0.0, 0.0);
                        if is_changed {
                            Notice::lasting("The scenario is refreshed.")
                                .offering_until_an_edit("Undo the refresh", self.callbacks.undo.clone())
                                .show()
                        }
                    }
                }
            }
        }
    }

    /// The order's fields stand above every table.
    fn show_table(&mut self, table: Table) {
        if table == Table::Order {
            self.show_tab(Tab::Scenario)
        } else {
            self.navigation.show(View::Scenario(table))
        }
    }

    /// Brings a place of the scenario into view, and gives it the focus.
    pub(super) fn reveal(&mut self, place: Place) {
        let in_table = |table, row| Field::Cell(Cell { table, row, column: 0 });
        let field = match place {
            Place::Operator => return self.navigation.show(View::Analysis(Analysis::Balance)),
            Place::Table(table) => {
                self.show_table(table);
                return browser::focus_soon(form::add_button_id(table));
            }
            Place::Curve(goal) => {
                let drafted = self.editor.work().drafts.keys().copied().find(|field| field.place() == place);
                drafted.unwrap_or(Field::Point(goal, 0, Axis::Ideal))
            }
            Place::Point(goal, index) => Field::Point(goal, index, Axis::Value),
            Place::Shape(goal) => Field::Point(goal, 0, Axis::Bend),
            Place::Row(table, row) => in_table(table, row),
            Place::Cell(cell) => {
                let Work { drafts, scenario, .. } = &**self.editor.work();
                let drafted = drafts.keys().copied().find(|field| field.place() == place);
                let is_list = scenario.plant.get(cell).periods().is_some();
                drafted.unwrap_or(if is_list { Field::Period(cell, 0) } else { Field::Cell(cell) })
            }
        };
        match field {
            Field::Point(goal, ..) => self.show_goal(goal),
            _ if field == Field::co2_target() => self.show_goal(Goal::Co2),
            Field::Cell(cell) => {
                self.show_table(cell.table);
                self.revealed = self.revealed.moved_to(cell);
            }
            Field::Period(cell, _) => {
                let grid = Pane::of(cell).map(View::Calendar);
                self.navigation.show(grid.unwrap_or(View::Scenario(cell.table)));
                self.revealed = self.revealed.moved_to(cell);
            }
        }
        browser::focus_soon(field.path());
    }
}

enum Aftermath {
    Nothing,
    Added(Table, usize),
    Removed(Table, usize),
    /// Into one table, or as a refresh.
    Imported(Option<Table>),
    /// So many orders.
    Placed(usize),
    /// By so many periods.
    Shortened(usize),
}

impl Aftermath {
    fn of(action: &Action, app: &App) -> Self {
        match *action {
            Action::AddRow(table) | Action::Mend(Edit::AddRow(table, _)) => {
                Self::Added(table, app.editor.work().scenario.plant.rows(table).count())
            }
            Action::Remedy(ref remedy) => Self::of(&Action::Mend(remedy.edit.clone()), app),
            Action::CopyRow(table, row) => Self::Added(table, row + 1),
            Action::RemoveRow(table, row) => Self::Removed(table, row),
            Action::Decide(Decision::Place(ref numbers, _)) => Self::Placed(numbers.len()),
            Action::Import(table, _) => Self::Imported(table),
            Action::LetGo | Action::Drag(Motion::Press(..)) if app.editor.periods_cut() > 0 => {
                Self::Shortened(app.editor.periods_cut())
            }
            _ => Self::Nothing,
        }
    }
}

/// "The component “Frame” is removed, with its 4 offers and 1 route."
fn removal(before: &Plant, after: &Plant, table: Table, row: usize) -> String {
    let lost = |other: Table| {
        let count = before.rows(other).count() - after.rows(other).count();
        (other != table && count > 0).then(|| text::counted(count, other.row_noun()))
    };
    let with = match &Table::LISTS.into_iter().filter_map(lost).collect::<Vec<_>>()[..] {
        [] if table == Table::Suppliers => ", with its fee. Its offers stay".into(),
        [] => String::new(),
        lost => format!(", with its {}", text::listed(lost)),
    };
    format!("The {} {} is removed{with}.", table.row_noun(), text::quoted(&before.row_name(table, row)))
}
