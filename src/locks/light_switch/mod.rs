//! The light switch: one permit, held by a group.

mod raw;
mod source;
mod waits;

use alloc::sync::Arc;

pub use source::SemaphoreRef;
pub use waits::{EnterSwitch, EnterSwitchOwned};

use crate::locks::semaphore::TryAcquireError;
use crate::queue::{Attempt, has_protocol};
use crate::sys::{const_fn, impl_debug};
use raw::{MAX_MEMBERS, RawSwitch};
use waits::Entering;

/// Lets a group hold one permit of a semaphore together: the first to enter acquires it, and the
/// last to leave releases it.
///
/// With a semaphore of one permit, whoever acquires it directly waits until the group has left, and
/// two switches on it keep each other's groups out.
///
/// A mutex can stand in for that semaphore. The group then holds the lock, though no member can
/// reach the data, and entering never fails, since a mutex cannot be closed.
///
/// # Fairness
///
/// The first entrant waits for the permit as the semaphore's policy says, within its bound on
/// barging, and all who came meanwhile enter with it. A first entrant that is woken and then
/// neither polled nor dropped keeps its own group waiting.
///
/// A switch gives its group priority: while anyone is inside, newcomers enter at once, so a group
/// that never empties starves everyone else who wants the permit. An [`RwLock`](crate::RwLock) lets
/// a group share without that.
///
/// # Examples
///
/// A bridge with one lane:
///
/// ```
/// use wakeline::{LightSwitch, Semaphore};
///
/// # smol::block_on(async {
/// let bridge = Semaphore::new(1);
/// let (north, south) = (LightSwitch::new(&bridge), LightSwitch::new(&bridge));
///
/// let cars = (north.enter().await.unwrap(), north.enter().await.unwrap());
/// assert!(south.try_enter().is_err());
/// drop(cars);
/// assert!(south.try_enter().is_ok());
/// # });
/// ```
///
/// Visitors who keep a cleaner out:
///
/// ```
/// use wakeline::{LightSwitch, Mutex};
///
/// # smol::block_on(async {
/// let room = Mutex::new(());
/// let visitors = LightSwitch::new(&room);
///
/// let inside = (visitors.enter().await.unwrap(), visitors.enter().await.unwrap());
/// assert!(room.try_lock().is_err());
/// drop(inside);
/// let _cleaning = room.lock().await;
/// assert!(visitors.try_enter().is_err());
/// # });
/// ```
pub struct LightSwitch<S: SemaphoreRef>(RawSwitch<S>);

has_protocol!([S: SemaphoreRef] LightSwitch<S>, 0: RawSwitch<S>);

impl<S: SemaphoreRef> LightSwitch<S> {
    /// The size at which a group, counting forgotten guards, takes no newcomer.
    pub const MAX_MEMBERS: usize = MAX_MEMBERS;

    const_fn! {
        /// Creates a switch on `semaphore`, which may be a mutex, with nobody inside.
        pub const fn new(semaphore: S) -> Self {
            Self(RawSwitch::new(semaphore))
        }
    }

    /// Waits to join the group. It is an error if the semaphore is or gets closed, even while others
    /// are inside; their guards stay valid.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses only its place. If it was the one waiting for the permit, another
    /// entrant takes over, from the back of the semaphore's queue: the oldest and the newest in
    /// alternation, so that entrants with timeouts get in too. If it had been let in, it leaves.
    ///
    /// # Panics
    ///
    /// When polled, if the group has [`MAX_MEMBERS`](Self::MAX_MEMBERS) members.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn enter(&self) -> EnterSwitch<'_, S> {
        EnterSwitch::wrap(Entering::new(self))
    }

    /// Like [`enter`](Self::enter), with a guard that owns the `Arc`.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use wakeline::{FifoSemaphore, LightSwitch};
    ///
    /// # smol::block_on(async {
    /// let room = Arc::new(FifoSemaphore::new(1));
    /// let guard = Arc::new(LightSwitch::new(room.clone())).enter_owned().await.unwrap();
    /// assert_eq!(room.available_permits(), 0);
    /// std::thread::spawn(move || drop(guard));
    /// assert!(room.acquire().await.is_ok());
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn enter_owned(self: Arc<Self>) -> EnterSwitchOwned<S> {
        EnterSwitchOwned::wrap(Entering::new(self))
    }

    /// Joins the group if that needs no waiting.
    ///
    /// It fails while another entrant is waiting for the permit. It can also fail while the last
    /// member is leaving on another thread, and has yet to give the permit back.
    ///
    /// # Panics
    ///
    /// If the group has [`MAX_MEMBERS`](Self::MAX_MEMBERS) members.
    pub fn try_enter(&self) -> Result<LightSwitchGuard<'_, S>, TryAcquireError> {
        self.0.try_enter(Attempt::LastTry)?;
        Ok(LightSwitchGuard(self))
    }

    /// Like [`try_enter`](Self::try_enter), with a guard that owns the `Arc`.
    pub fn try_enter_owned(self: Arc<Self>) -> Result<OwnedLightSwitchGuard<S>, TryAcquireError> {
        self.0.try_enter(Attempt::LastTry)?;
        Ok(OwnedLightSwitchGuard(self))
    }
}

impl_debug!([S: SemaphoreRef] LightSwitch<S>, |self| { members: self.0.members(), .. });

/// Membership of a [`LightSwitch`]'s group. The last to be dropped releases the permit.
#[must_use = "the group is left at once if the guard is not kept"]
pub struct LightSwitchGuard<'a, S: SemaphoreRef>(&'a LightSwitch<S>);

impl<S: SemaphoreRef> Drop for LightSwitchGuard<'_, S> {
    #[inline]
    fn drop(&mut self) {
        self.0.0.leave();
    }
}

impl_debug!([S: SemaphoreRef] LightSwitchGuard<'_, S>, |self| (self.0));

/// A [`LightSwitchGuard`] that keeps its switch alive through an `Arc`.
#[must_use = "the group is left at once if the guard is not kept"]
pub struct OwnedLightSwitchGuard<S: SemaphoreRef>(Arc<LightSwitch<S>>);

impl<S: SemaphoreRef> Drop for OwnedLightSwitchGuard<S> {
    fn drop(&mut self) {
        self.0.0.leave();
    }
}

impl_debug!([S: SemaphoreRef] OwnedLightSwitchGuard<S>, |self| (self.0));
