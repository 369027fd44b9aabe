//! Where each part of the page goes, and how its callbacks become messages.

use super::document::Document;
use super::tab_panel::TabPanel;
use super::window::WindowEvent;
use super::{App, Msg};
use crate::editor::Action;
use crate::formats::carried::Opened;
use crate::fuzzy::Goal;
use crate::ui::goals::Goals;
use crate::ui::header::library::Library;
use crate::ui::header::{Command, Header};
use crate::ui::panel::{PanelProps, Requests};
use crate::ui::printout;
use crate::ui::result::{self, ResultCard};
use crate::ui::settings::Setting;
use crate::ui::shared::Shared;
use crate::ui::tabs::TabBar;
use crate::ui::view::Tab;
use crate::ui::widgets::notice::{self, Notice, NoticeBar};
use crate::ui::workspace::Workspace;
use yew::prelude::*;

const FOLDED: &str = "folded";

/// Made once, since a part whose callback is new is drawn again.
pub struct Callbacks {
    pub send: Callback<Msg>,
    pub edit: Callback<Action>,
    pub undo: Callback<()>,
    pub requests: Requests,
    command: Callback<Command>,
    file: Callback<Vec<web_sys::File>>,
    result: Callback<result::Request>,
    show_tab: Callback<Tab>,
    show_goal: Callback<Goal>,
    fold_goals: Callback<bool>,
}

impl Callbacks {
    pub fn new(send: Callback<Msg>) -> Self {
        let requests = Requests {
            show: send.reform(Msg::Show),
            set: send.reform(Msg::Set),
            import: send.reform(Msg::Import),
            // At once, so that a notice about what is opened can follow.
            open: send.reform(|opened: Opened| {
                match opened.warnings.is_empty() {
                    true => notice::dismiss(),
                    false => {
                        Notice::lasting("The file is open, but check this.").listing(opened.warnings).show()
                    }
                }
                Msg::Open(Document::new(opened.scenario, opened.plan).into())
            }),
            open_example: send.reform(Msg::OpenExampleInPlace),
            print: send.reform(Msg::Print),
            stop: send.reform(|()| Msg::Result(result::Request::Stop)),
            let_lots_move: send.reform(|()| Msg::LetLotsMove),
            extend: send.reform(|()| Msg::Command(Command::PlanOverWeeks)),
            note_storage: send.reform(|()| Msg::StorageChanged),
        };
        Self {
            edit: send.reform(Msg::Edit),
            undo: send.reform(|()| Msg::Edit(Action::Undo)),
            command: send.reform(Msg::Command),
            file: send.reform(|files| Msg::Window(WindowEvent::Dropped(files))),
            result: send.reform(Msg::Result),
            show_tab: send.reform(Msg::ShowTab),
            show_goal: send.reform(Msg::ShowGoal),
            fold_goals: requests
                .set
                .reform(|folds: bool| vec![(Setting::Goals, folds.then(|| FOLDED.into()))]),
            requests,
            send,
        }
    }
}

impl App {
    pub(super) fn layout(&self) -> Html {
        let on = &self.callbacks;
        let workspace = Workspace {
            work: Shared(self.editor.work().clone()),
            state: self.planning.state().clone(),
            typed: self.editor.typed(),
            drag: self.editor.drag(),
            is_dragging: self.editor.is_dragging(),
            onedit: on.edit.clone(),
        };
        let panel = PanelProps {
            view: self.navigation.view(),
            settings: self.navigation.settings().clone(),
            kept: self.kept.clone(),
            workspace: workspace.clone(),
            example: self.example,
            date: self.order_date(),
            revealed: self.revealed,
            storage_revision: self.storage_revision,
            on: on.requests.clone(),
        };
        let tab = panel.view.tab();
        let is_folded = panel.settings.get(Setting::Goals) == Some(FOLDED);
        html! {
            <>
                <Header can_undo={self.editor.can_undo()} can_redo={self.editor.can_redo()} has_plan={workspace.state.current().is_some()}
                    has_calendar={workspace.work.scenario.plant.has_calendar()} oncommand={&on.command} onfile={&on.file} />
                <NoticeBar ondownload={self.is_unsaved.then(|| on.command.reform(|()| Command::SaveJson))} />
                <main key={self.opened} class={is_folded.then_some("folded")}>
                    if self.shows_library {
                        <Library open_key={self.saving.key()} revision={self.storage_revision} onopen={on.send.reform(Msg::OpenStored)}
                            onrename={on.send.reform(Msg::Rename)} onchange={&on.requests.note_storage} onclose={on.send.reform(|()| Msg::CloseLibrary)} />
                    }
                    <Goals workspace={workspace.clone()} chosen={self.goal} {is_folded}
                        onchoose={&on.show_goal} onfold={&on.fold_goals} />
                    <div class="details">
                        <div class="pinned">
                            <ResultCard workspace={workspace.clone()} onrequest={&on.result} />
                            <TabBar {tab} onchoose={&on.show_tab} />
                        </div>
                        <div id="panel" class="panel stack" role="tabpanel" aria-labelledby={tab.names().1}><TabPanel ..panel /></div>
                    </div>
                </main>
                if let Some(printing) = &self.printing { {printout::view(&printing.matter, &workspace)} }
            </>
        }
    }
}
