//! What a planner reports of a plan, and the one click to a safer one.

use crate::editor::Action;
use crate::editor::state::{PlanState, Shown};
use crate::fuzzy::Goal;
use crate::text;
use crate::ui::view::{Analysis, View};
use crate::ui::widgets::notice::Notice;
use crate::ui::workers::analyst::{self, use_job};
use crate::ui::workspace::Workspace;
use crate::worker::analyst::{Job, Reply};
use yew::prelude::*;

/// The chance of filling the order that the safer plan has.
const SAFE: f64 = 0.95;
/// A plan that was made safe is simulated afresh here, and may come out this much lower by luck.
const LUCK: f64 = 0.01;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    pub shown: Shown,
    pub onshow: Callback<View>,
}

/// All but the chance. `demand` is the number of products that the cost is for.
pub fn of_plan(Shown { network, plan, .. }: &Shown, demand: f64, onshow: &Callback<View>) -> Html {
    let (currency, objectives) = (network.currency(), plan.objectives());
    let objective = |goal: Goal| text::objective(goal, objectives[goal], currency).into();
    let for_a_product = match network.products().count() {
        1 if demand > 0.0 => ("Cost a product", text::money(objectives.cost / demand, currency).into()),
        1 => ("Cost a product", "–".into()),
        // An average would count a cartridge as much as a chair.
        _ => (
            "Each product",
            html! { <button class="link" onclick={onshow.reform(|_| View::Analysis(Analysis::Footprints))}>{"Footprints"}</button> },
        ),
    };
    let figures: [(&str, Html); 5] = [
        ("Cost", objective(Goal::Cost)),
        for_a_product,
        (
            if plan.statement().has_estimated_co2(network) { "CO₂, part estimated" } else { "CO₂" },
            objective(Goal::Co2),
        ),
        ("Lead time", objective(Goal::LeadTime)),
        ("Recycled", text::percent(plan.recycled_share()).into()),
    ];
    html! { for (name, figure) in figures { <div><dt>{name}</dt><dd>{figure}</dd></div> } }
}

/// `remedy` is offered while the plan is risky.
pub fn chance(state: &PlanState, name: Html, title: &'static str, remedy: Html) -> Html {
    let chance = state.chance.filter(|_| !state.out_of_date);
    let is_risky = chance.is_some_and(|chance| chance < SAFE - LUCK);
    html! {
        <div class={classes!("chance", is_risky.then_some("risky"))} {title}>
            <dt>{name}</dt>
            <dd>
                <span data-testid="chance">{chance.map_or("…".into(), text::rough_percent)}</span>
                if is_risky { {remedy} }
            </dd>
        </div>
    }
}

#[component]
pub fn Figures(Props { workspace, shown, onshow }: &Props) -> Html {
    let job = use_job(&workspace.work);
    let disabled = job.is_running();
    let onedit = workspace.onedit.clone();
    let onclick = move |_| {
        let onedit = onedit.clone();
        job.start(Job::Margin(SAFE), (move |reply| take_margin(&onedit, reply)).into());
    };
    let title = "The chance that yields and defects, left to luck, still give the products ordered.";
    let remedy = html! { <button class="link" {disabled} {onclick}>{if disabled { "Working…" } else { "Make it 95%" }}</button> };
    html! {
        <dl class="card figures" data-testid="plan-figures">
            {of_plan(shown, shown.network.plant.order.demand(), onshow)}
            {chance(&workspace.state, "Fills the order".into(), title, remedy)}
        </dl>
    }
}

fn take_margin(onedit: &Callback<Action>, reply: Option<Reply>) {
    let notice = match reply {
        Some(Reply::Margin(margin, edit, locks)) => {
            onedit.emit(Action::Mend(edit));
            let products = text::counted(margin as usize, "product");
            Notice::lasting(format!(
                "The plan now has a safety margin of {products}, to fill the order 95% of the time.{locks}"
            ))
        }
        Some(Reply::Refused(refusal)) => Notice::refusal("No plan fills the order 95% of the time.", refusal),
        _ => Notice::problem(analyst::UNAVAILABLE),
    };
    notice.show();
}
