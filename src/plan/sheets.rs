//! A plan as tables, the same on the page, on a terminal and in files.

use super::CheckedPlan;
use super::statement::{Line, delivery};
use crate::fuzzy::{Goal, Goals};
use crate::scenario::{Network, Unit};
use crate::sort;
use crate::text;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Entry {
    Text(String),
    /// With the decimals to show.
    Number(f64, usize),
    /// A number that shows its sign.
    Change(f64, usize),
    Share(f64),
    Empty,
}

impl Entry {
    pub fn text(text: &str) -> Self {
        Entry::Text(text.to_owned())
    }

    pub fn whole(number: f64) -> Self {
        Entry::Number(number, 0)
    }

    /// An objective's value, with the decimals that its size calls for.
    pub fn amount(number: f64) -> Self {
        Entry::Number(number, if number.abs() < 1000.0 { 2 } else { 0 })
    }

    pub fn shown(&self) -> String {
        match self {
            Entry::Text(text) => text.clone(),
            Entry::Number(number, decimals) => text::fixed(*number, *decimals),
            Entry::Change(number, decimals) => text::signed(*number, *decimals),
            Entry::Share(share) => text::percent(*share),
            Entry::Empty => String::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sheet {
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Entry>>,
}

impl Sheet {
    pub fn new(title: &str, header: &[&str], rows: impl IntoIterator<Item = Vec<Entry>>) -> Self {
        Self {
            title: title.into(),
            header: header.iter().map(|&name| name.into()).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// How many columns of text come before the figures.
    pub fn text_columns(&self) -> usize {
        let leading =
            |row: &Vec<Entry>| row.iter().take_while(|entry| matches!(entry, Entry::Text(_))).count();
        self.rows.iter().map(leading).min().unwrap_or(1)
    }
}

/// A goal's name with its unit, as a column heading.
pub fn heading(goal: Goal, currency: &str) -> String {
    match Unit::of(goal).label(currency) {
        "" => goal.title().into(),
        unit => format!("{} ({unit})", goal.title()),
    }
}

pub fn goals(network: &Network, goals: &Goals, plan: &CheckedPlan) -> Sheet {
    let row = |goal: Goal| {
        let value = plan.objectives()[goal];
        vec![
            Entry::Text(heading(goal, &network.order.currency)),
            Entry::amount(value),
            Entry::Share(goals[goal].membership(value)),
        ]
    };
    let share =
        vec![Entry::text("Recycled share of parts"), Entry::Share(plan.recycled_share()), Entry::Empty];
    Sheet::new("Goals", &["Goal", "Plan", "Satisfaction"], Goal::ALL.map(row).into_iter().chain([share]))
}

/// The totals of each stage, then purchases by supplier, releases by machine, and assembly.
pub fn of_plan(network: &Network, plan: &CheckedPlan) -> [Sheet; 4] {
    let statement = plan.statement();
    let [cost, co2] = [Goal::Cost, Goal::Co2].map(|goal| heading(goal, &network.order.currency));
    let sheet = |title: &str, header: &[&str], rows: Vec<Vec<Entry>>| {
        Sheet::new(title, &[header, &["Good", "Scrapped", &cost, &co2]].concat(), rows)
    };
    // Small orders need the decimals that large ones can do without.
    let decimals = |size: f64, below: f64, decimals: usize| if size < below { decimals } else { 0 };
    let unit_decimals = decimals(network.order.demand, 200.0, 1);
    let row = |leading: &[Entry], line: &Line| {
        let figures = [
            Entry::Number(line.good, unit_decimals),
            Entry::Number(line.scrap(), unit_decimals),
            Entry::Number(line.cost, decimals(plan.objectives().cost, 1e4, 2)),
            Entry::Number(line.co2, decimals(plan.objectives().co2, 1e4, 1)),
        ];
        [leading, &figures].concat()
    };

    let stages =
        statement.stages().map(|(name, line)| row(&[Entry::text(name), Entry::whole(line.units)], &line));
    let purchases = grouped(&statement.purchases, |row| &network.offers[row].supplier).map(|line| {
        let (offer, delivery) = (&network.offers[line.row], delivery(network, line));
        let names = [&offer.supplier, &offer.component, offer.material.key()].map(Entry::text);
        let trucks = Entry::Number(delivery.trucks, if network.order.whole_trucks { 0 } else { 2 });
        row(
            &[&names[..], &[Entry::whole(line.units), trucks, Entry::Number(delivery.days, 2)]].concat(),
            line,
        )
    });
    let releases = grouped(&statement.releases, |row| &network.routes[row].machine).map(|line| {
        let (route, release) = (&network.routes[line.row], plan.lots().releases[line.row]);
        let units = [release.new, release.recycled].map(|units| Entry::whole(units as f64));
        row(&[[Entry::text(&route.machine), Entry::text(&route.component)], units].concat(), line)
    });
    let assembly = statement
        .assembly
        .iter()
        .map(|line| row(&[Entry::text(&network.assemblers[line.row].name), Entry::whole(line.units)], line));
    [
        sheet("Stages", &["Stage", "Units"], stages.into()),
        sheet(
            "Purchases",
            &["Supplier", "Component", "Material", "Units", "Trucks", "Days"],
            purchases.collect(),
        ),
        sheet("Machine releases", &["Machine", "Component", "New", "Recycled"], releases.collect()),
        sheet("Assembly", &["Assembler", "Started"], assembly.collect()),
    ]
}

/// Columns of named entries side by side, with a row for each name that `keeps`.
pub fn joined(
    title: &str,
    what: &str,
    columns: Vec<(String, Vec<(String, Entry)>)>,
    blank: Entry,
    keeps: fn(&[Entry]) -> bool,
) -> Sheet {
    let mut sheet = Sheet::new(title, &[what], []);
    let (mut rows_by_name, width) = (HashMap::new(), columns.len() + 1);
    for (index, (label, entries)) in columns.into_iter().enumerate() {
        sheet.header.push(label);
        for (name, entry) in entries {
            let row = *rows_by_name.entry(name.clone()).or_insert(sheet.rows.len());
            if row == sheet.rows.len() {
                sheet.rows.push(vec![blank.clone(); width]);
                sheet.rows[row][0] = Entry::Text(name);
            }
            sheet.rows[row][index + 1] = entry;
        }
    }
    sheet.rows.retain(|row| keeps(&row[1..]));
    sheet
}

pub fn differ(entries: &[Entry]) -> bool {
    entries.iter().any(|entry| *entry != entries[0])
}

/// A labelled plan with its plant, or a label with no plan.
pub type Labelled<'a> = (String, Option<(&'a Network, &'a CheckedPlan)>);

/// The lots of several plans, which may be for different plants.
pub fn side_by_side(title: &str, plans: &[Labelled], keeps: fn(&[Entry]) -> bool) -> Sheet {
    let lots = |(network, plan): (&Network, &CheckedPlan)| {
        let lots = network
            .lock_cells()
            .map(|cell| (network.lot_name(cell.table, cell.row), plan.lots().units(cell.table, cell.row)));
        lots.map(|(name, units)| (name, if units > 0 { Entry::whole(units as f64) } else { Entry::Empty }))
            .collect()
    };
    let columns = plans.iter().map(|(label, plan)| {
        plan.map_or((format!("{label} (no plan)"), Vec::new()), |plan| (label.clone(), lots(plan)))
    });
    let mut sheet = joined(title, "Lot", columns.collect(), Entry::Empty, keeps);
    sheet.rows.retain(|row| row[1..].iter().any(|entry| *entry != Entry::Empty));
    sheet
}

/// Lines with the same name next to each other, in the order of the names.
fn grouped<'a>(lines: &'a [Line], name: impl Fn(usize) -> &'a String) -> impl Iterator<Item = &'a Line> {
    let mut lines: Vec<&Line> = lines.iter().collect();
    sort::by(&mut lines, |a, b| text::natural_order(name(a.row), name(b.row)));
    lines.into_iter()
}
