//! One number of a scenario, or a whole column, set to one value after another.

mod cells;
mod goal_parameter;

pub use cells::Cells;
pub use goal_parameter::GoalParameter;

use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::scenario::{Plant, Scenario, Table, Unit};
use crate::text;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Input {
    Cells(Cells),
    Goals(GoalParameter),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    To(f64),
    /// By a share of the present value: 0.1 is a tenth more.
    By(f64),
}

impl Change {
    /// Nothing for a share of a number that is absent.
    fn applied_to(self, now: Option<f64>) -> Option<f64> {
        match self {
            Change::To(value) => Some(value),
            // Twelve digits drop the round-off that would turn 6110 into 6109.999999999999.
            Change::By(share) => now.map(|now| {
                text::rounded(now * (1.0 + share), text::magnitude(now.abs().max(1e-9)) - 11, f64::round)
            }),
        }
    }
}

impl Input {
    pub fn of_order(key: &str) -> Self {
        let column = Table::Order.column(key).unwrap_or_default();
        Self::Cells(Cells::new(Table::Order, Some(0), column))
    }

    pub fn parse(path: &str, scenario: &Scenario) -> Result<Self, String> {
        if path.starts_with("goals") || path.starts_with("operator") {
            GoalParameter::parse(path, &scenario.goals).map(Self::Goals)
        } else {
            Cells::parse(path, &scenario.plant).map(|cells| Self::Cells(cells).for_plant(&scenario.plant))
        }
    }

    pub fn path(self) -> String {
        match self {
            Self::Cells(cells) => cells.path(),
            Self::Goals(parameter) => parameter.path(),
        }
    }

    /// The one whose [`Self::path`] this is. Unlike `parse`, it never takes a row's number for a name.
    pub fn at(path: &str, scenario: &Scenario) -> Option<Self> {
        let mut parts = path.split('/');
        let (group, row) =
            (parts.next()?, parts.next()?.parse::<usize>().ok().and_then(|row| row.checked_sub(1)));
        let Some(table) = Table::ALL.into_iter().find(|table| table.key() == group) else {
            return GoalParameter::parse(path, &scenario.goals).ok().map(Self::Goals);
        };
        row.is_none_or(|row| row < scenario.plant.rows(table).count()).then_some(())?;
        Cells::choices(&scenario.plant, table, row)
            .into_iter()
            .find(|cells| cells.path() == path)
            .map(Self::Cells)
    }

    /// Its key, if it is a number of the order.
    pub fn order_key(self) -> Option<&'static str> {
        match self {
            Self::Cells(Cells { table: Table::Order, column, .. }) => {
                Some(Table::Order.columns()[column].key)
            }
            _ => None,
        }
    }

    /// With products, the order's demand stands for all of theirs.
    pub fn for_plant(self, plant: &Plant) -> Self {
        match Table::Products.column("demand") {
            Some(column) if self.order_key() == Some("demand") && !plant.products.is_empty() => {
                Self::Cells(Cells::new(Table::Products, None, column))
            }
            _ => self,
        }
    }

    /// Whether it is more than one number.
    pub fn is_many(self, plant: &Plant) -> bool {
        matches!(self, Self::Cells(cells) if cells.is_many(plant))
    }

    /// For a whole column, its first.
    pub fn value(self, scenario: &Scenario) -> Option<f64> {
        match self {
            Self::Cells(cells) => {
                cells.each(&scenario.plant).find_map(|cell| cells.number(&scenario.plant, cell))
            }
            Self::Goals(parameter) => parameter.value(&scenario.goals),
        }
    }

    pub fn unit(self) -> Option<Unit> {
        match self {
            Self::Cells(cells) => cells.unit(),
            Self::Goals(parameter) => parameter.unit(),
        }
    }

    /// With its unit, for an axis.
    pub fn title(self, plant: &Plant, is_change: bool) -> String {
        let name = match self {
            Self::Cells(cells) => cells.name(plant),
            Self::Goals(parameter) => parameter.name(),
        };
        let unit = self.unit().map_or("", |unit| unit.label(&plant.order.currency));
        match if is_change { "change" } else { unit } {
            "" => name,
            unit => format!("{name} ({unit})"),
        }
    }

    /// What a reader must know of a run's plan, if the input does less there than it seems to.
    pub fn remark(self, network: &Network, plan: &CheckedPlan) -> Option<String> {
        if let Self::Cells(cells) = self { cells.remark(network, plan) } else { None }
    }

    pub fn changed(self, scenario: &Scenario, change: Change) -> Result<Scenario, String> {
        match self {
            Self::Cells(cells) => cells.changed(scenario, change),
            Self::Goals(parameter) => {
                let value = parameter.value(&scenario.goals).and_then(|now| change.applied_to(Some(now)));
                let value =
                    value.ok_or_else(|| format!("{} is no longer in the scenario.", parameter.name()))?;
                Ok(Scenario { goals: parameter.set(&scenario.goals, value), ..scenario.clone() })
            }
        }
    }
}
