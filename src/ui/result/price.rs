//! With a CO₂ target, the card leads with its price.

use super::lead;
use crate::editor::state::{BaselineSearch, Verdict};
use crate::report::price::Price;
use crate::ui::widgets::icon::{Icon, icon};
use crate::ui::workspace::Workspace;
use yew::prelude::*;

pub fn lead(price: Option<&Price>, without_a_figure: &'static str) -> Html {
    html! {
        <>
            <h2>{"Price of "}{price.map_or("the CO₂ target".into(), Price::cut)}</h2>
            {lead::money("price", price.map(Price::figure), without_a_figure)}
        </>
    }
}

pub fn story(Workspace { state, is_dragging, .. }: &Workspace, price: Option<&Price>) -> Html {
    let is_searching = state.verdict == Verdict::Searching;
    let Some(price) = price else {
        let words = match state.target.baseline {
            BaselineSearch::Failed if !is_searching => {
                "No baseline was found in time, so the target has no price yet."
            }
            _ if is_searching || state.target.cheapest.is_none() && state.current().is_some() => {
                "Working out the price…"
            }
            _ => "The search was stopped before the target had a price.",
        };
        return html! { <p class="headline">{words}</p> };
    };
    let is_at_rest = !is_searching && !is_dragging;
    let (out_of_reach, caveats) =
        if is_at_rest { (price.out_of_reach(), price.caveats()) } else { (None, Vec::new()) };
    html! {
        <>
            if let Some(words) = out_of_reach {
                <p class="caveat alarm" data-testid="out-of-reach">{icon(Icon::Warning)}{words}</p>
            }
            <p class="headline price" data-testid="price-in-words">{price.sentence()}</p>
            for caveat in caveats { <p class="caveat">{caveat}</p> }
        </>
    }
}
