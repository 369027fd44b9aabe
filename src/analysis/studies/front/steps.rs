//! What a little less CO₂, or one day less, would cost from the present plan.

use super::Minimizer;
use crate::fuzzy::{Goal, Objectives};
use crate::report::price::ExtraCost;
use crate::solver::{NO_CAPS, Status};
use crate::text;

/// With the third objective held, and then perhaps without.
const MOST_SOLVES_A_STEP: usize = 3;
/// A calendar's gaps would hide the price of a smaller share of its CO₂.
const CALENDAR_SHARE: f64 = 0.05;

pub struct Step {
    pub goal: Goal,
    /// How much less of it.
    pub size: f64,
    /// Absent if no plan was found that takes the step.
    pub price: Option<Price>,
    pub sentence: String,
}

pub struct Price {
    /// The least cost found with the step, less the least found without it.
    pub extra: ExtraCost,
    /// Whether the third objective is no higher than it was.
    pub holds_third: bool,
    pub after: Objectives,
}

pub(super) async fn from(
    minimizer: &mut Minimizer<'_>,
    base: &Objectives,
    untried: &mut Vec<String>,
) -> Vec<Step> {
    let mut priced = Vec::new();
    let (co2, saving) = co2_step(base.co2, minimizer.context.marks_gaps());
    let steps =
        [(Goal::Co2, Goal::LeadTime, co2, &*saving), (Goal::LeadTime, Goal::Co2, 1.0, "The next day saved")];
    for (goal, third, size, saving) in steps {
        if minimizer.context.lacks_time_for(MOST_SOLVES_A_STEP) {
            untried.push(format!("the price of less {}", goal.noun()));
        } else {
            priced.push(step(minimizer, base, (goal, third), size, saving).await);
        }
    }
    priced
}

/// In a very large plant one tonne is lost in the solver's tolerance, and in a very small one it is all there is.
fn co2_step(co2: f64, has_gaps: bool) -> (f64, String) {
    if has_gaps {
        let share = CALENDAR_SHARE * co2.max(1.0);
        let kg = text::rounded(share, text::magnitude(share), f64::round);
        return (kg, format!("Saving the next {} kg of CO₂", text::amount(kg)));
    }
    match text::shifted(1.0, text::magnitude(co2.max(1.0)) - 1) {
        tenth if tenth < 1e3 => (tenth, format!("The next {} kg of CO₂ saved", text::amount(tenth))),
        tenth if tenth > 1e5 => {
            (tenth / 100.0, format!("Saving the next {} tonnes of CO₂", text::whole(tenth / 1e5)))
        }
        _ => (1e3, "The next tonne of CO₂ saved".to_owned()),
    }
}

/// The least cost with `goal` lower by `size`, less the least cost without that.
async fn price_of(
    minimizer: &mut Minimizer<'_>,
    base: &Objectives,
    (goal, size): (Goal, f64),
    holds_third: bool,
) -> Result<Price, Status> {
    let exact = minimizer.context.settings().exactly();
    let held = Objectives { cost: f64::INFINITY, ..*base };
    let mut tighter = if holds_third { held } else { NO_CAPS };
    tighter[goal] = base[goal] - size;
    if tighter[goal] < 0.0 {
        return Err(Status::Infeasible);
    }
    let after = minimizer.least_of(Goal::Cost, tighter, exact).await?;
    let before = minimizer.least_of(Goal::Cost, held, exact).await;
    let (found, bound) =
        before.map_or((base.cost, 0.0), |before| (before.objectives().cost.min(base.cost), before.bound));
    let (cost, least) = (after.objectives().cost, after.bound - found);
    let range = [if holds_third { least.max(0.0) } else { least }, cost - bound];
    Ok(Price {
        extra: ExtraCost { found: cost - found, range, among: cost },
        holds_third,
        after: *after.objectives(),
    })
}

/// Where the third objective cannot be held, says what it gives up instead.
async fn step(
    minimizer: &mut Minimizer<'_>,
    base: &Objectives,
    (goal, third): (Goal, Goal),
    size: f64,
    saving: &str,
) -> Step {
    let (context, held) = (minimizer.context, price_of(minimizer, base, (goal, size), true).await);
    let needs_more = matches!(held, Err(Status::Infeasible));
    let price = match held {
        Ok(price) => Ok(price),
        Err(_) => price_of(minimizer, base, (goal, size), false).await,
    };
    let cost = |extra: &ExtraCost, amount: f64| match extra.is_open() {
        true => extra.range_in_words(context.network.currency()),
        false => format!("{}{}", extra.hedge(), context.objective(Goal::Cost, amount)),
    };
    let sentence = match &price {
        Ok(Price { extra, holds_third, after }) if *holds_third || after[third] <= base[third] => {
            format!("{saving} costs {}, with no more {}.", cost(extra, extra.found.max(0.0)), third.noun())
        }
        Ok(Price { extra, after, .. }) => format!(
            "{saving} {} more {}. The cheapest way{} adds {} and {} {}.",
            if needs_more { "takes" } else { "was found only with" },
            third.noun(),
            if extra.is_exact() { "" } else { " found" },
            context.objective(third, after[third] - base[third]),
            if extra.found < 0.0 && !extra.is_open() { "saves" } else { "costs" },
            cost(extra, extra.found.abs())
        ),
        Err(Status::Infeasible) => format!("{saving} is out of reach: no plan does it."),
        Err(_) => format!(
            "{saving} has no price yet: no plan that does it was found in time, and none is ruled out."
        ),
    };
    Step { goal, size, price: price.ok(), sentence }
}
