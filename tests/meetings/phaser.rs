//! `Phaser`.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::{Context, Waker};

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::PhaserWait;
use wakeline::{Phaser, PhaserParty, Wait};

use crate::common::{Task, allocations, everywhere, forget, now, panic_message, waker_fn};

assert_impl_all!(Phaser: Send, Sync, Clone, Default);
assert_impl_all!(PhaserParty: Send, Sync);
assert_impl_all!(PhaserWait<'static>: Send, Sync);
assert_not_impl_any!(PhaserParty: Clone);

fn parties<const N: usize>() -> (Phaser, [PhaserParty; N]) {
    let phaser = Phaser::new();
    let parties = [(); N].map(|()| phaser.register());
    (phaser, parties)
}

#[test]
fn arriving_and_waiting_are_separate_steps() {
    let (phaser, [mut a, mut b]) = parties();
    assert_eq!((a.arrive(), a.arrive(), phaser.phase()), (0, 0, 0));
    assert_eq!(now(b.wait()), 0);
    let mut ahead = Task::queued(b.wait());
    assert_eq!(now(a.wait()), 0);
    assert!(!ahead.is_woken());
    assert_eq!((a.arrive(), ahead.woken_and_ready()), (1, 1));
    assert_eq!(a.arrive(), 2, "a party need not wait between phases");
    Task::queued(a.wait());
}

#[test]
fn a_newcomer_holds_up_the_current_phase() {
    let (phaser, [mut a, mut b]) = parties();
    let mut wait = Task::queued(a.wait());
    let mut newcomer = phaser.register();
    b.arrive();
    assert!(!wait.is_woken());
    assert_eq!((now(newcomer.wait()), wait.woken_and_ready()), (0, 0));
}

#[test]
fn a_dropped_party_leaves_whether_or_not_it_has_arrived() {
    let (phaser, [mut a, mut arrived, mut stale, absent]) = parties();
    let mut wait = Task::queued(a.wait());
    arrived.arrive();
    stale.arrive();
    drop(arrived);
    assert!(!wait.is_woken());
    drop(absent);
    assert_eq!(wait.woken_and_ready(), 0);
    drop(wait);

    let mut wait = Task::queued(a.wait());
    drop(stale);
    assert_eq!(wait.woken_and_ready(), 1);
    drop(wait);
    drop(a);
    assert_eq!(format!("{phaser:?}"), "Phaser { phase: 2, parties: 0 }");
    assert_eq!(now(phaser.register().wait()), 2);
}

#[test]
fn a_dropped_wait_takes_back_only_its_own_arrival() {
    let (phaser, [mut a, mut b]) = parties();
    for _ in 0..100 {
        drop(Task::queued(a.wait()));
        assert!(Task::queued(a.wait()).cancel().is_err());
        assert!(pin!(a.wait()).cancel().is_err());
    }
    b.arrive();
    drop(Task::queued(b.wait()));
    assert!(Task::queued(b.wait()).cancel().is_err());
    assert_eq!(phaser.phase(), 0);
    assert_eq!(pin!(a.wait()).cancel(), Ok(0));
}

#[test]
fn a_party_whose_wait_is_dropped_too_late_counts_once() {
    let (phaser, [mut a, mut b]) = parties();
    let wait = Task::queued(a.wait());
    assert_eq!(now(b.wait()), 0);
    drop(wait);
    b.arrive();
    assert_eq!((now(a.wait()), phaser.phase()), (0, 1));
    assert_eq!(now(a.wait()), 1);
}

#[test]
fn a_party_whose_wait_is_forgotten_counts_once() {
    let (phaser, [mut a, mut b, mut c]) = parties();
    forget(Task::queued(a.wait()));
    let mut again = Task::queued(a.wait());
    b.arrive();
    assert_eq!(phaser.phase(), 0);
    c.arrive();
    assert_eq!(again.woken_and_ready(), 0);
}

#[test]
fn a_last_party_that_unwinds_from_a_waker_counts_once() {
    let (phaser, [mut a, mut b]) = parties();
    let _rude = Task::queued_with(a.wait(), &waker_fn(|| panic!("from a waker")));
    assert_eq!(panic_message(|| now(b.wait())), "from a waker");
    assert_eq!((now(b.wait()), phaser.phase()), (0, 1));
}

#[test]
fn waiting_allocates_nothing() {
    let (_, [mut a, mut b]) = parties();
    let round = || {
        let (mut wait, cx) = (pin!(a.wait()), &mut Context::from_waker(Waker::noop()));
        assert!(wait.as_mut().poll(cx).is_pending());
        b.arrive();
        assert!(wait.poll(cx).is_ready());
    };
    assert_eq!(allocations(round), 0);
}

#[test]
fn parties_on_executors_and_threads_keep_in_step_as_they_leave() {
    let (_, all) = parties::<6>();
    let (mut all, done) = (all.into_iter(), Arc::new(<[AtomicU64; 6]>::default()));
    let rounds = |party: usize| 50 * (party as u64 + 1);
    everywhere(6, |index, on| {
        let (mut party, done) = (all.next().unwrap(), done.clone());
        async move {
            for phase in 0..rounds(index) {
                done[index].store(phase + 1, Relaxed);
                if phase % 3 == 0 {
                    party.arrive();
                }
                let early = Task::new(party.wait()).poll();
                let ended = match early {
                    std::task::Poll::Ready(ended) => ended,
                    std::task::Poll::Pending => on.wait(party.wait()).await,
                };
                assert_eq!(ended, phase);
                assert!((0..6).all(|i| done[i].load(Relaxed) >= rounds(i).min(phase + 1)));
            }
        }
    });
}

#[cfg(feature = "tokio")]
#[test]
fn with_the_budget_spent_the_first_poll_still_arrives() {
    let (phaser, [mut a, mut b]) = parties();
    let mut dormant = crate::common::with_budget_spent(|| {
        let mut wait = Task::queued(a.wait());
        wait.assert_pending();
        wait
    });
    assert_eq!(phaser.phase(), 0);
    assert_eq!(now(b.wait()), 0);
    assert_eq!(dormant.woken_and_ready(), 0);
}

#[cfg(feature = "tokio")]
#[test]
fn a_wait_that_is_dropped_with_the_budget_spent_counts_only_if_its_phase_has_ended() {
    let (phaser, [mut a, mut b]) = parties();
    crate::common::with_budget_spent(|| drop(Task::queued(a.wait())));
    b.arrive();
    assert_eq!(phaser.phase(), 0);
    crate::common::with_budget_spent(|| drop(Task::queued(a.wait())));
    assert_eq!((phaser.phase(), now(a.wait()), phaser.phase()), (1, 0, 1));
}
