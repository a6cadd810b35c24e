//! The node of a future, tied to a handle that keeps its queue alive.

use core::ops::Deref;
use core::pin::Pin;

use super::node::{Mark, Node};
use super::{Place, Protocol};
use crate::diagnostics::Label;
use crate::sys::Defer;
use crate::sys::atomic::Ordering::Relaxed;
use crate::sys::coop::Refusals;

/// A type that is, or contains, the protocol `A`.
pub(crate) trait HasProtocol<A> {
    fn protocol(&self) -> &A;
}

impl<A: Protocol> HasProtocol<A> for A {
    fn protocol(&self) -> &A {
        self
    }
}

/// Implements [`HasProtocol`] for a type that has its protocol in a field:
/// `has_protocol!([T] Holder<T>, field: Protocol)`.
macro_rules! has_protocol {
    ($([$($generics:tt)*])? $name:ident $(<$($arg:tt),*>)?, $field:tt: $protocol:ty) => {
        impl<$($($generics)*)?> $crate::queue::HasProtocol<$protocol> for $name $(<$($arg),*>)? {
            #[inline]
            fn protocol(&self) -> &$protocol {
                &self.$field
            }
        }
    };
}
pub(crate) use has_protocol;

/// A `&`, an `Arc` or a similar pointer to a [`HasProtocol`].
pub(crate) trait Handle<A>: Deref<Target: HasProtocol<A>> {}

impl<A, H: Deref<Target: HasProtocol<A>>> Handle<A> for H {}

/// One wait on the protocol `A`, reached through `H`.
///
/// Dropping it [abandons](Protocol::abandon) the wait, so a future made of it needs no `Drop`.
pub(crate) struct Waiter<H: Handle<A>, A: Protocol> {
    /// `None` once the wait is over.
    handle: Option<H>,
    node: Node<A::Payload>,
}

impl<H: Handle<A>, A: Protocol> Waiter<H, A> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn new(handle: H, payload: A::Payload) -> Self {
        Self {
            handle: Some(handle),
            node: Node::new(payload),
        }
    }

    /// Whether [`Waiter::finish`] was called.
    pub(crate) fn is_done(&self) -> bool {
        self.handle.is_none()
    }

    pub(crate) fn refusals(&self) -> Option<&Refusals> {
        Some(self.node.refusals())
    }

    /// The handle. This and the methods below panic if the wait is over.
    pub(crate) fn handle(&self) -> &H {
        self.handle.as_ref().unwrap_or_else(|| used_after_the_end())
    }

    pub(crate) fn protocol(&self) -> &A {
        (**self.handle()).protocol()
    }

    /// The protocol, and this waiter's place in it.
    #[inline]
    pub(crate) fn parts(self: Pin<&mut Self>) -> (&A, Place<'_, A>) {
        self.node.trace().polled();
        let this = self.into_ref().get_ref();
        let protocol = this.protocol();
        // SAFETY: the waiter is pinned, and its exclusive borrow lasts as long as the place.
        let place = unsafe { Place::new(protocol, &this.node, Label::of::<H::Target>()) };
        (protocol, place)
    }

    /// The fast path: if the waiter is new and `attempt` succeeds, ends the wait. With the rest of a
    /// step out of line, this is all that is inlined.
    #[inline(always)]
    pub(crate) fn try_fast_path<R>(
        self: Pin<&mut Self>,
        attempt: impl FnOnce(&A, &mut A::Payload) -> Option<R>,
    ) -> Option<(H, R)> {
        if self.node.link().is_some() {
            return None;
        }
        self.node.trace().polled();
        // SAFETY: nothing points at a node without a link, and it is not moved.
        let (this, payload) = unsafe {
            let this = self.get_unchecked_mut();
            let payload = &mut *this.node.payload.get();
            (&mut this.handle, payload)
        };
        let result = attempt((**this.as_ref()?).protocol(), payload)?;
        // SAFETY: the handle has just been borrowed from there.
        Some((unsafe { this.take().unwrap_unchecked() }, result))
    }

    /// Abandons the wait as a drop would. The waiter is then idle, and can wait again.
    #[inline]
    pub(crate) fn withdraw(self: Pin<&mut Self>) {
        if self.node.link().is_some() {
            self.undo();
        }
    }

    /// Ends the wait and gives the handle back. A waiter that is not idle is withdrawn first.
    ///
    /// For an idle waiter this runs no foreign code, so no panic can come between taking a lock and
    /// building its guard. A waker that was stored but not needed therefore stays until the drop.
    #[inline]
    pub(crate) fn finish(mut self: Pin<&mut Self>) -> H {
        if !self.is_idle() {
            self.as_mut().undo();
        }
        // SAFETY: the node is not linked, and is not moved. The handle is not structurally pinned.
        let handle = unsafe { self.get_unchecked_mut() }.handle.take();
        handle.unwrap_or_else(|| used_after_the_end())
    }

    /// Only the future makes its node idle, so it needs no ordering to see that.
    fn is_idle(&self) -> bool {
        self.node.mark(Relaxed) == Mark::IDLE
    }

    #[inline]
    fn undo(self: Pin<&mut Self>) {
        let this = self.into_ref().get_ref();
        // If the handle's `Deref` panicked, unwinding would free a node that is still linked.
        let guard = Defer(abort);
        #[expect(
            clippy::manual_map,
            reason = "a closure would be compiled for each handle"
        )]
        let protocol = match &this.handle {
            Some(handle) => Some((**handle).protocol()),
            None => None,
        };
        core::mem::forget(guard);
        // SAFETY: the waiter is pinned, and borrowed exclusively.
        unsafe { undo(&this.node, protocol, Label::of::<H::Target>()) };
    }
}

/// Abandons the wait of `node`, and makes the node as new. It is not generic over the handle, so a
/// program has one copy however many types of data its locks guard.
///
/// # Safety
///
/// As for [`Place::new`]. Only a wait that is over, and so idle, has no `protocol`.
#[inline(never)]
unsafe fn undo<A: Protocol>(node: &Node<A::Payload>, protocol: Option<&A>, label: Label) {
    #[inline(never)]
    fn abandon<A: Protocol>(place: Place<'_, A>, _afterwards: Defer<impl FnMut()>) {
        place.abandon();
    }

    let reset = move || {
        node.trace().end();
        // SAFETY: `try_cancel_queued` and `abandon` leave the node unlinked, the latter even if it
        // panics. So the node is the future's.
        drop(unsafe { node.detach() });
    };
    if let Some(protocol) = protocol {
        // SAFETY: the contract.
        let mut place = unsafe { Place::new(protocol, node, label) };
        // An idle node holds nothing that the protocol would have to pass on.
        if !place.try_cancel_queued() && node.mark(Relaxed) != Mark::IDLE {
            return abandon(place, Defer(reset));
        }
    }
    reset();
}

/// Called only while unwinding, where a second panic aborts the process.
fn abort() {
    panic!("a waiter cannot reach its queue");
}

impl<H: Handle<A>, A: Protocol> Drop for Waiter<H, A> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the waiter is never moved again.
        unsafe { Pin::new_unchecked(&mut *self) }.withdraw();
        self.node.trace().end();
    }
}

/// The panic of every wait that is polled or cancelled once it is over.
#[cold]
pub(crate) fn used_after_the_end() -> ! {
    panic!("a wait was polled or cancelled after it had completed or been cancelled")
}
