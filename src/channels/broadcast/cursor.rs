//! Where a receiver stands, and how it gets the message there.
//!
//! A receiver first tries the slot at its cursor, without the lock. If the slot has no message, it
//! takes the lock to find out why: it has reached the end of its block, has lagged, has read
//! everything, or the channel is closed. If another receiver is cloning the message, it waits for
//! that to end.

use alloc::vec::Vec;
use core::task::{Poll, Waker};

use super::error::{RecvError, TryRecvError};
use super::ring::{Block, Ring};
use super::shared::{CLONING, RECEIVING, Shared, State};
use super::slot::{Access, Last, Slot};
use crate::queue::{Locked, Place, Protocol, Signal};
use crate::sys::{DeferWith, section, spin};

pub(super) struct Cursor<T> {
    /// The number of the next message.
    pub(super) number: u64,
    /// That message's slot is `block[index]`, if there is such a slot.
    block: Option<Block<T>>,
    index: usize,
    /// The right to take that slot's value. It is kept here while wakers run, so that a waker's
    /// panic cannot lose the value.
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

    fn slot(&self) -> Option<&Slot<T>> {
        self.block.as_ref()?.get(self.index)
    }

    /// Under the lock: goes to the slot of the next message, or says why there is none. `None` means
    /// that the message has yet to be sent.
    fn seek(&mut self, state: &mut State<T>) -> Option<Result<(), RecvError>> {
        let ring = &mut state.ring;
        match ring.offset(self.number) {
            Err(head) => {
                ring.give_back(self.block.take());
                let missed = head.wrapping_sub(core::mem::replace(&mut self.number, head));
                Some(Err(RecvError::Lagged(missed)))
            }
            Ok(offset) if offset < ring.len() => {
                if self.slot().is_none() {
                    let (block, index) = ring.locate(offset);
                    let old = self.block.replace(block.clone());
                    self.index = index;
                    ring.give_back(old);
                }
                Some(Ok(()))
            }
            Ok(_) => (state.senders == 0).then_some(Err(RecvError::Closed)),
        }
    }

    /// Moves on, with the original value if this receiver was the last to read it.
    #[inline]
    fn advance(&mut self) -> Option<T> {
        // SAFETY: `last` came from this slot, and the block changes only while there is no `last`.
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
        // SAFETY: the caller's promise is the one that `end_clone` needs.
        let ended = self.slot().map(|slot| unsafe { slot.end_clone() });
        let (last, is_awaited) = ended.unwrap_or_default();
        self.last = last;
        if is_awaited {
            // Wake all of them, so that a receiver that is never polled again holds up no other.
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
                Err(obstacle) => match self.get_past(obstacle, shared, place, waker) {
                    Some(found) => found?,
                    None => return Poll::Pending,
                },
            }
        }
    }

    /// Receives without queueing. It blocks while another receiver clones the message.
    pub(super) fn try_recv(&mut self, shared: &Shared<T>) -> Result<T, TryRecvError> {
        loop {
            match (self.read(shared), self.slot()) {
                (Ok(value), _) => return Ok(value),
                (Err(Obstacle::Busy), Some(slot)) => {
                    section::wait_for_end(slot, || (!slot.is_busy()).then_some(()));
                }
                _ => match shared.with(|state| self.seek(state)) {
                    Some(Ok(())) => {}
                    Some(Err(RecvError::Closed)) => return Err(TryRecvError::Closed),
                    Some(Err(RecvError::Lagged(missed))) => {
                        return Err(TryRecvError::Lagged(missed));
                    }
                    None => return Err(TryRecvError::Empty),
                },
            }
        }
    }

    #[inline]
    fn read(&mut self, shared: &Shared<T>) -> Result<T, Obstacle> {
        // If `last` is set, an earlier try won the value, and then unwound because a waker
        // panicked.
        if self.last.is_none() {
            match self.slot().map_or(Access::Missing, Slot::access) {
                Access::Missing => return Err(Obstacle::Missing),
                Access::Busy => return Err(Obstacle::Busy),
                Access::Take(last) => self.last = Some(last),
                Access::Clone => {
                    // Ends the clone. If that has panicked, the receiver skips the message.
                    // SAFETY: this guard is made once for each `Access::Clone`.
                    let cloning = DeferWith(&mut *self, |it| unsafe { it.finish_clone(shared) });
                    let slot = cloning.0.slot();
                    // SAFETY: the access ends with the drop below.
                    let value = slot.and_then(|slot| unsafe { slot.clone_value() });
                    drop(cloning);
                    return Ok(value.expect("a slot with readers has a value"));
                }
            }
        }
        Ok(self.finish(shared).expect("the last reader gets the value"))
    }

    /// `Some(Ok(()))` means that reading is worth another try, and `None` that the receiver has to
    /// sleep. Each other receiver clones a message once at most, so the tries are bounded.
    #[inline(never)]
    fn get_past(
        &mut self,
        obstacle: Obstacle,
        shared: &Shared<T>,
        place: &mut Place<'_, Shared<T>>,
        waker: Option<&Waker>,
    ) -> Option<Result<(), RecvError>> {
        if let (Obstacle::Busy, Some(slot)) = (obstacle, self.slot()) {
            let is_free = || (!slot.is_busy()).then_some(());
            if spin::briefly(spin::FOR_PARTNER, is_free).is_none() {
                // The flag is set under the lock, so the cloner that sees it finds this waiter
                // queued.
                let look = |_: &mut Locked<'_, _>| (!slot.await_clone()).then_some(());
                Shared::step(place, waker, CLONING, look)?;
            }
            return Some(Ok(()));
        }
        // At the end of a block more messages are likely, so look once before cloning the waker.
        if self.slot().is_none() && place.is_new() {
            if let Some(found) = shared.with(|state| self.seek(state)) {
                return Some(found);
            }
        }
        Shared::step(place, waker, RECEIVING, |queue| self.seek(queue.state))
    }
}
