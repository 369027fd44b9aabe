//! `relot payoff` and `relot front`, and how the command line runs the page's studies.

use super::arguments::{SolveOptions, StudyOptions};
use super::{Output, Run, WITH_A_PLAN, files, tables};
use crate::analysis::payoff::Minimum;
use crate::analysis::studies::{Budget, StudyContext, front};
use crate::formats::answer::studies::{Front, Least, Payoff, Time};
use crate::formats::answer::{self, Asked};
use crate::fuzzy::PerGoal;
use crate::report::{Block, Report};
use crate::task;
use serde::Serialize;
use std::cell::RefCell;

/// The studies of a run's plan, and what they have reported.
pub struct Studies<'a> {
    run: &'a Run,
    budget: Option<f64>,
    pub blocks: Vec<Block>,
}

impl<'a> Studies<'a> {
    pub fn new(run: &'a Run, budget: Option<f64>) -> Self {
        Self { run, budget, blocks: Vec::new() }
    }

    /// Runs one study on a budget of its own, and adds its last report to the blocks.
    pub fn study<T>(&mut self, study: impl AsyncFnOnce(&StudyContext) -> T) -> T {
        let Run { scenario, network, answer, meter, .. } = self.run;
        let last = RefCell::new(Vec::new());
        let show = |report: Report| drop(last.replace(report.blocks));
        let mut context = StudyContext::new(scenario, network, answer.plan.clone(), meter, &show)
            .with_bounds(answer.bound, answer.least_shortfalls);
        if self.budget.is_some() {
            context.budget = Some(Budget::new(network, self.budget, meter));
        }
        let found = task::finish(study(&context));
        self.blocks.extend(last.take());
        found
    }

    pub fn output(self, findings: impl Serialize, options: &SolveOptions, status: u8) -> Output {
        super::tell_work([self.run], options);
        let text = match options.json {
            true => answer::pretty(&Asked { solved: self.run.solved(), findings }),
            false => tables::studied(self.run, &self.blocks),
        };
        Ok((text, status))
    }
}

pub fn time(context: &StudyContext, untried: Vec<String>) -> Time {
    Time { budget_seconds: context.budget.as_ref().map(Budget::seconds), untried }
}

/// Has `question` asked of the run's plan. With no plan, it says what `relot solve` says.
pub fn ask<T: Serialize>(run: Run, study: &StudyOptions, question: impl FnOnce(&mut Studies) -> T) -> Output {
    if run.answer.plan.is_none() {
        return super::solve(run, &study.options);
    }
    if run.scenario.goals.lack_a_curve() {
        super::output::say("No curves were fitted in time, and this needs them. Try a longer --time-limit.");
        return Ok((super::solve(run, &study.options)?.0, super::WITHOUT_A_PLAN));
    }
    let mut studies = Studies::new(&run, study.budget);
    let findings = question(&mut studies);
    studies.output(findings, &study.options, WITH_A_PLAN)
}

fn ask_of_the_file(study: &StudyOptions, question: impl AsyncFnOnce(&StudyContext) -> Payoff) -> Output {
    let (scenario, network) = files::open(&study.file)?;
    ask(Run::new(scenario, network, None, &study.options), study, |studies| studies.study(question))
}

fn table(context: &StudyContext, minima: &PerGoal<Minimum>) -> PerGoal<Least> {
    PerGoal::from_fn(|goal| Least::new(context, &minima[goal]))
}

pub fn payoff(study: &StudyOptions) -> Output {
    ask_of_the_file(study, async |context| Payoff {
        payoff: front::payoff(context).await.map(|minima| table(context, &minima)),
        front: None,
        time: time(context, Vec::new()),
    })
}

pub fn front(study: &StudyOptions) -> Output {
    ask_of_the_file(study, async |context| {
        let front = front::run(context).await;
        Payoff {
            payoff: front.as_ref().map(|front| table(context, &front.minima)),
            front: Some(Front::new(context, front.as_ref())),
            time: front.map_or(time(context, Vec::new()), |front| Time {
                budget_seconds: front.budget_seconds,
                untried: front.untried,
            }),
        }
    })
}
