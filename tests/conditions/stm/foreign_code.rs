//! Clones, destructors and wakers that call back in, or panic.

use std::sync::{Arc, Mutex};

use wakeline::stm::{TVar, atomically};

use super::{set, take, zeros};
use crate::common::{Drops, OnDrop, Task, now, panic_message, waker_fn, within_deadline};

fn set_all(vars: &[TVar<u32>]) {
    now(atomically(|tx| {
        vars.iter().for_each(|var| tx.write(var, 1));
        Ok(())
    }));
}

#[test]
fn a_clone_may_use_its_own_variable() {
    struct Nosy(Option<TVar<Nosy>>);

    impl Clone for Nosy {
        fn clone(&self) -> Self {
            self.0.iter().for_each(|var| set(var, Nosy(None)));
            Self(None)
        }
    }

    within_deadline(|| {
        let var = TVar::new(Nosy(None));
        let arm = || {
            now(atomically(|tx| {
                tx.update(&var, |_| Nosy(Some(var.clone())))
            }))
        };
        let is_armed = || now(atomically(|tx| tx.read_arc(&var))).0.is_some();
        arm();
        var.get();
        assert!(!is_armed());
        arm();
        now(atomically(|tx| tx.read(&var)));
        assert!(!is_armed());
    });
}

#[test]
fn a_destructor_sees_the_whole_commit_and_may_write() {
    within_deadline(|| {
        let (vars, holder) = (zeros(4), TVar::new(None));
        let (seen, same) = (vars.clone(), holder.clone());
        let hook = OnDrop::new(move || {
            assert!(same.get().is_none() && seen.iter().all(|var| var.get() == 1));
            set(&seen[0], 2);
        });
        set(&holder, Some(Arc::new(hook)));
        now(atomically(|tx| {
            tx.write(&holder, None);
            vars.iter().try_for_each(|var| tx.update(var, |n| n + 1))
        }));
        assert_eq!(vars[0].get(), 2);
    });
}

#[test]
fn a_destructor_that_panics_leaves_the_commit_whole_and_the_sleepers_woken() {
    let (count, drops) = (TVar::new(0), Drops::default());
    let holder = TVar::new(Some(OnDrop::new(|| panic!("in a destructor"))));
    let mut sleeper = Task::queued(atomically(|tx| take(tx, &count)));
    let commit = atomically(|tx| {
        tx.write(&holder, None);
        tx.write(&count, 1);
        Ok(drops.track(()))
    });
    assert_eq!(panic_message(|| now(commit)), "in a destructor");
    assert_eq!(drops.count(), 1);
    sleeper.woken_and_ready();
}

#[test]
fn a_waker_sees_the_whole_commit() {
    within_deadline(|| {
        let (vars, sums) = (zeros(4), TVar::new(0));
        let (seen, total) = (vars.clone(), sums.clone());
        let waker = waker_fn(move || {
            set(
                &total,
                total.get() + seen.iter().map(TVar::get).sum::<u32>(),
            );
        });
        let sleep = |var| Task::queued_with(atomically(move |tx| take(tx, var)), &waker);
        let _sleepers = Vec::from_iter(vars.iter().map(sleep));
        set_all(&vars);
        assert_eq!(sums.get(), 16);
    });
}

#[cfg(feature = "std")]
#[test]
fn wakers_that_panic_strand_no_sleeper_of_any_variable() {
    let (vars, waker) = (zeros(4), waker_fn(|| panic!("in a waker")));
    let wait = |var| atomically(move |tx| take(tx, var));
    let _panicking = Vec::from_iter(vars.iter().map(|v| Task::queued_with(wait(v), &waker)));
    let mut sleepers = Vec::from_iter(vars.iter().map(|var| Task::queued(wait(var))));
    assert_eq!(panic_message(|| set_all(&vars)), "in a waker");
    sleepers.iter_mut().for_each(Task::woken_and_ready);
}

#[test]
fn each_value_is_dropped_once_and_a_sleeper_keeps_none() {
    let drops = Drops::default();
    let var = TVar::new(drops.track(0));
    let sleeper = Task::queued(atomically(|tx| {
        tx.read_arc(&var)?;
        tx.write(&var, drops.track(1));
        let lose = |tx: &mut wakeline::stm::Transaction| {
            tx.write(&var, drops.track(2));
            tx.retry::<()>()
        };
        tx.or_else(lose, lose)
    }));
    assert_eq!(drops.count(), 3);
    now(atomically(|tx| tx.update(&var, |_| drops.track(3))));
    assert_eq!(drops.count(), 4);
    drop(sleeper);
    drop(var);
    assert_eq!(drops.count(), 5);
}

#[test]
fn a_commit_does_not_wake_one_that_has_seen_it() {
    let (vars, late) = (zeros(2), Arc::new(Mutex::new(Vec::new())));
    let sleep = |var: TVar<u32>| atomically(move |tx| tx.read(&var).and_then(|_| tx.retry::<()>()));
    // Whichever variable is woken first, the other gets a new sleeper before its own turn.
    let (both, kept) = (vars.clone(), late.clone());
    let waker = waker_fn(move || {
        let sleepers = both.iter().cloned().map(sleep).map(Task::queued);
        kept.lock().unwrap().extend(sleepers);
    });
    let _early = [0, 1].map(|index| Task::queued_with(sleep(vars[index].clone()), &waker));
    set_all(&vars);
    let wakes = Vec::from_iter(late.lock().unwrap().iter().map(Task::wakes));
    assert_eq!(wakes, [0; 4]);
}

#[test]
fn a_value_that_no_branch_can_bring_back_is_dropped_when_it_is_overwritten() {
    let drops = Drops::default();
    let var = TVar::new(drops.track(0));
    now(atomically(|tx| {
        tx.or_else(|_| Ok(()), |_| Ok(()))?;
        (1..=3).for_each(|number| tx.write(&var, drops.track(number)));
        assert_eq!(drops.count(), 2);
        Ok(())
    }));
}
