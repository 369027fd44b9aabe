use super::editor;
use crate::analysis::payoff::Extremes;
use crate::editor::{Action, Axis, Editor, Field};
use crate::fuzzy::{Goal, Objectives, Origin, PerGoal};
use crate::scenario::{Scenario, check_curves};

fn type_end(editor: &mut Editor, end: Axis, text: &str) {
    editor.apply(Action::Type(Field::Point(Goal::LeadTime, 0, end), text.into()));
}

#[test]
fn the_ends_may_cross_while_they_are_typed_and_then_stretch_the_curve() {
    let mut editor = editor();
    type_end(&mut editor, Axis::Ideal, "20");
    assert_eq!(editor.work().drafts.len(), 1);
    type_end(&mut editor, Axis::Unacceptable, "40");
    let goals = &editor.work().scenario.goals;
    let values: Vec<f64> = goals.lead_time.points.iter().map(|point| point.value).collect();
    assert_eq!((values, editor.work().drafts.len()), (vec![20.0, 32.047, 36.063, 40.0], 0));
    assert_eq!(check_curves(goals), []);
}

#[test]
fn fitting_is_no_step_of_undo_and_spares_a_curve_that_the_user_has_edited() {
    let extremes = |scale: f64| Extremes {
        best_on: PerGoal::from_fn(|best| {
            Objectives::from_fn(|goal| scale * if goal == best { 10.0 } else { 20.0 })
        }),
        due_days: 60.0,
    };
    let mut editor = Editor::new(Scenario::blank().into());
    editor.fit_left_out(&extremes(1.0));
    assert!(!editor.can_undo());
    type_end(&mut editor, Axis::Ideal, "7");
    editor.fit_left_out(&extremes(3.0));
    let goals = &editor.work().scenario.goals;
    assert_eq!((goals.cost.origin, goals.cost.best()), (Origin::Fitted, 30.0));
    assert_eq!((goals.lead_time.origin, goals.lead_time.best()), (Origin::Given, 7.0));
}
