//! A scenario with its plan, set aside to compare with, as the browser stores it.

use super::{Refusal, json};
use crate::network::Network;
use crate::plan::{CheckedPlan, NamedPlan, Plan};
use crate::scenario::Scenario;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

const VERSION: u64 = 2;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pin {
    version: u64,
    pub label: String,
    /// In the file format.
    pub scenario: String,
    pub plan: Option<NamedPlan>,
}

/// A plan of version 1, which is always of a single order.
#[derive(Deserialize)]
struct LotsByRow {
    purchases: Vec<u64>,
    releases: Vec<Release>,
    starts: Vec<u64>,
}

#[derive(Deserialize)]
struct Release {
    new: u64,
    recycled: u64,
}

impl LotsByRow {
    fn into_plan(self, network: &Network) -> Plan {
        let releases = self.releases.iter().map(|release| [release.new as f64, release.recycled as f64]);
        Plan::of_first_period(
            network,
            self.purchases.iter().map(|&units| units as f64),
            releases.chain(self.starts.iter().map(|&units| [units as f64, 0.0])),
        )
    }
}

impl Pin {
    pub fn new(label: String, scenario: &Scenario, plan: Option<(&Network, &Plan)>) -> Self {
        let plan = plan.map(|(network, plan)| NamedPlan::new(network, plan));
        Self {
            version: VERSION,
            label,
            scenario: json::compact(&scenario.without_imports().with_fitted_curves_kept()),
            plan,
        }
    }

    pub fn write(&self) -> String {
        serde_json::to_string(self).expect("text and whole numbers")
    }

    pub fn read(stored: &str) -> Result<Self, Refusal> {
        let damaged = || Refusal::because("This pin is damaged.");
        let mut fields: Json =
            serde_json::from_str(stored).ok().filter(Json::is_object).ok_or_else(damaged)?;
        match fields["version"].as_u64() {
            Some(VERSION) => {}
            Some(_) => return Err(Refusal::because("This pin is from a newer version of Relot.")),
            // Version 1 had no number, and held its lots by the position of their rows.
            None => {
                let scenario = json::read(fields["scenario"].as_str().ok_or_else(damaged)?)?;
                let lots: Option<LotsByRow> =
                    serde_json::from_value(fields["plan"].take()).map_err(|_| damaged())?;
                let network = scenario.validate().ok();
                let label = fields["label"].take().as_str().ok_or_else(damaged)?.to_owned();
                let plan = network.as_ref().zip(lots).map(|(network, lots)| lots.into_plan(network));
                return Ok(Self::new(label, &scenario, network.as_ref().zip(plan.as_ref())));
            }
        }
        serde_json::from_value(fields).map_err(|_| damaged())
    }

    /// The scenario, and the plan if there is one, checked again.
    pub fn open(&self) -> Result<(Scenario, Network, Option<CheckedPlan>), Refusal> {
        let scenario = json::read(&self.scenario)?;
        let network = scenario.validate().map_err(|faults| Refusal::of(&scenario, &faults))?;
        let plan = self.plan.as_ref().map(|plan| CheckedPlan::new(&network, plan.resolve(&network)?));
        let plan = plan.transpose().map_err(Refusal::because)?;
        Ok((scenario, network, plan))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pins_of_every_version_open_with_their_plan() {
        for stored in
            [include_str!("../../tests/frozen/pin-v1.json"), include_str!("../../tests/frozen/pin-v2.json")]
        {
            let pin = Pin::read(stored).unwrap();
            assert_eq!(Pin::read(&pin.write()).as_ref(), Ok(&pin));
            let (scenario, _, plan) = pin.open().unwrap();
            let plan = plan.unwrap();
            assert_eq!(plan.lots().purchases.values().nth(1), Some(&3818.0));
            assert!(plan.lots().runs.values().skip(6).eq(&[1223.0, 6496.0]));
            assert!((scenario.goals.satisfaction(plan.objectives()) - 0.8211).abs() < 1e-4);
        }
    }

    #[test]
    fn what_cannot_be_read_says_why() {
        assert_eq!(Pin::read("[1]"), Err(Refusal::because("This pin is damaged.")));
        assert!(Pin::read("{\"version\": 3}").unwrap_err().0[0].contains("newer version"));
    }
}
