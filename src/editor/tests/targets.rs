//! A hundred parts, at $10 and 5 kg or at $12 and 1 kg: each kg saved costs 50 cents, down to 100 kg.

use super::drags::{pull, release};
use super::field;
use super::planning::{Page, two_quotes};
use crate::editor::curve::Span;
use crate::editor::drag::{Grip, Handle, Motion, Pointer};
use crate::editor::planning::{Effect, Event, Question};
use crate::editor::{Action, Field, stored};
use crate::fuzzy::Goal;
use crate::report::price::Price;
use crate::scenario::{Against, Asked, Table};

impl Page {
    fn after(&mut self, action: Action) -> &mut Self {
        let effects = self.edit(action);
        self.carry_out(effects);
        self
    }

    fn typed(&mut self, field: Field, text: &str) -> &mut Self {
        self.after(Action::Type(field, text.into())).after(Action::LetGo)
    }

    fn price(&self) -> Price {
        self.planning.state().price(&self.editor.work().scenario).unwrap()
    }

    fn target_kg(&self) -> Option<f64> {
        self.editor.work().scenario.plant.order.co2_target_kg
    }
}

fn with_target(text: &str) -> Page {
    let mut page = Page::open(two_quotes(), None);
    page.typed(Field::co2_target(), text);
    page
}

#[test]
fn a_target_is_one_step_that_leaves_only_cost_on() {
    let mut page = with_target("−20 %");
    assert_eq!(
        page.price().in_full(),
        ["100 kg less CO₂ than the cheapest plan costs $50 more: +5.0%, or $500 a tonne."]
    );
    assert_eq!(
        (page.target_kg(), page.shown().goals.operator.goals_on().collect()),
        (Some(400.0), vec![Goal::Cost])
    );
    page.after(Action::Undo);
    assert!(
        page.target_kg().is_none()
            && page.shown().goals.operator.goals_on().count() == 3
            && !page.editor.can_undo()
    );
    assert_eq!(page.after(Action::Redo).price().figure(), "+$50");
}

#[test]
fn each_way_to_write_a_target_is_read_and_nonsense_stays_in_its_field() {
    for text in ["-20%", "20% less", "–20 %", "400", "400 kg", "0.4 t", "400 kg CO2"] {
        assert_eq!(with_target(text).target_kg(), Some(400.0), "{text}");
    }
    for (text, cause) in [
        ("20%", "write −20%"),
        ("-120%", "more than 100%"),
        ("-5", "0 kg or more"),
        ("lots", "is no target"),
        ("1e999", "is no target"),
    ] {
        let page = with_target(text);
        let fault = page.planning.state().fault_at(Field::co2_target().place()).unwrap_or_default();
        assert!(fault.contains(cause) && page.target_kg().is_none(), "{text}: {fault}");
    }
}

#[test]
fn a_target_out_of_reach_gets_the_nearest_and_is_met_once_it_can_be() {
    let mut page = with_target("-90%");
    let said = page.price().out_of_reach().unwrap();
    assert_eq!(said, "−90% is out of reach without delivering less, so the target is the nearest, 100 kg.");
    page.typed(field(Table::Offers, 1, "co2_kg"), "0");
    assert_eq!((page.target_kg(), page.price().out_of_reach()), (Some(50.0), None));
}

#[test]
fn a_percentage_follows_its_baseline_and_an_amount_does_not() {
    for (text, kg) in [("-20%", 800.0), ("400", 400.0)] {
        let mut page = with_target(text);
        page.typed(field(Table::Order, 0, "demand"), "200");
        assert_eq!((page.target_kg(), page.price().baseline.objectives.cost), (Some(kg), 2000.0));
    }
}

#[test]
fn a_chosen_baseline_stays_and_is_stored_with_the_target() {
    let mut page = with_target("-20%");
    let shown = page.shown();
    page.after(Action::SetBaseline(
        Against::Chosen,
        Some(shown.plan.as_a_baseline(&shown.network, "last week’s plan").into()),
    ));
    page.typed(field(Table::Offers, 1, "unit_cost"), "14");
    assert_eq!(
        page.price().sentence(),
        "80 kg less CO₂ than last week’s plan costs $130 more: +12.4%, or $1,625 a tonne."
    );
    let (work, _) = stored::read(&stored::write(page.editor.work(), None, String::new(), 1.0)).unwrap();
    assert_eq!(Page::open(work.scenario, None).price().in_full(), page.price().in_full());
}

#[test]
fn a_drag_of_the_line_has_a_plan_at_once_and_seeks_no_new_baseline() {
    let mut page = with_target("-20%");
    let handle = Handle { grip: Grip::Target, span: Span { low: 0.0, high: 500.0 } };
    page.after(Action::Drag(Motion::Press(
        handle,
        Pointer { id: 1, pressed_at: (0.0, 0.0), plot_size: (500.0, 100.0) },
    )));
    for across in [-50.0, -100.0] {
        assert!(matches!(&page.edit(pull(1, across))[..], [Effect::Solve(solve)] if solve.is_for_a_drag));
        assert!(page.planning.state().current().unwrap().plan.objectives().co2 <= 400.0 + across);
    }
    page.after(release(1));
    assert_eq!(
        (page.editor.work().scenario.asked_target(), page.price().figure()),
        (Some(Asked::Change(-0.4)), "+$100".into())
    );
    assert_eq!(page.after(Action::Undo).target_kg(), Some(400.0));
}

#[test]
fn what_another_goal_adds_is_stated_apart() {
    let mut page = with_target("-20%");
    let mut operator = page.shown().goals.operator;
    operator.off = crate::fuzzy::PerGoal { cost: true, co2: false, lead_time: true };
    let price = page.after(Action::SetOperator(operator)).price();
    assert_eq!(price.figure(), "+$50");
    assert!(
        price.caveats()[0].contains("add $150 to this plan, for 300 kg less CO₂"),
        "{:?}",
        price.caveats()
    );
}

#[test]
fn an_edit_withholds_the_price_until_the_baseline_is_found_again() {
    let mut page = with_target("-20%");
    let effects = page.edit(Action::Enter(vec![(field(Table::Offers, 0, "unit_cost"), "9".into())]));
    assert!(
        effects.contains(&Effect::Ask(Question::Extremes))
            && page.planning.state().price(&page.editor.work().scenario).is_none()
    );
    page.carry_out(effects);
    assert_eq!(page.price().figure(), "+$75");
}

#[test]
fn a_percentage_is_an_amount_once_orders_are_placed_and_a_percentage_again_next_week() {
    let mut scenario = with_target("-20%").editor.work().scenario.clone();
    scenario.move_totals(-100.0, -50.0);
    let mut page = Page::open(scenario, None);
    assert_eq!(page.editor.work().scenario.asked_target(), Some(Asked::Kg(350.0)));
    let mut scenario = page.editor.work().scenario.clone();
    scenario.resume_percentage();
    assert_eq!(page.after(Action::Replace(std::rc::Rc::new(scenario.into()))).target_kg(), Some(400.0));
}

#[test]
fn a_longer_search_seeks_a_doubtful_baseline_again() {
    let mut scenario = with_target("-20%").editor.work().scenario.clone();
    let doubtful = std::sync::Arc::make_mut(scenario.target.baseline.as_mut().unwrap());
    (doubtful.objectives.cost, doubtful.least_cost) = (1040.0, 900.0);
    let mut page = Page::open(scenario, None);
    assert_eq!(page.price().figure(), "≈ +$10");
    assert!(page.price().caveats()[0].ends_with(" and $150."), "{:?}", page.price().caveats());
    let effects = page.handle(Event::SearchLonger);
    page.carry_out(effects);
    assert_eq!(page.price().figure(), "+$50");
}
