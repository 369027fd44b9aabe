//! Which tables a plan is shown in, and with which columns.

use super::lots::Column::{self, *};
use super::lots::{Lots, Row, Subject};
use super::{Entry, Sheet};
use crate::network::{Activity, Network, Stage};
use crate::plan::CheckedPlan;
use crate::plan::purchase_orders::{self, Goods, PurchaseOrder};
use crate::plan::statement::STAGES_OF_THE_PAPER;
use crate::report::shortfalls;
use itertools::Itertools;
use std::collections::HashMap;
use time::Date;

/// More would run off a sheet of paper.
const PERIODS_A_SHEET: usize = 13;

const PURCHASE: [Column; 4] = [Place("Supplier"), Item("Component"), Material, Units("Units")];
const RELEASE: [Column; 4] = [Place("Machine"), Item("Component"), New, Recycled];
const YIELD_AND_COST: [Column; 4] = [Good, Scrapped, Cost, Co2];

/// Programs read the files and the JSON of both, so both stay as they were released.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// The paper's three stages.
    OneOrder,
    ByPeriod,
}

impl Layout {
    pub fn of(network: &Network) -> Self {
        if network.plant.is_single_order() { Layout::OneOrder } else { Layout::ByPeriod }
    }
}

/// The tables that have rows, in the order of the flow.
pub fn of_plan(network: &Network, plan: &CheckedPlan) -> Vec<Sheet> {
    let lots = Lots { network, plan };
    let mut sheets = vec![shortfalls::sheet(network, plan), lots.totals()];
    match Layout::of(network) {
        Layout::OneOrder => {
            let [purchases, releases, assembly] =
                lots.of_one_order(&[Price, Trucks, Days, Good, Scrapped, Cost, Co2]);
            sheets.extend([purchases, releases, lots.machine_loads(), assembly, lots.left_over()]);
        }
        Layout::ByPeriod => sheets
            .extend(lots.by_period().into_iter().chain([lots.loads_by_period(), lots.stocks_by_period()])),
    }
    sheets.retain(|sheet| !sheet.rows.is_empty());
    sheets
}

/// The same, in parts that each fit a page's width.
pub fn for_a_page(network: &Network, plan: &CheckedPlan) -> Vec<Sheet> {
    let in_parts = |sheet: Sheet| {
        let leading = sheet.header.iter().position(|name| *name == network.plant.period_name(0));
        leading.map_or(vec![sheet.clone()], |leading| sheet.split_across(leading, PERIODS_A_SHEET))
    };
    of_plan(network, plan).into_iter().flat_map(in_parts).collect()
}

pub fn for_a_workbook(network: &Network, plan: &CheckedPlan) -> Vec<Sheet> {
    let lots = Lots { network, plan };
    if Layout::of(network) == Layout::ByPeriod {
        return of_plan(network, plan);
    }
    let [purchases, releases, assembly] = lots.of_one_order_for_files();
    let purchases = Sheet { title: "Orders by supplier".into(), ..purchases };
    vec![purchases, releases, assembly, lots.totals(), lots.machine_loads(), lots.left_over()]
}

/// Every lot on a line of one table, under the columns that its stage has. `date` is that of the orders.
pub fn as_one_table(network: &Network, plan: &CheckedPlan, date: Date) -> Sheet {
    let lots = Lots { network, plan };
    match Layout::of(network) {
        Layout::OneOrder => lots.one_order_as_one_table(date),
        Layout::ByPeriod => stacked(&lots.by_period(), &[]),
    }
}

/// Each row gets its sheet's title as its stage. The `leading` columns come next, and then the others as they come.
fn stacked(sheets: &[Sheet], leading: &[&str]) -> Sheet {
    let names = sheets.iter().flat_map(|sheet| &sheet.header).map(String::as_str);
    let header = [&["Stage"], leading].concat().into_iter().chain(names).unique().collect_vec();
    let lines = sheets.iter().flat_map(|sheet| sheet.rows.iter().map(move |row| (sheet, row)));
    let rows = lines.map(|(sheet, row)| {
        let own = |name: &&str| {
            sheet.header.iter().position(|own| own == name).map_or(Entry::Empty, |at| row[at].clone())
        };
        super::row(&[&sheet.title], header[1..].iter().map(own))
    });
    Sheet::new("Plan", &header, rows)
}

const RUNS_BY_PERIOD: [(Stage, &str, &[Column]); 5] = [
    (Stage::Teardown, "Teardowns", &[Item("Core"), Units("Units")]),
    (Stage::Scrapping, "Cores scrapped", &[Item("Core"), Units("Units")]),
    (Stage::Machining, "Machine releases", &RELEASE),
    (Stage::Substitution, "Substitutions", &[Item("Component"), Place("Substitute"), Units("Units")]),
    (Stage::Assembly, "Assembly", &[Place("Assembler"), Item("Product"), Units("Started")]),
];

impl Lots<'_> {
    fn totals(self) -> Sheet {
        let (is_shown, figures): (fn(&Row) -> bool, &[Column]) = match Layout::of(self.network) {
            Layout::OneOrder => (
                |row| matches!(row.id, Subject::Stage(name) if STAGES_OF_THE_PAPER.contains(&name)),
                &YIELD_AND_COST,
            ),
            Layout::ByPeriod => (|row| row.units > 0.0 || row.cost >= 0.005, &[Cost, Co2]),
        };
        let rows: Vec<Row> = self.stages().filter(is_shown).collect();
        self.sheet("Stages", &[&[Place("Stage"), Units("Units")], figures].concat(), &rows)
    }

    /// Programs count on the sheets of the stages that every calendar has, even if they are empty.
    fn by_period(self) -> Vec<Sheet> {
        let terms = [Price, Days, OrderByDay, OrderBy, Cost, Co2, Co2Figure];
        let runs = RUNS_BY_PERIOD.into_iter().filter_map(|(stage, title, columns)| {
            let figures: &[Column] = match stage {
                Stage::Teardown => &[Ready, Cost, Co2],
                Stage::Machining | Stage::Assembly => &[WholeGood, Ready, Cost, Co2],
                _ if self.network.runs.values().all(|run| run.stage != stage) => return None,
                Stage::Scrapping => &[Cost],
                Stage::Substitution => &[],
            };
            Some(self.sheet(title, &[&[Period], columns, figures].concat(), &self.runs(stage)))
        });
        let purchases =
            self.sheet("Purchases", &[&[Period], &PURCHASE[..], &terms].concat(), &self.purchases());
        [purchases].into_iter().chain(runs).collect()
    }

    fn releases(self) -> Vec<Row> {
        self.by_place(self.runs(Stage::Machining))
    }

    /// Its purchases with their `figures`, its releases and its assembly.
    fn of_one_order(self, figures: &[Column]) -> [Sheet; 3] {
        let start = [Place("Assembler"), Units("Started")];
        [
            self.sheet("Purchases", &[&PURCHASE, figures, &[Co2Figure]].concat(), &self.purchases()),
            self.sheet("Machine releases", &[RELEASE, YIELD_AND_COST].concat(), &self.releases()),
            self.sheet("Assembly", &[&start[..], &YIELD_AND_COST].concat(), &self.runs(Stage::Assembly)),
        ]
    }

    /// Programs find these files' columns by position, so the unit price goes after the stages' own.
    fn of_one_order_for_files(self) -> [Sheet; 3] {
        self.of_one_order(&[Trucks, Days, Good, Scrapped, Cost, Co2, Price])
    }

    /// A purchase ends with the dates and the total of the order that it is part of.
    fn one_order_as_one_table(self, date: Date) -> Sheet {
        let [mut purchases, ..] = self.of_one_order_for_files();
        let orders = purchase_orders::of_plan(self.network, self.plan.statement(), date);
        let orders: HashMap<String, &PurchaseOrder> =
            orders.iter().map(|order| (order.supplier.clone(), order)).collect();
        purchases.header[0] = "Where".into();
        purchases
            .header
            .extend(["Order date", "Order by", "Due", "Order total", "Line’s order by"].map(String::from));
        for (row, line) in purchases.rows.iter_mut().zip(self.purchases()) {
            let order = orders[&row[0].shown()];
            row.extend([Some(order.date), order.order_by, order.due].map(Entry::date));
            row.push(Entry::Number(order.total, purchase_orders::money_decimals(&order.currency)));
            let is_its = |goods: &&Goods| matches!(line.id, Subject::Lot(lot) if lot == Activity::Purchase(goods.offer));
            row.push(Entry::date(order.goods().find(is_its).and_then(|goods| goods.order_by)));
        }
        let [place, units] = [Place("Where"), Units("Units")];
        let release = [&[place, Item("Component"), units, New, Recycled][..], &YIELD_AND_COST].concat();
        let start = [&[place, units][..], &YIELD_AND_COST].concat();
        let sheets = [
            purchases,
            self.sheet("Machine releases", &release, &self.releases()),
            self.sheet("Assembly", &start, &self.runs(Stage::Assembly)),
        ];
        stacked(&sheets, &["Where", "Component", "Material", "Units", "New", "Recycled"])
    }
}
