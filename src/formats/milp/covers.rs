//! (l,S) inequalities. They cut off no plan, and make a solver's relaxation pay for its set-ups.

use super::programme::{Programme, Sum, Var};

/// Longer runs of periods add little.
const LONGEST_RUN: usize = 4;

/// What one period does to a stock, counted with all that is made of it.
#[derive(Clone, Default)]
pub struct Flow {
    pub opening: Sum,
    /// Each lot's good units, and the binary that it needs.
    pub lots: Vec<(Sum, Option<Var>)>,
    /// What may be missing at the period's end.
    pub owed: Sum,
    pub need: f64,
}

/// What a run of periods needs comes from the stock before it, or from a lot that covers the rest of the run.
pub fn add(programme: &mut Programme, name: &str, flows: &[Flow]) {
    for (first, length) in
        (0..flows.len()).flat_map(|first| (1..=LONGEST_RUN).map(move |length| (first, length)))
    {
        let Some(run) = flows.get(first..first + length) else { continue };
        let need: f64 = run.iter().map(|flow| flow.need).sum();
        if need == 0.0 || run.iter().flat_map(|flow| &flow.lots).all(|lot| lot.1.is_none()) {
            continue;
        }
        let (mut cover, mut rest) = (run[0].opening.clone(), need);
        for flow in run {
            flow.lots
                .iter()
                .for_each(|(good, switch)| cover += switch.map_or_else(|| good.clone(), |on| rest * on));
            cover += flow.owed.clone();
            rest = (rest - flow.need).max(0.0);
        }
        programme.at_least(&format!("cover_t{}_t{}_{name}", first + 1, first + length), cover, need);
    }
}
