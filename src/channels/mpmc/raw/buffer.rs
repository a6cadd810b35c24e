//! The messages of a channel: a ring of segments, with a cursor for each end.
//!
//! A *segment* is one allocation of slots, and links to the next segment. No message is ever moved
//! to make room. Instead, a ring that has fewer slots than its limit gets a new segment whenever
//! the writer would otherwise enter one that is still in use. An unlimited ring also gives segments
//! back.
//!
//! # Stamps and laps
//!
//! Each segment holds a *lap* for each end: one bit, which that end flips whenever it enters the
//! segment. Each slot begins with a *stamp*, where the writer stores its lap once the message is in.
//!
//! | The stamp at the reader's cursor | The slot |
//! |---|---|
//! | is the reader's lap | holds the oldest message |
//! | is anything else | is empty: it was last written on the previous lap, or never |
//!
//! The reader therefore never has to clear a stamp, and never writes to a slot's cache line.
//!
//! # Who may touch what
//!
//! - **A slot** passes from the [`Writer`] to the [`Reader`] by its stamp, which is stored with
//!   `Release` and loaded with `Acquire`. So the reader never sees a half-written message.
//! - The slot passes back by the channel's count of received messages. From that count the caller
//!   works out how many messages are `buffered`, and tells the writer.
//! - **A link** is changed only by the writer, for its own segment, before it stamps the last slot.
//!   The reader follows the link after it has seen that stamp, so it never reads a link that is
//!   changing.
//! - **A segment** is freed only once all its messages have been counted as received. The reader
//!   moves on to the next segment before it counts the last of them, so its cursor never dangles.
//!
//! Zero-sized messages have no stamps, and their slots take no memory. For them the channel's count
//! of sent messages does the stamp's job, with the same orderings.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::mem::{ManuallyDrop, MaybeUninit, offset_of};
use core::ptr::NonNull;

use super::cell::ErasedCell;
use crate::sys::Cell;
use crate::sys::atomic::AtomicU8;
use crate::sys::atomic::Ordering::{Acquire, Release};

/// The limit of a ring that grows without bound, and shrinks again.
pub(super) const UNLIMITED: usize = usize::MAX;

/// The most slots in a ring, so that the difference of two wrapping counts is never in doubt. A ring
/// can reach it only where `usize` has 32 bits, with messages of a few bytes or none.
const MOST_SLOTS: usize = usize::MAX >> 3;

#[repr(C)]
struct Slot<T> {
    stamp: Stamp,
    message: MaybeUninit<T>,
}

struct Stamp {
    lap: AtomicU8,
    /// Stands for the message, whose bytes loom cannot watch.
    #[cfg(wakeline_loom)]
    message: crate::sys::UnsafeCell<()>,
}

/// All that the engine knows of a message type.
pub(super) struct SlotLayout {
    /// The size of a message.
    pub(super) size: usize,
    /// The offset of the message within its slot.
    offset: usize,
    /// The size of a slot.
    stride: usize,
    align: usize,
}

impl SlotLayout {
    #[inline(always)]
    pub(super) const fn of<T>() -> &'static Self {
        const {
            &if size_of::<T>() == 0 {
                Self {
                    size: 0,
                    offset: 0,
                    stride: 0,
                    align: 1,
                }
            } else {
                Self {
                    size: size_of::<T>(),
                    offset: offset_of!(Slot<T>, message),
                    stride: size_of::<Slot<T>>(),
                    align: align_of::<Slot<T>>(),
                }
            }
        }
    }

    /// How many slots go into a segment of about this size.
    fn fitting(&self, bytes: usize) -> usize {
        (bytes.checked_div(self.stride)).map_or(1 << 20, |count| count.max(1))
    }

    /// How many slots to allocate when a ring with this `limit` is made.
    pub(super) fn first_segment(&self, limit: usize, is_mpsc: bool) -> usize {
        const UP_FRONT: usize = 4 * 1024;
        match limit {
            _ if cfg!(wakeline_loom) => self.usual_segment(),
            UNLIMITED => self.fitting(512).min(self.usual_segment()),
            // Programs make an `mpsc` channel for each connection, and most of those never fill.
            _ if is_mpsc && self.size != 0 => self.fitting(UP_FRONT).min(16),
            // A small ring is allocated whole, and never has to grow.
            _ if limit.saturating_mul(self.size) <= UP_FRONT && self.size != 0 => limit,
            _ => self.fitting(UP_FRONT),
        }
    }

    fn largest_segment(&self) -> usize {
        self.fitting(32 * 1024)
    }

    /// The slots of a segment in a ring that shrinks, which keeps two of them. It is smaller on a
    /// 32-bit target, where memory is dearer.
    ///
    /// Under loom a segment has one slot, so that models reach the end of one. The push into a last
    /// slot is never quick, so models of quick pushes send messages of 16 bytes, which get four.
    fn usual_segment(&self) -> usize {
        match self.size {
            16 if cfg!(wakeline_loom) => 4,
            _ if cfg!(wakeline_loom) => 1,
            0 => self.largest_segment(),
            _ => self.largest_segment().min(usize::BITS as usize),
        }
    }
}

/// The start of a segment's allocation. Its `len` slots follow.
struct Header {
    next: Cell<NonNull<Self>>,
    first_slot: NonNull<u8>,
    len: usize,
    allocation: Layout,
    /// Each lap is read and written only by its own end.
    writer_lap: Cell<u8>,
    reader_lap: Cell<u8>,
}

/// A segment that is in no ring. Dropping it frees its memory, and drops no message.
pub(super) struct Segment(NonNull<Header>);

// SAFETY: a segment owns its memory. The typed handles are `Send` only if the messages are.
unsafe impl Send for Segment {}

impl Segment {
    pub(super) fn new(layout: &SlotLayout, len: usize) -> Self {
        assert!(len > 0);
        let slots = (layout.stride.checked_mul(len))
            .and_then(|bytes| Layout::from_size_align(bytes, layout.align).ok());
        let whole = slots.and_then(|slots| Layout::new::<Header>().extend(slots).ok());
        let (allocation, slots_offset) = whole.expect("a segment fits in memory");
        // SAFETY: the allocation is not empty, and has room for the header and `len` slots.
        unsafe {
            let start = NonNull::new(alloc(allocation));
            let start = start.unwrap_or_else(|| handle_alloc_error(allocation));
            let (header, first_slot) = (start.cast::<Header>(), start.add(slots_offset));
            header.write(Header {
                next: Cell::new(header),
                first_slot,
                len,
                allocation,
                writer_lap: Cell::new(0),
                reader_lap: Cell::new(0),
            });
            // An end flips its lap to 1 when it first enters, so a stamp of 0 reads as empty.
            for index in 0..if layout.size == 0 { 0 } else { len } {
                first_slot.add(index * layout.stride).cast().write(Stamp {
                    lap: AtomicU8::new(0),
                    #[cfg(wakeline_loom)]
                    message: crate::sys::UnsafeCell::new(()),
                });
            }
            Self(header)
        }
    }

    /// Where the message of the first slot goes, for a segment that serves as a box.
    pub(super) fn first_message(&self, layout: &SlotLayout) -> *mut u8 {
        let slot = self.header().first_slot.as_ptr();
        slot.wrapping_add(layout.offset)
    }

    fn header(&self) -> &Header {
        // SAFETY: the segment is alive.
        unsafe { self.0.as_ref() }
    }
}

impl Drop for Segment {
    fn drop(&mut self) {
        let allocation = self.header().allocation;
        // SAFETY: the segment is ours, and was allocated with this layout.
        unsafe { dealloc(self.0.as_ptr().cast(), allocation) };
    }
}

/// One end's position in a living ring. The fields of the fast paths come first.
#[repr(C)]
struct Cursor {
    slot: NonNull<u8>,
    /// How many slots follow this one in its segment.
    left: usize,
    lap: u8,
    segment: NonNull<Header>,
}

// SAFETY: a cursor moves messages in or out, and never shares one. The typed handles are `Send` only
// if the messages are.
unsafe impl Send for Cursor {}

impl Cursor {
    /// Enters `segment`, flipping the lap that this end keeps there.
    ///
    /// # Safety
    ///
    /// The segment lives for as long as the cursor is used in it.
    unsafe fn enter(segment: NonNull<Header>, own_lap: impl Fn(&Header) -> &Cell<u8>) -> Self {
        // SAFETY: the caller keeps the segment alive.
        let header = unsafe { segment.as_ref() };
        let lap = own_lap(header).get() ^ 1;
        own_lap(header).set(lap);
        Self {
            slot: header.first_slot,
            left: header.len - 1,
            lap,
            segment,
        }
    }

    fn header(&self) -> &Header {
        // SAFETY: no segment is freed while a cursor is in it.
        unsafe { self.segment.as_ref() }
    }

    /// # Safety
    ///
    /// The messages have a size, and the slot's segment lives for `'a`.
    #[inline(always)]
    unsafe fn stamp<'a>(&self) -> &'a Stamp {
        // SAFETY: the slot of a message that has a size begins with its stamp.
        unsafe { self.slot.cast().as_ref() }
    }

    /// The place of the current slot's message, which the caller is about to use.
    #[inline(always)]
    fn message(&self, layout: &SlotLayout) -> *mut u8 {
        // Tell loom of the access, so that it reports any race on the message.
        #[cfg(wakeline_loom)]
        if layout.size != 0 {
            // SAFETY: the messages have a size, and the cursor is in the segment.
            unsafe { self.stamp() }.message.get();
        }
        self.slot.as_ptr().wrapping_add(layout.offset)
    }

    /// Moves to the next slot of the segment, or says that there is none.
    #[inline(always)]
    fn advance(&mut self, layout: &SlotLayout) -> bool {
        let Some(left) = self.left.checked_sub(1) else {
            return false;
        };
        // SAFETY: another slot follows.
        (self.slot, self.left) = (unsafe { self.slot.add(layout.stride) }, left);
        true
    }
}

/// Makes the two ends of a ring of `first_len` slots that can grow to `limit`.
///
/// # Safety
///
/// The reader is not used once the writer has been dropped, and `layout` is the one that is given to
/// every method of either end.
pub(super) unsafe fn ring(
    layout: &'static SlotLayout,
    first_len: usize,
    limit: usize,
) -> (Writer, Reader) {
    let slots = first_len.min(limit);
    let first = ManuallyDrop::new(Segment::new(layout, slots)).0;
    // SAFETY: the writer owns the ring, and frees no segment that either cursor is in.
    let enter = |own_lap: fn(&Header) -> &Cell<u8>| unsafe { Cursor::enter(first, own_lap) };
    let writer = Writer {
        quick_until: usize::MAX,
        cursor: enter(|header| &header.writer_lap),
        layout,
        slots,
        limit,
    };
    let cursor = enter(|header| &header.reader_lap);
    (writer, Reader { cursor, layout })
}

/// The end that puts messages in. It owns the ring.
///
/// Its methods take `buffered`, the number of messages in the ring. That may be too high, and has to
/// come from an `Acquire` load of the reader's count.
#[repr(C)]
pub(super) struct Writer {
    /// A push is quick while `cursor.left` is above this, so a quick push has no counter to update.
    /// The push into a segment's last slot, before which the ring may have to grow, is never quick.
    quick_until: usize,
    cursor: Cursor,
    pub(super) layout: &'static SlotLayout,
    /// How many slots the ring has: at most `limit`.
    slots: usize,
    limit: usize,
}

impl Writer {
    /// The one test of the senders' fast path.
    #[inline(always)]
    pub(super) fn can_push_quickly(&self) -> bool {
        self.cursor.left > self.quick_until
    }

    /// Lets up to `count` pushes take the fast path, as far as the segment and the ring have room. A
    /// push that takes the slow path meanwhile uses up one of them too.
    pub(super) fn allow_quick_pushes(&mut self, count: usize, buffered: usize) {
        let count = count.min(self.limit - buffered);
        self.quick_until = self.cursor.left.saturating_sub(count);
    }

    /// Makes the next send take the slow path.
    pub(super) fn forbid_quick_pushes(&mut self) {
        self.quick_until = usize::MAX;
    }

    /// Whether the next push fills a segment, after which the ring may have to grow.
    pub(super) fn may_run_short(&self) -> bool {
        self.cursor.left == 0 && self.slots != self.limit
    }

    /// The length of the segment that has to be [inserted](Self::insert) before the next push.
    #[inline]
    pub(super) fn shortage(&self, buffered: usize) -> Option<usize> {
        if !self.may_run_short() || self.unused_segments(buffered).next().is_some() {
            return None;
        }
        assert!(self.slots < MOST_SLOTS, "a channel holds too many messages");
        Some(match self.limit {
            UNLIMITED => self.layout.usual_segment(),
            // A bounded ring doubles, until its segments are of the largest size.
            limit => (limit - self.slots).min(self.slots.min(self.layout.largest_segment())),
        })
    }

    /// Adds a segment, or returns it if it is no longer needed.
    pub(super) fn insert(&mut self, segment: Segment, buffered: usize) -> Option<Segment> {
        let len = segment.header().len;
        if self.shortage(buffered) != Some(len) {
            return Some(segment);
        }
        // The ring is below its limit, so the writer found its segment unused when it entered, and
        // the reader does not look at this link before the last slot is stamped.
        let segment = ManuallyDrop::new(segment);
        let after = self.cursor.header().next.replace(segment.0);
        segment.header().next.set(after);
        self.slots += len;
        None
    }

    /// Takes an unused segment out of an unlimited ring. One of the usual length stays, as a spare.
    pub(super) fn trim(&mut self, buffered: usize) -> Option<Segment> {
        if self.limit != UNLIMITED {
            return None;
        }
        let mut unused = self.unused_segments(buffered);
        let (spare, has_another) = (unused.next()?, unused.next().is_some());
        // Freeing the last spare would make a steady flow allocate at every segment.
        if spare.len == self.layout.usual_segment() && !has_another {
            return None;
        }
        let (len, after) = (spare.len, spare.next.get());
        drop(unused);
        // Neither cursor is in the spare, and the link to it is the writer's to change.
        let spare = self.cursor.header().next.replace(after);
        self.slots -= len;
        Some(Segment(spare))
    }

    /// The segments after the writer's that hold no message, and that the reader has therefore
    /// left. The messages lie in one stretch behind the cursor, so all slots ahead of it are free
    /// up to them.
    fn unused_segments(&self, buffered: usize) -> impl Iterator<Item = &Header> {
        let mut free = (self.slots - self.cursor.left - 1).saturating_sub(buffered);
        let mut segment = self.cursor.header();
        core::iter::from_fn(move || {
            // SAFETY: every segment of the ring is alive while the writer is borrowed.
            segment = unsafe { segment.next.get().as_ref() };
            free = free.checked_sub(segment.len)?;
            Some(segment)
        })
    }

    /// Whether [`Writer::push`] may be called.
    #[inline]
    pub(super) fn has_room(&self, buffered: usize) -> bool {
        buffered < self.limit && self.shortage(buffered).is_none()
    }

    /// Moves a message in.
    ///
    /// # Safety
    ///
    /// `message` is full, and the writer `has_room` or `can_push_quickly`.
    #[inline(always)]
    pub(super) unsafe fn push(&mut self, layout: &SlotLayout, message: ErasedCell<'_>) {
        // SAFETY: the messages have a size, and the segment lives while the writer is borrowed.
        let stamp = (layout.size != 0).then(|| unsafe { self.cursor.stamp() });
        let (lap, target) = (self.cursor.lap, self.cursor.message(layout));
        if !self.cursor.advance(layout) {
            self.enter_next_segment();
        }
        // SAFETY: the cell is full, and the slot is free, and so the writer's.
        unsafe { message.empty_into(target, layout.size) };
        if let Some(stamp) = stamp {
            stamp.lap.store(lap, Release);
        }
    }

    fn enter_next_segment(&mut self) {
        let next = self.cursor.header().next.get();
        // SAFETY: the segment is part of the ring.
        self.cursor = unsafe { Cursor::enter(next, |header| &header.writer_lap) };
        // `quick_until` was a position in the segment that has just been left.
        self.forbid_quick_pushes();
    }
}

/// Frees the segments and drops no message, as the last receiver has emptied the channel.
impl Drop for Writer {
    fn drop(&mut self) {
        let mut next = self.cursor.segment;
        loop {
            // The temporary frees the segment, once its link has been read.
            next = Segment(next).header().next.get();
            if next == self.cursor.segment {
                return;
            }
        }
    }
}

/// The end that takes messages out.
#[repr(C)]
pub(super) struct Reader {
    cursor: Cursor,
    pub(super) layout: &'static SlotLayout,
}

/// Added to the reader's lap, so that no stamp matches it.
const PAUSED: u8 = 2;

impl Reader {
    /// The one test of the receivers' fast path. `is_behind` compares the channel's two counts, and
    /// is asked only if the messages have no size.
    #[inline(always)]
    pub(super) fn has_message(
        &self,
        layout: &SlotLayout,
        is_behind: impl FnOnce() -> bool,
    ) -> bool {
        if layout.size == 0 {
            return self.cursor.lap & PAUSED == 0 && is_behind();
        }
        // SAFETY: the messages have a size, and the cursor is in the segment.
        unsafe { self.cursor.stamp() }.lap.load(Acquire) == self.cursor.lap
    }

    /// While it is paused, the reader finds no message. This sends receivers to the messages that
    /// were [put back](super::put_back), without another test on their fast path.
    pub(super) fn set_paused(&mut self, is_paused: bool) {
        self.cursor.lap = (self.cursor.lap & !PAUSED) | if is_paused { PAUSED } else { 0 };
    }

    /// Moves the oldest message out, and says whether that has finished a segment. The caller then
    /// counts the message, with `Release`.
    ///
    /// # Safety
    ///
    /// The reader `has_message`.
    #[inline(always)]
    pub(super) unsafe fn pop(&mut self, layout: &SlotLayout, out: ErasedCell<'_>) -> bool {
        // SAFETY: a stamped slot holds a message, and is the reader's until it has been counted.
        unsafe { out.fill_from(self.cursor.message(layout), layout.size) };
        if self.cursor.advance(layout) {
            return false;
        }
        self.enter_next_segment();
        true
    }

    #[cold]
    fn enter_next_segment(&mut self) {
        let next = self.cursor.header().next.get();
        // SAFETY: the writer settled this link before it stamped the last slot.
        self.cursor = unsafe { Cursor::enter(next, |header| &header.reader_lap) };
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::super::cell::MessageCell;
    use super::*;

    /// A ring of `T`, with the count that a channel would keep.
    struct Ring<T> {
        writer: Writer,
        reader: Reader,
        buffered: usize,
        _messages: core::marker::PhantomData<T>,
    }

    impl<T> Ring<T> {
        fn new(first_len: usize, limit: usize) -> Self {
            // SAFETY: they are dropped together.
            let (writer, reader) = unsafe { ring(SlotLayout::of::<T>(), first_len, limit) };
            Self {
                writer,
                reader,
                buffered: 0,
                _messages: core::marker::PhantomData,
            }
        }

        fn push(&mut self, message: T) -> bool {
            let layout = SlotLayout::of::<T>();
            if let Some(len) = self.writer.shortage(self.buffered) {
                let segment = Segment::new(layout, len);
                assert!(self.writer.insert(segment, self.buffered).is_none());
            }
            let has_room = self.writer.has_room(self.buffered);
            if has_room {
                // SAFETY: there is room, and the ring is of `T`.
                unsafe {
                    self.writer
                        .push(layout, MessageCell::holding(message).erase())
                };
                self.buffered += 1;
            }
            has_room
        }

        fn pop(&mut self) -> Option<T> {
            let (layout, out) = (SlotLayout::of::<T>(), MessageCell::empty());
            if self.reader.has_message(layout, || self.buffered > 0) {
                // SAFETY: there is a message, and the ring is of `T`.
                unsafe { self.reader.pop(layout, out.erase()) };
                self.buffered -= 1;
            }
            drop(self.writer.trim(self.buffered));
            out.take()
        }
    }

    #[test]
    fn a_ring_grows_to_exactly_its_limit_wherever_the_cursors_are() {
        let mut rng = fastrand::Rng::with_seed(1);
        for limit in [1, 2, 7, 8, 9, 63, 200, UNLIMITED] {
            let mut ring = Ring::<[u64; 64]>::new(3, limit);
            let (mut sent, mut received) = (0, 0);
            for round in 0..300 {
                for _ in 0..rng.usize(..=round) {
                    let has_room = sent - received < limit;
                    assert_eq!(ring.push([sent as u64; 64]), has_room);
                    sent += usize::from(has_room);
                }
                let pops = if round == 299 {
                    sent
                } else {
                    rng.usize(..=round)
                };
                for _ in 0..pops {
                    let expected = (received < sent).then_some([received as u64; 64]);
                    assert_eq!(ring.pop(), expected);
                    received += usize::from(expected.is_some());
                }
            }
            let two_segments = 2 * SlotLayout::of::<[u64; 64]>().usual_segment();
            let kept = if limit == UNLIMITED {
                two_segments
            } else {
                limit
            };
            assert_eq!(ring.writer.slots, kept);
        }
    }

    #[test]
    fn quick_pushes_stop_at_their_count_the_limit_and_the_end_of_the_segment() {
        for (count, buffered, quick) in [(2, 0, 2), (9, 7, 1), (9, 0, 3), (0, 0, 0)] {
            let mut ring = Ring::new(4, 8);
            assert!(!ring.writer.can_push_quickly());
            ring.writer.allow_quick_pushes(count, buffered);
            let pushes = (0_u8..).take_while(|&n| ring.writer.can_push_quickly() && ring.push(n));
            assert_eq!(pushes.count(), quick);
        }
    }

    #[test]
    fn a_segment_that_comes_too_late_is_returned() {
        let mut ring = Ring::<[u8; 40_000]>::new(1, UNLIMITED);
        let segment = || Segment::new(SlotLayout::of::<[u8; 40_000]>(), 1);
        assert_eq!(ring.writer.shortage(0), Some(1));
        assert!(!ring.writer.has_room(0));
        assert!(ring.writer.insert(segment(), 0).is_none());
        assert!(ring.writer.insert(segment(), 0).is_some());
    }

    #[test]
    fn a_paused_reader_finds_nothing() {
        fn check<T>(message: T) {
            let mut ring = Ring::new(2, 2);
            assert!(ring.push(message));
            ring.reader.set_paused(true);
            assert!(ring.pop().is_none());
            ring.reader.set_paused(false);
            assert!(ring.pop().is_some());
        }
        check(());
        check(1_u8);
    }

    #[test]
    #[should_panic = "too many messages"]
    fn a_ring_does_not_grow_beyond_what_its_counts_can_tell() {
        let mut ring = Ring::new(1, UNLIMITED);
        (ring.writer.slots, ring.buffered) = (MOST_SLOTS, MOST_SLOTS - 1);
        ring.push(());
    }

    #[test]
    fn slots_are_aligned_for_their_messages() {
        #[repr(align(256))]
        struct Aligned(u8);
        let mut ring = Ring::new(2, 3);
        for n in 0..7 {
            assert!(
                ring.writer.cursor.slot.cast::<Aligned>().is_aligned() && ring.push(Aligned(n))
            );
            assert_eq!(ring.pop().map(|message| message.0), Some(n));
        }
    }
}
