//! The two semaphores.

use std::future::poll_fn;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Wake, Waker};

use wakeline::policy::{GenericSemaphore, Policy};
use wakeline::{FifoSemaphore, PollSemaphore, Semaphore, Wait};

use crate::support::{Checked, block_on, model, model_with, poll_once, spawn};

type New<P> = fn(usize) -> GenericSemaphore<P>;

fn signal<P: Policy>(new: New<P>) {
    model_with(2, move || {
        let shared = Arc::new((new(0), [Checked::default(), Checked::default()]));
        let threads = [0, 1].map(|index| {
            let shared = shared.clone();
            spawn(move || {
                shared.1[index].bump();
                shared.0.add_permits(1);
            })
        });
        block_on(shared.0.acquire_many(2)).unwrap().forget();
        assert_eq!(shared.1.each_ref().map(Checked::get), [1, 1]);
        for thread in threads {
            thread.join().unwrap();
        }
        assert_eq!(shared.0.available_permits(), 0);
    });
}

#[test]
fn a_large_request_sees_what_came_before_each_release() {
    signal(Semaphore::new);
    signal(FifoSemaphore::new);
}

fn weighted<P: Policy>(new: New<P>) {
    model_with(2, move || {
        let shared = Arc::new((new(2), Checked::default()));
        let readers = [shared.clone(), shared.clone()].map(|shared| {
            spawn(move || {
                let _permit = block_on(shared.0.acquire()).unwrap();
                assert!(shared.1.get() <= 1);
            })
        });
        let all = block_on(shared.0.acquire_many(2)).unwrap();
        shared.1.bump();
        drop(all);
        for reader in readers {
            reader.join().unwrap();
        }
        assert_eq!(shared.0.available_permits(), 2);
    });
}

#[test]
fn a_request_for_all_excludes_the_small_ones() {
    weighted(Semaphore::new);
    weighted(FifoSemaphore::new);
}

fn close<P: Policy>(new: New<P>) {
    model_with(2, move || {
        let shared = Arc::new((new(0), Checked::default()));
        let (closer, releaser) = (shared.clone(), shared.clone());
        let closer = spawn(move || {
            closer.1.bump();
            closer.0.close();
        });
        let releaser = spawn(move || releaser.0.add_permits(1));
        if block_on(shared.0.acquire()).is_err() {
            assert_eq!(shared.1.get(), 1);
        }
        closer.join().unwrap();
        releaser.join().unwrap();
        assert!(shared.0.is_closed());
        assert_eq!(shared.0.available_permits(), 1);
    });
}

#[test]
fn a_close_races_a_wait_and_a_release() {
    close(Semaphore::new);
    close(FifoSemaphore::new);
}

fn cancel<P: Policy>(new: New<P>) {
    model_with(2, move || {
        let semaphore = Arc::new(new(1));
        let mut large = Box::pin(semaphore.clone().acquire_many_owned(2));
        assert!(poll_once(large.as_mut()).is_pending());
        let releaser = semaphore.clone();
        let releaser = spawn(move || releaser.add_permits(1));
        let quitter = spawn(move || drop(large.as_mut().cancel()));
        drop(block_on(semaphore.acquire()).unwrap());
        releaser.join().unwrap();
        quitter.join().unwrap();
        assert_eq!(semaphore.available_permits(), 2);
    });
}

#[test]
fn a_large_request_cancelled_during_a_release_strands_nobody() {
    cancel(Semaphore::new);
    cancel(FifoSemaphore::new);
}

#[test]
fn a_waiter_that_is_overtaken_is_woken_again() {
    model(|| {
        let semaphore = Arc::new(Semaphore::new(0));
        let wait = semaphore.clone().acquire_many_owned(2);
        let waiter = spawn(move || drop(block_on(wait).unwrap()));
        semaphore.add_permits(2);
        drop(semaphore.try_acquire());
        waiter.join().unwrap();
        assert_eq!(semaphore.available_permits(), 2);
    });
}

/// A queued waiter that is polled unasked takes permits, and a release then picks it for more.
#[test]
fn a_sleeper_that_helps_itself_swallows_no_wake_up() {
    #[derive(Default)]
    struct Woken(AtomicBool);

    impl Wake for Woken {
        fn wake(self: Arc<Self>) {
            self.0.store(true, Relaxed);
        }
    }

    model(|| {
        let semaphore = Arc::new(Semaphore::new(0));
        let [mut first, mut unasked, mut last] =
            [1, 2, 2].map(|n| Box::pin(semaphore.clone().acquire_many_owned(n)));
        let woken = Arc::new(Woken::default());
        let waker = woken.clone().into();
        assert!(poll_once(first.as_mut()).is_pending());
        assert!(poll_once(unasked.as_mut()).is_pending());
        assert!(
            last.as_mut()
                .poll(&mut Context::from_waker(&waker))
                .is_pending()
        );

        semaphore.add_permits(2);
        let helper = spawn(move || block_on(unasked).unwrap().forget());
        semaphore.add_permits(3);
        helper.join().unwrap();
        block_on(first).unwrap().forget();
        assert_eq!(semaphore.available_permits(), 2);
        assert!(woken.0.load(Relaxed), "it sleeps beside free permits");
    });
}

fn reduce<P: Policy>(new: New<P>) {
    model_with(2, move || {
        let shared = Arc::new((new(2), Checked::default()));
        let [mine, theirs] = [(); 2].map(|()| shared.clone());
        shared.0.try_acquire_many(2).unwrap().forget();
        let holder = spawn(move || {
            theirs.1.bump();
            theirs.0.add_permits(1);
        });
        let waiter = spawn(move || drop(block_on(mine.0.acquire()).unwrap()));
        shared.0.reduce_permits(1);
        shared.0.add_permits(1);
        waiter.join().unwrap();
        // The limit is one by now, so whoever gets the permit comes after the other holder.
        drop(block_on(shared.0.acquire()).unwrap());
        assert_eq!(shared.1.get(), 1);
        holder.join().unwrap();
        assert_eq!(shared.0.available_permits(), 1);
    });
}

#[test]
fn a_reduction_races_a_wait_and_a_release() {
    reduce(Semaphore::new);
    reduce(FifoSemaphore::new);
}

/// Under loom one loss raises a claim.
#[test]
fn a_claim_strands_nobody_when_its_waiter_is_dropped() {
    model(|| {
        let semaphore = Arc::new(Semaphore::new(0));
        let mut claimant = Box::pin(semaphore.clone().acquire_owned());
        assert!(poll_once(claimant.as_mut()).is_pending());
        semaphore.add_permits(1);
        let held = semaphore.try_acquire().unwrap();
        assert!(poll_once(claimant.as_mut()).is_pending());
        let quitter = spawn(move || drop(claimant));
        let wait = semaphore.clone().acquire_owned();
        let rival = spawn(move || drop(block_on(wait).unwrap()));
        drop(held);
        rival.join().unwrap();
        quitter.join().unwrap();
        assert_eq!(semaphore.available_permits(), 1);
    });
}

fn poll_for_fewer<P: Policy>(new: New<P>) {
    model(move || {
        let shared = (Arc::new(new(0)), Arc::new(Checked::default()));
        let mut polled = PollSemaphore::new(shared.0.clone());
        let mut cx = Context::from_waker(Waker::noop());
        assert!(polled.poll_acquire_many(&mut cx, 2).is_pending());
        let other = shared.clone();
        let thread = spawn(move || {
            other.1.bump();
            other.0.add_permits(1);
        });
        drop(block_on(poll_fn(|cx| polled.poll_acquire(cx))).unwrap());
        assert_eq!(shared.1.get(), 1);
        thread.join().unwrap();
        assert_eq!(polled.available_permits(), 1);
    });
}

#[test]
fn a_poll_semaphore_changes_its_count_during_a_release() {
    poll_for_fewer(Semaphore::new);
    poll_for_fewer(FifoSemaphore::new);
}
