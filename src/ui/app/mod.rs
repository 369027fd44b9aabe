//! The page's state, and the one place where it changes.

mod calendars;
mod document;
mod editing;
mod layout;
mod navigation;
mod opening;
mod planner;
mod printing;
mod saving;
mod sharing;
mod tab_panel;
mod window;

use super::browser::{self, dates};
use super::header::{Command, library};
use super::kept::{self, Kept};
use super::panel::Revealed;
use super::settings::{Changes, Setting};
use super::shared::Shared;
use super::storage::Written;
use super::view::{Analysis, Tab, View};
use super::widgets::notice::{self, Notice};
use super::workers::export;
use super::{explore, import, printout, result};
use crate::editor::examples::Example;
use crate::editor::planning::{Event, Pause, Planning};
use crate::editor::state::{Shown, Verdict};
use crate::editor::{Action, Editor, Field};
use crate::fuzzy::Goal;
use crate::scenario::{Cell, Table};
use crate::worker::analyst::Export;
use document::{Arrival, Document};
use gloo::events::EventListener;
use layout::Callbacks;
use navigation::Navigation;
use planner::{Planner, Reported};
use printing::Printing;
use saving::Saving;
use std::rc::Rc;
use window::WindowEvent;
use yew::prelude::*;

pub enum Msg {
    Edit(Action),
    Planning(Reported),
    Command(Command),
    Result(result::Request),
    Window(WindowEvent),
    /// Absent if the address holds nothing that opens.
    Arrive(Option<Box<Arrival>>),
    Open(Box<Document>),
    OpenStored(String),
    OpenExampleInPlace(Example),
    Rename(String),
    Written(Written),
    StorageChanged,
    CloseLibrary,
    Import(import::Request),
    Keep(kept::Change),
    Show(View),
    Set(Changes),
    ShowTab(Tab),
    ShowGoal(Goal),
    Print(printout::Matter),
    LetLotsMove,
}

#[derive(Properties, PartialEq)]
pub struct Props {
    first: Shared<Arrival>,
}

pub struct App {
    callbacks: Callbacks,
    editor: Editor,
    planning: Planning,
    planner: Planner,
    saving: Rc<Saving>,
    navigation: Navigation,
    kept: Kept,
    /// The example that the open work still is.
    example: Option<Example>,
    /// The one that a narrow screen shows.
    goal: Goal,
    revealed: Revealed,
    printing: Option<Printing>,
    shows_library: bool,
    /// The latest changes are in memory alone.
    is_unsaved: bool,
    storage_revision: usize,
    /// Counts the scenarios opened, so that each starts with fresh components.
    opened: usize,
    _listeners: Vec<EventListener>,
}

pub async fn start() {
    let first = Shared::new(Arrival::first().await);
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has the element");
    yew::Renderer::<App>::with_root_and_props(root, Props { first }).render();
}

impl Component for App {
    type Message = Msg;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let send = context.link().callback(|message| message);
        let first = Arrival::clone(&context.props().first);
        let saving = Saving::new(send.reform(Msg::Written));
        let for_leaving = saving.clone();
        let mut app = Self {
            _listeners: window::listen(
                &send.reform(Msg::Window),
                &Callback::from(move |()| for_leaving.before_leaving()),
            ),
            editor: Editor::new(first.document.work.clone()),
            planning: Planning::default(),
            planner: Planner::new(send.reform(Msg::Planning)),
            kept: Kept::new(send.reform(Msg::Keep)),
            callbacks: Callbacks::new(send),
            saving,
            navigation: Navigation::default(),
            example: None,
            goal: Goal::Cost,
            revealed: Revealed::default(),
            printing: None,
            shows_library: false,
            is_unsaved: false,
            storage_revision: 0,
            opened: 0,
        };
        app.arrive(first);
        app.navigation.suit(&app.editor.work().scenario.plant);
        app
    }

    fn update(&mut self, _: &Context<Self>, message: Msg) -> bool {
        match message {
            Msg::Edit(action) => self.edit(action),
            Msg::Planning(reported) => match self.planner.receive(reported) {
                Some(event) => self.plan(event),
                None => return false,
            },
            Msg::Command(command) => self.obey(command),
            Msg::Result(result::Request::Stop) => self.plan(Event::Stop),
            Msg::Result(result::Request::SearchLonger) => {
                self.plan(Event::SearchLonger);
                self.saving.soon(self.editor.work(), self.planning.state());
            }
            Msg::Result(result::Request::ShowDecision) => {
                self.navigation.show(View::Analysis(Analysis::Decision));
                browser::focus_soon(explore::HEADING_ID.into());
            }
            Msg::Result(result::Request::Reveal(place)) => self.reveal(place),
            Msg::Result(result::Request::Import(table)) => {
                self.start_import(import::Request::into_table(table))
            }
            Msg::LetLotsMove => self.plan(Event::LetLotsMove),
            Msg::Window(WindowEvent::Pressed) => return self.printing.take().is_some(),
            Msg::Window(event) => self.heed(event),
            Msg::Arrive(Some(arrival)) => self.arrive(*arrival),
            Msg::Arrive(None) => self.navigation.follow_address(View::Plan),
            Msg::Open(document) => self.open(*document),
            Msg::OpenStored(key) => self.open_stored(key),
            Msg::OpenExampleInPlace(example) => {
                let view = self.navigation.view();
                self.obey(Command::OpenExample(example));
                self.navigation.start(view);
            }
            Msg::Rename(name) => {
                self.edit(Action::Enter(vec![(Field::Cell(Cell::at(Table::Order, 0, "name")), name)]))
            }
            Msg::Written(Written::Conflict) => Notice::lasting(
                "Another tab has changed this scenario too. Both versions are kept, under Your scenarios.",
            )
            .show(),
            Msg::Written(written) => {
                self.is_unsaved = written == Written::Failed;
                self.storage_revision += 1;
            }
            Msg::StorageChanged => self.storage_revision += 1,
            Msg::CloseLibrary => self.shows_library = false,
            Msg::Import(request) => self.start_import(request),
            Msg::Keep(change) => self.kept.apply(change),
            Msg::Show(view) => self.navigation.show(view),
            Msg::Set(changes) => self.navigation.set(changes),
            Msg::ShowTab(tab) => {
                self.show_tab(tab);
                browser::scroll_back_to_panel();
            }
            Msg::ShowGoal(goal) => self.show_goal(goal),
            Msg::Print(matter) => self.print(matter),
        }
        self.navigation.suit(&self.editor.work().scenario.plant);
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        self.layout()
    }
}

impl App {
    fn obey(&mut self, command: Command) {
        let (work, state) = (self.editor.work(), self.planning.state());
        match command {
            Command::Undo => self.edit(Action::Undo),
            Command::Redo => self.edit(Action::Redo),
            Command::PlanOwnPlant => self.start_import(import::Request::own_plant()),
            Command::PlanOverWeeks => self.plan_over_weeks(),
            Command::ShowLibrary => {
                self.saving.now();
                self.shows_library = true;
                browser::focus_soon(library::ID.into());
            }
            Command::StartBlank => self.replace_with(Document::blank()),
            Command::OpenExample(example) => self.replace_with(Document::example(example)),
            Command::PickFile => browser::pick_file(),
            Command::SaveWorkbook | Command::SaveJson | Command::SaveWithPlan => {
                if let Some(warning) = sharing::warning_of_mistakes("The file is saved", work, state) {
                    warning.show();
                }
                match command {
                    Command::SaveWorkbook => export::download(
                        work.scenario.clone(),
                        Export::Workbook(work.scenario.imported.clone(), work.scenario.target.clone()),
                    ),
                    Command::SaveJson => sharing::save_json(&work.scenario, None),
                    _ => sharing::save_json(&work.scenario, state.current().map(Shown::named).as_ref()),
                }
            }
            Command::Share => self.share(),
        }
    }

    fn heed(&mut self, event: WindowEvent) {
        match event {
            WindowEvent::Shortcut(action) => self.edit(action),
            WindowEvent::Dropped(files) => {
                let (on, open) = (&self.callbacks.requests, self.editor.work().scenario.clone());
                import::Opening {
                    open,
                    under_way: self.kept.get(),
                    onopen: on.open.clone(),
                    onimport: on.import.clone(),
                }
                .start(files);
            }
            WindowEvent::AddressChanged => self.follow_address(),
            WindowEvent::Printing(false) => _ = self.printing.take_if(|printing| !printing.is_asked_for),
            WindowEvent::Printing(true) => self.print_what_is_on_show(),
            // Drawing again brings the date up to today.
            WindowEvent::Pressed | WindowEvent::Returned => {}
        }
    }

    fn plan(&mut self, event: Event) {
        if matches!(event, Event::Paused(Pause::AfterAPlan)) {
            self.planner.keep_for_offline();
        }
        let was_searching = self.planning.state().verdict == Verdict::Searching;
        let effects = self.planning.handle(&mut self.editor, event);
        let (work, state) = (self.editor.work(), self.planning.state());
        self.planner.carry_out(effects, &work.scenario);
        // Stored work has its plan's figures, and a calendar the plan itself. What has only been opened is
        // not written again without need, since another tab may be editing it.
        let has_settled = was_searching && state.verdict != Verdict::Searching;
        let has_news =
            self.editor.can_undo() || self.editor.can_redo() || !work.scenario.plant.is_single_order();
        if has_settled && has_news && self.saving.is_in_use() {
            self.saving.soon(work, state);
        }
    }

    fn order_date(&self) -> time::Date {
        self.navigation
            .settings()
            .get(Setting::OrderDate)
            .filter(|_| self.editor.work().scenario.plant.order.start_date.is_empty())
            .and_then(dates::from_input)
            .unwrap_or_else(dates::today)
    }

    fn show_tab(&mut self, tab: Tab) {
        self.navigation.show(self.navigation.view_of(tab, &self.editor.work().scenario.plant));
    }

    fn show_goal(&mut self, goal: Goal) {
        self.goal = goal;
        self.navigation.set(vec![(Setting::Goals, None)]);
    }

    fn start_import(&mut self, request: import::Request) {
        notice::dismiss();
        self.show_tab(Tab::Scenario);
        self.kept.keep(request);
        browser::focus_soon(import::ID.into());
    }
}
