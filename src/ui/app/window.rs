//! Events of the whole window: shortcuts, pasting, dropped files, the address, printing, scrolling, and leaving.

use crate::editor::{Action, range};
use crate::ui::browser;
use crate::ui::widgets::notice::Notice;
use crate::ui::widgets::text_field;
use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use gloo::utils::{document, window};
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, Element, Event, KeyboardEvent, MouseEvent};
use yew::{Callback, TargetCast};

#[derive(Clone)]
pub enum WindowEvent {
    Shortcut(Action),
    Dropped(Vec<web_sys::File>),
    AddressChanged,
    Printing(bool),
    /// A key or the pointer.
    Pressed,
    /// The user has come back to the tab, perhaps days later.
    Returned,
}

type Handler = fn(&Event) -> Option<WindowEvent>;

fn on(name: &'static str, handle: Box<dyn Fn(&Event)>) -> EventListener {
    EventListener::new_with_options(&window(), name, EventListenerOptions::enable_prevent_default(), handle)
}

/// `onleave` stores the work at once, and returns whether it could.
pub fn listen(onevent: &Callback<WindowEvent>, onleave: &Callback<(), bool>) -> Vec<EventListener> {
    let handlers: [(&'static str, Handler); 11] = [
        ("keydown", |_| Some(WindowEvent::Pressed)),
        ("pointerdown", |_| Some(WindowEvent::Pressed)),
        ("focus", |_| Some(WindowEvent::Returned)),
        ("keydown", shortcut),
        ("paste", refuse_cells_in_one_field),
        ("dragover", |event| {
            event.prevent_default();
            None
        }),
        ("drop", dropped),
        ("scroll", keep_headings_in_view),
        ("popstate", |_| Some(WindowEvent::AddressChanged)),
        ("beforeprint", |_| Some(WindowEvent::Printing(true))),
        ("afterprint", |_| Some(WindowEvent::Printing(false))),
    ];
    let mut listeners = Vec::new();
    for (name, handler) in handlers {
        let onevent = onevent.clone();
        listeners.push(on(
            name,
            Box::new(move |event| handler(event).into_iter().for_each(|event| onevent.emit(event))),
        ));
    }
    for name in ["beforeunload", "pagehide", "visibilitychange"] {
        let onleave = onleave.clone();
        let store = move |event: &Event| {
            // The browser then asks whether to leave.
            if !onleave.emit(()) {
                event.prevent_default();
            }
        };
        listeners.push(on(name, Box::new(store)));
    }
    listeners.extend(confine_double_clicks());
    listeners
}

/// A button may move the page. The rest of a double click must not then act on what has come under the pointer.
fn confine_double_clicks() -> [EventListener; 2] {
    let first_button = Rc::new(RefCell::new(None));
    ["mousedown", "click"].map(|name| {
        let first_button = first_button.clone();
        let confine = move |event: &Event| {
            let button =
                event.target_dyn_into::<Element>().and_then(|target| target.closest("button").ok()?);
            if event.unchecked_ref::<MouseEvent>().detail() <= 1 {
                first_button.replace(button);
            } else if first_button.borrow().is_some() && *first_button.borrow() != button {
                event.prevent_default();
                event.stop_propagation();
            }
        };
        let before_all_others = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
        EventListener::new_with_options(&window(), name, before_all_others, confine)
    })
}

/// A grid's headings stick to its own top, which the page may have scrolled under the result and the tabs.
fn keep_headings_in_view(_: &Event) -> Option<WindowEvent> {
    let bottom =
        |selector| Some(document().query_selector(selector).ok()??.get_bounding_client_rect().bottom());
    let cover = bottom(".summary")?.max(bottom(".tab-bar")?);
    let grids = document().query_selector_all(".by-period, .cells").ok()?;
    for grid in (0..grids.length()).filter_map(|index| grids.item(index)?.dyn_into::<Element>().ok()) {
        let covered = (cover - grid.get_bounding_client_rect().top()).max(0.0);
        if let Ok(Some(headings)) = grid.query_selector("thead") {
            let _ = headings.set_attribute("style", &format!("--covered:{covered:.0}px"));
        }
    }
    None
}

fn is_in(event: &Event, selector: &str) -> bool {
    event.target_dyn_into::<Element>().is_some_and(|target| target.matches(selector) == Ok(true))
}

fn shortcut(event: &Event) -> Option<WindowEvent> {
    // Text that is no part of the scenario has an undo of its own.
    if event.default_prevented()
        || is_in(event, "input[type=text]:not([data-field]), input[type=search], textarea")
    {
        return None;
    }
    let action = text_field::undo_or_redo(event.dyn_ref::<KeyboardEvent>()?)?;
    event.prevent_default();
    Some(WindowEvent::Shortcut(action))
}

/// A browser would run the cells together into one number.
fn refuse_cells_in_one_field(event: &Event) -> Option<WindowEvent> {
    let cells = range::cells_of(browser::clipboard(event)?.get_data("text/plain").ok()?.trim());
    if !event.default_prevented() && is_in(event, "input") && (cells.len() > 1 || cells[0].len() > 1) {
        event.prevent_default();
        Notice::problem("Nothing was pasted. That is several cells, and this field takes one.").show();
    }
    None
}

fn dropped(event: &Event) -> Option<WindowEvent> {
    let files = browser::files_in(event.dyn_ref::<DragEvent>()?.data_transfer()?.files()?)?;
    event.prevent_default();
    Some(WindowEvent::Dropped(files))
}
