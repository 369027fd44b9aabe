//! The figures that Su's paper prints, to set beside ours when the scenario is the paper's.

use crate::formats::json;
use crate::network::Network;
use crate::plan::Plan;
use crate::report::sheets::Entry;
use crate::scenario::{Plant, Scenario};
use serde::{Deserialize, Serialize};

/// Why the payoff table's least cost is not the published one.
pub const ON_THE_LEAST_COST: &str = "The published least cost is 0.19 % under Relot’s, and no plan reaches it with this \
    data: Relot’s figure is proven, and HiGHS finds the same. The paper’s printed inputs do not give its results, so \
    the data was inferred from its published plans. This difference is not explained.";

/// The paper's tables of results.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum PaperTable {
    Plan,
    Demand,
    DueDate,
    Payoff,
}

impl PaperTable {
    pub const ALL: [Self; 4] = [Self::Plan, Self::Demand, Self::DueDate, Self::Payoff];

    pub fn title(self) -> &'static str {
        match self {
            Self::Plan => "Table 6: the plan",
            Self::Demand => "Table 7: demand",
            Self::DueDate => "Table 8: due date",
            Self::Payoff => "Table 9: each goal alone",
        }
    }
}

/// The value of the input, then satisfaction, cost, CO₂ and days.
pub type Run = (f64, [f64; 4]);

pub const TABLE_7: [Run; 5] = [
    (6110.0, [0.9530, 3_687_871.0, 1_946_995.0, 6.34]),
    (6305.0, [0.8885, 3_785_634.0, 2_011_518.0, 8.16]),
    (6500.0, [0.8211, 3_887_702.0, 2_078_883.0, 10.11]),
    (6695.0, [0.6682, 3_996_565.0, 2_143_949.0, 11.84]),
    (6890.0, [0.4740, 4_115_615.0, 2_205_207.0, 13.10]),
];

pub const TABLE_8: [Run; 5] = [
    (7.0, [0.7896, 3_915_611.0, 2_103_469.0, 7.00]),
    (9.0, [0.8163, 3_894_931.0, 2_083_653.0, 9.00]),
    (12.0, [0.8211, 3_887_681.0, 2_078_876.0, 10.11]),
    (15.0, [0.8211, 3_887_702.0, 2_078_883.0, 10.11]),
    (18.0, [0.8211, 3_887_766.0, 2_078_886.0, 10.12]),
];

/// Least cost, least CO₂, least lead time and the compromise.
pub const TABLE_9: [[f64; 3]; 4] = [
    [3_670_504.0, 2_272_530.0, 15.0],
    [4_270_164.0, 1_972_345.0, 15.0],
    [3_942_282.0, 2_221_500.0, 6.15],
    [3_887_702.0, 2_078_883.0, 10.11],
];

/// The lots of Table 6, which Table 7 repeats as its run at 6,500.
pub fn plan(paper: &Network) -> Plan {
    let purchases = [2000, 3818, 1426, 1180, 800, 3878, 2021, 2493, 1641, 3000, 800, 1685];
    let runs = [[3150, 4976], [4551, 3246], [5273, 3304], [1223, 0], [6496, 0]];
    Plan::of_first_period(paper, purchases.map(f64::from), runs.map(|units| units.map(f64::from)))
}

pub fn is_the_paper(scenario: &Scenario) -> bool {
    json::read(include_str!("../../../static/examples/paper-as-run.json")).is_ok_and(|paper| {
        let mut plant = Plant::clone(&paper.plant);
        plant.order.name.clone_from(&scenario.plant.order.name);
        paper.goals == scenario.goals && plant == *scenario.plant
    })
}

/// Satisfaction and the objectives, if the paper has a run with the order's `key` at `value`.
pub fn run(key: &str, value: f64) -> Option<Vec<Entry>> {
    let table = match key {
        "demand" => TABLE_7,
        "due_days" => TABLE_8,
        _ => return None,
    };
    let (_, [satisfaction, cost, co2, days]) = table.into_iter().find(|run| run.0 == value)?;
    Some(vec![Entry::Share(satisfaction), Entry::amount(cost), Entry::amount(co2), Entry::amount(days)])
}
