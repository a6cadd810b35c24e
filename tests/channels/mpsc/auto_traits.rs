//! Every type here moves messages between threads, and never shares one.

use std::cell::UnsafeCell;
use std::marker::PhantomPinned;
use std::panic::{RefUnwindSafe, UnwindSafe};

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::mpsc::*;

use crate::common::{Neither, SendOnly, SyncOnly};

/// Has none of the auto traits that a handle has whatever its messages are.
type Awkward = (PhantomPinned, &'static mut UnsafeCell<u8>);

macro_rules! follows_send {
    ($($name:ident $(<$lt:lifetime>)?),*) => {$(
        assert_impl_all!($name<$($lt,)? u8>: Send, Sync);
        assert_impl_all!($name<$($lt,)? SendOnly>: Send, Sync);
        assert_not_impl_any!($name<$($lt,)? SyncOnly>: Send, Sync);
        assert_not_impl_any!($name<$($lt,)? Neither>: Send, Sync);
    )*};
}

macro_rules! handles {
    ($($name:ident $(<$lt:lifetime>)?),*) => {$(
        follows_send!($name $(<$lt>)?);
        assert_impl_all!($name<$($lt,)? Awkward>: Unpin, UnwindSafe, RefUnwindSafe);
    )*};
}

handles!(Sender, UnboundedSender, WeakSender, WeakUnboundedSender);
handles!(Receiver, UnboundedReceiver, PollSender);
handles!(Permit<'static>, PermitIterator<'static>, OwnedPermit);
follows_send!(Recv<'static>, Closed<'static>);
follows_send!(Reserve<'static>, ReserveMany<'static>, ReserveOwned);

macro_rules! holds_a_message {
    ($name:ident) => {
        assert_impl_all!($name<'static, u8>: Send, Sync);
        assert_impl_all!($name<'static, SendOnly>: Send);
        assert_not_impl_any!($name<'static, SyncOnly>: Send, Sync);
        assert_not_impl_any!($name<'static, Neither>: Send, Sync);
        assert_not_impl_any!($name<'static, u8>: Unpin);
    };
}

holds_a_message!(SendFuture);
#[cfg(feature = "timer")]
holds_a_message!(SendTimeout);
