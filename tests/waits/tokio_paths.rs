//! One program that names all of `tokio::sync`, compiled against that and against `wakeline::fifo`.

macro_rules! program {
    ($name:ident: $($sync:ident)::+) => {
        mod $name {
            use std::error::Error;
            use std::fmt::Debug;
            use std::pin::pin;
            use std::sync::Arc;

            use crate::common::now;
            use static_assertions::assert_impl_all;
            use $($sync)::+ as sync;

            assert_impl_all!((
                (sync::Mutex<u8>, sync::MutexGuard<'static, u8>, sync::OwnedMutexGuard<u8>),
                (sync::MappedMutexGuard<'static, u8>, sync::OwnedMappedMutexGuard<u8, u8>),
                (sync::RwLock<u8>, sync::RwLockReadGuard<'static, u8>, sync::RwLockWriteGuard<'static, u8>),
                (sync::RwLockMappedWriteGuard<'static, u8>, sync::OwnedRwLockMappedWriteGuard<u8, u8>),
                (sync::OwnedRwLockReadGuard<u8, u8>, sync::OwnedRwLockWriteGuard<u8>),
                (sync::Semaphore, sync::SemaphorePermit<'static>, sync::OwnedSemaphorePermit),
                (sync::Barrier, sync::BarrierWaitResult, sync::OnceCell<u8>, sync::SetOnce<u8>),
                (sync::Notify, sync::futures::Notified<'static>, sync::futures::OwnedNotified),
            ): Debug, Send, Sync);
            assert_impl_all!((
                (sync::oneshot::Sender<u8>, sync::oneshot::Receiver<u8>),
                (sync::mpsc::Sender<u8>, sync::mpsc::WeakSender<u8>, sync::mpsc::Receiver<u8>),
                (sync::mpsc::UnboundedSender<u8>, sync::mpsc::WeakUnboundedSender<u8>, sync::mpsc::UnboundedReceiver<u8>),
                (sync::mpsc::Permit<'static, u8>, sync::mpsc::PermitIterator<'static, u8>, sync::mpsc::OwnedPermit<u8>),
                (sync::watch::Sender<u8>, sync::watch::Receiver<u8>),
                (sync::broadcast::Sender<u8>, sync::broadcast::WeakSender<u8>, sync::broadcast::Receiver<u8>),
            ): Debug, Send, Sync);
            assert_impl_all!(sync::watch::Ref<'static, u8>: Debug, Sync);
            assert_impl_all!(sync::TryLockError: Error);
            assert_impl_all!(sync::AcquireError: Error);
            assert_impl_all!(sync::TryAcquireError: Error, Eq);
            assert_impl_all!(sync::SetError<u8>: Error, Eq);
            assert_impl_all!(sync::SetOnceError<u8>: Error, Eq);
            assert_impl_all!(sync::oneshot::error::RecvError: Error, Eq, Clone);
            assert_impl_all!(sync::oneshot::error::TryRecvError: Error, Eq, Clone);
            assert_impl_all!(sync::mpsc::error::SendError<u8>: Error, Eq, Copy);
            assert_impl_all!(sync::mpsc::error::TrySendError<u8>: Error, Eq, Copy, From<sync::mpsc::error::SendError<u8>>);
            assert_impl_all!(sync::mpsc::error::TryRecvError: Error, Eq, Copy);
            #[cfg(feature = "timer")]
            assert_impl_all!(sync::mpsc::error::SendTimeoutError<u8>: Error, Eq, Copy);
            assert_impl_all!(sync::watch::error::SendError<u8>: Error, Eq, Copy);
            assert_impl_all!(sync::watch::error::RecvError: Error, Clone);
            assert_impl_all!(sync::broadcast::error::SendError<u8>: Error);
            assert_impl_all!(sync::broadcast::error::RecvError: Error, Eq, Clone);
            assert_impl_all!(sync::broadcast::error::TryRecvError: Error, Eq, Clone);

            #[test]
            fn signals() {
                static NOTIFY: sync::Notify = sync::Notify::const_new();
                static CELLS: [sync::OnceCell<u8>; 2] =
                    [sync::OnceCell::const_new(), sync::OnceCell::const_new_with(2)];
                static VALUES: [sync::SetOnce<u8>; 2] =
                    [sync::SetOnce::const_new(), sync::SetOnce::const_new_with(2)];
                NOTIFY.notify_last();
                assert!(pin!(NOTIFY.notified()).enable());
                assert!(!pin!(Arc::new(sync::Notify::new()).notified_owned()).enable());
                assert_eq!(now(CELLS[0].get_or_init(async || 1)), &1);
                assert_eq!(CELLS[1].set(3), Err(sync::SetError::AlreadyInitializedError(3)));
                assert_eq!(VALUES[0].set(1), Ok(()));
                assert_eq!(VALUES[1].set(3), Err(sync::SetOnceError(3)));
                assert_eq!(now(VALUES[0].wait()), &1);
                assert!(now(sync::Barrier::new(0).wait()).is_leader());
            }

            #[test]
            fn channels() {
                let (tx, rx) = sync::oneshot::channel();
                assert_eq!((tx.send(1), now(rx)), (Ok(()), Ok(1)));
                let (tx, mut rx) = sync::mpsc::channel(1);
                assert_eq!((now(tx.send(1)), now(rx.recv())), (Ok(()), Some(1)));
                let (tx, mut rx) = sync::mpsc::unbounded_channel();
                let _ = tx.send(1);
                assert_eq!(rx.try_recv(), Ok(1));
                let (tx, mut rx) = sync::watch::channel(1);
                assert_eq!(tx.send_replace(2), 1);
                assert_eq!(*now(rx.wait_for(|&n| n == 2)).unwrap(), 2);
                let (tx, mut rx) = sync::broadcast::channel(1);
                assert_eq!((tx.send(1).ok(), now(rx.recv())), (Some(1), Ok(1)));
            }
        }
    };
}

program!(theirs: tokio::sync);
program!(ours: wakeline::fifo);
