//! The plan of each operator, with the scenario's weights, side by side.

use super::context::{Outcome, StudyContext};
use super::gaps::{self, Bracket, Difference};
use crate::fuzzy::{Goal, Method};
use crate::report::Block;
use crate::report::sheets::{self, Entry, Sheet};

pub async fn run(context: &StudyContext<'_>) {
    let (mut rows, mut outcomes) = (Vec::new(), Vec::<(Method, Outcome)>::new());
    let goal_headings = Goal::ALL.map(|goal| [context.heading(goal), "Satisfied".into()]).concat();
    let header = [
        vec!["Method".into(), "Result".into(), "Its own score".into(), "Satisfaction".into()],
        goal_headings,
        vec!["Recycled".into()],
        if context.marks_gaps() {
            vec![gaps::GAP_HEADING.into(), "Gain on the first plan".into()]
        } else {
            Vec::new()
        },
    ]
    .concat();
    context.expect_solves(Method::ALL.len());
    for method in Method::ALL {
        let mut scenario = context.scenario.clone();
        scenario.goals.operator.method = method;
        let (outcome, goals) = (context.solve(&scenario).await, &scenario.goals);
        let mut row = vec![Entry::text(method.title()), Entry::text(outcome.words())];
        if let Some(objectives) = outcome.objectives() {
            row.extend([
                Entry::score(goals, goals.score(objectives)),
                Entry::Share(goals.satisfaction(objectives)),
            ]);
            row.extend(
                Goal::ALL
                    .map(|goal| {
                        [
                            Entry::amount(objectives[goal]),
                            match goals.operator.off[goal] {
                                true => Entry::text("off"),
                                false => Entry::Share(goals[goal].membership(objectives[goal])),
                            },
                        ]
                    })
                    .concat(),
            );
            row.push(outcome.recycled_share());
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
            let plans: Vec<_> = outcomes
                .iter()
                .map(|(method, outcome)| {
                    (method.title().to_owned(), outcome.plan().map(|plan| (context.network, plan)))
                })
                .collect();
            let note =
                "Satisfaction is always that of the worst-off goal that is on. Scores of different methods do not compare: the weighted max-min one is the least of satisfaction ÷ weight, and can pass 1.";
            let sheet = Sheet { title: "The four plans".into(), header: header.clone(), rows: rows.clone() };
            let lots = sheets::side_by_side("Their lots", &plans, |_| true);
            context.with_budget(vec![Block::sheet(sheet, note), Block::sheet(lots, "")], &[gaps::EXPLANATION], &[])
        });
    }
}
