//! The command line.

// These macros panic on a full disk, where `output` fails cleanly.
#![deny(clippy::print_stdout, clippy::print_stderr)]

mod actions;
mod arguments;
mod carbon;
mod destination;
mod files;
mod fit;
mod import;
mod output;
mod progress;
mod risk;
mod run;
mod studies;
mod sweep;
mod tables;
mod why;

use crate::formats::{Refusal, answer, schema};
use crate::solver::Work;
use arguments::{Arguments, Command, SolveOptions};
use clap::Parser;
use run::{Run, fit_missing_curves};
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
        Command::Solve(plan) => solve(Run::as_asked(&plan)?, &plan.options),
        Command::Target { co2, baseline, plan } => carbon::target(co2, baseline.as_deref(), &plan),
        Command::Footprint { workbook, plan } => carbon::footprint(workbook.as_deref(), &plan),
        Command::Sweep { file, vary, values, options } => {
            // The runs compare only if they share their curves.
            let (mut scenario, network) = files::open(&file)?;
            let meter = options.meter();
            fit_missing_curves(&mut scenario, &network, options.settings(), &meter);
            sweep::run(&scenario, &vary, &values, &options, &meter)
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

fn status_of<'a>(runs: impl IntoIterator<Item = &'a Run>) -> u8 {
    if runs.into_iter().any(|run| run.answer.plan.is_some()) { WITH_A_PLAN } else { WITHOUT_A_PLAN }
}

fn tell_work<'a>(runs: impl IntoIterator<Item = &'a Run>, options: &SolveOptions) {
    for Work { nodes, pricings, pivots, rejections, .. } in
        runs.into_iter().filter(|_| options.work).map(|run| run.answer.work)
    {
        output::say(&format!(
            "work: {nodes} nodes, {pricings} pricings, {pivots} pivots, {rejections} rejections"
        ));
    }
}

fn solve(run: Run, options: &SolveOptions) -> Output {
    tell_work([&run], options);
    let text = if options.json {
        answer::pretty(&run.solved())
    } else {
        tables::solved(&run, run.curves_to_offer(options.settings()))
    };
    Ok((text, status_of(&[run])))
}
