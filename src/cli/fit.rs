//! `relot fit`: the scenario, with its curves stretched over what the plant can reach.

use super::arguments::SolveOptions;
use super::{Output, Run, WITH_A_PLAN, WITHOUT_A_PLAN, files, output};
use crate::analysis::payoff::Extremes;
use crate::analysis::{assumptions, fit};
use crate::formats::Refusal;
use crate::fuzzy::{Goal, Origin};
use crate::plan::Figure;
use crate::scenario::Scenario;
use crate::solver::Meter;
use crate::task;
use std::path::Path;

pub fn run(file: &str, out: Option<&Path>, only_missing: bool, seconds: f64) -> Output {
    let out = out.map(files::scenario_destination).transpose()?;
    let (scenario, network) = files::open_for(file, out.as_ref())?;

    let Some(extremes) = task::finish(Extremes::find(&network, seconds, &Meter::default())) else {
        let run = Run::new(scenario, network, Some(Figure::Goal(Goal::Cost)), &SolveOptions::within(seconds));
        let ending = if run.reasons.is_empty() { "none was found in time" } else { "there is none" };
        output::say(&format!("Curves are fitted to plans, and {ending}."));
        run.reasons.iter().for_each(|reason| output::say(&format!("- {reason}")));
        return Ok((String::new(), WITHOUT_A_PLAN));
    };
    let is_fitted = |&goal: &Goal| !only_missing || scenario.goals[goal].origin != Origin::Given;
    let (fitted, mut goals) = (fit::all(&scenario.goals, &extremes), scenario.goals.clone());
    let changed: Vec<Goal> = Goal::ALL.into_iter().filter(is_fitted).collect();
    changed.iter().for_each(|&goal| goals[goal] = fitted[goal].clone());
    match &changed[..] {
        [] => output::note("The scenario gives every curve, so none is fitted."),
        _ => output::note(&format!(
            "Fitted {}.",
            assumptions::curve_ends(&goals, &changed, network.currency())
        )),
    }
    let scenario = Scenario { goals, ..scenario };
    let Some(out) = out else {
        return Ok((files::as_json(&scenario).map_err(Refusal::because)?.trim_end().into(), WITH_A_PLAN));
    };
    files::save(&scenario, &network, None, &out)?;
    Ok((format!("Wrote {}", out.path.display()), WITH_A_PLAN))
}
