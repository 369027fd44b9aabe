//! A single order's plan as tables.

use super::{Entry, Sheet};
use crate::fuzzy::{Goal, Goals};
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::by_stage::statement::Line;
use crate::scenario::Unit;
use crate::text;

/// Stands in the place of a component, on the line of what a supplier charges once.
pub(super) const FEE: &str = "Supplier’s fee";

/// A goal's name with its unit, as a column heading.
pub fn heading(goal: Goal, currency: &str) -> String {
    match Unit::of(goal).label(currency) {
        "" => goal.title().into(),
        unit => format!("{} ({unit})", goal.title()),
    }
}

pub(super) fn price_heading(currency: &str) -> String {
    format!("Unit price ({currency})").replace(" ()", "")
}

pub fn goals(network: &Network, goals: &Goals, plan: &CheckedPlan) -> Sheet {
    let row = |goal: Goal| {
        let value = plan.objectives()[goal];
        vec![
            Entry::Text(heading(goal, &network.plant.order.currency)),
            Entry::amount(value),
            match goals.operator.off[goal] {
                true => Entry::text("off"),
                false if goals.lack_a_curve() => Entry::Empty,
                false => Entry::Share(goals[goal].membership(value)),
            },
        ]
    };
    let share =
        vec![Entry::text("Recycled share of parts"), Entry::Share(plan.recycled_share()), Entry::Empty];
    Sheet::new("Goals", &["Goal", "Plan", "Satisfaction"], Goal::ALL.map(row).into_iter().chain([share]))
}

pub struct PlanSheets {
    /// The totals of each stage.
    pub stages: Sheet,
    /// By supplier, each with its fee last.
    pub purchases: Sheet,
    /// By machine.
    pub releases: Sheet,
    pub machine_loads: Sheet,
    pub assembly: Sheet,
    /// By component: what is on hand, made, used and left over.
    pub stock: Sheet,
}

impl PlanSheets {
    /// Those that have rows, in the order of the flow.
    pub fn into_list(self) -> Vec<Sheet> {
        let Self { stages, purchases, releases, machine_loads, assembly, stock } = self;
        let sheets = [stages, purchases, releases, machine_loads, assembly, stock];
        sheets.into_iter().filter(|sheet| !sheet.rows.is_empty()).collect()
    }
}

pub fn of_plan(network: &Network, plan: &CheckedPlan) -> PlanSheets {
    let layout = Layout { network, plan };
    let statement = plan.by_stage();
    let stages = statement
        .stages()
        .map(|(name, line)| layout.row(&[Entry::text(name), Entry::whole(line.units)], &line));
    let assembly = (statement.assembly.iter()).map(|line| {
        layout.row(&[Entry::text(&network.plant.assemblers[line.row].name), Entry::whole(line.units)], line)
    });
    PlanSheets {
        stages: layout.sheet("Stages", &["Stage", "Units"], stages.into()),
        purchases: layout.purchases(),
        releases: layout.releases(),
        machine_loads: layout.machine_loads(),
        assembly: layout.sheet("Assembly", &["Assembler", "Started"], assembly.collect()),
        stock: layout.stock(),
    }
}

struct Layout<'a> {
    network: &'a Network,
    plan: &'a CheckedPlan,
}

impl Layout<'_> {
    /// With the columns that every stage has after `header`.
    fn sheet(&self, title: &str, header: &[&str], rows: Vec<Vec<Entry>>) -> Sheet {
        let [cost, co2] =
            [Goal::Cost, Goal::Co2].map(|goal| heading(goal, &self.network.plant.order.currency));
        Sheet::new(title, &[header, &["Good", "Scrapped", &cost, &co2]].concat(), rows)
    }

    fn row(&self, leading: &[Entry], line: &Line) -> Vec<Entry> {
        let co2 = Entry::Number(line.co2, usize::from(self.plan.objectives().co2 < 1e4));
        [leading, &[self.units(line.good), self.units(line.scrap()), self.cost(line.cost), co2]].concat()
    }

    /// Small orders need the decimals that large ones can do without.
    fn units(&self, units: f64) -> Entry {
        Entry::Number(units, usize::from(self.network.demand < 200.0))
    }

    fn cost(&self, cost: f64) -> Entry {
        Entry::Number(cost, if self.plan.objectives().cost < 1e4 { 2 } else { 0 })
    }

    fn purchases(&self) -> Sheet {
        let (network, statement) = (self.network, self.plan.by_stage());
        let is_estimated = |line: &Line| network.plant.offers[line.row].co2_kg.is_none();
        let has_estimates = statement.purchases.iter().any(is_estimated);
        let price_decimals =
            statement.purchases.iter().map(|line| text::price_decimals(line.unit_cost)).max().unwrap_or(2);
        let mut rows = Vec::new();
        for line in &statement.purchases {
            let offer = &network.plant.offers[line.row];
            let names = [&offer.supplier, &offer.component, offer.material().key()].map(Entry::text);
            let trucks = Entry::Number(line.trucks, if network.plant.order.whole_trucks() { 0 } else { 2 });
            let figures = [
                Entry::whole(line.units),
                Entry::Number(line.unit_cost, price_decimals),
                if offer.truck_units.is_some() { trucks } else { Entry::Empty },
                Entry::Number(line.days, 2),
            ];
            let mut row = self.row(&[&names[..], &figures].concat(), line);
            row.extend(
                has_estimates.then(|| Entry::text(if is_estimated(line) { "estimate" } else { "given" })),
            );
            rows.push((&offer.supplier, row));
        }
        let price = price_heading(&network.plant.order.currency);
        let header = ["Supplier", "Component", "Material", "Units", &price, "Trucks", "Days"];
        let mut sheet = self.sheet("Purchases", &header, Vec::new());
        let cost_column = sheet.header.len() - 2;
        sheet.header.extend(has_estimates.then(|| "CO₂ figure".to_owned()));
        for fee in &statement.fees {
            let name = &network.plant.suppliers[fee.row].name;
            let mut row = [name, FEE, ""].map(Entry::text).to_vec();
            row.resize(sheet.header.len(), Entry::Empty);
            row[cost_column] = self.cost(fee.cost);
            rows.push((name, row));
        }
        Sheet { rows: grouped(rows), ..sheet }
    }

    fn releases(&self) -> Sheet {
        let rows = self.plan.by_stage().releases.iter().map(|line| {
            let (route, release) =
                (&self.network.plant.routes[line.row], self.plan.stage_lots().releases[line.row]);
            let units = [release.new, release.recycled].map(|units| Entry::whole(units as f64));
            (
                &route.machine,
                self.row(
                    &[[Entry::text(&route.machine), Entry::text(&route.component)], units].concat(),
                    line,
                ),
            )
        });
        self.sheet("Machine releases", &["Machine", "Component", "New", "Recycled"], grouped(rows.collect()))
    }

    fn machine_loads(&self) -> Sheet {
        let loads = &self.plan.by_stage().machine_loads;
        let mut figures = loads
            .iter()
            .copied()
            .chain(self.network.plant.machines.iter().filter_map(|machine| machine.capacity));
        let decimals = usize::from(figures.any(|figure| figure < 1000.0 && figure.fract() != 0.0));
        let rows = self.network.plant.machines.iter().zip(loads).map(|(machine, &load)| {
            let row = vec![
                Entry::text(&machine.name),
                Entry::text(machine.capacity_unit().key()),
                Entry::Number(load, decimals),
                machine
                    .capacity
                    .map_or(Entry::text("no limit"), |capacity| Entry::Number(capacity, decimals)),
                machine
                    .capacity
                    .filter(|&capacity| capacity > 0.0)
                    .map_or(Entry::Empty, |capacity| Entry::Share(load / capacity)),
            ];
            (&machine.name, row)
        });
        Sheet::new(
            "Machine loads",
            &["Machine", "Counted in", "Load", "Capacity", "In use"],
            grouped(rows.collect()),
        )
    }

    fn stock(&self) -> Sheet {
        let rows = self.network.plant.components.iter().zip(&self.plan.by_stage().balances).map(
            |(component, balance)| {
                let figures = [
                    balance.on_hand,
                    balance.parts_made(),
                    balance.taken,
                    balance.parts_left(),
                    balance.material_left(),
                ];
                [Entry::text(&component.name)]
                    .into_iter()
                    .chain(figures.map(|units| self.units(units.max(0.0))))
                    .collect()
            },
        );
        let header =
            ["Component", "On hand", "Parts added", "Assembled", "Parts left over", "Material left over"];
        Sheet::new("Stock and left over", &header, rows)
    }
}

/// Rows with the same name next to each other, in the order of the names.
fn grouped(mut rows: Vec<(&String, Vec<Entry>)>) -> Vec<Vec<Entry>> {
    rows.sort_by(|a, b| text::natural_order(a.0, b.0));
    rows.into_iter().map(|(_, row)| row).collect()
}
