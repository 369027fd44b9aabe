//! The way from a single order to a calendar.

use super::App;
use crate::editor::{Action, calendar};
use crate::fuzzy::Goal;
use crate::scenario::{Cell, Edit, Table};
use crate::text;
use crate::ui::browser::dates;
use crate::ui::view::{Pane, View};
use crate::ui::widgets::notice::{self, Notice};

impl App {
    pub(super) fn plan_over_weeks(&mut self) {
        if !self.planning.state().faults.is_empty() && self.editor.work().scenario.plant.row_count() > 0 {
            return Notice::problem("Fill in and mend the order first. It then becomes a calendar.").show();
        }
        let (work, notes) = calendar::over_several_weeks(self.editor.work(), dates::today());
        self.edit(Action::Replace(work.into()));
        self.navigation.show(View::Calendar(Pane::Forecast));
        let work = self.editor.work();
        let notice = match work.scenario.plant.order.co2_cap_kg {
            Some(cap) => self.asking_about(cap, work.periods()),
            None => Notice::lasting("The order is now a calendar."),
        };
        notice.listing(notes).offering_until_an_edit("Back to one order", self.callbacks.undo.clone()).show();
    }

    /// A cap is on all periods together, and was given for one order.
    fn asking_about(&self, cap: f64, periods: usize) -> Notice {
        let noun = self.editor.work().scenario.plant.period_noun();
        let kg = |amount: f64| text::objective(Goal::Co2, amount, "");
        let set = |cap: Option<f64>| {
            let edit = Edit::Set(vec![(Cell::at(Table::Order, 0, "co2_cap_kg"), cap)]);
            self.callbacks.edit.reform(move |()| Action::Mend(edit.clone()))
        };
        let scaled = cap * periods as f64;
        Notice::lasting(format!(
            "The order is now a calendar. Its CO₂ cap of {} now covers all {} together. Is that right?",
            kg(cap),
            text::counted(periods, noun)
        ))
        .offering("Yes, keep it", (|()| notice::dismiss()).into())
        .offering(format!("Allow that much a {noun}: {}", kg(scaled)), set(Some(scaled)))
        .offering("No cap", set(None))
    }
}
