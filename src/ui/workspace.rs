//! The props of the parts that both show the scenario and change it.

use super::shared::Shared;
use crate::editor::drag::Drag;
use crate::editor::state::PlanState;
use crate::editor::{Action, Field, Work};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq, Clone)]
pub struct Workspace {
    pub work: Shared<Work>,
    pub state: PlanState,
    /// The field that is being typed in, with its very text.
    pub typed: Option<(Field, Rc<str>)>,
    pub drag: Option<Drag>,
    /// Whether a point or a slider has moved, and is still held.
    pub is_dragging: bool,
    pub onedit: Callback<Action>,
}

impl Workspace {
    /// A callback that makes the same edit at every event.
    pub fn on<E: 'static>(&self, action: Action) -> Callback<E> {
        self.onedit.reform(move |_| action.clone())
    }

    pub fn text_of(&self, field: Field) -> AttrValue {
        match &self.typed {
            Some((typed_in, text)) if *typed_in == field => text.clone().into(),
            _ => self.work.shown_in(field).into(),
        }
    }

    pub fn fault_of(&self, field: Field) -> Option<AttrValue> {
        self.state.fault_at(field.place()).map(|cause| cause.to_owned().into())
    }

    pub fn currency(&self) -> &str {
        &self.work.scenario.plant.order.currency
    }
}
