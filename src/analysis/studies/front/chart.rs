//! The front as lines of cost against CO₂, one for each limit on lead time.

use super::{Front, header, row};
use crate::analysis::payoff::Minimum;
use crate::analysis::studies::context::StudyContext;
use crate::fuzzy::{Goal, Objectives};
use crate::report::Block;
use crate::report::figure::{Breadth, Figure, Ink, Mark, Scale, Shape, Side, Span, Tip};
use crate::report::sheets::Sheet;
use crate::text;

pub const INKS: [Ink; 4] = [Ink::Purple, Ink::Amber, Ink::Blue, Ink::Green];

pub fn chart(context: &StudyContext, front: &Front, base: &Objectives) -> Block {
    let scale = |goal: Goal| {
        let values = front.tried().map(|point| point.objectives()[goal]);
        Scale::amounts(Span::of(values.chain([base[goal]])), context.heading(goal))
    };
    let words =
        |objectives: &Objectives| Goal::ALL.map(|goal| context.objective(goal, objectives[goal])).join(" · ");
    let is_open = |point: &Minimum| context.marks_gaps() && !point.is_proven;
    let data = Sheet { title: "The front".into(), header: header(context), rows: Vec::new() };
    let mut figure = Figure::new(data, scale(Goal::Co2), scale(Goal::Cost));
    (figure.height, figure.breadth) = (420, Breadth::Full);
    let claim = match front.tried().any(is_open) {
        true => "These are the best plans found, and each has a gap within which a better one may lie.",
        false => "No plan beats these on cost, CO₂ and lead time at once.",
    };
    figure.note = format!("{claim} Each line keeps within one lead time. Choose a point to see its plan.");

    let (points, spot) =
        (front.points(), |point: &Minimum| (point.objectives().co2, point.objectives().cost));
    for ((days, line), ink) in front.unbeaten().zip(INKS) {
        let name = format!("within {}", text::days(days));
        figure.line(line.into_iter().map(spot), ink);
        let own = || points.iter().filter(|point| point.0 == days).map(|point| point.1);
        for point in own() {
            let mut text = words(point.objectives());
            if is_open(point) {
                text +=
                    &format!(" · within {} of the least {}", text::percent(point.gap()), point.goal.noun());
            }
            figure.shapes.push(Shape::Mark(spot(point), ink, Mark::Dot));
            figure.tips.push(Tip { over: [spot(point); 2], text, plan: Some(point.plan.lots().clone()) });
            figure.data.rows.push(row(context, &name, point.objectives(), Some(point.gap())));
        }
        if let Some(last) = own().next_back().map(spot) {
            let side = if figure.across.span.share(last.0) > 0.7 { Side::Above } else { Side::Right };
            figure.label(last, name, side);
        }
    }
    let present = (base.co2, base.cost);
    figure.mark(present, Ink::Strong, Mark::Diamond, format!("The present plan: {}", words(base)));
    figure.tips.rotate_right(1);
    figure.label(present, "Plan", Side::Above);
    figure.data.rows.push(row(context, "the present plan", base, None));
    Block::Figure(figure)
}
