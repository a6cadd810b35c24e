//! What the outer layers of a wait tell the inner ones, through a thread-local: who polls, from
//! where, and whether there is a way out.

use core::cell::{Cell, RefCell};
use core::future::poll_fn;
use core::panic::Location;
use core::pin::Pin;
use core::task::Waker;

use super::identity::{Identity, Label, Resource};
use super::record::{Drive, Driver, Party};
use super::site::{self, Site};
use crate::sys::Defer;

#[derive(Clone, Copy)]
pub(super) struct Current {
    pub(super) party: Party,
    pub(super) driver: Option<Driver>,
    /// Where the user made the wait that is being polled.
    pub(super) site: Option<Site>,
    /// The number of the site that made the stream or sink that is being polled.
    origin: u32,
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
        origin: site::NOWHERE,
        has_way_out: false,
        label: None,
        mailbox: None,
    };

    #[inline(always)]
    pub(super) fn with<R>(access: impl FnOnce(&Self) -> R) -> R {
        with_current(|current| access(current.as_ref().unwrap_or(&Self::OUTSIDE)))
    }

    #[inline]
    pub(super) fn get() -> Self {
        Self::with(|current| *current)
    }

    #[inline]
    pub(super) fn set_site(site: Site) {
        with_current(|current| {
            if let Some(current) = current {
                current.site = current.driver.and(Some(site));
            }
        });
    }

    /// Forgets what was said of the wait that this one is polled within.
    #[inline]
    fn begin(&mut self, party: Party, driver: Driver) {
        (self.party, self.driver) = (party, Some(driver));
        (self.site, self.label, self.mailbox) = (None, None, None);
    }

    /// The best that is known of where in the user's code this is.
    #[inline]
    pub(super) fn best_site(&self) -> Option<Site> {
        let driver = || self.driver.map(|driver| driver.site);
        (self.site)
            .or_else(|| driver().filter(|&site| !site::is_ours(site)))
            .or_else(|| site::numbered(self.origin))
    }
}

std::thread_local! {
    /// Neither has a destructor, so they work in those of other thread-locals.
    static CURRENT: RefCell<Option<Current>> = const { RefCell::new(None) };
    /// The data of a waker, and the thread or object that it stands for.
    static ALIAS: Cell<(usize, Party)> = const { Cell::new((0, Party::Unknown)) };
}

/// Unlike `with`, `try_with` is inlined into other crates, which halves the cost of the hooks.
#[inline(always)]
fn with_current<R>(access: impl FnOnce(&mut Option<Current>) -> R) -> R {
    let result = CURRENT.try_with(
        #[inline(always)]
        |current| access(&mut current.borrow_mut()),
    );
    result.expect("a thread-local without a destructor is always there")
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
pub(crate) struct Scope(Option<Current>);

impl Scope {
    /// Most scopes are outermost, and have nothing to copy or to put back.
    #[inline(always)]
    pub(super) fn change(change: impl FnOnce(&mut Current)) -> Self {
        if with_current(|current| current.is_some()) {
            return Self::nest(change);
        }
        with_current(|current| change(current.insert(Current::OUTSIDE)));
        Self(None)
    }

    #[inline(never)]
    fn nest(change: impl FnOnce(&mut Current)) -> Self {
        with_current(|current| {
            let outer = Self(*current);
            current.as_mut().map(change);
            outer
        })
    }

    /// The caller polls `wait` with `waker`.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn poll<W: ?Sized>(waker: &Waker, wait: &W) -> Self {
        let site = Location::caller();
        let future = core::ptr::from_ref(wait).addr();
        let stack = core::ptr::from_ref(&waker).addr();
        let kind = match is_select(core::any::type_name::<W>()) {
            true => Drive::Select,
            false => Drive::Poll,
        };
        let party = match (waker.data().addr(), ALIAS.get()) {
            (0, _) => Party::Unknown,
            (data, (alias, party)) if data == alias => party,
            (data, _) => Party::Task(data),
        };
        Self::change(move |current| {
            current.begin(
                party,
                Driver {
                    site,
                    future,
                    stack,
                    kind,
                },
            )
        })
    }

    /// The caller makes a wait's last try, which may be a part of polling another.
    #[inline]
    #[track_caller]
    pub(crate) fn cancel<W>(wait: &W) -> Self {
        match Current::with(|current| current.driver) {
            Some(_) => Self::change(|_| ()),
            None => Self::poll(Waker::noop(), wait),
        }
    }

    /// The caller blocks its thread on a wait.
    #[cfg(feature = "blocking")]
    #[inline(always)]
    #[track_caller]
    pub(crate) fn blocking() -> Self {
        let (site, party) = (Location::caller(), blocked_party());
        Self::change(move |current| {
            let (future, stack, kind) = (0, 0, Drive::Block);
            current.begin(
                party,
                Driver {
                    site,
                    future,
                    stack,
                    kind,
                },
            );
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
        let party = Party::Object(mailbox.resource().address);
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
    #[inline(always)]
    fn drop(&mut self) {
        with_current(|current| match &self.0 {
            None => *current = None,
            Some(outer) => *current = Some(*outer),
        });
    }
}

/// Where a stream or a sink was made. Its waits have no better line, since adapters poll it.
#[derive(Clone, Copy)]
pub(crate) struct Origin(Site);

impl Origin {
    #[inline]
    #[track_caller]
    pub(crate) const fn here() -> Self {
        Self(Location::caller())
    }

    #[inline]
    pub(crate) fn lend(self) -> Scope {
        let origin = site::number(self.0);
        Scope::change(|current| current.origin = origin)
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

/// Whether this is the type of `one_of`'s future, or of the one that `select!` awaits.
fn is_select(type_name: &str) -> bool {
    (type_name.strip_prefix("wakeline::wait::select::"))
        .is_some_and(|name| name.starts_with("Select<") || name.starts_with("selection::"))
}
