//! Real executors and threads on one lock.

use std::sync::Arc;

use wakeline::Wait;
use wakeline::policy::{GenericRwLock, RwPolicy};

use crate::common::everywhere;

/// The value is odd while a write is under way.
async fn write(value: &mut usize, slowly: bool) -> usize {
    *value += 1;
    if slowly {
        smol::future::yield_now().await;
    }
    *value += 1;
    2
}

fn tokio_smol_and_threads_share_a_lock<P: RwPolicy>() {
    let lock = Arc::new(GenericRwLock::<usize, P>::new(0));
    let added = everywhere(12, |party, on| {
        let lock = lock.clone();
        async move {
            let (mut random, mut added) = (fastrand::Rng::with_seed(party as u64), 0);
            for _ in 0..500 {
                let slowly = random.u8(..4) == 0;
                match random.u8(..8) {
                    0 | 1 => added += write(&mut *on.wait(lock.write()).await, slowly).await,
                    2 => {
                        let guard = on.wait(lock.upgradable_read()).await;
                        let before = *guard;
                        let mut guard = on.wait(guard.upgrade()).await;
                        added += write(&mut guard, slowly).await;
                        assert_eq!(*guard.downgrade(), before + 2);
                    }
                    3 => {
                        if let Ok(mut guard) = lock.write().until(smol::future::yield_now()).await {
                            added += write(&mut guard, slowly).await;
                        }
                    }
                    _ => assert_eq!(*on.wait(lock.read()).await % 2, 0),
                }
            }
            added
        }
    });
    assert_eq!(*lock.try_write().unwrap(), added.into_iter().sum());
}

for_every_policy!(tokio_smol_and_threads_share_a_lock);

#[cfg(feature = "blocking")]
#[test]
fn the_blocking_shorthands_take_their_access() {
    let lock = wakeline::RwLock::new(1);
    *lock.blocking_write() += 1;
    let guard = lock.blocking_upgradable_read();
    assert_eq!(*guard + *lock.blocking_read(), 4);
    assert!(lock.try_upgradable_read().is_err());
}

#[cfg(feature = "tokio")]
#[tokio::test]
async fn a_fifo_wait_takes_its_place_when_the_budget_is_spent() {
    use crate::common::Task;

    let lock = wakeline::FifoRwLock::new(());
    while Task::new(lock.read()).poll().is_ready() {}
    let mut writer = Task::queued(lock.write());
    let mut reader = Task::queued(lock.read());
    assert!(lock.try_read().is_err());
    tokio::task::yield_now().await;
    reader.assert_pending();
    drop(writer.ready());
    drop(reader.woken_and_ready());
}

#[cfg(feature = "tokio")]
#[test]
fn a_fifo_upgrade_takes_its_place_when_the_budget_is_spent() {
    use crate::common::{Task, now, with_budget_spent};

    let lock = wakeline::FifoRwLock::new(());
    let (guard, reader) = (now(lock.upgradable_read()), now(lock.read()));
    let mut upgrade = with_budget_spent(|| Task::queued(guard.upgrade()));
    assert!(lock.try_read().is_err());
    drop(reader);
    drop(upgrade.woken_and_ready());
}
