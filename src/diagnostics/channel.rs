//! The record of a channel's sender or receiver: where it was made, and who last used it.

use alloc::sync::Arc;
use core::cell::Cell;
use core::panic::Location;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicUsize};

use super::identity::Identity;
use super::need::Need;
use super::record::{Common, Detail, Holding, Party, Record};
use super::scope::{self, Origin};
use super::site::{self, NOWHERE, Site, spread};
use super::table::{self, Key, Serial};

/// What the handles of a channel share.
///
/// # Safety
///
/// `describe` touches no message: a report calls it on any thread, even if messages are not `Send`.
pub(crate) unsafe trait Channel {
    fn identity(&self) -> &Identity;
    fn describe(&self) -> Description;
}

#[derive(Clone, Copy)]
pub(crate) struct Description {
    pub(super) kind: &'static str,
    pub(super) len: usize,
    pub(super) capacity: Option<usize>,
    pub(super) made: Option<Site>,
}

impl Origin {
    /// Describes the channel that was made here.
    pub(crate) fn describe(
        self,
        kind: &'static str,
        len: usize,
        capacity: Option<usize>,
    ) -> Description {
        let made = Some(self.0).filter(|&site| !site::is_ours(site));
        Description {
            kind,
            len,
            capacity,
            made,
        }
    }
}

/// The address of a [`Channel`], and the function that describes the channel at that address.
#[derive(Clone, Copy)]
pub(super) struct Gauge(usize, unsafe fn(usize) -> Description);

/// Describes the channel of the end that has the record `serial`, unless that end is gone.
pub(super) fn describe(serial: Serial) -> Option<Description> {
    table::visit(serial, |record| {
        let Gauge(address, describe) = record.holding()?.gauge?;
        // SAFETY: the end takes its gauge away under this lock, before it lets go of the channel.
        Some(unsafe { describe(address) })
    })
}

/// A field of every sender and receiver.
pub(crate) struct End<C> {
    serial: Option<Serial>,
    is_used: AtomicBool,
    /// Keeps the gauge valid.
    _channel: Arc<C>,
}

impl<C: Channel> End<C> {
    /// The caller makes a handle that can meet `need`: a message for a sender, room for a receiver.
    #[track_caller]
    pub(crate) fn new(channel: &Arc<C>, need: Need) -> Self {
        unsafe fn describe_at<C: Channel>(address: usize) -> Description {
            // SAFETY: the caller passes the address of a live `C`, which any thread may describe.
            unsafe { &*core::ptr::with_exposed_provenance::<C>(address) }.describe()
        }
        let mut common = Common::new(channel.identity().resource(), need, Party::Unknown);
        common.site = Some(Location::caller()).filter(|&site| !site::is_ours(site));
        let address = Arc::as_ptr(channel).expose_provenance();
        let gauge = Some(Gauge(address, describe_at::<C>));
        let detail = Detail::Hold(Holding {
            gauge,
            ..Holding::default()
        });
        let record = |serial| Record { common, detail }.numbered(serial);
        Self {
            serial: table::insert(table::ENDS_AND_NAMES, record),
            is_used: AtomicBool::new(false),
            _channel: channel.clone(),
        }
    }

    /// The caller sends or receives through this end, or makes a wait that will.
    #[inline]
    #[track_caller]
    pub(crate) fn used(&self) {
        let Some(serial) = self.serial else { return };
        if !self.is_used.load(Relaxed) {
            self.is_used.store(true, Relaxed);
            table::visit(serial, |end| end.holding().map(|it| it.used_after = 1));
        }
        match (scope::running_party(), site::number(Location::caller())) {
            (Party::Unknown, NOWHERE) => {}
            (Party::Unknown, site) => with_unclaimed(site, |slot| slot.set((site, serial))),
            (party, _) => note_user(serial, party),
        }
    }
}

impl<C> Drop for End<C> {
    fn drop(&mut self) {
        if let Some(serial) = self.serial {
            table::visit(serial, |record| record.holding()?.gauge.take());
            table::remove(serial as Key);
        }
    }
}

/// A task that is known only by its waker cannot be told when it makes a wait. So the end is left
/// here with the number of that site, until this thread polls a wait that was made there.
#[inline(always)]
fn with_unclaimed(site: u32, access: impl FnOnce(&Cell<(u32, Serial)>)) {
    std::thread_local! {
        static UNCLAIMED: [Cell<(u32, Serial)>; 32] = const { [const { Cell::new((0, 0)) }; 32] };
    }
    let _ = UNCLAIMED.try_with(|slots| access(&slots[site as usize % slots.len()]));
}

/// A wait that was made at `site` is being polled.
#[inline]
pub(super) fn claim_end(site: u32) {
    with_unclaimed(site, |slot| {
        if slot.get().0 == site {
            note_user(slot.take().1, scope::running_party());
        }
    });
}

#[inline(never)]
fn note_user(serial: Serial, party: Party) {
    /// Digests of ends and their last users, so that a steady user does not lock the table.
    static NOTED: [AtomicUsize; 1 << 12] = [const { AtomicUsize::new(0) }; 1 << 12];
    let noted = &NOTED[spread(serial as usize, 12)];
    let digest = spread(party.number(), usize::BITS) ^ (serial ^ serial >> Key::BITS) as usize;
    if party != Party::Unknown && noted.load(Relaxed) != digest {
        table::visit(serial, |record| {
            noted.store(digest, Relaxed);
            let before = core::mem::replace(&mut record.common.party, party);
            record.holding()?.is_mobile |= before != Party::Unknown && before != party;
            Some(())
        });
    }
}
