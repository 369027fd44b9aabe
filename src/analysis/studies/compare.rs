//! Pinned plans beside the present one, with what differs in their sums, their inputs and their lots.

use super::context::StudyContext;
use super::gaps::{self, Bracket, Difference, Standing};
use crate::formats::pin::Pin;
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::{CheckedPlan, Shortfall, Shortfalls};
use crate::report::Block;
use crate::report::changes::Changes;
use crate::report::sheets::{self, Entry, Sheet};
use crate::scenario::{Cell, Scenario, Table};
use crate::solver::{Aim, Engine};
use crate::text;
use itertools::Itertools;
use std::collections::HashMap;

struct Side<'a> {
    label: &'a str,
    scenario: &'a Scenario,
    network: &'a Network,
    plan: Option<CheckedPlan>,
    /// Absent among single orders, and until it is known.
    bracket: Option<Bracket>,
    least_shortfalls: Shortfalls,
}

impl Side<'_> {
    fn standing(&self) -> Option<Standing<'_>> {
        Some(Standing {
            plan: self.plan.as_ref()?,
            bracket: self.bracket?,
            least_shortfalls: self.least_shortfalls,
        })
    }
}

pub async fn run(context: &StudyContext<'_>, pins: &[Pin]) {
    let (mut opened, mut refusals) = (Vec::new(), Vec::new());
    for pin in pins {
        match pin.open() {
            Ok(contents) => opened.push((pin, contents)),
            Err(refusal) => refusals.push(Block::text(&format!("{} did not open", pin.label), refusal.0)),
        }
    }
    let pinned = (opened.iter()).map(|(pin, (scenario, network, plan))| Side {
        label: &pin.label,
        scenario,
        network,
        plan: plan.clone(),
        bracket: None,
        least_shortfalls: Shortfalls::default(),
    });
    let now = Side {
        label: "Now",
        scenario: context.scenario,
        network: context.network,
        plan: context.plan.clone(),
        bracket: None,
        least_shortfalls: context.least_shortfalls,
    };
    let mut sides: Vec<Side> = pinned.chain([now]).collect();

    let plans: Vec<_> =
        sides.iter().map(|side| (side.label, side.plan.as_ref().map(|plan| (side.network, plan)))).collect();
    let columns: Vec<_> = sides.iter().map(|side| (side.label.to_owned(), inputs(side.scenario))).collect();
    let [inputs, lots] = [
        sheets::joined("Inputs that differ", "Input", columns, Entry::text("–"), sheets::differ),
        sheets::side_by_side("Lots that differ", &plans, sheets::differ),
    ];
    let changes = plans[..opened.len()].iter().filter_map(|&(label, pinned)| {
        let changes = Changes::between(pinned?, (context.network, context.plan.as_ref()?));
        let is_comparable = pinned?.0.currency() == context.network.currency() && !changes.lines.is_empty();
        is_comparable
            .then(|| changes.sheet(&format!("Changes from {label}"), context.network.currency(), usize::MAX))
    });
    let differences = changes.chain([inputs, lots]).map(|sheet| match sheet.rows.is_empty() {
        true => Block::paragraph(&sheet.title, "None."),
        false => Block::sheet(sheet, ""),
    });
    let differences = differences.collect_vec();
    let blocks = |sides: &[Side]| [&refusals[..], &[Block::sheet(results(sides), "")], &differences].concat();
    if opened.is_empty() || sides.iter().all(|side| Engine::of(side.network).ends_by_proof()) {
        return context.conclude(blocks(&sides));
    }
    // A pin does not hold its bound, so each is solved again for it.
    let mut untried = Vec::new();
    context.expect_solves(sides.len());
    for index in 0..opened.len() {
        context.report(index, sides.len(), || blocks(&sides));
        let side = &mut sides[index];
        let Some(plan) = &side.plan else { continue };
        if context.lacks_time_for(2) {
            untried.push(format!("the gap of {}", side.label));
            continue;
        }
        let outcome = context.solve_near(side.scenario, Some(plan)).await;
        // A bound among plans that fall less short says nothing of this one's.
        let is_as_short = |found: &CheckedPlan| found.shortfalls().compare(plan.shortfalls()).is_eq();
        let bound = outcome.bound().filter(|_| outcome.plan().is_some_and(is_as_short));
        side.least_shortfalls = outcome.standing().map_or(Shortfalls::default(), |own| own.least_shortfalls);
        side.bracket = Some(Bracket { found: side.scenario.goals.score(plan.objectives()), bound });
    }
    context.find_bound().await;
    sides[opened.len()].bracket = context.bracket();
    context.conclude(context.with_budget(blocks(&sides), &[gaps::EXPLANATION], &untried));
}

fn results(sides: &[Side]) -> Sheet {
    let now = sides.last().and_then(Side::standing);
    let column = |(index, side): (usize, &Side)| {
        let satisfaction = side.plan.as_ref().map(|plan| match Aim::of(side.network, &side.scenario.goals) {
            Aim::Compromise(goals) => Entry::Share(goals.satisfaction(plan.objectives())),
            Aim::Minimize(_) => Entry::text("meets its CO₂ target"),
        });
        let kinds =
            Shortfall::ALL.into_iter().filter(|_| sides.iter().any(|side| side.network.allows_shortfalls));
        let shortfall = |kind: Shortfall| {
            side.plan.as_ref().map_or(Entry::Empty, |plan| Entry::amount(plan.shortfalls()[kind]))
        };
        let mut figures: Vec<_> = kinds.map(|kind| (kind.title().to_owned(), shortfall(kind))).collect();
        figures.push(("Satisfaction".into(), satisfaction.unwrap_or(Entry::text("No plan"))));
        if let Some(plan) = &side.plan {
            figures.extend(Goal::ALL.map(|goal| {
                (sheets::heading(goal, side.network.currency()), Entry::amount(plan.objectives()[goal]))
            }));
            figures.push(("Recycled share".into(), Entry::Share(plan.recycled_share())));
        }
        figures.extend(side.bracket.map(|bracket| (gaps::GAP_HEADING.into(), bracket.entry())));
        let difference =
            side.standing().zip(now).filter(|_| index + 1 < sides.len()).map(|(own, now)| own.against(now));
        figures.extend(difference.map(|_| ("Difference from now".into(), Difference::entry(difference))));
        (side.label.to_owned(), figures)
    };
    let columns = sides.iter().enumerate().map(column).collect();
    sheets::joined("Side by side", "Result", columns, Entry::Empty, |_| true)
}

/// Every input by a name that does not depend on the order of rows.
fn inputs(scenario: &Scenario) -> Vec<(String, Entry)> {
    let plant = &scenario.plant;
    let cells = Table::ALL.into_iter().flat_map(|table| {
        let columns = table.key_columns()..table.columns().len();
        (0..plant.rows(table).count())
            .flat_map(move |row| columns.clone().map(move |column| Cell { table, row, column }))
    });
    let curves = Goal::ALL.map(|goal| {
        let points = scenario.goals[goal].points.iter().map(|point| {
            format!("{} → {}%", text::trimmed(point.value, 4), text::exact_percent(point.satisfaction))
        });
        let shape = scenario.goals[goal].shape.map(|shape| format!("{shape:?}").to_lowercase());
        let off = scenario.goals.operator.off[goal].then(|| "off".to_owned());
        (format!("{} curve", goal.title()), Entry::Text(points.chain(shape).chain(off).join("; ")))
    });
    let operator = &scenario.goals.operator;
    let weights = Goal::ALL.map(|goal| text::trimmed(operator.weights[goal], 3)).join(" : ");
    let balance =
        [("Balance", operator.method.title()), ("Weights", &weights), ("γ", &text::exact(operator.gamma))]
            .map(|(name, value)| (name.to_owned(), Entry::text(value)));
    // Steps and open orders may share their names.
    let mut counts = HashMap::new();
    let name = |cell: Cell| {
        let name = plant.cell_name(cell);
        let count = counts.entry((cell.table, name.clone())).and_modify(|count| *count += 1).or_insert(1);
        if cell.table.may_repeat_keys() { format!("{name}, {} {count}", cell.table.row_noun()) } else { name }
    };
    cells
        .clone()
        .map(name)
        .zip(cells.map(|cell| Entry::Text(plant.shown(cell))))
        .chain(curves)
        .chain(balance)
        .collect()
}
