//! The way from a single order to a calendar.

use super::App;
use crate::editor::{Action, calendar};
use crate::ui::browser::dates;
use crate::ui::view::{Pane, View};
use crate::ui::widgets::notice::Notice;

impl App {
    pub(super) fn plan_over_weeks(&mut self) {
        if !self.planning.state().faults.is_empty() {
            return Notice::problem("Fill in and mend the order first. It then becomes a calendar.").show();
        }
        let (work, notes) = calendar::over_several_weeks(self.editor.work(), dates::today());
        self.edit(Action::Replace(work.into()));
        self.navigation.show(View::Calendar(Pane::Forecast));
        Notice::lasting("The order is now a calendar.")
            .listing(notes)
            .offering_undo("Back to one order", self.callbacks.edit.reform(|()| Action::Undo))
            .show();
    }
}
