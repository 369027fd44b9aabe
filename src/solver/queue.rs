//! The open nodes of a branch and bound.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// Its top is the highest bound, and among equals the newest node, so that ties break the same way on every run.
pub struct Queue<T> {
    heap: BinaryHeap<Ranked<T>>,
    pushed: usize,
}

struct Ranked<T> {
    bound: f64,
    serial: usize,
    node: T,
}

impl<T> Queue<T> {
    pub fn new() -> Self {
        Self { heap: BinaryHeap::new(), pushed: 0 }
    }

    pub fn push(&mut self, bound: f64, node: T) {
        self.pushed += 1;
        self.heap.push(Ranked { bound, serial: self.pushed, node });
    }

    pub fn pop(&mut self) -> Option<T> {
        self.heap.pop().map(|top| top.node)
    }

    pub fn peek(&self) -> Option<&T> {
        self.heap.peek().map(|top| &top.node)
    }

    pub fn len(&self) -> usize {
        self.heap.len()
    }
}

impl<T> Ord for Ranked<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.serial.cmp(&other.serial))
    }
}

impl<T> PartialOrd for Ranked<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Ranked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Ranked<T> {}
