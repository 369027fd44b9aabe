//! A handle in the hand. Until it is dropped, it turns the pointer's moves into curves.

use crate::editor::Action;
use crate::editor::curve::{self, Span};
use crate::fuzzy::{Curve, Goal, Point};
use crate::ui::chart::Frame;
use gloo::events::EventListener;
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{Element, PointerEvent};
use yew::{Callback, TargetCast};

/// `pointermove` waits for the next frame. Where the browser also has `pointerrawupdate`, the solver gets
/// that wait as a head start. Each has the least milliseconds between moves, as some mice send 1,000 a second.
const MOVE_EVENTS: [(&str, f64); 2] = [("pointerrawupdate", 7.0), ("pointermove", f64::NEG_INFINITY)];

/// A handle as it was when pressed. A drag is measured from there, so that it never jumps to the pointer.
#[derive(Clone)]
pub struct Handle {
    pub goal: Goal,
    pub curve: Curve,
    pub index: usize,
    pub span: Span,
    pub frame: Frame,
}

pub struct Grip {
    _listeners: [EventListener; 2],
}

impl Grip {
    pub fn new(handle: Handle, press: &PointerEvent, onedit: Callback<Action>) -> Self {
        let (element, pointer) = (press.target_unchecked_into::<Element>(), press.pointer_id());
        let _ = element.set_pointer_capture(pointer);
        let from = position(press);
        let last = Cell::new((from, press.time_stamp()));
        let follow = Rc::new(move |event: &PointerEvent, least_interval: f64| {
            let ((last_at, last_time), at) = (last.get(), position(event));
            if event.pointer_id() == pointer
                && at != last_at
                && event.time_stamp() - last_time >= least_interval
            {
                last.set((at, event.time_stamp()));
                onedit.emit(Action::Drag(handle.goal, handle.moved(at.0 - from.0, from.1 - at.1)));
            }
        });
        let listen = |(name, least_interval)| {
            let follow = follow.clone();
            EventListener::new(&element, name, move |event| follow(event.unchecked_ref(), least_interval))
        };
        Self { _listeners: MOVE_EVENTS.map(listen) }
    }
}

impl Handle {
    fn moved(&self, pixels_across: f64, pixels_up: f64) -> Curve {
        let (across, up) = self.frame.shares(pixels_across, pixels_up);
        curve::moved(
            &self.curve,
            self.index,
            Point { value: across * self.span.width(), satisfaction: up },
            self.span,
        )
    }
}

fn position(event: &PointerEvent) -> (f64, f64) {
    (f64::from(event.page_x()), f64::from(event.page_y()))
}
