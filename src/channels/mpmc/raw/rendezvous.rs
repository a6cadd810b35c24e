//! The `send` of a channel without capacity.
//!
//! The send queues as an *offer*: a waiter with a pointer to the message in its own future. A
//! receiver takes the message from there.
//!
//! | An offer's status | Its message |
//! |---|---|
//! | idle | is the sender's |
//! | queued | belongs to whoever holds the tail lock |
//! | woken with `Granted` | has been taken |
//! | woken with `All`, by the close | is the sender's again |
//!
//! A cancelled send races the receiver for the message. The sender looks at its cell only after it
//! has left the queue, either under the tail lock or by loading the woken status with `Acquire`.
//! Either way a receiver's move has ended, or will never begin.
//!
//! Either side may be an arm of a select, so the receiver first has to [pair](Choice::pair) the two
//! selects' choices. That fails if another arm has won, or both arms are of one select.
//!
//! `try_send` and permits cannot wait for a receiver to run. They count each sleeping receiver as a
//! free slot, and put their message into the ring, which has no limit here.

use core::pin::Pin;
use core::task::Waker;

use super::cell::ErasedCell;
use super::{
    Detail, Engine, LockedTail, OFFERS, Payload, RECEIVERS, Role, STREAMS, announce_message,
};
use crate::queue::{Choice, ChoiceRef, LockedPlace, Place, Signal, Status, Verdict};
use crate::sys::atomic::Ordering::Relaxed;
use crate::wait::{Partner, Pass, Selecting};

/// The message of a `send`. It belongs to the holder of the tail lock while that waiter is queued.
pub(super) struct Offer(ErasedCell<'static>);

// SAFETY: the message is only ever moved out. The typed handles are `Send` only if the message is.
unsafe impl Send for Offer {}

impl Offer {
    /// # Safety
    ///
    /// The cell stays in place, and its owner leaves it alone, while the waiter that gets this offer
    /// is queued.
    pub(super) unsafe fn new(message: ErasedCell<'_>) -> Self {
        // SAFETY: this only extends the lifetime. An offer is used under the tail lock, and only
        // while its waiter is queued.
        Self(unsafe { core::mem::transmute::<ErasedCell<'_>, ErasedCell<'static>>(message) })
    }
}

impl Payload {
    /// The choice of the waiter's select, if the waiter is an arm of one.
    fn choice_ref(&self) -> Option<&ChoiceRef> {
        match &self.detail {
            Detail::Offer(_, choice_ref) => choice_ref.as_ref(),
            Detail::Arm(choice_ref) => Some(choice_ref),
            Detail::None | Detail::Slots(_) => None,
        }
    }

    fn is_arm_of(&self, choice: &Choice) -> bool {
        self.choice_ref().is_some_and(|arm| arm.is_for(choice))
    }
}

impl Engine {
    /// The step of a plain `send`. Says whether it is over: the message has been taken, or the
    /// channel is closed.
    pub(super) fn step_offer(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        offer: Offer,
    ) -> bool {
        let may_spin = waker.is_some() && place.is_new();
        let is_taken = |place: &Place<'_, Self>| (place.status() != Status::Queued).then_some(());
        // A receiver sees only queued offers, so here the spin comes after joining.
        self.offer(place, waker, offer, None)
            || may_spin && self.spin_for_room(|| is_taken(place)).is_some()
    }

    /// [`Engine::step_offer`] for an arm of a select.
    pub(super) fn step_offer_as_arm(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        offer: Offer,
        select: Selecting<'_>,
    ) -> bool {
        let is_over = self.offer(place, waker, offer, Some(select.choice));
        // A receiver skipped this offer while the select was busy with another arm, and may be
        // asleep.
        if select.pass == Pass::Wake && place.status() == Status::Queued {
            (self.queue).lock(|queue| announce_to_others(queue, &select.choice));
        }
        // A receiver that took the message has made the choice. A close has not.
        is_over && (place.status() == Status::Woken(Signal::Granted) || select.choice.make())
    }

    /// Queues the offer, if there is a waker and it has not queued yet. Says whether the wait is
    /// over.
    pub(super) fn offer(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        offer: Offer,
        choice: Option<Pin<&Choice>>,
    ) -> bool {
        match (place.poll(waker), waker) {
            (Status::Woken(_), _) => true,
            // A close can be seen before it has woken this waiter.
            (Status::Queued, _) | (Status::Idle, None) => self.is_closed(),
            (Status::Idle, Some(waker)) => place.lock_to_join(waker, |locked| {
                if self.is_closed() {
                    return true;
                }
                locked.payload().role = Role::Offer;
                locked.payload().detail = Detail::Offer(offer, choice.map(Choice::share));
                locked.join(OFFERS);
                self.must_ask_tail.store(true, Relaxed);
                match choice {
                    Some(own) => announce_to_others(locked, &own),
                    None => announce_message(locked),
                }
                false
            }),
        }
    }

    /// The receiver that an offer would wake, if this is a rendezvous.
    pub(crate) fn sleeping_receiver(&self) -> Option<Partner> {
        if !self.is_rendezvous() {
            return None;
        }
        self.queue.lock(|queue| {
            [RECEIVERS, STREAMS].into_iter().find_map(|lane| {
                let receiver = queue.front(lane)?;
                Some(Partner {
                    yield_limit: receiver.history.yield_limit(),
                    select: receiver.choice_ref().map(ChoiceRef::rank),
                })
            })
        })
    }

    /// Puts a receiver that has found the ring empty to sleep, unless there is an offer that it
    /// could take. Says whether it sleeps.
    pub(super) fn sleep_unless_offered(
        &self,
        locked: &mut LockedPlace<'_, '_, Self>,
        choice: Option<Pin<&Choice>>,
    ) -> bool {
        let own = choice.as_deref();
        let can_take = |offer: &Payload| Choice::could_pair(own, offer.choice_ref());
        // An arm whose select has chosen another must not sleep on a wake-up meant for a message.
        // Its next try passes that wake-up on.
        if find_first(locked, OFFERS, None, can_take)
            || own.is_some_and(Choice::is_made) && self.has_message(locked)
        {
            return false;
        }
        let (lane, status) = (locked.payload().role as usize, locked.status());
        self.receivers.join(locked, lane);
        if status != Status::Queued {
            locked.payload().detail = choice.map_or(Detail::None, |own| Detail::Arm(own.share()));
            // One more sleeping receiver is one more slot for a `reserve`.
            self.announce_room(locked, 1);
            // This arm may have used up the wake-up for an offer of its own select, which only other
            // receivers can take.
            if let Some(own) = own.filter(|_| status != Status::Idle) {
                if find_first(locked, OFFERS, None, |offer| offer.is_arm_of(own)) {
                    announce_to_others(locked, own);
                }
            }
        }
        true
    }
}

/// Moves to `out` the message of the first offer that can pair with a receiver whose choice is
/// `own`.
pub(super) fn take_offer(queue: &mut LockedTail<'_>, out: ErasedCell<'_>, own: Option<&Choice>) {
    let size = queue.state.writer.layout.size;
    let take = |sender: &Payload| match &sender.detail {
        Detail::Offer(offer, choice_ref) if Choice::pair(own, choice_ref.as_ref()) => {
            // SAFETY: the waiter is queued, so its cell is alive, and belongs to the lock's holder.
            unsafe { offer.0.move_to(out, size) };
            true
        }
        _ => false,
    };
    find_first(queue, OFFERS, Some(Signal::Granted), take);
}

/// The sleeping receivers that no permit counts on, counted up to `enough`. Messages in the ring
/// need not be subtracted, because each has woken a receiver, which took that receiver out of its
/// lane.
pub(super) fn unreserved_receivers(queue: &mut LockedTail<'_>, enough: usize) -> usize {
    let (reserved, mut sleepers) = (queue.state.reserved, 0);
    for lane in [RECEIVERS, STREAMS] {
        find_first(queue, lane, None, |_| {
            sleepers += 1;
            sleepers >= reserved + enough
        });
    }
    sleepers.saturating_sub(reserved)
}

/// [`announce_message`] for an offer of the select with this choice, whose own arms cannot take it.
fn announce_to_others(queue: &mut LockedTail<'_>, own: &Choice) {
    let is_other = |receiver: &Payload| !receiver.is_arm_of(own);
    find_first(queue, RECEIVERS, Some(Signal::Retry), is_other);
    queue.wake_all(STREAMS, Signal::Retry);
}

/// Runs `test` on the waiters of `lane` until one passes, and says whether one did. If there is a
/// `signal`, that waiter is woken with it.
fn find_first(
    queue: &mut LockedTail<'_>,
    lane: usize,
    signal: Option<Signal>,
    mut test: impl FnMut(&Payload) -> bool,
) -> bool {
    let mut is_found = false;
    queue.scan(lane, |_, waiter| {
        if is_found {
            return Verdict::Stop;
        }
        is_found = test(waiter);
        if !is_found {
            return Verdict::Skip;
        }
        signal.map_or(Verdict::Stop, Verdict::Wake)
    });
    is_found
}
