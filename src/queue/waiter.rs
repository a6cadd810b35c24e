//! The node of a future, tied to a handle that keeps its queue alive.

use core::cell::Cell;
use core::ops::Deref;
use core::pin::Pin;
use core::ptr::NonNull;

use super::node::{Node, Status};
use super::{Place, Protocol, Queue};
use crate::sys::atomic::Ordering::Relaxed;

/// A type that is, or contains, the protocol `A`.
pub(crate) trait Host<A> {
    fn protocol(&self) -> &A;
}

impl<A: Protocol> Host<A> for A {
    #[inline]
    fn protocol(&self) -> &A {
        self
    }
}

/// A `&`, an `Arc` or a like pointer to a [`Host`].
pub(crate) trait Handle<A>: Deref<Target: Host<A>> {}

impl<A, H: Deref<Target: Host<A>>> Handle<A> for H {}

/// The queue that a waiter first went to, so that soundness does not rest on its handle giving the
/// same answer twice. Unset, it says that there is nothing to undo.
pub(super) struct Home<A: Protocol>(Cell<Option<NonNull<Queue<A>>>>);

// SAFETY: it stands for a borrow from the waiter's handle, whose own bounds decide.
unsafe impl<A: Protocol> Send for Home<A> {}
// SAFETY: it is set only through an exclusive borrow of the waiter.
unsafe impl<A: Protocol> Sync for Home<A> {}

impl<A: Protocol> core::panic::UnwindSafe for Home<A> {}
impl<A: Protocol> core::panic::RefUnwindSafe for Home<A> {}

impl<A: Protocol> Home<A> {
    #[inline]
    pub(super) fn is_unset(&self) -> bool {
        self.0.get().is_none()
    }

    /// # Safety
    ///
    /// `protocol` is borrowed from the handle of this home's waiter, which is pinned and borrowed
    /// exclusively.
    #[inline]
    pub(super) unsafe fn get_or_set<'a>(&self, protocol: &'a A) -> &'a Queue<A> {
        let queue = self.0.get().unwrap_or_else(|| protocol.queue().into());
        self.0.set(Some(queue));
        // SAFETY: the pointer is a shared borrow from the handle, which is neither moved nor
        // changed until the wait is over, when no place can be made any more.
        unsafe { queue.as_ref() }
    }
}

/// One wait on the protocol `A`, reached through `H`.
///
/// Dropping it [abandons](Protocol::abandon) the wait, so a future made of it needs no `Drop`.
pub(crate) struct Waiter<H: Handle<A>, A: Protocol> {
    /// `None` once the wait is over.
    handle: Option<H>,
    home: Home<A>,
    node: Node<A::Payload>,
}

impl<H: Handle<A>, A: Protocol> Waiter<H, A> {
    #[inline]
    pub(crate) fn new(handle: H, payload: A::Payload) -> Self {
        Self {
            handle: Some(handle),
            home: Home(Cell::new(None)),
            node: Node::new(payload),
        }
    }

    /// Whether [`Waiter::finish`] was called.
    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.handle.is_none()
    }

    /// The handle. Like all below, it panics if the wait is over.
    #[inline]
    pub(crate) fn handle(&self) -> &H {
        self.handle.as_ref().unwrap_or_else(|| used_after_the_end())
    }

    #[inline]
    pub(crate) fn protocol(&self) -> &A {
        (**self.handle()).protocol()
    }

    /// The protocol, and this waiter's place in it.
    #[inline]
    pub(crate) fn parts(self: Pin<&mut Self>) -> (&A, Place<'_, A>) {
        // SAFETY: the waiter is pinned, and its exclusive borrow lasts as long as the place.
        unsafe { self.into_ref().get_ref().split() }
    }

    /// Abandons the wait as a drop would. The waiter is then idle, and can wait again.
    #[inline]
    pub(crate) fn withdraw(self: Pin<&mut Self>) {
        if !self.home.is_unset() {
            self.undo();
        }
    }

    /// Ends the wait and gives the handle back. A waiter that is not idle is withdrawn first.
    ///
    /// An idle one runs no foreign code here, so no panic comes between taking a lock and building
    /// its guard: a waker that was stored but not needed stays until the drop.
    #[inline]
    pub(crate) fn finish(mut self: Pin<&mut Self>) -> H {
        if !self.home.is_unset() && !self.is_idle() {
            self.as_mut().undo();
        }
        // SAFETY: the node is not linked, and is not moved. The handle is not structurally pinned.
        let handle = unsafe { self.get_unchecked_mut() }.handle.take();
        handle.unwrap_or_else(|| used_after_the_end())
    }

    /// Only the future makes its node idle, so it needs no ordering to see that.
    #[inline]
    fn is_idle(&self) -> bool {
        self.node.link.mark.load(Relaxed).status() == Status::Idle
    }

    #[inline(never)]
    fn undo(self: Pin<&mut Self>) {
        /// Leaves the node idle whatever `abandon` does, even if it panics.
        struct Leave<'a, A: Protocol>(Place<'a, A>);

        impl<A: Protocol> Drop for Leave<'_, A> {
            #[inline]
            fn drop(&mut self) {
                self.0.leave();
            }
        }

        /// Drops the waker of a node that is idle by then.
        struct Clear<'a, A: Protocol>(&'a Home<A>, &'a Node<A::Payload>);

        impl<A: Protocol> Drop for Clear<'_, A> {
            #[inline]
            fn drop(&mut self) {
                self.0.0.set(None);
                // SAFETY: the node is idle, so it is the future's.
                drop(unsafe { self.1.link.replace_waker(None) });
            }
        }

        let this = self.into_ref().get_ref();
        let _clear = Clear(&this.home, &this.node);
        if !this.is_idle() {
            // SAFETY: the waiter is pinned, and borrowed exclusively.
            let (protocol, place) = unsafe { this.split() };
            protocol.abandon(&mut Leave(place).0);
        }
    }

    /// # Safety
    ///
    /// The waiter is pinned, and this borrow was made from an exclusive one.
    #[inline]
    unsafe fn split(&self) -> (&A, Place<'_, A>) {
        let protocol = self.protocol();
        // SAFETY: the contract.
        let place = unsafe { Place::new(protocol, &self.home, &self.node) };
        (protocol, place)
    }
}

impl<H: Handle<A>, A: Protocol> Drop for Waiter<H, A> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the waiter is never moved again.
        unsafe { Pin::new_unchecked(self) }.withdraw();
    }
}

/// The panic of every wait that is polled or cancelled once it is over.
#[cold]
pub(crate) fn used_after_the_end() -> ! {
    panic!("a wait was polled or cancelled after it had completed or been cancelled")
}
