use super::drags::{press, pull, release};
use super::{field, solved};
use crate::analysis::anchors::Anchors;
use crate::analysis::payoff::Extremes;
use crate::editor::calendar::Decision;
use crate::editor::planning::{Effect, Event, Pause, Planning, Progress, Question};
use crate::editor::state::{Shown, Verdict};
use crate::editor::{Action, Axis, Editor, Field};
use crate::formats::{carried, json};
use crate::fuzzy::{Goal, Origin};
use crate::plan::NamedPlan;
use crate::scenario::{Scenario, Table};
use crate::solver::Settings;
use crate::task::finish;
use crate::testing::{paper, quotes};
use serde_json::json;

pub struct Page {
    pub editor: Editor,
    pub planning: Planning,
}

impl Page {
    /// With its first plan on show.
    pub fn open(scenario: Scenario, carried: Option<&NamedPlan>) -> Self {
        let mut page = Self { editor: Editor::new(scenario.into()), planning: Planning::default() };
        let effects = page.planning.start_over(&mut page.editor, carried);
        page.carry_out(effects);
        page
    }

    pub fn edit(&mut self, action: Action) -> Vec<Effect> {
        self.planning.edit(&mut self.editor, action)
    }

    pub fn handle(&mut self, event: Event) -> Vec<Effect> {
        self.planning.handle(&mut self.editor, event)
    }

    /// As workers and timers would, but for the pause after a plan.
    pub fn carry_out(&mut self, effects: Vec<Effect>) {
        for effect in effects {
            let event = match effect {
                Effect::Solve(_) => Event::Progress(Progress::Final(solved(self.editor.work()))),
                Effect::Ask(Question::Extremes) => Event::Extremes(finish(Extremes::find(
                    &self.editor.work().scenario.validate().unwrap(),
                    60.0,
                    &crate::solver::Meter::default(),
                ))),
                Effect::Ask(Question::Anchors(target, known, _)) => {
                    let (network, meter) =
                        (self.editor.work().scenario.validate().unwrap(), Default::default());
                    Event::Anchors(
                        finish(Anchors::find(&network, &target, &known, Settings::within(600.0), &meter))
                            .map(Box::new),
                    )
                }
                Effect::Wait(Pause::InTyping) => Event::Paused(Pause::InTyping),
                _ => continue,
            };
            let effects = self.handle(event);
            self.carry_out(effects);
        }
    }

    pub fn shown(&self) -> Shown {
        self.planning.state().shown.clone().unwrap()
    }
}

pub fn two_quotes() -> Scenario {
    quotes(100, &json!([{"unit_cost": 10, "co2_kg": 5, "lead_days": 9}, {"unit_cost": 12, "co2_kg": 1, "lead_days": 9}])).0
}

#[test]
fn a_drag_is_solved_roughly_from_the_plan_on_show_and_its_end_from_scratch() {
    let mut page = Page::open(paper().0, None);
    assert_eq!(page.edit(press(1, 1)), []);
    let effects = page.edit(pull(1, -20.0));
    assert!(matches!(&effects[..], [Effect::Solve(solve)] if solve.is_for_a_drag && solve.start.is_some()));
    page.carry_out(effects);
    assert_eq!(page.planning.state().verdict, Verdict::Searching);
    let effects = page.edit(release(1));
    assert!(matches!(&effects[..], [Effect::Solve(solve)] if !solve.is_for_a_drag && solve.start.is_none()));
    page.carry_out(effects);
    assert_eq!(page.planning.state().verdict, Verdict::Proven);
}

#[test]
fn typing_waits_and_a_mistake_brings_back_the_plan_from_before_it() {
    let mut page = Page::open(paper().0, None);
    let before = page.shown();
    let ideal = Field::Point(Goal::Cost, 0, Axis::Ideal);
    let effects = page.edit(Action::Type(ideal, "5".into()));
    assert_eq!(effects, [Effect::Halt, Effect::Wait(Pause::InTyping)]);
    page.carry_out(effects);
    assert!(page.shown() != before);
    assert_eq!(page.edit(Action::Type(ideal, "5000000".into())), [Effect::Halt]);
    assert!(page.shown() == before && page.planning.state().out_of_date);
}

#[test]
fn curves_are_fitted_before_the_solve_and_again_after_an_edit() {
    let mut page = Page::open(two_quotes(), None);
    assert!(page.shown().plan.lots().purchases.values().eq(&[50.0, 50.0]));
    let words = page.planning.state().against_the_cheapest().unwrap().1;
    assert_eq!(
        words,
        "For $100 more than the cheapest plan, it emits 200 kg less CO₂ and arrives on the same day."
    );
    let effects = page.edit(Action::Enter(vec![(field(Table::Order, 0, "demand"), "200".into())]));
    assert_eq!(effects, [Effect::Halt, Effect::Ask(Question::Extremes)]);
    page.carry_out(effects);
    assert_eq!(page.shown().goals.cost.best(), 2000.0);
}

#[test]
fn a_shared_plan_keeps_its_fitted_curves_as_fitted_and_outlasts_another_fit() {
    let mut sender = Page::open(two_quotes(), None);
    let mut scenario = sender.editor.work().scenario.clone();
    scenario.goals.cost.points[1].value += 1.0;
    let opened =
        carried::read(json::compact_carrying(&scenario, Some(&sender.shown().named())).as_bytes()).unwrap();
    assert_eq!(opened.scenario.goals.cost.origin, Origin::Fitted);
    let recipient = Page::open(opened.scenario, opened.plan.as_ref());
    assert!(recipient.planning.state().is_carried);
    assert_eq!(recipient.shown().plan, sender.shown().plan);
    assert_eq!(sender.handle(Event::AnalystFailed), []);
}

#[test]
fn a_stop_keeps_the_plan_and_a_failure_while_fitting_is_told() {
    let mut page = Page::open(paper().0, None);
    page.handle(Event::SearchLonger);
    assert_eq!(page.handle(Event::Stop), [Effect::Halt, Effect::Wait(Pause::AfterAPlan)]);
    assert!(page.planning.state().verdict == Verdict::Unproven && page.planning.state().current().is_some());

    let mut page = Page::open(two_quotes(), None);
    page.edit(Action::Enter(vec![(field(Table::Order, 0, "demand"), "200".into())]));
    assert_eq!(page.handle(Event::AnalystFailed), [Effect::Halt, Effect::SayWorkerFailed]);
}

#[test]
fn what_can_be_reached_takes_in_the_plan_on_show() {
    let mut scenario = two_quotes();
    scenario.goals.operator.off.cost = true;
    let mut page = Page::open(scenario, None);
    let mut extremes = page.planning.state().extremes.unwrap();
    extremes.best_on.co2.cost = 1100.0;
    page.handle(Event::Extremes(Some(extremes)));
    let operator = page.shown().goals.operator;
    assert_eq!(page.planning.state().reach(Goal::Cost, &operator), Some([1000.0, 1200.0]));
}

#[test]
fn a_drags_proof_that_was_held_back_past_its_end_proves_nothing() {
    let mut page = Page::open(paper().0, None);
    page.edit(press(1, 1));
    page.edit(pull(1, -20.0));
    let held_back = Event::Progress(Progress::Final(solved(page.editor.work())));
    page.edit(release(1));
    page.handle(held_back.outdated().unwrap());
    assert_eq!(page.planning.state().verdict, Verdict::Searching);
}

#[test]
fn a_calendar_holds_still_after_an_edit_until_it_is_let_go_and_a_decision_keeps_its_plan() {
    let file = include_str!("../../../tests/inputs/mondays/order-by-on-weekend.json");
    let mut page = Page::open(json::read(file).unwrap(), None);
    let holds_still = |page: &mut Page, mut effects: Vec<Effect>| {
        if effects.contains(&Effect::Ask(Question::Extremes)) {
            let network = page.editor.work().scenario.validate().unwrap();
            effects =
                page.handle(Event::Extremes(finish(Extremes::find(&network, 60.0, &Default::default()))));
        }
        let [Effect::Solve(solve)] = &effects[..] else { panic!("{effects:?}") };
        let holds_still = solve.holds_still;
        page.carry_out(effects);
        holds_still
    };
    let effects = page.edit(Action::Enter(vec![(field(Table::Components, 0, "on_hand"), "1".into())]));
    assert!(holds_still(&mut page, effects));
    let effects = page.handle(Event::LetLotsMove);
    assert!(!holds_still(&mut page, effects));

    let before = page.shown();
    let line = before.plan.statement().lots(&before.network)[0];
    page.edit(Action::Decide(Decision::Accept(vec![(line.period, line.id)])));
    assert!(page.planning.state().is_carried && page.planning.state().current().is_some());
    assert_eq!((page.shown().plan.lots(), page.shown().network.plant.locks().len()), (before.plan.lots(), 1));
}
