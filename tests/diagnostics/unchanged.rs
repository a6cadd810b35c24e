//! What the feature must leave as it is.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use static_assertions::{assert_impl_all, const_assert};
use wakeline::*;

macro_rules! assert_auto_traits {
    ($($type:ty),*) => {$(
        assert_impl_all!($type: Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
    )*};
}

// A type of each kind that carries a hook.
assert_auto_traits!(
    Semaphore,
    SemaphorePermit<'static>,
    OwnedSemaphorePermit,
    PollSemaphore,
    Barrier,
    Notify,
    channel::Receiver<u8>,
    channel::SendSink<u8>,
    mpsc::PollSender<u8>
);
assert_impl_all!(MutexGuard<'static, u8>: Send, Sync, Unpin);
assert_impl_all!(oneshot::Receiver<u8>: Send, Sync, Unpin);

// A destructor would keep them from being dropped in a `const`, and end their life in a thread-local.
const_assert!(!std::mem::needs_drop::<(
    Mutex<u8>,
    RwLock<u8>,
    Semaphore,
    Condvar
)>());

const _: fn(Arc<Semaphore>) -> PollSemaphore = {
    const fn new(semaphore: Arc<Semaphore>) -> PollSemaphore {
        PollSemaphore::new(semaphore)
    }
    new
};
