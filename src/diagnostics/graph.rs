//! A graph of who is stuck if who else is, and its cycles. It knows nothing of locks.

use alloc::{vec, vec::Vec};

/// How many of its successors have to be stuck for a node to be. One without any never is.
#[derive(Clone, Copy)]
pub(super) enum StuckIf {
    All,
    Any,
}

pub(super) struct Node<T> {
    pub(super) value: T,
    pub(super) successors: Vec<usize>,
    predecessors: Vec<usize>,
    rule: StuckIf,
}

pub(super) struct Graph<T>(pub(super) Vec<Node<T>>);

impl<T> Graph<T> {
    pub(super) fn add(&mut self, value: T, rule: StuckIf, to: &[usize]) -> usize {
        self.0.push(Node {
            value,
            successors: Vec::new(),
            predecessors: Vec::new(),
            rule,
        });
        let node = self.0.len() - 1;
        to.iter().for_each(|&to| self.link(node, to));
        node
    }

    pub(super) fn link(&mut self, from: usize, to: usize) {
        self.0[from].successors.push(to);
        self.0[to].predecessors.push(from);
    }

    /// The sets of stuck nodes that all reach each other, by Kosaraju's algorithm. Nodes that only
    /// wait behind such a set are left out. It takes linear time, and does not recurse.
    pub(super) fn cycles(&self) -> Vec<Vec<usize>> {
        let mut unassigned = self.stuck();
        let mut unseen = unassigned.clone();
        let forwards = |root| self.postorder(root, &mut unseen, |node| &node.successors);
        let order = Vec::from_iter((0..self.0.len()).flat_map(forwards));
        let backwards = |root| self.postorder(root, &mut unassigned, |node| &node.predecessors);
        let components = order.into_iter().rev().map(backwards);
        components.filter(|members| members.len() > 1).collect()
    }

    /// Assumes that every node is stuck, and frees nodes backwards from those that wait for nobody.
    fn stuck(&self) -> Vec<bool> {
        // How many more successors have to be freed before the node is.
        let mut needed = Vec::from_iter(self.0.iter().map(|node| match node.rule {
            StuckIf::All => node.successors.len().min(1),
            StuckIf::Any => node.successors.len(),
        }));
        let mut freed = Vec::from_iter((0..needed.len()).filter(|&node| needed[node] == 0));
        while let Some(node) = freed.pop() {
            for &before in &self.0[node].predecessors {
                if needed[before] == 1 {
                    freed.push(before);
                }
                needed[before] = needed[before].saturating_sub(1);
            }
        }
        needed.into_iter().map(|count| count > 0).collect()
    }

    /// The `unseen` nodes that a depth-first search from `root` reaches, as it is done with each.
    fn postorder(&self, root: usize, unseen: &mut [bool], edges: Edges<T>) -> Vec<usize> {
        let (mut order, mut stack) = (Vec::new(), vec![(root, false)]);
        while let Some((node, is_done)) = stack.pop() {
            if is_done {
                order.push(node);
            } else if core::mem::take(&mut unseen[node]) {
                stack.push((node, true));
                stack.extend(edges(&self.0[node]).iter().map(|&next| (next, false)));
            }
        }
        order
    }
}

type Edges<T> = fn(&Node<T>) -> &[usize];
