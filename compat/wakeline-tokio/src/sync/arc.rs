//! Casts between pointers to a wrapper and pointers to the wakeline type inside it.
//!
//! The owned methods take `Arc<Self>`, and wakeline's take an `Arc` of the inner type. Both wrappers
//! are `repr(transparent)` and have no destructor or invariant of their own, so one allocation can
//! serve as either.

use std::ptr;
use std::sync::Arc;

use wakeline::fifo;

use super::{RwLock, Semaphore};

// Casting a *reference* to an `Arc` also needs the `Arc` to be nothing but its pointer.
const _: () = assert!(size_of::<Arc<Semaphore>>() == size_of::<*const Semaphore>());
const _: () = assert!(size_of::<Arc<RwLock<str>>>() == size_of::<*const RwLock<str>>());

impl Semaphore {
    #[inline]
    pub(super) fn unwrap_arc(this: Arc<Self>) -> Arc<fifo::Semaphore> {
        // SAFETY: the pointer comes from `into_raw`, and `Self` is a transparent wrapper.
        unsafe { Arc::from_raw(Arc::into_raw(this).cast()) }
    }

    #[inline]
    pub(super) fn wrap_arc(inner: Arc<fifo::Semaphore>) -> Arc<Self> {
        // SAFETY: the pointer comes from `into_raw`, and `Self` is a transparent wrapper.
        unsafe { Arc::from_raw(Arc::into_raw(inner).cast()) }
    }

    #[inline]
    pub(super) fn wrap_ref(inner: &fifo::Semaphore) -> &Self {
        // SAFETY: `Self` is a transparent wrapper.
        unsafe { &*ptr::from_ref(inner).cast() }
    }

    #[inline]
    pub(super) fn wrap_arc_ref(inner: &Arc<fifo::Semaphore>) -> &Arc<Self> {
        // SAFETY: an `Arc` is only a pointer, and `wrap_arc` would give one with the same value.
        unsafe { &*ptr::from_ref(inner).cast() }
    }
}

impl<T: ?Sized> RwLock<T> {
    #[inline]
    pub(super) fn unwrap_arc(this: Arc<Self>) -> Arc<fifo::RwLock<T>> {
        // SAFETY: the pointer comes from `into_raw`, and `Self` is a transparent wrapper.
        unsafe { Arc::from_raw(Arc::into_raw(this) as *const fifo::RwLock<T>) }
    }

    #[inline]
    pub(super) fn wrap_arc_ref(inner: &Arc<fifo::RwLock<T>>) -> &Arc<Self> {
        // SAFETY: an `Arc` is only a pointer, and `Self` is a transparent wrapper, so both pointers
        // have the same address and the metadata of `T`.
        unsafe { &*ptr::from_ref(inner).cast() }
    }
}
