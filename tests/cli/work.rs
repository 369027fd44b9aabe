//! How much work each solver takes, in counts that do not depend on the machine's speed. Each limit is about
//! twice the present count, since a small change sends a search another way.

use crate::{case, solve};

/// Nodes, pricings and pivots, for a solve that ends in a proof.
fn assert_within(name: &str, flags: &[&str], limits: [usize; 3]) {
    let run = solve(&case(name), &[flags, &["--work"]].concat());
    assert_eq!(run.json()["status"], "optimal", "{name}");
    let line = run.err.lines().find_map(|line| line.strip_prefix("work: ")).unwrap();
    let counts: Vec<usize> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
    let is_within = limits.iter().zip(&counts).all(|(limit, count)| count <= limit);
    assert!(is_within && counts[3] == 0, "{name}: {line}, where the limits are {limits:?}");
}

#[test]
fn single_orders_are_proven_within_their_nodes_and_pricings() {
    let limits = [
        ("paper-as-run", 150, 1_500),
        ("small", 600, 10_000),
        ("plant", 200, 12_000),
        ("large", 100, 60_000),
        ("terms-small", 150, 3_000),
        ("terms-plant", 150, 10_000),
    ];
    for (name, nodes, pricings) in limits {
        assert_within(name, &[], [nodes, pricings, 0]);
    }
}

#[test]
fn calendars_reach_their_gaps_within_their_nodes_and_pivots() {
    let limits = [
        ("range", "0.02", 2_000, 10_000),
        ("month", "0.02", 20_000, 200_000),
        ("workshop", "0.02", 12_000, 120_000),
        ("quarter", "0.02", 8_000, 150_000),
        ("half-year", "0.05", 15_000, 280_000),
    ];
    for (name, gap, nodes, pivots) in limits {
        assert_within(name, &["--gap", gap], [nodes, 0, pivots]);
    }
}
