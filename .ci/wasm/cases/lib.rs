//! Waits on wasm32-unknown-unknown. `run.js` is their executor, and loads the module anew for each.

use std::cell::RefCell;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Wake, Waker};
use std::time::Duration;

use wakeline::blocking::block_on;
use wakeline::{
    Condvar, Latch, Monitor, Mutex, RwLock, Semaphore, Wait, broadcast, channel, mpsc, select,
    watch,
};
use wasm_bindgen::prelude::wasm_bindgen;

const MOMENT: Duration = Duration::from_millis(20);
const YEAR: Duration = Duration::from_secs(365 * 24 * 3600);
static NEVER: Semaphore = Semaphore::new(0);

type Case = Pin<Box<dyn Future<Output = ()>>>;

/// The name of a case that needs the clock starts with `timed`, and it lasts a `MOMENT` at least.
fn cases() -> Vec<(&'static str, Case)> {
    vec![
        ("ready waits succeed", Box::pin(ready_waits())),
        ("zero tries once", Box::pin(zero())),
        ("untimed waits are woken", Box::pin(untimed())),
        ("timed: timeout", Box::pin(timeout())),
        (
            "timed: in order, and the dropped are gone",
            Box::pin(in_order()),
        ),
        ("timed: select", Box::pin(selected())),
        ("timed: condvar", Box::pin(condvar())),
        ("timed: monitor", Box::pin(monitor())),
        ("timed: send_timeout", Box::pin(send_timeout())),
        ("timed: blocking_timeout", Box::pin(blocking_timeout())),
    ]
}

async fn ready_waits() {
    let (mutex, (tx, mut rx)) = (Mutex::new(1), mpsc::channel(1));
    assert_eq!(*mutex.lock().timeout(MOMENT).await.unwrap(), 1);
    assert_eq!(*mutex.lock().blocking_timeout(MOMENT).unwrap(), 1);
    tx.send_timeout(2, MOMENT).await.unwrap();
    assert_eq!(rx.recv().timeout(MOMENT).await, Ok(Some(2)));
    let condvar = Condvar::new();
    let wait = condvar.wait_timeout_while(mutex.lock().await, MOMENT, |_| false);
    assert!(!wait.await.1.timed_out());
}

async fn zero() {
    assert!(NEVER.acquire().timeout(Duration::ZERO).await.is_err());
    assert!(NEVER.acquire().blocking_timeout(Duration::ZERO).is_err());
}

async fn untimed() {
    let (lock, latch, (tx, rx)) = (RwLock::new(0), Latch::new(), channel::bounded(0));
    let ((watched, mut watcher), (all, mut one)) = (watch::channel(0), broadcast::channel(1));
    let held = lock.write().await;
    let first = async {
        assert_eq!(*lock.read().timeout(Duration::MAX).await.unwrap(), 0);
        tx.send(1).await.unwrap();
        latch.wait().await;
        watcher.changed().await.unwrap();
        assert_eq!(one.recv().await, Ok(3));
    };
    let second = async {
        drop(held);
        assert_eq!(rx.recv().await, Ok(1));
        latch.open();
        watched.send(2).unwrap();
        all.send(3).unwrap();
    };
    futures_lite::future::zip(first, second).await;
    block_on(futures_lite::future::yield_now());
}

async fn timeout() {
    assert!(NEVER.acquire().timeout(MOMENT).await.is_err());
}

/// Node exits only if the longest timeout has been called off.
async fn in_order() {
    let ended = RefCell::new(Vec::new());
    let sleep = async |moments: u32| {
        assert!(NEVER.acquire().timeout(moments * MOMENT).await.is_err());
        ended.borrow_mut().push(moments);
    };
    let both = async {
        futures_lite::future::zip(sleep(20), sleep(1)).await;
    };
    let longest = async { drop(NEVER.acquire().timeout(YEAR).await) };
    futures_lite::future::or(longest, both).await;
    assert_eq!(*ended.borrow(), [1, 20]);
}

async fn selected() {
    assert!(select! {
        _ = NEVER.acquire() => false,
        () = select::after(MOMENT) => true,
    });
}

async fn condvar() {
    let (mutex, condvar) = (Mutex::new(()), Condvar::new());
    assert!(
        condvar
            .wait_timeout(mutex.lock().await, MOMENT)
            .await
            .1
            .timed_out()
    );
}

async fn monitor() {
    let monitor = Monitor::<()>::default();
    let wait = (monitor.enter().await).wait_timeout(wakeline::Condition::new(0), MOMENT);
    assert!(wait.await.1.timed_out());
}

async fn send_timeout() {
    let (tx, _rx) = mpsc::channel(1);
    tx.send(1).await.unwrap();
    assert!(tx.send_timeout(2, MOMENT).await.is_err());
}

async fn blocking_timeout() {
    assert!(NEVER.acquire().blocking_timeout(MOMENT).is_err());
}

#[wasm_bindgen]
extern "C" {
    fn woken();
    fn panicked(message: &str);
}

struct Executor;

impl Wake for Executor {
    fn wake(self: Arc<Self>) {
        woken();
    }
}

thread_local!(static RUNNING: RefCell<Option<Case>> = const { RefCell::new(None) });

#[wasm_bindgen]
pub fn has_clock() -> bool {
    cfg!(feature = "js")
}

/// Returns the name of the case, if there is one at `index`.
#[wasm_bindgen]
pub fn start(index: usize) -> Option<String> {
    std::panic::set_hook(Box::new(|panic| panicked(&panic.to_string())));
    let (name, case) = cases().into_iter().nth(index)?;
    RUNNING.set(Some(case));
    Some(name.into())
}

/// Returns whether the case has ended.
#[wasm_bindgen]
pub fn poll() -> bool {
    let waker = Waker::from(Arc::new(Executor));
    let mut cx = Context::from_waker(&waker);
    RUNNING.with_borrow_mut(|case| case.as_mut().unwrap().as_mut().poll(&mut cx).is_ready())
}
