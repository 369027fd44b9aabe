//! A plan with products, cores or a calendar, as tables that go period by period.

use super::{Entry, Sheet, heading};
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::CheckedPlan;
use crate::plan::by_stage::statement::{Line, Statement};
use crate::text;

/// Those that have rows. Without a calendar, none has a column for the period.
pub fn by_period(network: &Network, plan: &CheckedPlan) -> Vec<Sheet> {
    let layout = Layout { network, plan, statement: plan.by_stage() };
    let sheets = [layout.stages()].into_iter().chain(layout.lots()).chain([layout.loads(), layout.stocks()]);
    sheets.filter(|sheet| !sheet.rows.is_empty()).collect()
}

/// Its teardowns, releases and assembly, without their yields and costs. Only those that have rows.
pub fn work_of_first_period(network: &Network, plan: &CheckedPlan) -> Vec<Sheet> {
    let (layout, first) =
        (Layout { network, plan, statement: plan.by_stage() }, Entry::Text(network.plant.period_name(0)));
    let of_first = |Sheet { title, header, rows }: Sheet| {
        let own = 1..header.iter().position(|name| name == "Good").unwrap_or(header.len() - 2);
        let rows =
            rows.into_iter().filter(|row| row[0] == first).map(|row| row[own.clone()].to_vec()).collect();
        Sheet { title, header: header[own].to_vec(), rows }
    };
    let sheets = [layout.teardowns(), layout.releases(), layout.assembly()].map(of_first);
    sheets.into_iter().filter(|sheet| !sheet.rows.is_empty()).collect()
}

/// Every lot on a line of one table, under the columns that its stage has.
pub fn lots_by_period(network: &Network, plan: &CheckedPlan) -> Sheet {
    let (stages, mut header) = (Layout { network, plan, statement: plan.by_stage() }.lots(), vec!["Stage"]);
    for name in stages.iter().flat_map(|stage| &stage.header) {
        if !header.contains(&name.as_str()) {
            header.push(name);
        }
    }
    let lines = stages.iter().flat_map(|stage| stage.rows.iter().map(move |row| (stage, row)));
    let rows = lines.map(|(stage, row)| {
        let own = |name: &&str| {
            stage.header.iter().position(|own| own == name).map_or(Entry::Empty, |at| row[at].clone())
        };
        [Entry::text(&stage.title)].into_iter().chain(header[1..].iter().map(own)).collect()
    });
    Sheet::new("Plan", &header, rows)
}

struct Layout<'a> {
    network: &'a Network,
    plan: &'a CheckedPlan,
    statement: &'a Statement,
}

impl Layout<'_> {
    fn lots(&self) -> [Sheet; 4] {
        let mut lots = [self.purchases(), self.teardowns(), self.releases(), self.assembly()];
        for sheet in lots.iter_mut().filter(|_| !self.network.plant.has_calendar()) {
            sheet.header.remove(0);
            sheet.rows.iter_mut().for_each(|row| drop(row.remove(0)));
        }
        lots
    }

    /// With cost and CO₂ after `header`.
    fn sheet(&self, title: &str, header: &[&str], rows: impl IntoIterator<Item = Vec<Entry>>) -> Sheet {
        let [cost, co2] =
            [Goal::Cost, Goal::Co2].map(|goal| heading(goal, &self.network.plant.order.currency));
        Sheet::new(title, &[header, &[&cost, &co2]].concat(), rows)
    }

    fn totals(&self, line: &Line) -> [Entry; 2] {
        let objectives = self.plan.objectives();
        [
            Entry::Number(line.cost, if objectives.cost < 1e4 { 2 } else { 0 }),
            Entry::Number(line.co2, usize::from(objectives.co2 < 1e4)),
        ]
    }

    fn row(&self, line: &Line, names: &[&str], figures: &[Entry]) -> Vec<Entry> {
        let names = names.iter().map(|name| Entry::text(name));
        [Entry::Text(self.network.plant.period_name(line.period))]
            .into_iter()
            .chain(names)
            .chain(figures.iter().cloned())
            .chain(self.totals(line))
            .collect()
    }

    fn stages(&self) -> Sheet {
        let [purchasing, machining, assembly] = self.statement.stages();
        let costing = |cost: f64| Line { cost, ..Line::default() };
        let stages = [
            purchasing,
            ("Teardown", Line::total(&self.statement.teardowns)),
            machining,
            assembly,
            ("Holding stock", costing(self.statement.holding_cost)),
            ("Late delivery", costing(self.statement.late_cost)),
        ];
        let rows = stages.into_iter().filter(|(_, line)| line.units > 0.0 || line.cost >= 0.005).map(
            |(name, line)| {
                let units = if line.units > 0.0 { Entry::whole(line.units) } else { Entry::Empty };
                [[Entry::text(name), units], self.totals(&line)].concat()
            },
        );
        self.sheet("Stages", &["Stage", "Units"], rows)
    }

    fn purchases(&self) -> Sheet {
        let network = self.network;
        let decimals = self
            .statement
            .purchases
            .iter()
            .map(|line| text::price_decimals(line.unit_cost))
            .max()
            .unwrap_or(2);
        let is_dated = network.plant.date_after(0.0).is_some();
        let mut rows = Vec::new();
        for line in &self.statement.purchases {
            let (offer, order_by) =
                (&network.plant.offers[line.row], (network.due_days(line.period) - line.days).max(0.0));
            let mut figures = vec![
                Entry::whole(line.units),
                Entry::Number(line.unit_cost, decimals),
                Entry::Number(line.days, 2),
                Entry::Number(order_by, 2),
            ];
            figures.extend(network.plant.date_after(order_by).map(|date| Entry::Text(date.to_string())));
            let mut row =
                self.row(line, &[&offer.supplier, &offer.component, offer.material().key()], &figures);
            row.push(Entry::text(if offer.co2_kg.is_none() { "estimate" } else { "given" }));
            rows.push((line.period, &offer.supplier, row));
        }
        for fee in &self.statement.fees {
            let (name, line) = (
                &network.plant.suppliers[fee.row].name,
                Line { period: fee.period, cost: fee.cost, ..Line::default() },
            );
            let mut row = self.row(
                &line,
                &[name, super::of_plan::FEE, ""],
                &vec![Entry::Empty; 4 + usize::from(is_dated)],
            );
            row.pop();
            rows.push((fee.period, name, [row, vec![Entry::Empty; 2]].concat()));
        }
        rows.sort_by(|a, b| a.0.cmp(&b.0).then(text::natural_order(a.1, b.1)));
        let price = super::of_plan::price_heading(&network.plant.order.currency);
        let mut header =
            vec!["Period", "Supplier", "Component", "Material", "Units", &price, "Days", "Order by day"];
        header.extend(is_dated.then_some("Order by"));
        let mut sheet = self.sheet("Purchases", &header, rows.into_iter().map(|row| row.2));
        if self.statement.purchases.iter().any(|line| network.plant.offers[line.row].co2_kg.is_none()) {
            sheet.header.push("CO₂ figure".into());
        }
        sheet.rows.iter_mut().for_each(|row| row.truncate(sheet.header.len()));
        sheet
    }

    fn teardowns(&self) -> Sheet {
        let rows = self.statement.teardowns.iter().map(|line| {
            self.row(line, &[&self.network.plant.cores[line.row].name], &[Entry::whole(line.units)])
        });
        self.sheet("Teardowns", &["Period", "Core", "Units"], rows)
    }

    fn releases(&self) -> Sheet {
        let rows = self.statement.releases.iter().map(|line| {
            let (route, release) = (
                &self.network.plant.routes[line.row],
                self.network.in_period(&self.plan.stage_lots().releases, line.period)[line.row],
            );
            self.row(
                line,
                &[&route.machine, &route.component],
                &[release.new as f64, release.recycled as f64, line.good].map(Entry::whole),
            )
        });
        self.sheet("Machine releases", &["Period", "Machine", "Component", "New", "Recycled", "Good"], rows)
    }

    fn assembly(&self) -> Sheet {
        let rows = self.statement.assembly.iter().map(|line| {
            let pairing = self.network.pairings[line.row];
            let names = [
                &self.network.plant.assemblers[pairing.assembler].name,
                self.network.product_name(pairing.product),
            ];
            self.row(line, &names, &[line.units, line.good].map(Entry::whole))
        });
        self.sheet("Assembly", &["Period", "Assembler", "Product", "Started", "Good"], rows)
    }

    /// With the periods across.
    fn grid(&self, title: &str, leading: [&str; 2], of_one_period: &str, rows: Vec<Vec<Entry>>) -> Sheet {
        let mut sheet = Sheet::new(title, &leading, rows);
        let name = |period| {
            if self.network.plant.has_calendar() {
                self.network.plant.period_name(period)
            } else {
                of_one_period.to_owned()
            }
        };
        sheet.header.extend((0..self.network.periods).map(name));
        sheet
    }

    /// A row for each of `names`, from a list that goes period after period.
    fn series<'a>(
        &self,
        names: impl ExactSizeIterator<Item = &'a str>,
        what: &str,
        entry: impl Fn(usize) -> Entry,
    ) -> Vec<Vec<Entry>> {
        let count = names.len();
        let row = |(row, name)| {
            let figures = (0..self.network.periods).map(|period| entry(period * count + row));
            [Entry::text(name), Entry::text(what)].into_iter().chain(figures).collect()
        };
        names.enumerate().map(row).collect()
    }

    fn loads(&self) -> Sheet {
        let Self { network, statement, .. } = *self;
        let of = |names: Vec<&str>, loads: &[f64], capacities: &[f64]| {
            let capacity = |at: usize| {
                if capacities[at].is_finite() {
                    Entry::amount(capacities[at])
                } else {
                    Entry::text("no limit")
                }
            };
            let loads = self.series(names.iter().copied(), "load", |at| Entry::amount(loads[at]));
            loads
                .into_iter()
                .zip(self.series(names.into_iter(), "capacity", capacity))
                .flat_map(<[_; 2]>::from)
                .collect::<Vec<_>>()
        };
        let machines = of(
            network.plant.machines.iter().map(|row| &*row.name).collect(),
            &statement.machine_loads,
            &network.machine_capacities,
        );
        let assemblers = of(
            network.plant.assemblers.iter().map(|row| &*row.name).collect(),
            &statement.assembler_loads,
            &network.assembler_capacities,
        );
        self.grid("Loads", ["Machine or assembler", "Figure"], "Amount", [machines, assemblers].concat())
    }

    fn stocks(&self) -> Sheet {
        let Self { network, statement, .. } = *self;
        let (components, units) =
            (|| network.plant.components.iter().map(|row| &*row.name), |units: f64| Entry::Number(units, 1));
        let products = (0..network.product_stocks.len()).map(|row| network.product_name(row));
        let mut rows = [
            self.series(products, "products", |at| units(statement.products[at].closing())),
            self.series(network.plant.cores.iter().map(|row| &*row.name), "cores", |at| {
                units(statement.cores[at].closing())
            }),
            self.series(components(), "parts", |at| units(statement.balances[at].parts_left())),
            self.series(components(), "material", |at| units(statement.balances[at].material_left())),
        ]
        .concat();
        rows.retain(|row| {
            row.iter().any(|entry| matches!(entry, Entry::Number(units, _) if units.abs() >= 0.05))
        });
        self.grid("Closing stock", ["Item", "Of"], "Units", rows)
    }
}
