//! Where each part of the page goes, and how its callbacks become messages.

use super::document::Document;
use super::window::WindowEvent;
use super::{App, Msg};
use crate::editor::Action;
use crate::fuzzy::Goal;
use crate::ui::calendar;
use crate::ui::form::Form;
use crate::ui::goals::Goals;
use crate::ui::header::library::Library;
use crate::ui::header::{Command, Header};
use crate::ui::import::{self, Import, Opened};
use crate::ui::orders::Orders;
use crate::ui::panel::PanelProps;
use crate::ui::plan::PlanView;
use crate::ui::printout::{self, Matter};
use crate::ui::result::{self, ResultCard};
use crate::ui::shared::Shared;
use crate::ui::studies::Studies;
use crate::ui::tabs::TabBar;
use crate::ui::view::{Tab, View};
use crate::ui::widgets::notice::{self, NoticeBar};
use crate::ui::workspace::Workspace;
use yew::prelude::*;

/// Made once, since a part whose callback is new is drawn again.
pub struct Callbacks {
    pub send: Callback<Msg>,
    pub edit: Callback<Action>,
    pub open: Callback<Opened>,
    import: Callback<import::Request>,
    stop: Callback<()>,
    extend: Callback<()>,
    date_orders: Callback<time::Date>,
    command: Callback<Command>,
    file: Callback<web_sys::File>,
    result: Callback<result::Request>,
    show: Callback<View>,
    show_tab: Callback<Tab>,
    show_goal: Callback<Goal>,
    print: Callback<Matter>,
}

impl Callbacks {
    pub fn new(send: Callback<Msg>) -> Self {
        Self {
            edit: send.reform(Msg::Edit),
            // At once, so that a notice about what is opened can follow.
            open: send.reform(|opened: Opened| {
                notice::dismiss();
                Msg::Open(Document::new(opened.scenario, opened.plan).into())
            }),
            import: send.reform(|request| Msg::Import(Some(request))),
            stop: send.reform(|()| Msg::Result(result::Request::Stop)),
            extend: send.reform(|()| Msg::Command(Command::PlanOverWeeks)),
            date_orders: send.reform(Msg::DateOrders),
            command: send.reform(Msg::Command),
            file: send.reform(|file| Msg::Window(WindowEvent::Dropped(file))),
            result: send.reform(Msg::Result),
            show: send.reform(Msg::Show),
            show_tab: send.reform(Msg::ShowTab),
            show_goal: send.reform(Msg::ShowGoal),
            print: send.reform(Msg::Print),
            send,
        }
    }
}

impl App {
    pub(super) fn workspace(&self) -> Workspace {
        Workspace {
            work: Shared(self.editor.work().clone()),
            state: self.planning.state().clone(),
            typed: self.editor.typed(),
            onedit: self.callbacks.edit.clone(),
        }
    }

    pub(super) fn layout(&self) -> Html {
        let (on, workspace, tab) = (&self.callbacks, self.workspace(), self.navigation.view().tab());
        let plant = workspace.work.scenario.plant.clone();
        let printed =
            self.printing.as_ref().map(|matter| printout::view(matter, &workspace.state, self.order_date));
        html! {
            <>
                <Header can_undo={self.editor.can_undo()} can_redo={self.editor.can_redo()} has_plan={workspace.state.current().is_some()} has_calendar={plant.has_calendar()}
                    oncommand={&on.command} onfile={&on.file} />
                <NoticeBar ondownload={self.is_unsaved.then(|| on.command.reform(|()| Command::SaveJson))} />
                <main key={self.opened}>
                    if self.shows_library {
                        <Library open_key={self.saving.key()} revision={self.saves} onopen={on.send.reform(Msg::OpenStored)}
                            onrename={on.send.reform(Msg::Rename)} onclose={on.send.reform(|()| Msg::CloseLibrary)} />
                    }
                        <Goals workspace={workspace.clone()} chosen={self.goal} is_dragging={self.editor.is_dragging()} onchoose={&on.show_goal} />
                        <div class="details">
                            <div class="pinned">
                                <ResultCard workspace={workspace.clone()} seconds={self.planning.seconds()}
                                    is_dragging={self.editor.is_dragging()} onrequest={&on.result} />
                                <TabBar {tab} onchoose={&on.show_tab} />
                            </div>
                            <div id="panel" class="panel stack" role="tabpanel" aria-labelledby={tab.names().1}>{self.panel(workspace)}</div>
                        </div>
                </main>
                {printed}
            </>
        }
    }

    fn panel(&self, workspace: Workspace) -> Html {
        let (on, date, view) = (&self.callbacks, self.order_date, self.navigation.view());
        let at_rest = self.at_drag_start.as_ref().unwrap_or(&workspace).clone();
        let of_calendar = (!workspace.work.scenario.plant.is_single_order()).then(|| {
            calendar::panel(PanelProps {
                view,
                workspace: workspace.clone(),
                at_rest: at_rest.clone(),
                example: self.example,
                date,
                revealed: self.revealed,
                onshow: on.show.clone(),
                onimport: on.import.clone(),
                onprint: on.print.clone(),
                onstop: on.stop.clone(),
                onextend: on.extend.clone(),
            })
        });
        let import = self.import.clone().filter(|_| view.tab() == Tab::Scenario).map(|request| {
            html! {
                <Import scenario={Shared::new(at_rest.work.scenario.clone())} {request} onopen={&on.open}
                    onapply={on.edit.reform(|(table, plant)| Action::SetTable(table, plant))}
                    onclose={on.send.reform(|()| Msg::Import(None))} />
            }
        });
        let content = of_calendar.flatten().unwrap_or_else(|| match view {
            View::Plan | View::Calendar(_) => {
                html! { <PlanView {workspace} example={self.example} {date} is_dragging={self.editor.is_dragging()} onprint={&on.print} /> }
            }
            View::Orders => html! { <Orders workspace={at_rest} {date} ondate={&on.date_orders} onprint={&on.print} /> },
            View::Scenario(table) => html! {
                <Form workspace={at_rest} {table} revealed={self.revealed} onshow={&on.show} onimport={&on.import} onextend={&on.extend} />
            },
            View::Analysis(analysis) => html! { <Studies workspace={at_rest} {analysis} onshow={&on.show} onopen={&on.open} /> },
        });
        html! { <>{import}{content}</> }
    }
}
