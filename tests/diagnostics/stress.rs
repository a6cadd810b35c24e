//! A busy program without a deadlock, under constant inspection.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

use wakeline::diagnostics::ProblemKind::Futurelock;
use wakeline::*;

use crate::common::everywhere;
use crate::support::*;

/// At age zero every woken task is a futurelock for a moment, but no cycle may ever be seen.
#[test]
fn locks_taken_in_order_never_show_a_cycle() {
    let _alone = alone();
    let locks = (
        Semaphore::new(3),
        RwLock::new(()),
        Mutex::new(0),
        FifoMutex::new(0),
    );
    let (locks, is_over) = (Arc::new(locks), AtomicBool::new(false));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_over.load(SeqCst) {
                let report = look();
                assert!(
                    report.problems().iter().all(|p| p.kind() == Futurelock),
                    "{report}"
                );
            }
        });
        let _end = Finally(|| is_over.store(true, SeqCst));
        everywhere(9, |party, on| {
            let locks = locks.clone();
            async move {
                for round in party..party + 500 {
                    let _permit = on.wait(locks.0.acquire()).await;
                    let _guards = match round % 5 {
                        0 => (None, Some(on.wait(locks.1.write()).await)),
                        _ => (Some(on.wait(locks.1.read()).await), None),
                    };
                    let mut first = on.wait(locks.2.lock()).await;
                    smol::future::yield_now().await;
                    *on.wait(locks.3.lock()).await += 1;
                    *first += 1;
                }
            }
        });
    });
    assert_eq!(*locks.2.blocking_lock(), 9 * 500);
    assert!(!look().to_string().contains(file!()));
}
