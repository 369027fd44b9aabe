//! What a scenario keeps beside `co2_target_kg`: what was asked for, and the plan that it is measured against.

use super::{Material, Plant, Scenario};
use crate::fuzzy::{Goal, Objectives};
use crate::text;
use serde::{Deserialize, Serialize};
use std::hash::{DefaultHasher, Hasher};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Co2Target {
    pub asked: Option<Asked>,
    /// The `co2_target_kg` that this has given. Any other there was set by hand, and is itself what is asked for.
    pub set_kg: Option<f64>,
    /// The percentage that was asked for, while orders placed from its plan hold the target to an amount.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paused_change: Option<f64>,
    pub against: Against,
    /// Absent until it has been found.
    pub baseline: Option<Arc<Baseline>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Asked {
    /// As a share of the baseline's CO₂: −0.2 is a fifth less.
    Change(f64),
    Kg(f64),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Against {
    #[default]
    Cheapest,
    UsualRule,
    /// One plan, which stays as it was when the plant changes. The other two are found again.
    Chosen,
}

/// The figures of a checked plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Baseline {
    /// For the middle of a sentence: "the cheapest plan".
    pub name: String,
    pub objectives: Objectives,
    pub late: f64,
    pub under_minimum: f64,
    /// What it could cost at the least, had its search run to the end.
    pub least_cost: f64,
    /// The checksum of its plant.
    pub plant: String,
    pub sums: Vec<Sum>,
}

/// A plan's lots of one item from one source, over all periods.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sum {
    pub action: Operation,
    pub item: String,
    /// The supplier, the machine, the assembler or the substitute. Empty for a core's teardown or scrapping.
    pub source: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub material: Option<Material>,
    /// Absent for pieces.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    pub units: f64,
    pub cost: f64,
    pub co2: f64,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub co2_is_estimate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operation {
    Buy,
    TearDown,
    Scrap,
    Run,
    Substitute,
    Build,
}

impl Asked {
    pub fn checked(self) -> Result<Self, String> {
        match self {
            Asked::Change(change) if change > 0.0 => {
                Err(format!("For less CO₂, write −{}%.", text::exact_percent(change)))
            }
            Asked::Change(change) if change < -1.0 => Err("CO₂ cannot fall by more than 100%.".into()),
            Asked::Kg(kg) if kg < 0.0 => {
                Err("Write an amount of 0 kg or more, or a change such as −20%.".into())
            }
            _ => Ok(self),
        }
    }

    /// Nothing for a change from no baseline.
    pub fn in_kg(self, baseline: Option<&Baseline>) -> Option<f64> {
        match self {
            Asked::Change(change) => Some(text::to_decimals(baseline?.objectives.co2 * (1.0 + change), 7)),
            Asked::Kg(kg) => Some(kg),
        }
    }

    /// As it is typed, but for a unit and thousands.
    pub fn as_typed(self) -> String {
        match self {
            Asked::Change(change) => text::exact_percent(change).replace('-', "−") + "%",
            Asked::Kg(kg) => text::exact(kg),
        }
    }
}

impl Scenario {
    pub fn asked_target(&self) -> Option<Asked> {
        let kg = self.plant.order.co2_target_kg;
        if kg == self.target.set_kg { self.target.asked } else { kg.map(Asked::Kg) }
    }

    /// With what is asked for as [`Self::asked_target`] gives it.
    pub fn present_target(&self) -> Co2Target {
        Co2Target { asked: self.asked_target(), ..self.target.clone() }
    }

    /// The one in force, or else the one that is about to be.
    pub fn target_kg(&self) -> Option<f64> {
        self.plant.order.co2_target_kg.or_else(|| self.asked_target()?.in_kg(self.target.baseline.as_deref()))
    }

    /// Leaves only the cost goal on. What `asked` comes to is for [`Self::set_target_kg`], once that is known.
    pub fn ask_for_target(&mut self, asked: Option<Asked>) {
        self.set_target_kg(None);
        (self.target.asked, self.target.paused_change) = (asked, None);
        if asked.is_some() {
            Goal::ALL.into_iter().for_each(|goal| self.goals.operator.off[goal] = goal != Goal::Cost);
        } else if self.target.against != Against::Chosen {
            self.target.baseline = None;
        }
    }

    pub fn set_target_kg(&mut self, kg: Option<f64>) {
        (self.target.asked, self.target.set_kg) = (self.asked_target(), kg);
        if self.plant.order.co2_target_kg != kg {
            Arc::make_mut(&mut self.plant).order.co2_target_kg = kg;
        }
    }

    /// For a calendar that has moved on. A percentage is then of the new periods' baseline.
    pub fn resume_percentage(&mut self) {
        let paused =
            self.target.paused_change.take().filter(|_| self.asked_target().is_some()).map(Asked::Change);
        if let Some(change @ Asked::Change(_)) = paused.or(self.asked_target()) {
            self.set_target_kg(None);
            self.target.asked = Some(change);
        }
    }

    pub fn without_target(&self) -> Self {
        let mut scenario = self.clone();
        scenario.ask_for_target(None);
        scenario
    }
}

impl Plant {
    pub fn without_target(&self) -> Self {
        let mut plant = self.clone();
        plant.order.co2_target_kg = None;
        plant
    }

    pub fn is_same_but_for_target(&self, other: &Self) -> bool {
        let has_a_target = self.order.co2_target_kg.or(other.order.co2_target_kg).is_some();
        std::ptr::eq(self, other) || has_a_target && self.without_target() == other.without_target()
    }

    /// Tells whether a baseline is still of this plant. The target has no part in it.
    pub fn checksum(&self) -> String {
        let mut hasher = DefaultHasher::new();
        hasher.write(serde_json::to_string(&self.without_target()).expect("text and numbers").as_bytes());
        format!("{:016x}", hasher.finish())
    }
}
