//! The card's large figure. Satisfaction means little by curves that the user has not set, so with fitted
//! ones it is money.

use crate::editor::state::Shown;
use crate::text;
use crate::ui::workspace::Workspace;
use yew::prelude::*;

pub fn view(workspace: &Workspace, without_a_figure: &'static str) -> Html {
    let Workspace { work, state, .. } = workspace;
    if work.scenario.goals.rest_on_a_fit() {
        let extra = state
            .current()
            .zip(state.against_the_cheapest())
            .map(|(shown, (cheapest, _))| shown.plan.objectives().cost - cheapest.cost);
        let (heading, figure) = match (extra, &state.shown) {
            (Some(extra), _) => {
                ("Over the cheapest plan", Some(format!("+{}", text::money(extra, workspace.currency()))))
            }
            (None, shown) => (
                "Cost of this plan",
                shown.as_ref().map(|shown| text::money(shown.plan.objectives().cost, workspace.currency())),
            ),
        };
        return html! {
            <>
                <h2>{heading}</h2>
                {money("money", figure, without_a_figure)}
            </>
        };
    }
    let satisfaction = state.shown.as_ref().and_then(Shown::satisfaction);
    html! {
        <>
            <h2>{"Overall satisfaction"}</h2>
            <p class={classes!("figure", satisfaction.is_none().then_some("none"))} data-testid={satisfaction.map(|_| "satisfaction")}>
                {satisfaction.map_or(without_a_figure.into(), text::percent)}
            </p>
            <div class="meter"><i style={format!("width:{:.1}%", 100.0 * satisfaction.unwrap_or(0.0))} /></div>
        </>
    }
}

/// Its type shrinks with its length, so that none of it is cut off.
pub fn money(test_id: &'static str, figure: Option<String>, without_a_figure: &str) -> Html {
    let class = classes!("figure", "money", figure.is_none().then_some("none"));
    let figure = figure.unwrap_or(without_a_figure.into());
    html! { <p {class} data-testid={test_id} style={format!("--length:{}", figure.chars().count())}>{figure}</p> }
}
