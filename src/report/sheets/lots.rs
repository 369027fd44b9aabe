//! Tables of a plan's lots. Each is a list of rows and a list of columns.

use super::{Entry, Sheet, heading};
use crate::fuzzy::Goal;
use crate::network::{Activity, Network, Stage, SupplierId};
use crate::plan::CheckedPlan;
use crate::plan::statement::Line;
use crate::sorting::Sort;
use crate::text;

#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    /// Left out without a calendar.
    Period,
    /// The supplier, the machine or the assembler, or the stage that a row sums up. With its heading.
    Place(&'static str),
    Item(&'static str),
    Material,
    Units(&'static str),
    New,
    Recycled,
    Price,
    Trucks,
    Days,
    OrderByDay,
    /// Left out without a start date.
    OrderBy,
    /// The period of a run's output. Left out unless some run ends in a later one than it starts in.
    Ready,
    Good,
    WholeGood,
    Scrapped,
    Cost,
    Co2,
    /// Left out unless some are estimates.
    Co2Figure,
}

#[derive(Clone, Copy)]
pub enum Subject {
    Lot(Activity),
    Fee(SupplierId),
    Stage(&'static str),
}

pub type Row = Line<Subject>;

#[derive(Clone, Copy)]
pub struct Lots<'a> {
    pub network: &'a Network,
    pub plan: &'a CheckedPlan,
}

impl Lots<'_> {
    pub fn stages(self) -> impl Iterator<Item = Row> {
        let stages = self.plan.statement().stages(self.network).into_iter();
        stages.map(|(name, line)| line.with_id(Subject::Stage(name)))
    }

    /// By period and supplier, each with its fee last.
    pub fn purchases(self) -> Vec<Row> {
        let statement = self.plan.statement();
        let purchases =
            statement.purchases.iter().map(|line| line.with_id(Subject::Lot(Activity::Purchase(line.id))));
        let fees = statement.fees.iter().map(|fee| {
            Line { period: fee.period, ..Line::costing(fee.cost) }.with_id(Subject::Fee(fee.supplier))
        });
        self.by_place(purchases.chain(fees).collect())
    }

    pub fn runs(self, stage: Stage) -> Vec<Row> {
        let runs = self.plan.statement().runs_of(self.network, stage);
        runs.map(|line| line.with_id(Subject::Lot(Activity::Run(line.id)))).collect()
    }

    /// Within each period.
    pub fn by_place(self, mut rows: Vec<Row>) -> Vec<Row> {
        rows.sort_with(|a, b| {
            a.period.cmp(&b.period).then(text::natural_order(self.place(a), self.place(b)))
        });
        rows
    }

    pub fn sheet(self, title: &str, columns: &[Column], rows: &[Row]) -> Sheet {
        let Self { network, plan } = self;
        let purchases = &plan.statement().purchases;
        let is_shown = |column: &Column| match column {
            Column::Period => network.period_number(0).is_some(),
            Column::OrderBy => network.plant.date_after(0.0).is_some(),
            Column::Ready => network.runs.values().any(|run| run.delay > 0),
            Column::Co2Figure => purchases.iter().any(|line| network.offers[line.id].is_co2_estimated),
            _ => true,
        };
        let columns: Vec<Column> = columns.iter().copied().filter(is_shown).collect();
        let price_decimals =
            purchases.iter().map(|line| text::price_decimals(line.unit_cost)).max().unwrap_or(2);
        let entries = |row| columns.iter().map(|&column| self.entry(row, column, price_decimals)).collect();
        Sheet {
            title: title.into(),
            header: columns.iter().map(|&column| self.heading(column)).collect(),
            rows: rows.iter().map(entries).collect(),
        }
    }

    /// Small orders need the decimals that large ones can do without.
    pub fn units(self, units: f64) -> Entry {
        Entry::Number(units, usize::from(self.network.demand < 200.0))
    }

    fn place(&self, row: &Row) -> &str {
        match row.id {
            Subject::Lot(Activity::Purchase(offer)) => self.network.seller(offer),
            Subject::Lot(Activity::Run(run)) => self.network.place(run),
            Subject::Fee(supplier) => self.network.supplier_name(supplier),
            Subject::Stage(name) => name,
        }
    }

    fn heading(self, column: Column) -> String {
        let currency = self.network.currency();
        match column {
            Column::Period => "Period".into(),
            Column::Place(name) | Column::Item(name) | Column::Units(name) => name.into(),
            Column::Material => "Material".into(),
            Column::New => "New".into(),
            Column::Recycled => "Recycled".into(),
            Column::Price => format!("Unit price ({currency})").replace(" ()", ""),
            Column::Trucks => "Trucks".into(),
            Column::Days => "Days".into(),
            Column::OrderByDay => "Order by day".into(),
            Column::OrderBy => "Order by".into(),
            Column::Ready => "Ready in".into(),
            Column::Good | Column::WholeGood => "Good".into(),
            Column::Scrapped => "Scrapped".into(),
            Column::Cost => heading(Goal::Cost, currency),
            Column::Co2 => heading(Goal::Co2, currency),
            Column::Co2Figure => "CO₂ figure".into(),
        }
    }

    fn entry(self, row: &Row, column: Column, price_decimals: usize) -> Entry {
        let (network, objectives) = (self.network, self.plan.objectives());
        match (column, row.id) {
            (Column::Period, _) => Entry::Text(network.plant.period_name(row.period)),
            (Column::Place(_), _) => Entry::text(self.place(row)),
            (Column::Cost, _) => Entry::Number(row.cost, if objectives.cost.abs() < 1e4 { 2 } else { 0 }),
            (Column::Item(_), Subject::Fee(_)) => Entry::text("Supplier’s fee"),
            (Column::Material, Subject::Fee(_)) => Entry::text(""),
            (_, Subject::Fee(_)) => Entry::Empty,
            (Column::Item(_), Subject::Lot(activity)) => {
                Entry::text(network.item_name(network.item_of(activity)))
            }
            (Column::Units(_), _) if row.units == 0.0 && row.cost > 0.0 => Entry::Empty,
            (Column::Units(_), _) => Entry::units(row.units),
            (Column::Good, _) => self.units(row.good),
            (Column::WholeGood, _) if row.units.fract() != 0.0 => Entry::amount(row.good),
            (Column::WholeGood, _) => Entry::whole(row.good),
            (Column::Scrapped, _) => self.units(row.scrap()),
            (Column::Co2, _) => Entry::Number(row.co2, usize::from(objectives.co2 < 1e4)),
            (Column::Ready, Subject::Lot(Activity::Run(run))) => {
                Entry::Text(network.plant.period_name(row.period + network.runs[run].delay))
            }
            (Column::New | Column::Recycled, Subject::Lot(Activity::Run(run))) => {
                let [new, recycled] = self.plan.lots().by_material(network, row.period, run);
                Entry::units(if column == Column::New { new } else { recycled })
            }
            (_, Subject::Lot(Activity::Purchase(id))) => {
                let (offer, terms) = (&network.offers[id], &network.terms[(row.period, id)]);
                let order_by = row.with_id(id).order_by_day(network);
                match column {
                    Column::Material => Entry::text(offer.material.key()),
                    Column::Price => Entry::Number(row.unit_cost, price_decimals),
                    Column::Trucks => terms.trucks.map_or(Entry::Empty, |trucks| {
                        Entry::Number(terms.trucks_for(row.units), if trucks.are_whole { 0 } else { 2 })
                    }),
                    Column::Days => Entry::Number(row.days, 2),
                    Column::OrderByDay => Entry::Number(order_by, 2),
                    Column::OrderBy => Entry::date(network.plant.date_after(order_by)),
                    Column::Co2Figure => {
                        Entry::text(if offer.is_co2_estimated { "estimate" } else { "given" })
                    }
                    _ => Entry::Empty,
                }
            }
            _ => Entry::Empty,
        }
    }
}
