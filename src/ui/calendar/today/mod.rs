//! A calendar's Orders tab, in the order of a planner's questions: who is let down, what to do, why, what has been
//! decided, and what has changed.

mod changed;
mod decided;
mod line;
mod list;
mod pricing;
mod waiting;

use super::grid::period_label;
use super::roll::{Corrections, RollForward};
use crate::analysis::actions::{self, Message, Situation, advice};
use crate::editor::state::{Shown, Verdict};
use crate::plan::purchase_orders;
use crate::text;
use crate::ui::browser::once;
use crate::ui::orders::{self, Cards};
use crate::ui::panel::PanelProps;
use crate::ui::shared::Shared;
use crate::ui::workers::export;
use crate::worker::analyst::PlanFile;
use list::List;
use yew::prelude::*;

#[component]
pub fn Today(panel: &PanelProps) -> Html {
    let PanelProps { workspace, date: today, kept, on, .. } = panel;
    let (state, today) = (&workspace.state, *today);
    let priced = pricing::use_priced(workspace, today);
    // While an edit is being planned for, the list stays where it is, and its buttons wait.
    let shown = state.shown.clone().filter(|shown| !shown.network.plant.is_single_order());
    let lists = use_memo((shown.clone(), priced.clone(), today), |(shown, priced, today)| {
        let Some(Shown { network, plan, .. }) = shown else { return Default::default() };
        let none = actions::Priced::default();
        let messages =
            Situation { network, plan, today: *today }.messages(priced.as_deref().unwrap_or(&none));
        messages.into_iter().partition::<Vec<Message>, _>(|message| message.kind.is_a_shortfall())
    });
    let Some(shown) = shown else {
        return html! {
            <>
                <p class="card empty">{"What to do today shows here once there is a plan."}</p>
                {decided::view(workspace)}
            </>
        };
    };
    let (network, is_current) = (&*shown.network, state.current().is_some());
    let orders = Shared::new(purchase_orders::of_plan(network, shown.plan.statement(), today));
    let corrections =
        kept.get::<Corrections>().filter(|corrections| is_current && corrections.fit(&workspace.work));
    let is_rolling = corrections.is_some();
    // What is rolled forward must stay the plan.
    let begin_roll = |periods: usize| {
        let (stop, kept, work) = (on.stop.clone(), kept.clone(), workspace.work.clone());
        once(Callback::from(move |_| {
            stop.emit(());
            kept.keep(Corrections::new(&work, periods));
        }))
    };
    let past = advice::past_start(&network.plant, today).filter(|_| !is_rolling);
    let on_blanks = advice::on_blanks(Situation { network, plan: &shown.plan, today }, &orders);
    let (shortfalls, to_do) = &*lists;
    let list = PlanFile::Actions(actions::sheet(&[&shortfalls[..], to_do].concat(), workspace.currency()));
    let first_day = text::date(purchase_orders::first_day(network, today));
    html! {
        <div class={classes!("stack", "today", (!is_current).then_some("stale"))}>
            if let Some(corrections) = corrections {
                <RollForward workspace={workspace.clone()} shown={shown.clone()} corrections={Shared(corrections)} kept={kept.clone()} />
            }
            if let Some(sentence) = past {
                <div class="card advice"><p>
                    <span>{sentence}</span>
                    <button class="primary" disabled={!is_current} onclick={begin_roll(network.plant.periods_past(today))}>{"Roll to today…"}</button>
                </p></div>
            }
            <List title="Who will be let down?" if_none="No one. All is in time, and no stock is under its minimum." first=2
                messages={shortfalls.clone()} workspace={workspace.clone()} shown={shown.clone()} />
            {orders::advice(workspace, &on_blanks)}
            <List title="What to do today" if_none="Nothing needs to be ordered or started yet." first=40
                messages={to_do.clone()} workspace={workspace.clone()} shown={shown.clone()}>
                if priced.is_none() && is_current {
                    <small data-testid="pricing"><span class="spinner" />{"Checking open orders and remedies"}</small>
                } else if state.verdict == Verdict::Searching && !state.is_carried {
                    <small>{"The search may still change this."}</small>
                }
                {export::plan_button("List as a workbook", list, workspace, today)}
            </List>
            <waiting::Waiting shown={shown.clone()} />
            {decided::view(workspace)}
            {changed::view(panel, &shown)}
            <section class="card stack" aria-label="Order now">
                <div class="lead">
                    <h3>{"Orders to send"}<small>{format!(" {}, from {first_day}", period_label(&network.plant, 0))}</small></h3>
                    <p><b>{if orders.is_empty() { "Nothing needs to be ordered.".into() } else { orders::total(&orders, workspace.currency()) }}</b></p>
                </div>
                {orders::buyer(workspace)}
                <div class="controls">
                    {orders::buttons(panel, &orders)}
                    if network.plant.has_calendar() { <button disabled={is_rolling || !is_current} onclick={begin_roll(1)}>{"Roll forward…"}</button> }
                </div>
            </section>
            <Cards {orders} panel={panel.clone()} />
        </div>
    }
}
