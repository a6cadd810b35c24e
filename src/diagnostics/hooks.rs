//! What a wait and a guard carry in order to keep their records: four bytes and eight.

use core::panic::Location;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;
use core::task::Waker;

use super::identity::{Identity, Label, Resource};
use super::latest::{Latest, Stamp};
use super::need::Need;
use super::record::{Common, Detail, Drive, Holding, Party, Record, State, Time, Waiting};
use super::scope::{Current, Scope};
use super::site::{self, NOWHERE, Site};
use super::table::{self, Key};
use crate::sys::shard::thread_number;

const RECORDED: u32 = 1 << 31;

#[inline]
fn key_in(word: u32) -> Option<Key> {
    (word & RECORDED != 0).then_some(Key(word & !RECORDED))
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
        }
    }

    #[cold]
    fn polled_again(&self) -> u32 {
        let current = Current::get();
        let time = Latest::wait_of(current.party).happens();
        let number = self.update(|common, waiting| {
            if current.driver.is_some() {
                note_poll(common, waiting, &current, time);
                if let State::Woken { .. } = waiting.state {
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
        self.update(|_, waiting| waiting.state = State::Queued { at: waiting.polled });
    }

    pub(crate) fn woken(&self, is_granted: bool) {
        self.update(|common, waiting| {
            let at = Latest::wake_up_by(common.resource).happens();
            waiting.state = State::Woken { at, is_granted };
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
        let current = Current::get();
        let time = Latest::wait_of(current.party).happens();
        let (resource, need) = (current.mailbox).map_or((resource, need), |m| (m, Need::Mailbox));
        let renewed = self.update(|common, waiting| {
            // A stream waits for one event after another, and a lock's waiter may be woken in vain.
            if need == Need::Event {
                common.since = time;
            }
            (common.need, waiting.state) = (need, State::Idle);
            waiting.has_unseen_sources = has_unseen_sources;
            note_poll(common, waiting, &current, time);
        });
        if renewed.is_some() {
            return;
        }
        let site_number = self.0.load(Relaxed);
        let mut common = Common {
            resource,
            need,
            party: current.party,
            site: site::numbered(site_number).or_else(|| current.best_site()),
            driver: current.driver,
            since: time,
        };
        let mut waiting = Waiting {
            state: State::Idle,
            polled: time,
            label: current.label.unwrap_or(label),
            site_number,
            has_way_out: false,
            has_unseen_sources,
        };
        note_poll(&mut common, &mut waiting, &current, time);
        let detail = Detail::Wait(waiting);
        if let Some(Key(key)) = table::insert(&Record { common, detail }) {
            self.0.store(key | RECORDED, Relaxed);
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
            Detail::Hold(_) => None,
        })?
    }
}

impl Drop for Trace {
    #[inline]
    fn drop(&mut self) {
        self.end();
    }
}

fn note_poll(common: &mut Common, waiting: &mut Waiting, current: &Current, time: Time) {
    let polled_from = current.driver.filter(|driver| driver.kind == Drive::Poll);
    let is_raced = (common.site.zip(polled_from))
        .is_some_and(|(made, driver)| site::is_raced(made, driver.site));
    common.party = current.party;
    waiting.polled = time;
    waiting.has_way_out = current.has_way_out || is_raced;
}

/// The key of the record of a guard or a permit, and when it was taken.
pub(crate) struct Held(u32, Stamp);

impl Held {
    /// A lock has just been taken, through a handle of the type `H`.
    #[inline]
    #[track_caller]
    pub(crate) fn new<H>(lock: &Identity, need: Need) -> Self {
        Self::record(lock, need, core::mem::needs_drop::<H>(), Location::caller())
    }

    #[inline(never)]
    fn record(lock: &Identity, need: Need, is_owned: bool, caller: Site) -> Self {
        if need == Need::Permits(0) {
            return Self(0, Stamp::of(Party::Unknown));
        }
        let resource = lock.resource();
        let is_try = !site::is_ours(caller);
        let party = Current::with(|current| current.party);
        let driver = match is_try || party == Party::Unknown {
            true => None,
            false => Current::with(|current| current.driver),
        };
        let party = match party {
            Party::Unknown => Party::Thread(thread_number()),
            known => known,
        };
        let site = match (is_try, Current::with(|current| current.site)) {
            (true, _) => Some(caller),
            (false, None) => Current::with(Current::best_site),
            (false, lent) => lent,
        };
        let since = (Latest::wait_of(party).time()).max(Latest::wake_up_by(resource).time());
        let key = table::insert_quickly(move || Record {
            common: Common {
                resource,
                need,
                party,
                site,
                driver,
                since,
            },
            detail: Detail::Hold(Holding {
                is_owned,
                used_after: 0,
            }),
        });
        Self(key.map_or(0, |Key(key)| key | RECORDED), Stamp::of(party))
    }

    pub(crate) fn changed_to(self, need: Need) -> Self {
        key_in(self.0).and_then(|key| table::update(key, |record| record.common.need = need));
        self
    }

    /// The guard is dereferenced. If its party is waiting meanwhile, somebody else has the guard.
    #[inline]
    pub(crate) fn used(&self) {
        if !self.1.is_current() {
            self.note_use();
        }
    }

    #[inline(never)]
    fn note_use(&self) {
        let Some(key) = key_in(self.0) else { return };
        let thread = thread_number();
        table::update(key, |Record { common, detail }| {
            if let Detail::Hold(holding) = detail {
                holding.used_after = match common.party {
                    Party::Thread(taker) if taker != thread => Time::MAX,
                    party => Latest::wait_of(party).time(),
                };
            }
        });
    }

    #[inline]
    pub(crate) fn end(&mut self) {
        if let Some(key) = key_in(core::mem::take(&mut self.0)) {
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
