//! What the outer layers of a wait tell the inner ones, through a thread-local: who polls, from
//! where, and whether there is a way out.

use alloc::string::ToString;
use core::cell::RefCell;
use core::panic::Location;
use core::pin::Pin;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;
use core::task::{Context, Poll, Waker};
use core::{fmt, ptr};

use super::hooks::Held;
use super::identity::{Identity, Label, Resource};
use super::record::{Branch, Drive, Driver, Party, WayOut};
use super::site::{self, Site};

#[derive(Clone, Copy, Default)]
pub(super) struct Current {
    pub(super) party: Party,
    pub(super) branch: Branch,
    pub(super) driver: Driver,
    /// Where the user made the wait that is being polled.
    pub(super) site: Option<Site>,
    /// The number of the site that made the stream or sink that is being polled.
    origin: u32,
    pub(super) way_out: WayOut,
    /// The primitive that the user knows, if the one that is waited on is a part of it.
    pub(super) label: Option<Label>,
    /// The active object for whose mailbox the wait is.
    pub(super) mailbox: Option<Resource>,
    /// A thread or an object, with the data of the waker that stands for it; or a named future,
    /// with the id of the tokio task that polls it.
    owner: (Party, usize),
}

impl Current {
    #[inline(always)]
    pub(super) fn get() -> Self {
        with_current(|current| current.unwrap_or_default())
    }

    #[inline]
    pub(super) fn set_site(site: Site) {
        with_current(|current| {
            if let Some(current) = current {
                current.site = current.driver.site.and(Some(site));
            }
        });
    }

    /// A wait's poll or blocking call begins. What was said of an outer wait does not apply to it.
    #[inline]
    fn begin(&mut self, party: Party, kind: Drive, site: Site, [future, stack]: [usize; 2]) {
        self.driver = Driver {
            kind,
            site: Some(site),
            depth: self.driver.depth + 1,
            future,
            stack,
        };
        (self.party, self.site, self.label, self.mailbox) = (party, None, None, None);
    }

    /// The best that is known of where in the user's code this is.
    #[inline]
    pub(super) fn best_site(&self) -> Option<Site> {
        (self.site)
            .or_else(|| self.driver.site.and_then(site::if_users))
            .or_else(|| site::numbered(self.origin))
    }
}

/// Unlike `with`, `try_with` is inlined into other crates, which halves the cost of the hooks.
#[inline(always)]
fn with_current<R>(access: impl FnOnce(&mut Option<Current>) -> R) -> R {
    std::thread_local! {
        // It has no destructor, so it works in the destructors of other thread-locals.
        static CURRENT: RefCell<Option<Current>> = const { RefCell::new(None) };
    }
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
    match (tokio_task(), Current::get().owner) {
        _ if data == Some(0) => Party::Unknown,
        (id, (named @ Party::Named(_), around)) if id == around => named,
        (_, (object @ Party::Object(_), alias)) if data.is_none_or(|it| it == alias) => object,
        (0, (thread @ Party::Thread(_), alias)) if data == Some(alias) => thread,
        (0, _) => data.map_or(Party::Unknown, Party::Waker),
        (id, _) => Party::Tokio(id),
    }
}

#[inline(always)]
fn poller(waker: &Waker) -> (Party, Branch) {
    let (vtable, data) = (ptr::from_ref(waker.vtable()).addr(), waker.data().addr());
    (identify(Some(data)), (vtable, data))
}

/// Whoever is running, as far as that is known without a waker.
#[inline(always)]
pub(super) fn running_party() -> Party {
    match Current::get().party {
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

/// Restores the earlier [`Current`] when it is dropped. A scope never lives across an `await`.
pub(crate) struct Scope(Option<Current>);

impl Scope {
    /// Most scopes are outermost, and have nothing to copy or to restore. `change` runs while the
    /// thread-local is borrowed, so it must not call [`Current::get`].
    #[inline(always)]
    pub(super) fn change(change: impl FnOnce(&mut Current)) -> Self {
        if with_current(|current| current.is_some()) {
            return Self::nest(change);
        }
        let mut fresh = Current::default();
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
            Some(it) if it.starts_with("Select<") || it.starts_with("selection::") => Drive::Select,
            _ => Drive::Poll,
        };
        let (future, stack) = (ptr::from_ref(wait).addr(), ptr::from_ref(&waker).addr());
        let (site, (party, branch)) = (Location::caller(), poller(waker));
        Self::change(move |current| {
            current.begin(party, kind, site, [future, stack]);
            current.branch = branch;
        })
    }

    /// The wait that is being polled polls a future with `waker`, instead of its own.
    pub(crate) fn relayed(waker: &Waker) -> Self {
        let poller = poller(waker);
        Self::change(|current| (current.party, current.branch) = poller)
    }

    /// The caller makes a wait's last try, which may be a part of polling another.
    #[track_caller]
    pub(crate) fn cancel<W>(wait: &W) -> Self {
        match Current::get().driver.site {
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
            (current.branch, current.way_out) = ((0, 0), WayOut::None);
        })
    }

    /// What is polled with `waker` is this thread's own doing, and no task's.
    #[cfg(feature = "blocking")]
    pub(crate) fn block_on(waker: &Waker) -> Self {
        Self::own(or_this_thread(identify(None)), Some(waker))
    }

    /// The wait has a deadline, if one `exists`.
    pub(crate) fn way_out(exists: bool) -> Self {
        let way_out = exists.then_some(WayOut::Timeout);
        Self::change(|current| current.way_out = way_out.unwrap_or(current.way_out))
    }

    /// The wait is raced against the future `F`, which is a timer or a signal to stop.
    pub(crate) fn raced<F>() -> Self {
        if Label::of::<F>().is_timer() {
            return Self::way_out(true);
        }
        Self::change(|current| current.way_out = current.way_out.max(WayOut::Signal))
    }

    /// An active object runs a request. It is a party of its own, though it may share a task.
    pub(crate) fn object(mailbox: &Identity, waker: Option<&Waker>) -> Self {
        Self::own(Party::Object(mailbox.resource().address), waker)
    }

    /// Starts afresh, and puts all that is polled meanwhile down to `owner`, which has `waker`.
    pub(super) fn own(owner: Party, waker: Option<&Waker>) -> Self {
        let (mut fresh, data) = (Current::default(), waker.map(Waker::data));
        fresh.owner = (owner, data.map_or(0, |data| data.addr()));
        match owner {
            Party::Named(_) => fresh.owner.1 = tokio_task(),
            Party::Object(_) => fresh.party = owner,
            _ => {}
        }
        Self::change(|current| *current = fresh)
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

/// Makes `future` a task of its own in every report, with `name` beside its number.
///
/// It works on any executor, but not with a waker that has no data, such as [`Waker::noop`]. All that
/// the future polls belongs to this task, such as the futures of a `FuturesUnordered`, unless it has
/// its own name. A long name is cut short, at present to 48 bytes.
///
/// # Cancel safety
///
/// That of `future`. The result is no [`Wait`](crate::Wait), so [`select!`](crate::select!) drops it as
/// it does any other future, and hands no unsent message back. Name a whole task, not one wait.
///
/// # Examples
///
/// ```
/// use wakeline::{Latch, diagnostics};
///
/// # smol::block_on(async {
/// let started = Latch::new();
/// let task = std::pin::pin!(diagnostics::named("indexer", started.wait()));
/// assert!(futures::poll!(task).is_pending());
/// assert!(diagnostics::snapshot().to_string().contains("task 1 (indexer) waits on latch 1"));
/// # });
/// ```
pub fn named<F: IntoFuture>(name: impl fmt::Display, future: F) -> Named<F::IntoFuture> {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    let party = Party::Named(NEXT.fetch_add(1, Relaxed));
    Named {
        future: future.into_future(),
        party,
        name: Held::name(party, &name.to_string()),
    }
}

pin_project_lite::pin_project! {
    /// The future of [`named`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Named<F> {
        #[pin]
        future: F,
        party: Party,
        name: Held,
    }
}

crate::sys::impl_debug!([F] Named<F>, { .. });

impl<F: Future> Future for Named<F> {
    type Output = F::Output;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<F::Output> {
        let _scope = Scope::own(self.party, None);
        self.project().future.poll(cx)
    }
}
