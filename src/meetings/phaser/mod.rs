//! The barrier whose parties come and go.

mod raw;

use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::queue::{Attempt, Waiter};
use crate::sys::{impl_debug, impl_default};
use crate::wait::{Effect, Expired, Step, forward, impl_wait};
use raw::{Arrival, Counts, RawPhaser};

/// A barrier whose parties join and leave, and which they can arrive at without waiting.
///
/// A phase ends when every party has arrived, and the next begins at once. Whatever a party wrote
/// before it arrived or left is visible to those who then see the phase end. Clones are the same
/// phaser, and are not parties. Waiting does not allocate.
///
/// # Fairness
///
/// The end of a phase wakes all who wait for it. No party can get more than one phase ahead of
/// another. A wait that is polled once and then neither polled nor dropped counts for its phase.
///
/// # Examples
///
/// ```
/// use wakeline::Phaser;
///
/// # smol::block_on(async {
/// let phaser = Phaser::new();
/// let (mut a, mut b) = (phaser.register(), phaser.register());
///
/// a.arrive(); // `a` is free to do other work, and holds nobody up
/// assert_eq!(b.wait().await, 0);
/// assert_eq!(a.wait().await, 0);
///
/// drop(b);
/// assert_eq!(a.wait().await, 1);
/// # });
/// ```
#[derive(Clone)]
pub struct Phaser(Arc<RawPhaser>);

impl Phaser {
    /// Creates a phaser at phase zero, with no parties.
    pub fn new() -> Self {
        Self(Arc::new(RawPhaser::new()))
    }

    /// Adds a party, which the current phase and all later ones wait for until it is dropped.
    ///
    /// Register all the parties of a phase before any of them runs, or the first may end it alone.
    pub fn register(&self) -> PhaserParty {
        let phaser = self.clone();
        phaser.0.register();
        PhaserParty {
            phaser,
            arrival: None,
        }
    }

    /// The number of the current phase. It counts from zero, and wraps.
    pub fn phase(&self) -> u64 {
        self.0.counts().phase
    }
}

impl_default!(Phaser);

impl_debug!(Phaser, |self, f| {
    let Counts { phase, parties } = self.0.counts();
    let mut out = f.debug_struct("Phaser");
    out.field("phase", &phase)
        .field("parties", &parties)
        .finish()
});

/// One party of a [`Phaser`].
///
/// It leaves when it is dropped, which ends the phase if there are others and all have arrived.
#[derive(Debug)]
#[must_use = "the party leaves at once if it is not kept"]
pub struct PhaserParty {
    phaser: Phaser,
    arrival: Arrival,
}

impl PhaserParty {
    /// Arrives at the current phase without waiting, and returns its number.
    ///
    /// Arriving again at the same phase changes nothing. A party need not wait between phases: once
    /// one has ended, this arrives at the next.
    pub fn arrive(&mut self) -> u64 {
        self.phaser.0.arrive(&mut self.arrival)
    }

    /// Waits for the end of the phase at which this party last arrived, and returns its number.
    ///
    /// If the party has not arrived since its last completed wait, the first poll arrives.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait withdraws an arrival that it made itself. An arrival made by
    /// [`arrive`](Self::arrive) stands. If the phase has ended meanwhile, the next `wait` completes
    /// at once with its number. So a party that gives up and waits again counts once.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(&mut self) -> PhaserWait<'_> {
        PhaserWait {
            waiter: Waiter::new(&*self.phaser.0, ()),
            arrives: self.arrival.is_none(),
            arrival: &mut self.arrival,
        }
    }
}

impl Drop for PhaserParty {
    fn drop(&mut self) {
        self.phaser.0.leave(self.arrival);
    }
}

pin_project_lite::pin_project! {
    /// The future of [`PhaserParty::wait`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct PhaserWait<'a> {
        #[pin]
        waiter: Waiter<&'a RawPhaser, RawPhaser>,
        arrival: &'a mut Arrival,
        // Whether this wait makes the arrival, and so takes it back if cancelled.
        arrives: bool,
    }

    impl PinnedDrop for PhaserWait<'_> {
        fn drop(this: Pin<&mut Self>) {
            this.take_arrival_back();
        }
    }
}

impl PhaserWait<'_> {
    /// Withdraws an arrival that this wait made. Returns true if that is too late, because the
    /// arrival's phase has ended.
    fn take_arrival_back(self: Pin<&mut Self>) -> bool {
        let this = self.project();
        if !*this.arrives || this.arrival.is_none() {
            return false;
        }
        let (raw, mut place) = this.waiter.parts();
        raw.withdraw(&mut place, this.arrival);
        this.arrival.is_some()
    }
}

impl Step for PhaserWait<'_> {
    const EFFECT: Effect = Effect::Unpreventable;

    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<u64> {
        let mut this = self.project();
        let (raw, mut place) = this.waiter.as_mut().parts();
        let ended = raw.ended(**this.arrival).or_else(|| {
            raw.watch(&mut place, this.arrival, attempt.waker());
            raw.ended(**this.arrival)
        });
        let Some(phase) = ended else {
            return Poll::Pending;
        };
        place.leave();
        this.waiter.finish();
        **this.arrival = None;
        Poll::Ready(phase)
    }

    /// Unlike a barrier's wait, this may end the phase. If the wait is then dropped, the party's
    /// next wait reports the phase.
    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let this = self.project();
        let (raw, mut place) = this.waiter.parts();
        raw.watch(&mut place, this.arrival, Some(waker));
    }

    fn withdraw(mut self: Pin<&mut Self>) -> Result<u64, Expired> {
        let has_counted = self.as_mut().take_arrival_back();
        let this = self.project();
        this.waiter.finish();
        this.arrival.take_if(|_| has_counted).ok_or(Expired(()))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!(#[as_arm(crate::wait::Refused)] ['a] PhaserWait<'a> => u64);
