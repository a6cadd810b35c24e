//! What a future can do with its own node.

use core::ops::DerefMut;
use core::ptr::NonNull;
use core::task::Waker;

use super::ahead::spin_if_alerted;
use super::lanes::Lanes;
use super::node::{Link, Mark, Node, Signal, Status};
use super::wakeups::leave_ring;
use super::{Locked, Position, Protocol, Queue};
use crate::diagnostics::Label;
use crate::sys::atomic::Ordering::{Acquire, Relaxed};
use crate::sys::{Defer, impl_deref};

/// Exclusive access to the node of a pinned [`Waiter`](super::Waiter).
///
/// A signal stays in the node until `leave` or a new `join` consumes it, so that a panic in between
/// cannot lose it.
pub(crate) struct Place<'a, A: Protocol> {
    protocol: &'a A,
    node: &'a Node<A::Payload>,
    label: Label,
}

impl<'a, A: Protocol> Place<'a, A> {
    /// # Safety
    ///
    /// `node` is that of a pinned waiter, borrowed exclusively for `'a`, and `protocol` is borrowed
    /// from its handle.
    pub(super) unsafe fn new(protocol: &'a A, node: &'a Node<A::Payload>, label: Label) -> Self {
        Self {
            protocol,
            node,
            label,
        }
    }

    pub(super) fn protocol(&self) -> &'a A {
        self.protocol
    }

    /// Whether the waiter is idle and has nothing to undo. Cheaper than [`Place::status`].
    pub(crate) fn is_new(&self) -> bool {
        self.node.link().is_none()
    }

    /// The status now. Only `Queued` can change behind the caller's back.
    #[inline]
    pub(crate) fn status(&self) -> Status {
        self.node.mark(Acquire).status()
    }

    /// The status, having made sure that a queued waiter will wake `waker`, if one is given.
    #[inline]
    pub(crate) fn poll(&mut self, waker: Option<&Waker>) -> Status {
        match (self.node.mark(Acquire), waker) {
            (Mark::QUEUED, Some(waker)) if self.joined_with(waker) => Status::Queued,
            (Mark::QUEUED | Mark::ALERTED, Some(waker)) => self.replace_waker(waker),
            (mark, _) => mark.status(),
        }
    }

    /// Whether the waiter, which was queued just now, had stored this very waker. It takes no lock: if
    /// the waiter has been woken meanwhile, that wake-up goes to the same waker.
    fn joined_with(&self, waker: &Waker) -> bool {
        // SAFETY: this is the node's future. `poll` has just seen it `QUEUED`, so it is attached.
        unsafe { self.node.attached_link().joined_with(waker) }
    }

    /// Stores `waker` in a queued node, which has another or, after an early wake-up, none.
    #[cold]
    fn replace_waker(&mut self, waker: &Waker) -> Status {
        if let Some(mark) = self.node.link().and_then(spin_if_alerted) {
            return mark.status();
        }
        // Cloning and dropping a waker run foreign code, so both happen outside the lock.
        let fresh = waker.clone();
        let (status, _stale) = self.lock(|locked| {
            // SAFETY: the lock is held, by the node's future.
            let stale = unsafe { locked.link().replace_waker(Some(fresh)) };
            // With a waker again, a node that was woken early is an ordinary queued one.
            if locked.link().mark.load(Relaxed) == Mark::ALERTED {
                locked.link().mark.store(Mark::QUEUED, Relaxed);
            }
            (locked.status(), stale)
        });
        status
    }

    /// The payload of a waiter that is not queued.
    #[inline]
    pub(crate) fn payload(&mut self) -> &mut A::Payload {
        self.ensure_unlinked();
        // SAFETY: the node is not linked, so it is the future's, which is borrowed exclusively.
        unsafe { &mut *self.node.payload.get() }
    }

    /// Stores `waker` in a waiter that is not queued, and runs `section` under the lock, where it
    /// may [join](LockedPlace::join) a lane.
    #[inline]
    pub(crate) fn lock_to_join<R>(
        &mut self,
        waker: &Waker,
        section: impl FnOnce(&mut LockedPlace<'_, '_, A>) -> R,
    ) -> R {
        self.ensure_unlinked();
        self.prepare_trace();
        let node = self.node;
        // SAFETY: the node is not linked, so it is the future's.
        let stored = node.link().and_then(|link| unsafe { link.waker() });
        // Cloning and dropping a waker run foreign code, so both happen before the lock is taken.
        let fresh = (!stored.is_some_and(|stored| stored.will_wake(waker))).then(|| waker.clone());
        let (queue, link) = self.attach();
        if fresh.is_some() {
            // SAFETY: as above.
            drop(unsafe { link.replace_waker(fresh) });
        }
        queue.lock(|queue| section(&mut LockedPlace { queue, node }))
    }

    /// [`Place::lock_to_join`] for a section that wakes nobody: joins the back of the lane that
    /// `choose_lane` gives, if it gives one, and says whether it did. It compiles to far less.
    #[inline(always)]
    pub(crate) fn try_join(
        &mut self,
        waker: &Waker,
        choose_lane: impl FnOnce(&mut A::State) -> Option<usize>,
    ) -> bool {
        let node = self.node;
        self.ensure_unlinked();
        self.prepare_trace();
        let fresh = waker.clone();
        let (queue, link) = self.attach();
        // SAFETY: the node is not linked, so it is the future's.
        drop(unsafe { link.replace_waker(Some(fresh)) });
        let mut held = queue.hold();
        let Some(lane) = choose_lane(held.state()) else {
            return false;
        };
        link.lane.set(lane as u8);
        link.trace.queued();
        // SAFETY: the lock is held. The node has a waker and is in no list, and its pinned waiter
        // unlinks it before it is dropped.
        unsafe { (*queue.lanes.get()).with(lane, |lane| lane.push_back(node.as_link())) };
        // `Relaxed` is enough, as other threads reach the node only through the lock.
        link.mark.store(Mark::QUEUED, Relaxed);
        true
    }

    #[inline(always)]
    fn prepare_trace(&mut self) {
        let (protocol, node) = (self.protocol, self.node);
        (node.trace()).prepare(self.label, || {
            (protocol.identity(), protocol.need(self.payload()))
        });
    }

    /// Runs `section` under the queue's lock, with this waiter at hand.
    #[inline]
    pub(crate) fn lock<R>(&mut self, section: impl FnOnce(&mut LockedPlace<'_, '_, A>) -> R) -> R {
        let node = self.node;
        let (queue, _) = self.attach();
        queue.lock(|queue| section(&mut LockedPlace { queue, node }))
    }

    /// Makes the waiter idle, and returns what it was. It locks only if the node is linked.
    #[inline]
    pub(crate) fn leave(&mut self) -> Status {
        let Some(link) = self.node.link() else {
            return Status::Idle;
        };
        let mark = link.mark.load(Acquire);
        if mark.is_linked() {
            // The mark can still change, so the status to return is the one seen under the lock.
            return self.lock(|locked| locked.leave());
        }
        link.trace.left();
        // SAFETY: the node is not linked, so it is the future's.
        unsafe {
            match link.waker() {
                // Dropping it would run foreign code, so that is left to the waiter's drop.
                Some(_) => link.mark.store(Mark::IDLE, Relaxed),
                None => core::mem::forget(self.node.detach()),
            }
        }
        mark.status()
    }

    /// The fast way out for a waiter that has not been woken: see [`Protocol::cancel_queued`]. On
    /// `true` the node is unlinked, and the caller makes it as new.
    #[inline]
    pub(super) fn try_cancel_queued(&mut self) -> bool {
        if self.node.mark(Relaxed) != Mark::QUEUED {
            return false;
        }
        let (protocol, node) = (self.protocol, self.node);
        let (queue, link) = self.attach();
        let _held = queue.lock.lock();
        // A release may have chosen this waiter since the check above.
        if link.mark.load(Relaxed) != Mark::QUEUED {
            return false;
        }
        // SAFETY: the lock is held, and a queued node is in the lane that it names.
        unsafe {
            let (lanes, lane) = (&mut *queue.lanes.get(), usize::from(link.lane.get()));
            let position = if lanes.head(lane) != Some(node.as_link()) {
                Position::Behind
            } else if link.next.get().is_some() {
                Position::First
            } else {
                Position::Alone
            };
            let is_cancelled = protocol.cancel_queued(&*node.payload.get(), position);
            if is_cancelled {
                lanes.with(lane, |lane| lane.remove(node.as_link()));
            }
            is_cancelled
        }
    }

    /// Runs [`Protocol::abandon`], and leaves the waiter idle whatever that does, even if it panics.
    #[inline]
    pub(super) fn abandon(mut self) {
        // The copy is used only after the last use of `self`, so access stays exclusive.
        let mut afterwards = Self { ..self };
        let _leave = Defer(move || _ = afterwards.leave());
        self.protocol.abandon(&mut self);
    }

    /// Gives a waiter that is not queued a signal, as if it had queued and been woken.
    pub(crate) fn set_signal(&mut self, signal: Signal) {
        self.ensure_unlinked();
        self.attach().1.mark.store(Mark::woken(signal), Relaxed);
        self.node.trace().woken(signal == Signal::Granted);
    }

    /// Drops the waker of a waiter that is not queued, and will wait elsewhere.
    pub(crate) fn drop_waker(&mut self) {
        self.ensure_unlinked();
        // SAFETY: the node is not linked, so it is the future's.
        drop(unsafe { self.node.link().map(|link| link.replace_waker(None)) });
    }

    /// Makes sure that the node is the future's. A woken node may still be in an overflow ring, and
    /// is then taken out. A queued node is the caller's bug, and panics.
    #[inline]
    fn ensure_unlinked(&mut self) {
        if self.node.mark(Acquire).is_linked() {
            self.unlink_due();
        }
    }

    #[cold]
    fn unlink_due(&mut self) {
        let mark = self.lock(|locked| locked.leave_ring_if_due());
        assert!(
            !mark.is_linked(),
            "a queued waiter is used without the lock"
        );
    }

    /// Attaches the node if it is new. The queue comes from the node and not from the protocol, so
    /// that soundness does not rest on a handle giving the same queue twice.
    #[inline]
    fn attach(&mut self) -> (&'a Queue<A>, &Link) {
        let own = NonNull::from(self.protocol.queue()).cast();
        // SAFETY: this is the node's future. Its queue is a shared borrow from the handle, which is
        // neither moved nor changed until the wait is over, when no place can be made any more.
        unsafe {
            let queue = self.node.attach(own);
            (queue.cast().as_ref(), self.node.attached_link())
        }
    }
}

/// A locked queue, together with the node of the future that locked it.
pub(crate) struct LockedPlace<'s, 'q, A: Protocol> {
    queue: &'s mut Locked<'q, A>,
    node: &'s Node<A::Payload>,
}

impl<'s, A: Protocol> LockedPlace<'s, '_, A> {
    fn link(&self) -> &'s Link {
        // SAFETY: `self` is made only for an attached node, and borrows the place meanwhile.
        unsafe { self.node.attached_link() }
    }

    #[inline]
    pub(crate) fn status(&self) -> Status {
        self.link().mark.load(Relaxed).status()
    }

    #[inline]
    pub(crate) fn payload(&mut self) -> &mut A::Payload {
        // SAFETY: this is both the lock's holder and the node's future, and the borrow keeps the
        // lanes from handing out the same payload.
        unsafe { &mut *self.node.payload.get() }
    }

    /// Joins the back of a lane, consuming any signal. Only within [`Place::lock_to_join`].
    #[inline]
    pub(crate) fn join(&mut self, lane: usize) {
        let node = self.node.as_link();
        self.prepare(lane);
        // SAFETY: the node is in no list, and its pinned waiter unlinks it before it is dropped.
        (self.queue.lanes).with(lane, |lane| unsafe { lane.push_back(node) });
        self.link().mark.store(Mark::QUEUED, Relaxed);
    }

    /// Like [`LockedPlace::join`], at the front: for a waiter that was woken but lost the race.
    #[inline]
    pub(crate) fn join_front(&mut self, lane: usize) {
        let node = self.node.as_link();
        self.prepare(lane);
        // SAFETY: as in `join`.
        (self.queue.lanes).with(lane, |lane| unsafe { lane.push_front(node) });
        self.link().mark.store(Mark::QUEUED, Relaxed);
    }

    /// Like [`LockedPlace::join_front`], leaving the first waiter first.
    pub(crate) fn join_second(&mut self, lane: usize) {
        let first = self.queue.lanes.head(lane);
        self.join_front(lane);
        if let Some(first) = first {
            // SAFETY: `first` is in this lane, and goes straight back into it.
            self.queue.lanes.with(lane, |lane| unsafe {
                lane.remove(first);
                lane.push_front(first);
            });
        }
    }

    /// Makes the waiter idle, and returns what it was.
    #[inline]
    pub(crate) fn leave(&mut self) -> Status {
        let mark = self.leave_ring_if_due();
        if mark.is_in_lane() {
            let (lane, node) = (usize::from(self.link().lane.get()), self.node.as_link());
            // SAFETY: a queued node is in the lane that it names, in the queue that it is attached
            // to.
            (self.queue.lanes).with(lane, |lane| unsafe { lane.remove(node) });
        }
        self.link().mark.store(Mark::IDLE, Relaxed);
        self.link().trace.left();
        mark.status()
    }

    #[inline]
    fn prepare(&mut self, lane: usize) {
        let link = self.link();
        // SAFETY: the lock is held, by the node's future.
        let has_waker = unsafe { link.waker() }.is_some();
        assert!(
            has_waker && !link.mark.load(Relaxed).is_linked(),
            "a waiter joins once, with a waker"
        );
        link.lane.set(lane as u8);
        link.trace.queued();
    }

    /// Takes a due node out of its ring. Its future is running, so it needs no waking.
    #[inline]
    fn leave_ring_if_due(&mut self) -> Mark {
        let mut mark = self.link().mark.load(Relaxed);
        if mark.is_due() {
            // SAFETY: the lock is held, and the node is due.
            mark = unsafe { leave_ring(self.node.as_link()) };
            self.link().mark.store(mark, Relaxed);
        }
        mark
    }
}

impl_deref!(['q, A: Protocol] LockedPlace<'_, 'q, A> => Locked<'q, A>, |self| self.queue);

impl<A: Protocol> DerefMut for LockedPlace<'_, '_, A> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.queue
    }
}
