//! The reusable barrier.

mod raw;

use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::queue::{Attempt, Waiter};
use crate::sys::{const_fn, impl_debug};
use crate::wait::{Effect, Expired, Step, forward, impl_wait};
use raw::{Arrival, RawBarrier};

/// Holds parties back until a given number have arrived, round after round.
///
/// Whatever a party wrote before it arrived is visible to all parties of that round once it opens.
/// Unlike tokio's barrier, it does not count a wait that was given up, so a timeout never makes a
/// round open one party short. Waiting does not allocate.
///
/// # Fairness
///
/// A party arrives when its wait is first polled, and rounds fill in that order. One that comes
/// back at once, or an extra one, joins the next round however slow the others are to wake. A wait
/// that is polled once and then neither polled nor dropped still counts, and holds nobody up.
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
pub struct Barrier(RawBarrier);

impl Barrier {
    const_fn! {
        /// Creates a barrier for rounds of `parties`. Zero acts as one: nobody ever waits.
        pub const fn new(parties: usize) -> Self {
            Self(RawBarrier::new(parties))
        }
    }

    /// Arrives, and waits until the round is full.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait before its round opens withdraws the arrival. Dropping it afterwards
    /// disturbs nothing, but the party has counted; [giving up](crate::Wait::cancel) says which it was.
    /// Giving up a wait that was never polled completes it only if it is the last party.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(&self) -> BarrierWait<'_> {
        let waiter = Waiter::new(&self.0, Arrival::default());
        BarrierWait { waiter }
    }
}

impl_debug!(Barrier, |self| { parties: self.0.parties(), waiting: self.0.waiting() });

/// What a party learns when its round of a [`Barrier`] opens.
#[derive(Clone, Copy)]
pub struct BarrierWaitResult(Arrival);

impl BarrierWaitResult {
    /// Whether this party opened the round, as exactly one of each round does.
    #[inline]
    pub fn is_leader(&self) -> bool {
        self.0.is_leader
    }

    /// The number of the round, counted from zero. All its parties get the same.
    #[inline]
    pub fn generation(&self) -> u64 {
        self.0.generation
    }
}

impl_debug!(BarrierWaitResult, |self| {
    is_leader: self.is_leader(),
    generation: self.generation(),
});

pin_project_lite::pin_project! {
    /// The future of [`Barrier::wait`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct BarrierWait<'a> {
        #[pin]
        waiter: Waiter<&'a RawBarrier, RawBarrier>,
    }
}

impl Step for BarrierWait<'_> {
    const EFFECT: Effect = Effect::Unpreventable;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<BarrierWaitResult> {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        raw.step(&mut place, attempt.waker()).map(|arrival| {
            waiter.finish();
            BarrierWaitResult(arrival)
        })
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (raw, mut place) = self.project().waiter.parts();
        raw.take_place(&mut place, waker);
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        let too_late = raw.withdraw(&mut place).err();
        waiter.finish();
        too_late.map(BarrierWaitResult).ok_or(Expired(()))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!(#[as_arm(crate::wait::Refused)] ['a] BarrierWait<'a> => BarrierWaitResult);
