//! Reports what the pointer and the keys do to a handle. Moves count for as long as the editor says that it is held.

use crate::editor::Action;
use crate::editor::drag::{Handle, Motion, Pixels, Pointer};
use crate::ui::browser;
use crate::ui::chart::Frame;
use gloo::events::EventListener;
use gloo::utils::window;
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// `pointermove` waits for the next frame. Where the browser also has `pointerrawupdate`, the solver gets
/// that wait as a head start. Each has the least milliseconds between moves, as some mice send 1,000 a second.
const MOVE_EVENTS: [(&str, f64); 2] = [("pointerrawupdate", 7.0), ("pointermove", f64::NEG_INFINITY)];
/// The share of each axis that an arrow key moves by. With Shift it is five times that.
const KEY_STEP: f64 = 0.01;

type Reading = Box<dyn Fn(&PointerEvent) -> Option<Motion>>;

#[hook]
pub fn use_pointer(holding: Option<i32>, onedit: &Callback<Action>) {
    let onmotion = onedit.reform(Action::Drag);
    use_effect_with(holding, move |holding| {
        let listeners = holding.map(|pointer| listen(pointer, &onmotion));
        move || drop(listeners)
    });
}

fn listen(pointer: i32, onmotion: &Callback<Motion>) -> Vec<EventListener> {
    let on = |name: &'static str, motion: Reading| {
        let onmotion = onmotion.clone();
        EventListener::new(&window(), name, move |event| {
            let event: &PointerEvent = event.unchecked_ref();
            if let Some(motion) = (event.pointer_id() == pointer).then(|| motion(event)).flatten() {
                onmotion.emit(motion);
            }
        })
    };
    let latest = Rc::new(Cell::new((None, 0.0)));
    let moves = MOVE_EVENTS.map(|(name, least_interval)| {
        let latest = latest.clone();
        let motion = move |event: &PointerEvent| {
            let (to, (before, time)) = (position(event), latest.get());
            (Some(to) != before && event.time_stamp() - time >= least_interval).then(|| {
                latest.set((Some(to), event.time_stamp()));
                Motion::Move { pointer, to }
            })
        };
        on(name, Box::new(motion))
    });
    let ends = ["pointerup", "pointercancel"]
        .map(|name| on(name, Box::new(move |_| Some(Motion::Release { pointer }))));
    moves.into_iter().chain(ends).collect()
}

/// `id` is the handle's element, which then has the pointer and the focus.
pub fn press(event: &PointerEvent, (handle, id): (Handle, String), frame: Frame, onedit: &Callback<Action>) {
    if event.button() != 0 {
        return;
    }
    let pointer =
        Pointer { id: event.pointer_id(), pressed_at: position(event), plot_size: frame.plot_size() };
    if let Some(element) = gloo::utils::document().get_element_by_id(&id) {
        let _ = element.set_pointer_capture(pointer.id);
    }
    browser::focus_soon(id);
    onedit.emit(Action::Drag(Motion::Press(handle, pointer)));
}

/// Nothing for any key but a plain arrow.
pub fn nudge(event: &KeyboardEvent, handle: Handle) -> Option<Action> {
    let step = KEY_STEP * if event.shift_key() { 5.0 } else { 1.0 };
    let shares = match plain_key(event)?.as_str() {
        "ArrowLeft" => (-step, 0.0),
        "ArrowRight" => (step, 0.0),
        "ArrowUp" => (0.0, step),
        "ArrowDown" => (0.0, -step),
        _ => return None,
    };
    Some(Action::Drag(Motion::Nudge(handle, shares)))
}

/// Nothing for a shortcut.
pub fn plain_key(event: &KeyboardEvent) -> Option<String> {
    (!event.ctrl_key() && !event.meta_key() && !event.alt_key()).then(|| browser::key_of(event))
}

pub fn onkeyup(onedit: &Callback<Action>) -> Callback<KeyboardEvent> {
    let onedit = onedit.clone();
    Callback::from(move |event: KeyboardEvent| {
        if browser::key_of(&event).starts_with("Arrow") {
            onedit.emit(Action::Drag(Motion::EndNudging));
        }
    })
}

/// In the window, since the goals stay where they are while the page scrolls.
fn position(event: &PointerEvent) -> Pixels {
    (f64::from(event.client_x()), f64::from(event.client_y()))
}
