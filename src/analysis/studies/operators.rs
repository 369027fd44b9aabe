//! The plan of each operator, with the scenario's weights, side by side.

use super::context::{Outcome, StudyContext};
use super::gaps::{self, Bracket, Difference};
use crate::fuzzy::{Goal, Method};
use crate::report::Block;
use crate::report::sheets::{Entry, Sheet};

pub async fn run(context: &StudyContext<'_>) {
    let (mut rows, mut outcomes) = (Vec::new(), Vec::<(Method, Outcome)>::new());
    let names =
        [context.before_shortfalls(&["Method", "Result"]), vec!["Its own score", "Satisfaction"]].concat();
    let mut header: Vec<String> = names.into_iter().map(String::from).collect();
    header.extend(Goal::ALL.into_iter().flat_map(|goal| [context.heading(goal), "Satisfied".into()]));
    header.push("Recycled".into());
    if context.marks_gaps() {
        header.extend([gaps::GAP_HEADING.into(), "Gain on the first plan".into()]);
    }
    context.expect_solves(Method::ALL.len());
    for method in Method::ALL {
        let mut scenario = context.scenario.clone();
        scenario.goals.operator.method = method;
        let (outcome, goals) = (context.solve(&scenario).await, &scenario.goals);
        let mut row = vec![Entry::text(method.title()), Entry::text(outcome.words())];
        if let Some(plan) = outcome.plan() {
            let objectives = plan.objectives();
            row.extend(context.shortfalls_of(plan));
            row.push(Entry::score(goals, goals.score(objectives)));
            row.push(Entry::Share(goals.satisfaction(objectives)));
            for goal in Goal::ALL {
                row.push(Entry::amount(objectives[goal]));
                row.push(match goals.operator.off[goal] {
                    true => Entry::text("off"),
                    false => Entry::Share(goals[goal].membership(objectives[goal])),
                });
            }
            row.push(Entry::Share(plan.recycled_share()));
        }
        if let Some(own) = outcome.bracket().filter(|_| context.marks_gaps()) {
            // The first plan is scored by this method, and keeps the gap of its own search.
            let first = outcomes.first().and_then(|(_, first)| {
                let found = goals.score(first.objectives()?);
                Some(Bracket { found, bound: first.bracket()?.gap().map(|gap| found + gap) })
            });
            row.extend([own.entry(), Difference::entry(first.map(|first| own.against(first)))]);
        }
        rows.push(row);
        outcomes.push((method, outcome));
        context.report(rows.len(), Method::ALL.len(), || {
            let plans = outcomes.iter().map(|(method, outcome)| (method.title(), outcome.plan()));
            let note =
                "Satisfaction is always that of the worst-off goal that is on. Scores of different methods do not compare: the weighted max-min one is the least of satisfaction ÷ weight, and can pass 1.";
            let sheet = Sheet { title: "The four plans".into(), header: header.clone(), rows: rows.clone() };
            let lots = context.lots("Their lots", plans);
            context.with_budget(vec![Block::sheet(sheet, note), Block::sheet(lots, "")], &[gaps::EXPLANATION], &[])
        });
    }
}
