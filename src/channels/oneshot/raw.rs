//! The cell that the two ends of a oneshot channel share.
//!
//! One byte is the state, the lock and the reference count. An end exchanges it for `BUSY`, moves a
//! waker or two, and stores the next state. So a send costs one read-modify-write whether or not the
//! receiver waits, and a receiver that finds the value there needs none.
//!
//! | State | Ends alive | Wakers | Value |
//! |---|---|---|---|
//! | open: any of `SENDER` and `RECEIVER` | both | of the ends named | the sender's to write |
//! | `CLOSED` | both | none | the sender's to write |
//! | `SENT` | the receiver | none | present |
//! | `LEFT` | one | none | none |
//!
//! The state only moves down this table, through `BUSY`. All states but the open ones are *settled*:
//! neither end has anything left to wait for.
//!
//! # Races
//!
//! - **A send races the receiver's going to sleep.** Both take the lock. Either the send finds the
//!   waker, or the receiver finds `SENT` and stores none.
//! - **One end frees the cell while the other still uses it.** The store of `SENT` or `LEFT` is the
//!   last thing that an end does to the cell. It is a `Release`, and every read of the state is an
//!   `Acquire`, so the end that sees it owns the cell, and with it the value.

use alloc::boxed::Box;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ptr::NonNull;
use core::task::Waker;

use crate::diagnostics::Trace;
use crate::queue::wake;
use crate::sys::atomic::AtomicU8;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::coop::Refusals;
use crate::sys::{UnsafeCell, section, spin};

const OPEN: u8 = 0;
/// Names an end, and in an open state says that it has stored a waker.
const SENDER: u8 = 1;
const RECEIVER: u8 = 2;
const CLOSED: u8 = 4;
const SENT: u8 = 5;
const LEFT: u8 = 6;
const BUSY: u8 = 7;

fn is_open(state: u8) -> bool {
    state < CLOSED
}

fn has_one_end(state: u8) -> bool {
    state == SENT || state == LEFT
}

/// Whether `end` has a waker in the cell.
fn is_waiting(state: u8, end: u8) -> bool {
    is_open(state) && state & end != 0
}

struct Cell<T> {
    state: AtomicU8,
    /// The receiver's count for tokio's budget. It fills padding here, so a receiver is one pointer.
    refusals: Refusals,
    /// Only its own end writes a waker's bytes, and whoever takes the waker leaves them as they are.
    /// So an end can compare its waker with the stored one without the lock.
    wakers: core::cell::UnsafeCell<[MaybeUninit<Waker>; 2]>,
    /// Stands for the wakers wherever they need the lock, so that loom checks those accesses.
    #[cfg(wakeline_loom)]
    wakers_access: UnsafeCell<()>,
    value: UnsafeCell<MaybeUninit<T>>,
}

/// One end of a cell, which lives at least until this end stores `SENT` or `LEFT`.
///
/// No method takes a reference to the whole cell, which may be freed while that store returns.
pub(crate) struct End<T, const END: u8>(NonNull<Cell<T>>, Trace);

pub(crate) type SendingEnd<T> = End<T, SENDER>;
pub(crate) type ReceivingEnd<T> = End<T, RECEIVER>;

// SAFETY: the value moves from one end to the other, and is never shared.
unsafe impl<T: Send, const END: u8> Send for End<T, END> {}
// SAFETY: a shared reference to an end reaches only atomics.
unsafe impl<T: Send, const END: u8> Sync for End<T, END> {}

#[inline]
pub(crate) fn ends<T>() -> (SendingEnd<T>, ReceivingEnd<T>) {
    let cell = NonNull::from(Box::leak(Box::new(Cell {
        state: AtomicU8::new(OPEN),
        refusals: Refusals::new(),
        wakers: core::cell::UnsafeCell::new([const { MaybeUninit::uninit() }; 2]),
        #[cfg(wakeline_loom)]
        wakers_access: UnsafeCell::new(()),
        value: UnsafeCell::new(MaybeUninit::uninit()),
    })));
    (End(cell, Trace::nowhere()), End(cell, Trace::nowhere()))
}

impl<T, const END: u8> End<T, END> {
    const OTHER: u8 = END ^ (SENDER | RECEIVER);

    fn word(&self) -> &AtomicU8 {
        // SAFETY: this end keeps the cell alive.
        unsafe { &(*self.0.as_ptr()).state }
    }

    fn value(&self) -> *mut T {
        // SAFETY: this end keeps the cell alive.
        unsafe { (*self.0.as_ptr()).value.get().cast() }
    }

    fn waker(&self, end: u8) -> *mut Waker {
        // SAFETY: this end keeps the cell alive.
        let wakers = unsafe { (*self.0.as_ptr()).wakers.get() };
        wakers.cast::<Waker>().wrapping_add(usize::from(end / 2))
    }

    /// The state, which is not `BUSY`.
    #[inline]
    fn state(&self) -> u8 {
        match self.word().load(Acquire) {
            BUSY => self.state_contended(),
            state => state,
        }
    }

    #[cold]
    fn state_contended(&self) -> u8 {
        let look = || Some(self.word().load(Acquire)).filter(|&state| state != BUSY);
        section::wait_for_end(self.0.as_ptr(), look)
    }

    /// Takes the state, and with it the wakers. No foreign code may run until it is put back.
    #[inline]
    fn lock(&mut self) -> u8 {
        loop {
            let seen = self.state();
            if let Ok(state) = self.word().compare_exchange(seen, BUSY, Acquire, Relaxed) {
                return state;
            }
        }
    }

    #[inline]
    fn unlock(&mut self, state: u8) {
        self.word().store(state, Release);
        // The cell may have been freed by now. This uses only its address.
        section::ended(self.0.as_ptr());
    }

    /// # Safety
    ///
    /// `state` came from `lock`, and the state that is put back does not name this waker, unless
    /// it is written again.
    #[inline]
    unsafe fn take_waker(&mut self, state: u8, end: u8) -> Option<Waker> {
        #[cfg(wakeline_loom)]
        // SAFETY: this end keeps the cell alive.
        let _ = unsafe { (*self.0.as_ptr()).wakers_access.get() };
        // SAFETY: the state says that the waker is there, and the lock is held.
        is_waiting(state, end).then(|| unsafe { self.waker(end).read() })
    }

    /// Unlocks with a state that is not open, wakes the other end, and drops this end's waker.
    ///
    /// # Safety
    ///
    /// `state` came from `lock`. After `SENT` or `LEFT`, this end is not used again.
    #[inline]
    unsafe fn settle(&mut self, state: u8, next: u8) {
        // Neither end has stored a waker.
        if state == OPEN {
            return self.unlock(next);
        }
        // SAFETY: the lock is held, and `next` names no waker.
        let _own = unsafe { self.take_waker(state, END) };
        // SAFETY: as above.
        let other = unsafe { self.take_waker(state, Self::OTHER) };
        // Waking and dropping a waker run foreign code, so both come after the unlock.
        self.unlock(next);
        if let Some(waker) = other {
            spin::note_wake_up(self.0.addr().get());
            wake(waker);
        }
    }

    /// Frees the cell, and returns the value that was sent.
    ///
    /// # Safety
    ///
    /// `state` is the cell's and has one end. This end is not used again.
    #[inline]
    unsafe fn free(&mut self, state: u8) -> Option<T> {
        // SAFETY: the other end is gone, so the box is ours. It drops none of its contents.
        unsafe {
            let value = (state == SENT).then(|| self.value().read());
            drop(Box::from_raw(self.0.as_ptr()));
            value
        }
    }

    /// Gives up this end, and returns the value if one was sent to it.
    ///
    /// # Safety
    ///
    /// `seen` was read from the cell. This end is not used again.
    #[inline]
    unsafe fn leave(&mut self, seen: u8) -> Option<T> {
        // The only end left has nobody to lock out.
        let state = if has_one_end(seen) { seen } else { self.lock() };
        // SAFETY: this end is not used again, and a state with both ends came from `lock`.
        unsafe {
            if has_one_end(state) {
                return self.free(state);
            }
            self.settle(state, LEFT);
        }
        None
    }

    /// Whether a value was sent, the receiver has closed, or the other end is gone.
    pub(crate) fn is_settled(&self) -> bool {
        !is_open(self.state())
    }

    /// Like `is_settled`. If the channel is not settled yet, `waker` is woken once it is.
    #[inline(always)]
    pub(crate) fn poll_settled(&mut self, waker: Option<&Waker>) -> bool {
        let seen = self.state();
        let is_settled = !is_open(seen)
            || waker.is_some_and(|waker| !self.has_stored(seen, waker) && self.register(waker));
        if is_settled {
            self.1.end();
        } else {
            self.1.sleeps_on::<Self>(self.0.addr().get(), waker);
        }
        is_settled
    }

    /// Tells the stall report where this end is waited on.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn waits_here(&mut self) {
        self.1 = Trace::here();
    }

    /// Whether this very waker was in the cell when its state was `seen`.
    fn has_stored(&self, seen: u8, waker: &Waker) -> bool {
        // SAFETY: this end has written a waker there, and the other end only reads its bytes.
        // `will_wake` compares two addresses, and follows neither.
        is_waiting(seen, END) && unsafe { &*self.waker(END) }.will_wake(waker)
    }

    /// Stores `waker`, unless the channel has been settled meanwhile. Says whether it has been.
    #[inline(never)]
    fn register(&mut self, waker: &Waker) -> bool {
        // Cloning and dropping a waker run foreign code, so both happen outside the lock.
        let fresh = waker.clone();
        let state = self.lock();
        if !is_open(state) {
            self.unlock(state);
            return true;
        }
        // SAFETY: the lock is held, and the slot is filled again below.
        let _stale = unsafe { self.take_waker(state, END) };
        // SAFETY: the lock is held, and the slot is this end's.
        unsafe { self.waker(END).write(fresh) };
        self.unlock(state | END);
        false
    }

    /// Drops this end's waker, if it has stored one.
    #[inline]
    pub(crate) fn forget_waker(&mut self) {
        self.1 = Trace::nowhere();
        if is_waiting(self.state(), END) {
            let state = self.lock();
            // SAFETY: the lock is held, and the next state does not name the waker.
            let waker = unsafe { self.take_waker(state, END) };
            self.unlock(if waker.is_some() { state & !END } else { state });
        }
    }
}

impl<T> SendingEnd<T> {
    #[inline]
    pub(crate) fn send(self, value: T) -> Result<(), T> {
        self.1.end();
        let mut this = ManuallyDrop::new(self);
        // SAFETY: the receiver touches the value only after `SENT`. On every path the value is
        // either published or read back, and then this end is not used again.
        unsafe {
            // The value goes in before the lock is taken, to keep a large copy out of the critical
            // section.
            this.value().write(value);
            let state = this.lock();
            if is_open(state) {
                this.settle(state, SENT);
                return Ok(());
            }
            let value = this.value().read();
            // A receiver that has only closed is still alive, and will free the cell.
            if state == CLOSED {
                this.unlock(LEFT);
            } else {
                this.free(LEFT);
            }
            Err(value)
        }
    }
}

impl<T> ReceivingEnd<T> {
    pub(crate) fn refusals(&self) -> &Refusals {
        // SAFETY: this end keeps the cell alive.
        unsafe { &(*self.0.as_ptr()).refusals }
    }

    pub(crate) fn has_value(&self) -> bool {
        self.state() == SENT
    }

    pub(crate) fn close(&mut self) {
        match self.lock() {
            // SAFETY: the state came from `lock`.
            state if is_open(state) => unsafe { self.settle(state, CLOSED) },
            state => self.unlock(state),
        }
    }

    /// Gives up this end, and returns the value if one was sent.
    #[inline]
    pub(crate) fn into_value(self) -> Option<T> {
        self.1.end();
        let mut this = ManuallyDrop::new(self);
        let seen = this.word().load(Acquire);
        // SAFETY: this end is consumed, and not dropped.
        unsafe { this.leave(seen) }
    }
}

impl<T, const END: u8> Drop for End<T, END> {
    #[inline]
    fn drop(&mut self) {
        let seen = self.word().load(Acquire);
        // SAFETY: this end is being dropped.
        drop(unsafe { self.leave(seen) });
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests;
