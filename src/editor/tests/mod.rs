pub mod cells;
mod drags;
mod goals;
mod planning;
mod plans;
mod targets;

use super::curve::{self, Span};
use super::examples::Example;
use super::{Action, Editor, Field, Work, guide, stored};
use crate::fuzzy::{Goals, Objectives, Point};
use crate::plan::CheckedPlan;
use crate::scenario::{Cell, Scenario, Table, check_curves};
use crate::solver::{Aim, Found, Settings, Solver};
use crate::task::finish;
use crate::testing::paper;

fn editor() -> Editor {
    Editor::new(paper().0.into())
}

fn field(table: Table, row: usize, key: &str) -> Field {
    Field::Cell(Cell::at(table, row, key))
}

fn solved(work: &Work) -> Found {
    let network = work.scenario.validate().unwrap();
    finish(Solver::new(&network, Aim::of(&network, &work.scenario.goals), Settings::default()).solve()).into()
}

#[test]
fn no_run_of_drags_additions_and_removals_makes_a_curve_invalid() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut curve = paper().0.goals.curves.cost;
    let mut span = Span::around(&curve, None, None);
    for _ in 0..5000 {
        let index = rng.usize(..curve.points.len());
        let by =
            Point { value: (rng.f64() - 0.5) * 3.0 * span.width(), satisfaction: (rng.f64() - 0.5) * 3.0 };
        curve = match rng.u8(..8) {
            0 => curve::with_point(&curve, rng.bool().then(|| span.low + rng.f64() * span.width()), span)
                .unwrap_or(curve),
            1 => curve::without_point(&curve, index).unwrap_or(curve),
            _ => curve::moved(&curve, index, by, span),
        };
        assert_eq!(check_curves(&Goals::from_fn(|_| curve.clone())), []);
        span = Span::around(&curve, None, Some(span));
    }
}

#[test]
fn a_rename_carries_through_even_by_way_of_another_name() {
    let mut editor = editor();
    for text in ["Machine ", "Machine 2", "Machine 20"] {
        editor.apply(Action::Type(field(Table::Machines, 0, "name"), text.into()));
    }
    let machines: Vec<&str> =
        editor.work().scenario.plant.routes.iter().map(|route| route.machine.as_str()).collect();
    assert_eq!(machines, ["Machine 20", "Machine 2", "Machine 3"]);
}

#[test]
fn copies_and_removals_take_offers_routes_and_drafts_along() {
    let mut editor = editor();
    editor.apply(Action::Type(field(Table::Offers, 1, "unit_cost"), "lots".into()));
    editor.apply(Action::CopyRow(Table::Components, 0));
    editor.apply(Action::RemoveRow(Table::Components, 0));
    let work = editor.work();
    assert_eq!(
        work.scenario.plant.offers.iter().filter(|offer| offer.component == "Component 1 copy").count(),
        4
    );
    assert_eq!(work.scenario.validate().map(|network| network.plant.offers.len()).ok(), Some(12));
    assert_eq!(work.text_of(field(Table::Offers, 1, "unit_cost")), "lots");
}

#[test]
fn one_new_row_in_each_table_of_a_blank_gives_a_plan_of_the_users_numbers_alone() {
    let mut editor = Editor::new(Scenario::blank().into());
    while let Some(table) = guide::next_table(&editor.work().scenario.plant) {
        editor.apply(Action::AddRow(table));
    }
    for (table, key) in [(Table::Order, "demand"), (Table::Order, "due_days"), (Table::Offers, "unit_cost")] {
        assert!(editor.work().scenario.validate().is_err());
        editor.apply(Action::Type(field(table, 0, key), "12".into()));
    }
    let plan =
        CheckedPlan::new(&editor.work().scenario.validate().unwrap(), solved(editor.work()).plan.unwrap());
    assert_eq!(*plan.unwrap().objectives(), Objectives { cost: 144.0, co2: 0.0, lead_time: 0.0 });
}

#[test]
fn every_example_has_a_plan() {
    for example in Example::ALL {
        assert!(solved(&example.scenario().into()).plan.is_some(), "{example:?}");
    }
}

#[test]
fn stored_work_keeps_its_unfinished_text() {
    let mut editor = editor();
    editor.apply(Action::Type(field(Table::Order, 0, "demand"), "six\nthousand".into()));
    editor.apply(Action::Type(field(Table::Offers, 3, "min_units"), "9999".into()));
    assert_eq!(
        stored::read(&stored::write(editor.work(), None, String::new(), 1.0)),
        Some((Work::clone(editor.work()), None))
    );
}

#[test]
fn an_import_keeps_the_unfinished_text_of_cells_that_it_leaves_alone() {
    let mut editor = editor();
    let prices = [0, 1].map(|row| field(Table::Offers, row, "unit_cost"));
    editor.apply(Action::Enter(prices.map(|price| (price, "44 EUR".into())).into()));
    let mut plant = crate::scenario::Plant::clone(&editor.work().scenario.plant);
    plant.set(Cell::at(Table::Offers, 1, "unit_cost"), Some(7.0).into());
    editor.apply(Action::Import(
        Some(Table::Offers),
        Scenario::new(plant, editor.work().scenario.goals.clone()).into(),
    ));
    assert_eq!(editor.work().drafts.keys().collect::<Vec<_>>(), [&prices[0]]);
}

#[test]
fn a_new_component_is_bought_ready_where_nothing_is_machined() {
    let bought = crate::testing::quotes(10, &serde_json::json!([{"unit_cost": 1}])).0;
    for (scenario, is_bought_ready) in [(bought, true), (paper().0, false)] {
        let mut editor = Editor::new(scenario.into());
        editor.apply(Action::AddRow(Table::Components));
        assert_eq!(editor.work().scenario.plant.components.last().unwrap().bought_ready(), is_bought_ready);
    }
}
