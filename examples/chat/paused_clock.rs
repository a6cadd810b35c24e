//! Tests the chat server on tokio's paused clock.
//!
//! That needs tokio's `test-util`, which would slow the benchmark's peers. So this file is a test of
//! `compat/wakeline-tokio`, which is in another workspace.

pub mod server;

use std::io::ErrorKind;
use std::time::Duration;

use tokio::time::Instant;
use wakeline::Wait;

use server::{BACKLOG, Room, WRITE_TIMEOUT, session};

#[tokio::test(start_paused = true)]
async fn a_client_that_stops_reading_holds_up_the_room_until_its_timeout() {
    let (room, start) = (Room::open(), Instant::now());
    // This pipe holds one byte, and the client never reads it.
    let (_client, socket) = tokio::io::duplex(1);
    let stuck = session(socket, "guest", room.messages.subscribe(), &room);

    let talker = async {
        for _ in 0..BACKLOG {
            room.messages.send("hello".to_owned()).await.unwrap();
        }
        // The room is full, so this send times out and hands its message back.
        let send = room.messages.send("anyone?".to_owned());
        let expired = send.timeout(Duration::from_secs(1)).await.unwrap_err();

        // Without a timeout, the send waits until the stuck client is disconnected.
        let _ = room.messages.send(expired.into_inner()).await;
        assert_eq!(start.elapsed(), WRITE_TIMEOUT);
    };

    let (ended, ()) = tokio::join!(stuck, talker);
    assert_eq!(ended.unwrap_err().kind(), ErrorKind::TimedOut);
}
