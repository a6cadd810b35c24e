// Written by `record.py 5e73433`.

mod with_no_feature {
use wakeline as w;
const _: () = { use w::fifo; };
const _: () = { use w::fifo::Mutex; };
fn f2<T>(a: w::fifo::Mutex<T>) -> w::policy::GenericMutex<T, w::policy::Fifo> { a }
const _: () = { use w::fifo::MutexGuard; };
fn f4<'a, T>(a: w::fifo::MutexGuard<'a, T>) -> w::MutexGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedMutexGuard; };
fn f6<T>(a: w::fifo::OwnedMutexGuard<T>) -> w::OwnedMutexGuard<T, w::policy::Fifo> { a }
const _: () = { use w::fifo::MappedMutexGuard; };
fn f8<'a, T>(a: w::fifo::MappedMutexGuard<'a, T>) -> w::MappedMutexGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedMappedMutexGuard; };
fn f10<T, U>(a: w::fifo::OwnedMappedMutexGuard<T, U>) -> w::OwnedMappedMutexGuard<T, U, w::policy::Fifo> { a }
const _: () = { use w::fifo::Semaphore; };
fn f12(a: w::fifo::Semaphore) -> w::policy::GenericSemaphore<w::policy::Fifo> { a }
const _: () = { use w::fifo::SemaphorePermit; };
fn f14<'a>(a: w::fifo::SemaphorePermit<'a>) -> w::SemaphorePermit<'a, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedSemaphorePermit; };
fn f16(a: w::fifo::OwnedSemaphorePermit) -> w::OwnedSemaphorePermit<w::policy::Fifo> { a }
const _: () = { use w::fifo::RwLock; };
fn f18<T>(a: w::fifo::RwLock<T>) -> w::policy::GenericRwLock<T, w::policy::Fifo> { a }
const _: () = { use w::fifo::RwLockReadGuard; };
fn f20<'a, T>(a: w::fifo::RwLockReadGuard<'a, T>) -> w::RwLockReadGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedRwLockReadGuard; };
fn f22<T, U>(a: w::fifo::OwnedRwLockReadGuard<T, U>) -> w::OwnedRwLockReadGuard<T, U, w::policy::Fifo> { a }
const _: () = { use w::fifo::RwLockWriteGuard; };
fn f24<'a, T>(a: w::fifo::RwLockWriteGuard<'a, T>) -> w::RwLockWriteGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedRwLockWriteGuard; };
fn f26<T>(a: w::fifo::OwnedRwLockWriteGuard<T>) -> w::OwnedRwLockWriteGuard<T, w::policy::Fifo> { a }
const _: () = { use w::fifo::RwLockMappedWriteGuard; };
fn f28<'a, T>(a: w::fifo::RwLockMappedWriteGuard<'a, T>) -> w::RwLockMappedWriteGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedRwLockMappedWriteGuard; };
fn f30<T, U>(a: w::fifo::OwnedRwLockMappedWriteGuard<T, U>) -> w::OwnedRwLockMappedWriteGuard<T, U, w::policy::Fifo> { a }
const _: () = { use w::fifo::RwLockUpgradableReadGuard; };
fn f32<'a, T>(a: w::fifo::RwLockUpgradableReadGuard<'a, T>) -> w::RwLockUpgradableReadGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedRwLockUpgradableReadGuard; };
fn f34<T>(a: w::fifo::OwnedRwLockUpgradableReadGuard<T>) -> w::OwnedRwLockUpgradableReadGuard<T, w::policy::Fifo> { a }
const _: () = { use w::futures; };
const _: () = { use w::futures::CondvarWait; };
fn f37<'a, G: w::CondvarGuard, F: std::ops::FnMut(&mut G::Target) -> bool>(a: Box<w::futures::CondvarWait<'a, G, F>>) -> Box<impl ?Sized + std::future::Future<Output = G> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f38<G: w::CondvarGuard, F: std::ops::FnMut(&mut G::Target) -> bool>(a: Box<w::futures::CondvarWait<'_, G, F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::EnterSwitch; };
fn f40<'a, S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitch<'a, S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::future::Future<Output = std::result::Result<w::LightSwitchGuard<'a, S>, w::AcquireError>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
fn f41<'a, S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitch<'a, S>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where S: std::panic::UnwindSafe + std::panic::RefUnwindSafe { a }
fn f42<'a, S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitch<'a, S>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where S: std::panic::RefUnwindSafe { a }
const _: () = { use w::futures::EnterSwitchOwned; };
fn f44<S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitchOwned<S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::future::Future<Output = std::result::Result<w::OwnedLightSwitchGuard<S>, w::AcquireError>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
fn f45<S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitchOwned<S>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where S: std::panic::UnwindSafe + std::panic::RefUnwindSafe { a }
fn f46<S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitchOwned<S>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where S: std::panic::RefUnwindSafe { a }
const _: () = { use w::futures::LockAll; };
fn f48<S: w::MutexSet>(a: Box<w::futures::LockAll<S>>) -> Box<impl ?Sized + std::future::Future<Output = <S as w::MutexSet>::Guards> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::MonitorWait; };
fn f50<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f51<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f52<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f53<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f54<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f55<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f56<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f57<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f58<'a, T, D: w::policy::Discipline>(a: Box<w::futures::MonitorWait<'a, T, D>>) -> Box<impl ?Sized + std::future::Future<Output = w::MonitorGuard<'a, T, D>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f59<T, D: w::policy::Discipline>(a: Box<w::futures::MonitorWait<'_, T, D>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::ReentrantLock; };
fn f61<'a, T: ?std::marker::Sized>(a: Box<w::futures::ReentrantLock<'a, T>>) -> Box<impl ?Sized + std::future::Future<Output = w::ReentrantMutexGuard<'a, T>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f62<T: ?std::marker::Sized>(a: Box<w::futures::ReentrantLock<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::CountdownLatchWait; };
fn f64<'a>(a: Box<w::futures::CountdownLatchWait<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::CountdownLatchWaitOwned; };
fn f66(a: Box<w::futures::CountdownLatchWaitOwned>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::GetOrInit; };
fn f68<'a, T, F, Fut>(a: Box<w::futures::GetOrInit<'a, T, F, Fut>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send, Fut: std::marker::Send, T: std::marker::Send + std::marker::Sync { a }
fn f69<'a, T, F, Fut>(a: Box<w::futures::GetOrInit<'a, T, F, Fut>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync, Fut: std::marker::Sync, T: std::marker::Send + std::marker::Sync { a }
fn f70<'a, T, F, Fut>(a: Box<w::futures::GetOrInit<'a, T, F, Fut>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe, Fut: std::panic::UnwindSafe, T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f71<'a, T, F, Fut>(a: Box<w::futures::GetOrInit<'a, T, F, Fut>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe, Fut: std::panic::RefUnwindSafe, T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f72<'a, T, F, Fut>(a: Box<w::futures::GetOrInit<'a, T, F, Fut>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = &'a T> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::GetOrTryInit; };
fn f74<'a, T, E, F, Fut>(a: Box<w::futures::GetOrTryInit<'a, T, E, F, Fut>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send, Fut: std::marker::Send, T: std::marker::Send + std::marker::Sync { a }
fn f75<'a, T, E, F, Fut>(a: Box<w::futures::GetOrTryInit<'a, T, E, F, Fut>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync, Fut: std::marker::Sync, T: std::marker::Send + std::marker::Sync { a }
fn f76<'a, T, E, F, Fut>(a: Box<w::futures::GetOrTryInit<'a, T, E, F, Fut>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe, Fut: std::panic::UnwindSafe, T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f77<'a, T, E, F, Fut>(a: Box<w::futures::GetOrTryInit<'a, T, E, F, Fut>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe, Fut: std::panic::RefUnwindSafe, T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f78<'a, T, E, F, Fut>(a: Box<w::futures::GetOrTryInit<'a, T, E, F, Fut>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<&'a T, E>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::LatchWait; };
fn f80<'a>(a: Box<w::futures::LatchWait<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::LatchWaitOwned; };
fn f82(a: Box<w::futures::LatchWaitOwned>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::OnceCellWait; };
fn f84<'a, T>(a: Box<w::futures::OnceCellWait<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send + std::marker::Sync { a }
fn f85<'a, T>(a: Box<w::futures::OnceCellWait<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + w::Wait<Unspent = ()> + std::future::Future<Output = &'a T> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f86<'a, T>(a: Box<w::futures::OnceCellWait<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
const _: () = { use w::futures::WaitGroupWait; };
fn f88<'a>(a: Box<w::futures::WaitGroupWait<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::WaitGroupWaitOwned; };
fn f90(a: Box<w::futures::WaitGroupWaitOwned>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::Lock; };
fn f92<'a, T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::futures::Lock<'a, T, P>>) -> Box<impl ?Sized + std::future::Future<Output = w::MutexGuard<'a, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::LockOwned; };
fn f94<T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::futures::LockOwned<T, P>>) -> Box<impl ?Sized + std::future::Future<Output = w::OwnedMutexGuard<T, P>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::Read; };
fn f96<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::Read<'a, T, P>>) -> Box<impl ?Sized + std::future::Future<Output = w::RwLockReadGuard<'a, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::ReadOwned; };
fn f98<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::ReadOwned<T, P>>) -> Box<impl ?Sized + std::future::Future<Output = w::OwnedRwLockReadGuard<T, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::UpgradableRead; };
fn f100<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::UpgradableRead<'a, T, P>>) -> Box<impl ?Sized + std::future::Future<Output = w::RwLockUpgradableReadGuard<'a, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::UpgradableReadOwned; };
fn f102<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::UpgradableReadOwned<T, P>>) -> Box<impl ?Sized + std::future::Future<Output = w::OwnedRwLockUpgradableReadGuard<T, P>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::Upgrade; };
fn f104<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::Upgrade<'a, T, P>>) -> Box<impl ?Sized + std::future::Future<Output = w::RwLockWriteGuard<'a, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = w::RwLockUpgradableReadGuard<'a, T, P>>> { a }
const _: () = { use w::futures::UpgradeOwned; };
fn f106<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::UpgradeOwned<T, P>>) -> Box<impl ?Sized + std::future::Future<Output = w::OwnedRwLockWriteGuard<T, P>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = w::OwnedRwLockUpgradableReadGuard<T, P>>> { a }
const _: () = { use w::futures::Write; };
fn f108<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::Write<'a, T, P>>) -> Box<impl ?Sized + std::future::Future<Output = w::RwLockWriteGuard<'a, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::WriteOwned; };
fn f110<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::WriteOwned<T, P>>) -> Box<impl ?Sized + std::future::Future<Output = w::OwnedRwLockWriteGuard<T, P>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::Acquire; };
fn f112<'a>(a: Box<w::futures::Acquire<'a, w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f113<'a>(a: Box<w::futures::Acquire<'a, w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f114<'a, P: w::policy::Policy>(a: Box<w::futures::Acquire<'a, P>>) -> Box<impl ?Sized + std::future::Future<Output = std::result::Result<w::SemaphorePermit<'a, P>, w::AcquireError>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::AcquireOwned; };
fn f116(a: Box<w::futures::AcquireOwned<w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f117(a: Box<w::futures::AcquireOwned<w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f118<P: w::policy::Policy>(a: Box<w::futures::AcquireOwned<P>>) -> Box<impl ?Sized + std::future::Future<Output = std::result::Result<w::OwnedSemaphorePermit<P>, w::AcquireError>> + futures_core::future::FusedFuture + std::fmt::Debug + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::BarrierWait; };
fn f120<'a>(a: Box<w::futures::BarrierWait<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::future::Future<Output = w::BarrierWaitResult> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f121(a: Box<w::futures::BarrierWait<'_>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::Exchange; };
fn f123<'a, T>(a: Box<w::futures::Exchange<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f124<'a, T>(a: Box<w::futures::Exchange<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::future::Future<Output = T> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f125<T>(a: Box<w::futures::Exchange<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = T>> { a }
const _: () = { use w::futures::Notified; };
fn f127<'s, 'a>(a: std::pin::Pin<&'s mut w::futures::Notified<'a>>) -> bool { <w::futures::Notified<'a>>::enable(a) }
fn f128<'a>(a: Box<w::futures::Notified<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::OwnedNotified; };
fn f130<'s>(a: std::pin::Pin<&'s mut w::futures::OwnedNotified>) -> bool { <w::futures::OwnedNotified>::enable(a) }
fn f131(a: Box<w::futures::OwnedNotified>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::Until; };
fn f133<W, F>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + std::marker::Send> where W: std::marker::Send, F: std::marker::Send { a }
fn f134<W, F>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + std::marker::Sync> where W: std::marker::Sync, F: std::marker::Sync { a }
fn f135<W, F>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where W: std::panic::UnwindSafe, F: std::panic::UnwindSafe { a }
fn f136<W, F>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where W: std::panic::RefUnwindSafe, F: std::panic::RefUnwindSafe { a }
fn f137<W, F>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + Unpin> where W: Unpin, F: Unpin, { a }
fn f138<W: w::Wait, F: std::future::Future>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + std::future::Future<Output = std::result::Result<<W as std::future::Future>::Output, w::Expired<<W as w::Wait>::Unspent>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::policy; };
const _: () = { use w::policy::SemaphoreRef; };
fn f141<P: w::policy::Policy>(a: Box<&w::policy::GenericSemaphore<P>>) -> Box<impl ?Sized + w::policy::SemaphoreRef> { a }
fn f142<P: w::policy::Policy>(a: Box<std::sync::Arc<w::policy::GenericSemaphore<P>>>) -> Box<impl ?Sized + w::policy::SemaphoreRef> { a }
const _: () = { use w::policy::Discipline; };
fn f144(a: Box<w::policy::Mesa>) -> Box<impl ?Sized + w::policy::Discipline + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
fn f145(a: Box<w::policy::Hoare>) -> Box<impl ?Sized + w::policy::Discipline + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::policy::GenericMonitor; };
const fn f147<T, D: w::policy::Discipline>(a: T) -> w::policy::GenericMonitor<T, D> { <w::policy::GenericMonitor<T, D>>::new(a) }
fn f148<'s, T, D: w::policy::Discipline>(a: &'s w::policy::GenericMonitor<T, D>) -> w::futures::MonitorWait<'s, T, D> { <w::policy::GenericMonitor<T, D>>::enter(a) }
fn f149<'s, T, D: w::policy::Discipline>(a: &'s w::policy::GenericMonitor<T, D>) -> std::result::Result<w::MonitorGuard<'s, T, D>, w::TryLockError> { <w::policy::GenericMonitor<T, D>>::try_enter(a) }
fn f150<'s, T, D: w::policy::Discipline, F>(a: &'s w::policy::GenericMonitor<T, D>, b: F) -> w::futures::MonitorWait<'s, T, D> where F: std::ops::FnMut(&T) -> bool + std::marker::Send + 'static { <w::policy::GenericMonitor<T, D>>::when(a, b) }
fn f151<'s, T, D: w::policy::Discipline>(a: &'s mut w::policy::GenericMonitor<T, D>) -> &'s mut T { <w::policy::GenericMonitor<T, D>>::get_mut(a) }
fn f152<T, D: w::policy::Discipline>(a: w::policy::GenericMonitor<T, D>) -> T { <w::policy::GenericMonitor<T, D>>::into_inner(a) }
fn f153<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f154<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f155<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f156<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f157<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f158<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f159<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> { a }
fn f160<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> { a }
fn f161<T, D: w::policy::Discipline>(a: Box<w::policy::GenericMonitor<T, D>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
fn f162<T: std::default::Default, D: w::policy::Discipline>(a: Box<w::policy::GenericMonitor<T, D>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f163<T: std::fmt::Debug, D: w::policy::Discipline>(a: Box<w::policy::GenericMonitor<T, D>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::policy::Hoare; };
const _: () = { use w::policy::Mesa; };
const _: () = { use w::policy::GenericMutex; };
const fn f167<T>(a: T) -> w::policy::GenericMutex<T, w::policy::Barging> { <w::policy::GenericMutex<T, w::policy::Barging>>::new(a) }
const fn f168<T>(a: T) -> w::policy::GenericMutex<T, w::policy::Fifo> { <w::policy::GenericMutex<T, w::policy::Fifo>>::new(a) }
fn f169<T, P: w::policy::Policy>(a: w::policy::GenericMutex<T, P>) -> T { <w::policy::GenericMutex<T, P>>::into_inner(a) }
fn f170<'s, T: ?std::marker::Sized, P: w::policy::Policy>(a: &'s w::policy::GenericMutex<T, P>) -> w::futures::Lock<'s, T, P> { <w::policy::GenericMutex<T, P>>::lock(a) }
fn f171<T: ?std::marker::Sized, P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericMutex<T, P>>) -> w::futures::LockOwned<T, P> { <w::policy::GenericMutex<T, P>>::lock_owned(a) }
fn f172<'s, T: ?std::marker::Sized, P: w::policy::Policy>(a: &'s w::policy::GenericMutex<T, P>) -> std::result::Result<w::MutexGuard<'s, T, P>, w::TryLockError> { <w::policy::GenericMutex<T, P>>::try_lock(a) }
fn f173<T: ?std::marker::Sized, P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericMutex<T, P>>) -> std::result::Result<w::OwnedMutexGuard<T, P>, w::TryLockError> { <w::policy::GenericMutex<T, P>>::try_lock_owned(a) }
fn f174<'s, T: ?std::marker::Sized, P: w::policy::Policy>(a: &'s mut w::policy::GenericMutex<T, P>) -> &'s mut T { <w::policy::GenericMutex<T, P>>::get_mut(a) }
fn f175<T: ?std::marker::Sized + std::marker::Send, P: w::policy::Policy>(a: Box<w::policy::GenericMutex<T, P>>) -> Box<impl ?Sized + std::marker::Sync> { a }
fn f176<T, P: w::policy::Policy>(a: Box<w::policy::GenericMutex<T, P>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
fn f177<T: std::default::Default, P: w::policy::Policy>(a: Box<w::policy::GenericMutex<T, P>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f178<T: ?std::marker::Sized + std::fmt::Debug, P: w::policy::Policy>(a: Box<w::policy::GenericMutex<T, P>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::policy::Batched; };
fn f180(a: Box<w::policy::Batched>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + w::policy::RwPolicy> { a }
const _: () = { use w::policy::GenericRwLock; };
const fn f182<T>(a: T, b: usize) -> w::policy::GenericRwLock<T, w::policy::ReaderPriority> { <w::policy::GenericRwLock<T, w::policy::ReaderPriority>>::with_overtake_limit(a, b) }
const fn f183<T, P: w::policy::RwPolicy>(a: T) -> w::policy::GenericRwLock<T, P> { <w::policy::GenericRwLock<T, P>>::new(a) }
const fn f184<T, P: w::policy::RwPolicy>(a: T, b: usize) -> w::policy::GenericRwLock<T, P> { <w::policy::GenericRwLock<T, P>>::with_max_readers(a, b) }
fn f185<T, P: w::policy::RwPolicy>(a: w::policy::GenericRwLock<T, P>) -> T { <w::policy::GenericRwLock<T, P>>::into_inner(a) }
const fn f186<T: ?std::marker::Sized, P: w::policy::RwPolicy>() -> usize { <w::policy::GenericRwLock<T, P>>::MAX_READERS }
fn f187<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::futures::Read<'s, T, P> { <w::policy::GenericRwLock<T, P>>::read(a) }
fn f188<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::futures::Write<'s, T, P> { <w::policy::GenericRwLock<T, P>>::write(a) }
fn f189<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::futures::UpgradableRead<'s, T, P> { <w::policy::GenericRwLock<T, P>>::upgradable_read(a) }
fn f190<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> w::futures::ReadOwned<T, P> { <w::policy::GenericRwLock<T, P>>::read_owned(a) }
fn f191<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> w::futures::WriteOwned<T, P> { <w::policy::GenericRwLock<T, P>>::write_owned(a) }
fn f192<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> w::futures::UpgradableReadOwned<T, P> { <w::policy::GenericRwLock<T, P>>::upgradable_read_owned(a) }
fn f193<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> std::result::Result<w::RwLockReadGuard<'s, T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_read(a) }
fn f194<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> std::result::Result<w::RwLockWriteGuard<'s, T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_write(a) }
fn f195<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> std::result::Result<w::RwLockUpgradableReadGuard<'s, T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_upgradable_read(a) }
fn f196<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> std::result::Result<w::OwnedRwLockReadGuard<T, T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_read_owned(a) }
fn f197<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> std::result::Result<w::OwnedRwLockWriteGuard<T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_write_owned(a) }
fn f198<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> std::result::Result<w::OwnedRwLockUpgradableReadGuard<T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_upgradable_read_owned(a) }
fn f199<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s mut w::policy::GenericRwLock<T, P>) -> &'s mut T { <w::policy::GenericRwLock<T, P>>::get_mut(a) }
fn f200<T: ?std::marker::Sized + std::marker::Send + std::marker::Sync, P: w::policy::RwPolicy>(a: Box<w::policy::GenericRwLock<T, P>>) -> Box<impl ?Sized + std::marker::Sync> { a }
fn f201<T, P: w::policy::RwPolicy>(a: Box<w::policy::GenericRwLock<T, P>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
fn f202<T: std::default::Default, P: w::policy::RwPolicy>(a: Box<w::policy::GenericRwLock<T, P>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f203<T: ?std::marker::Sized + std::fmt::Debug, P: w::policy::RwPolicy>(a: Box<w::policy::GenericRwLock<T, P>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::policy::ReaderPriority; };
fn f205(a: Box<w::policy::ReaderPriority>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + w::policy::RwPolicy> { a }
const _: () = { use w::policy::RwPolicy; };
fn f207(a: Box<w::policy::WriterPriority>) -> Box<impl ?Sized + w::policy::RwPolicy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
fn f208(a: Box<w::policy::Fifo>) -> Box<impl ?Sized + w::policy::RwPolicy + w::policy::Policy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::policy::WriterPriority; };
const _: () = { use w::policy::GenericSemaphore; };
const fn f211(a: usize) -> w::policy::GenericSemaphore<w::policy::Barging> { <w::policy::GenericSemaphore<w::policy::Barging>>::new(a) }
const fn f212(a: usize) -> w::policy::GenericSemaphore<w::policy::Fifo> { <w::policy::GenericSemaphore<w::policy::Fifo>>::new(a) }
const fn f213<P: w::policy::Policy>() -> usize { <w::policy::GenericSemaphore<P>>::MAX_PERMITS }
fn f214<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) -> w::futures::Acquire<'s, P> { <w::policy::GenericSemaphore<P>>::acquire(a) }
fn f215<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) -> w::futures::Acquire<'s, P> { <w::policy::GenericSemaphore<P>>::acquire_many(a, b) }
fn f216<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>) -> w::futures::AcquireOwned<P> { <w::policy::GenericSemaphore<P>>::acquire_owned(a) }
fn f217<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>, b: usize) -> w::futures::AcquireOwned<P> { <w::policy::GenericSemaphore<P>>::acquire_many_owned(a, b) }
fn f218<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) -> std::result::Result<w::SemaphorePermit<'s, P>, w::TryAcquireError> { <w::policy::GenericSemaphore<P>>::try_acquire(a) }
fn f219<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) -> std::result::Result<w::SemaphorePermit<'s, P>, w::TryAcquireError> { <w::policy::GenericSemaphore<P>>::try_acquire_many(a, b) }
fn f220<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>) -> std::result::Result<w::OwnedSemaphorePermit<P>, w::TryAcquireError> { <w::policy::GenericSemaphore<P>>::try_acquire_owned(a) }
fn f221<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>, b: usize) -> std::result::Result<w::OwnedSemaphorePermit<P>, w::TryAcquireError> { <w::policy::GenericSemaphore<P>>::try_acquire_many_owned(a, b) }
fn f222<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) { <w::policy::GenericSemaphore<P>>::add_permits(a, b) }
fn f223<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) -> usize { <w::policy::GenericSemaphore<P>>::forget_permits(a, b) }
fn f224<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) -> usize { <w::policy::GenericSemaphore<P>>::available_permits(a) }
fn f225<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) { <w::policy::GenericSemaphore<P>>::close(a) }
fn f226<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) -> bool { <w::policy::GenericSemaphore<P>>::is_closed(a) }
fn f227(a: Box<w::policy::GenericSemaphore<w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f228(a: Box<w::policy::GenericSemaphore<w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f229<P: w::policy::Policy>(a: Box<w::policy::GenericSemaphore<P>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::policy::Policy; };
fn f231(a: Box<w::policy::Barging>) -> Box<impl ?Sized + w::policy::Policy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::policy::Barging; };
const _: () = { use w::policy::Fifo; };
const _: () = { use w::broadcast; };
const _: () = { use w::broadcast::error; };
const _: () = { use w::broadcast::error::TrySendError; };
const _: () = { use w::channel::TrySendError; };
fn f238<T>(a: w::channel::TrySendError<T>) { match a { w::channel::TrySendError::Full { 0: f0 } => { let _: T = f0; } w::channel::TrySendError::Closed { 0: f0 } => { let _: T = f0; } } }
fn f239<T>(a: w::channel::TrySendError<T>) -> T { <w::channel::TrySendError<T>>::into_inner(a) }
fn f240<'s, T>(a: &'s w::channel::TrySendError<T>) -> bool { <w::channel::TrySendError<T>>::is_full(a) }
fn f241<'s, T>(a: &'s w::channel::TrySendError<T>) -> bool { <w::channel::TrySendError<T>>::is_closed(a) }
fn f242<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f243<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f244<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f245<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f246<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f247<T: std::clone::Clone>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f248<T: std::marker::Copy>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f249<T: std::cmp::PartialEq>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f250<T: std::cmp::Eq>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f251<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::convert::From<w::channel::SendError<T>> + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::broadcast::error::SendError; };
fn f253<T>(a: w::broadcast::error::SendError<T>) { match a { w::broadcast::error::SendError { 0: f0 } => { let _: T = f0; } } }
fn f254<T>(a: w::broadcast::error::SendError<T>) -> T { <w::broadcast::error::SendError<T>>::into_inner(a) }
fn f255<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f256<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f257<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f258<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f259<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f260<T: std::clone::Clone>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f261<T: std::marker::Copy>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f262<T: std::cmp::PartialEq>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f263<T: std::cmp::Eq>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f264<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::broadcast::error::RecvError; };
fn f266(a: w::broadcast::error::RecvError) { match a { w::broadcast::error::RecvError::Closed {  } => { } w::broadcast::error::RecvError::Lagged { 0: f0 } => { let _: u64 = f0; } } }
fn f267(a: Box<w::broadcast::error::RecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::broadcast::error::TryRecvError; };
fn f269(a: w::broadcast::error::TryRecvError) { match a { w::broadcast::error::TryRecvError::Empty {  } => { } w::broadcast::error::TryRecvError::Closed {  } => { } w::broadcast::error::TryRecvError::Lagged { 0: f0 } => { let _: u64 = f0; } } }
fn f270(a: Box<w::broadcast::error::TryRecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::broadcast::LosslessSend; };
fn f272<'a, T>(a: Box<w::broadcast::LosslessSend<'a, T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f273<'a, T>(a: Box<w::broadcast::LosslessSend<'a, T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f274<'a, T>(a: Box<w::broadcast::LosslessSend<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f275<'a, T>(a: Box<w::broadcast::LosslessSend<'a, T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f276<T>(a: Box<w::broadcast::LosslessSend<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = T>> { a }
fn f277<'a, T>(a: Box<w::broadcast::LosslessSend<'a, T>>) -> Box<impl ?Sized + std::future::Future<Output = std::result::Result<usize, w::broadcast::error::SendError<T>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::broadcast::LosslessSender; };
fn f279<T>(a: usize) -> w::broadcast::LosslessSender<T> { <w::broadcast::LosslessSender<T>>::new(a) }
fn f280<'s, T>(a: &'s w::broadcast::LosslessSender<T>, b: T) -> w::broadcast::LosslessSend<'s, T> { <w::broadcast::LosslessSender<T>>::send(a, b) }
fn f281<'s, T>(a: &'s w::broadcast::LosslessSender<T>, b: T) -> std::result::Result<usize, w::channel::TrySendError<T>> { <w::broadcast::LosslessSender<T>>::try_send(a, b) }
fn f282<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> w::broadcast::Receiver<T> { <w::broadcast::LosslessSender<T>>::subscribe(a) }
fn f283<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> w::broadcast::Closed<'s, T> { <w::broadcast::LosslessSender<T>>::closed(a) }
fn f284<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> usize { <w::broadcast::LosslessSender<T>>::len(a) }
fn f285<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> bool { <w::broadcast::LosslessSender<T>>::is_empty(a) }
fn f286<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> usize { <w::broadcast::LosslessSender<T>>::receiver_count(a) }
fn f287<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> usize { <w::broadcast::LosslessSender<T>>::strong_count(a) }
fn f288<'s, T>(a: &'s w::broadcast::LosslessSender<T>, b: &w::broadcast::LosslessSender<T>) -> bool { <w::broadcast::LosslessSender<T>>::same_channel(a, b) }
fn f289<T>(a: Box<w::broadcast::LosslessSender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f290<T>(a: Box<w::broadcast::LosslessSender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::broadcast::Receiver; };
fn f292<'s, T>(a: &'s w::broadcast::Receiver<T>) -> w::broadcast::Receiver<T> { <w::broadcast::Receiver<T>>::resubscribe(a) }
fn f293<'s, T>(a: &'s w::broadcast::Receiver<T>) -> usize { <w::broadcast::Receiver<T>>::len(a) }
fn f294<'s, T>(a: &'s w::broadcast::Receiver<T>) -> bool { <w::broadcast::Receiver<T>>::is_empty(a) }
fn f295<'s, T>(a: &'s w::broadcast::Receiver<T>) -> bool { <w::broadcast::Receiver<T>>::is_closed(a) }
fn f296<'s, T>(a: &'s w::broadcast::Receiver<T>) -> usize { <w::broadcast::Receiver<T>>::sender_strong_count(a) }
fn f297<'s, T>(a: &'s w::broadcast::Receiver<T>) -> usize { <w::broadcast::Receiver<T>>::sender_weak_count(a) }
fn f298<'s, T>(a: &'s w::broadcast::Receiver<T>, b: &w::broadcast::Receiver<T>) -> bool { <w::broadcast::Receiver<T>>::same_channel(a, b) }
fn f299<'s, T: std::clone::Clone>(a: &'s mut w::broadcast::Receiver<T>) -> w::broadcast::Recv<'s, T> { <w::broadcast::Receiver<T>>::recv(a) }
fn f300<'s, T: std::clone::Clone>(a: &'s mut w::broadcast::Receiver<T>) -> std::result::Result<T, w::broadcast::error::TryRecvError> { <w::broadcast::Receiver<T>>::try_recv(a) }
fn f301<T>(a: Box<w::broadcast::Receiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f302<T>(a: Box<w::broadcast::Receiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::broadcast::Recv; };
fn f304<'a, T>(a: Box<w::broadcast::Recv<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f305<'a, T>(a: Box<w::broadcast::Recv<'a, T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> { a }
fn f306<T: std::clone::Clone>(a: Box<w::broadcast::Recv<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
fn f307<'a, T: std::clone::Clone>(a: Box<w::broadcast::Recv<'a, T>>) -> Box<impl ?Sized + std::future::Future<Output = std::result::Result<T, w::broadcast::error::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::broadcast::Closed; };
fn f309<'a, T>(a: Box<w::broadcast::Closed<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f310<'a, T>(a: Box<w::broadcast::Closed<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f311<T>(a: Box<w::broadcast::Closed<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::broadcast::Sender; };
fn f313<T>(a: usize) -> w::broadcast::Sender<T> { <w::broadcast::Sender<T>>::new(a) }
fn f314<'s, T>(a: &'s w::broadcast::Sender<T>, b: T) -> std::result::Result<usize, w::broadcast::error::SendError<T>> { <w::broadcast::Sender<T>>::send(a, b) }
fn f315<'s, T>(a: &'s w::broadcast::Sender<T>) -> w::broadcast::Receiver<T> { <w::broadcast::Sender<T>>::subscribe(a) }
fn f316<'s, T>(a: &'s w::broadcast::Sender<T>) -> w::broadcast::Closed<'s, T> { <w::broadcast::Sender<T>>::closed(a) }
fn f317<'s, T>(a: &'s w::broadcast::Sender<T>) -> w::broadcast::WeakSender<T> { <w::broadcast::Sender<T>>::downgrade(a) }
fn f318<'s, T>(a: &'s w::broadcast::Sender<T>) -> usize { <w::broadcast::Sender<T>>::len(a) }
fn f319<'s, T>(a: &'s w::broadcast::Sender<T>) -> bool { <w::broadcast::Sender<T>>::is_empty(a) }
fn f320<'s, T>(a: &'s w::broadcast::Sender<T>) -> usize { <w::broadcast::Sender<T>>::receiver_count(a) }
fn f321<'s, T>(a: &'s w::broadcast::Sender<T>) -> usize { <w::broadcast::Sender<T>>::strong_count(a) }
fn f322<'s, T>(a: &'s w::broadcast::Sender<T>) -> usize { <w::broadcast::Sender<T>>::weak_count(a) }
fn f323<'s, T>(a: &'s w::broadcast::Sender<T>, b: &w::broadcast::Sender<T>) -> bool { <w::broadcast::Sender<T>>::same_channel(a, b) }
fn f324<T>(a: Box<w::broadcast::Sender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f325<T>(a: Box<w::broadcast::Sender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::broadcast::WeakSender; };
fn f327<'s, T>(a: &'s w::broadcast::WeakSender<T>) -> std::option::Option<w::broadcast::Sender<T>> { <w::broadcast::WeakSender<T>>::upgrade(a) }
fn f328<'s, T>(a: &'s w::broadcast::WeakSender<T>) -> usize { <w::broadcast::WeakSender<T>>::strong_count(a) }
fn f329<'s, T>(a: &'s w::broadcast::WeakSender<T>) -> usize { <w::broadcast::WeakSender<T>>::weak_count(a) }
fn f330<T>(a: Box<w::broadcast::WeakSender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f331<T>(a: Box<w::broadcast::WeakSender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::broadcast::channel; };
fn f333<T: std::clone::Clone>(a: usize) -> (w::broadcast::Sender<T>, w::broadcast::Receiver<T>) { w::broadcast::channel(a) }
const _: () = { use w::broadcast::lossless; };
fn f335<T: std::clone::Clone>(a: usize) -> (w::broadcast::LosslessSender<T>, w::broadcast::Receiver<T>) { w::broadcast::lossless(a) }
const _: () = { use w::channel; };
const _: () = { use w::channel::RecvError; };
fn f338(a: w::channel::RecvError) { match a { w::channel::RecvError {  } => { } } }
fn f339(a: Box<w::channel::RecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::channel::SendError; };
fn f341<T>(a: w::channel::SendError<T>) { match a { w::channel::SendError { 0: f0 } => { let _: T = f0; } } }
fn f342<T>(a: w::channel::SendError<T>) -> T { <w::channel::SendError<T>>::into_inner(a) }
fn f343<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f344<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f345<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f346<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f347<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f348<T: std::clone::Clone>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f349<T: std::marker::Copy>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f350<T: std::cmp::PartialEq>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f351<T: std::cmp::Eq>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f352<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::channel::TryRecvError; };
fn f354(a: w::channel::TryRecvError) { match a { w::channel::TryRecvError::Empty {  } => { } w::channel::TryRecvError::Closed {  } => { } } }
fn f355<'s>(a: &'s w::channel::TryRecvError) -> bool { <w::channel::TryRecvError>::is_empty(a) }
fn f356<'s>(a: &'s w::channel::TryRecvError) -> bool { <w::channel::TryRecvError>::is_closed(a) }
fn f357(a: Box<w::channel::TryRecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::channel::Receiver; };
fn f359<'s, T>(a: &'s w::channel::Receiver<T>) -> w::channel::Recv<'s, T> { <w::channel::Receiver<T>>::recv(a) }
fn f360<'s, T>(a: &'s w::channel::Receiver<T>) -> std::result::Result<T, w::channel::TryRecvError> { <w::channel::Receiver<T>>::try_recv(a) }
fn f361<'a, T>(a: &'a w::channel::Receiver<T>, b: &'a mut std::vec::Vec<T>, c: usize) -> w::channel::RecvMany<'a, T> { <w::channel::Receiver<T>>::recv_many(a, b, c) }
fn f362<'s, T>(a: &'s mut w::channel::Receiver<T>, b: &mut std::task::Context<'_>) -> std::task::Poll<std::option::Option<T>> { <w::channel::Receiver<T>>::poll_recv(a, b) }
fn f363<'s, T>(a: &'s w::channel::Receiver<T>) -> w::channel::WeakReceiver<T> { <w::channel::Receiver<T>>::downgrade(a) }
fn f364<'s, T>(a: &'s w::channel::Receiver<T>) -> bool { <w::channel::Receiver<T>>::close(a) }
fn f365<'s, T>(a: &'s w::channel::Receiver<T>) -> w::channel::Closed<'s, T> { <w::channel::Receiver<T>>::closed(a) }
fn f366<'s, T>(a: &'s w::channel::Receiver<T>) -> bool { <w::channel::Receiver<T>>::is_closed(a) }
fn f367<'s, T>(a: &'s w::channel::Receiver<T>) -> usize { <w::channel::Receiver<T>>::len(a) }
fn f368<'s, T>(a: &'s w::channel::Receiver<T>) -> bool { <w::channel::Receiver<T>>::is_empty(a) }
fn f369<'s, T>(a: &'s w::channel::Receiver<T>) -> bool { <w::channel::Receiver<T>>::is_full(a) }
fn f370<'s, T>(a: &'s w::channel::Receiver<T>) -> std::option::Option<usize> { <w::channel::Receiver<T>>::capacity(a) }
fn f371<'s, T>(a: &'s w::channel::Receiver<T>) -> usize { <w::channel::Receiver<T>>::sender_count(a) }
fn f372<'s, T>(a: &'s w::channel::Receiver<T>) -> usize { <w::channel::Receiver<T>>::receiver_count(a) }
fn f373<'s, T>(a: &'s w::channel::Receiver<T>, b: &w::channel::Receiver<T>) -> bool { <w::channel::Receiver<T>>::same_channel(a, b) }
fn f374<T>(a: Box<w::channel::Receiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f375<T>(a: Box<w::channel::Receiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + futures_core::stream::Stream<Item = T> + futures_core::stream::FusedStream + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::channel::WeakReceiver; };
fn f377<'s, T>(a: &'s w::channel::WeakReceiver<T>) -> std::option::Option<w::channel::Receiver<T>> { <w::channel::WeakReceiver<T>>::upgrade(a) }
fn f378<T>(a: Box<w::channel::WeakReceiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f379<T>(a: Box<w::channel::WeakReceiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::channel::Recv; };
fn f381<'a, T>(a: Box<w::channel::Recv<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f382<'a, T>(a: Box<w::channel::Recv<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::future::Future<Output = std::result::Result<T, w::channel::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f383<T>(a: Box<w::channel::Recv<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::channel::RecvMany; };
fn f385<'a, T>(a: Box<w::channel::RecvMany<'a, T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f386<'a, T>(a: Box<w::channel::RecvMany<'a, T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f387<'a, T>(a: Box<w::channel::RecvMany<'a, T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f388<T>(a: Box<w::channel::RecvMany<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
fn f389<'a, T>(a: Box<w::channel::RecvMany<'a, T>>) -> Box<impl ?Sized + std::future::Future<Output = usize> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::channel::Select; };
fn f391<T>(a: w::channel::Select<'_, T>) -> w::channel::Select<'_, T> { <w::channel::Select<'_, T>>::by_priority(a) }
fn f392<'a, T>(a: Box<w::channel::Select<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f393<'a, T>(a: Box<w::channel::Select<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::future::Future<Output = std::result::Result<(usize, T), w::channel::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f394<T>(a: Box<w::channel::Select<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::channel::select; };
fn f396<'a, T, I>(a: I) -> w::channel::Select<'a, T> where I: std::iter::IntoIterator<Item: std::convert::Into<std::option::Option<&'a w::channel::Receiver<T>>>> { w::channel::select(a) }
const _: () = { use w::channel::Permit; };
fn f398<'a, T>(a: w::channel::Permit<'a, T>, b: T) -> std::result::Result<(), w::channel::SendError<T>> { <w::channel::Permit<'a, T>>::send(a, b) }
fn f399<'a, T>(a: Box<w::channel::Permit<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f400<'a, T>(a: Box<w::channel::Permit<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f401<T>(a: Box<w::channel::Permit<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::channel::Reserve; };
fn f403<'a, T>(a: Box<w::channel::Reserve<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f404<'a, T>(a: Box<w::channel::Reserve<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::future::Future<Output = std::result::Result<w::channel::Permit<'a, T>, w::channel::SendError<()>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f405<T>(a: Box<w::channel::Reserve<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::channel::SendFuture; };
fn f407<'a, T>(a: Box<w::channel::SendFuture<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f408<'a, T>(a: Box<w::channel::SendFuture<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::future::Future<Output = std::result::Result<(), w::channel::SendError<T>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f409<T>(a: Box<w::channel::SendFuture<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = T>> { a }
const _: () = { use w::channel::Sender; };
fn f411<'s, T>(a: &'s w::channel::Sender<T>, b: T) -> w::channel::SendFuture<'s, T> { <w::channel::Sender<T>>::send(a, b) }
fn f412<'s, T>(a: &'s w::channel::Sender<T>, b: T) -> std::result::Result<(), w::channel::TrySendError<T>> { <w::channel::Sender<T>>::try_send(a, b) }
fn f413<'s, T>(a: &'s w::channel::Sender<T>, b: T) -> std::result::Result<std::option::Option<T>, w::channel::SendError<T>> { <w::channel::Sender<T>>::force_send(a, b) }
fn f414<'s, T>(a: &'s w::channel::Sender<T>) -> w::channel::Reserve<'s, T> { <w::channel::Sender<T>>::reserve(a) }
fn f415<'s, T>(a: &'s w::channel::Sender<T>) -> std::result::Result<w::channel::Permit<'s, T>, w::channel::TrySendError<()>> { <w::channel::Sender<T>>::try_reserve(a) }
fn f416<T>(a: w::channel::Sender<T>) -> w::channel::SendSink<T> { <w::channel::Sender<T>>::into_sink(a) }
fn f417<'s, T>(a: &'s w::channel::Sender<T>) -> w::channel::WeakSender<T> { <w::channel::Sender<T>>::downgrade(a) }
fn f418<'s, T>(a: &'s w::channel::Sender<T>) -> bool { <w::channel::Sender<T>>::close(a) }
fn f419<'s, T>(a: &'s w::channel::Sender<T>) -> w::channel::Closed<'s, T> { <w::channel::Sender<T>>::closed(a) }
fn f420<'s, T>(a: &'s w::channel::Sender<T>) -> bool { <w::channel::Sender<T>>::is_closed(a) }
fn f421<'s, T>(a: &'s w::channel::Sender<T>) -> usize { <w::channel::Sender<T>>::len(a) }
fn f422<'s, T>(a: &'s w::channel::Sender<T>) -> bool { <w::channel::Sender<T>>::is_empty(a) }
fn f423<'s, T>(a: &'s w::channel::Sender<T>) -> bool { <w::channel::Sender<T>>::is_full(a) }
fn f424<'s, T>(a: &'s w::channel::Sender<T>) -> std::option::Option<usize> { <w::channel::Sender<T>>::capacity(a) }
fn f425<'s, T>(a: &'s w::channel::Sender<T>) -> usize { <w::channel::Sender<T>>::sender_count(a) }
fn f426<'s, T>(a: &'s w::channel::Sender<T>) -> usize { <w::channel::Sender<T>>::receiver_count(a) }
fn f427<'s, T>(a: &'s w::channel::Sender<T>, b: &w::channel::Sender<T>) -> bool { <w::channel::Sender<T>>::same_channel(a, b) }
fn f428<T>(a: Box<w::channel::Sender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f429<T>(a: Box<w::channel::Sender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::channel::WeakSender; };
fn f431<'s, T>(a: &'s w::channel::WeakSender<T>) -> std::option::Option<w::channel::Sender<T>> { <w::channel::WeakSender<T>>::upgrade(a) }
fn f432<T>(a: Box<w::channel::WeakSender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f433<T>(a: Box<w::channel::WeakSender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::channel::Closed; };
fn f435<'a, T>(a: Box<w::channel::Closed<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f436<'a, T>(a: Box<w::channel::Closed<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f437<T>(a: Box<w::channel::Closed<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::channel::SendSink; };
fn f439<T>(a: Box<w::channel::SendSink<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f440<T>(a: Box<w::channel::SendSink<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + futures_sink::Sink<T, Error = w::channel::TrySendError<T>> + std::fmt::Debug> { a }
const _: () = { use w::channel::bounded; };
fn f442<T>(a: usize) -> (w::channel::Sender<T>, w::channel::Receiver<T>) { w::channel::bounded(a) }
const _: () = { use w::channel::unbounded; };
fn f444<T>() -> (w::channel::Sender<T>, w::channel::Receiver<T>) { w::channel::unbounded() }
const _: () = { use w::oneshot; };
const _: () = { use w::oneshot::error; };
const _: () = { use w::oneshot::error::RecvError; };
fn f448(a: Box<w::oneshot::error::RecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::oneshot::error::TryRecvError; };
fn f450(a: w::oneshot::error::TryRecvError) { match a { w::oneshot::error::TryRecvError::Empty {  } => { } w::oneshot::error::TryRecvError::Closed {  } => { } } }
fn f451(a: Box<w::oneshot::error::TryRecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::oneshot::Receiver; };
fn f453<'s, T>(a: &'s mut w::oneshot::Receiver<T>) -> w::oneshot::Recv<'s, T> { <w::oneshot::Receiver<T>>::recv(a) }
fn f454<'s, T>(a: &'s mut w::oneshot::Receiver<T>) -> std::result::Result<T, w::oneshot::error::TryRecvError> { <w::oneshot::Receiver<T>>::try_recv(a) }
fn f455<'s, T>(a: &'s mut w::oneshot::Receiver<T>) { <w::oneshot::Receiver<T>>::close(a) }
fn f456<'s, T>(a: &'s w::oneshot::Receiver<T>) -> bool { <w::oneshot::Receiver<T>>::is_terminated(a) }
fn f457<'s, T>(a: &'s w::oneshot::Receiver<T>) -> bool { <w::oneshot::Receiver<T>>::is_empty(a) }
fn f458<T>(a: Box<w::oneshot::Receiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f459<T>(a: Box<w::oneshot::Receiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + w::Wait<Unspent = w::oneshot::Receiver<T>> + std::future::Future<Output = std::result::Result<T, w::oneshot::error::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::oneshot::Recv; };
fn f461<'a, T>(a: Box<w::oneshot::Recv<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f462<'a, T>(a: Box<w::oneshot::Recv<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::future::Future<Output = std::result::Result<T, w::oneshot::error::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f463<T>(a: Box<w::oneshot::Recv<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::oneshot::Closed; };
fn f465<'a, T>(a: Box<w::oneshot::Closed<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f466<'a, T>(a: Box<w::oneshot::Closed<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f467<T>(a: Box<w::oneshot::Closed<'_, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::oneshot::Sender; };
fn f469<T>(a: w::oneshot::Sender<T>, b: T) -> std::result::Result<(), T> { <w::oneshot::Sender<T>>::send(a, b) }
fn f470<'s, T>(a: &'s mut w::oneshot::Sender<T>) -> w::oneshot::Closed<'s, T> { <w::oneshot::Sender<T>>::closed(a) }
fn f471<'s, T>(a: &'s w::oneshot::Sender<T>) -> bool { <w::oneshot::Sender<T>>::is_closed(a) }
fn f472<'s, T>(a: &'s mut w::oneshot::Sender<T>, b: &mut std::task::Context<'_>) -> std::task::Poll<()> { <w::oneshot::Sender<T>>::poll_closed(a, b) }
fn f473<T>(a: Box<w::oneshot::Sender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f474<T>(a: Box<w::oneshot::Sender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::fmt::Debug> { a }
const _: () = { use w::oneshot::channel; };
fn f476<T>() -> (w::oneshot::Sender<T>, w::oneshot::Receiver<T>) { w::oneshot::channel() }
const _: () = { use w::watch; };
const _: () = { use w::watch::error; };
const _: () = { use w::watch::error::SendError; };
fn f480<T>(a: w::watch::error::SendError<T>) { match a { w::watch::error::SendError { 0: f0 } => { let _: T = f0; } } }
fn f481<T>(a: w::watch::error::SendError<T>) -> T { <w::watch::error::SendError<T>>::into_inner(a) }
fn f482<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f483<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f484<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f485<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f486<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f487<T: std::clone::Clone>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f488<T: std::marker::Copy>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f489<T: std::cmp::PartialEq>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f490<T: std::cmp::Eq>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f491<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::watch::error::RecvError; };
fn f493(a: Box<w::watch::error::RecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::watch::Receiver; };
fn f495<'s, T>(a: &'s w::watch::Receiver<T>) -> w::watch::Ref<'s, T> { <w::watch::Receiver<T>>::borrow(a) }
fn f496<'s, T>(a: &'s mut w::watch::Receiver<T>) -> w::watch::Ref<'s, T> { <w::watch::Receiver<T>>::borrow_and_update(a) }
fn f497<'s, T>(a: &'s mut w::watch::Receiver<T>) -> w::watch::Changed<'s> { <w::watch::Receiver<T>>::changed(a) }
fn f498<'s, T, F: std::ops::FnMut(&T) -> bool>(a: &'s mut w::watch::Receiver<T>, b: F) -> w::watch::WaitFor<'s, T, F> { <w::watch::Receiver<T>>::wait_for(a, b) }
fn f499<'s, T>(a: &'s w::watch::Receiver<T>) -> std::result::Result<bool, w::watch::error::RecvError> { <w::watch::Receiver<T>>::has_changed(a) }
fn f500<'s, T>(a: &'s mut w::watch::Receiver<T>) { <w::watch::Receiver<T>>::mark_changed(a) }
fn f501<'s, T>(a: &'s mut w::watch::Receiver<T>) { <w::watch::Receiver<T>>::mark_unchanged(a) }
fn f502<'s, T>(a: &'s w::watch::Receiver<T>) -> bool { <w::watch::Receiver<T>>::is_closed(a) }
fn f503<'s, T>(a: &'s w::watch::Receiver<T>, b: &w::watch::Receiver<T>) -> bool { <w::watch::Receiver<T>>::same_channel(a, b) }
fn f504<T>(a: Box<w::watch::Receiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send + std::marker::Sync { a }
fn f505<T>(a: Box<w::watch::Receiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::watch::Sender; };
fn f507<T>(a: T) -> w::watch::Sender<T> { <w::watch::Sender<T>>::new(a) }
fn f508<'s, T>(a: &'s w::watch::Sender<T>, b: T) -> std::result::Result<(), w::watch::error::SendError<T>> { <w::watch::Sender<T>>::send(a, b) }
fn f509<'s, T>(a: &'s w::watch::Sender<T>, b: T) -> T { <w::watch::Sender<T>>::send_replace(a, b) }
fn f510<'s, T, F: std::ops::FnOnce(&mut T)>(a: &'s w::watch::Sender<T>, b: F) { <w::watch::Sender<T>>::send_modify(a, b) }
fn f511<'s, T, F: std::ops::FnOnce(&mut T) -> bool>(a: &'s w::watch::Sender<T>, b: F) -> bool { <w::watch::Sender<T>>::send_if_modified(a, b) }
fn f512<'s, T>(a: &'s w::watch::Sender<T>) -> w::watch::Ref<'s, T> { <w::watch::Sender<T>>::borrow(a) }
fn f513<'s, T>(a: &'s w::watch::Sender<T>) -> w::watch::Receiver<T> { <w::watch::Sender<T>>::subscribe(a) }
fn f514<'s, T>(a: &'s w::watch::Sender<T>) -> w::watch::Closed<'s> { <w::watch::Sender<T>>::closed(a) }
fn f515<'s, T>(a: &'s w::watch::Sender<T>) -> bool { <w::watch::Sender<T>>::is_closed(a) }
fn f516<'s, T>(a: &'s w::watch::Sender<T>) -> usize { <w::watch::Sender<T>>::receiver_count(a) }
fn f517<'s, T>(a: &'s w::watch::Sender<T>) -> usize { <w::watch::Sender<T>>::sender_count(a) }
fn f518<'s, T>(a: &'s w::watch::Sender<T>, b: &w::watch::Sender<T>) -> bool { <w::watch::Sender<T>>::same_channel(a, b) }
fn f519<T>(a: Box<w::watch::Sender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send + std::marker::Sync { a }
fn f520<T>(a: Box<w::watch::Sender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
fn f521<T: std::default::Default>(a: Box<w::watch::Sender<T>>) -> Box<impl ?Sized + std::default::Default> { a }
const _: () = { use w::watch::Ref; };
fn f523<'s, 'a, T>(a: &'s w::watch::Ref<'a, T>) -> bool { <w::watch::Ref<'a, T>>::has_changed(a) }
fn f524<'a, T>(a: Box<w::watch::Ref<'a, T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f525<'a, T>(a: Box<w::watch::Ref<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin> { a }
fn f526<'a, T>(a: Box<w::watch::Ref<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f527<T>(a: Box<w::watch::Ref<'_, T>>) -> Box<impl ?Sized + std::ops::Deref<Target = T>> { a }
fn f528<T: std::fmt::Debug>(a: Box<w::watch::Ref<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::watch::Changed; };
fn f530<'a>(a: Box<w::watch::Changed<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::RefUnwindSafe + std::future::Future<Output = std::result::Result<(), w::watch::error::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f531(a: Box<w::watch::Changed<'_>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::watch::Closed; };
fn f533<'a>(a: Box<w::watch::Closed<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f534(a: Box<w::watch::Closed<'_>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::watch::WaitFor; };
fn f536<'a, T, F>(a: Box<w::watch::WaitFor<'a, T, F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send, T: std::marker::Send + std::marker::Sync { a }
fn f537<'a, T, F>(a: Box<w::watch::WaitFor<'a, T, F>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync, T: std::marker::Send + std::marker::Sync { a }
fn f538<'a, T, F>(a: Box<w::watch::WaitFor<'a, T, F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe { a }
fn f539<T, F: std::ops::FnMut(&T) -> bool>(a: Box<w::watch::WaitFor<'_, T, F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
fn f540<'a, T, F: std::ops::FnMut(&T) -> bool>(a: Box<w::watch::WaitFor<'a, T, F>>) -> Box<impl ?Sized + std::future::Future<Output = std::result::Result<w::watch::Ref<'a, T>, w::watch::error::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::watch::channel; };
fn f542<T>(a: T) -> (w::watch::Sender<T>, w::watch::Receiver<T>) { w::watch::channel(a) }
const _: () = { use w::active; };
const _: () = { use w::active::GivenUp; };
fn f545<F, R>(a: w::active::GivenUp<F, R>) { match a { w::active::GivenUp::NotStarted { 0: f0 } => { let _: F = f0; } w::active::GivenUp::Started { 0: f0 } => { let _: w::oneshot::Receiver<R> = f0; } } }
fn f546<F, R>(a: Box<w::active::GivenUp<F, R>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send, R: std::marker::Send { a }
fn f547<F, R>(a: Box<w::active::GivenUp<F, R>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync, R: std::marker::Send { a }
fn f548<F, R>(a: Box<w::active::GivenUp<F, R>>) -> Box<impl ?Sized + std::marker::Unpin> where F: std::marker::Unpin { a }
fn f549<F, R>(a: Box<w::active::GivenUp<F, R>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::active::NoRoute; };
fn f551<'s, T>(a: &'s w::active::NoRoute<T>) -> usize { <w::active::NoRoute<T>>::index(a) }
fn f552<'s, T>(a: &'s w::active::NoRoute<T>) -> bool { <w::active::NoRoute<T>>::is_closed(a) }
fn f553<T>(a: w::active::NoRoute<T>) -> T { <w::active::NoRoute<T>>::into_inner(a) }
fn f554<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f555<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f556<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f557<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f558<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f559<T: std::clone::Clone>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f560<T: std::marker::Copy>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f561<T: std::cmp::PartialEq>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f562<T: std::cmp::Eq>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f563<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::active::RequestError; };
fn f565<F>(a: w::active::RequestError<F>) { match a { w::active::RequestError::Stopped { 0: f0 } => { let _: F = f0; } w::active::RequestError::Interrupted {  } => { } } }
fn f566<F>(a: w::active::RequestError<F>) -> w::active::RequestError { <w::active::RequestError<F>>::without_request(a) }
fn f567<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send { a }
fn f568<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync { a }
fn f569<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::marker::Unpin> where F: std::marker::Unpin { a }
fn f570<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe { a }
fn f571<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe { a }
fn f572<F: std::clone::Clone>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f573<F: std::marker::Copy>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f574<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::active::Call; };
fn f576<'a, S: 'static, F, R>(a: w::active::Call<'a, S, F, R>, b: i32) -> w::active::Call<'a, S, F, R> { <w::active::Call<'a, S, F, R>>::priority(a, b) }
fn f577<'a, S: 'static, F, R>(a: w::active::Call<'a, S, F, R>, b: impl std::ops::FnMut(&S) -> bool + std::marker::Send + 'static) -> w::active::Call<'a, S, F, R> { <w::active::Call<'a, S, F, R>>::when(a, b) }
fn f578<'a, S, F, R>(a: Box<w::active::Call<'a, S, F, R>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send, R: std::marker::Send { a }
fn f579<S: 'static, F: std::marker::Send + 'static, R: std::marker::Send + 'static>(a: Box<w::active::Call<'_, S, F, R>>) -> Box<impl ?Sized + w::Wait<Unspent = w::active::GivenUp<F, R>>> { a }
fn f580<'a, S: 'static, F: std::marker::Send + 'static, R: std::marker::Send + 'static>(a: Box<w::active::Call<'a, S, F, R>>) -> Box<impl ?Sized + std::future::Future<Output = std::result::Result<R, w::active::RequestError<F>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::active::Handle; };
fn f582<'s, S: 'static, F, R>(a: &'s w::active::Handle<S>, b: F) -> w::active::Call<'s, S, F, R> where F: std::ops::FnOnce(&mut S) -> R + std::marker::Send + 'static, R: std::marker::Send + 'static { <w::active::Handle<S>>::call(a, b) }
fn f583<'s, S: 'static, F>(a: &'s w::active::Handle<S>, b: F) -> w::active::SendFuture<'s, S, F> where F: std::ops::FnOnce(&mut S) + std::marker::Send + 'static { <w::active::Handle<S>>::send(a, b) }
fn f584<'s, S>(a: &'s w::active::Handle<S>) { <w::active::Handle<S>>::stop(a) }
fn f585<'s, S>(a: &'s w::active::Handle<S>) -> bool { <w::active::Handle<S>>::is_stopped(a) }
fn f586<S>(a: Box<w::active::Handle<S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::active::SendFuture; };
fn f588<'a, S: 'static, F>(a: w::active::SendFuture<'a, S, F>, b: i32) -> w::active::SendFuture<'a, S, F> { <w::active::SendFuture<'a, S, F>>::priority(a, b) }
fn f589<'a, S: 'static, F>(a: w::active::SendFuture<'a, S, F>, b: impl std::ops::FnMut(&S) -> bool + std::marker::Send + 'static) -> w::active::SendFuture<'a, S, F> { <w::active::SendFuture<'a, S, F>>::when(a, b) }
fn f590<'a, S, F>(a: Box<w::active::SendFuture<'a, S, F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send { a }
fn f591<S: 'static, F: std::marker::Send + 'static>(a: Box<w::active::SendFuture<'_, S, F>>) -> Box<impl ?Sized + w::Wait<Unspent = F>> { a }
fn f592<'a, S: 'static, F: std::marker::Send + 'static>(a: Box<w::active::SendFuture<'a, S, F>>) -> Box<impl ?Sized + std::future::Future<Output = std::result::Result<(), w::active::RequestError<F>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::active::object; };
fn f594<S: 'static>(a: S, b: usize) -> (w::active::Handle<S>, impl std::future::Future<Output = S>) { w::active::object(a, b) }
const _: () = { use w::active::Pipeline; };
const fn f596<E>() -> w::active::Pipeline<E> { <w::active::Pipeline<E>>::new() }
async fn f597<E, Earlier, Last>(a: w::active::Pipeline<E, Earlier, Last>) -> std::result::Result<(), E> where w::active::Pipeline<E, Earlier, Last>: std::future::Future<Output = std::result::Result<(), E>> { <w::active::Pipeline<E, Earlier, Last>>::drain_on_error(a).await }
fn f598<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + std::marker::Send> where Earlier: std::marker::Send, Last: std::marker::Send { a }
fn f599<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + std::marker::Sync> where Earlier: std::marker::Sync, Last: std::marker::Sync { a }
fn f600<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where Earlier: std::panic::UnwindSafe, Last: std::panic::UnwindSafe { a }
fn f601<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where Earlier: std::panic::RefUnwindSafe, Last: std::panic::RefUnwindSafe { a }
fn f602<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + Unpin> where E: Unpin, Earlier: Unpin, Last: Unpin, { a }
fn f603<E>(a: Box<w::active::Pipeline<E>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f604<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + futures_core::future::FusedFuture> where w::active::Pipeline<E, Earlier, Last>: std::future::Future { a }
fn f605<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::active::broadcaster; };
fn f607<T: std::clone::Clone>(a: w::channel::Receiver<T>, b: std::vec::Vec<w::channel::Sender<T>>) -> impl std::future::Future<Output = ()> { w::active::broadcaster(a, b) }
const _: () = { use w::active::combiner; };
fn f609<T>(a: std::vec::Vec<w::channel::Receiver<T>>, b: w::channel::Sender<T>) -> impl std::future::Future<Output = ()> { w::active::combiner(a, b) }
const _: () = { use w::active::fold; };
fn f611<T, S, E>(a: w::channel::Receiver<T>, b: S, c: impl std::ops::AsyncFnMut(&mut S, T) -> std::result::Result<(), E>) -> impl std::future::Future<Output = std::result::Result<S, E>> { w::active::fold(a, b, c) }
const _: () = { use w::active::round_robin; };
fn f613<T>(a: w::channel::Receiver<T>, b: std::vec::Vec<w::channel::Sender<T>>) -> impl std::future::Future<Output = ()> { w::active::round_robin(a, b) }
const _: () = { use w::active::router; };
fn f615<T>(a: w::channel::Receiver<T>, b: std::vec::Vec<w::channel::Sender<T>>, c: impl std::ops::FnMut(&T) -> usize) -> impl std::future::Future<Output = std::result::Result<(), w::active::NoRoute<T>>> { w::active::router(a, b, c) }
const _: () = { use w::active::selector; };
fn f617<T>(a: std::vec::Vec<w::channel::Receiver<T>>, b: w::channel::Sender<T>, c: impl std::ops::FnMut(std::option::Option<(usize, &T)>) -> usize) -> impl std::future::Future<Output = std::result::Result<(), w::active::NoRoute>> { w::active::selector(a, b, c) }
const _: () = { use w::active::sink; };
fn f619<T, E>(a: w::channel::Receiver<T>, b: impl std::ops::AsyncFnMut(T) -> std::result::Result<(), E>) -> impl std::future::Future<Output = std::result::Result<(), E>> { w::active::sink(a, b) }
const _: () = { use w::active::source; };
fn f621<T>(a: impl std::iter::IntoIterator<Item = T>, b: w::channel::Sender<T>) -> impl std::future::Future<Output = ()> { w::active::source(a, b) }
const _: () = { use w::active::source_stream; };
fn f623<T>(a: impl futures_core::stream::Stream<Item = T>, b: w::channel::Sender<T>) -> impl std::future::Future<Output = ()> { w::active::source_stream(a, b) }
const _: () = { use w::active::transform; };
fn f625<T, U, E>(a: w::channel::Receiver<T>, b: w::channel::Sender<U>, c: impl std::ops::AsyncFnMut(T) -> std::result::Result<U, E>) -> impl std::future::Future<Output = std::result::Result<(), E>> { w::active::transform(a, b, c) }
const _: () = { use w::active::workers; };
fn f627<T, U, E>(a: usize, b: w::channel::Receiver<T>, c: w::channel::Sender<U>, d: impl std::ops::AsyncFnMut(T) -> std::result::Result<U, E> + std::clone::Clone) -> impl std::future::Future<Output = std::result::Result<(), E>> { w::active::workers(a, b, c, d) }
const _: () = { use w::Condvar; };
const fn f629() -> w::Condvar { <w::Condvar>::new() }
fn f630<'s, G: w::CondvarGuard>(a: &'s w::Condvar, b: G) -> w::futures::CondvarWait<'s, G> { <w::Condvar>::wait(a, b) }
fn f631<'s, G, F>(a: &'s w::Condvar, b: G, c: F) -> w::futures::CondvarWait<'s, G, F> where G: w::CondvarGuard, F: std::ops::FnMut(&mut G::Target) -> bool { <w::Condvar>::wait_while(a, b, c) }
fn f632<'s>(a: &'s w::Condvar) { <w::Condvar>::notify_one(a) }
fn f633<'s>(a: &'s w::Condvar) { <w::Condvar>::notify_all(a) }
fn f634(a: Box<w::Condvar>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::CondvarGuard; };
fn f636<T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::MutexGuard<'_, T, P>>) -> Box<impl ?Sized + w::CondvarGuard + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
fn f637<T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::OwnedMutexGuard<T, P>>) -> Box<impl ?Sized + w::CondvarGuard + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
const _: () = { use w::LightSwitch; };
const fn f639<S: w::policy::SemaphoreRef>() -> usize { <w::LightSwitch<S>>::MAX_MEMBERS }
const fn f640<S: w::policy::SemaphoreRef>(a: S) -> w::LightSwitch<S> { <w::LightSwitch<S>>::new(a) }
fn f641<'s, S: w::policy::SemaphoreRef>(a: &'s w::LightSwitch<S>) -> w::futures::EnterSwitch<'s, S> { <w::LightSwitch<S>>::enter(a) }
fn f642<S: w::policy::SemaphoreRef>(a: std::sync::Arc<w::LightSwitch<S>>) -> w::futures::EnterSwitchOwned<S> { <w::LightSwitch<S>>::enter_owned(a) }
fn f643<'s, S: w::policy::SemaphoreRef>(a: &'s w::LightSwitch<S>) -> std::result::Result<w::LightSwitchGuard<'s, S>, w::TryAcquireError> { <w::LightSwitch<S>>::try_enter(a) }
fn f644<S: w::policy::SemaphoreRef>(a: std::sync::Arc<w::LightSwitch<S>>) -> std::result::Result<w::OwnedLightSwitchGuard<S>, w::TryAcquireError> { <w::LightSwitch<S>>::try_enter_owned(a) }
fn f645<S: w::policy::SemaphoreRef>(a: Box<w::LightSwitch<S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::fmt::Debug> { a }
fn f646<S: w::policy::SemaphoreRef>(a: Box<w::LightSwitch<S>>) -> Box<impl ?Sized + std::marker::Unpin> where S: std::marker::Unpin { a }
fn f647<S: w::policy::SemaphoreRef>(a: Box<w::LightSwitch<S>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where S: std::panic::UnwindSafe { a }
fn f648<S: w::policy::SemaphoreRef>(a: Box<w::LightSwitch<S>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where S: std::panic::RefUnwindSafe { a }
const _: () = { use w::LightSwitchGuard; };
fn f650<'a, S: w::policy::SemaphoreRef>(a: Box<w::LightSwitchGuard<'a, S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin> { a }
fn f651<'a, S: w::policy::SemaphoreRef>(a: Box<w::LightSwitchGuard<'a, S>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe> where S: std::panic::RefUnwindSafe { a }
fn f652<S: w::policy::SemaphoreRef>(a: Box<w::LightSwitchGuard<'_, S>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::OwnedLightSwitchGuard; };
fn f654<S: w::policy::SemaphoreRef>(a: Box<w::OwnedLightSwitchGuard<S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug> { a }
fn f655<S: w::policy::SemaphoreRef>(a: Box<w::OwnedLightSwitchGuard<S>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe> where S: std::panic::RefUnwindSafe { a }
const _: () = { use w::MutexSet; };
fn f657<'a, T: ?std::marker::Sized, P: w::policy::Policy, const N: usize>(a: Box<[&'a w::policy::GenericMutex<T, P>; N]>) -> Box<impl ?Sized + w::MutexSet<Guards = [w::MutexGuard<'a, T, P>; N]>> { a }
fn f658<'a, T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<&[&'a w::policy::GenericMutex<T, P>]>) -> Box<impl ?Sized + w::MutexSet<Guards = std::vec::Vec<w::MutexGuard<'a, T, P>>>> { a }
fn f659<'l, 'k, 'j, 'i, 'h, 'g, 'f, 'e, 'd, 'c, 'b, 'a, L: ?std::marker::Sized, LP: w::policy::Policy, K: ?std::marker::Sized, KP: w::policy::Policy, J: ?std::marker::Sized, JP: w::policy::Policy, I: ?std::marker::Sized, IP: w::policy::Policy, H: ?std::marker::Sized, HP: w::policy::Policy, G: ?std::marker::Sized, GP: w::policy::Policy, F: ?std::marker::Sized, FP: w::policy::Policy, E: ?std::marker::Sized, EP: w::policy::Policy, D: ?std::marker::Sized, DP: w::policy::Policy, C: ?std::marker::Sized, CP: w::policy::Policy, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'l w::policy::GenericMutex<L, LP>, &'k w::policy::GenericMutex<K, KP>, &'j w::policy::GenericMutex<J, JP>, &'i w::policy::GenericMutex<I, IP>, &'h w::policy::GenericMutex<H, HP>, &'g w::policy::GenericMutex<G, GP>, &'f w::policy::GenericMutex<F, FP>, &'e w::policy::GenericMutex<E, EP>, &'d w::policy::GenericMutex<D, DP>, &'c w::policy::GenericMutex<C, CP>, &'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'l, L, LP>, w::MutexGuard<'k, K, KP>, w::MutexGuard<'j, J, JP>, w::MutexGuard<'i, I, IP>, w::MutexGuard<'h, H, HP>, w::MutexGuard<'g, G, GP>, w::MutexGuard<'f, F, FP>, w::MutexGuard<'e, E, EP>, w::MutexGuard<'d, D, DP>, w::MutexGuard<'c, C, CP>, w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f660<'k, 'j, 'i, 'h, 'g, 'f, 'e, 'd, 'c, 'b, 'a, K: ?std::marker::Sized, KP: w::policy::Policy, J: ?std::marker::Sized, JP: w::policy::Policy, I: ?std::marker::Sized, IP: w::policy::Policy, H: ?std::marker::Sized, HP: w::policy::Policy, G: ?std::marker::Sized, GP: w::policy::Policy, F: ?std::marker::Sized, FP: w::policy::Policy, E: ?std::marker::Sized, EP: w::policy::Policy, D: ?std::marker::Sized, DP: w::policy::Policy, C: ?std::marker::Sized, CP: w::policy::Policy, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'k w::policy::GenericMutex<K, KP>, &'j w::policy::GenericMutex<J, JP>, &'i w::policy::GenericMutex<I, IP>, &'h w::policy::GenericMutex<H, HP>, &'g w::policy::GenericMutex<G, GP>, &'f w::policy::GenericMutex<F, FP>, &'e w::policy::GenericMutex<E, EP>, &'d w::policy::GenericMutex<D, DP>, &'c w::policy::GenericMutex<C, CP>, &'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'k, K, KP>, w::MutexGuard<'j, J, JP>, w::MutexGuard<'i, I, IP>, w::MutexGuard<'h, H, HP>, w::MutexGuard<'g, G, GP>, w::MutexGuard<'f, F, FP>, w::MutexGuard<'e, E, EP>, w::MutexGuard<'d, D, DP>, w::MutexGuard<'c, C, CP>, w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f661<'j, 'i, 'h, 'g, 'f, 'e, 'd, 'c, 'b, 'a, J: ?std::marker::Sized, JP: w::policy::Policy, I: ?std::marker::Sized, IP: w::policy::Policy, H: ?std::marker::Sized, HP: w::policy::Policy, G: ?std::marker::Sized, GP: w::policy::Policy, F: ?std::marker::Sized, FP: w::policy::Policy, E: ?std::marker::Sized, EP: w::policy::Policy, D: ?std::marker::Sized, DP: w::policy::Policy, C: ?std::marker::Sized, CP: w::policy::Policy, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'j w::policy::GenericMutex<J, JP>, &'i w::policy::GenericMutex<I, IP>, &'h w::policy::GenericMutex<H, HP>, &'g w::policy::GenericMutex<G, GP>, &'f w::policy::GenericMutex<F, FP>, &'e w::policy::GenericMutex<E, EP>, &'d w::policy::GenericMutex<D, DP>, &'c w::policy::GenericMutex<C, CP>, &'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'j, J, JP>, w::MutexGuard<'i, I, IP>, w::MutexGuard<'h, H, HP>, w::MutexGuard<'g, G, GP>, w::MutexGuard<'f, F, FP>, w::MutexGuard<'e, E, EP>, w::MutexGuard<'d, D, DP>, w::MutexGuard<'c, C, CP>, w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f662<'i, 'h, 'g, 'f, 'e, 'd, 'c, 'b, 'a, I: ?std::marker::Sized, IP: w::policy::Policy, H: ?std::marker::Sized, HP: w::policy::Policy, G: ?std::marker::Sized, GP: w::policy::Policy, F: ?std::marker::Sized, FP: w::policy::Policy, E: ?std::marker::Sized, EP: w::policy::Policy, D: ?std::marker::Sized, DP: w::policy::Policy, C: ?std::marker::Sized, CP: w::policy::Policy, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'i w::policy::GenericMutex<I, IP>, &'h w::policy::GenericMutex<H, HP>, &'g w::policy::GenericMutex<G, GP>, &'f w::policy::GenericMutex<F, FP>, &'e w::policy::GenericMutex<E, EP>, &'d w::policy::GenericMutex<D, DP>, &'c w::policy::GenericMutex<C, CP>, &'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'i, I, IP>, w::MutexGuard<'h, H, HP>, w::MutexGuard<'g, G, GP>, w::MutexGuard<'f, F, FP>, w::MutexGuard<'e, E, EP>, w::MutexGuard<'d, D, DP>, w::MutexGuard<'c, C, CP>, w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f663<'h, 'g, 'f, 'e, 'd, 'c, 'b, 'a, H: ?std::marker::Sized, HP: w::policy::Policy, G: ?std::marker::Sized, GP: w::policy::Policy, F: ?std::marker::Sized, FP: w::policy::Policy, E: ?std::marker::Sized, EP: w::policy::Policy, D: ?std::marker::Sized, DP: w::policy::Policy, C: ?std::marker::Sized, CP: w::policy::Policy, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'h w::policy::GenericMutex<H, HP>, &'g w::policy::GenericMutex<G, GP>, &'f w::policy::GenericMutex<F, FP>, &'e w::policy::GenericMutex<E, EP>, &'d w::policy::GenericMutex<D, DP>, &'c w::policy::GenericMutex<C, CP>, &'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'h, H, HP>, w::MutexGuard<'g, G, GP>, w::MutexGuard<'f, F, FP>, w::MutexGuard<'e, E, EP>, w::MutexGuard<'d, D, DP>, w::MutexGuard<'c, C, CP>, w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f664<'g, 'f, 'e, 'd, 'c, 'b, 'a, G: ?std::marker::Sized, GP: w::policy::Policy, F: ?std::marker::Sized, FP: w::policy::Policy, E: ?std::marker::Sized, EP: w::policy::Policy, D: ?std::marker::Sized, DP: w::policy::Policy, C: ?std::marker::Sized, CP: w::policy::Policy, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'g w::policy::GenericMutex<G, GP>, &'f w::policy::GenericMutex<F, FP>, &'e w::policy::GenericMutex<E, EP>, &'d w::policy::GenericMutex<D, DP>, &'c w::policy::GenericMutex<C, CP>, &'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'g, G, GP>, w::MutexGuard<'f, F, FP>, w::MutexGuard<'e, E, EP>, w::MutexGuard<'d, D, DP>, w::MutexGuard<'c, C, CP>, w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f665<'f, 'e, 'd, 'c, 'b, 'a, F: ?std::marker::Sized, FP: w::policy::Policy, E: ?std::marker::Sized, EP: w::policy::Policy, D: ?std::marker::Sized, DP: w::policy::Policy, C: ?std::marker::Sized, CP: w::policy::Policy, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'f w::policy::GenericMutex<F, FP>, &'e w::policy::GenericMutex<E, EP>, &'d w::policy::GenericMutex<D, DP>, &'c w::policy::GenericMutex<C, CP>, &'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'f, F, FP>, w::MutexGuard<'e, E, EP>, w::MutexGuard<'d, D, DP>, w::MutexGuard<'c, C, CP>, w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f666<'e, 'd, 'c, 'b, 'a, E: ?std::marker::Sized, EP: w::policy::Policy, D: ?std::marker::Sized, DP: w::policy::Policy, C: ?std::marker::Sized, CP: w::policy::Policy, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'e w::policy::GenericMutex<E, EP>, &'d w::policy::GenericMutex<D, DP>, &'c w::policy::GenericMutex<C, CP>, &'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'e, E, EP>, w::MutexGuard<'d, D, DP>, w::MutexGuard<'c, C, CP>, w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f667<'d, 'c, 'b, 'a, D: ?std::marker::Sized, DP: w::policy::Policy, C: ?std::marker::Sized, CP: w::policy::Policy, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'d w::policy::GenericMutex<D, DP>, &'c w::policy::GenericMutex<C, CP>, &'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'d, D, DP>, w::MutexGuard<'c, C, CP>, w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f668<'c, 'b, 'a, C: ?std::marker::Sized, CP: w::policy::Policy, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'c w::policy::GenericMutex<C, CP>, &'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'c, C, CP>, w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f669<'b, 'a, B: ?std::marker::Sized, BP: w::policy::Policy, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'b w::policy::GenericMutex<B, BP>, &'a w::policy::GenericMutex<A, AP>)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'b, B, BP>, w::MutexGuard<'a, A, AP>)>> { a }
fn f670<'a, A: ?std::marker::Sized, AP: w::policy::Policy>(a: Box<(&'a w::policy::GenericMutex<A, AP>,)>) -> Box<impl ?Sized + w::MutexSet<Guards = (w::MutexGuard<'a, A, AP>,)>> { a }
const _: () = { use w::lock_all; };
fn f672<S: w::MutexSet>(a: S) -> w::futures::LockAll<S> { w::lock_all(a) }
const _: () = { use w::Condition; };
const fn f674(a: usize) -> w::Condition { <w::Condition>::new(a) }
fn f675(a: Box<w::Condition>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash> { a }
const _: () = { use w::HoareMonitor; };
fn f677<T>(a: w::HoareMonitor<T>) -> w::policy::GenericMonitor<T, w::policy::Hoare> { a }
const _: () = { use w::HoareMonitorGuard; };
fn f679<'a, T>(a: w::HoareMonitorGuard<'a, T>) -> w::MonitorGuard<'a, T, w::policy::Hoare> { a }
const _: () = { use w::Monitor; };
fn f681<T>(a: w::Monitor<T>) -> w::policy::GenericMonitor<T, w::policy::Mesa> { a }
const _: () = { use w::MonitorGuard; };
fn f683<'a, T, D: w::policy::Discipline>(a: w::MonitorGuard<'a, T, D>, b: w::Condition) -> w::futures::MonitorWait<'a, T, D> { <w::MonitorGuard<'a, T, D>>::wait(a, b) }
fn f684<'a, T, D: w::policy::Discipline, F>(a: w::MonitorGuard<'a, T, D>, b: F) -> w::futures::MonitorWait<'a, T, D> where F: std::ops::FnMut(&T) -> bool + std::marker::Send + 'static { <w::MonitorGuard<'a, T, D>>::wait_until(a, b) }
fn f685<'s, 'a, T, D: w::policy::Discipline>(a: &'s w::MonitorGuard<'a, T, D>, b: w::Condition) -> bool { <w::MonitorGuard<'a, T, D>>::has_waiters(a, b) }
fn f686<'s, T>(a: &'s w::MonitorGuard<'_, T, w::policy::Mesa>, b: w::Condition) { <w::MonitorGuard<'_, T, w::policy::Mesa>>::signal(a, b) }
fn f687<'s, T>(a: &'s w::MonitorGuard<'_, T, w::policy::Mesa>, b: w::Condition) { <w::MonitorGuard<'_, T, w::policy::Mesa>>::broadcast(a, b) }
fn f688<'a, T>(a: w::MonitorGuard<'a, T, w::policy::Hoare>, b: w::Condition) -> w::futures::MonitorWait<'a, T, w::policy::Hoare> { <w::MonitorGuard<'a, T, w::policy::Hoare>>::signal(a, b) }
fn f689<'a, T>(a: w::MonitorGuard<'a, T, w::policy::Hoare>, b: w::Condition) { <w::MonitorGuard<'a, T, w::policy::Hoare>>::signal_and_leave(a, b) }
fn f690<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f691<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f692<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f693<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f694<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Unpin> { a }
fn f695<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Unpin> { a }
fn f696<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f697<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f698<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f699<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f700<T, D: w::policy::Discipline>(a: Box<w::MonitorGuard<'_, T, D>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
fn f701<T, D: w::policy::Discipline>(a: Box<w::MonitorGuard<'_, T, D>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug { a }
fn f702<T, D: w::policy::Discipline>(a: Box<w::MonitorGuard<'_, T, D>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display { a }
const _: () = { use w::ReentrantMutex; };
const fn f704<T>(a: T) -> w::ReentrantMutex<T> { <w::ReentrantMutex<T>>::new(a) }
fn f705<T>(a: w::ReentrantMutex<T>) -> T { <w::ReentrantMutex<T>>::into_inner(a) }
fn f706<'s, T: ?std::marker::Sized>(a: &'s w::ReentrantMutex<T>) -> w::ReentrantOwner<'s, T> { <w::ReentrantMutex<T>>::owner(a) }
fn f707<'s, T: ?std::marker::Sized>(a: &'s mut w::ReentrantMutex<T>) -> &'s mut T { <w::ReentrantMutex<T>>::get_mut(a) }
fn f708<T: std::default::Default + ?std::marker::Sized>(a: Box<w::ReentrantMutex<T>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f709<T>(a: Box<w::ReentrantMutex<T>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
fn f710<T: ?std::marker::Sized + std::fmt::Debug>(a: Box<w::ReentrantMutex<T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::ReentrantMutexGuard; };
fn f712<'s, 'a, T: ?std::marker::Sized>(a: &'s mut w::ReentrantMutexGuard<'a, T>) -> w::ReentrantOwner<'s, T> { <w::ReentrantMutexGuard<'a, T>>::owner(a) }
fn f713<T: ?std::marker::Sized>(a: Box<w::ReentrantMutexGuard<'_, T>>) -> Box<impl ?Sized + std::ops::Deref<Target = T>> { a }
fn f714<T>(a: Box<w::ReentrantMutexGuard<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f715<T>(a: Box<w::ReentrantMutexGuard<'_, T>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
const _: () = { use w::ReentrantOwner; };
fn f717<'s, T: ?std::marker::Sized>(a: &'s mut w::ReentrantOwner<'_, T>) -> w::futures::ReentrantLock<'s, T> { <w::ReentrantOwner<'_, T>>::lock(a) }
fn f718<'s, T: ?std::marker::Sized>(a: &'s mut w::ReentrantOwner<'_, T>) -> std::result::Result<w::ReentrantMutexGuard<'s, T>, w::TryLockError> { <w::ReentrantOwner<'_, T>>::try_lock(a) }
fn f719<T: ?std::marker::Sized>(a: Box<w::ReentrantOwner<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::CountdownLatch; };
const fn f721() -> usize { <w::CountdownLatch>::MAX_COUNT }
const fn f722(a: usize) -> w::CountdownLatch { <w::CountdownLatch>::new(a) }
fn f723<'s>(a: &'s w::CountdownLatch) { <w::CountdownLatch>::count_down(a) }
fn f724<'s>(a: &'s w::CountdownLatch) -> usize { <w::CountdownLatch>::count(a) }
fn f725<'s>(a: &'s w::CountdownLatch) -> w::futures::CountdownLatchWait<'s> { <w::CountdownLatch>::wait(a) }
fn f726(a: std::sync::Arc<w::CountdownLatch>) -> w::futures::CountdownLatchWaitOwned { <w::CountdownLatch>::wait_owned(a) }
fn f727(a: Box<w::CountdownLatch>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::Latch; };
const fn f729() -> w::Latch { <w::Latch>::new() }
fn f730<'s>(a: &'s w::Latch) { <w::Latch>::open(a) }
fn f731<'s>(a: &'s w::Latch) -> bool { <w::Latch>::is_open(a) }
fn f732<'s>(a: &'s w::Latch) -> w::futures::LatchWait<'s> { <w::Latch>::wait(a) }
fn f733(a: std::sync::Arc<w::Latch>) -> w::futures::LatchWaitOwned { <w::Latch>::wait_owned(a) }
fn f734(a: Box<w::Latch>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::OnceCell; };
const fn f736<T>() -> w::OnceCell<T> { <w::OnceCell<T>>::new() }
const fn f737<T>(a: std::option::Option<T>) -> w::OnceCell<T> { <w::OnceCell<T>>::new_with(a) }
fn f738<'s, T>(a: &'s w::OnceCell<T>) -> bool { <w::OnceCell<T>>::initialized(a) }
fn f739<'s, T>(a: &'s w::OnceCell<T>) -> std::option::Option<&'s T> { <w::OnceCell<T>>::get(a) }
fn f740<'s, T>(a: &'s mut w::OnceCell<T>) -> std::option::Option<&'s mut T> { <w::OnceCell<T>>::get_mut(a) }
fn f741<'s, T>(a: &'s w::OnceCell<T>, b: T) -> std::result::Result<(), w::SetError<T>> { <w::OnceCell<T>>::set(a, b) }
fn f742<'s, T, F, Fut>(a: &'s w::OnceCell<T>, b: F) -> w::futures::GetOrInit<'s, T, F, Fut> where F: std::ops::FnOnce() -> Fut, Fut: std::future::Future<Output = T> { <w::OnceCell<T>>::get_or_init(a, b) }
fn f743<'s, T, E, F, Fut>(a: &'s w::OnceCell<T>, b: F) -> w::futures::GetOrTryInit<'s, T, E, F, Fut> where F: std::ops::FnOnce() -> Fut, Fut: std::future::Future<Output = std::result::Result<T, E>> { <w::OnceCell<T>>::get_or_try_init(a, b) }
fn f744<'s, T>(a: &'s w::OnceCell<T>) -> w::futures::OnceCellWait<'s, T> { <w::OnceCell<T>>::wait(a) }
fn f745<T>(a: w::OnceCell<T>) -> std::option::Option<T> { <w::OnceCell<T>>::into_inner(a) }
fn f746<'s, T>(a: &'s mut w::OnceCell<T>) -> std::option::Option<T> { <w::OnceCell<T>>::take(a) }
fn f747<T>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f748<T>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f749<T>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f750<T: std::marker::Send + std::marker::Sync>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::marker::Sync> { a }
fn f751<T: std::panic::RefUnwindSafe + std::panic::UnwindSafe>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> { a }
fn f752<T>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::default::Default + std::convert::From<T>> { a }
fn f753<T: std::clone::Clone>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f754<T: std::cmp::PartialEq>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f755<T: std::cmp::Eq>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f756<T: std::fmt::Debug>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::SetError; };
fn f758<T>(a: w::SetError<T>) { match a { w::SetError::AlreadyInitializedError { 0: f0 } => { let _: T = f0; } w::SetError::InitializingError { 0: f0 } => { let _: T = f0; } } }
fn f759<'s, T>(a: &'s w::SetError<T>) -> bool { <w::SetError<T>>::is_already_init_err(a) }
fn f760<'s, T>(a: &'s w::SetError<T>) -> bool { <w::SetError<T>>::is_initializing_err(a) }
fn f761<T>(a: w::SetError<T>) -> T { <w::SetError<T>>::into_inner(a) }
fn f762<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f763<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f764<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f765<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f766<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f767<T: std::clone::Clone>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f768<T: std::marker::Copy>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f769<T: std::fmt::Debug>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::error::Error> { a }
fn f770<T: std::cmp::PartialEq>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f771<T: std::cmp::Eq>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f772<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::fmt::Display> { a }
const _: () = { use w::WaitGroup; };
const fn f774() -> usize { <w::WaitGroup>::MAX_TOKENS }
fn f775() -> w::WaitGroup { <w::WaitGroup>::new() }
fn f776<'s>(a: &'s w::WaitGroup) -> w::WaitGroupToken { <w::WaitGroup>::token(a) }
fn f777<'s>(a: &'s w::WaitGroup) -> usize { <w::WaitGroup>::count(a) }
fn f778<'s>(a: &'s w::WaitGroup) -> w::futures::WaitGroupWait<'s> { <w::WaitGroup>::wait(a) }
fn f779(a: w::WaitGroup) -> w::futures::WaitGroupWaitOwned { <w::WaitGroup>::wait_owned(a) }
fn f780(a: Box<w::WaitGroup>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::WaitGroupToken; };
fn f782(a: Box<w::WaitGroupToken>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::TryLockError; };
fn f784(a: Box<w::TryLockError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::FifoMutex; };
fn f786<T>(a: w::FifoMutex<T>) -> w::policy::GenericMutex<T, w::policy::Fifo> { a }
const _: () = { use w::MappedMutexGuard; };
fn f788<'a, T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::MappedMutexGuard<'a, T, P>, b: F) -> w::MappedMutexGuard<'a, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::MappedMutexGuard<'a, T, P>>::map(a, b) }
fn f789<'a, T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::MappedMutexGuard<'a, T, P>, b: F) -> std::result::Result<w::MappedMutexGuard<'a, U, P>, w::MappedMutexGuard<'a, T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::MappedMutexGuard<'a, T, P>>::try_map(a, b) }
fn f790<T, P: w::policy::Policy>(a: Box<w::MappedMutexGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f791<T, P: w::policy::Policy>(a: Box<w::MappedMutexGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f792<T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::MappedMutexGuard<'_, T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
const _: () = { use w::Mutex; };
fn f794<T>(a: w::Mutex<T>) -> w::policy::GenericMutex<T, w::policy::Barging> { a }
const _: () = { use w::MutexGuard; };
fn f796<'a, T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::MutexGuard<'a, T, P>, b: F) -> w::MappedMutexGuard<'a, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::MutexGuard<'a, T, P>>::map(a, b) }
fn f797<'a, T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::MutexGuard<'a, T, P>, b: F) -> std::result::Result<w::MappedMutexGuard<'a, U, P>, w::MutexGuard<'a, T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::MutexGuard<'a, T, P>>::try_map(a, b) }
fn f798<'a, T: ?std::marker::Sized, P: w::policy::Policy>(a: &w::MutexGuard<'a, T, P>) -> &'a w::policy::GenericMutex<T, P> { <w::MutexGuard<'a, T, P>>::mutex(a) }
fn f799<T, P: w::policy::Policy>(a: Box<w::MutexGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f800<T, P: w::policy::Policy>(a: Box<w::MutexGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
const _: () = { use w::OwnedMappedMutexGuard; };
fn f802<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::Policy, V: ?std::marker::Sized, F>(a: w::OwnedMappedMutexGuard<T, U, P>, b: F) -> w::OwnedMappedMutexGuard<T, V, P> where F: std::ops::FnOnce(&mut U) -> &mut V, U: 'static { <w::OwnedMappedMutexGuard<T, U, P>>::map(a, b) }
fn f803<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::Policy, V: ?std::marker::Sized, F>(a: w::OwnedMappedMutexGuard<T, U, P>, b: F) -> std::result::Result<w::OwnedMappedMutexGuard<T, V, P>, w::OwnedMappedMutexGuard<T, U, P>> where F: std::ops::FnOnce(&mut U) -> std::option::Option<&mut V>, U: 'static { <w::OwnedMappedMutexGuard<T, U, P>>::try_map(a, b) }
fn f804<T: ?std::marker::Sized, U, P: w::policy::Policy>(a: Box<w::OwnedMappedMutexGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Debug> where U: std::fmt::Debug + ?std::marker::Sized { a }
fn f805<T: ?std::marker::Sized, U, P: w::policy::Policy>(a: Box<w::OwnedMappedMutexGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Display> where U: std::fmt::Display + ?std::marker::Sized { a }
fn f806<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::OwnedMappedMutexGuard<T, U, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = U> + std::ops::DerefMut> { a }
const _: () = { use w::OwnedMutexGuard; };
fn f808<T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::OwnedMutexGuard<T, P>, b: F) -> w::OwnedMappedMutexGuard<T, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::OwnedMutexGuard<T, P>>::map(a, b) }
fn f809<T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::OwnedMutexGuard<T, P>, b: F) -> std::result::Result<w::OwnedMappedMutexGuard<T, U, P>, w::OwnedMutexGuard<T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::OwnedMutexGuard<T, P>>::try_map(a, b) }
fn f810<T: ?std::marker::Sized, P: w::policy::Policy>(a: &w::OwnedMutexGuard<T, P>) -> &std::sync::Arc<w::policy::GenericMutex<T, P>> { <w::OwnedMutexGuard<T, P>>::mutex(a) }
fn f811<T, P: w::policy::Policy>(a: Box<w::OwnedMutexGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f812<T, P: w::policy::Policy>(a: Box<w::OwnedMutexGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
const _: () = { use w::FifoRwLock; };
fn f814<T>(a: w::FifoRwLock<T>) -> w::policy::GenericRwLock<T, w::policy::Fifo> { a }
const _: () = { use w::OwnedRwLockMappedWriteGuard; };
fn f816<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy, F, V: ?std::marker::Sized>(a: w::OwnedRwLockMappedWriteGuard<T, U, P>, b: F) -> w::OwnedRwLockMappedWriteGuard<T, V, P> where F: std::ops::FnOnce(&mut U) -> &mut V, U: 'static { <w::OwnedRwLockMappedWriteGuard<T, U, P>>::map(a, b) }
fn f817<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy, F, V: ?std::marker::Sized>(a: w::OwnedRwLockMappedWriteGuard<T, U, P>, b: F) -> std::result::Result<w::OwnedRwLockMappedWriteGuard<T, V, P>, w::OwnedRwLockMappedWriteGuard<T, U, P>> where F: std::ops::FnOnce(&mut U) -> std::option::Option<&mut V>, U: 'static { <w::OwnedRwLockMappedWriteGuard<T, U, P>>::try_map(a, b) }
fn f818<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::OwnedRwLockMappedWriteGuard<T, U, P>) -> &std::sync::Arc<w::policy::GenericRwLock<T, P>> { <w::OwnedRwLockMappedWriteGuard<T, U, P>>::rwlock(a) }
fn f819<T: ?std::marker::Sized, U, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockMappedWriteGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Debug> where U: std::fmt::Debug + ?std::marker::Sized { a }
fn f820<T: ?std::marker::Sized, U, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockMappedWriteGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Display> where U: std::fmt::Display + ?std::marker::Sized { a }
fn f821<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockMappedWriteGuard<T, U, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = U> + std::ops::DerefMut> { a }
const _: () = { use w::OwnedRwLockReadGuard; };
fn f823<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy, F, V: ?std::marker::Sized>(a: w::OwnedRwLockReadGuard<T, U, P>, b: F) -> w::OwnedRwLockReadGuard<T, V, P> where F: std::ops::FnOnce(&U) -> &V, U: 'static { <w::OwnedRwLockReadGuard<T, U, P>>::map(a, b) }
fn f824<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy, F, V: ?std::marker::Sized>(a: w::OwnedRwLockReadGuard<T, U, P>, b: F) -> std::result::Result<w::OwnedRwLockReadGuard<T, V, P>, w::OwnedRwLockReadGuard<T, U, P>> where F: std::ops::FnOnce(&U) -> std::option::Option<&V>, U: 'static { <w::OwnedRwLockReadGuard<T, U, P>>::try_map(a, b) }
fn f825<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::OwnedRwLockReadGuard<T, U, P>) -> w::OwnedRwLockReadGuard<T, U, P> { <w::OwnedRwLockReadGuard<T, U, P>>::duplicate(a) }
fn f826<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::OwnedRwLockReadGuard<T, U, P>) -> &std::sync::Arc<w::policy::GenericRwLock<T, P>> { <w::OwnedRwLockReadGuard<T, U, P>>::rwlock(a) }
fn f827<T: ?std::marker::Sized, U, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockReadGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Debug> where U: std::fmt::Debug + ?std::marker::Sized { a }
fn f828<T: ?std::marker::Sized, U, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockReadGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Display> where U: std::fmt::Display + ?std::marker::Sized { a }
fn f829<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockReadGuard<T, U, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = U>> { a }
const _: () = { use w::OwnedRwLockUpgradableReadGuard; };
fn f831<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockUpgradableReadGuard<T, P>) -> w::futures::UpgradeOwned<T, P> { <w::OwnedRwLockUpgradableReadGuard<T, P>>::upgrade(a) }
fn f832<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockUpgradableReadGuard<T, P>) -> std::result::Result<w::OwnedRwLockWriteGuard<T, P>, w::OwnedRwLockUpgradableReadGuard<T, P>> { <w::OwnedRwLockUpgradableReadGuard<T, P>>::try_upgrade(a) }
fn f833<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockUpgradableReadGuard<T, P>) -> w::OwnedRwLockReadGuard<T, T, P> { <w::OwnedRwLockUpgradableReadGuard<T, P>>::downgrade(a) }
fn f834<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::OwnedRwLockUpgradableReadGuard<T, P>) -> &std::sync::Arc<w::policy::GenericRwLock<T, P>> { <w::OwnedRwLockUpgradableReadGuard<T, P>>::rwlock(a) }
fn f835<T, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockUpgradableReadGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f836<T, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockUpgradableReadGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f837<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockUpgradableReadGuard<T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T>> { a }
const _: () = { use w::OwnedRwLockWriteGuard; };
fn f839<T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::OwnedRwLockWriteGuard<T, P>, b: F) -> w::OwnedRwLockMappedWriteGuard<T, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::OwnedRwLockWriteGuard<T, P>>::map(a, b) }
fn f840<T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::OwnedRwLockWriteGuard<T, P>, b: F) -> std::result::Result<w::OwnedRwLockMappedWriteGuard<T, U, P>, w::OwnedRwLockWriteGuard<T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::OwnedRwLockWriteGuard<T, P>>::try_map(a, b) }
fn f841<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockWriteGuard<T, P>) -> w::OwnedRwLockMappedWriteGuard<T, T, P> { <w::OwnedRwLockWriteGuard<T, P>>::into_mapped(a) }
fn f842<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockWriteGuard<T, P>) -> w::OwnedRwLockReadGuard<T, T, P> { <w::OwnedRwLockWriteGuard<T, P>>::downgrade(a) }
fn f843<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockWriteGuard<T, P>) -> w::OwnedRwLockUpgradableReadGuard<T, P> { <w::OwnedRwLockWriteGuard<T, P>>::downgrade_to_upgradable(a) }
fn f844<T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::OwnedRwLockWriteGuard<T, P>, b: F) -> w::OwnedRwLockReadGuard<T, U, P> where F: std::ops::FnOnce(&T) -> &U { <w::OwnedRwLockWriteGuard<T, P>>::downgrade_map(a, b) }
fn f845<T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::OwnedRwLockWriteGuard<T, P>, b: F) -> std::result::Result<w::OwnedRwLockReadGuard<T, U, P>, w::OwnedRwLockWriteGuard<T, P>> where F: std::ops::FnOnce(&T) -> std::option::Option<&U> { <w::OwnedRwLockWriteGuard<T, P>>::try_downgrade_map(a, b) }
fn f846<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::OwnedRwLockWriteGuard<T, P>) -> &std::sync::Arc<w::policy::GenericRwLock<T, P>> { <w::OwnedRwLockWriteGuard<T, P>>::rwlock(a) }
fn f847<T, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockWriteGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f848<T, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockWriteGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f849<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockWriteGuard<T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
const _: () = { use w::ReaderPriorityRwLock; };
fn f851<T>(a: w::ReaderPriorityRwLock<T>) -> w::policy::GenericRwLock<T, w::policy::ReaderPriority> { a }
const _: () = { use w::RwLock; };
fn f853<T>(a: w::RwLock<T>) -> w::policy::GenericRwLock<T, w::policy::Batched> { a }
const _: () = { use w::RwLockMappedWriteGuard; };
fn f855<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockMappedWriteGuard<'a, T, P>, b: F) -> w::RwLockMappedWriteGuard<'a, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::RwLockMappedWriteGuard<'a, T, P>>::map(a, b) }
fn f856<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockMappedWriteGuard<'a, T, P>, b: F) -> std::result::Result<w::RwLockMappedWriteGuard<'a, U, P>, w::RwLockMappedWriteGuard<'a, T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::RwLockMappedWriteGuard<'a, T, P>>::try_map(a, b) }
fn f857<T, P: w::policy::RwPolicy>(a: Box<w::RwLockMappedWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f858<T, P: w::policy::RwPolicy>(a: Box<w::RwLockMappedWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f859<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::RwLockMappedWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
const _: () = { use w::RwLockReadGuard; };
fn f861<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockReadGuard<'a, T, P>, b: F) -> w::RwLockReadGuard<'a, U, P> where F: std::ops::FnOnce(&T) -> &U { <w::RwLockReadGuard<'a, T, P>>::map(a, b) }
fn f862<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockReadGuard<'a, T, P>, b: F) -> std::result::Result<w::RwLockReadGuard<'a, U, P>, w::RwLockReadGuard<'a, T, P>> where F: std::ops::FnOnce(&T) -> std::option::Option<&U> { <w::RwLockReadGuard<'a, T, P>>::try_map(a, b) }
fn f863<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::RwLockReadGuard<'a, T, P>) -> w::RwLockReadGuard<'a, T, P> { <w::RwLockReadGuard<'a, T, P>>::duplicate(a) }
fn f864<T, P: w::policy::RwPolicy>(a: Box<w::RwLockReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f865<T, P: w::policy::RwPolicy>(a: Box<w::RwLockReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f866<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::RwLockReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T>> { a }
const _: () = { use w::RwLockUpgradableReadGuard; };
fn f868<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockUpgradableReadGuard<'a, T, P>) -> w::futures::Upgrade<'a, T, P> { <w::RwLockUpgradableReadGuard<'a, T, P>>::upgrade(a) }
fn f869<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockUpgradableReadGuard<'a, T, P>) -> std::result::Result<w::RwLockWriteGuard<'a, T, P>, w::RwLockUpgradableReadGuard<'a, T, P>> { <w::RwLockUpgradableReadGuard<'a, T, P>>::try_upgrade(a) }
fn f870<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockUpgradableReadGuard<'a, T, P>) -> w::RwLockReadGuard<'a, T, P> { <w::RwLockUpgradableReadGuard<'a, T, P>>::downgrade(a) }
fn f871<T, P: w::policy::RwPolicy>(a: Box<w::RwLockUpgradableReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f872<T, P: w::policy::RwPolicy>(a: Box<w::RwLockUpgradableReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f873<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::RwLockUpgradableReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T>> { a }
const _: () = { use w::RwLockWriteGuard; };
fn f875<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockWriteGuard<'a, T, P>, b: F) -> w::RwLockMappedWriteGuard<'a, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::RwLockWriteGuard<'a, T, P>>::map(a, b) }
fn f876<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockWriteGuard<'a, T, P>, b: F) -> std::result::Result<w::RwLockMappedWriteGuard<'a, U, P>, w::RwLockWriteGuard<'a, T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::RwLockWriteGuard<'a, T, P>>::try_map(a, b) }
fn f877<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockWriteGuard<'a, T, P>) -> w::RwLockMappedWriteGuard<'a, T, P> { <w::RwLockWriteGuard<'a, T, P>>::into_mapped(a) }
fn f878<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockWriteGuard<'a, T, P>) -> w::RwLockReadGuard<'a, T, P> { <w::RwLockWriteGuard<'a, T, P>>::downgrade(a) }
fn f879<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockWriteGuard<'a, T, P>) -> w::RwLockUpgradableReadGuard<'a, T, P> { <w::RwLockWriteGuard<'a, T, P>>::downgrade_to_upgradable(a) }
fn f880<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockWriteGuard<'a, T, P>, b: F) -> w::RwLockReadGuard<'a, U, P> where F: std::ops::FnOnce(&T) -> &U { <w::RwLockWriteGuard<'a, T, P>>::downgrade_map(a, b) }
fn f881<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockWriteGuard<'a, T, P>, b: F) -> std::result::Result<w::RwLockReadGuard<'a, U, P>, w::RwLockWriteGuard<'a, T, P>> where F: std::ops::FnOnce(&T) -> std::option::Option<&U> { <w::RwLockWriteGuard<'a, T, P>>::try_downgrade_map(a, b) }
fn f882<T, P: w::policy::RwPolicy>(a: Box<w::RwLockWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f883<T, P: w::policy::RwPolicy>(a: Box<w::RwLockWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f884<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::RwLockWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
const _: () = { use w::WriterPriorityRwLock; };
fn f886<T>(a: w::WriterPriorityRwLock<T>) -> w::policy::GenericRwLock<T, w::policy::WriterPriority> { a }
const _: () = { use w::AcquireError; };
fn f888(a: Box<w::AcquireError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::FifoSemaphore; };
fn f890(a: w::FifoSemaphore) -> w::policy::GenericSemaphore<w::policy::Fifo> { a }
const _: () = { use w::OwnedSemaphorePermit; };
fn f892<P: w::policy::Policy>(a: w::OwnedSemaphorePermit<P>) { <w::OwnedSemaphorePermit<P>>::forget(a) }
fn f893<'s, P: w::policy::Policy>(a: &'s mut w::OwnedSemaphorePermit<P>, b: w::OwnedSemaphorePermit<P>) { <w::OwnedSemaphorePermit<P>>::merge(a, b) }
fn f894<'s, P: w::policy::Policy>(a: &'s mut w::OwnedSemaphorePermit<P>, b: usize) -> std::option::Option<w::OwnedSemaphorePermit<P>> { <w::OwnedSemaphorePermit<P>>::split(a, b) }
fn f895<'s, P: w::policy::Policy>(a: &'s w::OwnedSemaphorePermit<P>) -> usize { <w::OwnedSemaphorePermit<P>>::num_permits(a) }
fn f896<'s, P: w::policy::Policy>(a: &'s w::OwnedSemaphorePermit<P>) -> &'s std::sync::Arc<w::policy::GenericSemaphore<P>> { <w::OwnedSemaphorePermit<P>>::semaphore(a) }
fn f897(a: Box<w::OwnedSemaphorePermit<w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f898(a: Box<w::OwnedSemaphorePermit<w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f899<P: w::policy::Policy>(a: Box<w::OwnedSemaphorePermit<P>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::Semaphore; };
fn f901(a: w::Semaphore) -> w::policy::GenericSemaphore<w::policy::Barging> { a }
const _: () = { use w::SemaphorePermit; };
fn f903<'a, P: w::policy::Policy>(a: w::SemaphorePermit<'a, P>) { <w::SemaphorePermit<'a, P>>::forget(a) }
fn f904<'s, 'a, P: w::policy::Policy>(a: &'s mut w::SemaphorePermit<'a, P>, b: w::SemaphorePermit<'a, P>) { <w::SemaphorePermit<'a, P>>::merge(a, b) }
fn f905<'s, 'a, P: w::policy::Policy>(a: &'s mut w::SemaphorePermit<'a, P>, b: usize) -> std::option::Option<w::SemaphorePermit<'a, P>> { <w::SemaphorePermit<'a, P>>::split(a, b) }
fn f906<'s, 'a, P: w::policy::Policy>(a: &'s w::SemaphorePermit<'a, P>) -> usize { <w::SemaphorePermit<'a, P>>::num_permits(a) }
fn f907<'s, 'a, P: w::policy::Policy>(a: &'s w::SemaphorePermit<'a, P>) -> &'a w::policy::GenericSemaphore<P> { <w::SemaphorePermit<'a, P>>::semaphore(a) }
fn f908<'a>(a: Box<w::SemaphorePermit<'a, w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f909<'a>(a: Box<w::SemaphorePermit<'a, w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f910<P: w::policy::Policy>(a: Box<w::SemaphorePermit<'_, P>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::TryAcquireError; };
fn f912(a: w::TryAcquireError) { match a { w::TryAcquireError::Closed {  } => { } w::TryAcquireError::NoPermits {  } => { } } }
fn f913(a: Box<w::TryAcquireError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::Barrier; };
const fn f915(a: usize) -> w::Barrier { <w::Barrier>::new(a) }
fn f916<'s>(a: &'s w::Barrier) -> w::futures::BarrierWait<'s> { <w::Barrier>::wait(a) }
fn f917(a: Box<w::Barrier>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::BarrierWaitResult; };
fn f919<'s>(a: &'s w::BarrierWaitResult) -> bool { <w::BarrierWaitResult>::is_leader(a) }
fn f920<'s>(a: &'s w::BarrierWaitResult) -> u64 { <w::BarrierWaitResult>::generation(a) }
fn f921(a: Box<w::BarrierWaitResult>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug> { a }
const _: () = { use w::Exchanger; };
const fn f923<T>() -> w::Exchanger<T> { <w::Exchanger<T>>::new() }
fn f924<'s, T>(a: &'s w::Exchanger<T>, b: T) -> w::futures::Exchange<'s, T> { <w::Exchanger<T>>::exchange(a, b) }
fn f925<'s, T>(a: &'s w::Exchanger<T>, b: T) -> std::result::Result<T, w::TryExchangeError<T>> { <w::Exchanger<T>>::try_exchange(a, b) }
fn f926<T>(a: Box<w::Exchanger<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f927<T>(a: Box<w::Exchanger<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::Notify; };
const fn f929() -> w::Notify { <w::Notify>::new() }
fn f930<'s>(a: &'s w::Notify) -> w::futures::Notified<'s> { <w::Notify>::notified(a) }
fn f931(a: std::sync::Arc<w::Notify>) -> w::futures::OwnedNotified { <w::Notify>::notified_owned(a) }
fn f932<'s>(a: &'s w::Notify) { <w::Notify>::notify_one(a) }
fn f933<'s>(a: &'s w::Notify) { <w::Notify>::notify_last(a) }
fn f934<'s>(a: &'s w::Notify) { <w::Notify>::notify_waiters(a) }
fn f935(a: Box<w::Notify>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::TryExchangeError; };
fn f937<T>(a: w::TryExchangeError<T>) -> T { <w::TryExchangeError<T>>::into_inner(a) }
fn f938<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f939<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f940<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f941<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f942<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f943<T: std::clone::Clone>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f944<T: std::marker::Copy>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f945<T: std::cmp::PartialEq>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f946<T: std::cmp::Eq>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f947<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::Expired; };
fn f949<T>(a: w::Expired<T>) -> T { <w::Expired<T>>::into_inner(a) }
fn f950<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f951<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f952<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f953<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f954<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f955<T: std::clone::Clone>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f956<T: std::marker::Copy>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f957<T: std::cmp::PartialEq>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f958<T: std::cmp::Eq>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f959<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::Wait; };
fn f961<'s, This: w::Wait>(a: std::pin::Pin<&'s mut This>) -> std::result::Result<This::Output, w::Expired<This::Unspent>> { <This as w::Wait>::cancel(a) }
fn f962<This: w::Wait, F: std::future::Future>(a: This, b: F) -> w::futures::Until<This, F> { <This as w::Wait>::until(a, b) }
}

#[cfg(feature = "timer")]
mod with_timer {
use wakeline as w;
const _: () = { use w::futures::CondvarWaitTimeout; };
fn f1<'a, G: w::CondvarGuard, F: std::ops::FnMut(&mut G::Target) -> bool>(a: Box<w::futures::CondvarWaitTimeout<'a, G, F>>) -> Box<impl ?Sized + std::future::Future<Output = (G, w::WaitTimeoutResult)> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f2<G: w::CondvarGuard, F: std::ops::FnMut(&mut G::Target) -> bool>(a: Box<w::futures::CondvarWaitTimeout<'_, G, F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()>> { a }
const _: () = { use w::futures::Timeout; };
fn f4<W>(a: Box<w::futures::Timeout<W>>) -> Box<impl ?Sized + std::marker::Send> where W: std::marker::Send { a }
fn f5<W>(a: Box<w::futures::Timeout<W>>) -> Box<impl ?Sized + std::marker::Sync> where W: std::marker::Sync { a }
fn f6<W>(a: Box<w::futures::Timeout<W>>) -> Box<impl ?Sized + Unpin> where W: Unpin, { a }
fn f7<W: w::Wait>(a: Box<w::futures::Timeout<W>>) -> Box<impl ?Sized + std::future::Future<Output = std::result::Result<<W as std::future::Future>::Output, w::Expired<<W as w::Wait>::Unspent>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::WaitTimeoutResult; };
fn f9<'s>(a: &'s w::WaitTimeoutResult) -> bool { <w::WaitTimeoutResult>::timed_out(a) }
fn f10(a: Box<w::WaitTimeoutResult>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq> { a }
fn f11<'s, G>(a: &'s w::Condvar, b: G, c: std::time::Duration) -> w::futures::CondvarWaitTimeout<'s, G> where G: w::CondvarGuard { <w::Condvar>::wait_timeout(a, b, c) }
fn f12<'s, G, F>(a: &'s w::Condvar, b: G, c: std::time::Duration, d: F) -> w::futures::CondvarWaitTimeout<'s, G, F> where G: w::CondvarGuard, F: std::ops::FnMut(&mut G::Target) -> bool { <w::Condvar>::wait_timeout_while(a, b, c, d) }
fn f13<This: w::Wait>(a: This, b: std::time::Duration) -> w::futures::Timeout<This> { <This as w::Wait>::timeout(a, b) }
fn f14<This: w::Wait>(a: This, b: std::time::Instant) -> w::futures::Timeout<This> { <This as w::Wait>::deadline(a, b) }
}

#[cfg(feature = "blocking")]
mod with_blocking {
use wakeline as w;
const _: () = { use w::blocking; };
const _: () = { use w::blocking::block_on; };
fn f2<F: std::future::IntoFuture>(a: F) -> F::Output { w::blocking::block_on(a) }
const _: () = { use w::blocking::SpinLock; };
const fn f4<T>(a: T) -> w::blocking::SpinLock<T> { <w::blocking::SpinLock<T>>::new(a) }
fn f5<T>(a: w::blocking::SpinLock<T>) -> T { <w::blocking::SpinLock<T>>::into_inner(a) }
fn f6<'s, T: ?std::marker::Sized>(a: &'s w::blocking::SpinLock<T>) -> w::blocking::SpinLockGuard<'s, T> { <w::blocking::SpinLock<T>>::lock(a) }
fn f7<'s, T: ?std::marker::Sized>(a: &'s w::blocking::SpinLock<T>) -> std::result::Result<w::blocking::SpinLockGuard<'s, T>, w::TryLockError> { <w::blocking::SpinLock<T>>::try_lock(a) }
fn f8<'s, T: ?std::marker::Sized>(a: &'s mut w::blocking::SpinLock<T>) -> &'s mut T { <w::blocking::SpinLock<T>>::get_mut(a) }
fn f9<T: ?std::marker::Sized + std::marker::Send>(a: Box<w::blocking::SpinLock<T>>) -> Box<impl ?Sized + std::marker::Sync> { a }
fn f10<T: std::default::Default>(a: Box<w::blocking::SpinLock<T>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f11<T>(a: Box<w::blocking::SpinLock<T>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
fn f12<T: ?std::marker::Sized + std::fmt::Debug>(a: Box<w::blocking::SpinLock<T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::blocking::SpinLockGuard; };
fn f14<T: ?std::marker::Sized + std::marker::Sync>(a: Box<w::blocking::SpinLockGuard<'_, T>>) -> Box<impl ?Sized + std::marker::Sync> { a }
fn f15<T: ?std::marker::Sized>(a: Box<w::blocking::SpinLockGuard<'_, T>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
fn f16<T>(a: Box<w::blocking::SpinLockGuard<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f17<T>(a: Box<w::blocking::SpinLockGuard<'_, T>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f18<'s, T: ?std::marker::Sized, P: w::policy::Policy>(a: &'s w::policy::GenericMutex<T, P>) -> w::MutexGuard<'s, T, P> { <w::policy::GenericMutex<T, P>>::blocking_lock(a) }
fn f19<T: ?std::marker::Sized, P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericMutex<T, P>>) -> w::OwnedMutexGuard<T, P> { <w::policy::GenericMutex<T, P>>::blocking_lock_owned(a) }
fn f20<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::RwLockReadGuard<'s, T, P> { <w::policy::GenericRwLock<T, P>>::blocking_read(a) }
fn f21<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::RwLockWriteGuard<'s, T, P> { <w::policy::GenericRwLock<T, P>>::blocking_write(a) }
fn f22<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::RwLockUpgradableReadGuard<'s, T, P> { <w::policy::GenericRwLock<T, P>>::blocking_upgradable_read(a) }
fn f23<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) -> std::result::Result<w::SemaphorePermit<'s, P>, w::AcquireError> { <w::policy::GenericSemaphore<P>>::blocking_acquire(a) }
fn f24<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) -> std::result::Result<w::SemaphorePermit<'s, P>, w::AcquireError> { <w::policy::GenericSemaphore<P>>::blocking_acquire_many(a, b) }
fn f25<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>) -> std::result::Result<w::OwnedSemaphorePermit<P>, w::AcquireError> { <w::policy::GenericSemaphore<P>>::blocking_acquire_owned(a) }
fn f26<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>, b: usize) -> std::result::Result<w::OwnedSemaphorePermit<P>, w::AcquireError> { <w::policy::GenericSemaphore<P>>::blocking_acquire_many_owned(a, b) }
fn f27<'s, T>(a: &'s w::broadcast::LosslessSender<T>, b: T) -> std::result::Result<usize, w::broadcast::error::SendError<T>> { <w::broadcast::LosslessSender<T>>::blocking_send(a, b) }
fn f28<'s, T: std::clone::Clone>(a: &'s mut w::broadcast::Receiver<T>) -> std::result::Result<T, w::broadcast::error::RecvError> { <w::broadcast::Receiver<T>>::blocking_recv(a) }
const _: () = { use w::channel::IntoIter; };
fn f30<T>(a: Box<w::channel::IntoIter<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f31<T>(a: Box<w::channel::IntoIter<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::iter::Iterator<Item = T> + std::iter::FusedIterator + std::fmt::Debug> { a }
const _: () = { use w::channel::Iter; };
fn f33<'a, T>(a: Box<w::channel::Iter<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f34<'a, T>(a: Box<w::channel::Iter<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f35<T>(a: Box<w::channel::Iter<'_, T>>) -> Box<impl ?Sized + std::iter::Iterator<Item = T> + std::iter::FusedIterator + std::fmt::Debug> { a }
fn f36<'s, T>(a: &'s w::channel::Receiver<T>) -> w::channel::Iter<'s, T> { <w::channel::Receiver<T>>::iter(a) }
fn f37<'s, T>(a: &'s w::channel::Receiver<T>) -> std::result::Result<T, w::channel::RecvError> { <w::channel::Receiver<T>>::blocking_recv(a) }
fn f38<'s, T>(a: &'s w::channel::Receiver<T>, b: &mut std::vec::Vec<T>, c: usize) -> usize { <w::channel::Receiver<T>>::blocking_recv_many(a, b, c) }
fn f39<'a, T>(a: Box<&'a w::channel::Receiver<T>>) -> Box<impl ?Sized + std::iter::IntoIterator<Item = T, IntoIter = w::channel::Iter<'a, T>>> { a }
fn f40<T>(a: Box<w::channel::Receiver<T>>) -> Box<impl ?Sized + std::iter::IntoIterator<Item = T, IntoIter = w::channel::IntoIter<T>>> { a }
fn f41<'s, T>(a: &'s w::channel::Sender<T>, b: T) -> std::result::Result<(), w::channel::SendError<T>> { <w::channel::Sender<T>>::blocking_send(a, b) }
fn f42<T>(a: w::oneshot::Receiver<T>) -> std::result::Result<T, w::oneshot::error::RecvError> { <w::oneshot::Receiver<T>>::blocking_recv(a) }
const _: () = { use w::active::on_thread; };
fn f44<F>(a: F) -> std::thread::JoinHandle<F::Output> where F: std::future::Future<Output: std::marker::Send + 'static> + std::marker::Send + 'static { w::active::on_thread(a) }
fn f45<'s, G>(a: &'s w::Condvar, b: G, c: std::time::Duration) -> (G, w::WaitTimeoutResult) where G: w::CondvarGuard { <w::Condvar>::blocking_wait_timeout(a, b, c) }
fn f46<'s, G, F>(a: &'s w::Condvar, b: G, c: std::time::Duration, d: F) -> (G, w::WaitTimeoutResult) where G: w::CondvarGuard, F: std::ops::FnMut(&mut G::Target) -> bool { <w::Condvar>::blocking_wait_timeout_while(a, b, c, d) }
fn f47<This: w::Wait>(a: This) -> This::Output { <This as w::Wait>::blocking(a) }
fn f48<This: w::Wait>(a: This, b: std::time::Duration) -> std::result::Result<This::Output, w::Expired<This::Unspent>> { <This as w::Wait>::blocking_timeout(a, b) }
}
