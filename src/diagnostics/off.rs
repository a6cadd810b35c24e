//! The hooks without the `diagnostics` feature: types of no size, and functions that do nothing.
//! `hooks.rs`, `scope.rs` and `channel.rs` say what each is for.

#![allow(clippy::extra_unused_type_parameters)]

mod need;

use alloc::sync::Arc;
use core::{marker::PhantomData, task::Waker};

pub(crate) use need::Need;

pub(crate) struct Identity;
#[derive(Clone, Copy)]
pub(crate) struct Label;
pub(crate) struct Trace;
pub(crate) struct Held;
pub(crate) struct End<C>(PhantomData<Arc<C>>);
#[derive(Clone, Copy)]
pub(crate) struct Origin;
pub(crate) struct Scope;

type Hooks = (Identity, Label, Trace, Held, End<()>, Origin, Scope);
const _: () = assert!(size_of::<Hooks>() == 0 && align_of::<Hooks>() == 1);
const _: () = assert!(!core::mem::needs_drop::<Hooks>());

/// Defines methods that leave no code behind, even in a debug build.
macro_rules! vanishing {
    ($(impl $hook:ident $(<$generic:ident>)? { $($method:item)* })*) => {$(
        #[allow(dead_code, reason = "some hooks serve only `timer` or `blocking`")]
        impl $(<$generic>)? $hook $(<$generic>)? {
            $(#[inline(always)] $method)*
        }
    )*};
}

vanishing! {
    impl Identity {
        pub(crate) const fn new() -> Self { Self }
        pub(crate) fn has_unseen_sources(&self) {}
    }
    impl Label {
        pub(crate) fn of<T: ?Sized>() -> Self { Self }
    }
    impl Trace {
        pub(crate) fn here() -> Self { Self }
        pub(crate) const fn nowhere() -> Self { Self }
        pub(crate) fn copy_site(&self) -> Self { Self }
        pub(crate) fn polled(&self) {}
        pub(crate) fn prepare<'a>(&self, _: Label, _: impl FnOnce() -> (&'a Identity, Need)) {}
        pub(crate) fn queued(&self) {}
        pub(crate) fn woken(&self, _is_granted: bool) {}
        pub(crate) fn left(&self) {}
        pub(crate) fn end(&self) {}
        pub(crate) fn sleeps_on<T: ?Sized>(&self, _: usize, _: Option<&Waker>) {}
        pub(crate) fn lend_site(&self, _: Option<Label>) -> Scope { Scope }
        pub(crate) fn lend_site_to_mailbox(&self, _: &Identity) -> Scope { Scope }
    }
    impl Held {
        pub(crate) fn none() -> Self { Self }
        pub(crate) fn new<H>(_: &Identity, _: Need) -> Self { Self }
        pub(crate) fn changed_to(self, _: Need) -> Self { self }
        pub(crate) fn used(&self) {}
        pub(crate) fn end(&mut self) {}
    }
    impl End<C> {
        pub(crate) fn new(_: &Arc<C>, _: &Identity, _: Need) -> Self { Self(PhantomData) }
        pub(crate) fn used(&self) {}
    }
    impl Origin {
        pub(crate) const fn here() -> Self { Self }
        pub(crate) fn lend(self) -> Scope { Scope }
    }
    impl Scope {
        pub(crate) fn poll<W: ?Sized>(_: &Waker, _: &W) -> Self { Self }
        pub(crate) fn cancel<W>(_: &W) -> Self { Self }
        pub(crate) fn blocking() -> Self { Self }
        pub(crate) fn block_on(_: &Waker) -> Self { Self }
        pub(crate) fn way_out(_exists: bool) -> Self { Self }
        pub(crate) fn raced<F>() -> Self { Self }
        pub(crate) fn object(_: &Identity, _: Option<&Waker>) -> Self { Self }
    }
}
