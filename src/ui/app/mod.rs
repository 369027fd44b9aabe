use super::documents::{self, Chore, Documents, Export, Source};
use super::form::{self, Form};
use super::goals::GoalCard;
use super::header::Header;
use super::plan::PlanView;
use super::planning::{self, Planning};
use super::studies::Studies;
use super::summary::Summary;
use super::tabs::{Tab, TabBar};
use super::{Send, Shared, browser, events, import, library, printout, shelf};
use crate::analysis::diagnosis::Edit;
use crate::editor::examples::first_empty_table;
use crate::editor::{Action, Axis, Editor, Field};
use crate::fuzzy::Goal;
use crate::scenario::{Cell, Place, Table};
use crate::ui::widgets::notice::{self, Notice, NoticeBar};
use gloo::events::EventListener;
use yew::prelude::*;

#[derive(Clone)]
pub enum Msg {
    Edit(Action),
    Planning(planning::Event),
    Open(Source),
    OpenFile(web_sys::File),
    Store,
    SaveJson,
    Export(Export),
    Tidy(Chore),
    ShowLibrary(bool),
    Import(Option<import::Request>),
    Printing(bool),
    Share,
    Show(Tab),
    ShowTable(Table),
    /// Brings a place of the scenario into view.
    Reveal(Place),
    Tell(Notice),
    Dismiss,
}

pub struct App {
    send: Send,
    editor: Editor,
    planning: Planning,
    documents: Documents,
    tab: Tab,
    spotlight: form::Spotlight,
    import: Option<import::Request>,
    shows_library: bool,
    is_printing: bool,
    /// Counts the scenarios opened, so that each starts with fresh components.
    opened: usize,
    _listeners: Vec<EventListener>,
}

impl Component for App {
    type Message = Msg;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let send = Send(context.link().callback(|message| message));
        let mut documents = Documents::new(send.clone());
        let editor = Editor::new(documents.open_first());
        let mut planning = Planning::new(send.clone());
        planning.start_over(&editor);
        let (tab, _listeners) = (first_tab(&editor), events::listen(&send));
        Self {
            send,
            editor,
            planning,
            documents,
            tab,
            spotlight: form::Spotlight::default(),
            import: None,
            shows_library: false,
            is_printing: false,
            opened: 0,
            _listeners,
        }
    }

    fn update(&mut self, _: &Context<Self>, message: Msg) -> bool {
        match message {
            Msg::Edit(action) => self.edit(action),
            Msg::Planning(event) => {
                if let Some(next) = self.planning.handle(event, &self.editor) {
                    self.send.now(next);
                }
            }
            Msg::Open(source) => self.open(source),
            Msg::OpenFile(file) => {
                import::open_file(file, self.onopen(), self.send.with(|request| Msg::Import(Some(request))))
            }
            Msg::Store => self.documents.save_now(self.editor.work()),
            Msg::SaveJson => documents::save_json(&self.editor.work().scenario),
            Msg::Export(export) => {
                super::workers::export::download(self.editor.work().scenario.clone(), export)
            }
            Msg::Tidy(chore) => {
                self.documents.save_now(self.editor.work());
                self.documents.tidy(chore);
            }
            Msg::ShowLibrary(is_shown) => {
                self.documents.save_now(self.editor.work());
                self.shows_library = is_shown;
                browser::focus_soon(library::ID.into());
            }
            Msg::Import(import) => {
                (self.tab, self.import) = (Tab::Scenario, import);
                browser::focus_soon(import::ID.into());
            }
            Msg::Printing(is_printing) => self.is_printing = is_printing,
            Msg::Share => self.documents.share(self.editor.work()),
            Msg::Show(tab) => self.tab = tab,
            Msg::ShowTable(table) => self.spotlight = self.spotlight.moved_to(table, None),
            Msg::Reveal(place) => self.reveal(place),
            Msg::Tell(notice) => notice.show(),
            Msg::Dismiss => notice::dismiss(),
        }
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let (work, outlook, send) = (Shared(self.editor.work().clone()), self.planning.outlook(), &self.send);
        let context = super::Context { send: send.clone(), work: work.clone(), outlook: outlook.clone() };
        let panel = match self.tab {
            Tab::Plan => html! { <PlanView {send} outlook={outlook.clone()} /> },
            Tab::Scenario => {
                html! {
                    <div class="stack">
                        if let Some(request) = self.import.clone() {
                            <import::Import scenario={Shared::new(work.scenario.clone())} {request} onopen={self.onopen()}
                                onapply={send.with(|(table, plant)| Action::SetTable(table, plant))} onclose={send.on(Msg::Import(None))} />
                        }
                        <Form {context} spotlight={self.spotlight.clone()} />
                    </div>
                }
            }
            tab => html! { <Studies {tab} {context} /> },
        };
        html! {
            <>
                <Header {send} can_undo={self.editor.can_undo()} can_redo={self.editor.can_redo()} />
                <NoticeBar ondownload={self.documents.is_unsaved.then(|| send.on(Msg::SaveJson))} />
                <main key={self.opened}>
                    if self.shows_library { {library::view(send, self.documents.open_key())} }
                    <Summary {send} work={work.clone()} outlook={outlook.clone()} example={self.documents.example}
                        seconds={self.planning.seconds()} is_fitting={self.planning.is_fitting} />
                    <div class="goals">
                        for goal in Goal::ALL {
                            <GoalCard {send} {goal} work={work.clone()} outlook={outlook.clone()} />
                        }
                    </div>
                    <TabBar {send} tab={self.tab} outlook={outlook.clone()} />
                    <div id="panel" class="panel" role="tabpanel" aria-labelledby={self.tab.id()}>{panel}</div>
                </main>
                {outlook.shown.as_ref().filter(|_| self.is_printing).map(|shown| printout::view(outlook, shown))}
            </>
        }
    }
}

impl App {
    fn onopen(&self) -> Callback<import::Opened> {
        self.send.with(|import::Opened { scenario, plan: _plan }| Msg::Open(Source::Loaded(scenario)))
    }

    fn edit(&mut self, action: Action) {
        let before = Shared(self.editor.work().clone());
        let new_row = match action {
            Action::AddRow(table) | Action::Mend(Edit::AddRow(table, _)) => {
                Some((table, before.scenario.plant.rows(table).count()))
            }
            Action::CopyRow(table, row) => Some((table, row + 1)),
            _ => None,
        };
        if let Action::SetTable(table, _) = action {
            (self.import, self.spotlight) = (None, self.spotlight.moved_to(table, None));
        }
        let is_typing = matches!(action, Action::Type(..));
        self.editor.apply(action);
        self.planning.follow(&self.editor, is_typing);
        if before != Shared(self.editor.work().clone()) {
            self.documents.save_soon();
            self.documents.example.take_if(|_| {
                Shared(before.scenario.plant.clone()) != Shared(self.editor.work().scenario.plant.clone())
            });
        }
        if let Some((table, row)) = new_row {
            self.reveal(Place::Row(table, row));
        }
    }

    fn open(&mut self, source: Source) {
        self.documents.save_now(self.editor.work());
        let is_new = matches!(source, Source::Blank | Source::Loaded(_));
        let Some(work) = self.documents.open(source) else { return };
        self.editor = Editor::new(work);
        self.planning.start_over(&self.editor);
        (self.tab, self.spotlight) = (first_tab(&self.editor), form::Spotlight::default());
        notice::dismiss();
        self.opened += 1;
        (self.import, self.shows_library) = (None, false);
        // After a reload a link is still in the address, and an example is still the same.
        if is_new {
            self.documents.save_soon();
        } else if let Some(example) = self.documents.example {
            shelf::note_example(example as usize);
        }
    }

    fn reveal(&mut self, place: Place) {
        let (table, cell) = match place {
            Place::Curve(goal) => return browser::focus_soon(Field::Point(goal, 0, Axis::Value).path()),
            Place::Point(goal, index) => {
                return browser::focus_soon(Field::Point(goal, index, Axis::Value).path());
            }
            Place::Shape(goal) => return browser::focus_soon(Field::Point(goal, 0, Axis::Bend).path()),
            Place::Operator => return self.tab = Tab::TradeOffs,
            Place::Table(table) => (table, None),
            Place::Row(table, row) => (table, Some(Cell { table, row, column: 0 })),
            Place::Cell(cell) => (cell.table, Some(cell)),
        };
        self.tab = Tab::Scenario;
        if table != Table::Order {
            self.spotlight = self.spotlight.moved_to(table, cell.map(|cell| cell.row));
        }
        browser::focus_soon(cell.map_or(form::add_button_id(table), |cell| Field::Cell(cell).path()));
    }
}

fn first_tab(editor: &Editor) -> Tab {
    if first_empty_table(&editor.work().scenario.plant).is_some() { Tab::Scenario } else { Tab::Plan }
}
