//! Reports in a forked child.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use wakeline::*;

use crate::common::Task;
use crate::support::*;

#[path = "../common/forking.rs"]
mod forking;
use forking::in_child;

/// Runs `child` in 12 children, which are forked while another thread repeats `busy`. That thread
/// first makes the value that `child` gets.
fn fork_beside<T: Send>(
    make: impl FnOnce() -> T + Send,
    busy: impl Fn() + Send,
    child: fn(&mut T),
) {
    let (is_over, (made, value)) = (&AtomicBool::new(false), std::sync::mpsc::channel());
    thread::scope(|scope| {
        scope.spawn(move || {
            made.send(make()).unwrap();
            while !is_over.load(Relaxed) {
                busy();
            }
        });
        let _end = Finally(|| is_over.store(true, Relaxed));
        let mut value = value.recv().unwrap();
        (0..12).for_each(|_| in_child(|| child(&mut value), || ()));
    });
}

#[test]
fn a_report_does_not_wait_for_a_channel_that_was_locked_at_the_fork() {
    let _alone = alone();
    let (sender, mut receiver) = broadcast::channel::<()>(1);
    let _waiting = Task::queued(receiver.recv());
    let check = |(): &mut ()| assert!(look().to_string().contains("waits on broadcast channel"));
    fork_beside(|| (), || assert_eq!(sender.len(), 0), check);
}

#[test]
fn a_wait_can_be_polled_though_its_record_was_locked_at_the_fork() {
    static MUTEX: Mutex<()> = Mutex::new(());
    let (_alone, other) = (alone(), Mutex::new(()));
    let make = || (MUTEX.try_lock().ok(), Task::queued(MUTEX.lock()));
    // The waiter is woken but loses the race, so it queues again and renews its record.
    fork_beside(
        make,
        || drop(other.try_lock()),
        |(held, waiter)| {
            *held = None;
            let _barger = MUTEX.try_lock();
            waiter.assert_pending();
        },
    );
}

/// A leaked wait stays in every later report, so it is leaked in a child.
#[test]
fn a_leaked_end_keeps_its_channel_for_the_report_after_what_it_borrows_is_gone() {
    let _alone = alone();
    let leak = || {
        let borrowed = Box::new(0);
        let (sender, mut receiver) = broadcast::channel(2);
        let unread = sender.subscribe();
        sender.send(&*borrowed).unwrap();
        receiver.try_recv().unwrap();
        std::mem::forget(Task::queued(receiver.recv()));
        std::mem::forget((sender, unread, receiver));
        drop(borrowed);
        assert!(look().to_string().contains("lossy, length 1, capacity 2"));
    };
    in_child(leak, || ());
}
