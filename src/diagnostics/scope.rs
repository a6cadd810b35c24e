//! What the outer layers of a wait tell the inner ones, through a thread-local: who polls, from
//! where, and whether there is a way out.

use core::cell::{Cell, RefCell};
use core::future::poll_fn;
use core::panic::Location;
use core::pin::Pin;
use core::ptr;
use core::task::Waker;

use super::identity::{Identity, Label, Resource};
use super::record::{Branch, Drive, Driver, NO_BRANCH, Party, WayOut};
use super::site::{self, Site};
use crate::sys::Defer;

#[derive(Clone, Copy)]
pub(super) struct Current {
    pub(super) party: Party,
    pub(super) branch: Branch,
    pub(super) depth: u8,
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
        branch: NO_BRANCH,
        depth: 0,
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
    fn begin(&mut self, party: Party, kind: Drive, site: Site, [future, stack]: [usize; 2]) {
        self.driver = Some(Driver {
            site,
            future,
            stack,
            kind,
        });
        (self.party, self.branch, self.depth) = (party, NO_BRANCH, self.depth.saturating_add(1));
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
    /// A thread or an object, with the data of the waker that stands for it; or a named future,
    /// with the id of the tokio task that polls it.
    static OWNER: Cell<(Party, usize)> = const { Cell::new((Party::Unknown, 0)) };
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

/// The id of the tokio task that is running, or 0.
#[inline(always)]
fn tokio_task() -> usize {
    #[cfg(feature = "tokio")]
    if let Some(id) = tokio::task::try_id() {
        /// An id shows its number only to a hasher.
        struct Number(u64);
        impl core::hash::Hasher for Number {
            #[inline]
            fn write(&mut self, bytes: &[u8]) {
                self.0 = bytes.try_into().map_or(self.0, u64::from_ne_bytes);
            }
            fn finish(&self) -> u64 {
                self.0
            }
        }
        let mut number = Number(0);
        core::hash::Hash::hash(&id, &mut number);
        return number.0 as usize;
    }
    0
}

/// Who polls with a waker that has `data`, or who runs, for `None`. A named future may drive a
/// `LocalSet`, whose tasks are not a part of it.
#[inline(always)]
fn identify(data: Option<usize>) -> Party {
    match (tokio_task(), OWNER.get()) {
        _ if data == Some(0) => Party::Unknown,
        (id, (named @ Party::Named(_), around)) if id == around => named,
        (_, (object @ Party::Object(_), alias)) if data.is_none_or(|it| it == alias) => object,
        (0, (thread @ Party::Thread(_), alias)) if data == Some(alias) => thread,
        (0, _) => data.map_or(Party::Unknown, Party::Waker),
        (id, _) => Party::Tokio(id),
    }
}

/// Whoever is running, as far as that is known without a waker.
#[inline(always)]
pub(super) fn running_party() -> Party {
    match Current::with(|current| current.party) {
        Party::Unknown => identify(None),
        party => party,
    }
}

/// `party`, unless that is unknown.
#[inline(always)]
pub(super) fn or_this_thread(party: Party) -> Party {
    match party {
        Party::Unknown => Party::Thread(crate::sys::shard::thread_number()),
        known => known,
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
        let mut fresh = Current::OUTSIDE;
        change(&mut fresh);
        with_current(|current| *current = Some(fresh));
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
        let (future, stack) = (ptr::from_ref(wait).addr(), ptr::from_ref(&waker).addr());
        let branch = (ptr::from_ref(waker.vtable()).addr(), waker.data().addr());
        let (site, party) = (Location::caller(), identify(Some(branch.1)));
        Self::change(move |current| {
            current.begin(party, kind, site, [future, stack]);
            current.branch = branch;
        })
    }

    /// The wait that is being polled polls a future with `waker`, instead of its own.
    pub(crate) fn relayed(waker: &Waker) -> Self {
        let branch = (ptr::from_ref(waker.vtable()).addr(), waker.data().addr());
        Self::change(|current| (current.party, current.branch) = (identify(Some(branch.1)), branch))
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
        let (site, party) = (Location::caller(), or_this_thread(identify(None)));
        Self::change(move |current| {
            current.begin(party, Drive::Block, site, [0, 0]);
            current.way_out = WayOut::None;
        })
    }

    /// What is polled with `waker` is this thread's own doing, and no task's.
    #[cfg(feature = "blocking")]
    pub(crate) fn block_on(waker: &Waker) -> impl Sized + use<> {
        match or_this_thread(identify(None)) {
            named @ Party::Named(_) => Self::own(named, tokio_task(), Party::Unknown),
            party => Self::own(party, waker.data().addr(), Party::Unknown),
        }
    }

    /// The wait has a deadline, if one `exists`.
    #[inline]
    pub(crate) fn way_out(exists: bool) -> Self {
        let way_out = exists.then_some(WayOut::Timeout);
        Self::change(|current| current.way_out = way_out.unwrap_or(current.way_out))
    }

    /// The wait is raced against the future `F`, which is a timer or a signal to stop.
    #[inline]
    pub(crate) fn raced<F>() -> Self {
        if Label::of::<F>().is_timer() {
            return Self::way_out(true);
        }
        Self::change(|current| current.way_out = current.way_out.max(WayOut::Signal))
    }

    /// All that is polled meanwhile belongs to the named task `party`.
    pub(super) fn named(party: Party) -> impl Sized {
        Self::own(party, tokio_task(), Party::Unknown)
    }

    /// An active object runs a request. It is a party of its own, though it may share a task.
    #[inline]
    pub(crate) fn object(mailbox: &Identity, waker: Option<&Waker>) -> impl Sized + use<> {
        let party = Party::Object(mailbox.resource().address);
        Self::own(party, waker.map_or(0, |waker| waker.data().addr()), party)
    }

    /// Starts afresh as `party`, with `owner` and its `key` in `OWNER`.
    #[inline]
    fn own(owner: Party, key: usize, party: Party) -> impl Sized {
        let outer = OWNER.replace((owner, key));
        let scope = Self::change(|current| (*current, current.party) = (Current::OUTSIDE, party));
        (scope, Defer(move || OWNER.set(outer)))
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
