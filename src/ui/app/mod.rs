//! The page's state, and the one place where it changes.

mod calendars;
mod document;
mod editing;
mod layout;
mod navigation;
mod planning;
mod saving;
mod sharing;
mod window;

pub use document::first_document;

use super::header::{Command, library};
use super::shared::Shared;
use super::storage::autosave::Autosave;
use super::storage::{self, Written};
use super::view::{Tab, View};
use super::widgets::notice::{self, Notice};
use super::workers::export;
use super::workspace::Workspace;
use super::{browser, form, import, printout, result};
use crate::editor::examples::Example;
use crate::editor::state::{Shown, Verdict};
use crate::editor::{Action, Editor, Field, guide};
use crate::fuzzy::Goal;
use crate::scenario::{Cell, Table};
use crate::worker::analyst::Export;
use document::{Document, Source};
use gloo::events::EventListener;
use gloo::timers::callback::Timeout;
use layout::Callbacks;
use navigation::Navigation;
use planning::Planning;
use saving::Saving;
use std::rc::Rc;
use window::WindowEvent;
use yew::prelude::*;

pub enum Msg {
    Edit(Action),
    Planning(planning::Event),
    Command(Command),
    Result(result::Request),
    Window(WindowEvent),
    Open(Box<Document>),
    OpenStored(String),
    Rename(String),
    Written(Written),
    CloseLibrary,
    Import(Option<import::Request>),
    Show(View),
    ShowTab(Tab),
    ShowGoal(Goal),
    DateOrders(time::Date),
    Print(printout::Matter),
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub first: Shared<Document>,
}

pub struct App {
    callbacks: Callbacks,
    editor: Editor,
    planning: Planning,
    saving: Rc<Saving>,
    navigation: Navigation,
    /// The example that the open work still is.
    example: Option<Example>,
    /// The one that a narrow screen shows.
    goal: Goal,
    revealed: form::Revealed,
    /// The workspace as a curve's drag began, for the form and the analyses, which wait for its end.
    at_drag_start: Option<Workspace>,
    import: Option<import::Request>,
    order_date: time::Date,
    printing: Option<printout::Matter>,
    shows_library: bool,
    /// The latest changes are in memory alone.
    is_unsaved: bool,
    /// Counts the saves, and the scenarios opened, so that each of those starts with fresh components.
    saves: usize,
    opened: usize,
    _listeners: Vec<EventListener>,
}

pub fn start(first: Document) {
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has the element");
    yew::Renderer::<App>::with_root_and_props(root, Props { first: Shared::new(first) }).render();
}

impl Component for App {
    type Message = Msg;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        let (send, first) =
            (context.link().callback(|message| message), Document::clone(&context.props().first));
        let saving = Saving::new(send.reform(Msg::Written));
        let for_leaving = saving.clone();
        let mut app = Self {
            _listeners: window::listen(
                &send.reform(Msg::Window),
                &Callback::from(move |()| for_leaving.before_leaving()),
            ),
            editor: Editor::new(first.work.clone()),
            planning: Planning::new(send.reform(Msg::Planning)),
            callbacks: Callbacks::new(send),
            saving,
            navigation: Navigation::default(),
            example: None,
            goal: Goal::Cost,
            revealed: form::Revealed::default(),
            at_drag_start: None,
            import: None,
            order_date: browser::dates::today(),
            printing: None,
            shows_library: false,
            is_unsaved: false,
            saves: 0,
            opened: 0,
        };
        app.open(first);
        app.navigation.suit(&app.editor.work().scenario.plant);
        app
    }

    fn update(&mut self, _: &Context<Self>, message: Msg) -> bool {
        match message {
            Msg::Edit(action) | Msg::Window(WindowEvent::Shortcut(action)) => self.edit(action),
            Msg::Planning(event) => self.plan(event),
            Msg::Command(command) => self.obey(command),
            Msg::Result(result::Request::Stop) => self.plan(planning::Event::Stop),
            Msg::Result(result::Request::SearchLonger) => {
                self.planning.handle(planning::Event::SolveLonger, &mut self.editor);
                self.saving.soon(self.editor.work(), self.planning.state());
            }
            Msg::Result(result::Request::Reveal(place)) => self.reveal(place),
            Msg::Result(result::Request::Import(table)) => {
                self.start_import(import::Request::into_table(table))
            }
            Msg::Window(WindowEvent::Dropped(file)) => {
                let onimport = self.callbacks.send.reform(|request| Msg::Import(Some(request)));
                import::open_file(file, self.callbacks.open.clone(), onimport);
            }
            Msg::Window(WindowEvent::AddressChanged) => {
                let link = self.navigation.follow_address();
                self.replace_with(link.and_then(Document::from_link));
            }
            Msg::Window(WindowEvent::Printing(false)) => self.printing = None,
            Msg::Window(WindowEvent::Printing(true)) => {
                let shows_orders = self.navigation.view() == View::Orders;
                self.printing.get_or_insert(if shows_orders {
                    printout::Matter::Orders(None)
                } else {
                    printout::Matter::Report
                });
            }
            Msg::Open(document) => self.open(*document),
            Msg::OpenStored(key) => {
                let send = self.callbacks.send.clone();
                notice::dismiss();
                self.saving.now();
                wasm_bindgen_futures::spawn_local(async move {
                    Document::from_storage(key)
                        .await
                        .into_iter()
                        .for_each(|stored| send.emit(Msg::Open(stored.into())));
                });
            }
            Msg::Rename(name) => {
                self.edit(Action::Enter(vec![(Field::Cell(Cell::at(Table::Order, 0, "name")), name)]))
            }
            Msg::Written(Written::Conflict) => Notice::lasting(
                "Another tab has changed this scenario too. Both versions are kept, under Your scenarios.",
            )
            .show(),
            Msg::Written(written) => {
                (self.is_unsaved, self.saves) = (written == Written::Failed, self.saves + 1)
            }
            Msg::CloseLibrary => self.shows_library = false,
            Msg::Import(Some(request)) => self.start_import(request),
            Msg::Import(None) => self.import = None,
            Msg::Show(view) => self.navigation.show(view),
            Msg::ShowTab(tab) => {
                self.show_tab(tab);
                browser::scroll_back_to_panel();
            }
            Msg::ShowGoal(goal) => self.goal = goal,
            Msg::DateOrders(date) => self.order_date = date,
            Msg::Print(matter) => {
                self.printing = Some(matter);
                // From a timer, so that the printout has been drawn.
                Timeout::new(0, || drop(gloo::utils::window().print())).forget();
            }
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
            Command::StartBlank => self.replace_with(Some(Document::blank())),
            Command::OpenExample(example) => self.replace_with(Some(Document::example(example))),
            Command::PickFile => browser::pick_file(),
            Command::SaveWorkbook => export::download(work.scenario.clone(), Export::Workbook),
            Command::SaveJson => sharing::save_json(&work.scenario, None),
            Command::SaveWithPlan => {
                sharing::save_json(&work.scenario, state.current().map(Shown::named).as_ref())
            }
            Command::Share => sharing::share(work, state),
        }
    }

    fn plan(&mut self, event: planning::Event) {
        let was_searching = self.planning.state().verdict == Verdict::Searching;
        self.planning.handle(event, &mut self.editor);
        let (work, state) = (self.editor.work(), self.planning.state());
        // A calendar is stored with its plan, since orders are placed by it.
        let has_settled = was_searching && state.verdict != Verdict::Searching;
        if has_settled && !work.scenario.plant.is_single_order() && self.saving.is_in_use() {
            self.saving.soon(work, state);
        }
    }

    fn show_tab(&mut self, tab: Tab) {
        self.navigation.show(self.navigation.view_of(tab, &self.editor.work().scenario.plant));
    }

    fn start_import(&mut self, request: import::Request) {
        self.show_tab(Tab::Scenario);
        self.import = Some(request);
        browser::focus_soon(import::ID.into());
    }

    fn replace_with(&mut self, document: Option<Document>) {
        if let Some(document) = document {
            notice::dismiss();
            self.open(document);
        }
    }

    fn open(&mut self, Document { work, plan, source }: Document) {
        let view = guide::next_table(&work.scenario.plant).map_or(View::Plan, View::Scenario);
        let link = if let Source::Link(fragment) = &source { Some(fragment.clone()) } else { None };
        let is_from_address = link.is_some() || self.opened == 0;
        self.navigation.start(link, view, is_from_address);
        self.editor = Editor::new(work);
        self.planning.start_over(&mut self.editor, plan.as_ref());
        (self.import, self.at_drag_start, self.example) = (None, None, None);
        (self.shows_library, self.is_unsaved, self.opened) = (false, false, self.opened + 1);
        self.revealed = form::Revealed::default();
        self.saving.switch_to(Autosave::default());
        // After a reload a link is still in the address, and an example is still the same.
        match source {
            Source::New => self.saving.soon(self.editor.work(), self.planning.state()),
            Source::Stored(key, text) => self.saving.switch_to(Autosave::resume(&key, &text)),
            Source::Example(example) => {
                self.example = Some(example);
                // On arrival it may only stand in for stored work that cannot be read.
                if !is_from_address {
                    storage::note_example(example as usize);
                }
            }
            Source::Link(_) => {}
        }
    }
}
