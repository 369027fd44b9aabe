//! A plan as files for the people who carry it out.

use super::{csv, workbook};
use crate::fuzzy::Goals;
use crate::plan::CheckedPlan;
use crate::plan::sheets::{self, Entry, PlanSheets, Sheet};
use crate::scenario::Network;

/// Columns of the purchases.
const UNIT_PRICE: usize = 4;
const CO2: usize = 10;

/// `certainty` says how good the plan is known to be.
pub fn to_workbook(
    network: &Network,
    goals: &Goals,
    plan: &CheckedPlan,
    certainty: &str,
) -> Result<Vec<u8>, String> {
    let mut summary = sheets::goals(network, goals, plan);
    let line = |name: &str, value: Entry| vec![Entry::text(name), value];
    let leading = [
        line("Scenario", Entry::text(&network.order.name)),
        line("Products planned for", Entry::amount(network.demand)),
        line("Status", Entry::text(certainty)),
        line(
            "Overall satisfaction",
            if goals.lack_a_curve() {
                Entry::Empty
            } else {
                Entry::Share(goals.satisfaction(plan.objectives()))
            },
        ),
    ];
    let score = (!goals.is_max_min() && !goals.lack_a_curve()).then(|| {
        line(
            &format!("{} score", goals.operator.method.title()),
            Entry::Share(goals.score(plan.objectives())),
        )
    });
    summary.rows.splice(..0, leading.into_iter().chain(score));
    (summary.title, summary.header[0]) = ("Summary".into(), "Item".into());
    let PlanSheets { stages, mut purchases, releases, machine_loads, assembly, stock } =
        sheets_for_files(network, plan);
    purchases.title = "Orders by supplier".into();
    workbook::sheets(&[summary, purchases, releases, assembly, stages, machine_loads, stock])
}

/// Programs find these files' columns by position, so the unit price goes after the stages' own.
fn sheets_for_files(network: &Network, plan: &CheckedPlan) -> PlanSheets {
    let mut sheets = sheets::of_plan(network, plan);
    sheets.purchases.header[UNIT_PRICE..=CO2].rotate_left(1);
    sheets.purchases.rows.iter_mut().for_each(|row| row[UNIT_PRICE..=CO2].rotate_left(1));
    sheets
}

/// Every lot on a line of one table, under the columns that its stage has.
pub fn to_csv(network: &Network, plan: &CheckedPlan) -> Vec<u8> {
    let PlanSheets { purchases, releases, assembly, .. } = sheets_for_files(network, plan);
    let figures = purchases.header[UNIT_PRICE..].iter().map(String::as_str);
    let header: Vec<&str> = ["Stage", "Where", "Component", "Material", "Units", "New", "Recycled"]
        .into_iter()
        .chain(figures)
        .collect();
    let stages = [&purchases, &releases, &assembly];
    let lines = stages.iter().flat_map(|sheet| sheet.rows.iter().map(move |row| (sheet, row)));
    let rows = lines.map(|(sheet, row)| {
        let own =
            |name: &str| sheet.header.iter().position(|own| own == name).map(|column| row[column].clone());
        let released = || {
            if let [_, _, Entry::Number(new, _), Entry::Number(recycled, _), ..] = row[..] {
                Entry::whole(new + recycled)
            } else {
                Entry::Empty
            }
        };
        let cell = |&name: &&str| match name {
            "Stage" => Entry::text(&sheet.title),
            "Where" => row[0].clone(),
            "Units" => own(name).or(own("Started")).unwrap_or_else(released),
            _ => own(name).unwrap_or(Entry::Empty),
        };
        header.iter().map(cell).collect()
    });
    csv::write(&Sheet::new("Plan", &header, rows))
}
