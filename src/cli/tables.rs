//! Answers as tables for a person.

use super::Run;
use crate::analysis::assumptions;
use crate::fuzzy::{Goal, Goals};
use crate::plan::CheckedPlan;
use crate::report::figure::Figure;
use crate::report::sheets::{self, Entry, Sheet};
use crate::report::{Block, shortfalls, summary};
use crate::solver::{Aim, Status};
use crate::text;
use comfy_table::{CellAlignment, Table, presets};

const OUT_OF_TIME: &str = "No plan was found in time, and none is ruled out. Try a longer --time-limit.";
const STOPPED_BY_CLOCK: &str = "The time limit cut the search short, so another run may give other figures.";

/// Users' text must not steer the terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect()
}

pub fn printable_lines<'a>(lines: impl Iterator<Item = &'a String>) -> String {
    lines.map(|line| printable(line)).collect::<Vec<_>>().join("\n")
}

/// The first `text_columns` are aligned left, and the rest right.
pub fn table(header: Vec<String>, rows: impl Iterator<Item = Vec<String>>, text_columns: usize) -> String {
    let cleaned = |cells: Vec<String>| cells.iter().map(|cell| printable(cell)).collect::<Vec<_>>();
    let mut table = Table::new();
    table.load_style(presets::UTF8_BORDERS_ONLY).set_header(cleaned(header)).add_rows(rows.map(cleaned));
    table
        .column_iter_mut()
        .skip(text_columns)
        .for_each(|column| column.set_cell_alignment(CellAlignment::Right));
    table.to_string()
}

fn sheet(sheet: &Sheet) -> String {
    let rows = sheet.rows.iter().map(|row| row.iter().map(Entry::shown).collect());
    format!("{}\n{}", printable(&sheet.title), table(sheet.header.clone(), rows, sheet.text_columns()))
}

/// The scenario's name, its plan in a line, and what to bear in mind about that plan.
fn opening(run: &Run) -> Vec<String> {
    let mut lines = vec![run.network.plant.order.name.clone()];
    if let Some(plan) = &run.answer.plan {
        lines.extend(shortfalls::in_words(&run.network, plan, run.answer.least_shortfalls));
        lines.push(headline(run, plan));
        lines.extend(caveats(run));
    }
    lines.iter().map(|line| printable(line)).collect()
}

pub fn caveats(run: &Run) -> Vec<String> {
    run.notes().into_iter().chain(run.meter.is_stopped_by_clock().then(|| STOPPED_BY_CLOCK.into())).collect()
}

pub fn solved(run: &Run, curves_to_offer: Option<Goals>) -> String {
    let mut sections = opening(run);
    match &run.answer.plan {
        Some(plan) => {
            sections.extend(curves_to_offer.map(|goals| {
                let ends = assumptions::curve_ends(&goals, &Goal::ALL, run.network.currency());
                printable(&format!("Curves that fit this scenario would run: {ends}."))
            }));
            sections.extend(of_the_plan(run, plan));
        }
        None if run.answer.status == Status::Infeasible => {
            sections.push(
                run.reasons
                    .iter()
                    .fold("There is no plan.".into(), |text, reason| text + "\n- " + &printable(reason)),
            );
        }
        None => sections.push(OUT_OF_TIME.into()),
    }
    sections.join("\n\n")
}

fn of_the_plan(Run { network, scenario, .. }: &Run, plan: &CheckedPlan) -> Vec<String> {
    [sheets::goals(network, &scenario.goals, plan)]
        .iter()
        .chain(&sheets::of_plan(network, plan))
        .map(sheet)
        .collect()
}

/// A chart is given as its table.
fn block(block: &Block) -> String {
    match block {
        Block::Text { title, paragraphs, formulas } => printable_lines(
            [title].into_iter().chain(paragraphs).chain(formulas).filter(|line| !line.is_empty()),
        ),
        Block::Sheet { sheet: own, note, .. } | Block::Figure(Figure { data: own, claim: note, .. }) => {
            format!("{}\n{}", sheet(own), printable(note)).trim_end().into()
        }
    }
}

/// The run's plan in a line, and then what a study reports.
pub fn studied(run: &Run, blocks: &[Block]) -> String {
    opening(run).into_iter().chain(blocks.iter().map(block)).collect::<Vec<_>>().join("\n\n")
}

/// The same, and then the whole plan.
pub fn solved_after(run: &Run, blocks: &[Block]) -> String {
    let plan = run.answer.plan.iter().flat_map(|plan| of_the_plan(run, plan));
    [studied(run, blocks)].into_iter().chain(plan).collect::<Vec<_>>().join("\n\n")
}

pub fn certainty(run: &Run, plan: &CheckedPlan) -> String {
    let value = run.asked.map_or(run.aim.value(plan.objectives()), |kind| plan.shortfalls()[kind]);
    let Some(distance) = run.answer.bound.map(|bound| (bound - value).abs()) else {
        return summary::NOT_PROVEN.into();
    };
    let proven = run.answer.status == Status::Optimal;
    let words = match run.aim {
        Aim::Compromise(_) => summary::certainty(proven, distance, " points"),
        Aim::Minimize(_) => summary::certainty(proven, distance / value.abs().max(1e-9), "%"),
    };
    words + if proven || run.asked.is_some() { "" } else { shortfalls::among(plan) }
}

pub fn headline(run: &Run, plan: &CheckedPlan) -> String {
    let (value, currency) = (run.aim.value(plan.objectives()), run.network.currency());
    if let Some(kind) = run.asked {
        let (name, figure) = (kind.title().to_lowercase(), text::trimmed(plan.shortfalls()[kind], 2));
        return format!("Least {name}: {figure}. {}.", certainty(run, plan));
    }
    match &run.aim {
        Aim::Compromise(goals) => {
            let limits = summary::what_limits(goals, plan.objectives(), currency);
            let score =
                summary::own_score(goals, plan.objectives()).map_or(String::new(), |score| score + ". ");
            format!(
                "Satisfaction {}. {score}{}. {limits}",
                text::percent(goals.satisfaction(plan.objectives())),
                certainty(run, plan)
            )
        }
        Aim::Minimize(goal) => format!(
            "Least {}: {}. {}.",
            goal.noun(),
            text::objective(*goal, value, currency),
            certainty(run, plan)
        ),
    }
}
