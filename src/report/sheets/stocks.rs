//! Tables of a plan's loads and stocks.

use super::lots::Lots;
use super::{Entry, Sheet, row};
use crate::network::{ItemId, ResourceId};
use crate::scenario::Table;
use crate::sorting::Sort;
use crate::text;

impl Lots<'_> {
    /// Of the first period.
    pub fn machine_loads(self) -> Sheet {
        let Self { network, plan } = self;
        let mut machines: Vec<ResourceId> = network.resources_of(&[Table::Machines]).collect();
        machines.sort_with(|&a, &b| text::natural_order(network.resource_name(a), network.resource_name(b)));
        let figures = |&machine: &ResourceId| {
            [plan.statement().loads[(0, machine)], network.resources[machine].capacity[0]]
        };
        let decimals = usize::from(
            machines.iter().flat_map(figures).any(|figure| figure < 1000.0 && figure.fract() != 0.0),
        );
        let rows = machines.iter().map(|machine| {
            let [load, capacity] = figures(machine);
            let unit = network.capacity_unit(network.resources[*machine].origin).key();
            let limit = if capacity.is_finite() {
                Entry::Number(capacity, decimals)
            } else {
                Entry::text("no limit")
            };
            let in_use = if capacity.is_finite() && capacity > 0.0 {
                Entry::Share(load / capacity)
            } else {
                Entry::Empty
            };
            row(&[network.resource_name(*machine), unit], [Entry::Number(load, decimals), limit, in_use])
        });
        Sheet::new("Machine loads", &["Machine", "Counted in", "Load", "Capacity", "In use"], rows)
    }

    /// Of the first period.
    pub fn left_over(self) -> Sheet {
        let (network, statement) = (self.network, self.plan.statement());
        let rows = network.components().map(|item| {
            let parts = statement.balance(network, 0, item);
            let figures = [
                parts.opening,
                parts.entering,
                parts.taken,
                parts.closing(),
                statement.material_left(network, 0, item),
            ];
            row(&[network.item_name(item)], figures.map(|units| self.units(units.max(0.0))))
        });
        let header =
            ["Component", "On hand", "Parts added", "Assembled", "Parts left over", "Material left over"];
        Sheet::new("Stock and left over", &header, rows)
    }

    pub fn loads_by_period(self) -> Sheet {
        let Self { network, plan } = self;
        let rows = network.machines_and_assemblers().flat_map(|id| {
            let (name, capacity) = (network.resource_name(id), &network.resources[id].capacity);
            let limit = |capacity: f64| {
                if capacity.is_finite() { Entry::amount(capacity) } else { Entry::text("no limit") }
            };
            let has_overtime = network.resources[id].overtime.iter().any(|overtime| overtime.most > 0.0);
            let overtime = |period| Entry::amount(plan.statement().overtime(network, period, id));
            [
                self.series([name, "load"], |period| Entry::amount(plan.statement().loads[(period, id)])),
                self.series([name, "capacity"], |period| limit(capacity[period])),
            ]
            .into_iter()
            .chain(has_overtime.then(|| self.series([name, "overtime"], overtime)))
        });
        self.grid("Loads", ["Machine or assembler", "Figure"], "Amount", rows)
    }

    pub fn stocks_by_period(self) -> Sheet {
        let (network, statement) = (self.network, self.plan.statement());
        let finished = |item: ItemId| {
            let kind = match network.items[item].origin.table {
                Table::Components => "parts",
                table => table.key(),
            };
            self.series([network.item_name(item), kind], |period| {
                Entry::Number(statement.balance(network, period, item).closing(), 1)
            })
        };
        let material = |item: ItemId| {
            self.series([network.item_name(item), "material"], |period| {
                Entry::Number(statement.material_left(network, period, item), 1)
            })
        };
        let has_any = |row: &Vec<Entry>| {
            row.iter().any(|entry| matches!(entry, Entry::Number(units, _) if units.abs() >= 0.05))
        };
        let rows = network.items.ids().map(finished).chain(network.components().map(material));
        self.grid("Closing stock", ["Item", "Of"], "Units", rows.filter(has_any))
    }

    /// With the periods across.
    fn grid(
        self,
        title: &str,
        leading: [&str; 2],
        of_one_period: &str,
        rows: impl Iterator<Item = Vec<Entry>>,
    ) -> Sheet {
        let (network, mut sheet) = (self.network, Sheet::new(title, &leading, rows));
        let name = |period| {
            network.period_number(period).map_or(of_one_period.into(), |_| network.plant.period_name(period))
        };
        sheet.header.extend((0..network.periods).map(name));
        sheet
    }

    fn series(self, leading: [&str; 2], entry: impl Fn(usize) -> Entry) -> Vec<Entry> {
        row(&leading, (0..self.network.periods).map(entry))
    }
}
