//! The hooks without the `diagnostics` feature: types of no size, and functions that do nothing.
//! `hooks.rs` and `scope.rs` say what each is for.

mod need;

use core::task::Waker;

pub(crate) use need::Need;

const _: () = {
    type Hooks = (Identity, Label, Trace, Held, Origin, Scope);
    assert!(
        size_of::<Hooks>() == 0 && align_of::<Hooks>() == 1 && !core::mem::needs_drop::<Hooks>()
    );
};

pub(crate) struct Identity;

impl Identity {
    pub(crate) const fn new() -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn has_unseen_sources(&self) {}
}

#[derive(Clone, Copy)]
pub(crate) struct Label;

impl Label {
    #[inline(always)]
    #[allow(clippy::extra_unused_type_parameters)]
    pub(crate) fn of<T: ?Sized>() -> Self {
        Self
    }
}

pub(crate) struct Trace;

impl Trace {
    #[inline(always)]
    pub(crate) fn here() -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) const fn nowhere() -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn copy_site(&self) -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn polled(&self) {}

    #[inline(always)]
    pub(crate) fn prepare<'a>(&self, _: Label, _: impl FnOnce() -> (&'a Identity, Need)) {}

    #[inline(always)]
    pub(crate) fn queued(&self) {}

    #[inline(always)]
    pub(crate) fn woken(&self, _is_granted: bool) {}

    #[inline(always)]
    pub(crate) fn left(&self) {}

    #[inline(always)]
    pub(crate) fn end(&self) {}

    #[inline(always)]
    #[allow(clippy::extra_unused_type_parameters)]
    pub(crate) fn sleeps_on<T: ?Sized>(&self, _: usize, _: Option<&Waker>) {}

    #[inline(always)]
    pub(crate) fn lend_site(&self, _: Option<Label>) -> Scope {
        Scope
    }

    #[inline(always)]
    pub(crate) fn lend_site_to_mailbox(&self, _: &Identity) -> Scope {
        Scope
    }
}

pub(crate) struct Held;

impl Held {
    #[inline(always)]
    #[allow(clippy::extra_unused_type_parameters)]
    pub(crate) fn new<H>(_: &Identity, _: Need) -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn changed_to(self, _: Need) -> Self {
        self
    }

    #[inline(always)]
    pub(crate) fn used(&self) {}

    #[inline(always)]
    pub(crate) fn end(&mut self) {}
}

#[derive(Clone, Copy)]
pub(crate) struct Origin;

impl Origin {
    #[inline(always)]
    pub(crate) const fn here() -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn lend(self) -> Scope {
        Scope
    }
}

pub(crate) struct Scope;

impl Scope {
    #[inline(always)]
    pub(crate) fn poll<W: ?Sized>(_: &Waker, _: &W) -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn cancel<W>(_: &W) -> Self {
        Self
    }

    #[cfg(feature = "blocking")]
    #[inline(always)]
    pub(crate) fn blocking() -> Self {
        Self
    }

    #[cfg(feature = "blocking")]
    #[inline(always)]
    pub(crate) fn block_on(_: &Waker) -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn way_out(_exists: bool) -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn object(_: &Identity, _: Option<&Waker>) -> Self {
        Self
    }
}

#[inline(always)]
pub(crate) fn as_object<F: Future + Unpin>(_: &Identity, request: F) -> F {
    request
}
