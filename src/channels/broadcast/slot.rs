//! One message, which its receivers reach without the queue's lock.
//!
//! The word counts the receivers that have yet to read the message, beside two flags.
//!
//! | The word | The value belongs to | A receiver that comes |
//! |---|---|---|
//! | zero | the sender, or whoever made the word zero | finds no message |
//! | one reader | nobody | makes the word zero, and takes the value |
//! | several readers | nobody | sets `CLONING`, clones the value, and counts itself out |
//! | `CLONING`, with readers | the receiver that set the flag | waits |
//! | `CLONING`, without: evicted meanwhile | the same | finds no message |
//!
//! Whoever makes the word zero gets a [`Last`], and with it the value. So an eviction that races a
//! clone cannot drop the value under the cloner: the flag keeps the word above zero until the clone
//! has ended.
//!
//! The value need not be `Sync`, so each clone has to come after the one before, and the taking
//! after all. That is why every read-modify-write of the word is `AcqRel`.

use core::panic::{RefUnwindSafe, UnwindSafe};

use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{AcqRel, Acquire, Release};
use crate::sys::{UnsafeCell, section};

/// A receiver is cloning the value, which need not be `Sync`.
const CLONING: usize = 1;
/// Other receivers may be asleep until that clone has ended.
const AWAITED: usize = 2;
const READER: usize = 4;

pub(super) const MAX_READERS: usize = usize::MAX / READER;

pub(super) struct Slot<T> {
    word: AtomicUsize,
    value: UnsafeCell<Option<T>>,
}

// SAFETY: one thread at a time has the value: its writer, the one that set `CLONING`, or the last.
unsafe impl<T: Send> Sync for Slot<T> {}

impl<T> UnwindSafe for Slot<T> {}
impl<T> RefUnwindSafe for Slot<T> {}

/// The right to [take](Slot::take) the value of the slot that gave it.
pub(super) struct Last(());

/// What a receiver gets when it comes to a slot.
pub(super) enum Access {
    /// The slot is not written yet, or was evicted.
    Missing,
    /// Another receiver is cloning the value.
    Busy,
    /// The receiver may clone the value, and then has to call [`Slot::end_clone`].
    Clone,
    Take(Last),
}

impl<T> Slot<T> {
    pub(super) fn new() -> Self {
        Self {
            word: AtomicUsize::new(0),
            value: UnsafeCell::new(None),
        }
    }

    /// # Safety
    ///
    /// The slot is new, or its block has been unshared since it was finished. Nobody else writes it.
    pub(super) unsafe fn write(&self, value: T, readers: usize) {
        // SAFETY: while the word is zero, the others read only that.
        unsafe { self.value.get().write(Some(value)) };
        self.word.store(readers * READER, Release);
    }

    pub(super) fn has_readers(&self) -> bool {
        self.word.load(Acquire) >= READER
    }

    #[inline]
    pub(super) fn access(&self) -> Access {
        let mut word = self.word.load(Acquire);
        loop {
            let (next, access) = match word {
                ..READER => return Access::Missing,
                READER => (0, Access::Take(Last(()))),
                _ if word & CLONING != 0 => return Access::Busy,
                _ => (word | CLONING, Access::Clone),
            };
            match self.word.compare_exchange(word, next, AcqRel, Acquire) {
                Ok(_) => return access,
                Err(seen) => word = seen,
            }
        }
    }

    /// # Safety
    ///
    /// The caller got [`Access::Clone`], and has not ended that.
    pub(super) unsafe fn clone_value(&self) -> Option<T>
    where
        T: Clone,
    {
        // SAFETY: `CLONING` keeps other receivers away, and the word from becoming zero.
        unsafe { &*self.value.get() }.clone()
    }

    /// Lets others clone, and says whether any have to be woken. If so the caller is still counted,
    /// so that a waker's panic cannot cost it the message, and has to [leave](Self::leave).
    ///
    /// # Safety
    ///
    /// As for [`Slot::clone_value`].
    #[inline]
    pub(super) unsafe fn end_clone(&self) -> (Option<Last>, bool) {
        let (old, last) = self.change(|word| match word & AWAITED {
            0 => (word - CLONING).saturating_sub(READER),
            _ => word - CLONING - AWAITED,
        });
        section::ended(self);
        (last, old & AWAITED != 0)
    }

    /// Whether a receiver is cloning the value. If so, it will learn that it has others to wake.
    pub(super) fn await_clone(&self) -> bool {
        let flagged = |word| (word & CLONING != 0).then_some(word | AWAITED);
        self.word.fetch_update(AcqRel, Acquire, flagged).is_ok()
    }

    pub(super) fn is_busy(&self) -> bool {
        self.word.load(Acquire) & CLONING != 0
    }

    /// Counts out one reader, unless an eviction has done so.
    pub(super) fn leave(&self) -> Option<Last> {
        (self.change(|word| word.checked_sub(READER).unwrap_or(word))).1
    }

    /// Counts out all readers. One that is cloning is then the last.
    pub(super) fn evict(&self) -> Option<Last> {
        self.change(|word| word % READER).1
    }

    /// # Safety
    ///
    /// `last` came from this slot, whose block the caller has held since.
    pub(super) unsafe fn take(&self, _last: Last) -> Option<T> {
        // SAFETY: the word is zero, so nobody else comes to the value.
        unsafe { (*self.value.get()).take() }
    }

    #[inline]
    fn change(&self, change: impl Fn(usize) -> usize) -> (usize, Option<Last>) {
        let (Ok(old) | Err(old)) =
            (self.word).fetch_update(AcqRel, Acquire, |word| Some(change(word)));
        (old, (old != 0 && change(old) == 0).then_some(Last(())))
    }
}
