//! An answer in a planner's words, for the page and the command line alike.

use crate::fuzzy::{Goal, Goals, Objectives};
use crate::report::sheets::Entry;
use crate::scenario::Plant;
use crate::text;
use itertools::Itertools;

pub const NOT_PROVEN: &str = "A valid plan, not proven best";

/// Whole lots keep the goals that hold satisfaction down from being exactly level.
const LEVEL_WITHIN: f64 = 0.002;

/// The goals whose membership is the least, unless all are fully met.
pub fn limiting_goals(goals: &Goals, objectives: &Objectives) -> Vec<Goal> {
    let memberships = goals.memberships(objectives);
    let least = goals.satisfaction(objectives);
    let margin = if least > 0.0 { LEVEL_WITHIN } else { 0.0 };
    (goals.operator.goals_on())
        .filter(|&goal| memberships[goal] < 1.0 && memberships[goal] <= least + margin)
        .collect()
}

pub fn what_limits(goals: &Goals, objectives: &Objectives, currency: &str) -> String {
    let overshoots = goals.overshoots(objectives);
    if !overshoots.is_empty() && goals.score(objectives) > 0.0 {
        let names: Vec<&str> = overshoots.iter().map(|miss| miss.0.noun()).collect();
        return format!("This plan gives up on {}.", text::listed(&names));
    }
    if !overshoots.is_empty() {
        return format!("The goals are out of reach. The nearest plan {}.", misses(&overshoots, currency));
    }
    let names: Vec<&str> = limiting_goals(goals, objectives).into_iter().map(Goal::noun).collect();
    match names.len() {
        0 if goals.operator.goals_on().count() < Goal::ALL.len() => {
            "Every goal that is on is fully met.".into()
        }
        0 => "All three goals are fully met.".into(),
        _ => format!("Held down by {}.", text::listed(&names)),
    }
}

/// A goal at the very end of its curve has no membership either, but "overshoots by 0" would puzzle.
fn misses(overshoots: &[(Goal, f64)], currency: &str) -> String {
    let (mut past, mut at_end) = (Vec::new(), Vec::new());
    for &(goal, by) in overshoots {
        match text::objective(goal, by, currency) {
            by if by == text::objective(goal, 0.0, currency) => at_end.push(goal.noun()),
            by => past.push(format!("{} by {by}", goal.noun())),
        }
    }
    let clauses = [
        (!past.is_empty()).then(|| format!("overshoots {}", text::listed(&past))),
        (!at_end.is_empty()).then(|| format!("is at the limit on {}", text::listed(&at_end))),
    ];
    clauses.into_iter().flatten().join(", and ")
}

/// What a plan gives up against the cheapest, and what it gets for that. Nothing if it costs no more.
pub fn against_the_cheapest(plan: &Objectives, cheapest: &Objectives, currency: &str) -> Option<String> {
    let difference = |goal: Goal| {
        let change = text::rounded(plan[goal] - cheapest[goal], -2, f64::round);
        (change != 0.0).then(|| (text::objective(goal, change.abs(), currency), change > 0.0))
    };
    let (money, _) = difference(Goal::Cost).filter(|&(_, is_more)| is_more)?;
    let co2 = difference(Goal::Co2).map_or("the same CO₂".into(), |(kg, is_more)| {
        format!("{kg} {} CO₂", if is_more { "more" } else { "less" })
    });
    let days = difference(Goal::LeadTime).map_or("on the same day".into(), |(days, is_more)| {
        format!("{days} {}", if is_more { "later" } else { "sooner" })
    });
    Some(format!("For {money} more than the cheapest plan, it emits {co2} and arrives {days}."))
}

/// What is planned for, and from what.
pub fn facts(plant: &Plant) -> String {
    let Plant { order, components, offers, products, .. } = plant;
    let sources = format!(
        "{} and {}",
        text::counted(components.len(), "component"),
        text::counted(offers.len(), "offer")
    );
    let output = match (order.periods, order.demand.and(order.due_days)) {
        (Some(periods), _) => {
            format!(
                "{} over {}",
                text::counted(products.len(), "product"),
                text::counted(periods as usize, plant.period_noun())
            )
        }
        (None, Some(days)) => {
            format!("{} products in {}", text::amount(order.planned_demand()), text::days(days))
        }
        (None, None) => return sources,
    };
    format!("{output}, from {sources}")
}

/// How good a plan is known to be, where `shortfall` is a share that it may be below the best.
pub fn certainty(proven: bool, shortfall: f64, unit: &str) -> String {
    let shortfall = text::trimmed(text::rounded(100.0 * shortfall.max(1e-4), -2, f64::ceil), 2);
    if proven {
        format!("Proven best, to {shortfall}{unit}")
    } else {
        format!("Within {shortfall}{unit} of the best")
    }
}

pub fn score(goals: &Goals, score: f64) -> String {
    Entry::score(goals, score).shown()
}

/// The operator's own score, unless that is satisfaction itself.
pub fn own_score(goals: &Goals, objectives: &Objectives) -> Option<String> {
    (!goals.is_max_min())
        .then(|| format!("{} score {}", goals.operator.method.title(), score(goals, goals.score(objectives))))
}

/// What the gap to `bound` is worth in the goals' own units. Only the paper's method has such a reading: no plan
/// is past the bound's level on all the goals that hold this one down.
pub fn gap_in_words(goals: &Goals, objectives: &Objectives, bound: f64, currency: &str) -> Option<String> {
    let saving = |goal: Goal| {
        let amount = objectives[goal] - goals[goal].limit(bound).0;
        let step = text::magnitude(amount.max(0.01)) - 1;
        let words = text::objective(goal, text::rounded(amount, step, f64::ceil), currency);
        (goals[goal].membership(objectives[goal]) < bound)
            .then(|| if goal == Goal::Co2 { words + " of CO₂" } else { words })
    };
    let savings: Vec<String> = goals.operator.goals_on().filter_map(saving).collect();
    let at_once = if savings.len() > 1 { " at once" } else { "" };
    (goals.is_max_min() && bound < 1.0 && !savings.is_empty())
        .then(|| format!("A better plan could save at most {}{at_once}", text::listed(&savings)))
}
