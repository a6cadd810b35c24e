//! Every wait can be joined and selected in a spawned task, whatever lifetimes its data has.
//!
//! rustc proves a task `Send` with its lifetimes erased, so a needless bound on a future's type
//! fails here at compile time. The tasks also run, as far as their first poll.

use std::error::Error;
use std::fmt::Debug;
use std::future::ready;
use std::sync::Arc;

use futures::FutureExt;
use futures::future::{BoxFuture, join_all};
use wakeline::{
    Barrier, CancellationToken, CountdownLatch, Event, Exchanger, FifoMutex, FifoRwLock,
    FifoSemaphore, Latch, LightSwitch, Mutex, Notify, OnceCell, Phaser, ReentrantMutex, RwLock,
    Semaphore, SingleFlight, Wait, WaitGroup, broadcast, channel, lock_all, mpsc, oneshot, watch,
};

use crate::common::within_deadline;

type Object = Arc<dyn Debug + Send + Sync>;
type Fallible = Result<&'static str, Arc<dyn Error + Send + Sync>>;

/// For each `$wait`, spawns a task that has it in each combinator, after a `$setup` of its own.
macro_rules! spawn {
    (@one { $($setup:tt)* } $wait:expr) => {
        run(Box::pin(async {
            poll_once(Box::pin(async { $($setup)* _ = futures::join!($wait, ready(())) }));
            poll_once(Box::pin(async { $($setup)* drop(join_all([$wait]).await) }));
            $($setup)*
            tokio::select! { biased; _ = $wait => {}, () = ready(()) => {} }
        }))
    };
    ($setup:tt $($wait:expr),+ $(,)?) => {$(spawn!(@one $setup $wait);)+};
}

fn poll_once(task: BoxFuture<'static, ()>) {
    task.now_or_never();
}

fn run(task: BoxFuture<'static, ()>) {
    within_deadline(|| smol::block_on(smol::spawn(task)));
}

/// A trait object and a `&'static str`, bare and inside other types.
type Data = (Object, &'static str, Fallible);

fn data() -> Data {
    (Arc::new(1), "text", Ok("text"))
}

#[test]
fn locks() {
    spawn!({ let m = Arc::new(Mutex::new(data())); } m.lock(), m.lock_owned());
    spawn!({ let m = Arc::new(FifoMutex::new(data())); } m.lock(), m.lock_owned());
    spawn!({ let m: Arc<Mutex<dyn Debug + Send>> = Arc::new(Mutex::new(1)); } m.lock(), m.lock_owned());
    spawn!({ let m = ReentrantMutex::new(data()); let mut owner = m.owner(); } owner.lock());
    spawn!(
        { let m = [Mutex::new(data()), Mutex::new(data())]; let both = m.each_ref(); }
        lock_all((both[0], both[1])), lock_all(both), lock_all(&both[..]),
    );
}

#[test]
fn reader_writer_locks() {
    spawn!(
        { let l = Arc::new(RwLock::new(data())); }
        l.read(), l.write(), l.upgradable_read(),
        l.read_owned(), l.write_owned(), l.upgradable_read_owned(),
        l.try_upgradable_read().unwrap().upgrade(),
        l.try_upgradable_read_owned().unwrap().upgrade(),
    );
    spawn!({ let l = FifoRwLock::new(data()); } l.read(), l.write());
}

#[test]
fn permits() {
    spawn!({ let s = Arc::new(Semaphore::new(1)); } s.acquire(), s.acquire_owned());
    spawn!({ let s = Arc::new(FifoSemaphore::new(1)); } s.acquire(), s.acquire_owned());
    spawn!({ let s = Semaphore::new(1); let switch = LightSwitch::new(&s); } switch.enter());
    spawn!(
        { let switch = Arc::new(LightSwitch::new(Arc::new(Semaphore::new(1)))); }
        switch.enter(), switch.enter_owned(),
    );
}

#[test]
fn signals_and_meetings() {
    spawn!({ let n = Arc::new(Notify::new()); } n.notified(), n.notified_owned());
    spawn!({ let l = Arc::new(Latch::new()); } l.wait(), l.wait_owned());
    spawn!({ let l = Arc::new(CountdownLatch::new(1)); } l.wait(), l.wait_owned());
    spawn!({ let g = WaitGroup::new(); } g.wait(), g.wait_owned());
    spawn!(
        { let c = OnceCell::<Data>::new(); }
        c.wait(),
        c.get_or_init(|| async { data() }),
        c.get_or_try_init(|| async { Err(Box::<dyn Error + Send + Sync>::from("no")) }),
    );
    spawn!({ let c = wakeline::SetOnce::<Data>::new(); } c.wait());
    spawn!({ let b = Barrier::new(2); } b.wait());
    spawn!({ let e = Exchanger::new(); } e.exchange(data()));
}

#[test]
fn coordination() {
    spawn!({ let e = Event::new(); } e.wait());
    spawn!(
        { let t = CancellationToken::new(); }
        t.cancelled(), t.clone().cancelled_owned(),
        t.run_until_cancelled(async { data() }),
        t.clone().run_until_cancelled_owned(async { data() }),
    );
    spawn!({ let p = Phaser::new(); let mut party = p.register(); } party.wait());
    spawn!({ let f = SingleFlight::<&'static str, Data>::new(); } f.run("key", || async { data() }));
}

#[test]
fn queues() {
    spawn!(
        { let (tx, _rx) = channel::bounded::<Data>(1); }
        tx.send(data()), tx.reserve(), tx.clone().reserve_owned(), tx.closed(),
    );
    spawn!(
        { let (_tx, rx) = channel::bounded::<Data>(1); }
        rx.recv(), rx.closed(), channel::select([&rx]),
    );
    spawn!({ let (_tx, rx) = channel::bounded::<Data>(1); let mut all = Vec::new(); } rx.recv_many(&mut all, 2));
}

#[test]
fn queues_with_one_receiver() {
    spawn!(
        { let (tx, _rx) = mpsc::channel::<Data>(1); }
        tx.send(data()), tx.reserve(), tx.reserve_many(1), tx.clone().reserve_owned(), tx.closed(),
    );
    #[cfg(feature = "timer")]
    spawn!({ let (tx, _rx) = mpsc::channel::<Data>(1); } tx.send_timeout(data(), std::time::Duration::MAX));
    spawn!({ let (_tx, mut rx) = mpsc::channel::<Data>(1); } rx.recv());
    spawn!({ let (_tx, mut rx) = mpsc::unbounded_channel::<Data>(); let mut all = Vec::new(); } rx.recv_many(&mut all, 2));
    spawn!(
        { let (tx, _rx) = mpsc::channel::<Data>(1); let mut tx = mpsc::PollSender::new(tx); }
        std::future::poll_fn(|cx| tx.poll_reserve(cx)),
    );
}

#[test]
fn other_channels() {
    spawn!({ let (_tx, rx) = oneshot::channel::<Data>(); } rx);
    spawn!({ let (_tx, mut rx) = oneshot::channel::<Data>(); } rx.recv());
    spawn!({ let (mut tx, _rx) = oneshot::channel::<Data>(); } tx.closed());
    spawn!({ let (_tx, mut rx) = watch::channel(data()); } rx.changed());
    spawn!({ let (tx, _rx) = watch::channel(data()); } tx.closed());
    // A `Ref` is not `Send`, so no combinator may store it.
    spawn!(
        { let (_tx, mut rx) = watch::channel(data()); }
        async { rx.wait_for(|data| data.1.is_empty()).await.is_ok() },
        async { rx.wait_for(|data| data.1.is_empty()).until(ready(())).await.is_ok() },
    );
    spawn!({ let (_tx, mut rx) = broadcast::channel::<Data>(1); } rx.recv());
    spawn!({ let (tx, _rx) = broadcast::lossless::<Data>(1); } tx.send(data()), tx.closed());
}

#[test]
fn adapters() {
    spawn!(
        { let (tx, rx) = broadcast::lossless::<Data>(1); let (m, mut rx) = (Mutex::new(data()), rx); }
        tx.send(data()).until(m.lock()).until(rx.recv()),
        m.lock().until(rx.recv()).until(tx.send(data())),
    );
    #[cfg(feature = "timer")]
    spawn!(
        { let (e, c, hour) = (Exchanger::new(), OnceCell::<Data>::new(), std::time::Duration::from_secs(3600)); }
        e.exchange(data()).timeout(hour).until(c.wait()),
        c.wait().until(e.exchange(data())).timeout(hour),
    );
}
