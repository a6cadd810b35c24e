//! The tree of tokens. Clones of a token share one node.
//!
//! | A node is | `cancelled` | `is_subtree_cancelled` |
//! |---|---|---|
//! | live | no | no |
//! | flagged, while a `cancel` may still be on its way down | yes | no |
//! | cancelled, with all its descendants | yes | yes |
//!
//! # Invariants
//!
//! - A parent and its child hold each other, so a node is freed only once it is unlinked, and no
//!   drop recurses.
//! - A node without tokens is unlinked when it has at most one child, which takes its place. That
//!   is O(1), and leaves fewer such nodes than there are tokens.
//! - Locks are taken from ancestor to descendant, so they cannot deadlock.
//!
//! # Races
//!
//! `cancel` first flags the whole subtree, one lock at a time, and then wakes it. A node is flagged
//! under the lock that guards its children, so a new child is either seen by the walk or sees the
//! flag. A child must not move up past the walk, which [`TreeNode::unlink`] prevents. A `cancel`
//! that reads `is_subtree_cancelled` with `Acquire` sees every flag below, and so can return at
//! once.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Deref;

use crate::queue::has_protocol;
use crate::signals::event::Event;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::atomic::{AtomicBool, AtomicUsize};
use crate::sys::{ShortMutex, impl_deref, unwind};

/// A vector of children is never shrunk below this capacity.
const SPARE_CHILDREN: usize = 4;

pub(super) struct TreeNode {
    /// Set under the lock of `links`, so that a cancelled node gets no new child.
    cancelled: Event,
    /// Every descendant is flagged too, so a cancellation need not come here again.
    is_subtree_cancelled: AtomicBool,
    /// How many tokens share this node. It cannot overflow before the `Arc`'s count does.
    tokens: AtomicUsize,
    /// The node's index among its parent's children. The parent's lock guards it.
    position: AtomicUsize,
    links: ShortMutex<Links>,
}

struct Links {
    parent: Option<Arc<TreeNode>>,
    children: Vec<Arc<TreeNode>>,
}

impl Links {
    fn remove_child(&mut self, position: usize) {
        let children = &mut self.children;
        children.swap_remove(position);
        if let Some(moved) = children.get(position) {
            moved.position.store(position, Relaxed);
        }
        // Give the memory of a burst back, with slack that keeps removal amortised O(1).
        if children.capacity() > SPARE_CHILDREN.max(4 * children.len()) {
            children.shrink_to(SPARE_CHILDREN.max(2 * children.len()));
        }
    }
}

/// What is left to do after an attempt to unlink a node.
enum Next {
    Nothing,
    /// The node has moved to another parent meanwhile.
    Retry,
    /// The parent has no token and has lost a child, so it may be unlinked too.
    Parent,
}

impl TreeNode {
    #[inline]
    pub(super) fn is_cancelled(&self) -> bool {
        self.cancelled.is_set()
    }

    pub(super) fn cancel(&self) {
        if self.is_subtree_cancelled.load(Acquire) {
            return;
        }
        // Breadth first, so that a deep tree cannot overflow the stack. A node that is only flagged
        // is visited again: whoever flagged it may not have reached its descendants by the time
        // this call returns.
        let mut below = Vec::new();
        self.flag(&mut below);
        let mut visited = 0;
        while visited < below.len() {
            let mut children = Vec::new();
            below[visited].flag(&mut children);
            below.append(&mut children);
            visited += 1;
        }
        let all = || core::iter::once(self).chain(below.iter().map(Arc::deref));
        all().for_each(|node| node.is_subtree_cancelled.store(true, Release));
        // The flags are set already, so this only wakes the waiters.
        unwind::for_each(all(), |node| node.cancelled.set());
    }

    /// Flags this node, and adds those of its children that still need a visit to `children`.
    fn flag(&self, children: &mut Vec<Arc<Self>>) {
        self.links.lock(|links| {
            self.cancelled.set_quietly();
            let needs_visit = |child: &&Arc<Self>| !child.is_subtree_cancelled.load(Acquire);
            children.extend(links.children.iter().filter(needs_visit).cloned());
        });
    }

    /// Takes a node without tokens out of the tree, and then each ancestor that only it kept there.
    fn prune(self: &Arc<Self>) {
        let mut ancestor = None;
        loop {
            let node = ancestor.as_ref().unwrap_or(self);
            // The parent must be locked first, so read it, unlock, and check it again in `unlink`.
            let Some(parent) = node.links.lock(|links| links.parent.clone()) else {
                return;
            };
            let unlink = |above: &mut _| node.links.lock(|own| node.unlink(own, &parent, above));
            match parent.links.lock(unlink) {
                Next::Nothing => return,
                Next::Retry => {}
                Next::Parent => ancestor = Some(parent),
            }
        }
    }

    /// Unlinks this node if it can, given its `own` links and those of the parent `above`. The
    /// caller holds an `Arc` of both nodes, so nothing is freed under the locks.
    fn unlink(&self, own: &mut Links, parent: &Arc<Self>, above: &mut Links) -> Next {
        if !(own.parent.as_ref()).is_some_and(|current| Arc::ptr_eq(current, parent)) {
            return Next::Retry;
        }
        let position = self.position.load(Relaxed);
        // A cancellation that has passed the parent would miss a child that moved up now.
        let is_being_cancelled = parent.is_cancelled() && !self.is_subtree_cancelled.load(Acquire);
        let movable_children = if is_being_cancelled { 0 } else { 1 };
        if own.children.len() > movable_children {
            return Next::Nothing;
        }
        let parent_link = own.parent.take();
        if let Some(child) = own.children.pop() {
            child.links.lock(|below| below.parent = parent_link);
            child.position.store(position, Relaxed);
            above.children[position] = child;
            return Next::Nothing;
        }
        above.remove_child(position);
        // Whoever drops the parent's last token takes this lock afterwards. So either that thread
        // sees the child gone, or this thread sees no tokens.
        if above.children.len() <= 1 && parent.tokens.load(Relaxed) == 0 {
            Next::Parent
        } else {
            Next::Nothing
        }
    }
}

has_protocol!(TreeNode, cancelled: Event);

/// A reference to a node that counts as one of its tokens.
pub(super) struct RawToken(Arc<TreeNode>);

impl RawToken {
    pub(super) fn new(parent: Option<&Self>) -> Self {
        let node = Arc::new(TreeNode {
            cancelled: Event::new(),
            is_subtree_cancelled: AtomicBool::new(false),
            tokens: AtomicUsize::new(1),
            position: AtomicUsize::new(0),
            links: ShortMutex::new(Links {
                parent: parent.map(|parent| parent.0.clone()),
                children: Vec::new(),
            }),
        });
        // The child of a cancelled token starts out cancelled, and needs no place in the tree.
        if parent.is_some_and(|parent| !parent.adopt(node.clone())) {
            node.links.lock(|links| links.parent = None);
            node.cancel();
        }
        Self(node)
    }

    /// Adds a child, and returns true, unless this token is cancelled.
    fn adopt(&self, child: Arc<TreeNode>) -> bool {
        self.links.lock(|links| {
            let is_live = !self.is_cancelled();
            if is_live {
                child.position.store(links.children.len(), Relaxed);
                links.children.push(child);
            }
            is_live
        })
    }
}

impl_deref!(RawToken => TreeNode, |self| &self.0);

impl Clone for RawToken {
    fn clone(&self) -> Self {
        let node = self.0.clone();
        node.tokens.fetch_add(1, Relaxed);
        Self(node)
    }
}

impl Drop for RawToken {
    fn drop(&mut self) {
        // The links are ordered by their locks, not by this count.
        if self.tokens.fetch_sub(1, Relaxed) == 1 {
            self.0.prune();
        }
    }
}
