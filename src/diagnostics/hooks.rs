//! What a wait and a guard carry in order to keep their records: four bytes and eight.

use core::panic::Location;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;
use core::task::Waker;

use super::channel;
use super::identity::{Identity, Label, Resource};
use super::latest::{self, Latest, Stamp};
use super::need::Need;
use super::record::{Common, Detail, Holding, NO_BRANCH, Party, Record, State, Time, Waiting};
use super::scope::{self, Current, Scope};
use super::site::{self, NOWHERE};
use super::table::{self, Key, Serial};
use crate::sys::shard::thread_number;

const RECORDED: u32 = 1 << 31;

#[inline]
fn key_in(word: u32) -> Option<Key> {
    (word & RECORDED != 0).then_some(word & !RECORDED)
}

/// The number of the site that made a wait or, once that has had to wait, the key of its record.
///
/// Only the wait changes it, and never while another thread may call [`Trace::woken`] or
/// [`Trace::left`].
pub(crate) struct Trace(AtomicU32);

impl Trace {
    #[inline]
    #[track_caller]
    pub(crate) fn here() -> Self {
        Self(AtomicU32::new(site::number(Location::caller())))
    }

    /// For a wait that is known by where it is polled.
    #[inline]
    pub(crate) const fn nowhere() -> Self {
        Self(AtomicU32::new(NOWHERE))
    }

    pub(crate) fn copy_site(&self) -> Self {
        Self(AtomicU32::new(self.site_number()))
    }

    /// The wait takes a step, and so sees any wake-up. A guard that it makes gets its site.
    #[inline]
    pub(crate) fn polled(&self) {
        let word = self.0.load(Relaxed);
        let number = match key_in(word) {
            None => word,
            Some(_) => self.polled_again(),
        };
        if let Some(site) = site::numbered(number) {
            Current::set_site(site);
            channel::claim_end(number);
        }
    }

    #[cold]
    fn polled_again(&self) -> u32 {
        let current = Current::with(|current| *current);
        let time = Latest::wait_of(current.party).happens();
        let number = self.update(|common, waiting| {
            if current.driver.is_some() {
                note_poll(common, waiting, &current, time);
                if let State::Woken(_) | State::Granted(_) = waiting.state {
                    waiting.state = State::Idle;
                }
            }
            waiting.site_number
        });
        number.unwrap_or(NOWHERE)
    }

    /// The wait may be about to queue. Call it under no lock.
    pub(crate) fn prepare<'a>(&self, label: Label, what: impl FnOnce() -> (&'a Identity, Need)) {
        let (identity, need) = what();
        let is_unseen = identity.are_sources_unseen();
        self.record(label, identity.resource(), need, is_unseen);
    }

    pub(crate) fn queued(&self) {
        self.update(|_, waiting| waiting.state = State::Queued(waiting.polled));
    }

    pub(crate) fn woken(&self, is_granted: bool) {
        self.update(|common, waiting| {
            let state = if is_granted {
                State::Granted
            } else {
                State::Woken
            };
            waiting.state = state(Latest::wake_up_by(common.resource).happens());
            if common.party == Current::with(|current| current.party) {
                latest::wakes_itself(common.resource);
            }
        });
    }

    /// It no longer waits, though it may do so again.
    #[inline]
    pub(crate) fn left(&self) {
        self.update(|_, waiting| waiting.state = State::Idle);
    }

    #[inline]
    pub(crate) fn end(&self) {
        if let Some(key) = key_in(self.0.load(Relaxed)) {
            self.remove(key);
        }
    }

    #[cold]
    fn remove(&self, key: Key) {
        self.0.store(self.site_number(), Relaxed);
        table::remove(key);
    }

    /// For a wait without a queue: its step on the `T` at `address` is pending.
    pub(crate) fn sleeps_on<T: ?Sized>(&self, address: usize, waker: Option<&Waker>) {
        if key_in(self.0.load(Relaxed)).is_some() {
            self.polled();
        } else if waker.is_some() {
            let resource = Resource { address, number: 0 };
            self.record(Label::of::<T>(), resource, Need::Event, false);
            self.queued();
        }
    }

    /// For a wait that makes others as it goes: they get its site, and its label if there is one.
    #[inline]
    pub(crate) fn lend_site(&self, label: Option<Label>) -> Scope {
        let site = site::numbered(self.site_number());
        Scope::change(|current| (current.site, current.label) = (site.or(current.site), label))
    }

    /// Like [`Trace::lend_site`], where those waits are for room in an object's mailbox.
    #[inline]
    pub(crate) fn lend_site_to_mailbox(&self, mailbox: &Identity) -> Scope {
        let site = site::numbered(self.site_number());
        let mailbox = Some(mailbox.resource());
        Scope::change(|current| (current.site, current.mailbox) = (site.or(current.site), mailbox))
    }

    fn record(&self, label: Label, resource: Resource, need: Need, has_unseen_sources: bool) {
        let current = Current::with(|current| *current);
        let time = Latest::wait_of(current.party).happens();
        let (resource, need) = (current.mailbox).map_or((resource, need), |m| (m, Need::Mailbox));
        let renewed = self.update(|common, waiting| {
            // A stream waits for one event after another, and a lock's waiter may be woken in vain.
            if matches!(need, Need::Event | Need::Message | Need::Room) {
                common.since = time;
            }
            (common.need, waiting.state) = (need, State::Idle);
            waiting.has_unseen_sources = has_unseen_sources;
            note_poll(common, waiting, &current, time);
        });
        if renewed.is_some() {
            return;
        }
        super::watchdog::start_from_environment();
        let site_number = self.0.load(Relaxed);
        let common = Common {
            branch: current.branch,
            depth: current.depth,
            site: site::numbered(site_number).or_else(|| current.best_site()),
            driver: current.driver,
            since: time,
            ..Common::new(resource, need, current.party)
        };
        let detail = Detail::Wait(Waiting {
            state: State::Idle,
            polled: time,
            label: current.label.unwrap_or(label),
            site_number,
            way_out: current.way_out,
            has_unseen_sources,
        });
        let record = |serial| Record { common, detail }.numbered(serial);
        if let Some(serial) = table::insert(table::WAITS, record) {
            self.0.store(serial as Key | RECORDED, Relaxed);
        }
    }

    #[inline]
    fn site_number(&self) -> u32 {
        (self.update(|_, waiting| waiting.site_number)).unwrap_or_else(|| self.0.load(Relaxed))
    }

    #[inline]
    fn update<R>(&self, change: impl FnOnce(&mut Common, &mut Waiting) -> R) -> Option<R> {
        let key = key_in(self.0.load(Relaxed))?;
        table::update(key, |record| match &mut record.detail {
            Detail::Wait(waiting) => Some(change(&mut record.common, waiting)),
            _ => None,
        })
    }
}

impl Drop for Trace {
    #[inline]
    fn drop(&mut self) {
        self.end();
    }
}

fn note_poll(common: &mut Common, waiting: &mut Waiting, current: &Current, time: Time) {
    (common.party, common.branch) = (current.party, current.branch);
    (waiting.polled, waiting.way_out) = (time, current.way_out);
}

/// The key of the record of a guard, a permit or a name, below a [`Stamp`] of when it was taken.
/// Two separate halves would be stored one by one, which stalls the load that moves the guard.
#[derive(Debug)]
pub(crate) struct Held(u64);

impl Held {
    pub(crate) fn none() -> Self {
        Self::of(Party::Unknown, None)
    }

    /// A lock has just been taken, through a handle of the type `H`.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn new<H>(lock: &Identity, need: Need) -> Self {
        let (is_mobile, caller) = (core::mem::needs_drop::<H>(), Location::caller());
        if need == Need::Permits(0) {
            return Self::none();
        }
        let (resource, is_try) = (lock.resource(), !site::is_ours(caller));
        let party = scope::or_this_thread(scope::running_party());
        let since = (Latest::wait_of(party).time()).max(Latest::wake_up_by(resource).time());
        let depth = Current::with(|current| current.depth);
        let (site, branch, driver) = Current::with(|current| match current.party {
            _ if is_try => (Some(caller), NO_BRANCH, None),
            Party::Unknown => (current.best_site(), NO_BRANCH, None),
            _ => (current.best_site(), current.branch, current.driver),
        });
        let place = if need.permits() > 0 {
            table::PERMITS
        } else {
            table::LOCKS
        };
        let serial = table::insert(
            place,
            #[inline(always)]
            move |serial| {
                let mut common = Common::new(resource, need, party);
                (common.serial, common.since, common.depth) = (serial, since, depth);
                (common.site, common.branch, common.driver) = (site, branch, driver);
                let detail = Detail::Hold(Holding {
                    is_mobile,
                    ..Holding::default()
                });
                Record { common, detail }
            },
        );
        Self::of(party, serial)
    }

    pub(super) fn name(party: Party, name: &str) -> Self {
        let common = Common::new(Resource::default(), Need::Event, party);
        let byte = |index| name.as_bytes().get(index).copied().unwrap_or(0);
        let detail = Detail::Name(core::array::from_fn(byte));
        let record = |serial| Record { common, detail }.numbered(serial);
        Self::of(party, table::insert(table::ENDS_AND_NAMES, record))
    }

    #[inline]
    fn of(party: Party, serial: Option<Serial>) -> Self {
        let word = serial.map_or(0, |serial| serial as Key | RECORDED);
        Self(u64::from(Stamp::of(party).0) << 32 | u64::from(word))
    }

    pub(crate) fn changed_to(self, need: Need) -> Self {
        let change = |record: &mut Record| Some(core::mem::replace(&mut record.common.need, need));
        key_in(self.0 as u32).and_then(|key| table::update(key, change));
        self
    }

    /// The guard is dereferenced. If its party is waiting meanwhile, somebody else has the guard.
    #[inline]
    pub(crate) fn used(&self) {
        if !Stamp((self.0 >> 32) as u32).is_current() {
            self.note_use();
        }
    }

    #[inline(never)]
    fn note_use(&self) {
        let Some(key) = key_in(self.0 as u32) else {
            return;
        };
        let thread = thread_number();
        table::update(key, |record| {
            record.holding()?.used_after = match record.party {
                Party::Thread(taker) if taker != thread => Time::MAX,
                party => Latest::wait_of(party).time(),
            };
            Some(())
        });
    }

    #[inline]
    pub(crate) fn end(&mut self) {
        if let Some(key) = key_in(core::mem::take(&mut self.0) as u32) {
            table::remove(key);
        }
    }
}

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        self.end();
    }
}
