//! What the outer layers of a wait tell the inner ones, through a thread-local: who polls, from
//! where, and whether there is a way out.

use core::cell::{Cell, RefCell};
use core::future::poll_fn;
use core::panic::Location;
use core::pin::Pin;
use core::task::Waker;

use super::identity::{Identity, Label, Resource};
use super::record::{Branch, Drive, Driver, Party, WayOut};
use super::site::{self, Site};
use crate::sys::Defer;

#[derive(Clone, Copy)]
pub(super) struct Current {
    pub(super) party: Party,
    pub(super) branch: Branch,
    pub(super) driver: Option<Driver>,
    /// Where the user made the wait that is being polled.
    pub(super) site: Option<Site>,
    /// The number of the site that made the stream or sink that is being polled.
    origin: u32,
    pub(super) way_out: WayOut,
    /// The primitive that the user knows, if the one that is waited on is a part of it.
    pub(super) label: Option<Label>,
    /// The active object for whose mailbox the wait is.
    pub(super) mailbox: Option<Resource>,
}

impl Current {
    const OUTSIDE: Self = Self {
        party: Party::Unknown,
        branch: Branch::NONE,
        driver: None,
        site: None,
        origin: site::NOWHERE,
        way_out: WayOut::None,
        label: None,
        mailbox: None,
    };

    #[inline(always)]
    pub(super) fn with<R>(access: impl FnOnce(&Self) -> R) -> R {
        with_current(|current| access(current.as_ref().unwrap_or(&Self::OUTSIDE)))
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
    fn begin(&mut self, (party, branch): (Party, Branch), driver: Driver) {
        (self.party, self.branch, self.driver) = (party, branch, Some(driver));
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
    /// None has a destructor, so they work in those of other thread-locals.
    static CURRENT: RefCell<Option<Current>> = const { RefCell::new(None) };
    /// The data of a waker, and the thread or object that it stands for.
    static ALIAS: Cell<(usize, Party)> = const { Cell::new((0, Party::Unknown)) };
    /// The named future that is being polled, and the tokio task that polls it.
    static NAMED: Cell<(Party, Party)> = const { Cell::new((Party::Unknown, Party::Unknown)) };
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

#[inline]
fn tokio_task() -> Party {
    #[cfg(feature = "tokio")]
    if let Some(id) = tokio::task::try_id() {
        /// An id shows its number only to a hasher.
        struct Number(u64);
        impl core::hash::Hasher for Number {
            fn write(&mut self, bytes: &[u8]) {
                (bytes.iter()).for_each(|&byte| self.0 = self.0.rotate_left(8) ^ u64::from(byte));
            }
            fn write_u64(&mut self, number: u64) {
                self.0 ^= number;
            }
            fn finish(&self) -> u64 {
                self.0
            }
        }
        let mut number = Number(0);
        core::hash::Hash::hash(&id, &mut number);
        return Party::Tokio(number.0 as usize);
    }
    Party::Unknown
}

/// The task that runs on this thread, if it has a name or an id of tokio's. A named future may
/// drive a `LocalSet`, whose tasks are not a part of it.
#[inline]
fn known_task() -> Party {
    match (NAMED.get(), tokio_task()) {
        ((named @ Party::Named(_), around), tokio) if around == tokio => named,
        (_, tokio) => tokio,
    }
}

/// Whoever is running, as far as that is known without a waker.
#[inline]
pub(super) fn running_party() -> Party {
    match Current::with(|current| current.party) {
        Party::Unknown => known_task(),
        party => party,
    }
}

#[cfg(feature = "blocking")]
#[inline]
fn blocked_party() -> Party {
    match (ALIAS.get().1, known_task()) {
        (object @ Party::Object(_), _) => object,
        (_, Party::Unknown) => Party::Thread(crate::sys::shard::thread_number()),
        (_, task) => task,
    }
}

#[inline(always)]
fn polling_party(waker: &Waker) -> (Party, Branch) {
    let (data, (alias, aliased)) = (waker.data().addr(), ALIAS.get());
    match (aliased, known_task()) {
        _ if data == 0 => (Party::Unknown, Branch::NONE),
        (Party::Object(_), _) | (_, Party::Unknown) if data == alias => (aliased, Branch::NONE),
        (_, Party::Unknown) => (Party::Waker(data), Branch::NONE),
        (_, task) => (
            task,
            Branch(core::ptr::from_ref(waker.vtable()).addr(), data),
        ),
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
        // The type of `one_of`'s future, or of the one that `select!` awaits.
        let kind = match core::any::type_name::<W>().strip_prefix("wakeline::wait::select::") {
            Some(name) if name.starts_with("Select<") => Drive::Select,
            Some(name) if name.starts_with("selection::") => Drive::Select,
            _ => Drive::Poll,
        };
        let driver = Driver {
            site: Location::caller(),
            future: core::ptr::from_ref(wait).addr(),
            stack: core::ptr::from_ref(&waker).addr(),
            kind,
        };
        let party = polling_party(waker);
        Self::change(move |current| current.begin(party, driver))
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
        let driver = Driver {
            site: Location::caller(),
            future: 0,
            stack: 0,
            kind: Drive::Block,
        };
        let party = (blocked_party(), Branch::NONE);
        Self::change(move |current| {
            current.begin(party, driver);
            current.way_out = WayOut::None;
        })
    }

    /// What is polled with `waker` is this thread's own doing, and no task's.
    #[cfg(feature = "blocking")]
    pub(crate) fn block_on(waker: &Waker) -> impl Sized + use<> {
        Self::alias(waker.data().addr(), blocked_party(), Party::Unknown)
    }

    /// The wait has a deadline, if one `exists`.
    #[inline]
    pub(crate) fn way_out(exists: bool) -> Self {
        Self::with_way_out(if exists {
            WayOut::Timeout
        } else {
            WayOut::None
        })
    }

    /// The wait is raced against the future `F`, which is a timer or a signal to stop.
    #[inline]
    pub(crate) fn raced<F>() -> Self {
        let is_timer = Label::of::<F>().is_timer();
        Self::with_way_out(if is_timer {
            WayOut::Timeout
        } else {
            WayOut::Signal
        })
    }

    #[inline]
    fn with_way_out(way_out: WayOut) -> Self {
        Self::change(|current| current.way_out = way_out.max(current.way_out))
    }

    /// All that is polled meanwhile belongs to the named task `party`.
    pub(super) fn named(party: Party) -> impl Sized {
        let outer = NAMED.replace((party, tokio_task()));
        let scope =
            Self::change(|current| (current.party, current.driver) = (Party::Unknown, None));
        (scope, Defer(move || NAMED.set(outer)))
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
        let scope = Self::change(|current| (*current, current.party) = (Current::OUTSIDE, party));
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

/// Where a channel, stream or sink was made. Adapters poll a stream, so it has no better line.
#[derive(Clone, Copy)]
pub(crate) struct Origin(pub(super) Site);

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
