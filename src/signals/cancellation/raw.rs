//! The tree of tokens.
//!
//! A parent and its child hold each other, so a node is freed only once it is unlinked, and no drop
//! recurses. A node without tokens is unlinked when it has at most one child, which takes its
//! place. That is O(1), and leaves fewer such nodes than there are tokens.
//!
//! Locks are taken from ancestor to descendant. Cancelling first flags a whole subtree, one lock at
//! a time, and then wakes it.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Deref;

use crate::queue::HasProtocol;
use crate::signals::event::raw::RawEvent;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::atomic::{AtomicBool, AtomicUsize};
use crate::sys::{ShortMutex, unwind};

/// The room for children that is not worth giving back.
const SPARE_CHILDREN: usize = 4;

pub(super) struct Scope {
    /// Set under the lock of `links`, so that a cancelled scope gets no new child.
    cancelled: RawEvent,
    /// Every descendant is flagged too, so a cancellation need not come here again.
    is_settled: AtomicBool,
    /// It cannot overflow before the count of the `Arc` does.
    tokens: AtomicUsize,
    /// Where it is among its parent's children, under the parent's lock.
    position: AtomicUsize,
    links: ShortMutex<Links>,
}

struct Links {
    parent: Option<Arc<Scope>>,
    children: Vec<Arc<Scope>>,
}

impl Links {
    fn remove_child(&mut self, position: usize) {
        let children = &mut self.children;
        children.swap_remove(position);
        if let Some(moved) = children.get(position) {
            moved.position.store(position, Relaxed);
        }
        if children.capacity() > SPARE_CHILDREN.max(4 * children.len()) {
            children.shrink_to(SPARE_CHILDREN.max(2 * children.len()));
        }
    }
}

/// What is left to do after an attempt to unlink a scope.
enum Next {
    Nothing,
    /// It got another parent meanwhile.
    Retry,
    /// The parent has no token, and has lost a child.
    Parent,
}

impl Scope {
    #[inline]
    pub(super) fn is_cancelled(&self) -> bool {
        self.cancelled.is_set()
    }

    pub(super) fn cancel(&self) {
        if self.is_settled.load(Acquire) {
            return;
        }
        // A scope that is only flagged is visited again: whoever flagged it may not have reached its
        // descendants by the time this call returns.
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
        all().for_each(|scope| scope.is_settled.store(true, Release));
        wake_all(all());
    }

    /// Flags this scope, and notes the children that have yet to be.
    fn flag(&self, children: &mut Vec<Arc<Self>>) {
        self.links.lock(|links| {
            self.cancelled.set_quietly();
            let is_unsettled = |child: &&Arc<Self>| !child.is_settled.load(Acquire);
            children.extend(links.children.iter().filter(is_unsettled).cloned());
        });
    }

    /// Takes a scope without tokens out of the tree, and then each ancestor that only it kept there.
    fn prune(self: &Arc<Self>) {
        let mut ancestor = None;
        loop {
            let scope = ancestor.as_ref().unwrap_or(self);
            let Some(parent) = scope.links.lock(|links| links.parent.clone()) else {
                return;
            };
            let unlink = |above: &mut _| scope.links.lock(|own| scope.unlink(own, &parent, above));
            match parent.links.lock(unlink) {
                Next::Nothing => return,
                Next::Retry => {}
                Next::Parent => ancestor = Some(parent),
            }
        }
    }

    /// The caller holds both scopes, so nothing is freed under the locks.
    fn unlink(&self, own: &mut Links, parent: &Arc<Self>, above: &mut Links) -> Next {
        if !(own.parent.as_ref()).is_some_and(|current| Arc::ptr_eq(current, parent)) {
            return Next::Retry;
        }
        let position = self.position.load(Relaxed);
        // A cancellation that has passed the parent would miss a child that moved up now.
        let is_awaited = parent.is_cancelled() && !self.is_settled.load(Acquire);
        if own.children.len() > usize::from(!is_awaited) {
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
        // Whoever drops the parent's last token takes this lock afterwards, so one of us sees both.
        if above.children.len() <= 1 && parent.tokens.load(Relaxed) == 0 {
            Next::Parent
        } else {
            Next::Nothing
        }
    }
}

impl HasProtocol<RawEvent> for Scope {
    #[inline]
    fn protocol(&self) -> &RawEvent {
        &self.cancelled
    }
}

/// Wakes the waiters of all these scopes, even if a waker panics.
fn wake_all<'a>(scopes: impl Iterator<Item = &'a Scope>) {
    unwind::for_each(scopes, |scope| scope.cancelled.wake_all());
}

/// A reference to a scope that counts as one of its tokens.
pub(super) struct RawToken(Arc<Scope>);

impl RawToken {
    pub(super) fn new(parent: Option<&Self>) -> Self {
        let scope = Arc::new(Scope {
            cancelled: RawEvent::new(),
            is_settled: AtomicBool::new(false),
            tokens: AtomicUsize::new(1),
            position: AtomicUsize::new(0),
            links: ShortMutex::new(Links {
                parent: parent.map(|parent| parent.0.clone()),
                children: Vec::new(),
            }),
        });
        if parent.is_some_and(|parent| !parent.adopt(scope.clone())) {
            scope.links.lock(|links| links.parent = None);
            scope.cancel();
        }
        Self(scope)
    }

    /// Fails if this token is cancelled.
    fn adopt(&self, child: Arc<Scope>) -> bool {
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

impl Deref for RawToken {
    type Target = Scope;

    #[inline]
    fn deref(&self) -> &Scope {
        &self.0
    }
}

impl Clone for RawToken {
    #[inline]
    fn clone(&self) -> Self {
        let scope = self.0.clone();
        scope.tokens.fetch_add(1, Relaxed);
        Self(scope)
    }
}

impl Drop for RawToken {
    #[inline]
    fn drop(&mut self) {
        // The links are ordered by their locks, not by this count.
        if self.tokens.fetch_sub(1, Relaxed) == 1 {
            self.0.prune();
        }
    }
}
