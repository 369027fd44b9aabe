//! What the user's locks and exclusions cost.

use super::context::{Outcome, StudyContext};
use super::gaps::{self, Bracket, Difference};
use crate::plan::{CheckedPlan, Plan};
use crate::report::Block;
use crate::report::sheets::{self, Sheet};
use crate::scenario::Scenario;
use crate::text;

const TITLE: &str = "What the overrides cost";

pub async fn run(context: &StudyContext<'_>, before: Option<Plan>) {
    if context.network.plant.locks().is_empty() {
        return context.conclude(Vec::new());
    }
    let Some(locked) = &context.plan else {
        let advice =
            "There is no plan with these overrides. The top of the page says why, and what would mend it.";
        return context.refuse(advice);
    };
    let unlocked = Scenario::new(context.network.plant.without_locks(), context.goals().clone());
    context.budget.iter().for_each(|budget| budget.hurry());
    let (mut outcome, network) = (context.solve(&unlocked).await, unlocked.validate().ok());
    // The planner has just seen the cost change from that plan's, and another would give another figure.
    let before =
        before.zip(network.as_ref()).and_then(|(lots, network)| CheckedPlan::new(network, lots).ok());
    if let (Some(before), Outcome::Plan { plan, bracket, .. }) =
        (before.filter(|_| context.marks_gaps()), &mut outcome)
    {
        let is_as_short = before.shortfalls().compare(plan.shortfalls()).is_le();
        *bracket = Bracket {
            found: context.goals().score(before.objectives()),
            bound: bracket.bound.filter(|_| is_as_short),
        };
        **plan = before;
    }
    let row = |name: &str, plan: &CheckedPlan| {
        context.row(sheets::row(&[name], context.shortfalls_of(plan)), plan.objectives())
    };
    let mut rows = vec![row("With your overrides", locked)];
    let mut blocks = Vec::new();
    let note = match outcome.plan().zip(network.as_ref()) {
        Some((free, network)) => {
            rows.push(row("Without them", free));
            rows.push(sheets::row(&["Difference"], context.changes(free, locked)));
            let plans = [("With", Some((context.network, locked))), ("Without", Some((network, free)))];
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
    let sheet =
        Sheet { title: TITLE.into(), header: context.header(&context.before_shortfalls(&["Plan"])), rows };
    if !context.marks_gaps() {
        blocks.insert(0, Block::sheet(sheet, note));
        return context.conclude(blocks);
    }
    blocks.insert(0, Block::sheet(Sheet { title: "With them and without".into(), ..sheet }, ""));
    context.find_bound().await;
    let answer = outcome.plan().map_or(note, |free| in_short(context, locked, free, &outcome));
    blocks.insert(0, Block::paragraph(TITLE, &answer));
    context.conclude(context.with_budget(blocks, &[gaps::EXPLANATION], &[]));
}

fn in_short(context: &StudyContext, locked: &CheckedPlan, free: &CheckedPlan, outcome: &Outcome) -> String {
    let mut answer = format!("With your locks: {}.", context.changes_in_words(free, locked));
    if context.difference(outcome) == Some(Difference::WithinTheGaps) {
        let alike = outcome.bracket().filter(|_| free.shortfalls().compare(locked.shortfalls()).is_eq());
        let most = alike
            .and_then(|free| Bracket { found: context.goals().score(locked.objectives()), ..free }.gap());
        answer += " That is within the gaps of the two searches";
        answer += &most.map_or(".".into(), |most| {
            format!(
                ": the locks cost at most {} points.",
                text::fixed(text::rounded(100.0 * most, -2, f64::ceil), 2)
            )
        });
    }
    answer
}
