//! tokio-util.

use std::future::{pending, poll_fn, ready};
use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc};
use tokio_stream::StreamExt;
use tokio_util::future::FutureExt;
use tokio_util::sync::{
    CancellationToken, DropGuard, PollSemaphore, PollSendError, PollSender, ReusableBoxFuture,
};
use tokio_util::time::DelayQueue;

use crate::SECOND;

#[tokio::test]
async fn a_poll_sender_reserves_and_then_sends() {
    let (sender, mut receiver) = mpsc::channel(1);
    let mut sender = PollSender::new(sender);
    poll_fn(|cx| sender.poll_reserve(cx)).await.unwrap();
    sender.send_item(1).unwrap();
    assert_eq!(receiver.recv().await, Some(1));
    drop(receiver);
    let error: PollSendError<u8> = poll_fn(|cx| sender.poll_reserve(cx)).await.unwrap_err();
    assert_eq!(error.into_inner(), None);
}

#[tokio::test]
async fn a_poll_semaphore_shares_its_semaphore() {
    let semaphore = Arc::new(Semaphore::new(3));
    let mut poller = PollSemaphore::new(semaphore.clone());
    poller.add_permits(1);
    let two = poll_fn(|cx| poller.poll_acquire_many(cx, 2_u32)).await;
    let two: OwnedSemaphorePermit = two.unwrap();
    let one = poll_fn(|cx| poller.poll_acquire(cx)).await.unwrap();
    let last = poller.clone().next().await.unwrap();
    assert_eq!(
        [two, one, last].map(|permit| permit.num_permits()),
        [2, 1, 1]
    );
    assert_eq!(poller.available_permits(), 4);

    assert!(std::ptr::eq(poller.as_ref(), &*semaphore));
    assert!(Arc::ptr_eq(&poller.clone_inner(), &semaphore));
    poller.close();
    assert!(poller.next().await.is_none());
    assert!(poller.into_inner().is_closed());
    assert_eq!(Arc::strong_count(&semaphore), 1);
}

#[tokio::test(start_paused = true)]
async fn a_token_stops_a_future_unless_that_was_ready_first() {
    let token = CancellationToken::new();
    let guard: DropGuard = token.clone().drop_guard();
    let child = token.child_token();
    let stuck = tokio::spawn(pending::<()>().with_cancellation_token_owned(child));
    let made_before = ready(1).with_cancellation_token(&token);
    tokio::task::yield_now().await;
    drop(guard);
    assert_eq!(stuck.timeout(SECOND).await.unwrap().unwrap(), None);
    assert_eq!(made_before.await, Some(1));
    assert_eq!(ready(2).with_cancellation_token(&token).await, None);
}

#[tokio::test(start_paused = true)]
async fn the_rest_of_tokio_util_is_there() {
    // Both paths name one trait, or `timeout_at` would be ambiguous.
    #[allow(unused_imports)]
    use tokio_util::{future::FutureExt as _, time::FutureExt as _};

    let mut queue = DelayQueue::new();
    queue.insert(ReusableBoxFuture::new(ready(1)), SECOND);
    let deadline = tokio::time::Instant::now() + 2 * SECOND;
    let expired = queue.next().timeout_at(deadline).await.unwrap().unwrap();
    assert_eq!(expired.into_inner().await, 1);
}
