//! The page. [`app::App`] owns all state and effects; every other component draws props and sends messages.

mod analyst;
mod app;
mod browser;
mod chart;
mod choice;
mod documents;
mod events;
mod form;
mod goal;
mod header;
mod icon;
mod library;
mod notice;
mod pager;
mod plan;
mod planning;
mod printout;
mod remote;
mod sheet;
mod shelf;
mod studies;
mod summary;
mod tabs;

use crate::editor::board::Outlook;
use crate::editor::{Action, Work};
use app::Msg;
use std::ops::Deref;
use std::rc::Rc;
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
    work: Same<Work>,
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

/// A prop that is too large to compare, and counts as changed when it is another allocation.
struct Same<T>(Rc<T>);

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Same<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
