//! What planners call the parts of a network.

use super::{ItemId, Network, OfferId, Origin, ResourceId, RunId, Stage, StockId, SupplierId};
use crate::scenario::{CapacityUnit, Cell, Material, Table};
use serde::{Deserialize, Serialize};

/// What a plan gives a size in each period.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Activity {
    Purchase(OfferId),
    Run(RunId),
}

impl OfferId {
    pub fn origin(self) -> Origin {
        Origin { table: Table::Offers, row: self.index() }
    }
}

impl Network {
    /// Purchases first.
    pub fn activities(&self) -> impl Iterator<Item = Activity> + Clone + use<> {
        self.offers.ids().map(Activity::Purchase).chain(self.runs.ids().map(Activity::Run))
    }

    pub fn origin(&self, activity: Activity) -> Origin {
        match activity {
            Activity::Purchase(offer) => offer.origin(),
            Activity::Run(run) => self.runs[run].origin,
        }
    }

    /// Nothing for a purchase.
    pub fn stage(&self, activity: Activity) -> Option<Stage> {
        if let Activity::Run(run) = activity { Some(self.runs[run].stage) } else { None }
    }

    pub fn item_of(&self, activity: Activity) -> ItemId {
        match activity {
            Activity::Purchase(offer) => self.offers[offer].item,
            Activity::Run(run) => self.runs[run].item,
        }
    }

    /// The cell that locks it. Scrapping and substitutions have none.
    pub fn lock_cell(&self, activity: Activity) -> Option<Cell> {
        let has_lock = !matches!(self.stage(activity), Some(Stage::Scrapping | Stage::Substitution));
        has_lock.then(|| self.origin(activity).cell("locked_units"))
    }

    /// The user's own. An order that has used its offer up, or a frozen period, locks a lot too.
    pub fn lock_by_hand(&self, period: usize, activity: Activity) -> Option<f64> {
        let cell = self.lock_cell(activity).filter(|cell| cell.row < self.plant.rows(cell.table).count())?;
        self.plant.get(cell).in_period(period)
    }

    /// The one that a cell locks, if it is that of one alone.
    pub fn locked_by(&self, cell: Cell) -> Option<Activity> {
        let origin = Origin { table: cell.table, row: cell.row };
        match cell.table {
            Table::Offers => {
                (cell.row < self.offers.len()).then(|| Activity::Purchase(OfferId::at(cell.row)))
            }
            Table::Routes => (cell.row < self.plant.routes.len()).then(|| Activity::Run(RunId::at(cell.row))),
            _ => self.runs.ids().find(|&run| self.runs[run].origin == origin).map(Activity::Run),
        }
    }

    /// The names that tell it from all others of its stage. An order's one product has none.
    pub fn key(&self, activity: Activity) -> Vec<&str> {
        let (id, run) = match activity {
            Activity::Purchase(offer) => return self.plant.row_key(Table::Offers, offer.index()),
            Activity::Run(id) => (id, &self.runs[id]),
        };
        let place = (!self.items[run.item].is_taken_apart).then(|| self.place(id));
        self.given_name(self.items[run.item].origin).into_iter().chain(place).collect()
    }

    /// The machine or the assembler of a run, or the part that it substitutes. Else its core.
    pub fn place(&self, id: RunId) -> &str {
        let run = &self.runs[id];
        let input = || self.stocks[self.recipes[run.recipes[0]].takes[0].stock].item;
        run.resource().map_or_else(|| self.item_name(input()), |resource| self.resource_name(resource))
    }

    /// "Frame from Recycler 2 (recycled)", or "Frame on Lathe".
    pub fn name(&self, activity: Activity) -> String {
        match activity {
            Activity::Purchase(offer) => self.offer_name(offer),
            Activity::Run(run) if self.runs[run].stage == Stage::Substitution => {
                format!("{} for {}", self.place(run), self.item_name(self.runs[run].item))
            }
            Activity::Run(_) => self.key(activity).join(" on "),
        }
    }

    /// The same as an order to act on: "Run Frame on Lathe".
    pub fn instruction(&self, activity: Activity) -> String {
        format!("{} {}", self.verb(activity), self.name(activity))
    }

    pub fn verb(&self, activity: Activity) -> &'static str {
        match activity {
            Activity::Purchase(_) => "Buy",
            Activity::Run(run) => match self.runs[run].stage {
                Stage::Teardown => "Tear down",
                Stage::Scrapping => "Scrap",
                Stage::Machining => "Run",
                Stage::Substitution => "Use",
                Stage::Assembly if self.key(activity).len() == 1 => "Start on",
                Stage::Assembly => "Start",
            },
        }
    }

    /// Nothing for the product that an order implies.
    pub fn given_name(&self, Origin { table, row }: Origin) -> Option<&str> {
        let rows = self.plant.rows(table);
        (row < rows.count()).then(|| rows.get(row, 0).text())
    }

    pub fn item_name(&self, item: ItemId) -> &str {
        self.given_name(self.items[item].origin).unwrap_or("Product")
    }

    pub fn description(&self, item: ItemId) -> Option<&str> {
        let origin = self.items[item].origin;
        self.given_name(origin)
            .map(|_| self.plant.get(origin.cell("description")).text())
            .filter(|text| !text.is_empty())
    }

    /// What its quantities are counted in.
    pub fn unit(&self, item: ItemId) -> &str {
        let Origin { table, row } = self.items[item].origin;
        (table == Table::Components)
            .then(|| self.plant.components[row].ordered_in.as_deref())
            .flatten()
            .unwrap_or("pcs")
    }

    pub fn resource_name(&self, resource: ResourceId) -> &str {
        self.given_name(self.resources[resource].origin).unwrap_or_default()
    }

    /// What a resource's capacity is counted in.
    pub fn capacity_unit(&self, Origin { table, row }: Origin) -> CapacityUnit {
        if table == Table::Machines { self.plant.machines[row].capacity_unit() } else { CapacityUnit::Units }
    }

    /// To begin a sentence with. A core's bench has no name of its own.
    pub fn resource_title(&self, resource: ResourceId) -> String {
        let prefix =
            if self.resources[resource].origin.table == Table::Cores { "The teardown of " } else { "" };
        format!("{prefix}{}", self.resource_name(resource))
    }

    pub fn resources_of(&self, tables: &[Table]) -> impl Iterator<Item = ResourceId> + Clone {
        self.resources.ids().filter(move |&resource| tables.contains(&self.resources[resource].origin.table))
    }

    /// Those that planners see the loads of, which a core's bench is not.
    pub fn machines_and_assemblers(&self) -> impl Iterator<Item = ResourceId> + Clone {
        self.resources_of(&[Table::Machines, Table::Assemblers])
    }

    pub fn offer_name(&self, offer: OfferId) -> String {
        self.plant.row_name(Table::Offers, offer.index())
    }

    /// "recycled Frame".
    pub fn goods_with_material(&self, offer: OfferId) -> String {
        format!("{} {}", self.offers[offer].material.key(), self.goods(offer))
    }

    pub fn seller(&self, offer: OfferId) -> &str {
        &self.plant.offers[offer.index()].supplier
    }

    pub fn goods(&self, offer: OfferId) -> &str {
        self.item_name(self.offers[offer].item)
    }

    pub fn supplier_name(&self, supplier: SupplierId) -> &str {
        &self.plant.suppliers[supplier.index()].name
    }

    /// The cell that says what a stock opens with.
    pub fn opening_cell(&self, stock: StockId) -> Cell {
        let key = match self.stocks[stock].material {
            None => "on_hand",
            Some(Material::New) => "new_material",
            Some(Material::Recycled) => "recycled_material",
        };
        self.items[self.stocks[stock].item].origin.cell(key)
    }

    pub fn currency(&self) -> &str {
        &self.plant.order.currency
    }

    /// As users count it, from 1. Nothing without a calendar.
    pub fn period_number(&self, period: usize) -> Option<usize> {
        self.numbers_periods.then_some(period + 1)
    }

    /// " in period 3", or nothing without a calendar.
    pub fn when(&self, period: usize) -> String {
        self.period_number(period).map_or(String::new(), |number| format!(" in period {number}"))
    }
}
