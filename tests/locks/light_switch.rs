//! The light switch, on both kinds of semaphore.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use crate::common::{Task, everywhere, now, panic_message, waker_fn};
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::{EnterSwitch, EnterSwitchOwned};
use wakeline::policy::{GenericSemaphore, Policy};
use wakeline::{
    FifoSemaphore, LightSwitch, LightSwitchGuard, OwnedLightSwitchGuard, Semaphore, TryAcquireError,
};

assert_impl_all!(LightSwitch<&'static Semaphore>: Send, Sync);
assert_impl_all!(LightSwitchGuard<'static, &'static FifoSemaphore>: Send, Sync);
assert_impl_all!(OwnedLightSwitchGuard<Arc<Semaphore>>: Send, Sync);
assert_impl_all!(EnterSwitch<'static, &'static Semaphore>: Send, Sync);
assert_impl_all!(EnterSwitchOwned<Arc<FifoSemaphore>>: Send, Sync);
assert_not_impl_any!(EnterSwitch<'static, &'static Semaphore>: Unpin);

/// Runs each of these on either kind of semaphore, with one permit.
macro_rules! on_both {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[test]
            fn barging() {
                super::$test(wakeline::Semaphore::new(1));
            }

            #[test]
            fn fifo() {
                super::$test(wakeline::FifoSemaphore::new(1));
            }
        }
    )*};
}

fn a_group_holds_one_permit_from_first_to_last<P: Policy>(semaphore: GenericSemaphore<P>) {
    semaphore.add_permits(1);
    let switch = LightSwitch::new(&semaphore);
    let (first, second) = (now(switch.enter()).unwrap(), switch.try_enter().unwrap());
    assert_eq!(semaphore.available_permits(), 1);
    assert_eq!(format!("{switch:?}"), "LightSwitch { members: 2, .. }");
    let mut direct = Task::queued(semaphore.acquire_many(2));
    drop(first);
    drop(now(switch.enter()).unwrap());
    assert!(!direct.is_woken());
    drop(second);
    assert!(direct.woken_and_ready().is_ok());
}

fn all_who_waited_enter_with_the_first<P: Policy>(semaphore: GenericSemaphore<P>) {
    let switch = LightSwitch::new(&semaphore);
    let direct = semaphore.try_acquire().unwrap();
    let [mut a, mut b, mut c] = [(); 3].map(|()| Task::queued(switch.enter()));
    assert_eq!(switch.try_enter().unwrap_err(), TryAcquireError::NoPermits);
    drop(direct);
    drop(a.woken_and_ready().unwrap());
    assert_eq!(
        (b.wakes(), c.wakes(), semaphore.available_permits()),
        (1, 1, 0)
    );
    drop((b.ready().unwrap(), c.ready().unwrap()));
    assert_eq!(semaphore.available_permits(), 1);
}

fn the_next_takes_over_when_the_first_gives_up<P: Policy>(semaphore: GenericSemaphore<P>) {
    let switch = LightSwitch::new(&semaphore);
    let direct = semaphore.try_acquire().unwrap();
    let [mut a, b, mut c, mut d] = [(); 4].map(|()| Task::queued(switch.enter()));
    assert!(a.cancel().is_err());
    assert!(b.is_woken() && !c.is_woken());
    // Before it has run, and then after the permit has come.
    drop(b);
    assert!(c.is_woken());
    c.assert_pending();
    drop(direct);
    assert!(c.is_woken());
    assert_eq!(c.drop_and_count_wakers(), 0);
    drop(d.woken_and_ready().unwrap());
    assert_eq!(semaphore.available_permits(), 1);
}

fn a_follower_dropped_at_any_stage_leaves<P: Policy>(semaphore: GenericSemaphore<P>) {
    let switch = LightSwitch::new(&semaphore);
    let direct = semaphore.try_acquire().unwrap();
    assert!(Task::new(switch.enter()).cancel().is_err());
    let [mut first, queued, admitted] = [(); 3].map(|()| Task::queued(switch.enter()));
    drop((queued, direct));
    drop(first.cancel().expect("it is ready").unwrap());
    assert_eq!(semaphore.available_permits(), 0);
    drop(admitted);
    assert_eq!(semaphore.available_permits(), 1);
}

fn two_switches_keep_each_others_groups_out<P: Policy>(semaphore: GenericSemaphore<P>) {
    let (north, south) = (LightSwitch::new(&semaphore), LightSwitch::new(&semaphore));
    let car = north.try_enter().unwrap();
    let [mut a, mut b] = [(); 2].map(|()| Task::queued(south.enter()));
    drop(car);
    let cars = (a.woken_and_ready().unwrap(), b.woken_and_ready().unwrap());
    let mut back = Task::queued(north.enter());
    drop(cars);
    assert!(back.woken_and_ready().is_ok());
}

fn closing_is_an_error_for_all_who_wait<P: Policy>(semaphore: GenericSemaphore<P>) {
    let (lit, dark) = (LightSwitch::new(&semaphore), LightSwitch::new(&semaphore));
    let inside = lit.try_enter().unwrap();
    let [mut first, mut early, mut a, mut b] = [(); 4].map(|()| Task::queued(dark.enter()));
    semaphore.close();
    assert!(early.ready().is_err());
    assert!(first.woken_and_ready().is_err());
    assert!(a.is_woken() && b.is_woken());
    assert!(a.ready().is_err() && b.ready().is_err());
    assert!(now(dark.enter()).is_err());
    assert_eq!(lit.try_enter().unwrap_err(), TryAcquireError::Closed);
    drop(inside);
    assert_eq!(semaphore.available_permits(), 1);
}

fn a_followers_waker_that_panics_loses_no_permit<P: Policy>(semaphore: GenericSemaphore<P>) {
    let switch = LightSwitch::new(&semaphore);
    let direct = semaphore.try_acquire().unwrap();
    let mut first = Task::queued(switch.enter());
    let second = Task::queued_with(switch.enter(), &waker_fn(|| panic!("waker")));
    let third = Task::queued(switch.enter());
    drop(direct);
    assert_eq!(panic_message(|| first.poll()), "waker");
    assert!(third.is_woken());
    drop((first, second, third));
    assert_eq!(semaphore.available_permits(), 1);
}

fn a_successors_waker_that_panics_still_takes_over<P: Policy>(semaphore: GenericSemaphore<P>) {
    let switch = LightSwitch::new(&semaphore);
    let direct = semaphore.try_acquire().unwrap();
    let first = Task::queued(switch.enter());
    let mut second = Task::queued_with(switch.enter(), &waker_fn(|| panic!("waker")));
    drop(direct);
    assert_eq!(panic_message(|| drop(first)), "waker");
    drop(second.ready().unwrap());
    assert_eq!(semaphore.available_permits(), 1);
}

fn tokio_smol_and_threads_share_a_bridge<P: Policy>(semaphore: GenericSemaphore<P>) {
    let semaphore = Arc::new(semaphore);
    let switches = [(); 2].map(|()| Arc::new(LightSwitch::new(semaphore.clone())));
    let cars = Arc::new([AtomicUsize::new(0), AtomicUsize::new(0)]);
    everywhere(12, |party, on| {
        let (way, cars) = (party % 2, cars.clone());
        let switch = switches[way].clone();
        async move {
            for _ in 0..200 {
                let _guard = on.wait(switch.clone().enter_owned()).await.unwrap();
                cars[way].fetch_add(1, SeqCst);
                smol::future::yield_now().await;
                assert_eq!(cars[1 - way].load(SeqCst), 0);
                cars[way].fetch_sub(1, SeqCst);
            }
        }
    });
    assert_eq!(semaphore.available_permits(), 1);
    assert!(switches[0].clone().try_enter_owned().is_ok());
}

on_both!(
    a_group_holds_one_permit_from_first_to_last,
    all_who_waited_enter_with_the_first,
    the_next_takes_over_when_the_first_gives_up,
    a_follower_dropped_at_any_stage_leaves,
    two_switches_keep_each_others_groups_out,
    closing_is_an_error_for_all_who_wait,
    a_followers_waker_that_panics_loses_no_permit,
    a_successors_waker_that_panics_still_takes_over,
    tokio_smol_and_threads_share_a_bridge,
);

#[cfg(feature = "tokio")]
#[tokio::test]
async fn on_a_fifo_semaphore_it_takes_its_place_when_the_budget_is_spent() {
    let semaphore = FifoSemaphore::new(1);
    let switch = LightSwitch::new(&semaphore);
    while Task::new(switch.enter()).poll().is_ready() {}
    let mut entrant = Task::queued(switch.enter());
    assert!(semaphore.try_acquire().is_err());
    tokio::task::yield_now().await;
    drop(entrant.ready().unwrap());
    assert_eq!(semaphore.available_permits(), 1);
}
