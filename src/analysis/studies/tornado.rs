//! Every input moved a tenth each way, to show which of them move satisfaction most.

use super::context::{Outcome, StudyContext};
use crate::analysis::report::Block;
use crate::analysis::report::figure::{Breadth, Figure, Ink, Scale, Shape, Side, Span};
use crate::analysis::sweep::{Cells, Change};
use crate::plan::sheets::{Entry, Sheet};
use crate::scenario::{Kind, Scenario, Table, Value};
use crate::{sort, text};
use std::rc::Rc;

const NUDGE: f64 = 0.1;
const BARS: usize = 12;
/// In a plant with more rows than this, no single number counts for much, and whole columns move instead.
const MOST_ROWS_ONE_BY_ONE: usize = 25;

struct Swing {
    name: String,
    /// For the lower value and the higher: the change in satisfaction, or why there is none.
    ends: [Result<f64, String>; 2],
    /// How far each bar reaches. No plan is the loss of all satisfaction.
    reach: [f64; 2],
}

fn inputs(context: &StudyContext) -> Vec<Cells> {
    let one_by_one = context.network.row_count() <= MOST_ROWS_ONE_BY_ONE;
    let inputs = Table::ALL.into_iter().flat_map(|table| {
        let rows: Vec<_> = if one_by_one || table == Table::Order {
            (0..context.network.rows(table).count()).map(Some).collect()
        } else {
            vec![None]
        };
        rows.into_iter().flat_map(move |row| Cells::choices(context.network, table, row))
    });
    // What goes into a product is its design, and not something that drifts.
    let drifts = |input: &Cells| input.of_break.is_none() && input.described().key != "per_product";
    let is_given = |input: &Cells| {
        input
            .each(context.network)
            .any(|cell| ![Value::Absent, Value::Number(0.0)].contains(&context.network.get(cell)))
    };
    inputs.filter(drifts).filter(is_given).collect()
}

/// A yield moves by a tenth of its scrap, since a tenth of itself would take it past 100 %.
fn nudged(scenario: &Scenario, input: Cells, share: f64) -> Scenario {
    if input.described().kind != Kind::Yield {
        return input.changed(scenario, Change::By(share)).unwrap_or_else(|_| scenario.clone());
    }
    let mut changed = scenario.clone();
    for cell in input.each(&scenario.plant) {
        let Some(now) = scenario.plant.get(cell).number() else { continue };
        Rc::make_mut(&mut changed.plant).set(cell, Value::Number(now + share * (1.0 - now)));
    }
    changed
}

pub async fn run(context: &StudyContext<'_>) {
    let Some(base) = context.require_plan() else { return };
    let (inputs, score) = (inputs(context), context.goals().score(base.objectives()));
    let mut swings = Vec::new();
    for &input in &inputs {
        let outcomes = [
            context.solve(&nudged(context.scenario, input, -NUDGE)).await,
            context.solve(&nudged(context.scenario, input, NUDGE)).await,
        ];
        let gain = |outcome: &Outcome| {
            outcome.objectives().map(|objectives| context.gain(base.objectives(), objectives))
        };
        swings.push(Swing {
            name: input.name(context.network),
            ends: outcomes
                .each_ref()
                .map(|outcome| gain(outcome).ok_or_else(|| outcome.words().to_lowercase())),
            reach: outcomes.each_ref().map(|outcome| {
                gain(outcome).unwrap_or(if matches!(outcome, Outcome::NoPlan) { -score } else { 0.0 })
            }),
        });
        let size = |swing: &Swing| swing.reach[0].abs() + swing.reach[1].abs();
        sort::by(&mut swings, |a, b| size(b).total_cmp(&size(a)));
        context.report(swings.len(), inputs.len(), || vec![chart(context, &swings)]);
    }
}

fn chart(context: &StudyContext, swings: &[Swing]) -> Block {
    let cell = |end: &Result<f64, String>| {
        end.as_ref().map_or_else(|words| Entry::text(words), |gain| Entry::Change(100.0 * gain, 2))
    };
    let rows =
        swings.iter().map(|swing| vec![Entry::text(&swing.name), cell(&swing.ends[0]), cell(&swing.ends[1])]);
    let data =
        Sheet::new("What matters most", &["Input", "10 % lower (points)", "10 % higher (points)"], rows);
    let shown = &swings[..swings.len().min(BARS)];
    let span =
        Span::of(shown.iter().flat_map(|swing| swing.reach).chain([-0.001, 0.001]).map(|gain| 100.0 * gain));
    let span = Span { low: span.low - 0.12 * span.width(), high: span.high + 0.12 * span.width() };
    let across =
        Scale::amounts(span, format!("Change in {} (points)", context.goals().score_name().to_lowercase()));
    let mut figure = Figure::new(data, across, Scale::unmarked(shown.len() as f64));
    (figure.height, figure.breadth) = (62 + 56 * shown.len() as u32, Breadth::Full);
    figure.note = "Each input is moved down by 10 % and up by 10 %, and the plan is solved again. A yield moves by 10 % of its scrap.".into();
    figure.shapes.push(Shape::Line(vec![(0.0, 0.0), (0.0, shown.len() as f64)], Ink::Grey));
    for (index, swing) in shown.iter().enumerate() {
        let top = (shown.len() - index) as f64;
        if index % 2 == 0 {
            figure.shapes.push(Shape::Area(
                vec![(span.low, top), (span.high, top), (span.high, top - 1.0), (span.low, top - 1.0)],
                Ink::Grey,
                0.06,
            ));
        }
        figure.shapes.push(Shape::Label((span.low, top - 0.2), swing.name.clone(), Side::Right));
        for (end, (direction, ink)) in [("lower", Ink::Blue), ("higher", Ink::Amber)].into_iter().enumerate()
        {
            let (reach, middle) = (100.0 * swing.reach[end], top - 0.52 - 0.27 * end as f64);
            let result = swing.ends[end]
                .as_ref()
                .map_or_else(String::clone, |gain| text::signed(100.0 * gain, 2) + " points");
            figure.bar(
                (0.0, middle - 0.11),
                (reach, middle + 0.11),
                ink,
                format!("{}, {direction}: {result}", swing.name),
            );
            let label = swing.ends[end]
                .as_ref()
                .map_or_else(|words| format!("{direction}: {words}"), |_| direction.to_owned());
            figure.shapes.push(Shape::Label(
                (0.0, middle),
                label,
                if reach < 0.0 { Side::Right } else { Side::Left },
            ));
        }
    }
    Block::Figure(figure)
}
