//! The paper's Tables 6 to 9, solved again beside the published figures. The scenario must be the paper's.

use super::context::StudyContext;
use super::published::{self, PaperTable, Run};
use super::{front, sensitivity};
use crate::analysis::sweep::{Change, Input};
use crate::plan::CheckedPlan;
use crate::report::Block;
use crate::report::sheets::{self, Entry, Sheet};

pub async fn run(context: &StudyContext<'_>, table: PaperTable) {
    match table {
        PaperTable::Plan => plan(context),
        PaperTable::Demand => sweep(context, "demand", &published::TABLE_7).await,
        PaperTable::DueDate => sweep(context, "due_days", &published::TABLE_8).await,
        PaperTable::Payoff => drop(front::payoff(context).await),
    }
}

async fn sweep(context: &StudyContext<'_>, key: &str, runs: &[Run]) {
    let changes: Vec<Change> = runs.iter().map(|run| Change::To(run.0)).collect();
    sensitivity::run(context, Input::of_order(key), &changes).await;
}

fn plan(context: &StudyContext) {
    let Some(plan) = context.require_plan() else { return };
    let theirs = published::run("demand", context.network.plant.order.demand()).unwrap_or_default();
    let ours = context.row([Entry::text("Relot")], plan.objectives());
    let rows = vec![ours, sheets::row(&["As published"], theirs)];
    let figures = Sheet { title: "The compromise".into(), header: context.header(&["Plan"]), rows };
    let published = CheckedPlan::new(context.network, published::plan(context.network)).ok();
    let lots = context.lots("Its lots", [("Relot", Some(plan)), ("As published", published.as_ref())]);
    context.conclude(vec![
        Block::sheet(figures, ""),
        Block::sheet(lots, "Several plans reach this satisfaction, so the lots differ by a few units."),
    ]);
}
