use super::{Pin, Study, StudyContext};
use crate::analysis::payoff;
use crate::analysis::report::Block;
use crate::analysis::report::figure::Figure;
use crate::analysis::sweep::{Change, Input};
use crate::fuzzy::Goal;
use crate::plan::CheckedPlan;
use crate::plan::sheets::{Entry, Sheet};
use crate::scenario::Scenario;
use crate::solver::{Aim, Settings, Solver};
use crate::task::finish;
use crate::testing::{paper, tiny_scenario_with_options};
use std::cell::RefCell;
use std::rc::Rc;

fn best_plan(scenario: &Scenario) -> Option<CheckedPlan> {
    let network = scenario.validate().unwrap();
    finish(Solver::new(&network, Aim::Compromise(scenario.goals.clone()), Settings::default()).solve()).plan
}

fn blocks(scenario: &Scenario, study: Study) -> Vec<Block> {
    let (network, last) = (scenario.validate().unwrap(), RefCell::new(None));
    finish(study.run(&StudyContext::new(scenario, &network, best_plan(scenario), &|report| {
        *last.borrow_mut() = Some(report)
    })));
    let report = last.take().expect("every study reports");
    assert!(report.progress.0 >= report.progress.1);
    report.blocks
}

fn figure(blocks: &[Block]) -> &Figure {
    blocks
        .iter()
        .find_map(|block| if let Block::Figure(figure) = block { Some(figure) } else { None })
        .unwrap()
}

fn sheet(blocks: &[Block]) -> &Sheet {
    blocks
        .iter()
        .find_map(|block| if let Block::Sheet { sheet, .. } = block { Some(sheet) } else { None })
        .unwrap()
}

/// JSON has no infinity or NaN, so a report that survives the trip to the page has none.
#[test]
fn every_study_of_awkward_scenarios_reaches_the_page() {
    for seed in 0..25 {
        let (scenario, _) = tiny_scenario_with_options(seed);
        let pin = Pin::new("A".into(), &paper().0, None);
        let sweep = Study::Sweep(
            Input::parse("machines/*/yield", &scenario).unwrap(),
            vec![Change::By(-0.5), Change::By(0.5)],
        );
        let studies = [
            sweep,
            Study::Tornado,
            Study::Overrides,
            Study::Compare(vec![pin]),
            Study::TradeOffs,
            Study::Flow,
            Study::Limits,
            Study::UnusedOffers(None),
            Study::Method,
            Study::Operators,
            Study::Filling(0.9),
            Study::Certainty,
        ];
        for study in studies {
            let blocks = blocks(&scenario, study.clone());
            let arrived: Result<Vec<Block>, _> =
                serde_json::from_str(&serde_json::to_string(&blocks).unwrap());
            assert_eq!(arrived.ok(), Some(blocks), "seed {seed}, {study:?}");
        }
    }
}

#[test]
fn each_point_of_the_front_becomes_the_compromise_of_its_curves() {
    let (scenario, network) = paper();
    let blocks = blocks(&scenario, Study::TradeOffs);
    let plans: Vec<_> = figure(&blocks).tips.iter().filter_map(|tip| tip.plan.clone()).collect();
    assert!(plans.len() > 15);
    for plan in plans {
        let chosen = *CheckedPlan::new(&network, plan).unwrap().objectives();
        let reached =
            best_plan(&Scenario { goals: payoff::through(&scenario.goals, &chosen), ..scenario.clone() })
                .unwrap();
        for goal in Goal::ALL {
            assert!(
                (reached.objectives()[goal] / chosen[goal] - 1.0).abs() < 2e-3,
                "{chosen:?} became {:?}",
                reached.objectives()
            );
        }
    }
}

#[test]
fn objectives_that_do_not_conflict_have_a_front_of_one_plan() {
    let mut scenario = paper().0;
    let plant = Rc::make_mut(&mut scenario.plant);
    plant.offers.iter_mut().for_each(|offer| (offer.co2_kg, offer.truck_days) = (None, None));
    plant.routes.iter_mut().for_each(|route| route.co2_kg = None);
    plant.assemblers.iter_mut().for_each(|assembler| assembler.co2_kg = None);
    let blocks = blocks(&scenario, Study::TradeOffs);
    assert_eq!(figure(&blocks).tips.iter().filter(|tip| tip.plan.is_some()).count(), 1);
    assert!(sheet(&blocks).rows.iter().all(|row| row[3] == Entry::amount(0.0)));
}

#[test]
fn what_flows_into_a_machine_flows_out() {
    let blocks = blocks(&paper().0, Study::Flow);
    let total = |end: usize| {
        let rows = figure(&blocks).data.rows.iter().filter(|row| row[end] == Entry::text("Machine 3"));
        rows.map(|row| if let Entry::Number(units, _) = row[3] { units } else { 0.0 }).sum::<f64>()
    };
    assert!(total(1) > 8000.0 && (total(0) - total(1)).abs() < 1.0);
}
