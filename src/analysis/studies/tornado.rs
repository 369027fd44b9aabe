//! Every input moved a tenth each way, to show which of them move satisfaction most.

use super::context::{Outcome, StudyContext};
use super::gaps::{self, Difference};
use crate::analysis::sweep::{Cells, Change};
use crate::fuzzy::Goal;
use crate::plan::CheckedPlan;
use crate::report::figure::{Breadth, Figure, Ink, Scale, Side, Span};
use crate::report::sheets::{Entry, Sheet};
use crate::report::{Block, shortfalls};
use crate::scenario::{Kind, Scenario, Table, Value};
use crate::{task, text};
use itertools::Itertools;
use std::sync::Arc;

const NUDGE: f64 = 0.1;
const BARS: usize = 12;
/// In a plant with more rows than this, no single number counts for much, and whole columns move instead.
const MOST_ROWS_ONE_BY_ONE: usize = 25;
/// An input that makes the plan invalid is tried as early as one that moves its objectives by this share.
const EFFECT_OF_A_BREACH: f64 = 0.01;

struct Swing {
    name: String,
    /// For the lower value and the higher: the change in satisfaction, or why there is none.
    ends: [Result<f64, String>; 2],
    /// How far each bar reaches. No plan is the loss of all satisfaction.
    reach: [f64; 2],
    /// Absent unless gaps are marked.
    differences: [Option<Difference>; 2],
}

fn inputs(context: &StudyContext) -> Vec<Cells> {
    let single =
        (context.network.plant.row_count() <= MOST_ROWS_ONE_BY_ONE).then(|| given_inputs(context, true));
    single
        .filter(|single| 2 * single.len() < context.most_solves())
        .unwrap_or_else(|| given_inputs(context, false))
}

fn given_inputs(context: &StudyContext, one_by_one: bool) -> Vec<Cells> {
    let inputs = Table::ALL.into_iter().flat_map(|table| {
        let rows: Vec<_> = if one_by_one || table == Table::Order {
            (0..context.network.plant.rows(table).count()).map(Some).collect()
        } else {
            vec![None]
        };
        rows.into_iter().flat_map(move |row| Cells::choices(&context.network.plant, table, row))
    });
    // What goes into a product is its design, and neither that nor the calendar drifts.
    let drifts = |input: &Cells| {
        input.of_break.is_none()
            && input.table != Table::Bill
            && !["per_product", "period_days", "arrive_by_day"].contains(&input.described().key)
    };
    let is_given = |input: &Cells| {
        input.each(&context.network.plant).any(|cell| match context.network.plant.get(cell) {
            Value::ByPeriod(values) => values.iter().flatten().any(|&value| value != 0.0),
            value => ![Value::Absent, Value::Number(0.0)].contains(&value),
        })
    };
    inputs.filter(drifts).filter(is_given).collect()
}

/// By how much they move the plan as it stands, so that those left untried are likely to matter least.
async fn by_first_effect(context: &StudyContext<'_>, base: &CheckedPlan, inputs: Vec<Cells>) -> Vec<Cells> {
    let effect = |input: Cells, share: f64| {
        let Ok(network) = nudged(context.scenario, input, share).validate() else { return 0.0 };
        CheckedPlan::new(&network, base.lots().clone()).map_or(EFFECT_OF_A_BREACH, |plan| {
            let [before, after] = [base, &plan].map(CheckedPlan::objectives);
            Goal::ALL
                .map(|goal| (after[goal] - before[goal]).abs() / before[goal].abs().max(1e-9))
                .iter()
                .sum()
        })
    };
    let mut effects = Vec::new();
    for input in inputs {
        let is_demand = input.described().key == "demand";
        effects
            .push((input, if is_demand { f64::MAX } else { effect(input, -NUDGE) + effect(input, NUDGE) }));
        task::pause().await;
    }
    effects.sort_by(|a, b| b.1.total_cmp(&a.1));
    effects.into_iter().map(|effect| effect.0).collect()
}

/// A yield moves by a tenth of its scrap, since a tenth of itself would take it past 100 %.
fn nudged(scenario: &Scenario, input: Cells, share: f64) -> Scenario {
    if input.described().kind != Kind::Yield {
        return input.changed(scenario, Change::By(share)).unwrap_or_else(|_| scenario.clone());
    }
    let mut changed = scenario.clone();
    for cell in input.each(&scenario.plant) {
        let Some(now) = scenario.plant.get(cell).number() else { continue };
        Arc::make_mut(&mut changed.plant).set(cell, Value::Number(now + share * (1.0 - now)));
    }
    changed
}

pub async fn run(context: &StudyContext<'_>) {
    let Some(base) = context.require_plan() else { return };
    let mut inputs = inputs(context);
    if context.budget.is_some() {
        inputs = by_first_effect(context, base, inputs).await;
    }
    context.expect_solves(2 * inputs.len() + 1);
    context.find_bound().await;
    let (mut swings, mut untried) = (Vec::new(), Vec::new());
    let blocks = |swings: &[Swing], untried: &[String]| {
        let order = "The inputs that move the present plan most are tried first.";
        context.with_budget(vec![chart(context, swings)], &[order, gaps::EXPLANATION], untried)
    };
    for &input in &inputs {
        if context.lacks_time_for(2) {
            untried.push(input.name(&context.network.plant));
            continue;
        }
        let outcomes = [
            context.solve(&nudged(context.scenario, input, -NUDGE)).await,
            context.solve(&nudged(context.scenario, input, NUDGE)).await,
        ];
        let [lower, higher] = outcomes.each_ref().map(|outcome| end_of(context, base, outcome));
        swings.push(Swing {
            name: input.name(&context.network.plant),
            ends: [lower.0, higher.0],
            reach: [lower.1, higher.1],
            differences: outcomes
                .each_ref()
                .map(|outcome| context.difference(outcome).filter(|_| context.marks_gaps())),
        });
        let size = |swing: &Swing| swing.reach[0].abs() + swing.reach[1].abs();
        swings.sort_by(|a, b| size(b).total_cmp(&size(a)));
        context.report(swings.len(), inputs.len(), || blocks(&swings, &untried));
    }
    context.conclude(blocks(&swings, &untried));
}

/// The change in satisfaction, or the words that stand for it, and how far its bar reaches. To fall more short, or
/// less, outweighs all satisfaction.
fn end_of(context: &StudyContext, base: &CheckedPlan, outcome: &Outcome) -> (Result<f64, String>, f64) {
    let score = context.goals().score(base.objectives());
    let Some(plan) = outcome.plan() else {
        return (
            Err(outcome.words().to_lowercase()),
            if matches!(outcome, Outcome::NoPlan) { -score } else { 0.0 },
        );
    };
    let words = shortfalls::changes(base.shortfalls(), plan.shortfalls()).join(", ");
    if words.is_empty() || context.difference(outcome) == Some(Difference::WithinTheGaps) {
        let gain = context.gain(base.objectives(), plan.objectives());
        return (Ok(gain), gain);
    }
    (Err(words), if plan.shortfalls().compare(base.shortfalls()).is_lt() { 1.0 } else { -1.0 })
}

fn chart(context: &StudyContext, swings: &[Swing]) -> Block {
    let cell = |end: &Result<f64, String>| {
        end.as_ref().map_or_else(|words| Entry::text(words), |gain| Entry::Change(100.0 * gain, 2))
    };
    let columns = if context.marks_gaps() { 5 } else { 3 };
    let rows = swings.iter().map(|swing| {
        let row = [Entry::text(&swing.name), cell(&swing.ends[0]), cell(&swing.ends[1])];
        row.into_iter().chain(swing.differences.map(Difference::entry)).take(columns).collect()
    });
    let header = ["Input", "10 % lower (points)", "10 % higher (points)", "Lower is", "Higher is"];
    let data = Sheet::new("What matters most", &header[..columns], rows);
    let shown = &swings[..swings.len().min(BARS)];
    let span =
        Span::of(shown.iter().flat_map(|swing| swing.reach).chain([-0.001, 0.001]).map(|gain| 100.0 * gain));
    let span = Span { low: span.low - 0.12 * span.width(), high: span.high + 0.12 * span.width() };
    let across =
        Scale::amounts(span, format!("Change in {} (points)", context.goals().score_name().to_lowercase()));
    let mut figure = Figure::new(data, across, Scale::unmarked(shown.len().max(1) as f64));
    (figure.height, figure.breadth) = (62 + 56 * shown.len() as u32, Breadth::Full);
    figure.note = "Each input is moved down by 10 % and up by 10 %, and the plan is solved again. A yield moves by 10 % of its scrap.".into();
    if shown.iter().flat_map(|swing| &swing.ends).flatten().count() < 2 * shown.len()
        && context.network.allows_shortfalls
    {
        figure.note += " A change in what is late or under its minimum outranks any change in satisfaction, so its bar has the full length.";
    }
    figure.line([(0.0, 0.0), (0.0, shown.len() as f64)], Ink::Grey);
    for (index, swing) in shown.iter().enumerate() {
        let top = (shown.len() - index) as f64;
        if index % 2 == 0 {
            figure.rectangle((span.low, top), (span.high, top - 1.0), Ink::Grey, 0.06);
        }
        figure.label((span.low, top - 0.2), &swing.name, Side::Right);
        for (end, (direction, ink)) in [("lower", Ink::Blue), ("higher", Ink::Amber)].into_iter().enumerate()
        {
            let (reach, middle) = (100.0 * swing.reach[end], top - 0.52 - 0.27 * end as f64);
            let is_open = swing.differences[end] == Some(Difference::WithinTheGaps);
            let (ink, caveat) = if is_open { (Ink::Grey, ", within the gaps") } else { (ink, "") };
            let (result, label) = match &swing.ends[end] {
                Ok(gain) => {
                    (text::signed(100.0 * gain, 2) + " points" + caveat, direction.to_owned() + caveat)
                }
                Err(words) => (words.clone(), format!("{direction}: {words}")),
            };
            let tip = format!("{}, {direction}: {result}", swing.name);
            figure.bar((0.0, middle - 0.11), (reach, middle + 0.11), ink, tip);
            figure.label((0.0, middle), label, if reach < 0.0 { Side::Right } else { Side::Left });
        }
    }
    Block::Figure(figure)
}
