//! Every type here moves messages between threads, and never shares one.

use std::marker::PhantomPinned;

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::channel::{self, Closed, Permit, Receiver, Recv, RecvMany, Reserve, Select};
use wakeline::channel::{OwnedPermit, ReserveOwned, TryIter};
use wakeline::channel::{SendFuture, SendSink, Sender, WeakReceiver, WeakSender};

use crate::common::{Neither, SendOnly, SyncOnly};

macro_rules! follows_send {
    ($($name:ident $(<$lt:lifetime>)?),*) => {$(
        assert_impl_all!($name<$($lt,)? u8>: Send, Sync);
        assert_impl_all!($name<$($lt,)? SendOnly>: Send, Sync);
        assert_not_impl_any!($name<$($lt,)? SyncOnly>: Send, Sync);
        assert_not_impl_any!($name<$($lt,)? Neither>: Send, Sync);
    )*};
}

follows_send!(
    Sender,
    Receiver,
    WeakSender,
    WeakReceiver,
    SendSink,
    Permit<'static>
);
follows_send!(
    SendFuture<'static>,
    Reserve<'static>,
    Recv<'static>,
    Closed<'static>,
    Select<'static>
);

assert_impl_all!(RecvMany<'static, u8>: Send, Sync);
assert_impl_all!(RecvMany<'static, SendOnly>: Send);
assert_not_impl_any!(RecvMany<'static, SyncOnly>: Send, Sync);
assert_not_impl_any!(RecvMany<'static, Neither>: Send, Sync);

assert_impl_all!(Receiver<PhantomPinned>: Unpin);
assert_impl_all!(SendSink<PhantomPinned>: Unpin);
assert_not_impl_any!(Recv<'static, u8>: Unpin);
assert_not_impl_any!(SendFuture<'static, u8>: Unpin);

/// The compiler forgets which lifetimes are equal when it checks a task, which trips some bounds.
#[test]
fn a_task_may_pass_boxed_closures() {
    fn spawnable<F: Future + Send + 'static>(task: F) -> F {
        task
    }
    let (tx, rx) = channel::bounded::<Box<dyn FnOnce(&u8) -> u8 + Send>>(1);
    let task = spawnable(async move {
        assert!(tx.send(Box::new(|n| n + 1)).await.is_ok());
        channel::select([&rx]).await.unwrap().1(&1)
    });
    assert_eq!(crate::common::now(task), 2);
}

follows_send!(OwnedPermit, ReserveOwned, TryIter<'static>);

#[test]
fn a_weak_handle_may_outlive_what_the_messages_borrow() {
    let weak;
    let value = 1;
    let (tx, rx) = channel::unbounded();
    weak = (tx.downgrade(), rx.downgrade());
    tx.try_send(&value).unwrap();
    assert_eq!(weak.1.upgrade().unwrap().try_recv(), Ok(&1));
}
