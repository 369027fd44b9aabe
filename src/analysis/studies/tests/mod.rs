mod calendars;
mod values;

use super::{Budget, Study, StudyContext};
use crate::analysis::fit;
use crate::fuzzy::Goal;
use crate::plan::CheckedPlan;
use crate::report::figure::Figure;
use crate::report::sheets::{Entry, Sheet};
use crate::report::{Block, Report};
use crate::scenario::Scenario;
use crate::solver::{Aim, Meter, Settings, Solver};
use crate::task::finish;
use crate::testing::paper;
use itertools::Itertools;
use std::cell::RefCell;
use std::sync::Arc;

/// Far more than these scenarios' best plans take on the slowest machine.
const PATIENT: Settings = Settings { gap: 1e-4, seconds: 20.0 };
const PATIENT_BUDGET: f64 = 1000.0;

fn best_plan(scenario: &Scenario) -> Option<CheckedPlan> {
    let network = scenario.validate().unwrap();
    finish(Solver::new(&network, Aim::Compromise(scenario.goals.clone()), PATIENT).solve()).plan
}

fn blocks(scenario: &Scenario, study: Study) -> Vec<Block> {
    let budget = (!scenario.plant.is_single_order()).then_some(PATIENT_BUDGET);
    blocks_within(scenario, study, budget)
}

/// The last report as the page gets it, through JSON, which has no infinity or NaN.
fn blocks_within(scenario: &Scenario, study: Study, seconds: Option<f64>) -> Vec<Block> {
    let (network, last) = (scenario.validate().unwrap(), RefCell::new(String::new()));
    let show = |report| drop(last.replace(serde_json::to_string(&report).unwrap()));
    let meter = Meter::with_patience(100.0);
    let mut context = StudyContext::new(scenario, &network, best_plan(scenario), &meter, &show);
    context.budget = seconds.map(|seconds| Budget::new(&network, Some(seconds), &meter));
    finish(study.run(&context));
    let report: Report = serde_json::from_str(&last.take()).expect("every study reports");
    assert!(report.progress.0 >= report.progress.1);
    report.blocks
}

/// A table, or a figure's.
fn titled<'a>(blocks: &'a [Block], title: &str) -> &'a Sheet {
    let mut sheets = blocks.iter().filter_map(|block| match block {
        Block::Sheet { sheet, .. } => Some(sheet),
        Block::Figure(figure) => Some(&figure.data),
        Block::Text { .. } => None,
    });
    sheets.find(|sheet| sheet.title == title).unwrap_or_else(|| panic!("no {title} in {blocks:?}"))
}

fn prose(blocks: &[Block]) -> String {
    let texts = blocks.iter().filter_map(|block| match block {
        Block::Text { title, paragraphs, formulas } => {
            Some([&[title.clone()][..], paragraphs, formulas].concat())
        }
        _ => None,
    });
    texts.flatten().join("\n")
}

fn figure(blocks: &[Block]) -> &Figure {
    blocks
        .iter()
        .find_map(|block| if let Block::Figure(figure) = block { Some(figure) } else { None })
        .unwrap()
}

fn shown(blocks: &[Block], title: &str, columns: &[usize]) -> Vec<String> {
    let cells = |row: &Vec<Entry>| columns.iter().map(|&column| row[column].shown()).join(" | ");
    titled(blocks, title).rows.iter().map(cells).collect()
}

fn sheet(blocks: &[Block]) -> &Sheet {
    blocks
        .iter()
        .find_map(|block| if let Block::Sheet { sheet, .. } = block { Some(sheet) } else { None })
        .unwrap()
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
            best_plan(&Scenario { goals: fit::through(&scenario.goals, &chosen), ..scenario.clone() })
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
    let plant = Arc::make_mut(&mut scenario.plant);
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

fn with_one_offer(offer: &str) -> Scenario {
    let goals = r#"{"cost": {"points": [[0, 1], [2000, 0]]}, "co2": {"points": [[0, 1], [2000, 0]]}, "lead_time": {"points": [[0, 1], [100, 0]]}}"#;
    let file = format!(
        r#"{{"format": 1, "demand": 98, "due_days": 30, "goals": {goals}, "assemblers": [{{"name": "Bench"}}],
            "components": [{{"name": "Bearing", "bought_ready": true, "on_hand": 10}}],
            "offers": [{{"component": "Bearing", "supplier": "Yard", "unit_cost": 10, {offer}}}]}}"#
    );
    crate::formats::json::read(&file).unwrap()
}

#[test]
fn a_break_within_reach_is_named_with_what_reaching_it_costs() {
    let blocks = blocks(&with_one_offer(r#""price_breaks": [[100, 9.5]]"#), Study::Limits);
    let row = &sheet(&blocks).rows[0];
    assert_eq!(
        row[0].shown(),
        "12 more units of Bearing from Yard (new) reach the price of $9.50, down from $10.00"
    );
    assert_eq!((row[1].shown(), row[3].shown()), ("100".into(), "+70.00".into()));
}

#[test]
fn a_pack_and_a_wait_are_among_the_limits() {
    let blocks = blocks(&with_one_offer(r#""pack_units": 50, "lead_days": 20"#), Study::Limits);
    let expected = [
        "Yard sells new Bearing in packs, and some is left over | 50 → 1 | −120",
        "The wait for new Bearing from Yard sets the lead time | 20 → 18 | 0",
    ];
    assert_eq!(shown(&blocks, "What holds this plan back", &[0, 1, 3]), expected);
}

#[test]
fn stock_and_parts_bought_ready_flow_into_products() {
    let blocks = blocks(&with_one_offer(r#""pack_units": 50"#), Study::Flow);
    let expected = [
        "Yard | Bought ready | 100.00",
        "Bought ready | Bench | 88.00",
        "Bought ready | Left over | 12.00",
        "From stock | Bench | 10.00",
        "Bench | In products | 98.00",
    ];
    assert_eq!(shown(&blocks, "From suppliers to products", &[0, 1, 3]), expected);
}

#[test]
fn the_published_lots_pass_the_checker_and_stand_beside_ours() {
    let blocks = blocks(&paper().0, Study::Paper(super::published::PaperTable::Plan));
    let lots = titled(&blocks, "Its lots");
    assert_eq!(lots.header[1..], ["Relot", "As published"]);
    assert_eq!(lots.rows[1][2], Entry::whole(3818.0));
}
