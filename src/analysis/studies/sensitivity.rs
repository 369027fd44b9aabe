//! One input swept over several values, as in the paper's Tables 7 and 8.

use super::context::{Outcome, StudyContext};
use super::gaps::{self, Difference};
use super::published;
use crate::analysis::sweep::{Change, Input};
use crate::fuzzy::{Goal, Method};
use crate::plan::Shortfall;
use crate::report::Block;
use crate::report::figure::{Figure, Ink, Mark, Scale, Shape, Side, Span};
use crate::report::sheets::{self, Entry, Sheet};
use crate::scenario::Unit;
use crate::text;
use itertools::Itertools;

struct Run {
    /// The input's value, or its change where a whole column moves by a percentage.
    position: f64,
    label: String,
    outcome: Outcome,
    /// By the run's own curves and weights.
    score: Option<f64>,
}

pub async fn run(context: &StudyContext<'_>, input: Input, changes: &[Change]) {
    let input = input.for_plant(&context.network.plant);
    let is_relative =
        input.is_many(&context.network.plant) && changes.iter().any(|change| matches!(change, Change::By(_)));
    let is_share = is_relative || input.unit() == Some(Unit::Share);
    // Where the plan on show stands. A whole column that is set to one value has no such place.
    let present = if is_relative {
        Some(0.0)
    } else {
        input.value(context.scenario).filter(|_| !input.is_many(&context.network.plant))
    };
    let (mut runs, mut untried) = (Vec::new(), Vec::new());
    context.expect_solves(changes.len());
    for (done, &change) in changes.iter().enumerate() {
        let changed = match input.changed(context.scenario, change) {
            Ok(changed) => changed,
            Err(cause) => return context.refuse(&cause),
        };

        let position = match change {
            Change::By(share) if is_relative => share,
            _ => input.value(&changed).unwrap_or_default(),
        };
        let label =
            if is_share { text::trimmed(100.0 * position, 4) + "%" } else { text::trimmed(position, 4) };
        if context.lacks_time_for(1) {
            untried.push(label);
        } else {
            let outcome =
                context.solve(if Some(position) == present { context.scenario } else { &changed }).await;
            let score = outcome.objectives().map(|objectives| changed.goals.score(objectives));
            runs.push(Run { position, label, outcome, score });
            runs.sort_by(|a, b| a.position.total_cmp(&b.position));
        }
        context.report(done + 1, changes.len(), || {
            let title = input.title(&context.network.plant, is_relative);
            let span = Span::of(runs.iter().map(|run| run.position).chain(present));
            let across = if is_share { Scale::shares(span, &title) } else { Scale::amounts(span, &title) };
            let mut blocks = charts(context, &runs, &across, present);
            // The published figures are what a student has come for.
            let place = if published::is_the_paper(context.scenario) { 0 } else { blocks.len() };
            blocks.insert(place, results(context, input, &runs, &title));
            let lots =
                context.lots("Lots of each run", runs.iter().map(|run| (&*run.label, run.outcome.plan())));
            blocks.push(Block::sheet(lots, "Other lots may do equally well."));
            context.with_budget(blocks, &[gaps::EXPLANATION], &untried)
        });
    }
}

fn charts(context: &StudyContext, runs: &[Run], across: &Scale, present: Option<f64>) -> Vec<Block> {
    let chart = |goal: Option<Goal>| {
        let words = |value: f64| {
            goal.map_or(Entry::score(context.goals(), value).shown(), |goal| context.objective(goal, value))
        };
        let point = |run: &Run| {
            let value = goal.map_or(run.score, |goal| Some(run.outcome.objectives()?[goal]));
            (run.position, value, run.label.clone(), value.map_or(run.outcome.words().to_owned(), words))
        };
        let points: Vec<_> = runs.iter().map(point).collect();
        let own = context.plan.as_ref().map(|plan| {
            goal.map_or(context.goals().score(plan.objectives()), |goal| plan.objectives()[goal])
        });
        let on_show = present.zip(own);
        let span = Span::of(points.iter().filter_map(|point| point.1).chain(on_show.map(|spot| spot.1)));
        let (title, up, ink) = match goal {
            Some(goal) => (goal.title(), Scale::amounts(span, context.heading(goal)), goal.into()),
            None if context.goals().operator.method == Method::WeightedMaxMin => {
                ("Score", Scale::amounts(span, "Score"), Ink::Amber)
            }
            None => {
                let name = context.goals().score_name();
                let high = if context.goals().is_max_min() { span.high.min(1.0) } else { span.high };
                (name, Scale::shares(Span { high, ..span }, name), Ink::Amber)
            }
        };
        let mut figure = Figure::series(title, across.clone(), up, ink, &points);
        if let Some(spot) = on_show {
            // Under the runs' own marks, since one of them may be this very plan.
            figure.shapes.insert(0, Shape::Mark(spot, Ink::Strong, Mark::Diamond));
            figure.label(spot, "This plan", Side::Above);
        }
        Block::Figure(figure)
    };
    let varies = |kind: &&Shortfall| {
        !runs.iter().filter_map(|run| run.outcome.plan()).map(|plan| plan.shortfalls()[**kind]).all_equal()
    };
    let shortfalls =
        context.shortfalls().iter().filter(varies).map(|&kind| shortfall_chart(kind, runs, across));
    shortfalls.chain([None].into_iter().chain(Goal::ALL.map(Some)).map(chart)).collect()
}

fn shortfall_chart(kind: Shortfall, runs: &[Run], across: &Scale) -> Block {
    let point = |run: &Run| {
        let value = run.outcome.plan().map(|plan| plan.shortfalls()[kind]);
        (run.position, value, run.label.clone(), value.map_or(run.outcome.words().to_owned(), text::amount))
    };
    let points: Vec<_> = runs.iter().map(point).collect();
    let up = Scale::amounts(Span::of(points.iter().filter_map(|point| point.1).chain([0.0])), kind.title());
    Block::Figure(Figure::series(kind.title(), across.clone(), up, Ink::Amber, &points))
}

fn results(context: &StudyContext, input: Input, runs: &[Run], title: &str) -> Block {
    let key = input.order_key().filter(|_| published::is_the_paper(context.scenario));
    let mut header = context.header(&context.before_shortfalls(&[title, "Result"]));
    header.push("Recycled".into());
    if context.marks_gaps() {
        header.extend([gaps::GAP_HEADING.into(), "Step from the run before".into()]);
    }
    let rows = runs.iter().enumerate().flat_map(|(index, run)| {
        let row = |source: &str, figures: Vec<Entry>| sheets::row(&[&run.label, source], figures);
        let theirs = key.and_then(|key| published::run(key, run.position));
        let theirs = theirs.map(|figures| row("As published", [figures, vec![Entry::Empty]].concat()));
        let mut ours = run.outcome.plan().map_or(Vec::new(), |plan| context.shortfalls_of(plan));
        ours.extend(run.score.map(|score| Entry::score(context.goals(), score)));
        if let Some(plan) = run.outcome.plan() {
            ours.extend(Goal::ALL.map(|goal| Entry::amount(plan.objectives()[goal])));
            ours.push(Entry::Share(plan.recycled_share()));
        }
        if let Some(own) = run.outcome.bracket().filter(|_| context.marks_gaps()) {
            let step = runs[..index].last().and_then(|before| run.outcome.against(&before.outcome));
            ours.extend([own.entry(), Difference::entry(step)]);
        }
        ours.resize(header.len() - 2, Entry::Empty);
        [row(run.outcome.words(), ours)].into_iter().chain(theirs)
    });
    let mistake = runs.iter().find_map(|run| Some(format!("At {}: {}", run.label, run.outcome.mistake()?)));
    let remark = runs.iter().find_map(|run| input.remark(context.network, run.outcome.plan()?));
    Block::sheet(
        Sheet { title: "Runs".into(), rows: rows.collect(), header },
        mistake.into_iter().chain(remark).join(" "),
    )
}
