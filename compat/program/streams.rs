//! tokio-stream.

use tokio::sync::{broadcast, mpsc, watch};
use tokio_stream::wrappers::errors::BroadcastStreamRecvError;
use tokio_stream::wrappers::{
    BroadcastStream, IntervalStream, ReceiverStream, UnboundedReceiverStream, WatchStream,
};
use tokio_stream::{Stream, StreamExt};

use crate::SECOND;

#[tokio::test]
async fn a_bounded_stream_counts_a_reserved_slot_after_its_close() {
    let (sender, receiver) = mpsc::channel(4);
    let mut stream = ReceiverStream::new(receiver);
    sender.send(1).await.unwrap();
    let permit = sender.reserve().await.unwrap();
    assert_eq!(stream.size_hint(), (1, None));
    stream.close();
    assert_eq!(stream.size_hint(), (1, Some(2)));
    permit.send(2);
    assert_eq!(stream.as_mut().try_recv(), Ok(1));
    let stream = ReceiverStream::from(stream.into_inner());
    assert_eq!(stream.collect::<Vec<_>>().await, [2]);
}

#[tokio::test]
async fn an_unbounded_stream_ends_with_its_senders() {
    let (sender, receiver) = mpsc::unbounded_channel();
    let stream = UnboundedReceiverStream::new(receiver);
    (1..=3).for_each(|n| sender.send(n).unwrap());
    assert_eq!((stream.size_hint(), stream.as_ref().len()), ((3, None), 3));
    drop(sender);
    assert_eq!(stream.size_hint(), (3, Some(3)));
    assert_eq!(stream.collect::<Vec<_>>().await, [1, 2, 3]);
}

#[tokio::test]
async fn watch_and_broadcast_streams_skip_what_they_missed() {
    let (latest, receiver) = watch::channel(0);
    let values = WatchStream::from_changes(receiver);
    let (every, receiver) = broadcast::channel(1);
    let messages = BroadcastStream::new(receiver);
    for n in 1..=2 {
        latest.send(n).unwrap();
        every.send(n).unwrap();
    }
    drop((latest, every));
    assert_eq!(values.collect::<Vec<_>>().await, [2]);
    let lagged = Err(BroadcastStreamRecvError::Lagged(1));
    assert_eq!(messages.collect::<Vec<_>>().await, [lagged, Ok(2)]);
}

#[tokio::test(start_paused = true)]
async fn the_rest_of_tokio_stream_is_there_with_its_default_feature() {
    let ticks = IntervalStream::new(tokio::time::interval(SECOND));
    let ticks: Vec<_> = ticks.take(2).collect().await;
    assert_eq!(ticks[1] - ticks[0], SECOND);
}
