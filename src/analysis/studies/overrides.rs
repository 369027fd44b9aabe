//! What the user's locks and exclusions cost.

use super::lab::Lab;
use crate::analysis::report::Block;
use crate::plan::sheets::{self, Entry, Sheet};
use crate::scenario::Value;
use crate::text;
use std::rc::Rc;

pub async fn run(lab: &Lab<'_>) {
    let locks = lab.network.locks();
    if locks.is_empty() {
        return lab.conclude(Vec::new());
    }
    let Some(locked) = &lab.plan else {
        let advice =
            "There is no plan with these overrides. The top of the page says why, and what would mend it.";
        return lab.conclude(vec![Block::text("", [advice.to_owned()])]);
    };
    let mut unlocked = lab.scenario.clone();
    locks.iter().for_each(|&cell| Rc::make_mut(&mut unlocked.plant).set(cell, Value::Absent));
    let (outcome, network) = (lab.solve(&unlocked).await, unlocked.validate().ok());
    let row = |name: &str, figures: Vec<Entry>| [vec![Entry::text(name)], figures].concat();
    let mut rows = vec![row("With your overrides", lab.figures(Some(locked.objectives())))];
    let mut blocks = Vec::new();
    let note = match outcome.plan().zip(network.as_ref()) {
        Some((free, network)) => {
            let with = super::lab::Outcome::Plan { plan: Box::new(locked.clone()), is_proven: true };
            rows.extend([
                row("Without them", lab.figures(Some(free.objectives()))),
                row("Difference", lab.changes(free.objectives(), &with)),
            ]);
            let plans = [
                ("With".to_owned(), Some((lab.network, locked))),
                ("Without".to_owned(), Some((network, free))),
            ];
            blocks.push(Block::sheet(sheets::side_by_side("Lots that differ", &plans, sheets::differ), ""));
            let gain = 100.0 * lab.gain(free.objectives(), locked.objectives());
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
            Sheet { title: "What the overrides cost".into(), header: lab.header(&["Plan"]), rows },
            note,
        ),
    );
    lab.conclude(blocks);
}
