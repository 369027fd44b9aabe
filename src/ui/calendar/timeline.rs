//! Each purchase as a bar from the last day to order it to the day that it is due.

use super::charts::Props;
use super::grid::{first_day, period_label};
use crate::plan::TOLERANCE;
use crate::plan::purchase_orders::placed_now;
use crate::plan::statement::Purchase;
use crate::sorting::Sort;
use crate::text;
use crate::ui::browser::dates;
use crate::ui::widgets::pager::{Key, use_pager};
use std::rc::Rc;
use yew::prelude::*;

const MOST_TICKS: usize = 8;

#[component]
pub fn Timeline(Props { shown }: &Props) -> Html {
    let network = &*shown.network;
    let ordered_by = |line: &Purchase| line.order_by_day(network);
    let mut lines: Vec<&Purchase> = shown.plan.statement().purchases.iter().collect();
    lines.sort_with(|a, b| ordered_by(a).total_cmp(&ordered_by(b)));
    let pager = use_pager(lines.len(), 2, Rc::as_ptr(&shown.plan) as usize, &|row, column| {
        Key::Text(if column == 0 { network.goods(lines[row].id) } else { network.seller(lines[row].id) })
    });
    let percent = |days: f64| 100.0 * days / network.horizon_days().max(TOLERANCE);
    let day = |days: f64| {
        network
            .plant
            .date_after(days + TOLERANCE)
            .map_or(format!("day {}", text::trimmed(days, 1)), dates::in_short)
    };
    let is_placed_now = placed_now(network, shown.plan.statement());
    let row = |row: usize| {
        let (line, material) = (lines[row], network.offers[lines[row].id].material.key());
        let (from, to, is_now) = (ordered_by(line), network.due_days[line.period], is_placed_now(line));
        let style = format!("left:{:.2}%;width:{:.2}%", percent(from), percent(to - from));
        html! {
            <tr>
                <th scope="row"><span>{format!("{} × {}", text::units(line.units), network.goods(line.id))}</span><small>{format!("{}, {material}", network.seller(line.id))}</small></th>
                <td>if is_now { <b>{"Now"}</b> }<span>{format!("{} → {}", day(from), day(to))}</span></td>
                <td class="track"><div><i class={classes!(material, is_now.then_some("now"))} {style} /></div></td>
            </tr>
        }
    };
    let every = network.periods.div_ceil(MOST_TICKS);
    html! {
        <section class="card timeline" aria-label="Purchase timeline" style={format!("--periods:{}", network.periods)}>
            <div class="card-head">
                <p>{if lines.is_empty() { "This plan buys nothing." } else { "Each bar runs from the last day to order to the day the goods are due." }}</p>
                {pager.search("purchases")}
            </div>
            <div class="scroller" tabindex="0" role="group" aria-label="Purchases">
                <table>
                    <thead>
                        <tr>
                            <th scope="col">{"Purchase"}</th><th scope="col">{"Order by → due"}</th>
                            <th scope="col" class="track"><div>
                                for period in (0..network.periods).step_by(every) {
                                    <small style={format!("left:{:.2}%", 100.0 * period as f64 / network.periods as f64)}>
                                        {first_day(&network.plant, period).unwrap_or_else(|| period_label(&network.plant, period))}
                                    </small>
                                }
                            </div></th>
                        </tr>
                    </thead>
                    <tbody>{for pager.rows().map(row)}</tbody>
                </table>
            </div>
            {pager.pages()}
        </section>
    }
}
