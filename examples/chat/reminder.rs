//! A bot that posts a reminder and doubles its pause, with a deadlock and without.

use std::time::Duration;

use tokio::time::sleep;
use wakeline::{Mutex, Wait, select};

use crate::server::Room;

/// The pause is behind a mutex so that other tasks can reset it.
pub async fn remind_with_deadlock(room: &Room, pause: &Mutex<Duration>) {
    select! {
        () = sleep(*pause.lock().await) => {
            *pause.lock().await *= 2;
            post_reminder(room).await;
        }
        () = room.shutdown.cancelled() => {}
    }
}

pub async fn remind(room: &Room, pause: &Mutex<Duration>) {
    let duration = *pause.lock().await; // The guard is dropped at this semicolon.
    select! {
        () = sleep(duration) => {
            *pause.lock().await *= 2;
            post_reminder(room).await;
        }
        () = room.shutdown.cancelled() => {}
    }
}

async fn post_reminder(room: &Room) {
    let send = room.messages.send("bot: be kind".to_owned());
    // It does not matter if the room is empty, or closes first.
    let _ = send.until(room.shutdown.cancelled()).await;
}
