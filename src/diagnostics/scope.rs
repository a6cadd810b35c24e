//! What the outer layers of a wait tell the inner ones, through a thread-local: who polls, from
//! where, and whether there is a way out.

use core::cell::{Cell, RefCell};
use core::future::poll_fn;
use core::panic::Location;
use core::pin::Pin;
use core::task::Waker;

use super::identity::{Identity, Label, Resource};
use super::record::{Driver, Party};
use super::site::{self, Site};
use crate::sys::Defer;

#[derive(Clone, Copy)]
pub(super) struct Current {
    pub(super) party: Party,
    pub(super) driver: Option<Driver>,
    /// Where the user made the wait that is being polled.
    pub(super) site: Option<Site>,
    pub(super) has_way_out: bool,
    /// The primitive that the user knows, if the one that is waited on is a part of it.
    pub(super) label: Option<Label>,
    /// The active object for whose mailbox the wait is.
    pub(super) mailbox: Option<Resource>,
}

impl Current {
    const OUTSIDE: Self = Self {
        party: Party::Unknown,
        driver: None,
        site: None,
        has_way_out: false,
        label: None,
        mailbox: None,
    };

    #[inline]
    pub(super) fn with<R>(access: impl FnOnce(&mut Self) -> R) -> R {
        CURRENT.with_borrow_mut(access)
    }

    #[inline]
    pub(super) fn get() -> Self {
        Self::with(|current| *current)
    }

    #[inline]
    pub(super) fn set_site(site: Site) {
        Self::with(|current| current.site = current.driver.and(Some(site)));
    }

    /// Forgets what was said of the wait that this one is polled within.
    #[inline]
    fn begin(&mut self, party: Party, driver: Option<Driver>) {
        (self.party, self.driver) = (party, driver);
        (self.site, self.label, self.mailbox) = (None, None, None);
    }

    /// The best that is known of where in the user's code this is.
    #[inline]
    pub(super) fn best_site(&self) -> Option<Site> {
        let driver = || self.driver.map(|driver| driver.site);
        (self.site).or_else(|| driver().filter(|&site| !site::is_ours(site)))
    }
}

std::thread_local! {
    /// Neither has a destructor, so they work in those of other thread-locals.
    static CURRENT: RefCell<Current> = const { RefCell::new(Current::OUTSIDE) };
    /// The data of a waker, and the thread or object that it stands for.
    static ALIAS: Cell<(usize, Party)> = const { Cell::new((0, Party::Unknown)) };
}

#[cfg(feature = "blocking")]
#[inline]
fn blocked_party() -> Party {
    match ALIAS.get().1 {
        object @ Party::Object(_) => object,
        _ => Party::Thread(crate::sys::shard::thread_number()),
    }
}

/// Puts back what was current before it. It never lives across an `await`.
pub(crate) struct Scope(Current);

impl Scope {
    #[inline]
    pub(super) fn change(change: impl FnOnce(&mut Current)) -> Self {
        Current::with(|current| {
            let outer = Self(*current);
            change(current);
            outer
        })
    }

    /// The caller polls `wait` with `waker`.
    #[inline]
    #[track_caller]
    pub(crate) fn poll<W: ?Sized>(waker: &Waker, wait: &W) -> Self {
        let driver = Some(Driver {
            site: Location::caller(),
            future: core::ptr::from_ref(wait).addr(),
            stack: core::ptr::from_ref(&waker).addr(),
            is_blocking: false,
            is_select: core::any::type_name::<W>().starts_with("wakeline::wait::select::Select"),
        });
        let party = match (waker.data().addr(), ALIAS.get()) {
            (0, _) => Party::Unknown,
            (data, (alias, party)) if data == alias => party,
            (data, _) => Party::Task(data),
        };
        Self::change(|current| current.begin(party, driver))
    }

    /// The caller makes a wait's last try, which may be a part of polling another.
    #[inline]
    #[track_caller]
    pub(crate) fn cancel<W>(wait: &W) -> Self {
        match Current::get().driver {
            Some(_) => Self::change(|_| ()),
            None => Self::poll(Waker::noop(), wait),
        }
    }

    /// The caller blocks its thread on a wait.
    #[cfg(feature = "blocking")]
    #[inline]
    #[track_caller]
    pub(crate) fn blocking() -> Self {
        let driver = Some(Driver {
            site: Location::caller(),
            future: 0,
            stack: 0,
            is_blocking: true,
            is_select: false,
        });
        Self::change(|current| {
            current.begin(blocked_party(), driver);
            current.has_way_out = false;
        })
    }

    /// What is polled with `waker` is this thread's own doing, and no task's.
    #[cfg(feature = "blocking")]
    pub(crate) fn block_on(waker: &Waker) -> impl Sized + use<> {
        Self::alias(waker.data().addr(), blocked_party(), Party::Unknown)
    }

    /// The wait is raced against a deadline or a signal to stop.
    #[inline]
    pub(crate) fn way_out(exists: bool) -> Self {
        Self::change(|current| current.has_way_out |= exists)
    }

    /// An active object runs a request. It is a party of its own, though it may share a task.
    #[inline]
    pub(crate) fn object(mailbox: &Identity, waker: Option<&Waker>) -> impl Sized + use<> {
        let party = Party::Object(mailbox.resource());
        Self::alias(waker.map_or(0, |waker| waker.data().addr()), party, party)
    }

    /// Starts afresh as `party`, with the waker that has `data` standing for `alias`.
    #[inline]
    fn alias(data: usize, alias: Party, party: Party) -> impl Sized {
        let outer = ALIAS.replace((data, alias));
        let scope = Self::change(|current| {
            *current = Current {
                party,
                ..Current::OUTSIDE
            }
        });
        (scope, Defer(move || ALIAS.set(outer)))
    }
}

impl Drop for Scope {
    #[inline]
    fn drop(&mut self) {
        Current::with(|current| *current = self.0);
    }
}

/// Polls an async request within [`Scope::object`].
pub(crate) fn as_object<F: Future + Unpin>(
    mailbox: &Identity,
    mut request: F,
) -> impl Future<Output = F::Output> {
    poll_fn(move |cx| {
        let _scope = Scope::object(mailbox, Some(cx.waker()));
        Pin::new(&mut request).poll(cx)
    })
}
