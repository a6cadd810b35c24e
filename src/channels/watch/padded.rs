//! Keeps a word off the cache line of the fields that follow it.

use core::ops::Deref;

use crate::sys::atomic::AtomicUsize;

const GAP: usize = 64 - size_of::<usize>();

/// A word, and then a gap that puts the next field of a `repr(C)` struct 64 bytes further on.
///
/// Aligning to a cache line would separate the fields too, but would also pad both ends of the
/// channel's allocation, and programs make a channel for each connection.
#[repr(C)]
pub(super) struct Padded(AtomicUsize, [u8; GAP]);

impl Padded {
    pub(super) fn new() -> Self {
        Self(AtomicUsize::new(0), [0; GAP])
    }
}

impl Deref for Padded {
    type Target = AtomicUsize;

    #[inline]
    fn deref(&self) -> &AtomicUsize {
        &self.0
    }
}
