//! The front as lines of cost against CO₂, one for each limit on lead time.

use super::points::{MOST_LINES, Points};
use super::{header, row};
use crate::analysis::payoff::Minimum;
use crate::analysis::studies::context::StudyContext;
use crate::fuzzy::{Goal, Objectives};
use crate::report::figure::{Breadth, Figure, Ink, Mark, Scale, Shape, Side, Span, Tip};
use crate::report::sheets::Sheet;
use crate::text;

const INKS: [Ink; MOST_LINES] = [Ink::Blue, Ink::Amber, Ink::Purple, Ink::Green];

/// A plan that is marked beside the front.
pub struct Marked<'a> {
    pub label: &'a str,
    /// For the middle of a sentence.
    pub name: &'a str,
    pub objectives: Objectives,
    pub ink: Ink,
}

pub fn chart(context: &StudyContext, points: &Points, marked: &[Marked]) -> Figure {
    let unbeaten = points.unbeaten();
    let scale = |goal: Goal| {
        let plans = unbeaten
            .iter()
            .map(|point| point.1.objectives())
            .chain(marked.iter().map(|plan| &plan.objectives));
        Scale::amounts(Span::of(plans.map(|objectives| objectives[goal])), context.heading(goal))
    };
    let words =
        |objectives: &Objectives| Goal::ALL.map(|goal| context.objective(goal, objectives[goal])).join(" · ");
    let has_gaps = unbeaten.iter().any(|point| point.1.is_open());
    let data = Sheet { title: "The front".into(), header: header(context, has_gaps), rows: Vec::new() };
    let mut figure = Figure::new(data, scale(Goal::Co2), scale(Goal::Cost));
    (figure.height, figure.breadth, figure.claim) = (420, Breadth::Full, claim(points));
    let spot = |objectives: &Objectives| (objectives.co2, objectives.cost);
    let lines = points.lines();
    // The quickest last, so that a plan on several lines keeps the colour of its own.
    for ((_, line), ink) in lines.iter().zip(INKS).rev() {
        figure.line(line.iter().map(|point| spot(point.objectives())), ink);
    }
    for (&(days, _), ink) in lines.iter().zip(INKS) {
        let name =
            if days.is_finite() { format!("within {}", text::days(days)) } else { "on the front".into() };
        for (_, point) in unbeaten.iter().filter(|point| point.0 == days) {
            let gap = point.is_open().then(|| {
                format!(" · within {} of the least {}", text::percent(point.gap()), point.goal.noun())
            });
            let (at, text) = (spot(point.objectives()), words(point.objectives()) + &gap.unwrap_or_default());
            figure.shapes.push(Shape::Mark(at, ink, Mark::Dot));
            figure.tips.push(Tip { over: [at; 2], text, plan: Some(point.plan.lots().clone()) });
            figure.data.rows.push(row(
                context,
                &name,
                point.objectives(),
                has_gaps.then(|| Some(point.gap())),
            ));
        }
        figure.legend.extend(days.is_finite().then_some((ink, name)));
    }
    for Marked { label, name, objectives, ink } in marked {
        figure.mark(spot(objectives), *ink, Mark::Diamond, format!("{label}: {}", words(objectives)));
        // A point of the front may lie there too, and is the one to choose.
        figure.tips.rotate_right(1);
        figure.data.rows.push(row(context, name, objectives, has_gaps.then_some(None)));
    }
    let places: Vec<_> = marked.iter().map(|plan| spot(&plan.objectives)).collect();
    for (index, (plan, &at)) in marked.iter().zip(&places).enumerate() {
        let is_near = |other: &(f64, f64)| {
            let (across, up) = (figure.across.span, figure.up.span);
            (across.share(at.0) - across.share(other.0)).abs() < 0.15
                && (up.share(at.1) - up.share(other.1)).abs() < 0.15
        };
        let side = if places[..index].iter().any(is_near) { Side::Left } else { Side::Above };
        figure.label(at, plan.label, side);
    }
    figure
}

/// No more than the proofs allow.
fn claim(points: &Points) -> String {
    let unbeaten = points.unbeaten();
    let widest = unbeaten
        .iter()
        .map(|point| point.1)
        .filter(|point| point.is_open())
        .map(Minimum::gap)
        .reduce(f64::max);
    match (points.is_complete, widest) {
        (true, _) => format!(
            "This is the whole front: {} that no other beats on cost, CO₂ and lead time at once.",
            text::counted(unbeaten.len(), "plan")
        ),
        (false, None) => "This is a sample of the front, and other plans may lie between its points.".into(),
        (false, Some(gap)) => format!(
            "This is a sample of the front, from the best plans found. Better ones may exist, by up to {}.",
            text::rough_percent(text::rounded(gap, -3, f64::ceil))
        ),
    }
}
