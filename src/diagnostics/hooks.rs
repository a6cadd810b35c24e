//! What a wait and a guard carry in order to keep their records: four bytes and eight.

use core::panic::Location;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use core::task::Waker;

use super::identity::{Identity, Label, Resource};
use super::latest::{self, Latest};
use super::need::Need;
use super::record::{Drive, Extra, Party, Record, Serial, State, Time};
use super::scope::{self, Current, Scope};
use super::site::{self, NOWHERE};
use super::table::{self, IS_KEY, Key};
use super::{channel, watchdog};
use crate::sys::shard::thread_number;

/// The number of the site that made a wait or, once the wait has had to queue, its record's key.
///
/// Only the wait changes the word, and never while another thread may call [`Trace::woken`] or
/// [`Trace::left`].
pub(crate) struct Trace(AtomicU32);

impl Trace {
    #[inline]
    #[track_caller]
    pub(crate) fn here() -> Self {
        Self(AtomicU32::new(site::number(Location::caller())))
    }

    /// For a wait that is known by where it is polled.
    pub(crate) const fn nowhere() -> Self {
        Self(AtomicU32::new(NOWHERE))
    }

    pub(crate) fn copy_site(&self) -> Self {
        Self(AtomicU32::new(self.site_number()))
    }

    /// The wait takes a step, and so sees any wake-up. A guard that it makes gets its site.
    #[inline]
    pub(crate) fn polled(&self) {
        let number = match self.0.load(Relaxed) {
            IS_KEY.. => self.polled_again(),
            number => number,
        };
        if let Some(site) = site::numbered(number) {
            Current::set_site(site);
            channel::attribute_end(number);
        }
    }

    #[cold]
    fn polled_again(&self) -> u32 {
        let current = Current::get();
        let time = Latest::wait_of(current.party).advance();
        let number = self.update(|wait| {
            if current.driver.kind != Drive::None {
                note_poll(wait, &current, time);
                wait.state = wait.woken_at().map_or(wait.state, |_| State::Idle);
            }
            wait.site_number
        });
        number.unwrap_or(NOWHERE)
    }

    /// The wait may be about to queue. Call it under no lock, since it may allocate.
    pub(crate) fn prepare<'a>(&self, label: Label, what: impl FnOnce() -> (&'a Identity, Need)) {
        let (identity, need) = what();
        let is_unseen = identity.are_sources_unseen();
        self.record(label, identity.resource(), need, is_unseen);
    }

    pub(crate) fn queued(&self) {
        self.update(|wait| wait.state = State::Queued(wait.last_used));
    }

    pub(crate) fn woken(&self, is_granted: bool) {
        self.update(|wait| {
            let time = Latest::wake_up_by(wait.resource).advance();
            wait.state = State::Woken(time);
            if is_granted {
                wait.state = State::Granted(time);
            }
            if wait.party == Current::get().party {
                latest::self_woken(wait.resource).store(wait.resource.number, Relaxed);
            }
        });
    }

    /// The wait has left its queue, though it may join again.
    pub(crate) fn left(&self) {
        self.update(|wait| wait.state = State::Idle);
    }

    #[inline]
    pub(crate) fn end(&self) {
        if self.0.load(Relaxed) >= IS_KEY {
            self.remove();
        }
    }

    #[cold]
    fn remove(&self) {
        table::remove(self.0.swap(self.site_number(), Relaxed));
    }

    /// For a wait without a queue: its step on the `T` at `address` is pending.
    pub(crate) fn sleeps_on<T: ?Sized>(&self, address: usize, waker: Option<&Waker>) {
        if self.0.load(Relaxed) >= IS_KEY {
            self.polled();
        } else if waker.is_some() {
            let resource = Resource { address, number: 0 };
            self.record(Label::of::<T>(), resource, Need::Event, false);
            self.queued();
        }
    }

    /// For a wait that makes others as it goes: they get its site, and its label if there is one.
    pub(crate) fn lend_site(&self, label: Option<Label>) -> Scope {
        let site = site::numbered(self.site_number());
        Scope::change(|current| (current.site, current.label) = (site.or(current.site), label))
    }

    /// Like [`Trace::lend_site`], where those waits are for room in an object's mailbox.
    pub(crate) fn lend_site_to_mailbox(&self, mailbox: &Identity) -> Scope {
        let site = site::numbered(self.site_number());
        let mailbox = Some(mailbox.resource());
        Scope::change(|current| (current.site, current.mailbox) = (site.or(current.site), mailbox))
    }

    /// Makes the wait's record, or renews the one that it has.
    fn record(&self, label: Label, resource: Resource, need: Need, has_unseen_sources: bool) {
        let current = Current::get();
        let time = Latest::wait_of(current.party).advance();
        let (resource, need) = (current.mailbox).map_or((resource, need), |m| (m, Need::Mailbox));
        let renew = |wait: &mut Record| {
            // A stream's wait for its next item is a new wait. A lock's waiter that was woken but
            // lost the race is still in its first.
            if matches!(need, Need::Event | Need::Message | Need::Room) {
                wait.since = time;
            }
            (wait.need, wait.state) = (need, State::Idle);
            wait.has_unseen_sources = has_unseen_sources;
            note_poll(wait, &current, time);
        };
        if self.update(renew).is_some() {
            return;
        }
        watchdog::start_from_environment();
        let site_number = self.site_number();
        let mut wait = Record {
            resource,
            site: site::numbered(site_number).or_else(|| current.best_site()),
            driver: current.driver,
            since: time,
            label: current.label.unwrap_or(label),
            site_number,
            ..Record::default()
        };
        renew(&mut wait);
        let key = table::insert(table::WAITS, || wait) as Key;
        self.0.store(key, Relaxed);
    }

    #[inline]
    fn site_number(&self) -> u32 {
        match self.0.load(Relaxed) {
            // The record is out of reach if a fork has left its shard locked.
            IS_KEY.. => self.update(|wait| wait.site_number).unwrap_or(NOWHERE),
            number => number,
        }
    }

    fn update<R>(&self, change: impl FnOnce(&mut Record) -> R) -> Option<R> {
        table::update(self.0.load(Relaxed), change)
    }
}

impl Drop for Trace {
    #[inline]
    fn drop(&mut self) {
        self.end();
    }
}

fn note_poll(wait: &mut Record, current: &Current, time: Time) {
    (wait.party, wait.branch) = (current.party, current.branch);
    (wait.last_used, wait.way_out) = (time, current.way_out);
}

/// The key of the record of a guard, a permit or a name, below a [digest](latest::digest) of its
/// party's latest wait. Two fields would be stored one by one, which stalls the load that moves them.
#[derive(Debug)]
pub(crate) struct Held(u64);

impl Held {
    pub(crate) fn none() -> Self {
        Self::of(Party::Unknown, 0)
    }

    /// A lock has just been taken, through a handle of the type `H`: a reference or an `Arc`.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn new<H>(lock: &Identity, need: Need) -> Self {
        let place = match need {
            Need::Permits(0) => return Self::none(),
            Need::Permits(_) => table::PERMITS,
            _ => table::LOCKS,
        };
        let (resource, try_site) = (lock.resource(), site::if_users(Location::caller()));
        let party = scope::or_this_thread(scope::running_party());
        let since = (Latest::wait_of(party).time()).max(Latest::wake_up_by(resource).time());
        let current = Current::get();
        let site = try_site.or_else(|| current.best_site());
        // Only a `try_*` method is called by the user directly, and no poll in progress is its own.
        let is_driven = try_site.is_none() && current.party != Party::Unknown;
        let call = is_driven.then_some((current.branch, current.driver));
        let (branch, driver) = call.unwrap_or_default();
        let serial = table::insert(
            place,
            #[inline(always)]
            move || Record {
                resource,
                need,
                party,
                branch,
                site,
                driver,
                since,
                may_move: core::mem::needs_drop::<H>(),
                ..Record::default()
            },
        );
        Self::of(party, serial)
    }

    pub(super) fn name(party: Party, name: &str) -> Self {
        let byte = |index| name.as_bytes().get(index).copied().unwrap_or(0);
        let record = Record {
            party,
            extra: Extra::Name(core::array::from_fn(byte)),
            ..Record::default()
        };
        Self::of(party, table::insert(table::ENDS_AND_NAMES, || record))
    }

    #[inline]
    fn of(party: Party, serial: Serial) -> Self {
        Self(u64::from(latest::digest(party)) << Key::BITS | u64::from(serial as Key))
    }

    pub(crate) fn changed_to(self, need: Need) -> Self {
        table::update(self.0 as Key, |guard| guard.need = need);
        self
    }

    /// The guard is dereferenced. If its party is waiting meanwhile, somebody else has the guard.
    #[inline]
    pub(crate) fn used(&self) {
        if !latest::is_current((self.0 >> Key::BITS) as u32) {
            self.note_use();
        }
    }

    #[inline(never)]
    fn note_use(&self) {
        table::update(self.0 as Key, |guard| {
            guard.last_used = match guard.party {
                // The guard has left the thread that took it, so no wait of that thread keeps it.
                Party::Thread(taker) if taker != thread_number() => Time::MAX,
                party => Latest::wait_of(party).time(),
            };
        });
    }

    #[inline]
    pub(crate) fn end(&mut self) {
        table::remove(core::mem::take(&mut self.0) as Key);
    }
}

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        self.end();
    }
}
