//! The limits that can be eased for a plan to exist.

use crate::network::{Network, OfferId, Origin};
use crate::plan::CheckedPlan;
use crate::scenario::{CapacityUnit, Cell, Table};

/// A limit this far out holds nothing back.
const WIDE_OPEN: f64 = 1e14;
const NO_CO2_CAP: f64 = 1e30;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    DueDate,
    Co2Cap,
    Co2Target,
    Demand,
    RecycledShare,
    Capacity(Origin),
    Maximum(OfferId),
    Minimum(OfferId),
    LeadDays(OfferId),
}

/// A limit with the value that gives a plan.
#[derive(Clone, Copy, Debug)]
pub struct Easing {
    pub limit: Limit,
    pub from: f64,
    pub to: f64,
    /// One step less is proven not to do.
    pub is_least: bool,
}

impl Limit {
    /// Those that the plant has, and that can hold a plan back.
    pub fn all(network: &Network) -> Vec<Self> {
        let free_offers =
            || network.offers.ids().filter(|&offer| network.terms[(0, offer)].locked_units.is_none());
        let free_resources = network.resources.values().filter(|resource| resource.lock(0).is_none());
        let mut limits =
            vec![Limit::DueDate, Limit::Co2Cap, Limit::Co2Target, Limit::Demand, Limit::RecycledShare];
        limits.extend(free_resources.map(|resource| Limit::Capacity(resource.origin)));
        limits.extend(
            [Limit::Maximum, Limit::Minimum, Limit::LeadDays]
                .into_iter()
                .flat_map(|limit| free_offers().map(limit)),
        );
        limits.retain(|limit| match limit.eases_upwards() {
            true => limit.value(network) < limit.open(),
            false => limit.value(network) > limit.open(),
        });
        limits
    }

    pub fn cell(self) -> Cell {
        match self {
            Limit::DueDate => Cell::at(Table::Order, 0, "due_days"),
            Limit::Co2Cap => Cell::at(Table::Order, 0, "co2_cap_kg"),
            Limit::Co2Target => Cell::at(Table::Order, 0, "co2_target_kg"),
            Limit::Demand => Cell::at(Table::Order, 0, "demand"),
            Limit::RecycledShare => Cell::at(Table::Order, 0, "min_recycled_share"),
            Limit::Capacity(origin) => origin.cell("capacity"),
            Limit::Maximum(offer) => offer.origin().cell("max_units"),
            Limit::Minimum(offer) => offer.origin().cell("min_units"),
            Limit::LeadDays(offer) => offer.origin().cell("lead_days"),
        }
    }

    pub fn is_of_the_order(self) -> bool {
        self.cell().table == Table::Order
    }

    pub fn value(self, network: &Network) -> f64 {
        network.plant.filled(self.cell()).number().unwrap_or_default()
    }

    /// The value at which it holds nothing back.
    pub fn open(self) -> f64 {
        match self {
            Limit::DueDate | Limit::Capacity(_) | Limit::Maximum(_) => WIDE_OPEN,
            Limit::Co2Cap | Limit::Co2Target => NO_CO2_CAP,
            Limit::Demand => 1.0,
            Limit::RecycledShare | Limit::Minimum(_) | Limit::LeadDays(_) => 0.0,
        }
    }

    pub fn eases_upwards(self) -> bool {
        self.open() >= WIDE_OPEN
    }

    /// Days and hours move in hundredths, shares in thousandths, and all else in whole units.
    pub fn steps_a_unit(self, network: &Network) -> f64 {
        match self {
            Limit::DueDate | Limit::LeadDays(_) => 100.0,
            Limit::Capacity(origin) if network.capacity_unit(origin) == CapacityUnit::Hours => 100.0,
            Limit::RecycledShare => 1000.0,
            Limit::Co2Cap
            | Limit::Co2Target
            | Limit::Demand
            | Limit::Capacity(_)
            | Limit::Maximum(_)
            | Limit::Minimum(_) => 1.0,
        }
    }

    /// For a limit that eases upwards, the value that is just enough for a plan.
    pub fn needed_by(self, network: &Network, plan: &CheckedPlan) -> Option<f64> {
        match self {
            Limit::DueDate => Some(plan.objectives().lead_time + network.plant.order.production_days()),
            Limit::Co2Cap | Limit::Co2Target => Some(plan.objectives().co2),
            Limit::Capacity(origin) => Some(plan.statement().loads[(0, network.resource_at(origin)?)]),
            Limit::Maximum(offer) => Some(plan.lots().purchases[(0, offer)]),
            Limit::Demand | Limit::RecycledShare | Limit::Minimum(_) | Limit::LeadDays(_) => None,
        }
    }
}

impl Easing {
    /// Changes to the order come first, and then the smaller share of the present value.
    pub fn rank(&self) -> f64 {
        let size = (self.to - self.from).abs() / self.to.max(self.from);
        size + if self.limit.is_of_the_order() { 0.0 } else { 1.0 }
    }
}
