//! `CancellationToken`.

use std::collections::HashSet;
use std::future::{Ready, pending, poll_fn};
use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use futures::future::FusedFuture;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::{
    RunUntilCancelled, RunUntilCancelledOwned, WaitForCancellationFuture,
    WaitForCancellationFutureOwned,
};
use wakeline::{CancellationToken, DropGuard, DropGuardRef, Event, Latch};

use crate::common::{
    Drops, SendOnly, SyncOnly, Task, allocations, everywhere, live_bytes, now, panic_message,
    spawn, waker_fn, within_deadline,
};

assert_impl_all!(CancellationToken: Send, Sync, Unpin, std::panic::UnwindSafe, std::panic::RefUnwindSafe);
assert_impl_all!(DropGuard: Send, Sync);
assert_impl_all!(DropGuardRef<'static>: Send, Sync);
assert_impl_all!(WaitForCancellationFuture<'static>: Send, Sync);
assert_impl_all!(WaitForCancellationFutureOwned: Send, Sync);
assert_impl_all!(RunUntilCancelled<'static, Ready<SendOnly>>: Send);
assert_impl_all!(RunUntilCancelledOwned<Ready<SyncOnly>>: Sync);
assert_not_impl_any!(RunUntilCancelled<'static, Ready<SyncOnly>>: Send);
assert_not_impl_any!(RunUntilCancelledOwned<Ready<SendOnly>>: Sync);

const DEEP: usize = 100_000;

/// `length` tokens below `root`, each the child of the one before.
fn chain(root: &CancellationToken, length: usize) -> Vec<CancellationToken> {
    let next = |token: &CancellationToken| Some(token.child_token());
    std::iter::successors(next(root), next)
        .take(length)
        .collect()
}

#[test]
fn random_trees_agree_with_a_model_and_free_everything() {
    struct Node {
        parent: usize,
        is_cancelled: bool,
    }

    let before = live_bytes();
    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut model = vec![Node {
            parent: 0,
            is_cancelled: false,
        }];
        let watched = |node, token: CancellationToken| {
            let mut wait = Task::new(token.clone().cancelled_owned());
            let is_late = wait.poll().is_ready();
            (node, token, wait, is_late)
        };
        let mut live = vec![watched(0, CancellationToken::new())];
        for _ in 0..120 {
            let chosen = random.usize(..live.len());
            let (node, token) = (live[chosen].0, live[chosen].1.clone());
            match random.u8(..40) {
                0 => {
                    token.cancel();
                    model[node].is_cancelled = true;
                }
                1..4 => live.push(watched(node, token)),
                4..18 if chosen > 0 => drop(live.remove(chosen)),
                _ => {
                    live.push(watched(model.len(), token.child_token()));
                    model.push(Node {
                        parent: node,
                        is_cancelled: false,
                    });
                }
            }
            for node in 0..model.len() {
                model[node].is_cancelled |= model[model[node].parent].is_cancelled;
            }
            for (node, token, wait, is_late) in &live {
                let expected = model[*node].is_cancelled;
                assert_eq!(token.is_cancelled(), expected, "seed {seed}");
                assert_eq!(wait.wakes() + usize::from(*is_late), usize::from(expected));
            }
        }
        random.shuffle(&mut live);
    }
    assert_eq!(live_bytes(), before);
}

#[test]
fn dropped_children_are_freed_while_their_parent_lives() {
    let root = CancellationToken::new();
    drop(root.child_token());
    let before = live_bytes();
    drop(Vec::from_iter((0..10_000).map(|_| root.child_token())));
    assert_eq!(live_bytes(), before);

    let mut last = root.child_token().child_token();
    let with_one = live_bytes();
    for _ in 0..DEEP {
        last = last.child_token();
    }
    assert_eq!(live_bytes(), with_one);
    root.cancel();
    assert!(last.is_cancelled());
}

/// Quadratic time would miss the deadline.
#[test]
fn a_deep_chain_is_cancelled_and_dropped_from_either_end() {
    for (cancels, from_the_leaf) in [(true, true), (true, false), (false, true), (false, false)] {
        within_deadline(move || {
            let root = CancellationToken::new();
            let mut tokens = chain(&root, DEEP);
            let leaves = Vec::from_iter((0..DEEP).map(|_| tokens[DEEP - 1].child_token()));
            if from_the_leaf {
                tokens.reverse();
            }
            if cancels {
                tokens.iter().for_each(CancellationToken::cancel);
            }
            drop(tokens);
            assert_eq!(leaves[0].is_cancelled(), cancels);
            root.cancel();
            assert!(leaves.iter().all(CancellationToken::is_cancelled));
        });
    }
}

#[test]
fn a_waker_finds_the_whole_tree_cancelled_and_one_that_panics_strands_nobody() {
    let root = CancellationToken::new();
    let tokens = chain(&root, 10);
    let (top, leaf) = (root.clone(), tokens[9].clone());
    let waker = waker_fn(move || {
        assert!(leaf.is_cancelled() && top.child_token().is_cancelled());
        top.cancel();
        panic!("from a waker");
    });
    let rude =
        |token: &CancellationToken| Task::queued_with(token.clone().cancelled_owned(), &waker);
    // Without `std` a second panic aborts.
    let _rude = (rude(&root), cfg!(feature = "std").then(|| rude(&tokens[2])));
    let waits = Vec::from_iter(tokens.iter().map(|token| Task::queued(token.cancelled())));
    assert_eq!(panic_message(|| root.cancel()), "from a waker");
    waits
        .into_iter()
        .for_each(|mut wait| wait.woken_and_ready());
}

#[test]
fn a_completed_wait_stays_ready() {
    let token = CancellationToken::new();
    let mut wait = Task::queued(token.cancelled());
    token.cancel();
    wait.woken_and_ready();
    assert!(wait.future().is_terminated() && wait.poll().is_ready() && wait.cancel().is_ok());
}

#[test]
fn only_clones_are_equal() {
    let token = CancellationToken::default();
    #[expect(clippy::mutable_key_type, reason = "tokens hash by identity")]
    let set = HashSet::from([token.clone(), token.child_token(), token]);
    assert_eq!(set.len(), 2);
}

#[test]
fn guards_cancel_unless_disarmed_and_in_a_panic_too() {
    let [owned, borrowed] = <[CancellationToken; 2]>::default();
    assert_eq!(owned.clone().drop_guard().disarm(), owned);
    assert_eq!(borrowed.drop_guard_ref().disarm(), &borrowed);
    panic_message(|| {
        let guards = (owned.clone().drop_guard(), borrowed.drop_guard_ref());
        if !guards.0.token().is_cancelled() && !guards.1.token().is_cancelled() {
            panic!("with both armed");
        }
    });
    assert!(owned.is_cancelled() && borrowed.is_cancelled());
}

#[test]
fn a_future_is_not_started_after_a_cancel_but_wins_a_tie() {
    let (token, done) = (CancellationToken::new(), Latch::new());
    let mut started = Task::queued(token.run_until_cancelled(done.wait()));
    let mut unstarted = Task::new(token.run_until_cancelled(done.wait()));
    token.cancel();
    done.open();
    assert_eq!((started.ready(), unstarted.ready()), (Some(()), None));
}

#[test]
fn a_future_is_dropped_as_soon_as_its_run_is_over() {
    let (token, drops) = (CancellationToken::new(), Drops::default());
    let run = || {
        let tracked = drops.track(());
        Task::queued(token.clone().run_until_cancelled_owned(async move {
            pending::<()>().await;
            drop(tracked);
        }))
    };
    let (mut given_up, mut cancelled) = (run(), run());
    assert!(given_up.cancel().is_err() && drops.count() == 1);
    token.cancel();
    assert_eq!((cancelled.woken_and_ready(), drops.count()), (None, 2));
}

#[test]
fn a_future_that_cancels_its_own_token_is_stopped() {
    let token = CancellationToken::new();
    let future = poll_fn(|_| {
        token.cancel();
        Poll::<()>::Pending
    });
    assert_eq!(now(token.run_until_cancelled(future)), None);
}

#[cfg(feature = "tokio")]
#[test]
fn a_future_that_spends_the_whole_budget_is_stopped() {
    within_deadline(|| {
        let token = CancellationToken::new();
        let greedy = async {
            token.cancel();
            loop {
                tokio::task::consume_budget().await;
            }
        };
        let runtime = tokio::runtime::Builder::new_current_thread()
            .build()
            .unwrap();
        assert_eq!(
            runtime.block_on(token.run_until_cancelled(greedy)),
            None::<()>
        );
    });
}

#[test]
fn waiting_allocates_nothing() {
    let token = CancellationToken::new();
    let round = || {
        let cx = &mut Context::from_waker(Waker::noop());
        assert!(pin!(token.clone().cancelled_owned()).poll(cx).is_pending());
        assert!(
            pin!(token.run_until_cancelled(pending::<()>()))
                .poll(cx)
                .is_pending()
        );
    };
    assert_eq!(allocations(round), 0);
}

#[test]
fn a_run_that_borrows_can_be_spawned() {
    spawn(async {
        let (token, word) = (CancellationToken::new(), String::from("word"));
        let shown: &(dyn std::fmt::Display + Sync) = &word;
        crate::in_every_way!(
            token.run_until_cancelled(async { shown.to_string() }),
            |out: Option<String>| out.is_some()
        );
    });
}

#[test]
fn trees_that_change_on_executors_and_threads_are_cancelled_whole() {
    for _ in 0..10 {
        let (root, busy) = (CancellationToken::new(), Arc::new(Event::new()));
        let shared = root.child_token();
        everywhere(6, |party, on| {
            let (root, mut token, busy) = (root.clone(), shared.clone(), busy.clone());
            async move {
                if party == 0 {
                    on.wait(busy.wait()).await;
                    return root.cancel();
                }
                for round in 0..500 {
                    token = chain(&token, 3).swap_remove(round % 3);
                    if round == 250 {
                        busy.set();
                    }
                }
                on.wait(token.cancelled_owned()).await;
            }
        });
    }
}
