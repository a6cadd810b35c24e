//! What the outer layers of a wait tell the inner ones, through a thread-local: who polls, from
//! where, and whether there is a way out.

use core::cell::Cell;
use core::future::poll_fn;
use core::panic::Location;
use core::pin::Pin;
use core::task::Waker;

use super::identity::{Identity, Label};
use super::record::{Driver, Party, Resource};
use super::site::{self, Site};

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
    /// The data of a waker, and the thread or object that it stands for.
    pub(super) alias: (usize, Party),
}

impl Current {
    const OUTSIDE: Self = Self {
        party: Party::Unknown,
        driver: None,
        site: None,
        has_way_out: false,
        label: None,
        mailbox: None,
        alias: (0, Party::Unknown),
    };

    #[inline]
    pub(super) fn get() -> Self {
        CURRENT.get()
    }

    #[inline]
    pub(super) fn set_site(site: Site) {
        let now = Self::get();
        if now.driver.is_some() {
            let site = Some(site);
            CURRENT.set(Self { site, ..now });
        }
    }

    /// The best that is known of where in the user's code this is.
    #[inline]
    pub(super) fn best_site(&self) -> Option<Site> {
        let driver = || self.driver.map(|driver| driver.site);
        (self.site).or_else(|| driver().filter(|&site| !site::is_ours(site)))
    }

    #[cfg(feature = "blocking")]
    fn blocked_party(&self) -> Party {
        match self.alias.1 {
            object @ Party::Object(_) => object,
            _ => Party::Thread(crate::sys::shard::thread_number()),
        }
    }
}

std::thread_local! {
    /// It has no destructor, and so works in those of other thread-locals.
    static CURRENT: Cell<Current> = const { Cell::new(Current::OUTSIDE) };
}

/// Puts back what was current before it. It never lives across an `await`.
pub(crate) struct Scope(Current);

impl Scope {
    #[inline]
    pub(super) fn change(change: impl FnOnce(Current) -> Current) -> Self {
        Self(CURRENT.replace(change(Current::get())))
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
        Self::change(|outer| Current {
            party: match waker.data().addr() {
                0 => Party::Unknown,
                data if data == outer.alias.0 => outer.alias.1,
                data => Party::Task(data),
            },
            driver,
            has_way_out: outer.has_way_out,
            alias: outer.alias,
            ..Current::OUTSIDE
        })
    }

    /// The caller makes a wait's last try, which may be a part of polling another.
    #[inline]
    #[track_caller]
    pub(crate) fn cancel<W>(wait: &W) -> Self {
        match Current::get().driver {
            Some(_) => Self::change(|outer| outer),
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
        Self::change(|outer| Current {
            party: outer.blocked_party(),
            driver,
            alias: outer.alias,
            ..Current::OUTSIDE
        })
    }

    /// What is polled with `waker` is this thread's own doing, and no task's.
    #[cfg(feature = "blocking")]
    pub(crate) fn block_on(waker: &Waker) -> Self {
        Self::change(|outer| Current {
            alias: (waker.data().addr(), outer.blocked_party()),
            ..Current::OUTSIDE
        })
    }

    /// The wait is raced against a deadline or a signal to stop.
    #[inline]
    pub(crate) fn way_out(exists: bool) -> Self {
        Self::change(|outer| Current {
            has_way_out: outer.has_way_out || exists,
            ..outer
        })
    }

    /// An active object runs a request. It is a party of its own, though it may share a task.
    #[inline]
    pub(crate) fn object(mailbox: &Identity, waker: Option<&Waker>) -> Self {
        let party = Party::Object(mailbox.resource());
        Self::change(|_| Current {
            party,
            alias: (waker.map_or(0, |waker| waker.data().addr()), party),
            ..Current::OUTSIDE
        })
    }
}

impl Drop for Scope {
    #[inline]
    fn drop(&mut self) {
        CURRENT.set(self.0);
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
