//! Undoing a receive during which a waker has panicked.
//!
//! A receive frees a slot and wakes a sender. If that sender's waker panics, the receive unwinds and
//! cannot return its message. So that the message is not lost, it is *put back* at the front of the
//! channel. Its slot may have been filled again, so it goes into a box of its own, in
//! [`Inbox::returned`].
//!
//! While there is such a box:
//!
//! - the ring's reader is paused, so the receivers' fast path finds no message;
//! - `must_ask_tail` is set, so receivers go on to [`Engine::pop_oldest`];
//! - the message counts against the capacity, through `Engine::returned`.
//!
//! The boxes change only under both locks.

use super::buffer::Segment;
use super::cell::ErasedCell;
use super::recv::Inbox;
use super::{Engine, announce_message};
use crate::queue::Choice;
use crate::sys::Defer;
use crate::sys::atomic::Ordering::Relaxed;

impl Engine {
    /// Runs `run`, which may move a message to `out`. If a waker then panics, that message goes back
    /// to the front of the channel, and the select's choice that taking it made is undone.
    pub(super) fn put_back_on_panic<R>(
        &self,
        own: Option<&Choice>,
        out: ErasedCell<'_>,
        run: impl FnOnce() -> R,
    ) -> R {
        let on_panic = Defer(|| self.put_back(own, out));
        let result = run();
        core::mem::forget(on_panic);
        result
    }

    #[cold]
    fn put_back(&self, own: Option<&Choice>, message: ErasedCell<'_>) {
        if !message.has_message() {
            return;
        }
        own.inspect(|own| own.reopen());
        let layout = self.queue.lock_state(|tail, _| tail.writer.layout);
        let boxed = Segment::new(layout, 1);
        // SAFETY: the cell is full, and the box has room.
        unsafe { message.empty_into(boxed.first_message(layout), layout.size) };
        self.queue.lock(|queue| {
            self.must_ask_tail.store(true, Relaxed);
            // The quick pushes were allowed for a channel that had one more free slot.
            queue.state.writer.forbid_quick_pushes();
            self.head.lock(|inbox| {
                inbox.returned.push_front(boxed);
                self.note_returned(inbox);
            });
            announce_message(queue);
        });
    }

    /// Under both locks: takes the first message that was put back, or else the ring's oldest.
    /// Returns the emptied box, to be freed after the unlock.
    pub(super) fn pop_oldest(&self, inbox: &mut Inbox, out: ErasedCell<'_>) -> Option<Segment> {
        let Some(boxed) = inbox.returned.pop_front() else {
            self.pop_locked(inbox, out);
            return None;
        };
        let layout = inbox.reader.layout;
        // SAFETY: the box holds a message, which it does not drop.
        unsafe { out.fill_from(boxed.first_message(layout), layout.size) };
        self.note_returned(inbox);
        Some(boxed)
    }

    /// Under both locks: takes the ring's oldest message, even if older ones have been put back.
    pub(super) fn pop_past_returned(&self, inbox: &mut Inbox, out: ErasedCell<'_>) -> bool {
        inbox.reader.set_paused(false);
        let has_popped = self.pop_locked(inbox, out);
        self.note_returned(inbox);
        has_popped
    }

    fn note_returned(&self, inbox: &mut Inbox) {
        inbox.reader.set_paused(!inbox.returned.is_empty());
        self.returned.store(inbox.returned.len(), Relaxed);
    }
}

impl Inbox {
    /// For `force_send`, which has moved a message to `evicted` in order to free a slot of the
    /// ring, but has to return the oldest of all. If any were put back, the first of those goes to
    /// `evicted`, and the message from there becomes the last of them. `scratch` is empty, and is
    /// left so.
    pub(super) fn swap_for_oldest(&mut self, evicted: ErasedCell<'_>, scratch: ErasedCell<'_>) {
        let (layout, Some(oldest)) = (self.reader.layout, self.returned.front()) else {
            return;
        };
        assert!(evicted.has_message());
        let boxed = oldest.first_message(layout);
        // SAFETY: the box holds a message before and after, and all three places are distinct.
        unsafe {
            scratch.fill_from(boxed, layout.size);
            evicted.empty_into(boxed, layout.size);
            scratch.move_to(evicted, layout.size);
        }
        self.returned.rotate_left(1);
    }
}
