//! What a run sees, and what it leaves behind.

use std::future::poll_fn;
use std::task::Poll;

use futures::future::FusedFuture;
use wakeline::Wait;
use wakeline::stm::{Abort, Retry, TVar, atomically, try_atomically};

use super::{set, take, zeros};
use crate::common::{Task, now, panic_message};

#[test]
fn a_run_sees_its_own_writes_and_nobody_else_does() {
    let vars = zeros(100);
    now(atomically(|tx| {
        for round in 1..=2 {
            for var in &vars {
                tx.update(var, |n| n + 1)?;
                assert_eq!((tx.read(&var.clone())?, var.get()), (round, 0));
            }
        }
        Ok(())
    }));
    assert!(vars.iter().all(|var| var.get() == 2));
}

#[test]
fn a_run_never_sees_half_of_a_commit_wherever_that_comes() {
    let vars = zeros(40);
    let last = vars.len() - 1;
    for (first, moment) in (0..last).flat_map(|i| (i..last).map(move |j| (i, j))) {
        let mut runs = 0;
        now(atomically(|tx| {
            runs += 1;
            let mut seen = Vec::new();
            for (index, var) in vars.iter().enumerate() {
                seen.push(tx.read(var)?);
                if runs == 1 && index == moment {
                    now(atomically(|tx| {
                        tx.update(&vars[first], |n| n.wrapping_sub(1))?;
                        tx.update(&vars[last], |n| n.wrapping_add(1))
                    }));
                }
            }
            assert_eq!(seen.into_iter().fold(0, u32::wrapping_add), 0);
            Ok(())
        }));
        assert_eq!(runs, 2);
    }
}

#[test]
fn a_write_to_what_has_not_been_read_spoils_nothing() {
    let (vars, mut runs) = (zeros(40), 0);
    let sum = now(atomically(|tx| {
        runs += 1;
        vars.iter().try_fold(0, |sum, var| {
            set(var, 1);
            Ok(sum + tx.read(var)?)
        })
    }));
    assert_eq!((sum, runs), (40, 1));
}

#[test]
fn a_commit_checks_what_it_read_and_unlocks_if_it_fails() {
    for spoiled in 0..4 {
        let (vars, mut runs) = (zeros(4), 0);
        now(atomically(|tx| {
            runs += 1;
            let sum = vars.iter().map(|v| tx.read(v)).sum::<Result<u32, _>>()?;
            vars[..3].iter().for_each(|var| tx.write(var, sum + 1));
            if runs == 1 {
                set(&vars[spoiled], 10);
            }
            Ok(())
        }));
        assert_eq!((runs, vars[0].get(), vars[2].get()), (2, 11, 11));
    }
}

#[test]
fn a_run_that_ignores_a_failed_read_is_still_thrown_away() {
    let (a, b, mut runs) = (TVar::new(0), TVar::new(0), 0);
    let output = now(try_atomically(|tx| {
        runs += 1;
        tx.read(&a)?;
        if runs <= 2 {
            set(&a, runs);
        }
        match (tx.read(&b), tx.read(&b)) {
            (Ok(_), Ok(_)) => Ok("whole"),
            (Err(_), Err(_)) if runs == 1 => Ok("torn"),
            (Err(_), Err(_)) => Err(Abort::Error("torn")),
            _ => panic!("a second read got past the check"),
        }
    }));
    assert_eq!((output, runs), (Ok("whole"), 3));
}

#[test]
fn an_error_commits_nothing_and_wakes_nobody() {
    let var = TVar::new(0);
    let sleeper = Task::queued(atomically(|tx| take(tx, &var)));
    let failed: Result<(), _> = now(try_atomically(|tx| {
        tx.write(&var, 1);
        Err(Abort::Error("no"))
    }));
    assert_eq!((failed, var.get(), sleeper.wakes()), (Err("no"), 0, 0));
}

#[test]
fn a_panic_commits_nothing_and_ends_the_wait() {
    let var = TVar::new(0);
    let mut task = Task::new(atomically(|tx| -> Result<(), Retry> {
        tx.write(&var, 1);
        panic!("in the closure")
    }));
    assert_eq!(panic_message(|| task.poll()), "in the closure");
    assert!(task.future().is_terminated());
    assert_eq!(var.get(), 0);
    set(&var, 2);
    assert_eq!(var.get(), 2);
}

#[test]
fn a_drop_at_any_stage_commits_nothing_and_keeps_no_waker() {
    for stage in 0..3 {
        let (stock, sold) = (TVar::new(0), TVar::new(0));
        let mut task = Task::new(atomically(|tx| {
            tx.write(&sold, 1);
            take(tx, &stock)
        }));
        if stage > 0 {
            task.assert_pending();
        }
        set(&stock, 0);
        if stage == 1 {
            task.assert_pending();
        }
        assert_eq!(task.drop_and_count_wakers(), 0);
        set(&stock, 1);
        assert_eq!((stock.get(), sold.get()), (1, 0));
    }
}

#[test]
fn a_stopped_wait_commits_nothing_and_a_cancelled_one_tries_once_more() {
    let stock = TVar::new(0);
    let stop = poll_fn(|_| {
        set(&stock, 1);
        Poll::Ready(())
    });
    assert!(now(atomically(|tx| take(tx, &stock)).until(stop)).is_err());
    assert_eq!(stock.get(), 1);

    assert!(
        Task::new(atomically(|tx| take(tx, &stock)))
            .cancel()
            .is_ok()
    );
    assert!(
        Task::new(atomically(|tx| take(tx, &stock)))
            .cancel()
            .is_err()
    );
    assert_eq!(stock.get(), 0);
}

#[test]
fn a_nested_transaction_is_a_separate_one() {
    let (outer, inner) = (TVar::new(0), TVar::new(0));
    let failed: Result<(), _> = now(try_atomically(|tx| {
        tx.write(&outer, 1);
        let seen = now(atomically(|tx| {
            tx.write(&inner, 1);
            tx.read(&outer)
        }));
        Err(Abort::Error(seen))
    }));
    assert_eq!((failed, outer.get(), inner.get()), (Err(0), 0, 1));
}

#[test]
fn variables_can_be_created_stored_and_dropped_in_a_run() {
    #[derive(Clone)]
    struct Link(u32, TVar<Option<Link>>);

    let head = TVar::new(None);
    for number in 1..=3 {
        now(atomically(|tx| {
            for scratch in 0..40 {
                assert_eq!(tx.read(&TVar::new(scratch))?, scratch);
            }
            let (next, rest) = (TVar::new(None), tx.read(&head)?);
            tx.write(&next, rest);
            tx.write(&head, Some(Link(number, next)));
            Ok(())
        }));
    }
    let links = std::iter::successors(head.get(), |link| link.1.get());
    assert_eq!(Vec::from_iter(links.map(|link| link.0)), [3, 2, 1]);
}

#[test]
fn a_write_of_nothing_is_still_a_write() {
    let (unit, out, mut runs) = (TVar::new(()), TVar::new(0), 0);
    now(atomically(|tx| {
        runs += 1;
        tx.read(&unit)?;
        if runs == 1 {
            (0..2).for_each(|_| set(&unit, ()));
        }
        tx.write(&out, runs);
        Ok(())
    }));
    assert_eq!(out.get(), 2);
}

#[test]
fn a_run_that_only_reads_keeps_seeing_its_first_value_and_is_not_run_again() {
    let (var, mut runs) = (TVar::new(0), 0);
    let seen = now(atomically(|tx| {
        runs += 1;
        let first = tx.read(&var)?;
        set(&var, first + 1);
        let second = tx.read(&var)?;
        assert_eq!(format!("{tx:?}"), "Transaction { variables: 1, .. }");
        Ok((first, second))
    }));
    assert_eq!((seen, runs), ((0, 0), 1));
}

#[test]
fn once_a_read_has_failed_every_later_one_does_even_in_a_long_run() {
    let (vars, mut runs) = (zeros(40), 0);
    now(atomically(|tx| {
        runs += 1;
        (vars[..38].iter()).try_for_each(|var| tx.read(var).map(drop))?;
        if runs == 1 {
            set(&vars[0], 1);
            set(&vars[38], 1);
            assert!(tx.read(&vars[38]).is_err() && tx.read(&vars[39]).is_err());
        }
        Ok(())
    }));
    assert_eq!(runs, 2);
}
