use super::{editor, field};
use crate::editor::curve::Span;
use crate::editor::drag::{Grip, Handle, Motion, Pointer};
use crate::editor::{Action, Editor};
use crate::fuzzy::Goal;
use crate::scenario::Table;

/// A pixel is 1,000 kg.
fn handle(index: usize) -> Handle {
    Handle { grip: Grip::Point(Goal::Co2, index), span: Span { low: 1.9e6, high: 2.4e6 } }
}

pub fn press(pointer: i32, index: usize) -> Action {
    Action::Drag(Motion::Press(
        handle(index),
        Pointer { id: pointer, pressed_at: (0.0, 0.0), plot_size: (500.0, 100.0) },
    ))
}

pub fn pull(pointer: i32, across: f64) -> Action {
    Action::Drag(Motion::Move { pointer, to: (across, 0.0) })
}

pub fn release(pointer: i32) -> Action {
    Action::Drag(Motion::Release { pointer })
}

fn after(actions: impl IntoIterator<Item = Action>) -> Editor {
    let mut editor = editor();
    actions.into_iter().for_each(|action| _ = editor.apply(action));
    editor
}

/// Of the two inner points, in thousands.
fn values(editor: &Editor) -> [f64; 2] {
    [1, 2].map(|index| editor.work().scenario.goals.co2.points[index].value / 1000.0)
}

#[test]
fn a_drag_is_one_step_to_undo_and_redo() {
    let mut editor =
        after([press(1, 1), pull(1, 10.0), pull(1, 20.0), pull(1, 30.0), release(1), Action::Undo]);
    assert_eq!((values(&editor), editor.can_undo()), ([2100.0, 2200.0], false));
    editor.apply(Action::Redo);
    assert_eq!(values(&editor), [2130.0, 2200.0]);
}

#[test]
fn a_grab_outlasts_the_blur_of_what_had_the_focus() {
    let typing = Action::Type(field(Table::Order, 0, "name"), "Mine".into());
    let blurs = [Action::LetGo, Action::Drag(Motion::EndNudging)];
    let first = [typing, press(1, 1), pull(1, 10.0), release(1), press(1, 2)];
    assert_eq!(values(&after(first.into_iter().chain(blurs).chain([pull(1, 20.0)]))), [2110.0, 2220.0]);
}

#[test]
fn a_second_finger_takes_over_and_the_first_has_no_more_say() {
    let editor = after([press(1, 1), pull(1, 10.0), press(2, 2), pull(1, 50.0), release(1), pull(2, 20.0)]);
    assert_eq!((values(&editor), editor.is_dragging()), ([2110.0, 2220.0], true));
}

#[test]
fn an_undo_ends_the_drag_that_it_takes_back() {
    let editor = after([press(1, 1), pull(1, 10.0), Action::Undo, pull(1, 20.0), release(1)]);
    assert_eq!((values(&editor), editor.can_redo()), ([2100.0, 2200.0], true));
}

#[test]
fn a_held_key_is_one_step_and_does_not_disturb_a_pointer() {
    let nudge = || Action::Drag(Motion::Nudge(handle(1), (0.01, 0.0)));
    let mut editor = after([nudge(), nudge(), Action::Drag(Motion::EndNudging), nudge()]);
    assert_eq!(values(&editor), [2115.0, 2200.0]);
    editor.apply(Action::Undo);
    assert_eq!(values(&editor), [2110.0, 2200.0]);
    assert_eq!(values(&after([press(1, 2), nudge(), pull(1, 5.0)])), [2100.0, 2205.0]);
}

#[test]
fn only_presses_that_move_nothing_are_a_double_click() {
    let click = |across| [press(1, 1), pull(1, across), release(1)];
    let double_click = [Action::Drag(Motion::DoubleClick(Goal::Co2, 1))];
    let points_removed = |first, second| {
        let clicks = [click(first), click(second)].concat();
        let count = |editor: Editor| editor.work().scenario.goals[Goal::Co2].points.len();
        count(after(clicks.clone())) - count(after([&clicks[..], &double_click].concat()))
    };
    assert!(!after([click(1.0), click(-1.0)].concat()).can_undo());
    assert_eq!([points_removed(1.0, -1.0), points_removed(4.0, 0.0)], [1, 0]);
}
