//! The plan of each operator, with the scenario's weights, side by side.

use super::context::StudyContext;
use crate::analysis::report::Block;
use crate::fuzzy::{Goal, Method};
use crate::plan::sheets::{self, Entry, Sheet};

pub async fn run(context: &StudyContext<'_>) {
    let (mut rows, mut outcomes) = (Vec::new(), Vec::new());
    let goal_headings = Goal::ALL.map(|goal| [context.heading(goal), "Satisfied".into()]).concat();
    let header = [
        vec!["Method".into(), "Result".into(), "Its own score".into(), "Satisfaction".into()],
        goal_headings,
        vec!["Recycled".into()],
    ]
    .concat();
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
            vec![
                Block::sheet(sheet, note),
                Block::sheet(sheets::side_by_side("Their lots", &plans, |_| true), ""),
            ]
        });
    }
}
