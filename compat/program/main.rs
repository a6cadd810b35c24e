//! A tokio program that knows nothing of wakeline. `on-tokio` builds it on the real crates, and
//! `on-wakeline` on the ones that stand in for them, so every signature and result here is tokio's.

mod locks;
mod streams;
mod utilities;

use std::sync::Arc;
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::sync::mpsc::error::SendTimeoutError;
use tokio::sync::{Mutex, mpsc, oneshot, watch};
use tokio::{task, time};

const SECOND: Duration = Duration::from_secs(1);

/// Counts the requests of four clients in an actor.
#[tokio::main(worker_threads = 2)]
async fn count_requests() -> u32 {
    let (requests, mut inbox) = mpsc::channel::<oneshot::Sender<u32>>(2);
    let (stop, mut stopped) = watch::channel(false);
    let actor = tokio::spawn(async move {
        let mut count = 0;
        loop {
            tokio::select! {
                Some(reply) = inbox.recv() => {
                    count += 1;
                    reply.send(count).unwrap();
                }
                _ = stopped.changed() => return count,
            }
        }
    });
    let client = || async {
        let (reply, answer) = oneshot::channel();
        requests.send(reply).await.unwrap();
        answer.await.unwrap()
    };
    let clients = async { tokio::join!(client(), client(), client(), client()) };
    let (a, b, c, d) = time::timeout(60 * SECOND, clients).await.unwrap();
    assert_eq!(a + b + c + d, 10);
    stop.send(true).unwrap();
    time::timeout(60 * SECOND, actor).await.unwrap().unwrap()
}

#[test]
fn an_actor_serves_its_clients() {
    assert_eq!(count_requests(), 4);
}

#[test]
fn each_side_has_its_own_primitives() {
    let side = env!("CARGO_PKG_NAME").trim_start_matches("program-on-");
    for name in [
        std::any::type_name::<Mutex<()>>(),
        std::any::type_name::<tokio_stream::wrappers::WatchStream<()>>(),
        std::any::type_name::<tokio_util::sync::CancellationToken>(),
    ] {
        assert!(name.starts_with(side), "{name}");
    }
}

#[tokio::test]
async fn the_rest_of_tokio_is_there() {
    tokio::task_local!(static BYTE: u8);
    let (mut near, mut far) = tokio::io::duplex(1);
    let write = BYTE.scope(7, async { near.write_u8(BYTE.get()).await });
    tokio::pin!(write);
    assert_eq!(tokio::try_join!(write, far.read_u8()).unwrap(), ((), 7));
}

#[tokio::test(start_paused = true)]
async fn send_timeout_follows_a_paused_clock() {
    let (sender, mut receiver) = mpsc::channel(1);
    sender.send(1).await.unwrap();
    tokio::spawn(async move {
        time::sleep(60 * SECOND).await;
        while receiver.recv().await.is_some() {}
    });
    let start = time::Instant::now();
    let sent = sender.send_timeout(2, SECOND).await;
    assert_eq!(sent, Err(SendTimeoutError::Timeout(2)));
    assert_eq!(start.elapsed(), SECOND);
    assert_eq!(sender.send_timeout(3, 100 * SECOND).await, Ok(()));
    assert_eq!(start.elapsed(), 60 * SECOND);
}

#[tokio::test]
async fn a_loop_that_is_always_ready_yields() {
    let other = tokio::spawn(async {});
    let mutex = Mutex::new(0);
    for _ in 0..10_000 {
        *mutex.lock().await += 1;
    }
    assert!(other.is_finished());
}

#[tokio::test]
async fn a_thread_blocks_on_what_tasks_await() {
    let (sender, mut receiver) = mpsc::channel(1);
    let total = Arc::new(Mutex::new(0));
    let theirs = total.clone();
    let thread = task::spawn_blocking(move || {
        while let Some(n) = receiver.blocking_recv() {
            *theirs.blocking_lock() += n;
        }
    });
    for n in 1..=4 {
        sender.send_timeout(n, 60 * SECOND).await.unwrap();
    }
    drop(sender);
    thread.await.unwrap();
    assert_eq!(*total.lock().await, 10);
}
