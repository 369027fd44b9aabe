use super::{editor, field, solved};
use crate::editor::state::Verdict;
use crate::editor::tracker::Tracker;
use crate::editor::{Action, Editor, changes};
use crate::fuzzy::{Curve, Goal, Origin};
use crate::network::RecipeId;
use crate::plan::NamedPlan;
use crate::scenario::Table;
use crate::testing::paper;

/// After the two recipes of each of three routes.
const SECOND_ASSEMBLER: usize = 7;

fn solve(tracker: &mut Tracker, editor: &Editor) {
    tracker.note_before();
    tracker.review(editor.work());
    tracker.take_final(solved(editor.work()));
}

fn changed_lots(tracker: &Tracker) -> Vec<String> {
    let (before, now) = (tracker.state.before.as_ref().unwrap(), tracker.state.current().unwrap());
    let rows = changes::as_a_sheet(Some(before), now).map_or(Vec::new(), |sheet| sheet.rows);
    rows.iter().map(|row| format!("{}: {} → {}", row[0].shown(), row[1].shown(), row[2].shown())).collect()
}

#[test]
fn a_stale_answer_never_replaces_a_newer_one() {
    let (mut editor, mut tracker) = (editor(), Tracker::default());
    tracker.review(editor.work());
    let stale = solved(editor.work());
    editor.apply(Action::SetCurve(Goal::Cost, paper().0.goals.cost.stretched(3.5e6, 4e6)));
    tracker.review(editor.work());
    let fresh = solved(editor.work());
    tracker.take_final(fresh.clone());
    tracker.take_candidate(stale.plan);
    assert_eq!(tracker.state.current().map(|shown| shown.plan.lots()), fresh.plan.as_ref());
}

#[test]
fn a_mistake_keeps_the_last_plan_as_out_of_date() {
    let (mut editor, mut tracker) = (editor(), Tracker::default());
    tracker.review(editor.work());
    tracker.take_final(solved(editor.work()));
    editor.apply(Action::Type(field(Table::Machines, 2, "yield"), "950".into()));
    tracker.note_before();
    assert!(!tracker.review(editor.work()));
    assert!(
        tracker.state.shown.is_some()
            && tracker.state.out_of_date
            && tracker.state.verdict == Verdict::Mistakes
    );
}

#[test]
fn a_plan_that_fails_the_checker_is_not_shown() {
    let (editor, mut tracker) = (editor(), Tracker::default());
    tracker.review(editor.work());
    let mut found = solved(editor.work());
    found.plan.as_mut().unwrap().runs[(0, RecipeId::at(SECOND_ASSEMBLER))] -= 1.0;
    tracker.take_final(found);
    assert!(tracker.state.shown.is_none() && tracker.state.verdict == Verdict::Unproven);
}

#[test]
fn a_carried_plan_stays_on_show_and_is_not_called_best_when_it_is_not() {
    let (mut editor, mut tracker) = (editor(), Tracker::default());
    let lots = solved(editor.work()).plan.unwrap();
    editor.apply(Action::SetCurve(Goal::Cost, paper().0.goals.cost.stretched(3.5e6, 4e6)));
    tracker.review(editor.work());
    tracker.carry(&NamedPlan::new(&paper().1, &lots)).unwrap();
    tracker.take_final(solved(editor.work()));
    assert_eq!(tracker.state.current().unwrap().plan.lots(), &lots);
    assert_eq!(tracker.state.verdict, Verdict::Unproven);

    tracker.release_carried();
    tracker.take_final(solved(editor.work()));
    assert_ne!(tracker.state.current().unwrap().plan.lots(), &lots);
}

#[test]
fn a_carried_plan_outlasts_the_fitting_of_its_curves() {
    let (mut scenario, network) = paper();
    let named = NamedPlan::new(&network, &solved(editor().work()).plan.unwrap());
    let (given, mut tracker) =
        (std::mem::replace(&mut scenario.goals.cost, Curve::missing()), Tracker::default());
    tracker.review(&scenario.clone().into());
    tracker.carry(&named).unwrap();
    assert_eq!(tracker.state.current().unwrap().satisfaction(), None);
    scenario.goals.cost = Curve { origin: Origin::Fitted, ..given };
    tracker.review(&scenario.into());
    assert!(tracker.state.is_carried && tracker.state.current().unwrap().satisfaction() > Some(0.82));
}

#[test]
fn a_carried_plan_that_breaks_a_rule_is_refused() {
    let (editor, mut tracker) = (editor(), Tracker::default());
    let mut lots = solved(editor.work()).plan.unwrap();
    lots.runs[(0, RecipeId::at(SECOND_ASSEMBLER))] -= 100.0;
    tracker.review(editor.work());
    assert!(tracker.carry(&NamedPlan::new(&paper().1, &lots)).is_err());
    assert!(tracker.state.shown.is_none());
}

#[test]
fn a_rename_changes_no_lot_and_a_removed_offer_goes_to_zero() {
    let (mut editor, mut tracker) = (editor(), Tracker::default());
    solve(&mut tracker, &editor);
    editor.apply(Action::Type(field(Table::Components, 0, "name"), "Slat".into()));
    solve(&mut tracker, &editor);
    assert_eq!(changed_lots(&tracker), [""; 0]);

    editor.apply(Action::RemoveRow(Table::Offers, 10));
    solve(&mut tracker, &editor);
    assert!(changed_lots(&tracker).contains(&"Buy Component 2 from Recycler 2 (recycled): 801 → 0".into()));
}
