//! The chat server: one room, and one task for each client.

use std::io;
use std::time::Duration;

use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncWrite, AsyncWriteExt, BufReader};
use tokio::net::TcpListener;
use wakeline::{CancellationToken, Wait, WaitGroup, abandonable, broadcast, select};

/// How many messages the slowest client may fall behind before senders have to wait.
pub const BACKLOG: usize = 16;
/// How long a client may take to accept one line before it is disconnected.
pub const WRITE_TIMEOUT: Duration = Duration::from_secs(30);

/// What all tasks of the server share. A clone is another handle to the same room.
#[derive(Clone, Debug)]
pub struct Room {
    pub messages: broadcast::LosslessSender<String>,
    pub shutdown: CancellationToken,
}

impl Room {
    pub fn open() -> Self {
        Self {
            messages: broadcast::LosslessSender::new(BACKLOG),
            shutdown: CancellationToken::new(),
        }
    }
}

/// Serves one client until it leaves, stops reading, or the server shuts down.
pub async fn session(
    socket: impl AsyncRead + AsyncWrite,
    name: &str,
    mut inbox: broadcast::Receiver<String>,
    room: &Room,
) -> io::Result<()> {
    let (reader, mut writer) = tokio::io::split(socket);
    let mut lines = BufReader::new(reader).lines();
    write_line(&mut writer, &format!("welcome, {name}")).await?;

    // The line that this client has typed and the room has not accepted yet.
    let mut unsent = None;
    loop {
        select! {
            line = lines.next_line(), if unsent.is_none() => match line? {
                Some(text) => unsent = Some(format!("{name}: {text}")),
                None => return Ok(()),
            },
            _ = room.messages.send(unsent.take().unwrap()), if unsent.is_some(), keep unsent => {}
            Ok(message) = inbox.recv() => write_line(&mut writer, &message).await?,
            () = room.shutdown.cancelled() => break,
        }
    }

    while let Ok(message) = inbox.try_recv() {
        write_line(&mut writer, &message).await?;
    }
    if let Some(message) = unsent {
        write_line(&mut writer, &format!("not sent: {message}")).await?;
    }
    write_line(&mut writer, "goodbye").await
}

async fn write_line(writer: &mut (impl AsyncWrite + Unpin), text: &str) -> io::Result<()> {
    let line = format!("{text}\n");
    let write = abandonable(writer.write_all(line.as_bytes()));
    match write.timeout(WRITE_TIMEOUT).await {
        Ok(written) => written,
        Err(_expired) => Err(io::ErrorKind::TimedOut.into()),
    }
}

/// Accepts clients until the shutdown or an error, and then waits for every session to end.
pub async fn serve(listener: TcpListener, room: Room) -> io::Result<()> {
    let sessions = WaitGroup::new();
    let mut guests = 0;
    let result = loop {
        let socket = select! {
            accepted = listener.accept() => match accepted {
                Ok((socket, _address)) => socket,
                Err(error) => break Err(error),
            },
            () = room.shutdown.cancelled() => break Ok(()),
        };
        guests += 1;
        let name = format!("guest{guests}");
        let (inbox, room, token) = (room.messages.subscribe(), room.clone(), sessions.token());
        tokio::spawn(async move {
            if let Err(error) = session(socket, &name, inbox, &room).await {
                eprintln!("{name} was disconnected: {error}");
            }
            drop(token);
        });
    };

    drop(listener);
    room.shutdown.cancel(); // After an error, the sessions have not been told yet.
    sessions.wait().await;
    result
}
