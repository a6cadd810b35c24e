//! A graph of who is stuck if who else is, and its cycles. It knows nothing of locks.

use alloc::vec;
use alloc::vec::Vec;

/// When a node is stuck. One without successors never is.
#[derive(Clone, Copy)]
pub(super) enum StuckIf {
    All,
    Any,
}

#[derive(Default)]
pub(super) struct Graph {
    rules: Vec<StuckIf>,
    successors: Vec<Vec<usize>>,
    predecessors: Vec<Vec<usize>>,
}

impl Graph {
    pub(super) fn add(&mut self, rule: StuckIf, to: impl IntoIterator<Item = usize>) -> usize {
        let node = self.rules.len();
        self.rules.push(rule);
        self.successors.push(Vec::new());
        self.predecessors.push(Vec::new());
        self.link(node, to);
        node
    }

    pub(super) fn link(&mut self, from: usize, to: impl IntoIterator<Item = usize>) {
        for to in to {
            self.successors[from].push(to);
            self.predecessors[to].push(from);
        }
    }

    pub(super) fn successors(&self, node: usize) -> &[usize] {
        &self.successors[node]
    }

    /// The sets of stuck nodes that all reach each other. Nodes that only wait behind one are left
    /// out. It takes linear time, and does not recurse.
    pub(super) fn cycles(&self) -> Vec<Vec<usize>> {
        let mut unassigned = self.stuck();
        let mut cycles = Vec::new();
        for root in self.finishing_order(unassigned.clone()).into_iter().rev() {
            let mut members = Vec::from_iter(take(&mut unassigned, root));
            let mut next = 0;
            while let Some(&node) = members.get(next) {
                let before = self.predecessors[node].iter();
                members.extend(before.filter_map(|&node| take(&mut unassigned, node)));
                next += 1;
            }
            if members.len() > 1 {
                cycles.push(members);
            }
        }
        cycles
    }

    /// Takes all to be stuck, and spreads hope backwards from those that wait for nobody.
    fn stuck(&self) -> Vec<bool> {
        let needed = |(rule, successors): (&StuckIf, &Vec<usize>)| match rule {
            StuckIf::All => successors.len().min(1),
            StuckIf::Any => successors.len(),
        };
        let mut needed = Vec::from_iter(self.rules.iter().zip(&self.successors).map(needed));
        let mut freed = Vec::from_iter((0..needed.len()).filter(|&node| needed[node] == 0));
        while let Some(node) = freed.pop() {
            for &before in &self.predecessors[node] {
                if needed[before] == 1 {
                    freed.push(before);
                }
                needed[before] = needed[before].saturating_sub(1);
            }
        }
        needed.into_iter().map(|count| count > 0).collect()
    }

    /// The order in which a depth-first search is done with the nodes.
    fn finishing_order(&self, mut unseen: Vec<bool>) -> Vec<usize> {
        let mut order = Vec::new();
        for root in 0..unseen.len() {
            if take(&mut unseen, root).is_none() {
                continue;
            }
            let mut path = vec![(root, self.successors[root].iter())];
            while let Some((node, rest)) = path.last_mut() {
                match rest.find_map(|&next| take(&mut unseen, next)) {
                    Some(next) => path.push((next, self.successors[next].iter())),
                    None => {
                        order.push(*node);
                        path.pop();
                    }
                }
            }
        }
        order
    }
}

fn take(set: &mut [bool], node: usize) -> Option<usize> {
    core::mem::take(&mut set[node]).then_some(node)
}
