//! Questions about a scenario or its plan, beyond the one solve.

pub mod actions;
pub mod anchors;
pub mod assumptions;
pub mod diagnosis;
pub mod fit;
pub mod footprint;
pub mod payoff;
pub mod remarks;
pub mod risk;
#[cfg(test)]
mod shop_tests;
pub mod studies;
pub mod sweep;
pub mod usual_rule;

use crate::text;

/// The first `most` names, and then the number of the rest as so many of `noun`.
fn first_few(names: impl Iterator<Item = String>, most: usize, noun: &str) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    if let Some(more @ 1..) = names.len().checked_sub(most) {
        names.splice(most.., [text::counted(more, noun)]);
    }
    names
}
