//! The workloads on ractor. Each returns the number of its operations.

use ractor::{Actor, ActorProcessingErr, ActorRef, RpcReplyPort};

use crate::{clients, work};

struct Counter;

enum Message {
    Add,
    Get(RpcReplyPort<u64>),
}

impl Actor for Counter {
    type Msg = Message;
    type State = u64;
    type Arguments = ();

    async fn pre_start(&self, _: ActorRef<Message>, (): ()) -> Result<u64, ActorProcessingErr> {
        Ok(0)
    }

    async fn handle(
        &self,
        _: ActorRef<Message>,
        message: Message,
        count: &mut u64,
    ) -> Result<(), ActorProcessingErr> {
        work();
        match message {
            Message::Add => *count += 1,
            Message::Get(reply) => reply.send(*count)?,
        }
        Ok(())
    }
}

/// Four clients send to one actor, and wait for no reply.
pub async fn cast() -> u64 {
    const CASTS: u64 = 100_000;
    let (actor, _) = Actor::spawn(None, Counter, ()).await.unwrap();
    let client = |actor: ActorRef<Message>| async move {
        for _ in 0..CASTS {
            work();
            actor.cast(Message::Add).unwrap();
        }
        CASTS
    };
    let sent = clients(4, || client(actor.clone())).await;
    assert_eq!(ractor::call!(actor, Message::Get).unwrap(), sent);
    sent
}

/// 64 clients call one actor, and wait for each reply.
pub async fn call() -> u64 {
    const CALLS: u64 = 4000;
    let (actor, _) = Actor::spawn(None, Counter, ()).await.unwrap();
    let client = |actor: ActorRef<Message>| async move {
        for _ in 0..CALLS {
            work();
            assert_eq!(ractor::call!(actor, Message::Get).unwrap(), 0);
        }
        CALLS
    };
    clients(64, || client(actor.clone())).await
}

/// Starts and stops one actor after another.
pub async fn spawn() -> u64 {
    const ACTORS: u64 = 20_000;
    for _ in 0..ACTORS {
        let (actor, task) = Actor::spawn(None, Counter, ()).await.unwrap();
        actor.stop(None);
        task.await.unwrap();
    }
    ACTORS
}
