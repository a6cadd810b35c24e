//! The `send` of a channel without capacity.
//!
//! It queues as an *offer*, with a pointer to the message in its own future, and a receiver takes
//! the message from there. Either side may be an arm of a select, so the receiver first has to
//! [pair](Choice::pair) the two choices.
//!
//! `try_send` and permits cannot wait for that. They count each sleeping receiver as a free slot,
//! and put their message into the buffer, which has no limit here.

use core::pin::Pin;
use core::task::Waker;

use super::parcel::Envelope;
use super::{Detail, Engine, OFFERS, RECEIVERS, Role, STREAMS, Section, Ticket, announce_message};
use crate::queue::{Choice, ChoiceRef, LockedPlace, Place, Signal, Status, Verdict};
use crate::sys::atomic::Ordering::Relaxed;
use crate::wait::{Partner, Pass, Selecting};

/// The message of a `send`. It belongs to the holder of the tail lock while that waiter is queued.
pub(super) struct Offer(Envelope<'static>);

// SAFETY: the message is only ever moved out. The typed handles are `Send` only if it is.
unsafe impl Send for Offer {}

impl Offer {
    /// # Safety
    ///
    /// The parcel stays in place, and its owner leaves it alone, while the waiter that gets this
    /// offer is queued.
    pub(super) unsafe fn new(message: Envelope<'_>) -> Self {
        // SAFETY: an offer is used only under the tail lock, and only while its waiter is queued.
        Self(unsafe { message.unbound() })
    }
}

impl Ticket {
    fn choice_ref(&self) -> Option<&ChoiceRef> {
        match &self.detail {
            Detail::Offer(_, choice_ref) => choice_ref.as_ref(),
            Detail::Arm(choice_ref) => Some(choice_ref),
            Detail::None | Detail::Slots(_) => None,
        }
    }

    fn is_arm_of(&self, choice: &Choice) -> bool {
        self.choice_ref()
            .is_some_and(|choice_ref| choice_ref.is_for(choice))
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
        if select.pass == Pass::Wake && place.status() == Status::Queued {
            (self.queue).lock(|queue| announce_to_others(queue, &select.choice));
        }
        // A receiver that took the message has made the choice. A close has not.
        is_over && (place.status() == Status::Woken(Signal::Granted) || select.choice.make())
    }

    /// Queues the offer, if there is a waker and it has not queued yet. Says whether the wait is over.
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
                let ticket = locked.payload();
                ticket.role = Role::Offer;
                ticket.detail = Detail::Offer(offer, choice.map(Choice::share));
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
    pub(super) fn sleeping_receiver(&self) -> Option<Partner> {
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

    /// Takes the first offer that can pair with a receiver whose choice is `own`.
    pub(super) fn take_offer(
        &self,
        queue: &mut Section<'_>,
        out: Envelope<'_>,
        own: Option<&Choice>,
    ) {
        queue.scan(OFFERS, |tail, ticket| match &ticket.detail {
            _ if out.is_full() => Verdict::Stop,
            Detail::Offer(offer, choice_ref) if Choice::pair(own, choice_ref.as_ref()) => {
                // SAFETY: the waiter is queued, so its parcel is alive, and the lock holder's.
                unsafe { offer.0.move_to(out, tail.shape().size) };
                Verdict::Wake(Signal::Granted)
            }
            _ => Verdict::Skip,
        });
    }

    /// Puts a receiver that has found the buffer empty to sleep, unless there is an offer that it
    /// could take. Says whether it sleeps.
    pub(super) fn sleep_unless_offered(
        &self,
        locked: &mut LockedPlace<'_, '_, Self>,
        choice: Option<Pin<&Choice>>,
    ) -> bool {
        let own = choice.as_deref();
        if any_offer(locked, |offer| Choice::could_pair(own, offer.choice_ref()))
            || own.is_some_and(Choice::is_made) && self.has_message(locked)
        {
            return false;
        }
        let (lane, status) = (locked.payload().role as usize, locked.status());
        self.receivers.join(locked, lane);
        if status != Status::Queued {
            locked.payload().detail = choice.map_or(Detail::None, |own| Detail::Arm(own.share()));
            self.announce_room(locked, 1);
            // It may have used up the wake-up for an offer that only others can take.
            if let Some(own) = own.filter(|_| status != Status::Idle) {
                if any_offer(locked, |offer| offer.is_arm_of(own)) {
                    announce_to_others(locked, own);
                }
            }
        }
        true
    }
}

/// The sleeping receivers that no permit counts on, counted up to `enough`. Every message in the
/// buffer has woken a receiver of its own.
pub(super) fn unreserved_receivers(queue: &mut Section<'_>, enough: usize) -> usize {
    let mut sleepers = 0;
    for lane in [RECEIVERS, STREAMS] {
        queue.scan(lane, |tail, _| {
            sleepers += 1;
            if sleepers < tail.reserved + enough {
                Verdict::Skip
            } else {
                Verdict::Stop
            }
        });
    }
    sleepers.saturating_sub(queue.state.reserved)
}

/// [`announce_message`] for an offer of the select with this choice, whose own arms cannot take it.
fn announce_to_others(queue: &mut Section<'_>, own: &Choice) {
    let mut has_woken = false;
    queue.scan(RECEIVERS, |_, receiver| {
        if has_woken {
            return Verdict::Stop;
        }
        has_woken = !receiver.is_arm_of(own);
        if has_woken {
            Verdict::Wake(Signal::Retry)
        } else {
            Verdict::Skip
        }
    });
    queue.wake_all(STREAMS, Signal::Retry);
}

/// Whether `test` holds for any offer.
#[inline]
fn any_offer(queue: &mut Section<'_>, test: impl Fn(&Ticket) -> bool) -> bool {
    let mut is_found = false;
    queue.scan(OFFERS, |_, ticket| {
        is_found = test(ticket);
        if is_found {
            Verdict::Stop
        } else {
            Verdict::Skip
        }
    });
    is_found
}
