//! The chat server of `docs/guide.md`.
//!
//! Two clients talk over loopback, and the server shuts down gracefully. Then a bot deadlocks on
//! purpose, and the stall report says where. `paused_clock.rs` tests the backpressure and the timeout.

mod reminder;
mod server;

use std::io;
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use wakeline::diagnostics::{self, ProblemKind};
use wakeline::{Mutex, mpsc};

use server::{Room, serve};

/// Answers the line `cue` with `reply`, and returns all that it heard before the server hung up.
async fn client(mut socket: TcpStream, cue: &str, reply: &str) -> io::Result<Vec<String>> {
    let (reader, mut writer) = socket.split();
    let mut lines = BufReader::new(reader).lines();
    let mut heard = Vec::new();
    while let Some(line) = lines.next_line().await? {
        if line == cue {
            writer.write_all(reply.as_bytes()).await?;
        }
        heard.push(line);
    }
    Ok(heard)
}

async fn chat_and_shut_down() -> io::Result<()> {
    let room = Room::open();
    let mut log = room.messages.subscribe();
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    let server = tokio::spawn(serve(listener, room.clone()));

    let socket = TcpStream::connect(address).await?;
    let first = tokio::spawn(client(socket, "guest2: hello", "hi\n"));
    let socket = TcpStream::connect(address).await?;
    let second = tokio::spawn(client(socket, "welcome, guest2", "hello\n"));

    // Shut down as soon as the room has accepted both messages. They are still delivered.
    assert_eq!(log.recv().await.unwrap(), "guest2: hello");
    assert_eq!(log.recv().await.unwrap(), "guest1: hi");
    room.shutdown.cancel();
    server.await??;

    for client in [first, second] {
        let heard = client.await??;
        println!("{heard:?}");
        assert_eq!(heard[1..], ["guest2: hello", "guest1: hi", "goodbye"]);
    }
    Ok(())
}

async fn find_the_deadlock() {
    static PAUSE: Mutex<Duration> = Mutex::new(Duration::from_millis(1));
    let room = Room::open();
    let mut log = room.messages.subscribe();

    let (found, mut problems) = mpsc::unbounded_channel();
    let _watchdog = diagnostics::watchdog_with_age(Duration::from_millis(100), move |problem| {
        let _ = found.send(problem.clone());
    });
    let bot = tokio::spawn(diagnostics::named("bot", {
        let room = room.clone();
        async move { reminder::remind_with_deadlock(&room, &PAUSE).await }
    }));
    let problem = problems.recv().await.unwrap();
    println!("{problem}");
    assert_eq!(problem.kind(), ProblemKind::SelfWait);

    // Aborting the stuck task drops its guard, so the corrected bot can use the same mutex.
    bot.abort();
    reminder::remind(&room, &PAUSE).await;
    assert_eq!(log.try_recv().unwrap(), "bot: be kind");
    assert_eq!(*PAUSE.lock().await, Duration::from_millis(2));
}

#[tokio::main]
async fn main() -> io::Result<()> {
    chat_and_shut_down().await?;
    find_the_deadlock().await;
    Ok(())
}
