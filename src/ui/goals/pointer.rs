//! Reports the moves of the pointer that holds a point, for as long as the editor says that one does.

use crate::editor::Action;
use crate::editor::drag::{Motion, Pixels};
use gloo::events::EventListener;
use gloo::utils::window;
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// `pointermove` waits for the next frame. Where the browser also has `pointerrawupdate`, the solver gets
/// that wait as a head start. Each has the least milliseconds between moves, as some mice send 1,000 a second.
const MOVE_EVENTS: [(&str, f64); 2] = [("pointerrawupdate", 7.0), ("pointermove", f64::NEG_INFINITY)];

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

/// In the window, since the goals stay where they are while the page scrolls.
pub fn position(event: &PointerEvent) -> Pixels {
    (f64::from(event.client_x()), f64::from(event.client_y()))
}
