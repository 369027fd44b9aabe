//! The way from a single order to a calendar, and the wait for the binary that can show one.

use super::{App, Msg, handover};
use crate::editor::Action;
use crate::ui::extension;
use crate::ui::view::{Pane, View};
use crate::ui::widgets::notice::Notice;

impl App {
    pub(super) fn suit_the_plant(&mut self) {
        let plant = self.editor.work().scenario.plant.clone();
        self.navigation.suit(&plant);
        if extension::is_lacking_for(&plant) {
            self.load_calendars(false);
        }
    }

    fn load_calendars(&mut self, extends: bool) {
        if !std::mem::replace(&mut self.is_loading_calendars, true) {
            let send = self.callbacks.send.clone();
            wasm_bindgen_futures::spawn_local(async move {
                send.emit(Msg::CalendarsLoaded(handover::load().await, extends))
            });
        }
    }

    pub(super) fn plan_over_weeks(&mut self) {
        if !self.planning.state().faults.is_empty() {
            return Notice::problem("Fill in and mend the order first. It then becomes a calendar.").show();
        }
        let Some(calendars) = extension::installed() else {
            Notice::passing("Loading the calendar…").show();
            return self.load_calendars(true);
        };
        let (work, notes) = calendars.over_several_weeks(self.editor.work());
        self.edit(Action::Replace(work.into()));
        self.navigation.show(View::Calendar(Pane::Forecast));
        Notice::lasting("The order is now a calendar.")
            .listing(notes)
            .offering_undo("Back to one order", self.callbacks.edit.reform(|()| Action::Undo))
            .show();
    }
}
