//! The states of a protocol that have been reached, and the steps between them.
//!
//! States with the same number are one node. Without numbers, each path of
//! feedback has its own.

use std::collections::HashMap;

use elect_algorithms::baselines::Detection;
use elect_algorithms::plan::UniformPlan;

use super::{Cursor, exponent_at};
use crate::baselines::chances::ChanceTable;
use crate::interval::Interval;

/// Keeps the graph to some 30 MB.
const MOST_NODES: usize = 1 << 17;
/// A state that cannot be copied is made again from the start. This many such
/// steps take about 0.1 s.
const MOST_REPLAYED: usize = 1 << 24;

/// Both kinds of feedback, as `collided`.
pub(super) const FEEDBACK: [bool; 2] = [false, true];

struct Node<'a> {
    /// The chance of each of [`FEEDBACK`].
    chances: [Interval; 2],
    may_elect: bool,
    children: [Option<usize>; 2],
    /// The node and the feedback by which it was first reached.
    parent: Option<(usize, bool)>,
    /// The state, if it can be copied.
    cursor: Option<Cursor<'a>>,
}

/// Node 0 is the start.
pub(super) struct Graph<'a> {
    plan: &'a UniformPlan,
    pub table: ChanceTable,
    nodes: Vec<Node<'a>>,
    by_id: HashMap<u128, usize>,
    replayed: usize,
}

impl<'a> Graph<'a> {
    /// `None` here and below if an exponent is no probability.
    pub fn new(plan: &'a UniformPlan, table: ChanceTable) -> Option<Self> {
        // There the tree is a path, which comes here only with such an
        // exponent.
        if plan.detection() == Detection::SenderCd {
            return None;
        }
        let mut graph = Self {
            plan,
            table,
            nodes: Vec::new(),
            by_id: HashMap::new(),
            replayed: 0,
        };
        graph.node_of(&plan.start(), None)?;
        Some(graph)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether it has done all the work that it may.
    pub fn is_spent(&self) -> bool {
        self.nodes.len() > MOST_NODES || self.replayed > MOST_REPLAYED
    }

    pub fn chance(&self, node: usize, collided: bool) -> Interval {
        self.nodes[node].chances[usize::from(collided)]
    }

    /// Whether a float can tell its chance of electing from 0.
    pub fn may_elect(&self, node: usize) -> bool {
        self.nodes[node].may_elect
    }

    pub fn child(&mut self, node: usize, collided: bool) -> Option<usize> {
        if let Some(child) = self.nodes[node].children[usize::from(collided)] {
            return Some(child);
        }
        let cursor = self.cursor_after(node, collided);
        let child = self.node_of(&cursor, Some((node, collided)))?;
        self.nodes[node].children[usize::from(collided)] = Some(child);
        Some(child)
    }

    /// The state that follows `node`.
    pub fn cursor_after(&mut self, mut node: usize, collided: bool) -> Cursor<'a> {
        if let Some(kept) = &self.nodes[node].cursor
            && let Some(mut cursor) = kept.copy()
        {
            cursor.advance(collided);
            return cursor;
        }
        let mut path = vec![collided];
        while let Some((parent, collided)) = self.nodes[node].parent {
            path.push(collided);
            node = parent;
        }
        self.replayed += path.len();
        let mut cursor = self.plan.start();
        for &collided in path.iter().rev() {
            cursor.advance(collided);
        }
        cursor
    }

    fn node_of(&mut self, cursor: &Cursor<'a>, parent: Option<(usize, bool)>) -> Option<usize> {
        let new = self.nodes.len();
        if let Some(id) = cursor.id() {
            let node = *self.by_id.entry(id).or_insert(new);
            if node != new {
                return Some(node);
            }
        }
        let chances = self.table.get(exponent_at(cursor)?);
        self.nodes.push(Node {
            chances: [chances.silence, chances.collision],
            may_elect: chances.lone.low > 0.0,
            children: [None; 2],
            parent,
            cursor: cursor.copy(),
        });
        Some(new)
    }
}
