//! Telling one primitive from another.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// A primitive. The number tells it from those that had its address before.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Resource {
    pub(super) address: usize,
    pub(super) number: u32,
}

const HAS_UNSEEN_SOURCES: u32 = 1;
const NUMBER: u32 = 2;

/// A number that a queue gets when it is first used, so that the record of a forgotten guard says
/// nothing of the next lock at that address. The lowest bit is a flag. The word fills the queue's padding.
pub(crate) struct Identity(AtomicU32);

impl Identity {
    pub(crate) const fn new() -> Self {
        Self(AtomicU32::new(0))
    }

    /// The semaphore has had `add_permits` or a `LightSwitch`, so permits may come from others than its holders.
    pub(crate) fn has_unseen_sources(&self) {
        if !self.are_sources_unseen() {
            self.0.fetch_or(HAS_UNSEEN_SOURCES, Relaxed);
        }
    }

    #[inline]
    pub(super) fn are_sources_unseen(&self) -> bool {
        self.0.load(Relaxed) & HAS_UNSEEN_SOURCES != 0
    }

    #[inline]
    pub(super) fn resource(&self) -> Resource {
        while self.0.load(Relaxed) < NUMBER {
            self.take_number();
        }
        Resource {
            address: core::ptr::from_ref(self).addr(),
            number: self.0.load(Relaxed) / NUMBER,
        }
    }

    #[cold]
    fn take_number(&self) {
        static NEXT: AtomicU32 = AtomicU32::new(NUMBER);
        let number = NEXT.fetch_add(NUMBER, Relaxed);
        let numbered = |word| (word < NUMBER).then_some(word | number);
        let _ = self.0.fetch_update(Relaxed, Relaxed, numbered);
    }
}

/// The type of a primitive, by whose module a report calls it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Label(Option<fn() -> &'static str>);

impl Label {
    pub(crate) fn of<T: ?Sized>() -> Self {
        Self(Some(core::any::type_name::<T>))
    }

    #[inline]
    pub(super) fn path(self) -> &'static str {
        self.0.map_or("", |type_name| type_name())
    }

    /// Whether the type is this crate's timer, or a select's arm that holds it.
    #[inline]
    pub(super) fn is_timer(self) -> bool {
        self.path().ends_with("::Alarm") || self.path().ends_with("::Alarm>")
    }
}
