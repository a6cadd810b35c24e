//! The messages of a channel: a circle of segments, with a cursor for each end.
//!
//! A slot's `is_full` hands it from the [`Writer`] to the [`Reader`] and back, so the two share no
//! lock and no counter. No message is ever moved to make room. Instead, a circle that has fewer
//! slots than its limit gets a new segment whenever the writer would enter one that is still in use.
//!
//! Only the writer changes links, and only that of its own segment, before it fills the last slot.
//! The reader follows a link only after it has seen that slot full, and before it clears it.

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

use crate::sys::atomic::AtomicBool;
use crate::sys::atomic::Ordering::{Acquire, Release};
use crate::sys::{Cell, UnsafeCell};

/// The limit of a circle that grows without bound, and shrinks again.
pub(super) const UNLIMITED: usize = usize::MAX;

#[repr(C)]
struct Slot<T> {
    is_full: AtomicBool,
    message: UnsafeCell<MaybeUninit<T>>,
}

/// The start of a segment's allocation. Its `len` slots follow.
#[repr(C)]
struct Header<T> {
    next: Cell<NonNull<Self>>,
    len: usize,
    /// Kept here, so that freeing needs no `T`.
    layout: Layout,
    slots: [Slot<T>; 0],
}

/// An empty segment that is in no circle.
pub(super) struct Segment<T>(NonNull<Header<T>>);

impl<T> Segment<T> {
    /// The most slots in a segment.
    const LARGEST: usize = Self::fitting(32 * 1024);
    /// The slots of a segment in a circle that shrinks, which keeps two of them. Under loom it is
    /// small, so that models reach the end of one.
    const USUAL: usize = match Self::LARGEST {
        _ if cfg!(wakeline_loom) => 1,
        largest if largest < Self::LARGEST_USUAL => largest,
        _ => Self::LARGEST_USUAL,
    };
    /// Smaller on a 32-bit target, where memory is dearer.
    const LARGEST_USUAL: usize = usize::BITS as usize;

    const fn fitting(bytes: usize) -> usize {
        match bytes / size_of::<Slot<T>>() {
            0 => 1,
            count => count,
        }
    }

    fn layout(len: usize) -> Layout {
        let slots = Layout::array::<Slot<T>>(len);
        let whole = slots.and_then(|slots| Layout::new::<Header<T>>().extend(slots));
        whole.expect("a segment fits in memory").0
    }

    pub(super) fn new(len: usize) -> Self {
        assert!(len > 0);
        let layout = Self::layout(len);
        // SAFETY: the layout is not empty, and has room for the header and `len` slots.
        unsafe {
            let header = NonNull::new(alloc(layout).cast::<Header<T>>());
            let header = header.unwrap_or_else(|| handle_alloc_error(layout));
            header.write(Header {
                next: Cell::new(header),
                len,
                layout,
                slots: [],
            });
            for index in 0..len {
                let slot = slot(header, index).as_ptr();
                (&raw mut (*slot).is_full).write(AtomicBool::new(false));
                // Elsewhere the cell is nothing but its uninitialised message.
                #[cfg(wakeline_loom)]
                (&raw mut (*slot).message).write(UnsafeCell::new(MaybeUninit::uninit()));
            }
            Self(header)
        }
    }
}

impl<T> Drop for Segment<T> {
    fn drop(&mut self) {
        // SAFETY: the segment is ours, and was allocated with this layout.
        unsafe { dealloc(self.0.as_ptr().cast(), self.0.as_ref().layout) };
    }
}

/// # Safety
///
/// The segment is alive, and has a slot at `index`.
#[inline]
unsafe fn slot<T>(header: NonNull<Header<T>>, index: usize) -> NonNull<Slot<T>> {
    // SAFETY: the slots follow the header, whose size is a multiple of their alignment.
    unsafe { header.add(1).cast::<Slot<T>>().add(index) }
}

/// Whether a segment that the writer is not in holds no message. The reader has then left it.
///
/// # Safety
///
/// The segment is alive.
unsafe fn is_unused<T>(header: NonNull<Header<T>>) -> bool {
    // SAFETY: the contract.
    unsafe {
        let last = slot(header, header.as_ref().len - 1);
        !last.as_ref().is_full.load(Acquire)
    }
}

/// A slot of a living circle.
#[repr(C)]
struct Cursor<T> {
    slot: NonNull<Slot<T>>,
    /// The last slot of the segment.
    last: NonNull<Slot<T>>,
    segment: NonNull<Header<T>>,
}

// SAFETY: a cursor moves messages in or out, and never shares one.
unsafe impl<T: Send> Send for Cursor<T> {}

impl<T> Cursor<T> {
    /// # Safety
    ///
    /// The segment lives for as long as the cursor is used in it.
    #[inline]
    unsafe fn at_start_of(segment: NonNull<Header<T>>) -> Self {
        // SAFETY: the contract; no segment is empty.
        let (slot, last) = unsafe { (slot(segment, 0), slot(segment, segment.as_ref().len - 1)) };
        Self {
            slot,
            last,
            segment,
        }
    }

    #[inline]
    fn is_full(&self) -> bool {
        // SAFETY: the cursor's segment is alive.
        unsafe { self.slot.as_ref() }.is_full.load(Acquire)
    }

    #[inline]
    fn is_at_last(&self) -> bool {
        self.slot == self.last
    }

    /// Moves on, and returns the slot that it was at.
    ///
    /// # Safety
    ///
    /// That slot is the caller's, and the link of its segment is settled if it is the last.
    #[inline]
    unsafe fn advance<'a>(&mut self) -> &'a Slot<T> {
        let slot = self.slot;
        // SAFETY: the next slot or segment is part of the circle.
        unsafe {
            if self.is_at_last() {
                *self = Self::at_start_of(self.segment.as_ref().next.get());
            } else {
                self.slot = slot.add(1);
            }
            slot.as_ref()
        }
    }
}

/// The cursor that owns its circle. A destructor that named `T` would forbid a weak handle to outlive
/// what the messages borrow, so the part that has one is a cursor of any circle.
#[repr(transparent)]
struct OwningCursor<T>(AnyCircle, PhantomData<Cursor<T>>);

#[repr(transparent)]
struct AnyCircle(Cursor<()>);

impl<T> OwningCursor<T> {
    fn new(cursor: Cursor<T>) -> Self {
        let circle = AnyCircle(Cursor {
            slot: cursor.slot.cast(),
            last: cursor.last.cast(),
            segment: cursor.segment.cast(),
        });
        Self(circle, PhantomData)
    }
}

impl<T> Deref for OwningCursor<T> {
    type Target = Cursor<T>;

    #[inline(always)]
    fn deref(&self) -> &Cursor<T> {
        // SAFETY: it was made from a `Cursor<T>`, and all cursors have one layout.
        unsafe { NonNull::from(self).cast().as_ref() }
    }
}

impl<T> DerefMut for OwningCursor<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Cursor<T> {
        // SAFETY: as in `deref`.
        unsafe { NonNull::from(self).cast().as_mut() }
    }
}

/// A channel is emptied when its last receiver goes, so only the memory is left.
impl Drop for AnyCircle {
    fn drop(&mut self) {
        let mut next = self.0.segment;
        loop {
            let segment = Segment(next);
            // SAFETY: the circle is ours, this segment has not been freed yet, and the fields of a
            // header are where they are for any `T`.
            next = unsafe { segment.0.as_ref() }.next.get();
            if next == self.0.segment {
                return;
            }
        }
    }
}

/// Makes the two ends of a circle that holds at most `limit` messages.
///
/// # Safety
///
/// The reader is not used once the writer has been dropped.
pub(super) unsafe fn circle<T>(limit: usize) -> (Writer<T>, Reader<T>) {
    const UP_FRONT: usize = 4 * 1024;
    let len = match limit {
        _ if cfg!(wakeline_loom) => 1,
        UNLIMITED => Segment::<T>::fitting(512).min(Segment::<T>::USUAL),
        _ if limit <= UP_FRONT / size_of::<T>().max(1) => limit,
        _ => Segment::<T>::fitting(UP_FRONT),
    };
    let first = ManuallyDrop::new(Segment::new(len)).0;
    // SAFETY: the writer owns the circle, and frees no segment that either cursor is in.
    let (tail, head) = unsafe { (Cursor::at_start_of(first), Cursor::at_start_of(first)) };
    let writer = Writer {
        cursor: OwningCursor::new(tail),
        slots: len,
        limit,
    };
    (writer, Reader(head))
}

/// The end that puts messages in. It owns the circle.
#[repr(C)]
pub(super) struct Writer<T> {
    cursor: OwningCursor<T>,
    /// How many the circle has: at most `limit`.
    slots: usize,
    limit: usize,
}

impl<T> Writer<T> {
    /// Whether the circle holds as many messages as its limit.
    #[inline]
    pub(super) fn is_full(&self) -> bool {
        // Below the limit the writer is in a segment that it found unused. A look would be a miss.
        self.slots == self.limit && self.cursor.is_full()
    }

    /// The length of the segment that has to be [inserted](Self::insert) before the next push.
    #[inline]
    pub(super) fn shortage(&self) -> Option<usize> {
        if !self.cursor.is_at_last() || self.slots == self.limit || self.spare().is_some() {
            return None;
        }
        Some(match self.limit {
            UNLIMITED => Segment::<T>::USUAL,
            limit => (limit - self.slots)
                .min(self.slots)
                .min(Segment::<T>::LARGEST),
        })
    }

    /// Adds a segment, or returns it if another has got there first.
    pub(super) fn insert(&mut self, segment: Segment<T>) -> Option<Segment<T>> {
        // SAFETY: the segment is alive.
        let len = unsafe { segment.0.as_ref() }.len;
        if self.shortage() != Some(len) {
            return Some(segment);
        }
        let segment = ManuallyDrop::new(segment).0;
        // SAFETY: the circle is below its limit, so the writer entered its segment unused, and the
        // reader does not look at that link before the last slot is filled.
        unsafe {
            let link = &self.cursor.segment.as_ref().next;
            segment.as_ref().next.set(link.replace(segment));
        }
        self.slots += len;
        None
    }

    /// Takes a segment out of an unlimited circle, unless it is the one worth keeping spare.
    pub(super) fn trim(&mut self) -> Option<Segment<T>> {
        let spare = self.spare().filter(|_| self.limit == UNLIMITED)?;
        // SAFETY: both are in the circle. Neither cursor is in `spare`, and the link to it is the
        // writer's to change, as in `insert`.
        unsafe {
            let (len, after) = (spare.as_ref().len, spare.as_ref().next.get());
            let has_another = after != self.cursor.segment && is_unused(after);
            if len == Segment::<T>::USUAL && !has_another {
                return None;
            }
            self.cursor.segment.as_ref().next.set(after);
            self.slots -= len;
        }
        Some(Segment(spare))
    }

    /// The next segment, if it is unused.
    fn spare(&self) -> Option<NonNull<Header<T>>> {
        // SAFETY: both are in the circle.
        unsafe {
            let next = self.cursor.segment.as_ref().next.get();
            (next != self.cursor.segment && is_unused(next)).then_some(next)
        }
    }

    /// Moves the message in, unless the circle is full or short of a segment. `counted` runs just
    /// before the reader can see it.
    #[inline(always)]
    pub(super) fn push(&mut self, message: &mut Option<T>, counted: impl FnOnce()) -> bool {
        if self.is_full() || self.shortage().is_some() {
            return false;
        }
        let Some(source) = message else {
            return false;
        };
        // SAFETY: an empty slot is the writer's, and without a shortage its link is settled. The
        // message is moved once, by a copy that goes straight from where it is to the slot.
        let slot = unsafe {
            let slot = self.cursor.advance();
            core::ptr::copy_nonoverlapping(source, slot.message.get().cast(), 1);
            core::ptr::write(message, None);
            slot
        };
        counted();
        slot.is_full.store(true, Release);
        true
    }
}

/// The end that takes messages out.
pub(super) struct Reader<T>(Cursor<T>);

impl<T> Reader<T> {
    /// Whether the next pop leaves a segment behind.
    #[inline]
    pub(super) fn is_at_last(&self) -> bool {
        self.0.is_at_last()
    }

    /// Moves the oldest message to `out`, which is empty, and says whether there was one. Returning
    /// it instead would have it copied at every level of the calls.
    #[inline(always)]
    pub(super) fn pop(&mut self, out: &mut Option<T>) -> bool {
        if !self.0.is_full() {
            return false;
        }
        // SAFETY: a full slot holds a message and is the reader's, and the writer settled the link
        // before it filled the last. Once cleared, the slot is not touched.
        unsafe {
            let slot = self.0.advance();
            core::ptr::write(out, Some((*slot.message.get()).assume_init_read()));
            slot.is_full.store(false, Release);
        }
        true
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    fn push<T>(writer: &mut Writer<T>, message: T) -> bool {
        if let Some(len) = writer.shortage() {
            assert!(writer.insert(Segment::new(len)).is_none());
        }
        writer.push(&mut Some(message), || ())
    }

    fn pop<T>(reader: &mut Reader<T>) -> Option<T> {
        let mut message = None;
        assert_eq!(reader.pop(&mut message), message.is_some());
        message
    }

    #[test]
    fn a_circle_grows_to_exactly_its_limit_wherever_the_cursors_are() {
        let mut rng = fastrand::Rng::with_seed(1);
        for limit in [1, 2, 7, 8, 9, 63, 200, UNLIMITED] {
            // SAFETY: they are dropped together.
            let (mut writer, mut reader) = unsafe { circle::<[u64; 64]>(limit) };
            let (mut sent, mut received) = (0, 0);
            for round in 0..300 {
                for _ in 0..rng.usize(..=round) {
                    let has_room = sent - received < limit;
                    assert_eq!(push(&mut writer, [sent as u64; 64]), has_room);
                    sent += usize::from(has_room);
                }
                for _ in 0..if round == 299 {
                    sent
                } else {
                    rng.usize(..=round)
                } {
                    let expected = (received < sent).then_some([received as u64; 64]);
                    assert_eq!(pop(&mut reader), expected);
                    received += usize::from(expected.is_some());
                    drop(writer.trim());
                }
            }
            let kept = if limit == UNLIMITED {
                2 * 63.min(usize::BITS as usize)
            } else {
                limit
            };
            assert_eq!(writer.slots, kept);
        }
    }

    #[test]
    fn a_segment_that_comes_too_late_is_returned() {
        // SAFETY: the reader is not used.
        let (mut writer, _) = unsafe { circle::<[u8; 40_000]>(UNLIMITED) };
        assert_eq!(writer.shortage(), Some(1));
        assert!(!writer.push(&mut Some([0; 40_000]), || ()));
        assert!(writer.insert(Segment::new(1)).is_none());
        assert!(writer.insert(Segment::new(1)).is_some());
    }

    #[test]
    fn without_a_message_nothing_is_pushed() {
        // SAFETY: they are dropped together.
        let (mut writer, mut reader) = unsafe { circle::<u8>(2) };
        assert!(!writer.push(&mut None, || unreachable!()));
        assert_eq!(pop(&mut reader), None);
    }

    #[test]
    fn slots_are_aligned_for_their_messages() {
        #[repr(align(256))]
        struct Aligned(u8);
        // SAFETY: they are dropped together.
        let (mut writer, mut reader) = unsafe { circle(3) };
        for n in 0..7 {
            assert!(writer.cursor.slot.is_aligned() && push(&mut writer, Aligned(n)));
            assert_eq!(pop(&mut reader).map(|message| message.0), Some(n));
        }
    }
}
