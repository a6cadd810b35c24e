//! Sleeping, waking and alternatives.

use std::cell::Cell;

use wakeline::stm::{Abort, TVar, atomically, try_atomically};

use super::{set, take, zeros};
use crate::common::{Task, now};

#[test]
fn only_a_write_to_what_was_read_wakes_or_runs_it() {
    let (vars, runs) = (zeros(3), Cell::new(0));
    let mut task = Task::queued(atomically(|tx| {
        runs.set(runs.get() + 1);
        tx.write(&vars[1], 5);
        tx.read(&vars[1])?;
        take(tx, &vars[0])
    }));
    set(&vars[1], 1);
    set(&vars[2], 1);
    now(atomically(|tx| tx.read(&vars[0])));
    assert!(!task.is_woken());
    task.assert_pending();
    assert_eq!(runs.get(), 1);

    set(&vars[0], 1);
    task.woken_and_ready();
    assert_eq!((runs.get(), vars[0].get(), vars[1].get()), (2, 0, 5));
}

#[test]
fn it_is_woken_once_however_many_variables_are_written() {
    let vars = zeros(30);
    let mut task = Task::queued(atomically(|tx| {
        let sum = vars.iter().map(|v| tx.read(v)).sum::<Result<u32, _>>()?;
        tx.check(sum > 0).map(|()| sum)
    }));
    now(atomically(|tx| {
        (vars[1..].iter()).try_for_each(|var| tx.update(var, |n| n + 1))
    }));
    set(&vars[0], 1);
    assert_eq!((task.wakes(), task.ready()), (1, 30));
}

#[test]
fn a_write_between_the_read_and_the_sleep_is_not_missed() {
    let (var, mut runs) = (TVar::new(0), 0);
    now(atomically(|tx| {
        runs += 1;
        let taken = take(tx, &var);
        if runs == 1 {
            set(&var, 1);
        }
        taken
    }));
    assert_eq!((runs, var.get()), (2, 0));
}

#[test]
fn it_sleeps_on_what_its_last_run_read() {
    let (vars, choice) = (zeros(2), TVar::new(0));
    let mut task = Task::queued(atomically(|tx| {
        let chosen = tx.read(&choice)?;
        take(tx, &vars[chosen])
    }));
    set(&choice, 1);
    task.assert_pending();
    set(&vars[0], 1);
    assert!(!task.is_woken());
    set(&vars[1], 1);
    task.woken_and_ready();
}

#[test]
fn having_read_nothing_it_sleeps_until_given_up() {
    let mut task = Task::queued(atomically(|tx| tx.retry::<()>()));
    assert!(!task.is_woken() && task.cancel().is_err());
}

#[test]
fn the_first_branch_wins_if_it_can() {
    let vars = [1, 1].map(TVar::new);
    now(atomically(|tx| {
        tx.or_else(|tx| take(tx, &vars[0]), |_| panic!("not needed"))
    }));
    assert_eq!((vars[0].get(), vars[1].get()), (0, 1));
}

#[test]
fn a_branch_that_retries_loses_its_own_writes_at_any_depth() {
    let vars = zeros(3);
    let seen: Vec<u32> = now(atomically(|tx| {
        tx.write(&vars[0], 1);
        tx.or_else(
            |tx| {
                tx.write(&vars[0], 2);
                tx.or_else(|tx| tx.update(&vars[1], |_| 2), |_| panic!("not needed"))?;
                tx.or_else(
                    |tx| {
                        tx.write(&vars[0], 3);
                        tx.write(&vars[0], 4);
                        tx.retry()
                    },
                    |tx| {
                        assert_eq!((tx.read(&vars[0])?, tx.read(&vars[1])?), (2, 2));
                        tx.write(&vars[2], 5);
                        tx.retry()
                    },
                )
            },
            |tx| vars.iter().map(|var| tx.read(var)).collect(),
        )
    }));
    assert_eq!(Vec::from_iter(vars.iter().map(TVar::get)), [1, 0, 0]);
    assert_eq!(seen, [1, 0, 0]);
}

#[test]
fn if_both_branches_retry_it_waits_for_either() {
    for fed in 0..2 {
        let vars = zeros(2);
        let mut task = Task::queued(atomically(|tx| {
            tx.or_else(
                |tx| take(tx, &vars[0]).map(|()| 0),
                |tx| take(tx, &vars[1]).map(|()| 1),
            )
        }));
        set(&vars[fed], 1);
        assert_eq!(task.woken_and_ready(), fed);
    }
}

#[test]
fn the_second_branch_commits_only_while_the_first_would_retry() {
    let vars = [0, 1].map(TVar::new);
    now(atomically(|tx| {
        tx.or_else(
            |tx| take(tx, &vars[0]),
            |tx| take(tx, &vars[1]).inspect(|()| set(&vars[0], 1)),
        )
    }));
    assert_eq!((vars[0].get(), vars[1].get()), (0, 1));
}

#[test]
fn a_failed_read_is_no_reason_for_the_second_branch() {
    let (vars, mut runs) = (zeros(2), 0);
    now(atomically(|tx| {
        runs += 1;
        if tx.read(&vars[0])? == 0 {
            set(&vars[0], 1);
        }
        tx.or_else(|tx| tx.read(&vars[1]), |_| panic!("not needed"))
    }));
    assert_eq!(runs, 2);
}

#[test]
fn an_error_of_the_first_branch_skips_the_second() {
    let var = TVar::new(0);
    let mut task = Task::queued(try_atomically(|tx| {
        tx.try_or_else(
            |tx| {
                take(tx, &var)?;
                Err(Abort::Error("sold out"))
            },
            |tx| Ok(tx.retry::<()>()?),
        )
    }));
    set(&var, 1);
    assert_eq!((task.woken_and_ready(), var.get()), (Err("sold out"), 1));
}

#[test]
fn a_failed_read_is_no_reason_for_a_second_branch_that_can_fail() {
    let (vars, mut runs) = (zeros(2), 0);
    let read: Result<u32, ()> = now(try_atomically(|tx| {
        runs += 1;
        if tx.read(&vars[0])? == 0 {
            set(&vars[0], 1);
        }
        tx.try_or_else(|tx| Ok(tx.read(&vars[1])?), |_| panic!("not needed"))
    }));
    assert_eq!((read, runs), (Ok(0), 2));
}

#[test]
fn a_last_try_that_retries_on_an_old_value_runs_again() {
    let (var, mut runs) = (TVar::new(0), 0);
    let mut task = Task::new(atomically(|tx| {
        runs += 1;
        let taken = take(tx, &var);
        if runs == 1 {
            set(&var, 1);
        }
        taken
    }));
    assert_eq!((task.cancel(), var.get()), (Ok(()), 0));
}

#[test]
fn a_new_waker_is_no_reason_to_run() {
    let (var, runs) = (TVar::new(0), Cell::new(0));
    let mut task = Task::queued(atomically(|tx| {
        runs.set(runs.get() + 1);
        take(tx, &var)
    }));
    task.change_waker();
    task.assert_pending();
    assert_eq!(runs.get(), 1);
    set(&var, 1);
    task.woken_and_ready();
}
