//! The receivers' end: taking a message. Nothing here waits.
//!
//! A receive goes only as far as it has to:
//!
//! 1. [`Engine::pop_as`] takes the ring's oldest message, under the head lock or, on `mpsc`, none.
//! 2. If a sender is asleep or a segment can be freed, it then takes the tail lock to see to that.
//! 3. If the ring was empty and `must_ask_tail` is set, it looks under the tail lock for a message
//!    that was put back, for a rendezvous's message or offer, and for the end of the channel.
//!
//! A message is copied out before it is counted in `received`, because the count frees its slot.

use alloc::collections::VecDeque;
use core::sync::atomic::AtomicUsize;

use super::buffer::{Reader, Segment, SlotLayout};
use super::cell::ErasedCell;
use super::{Engine, LockedTail, MESSAGE, OFFERS, ROOM_WANTED, Tail, announce_message, rendezvous};
use crate::queue::Choice;
use crate::sys::atomic::Ordering::{Relaxed, Release};
use crate::sys::{Cell, ShortLock, UnsafeCell};

/// The [`Inbox`] behind the head lock, which the only receiver of a channel can do without.
#[repr(C)]
pub(super) struct Head {
    inbox: UnsafeCell<Inbox>,
    /// The value of `received` when a receiver last went to sleep. It only decides whether to spin,
    /// so loom need not model it.
    slept_at: AtomicUsize,
    lock: ShortLock,
    has_one_receiver: bool,
    is_unbounded: bool,
}

// SAFETY: one thread at a time has the inbox, by the lock or by the contract of `new`.
unsafe impl Sync for Head {}

// No foreign code runs on the inbox, so a panic never shows a half-made change.
impl core::panic::UnwindSafe for Head {}
impl core::panic::RefUnwindSafe for Head {}

/// The messages that wait to be received.
pub(super) struct Inbox {
    pub(super) reader: Reader,
    /// Messages that were [put back](super::put_back), each in a segment of its own. They come
    /// before those of the ring.
    pub(super) returned: VecDeque<Segment>,
}

impl Head {
    /// # Safety
    ///
    /// If the channel `has_one_receiver`, no two calls that take messages from it ever overlap.
    pub(super) unsafe fn new(reader: Reader, has_one_receiver: bool, is_unbounded: bool) -> Self {
        let returned = VecDeque::new();
        Self {
            inbox: UnsafeCell::new(Inbox { reader, returned }),
            slept_at: AtomicUsize::new(0),
            lock: ShortLock::new(),
            has_one_receiver,
            is_unbounded,
        }
    }

    /// Runs `section` on the inbox. Only a call that takes messages may use this, because the lock
    /// does not keep out the one receiver of `mpsc`.
    pub(super) fn lock<R>(&self, section: impl FnOnce(&mut Inbox) -> R) -> R {
        let _guard = self.lock.lock();
        // SAFETY: the lock keeps out other receivers, unless there is only the caller.
        section(unsafe { &mut *self.inbox.get() })
    }
}

impl Engine {
    /// Whether this is a channel of `mpsc`.
    pub(crate) fn has_one_receiver(&self) -> bool {
        self.head.has_one_receiver
    }

    /// Whether this is a bounded channel of `mpsc`. The order evens out its senders' shares, so its
    /// receiver need not [defer](crate::wait::Step::defers_wake_up), which is slower.
    pub(crate) fn serves_senders_in_order(&self) -> bool {
        self.head.has_one_receiver && !self.head.is_unbounded
    }

    /// Moves the ring's oldest message to `out`, and says whether there was one.
    ///
    /// `layout` is the channel's own, or `None` to have it looked up. As a constant, it turns the
    /// copy into a few moves.
    #[inline(always)]
    pub(super) fn pop_as(&self, layout: Option<&SlotLayout>, out: ErasedCell<'_>) -> bool {
        let guard = (!self.head.has_one_receiver).then(|| self.head.lock.lock());
        // SAFETY: the lock keeps out other receivers, unless there is only the caller.
        let reader = unsafe { &mut (*self.head.inbox.get()).reader };
        let layout = layout.unwrap_or(reader.layout);
        if !reader.has_message(layout, || self.buffered() > 0) {
            return false;
        }
        // SAFETY: there is a message.
        let has_left_segment = unsafe { reader.pop(layout, out) };
        // The guard is dropped here, because the tail lock must not be taken under the head lock.
        let before = match guard {
            Some(_guard) => self.count_under_lock(),
            None => self.received.fetch_add(MESSAGE, Release),
        };
        if before & ROOM_WANTED != 0 || has_left_segment && self.head.is_unbounded {
            self.finish_pop(out);
        }
        true
    }

    /// Under the head lock: counts a received message, and returns the word as it was. Every other
    /// change to the word is made under that lock too, or by the caller, so a load and a store do.
    #[inline(always)]
    fn count_under_lock(&self) -> usize {
        let before = self.received.load(Relaxed);
        self.received.store(before.wrapping_add(MESSAGE), Release);
        before
    }

    /// Under the tail lock: changes [`ROOM_WANTED`], which must have the opposite value now.
    pub(super) fn set_room_wanted(&self, is_wanted: bool) {
        self.is_room_wanted.store(is_wanted, Relaxed);
        // Without the head lock, the store of `count_under_lock` could overwrite this change. The
        // receiver that takes no lock counts by `fetch_add`, which cannot.
        let _guard = self.head.lock.lock();
        self.received.fetch_xor(ROOM_WANTED, Relaxed);
    }

    /// Wakes a sender or frees a segment. If the waker panics, the message in `out` is put back.
    #[cold]
    fn finish_pop(&self, out: ErasedCell<'_>) {
        self.put_back_on_panic(None, out, || self.after_freeing(1));
    }

    /// Says whether it has moved a message to `out`, or found that the channel has ended.
    ///
    /// An arm of a select on a rendezvous gives its `own` choice, which taking a message makes. The
    /// arm also gets `true`, without a message, if the choice has been made for another arm.
    #[inline(never)]
    pub(super) fn take(&self, out: ErasedCell<'_>, own: Option<&Choice>) -> bool {
        self.has_capacity && self.pop_as(None, out) || self.take_from_tail(out, own)
    }

    /// The rest of [`Engine::take`], for a receiver that has found the ring empty.
    #[inline]
    pub(super) fn take_from_tail(&self, out: ErasedCell<'_>, own: Option<&Choice>) -> bool {
        self.must_ask_tail.load(Relaxed) && self.take_under_tail_lock(out, own)
    }

    #[inline(never)]
    fn take_under_tail_lock(&self, out: ErasedCell<'_>, own: Option<&Choice>) -> bool {
        // The allocator is foreign code, so these segments are freed after the unlock.
        let (mut _spare, mut _emptied) = (None, None);
        let section = |queue: &mut LockedTail<'_>| {
            // The ring is tried again, because a message may have been sent just before the close.
            // The length is exact only under both locks, and making the choice commits to a message.
            let pop = |inbox: &mut Inbox| {
                let may_take = self.len() > 0 && Choice::pair(own, None);
                if may_take {
                    _emptied = self.pop_oldest(inbox, out);
                }
                may_take
            };
            if self.len() > 0 && self.head.lock(pop) {
                self.announce_freed(queue, 1);
                _spare = self.trim(queue.state);
            } else {
                rendezvous::take_offer(queue, out, own);
            }
            if !out.has_message() && own.is_some_and(Choice::is_made) {
                // Another arm has won, so this arm's wake-up goes to the next receiver.
                if self.has_message(queue) {
                    announce_message(queue);
                }
                return true;
            }
            if !self.has_message(queue) && !self.is_closed() {
                self.must_ask_tail.store(false, Relaxed);
            }
            out.has_message() || self.has_ended(queue.state)
        };
        self.put_back_on_panic(own, out, || self.queue.lock(section))
    }

    /// [`Engine::pop_as`] for a caller that holds the head lock, and sees to the senders itself.
    #[inline]
    pub(super) fn pop_locked(&self, inbox: &mut Inbox, out: ErasedCell<'_>) -> bool {
        let (layout, reader) = (inbox.reader.layout, &mut inbox.reader);
        let has_message = reader.has_message(layout, || self.buffered() > 0);
        if has_message {
            // SAFETY: there is a message.
            unsafe { reader.pop(layout, out) };
            self.count_under_lock();
        }
        has_message
    }

    /// Moves up to `most` messages from the ring to the array at `target`, under one hold of the
    /// head lock, and counts them. [`Engine::after_batch`] has to follow.
    ///
    /// # Safety
    ///
    /// `target` has room for `most` of this channel's messages.
    pub(super) unsafe fn pop_batch(&self, target: *mut u8, most: usize) -> usize {
        self.head.lock(|inbox| {
            let size = inbox.reader.layout.size;
            let pop = |index: &usize| {
                let is_full = Cell::new(false);
                // SAFETY: the index is below `most`. The caller takes over the messages counted.
                let out = unsafe { ErasedCell::new(&is_full, target.add(index * size)) };
                self.pop_locked(inbox, out)
            };
            (0..most).take_while(pop).count()
        })
    }

    /// Runs wakers, so the caller first has to own the messages of its batch.
    pub(super) fn after_batch(&self, freed: usize) {
        // A sender that set the flag before the batch took the head lock is seen here. A later one
        // sees the freed slots.
        if self.head.is_unbounded || self.received.load(Relaxed) & ROOM_WANTED != 0 {
            self.after_freeing(freed);
        }
    }

    /// Wakes senders for the slots, and gives back the memory that is no longer needed.
    fn after_freeing(&self, freed: usize) {
        let mut spare = self.queue.lock(|queue| {
            self.announce_freed(queue, freed);
            (self.head.is_unbounded).then(|| self.trim(queue.state))?
        });
        // A batch can empty several segments. Each is freed while the lock is not held.
        while spare.take().is_some() && freed > 1 {
            spare = self.queue.lock_state(|tail, _| self.trim(tail));
        }
    }

    /// A rendezvous has room for each receiver that sleeps, not for each message that leaves.
    fn announce_freed(&self, queue: &mut LockedTail<'_>, freed: usize) {
        if !self.is_rendezvous() {
            self.announce_room(queue, freed);
        }
    }

    /// Whether a message or an offer waits. It may still count a message that another receiver is
    /// taking, which causes a spurious wake-up at worst.
    pub(super) fn has_message(&self, queue: &LockedTail<'_>) -> bool {
        self.len() > 0 || !queue.is_empty(OFFERS)
    }

    /// Whether no more can be sent, even through a permit.
    fn has_ended(&self, tail: &Tail) -> bool {
        self.is_closed() && tail.reserved == 0
    }

    /// Whether a receiver has to sleep. If so, the caller joins the queue before it unlocks, and
    /// every later send looks for it.
    #[inline]
    pub(super) fn is_still_empty(&self, tail: &mut Tail) -> bool {
        // `sent` is exact under the tail lock. A stale `received` only makes the receiver try again.
        let received = self.received.load(Relaxed) & !ROOM_WANTED;
        let is_empty = received == self.sent.load(Relaxed)
            && self.returned.load(Relaxed) == 0
            && !self.has_ended(tail);
        if is_empty {
            tail.writer.forbid_quick_pushes();
            self.head.slept_at.store(received, Relaxed);
        }
        is_empty
    }

    /// Whether a message has been received since a receiver last went to sleep. If not, no sender is
    /// likely to be running.
    pub(super) fn is_flowing(&self) -> bool {
        self.received.load(Relaxed) & !ROOM_WANTED != self.head.slept_at.load(Relaxed)
    }

    /// Repeats an `attempt` that found the channel empty for a moment, if that has lately paid.
    pub(super) fn spin_for_message(&self, mut attempt: impl FnMut() -> bool) -> bool {
        // The offers of a rendezvous are not counted, so `is_flowing` says nothing about one.
        if self.has_capacity && !self.is_flowing() {
            return false;
        }
        self.spin(false, || attempt().then_some(())).is_some()
    }
}
