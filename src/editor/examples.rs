//! The scenarios that ship with the page, and the blank one.

use crate::formats::json;
use crate::fuzzy::{Curve, Goal, Goals};
use crate::scenario::{Plant, Scenario, Table};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Example {
    PaperAsRun,
    PaperAsPrinted,
    Motors,
}

impl Example {
    pub const ALL: [Example; 3] = [Example::PaperAsRun, Example::PaperAsPrinted, Example::Motors];

    pub fn title(self) -> &'static str {
        match self {
            Example::PaperAsRun => "The paper, as run",
            Example::PaperAsPrinted => "The paper, as printed",
            Example::Motors => "E-bike motors (made up)",
        }
    }

    pub fn note(self) -> &'static str {
        match self {
            Example::PaperAsRun => {
                "The data that gives Su’s published results, inferred from them. Ten items differ from the printed tables."
            }
            Example::PaperAsPrinted => {
                "Su’s tables as printed. They cost more than the data he ran, so no plan is within the cost curve."
            }
            Example::Motors => {
                "A made-up workshop with optional suppliers, whole trucks and a choice of machines."
            }
        }
    }

    pub fn scenario(self) -> Scenario {
        let file = match self {
            Example::PaperAsRun => include_str!("../../static/examples/paper-as-run.json"),
            Example::PaperAsPrinted => include_str!("../../static/examples/paper-as-printed.json"),
            Example::Motors => include_str!("../../static/examples/e-bike-motors.json"),
        };
        json::read(file).expect("the examples are tested")
    }
}

pub fn blank() -> Scenario {
    Scenario { plant: Rc::default(), goals: placeholder_curves() }
}

fn placeholder_curves() -> Goals {
    Goals::from_fn(|goal| {
        Curve::through(&[
            (0.0, 1.0),
            (
                match goal {
                    Goal::Cost => 100_000.0,
                    Goal::Co2 => 10_000.0,
                    Goal::LeadTime => 30.0,
                },
                0.0,
            ),
        ])
    })
}

pub fn has_placeholder_curves(scenario: &Scenario) -> bool {
    scenario.goals.curves == placeholder_curves().curves
}

/// The first table that a new plant has yet to fill.
pub fn first_empty_table(plant: &Plant) -> Option<Table> {
    Table::LISTS
        .into_iter()
        .filter(|&table| table != Table::Suppliers)
        .find(|&table| plant.rows(table).count() == 0)
}
