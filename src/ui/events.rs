//! Events of the whole window: shortcuts, dropped files, printing, and leaving.

use super::Send;
use super::app::Msg;
use super::documents::Source;
use crate::editor::Action;
use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::window;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, Element, Event, KeyboardEvent};
use yew::TargetCast;

type Handler = fn(&Event) -> Option<Msg>;

pub fn listen(send: &Send) -> Vec<EventListener> {
    let handlers: [(&'static str, Handler); 9] = [
        ("keydown", shortcut),
        ("dragover", |event| {
            event.prevent_default();
            None
        }),
        ("drop", dropped),
        ("hashchange", |_| Some(Msg::Open(Source::Link))),
        ("beforeprint", |_| Some(Msg::Printing(true))),
        ("afterprint", |_| Some(Msg::Printing(false))),
        ("pagehide", |_| Some(Msg::Store)),
        ("beforeunload", |_| Some(Msg::Store)),
        ("visibilitychange", |_| Some(Msg::Store)),
    ];
    let listener = |(name, handler): (&'static str, Handler)| {
        let send = send.clone();
        let on_event = move |event: &Event| handler(event).into_iter().for_each(|message| send.now(message));
        EventListener::new_with_options(
            &window(),
            name,
            EventListenerOptions::enable_prevent_default(),
            on_event,
        )
    };
    handlers.into_iter().map(listener).collect()
}

fn shortcut(event: &Event) -> Option<Msg> {
    let event = event.dyn_ref::<KeyboardEvent>().filter(|event| event.ctrl_key() || event.meta_key())?;
    // A text field has an undo of its own.
    let in_text = event
        .target_dyn_into::<Element>()
        .is_some_and(|target| target.matches("input[type=text], input[type=search], textarea") == Ok(true));
    let action = match event.key().to_ascii_lowercase().as_str() {
        _ if in_text => return None,
        "z" if !event.shift_key() => Action::Undo,
        "z" | "y" => Action::Redo,
        _ => return None,
    };
    event.prevent_default();
    Some(action.into())
}

fn dropped(event: &Event) -> Option<Msg> {
    let file = event.dyn_ref::<DragEvent>()?.data_transfer()?.files()?.get(0)?;
    event.prevent_default();
    Some(Msg::OpenFile(file))
}
