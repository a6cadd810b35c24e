//! Under loom a log of two variables counts as long, and one setback earns a claim.

use std::pin::pin;

use wakeline::stm::{Retry, TVar, Transaction, atomically};

use crate::support::{block_on, model, poll_once, spawn};

fn run<T>(body: impl FnMut(&mut Transaction) -> Result<T, Retry>) -> T {
    block_on(atomically(body))
}

/// Runs `other` on a second thread and `main` on this one, and then gives the values to `check`.
fn race<const N: usize>(
    other: fn(&[TVar<u32>; N]),
    main: fn(&[TVar<u32>; N]),
    check: fn([u32; N]),
) {
    for is_reversed in [false, true] {
        model(move || {
            // A commit locks in order of address, which `Debug` shows and loom needs to be fixed.
            let mut vars = [0; N].map(TVar::new);
            vars.sort_by_key(|var| format!("{var:020?}"));
            if is_reversed {
                vars.reverse();
            }
            let shared = vars.clone();
            let thread = spawn(move || other(&shared));
            main(&vars);
            thread.join().unwrap();
            check(vars.map(|var| var.get()));
        });
    }
}

fn bump<'a>(vars: impl IntoIterator<Item = &'a TVar<u32>> + Copy) {
    run(|tx| (vars.into_iter()).try_for_each(|var| tx.update(var, |n| n + 1)));
}

fn take(tx: &mut Transaction, var: &TVar<u32>) -> Result<(), Retry> {
    let left = tx.read(var)?;
    tx.check(left > 0)?;
    tx.write(var, left - 1);
    Ok(())
}

#[test]
fn opposite_orders_neither_deadlock_nor_lose_a_write() {
    race(
        |[a, b]| bump([a, b]),
        |[a, b]| bump([b, a]),
        |values| assert_eq!(values, [2, 2]),
    );
}

#[test]
fn two_that_each_read_what_the_other_writes_do_not_both_commit() {
    fn set_unless(own: &TVar<u32>, other: &TVar<u32>) {
        run(|tx| {
            if tx.read(other)? == 0 {
                tx.write(own, 1);
            }
            Ok(())
        });
    }
    race(
        |[a, b]| set_unless(a, b),
        |[a, b]| set_unless(b, a),
        |[a, b]| assert_eq!(a + b, 1),
    );
}

#[test]
fn no_run_sees_half_of_a_commit() {
    race(
        |[a, b]| bump([a, b]),
        |[a, b]| run(|tx| Ok(assert_eq!(tx.read(a)?, tx.read(b)?))),
        |values| assert_eq!(values, [1, 1]),
    );
}

#[test]
fn no_run_sees_half_of_a_commit_when_it_goes_by_the_clock() {
    race(
        |[a, _, c]| bump([a, c]),
        |[a, b, c]| run(|tx| Ok(assert_eq!(tx.read(a)? + tx.read(b)?, tx.read(c)?))),
        |values| assert_eq!(values, [1, 0, 1]),
    );
}

#[test]
fn a_write_to_either_branch_wakes_the_sleeper() {
    fn take_either([a, b]: &[TVar<u32>; 2]) {
        run(|tx| tx.or_else(|tx| take(tx, a), |tx| take(tx, b)));
    }
    race(|[a, _]| bump([a]), take_either, |v| assert_eq!(v, [0, 0]));
    race(|[_, b]| bump([b]), take_either, |v| assert_eq!(v, [0, 0]));
}

#[test]
fn a_new_waker_races_two_writes() {
    race(
        |[a]| (0..2).for_each(|_| bump([a])),
        |[a]| {
            let mut wait = pin!(atomically(|tx| take(tx, a).and_then(|()| take(tx, a))));
            if poll_once(wait.as_mut()).is_pending() {
                block_on(wait);
            }
        },
        |values| assert_eq!(values, [0]),
    );
}

#[test]
fn a_drop_races_the_wake_up() {
    race(
        |[a, _]| bump([a]),
        |[a, taken]| {
            let wait = atomically(|tx| tx.update(taken, |n| n + 1).and_then(|()| take(tx, a)));
            _ = poll_once(pin!(wait));
        },
        |[a, taken]| assert_eq!(a + taken, 1),
    );
}
