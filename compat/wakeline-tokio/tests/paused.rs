//! Wakeline's `tokio-time` feature, which `test-util` turns on. These tests are here so that the
//! crate's own tests and benchmark need no `test-util`.

use std::cell::RefCell;
use std::pin::{Pin, pin};
use std::task::{Context, Waker};
use std::time::Duration;

use tokio::runtime::{Builder, Runtime};
use tokio::time::{self, Instant};
use wakeline::{Condition, Condvar, Monitor, Mutex, Semaphore, Wait, mpsc, select};

const MOMENT: Duration = Duration::from_millis(2);
const HOUR: Duration = Duration::from_secs(3600);
static NEVER: Semaphore = Semaphore::new(0);

fn is_pending(future: Pin<&mut impl Future>) -> bool {
    let mut cx = Context::from_waker(Waker::noop());
    future.poll(&mut cx).is_pending()
}

/// A paused runtime whose clock is a day ahead of the real one.
fn a_day_ahead() -> Runtime {
    let mut builder = Builder::new_current_thread();
    let runtime = builder.enable_time().start_paused(true).build().unwrap();
    runtime.block_on(time::advance(24 * HOUR));
    runtime
}

/// Runs a test that would otherwise hang, or wait for real hours, if it failed.
fn within_deadline(test: impl FnOnce() + Send + 'static) {
    let (done, is_done) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        test();
        done.send(())
    });
    is_done.recv_timeout(Duration::from_secs(60)).unwrap();
}

/// `timed_out` has to end by itself, and be true, after exactly one virtual hour.
async fn takes_an_hour(timed_out: impl Future<Output = bool>) {
    let start = Instant::now();
    assert_eq!(time::timeout(2 * HOUR, timed_out).await, Ok(true));
    assert_eq!(start.elapsed(), HOUR);
}

#[tokio::test(start_paused = true)]
async fn every_timeout_advances_an_idle_runtime_to_its_deadline() {
    takes_an_hour(async { NEVER.acquire().timeout(HOUR).await.is_err() }).await;
    let at = (Instant::now() + HOUR).into_std();
    takes_an_hour(async { NEVER.acquire().deadline(at).await.is_err() }).await;
    takes_an_hour(async {
        select! {
            _ = NEVER.acquire() => false,
            () = select::after(HOUR) => true,
        }
    })
    .await;

    let (sender, _receiver) = mpsc::channel(1);
    sender.try_send(1).unwrap();
    takes_an_hour(async { sender.send_timeout(2, HOUR).await.is_err() }).await;

    let (mutex, condvar) = (Mutex::new(()), Condvar::new());
    let wait = condvar.wait_timeout(mutex.lock().await, HOUR);
    takes_an_hour(async { wait.await.1.timed_out() }).await;
    let wait = condvar.wait_timeout_while(mutex.lock().await, HOUR, |_| true);
    takes_an_hour(async { wait.await.1.timed_out() }).await;
    let monitor = Monitor::new(());
    let wait = monitor.enter().await.wait_timeout(Condition::new(0), HOUR);
    takes_an_hour(async { wait.await.1.timed_out() }).await;
}

#[tokio::test(start_paused = true)]
async fn only_virtual_time_counts() {
    let mut wait = pin!(NEVER.acquire().timeout(MOMENT));
    let mut endless = pin!(NEVER.acquire().timeout(Duration::MAX));
    assert!(is_pending(wait.as_mut()));
    std::thread::sleep(2 * MOMENT);
    time::advance(MOMENT / 2).await;
    assert!(is_pending(wait.as_mut()));
    time::advance(MOMENT / 2).await;
    assert!(!is_pending(wait));
    assert!(time::timeout(HOUR, endless.as_mut()).await.is_err());
}

#[tokio::test(start_paused = true)]
async fn cancelling_a_timed_wait_on_a_condition_reads_the_virtual_clock() {
    let (mutex, condvar) = (Mutex::new(()), Condvar::new());
    let mut wait = pin!(condvar.wait_timeout(mutex.lock().await, HOUR));
    assert!(is_pending(wait.as_mut()));
    time::advance(HOUR).await;
    assert!(wait.cancel().unwrap().1.timed_out());
}

#[tokio::test(start_paused = true)]
async fn a_wait_that_ends_in_time_leaves_no_timer() {
    let (semaphore, start) = (Semaphore::new(0), Instant::now());
    let mut wait = pin!(semaphore.acquire().timeout(HOUR));
    let release = async {
        time::sleep(MOMENT).await;
        semaphore.add_permits(1);
    };
    assert!(tokio::join!(wait.as_mut(), release).0.is_ok());
    // With a timer left, the runtime would advance to it while another thread keeps it waiting.
    let (sender, receiver) = wakeline::oneshot::channel();
    std::thread::spawn(|| sender.send(NEVER.acquire().blocking_timeout(MOMENT).is_err()));
    assert_eq!((receiver.await, start.elapsed()), (Ok(true), MOMENT));
}

#[tokio::test]
async fn a_timeout_from_before_the_pause_changes_over_at_its_next_poll() {
    let mut wait = pin!(NEVER.acquire().timeout(HOUR));
    assert!(is_pending(wait.as_mut()));
    time::pause();
    time::advance(HOUR / 2).await;
    assert!(is_pending(wait.as_mut()));
    time::advance(HOUR / 2).await;
    assert!(!is_pending(wait));
}

#[test]
fn a_resumed_clock_keeps_its_lead() {
    within_deadline(|| {
        a_day_ahead().block_on(async {
            time::resume();
            let at = Instant::now() + MOMENT;
            assert!(NEVER.acquire().deadline(at.into_std()).await.is_err());
            assert!(Instant::now() >= at);
        });
    });
}

#[test]
fn a_timeout_that_enters_or_leaves_the_runtime_keeps_the_time_that_it_had_left() {
    within_deadline(|| {
        let runtime = a_day_ahead();
        let from_outside = NEVER.acquire().timeout(HOUR);
        runtime.block_on(async {
            let start = Instant::now();
            assert!(from_outside.await.is_err());
            assert!((HOUR / 2..=HOUR).contains(&start.elapsed()));
        });

        let entered = runtime.enter();
        let [to_thread, to_runtime] = [(); 2].map(|()| NEVER.acquire().timeout(MOMENT));
        drop(entered);
        assert!(to_thread.blocking().is_err());
        let unpaused = Builder::new_current_thread().build().unwrap();
        assert!(unpaused.block_on(to_runtime).is_err());
    });
}

#[test]
fn a_timeout_that_leaves_the_runtime_does_not_start_again() {
    let runtime = a_day_ahead();
    let entered = runtime.enter();
    let wait = pin!(NEVER.acquire().timeout(MOMENT));
    drop(entered);
    assert!(NEVER.acquire().blocking_timeout(MOMENT).is_err());
    assert!(!is_pending(wait));
}

#[test]
fn a_blocked_thread_keeps_real_time() {
    within_deadline(|| {
        a_day_ahead().block_on(async {
            let start = Instant::now();
            let wait = || NEVER.acquire().timeout(MOMENT);
            assert!(NEVER.acquire().blocking_timeout(MOMENT).is_err());
            assert!(wait().blocking().is_err());
            assert!(wakeline::blocking::block_on(async { wait().await }).is_err());
            assert_eq!(start.elapsed(), Duration::ZERO);
            takes_an_hour(async { NEVER.acquire().timeout(HOUR).await.is_err() }).await;
        });
    });
}

#[test]
fn a_runtime_without_a_time_driver_keeps_real_time() {
    for is_paused in [false, true] {
        within_deadline(move || {
            let runtime = Builder::new_current_thread()
                .start_paused(is_paused)
                .build();
            let wait = async { NEVER.acquire().timeout(MOMENT).await };
            assert!(runtime.unwrap().block_on(wait).is_err());
        });
    }
}

#[test]
fn a_timeout_works_after_tokios_thread_local_is_destroyed() {
    struct TimesOut(std::sync::mpsc::Sender<bool>);

    impl Drop for TimesOut {
        fn drop(&mut self) {
            let wait = pin!(NEVER.acquire().timeout(HOUR));
            self.0.send(is_pending(wait)).unwrap();
        }
    }

    thread_local!(static LAST: RefCell<Option<TimesOut>> = const { RefCell::new(None) });
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(|| {
        // Thread-locals are destroyed in the reverse order of their first use.
        LAST.set(Some(TimesOut(sender)));
        drop(a_day_ahead());
    });
    assert_eq!(receiver.recv_timeout(Duration::from_secs(60)), Ok(true));
}
