//! The command line.

// These macros panic on a full disk, where `output` fails cleanly.
#![deny(clippy::print_stdout, clippy::print_stderr)]

mod actions;
mod arguments;
mod destination;
mod files;
mod fit;
mod import;
mod output;
mod progress;
mod risk;
mod studies;
mod tables;
mod why;

use crate::analysis::payoff::Extremes;
use crate::analysis::sweep::Input;
use crate::analysis::{self, assumptions, diagnosis};
use crate::formats::{Refusal, answer, schema};
use crate::fuzzy::{Goal, Goals};
use crate::network::Network;
use crate::plan::{Figure, Plan, Shortfall};
use crate::report::steadiness;
use crate::scenario::Scenario;
use crate::solver::{Aim, Answer, LastPlan, Meter, Settings, Solver, Status, Work};
use crate::task;
use arguments::{Arguments, Command, SolveOptions, SweptValue};
use clap::Parser;
use std::process::ExitCode;

const WITH_A_PLAN: u8 = 0;
const WITHOUT_A_PLAN: u8 = 1;
/// Bad input, or output that could not be written.
const FAILED: u8 = 2;

/// What to print, and the exit status.
type Output = Result<(String, u8), Refusal>;

pub fn main() -> ExitCode {
    let status = match Arguments::try_parse().map(|arguments| run(arguments.command)) {
        Ok(Ok((text, status))) => {
            if !text.is_empty() {
                output::print(&text);
            }
            status
        }
        Ok(Err(Refusal(sentences))) => {
            sentences.iter().for_each(|sentence| output::error(sentence));
            FAILED
        }
        Err(message) => {
            output::usage(&message);
            if message.use_stderr() { FAILED } else { WITH_A_PLAN }
        }
    };
    if output::has_failed() { FAILED } else { status }.into()
}

fn run(command: Command) -> Output {
    match command {
        Command::Solve { file, minimize, start_from, out, decimal, options } => {
            let out = out.map(|out| files::plan_destination(&out, decimal, &file)).transpose()?;
            let (scenario, network) = files::open(&file)?;
            let last = start_from.map(|source| files::last_plan(&source, &network)).transpose()?;
            let run = Run::following(scenario, network, minimize, &options, last);
            if let (Some(out), Some(plan)) = (out, &run.answer.plan) {
                files::save_plan(&run, plan, &out)?;
            }
            solve(run, &options)
        }
        Command::Sweep { file, vary, values, options } => {
            // The runs compare only if they share their curves.
            let (mut scenario, network) = files::open(&file)?;
            let meter = options.meter();
            fit_missing_curves(&mut scenario, &network, options.settings(), &meter);
            sweep(&scenario, &vary, &values, &options, &meter)
        }
        Command::Actions(options) => actions::run(&options),
        Command::Payoff(study) => studies::payoff(&study),
        Command::Front(study) => studies::front(&study),
        Command::Why { study, component } => why::run(&study, component.as_deref()),
        Command::Risk { file, risk, options } => risk::run(&file, &risk, &options),
        Command::Fit { file, out, missing, time_limit } => {
            fit::run(&file, out.as_deref(), missing, time_limit)
        }
        Command::Schema => Ok((format!("{:#}", schema::json_schema()), WITH_A_PLAN)),
        Command::Link { file, page } => Ok((files::as_link(&files::open(&file)?.0, &page)?, WITH_A_PLAN)),
        Command::Convert { file, out, minimize, import } => {
            let out = files::scenario_destination(&out)?;
            if minimize.is_some() && !matches!(out.format, files::ScenarioFormat::Model(_)) {
                return Err(Refusal::because(
                    "--minimize: Only a model has an objective. Write an .lp or an .mps file.",
                ));
            }
            let (scenario, network) = files::open_and_import(&file, &import, &out)?;
            files::save(&scenario, &network, minimize, &out)?;
            Ok((format!("Wrote {}", out.path.display()), WITH_A_PLAN))
        }
    }
}

/// One solve, with the reasons if it has no plan.
struct Run {
    scenario: Scenario,
    network: Network,
    aim: Aim,
    /// The shortfall that is minimised. The aim is then cost, which comes after it.
    asked: Option<Shortfall>,
    answer: Answer,
    reasons: Vec<String>,
    /// Of all the solves that went into it, or into a question about it.
    meter: Meter,
}

impl Run {
    fn new(scenario: Scenario, network: Network, minimize: Option<Figure>, options: &SolveOptions) -> Self {
        Self::following(scenario, network, minimize, options, None)
    }

    fn following(
        mut scenario: Scenario,
        network: Network,
        minimize: Option<Figure>,
        options: &SolveOptions,
        last: Option<Plan>,
    ) -> Self {
        let settings = options.settings();
        let meter = options.meter();
        if minimize.is_none() {
            fit_missing_curves(&mut scenario, &network, settings, &meter);
        }
        let (aim, asked) = match minimize {
            Some(Figure::Goal(goal)) => (Aim::Minimize(goal), None),
            Some(Figure::Shortfall(kind)) => (Aim::Minimize(Goal::Cost), Some(kind)),
            // With no plan to fit the curves to, what is left to ask is whether there is one after all.
            None if scenario.goals.lack_a_curve() => (Aim::Minimize(Goal::Cost), None),
            None => (Aim::Compromise(scenario.goals.clone()), None),
        };
        let mut progress = progress::Line::new(&aim, asked, network.currency());
        let answer = task::finish(
            Solver::new(&network, aim.clone(), settings)
                .following(last.as_ref().map(|lots| LastPlan { lots, holds_still: true }))
                .asked_for(asked)
                .metered(&meter)
                .solve_watched(&mut |answer| progress.show(answer)),
        );
        drop(progress);
        let reasons = match answer.status {
            Status::Infeasible => {
                diagnosis::sentences(&task::finish(diagnosis::explain(&network, settings.seconds, &meter)))
            }
            _ => Vec::new(),
        };
        Self { scenario, network, aim, asked, answer, reasons, meter }
    }

    fn solved(&self) -> answer::Solved {
        answer::Solved {
            reasons: self.reasons.clone(),
            notes: self.notes(),
            stopped_by_clock: self.meter.is_stopped_by_clock(),
            ..answer::Solved::new(&self.scenario.goals, &self.network, &self.answer)
        }
    }

    fn notes(&self) -> Vec<String> {
        let (network, plan) = (&self.network, self.answer.plan.as_ref());
        let held =
            plan.zip(self.answer.steadiness).map(|(plan, held)| steadiness::in_words(network, plan, &held));
        held.into_iter().chain(assumptions::notes(network, &self.scenario.goals, plan)).collect()
    }

    /// Curves that fit, if the scenario's own leave every plan without satisfaction.
    fn curves_to_offer(&self, settings: Settings) -> Option<Goals> {
        let (Aim::Compromise(goals), Some(plan)) = (&self.aim, &self.answer.plan) else { return None };
        (goals.score(plan.objectives()) <= 0.0).then_some(())?;
        Some(analysis::fit::all(goals, &extremes(&self.network, settings, &self.meter)?))
    }
}

/// The three solves share one time limit.
fn extremes(network: &Network, settings: Settings, meter: &Meter) -> Option<Extremes> {
    task::finish(Extremes::find(network, settings.seconds / Goal::ALL.len() as f64, meter))
}

fn fit_missing_curves(scenario: &mut Scenario, network: &Network, settings: Settings, meter: &Meter) {
    if scenario.goals.lack_a_curve()
        && let Some(extremes) = extremes(network, settings, meter)
    {
        scenario.goals = analysis::fit::left_out(&scenario.goals, &extremes);
    }
}

fn status_of(runs: &[Run]) -> u8 {
    if runs.iter().any(|run| run.answer.plan.is_some()) { WITH_A_PLAN } else { WITHOUT_A_PLAN }
}

fn tell_work(runs: &[Run], options: &SolveOptions) {
    for Work { nodes, pricings, pivots, rejections, .. } in
        runs.iter().filter(|_| options.work).map(|run| run.answer.work)
    {
        output::say(&format!(
            "work: {nodes} nodes, {pricings} pricings, {pivots} pivots, {rejections} rejections"
        ));
    }
}

fn solve(run: Run, options: &SolveOptions) -> Output {
    tell_work(std::slice::from_ref(&run), options);
    let text = if options.json {
        answer::pretty(&run.solved())
    } else {
        tables::solved(&run, run.curves_to_offer(options.settings()))
    };
    Ok((text, status_of(&[run])))
}

fn sweep(
    scenario: &Scenario,
    path: &str,
    values: &[SweptValue],
    options: &SolveOptions,
    fitting: &Meter,
) -> Output {
    let input = Input::parse(path, scenario).map_err(|cause| Refusal::because(format!("--vary: {cause}")))?;
    // Every value is checked before the first solve, so that a typo costs no waiting.
    let varied = |value: &SweptValue| {
        let refusal = |causes: Vec<String>| {
            Refusal::listing(causes.into_iter().map(|cause| format!("--values {}: {cause}", value.typed)))
        };
        let varied = input.changed(scenario, value.change).map_err(|cause| refusal(vec![cause]))?;
        let network = varied.validate().map_err(|faults| refusal(Refusal::of(&varied, &faults).0))?;
        Ok((varied, network))
    };
    let scenarios = values.iter().map(varied).collect::<Result<Vec<_>, Refusal>>()?;
    let runs: Vec<Run> =
        scenarios.into_iter().map(|(varied, network)| Run::new(varied, network, None, options)).collect();
    if fitting.is_stopped_by_clock() {
        runs.iter().for_each(|run| run.meter.note_stop_by_clock());
    }
    tell_work(&runs, options);
    if !options.json {
        return Ok((tables::swept(path, values, &runs), status_of(&runs)));
    }
    let swept = runs.iter().map(|run| answer::Swept {
        solved: run.solved(),
        value: input.value(&run.scenario).filter(|_| !input.is_many(&run.network.plant)).map(answer::Number),
    });
    Ok((answer::pretty(&swept.collect::<Vec<_>>()), status_of(&runs)))
}
