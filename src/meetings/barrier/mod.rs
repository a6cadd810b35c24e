//! The reusable barrier.

mod raw;

use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::queue::{Attempt, Queue, Waiter};
use crate::sys::atomic::AtomicUsize;
use crate::sys::{const_fn, impl_debug};
use crate::wait::{Effect, Expired, Step, forward, impl_wait};

/// Holds parties back until a given number have arrived, round after round.
///
/// Whatever a party wrote before it arrived is visible to all parties of that round once it opens.
/// Unlike tokio's barrier, it does not count a wait that was given up, so a timeout never makes a
/// round open one party short. Waiting does not allocate.
///
/// # Fairness
///
/// A party arrives when its wait is first polled, and rounds fill in that order. A party that comes
/// back at once, or an extra party, joins the next round however slow the others are to wake. A
/// wait that is polled once and then neither polled nor dropped still counts, and holds nobody up.
///
/// With the `tokio` feature, a last party whose budget is spent keeps its place but yields. The
/// round opens when one of its parties is next polled, or when a further party arrives.
///
/// # Examples
///
/// ```
/// use wakeline::Barrier;
///
/// # smol::block_on(async {
/// let barrier = Barrier::new(2);
/// for round in 0..3 {
///     let (a, b) = futures::join!(barrier.wait(), barrier.wait());
///     assert_ne!(a.is_leader(), b.is_leader());
///     assert_eq!((a.generation(), b.generation()), (round, round));
/// }
/// # });
/// ```
pub struct Barrier {
    queue: Queue<Self>,
    /// The length of the queue. It changes only under the lock.
    waiting: AtomicUsize,
    /// The parties of a round, less the leader that opens it.
    followers: usize,
}

impl Barrier {
    const_fn! {
        /// Creates a barrier for rounds of `parties`. Zero acts as one: nobody ever waits.
        pub const fn new(parties: usize) -> Self {
            let followers = parties.saturating_sub(1);
            Self { queue: Queue::new(0), waiting: AtomicUsize::new(0), followers }
        }
    }

    /// Arrives, and waits until the round is full.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait before its round opens withdraws the arrival. Dropping it afterwards
    /// disturbs nothing, but the party has counted; [giving up](crate::Wait::cancel) says which it
    /// was. Giving up a wait that was never polled completes it only if it is the last party.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(&self) -> BarrierWait<'_> {
        let waiter = Waiter::new(self, BarrierWaitResult::NEW);
        BarrierWait { waiter }
    }
}

impl_debug!(Barrier, |self| { parties: self.followers + 1, waiting: self.waiting() });

/// What a party learns when its round of a [`Barrier`] opens.
#[derive(Clone, Copy, Debug)]
pub struct BarrierWaitResult {
    is_leader: bool,
    generation: u64,
}

impl BarrierWaitResult {
    const NEW: Self = Self {
        is_leader: false,
        generation: 0,
    };

    /// Whether this party opened the round, as exactly one of each round does.
    pub fn is_leader(&self) -> bool {
        self.is_leader
    }

    /// The number of the round, counted from zero. All its parties get the same.
    pub fn generation(&self) -> u64 {
        self.generation
    }
}

pin_project_lite::pin_project! {
    /// The future of [`Barrier::wait`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct BarrierWait<'a> {
        #[pin]
        waiter: Waiter<&'a Barrier, Barrier>,
    }
}

impl Step for BarrierWait<'_> {
    const EFFECT: Effect = Effect::Unpreventable;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<BarrierWaitResult> {
        let mut waiter = self.project().waiter;
        let (barrier, mut place) = waiter.as_mut().parts();
        if !barrier.step(&mut place, attempt.waker()) {
            return Poll::Pending;
        }
        let result = *place.payload();
        waiter.finish();
        Poll::Ready(result)
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (barrier, mut place) = self.project().waiter.parts();
        barrier.take_place(&mut place, waker);
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let mut waiter = self.project().waiter;
        let (barrier, mut place) = waiter.as_mut().parts();
        let result = barrier.withdraw(&mut place);
        waiter.finish();
        result.ok_or(Expired(()))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!(#[as_arm(crate::wait::Refused)] ['a] BarrierWait<'a> => BarrierWaitResult);
