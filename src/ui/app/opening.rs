//! Going on to another scenario, by the address or by the user's choice.

use super::document::{Arrival, Document, Source};
use super::{App, Msg};
use crate::editor::{Editor, guide};
use crate::fuzzy::Goal;
use crate::ui::browser::address;
use crate::ui::panel::Revealed;
use crate::ui::storage;
use crate::ui::storage::autosave::Autosave;
use crate::ui::studies::compare::UnstoredPins;
use crate::ui::view::View;
use crate::ui::widgets::notice;
use wasm_bindgen_futures::spawn_local;

fn first_view(document: &Document) -> View {
    guide::next_table(&document.work.scenario.plant).map_or(View::Plan, View::Scenario)
}

impl App {
    /// After Back, Forward, or a link that differs in its fragment alone.
    pub(super) fn follow_address(&mut self) {
        if address::visit().as_deref() == Some(self.navigation.visit()) {
            return self.navigation.follow_address(View::Plan);
        }
        notice::dismiss();
        self.saving.now();
        let send = self.callbacks.send.clone();
        spawn_local(async move { send.emit(Msg::Arrive(Arrival::by_address().await.map(Box::new))) });
    }

    pub(super) fn arrive(&mut self, Arrival { document, visit }: Arrival) {
        let link =
            if let Source::Link(fragment, _) = &document.source { Some(fragment.clone()) } else { None };
        self.navigation.arrive(visit, link, first_view(&document));
        self.take_up(document);
    }

    pub(super) fn open_stored(&mut self, key: String) {
        notice::dismiss();
        self.saving.now();
        let send = self.callbacks.send.clone();
        spawn_local(async move {
            if let Some(stored) = Document::from_storage(key).await {
                send.emit(Msg::Open(stored.into()));
            }
        });
    }

    pub(super) fn replace_with(&mut self, document: Document) {
        notice::dismiss();
        self.open(document);
    }

    pub(super) fn open(&mut self, document: Document) {
        // Not on arrival, where an example may only stand in for stored work that cannot be read.
        if let Source::Example(example) = document.source {
            storage::note_example(example as usize);
        }
        self.navigation.start(first_view(&document));
        self.take_up(document);
    }

    fn take_up(&mut self, Document { work, plan, source }: Document) {
        if work.scenario.asked_target().is_some() {
            self.goal = Goal::Co2;
        }
        self.editor = Editor::new(work);
        let effects = self.planning.start_over(&mut self.editor, plan.as_ref());
        self.planner.carry_out(effects, &self.editor.work().scenario);
        self.kept.clear();
        self.example = None;
        self.revealed = Revealed::default();
        self.shows_library = false;
        self.is_unsaved = false;
        self.opened += 1;
        let visit = self.navigation.visit();
        self.saving.switch_to(Autosave::new(visit));
        // After a reload a link is still in the address, and an example is still the same.
        match source {
            Source::New => self.saving.soon(self.editor.work(), self.planning.state()),
            Source::Stored(key, text) => self.saving.switch_to(Autosave::resume(visit, &key, &text)),
            Source::Example(example) => {
                self.example = Some(example);
                storage::note_open_in_visit(visit, &(example as usize).to_string());
            }
            Source::Link(_, pins) => self.kept.keep(UnstoredPins(pins)),
        }
    }
}
