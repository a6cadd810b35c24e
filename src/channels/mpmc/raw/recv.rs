//! The receivers' end: taking a message, and putting one back. Nothing here waits.

use alloc::collections::VecDeque;
use core::sync::atomic::AtomicUsize;

use super::buffer::{Reader, Segment, Shape};
use super::parcel::Envelope;
use super::{Engine, MESSAGE, OFFERS, ROOM_WANTED, Section, Tail, announce_message};
use crate::queue::Choice;
use crate::sys::atomic::Ordering::{Relaxed, Release};
use crate::sys::{Cell, Defer, ShortLock, UnsafeCell};

/// The [`Inbox`] behind the head lock, which the only receiver of a channel can do without.
#[repr(C)]
pub(super) struct Head {
    inbox: UnsafeCell<Inbox>,
    /// The count of received messages when a receiver last went to sleep. It is only a hint.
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
    reader: Reader,
    /// Messages whose receive was undone by a waker's panic, each in a segment of its own. They come
    /// before those of the buffer, so the reader is paused while there are any.
    returned: VecDeque<Segment>,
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
    #[inline]
    pub(super) fn lock<R>(&self, section: impl FnOnce(&mut Inbox) -> R) -> R {
        // SAFETY: the lock keeps out other receivers, unless there is only the caller.
        self.exclude(|| section(unsafe { &mut *self.inbox.get() }))
    }

    /// Runs `section` under the head lock, so that it can change [`ROOM_WANTED`]. A receiver that
    /// holds this lock counts by a load and a store, which would otherwise overwrite the change. The
    /// receiver that takes no lock counts by `fetch_add`.
    #[inline]
    pub(super) fn exclude<R>(&self, section: impl FnOnce() -> R) -> R {
        let _guard = self.lock.lock();
        section()
    }
}

impl Inbox {
    /// For `force_send`, which has to evict the oldest message. If any have been put back, the first
    /// of them is older than the one in `evicted`. So it moves to `evicted`, and the message from
    /// there goes behind the others that were put back. `spare` is empty, and is left so.
    pub(super) fn swap_for_oldest_returned(&mut self, evicted: Envelope<'_>, spare: Envelope<'_>) {
        let (shape, Some(oldest)) = (self.reader.shape, self.returned.front()) else {
            return;
        };
        assert!(evicted.is_full());
        let boxed = oldest.first_message(shape);
        // SAFETY: the box holds a message before and after, and all three places are distinct.
        unsafe {
            spare.fill_from(boxed, shape.size);
            evicted.empty_into(boxed, shape.size);
            spare.move_to(evicted, shape.size);
        }
        self.returned.rotate_left(1);
    }
}

impl Engine {
    /// Whether this is a channel of `mpsc`.
    #[inline]
    pub(crate) fn has_one_receiver(&self) -> bool {
        self.head.has_one_receiver
    }

    /// Moves the oldest message of the buffer to `out`, and says whether there was one.
    ///
    /// `shape` is the channel's own, or `None` to have it looked up. As a constant, it turns the copy
    /// into a few moves.
    #[inline(always)]
    pub(super) fn pop_as(&self, shape: Option<&Shape>, out: Envelope<'_>) -> bool {
        let guard = (!self.head.has_one_receiver).then(|| self.head.lock.lock());
        // SAFETY: the lock keeps out other receivers, unless there is only the caller.
        let reader = unsafe { &mut (*self.head.inbox.get()).reader };
        let shape = shape.unwrap_or(reader.shape);
        if !reader.has_message(shape, || self.buffered() > 0) {
            return false;
        }
        // SAFETY: there is a message.
        let has_left_segment = unsafe { reader.pop(shape, out) };
        let before = match guard {
            Some(_guard) => self.count_under_lock(),
            None => self.received.fetch_add(MESSAGE, Release),
        };
        if before & ROOM_WANTED != 0 || has_left_segment && self.head.is_unbounded {
            self.finish_pop(out);
        }
        true
    }

    /// Counts a received message, and returns the word as it was.
    #[inline(always)]
    fn count_under_lock(&self) -> usize {
        let before = self.received.load(Relaxed);
        self.received.store(before.wrapping_add(MESSAGE), Release);
        before
    }

    /// Wakes a sender or frees a segment. If the waker panics, the message in `out` is put back.
    #[cold]
    fn finish_pop(&self, out: Envelope<'_>) {
        self.guarding(None, out, || self.after_freeing(1));
    }

    /// Says whether it has moved a message to `out`, or found that the channel has ended.
    ///
    /// An arm of a select on a rendezvous gives its `own` choice, which taking a message makes. It
    /// also gets `true`, without a message, if the choice has been made for another arm.
    #[inline(never)]
    pub(super) fn take(&self, out: Envelope<'_>, own: Option<&Choice>) -> bool {
        self.has_capacity && self.pop_as(None, out) || self.take_from_tail(out, own)
    }

    /// The rest of [`Engine::take`], for a receiver that has found the buffer empty.
    #[inline]
    pub(super) fn take_from_tail(&self, out: Envelope<'_>, own: Option<&Choice>) -> bool {
        self.must_ask_tail.load(Relaxed) && self.take_under_tail_lock(out, own)
    }

    #[inline(never)]
    fn take_under_tail_lock(&self, out: Envelope<'_>, own: Option<&Choice>) -> bool {
        // The allocator is foreign code, so these segments are freed after the unlock.
        let (mut _spare, mut _emptied) = (None, None);
        let section = |queue: &mut Section<'_>| {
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
                self.take_offer(queue, out, own);
            }
            if !out.is_full() && own.is_some_and(Choice::is_made) {
                // Another arm has won, so this arm's wake-up goes to the next receiver.
                if self.has_message(queue) {
                    announce_message(queue);
                }
                return true;
            }
            if !self.has_message(queue) && !self.is_closed() {
                self.must_ask_tail.store(false, Relaxed);
            }
            out.is_full() || self.has_ended(queue.state)
        };
        self.guarding(own, out, || self.queue.lock(section))
    }

    /// Under both locks. Returns the box that it has emptied, if the message had been put back.
    fn pop_oldest(&self, inbox: &mut Inbox, out: Envelope<'_>) -> Option<Segment> {
        let Some(boxed) = inbox.returned.pop_front() else {
            self.pop_locked(inbox, out);
            return None;
        };
        let shape = inbox.reader.shape;
        // SAFETY: the box holds a message, which it does not drop.
        unsafe { out.fill_from(boxed.first_message(shape), shape.size) };
        self.note_returned(inbox);
        Some(boxed)
    }

    #[inline]
    fn pop_locked(&self, inbox: &mut Inbox, out: Envelope<'_>) -> bool {
        let (shape, reader) = (inbox.reader.shape, &mut inbox.reader);
        let has_message = reader.has_message(shape, || self.buffered() > 0);
        if has_message {
            // SAFETY: there is a message.
            unsafe { reader.pop(shape, out) };
            self.count_under_lock();
        }
        has_message
    }

    /// Under both locks: takes the oldest message of the buffer, even if others have been put back.
    pub(super) fn pop_past_returned(&self, inbox: &mut Inbox, out: Envelope<'_>) -> bool {
        inbox.reader.set_paused(false);
        let has_popped = self.pop_locked(inbox, out);
        self.note_returned(inbox);
        has_popped
    }

    /// Moves up to `most` messages from the buffer to the array at `target`, under one hold of the
    /// head lock, and counts them. [`Engine::after_batch`] has to follow.
    ///
    /// # Safety
    ///
    /// `target` has room for `most` of this channel's messages.
    pub(super) unsafe fn pop_batch(&self, target: *mut u8, most: usize) -> usize {
        self.head.lock(|inbox| {
            let size = inbox.reader.shape.size;
            let mut pop = |index: &usize| {
                let is_full = Cell::new(false);
                // SAFETY: the contract. The caller takes over the messages that are counted.
                let out = unsafe { Envelope::new(&is_full, target.add(index * size)) };
                self.pop_locked(inbox, out)
            };
            (0..most).take_while(&mut pop).count()
        })
    }

    pub(super) fn after_batch(&self, freed: usize) {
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
        while spare.take().is_some() && freed > 1 {
            spare = self.queue.lock_state(|tail, _| self.trim(tail));
        }
    }

    /// A rendezvous has room for each receiver that sleeps, not for each message that leaves.
    fn announce_freed(&self, queue: &mut Section<'_>, freed: usize) {
        if !self.is_rendezvous() {
            self.announce_room(queue, freed);
        }
    }

    /// Runs `run`, which may move a message to `out`. If a waker then panics, that message goes back
    /// to the front of the channel, and the choice that taking it made is undone.
    #[inline]
    pub(super) fn guarding<R>(
        &self,
        own: Option<&Choice>,
        out: Envelope<'_>,
        run: impl FnOnce() -> R,
    ) -> R {
        let put_back = Defer(|| self.put_back(own, out));
        let result = run();
        core::mem::forget(put_back);
        result
    }

    #[cold]
    fn put_back(&self, own: Option<&Choice>, message: Envelope<'_>) {
        if !message.is_full() {
            return;
        }
        own.inspect(|own| own.reopen());
        let shape = self.queue.lock_state(|tail, _| tail.shape());
        let boxed = Segment::new(shape, 1);
        // SAFETY: the envelope is full, and the box has room.
        unsafe { message.empty_into(boxed.first_message(shape), shape.size) };
        self.queue.lock(|queue| {
            self.must_ask_tail.store(true, Relaxed);
            queue.state.forbid_quick_pushes();
            self.head.lock(|inbox| {
                inbox.returned.push_front(boxed);
                self.note_returned(inbox);
            });
            announce_message(queue);
        });
    }

    fn note_returned(&self, inbox: &mut Inbox) {
        inbox.reader.set_paused(!inbox.returned.is_empty());
        self.returned.store(inbox.returned.len(), Relaxed);
    }

    /// Whether a message or an offer waits. It may still count a message that another receiver is
    /// taking.
    #[inline]
    pub(super) fn has_message(&self, queue: &Section<'_>) -> bool {
        self.len() > 0 || !queue.is_empty(OFFERS)
    }

    /// Whether no more can be sent.
    #[inline]
    pub(super) fn has_ended(&self, tail: &Tail) -> bool {
        self.is_closed() && tail.reserved == 0
    }

    /// Whether a receiver has to sleep. If so, it joins in this section, and every later send looks
    /// for it.
    #[inline]
    pub(super) fn is_still_empty(&self, tail: &mut Tail) -> bool {
        // A count that is out of date only makes the receiver try again.
        let received = self.received.load(Relaxed) & !ROOM_WANTED;
        let is_empty = received == self.sent.load(Relaxed)
            && self.returned.load(Relaxed) == 0
            && !self.has_ended(tail);
        if is_empty {
            tail.forbid_quick_pushes();
            self.head.slept_at.store(received, Relaxed);
        }
        is_empty
    }

    /// Whether a message has come since a receiver last went to sleep. If not, no sender is likely
    /// to be running.
    #[inline]
    pub(super) fn is_flowing(&self) -> bool {
        self.received.load(Relaxed) & !ROOM_WANTED != self.head.slept_at.load(Relaxed)
    }

    /// Repeats an `attempt` that found the channel empty for a moment, if that has lately paid.
    #[inline]
    pub(super) fn spin_for_message(&self, mut attempt: impl FnMut() -> bool) -> bool {
        // The messages of a rendezvous are not counted.
        if self.has_capacity && !self.is_flowing() {
            return false;
        }
        self.spin(false, || attempt().then_some(())).is_some()
    }
}
