//! `LightSwitch` over a mutex.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::{EnterSwitch, EnterSwitchOwned};
use wakeline::policy::{Barging, Fifo, GenericMutex, Policy, SemaphoreRef};
use wakeline::{FifoMutex, LightSwitch, Mutex, Semaphore, TryAcquireError};

use crate::common::{SendOnly, SyncOnly, Task, everywhere, now, spawn};

assert_impl_all!(EnterSwitch<'static, &'static Mutex<SendOnly>>: Send, Sync);
assert_impl_all!(EnterSwitchOwned<Arc<FifoMutex<SendOnly>>>: Send, Sync);
assert_not_impl_any!(&'static Mutex<SyncOnly>: SemaphoreRef);

#[test]
fn a_group_holds_the_lock_from_first_entry_to_last_exit() {
    fn check<P: Policy>() {
        let mutex = GenericMutex::<u8, P>::default();
        let switch = LightSwitch::new(&mutex);
        let held = now(mutex.lock());
        assert_eq!(switch.try_enter().err(), Some(TryAcquireError::NoPermits));
        let mut entrants = [(); 2].map(|()| Task::queued(switch.enter()));
        drop(held);
        let [first, second] = entrants.each_mut().map(|e| e.woken_and_ready().unwrap());
        let mut outsider = Task::queued(mutex.lock());
        drop((first, switch.try_enter().unwrap()));
        assert!(!outsider.is_woken() && mutex.try_lock().is_err());
        drop(second);
        drop(outsider.woken_and_ready());
    }
    check::<Barging>();
    check::<Fifo>();
}

#[test]
fn a_drop_at_any_stage_unlocks_only_what_the_group_held() {
    fn check<P: Policy>(stage: usize) {
        let mutex = GenericMutex::<(), P>::default();
        let switch = LightSwitch::new(&mutex);
        let mut held = mutex.try_lock().ok();
        let [mut leader, follower] = [(); 2].map(|()| Task::queued(switch.enter()));
        drop(held.take_if(|_| stage > 0));
        if stage > 1 {
            drop(leader.woken_and_ready());
        }
        drop(leader);
        assert!(follower.is_woken());
        drop(follower);
        assert_eq!(mutex.try_lock().is_ok(), held.is_none());
    }
    (0..3).for_each(check::<Barging>);
    (0..3).for_each(check::<Fifo>);
}

#[test]
fn generic_code_and_trait_objects_can_be_spawned() {
    fn visit<S: SemaphoreRef + 'static>(source: S) {
        spawn(async move { assert!(LightSwitch::new(source).enter().await.is_ok()) });
    }
    visit(Arc::new(Semaphore::new(1)));
    visit(Arc::new(Mutex::new(())));
    spawn(async {
        let mutex: &Mutex<dyn Send> = &Mutex::new(());
        let switch = LightSwitch::new(mutex);
        assert!(futures::join!(switch.enter()).0.is_ok());
    });
}

#[test]
fn the_group_and_direct_users_exclude_each_other_across_executors_and_threads() {
    let (mutex, inside) = (Arc::new(Mutex::new(0)), Arc::new(AtomicUsize::new(0)));
    let switch = Arc::new(LightSwitch::new(mutex.clone()));
    everywhere(6, |party, on| {
        let (mutex, switch, inside) = (mutex.clone(), switch.clone(), inside.clone());
        async move {
            for round in 0..300 {
                if (party + round) % 3 == 0 {
                    let mut count = on.wait(mutex.lock()).await;
                    assert_eq!(inside.load(SeqCst), 0);
                    *count += 1;
                } else {
                    let _member = on.wait(switch.clone().enter_owned()).await.unwrap();
                    inside.fetch_add(1, SeqCst);
                    smol::future::yield_now().await;
                    inside.fetch_sub(1, SeqCst);
                }
            }
        }
    });
    assert_eq!(*mutex.try_lock().unwrap(), 600);
}
