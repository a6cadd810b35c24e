//! The record of a channel's sender or receiver: where it was made, and who last used it.
//!
//! A report reads a channel's length through an address in the record of one of its ends, because
//! a channel of borrowed messages cannot be put in a static as an `Arc<dyn Channel>`. The address is
//! used only under the shard's lock. An end erases it under that lock, and only then drops its own
//! `Arc` of the channel. An end that is leaked leaks that `Arc` too, so its address stays valid.

use alloc::sync::Arc;
use core::cell::Cell;
use core::panic::Location;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::identity::Identity;
use super::latest::hash_party;
use super::need::Need;
use super::record::{Extra, Party, Record, Serial};
use super::scope::{self, Origin};
use super::site::{self, NOWHERE};
use super::table::{self, Key};
use crate::sys::fork;

/// What the handles of a channel share.
///
/// # Safety
///
/// `describe` must not read, move or drop a message. A report calls it on any thread, even if the
/// messages are not `Send`, and for a leaked end even after what they borrow is gone.
pub(crate) unsafe trait Channel {
    fn describe(&self) -> Description;
}

/// A channel's origin, kind, length and capacity.
pub(crate) type Description = (Origin, &'static str, usize, Option<usize>);

/// The address of a [`Channel`], and the function that describes the channel at that address.
#[derive(Clone, Copy)]
pub(super) struct Describer {
    address: usize,
    describe: unsafe fn(usize) -> Description,
    /// Which process made the end. Describing a channel may take its lock, and a forked child
    /// inherits that locked for ever if another thread held it.
    forks: usize,
}

/// Describes the channel of the end that has the record `serial`, unless that end is gone.
pub(super) fn describe(serial: Serial) -> Option<Description> {
    table::update(serial as Key, |end| match end.extra {
        Extra::End(it) if end.serial == serial && it.forks == fork::count() => {
            // SAFETY: the end erases the address under this lock, before it lets go of the channel.
            Some(unsafe { (it.describe)(it.address) })
        }
        _ => None,
    })?
}

/// A field of every sender and receiver.
pub(crate) struct End<C> {
    serial: Serial,
    is_used: AtomicBool,
    /// Keeps the record's address valid, in whichever order the handle drops its fields.
    _channel: Arc<C>,
}

impl<C: Channel> End<C> {
    /// The caller makes a handle that can meet `need`: a message for a sender, room for a receiver.
    #[track_caller]
    pub(crate) fn new(channel: &Arc<C>, identity: &Identity, need: Need) -> Self {
        unsafe fn describe_at<C: Channel>(address: usize) -> Description {
            // SAFETY: the caller passes the address of a live `C`, which any thread may describe.
            unsafe { &*core::ptr::with_exposed_provenance::<C>(address) }.describe()
        }
        let record = Record {
            resource: identity.resource(),
            need,
            site: site::if_users(Location::caller()),
            extra: Extra::End(Describer {
                address: Arc::as_ptr(channel).expose_provenance(),
                describe: describe_at::<C>,
                forks: fork::count(),
            }),
            ..Record::default()
        };
        Self {
            serial: table::insert(table::ENDS_AND_NAMES, || record),
            is_used: AtomicBool::new(false),
            _channel: channel.clone(),
        }
    }

    /// The caller sends or receives through this end, or makes a wait that will.
    #[inline]
    #[track_caller]
    pub(crate) fn used(&self) {
        if !self.is_used.load(Relaxed) {
            self.is_used.store(true, Relaxed);
            table::update(self.serial as Key, |end| end.last_used = 1);
        }
        match (scope::running_party(), site::number(Location::caller())) {
            (Party::Unknown, NOWHERE) => {}
            (Party::Unknown, site) => with_unattributed(site, |slot| slot.set((site, self.serial))),
            (party, _) => note_user(self.serial, party),
        }
    }
}

impl<C> Drop for End<C> {
    fn drop(&mut self) {
        // This does nothing if a fork has left the shard locked, but then no report can lock it.
        table::update(self.serial as Key, |end| end.extra = Extra::None);
        table::remove(self.serial as Key);
    }
}

/// A task that is known only by its waker cannot be identified until it polls. So the end that it
/// uses is left here with the number of the site, until this thread polls a wait that was made there.
#[inline(always)]
fn with_unattributed(site: u32, access: impl FnOnce(&Cell<(u32, Serial)>)) {
    std::thread_local! {
        static ENDS: [Cell<(u32, Serial)>; 32] = const { [const { Cell::new((0, 0)) }; 32] };
    }
    let _ = ENDS.try_with(|slots| access(&slots[site as usize % slots.len()]));
}

/// A wait that was made at `site` is being polled, so the end that was used there has a known user.
#[inline]
pub(super) fn attribute_end(site: u32) {
    with_unattributed(site, |slot| {
        if slot.get().0 == site {
            note_user(slot.take().1, scope::running_party());
        }
    });
}

#[inline(never)]
fn note_user(serial: Serial, party: Party) {
    /// Digests of ends and their last users, so that a steady user does not lock the table.
    static NOTED: [AtomicUsize; 1 << 12] = [const { AtomicUsize::new(0) }; 1 << 12];
    let noted = &NOTED[site::hash(serial as usize, 12)];
    let digest = hash_party(party, usize::BITS) ^ (serial ^ serial >> Key::BITS) as usize;
    if party != Party::Unknown && noted.load(Relaxed) != digest {
        table::update(serial as Key, |end| {
            // An end may have been dropped between its use and the poll.
            if end.serial == serial {
                noted.store(digest, Relaxed);
                end.may_move |= end.party != Party::Unknown && end.party != party;
                end.party = party;
            }
        });
    }
}
