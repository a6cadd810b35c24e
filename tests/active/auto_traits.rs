use std::error::Error;
use std::future::Ready;

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::active::{self, Call, GivenUp, Handle, NoRoute, Pipeline, RequestError};

use crate::common::{Neither, SendOnly, SyncOnly};

// The state stays with the object, so it has no say in what the callers hold.
assert_impl_all!(Handle<Neither>: Send, Sync, Clone);
assert_impl_all!(Call<'static, Neither, SendOnly, SendOnly>: Send);
assert_impl_all!(active::SendFuture<'static, Neither, SendOnly>: Send);
assert_not_impl_any!(Call<'static, u8, SyncOnly, u8>: Send, Sync);
assert_not_impl_any!(Call<'static, u8, u8, SyncOnly>: Send, Sync);
assert_not_impl_any!(active::SendFuture<'static, u8, SyncOnly>: Send, Sync);

// Otherwise a request could be given new terms after it was posted.
assert_not_impl_any!(Call<'static, u8, u8, u8>: Unpin);
assert_not_impl_any!(active::SendFuture<'static, u8, u8>: Unpin);

assert_impl_all!(Pipeline<Neither, Ready<SendOnly>>: Send);
assert_not_impl_any!(Pipeline<u8, Ready<SyncOnly>>: Send);

assert_impl_all!(RequestError: Error, Send, Sync);
assert_impl_all!(NoRoute<u8>: Error, Send, Sync);
assert_impl_all!(GivenUp<SendOnly, SendOnly>: Send);
assert_not_impl_any!(GivenUp<u8, Neither>: Send, Sync);

#[test]
fn states_and_messages_need_not_be_sync() {
    fn is_send(_: impl Send) {}
    let pair = || wakeline::channel::bounded::<SendOnly>(1);
    let ((tx, rx), ok) = (pair(), async |cell| Ok::<SendOnly, ()>(cell));
    is_send(active::object(SendOnly::new(0), 1).1);
    is_send(active::source([SendOnly::new(0)], tx.clone()));
    is_send(active::workers(1, rx.clone(), tx.clone(), ok));
    is_send(active::combiner(vec![rx.clone()], tx.clone()));
    is_send(active::selector(vec![rx.clone()], tx.clone(), |_| 0));
    is_send(active::broadcaster(rx.clone(), vec![tx.clone()]));
    is_send(active::router(rx.clone(), vec![tx.clone()], |_| 0));
    is_send(active::round_robin(rx.clone(), vec![tx]));
    assert!(rx.is_closed());
}

#[test]
fn a_filter_can_borrow_or_be_a_trait_object_inside_a_spawned_task() {
    let ([source, unique, odd], [all, uniques, odds]) = crate::channels(4);
    let is_odd: Box<dyn FnMut(&u32) -> bool + Send> = Box::new(|n| n % 2 == 1);
    let task = smol::spawn(async move {
        let mut seen = std::collections::HashSet::new();
        active::source([1, 2, 1, 3], source).await;
        active::filter(all, unique, |n| seen.insert(*n)).await;
        active::filter(uniques, odd, is_odd).await;
        futures::StreamExt::collect::<Vec<_>>(odds).await
    });
    crate::common::within_deadline(|| assert_eq!(smol::block_on(task), [1, 3]));
}
