//! The work with its steps of undo. Typing in one field, or one drag, is a single step.

use super::drag::{Drag, Handle, Motion, Position};
use super::{Action, Field, Work, curve};
use crate::analysis::anchors::Anchors;
use crate::analysis::fit;
use crate::analysis::payoff::Extremes;
use crate::scenario::Against;
use std::rc::Rc;

const MOST_STEPS: usize = 200;
/// Each step may hold a copy of the tables, so large plants get fewer.
const MOST_ROWS_REMEMBERED: usize = 500_000;

#[derive(Clone, Debug, PartialEq)]
enum Gesture {
    /// With its very text, or "1.0" would turn into "1" under the cursor.
    Typing(Field, Rc<str>),
    Dragging(Drag),
    /// A slider of the operator.
    Sliding,
}

pub struct Editor {
    work: Rc<Work>,
    past: Vec<Rc<Work>>,
    future: Vec<Rc<Work>>,
    gesture: Option<Gesture>,
    /// Whether the gesture has changed the work, and so has the latest step to itself.
    has_own_step: bool,
    /// How many presses in a row have left their point where it was.
    still_presses: usize,
}

impl Editor {
    pub fn new(work: Work) -> Self {
        Self {
            work: Rc::new(work),
            past: Vec::new(),
            future: Vec::new(),
            gesture: None,
            has_own_step: false,
            still_presses: 0,
        }
    }

    pub fn work(&self) -> &Rc<Work> {
        &self.work
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn drag(&self) -> Option<Drag> {
        if let Some(Gesture::Dragging(drag)) = self.gesture { Some(drag) } else { None }
    }

    /// Whether a point or a slider has moved, and is still held.
    pub fn is_dragging(&self) -> bool {
        self.has_own_step && matches!(self.gesture, Some(Gesture::Dragging(_) | Gesture::Sliding))
    }

    pub fn typed(&self) -> Option<(Field, Rc<str>)> {
        if let Some(Gesture::Typing(field, text)) = &self.gesture {
            Some((*field, text.clone()))
        } else {
            None
        }
    }

    /// How many periods the typing that is under way has cut off the calendar's end.
    pub fn periods_cut(&self) -> usize {
        match self.work.scenario.plant.order.periods {
            Some(_) => self.gesture_start().periods().saturating_sub(self.work.periods()),
            None => 0,
        }
    }

    /// Fits the curves that the scenario leaves out. That is no step of the user's, and so none to undo.
    pub fn fit_left_out(&mut self, extremes: &Extremes) {
        let goals = fit::left_out(&self.work.scenario.goals, extremes);
        if goals != self.work.scenario.goals {
            Rc::make_mut(&mut self.work).scenario.goals = goals;
        }
    }

    /// So that a longer search can replace it.
    pub fn forget_found_baseline(&mut self) {
        let target = &mut Rc::make_mut(&mut self.work).scenario.target;
        target.baseline.take_if(|_| target.against != Against::Chosen);
    }

    /// Works out the target that is asked for. That too is no step.
    pub fn set_target(&mut self, anchors: &Anchors) {
        let mut scenario = self.work.scenario.clone();
        anchors.set_target(&mut scenario);
        if scenario.target != self.work.scenario.target {
            Rc::make_mut(&mut self.work).scenario = scenario;
        }
    }

    /// Returns whether it took a step, forward or back, and did not just go on with a gesture.
    pub fn apply(&mut self, action: Action) -> bool {
        let (gesture, goes_on) = match &action {
            Action::Drag(motion) => return self.follow(*motion),
            // The field that had the focus says so only after a point has been pressed.
            Action::LetGo if self.drag().is_some() => return false,
            Action::Type(field, text) => (
                Some(Gesture::Typing(*field, text.as_str().into())),
                self.typed().is_some_and(|typed| typed.0 == *field),
            ),
            Action::Balance(_) => (Some(Gesture::Sliding), self.gesture == Some(Gesture::Sliding)),
            _ => (None, false),
        };
        self.gesture = gesture;
        self.has_own_step &= goes_on;
        match action {
            Action::Undo => step(&mut self.past, &mut self.work, &mut self.future),
            Action::Redo => step(&mut self.future, &mut self.work, &mut self.past),
            action => self.change(action),
        }
    }

    fn follow(&mut self, motion: Motion) -> bool {
        let held = self.drag();
        let pointer = held.and_then(|drag| drag.pointer);
        let held_by = |id: i32| held.zip(pointer.filter(|pointer| pointer.id == id));
        match motion {
            Motion::Press(handle, pointer) => self.hold(Some(Drag { handle, pointer: Some(pointer) })),
            Motion::Move { pointer: id, to } => {
                if let Some((Drag { handle, .. }, pointer)) = held_by(id)
                    && (self.has_own_step || !pointer.is_still_at(to))
                {
                    return self.move_to(
                        handle,
                        handle.moved(&self.gesture_start().scenario, pointer.shares_to(to)),
                    );
                }
            }
            Motion::Release { pointer: id } if held_by(id).is_some() => {
                self.still_presses = if self.has_own_step { 0 } else { self.still_presses + 1 };
                self.hold(None);
            }
            // A phone takes two quick nudges for a double tap, and only this tells them apart.
            Motion::DoubleClick(goal, index) if self.still_presses >= 2 => {
                let without = curve::without_point(&self.work.scenario.goals[goal], index);
                return without.is_some_and(|curve| self.apply(Action::SetCurve(goal, curve)));
            }
            Motion::Nudge(handle, shares) if pointer.is_none() => {
                if held.is_none_or(|held| held.handle != handle) {
                    self.hold(Some(Drag { handle, pointer: None }));
                }
                return self.move_to(handle, handle.moved(&self.work.scenario, shares));
            }
            Motion::EndNudging if held.is_some() && pointer.is_none() => self.hold(None),
            Motion::Release { .. } | Motion::DoubleClick(..) | Motion::Nudge(..) | Motion::EndNudging => {}
        }
        false
    }

    fn move_to(&mut self, handle: Handle, position: Position) -> bool {
        position != handle.position_in(&self.work.scenario)
            && self.change(match position {
                Position::Curve(goal, curve) => Action::SetCurve(goal, curve),
                Position::Target(asked) => Action::SetTarget(asked),
            })
    }

    fn hold(&mut self, drag: Option<Drag>) {
        self.gesture = drag.map(Gesture::Dragging);
        self.has_own_step = false;
    }

    fn gesture_start(&self) -> &Rc<Work> {
        self.past.last().filter(|_| self.has_own_step).unwrap_or(&self.work)
    }

    /// A gesture is redone from its start each time, so what it passes through leaves no trace.
    fn change(&mut self, action: Action) -> bool {
        let mut work = Work::clone(self.gesture_start());
        work.apply(action);
        let is_a_new_step = !self.has_own_step;
        if is_a_new_step && work == *self.work {
            return false;
        }
        let before = std::mem::replace(&mut self.work, Rc::new(work));
        if is_a_new_step {
            self.remember(before);
        }
        self.has_own_step = self.gesture.is_some();
        is_a_new_step
    }

    fn remember(&mut self, before: Rc<Work>) {
        let most = (MOST_ROWS_REMEMBERED / (1 + before.scenario.plant.row_count())).clamp(10, MOST_STEPS);
        self.past.push(before);
        self.past.drain(..self.past.len().saturating_sub(most));
        self.future.clear();
    }
}

fn step(from: &mut Vec<Rc<Work>>, present: &mut Rc<Work>, to: &mut Vec<Rc<Work>>) -> bool {
    let Some(work) = from.pop() else { return false };
    to.push(std::mem::replace(present, work));
    true
}
