//! Where a receiver stands, and how it gets the message there.

use alloc::vec::Vec;
use core::task::{Poll, Waker, ready};

use super::error::RecvError;
use super::ring::{Block, Ring};
use super::shared::{CLONING, RECEIVING, Shared, State};
use super::slot::{Access, Last, Slot};
use crate::queue::{Place, Protocol, Signal};
use crate::sys::{section, spin};

pub(super) struct Cursor<T> {
    /// The number of the next message.
    pub(super) number: u64,
    /// That message's slot is `block[index]`, if there is such a slot.
    block: Option<Block<T>>,
    index: usize,
    /// That slot's. It is kept here while wakers run, so that their panics cannot lose the value.
    last: Option<Last>,
}

/// Why a receiver cannot read without the lock.
enum Obstacle {
    Missing,
    Busy,
}

impl<T> Cursor<T> {
    pub(super) fn new(number: u64) -> Self {
        Self {
            number,
            block: None,
            index: 0,
            last: None,
        }
    }

    /// Counts the receiver out of all that it has not read, and returns what has to be dropped.
    pub(super) fn unsubscribe(&mut self, ring: &mut Ring<T>) -> (Option<T>, Vec<T>) {
        let own = self.last.is_some().then(|| self.advance()).flatten();
        ring.give_back(self.block.take());
        (own, ring.unsubscribe(self.number))
    }

    #[inline]
    fn slot(&self) -> Option<&Slot<T>> {
        self.block.as_ref()?.get(self.index)
    }

    /// Under the lock: goes to the slot of the next message, or says why there is none.
    fn seek(&mut self, state: &mut State<T>) -> Poll<Result<(), RecvError>> {
        let ring = &mut state.ring;
        match ring.offset(self.number) {
            Err(head) => {
                ring.give_back(self.block.take());
                let missed = head.wrapping_sub(core::mem::replace(&mut self.number, head));
                Poll::Ready(Err(RecvError::Lagged(missed)))
            }
            Ok(offset) if offset < ring.len() => {
                if self.slot().is_none() {
                    let (block, index) = ring.locate(offset);
                    let old = self.block.replace(block.clone());
                    self.index = index;
                    ring.give_back(old);
                }
                Poll::Ready(Ok(()))
            }
            Ok(_) if state.senders == 0 => Poll::Ready(Err(RecvError::Closed)),
            Ok(_) => Poll::Pending,
        }
    }

    /// Moves on, with the original value if this receiver was the last to read it.
    #[inline]
    fn advance(&mut self) -> Option<T> {
        // SAFETY: it came from this slot, and the block changes only while there is no `last`.
        let value = (self.last.take()).and_then(|last| unsafe { self.slot()?.take(last) });
        self.number = self.number.wrapping_add(1);
        self.index += 1;
        value
    }

    /// [`Cursor::advance`], having told the senders if that makes room.
    #[inline]
    fn finish(&mut self, shared: &Shared<T>) -> Option<T> {
        if self.last.is_some() && shared.is_lossless {
            shared.queue().lock(Shared::make_room);
        }
        self.advance()
    }

    /// # Safety
    ///
    /// The slot gave [`Access::Clone`], which has not been ended.
    #[inline]
    unsafe fn finish_clone(&mut self, shared: &Shared<T>) {
        // SAFETY: the contract.
        let (last, is_awaited) = self
            .slot()
            .map_or((None, false), |slot| unsafe { slot.end_clone() });
        self.last = last;
        if is_awaited {
            // All of them, so that one that is dormant holds up no other.
            (shared.queue()).lock(|queue| queue.wake_all(CLONING, Signal::All));
            self.last = self.last.take().or_else(|| self.slot()?.leave());
        }
        drop(self.finish(shared));
    }
}

impl<T: Clone> Cursor<T> {
    /// One step of a receive. Once it is ready, the place is idle.
    #[inline]
    pub(super) fn step(
        &mut self,
        shared: &Shared<T>,
        place: &mut Place<'_, Shared<T>>,
        waker: Option<&Waker>,
    ) -> Poll<Result<T, RecvError>> {
        loop {
            match self.read(shared) {
                Ok(value) => {
                    place.leave();
                    return Poll::Ready(Ok(value));
                }
                Err(obstacle) => ready!(self.get_past(obstacle, shared, place, waker))?,
            }
        }
    }

    /// Receives without queueing. It blocks while another receiver clones the message.
    pub(super) fn try_recv(&mut self, shared: &Shared<T>) -> Poll<Result<T, RecvError>> {
        loop {
            match (self.read(shared), self.slot()) {
                (Ok(value), _) => return Poll::Ready(Ok(value)),
                (Err(Obstacle::Busy), Some(slot)) => {
                    section::wait_for_end(slot, || (!slot.is_busy()).then_some(()));
                }
                _ => ready!(shared.with(|state| self.seek(state)))?,
            }
        }
    }

    #[inline]
    fn read(&mut self, shared: &Shared<T>) -> Result<T, Obstacle> {
        /// Ends a clone. If that has panicked, the receiver skips the message.
        struct Cloning<'a, T>(&'a mut Cursor<T>, &'a Shared<T>);

        impl<T> Drop for Cloning<'_, T> {
            #[inline]
            fn drop(&mut self) {
                // SAFETY: it is made once for each `Access::Clone`.
                unsafe { self.0.finish_clone(self.1) };
            }
        }

        if self.last.is_none() {
            match self.slot().map_or(Access::Missing, Slot::access) {
                Access::Missing => return Err(Obstacle::Missing),
                Access::Busy => return Err(Obstacle::Busy),
                Access::Take(last) => self.last = Some(last),
                Access::Clone => {
                    let cloning = Cloning(self, shared);
                    // SAFETY: the access ends with the drop below.
                    let value = cloning
                        .0
                        .slot()
                        .and_then(|slot| unsafe { slot.clone_value() });
                    drop(cloning);
                    return Ok(value.expect("a slot with readers has a value"));
                }
            }
        }
        Ok(self.finish(shared).expect("the last reader gets the value"))
    }

    /// Ready once reading is worth another try. Each other receiver is in the way once at most.
    #[inline(never)]
    fn get_past(
        &mut self,
        obstacle: Obstacle,
        shared: &Shared<T>,
        place: &mut Place<'_, Shared<T>>,
        waker: Option<&Waker>,
    ) -> Poll<Result<(), RecvError>> {
        match (obstacle, self.slot()) {
            (Obstacle::Busy, Some(slot)) => {
                if spin::briefly(spin::FOR_PARTNER, || (!slot.is_busy()).then_some(())).is_none() {
                    ready!(Shared::step(place, waker, CLONING, |_| {
                        match slot.await_clone() {
                            true => Poll::Pending,
                            false => Poll::Ready(()),
                        }
                    }));
                }
                Poll::Ready(Ok(()))
            }
            (_, slot) => {
                // At the end of a block there is likely to be more, so no waker is cloned yet.
                let is_at_end = slot.is_none() && place.is_new();
                match is_at_end.then(|| shared.with(|state| self.seek(state))) {
                    Some(Poll::Ready(found)) => Poll::Ready(found),
                    _ => Shared::step(place, waker, RECEIVING, |queue| self.seek(queue.state)),
                }
            }
        }
    }
}
