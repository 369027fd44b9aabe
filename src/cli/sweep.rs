//! `relot sweep`.

use super::arguments::{SolveOptions, SweptValue};
use super::{Output, Run, status_of, tables, tell_work};
use crate::analysis::assumptions;
use crate::analysis::sweep::{Change, Input};
use crate::formats::{Refusal, answer};
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::Shortfall;
use crate::report::summary;
use crate::scenario::Scenario;
use crate::solver::{Meter, Status};
use crate::text;

struct Row<'a> {
    typed: &'a str,
    /// Absent if it is more than one number.
    value: Option<f64>,
    /// Or the mistake that the value makes.
    run: Result<Run, String>,
}

pub fn run<'a>(
    scenario: &Scenario,
    path: &str,
    values: &'a [SweptValue],
    options: &SolveOptions,
    fitting: &Meter,
) -> Output {
    let input = Input::parse(path, scenario).map_err(|cause| Refusal::because(format!("--vary: {cause}")))?;
    // Every value is checked before the first solve, so that a typo costs no waiting.
    let varied =
        values.iter().map(|value| vary(scenario, input, value)).collect::<Result<Vec<_>, Refusal>>()?;
    let row = |(swept, (varied, network)): (&'a SweptValue, (Scenario, Result<Network, String>))| Row {
        typed: &swept.typed,
        value: input.value(&varied).filter(|_| !input.is_many(&varied.plant)),
        run: network.map(|network| Run::new(varied, network, None, options)),
    };
    let rows: Vec<Row> = values.iter().zip(varied).map(row).collect();
    let runs: Vec<&Run> = rows.iter().flat_map(|row| &row.run).collect();
    if runs.is_empty() {
        return Err(Refusal::listing(reasons(&rows).into_iter().map(|reason| format!("--values {reason}"))));
    }
    if fitting.is_stopped_by_clock() {
        runs.iter().for_each(|run| run.meter.note_stop_by_clock());
    }
    tell_work(runs.iter().copied(), options);
    let remark = |run: &Run| input.remark(&run.network, run.answer.plan.as_ref()?);
    let swept = |row: &Row| answer::Swept {
        run: match &row.run {
            Ok(run) => {
                let mut solved = run.solved();
                solved.notes.extend(remark(run));
                answer::SweptRun::Solved(solved.into())
            }
            Err(mistake) => answer::SweptRun::invalid(mistake),
        },
        value: row.value.map(answer::Number),
    };
    let text = match options.json {
        true => answer::pretty(&rows.iter().map(swept).collect::<Vec<_>>()),
        false => in_words(path, &rows, &runs, runs.iter().find_map(|run| remark(run))),
    };
    Ok((text, status_of(runs)))
}

/// A number that makes a mistake is bad input. A percentage that does is one run's result, since nobody typed that number.
fn vary(
    scenario: &Scenario,
    input: Input,
    SweptValue { typed, change }: &SweptValue,
) -> Result<(Scenario, Result<Network, String>), Refusal> {
    let refusal = |causes: Vec<String>| {
        Refusal::listing(causes.into_iter().map(|cause| format!("--values {typed}: {cause}")))
    };
    let varied = input.changed(scenario, *change).map_err(|cause| refusal(vec![cause]))?;
    let network = match (varied.validate(), change) {
        (Err(faults), Change::To(_)) => return Err(refusal(Refusal::of(&varied, &faults).0)),
        (network, _) => network
            .map_err(|faults| faults.iter().take(1).map(|fault| fault.on_page(&varied.plant)).collect()),
    };
    Ok((varied, network))
}

/// The first of each value that has no plan.
fn reasons(rows: &[Row]) -> Vec<String> {
    let reason = |row: &Row| {
        Some(format!("{}: {}", row.typed, row.run.as_ref().map_or_else(Some, |run| run.reasons.first())?))
    };
    rows.iter().filter_map(reason).collect()
}

fn in_words(path: &str, rows: &[Row], runs: &[&Run], remark: Option<String>) -> String {
    let has_score = runs.iter().any(|run| !run.scenario.goals.is_max_min());
    let kinds = if runs.iter().any(|run| run.network.allows_shortfalls) { &Shortfall::ALL[..] } else { &[] };
    let header = [path, "Status"]
        .into_iter()
        .chain(kinds.iter().map(|kind| kind.title()))
        .chain(["Satisfaction"])
        .chain(has_score.then_some("Score"))
        .chain(Goal::ALL.map(Goal::title))
        .chain(["Recycled"])
        .map(String::from)
        .collect();
    let cells = |run: &Run| {
        let Some(plan) = &run.answer.plan else {
            return vec![
                if run.answer.status == Status::Infeasible { "No plan" } else { "None found in time" }.into(),
            ];
        };
        let (goals, objectives) = (&run.scenario.goals, plan.objectives());
        let mut cells = vec![tables::certainty(run, plan)];
        cells.extend(kinds.iter().map(|&kind| text::trimmed(plan.shortfalls()[kind], 2)));
        cells.push(goals.known_satisfaction(objectives).map_or(String::new(), text::percent));
        cells.extend(has_score.then(|| summary::score(goals, goals.score(objectives))));
        cells.extend(Goal::ALL.map(|goal| text::objective(goal, objectives[goal], run.network.currency())));
        cells.push(text::percent(plan.recycled_share()));
        cells
    };
    let lines = rows.iter().map(|row| {
        [vec![row.typed.into()], row.run.as_ref().map_or(vec!["Not valid".into()], cells)].concat()
    });
    let notes = assumptions::notes(&runs[0].network, &runs[0].scenario.goals, None);
    let sentences =
        remark.into_iter().chain(notes).chain(reasons(rows)).map(|sentence| tables::printable(&sentence));
    [tables::table(header, lines, 2)].into_iter().chain(sentences).collect::<Vec<_>>().join("\n")
}
