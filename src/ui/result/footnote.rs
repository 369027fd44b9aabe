//! The card's last lines: what has changed, and against which plan, or else what its figure means.

use crate::editor::changes;
use crate::editor::state::{PlanState, Verdict};
use crate::plan::TOLERANCE;
use crate::report::changes::{Changes, in_words};
use crate::report::price::Price;
use crate::report::steadiness;
use crate::text;
use crate::ui::workspace::Workspace;
use std::cmp::Ordering;
use yew::prelude::*;

const CHANGES_LISTED: usize = 2;

pub fn view(Workspace { work, state, .. }: &Workspace, price: Option<&Price>) -> Html {
    match price.zip(state.current()) {
        Some((Price { baseline, .. }, shown)) => {
            let differences = changes::differences((&baseline.objectives, baseline.shortfalls()), shown);
            let listed = largest(&Changes::from_baseline(baseline, (&shown.network, &shown.plan)));
            let listed = listed.unwrap_or("The same amounts from every source.".into());
            two_lines(&format!("Against {}", baseline.name), in_one_line(&differences), listed)
        }
        None if work.scenario.asked_target().is_some() => {
            html! { <p>{"The price is that of the cheapest plan that meets the target, and delivers no less."}</p> }
        }
        None => what_changed(state).unwrap_or_else(|| meaning(state)),
    }
}

fn meaning(state: &PlanState) -> Html {
    html! {
        if state.current().is_some_and(|shown| shown.goals.rest_on_a_fit()) {
            <p>{"Curves that you have not set are fitted: 100% at the plant’s best, and 50% at Relot’s estimate of what is still acceptable. Drag one to ask for more."}</p>
        } else if state.current().is_some() || state.verdict == Verdict::Searching {
            <p>{"Satisfaction is how well the worst-off goal is met, from 0% at its unacceptable value to 100% at its ideal."}</p>
        }
    }
}

fn what_changed(state: &PlanState) -> Option<Html> {
    let (before, now) = state.before.as_ref().zip(state.current())?;
    let lots = changes::lots(before, now)?;
    let why_totals_differ = match now.closed_periods.cmp(&before.closed_periods) {
        Ordering::Greater => Some("the calendar has rolled forward"),
        Ordering::Less => Some("the calendar has rolled back"),
        Ordering::Equal => (now.network.placed_since_the_start() != before.network.placed_since_the_start())
            .then_some("orders that are placed are no part of the plan’s totals"),
    };
    let of_the_totals =
        || in_one_line(&changes::differences((before.plan.objectives(), before.plan.shortfalls()), now));
    let differences = why_totals_differ.map_or_else(of_the_totals, String::from);
    let held = state.steadiness.filter(|_| state.verdict != Verdict::Searching);
    let held = held.and_then(|held| steadiness::price(&now.network, &now.plan, &held));
    let differences = differences + &held.map_or(String::new(), |price| format!(" · holding still: {price}"));
    let sums = (why_totals_differ.is_none() && !lots.is_empty())
        .then(|| Changes::between((&before.network, &before.plan), (&now.network, &now.plan)));
    let listed = match (lots.len(), sums) {
        (0, _) => "Every lot is as it was.".into(),
        (count, Some(sums)) => largest(&sums).unwrap_or_else(|| {
            format!("The same amounts from every source, with {} moved in time.", text::counted(count, "lot"))
        }),
        (count, None) => format!("{} changed.", text::counted(count, "lot")),
    };
    Some(two_lines("Since the plan before", differences, listed))
}

fn in_one_line(differences: &[String]) -> String {
    if differences.is_empty() {
        "the same cost, CO₂ and lead time".into()
    } else {
        differences.join(" · ")
    }
}

/// Nothing if no amount has changed.
fn largest(changes: &Changes) -> Option<String> {
    let mut lines = changes.lines.iter().filter(|line| line.units.abs() > TOLERANCE);
    let listed: Vec<String> = lines.by_ref().take(CHANGES_LISTED).map(in_words).collect();
    let more =
        Some(lines.count()).filter(|&count| count > 0).map(|count| text::counted(count, "more change"));
    (!listed.is_empty()).then(|| listed.into_iter().chain(more).collect::<Vec<_>>().join(" · "))
}

fn two_lines(against: &str, differences: String, listed: String) -> Html {
    html! {
        <div data-testid="changes">
            <p title={format!("{against}: {differences}")}><b>{against}{": "}</b>{differences}</p>
            <p title={listed.clone()}>{listed}</p>
        </div>
    }
}
