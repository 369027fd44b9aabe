//! The bill as a tree. Only open branches are drawn, so neither a large bill nor a circle holds the page up.

use crate::editor::bill_tree::BillTree;
use crate::scenario::{Origin, Plant};
use crate::text;
use crate::ui::shared::Shared;
use crate::ui::widgets::icon::{Icon, icon};
use crate::ui::widgets::pager::{Key, use_pager};
use std::sync::Arc;
use yew::prelude::*;

const ROOTS_A_PAGE: usize = 12;
const MOST_PARTS_DRAWN: usize = 200;
/// A branch with more parts than this starts closed.
const FEW_PARTS: usize = 20;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub plant: Shared<Plant, Arc<Plant>>,
}

#[component]
pub fn BillTreeView(Props { plant }: &Props) -> Html {
    let tree = Shared::new(BillTree::of(plant));
    let roots = tree.roots();
    let name = |row: usize, _| Key::Text(plant.get(roots[row].cell("name")).text());
    let pager = use_pager(roots.len(), 1, 0, &name).by(ROOTS_A_PAGE);
    // The first shows what a branch holds.
    let branch = |(position, row): (usize, usize)| {
        let (item, open_levels) = (roots[row], if position == 0 { 2 } else { 0 });
        html! { <Branch key={row} plant={plant.clone()} tree={tree.clone()} {item} units={None} {open_levels} /> }
    };
    html! {
        if !roots.is_empty() {
            <section class="bill-tree" aria-label="The bill as a tree">
                {pager.search("products")}
                <ul>{for pager.rows().enumerate().map(branch)}</ul>
                {pager.pages()}
            </section>
        }
    }
}

#[derive(Properties, PartialEq)]
struct BranchProps {
    plant: Shared<Plant, Arc<Plant>>,
    tree: Shared<BillTree>,
    item: Origin,
    /// In one of the item above.
    units: Option<f64>,
    /// How many levels from here down are open at first.
    open_levels: usize,
}

#[component]
fn Branch(BranchProps { plant, tree, item, units, open_levels }: &BranchProps) -> Html {
    let parts = tree.parts_of(*item);
    let is_open = use_state_eq(|| *open_levels > 0 && parts.len() <= FEW_PARTS);
    let label = html! {
        <>
            if let Some(units) = units { <span class="units">{text::exact(*units)}{" ×"}</span> }
            <b>{plant.get(item.cell("name")).text()}</b>
            <span>{plant.get(item.cell("description")).text()}</span>
            <small>{text::alternatives(tree.sources_of(*item))}</small>
        </>
    };
    if parts.is_empty() {
        return html! { <li><div class="line">{label}</div></li> };
    }
    let toggle = {
        let is_open = is_open.clone();
        move |_| is_open.set(!*is_open)
    };
    html! {
        <li>
            <button class="line" aria-expanded={is_open.to_string()} onclick={toggle}>{icon(Icon::Down)}{label}</button>
            if *is_open {
                <ul>
                    for &(item, units) in parts.iter().take(MOST_PARTS_DRAWN) {
                        <Branch plant={plant.clone()} tree={tree.clone()} {item} {units} open_levels={open_levels.saturating_sub(1)} />
                    }
                    if parts.len() > MOST_PARTS_DRAWN {
                        <li class="line">{text::counted(parts.len() - MOST_PARTS_DRAWN, "more part")}{" in the table"}</li>
                    }
                </ul>
            }
        </li>
    }
}
