//! The Plan tab. The figures and the picture follow a drag, and what is below them waits for its end.

use super::charts::{Loads, StockCharts};
use super::picture::Picture;
use super::records::Records;
use super::shortfalls::ShortfallsCard;
use super::timeline::Timeline;
use super::worth::Worth;
use crate::editor::changes;
use crate::editor::state::Shown;
use crate::report::sheets;
use crate::ui::panel::PanelProps;
use crate::ui::plan::{self, figures};
use crate::ui::shared::Shared;
use crate::ui::studies::{choice, overrides};
use crate::ui::view::{Analysis, Pane, Tab, View};
use crate::ui::widgets::sheet::SheetView;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub workspace: Workspace,
    /// During a drag, with the workspace as that began.
    pub at_rest: PanelProps,
}

#[component]
pub fn PlanView(Props { workspace, at_rest }: &Props) -> Html {
    let state = &workspace.state;
    let belongs_here = |shown: &Shown| !shown.network.plant.is_single_order();
    // A lock that leaves no plan must not take away the grid that it is being typed in.
    let latest = use_mut_ref(|| None::<Shown>);
    let Some(shown) = state.shown.clone().or(latest.take()).filter(belongs_here) else {
        return html! { <p class="card empty">{"What to buy, tear down, machine and assemble shows here once there is a plan."}</p> };
    };
    latest.replace(Some(shown.clone()));
    let resting = at_rest.workspace.state.shown.clone().filter(belongs_here).unwrap_or(shown.clone());
    let (name, title) = match shown.plan.shortfalls().late > 0.0 {
        true => (
            "No later than this".into(),
            "The chance that demand, returns, yields and defects, left to luck, make nothing later than planned, in the period where it is lowest.",
        ),
        false => (
            html! { <>{"Fills its worst "}{shown.network.plant.period_noun()}</> },
            "The chance that demand, returns, yields and defects, left to luck, leave nothing short, in the period where it is lowest.",
        ),
    };
    let remedy = html! { <button class="link" onclick={at_rest.on.show.reform(|_| View::Analysis(Analysis::Filling))}>{"Make it safer"}</button> };
    html! {
        <div class={classes!("stack", "plan", state.current().is_none().then_some("stale"))}>
            <ShortfallsCard shown={resting.clone()} least={at_rest.workspace.state.least_shortfalls} />
            <div class="overview">
                <dl class="card figures" data-testid="plan-figures">
                    {figures::of_plan(&shown, shown.network.demand, &at_rest.on.show)}
                    {figures::chance(state, name, title, remedy)}
                </dl>
                <Picture network={Shared(shown.network.clone())} plan={Shared(shown.plan.clone())} />
            </div>
            <Details shown={resting} panel={at_rest.clone()} />
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct DetailsProps {
    shown: Shown,
    panel: PanelProps,
}

#[component]
fn Details(DetailsProps { shown, panel }: &DetailsProps) -> Html {
    let PanelProps { view, workspace, example, date, on, .. } = panel;
    let pane = match view {
        View::Calendar(Pane::StockCharts) => html! { <StockCharts shown={shown.clone()} /> },
        View::Calendar(Pane::Loads) => html! { <Loads shown={shown.clone()} /> },
        View::Calendar(Pane::Timeline) => html! { <Timeline shown={shown.clone()} /> },
        View::Calendar(_) => {
            html! { <Tables shown={shown.clone()} before={workspace.state.before.clone()} /> }
        }
        _ => html! {
            <>
                <Records workspace={workspace.clone()} shown={shown.clone()} />
                if !workspace.work.scenario.plant.locks().is_empty() {
                    <div class="controls">{overrides::clear_button(workspace)}</div>
                    {overrides::price(workspace)}
                }
            </>
        },
    };
    let title = |view: View| if view == View::Plan { "Stock and lots" } else { view.title() };
    html! {
        <>
            <div class="choices">{for Tab::Plan.views().map(|each| choice(each, title(each), *view, &on.show))}</div>
            <div class="stack">{pane}</div>
            <Worth work={workspace.work.clone()} shown={workspace.state.current().cloned()} />
            {plan::notes(shown)}
            {plan::files(workspace, *date, &on.print)}
            if let Some(example) = example { <p class="source">{example.note()}</p> }
        </>
    }
}

#[derive(Properties, PartialEq)]
struct TablesProps {
    shown: Shown,
    before: Option<Shown>,
}

#[component]
fn Tables(TablesProps { shown, before }: &TablesProps) -> Html {
    let sheets = sheets::of_plan(&shown.network, &shown.plan)
        .into_iter()
        .chain(changes::as_a_sheet(before.as_ref(), shown));
    html! { for sheet in sheets { <SheetView key={sheet.title.clone()} sheet={Shared::new(sheet.clone())} /> } }
}
