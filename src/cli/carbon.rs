//! `relot target` and `relot footprint`.

use super::arguments::{PlanOptions, SolveOptions};
use super::destination::Destination;
use super::progress::Line;
use super::{Output, Run, WITH_A_PLAN, files, run, tables};
use crate::analysis::anchors::{Anchors, SHARE_FOR_THE_LEAST_CO2};
use crate::analysis::footprint::Footprints;
use crate::analysis::usual_rule;
use crate::formats::{Refusal, answer, workbook};
use crate::fuzzy::Goal;
use crate::network::Network;
use crate::plan::{CheckedPlan, Figure, Plan};
use crate::report::Block;
use crate::report::changes::Changes;
use crate::report::price::{Cheapest, Price};
use crate::scenario::{Against, Asked, Scenario};
use crate::solver::{Aim, Settings, Solver, Status};
use crate::task;
use serde::Serialize;
use std::cell::Cell;
use std::path::Path;

/// The solves share one time limit. What is left over is for a first look at the least CO₂.
const SHARE_FOR_THE_BASELINE: f64 = 0.4;
const SHARE_FOR_THE_TARGET: f64 = 0.45;

pub fn target(co2: Option<Asked>, baseline: Option<&str>, asked: &PlanOptions) -> Output {
    if asked.minimize.is_some_and(|figure| figure != Figure::Goal(Goal::Cost)) {
        return Err(Refusal::because(
            "--minimize: A target’s plan is the cheapest that meets it. Use cost, or leave this out.",
        ));
    }
    let (mut least_co2, mut baseline_plan) = (0.0, None);
    let run = Run::with_files(asked, |mut scenario, network, last| {
        let lacking = || {
            Refusal::because("--co2: The scenario has no target of its own. Give one, such as --co2 -20%.")
        };
        scenario.ask_for_target(Some(co2.or(scenario.asked_target()).ok_or_else(lacking)?));
        let network = network.without_target().unwrap_or(network);
        // The answer has the baseline's lots, so one that can be found again is.
        scenario.target.baseline.take_if(|_| scenario.target.against != Against::Chosen);
        let chosen = baseline.map(|source| choose_baseline(&mut scenario, &network, source)).transpose()?;
        let (settings, meter) = (asked.options.settings(), asked.options.meter());
        let settings = Settings { seconds: SHARE_FOR_THE_BASELINE * settings.seconds, ..settings };
        let Some(anchors) =
            task::finish(Anchors::find(&network, &scenario.target, chosen.as_slice(), settings, &meter))
        else {
            // This says why, or has the time to find the plan that the shorter search did not.
            let run =
                Run::new(scenario.without_target(), network, Some(Figure::Goal(Goal::Cost)), &asked.options);
            let too_short = || {
                Refusal::because(
                    "--time-limit: No baseline was found in its share of the time. Try a longer one.",
                )
            };
            return if run.answer.plan.is_none() { Ok(run) } else { Err(too_short()) };
        };
        least_co2 = anchors.least_co2;
        let run = meet_target(scenario, &anchors, last.as_ref(), &asked.options)?;
        baseline_plan = match run.scenario.target.against {
            Against::Cheapest => CheckedPlan::new(&network, anchors.cheapest.lots).ok(),
            Against::UsualRule => usual_rule::plan(&network).ok(),
            Against::Chosen => chosen.and_then(|lots| CheckedPlan::new(&network, lots).ok()),
        };
        meter.is_stopped_by_clock().then(|| run.meter.note_stop_by_clock());
        Ok(run)
    })?;
    let Some(plan) = &run.answer.plan else { return super::solve(run, &asked.options) };
    let cheapest = Cheapest::of(plan, run.answer.steadiness.as_ref(), run.answer.bound);
    let Some(price) = Price::new(&run.scenario, (&run.network, plan), cheapest, least_co2) else {
        return super::solve(run, &asked.options);
    };
    let changes = Changes::from_baseline(&price.baseline, (&run.network, plan));
    let sheet =
        changes.sheet(&format!("Changes from {}", price.baseline.name), run.network.currency(), usize::MAX);
    let blocks =
        [Block::text(&format!("The price of {}", price.cut()), price.in_full()), Block::sheet(sheet, "")];
    let findings =
        answer::Target::new(&price, &changes, &run.scenario.goals, &run.network, baseline_plan.as_ref());
    output(&run, findings, &blocks, &asked.options)
}

fn choose_baseline(scenario: &mut Scenario, network: &Network, source: &str) -> Result<Plan, Refusal> {
    let plan = CheckedPlan::new(network, files::last_plan(source, network)?).map_err(|breach| {
        Refusal::because(format!(
            "{source}: Its plan fails the check against this scenario, and so is no baseline. {breach}"
        ))
    })?;
    let name = Path::new(source).file_name().map_or(source.into(), |name| name.to_string_lossy());
    scenario.target.against = Against::Chosen;
    scenario.target.baseline = Some(plan.as_a_baseline(network, &format!("the plan in {name}")).into());
    Ok(plan.lots().clone())
}

fn meet_target(
    mut scenario: Scenario,
    anchors: &Anchors,
    last: Option<&Plan>,
    options: &SolveOptions,
) -> Result<Run, Refusal> {
    let asked_kg = |scenario: &Scenario| scenario.asked_target()?.in_kg(scenario.target.baseline.as_deref());
    anchors.set_target(&mut scenario);
    let network = scenario.validate().map_err(|faults| Refusal::of(&scenario, &faults))?;
    let spent = if anchors.is_thorough { SHARE_FOR_THE_BASELINE * SHARE_FOR_THE_LEAST_CO2 } else { 0.0 };
    let settings = Settings {
        seconds: (SHARE_FOR_THE_TARGET - spent) * options.settings().seconds,
        ..options.settings()
    };
    let known: Vec<CheckedPlan> = [&anchors.cheapest, &anchors.cleanest]
        .into_iter()
        .filter_map(|point| CheckedPlan::new(&network, point.lots.clone()).ok())
        .collect();
    let (aim, meter, settled) =
        (Aim::Minimize(Goal::Cost), options.meter(), Cell::new(Some(anchors.settled)));
    let solver = Solver::new(&network, aim.clone(), settings)
        .starting_from(known.first().map(CheckedPlan::lots))
        .helped_by(&known)
        .sharing_shortfalls(&settled)
        .metered(&meter);
    let mut answer = run::search(solver, last, Line::new(&aim, None, network.currency()));
    // The cheapest plan at the nearest target is not the best while a nearer one may exist.
    let nearest = anchors.cleanest.objectives.co2;
    let may_come_nearer = scenario.target_kg() > asked_kg(&scenario)
        && nearest - anchors.least_co2 > settings.gap * nearest.max(1.0);
    if may_come_nearer && answer.status == Status::Optimal {
        answer.status = Status::Feasible;
    }
    Ok(Run { scenario, network, aim, asked: None, answer, reasons: Vec::new(), meter })
}

pub fn footprint(workbook: Option<&Path>, asked: &PlanOptions) -> Output {
    let out = workbook.map(|path| files::workbook_destination(path, &asked.file)).transpose()?;
    let run = Run::with_files(asked, |scenario, network, last| {
        let is_priced = matches!(Aim::of(&network, &scenario.goals), Aim::Minimize(_));
        let minimize = asked.minimize.or(is_priced.then_some(Figure::Goal(Goal::Cost)));
        Ok(Run::following(scenario, network, minimize, &asked.options, last))
    })?;
    let Some(plan) = &run.answer.plan else { return super::solve(run, &asked.options) };
    let footprints = Footprints::of(&run.network, plan);
    let write = |out: Destination<()>| {
        out.write(&workbook::sheets(&footprints.for_a_workbook()).map_err(|cause| out.refusal(&cause))?)
    };
    out.map(write).transpose()?;
    output(&run, answer::Footprints::new(&run.network, &footprints), &footprints.blocks(), &asked.options)
}

/// With what `relot solve` prints.
fn output(run: &Run, findings: impl Serialize, blocks: &[Block], options: &SolveOptions) -> Output {
    super::tell_work([run], options);
    let text = match options.json {
        true => answer::pretty(&answer::Asked { solved: run.solved(), findings }),
        false => tables::solved_after(run, blocks),
    };
    Ok((text, WITH_A_PLAN))
}
