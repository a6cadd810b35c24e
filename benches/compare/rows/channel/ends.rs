//! One interface to every crate's senders and receivers.

use std::future::{Ready, ready};
use std::hint::black_box;

use crossfire::flavor::Flavor;

/// A message of `N` words. The first is its number.
pub type Message<const N: usize> = [u64; N];

/// The words in 64 bytes.
pub const SMALL: usize = 8;
/// The words in 1 KiB.
pub const LARGE: usize = 128;

#[inline]
pub fn number<const N: usize>(message: &Message<N>) -> u64 {
    // All of a message has to arrive, not only the word that is read.
    if N > 1 {
        black_box(message)[0]
    } else {
        message[0]
    }
}

pub trait Sender<T>: Sized + Send + 'static {
    fn copies(self, count: usize) -> Vec<Self>;
    fn send(&mut self, message: T) -> impl Future<Output = Result<impl Sized, impl Sized>> + Send;
    /// Tells whether the message was taken.
    fn try_send(&mut self, message: T) -> bool;
}

pub trait Receiver<T>: Sized + Send + 'static {
    fn copies(self, count: usize) -> Vec<Self>;
    fn recv(&mut self) -> impl Future<Output = impl Received<T>> + Send;
}

fn many<E: Clone>(end: E, count: usize) -> Vec<E> {
    vec![end; count]
}

fn one<E>(end: E, count: usize) -> Vec<E> {
    assert_eq!(count, 1, "this end cannot be cloned");
    vec![end]
}

/// A message, or the end of them.
pub trait Received<T> {
    fn message(self) -> Option<T>;
}

impl<T> Received<T> for Option<T> {
    fn message(self) -> Option<T> {
        self
    }
}

impl<T, E> Received<T> for Result<T, E> {
    fn message(self) -> Option<T> {
        self.ok()
    }
}

/// The sender of an unbounded channel, which every crate can use without a future.
#[derive(Clone)]
pub struct Unbounded<S>(pub S);

/// Each line gives `send`, then `try_send`.
macro_rules! senders {
    ($($copies:ident $(<$flavor:ident>)? ($sender:ty): |$this:ident, $message:ident| $send:expr, $try:expr;)*) => {$(
        impl<T: Send + Unpin + 'static $(, $flavor: Flavor<Item = T>)?> Sender<T> for $sender {
            fn copies(self, count: usize) -> Vec<Self> {
                $copies(self, count)
            }
            #[inline]
            fn send(
                &mut self,
                $message: T,
            ) -> impl Future<Output = Result<impl Sized, impl Sized>> + Send {
                let $this: &Self = self;
                $send
            }
            #[inline]
            fn try_send(&mut self, $message: T) -> bool {
                let $this: &Self = self;
                $try
            }
        }
    )*};
}

senders! {
    many (wakeline::channel::Sender<T>): |tx, m| tx.send(m), tx.try_send(m).is_ok();
    many (tokio::sync::mpsc::Sender<T>): |tx, m| tx.send(m), tx.try_send(m).is_ok();
    many (wakeline::mpsc::Sender<T>): |tx, m| tx.send(m), tx.try_send(m).is_ok();
    many (async_channel::Sender<T>): |tx, m| tx.send(m), tx.try_send(m).is_ok();
    many (flume::Sender<T>): |tx, m| tx.send_async(m), tx.try_send(m).is_ok();
    many (tachyonix::Sender<T>): |tx, m| tx.send(m), tx.try_send(m).is_ok();
    many (asyncband::mpsc::BoundedSender<T>): |tx, m| tx.send(m), tx.try_send(m).is_ok();
    many (asyncband::mpmc::BoundedSender<T>): |tx, m| tx.send(m), tx.try_send(m).is_ok();
    many (kanal::AsyncSender<T>): |tx, m| tx.send(m), matches!(tx.try_send(m), Ok(true));
    one<F> (crossfire::AsyncTx<F>): |tx, m| tx.send(m), tx.try_send(m).is_ok();
    many<F> (crossfire::MAsyncTx<F>): |tx, m| (**tx).send(m), (**tx).try_send(m).is_ok();
}

macro_rules! unbounded_senders {
    ($($copies:ident $(<$flavor:ident>)? ($sender:ty): $send:ident;)*) => {
        senders! {$(
            $copies $(<$flavor>)? (Unbounded<$sender>): |tx, m| sent(tx.0.$send(m)), tx.0.$send(m).is_ok();
        )*}
    };
}

/// Drops the error first: copying a wide one into the future would cost some crates more than the send.
#[inline]
fn sent<R, E>(result: Result<R, E>) -> Ready<Result<(), ()>> {
    ready(result.map(drop).map_err(drop))
}

unbounded_senders! {
    many (wakeline::channel::Sender<T>): try_send;
    many (tokio::sync::mpsc::UnboundedSender<T>): send;
    many (wakeline::mpsc::UnboundedSender<T>): send;
    many (async_channel::Sender<T>): try_send;
    many (flume::Sender<T>): send;
    many (asyncband::mpsc::UnboundedSender<T>): send;
    many (asyncband::mpmc::UnboundedSender<T>): send;
    many (kanal::AsyncSender<T>): try_send;
    one<F> (crossfire::Tx<F>): send;
    many<F> (crossfire::MTx<F>): send;
}

macro_rules! receivers {
    ($($copies:ident $(<$flavor:ident>)? ($receiver:ty): $recv:path;)*) => {$(
        impl<T: Send + Unpin + 'static $(, $flavor: Flavor<Item = T>)?> Receiver<T> for $receiver {
            fn copies(self, count: usize) -> Vec<Self> {
                $copies(self, count)
            }
            fn recv(&mut self) -> impl Future<Output = impl Received<T>> + Send {
                $recv(self)
            }
        }
    )*};
}

receivers! {
    many (wakeline::channel::Receiver<T>): Self::recv;
    one (tokio::sync::mpsc::Receiver<T>): Self::recv;
    one (wakeline::mpsc::Receiver<T>): Self::recv;
    one (tokio::sync::mpsc::UnboundedReceiver<T>): Self::recv;
    one (wakeline::mpsc::UnboundedReceiver<T>): Self::recv;
    many (async_channel::Receiver<T>): Self::recv;
    many (flume::Receiver<T>): Self::recv_async;
    one (tachyonix::Receiver<T>): Self::recv;
    one (asyncband::mpsc::BoundedReceiver<T>): Self::recv;
    one (asyncband::mpsc::UnboundedReceiver<T>): Self::recv;
    many (asyncband::mpmc::BoundedReceiver<T>): Self::recv;
    many (asyncband::mpmc::UnboundedReceiver<T>): Self::recv;
    many (kanal::AsyncReceiver<T>): Self::recv;
    one<F> (crossfire::AsyncRx<F>): Self::recv;
    many<F> (crossfire::MAsyncRx<F>): crossfire::AsyncRx::recv;
}
