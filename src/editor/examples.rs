//! The scenarios that ship with the page, and the blank one.

use crate::formats::json;
use crate::scenario::Scenario;

pub const CITATION: &str = "The method is from T. S. Su, “Optimal lot-sizing decisions with integrated purchasing, manufacturing and assembling for remanufacturing systems”.";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Example {
    PaperAsRun,
    PaperAsPrinted,
    /// The workshop without its terms, for tabs that have it open.
    Motors,
    Workshop,
    Pumps,
    Turbos,
}

impl Example {
    /// A tab remembers its example by its position here.
    pub const ALL: [Example; 6] = [
        Example::PaperAsRun,
        Example::PaperAsPrinted,
        Example::Motors,
        Example::Workshop,
        Example::Pumps,
        Example::Turbos,
    ];
    pub const IN_THE_MENU: [Example; 5] =
        [Example::PaperAsRun, Example::PaperAsPrinted, Example::Workshop, Example::Pumps, Example::Turbos];

    pub fn title(self) -> &'static str {
        match self {
            Example::PaperAsRun => "The paper, as run",
            Example::PaperAsPrinted => "The paper, as printed",
            Example::Motors | Example::Workshop => "E-bike motors (made up)",
            Example::Pumps => "Pumps, week by week (made up)",
            Example::Turbos => "A turbo rebuild shop (made up)",
        }
    }

    pub fn note(self) -> &'static str {
        match self {
            Example::PaperAsRun => {
                "The data that gives the results of T. S. Su’s paper, inferred from them. Ten items differ from its printed tables."
            }
            Example::PaperAsPrinted => {
                "Su’s tables as printed. They cost more than the data he ran, so no plan is within the cost curve."
            }
            Example::Motors => {
                "A made-up workshop with optional suppliers, whole trucks and a choice of machines."
            }
            Example::Workshop => {
                "A made-up workshop with lead times, packs, price breaks, fees and machine time."
            }
            Example::Pumps => {
                "A made-up plant with two pumps, returned cores, a holiday week and a price break."
            }
            Example::Turbos => {
                "A made-up shop that rebuilds turbos from cores and balanced cartridges. Its CO₂ figures are made up too."
            }
        }
    }

    pub fn scenario(self) -> Scenario {
        let file = match self {
            Example::PaperAsRun => include_str!("../../static/examples/paper-as-run.json"),
            Example::PaperAsPrinted => include_str!("../../static/examples/paper-as-printed.json"),
            Example::Motors => include_str!("../../static/examples/e-bike-motors.json"),
            Example::Workshop => include_str!("../../static/examples/e-bike-workshop.json"),
            Example::Pumps => include_str!("../../static/examples/pumps.json"),
            Example::Turbos => include_str!("../../static/examples/turbos.json"),
        };
        json::read(file).expect("the examples are tested")
    }
}
