//! From a demand, all that it waits for.

use super::line::steps;
use crate::analysis::actions::why;
use crate::editor::state::Shown;
use crate::network::ItemId;
use crate::plan::pegging::{Node, Pegging};
use crate::text;
use crate::ui::widgets::select::select;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub shown: Shown,
}

#[component]
pub fn Waiting(Props { shown: Shown { network, plan, .. } }: &Props) -> Html {
    // By its place among the items, from 1, and among that item's periods with demand.
    let chosen = use_state_eq(|| (0_usize, 0));
    let items: Vec<ItemId> =
        network.sold_items().filter(|&item| network.stock_of(item).has_demand()).collect();
    let (item_place, period_place) = *chosen;
    let set = chosen.setter();
    let names = ["Choose…"].into_iter().chain(items.iter().map(|&item| network.item_name(item)));
    let answer = item_place.checked_sub(1).and_then(|place| items.get(place)).map(|&item| {
        let (stock, pegging) = (network.items[item].stock, Pegging::of(network, plan));
        let demand = &network.stocks[stock].demand;
        let periods: Vec<usize> = (0..network.periods).filter(|&period| demand[period] > 0.0).collect();
        let place = period_place.min(periods.len() - 1);
        let name = |&period: &usize| {
            format!(
                "{} in {} {}",
                text::amount(demand[period]),
                network.plant.period_noun(),
                network.plant.period_name(period)
            )
        };
        let needed = pegging.needed_for(Node::Demand(periods[place], stock));
        let choice = select(
            "Demand",
            periods.iter().map(name),
            place,
            (move |place| chosen.set((item_place, place))).into(),
        );
        (choice, steps(why::steps(network, &pegging, &needed), "Nothing in the calendar supplies it."))
    });
    let (choice, steps) = answer.unwrap_or_default();
    html! {
        <section class="card" aria-label="What a demand waits for">
            <div class="controls">
                <h3 class="lead">{"What does a demand wait for?"}</h3>
                {select("Item", names, item_place.min(items.len()), (move |place| set.set((place, 0))).into())}
                {choice}
            </div>
            {steps}
        </section>
    }
}
