//! The page. [`app::App`] owns all state and effects; every other component draws props and sends messages.

mod app;
mod browser;
mod chart;
mod documents;
mod events;
mod form;
mod goals;
mod header;
mod import;
mod library;
mod plan;
mod planning;
mod printout;
mod shared;
mod shelf;
mod studies;
mod summary;
mod tabs;
mod widgets;
mod workers;

use crate::editor::board::Outlook;
use crate::editor::{Action, Work};
use app::Msg;
use shared::Shared;
use yew::Callback;
use yew::html::ImplicitClone;

pub fn run() {
    if web_sys::window().is_none() {
        return crate::worker::run_planner();
    }
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has the element");
    root.set_text_content(None);
    yew::Renderer::<app::App>::with_root(root).render();
}

/// The props of the parts that both show the scenario and change it.
#[derive(yew::Properties, PartialEq, Clone)]
pub struct Context {
    send: Send,
    work: Shared<Work>,
    outlook: Outlook,
}

/// The way from any component to the app.
#[derive(Clone, PartialEq)]
struct Send(Callback<Msg>);

impl Send {
    fn now(&self, message: impl Into<Msg>) {
        self.0.emit(message.into());
    }

    /// A callback that sends the same message at every event.
    fn on<E: 'static>(&self, message: impl Into<Msg>) -> Callback<E> {
        let message = message.into();
        self.0.reform(move |_| message.clone())
    }

    fn with<E: 'static, M: Into<Msg>>(&self, message: impl Fn(E) -> M + 'static) -> Callback<E> {
        self.0.reform(move |event| message(event).into())
    }
}

impl ImplicitClone for Send {}

impl From<Action> for Msg {
    fn from(action: Action) -> Self {
        Msg::Edit(action)
    }
}
