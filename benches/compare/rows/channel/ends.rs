//! One interface to every crate's senders and receivers.

use std::future::{Ready, ready};

use crossfire::flavor::Flavor;

/// A message of `N` words. The first is its number.
pub type Message<const N: usize> = [u64; N];

pub trait Sender<T>: Send + 'static {
    fn send(&mut self, message: T) -> impl Future<Output = Result<impl Sized, impl Sized>> + Send;
}

pub trait Receiver<T>: Send + 'static {
    fn recv(&mut self) -> impl Future<Output = impl Received<T>> + Send;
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

/// Drops the error first: copying a wide one into the future would cost some crates more than the send.
#[inline]
fn sent<R, E>(result: Result<R, E>) -> Ready<Result<(), ()>> {
    ready(result.map(drop).map_err(drop))
}

macro_rules! senders {
    ($($(for<$flavor:ident>)? ($sender:ty): |$this:ident, $message:ident| $send:expr;)*) => {$(
        impl<T: Send + Unpin + 'static $(, $flavor: Flavor<Item = T>)?> Sender<T> for $sender {
            #[inline]
            fn send(
                &mut self,
                $message: T,
            ) -> impl Future<Output = Result<impl Sized, impl Sized>> + Send {
                let $this: &Self = self;
                $send
            }
        }
    )*};
}

senders! {
    (wakeline::channel::Sender<T>): |tx, m| tx.send(m);
    (tokio::sync::mpsc::Sender<T>): |tx, m| tx.send(m);
    (async_channel::Sender<T>): |tx, m| tx.send(m);
    (flume::Sender<T>): |tx, m| tx.send_async(m);
    (tachyonix::Sender<T>): |tx, m| tx.send(m);
    (asyncband::mpsc::BoundedSender<T>): |tx, m| tx.send(m);
    (asyncband::mpmc::BoundedSender<T>): |tx, m| tx.send(m);
    (kanal::AsyncSender<T>): |tx, m| tx.send(m);
    for<F> (crossfire::AsyncTx<F>): |tx, m| tx.send(m);
    for<F> (crossfire::MAsyncTx<F>): |tx, m| (**tx).send(m);

    (Unbounded<wakeline::channel::Sender<T>>): |tx, m| sent(tx.0.try_send(m));
    (Unbounded<tokio::sync::mpsc::UnboundedSender<T>>): |tx, m| sent(tx.0.send(m));
    (Unbounded<async_channel::Sender<T>>): |tx, m| sent(tx.0.try_send(m));
    (Unbounded<flume::Sender<T>>): |tx, m| sent(tx.0.send(m));
    (Unbounded<asyncband::mpsc::UnboundedSender<T>>): |tx, m| sent(tx.0.send(m));
    (Unbounded<asyncband::mpmc::UnboundedSender<T>>): |tx, m| sent(tx.0.send(m));
    (Unbounded<kanal::AsyncSender<T>>): |tx, m| sent(tx.0.try_send(m));
    for<F> (Unbounded<crossfire::Tx<F>>): |tx, m| sent(tx.0.send(m));
    for<F> (Unbounded<crossfire::MTx<F>>): |tx, m| sent(tx.0.send(m));
}

macro_rules! receivers {
    ($($(for<$flavor:ident>)? ($receiver:ty): $recv:path;)*) => {$(
        impl<T: Send + Unpin + 'static $(, $flavor: Flavor<Item = T>)?> Receiver<T> for $receiver {
            fn recv(&mut self) -> impl Future<Output = impl Received<T>> + Send {
                $recv(self)
            }
        }
    )*};
}

receivers! {
    (wakeline::channel::Receiver<T>): Self::recv;
    (tokio::sync::mpsc::Receiver<T>): Self::recv;
    (tokio::sync::mpsc::UnboundedReceiver<T>): Self::recv;
    (async_channel::Receiver<T>): Self::recv;
    (flume::Receiver<T>): Self::recv_async;
    (tachyonix::Receiver<T>): Self::recv;
    (asyncband::mpsc::BoundedReceiver<T>): Self::recv;
    (asyncband::mpsc::UnboundedReceiver<T>): Self::recv;
    (asyncband::mpmc::BoundedReceiver<T>): Self::recv;
    (asyncband::mpmc::UnboundedReceiver<T>): Self::recv;
    (kanal::AsyncReceiver<T>): Self::recv;
    for<F> (crossfire::AsyncRx<F>): Self::recv;
    for<F> (crossfire::MAsyncRx<F>): crossfire::AsyncRx::recv;
}
