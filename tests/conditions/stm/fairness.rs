//! Priority: nobody starves, and nobody holds the others up for ever.

use std::cell::Cell;

use wakeline::select::one_of;
use wakeline::stm::{Retry, TVar, Transaction, atomically};
use wakeline::{Latch, Wait};

use super::{set, take};
use crate::common::{Task, now, panic_message, waker_fn};

fn bump(var: &TVar<u32>) -> impl FnMut(&mut Transaction) -> Result<(), Retry> {
    move |tx| tx.update(var, |n| n + 1)
}

/// Polls a new writer of `var` once, and says whether it committed. If not, it must have yielded.
fn intrude(var: &TVar<u32>) -> bool {
    let mut task = Task::new(atomically(bump(var)));
    let has_committed = task.poll().is_ready();
    assert!(has_committed || task.is_woken());
    has_committed
}

/// Polls for as long as the task yields. Returns its output and the polls.
fn finish<F: Future>(task: &mut Task<F>) -> (F::Output, u32) {
    for polls in 1..100_000 {
        match task.poll() {
            std::task::Poll::Ready(output) => return (output, polls),
            std::task::Poll::Pending => assert!(task.is_woken(), "it fell asleep"),
        }
    }
    panic!("it yields for ever");
}

/// Runs `during` inside a run that has priority on `var`.
fn with_priority(var: &TVar<u32>, during: impl FnOnce()) {
    let (out, mut during, mut runs) = (TVar::new(0), Some(during), 0);
    finish(&mut Task::new(atomically(|tx| {
        runs += 1;
        let seen = tx.read(var)?;
        if runs <= 4 {
            assert!(intrude(var));
        } else if let Some(during) = during.take() {
            during();
        }
        tx.write(&out, seen);
        Ok(())
    })));
    assert!(during.is_none());
}

#[test]
fn a_transaction_of_any_length_gets_past_short_ones() {
    for (length, expected_runs) in [(1, 5), (8, 5), (9, 6), (500, 8), (20_000, 11)] {
        let (var, mut runs) = (TVar::new(0), 0);
        let mut long = Task::new(atomically(|tx| {
            runs += 1;
            let seen = tx.read(&var)?;
            (0..length).any(|_| intrude(&var));
            tx.write(&var, seen + 1_000);
            Ok(())
        }));
        finish(&mut long);
        drop(long);
        assert_eq!((runs, var.get()), (expected_runs, 999 + expected_runs));
        assert!(intrude(&var), "the priority outlived its transaction");
    }
}

#[test]
fn a_stuck_transaction_with_priority_holds_a_writer_up_for_a_few_polls() {
    let var = TVar::new(0);
    with_priority(&var, || {
        assert_eq!(finish(&mut Task::new(atomically(bump(&var)))).1, 9);
    });
}

#[test]
fn a_priority_holds_up_neither_readers_nor_other_variables_nor_a_last_try() {
    let (var, other) = (TVar::new(0), TVar::new(0));
    with_priority(&var, || {
        now(atomically(|tx| {
            let seen = tx.read(&var)?;
            tx.update(&other, |_| seen)
        }));
        let mut writer = Task::queued(atomically(bump(&var)));
        assert_eq!(writer.cancel(), Ok(()));
    });
    assert_eq!((var.get(), other.get()), (5, 4));
}

#[test]
fn a_writer_that_has_yielded_goes_before_later_priorities() {
    let var = TVar::new(0);
    let mut writer = Task::new(atomically(bump(&var)));
    with_priority(&var, || writer.assert_pending());
    with_priority(&var, || writer.ready());
}

#[test]
fn a_writer_that_is_dropped_while_it_yields_commits_nothing() {
    let var = TVar::new(0);
    with_priority(&var, || {
        let writer = Task::queued(atomically(bump(&var)));
        assert_eq!(writer.drop_and_count_wakers(), 0);
    });
    assert_eq!(var.get(), 4);
}

#[test]
fn a_panic_ends_the_priority() {
    let var = TVar::new(0);
    let message = panic_message(|| with_priority(&var, || panic!("in the closure")));
    assert_eq!(message, "in the closure");
    assert!(intrude(&var));
}

#[test]
fn one_that_keeps_losing_yields_and_holds_nothing_meanwhile() {
    let (var, runs) = (TVar::new(0), Cell::new(0));
    let loser = Task::queued(atomically(|tx| {
        runs.set(runs.get() + 1);
        bump(&var)(tx)?;
        Task::new(atomically(bump(&var))).cancel().unwrap();
        Ok(())
    }));
    assert_eq!((runs.get(), loser.wakes()), (8, 1));
    assert!(intrude(&var));
}

/// Has `sleeper` woken for a token that a running task then takes, until that task has to yield.
fn barge<F: Future>(token: &TVar<u32>, sleeper: &mut Task<F>) -> Option<usize> {
    (0..100).position(|_| {
        set(token, 1);
        assert!(sleeper.is_woken());
        let has_yielded = (Task::new(atomically(|tx| take(tx, token))).poll()).is_pending();
        if !has_yielded {
            sleeper.assert_pending();
        }
        has_yielded
    })
}

#[test]
fn writers_barge_past_a_sleeper_sixteen_times() {
    let token = TVar::new(0);
    let mut sleeper = Task::queued(atomically(|tx| take(tx, &token)));
    assert_eq!(barge(&token, &mut sleeper), Some(16));
    sleeper.ready();
}

#[test]
fn a_sleeper_that_an_older_one_beats_is_next() {
    let token = TVar::new(0);
    let [mut older, mut newer] = [&token; 2].map(|t| Task::queued(atomically(|tx| take(tx, t))));
    for _ in 0..16 {
        set(&token, 1);
        now(atomically(|tx| take(tx, &token)));
        older.assert_pending();
        newer.assert_pending();
    }
    set(&token, 1);
    older.ready();
    newer.assert_pending();
    assert_eq!(barge(&token, &mut newer), Some(0));
    newer.ready();
}

#[test]
fn a_sleeper_that_loses_the_race_within_its_runs_gets_its_turn_too() {
    let token = TVar::new(0);
    let mut sleeper = Task::queued(atomically(|tx| {
        take(tx, &token)?;
        _ = Task::new(atomically(|tx| take(tx, &token))).poll();
        Ok(())
    }));
    let lost = (0..100).position(|_| {
        set(&token, 1);
        sleeper.poll().is_ready()
    });
    assert_eq!(lost, Some(4));
}

#[test]
fn the_priority_of_a_dormant_sleeper_lapses_and_its_next_lasts_longer() {
    let token = TVar::new(0);
    let mut sleeper = Task::queued(atomically(|tx| take(tx, &token)));
    for (barges, yields) in [(16, 8), (0, 32), (0, 128)] {
        assert_eq!(barge(&token, &mut sleeper), Some(barges));
        let mut running = Task::new(atomically(|tx| take(tx, &token)));
        assert_eq!(finish(&mut running).1, yields);
        sleeper.assert_pending();
    }
    assert_eq!(barge(&token, &mut sleeper), Some(0));
    drop(sleeper);
    now(atomically(|tx| take(tx, &token)));
}

#[test]
fn a_sleeper_that_lost_no_race_seldom_holds_writers_up() {
    let var = TVar::new(0);
    let mut sleeper = Task::queued(atomically(|tx| {
        tx.read(&var).and_then(|_| tx.retry::<()>())
    }));
    let held_up = (0..170).filter(|_| {
        assert!(intrude(&var));
        let is_held_up = !intrude(&var);
        sleeper.assert_pending();
        is_held_up
    });
    assert_eq!(held_up.count(), 10);
}

/// A sleeper that gets priority on `token` at its next wake-up.
fn starved<W: Wait>(token: &TVar<u32>, wait: W) -> Task<W> {
    let mut sleeper = Task::queued(wait);
    for _ in 0..16 {
        set(token, 0);
        sleeper.assert_pending();
    }
    sleeper
}

/// The polls that a new writer of `var` gives up.
fn yields_to_write(var: &TVar<u32>) -> u32 {
    finish(&mut Task::new(atomically(bump(var)))).1 - 1
}

#[test]
fn of_two_priorities_the_older_wins_although_the_newer_is_polled_first() {
    let (token, other) = (TVar::new(0), TVar::new(0));
    let mut older = starved(
        &other,
        atomically(|tx| tx.read(&other).and_then(|_| take(tx, &token))),
    );
    let noise = TVar::new(0);
    let mut newer = starved(
        &noise,
        atomically(|tx| tx.read(&noise).and_then(|_| take(tx, &token))),
    );
    set(&token, 1);
    newer.assert_pending();
    assert!(newer.is_woken());
    older.ready();
}

#[test]
fn a_run_goes_on_with_the_priority_of_its_wake_up_unless_that_has_lapsed() {
    for (spent, left) in [(3, 5), (8, 32)] {
        let (var, yields) = (TVar::new(0), Cell::new(0));
        let mut sleeper = starved(
            &var,
            atomically(|tx| {
                let seen = tx.read(&var)?;
                tx.check(seen > 0)?;
                yields.set(yields_to_write(&var));
                Ok(())
            }),
        );
        set(&var, 1);
        assert!((0..spent).all(|_| !intrude(&var)));
        sleeper.ready();
        assert_eq!(yields.get(), left);
    }
}

#[test]
fn the_priority_of_a_wake_up_lasts_at_most_16384_yields() {
    let token = TVar::new(0);
    let mut sleeper = starved(&token, atomically(|tx| take(tx, &token)));
    for yields in [8, 32, 128, 512, 2048, 8192, 16_384, 16_384] {
        set(&token, 0);
        let mut writer = Task::new(atomically(|tx| tx.update(&token, |_| 0)));
        assert_eq!(finish(&mut writer).1 - 1, yields);
        sleeper.assert_pending();
    }
}

#[test]
fn a_priority_ends_when_its_wait_is_withdrawn_and_kept() {
    let (token, latch) = (TVar::new(0), Latch::new());
    let arms = (latch.wait(), atomically(|tx| take(tx, &token)));
    let mut choice = starved(&token, one_of(arms).biased());
    set(&token, 1);
    assert!(!intrude(&token));
    latch.open();
    assert!(choice.ready().1.is_err());
    assert!(intrude(&token));
}

#[test]
fn a_priority_has_ended_when_its_commit_wakes_others() {
    let (token, taken) = (TVar::new(0), TVar::new(0));
    let mut favoured = starved(
        &token,
        atomically(|tx| take(tx, &token).and_then(|()| bump(&taken)(tx))),
    );
    let same = token.clone();
    let waker = waker_fn(move || _ = intrude(&same));
    let _sleeper = Task::queued_with(atomically(|tx| take(tx, &taken)), &waker);
    set(&token, 1);
    favoured.ready();
    assert_eq!(token.get(), 1);
}

#[test]
fn every_poll_and_the_last_try_run_the_closure_eight_times_however_often_it_has_lost() {
    let (var, runs) = (TVar::new(0), Cell::new(0));
    let mut loser = Task::new(atomically(|tx| {
        runs.set(runs.get() + 1);
        bump(&var)(tx)?;
        Task::new(atomically(bump(&var))).cancel().unwrap();
        Ok(())
    }));
    for _ in 0..20 {
        loser.assert_pending();
        assert_eq!(runs.take(), 8);
    }
    assert!(loser.cancel().is_err());
    assert_eq!(runs.get(), 8);
}
