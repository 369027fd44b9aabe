//! Minimum order values that leave no plan.

use super::Reason;
use super::trials::Trials;
use super::words::{MOST_NAMED, mended};
use crate::network::{Network, SupplierId};
use crate::scenario::{Cell, Edit, Table};
use crate::text;

fn without(suppliers: &[SupplierId]) -> Edit {
    Edit::Set(
        suppliers
            .iter()
            .map(|id| (Cell::at(Table::Suppliers, id.index(), "min_order_value"), None))
            .collect(),
    )
}

/// Those whose removal gives a plan, and of which none can be spared.
pub async fn reason(network: &Network, trials: &Trials<'_>) -> Option<Reason> {
    let all = network.suppliers.ids().filter(|&id| network.suppliers[id].min_order_value > 0.0).collect();
    let needed = trials
        .fewest(all, async |suppliers: &[SupplierId]| trials.try_edit(&without(suppliers)).await.is_ok())
        .await;
    let names = text::first_few(
        needed.iter().map(|&id| network.supplier_name(id).into()),
        MOST_NAMED,
        "other supplier",
    );
    let sentence = format!(
        "No plan reaches the minimum order value of {}. There is one without that.",
        text::listed(&names)
    );
    (!needed.is_empty()).then(|| mended(sentence, "Drop the minimum".into(), without(&needed)))
}
