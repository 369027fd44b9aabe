//! `relot payoff` and `relot front`, and how the command line runs the page's studies.

use super::arguments::{SolveOptions, StudyOptions};
use super::{Output, Run, WITH_A_PLAN, files, tables};
use crate::analysis::payoff::Minimum;
use crate::analysis::report::{Block, Report};
use crate::analysis::studies::front::{self, Step};
use crate::analysis::studies::{Budget, StudyContext};
use crate::formats::answer;
use crate::fuzzy::{Goal, PerGoal};
use crate::solver::Status;
use crate::task;
use serde_json::{Value as Json, json};
use std::cell::RefCell;

/// The answer to a question about a run's plan, for a person and for a program.
pub struct Findings<'a> {
    run: &'a Run,
    budget: Option<f64>,
    pub blocks: Vec<Block>,
    /// What `relot solve` prints, with the findings added.
    pub document: Json,
}

impl<'a> Findings<'a> {
    pub fn new(run: &'a Run, budget: Option<f64>) -> Self {
        Self { run, budget, blocks: Vec::new(), document: run.to_json() }
    }

    /// Runs one study on a budget of its own, and adds its last report to the blocks.
    pub fn study<T>(&mut self, study: impl AsyncFnOnce(&StudyContext) -> T) -> T {
        let (Run { scenario, network, answer, .. }, last) = (self.run, RefCell::new(Vec::new()));
        let show = |report: Report| drop(last.replace(report.blocks));
        let mut context =
            StudyContext::new(scenario, network, answer.plan.clone(), &show).with_bound(answer.bound);
        if self.budget.is_some() {
            context.budget = Some(Budget::new(network, self.budget));
        }
        let found = task::finish(study(&context));
        self.blocks.extend(last.take());
        found
    }

    pub fn note_untried(&mut self, untried: &[String]) {
        let has_budget = self.budget.is_some() || !self.run.network.is_single_order();
        self.document["budget_seconds"] =
            json!(has_budget.then(|| Budget::new(&self.run.network, self.budget).seconds()));
        self.document["untried"] = json!(untried);
    }

    pub fn output(self, options: &SolveOptions, status: u8) -> Output {
        super::tell_work(std::slice::from_ref(self.run), options);
        Ok((
            if options.json {
                format!("{:#}", self.document)
            } else {
                tables::studied(self.run, &self.blocks)
            },
            status,
        ))
    }
}

/// Has `question` asked of the run's plan. With no plan, it says what `relot solve` says.
pub fn ask(run: Run, study: &StudyOptions, question: impl FnOnce(&Run, &mut Findings)) -> Output {
    if run.answer.plan.is_none() {
        return super::solve(run, &study.options);
    }
    if run.scenario.goals.lack_a_curve() {
        super::output::say("No curves were fitted in time, and this needs them. Try a longer --time-limit.");
        return Ok((super::solve(run, &study.options)?.0, super::WITHOUT_A_PLAN));
    }
    let mut findings = Findings::new(&run, study.budget);
    question(&run, &mut findings);
    findings.output(&study.options, WITH_A_PLAN)
}

fn solved(study: &StudyOptions) -> Result<Run, crate::formats::Refusal> {
    let (scenario, network) = files::open(&study.file)?;
    Ok(Run::new(scenario, network, None, study.options.settings()))
}

pub fn payoff(study: &StudyOptions) -> Output {
    ask(solved(study)?, study, |run, findings| {
        let minima = findings.study(async |context| front::payoff(context).await);
        findings.document["payoff"] = json!(minima.map(|minima| payoff_to_json(run, &minima)));
        findings.note_untried(&[]);
    })
}

pub fn front(study: &StudyOptions) -> Output {
    ask(solved(study)?, study, |run, findings| {
        let front = findings.study(async |context| front::run(context).await);
        let point = |(days, minimum): (f64, &Minimum)| {
            let mut point = minimum_to_json(run, minimum);
            point["within_days"] = json!(days);
            point
        };
        let (document, front) = (&mut findings.document, front.as_ref());
        document["payoff"] = json!(front.map(|front| payoff_to_json(run, &front.minima)));
        document["next_steps"] = front.iter().flat_map(|front| &front.steps).map(step_to_json).collect();
        document["front"] = front.iter().flat_map(|front| front.points()).map(point).collect();
        findings.note_untried(front.map_or(&[], |front| &front.untried));
    })
}

fn payoff_to_json(run: &Run, minima: &PerGoal<Minimum>) -> Json {
    Goal::ALL.into_iter().map(|goal| (goal.key(), minimum_to_json(run, &minima[goal]))).collect()
}

fn minimum_to_json(run: &Run, minimum: &Minimum) -> Json {
    let status = if minimum.is_proven { Status::Optimal } else { Status::Feasible };
    let mut document = json!({"minimized": minimum.goal, "status": status, "bound": minimum.bound});
    let mut figures = answer::plan_to_json(&run.scenario, &run.network, Some(&minimum.plan));
    for key in ["satisfaction", "score", "objectives", "memberships", "recycled_share", "plan"] {
        document[key] = figures[key].take();
    }
    document
}

fn step_to_json(step: &Step) -> Json {
    let price = step.price.as_ref();
    json!({
        "goal": step.goal,
        "less_by": step.size,
        "extra_cost": price.map(|price| price.found),
        "extra_cost_range": price.map(|price| price.range),
        "objectives": price.map(|price| price.after),
        "sentence": step.sentence,
    })
}
