//! What the user's locks and exclusions cost.

use super::context::StudyContext;
use crate::analysis::report::Block;
use crate::plan::sheets::{self, Entry, Sheet};
use crate::scenario::Value;
use crate::text;
use std::rc::Rc;

pub async fn run(context: &StudyContext<'_>) {
    let locks = context.network.locks();
    if locks.is_empty() {
        return context.conclude(Vec::new());
    }
    let Some(locked) = &context.plan else {
        let advice =
            "There is no plan with these overrides. The top of the page says why, and what would mend it.";
        return context.conclude(vec![Block::text("", [advice.to_owned()])]);
    };
    let mut unlocked = context.scenario.clone();
    locks.iter().for_each(|&cell| Rc::make_mut(&mut unlocked.plant).set(cell, Value::Absent));
    let (outcome, network) = (context.solve(&unlocked).await, unlocked.validate().ok());
    let row = |name: &str, figures: Vec<Entry>| [vec![Entry::text(name)], figures].concat();
    let mut rows = vec![row("With your overrides", context.figures(Some(locked.objectives())))];
    let mut blocks = Vec::new();
    let note = match outcome.plan().zip(network.as_ref()) {
        Some((free, network)) => {
            let with = super::context::Outcome::Plan { plan: Box::new(locked.clone()), is_proven: true };
            rows.extend([
                row("Without them", context.figures(Some(free.objectives()))),
                row("Difference", context.changes(free.objectives(), &with)),
            ]);
            let plans = [
                ("With".to_owned(), Some((context.network, locked))),
                ("Without".to_owned(), Some((network, free))),
            ];
            blocks.push(Block::sheet(sheets::side_by_side("Lots that differ", &plans, sheets::differ), ""));
            let gain = 100.0 * context.gain(free.objectives(), locked.objectives());
            format!(
                "Your overrides {} {} points.",
                if gain > 0.005 { "gain" } else { "cost" },
                text::fixed(gain.abs(), 2)
            )
        }
        None => format!("Without them: {}.", outcome.words().to_lowercase()),
    };
    blocks.insert(
        0,
        Block::sheet(
            Sheet { title: "What the overrides cost".into(), header: context.header(&["Plan"]), rows },
            note,
        ),
    );
    context.conclude(blocks);
}
