// Written by `record.py 8b0e871`.

mod with_no_feature {
use wakeline as w;
const _: () = { use w::active; };
const _: () = { use w::active::CallError; };
fn f2(a: w::active::CallError) { match a { w::active::CallError::Stopped {  } => { } w::active::CallError::Interrupted {  } => { } _ => {} } }
fn f3(a: Box<w::active::CallError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
fn f4<F>(a: Box<w::active::CallError>) -> Box<impl ?Sized + std::convert::From<w::active::RequestError<F>>> { a }
const _: () = { use w::active::GivenUp; };
fn f6<F, R>(a: w::active::GivenUp<F, R>) { match a { w::active::GivenUp::NotStarted { 0: f0 } => { let _: F = f0; } w::active::GivenUp::Started { 0: f0 } => { let _: w::oneshot::Receiver<R> = f0; } } }
fn f7<F, R>(a: Box<w::active::GivenUp<F, R>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send, R: std::marker::Send { a }
fn f8<F, R>(a: Box<w::active::GivenUp<F, R>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync, R: std::marker::Send { a }
fn f9<F, R>(a: Box<w::active::GivenUp<F, R>>) -> Box<impl ?Sized + std::marker::Unpin> where F: std::marker::Unpin { a }
fn f10<F, R>(a: Box<w::active::GivenUp<F, R>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::active::NoRoute; };
fn f12<'s, T>(a: &'s w::active::NoRoute<T>) -> usize { <w::active::NoRoute<T>>::index(a) }
fn f13<'s, T>(a: &'s w::active::NoRoute<T>) -> bool { <w::active::NoRoute<T>>::is_closed(a) }
fn f14<T>(a: w::active::NoRoute<T>) -> T { <w::active::NoRoute<T>>::into_inner(a) }
fn f15<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f16<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f17<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f18<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f19<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f20<T: std::clone::Clone>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f21<T: std::marker::Copy>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f22<T: std::cmp::PartialEq>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f23<T: std::cmp::Eq>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f24<T>(a: Box<w::active::NoRoute<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::active::RequestError; };
fn f26<F>(a: w::active::RequestError<F>) { match a { w::active::RequestError::Stopped { 0: f0 } => { let _: F = f0; } w::active::RequestError::Interrupted {  } => { } } }
fn f27<F>(a: w::active::RequestError<F>) -> w::active::RequestError { <w::active::RequestError<F>>::without_request(a) }
fn f28<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send { a }
fn f29<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync { a }
fn f30<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::marker::Unpin> where F: std::marker::Unpin { a }
fn f31<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe { a }
fn f32<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe { a }
fn f33<F: std::clone::Clone>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f34<F: std::marker::Copy>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f35<F>(a: Box<w::active::RequestError<F>>) -> Box<impl ?Sized + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::active::Call; };
fn f37<'a, S: 'static, F, R>(a: w::active::Call<'a, S, F, R>, b: i32) -> w::active::Call<'a, S, F, R> { <w::active::Call<'a, S, F, R>>::priority(a, b) }
fn f38<'a, S: 'static, F, R>(a: w::active::Call<'a, S, F, R>, b: impl std::ops::FnMut(&S) -> bool + std::marker::Send + 'static) -> w::active::Call<'a, S, F, R> { <w::active::Call<'a, S, F, R>>::when(a, b) }
fn f39<'a, S, F, R>(a: Box<w::active::Call<'a, S, F, R>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send, R: std::marker::Send { a }
fn f40<'a, S, F, R>(a: Box<w::active::Call<'a, S, F, R>>) -> Box<impl ?Sized + w::Wait<Unspent = w::active::GivenUp<F, R>> + std::future::Future<Output = std::result::Result<R, w::active::RequestError<F>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::active::Handle; };
fn f42<'s, S: 'static, F, R>(a: &'s w::active::Handle<S>, b: F) -> w::active::Call<'s, S, F, R> where F: std::ops::FnOnce(&mut S) -> R + std::marker::Send + 'static, R: std::marker::Send + 'static { <w::active::Handle<S>>::call(a, b) }
fn f43<'s, S: 'static, F>(a: &'s w::active::Handle<S>, b: F) -> w::active::SendFuture<'s, S, F> where F: std::ops::FnOnce(&mut S) + std::marker::Send + 'static { <w::active::Handle<S>>::send(a, b) }
fn f44<'s, S: 'static, F>(a: &'s w::active::Handle<S>, b: F) -> std::result::Result<(), w::channel::TrySendError<F>> where F: std::ops::FnOnce(&mut S) + std::marker::Send + 'static { <w::active::Handle<S>>::try_send(a, b) }
fn f45<'s, S>(a: &'s w::active::Handle<S>) -> w::active::WeakHandle<S> { <w::active::Handle<S>>::downgrade(a) }
fn f46<'s, S>(a: &'s w::active::Handle<S>) { <w::active::Handle<S>>::stop(a) }
fn f47<'s, S>(a: &'s w::active::Handle<S>) -> bool { <w::active::Handle<S>>::is_stopped(a) }
fn f48<S>(a: Box<w::active::Handle<S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::active::SendFuture; };
fn f50<'a, S: 'static, F>(a: w::active::SendFuture<'a, S, F>, b: i32) -> w::active::SendFuture<'a, S, F> { <w::active::SendFuture<'a, S, F>>::priority(a, b) }
fn f51<'a, S: 'static, F>(a: w::active::SendFuture<'a, S, F>, b: impl std::ops::FnMut(&S) -> bool + std::marker::Send + 'static) -> w::active::SendFuture<'a, S, F> { <w::active::SendFuture<'a, S, F>>::when(a, b) }
fn f52<'a, S, F>(a: Box<w::active::SendFuture<'a, S, F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send { a }
fn f53<'a, S, F>(a: Box<w::active::SendFuture<'a, S, F>>) -> Box<impl ?Sized + w::Wait<Unspent = F> + std::future::Future<Output = std::result::Result<(), w::active::RequestError<F>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::active::WeakHandle; };
fn f55<'s, S>(a: &'s w::active::WeakHandle<S>) -> std::option::Option<w::active::Handle<S>> { <w::active::WeakHandle<S>>::upgrade(a) }
fn f56<S>(a: Box<w::active::WeakHandle<S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::active::object; };
fn f58<S: 'static>(a: S, b: usize) -> (w::active::Handle<S>, impl std::future::Future<Output = S>) { w::active::object(a, b) }
const _: () = { use w::active::Pipeline; };
const fn f60<E>() -> w::active::Pipeline<E> { <w::active::Pipeline<E>>::new() }
async fn f61<E, Earlier, Last>(a: w::active::Pipeline<E, Earlier, Last>) -> std::result::Result<(), E> where w::active::Pipeline<E, Earlier, Last>: std::future::Future<Output = std::result::Result<(), E>> { <w::active::Pipeline<E, Earlier, Last>>::drain_on_error(a).await }
fn f62<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + std::marker::Send> where Earlier: std::marker::Send, Last: std::marker::Send { a }
fn f63<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + std::marker::Sync> where Earlier: std::marker::Sync, Last: std::marker::Sync { a }
fn f64<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where Earlier: std::panic::UnwindSafe, Last: std::panic::UnwindSafe { a }
fn f65<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where Earlier: std::panic::RefUnwindSafe, Last: std::panic::RefUnwindSafe { a }
fn f66<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + Unpin> where E: Unpin, Earlier: Unpin, Last: Unpin, { a }
fn f67<E>(a: Box<w::active::Pipeline<E>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f68<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + futures_core::future::FusedFuture> where w::active::Pipeline<E, Earlier, Last>: std::future::Future { a }
fn f69<E, Earlier, Last>(a: Box<w::active::Pipeline<E, Earlier, Last>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::active::broadcaster; };
fn f71<T: std::clone::Clone>(a: w::channel::Receiver<T>, b: std::vec::Vec<w::channel::Sender<T>>) -> impl std::future::Future<Output = ()> { w::active::broadcaster(a, b) }
const _: () = { use w::active::combiner; };
fn f73<T>(a: std::vec::Vec<w::channel::Receiver<T>>, b: w::channel::Sender<T>) -> impl std::future::Future<Output = ()> { w::active::combiner(a, b) }
const _: () = { use w::active::filter; };
fn f75<T>(a: w::channel::Receiver<T>, b: w::channel::Sender<T>, c: impl std::ops::FnMut(&T) -> bool) -> impl std::future::Future<Output = ()> { w::active::filter(a, b, c) }
const _: () = { use w::active::flat_map; };
fn f77<T, I: std::iter::IntoIterator>(a: w::channel::Receiver<T>, b: w::channel::Sender<I::Item>, c: impl std::ops::AsyncFnMut(T) -> I) -> impl std::future::Future<Output = ()> { w::active::flat_map(a, b, c) }
const _: () = { use w::active::fold; };
fn f79<T, S, E>(a: w::channel::Receiver<T>, b: S, c: impl std::ops::AsyncFnMut(&mut S, T) -> std::result::Result<(), E>) -> impl std::future::Future<Output = std::result::Result<S, E>> { w::active::fold(a, b, c) }
const _: () = { use w::active::for_each; };
fn f81<T>(a: w::channel::Receiver<T>, b: impl std::ops::AsyncFnMut(T)) -> impl std::future::Future<Output = ()> { w::active::for_each(a, b) }
const _: () = { use w::active::map; };
fn f83<T, U>(a: w::channel::Receiver<T>, b: w::channel::Sender<U>, c: impl std::ops::AsyncFnMut(T) -> U) -> impl std::future::Future<Output = ()> { w::active::map(a, b, c) }
const _: () = { use w::active::round_robin; };
fn f85<T>(a: w::channel::Receiver<T>, b: std::vec::Vec<w::channel::Sender<T>>) -> impl std::future::Future<Output = ()> { w::active::round_robin(a, b) }
const _: () = { use w::active::router; };
fn f87<T>(a: w::channel::Receiver<T>, b: std::vec::Vec<w::channel::Sender<T>>, c: impl std::ops::FnMut(&T) -> usize) -> impl std::future::Future<Output = std::result::Result<(), w::active::NoRoute<T>>> { w::active::router(a, b, c) }
const _: () = { use w::active::selector; };
fn f89<T>(a: std::vec::Vec<w::channel::Receiver<T>>, b: w::channel::Sender<T>, c: impl std::ops::FnMut(std::option::Option<(usize, &T)>) -> usize) -> impl std::future::Future<Output = std::result::Result<(), w::active::NoRoute>> { w::active::selector(a, b, c) }
const _: () = { use w::active::sink; };
fn f91<T, E>(a: w::channel::Receiver<T>, b: impl std::ops::AsyncFnMut(T) -> std::result::Result<(), E>) -> impl std::future::Future<Output = std::result::Result<(), E>> { w::active::sink(a, b) }
const _: () = { use w::active::source; };
fn f93<T>(a: impl std::iter::IntoIterator<Item = T>, b: w::channel::Sender<T>) -> impl std::future::Future<Output = ()> { w::active::source(a, b) }
const _: () = { use w::active::source_stream; };
fn f95<T>(a: impl futures_core::stream::Stream<Item = T>, b: w::channel::Sender<T>) -> impl std::future::Future<Output = ()> { w::active::source_stream(a, b) }
const _: () = { use w::active::transform; };
fn f97<T, U, E>(a: w::channel::Receiver<T>, b: w::channel::Sender<U>, c: impl std::ops::AsyncFnMut(T) -> std::result::Result<U, E>) -> impl std::future::Future<Output = std::result::Result<(), E>> { w::active::transform(a, b, c) }
const _: () = { use w::active::workers; };
fn f99<T, U, E>(a: usize, b: w::channel::Receiver<T>, c: w::channel::Sender<U>, d: impl std::ops::AsyncFnMut(T) -> std::result::Result<U, E> + std::clone::Clone) -> impl std::future::Future<Output = std::result::Result<(), E>> { w::active::workers(a, b, c, d) }
const _: () = { use w::active::spawnable; };
fn f101<T>(a: impl std::future::Future<Output = T> + std::marker::Send) -> impl std::future::Future<Output = T> + std::marker::Send { w::active::spawnable(a) }
const _: () = { use w::fifo; };
const _: () = { use w::fifo::futures; };
const _: () = { use w::fifo::futures::Notified; };
const _: () = { use w::futures::Notified; };
fn f106<'s, 'a>(a: std::pin::Pin<&'s mut w::futures::Notified<'a>>) -> bool { <w::futures::Notified<'a>>::enable(a) }
fn f107<'a>(a: Box<w::futures::Notified<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::futures::OwnedNotified; };
const _: () = { use w::futures::OwnedNotified; };
fn f110<'s>(a: std::pin::Pin<&'s mut w::futures::OwnedNotified>) -> bool { <w::futures::OwnedNotified>::enable(a) }
fn f111(a: Box<w::futures::OwnedNotified>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::broadcast; };
const _: () = { use w::broadcast; };
const _: () = { use w::fifo::broadcast::error; };
const _: () = { use w::broadcast::error; };
const _: () = { use w::fifo::broadcast::error::TrySendError; };
const _: () = { use w::broadcast::error::TrySendError; };
const _: () = { use w::channel::TrySendError; };
fn f119<T>(a: w::channel::TrySendError<T>) { match a { w::channel::TrySendError::Full { 0: f0 } => { let _: T = f0; } w::channel::TrySendError::Closed { 0: f0 } => { let _: T = f0; } } }
fn f120<T>(a: w::channel::TrySendError<T>) -> T { <w::channel::TrySendError<T>>::into_inner(a) }
fn f121<'s, T>(a: &'s w::channel::TrySendError<T>) -> bool { <w::channel::TrySendError<T>>::is_full(a) }
fn f122<'s, T>(a: &'s w::channel::TrySendError<T>) -> bool { <w::channel::TrySendError<T>>::is_closed(a) }
fn f123<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f124<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f125<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f126<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f127<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f128<T: std::clone::Clone>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f129<T: std::marker::Copy>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f130<T: std::cmp::PartialEq>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f131<T: std::cmp::Eq>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f132<T>(a: Box<w::channel::TrySendError<T>>) -> Box<impl ?Sized + std::convert::From<w::channel::SendError<T>> + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::broadcast::error::SendError; };
const _: () = { use w::broadcast::error::SendError; };
fn f135<T>(a: w::broadcast::error::SendError<T>) { match a { w::broadcast::error::SendError { 0: f0 } => { let _: T = f0; } } }
fn f136<T>(a: w::broadcast::error::SendError<T>) -> T { <w::broadcast::error::SendError<T>>::into_inner(a) }
fn f137<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f138<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f139<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f140<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f141<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f142<T: std::clone::Clone>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f143<T: std::marker::Copy>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f144<T: std::cmp::PartialEq>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f145<T: std::cmp::Eq>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f146<T>(a: Box<w::broadcast::error::SendError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::broadcast::error::RecvError; };
const _: () = { use w::broadcast::error::RecvError; };
fn f149(a: w::broadcast::error::RecvError) { match a { w::broadcast::error::RecvError::Closed {  } => { } w::broadcast::error::RecvError::Lagged { 0: f0 } => { let _: u64 = f0; } } }
fn f150(a: Box<w::broadcast::error::RecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::broadcast::error::TryRecvError; };
const _: () = { use w::broadcast::error::TryRecvError; };
fn f153(a: w::broadcast::error::TryRecvError) { match a { w::broadcast::error::TryRecvError::Empty {  } => { } w::broadcast::error::TryRecvError::Closed {  } => { } w::broadcast::error::TryRecvError::Lagged { 0: f0 } => { let _: u64 = f0; } } }
fn f154(a: Box<w::broadcast::error::TryRecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::broadcast::error::BroadcastStreamRecvError; };
const _: () = { use w::broadcast::error::BroadcastStreamRecvError; };
fn f157(a: w::broadcast::error::BroadcastStreamRecvError) { match a { w::broadcast::error::BroadcastStreamRecvError::Lagged { 0: f0 } => { let _: u64 = f0; } } }
fn f158(a: Box<w::broadcast::error::BroadcastStreamRecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::broadcast::LosslessSend; };
const _: () = { use w::broadcast::LosslessSend; };
fn f161<'a, T>(a: Box<w::broadcast::LosslessSend<'a, T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f162<'a, T>(a: Box<w::broadcast::LosslessSend<'a, T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f163<'a, T>(a: Box<w::broadcast::LosslessSend<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f164<'a, T>(a: Box<w::broadcast::LosslessSend<'a, T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f165<'a, T>(a: Box<w::broadcast::LosslessSend<'a, T>>) -> Box<impl ?Sized + w::Wait<Unspent = T> + std::future::Future<Output = std::result::Result<usize, w::broadcast::error::SendError<T>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::broadcast::LosslessSender; };
const _: () = { use w::broadcast::LosslessSender; };
fn f168<T>(a: usize) -> w::broadcast::LosslessSender<T> { <w::broadcast::LosslessSender<T>>::new(a) }
fn f169<'s, T>(a: &'s w::broadcast::LosslessSender<T>, b: T) -> w::broadcast::LosslessSend<'s, T> { <w::broadcast::LosslessSender<T>>::send(a, b) }
fn f170<'s, T>(a: &'s w::broadcast::LosslessSender<T>, b: T) -> std::result::Result<usize, w::channel::TrySendError<T>> { <w::broadcast::LosslessSender<T>>::try_send(a, b) }
fn f171<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> w::broadcast::Receiver<T> { <w::broadcast::LosslessSender<T>>::subscribe(a) }
fn f172<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> w::broadcast::Closed<'s, T> { <w::broadcast::LosslessSender<T>>::closed(a) }
fn f173<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> usize { <w::broadcast::LosslessSender<T>>::len(a) }
fn f174<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> bool { <w::broadcast::LosslessSender<T>>::is_empty(a) }
fn f175<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> usize { <w::broadcast::LosslessSender<T>>::receiver_count(a) }
fn f176<'s, T>(a: &'s w::broadcast::LosslessSender<T>) -> usize { <w::broadcast::LosslessSender<T>>::strong_count(a) }
fn f177<'s, T>(a: &'s w::broadcast::LosslessSender<T>, b: &w::broadcast::LosslessSender<T>) -> bool { <w::broadcast::LosslessSender<T>>::same_channel(a, b) }
fn f178<T>(a: Box<w::broadcast::LosslessSender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f179<T>(a: Box<w::broadcast::LosslessSender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::fifo::broadcast::Receiver; };
const _: () = { use w::broadcast::Receiver; };
fn f182<'s, T>(a: &'s w::broadcast::Receiver<T>) -> w::broadcast::Receiver<T> { <w::broadcast::Receiver<T>>::resubscribe(a) }
fn f183<'s, T>(a: &'s w::broadcast::Receiver<T>) -> usize { <w::broadcast::Receiver<T>>::len(a) }
fn f184<'s, T>(a: &'s w::broadcast::Receiver<T>) -> bool { <w::broadcast::Receiver<T>>::is_empty(a) }
fn f185<'s, T>(a: &'s w::broadcast::Receiver<T>) -> bool { <w::broadcast::Receiver<T>>::is_closed(a) }
fn f186<'s, T>(a: &'s w::broadcast::Receiver<T>) -> usize { <w::broadcast::Receiver<T>>::sender_strong_count(a) }
fn f187<'s, T>(a: &'s w::broadcast::Receiver<T>) -> usize { <w::broadcast::Receiver<T>>::sender_weak_count(a) }
fn f188<'s, T>(a: &'s w::broadcast::Receiver<T>, b: &w::broadcast::Receiver<T>) -> bool { <w::broadcast::Receiver<T>>::same_channel(a, b) }
fn f189<'s, T: std::clone::Clone>(a: &'s mut w::broadcast::Receiver<T>) -> w::broadcast::Recv<'s, T> { <w::broadcast::Receiver<T>>::recv(a) }
fn f190<'s, T: std::clone::Clone>(a: &'s mut w::broadcast::Receiver<T>) -> std::result::Result<T, w::broadcast::error::TryRecvError> { <w::broadcast::Receiver<T>>::try_recv(a) }
fn f191<T>(a: Box<w::broadcast::Receiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f192<T>(a: Box<w::broadcast::Receiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
fn f193<T>(a: Box<w::broadcast::BroadcastStream<T>>) -> Box<impl ?Sized + std::convert::From<w::broadcast::Receiver<T>> + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::fifo::broadcast::Recv; };
const _: () = { use w::broadcast::Recv; };
fn f196<'a, T>(a: Box<w::broadcast::Recv<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f197<'a, T>(a: Box<w::broadcast::Recv<'a, T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> { a }
fn f198<'a, T: std::clone::Clone>(a: Box<w::broadcast::Recv<'a, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<T, w::broadcast::error::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::broadcast::Closed; };
const _: () = { use w::broadcast::Closed; };
fn f201<'a, T>(a: Box<w::broadcast::Closed<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f202<'a, T>(a: Box<w::broadcast::Closed<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::broadcast::Sender; };
const _: () = { use w::broadcast::Sender; };
fn f205<T>(a: usize) -> w::broadcast::Sender<T> { <w::broadcast::Sender<T>>::new(a) }
fn f206<'s, T>(a: &'s w::broadcast::Sender<T>, b: T) -> std::result::Result<usize, w::broadcast::error::SendError<T>> { <w::broadcast::Sender<T>>::send(a, b) }
fn f207<'s, T>(a: &'s w::broadcast::Sender<T>) -> w::broadcast::Receiver<T> { <w::broadcast::Sender<T>>::subscribe(a) }
fn f208<'s, T>(a: &'s w::broadcast::Sender<T>) -> w::broadcast::Closed<'s, T> { <w::broadcast::Sender<T>>::closed(a) }
fn f209<'s, T>(a: &'s w::broadcast::Sender<T>) -> w::broadcast::WeakSender<T> { <w::broadcast::Sender<T>>::downgrade(a) }
fn f210<'s, T>(a: &'s w::broadcast::Sender<T>) -> usize { <w::broadcast::Sender<T>>::len(a) }
fn f211<'s, T>(a: &'s w::broadcast::Sender<T>) -> bool { <w::broadcast::Sender<T>>::is_empty(a) }
fn f212<'s, T>(a: &'s w::broadcast::Sender<T>) -> usize { <w::broadcast::Sender<T>>::receiver_count(a) }
fn f213<'s, T>(a: &'s w::broadcast::Sender<T>) -> usize { <w::broadcast::Sender<T>>::strong_count(a) }
fn f214<'s, T>(a: &'s w::broadcast::Sender<T>) -> usize { <w::broadcast::Sender<T>>::weak_count(a) }
fn f215<'s, T>(a: &'s w::broadcast::Sender<T>, b: &w::broadcast::Sender<T>) -> bool { <w::broadcast::Sender<T>>::same_channel(a, b) }
fn f216<T>(a: Box<w::broadcast::Sender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f217<T>(a: Box<w::broadcast::Sender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::fifo::broadcast::WeakSender; };
const _: () = { use w::broadcast::WeakSender; };
fn f220<'s, T>(a: &'s w::broadcast::WeakSender<T>) -> std::option::Option<w::broadcast::Sender<T>> { <w::broadcast::WeakSender<T>>::upgrade(a) }
fn f221<'s, T>(a: &'s w::broadcast::WeakSender<T>) -> usize { <w::broadcast::WeakSender<T>>::strong_count(a) }
fn f222<'s, T>(a: &'s w::broadcast::WeakSender<T>) -> usize { <w::broadcast::WeakSender<T>>::weak_count(a) }
fn f223<T>(a: Box<w::broadcast::WeakSender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f224<T>(a: Box<w::broadcast::WeakSender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::fifo::broadcast::BroadcastStream; };
const _: () = { use w::broadcast::BroadcastStream; };
fn f227<T>(a: w::broadcast::Receiver<T>) -> w::broadcast::BroadcastStream<T> { <w::broadcast::BroadcastStream<T>>::new(a) }
fn f228<T>(a: Box<w::broadcast::BroadcastStream<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f229<T: std::clone::Clone>(a: Box<w::broadcast::BroadcastStream<T>>) -> Box<impl ?Sized + futures_core::stream::Stream<Item = std::result::Result<T, w::broadcast::error::BroadcastStreamRecvError>> + futures_core::stream::FusedStream> { a }
const _: () = { use w::fifo::broadcast::channel; };
const _: () = { use w::broadcast::channel; };
fn f232<T: std::clone::Clone>(a: usize) -> (w::broadcast::Sender<T>, w::broadcast::Receiver<T>) { w::broadcast::channel(a) }
const _: () = { use w::fifo::broadcast::lossless; };
const _: () = { use w::broadcast::lossless; };
fn f235<T: std::clone::Clone>(a: usize) -> (w::broadcast::LosslessSender<T>, w::broadcast::Receiver<T>) { w::broadcast::lossless(a) }
const _: () = { use w::fifo::mpsc; };
const _: () = { use w::mpsc; };
const _: () = { use w::fifo::mpsc::error; };
const _: () = { use w::mpsc::error; };
const _: () = { use w::fifo::mpsc::error::SendError; };
const _: () = { use w::mpsc::error::SendError; };
fn f242<T>(a: w::mpsc::error::SendError<T>) { match a { w::mpsc::error::SendError { 0: f0 } => { let _: T = f0; } } }
fn f243<T>(a: Box<w::mpsc::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f244<T>(a: Box<w::mpsc::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f245<T>(a: Box<w::mpsc::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f246<T>(a: Box<w::mpsc::error::SendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f247<T>(a: Box<w::mpsc::error::SendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f248<T: std::clone::Clone>(a: Box<w::mpsc::error::SendError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f249<T: std::marker::Copy>(a: Box<w::mpsc::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f250<T: std::cmp::PartialEq>(a: Box<w::mpsc::error::SendError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f251<T: std::cmp::Eq>(a: Box<w::mpsc::error::SendError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f252<T>(a: Box<w::mpsc::error::SendError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
fn f253<T>(a: Box<w::mpsc::error::TrySendError<T>>) -> Box<impl ?Sized + std::convert::From<w::mpsc::error::SendError<T>> + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::mpsc::error::TrySendError; };
const _: () = { use w::mpsc::error::TrySendError; };
fn f256<T>(a: w::mpsc::error::TrySendError<T>) { match a { w::mpsc::error::TrySendError::Full { 0: f0 } => { let _: T = f0; } w::mpsc::error::TrySendError::Closed { 0: f0 } => { let _: T = f0; } } }
fn f257<T>(a: w::mpsc::error::TrySendError<T>) -> T { <w::mpsc::error::TrySendError<T>>::into_inner(a) }
fn f258<T>(a: Box<w::mpsc::error::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f259<T>(a: Box<w::mpsc::error::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f260<T>(a: Box<w::mpsc::error::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f261<T>(a: Box<w::mpsc::error::TrySendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f262<T>(a: Box<w::mpsc::error::TrySendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f263<T: std::clone::Clone>(a: Box<w::mpsc::error::TrySendError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f264<T: std::marker::Copy>(a: Box<w::mpsc::error::TrySendError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f265<T: std::cmp::PartialEq>(a: Box<w::mpsc::error::TrySendError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f266<T: std::cmp::Eq>(a: Box<w::mpsc::error::TrySendError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
const _: () = { use w::fifo::mpsc::error::TryRecvError; };
const _: () = { use w::mpsc::error::TryRecvError; };
fn f269(a: w::mpsc::error::TryRecvError) { match a { w::mpsc::error::TryRecvError::Empty {  } => { } w::mpsc::error::TryRecvError::Disconnected {  } => { } } }
fn f270(a: Box<w::mpsc::error::TryRecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::mpsc::OwnedPermit; };
const _: () = { use w::mpsc::OwnedPermit; };
fn f273<T>(a: w::mpsc::OwnedPermit<T>, b: T) -> w::mpsc::Sender<T> { <w::mpsc::OwnedPermit<T>>::send(a, b) }
fn f274<T>(a: w::mpsc::OwnedPermit<T>) -> w::mpsc::Sender<T> { <w::mpsc::OwnedPermit<T>>::release(a) }
fn f275<'s, T>(a: &'s w::mpsc::OwnedPermit<T>, b: &w::mpsc::OwnedPermit<T>) -> bool { <w::mpsc::OwnedPermit<T>>::same_channel(a, b) }
fn f276<'s, T>(a: &'s w::mpsc::OwnedPermit<T>, b: &w::mpsc::Sender<T>) -> bool { <w::mpsc::OwnedPermit<T>>::same_channel_as_sender(a, b) }
fn f277<T>(a: Box<w::mpsc::OwnedPermit<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f278<T>(a: Box<w::mpsc::OwnedPermit<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::Permit; };
const _: () = { use w::mpsc::Permit; };
fn f281<T>(a: w::mpsc::Permit<'_, T>, b: T) { <w::mpsc::Permit<'_, T>>::send(a, b) }
fn f282<'a, T>(a: Box<w::mpsc::Permit<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f283<'a, T>(a: Box<w::mpsc::Permit<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f284<T>(a: Box<w::mpsc::Permit<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::PermitIterator; };
const _: () = { use w::mpsc::PermitIterator; };
fn f287<'a, T>(a: Box<w::mpsc::PermitIterator<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f288<'a, T>(a: Box<w::mpsc::PermitIterator<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::iter::Iterator<Item = w::mpsc::Permit<'a, T>>> { a }
fn f289<T>(a: Box<w::mpsc::PermitIterator<'_, T>>) -> Box<impl ?Sized + std::iter::ExactSizeIterator + std::iter::FusedIterator + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::PollSendError; };
const _: () = { use w::mpsc::PollSendError; };
fn f292<T>(a: w::mpsc::PollSendError<T>) -> std::option::Option<T> { <w::mpsc::PollSendError<T>>::into_inner(a) }
fn f293<T>(a: Box<w::mpsc::PollSendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f294<T>(a: Box<w::mpsc::PollSendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f295<T>(a: Box<w::mpsc::PollSendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f296<T>(a: Box<w::mpsc::PollSendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f297<T>(a: Box<w::mpsc::PollSendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f298<T>(a: Box<w::mpsc::PollSendError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::mpsc::PollSender; };
const _: () = { use w::mpsc::PollSender; };
fn f301<T>(a: w::mpsc::Sender<T>) -> w::mpsc::PollSender<T> { <w::mpsc::PollSender<T>>::new(a) }
fn f302<'s, T>(a: &'s mut w::mpsc::PollSender<T>, b: &mut std::task::Context<'_>) -> std::task::Poll<std::result::Result<(), w::mpsc::PollSendError<T>>> { <w::mpsc::PollSender<T>>::poll_reserve(a, b) }
fn f303<'s, T>(a: &'s mut w::mpsc::PollSender<T>, b: T) -> std::result::Result<(), w::mpsc::PollSendError<T>> { <w::mpsc::PollSender<T>>::send_item(a, b) }
fn f304<'s, T>(a: &'s w::mpsc::PollSender<T>) -> bool { <w::mpsc::PollSender<T>>::is_closed(a) }
fn f305<'s, T>(a: &'s w::mpsc::PollSender<T>) -> std::option::Option<&'s w::mpsc::Sender<T>> { <w::mpsc::PollSender<T>>::get_ref(a) }
fn f306<'s, T>(a: &'s mut w::mpsc::PollSender<T>) { <w::mpsc::PollSender<T>>::close(a) }
fn f307<'s, T>(a: &'s mut w::mpsc::PollSender<T>) -> bool { <w::mpsc::PollSender<T>>::abort_send(a) }
fn f308<T>(a: Box<w::mpsc::PollSender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f309<T>(a: Box<w::mpsc::PollSender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + futures_sink::Sink<T, Error = w::mpsc::PollSendError<T>> + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::Receiver; };
const _: () = { use w::mpsc::Receiver; };
fn f312<'s, T>(a: &'s mut w::mpsc::Receiver<T>) -> w::mpsc::Recv<'s, T> { <w::mpsc::Receiver<T>>::recv(a) }
fn f313<'a, T>(a: &'a mut w::mpsc::Receiver<T>, b: &'a mut std::vec::Vec<T>, c: usize) -> w::mpsc::RecvMany<'a, T> { <w::mpsc::Receiver<T>>::recv_many(a, b, c) }
fn f314<'s, T>(a: &'s mut w::mpsc::Receiver<T>) -> std::result::Result<T, w::mpsc::error::TryRecvError> { <w::mpsc::Receiver<T>>::try_recv(a) }
fn f315<'s, T>(a: &'s mut w::mpsc::Receiver<T>, b: &mut std::task::Context<'_>) -> std::task::Poll<std::option::Option<T>> { <w::mpsc::Receiver<T>>::poll_recv(a, b) }
fn f316<'s, T>(a: &'s mut w::mpsc::Receiver<T>, b: &mut std::task::Context<'_>, c: &mut std::vec::Vec<T>, d: usize) -> std::task::Poll<usize> { <w::mpsc::Receiver<T>>::poll_recv_many(a, b, c, d) }
fn f317<'s, T>(a: &'s mut w::mpsc::Receiver<T>) { <w::mpsc::Receiver<T>>::close(a) }
fn f318<'s, T>(a: &'s w::mpsc::Receiver<T>) -> bool { <w::mpsc::Receiver<T>>::is_closed(a) }
fn f319<'s, T>(a: &'s w::mpsc::Receiver<T>) -> bool { <w::mpsc::Receiver<T>>::is_empty(a) }
fn f320<'s, T>(a: &'s w::mpsc::Receiver<T>) -> usize { <w::mpsc::Receiver<T>>::len(a) }
fn f321<'s, T>(a: &'s w::mpsc::Receiver<T>) -> usize { <w::mpsc::Receiver<T>>::sender_strong_count(a) }
fn f322<'s, T>(a: &'s w::mpsc::Receiver<T>) -> usize { <w::mpsc::Receiver<T>>::sender_weak_count(a) }
fn f323<'s, T>(a: &'s w::mpsc::Receiver<T>) -> usize { <w::mpsc::Receiver<T>>::capacity(a) }
fn f324<'s, T>(a: &'s w::mpsc::Receiver<T>) -> usize { <w::mpsc::Receiver<T>>::max_capacity(a) }
fn f325<T>(a: Box<w::mpsc::Receiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f326<T>(a: Box<w::mpsc::Receiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + futures_core::stream::Stream<Item = T> + futures_core::stream::FusedStream + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::Recv; };
const _: () = { use w::mpsc::Recv; };
fn f329<'a, T>(a: Box<w::mpsc::Recv<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f330<'a, T>(a: Box<w::mpsc::Recv<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = std::option::Option<T>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::UnboundedReceiver; };
const _: () = { use w::mpsc::UnboundedReceiver; };
fn f333<'s, T>(a: &'s mut w::mpsc::UnboundedReceiver<T>) -> w::mpsc::Recv<'s, T> { <w::mpsc::UnboundedReceiver<T>>::recv(a) }
fn f334<'a, T>(a: &'a mut w::mpsc::UnboundedReceiver<T>, b: &'a mut std::vec::Vec<T>, c: usize) -> w::mpsc::RecvMany<'a, T> { <w::mpsc::UnboundedReceiver<T>>::recv_many(a, b, c) }
fn f335<'s, T>(a: &'s mut w::mpsc::UnboundedReceiver<T>) -> std::result::Result<T, w::mpsc::error::TryRecvError> { <w::mpsc::UnboundedReceiver<T>>::try_recv(a) }
fn f336<'s, T>(a: &'s mut w::mpsc::UnboundedReceiver<T>, b: &mut std::task::Context<'_>) -> std::task::Poll<std::option::Option<T>> { <w::mpsc::UnboundedReceiver<T>>::poll_recv(a, b) }
fn f337<'s, T>(a: &'s mut w::mpsc::UnboundedReceiver<T>, b: &mut std::task::Context<'_>, c: &mut std::vec::Vec<T>, d: usize) -> std::task::Poll<usize> { <w::mpsc::UnboundedReceiver<T>>::poll_recv_many(a, b, c, d) }
fn f338<'s, T>(a: &'s mut w::mpsc::UnboundedReceiver<T>) { <w::mpsc::UnboundedReceiver<T>>::close(a) }
fn f339<'s, T>(a: &'s w::mpsc::UnboundedReceiver<T>) -> bool { <w::mpsc::UnboundedReceiver<T>>::is_closed(a) }
fn f340<'s, T>(a: &'s w::mpsc::UnboundedReceiver<T>) -> bool { <w::mpsc::UnboundedReceiver<T>>::is_empty(a) }
fn f341<'s, T>(a: &'s w::mpsc::UnboundedReceiver<T>) -> usize { <w::mpsc::UnboundedReceiver<T>>::len(a) }
fn f342<'s, T>(a: &'s w::mpsc::UnboundedReceiver<T>) -> usize { <w::mpsc::UnboundedReceiver<T>>::sender_strong_count(a) }
fn f343<'s, T>(a: &'s w::mpsc::UnboundedReceiver<T>) -> usize { <w::mpsc::UnboundedReceiver<T>>::sender_weak_count(a) }
fn f344<T>(a: Box<w::mpsc::UnboundedReceiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f345<T>(a: Box<w::mpsc::UnboundedReceiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + futures_core::stream::Stream<Item = T> + futures_core::stream::FusedStream + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::Reserve; };
const _: () = { use w::mpsc::Reserve; };
fn f348<'a, T>(a: Box<w::mpsc::Reserve<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f349<'a, T>(a: Box<w::mpsc::Reserve<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<w::mpsc::Permit<'a, T>, w::mpsc::error::SendError<()>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::ReserveMany; };
const _: () = { use w::mpsc::ReserveMany; };
fn f352<'a, T>(a: Box<w::mpsc::ReserveMany<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f353<'a, T>(a: Box<w::mpsc::ReserveMany<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<w::mpsc::PermitIterator<'a, T>, w::mpsc::error::SendError<()>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::ReserveOwned; };
const _: () = { use w::mpsc::ReserveOwned; };
fn f356<T>(a: Box<w::mpsc::ReserveOwned<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f357<T>(a: Box<w::mpsc::ReserveOwned<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = w::mpsc::Sender<T>> + std::future::Future<Output = std::result::Result<w::mpsc::OwnedPermit<T>, w::mpsc::error::SendError<()>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::SendFuture; };
const _: () = { use w::mpsc::SendFuture; };
fn f360<'a, T>(a: Box<w::mpsc::SendFuture<'a, T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f361<'a, T>(a: Box<w::mpsc::SendFuture<'a, T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f362<'a, T>(a: Box<w::mpsc::SendFuture<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f363<'a, T>(a: Box<w::mpsc::SendFuture<'a, T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f364<'a, T>(a: Box<w::mpsc::SendFuture<'a, T>>) -> Box<impl ?Sized + w::Wait<Unspent = T> + std::future::Future<Output = std::result::Result<(), w::mpsc::error::SendError<T>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::Sender; };
const _: () = { use w::mpsc::Sender; };
fn f367<'s, T>(a: &'s w::mpsc::Sender<T>, b: T) -> w::mpsc::SendFuture<'s, T> { <w::mpsc::Sender<T>>::send(a, b) }
fn f368<'s, T>(a: &'s w::mpsc::Sender<T>, b: T) -> std::result::Result<(), w::mpsc::error::TrySendError<T>> { <w::mpsc::Sender<T>>::try_send(a, b) }
fn f369<'s, T>(a: &'s w::mpsc::Sender<T>) -> w::mpsc::Reserve<'s, T> { <w::mpsc::Sender<T>>::reserve(a) }
fn f370<'s, T>(a: &'s w::mpsc::Sender<T>, b: usize) -> w::mpsc::ReserveMany<'s, T> { <w::mpsc::Sender<T>>::reserve_many(a, b) }
fn f371<T>(a: w::mpsc::Sender<T>) -> w::mpsc::ReserveOwned<T> { <w::mpsc::Sender<T>>::reserve_owned(a) }
fn f372<'s, T>(a: &'s w::mpsc::Sender<T>) -> std::result::Result<w::mpsc::Permit<'s, T>, w::mpsc::error::TrySendError<()>> { <w::mpsc::Sender<T>>::try_reserve(a) }
fn f373<'s, T>(a: &'s w::mpsc::Sender<T>, b: usize) -> std::result::Result<w::mpsc::PermitIterator<'s, T>, w::mpsc::error::TrySendError<()>> { <w::mpsc::Sender<T>>::try_reserve_many(a, b) }
fn f374<T>(a: w::mpsc::Sender<T>) -> std::result::Result<w::mpsc::OwnedPermit<T>, w::mpsc::error::TrySendError<w::mpsc::Sender<T>>> { <w::mpsc::Sender<T>>::try_reserve_owned(a) }
fn f375<'s, T>(a: &'s w::mpsc::Sender<T>) -> usize { <w::mpsc::Sender<T>>::capacity(a) }
fn f376<'s, T>(a: &'s w::mpsc::Sender<T>) -> usize { <w::mpsc::Sender<T>>::max_capacity(a) }
fn f377<'s, T>(a: &'s w::mpsc::Sender<T>) -> w::mpsc::Closed<'s, T> { <w::mpsc::Sender<T>>::closed(a) }
fn f378<'s, T>(a: &'s w::mpsc::Sender<T>) -> bool { <w::mpsc::Sender<T>>::is_closed(a) }
fn f379<'s, T>(a: &'s w::mpsc::Sender<T>, b: &w::mpsc::Sender<T>) -> bool { <w::mpsc::Sender<T>>::same_channel(a, b) }
fn f380<'s, T>(a: &'s w::mpsc::Sender<T>) -> w::mpsc::WeakSender<T> { <w::mpsc::Sender<T>>::downgrade(a) }
fn f381<'s, T>(a: &'s w::mpsc::Sender<T>) -> usize { <w::mpsc::Sender<T>>::strong_count(a) }
fn f382<'s, T>(a: &'s w::mpsc::Sender<T>) -> usize { <w::mpsc::Sender<T>>::weak_count(a) }
fn f383<T>(a: Box<w::mpsc::Sender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f384<T>(a: Box<w::mpsc::Sender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::UnboundedSender; };
const _: () = { use w::mpsc::UnboundedSender; };
fn f387<'s, T>(a: &'s w::mpsc::UnboundedSender<T>, b: T) -> std::result::Result<(), w::mpsc::error::SendError<T>> { <w::mpsc::UnboundedSender<T>>::send(a, b) }
fn f388<'s, T>(a: &'s w::mpsc::UnboundedSender<T>) -> w::mpsc::Closed<'s, T> { <w::mpsc::UnboundedSender<T>>::closed(a) }
fn f389<'s, T>(a: &'s w::mpsc::UnboundedSender<T>) -> bool { <w::mpsc::UnboundedSender<T>>::is_closed(a) }
fn f390<'s, T>(a: &'s w::mpsc::UnboundedSender<T>, b: &w::mpsc::UnboundedSender<T>) -> bool { <w::mpsc::UnboundedSender<T>>::same_channel(a, b) }
fn f391<'s, T>(a: &'s w::mpsc::UnboundedSender<T>) -> w::mpsc::WeakUnboundedSender<T> { <w::mpsc::UnboundedSender<T>>::downgrade(a) }
fn f392<'s, T>(a: &'s w::mpsc::UnboundedSender<T>) -> usize { <w::mpsc::UnboundedSender<T>>::strong_count(a) }
fn f393<'s, T>(a: &'s w::mpsc::UnboundedSender<T>) -> usize { <w::mpsc::UnboundedSender<T>>::weak_count(a) }
fn f394<T>(a: Box<w::mpsc::UnboundedSender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f395<T>(a: Box<w::mpsc::UnboundedSender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::WeakSender; };
const _: () = { use w::mpsc::WeakSender; };
fn f398<'s, T>(a: &'s w::mpsc::WeakSender<T>) -> std::option::Option<w::mpsc::Sender<T>> { <w::mpsc::WeakSender<T>>::upgrade(a) }
fn f399<'s, T>(a: &'s w::mpsc::WeakSender<T>) -> usize { <w::mpsc::WeakSender<T>>::strong_count(a) }
fn f400<'s, T>(a: &'s w::mpsc::WeakSender<T>) -> usize { <w::mpsc::WeakSender<T>>::weak_count(a) }
fn f401<T>(a: Box<w::mpsc::WeakSender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f402<T>(a: Box<w::mpsc::WeakSender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::WeakUnboundedSender; };
const _: () = { use w::mpsc::WeakUnboundedSender; };
fn f405<'s, T>(a: &'s w::mpsc::WeakUnboundedSender<T>) -> std::option::Option<w::mpsc::UnboundedSender<T>> { <w::mpsc::WeakUnboundedSender<T>>::upgrade(a) }
fn f406<'s, T>(a: &'s w::mpsc::WeakUnboundedSender<T>) -> usize { <w::mpsc::WeakUnboundedSender<T>>::strong_count(a) }
fn f407<'s, T>(a: &'s w::mpsc::WeakUnboundedSender<T>) -> usize { <w::mpsc::WeakUnboundedSender<T>>::weak_count(a) }
fn f408<T>(a: Box<w::mpsc::WeakUnboundedSender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f409<T>(a: Box<w::mpsc::WeakUnboundedSender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::Closed; };
const _: () = { use w::channel::Closed; };
const _: () = { use w::mpsc::Closed; };
fn f413<'a, T>(a: Box<w::mpsc::Closed<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f414<'a, T>(a: Box<w::mpsc::Closed<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::RecvMany; };
const _: () = { use w::channel::RecvMany; };
const _: () = { use w::mpsc::RecvMany; };
fn f418<'a, T>(a: Box<w::mpsc::RecvMany<'a, T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f419<'a, T>(a: Box<w::mpsc::RecvMany<'a, T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f420<'a, T>(a: Box<w::mpsc::RecvMany<'a, T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f421<'a, T>(a: Box<w::mpsc::RecvMany<'a, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = usize> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::mpsc::channel; };
const _: () = { use w::mpsc::channel; };
fn f424<T>(a: usize) -> (w::mpsc::Sender<T>, w::mpsc::Receiver<T>) { w::mpsc::channel(a) }
const _: () = { use w::fifo::mpsc::unbounded_channel; };
const _: () = { use w::mpsc::unbounded_channel; };
fn f427<T>() -> (w::mpsc::UnboundedSender<T>, w::mpsc::UnboundedReceiver<T>) { w::mpsc::unbounded_channel() }
const _: () = { use w::fifo::oneshot; };
const _: () = { use w::oneshot; };
const _: () = { use w::fifo::oneshot::error; };
const _: () = { use w::oneshot::error; };
const _: () = { use w::fifo::oneshot::error::RecvError; };
const _: () = { use w::oneshot::error::RecvError; };
fn f434(a: Box<w::oneshot::error::RecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::oneshot::error::TryRecvError; };
const _: () = { use w::oneshot::error::TryRecvError; };
fn f437(a: w::oneshot::error::TryRecvError) { match a { w::oneshot::error::TryRecvError::Empty {  } => { } w::oneshot::error::TryRecvError::Closed {  } => { } } }
fn f438(a: Box<w::oneshot::error::TryRecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::oneshot::Receiver; };
const _: () = { use w::oneshot::Receiver; };
fn f441<'s, T>(a: &'s mut w::oneshot::Receiver<T>) -> w::oneshot::Recv<'s, T> { <w::oneshot::Receiver<T>>::recv(a) }
fn f442<'s, T>(a: &'s mut w::oneshot::Receiver<T>) -> std::result::Result<T, w::oneshot::error::TryRecvError> { <w::oneshot::Receiver<T>>::try_recv(a) }
fn f443<'s, T>(a: &'s mut w::oneshot::Receiver<T>) { <w::oneshot::Receiver<T>>::close(a) }
fn f444<'s, T>(a: &'s w::oneshot::Receiver<T>) -> bool { <w::oneshot::Receiver<T>>::is_terminated(a) }
fn f445<'s, T>(a: &'s w::oneshot::Receiver<T>) -> bool { <w::oneshot::Receiver<T>>::is_empty(a) }
fn f446<T>(a: Box<w::oneshot::Receiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f447<T>(a: Box<w::oneshot::Receiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + w::Wait<Unspent = w::oneshot::Receiver<T>> + std::future::Future<Output = std::result::Result<T, w::oneshot::error::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::oneshot::Recv; };
const _: () = { use w::oneshot::Recv; };
fn f450<'a, T>(a: Box<w::oneshot::Recv<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f451<'a, T>(a: Box<w::oneshot::Recv<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<T, w::oneshot::error::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::oneshot::Closed; };
const _: () = { use w::oneshot::Closed; };
fn f454<'a, T>(a: Box<w::oneshot::Closed<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f455<'a, T>(a: Box<w::oneshot::Closed<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::oneshot::Sender; };
const _: () = { use w::oneshot::Sender; };
fn f458<T>(a: w::oneshot::Sender<T>, b: T) -> std::result::Result<(), T> { <w::oneshot::Sender<T>>::send(a, b) }
fn f459<'s, T>(a: &'s mut w::oneshot::Sender<T>) -> w::oneshot::Closed<'s, T> { <w::oneshot::Sender<T>>::closed(a) }
fn f460<'s, T>(a: &'s w::oneshot::Sender<T>) -> bool { <w::oneshot::Sender<T>>::is_closed(a) }
fn f461<'s, T>(a: &'s mut w::oneshot::Sender<T>, b: &mut std::task::Context<'_>) -> std::task::Poll<()> { <w::oneshot::Sender<T>>::poll_closed(a, b) }
fn f462<T>(a: Box<w::oneshot::Sender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f463<T>(a: Box<w::oneshot::Sender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::fmt::Debug> { a }
const _: () = { use w::fifo::oneshot::channel; };
const _: () = { use w::oneshot::channel; };
fn f466<T>() -> (w::oneshot::Sender<T>, w::oneshot::Receiver<T>) { w::oneshot::channel() }
const _: () = { use w::fifo::watch; };
const _: () = { use w::watch; };
const _: () = { use w::fifo::watch::error; };
const _: () = { use w::watch::error; };
const _: () = { use w::fifo::watch::error::SendError; };
const _: () = { use w::watch::error::SendError; };
fn f473<T>(a: w::watch::error::SendError<T>) { match a { w::watch::error::SendError { 0: f0 } => { let _: T = f0; } } }
fn f474<T>(a: w::watch::error::SendError<T>) -> T { <w::watch::error::SendError<T>>::into_inner(a) }
fn f475<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f476<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f477<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f478<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f479<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f480<T: std::clone::Clone>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f481<T: std::marker::Copy>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f482<T: std::cmp::PartialEq>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f483<T: std::cmp::Eq>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f484<T>(a: Box<w::watch::error::SendError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::watch::error::RecvError; };
const _: () = { use w::watch::error::RecvError; };
fn f487(a: Box<w::watch::error::RecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::watch::Receiver; };
const _: () = { use w::watch::Receiver; };
fn f490<'s, T>(a: &'s w::watch::Receiver<T>) -> w::watch::Ref<'s, T> { <w::watch::Receiver<T>>::borrow(a) }
fn f491<'s, T>(a: &'s mut w::watch::Receiver<T>) -> w::watch::Ref<'s, T> { <w::watch::Receiver<T>>::borrow_and_update(a) }
fn f492<'s, T>(a: &'s mut w::watch::Receiver<T>) -> w::watch::Changed<'s> { <w::watch::Receiver<T>>::changed(a) }
fn f493<'s, T, F: std::ops::FnMut(&T) -> bool>(a: &'s mut w::watch::Receiver<T>, b: F) -> w::watch::WaitFor<'s, T, F> { <w::watch::Receiver<T>>::wait_for(a, b) }
fn f494<'s, T>(a: &'s w::watch::Receiver<T>) -> std::result::Result<bool, w::watch::error::RecvError> { <w::watch::Receiver<T>>::has_changed(a) }
fn f495<'s, T>(a: &'s mut w::watch::Receiver<T>) { <w::watch::Receiver<T>>::mark_changed(a) }
fn f496<'s, T>(a: &'s mut w::watch::Receiver<T>) { <w::watch::Receiver<T>>::mark_unchanged(a) }
fn f497<'s, T>(a: &'s w::watch::Receiver<T>) -> bool { <w::watch::Receiver<T>>::is_closed(a) }
fn f498<'s, T>(a: &'s w::watch::Receiver<T>, b: &w::watch::Receiver<T>) -> bool { <w::watch::Receiver<T>>::same_channel(a, b) }
fn f499<T>(a: Box<w::watch::Receiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send + std::marker::Sync { a }
fn f500<T>(a: Box<w::watch::Receiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
fn f501<T>(a: Box<w::watch::WatchStream<T>>) -> Box<impl ?Sized + std::convert::From<w::watch::Receiver<T>> + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::fifo::watch::Ref; };
const _: () = { use w::watch::Ref; };
fn f504<'s, 'a, T>(a: &'s w::watch::Ref<'a, T>) -> bool { <w::watch::Ref<'a, T>>::has_changed(a) }
fn f505<'a, T>(a: Box<w::watch::Ref<'a, T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f506<'a, T>(a: Box<w::watch::Ref<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin> { a }
fn f507<'a, T>(a: Box<w::watch::Ref<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f508<T>(a: Box<w::watch::Ref<'_, T>>) -> Box<impl ?Sized + std::ops::Deref<Target = T>> { a }
fn f509<T: std::fmt::Debug>(a: Box<w::watch::Ref<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::fifo::watch::Sender; };
const _: () = { use w::watch::Sender; };
fn f512<T>(a: T) -> w::watch::Sender<T> { <w::watch::Sender<T>>::new(a) }
fn f513<'s, T>(a: &'s w::watch::Sender<T>, b: T) -> std::result::Result<(), w::watch::error::SendError<T>> { <w::watch::Sender<T>>::send(a, b) }
fn f514<'s, T>(a: &'s w::watch::Sender<T>, b: T) -> T { <w::watch::Sender<T>>::send_replace(a, b) }
fn f515<'s, T, F: std::ops::FnOnce(&mut T)>(a: &'s w::watch::Sender<T>, b: F) { <w::watch::Sender<T>>::send_modify(a, b) }
fn f516<'s, T, F: std::ops::FnOnce(&mut T) -> bool>(a: &'s w::watch::Sender<T>, b: F) -> bool { <w::watch::Sender<T>>::send_if_modified(a, b) }
fn f517<'s, T>(a: &'s w::watch::Sender<T>) -> w::watch::Ref<'s, T> { <w::watch::Sender<T>>::borrow(a) }
fn f518<'s, T>(a: &'s w::watch::Sender<T>) -> w::watch::Receiver<T> { <w::watch::Sender<T>>::subscribe(a) }
fn f519<'s, T>(a: &'s w::watch::Sender<T>) -> w::watch::Closed<'s> { <w::watch::Sender<T>>::closed(a) }
fn f520<'s, T>(a: &'s w::watch::Sender<T>) -> bool { <w::watch::Sender<T>>::is_closed(a) }
fn f521<'s, T>(a: &'s w::watch::Sender<T>) -> usize { <w::watch::Sender<T>>::receiver_count(a) }
fn f522<'s, T>(a: &'s w::watch::Sender<T>) -> usize { <w::watch::Sender<T>>::sender_count(a) }
fn f523<'s, T>(a: &'s w::watch::Sender<T>, b: &w::watch::Sender<T>) -> bool { <w::watch::Sender<T>>::same_channel(a, b) }
fn f524<T>(a: Box<w::watch::Sender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send + std::marker::Sync { a }
fn f525<T>(a: Box<w::watch::Sender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
fn f526<T: std::default::Default>(a: Box<w::watch::Sender<T>>) -> Box<impl ?Sized + std::default::Default> { a }
const _: () = { use w::fifo::watch::WatchStream; };
const _: () = { use w::watch::WatchStream; };
fn f529<T>(a: w::watch::Receiver<T>) -> w::watch::WatchStream<T> { <w::watch::WatchStream<T>>::new(a) }
fn f530<T>(a: w::watch::Receiver<T>) -> w::watch::WatchStream<T> { <w::watch::WatchStream<T>>::from_changes(a) }
fn f531<T>(a: Box<w::watch::WatchStream<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send + std::marker::Sync { a }
fn f532<T: std::clone::Clone>(a: Box<w::watch::WatchStream<T>>) -> Box<impl ?Sized + futures_core::stream::Stream<Item = T> + futures_core::stream::FusedStream> { a }
const _: () = { use w::fifo::watch::Changed; };
const _: () = { use w::watch::Changed; };
fn f535<'a>(a: Box<w::watch::Changed<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<(), w::watch::error::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::watch::Closed; };
const _: () = { use w::watch::Closed; };
fn f538<'a>(a: Box<w::watch::Closed<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::watch::WaitFor; };
const _: () = { use w::watch::WaitFor; };
fn f541<'a, T, F>(a: Box<w::watch::WaitFor<'a, T, F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send, T: std::marker::Send + std::marker::Sync { a }
fn f542<'a, T, F>(a: Box<w::watch::WaitFor<'a, T, F>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync, T: std::marker::Send + std::marker::Sync { a }
fn f543<'a, T, F>(a: Box<w::watch::WaitFor<'a, T, F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe { a }
fn f544<'a, T, F>(a: Box<w::watch::WaitFor<'a, T, F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<w::watch::Ref<'a, T>, w::watch::error::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::fifo::watch::channel; };
const _: () = { use w::watch::channel; };
fn f547<T>(a: T) -> (w::watch::Sender<T>, w::watch::Receiver<T>) { w::watch::channel(a) }
const _: () = { use w::fifo::TryLockError; };
const _: () = { use w::TryLockError; };
fn f550(a: Box<w::TryLockError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::AcquireError; };
const _: () = { use w::AcquireError; };
fn f553(a: Box<w::AcquireError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::TryAcquireError; };
const _: () = { use w::TryAcquireError; };
fn f556(a: w::TryAcquireError) { match a { w::TryAcquireError::Closed {  } => { } w::TryAcquireError::NoPermits {  } => { } } }
fn f557(a: Box<w::TryAcquireError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::Barrier; };
const _: () = { use w::Barrier; };
const fn f560(a: usize) -> w::Barrier { <w::Barrier>::new(a) }
fn f561<'s>(a: &'s w::Barrier) -> w::futures::BarrierWait<'s> { <w::Barrier>::wait(a) }
fn f562(a: Box<w::Barrier>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::fifo::BarrierWaitResult; };
const _: () = { use w::BarrierWaitResult; };
fn f565<'s>(a: &'s w::BarrierWaitResult) -> bool { <w::BarrierWaitResult>::is_leader(a) }
fn f566<'s>(a: &'s w::BarrierWaitResult) -> u64 { <w::BarrierWaitResult>::generation(a) }
fn f567(a: Box<w::BarrierWaitResult>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug> { a }
const _: () = { use w::fifo::Notify; };
const _: () = { use w::Notify; };
const fn f570() -> w::Notify { <w::Notify>::new() }
const fn f571() -> w::Notify { <w::Notify>::const_new() }
fn f572<'s>(a: &'s w::Notify) -> w::futures::Notified<'s> { <w::Notify>::notified(a) }
fn f573(a: std::sync::Arc<w::Notify>) -> w::futures::OwnedNotified { <w::Notify>::notified_owned(a) }
fn f574<'s>(a: &'s w::Notify) { <w::Notify>::notify_one(a) }
fn f575<'s>(a: &'s w::Notify) { <w::Notify>::notify_last(a) }
fn f576<'s>(a: &'s w::Notify) { <w::Notify>::notify_waiters(a) }
fn f577(a: Box<w::Notify>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::fifo::OnceCell; };
const _: () = { use w::OnceCell; };
const fn f580<T>() -> w::OnceCell<T> { <w::OnceCell<T>>::new() }
const fn f581<T>(a: std::option::Option<T>) -> w::OnceCell<T> { <w::OnceCell<T>>::new_with(a) }
const fn f582<T>() -> w::OnceCell<T> { <w::OnceCell<T>>::const_new() }
const fn f583<T>(a: T) -> w::OnceCell<T> { <w::OnceCell<T>>::const_new_with(a) }
fn f584<'s, T>(a: &'s w::OnceCell<T>) -> bool { <w::OnceCell<T>>::initialized(a) }
fn f585<'s, T>(a: &'s w::OnceCell<T>) -> std::option::Option<&'s T> { <w::OnceCell<T>>::get(a) }
fn f586<'s, T>(a: &'s mut w::OnceCell<T>) -> std::option::Option<&'s mut T> { <w::OnceCell<T>>::get_mut(a) }
fn f587<'s, T>(a: &'s w::OnceCell<T>, b: T) -> std::result::Result<(), w::SetError<T>> { <w::OnceCell<T>>::set(a, b) }
fn f588<'s, T, F, Fut>(a: &'s w::OnceCell<T>, b: F) -> w::futures::GetOrInit<'s, T, F, Fut> where F: std::ops::FnOnce() -> Fut, Fut: std::future::Future<Output = T> { <w::OnceCell<T>>::get_or_init(a, b) }
fn f589<'s, T, E, F, Fut>(a: &'s w::OnceCell<T>, b: F) -> w::futures::GetOrTryInit<'s, T, E, F, Fut> where F: std::ops::FnOnce() -> Fut, Fut: std::future::Future<Output = std::result::Result<T, E>> { <w::OnceCell<T>>::get_or_try_init(a, b) }
fn f590<'s, T>(a: &'s w::OnceCell<T>) -> w::futures::OnceCellWait<'s, T> { <w::OnceCell<T>>::wait(a) }
fn f591<T>(a: w::OnceCell<T>) -> std::option::Option<T> { <w::OnceCell<T>>::into_inner(a) }
fn f592<'s, T>(a: &'s mut w::OnceCell<T>) -> std::option::Option<T> { <w::OnceCell<T>>::take(a) }
fn f593<T>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f594<T>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Send + std::marker::Sync { a }
fn f595<T>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f596<T>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f597<T>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f598<T>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::default::Default + std::convert::From<T>> { a }
fn f599<T: std::clone::Clone>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f600<T: std::cmp::PartialEq>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f601<T: std::cmp::Eq>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f602<T: std::fmt::Debug>(a: Box<w::OnceCell<T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::fifo::SetError; };
const _: () = { use w::SetError; };
fn f605<T>(a: w::SetError<T>) { match a { w::SetError::AlreadyInitializedError { 0: f0 } => { let _: T = f0; } w::SetError::InitializingError { 0: f0 } => { let _: T = f0; } } }
fn f606<'s, T>(a: &'s w::SetError<T>) -> bool { <w::SetError<T>>::is_already_init_err(a) }
fn f607<'s, T>(a: &'s w::SetError<T>) -> bool { <w::SetError<T>>::is_initializing_err(a) }
fn f608<T>(a: w::SetError<T>) -> T { <w::SetError<T>>::into_inner(a) }
fn f609<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f610<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f611<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f612<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f613<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f614<T: std::clone::Clone>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f615<T: std::marker::Copy>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f616<T: std::fmt::Debug>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::error::Error> { a }
fn f617<T: std::cmp::PartialEq>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f618<T: std::cmp::Eq>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f619<T>(a: Box<w::SetError<T>>) -> Box<impl ?Sized + std::fmt::Display> { a }
const _: () = { use w::fifo::SetOnce; };
const _: () = { use w::SetOnce; };
const fn f622<T>() -> w::SetOnce<T> { <w::SetOnce<T>>::new() }
const fn f623<T>(a: std::option::Option<T>) -> w::SetOnce<T> { <w::SetOnce<T>>::new_with(a) }
const fn f624<T>() -> w::SetOnce<T> { <w::SetOnce<T>>::const_new() }
const fn f625<T>(a: T) -> w::SetOnce<T> { <w::SetOnce<T>>::const_new_with(a) }
fn f626<'s, T>(a: &'s w::SetOnce<T>) -> bool { <w::SetOnce<T>>::initialized(a) }
fn f627<'s, T>(a: &'s w::SetOnce<T>) -> std::option::Option<&'s T> { <w::SetOnce<T>>::get(a) }
fn f628<'s, T>(a: &'s w::SetOnce<T>, b: T) -> std::result::Result<(), w::SetOnceError<T>> { <w::SetOnce<T>>::set(a, b) }
fn f629<'s, T>(a: &'s w::SetOnce<T>) -> w::futures::SetOnceWait<'s, T> { <w::SetOnce<T>>::wait(a) }
fn f630<T>(a: w::SetOnce<T>) -> std::option::Option<T> { <w::SetOnce<T>>::into_inner(a) }
fn f631<T>(a: Box<w::SetOnce<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f632<T>(a: Box<w::SetOnce<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f633<T>(a: Box<w::SetOnce<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f634<T: std::marker::Send + std::marker::Sync>(a: Box<w::SetOnce<T>>) -> Box<impl ?Sized + std::marker::Sync> { a }
fn f635<T: std::panic::RefUnwindSafe + std::panic::UnwindSafe>(a: Box<w::SetOnce<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> { a }
fn f636<T>(a: Box<w::SetOnce<T>>) -> Box<impl ?Sized + std::default::Default + std::convert::From<T>> { a }
fn f637<T: std::clone::Clone>(a: Box<w::SetOnce<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f638<T: std::cmp::PartialEq>(a: Box<w::SetOnce<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f639<T: std::cmp::Eq>(a: Box<w::SetOnce<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f640<T: std::fmt::Debug>(a: Box<w::SetOnce<T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::fifo::SetOnceError; };
const _: () = { use w::SetOnceError; };
fn f643<T>(a: w::SetOnceError<T>) { match a { w::SetOnceError { 0: f0 } => { let _: T = f0; } } }
fn f644<T>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f645<T>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f646<T>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f647<T>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f648<T>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f649<T: std::clone::Clone>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f650<T: std::marker::Copy>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f651<T: std::fmt::Debug>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::error::Error> { a }
fn f652<T: std::cmp::PartialEq>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f653<T: std::cmp::Eq>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f654<T>(a: Box<w::SetOnceError<T>>) -> Box<impl ?Sized + std::fmt::Display> { a }
const _: () = { use w::fifo::Mutex; };
fn f656<T>(a: w::fifo::Mutex<T>) -> w::policy::GenericMutex<T, w::policy::Fifo> { a }
const _: () = { use w::fifo::MutexGuard; };
fn f658<'a, T>(a: w::fifo::MutexGuard<'a, T>) -> w::MutexGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedMutexGuard; };
fn f660<T>(a: w::fifo::OwnedMutexGuard<T>) -> w::OwnedMutexGuard<T, w::policy::Fifo> { a }
const _: () = { use w::fifo::MappedMutexGuard; };
fn f662<'a, T>(a: w::fifo::MappedMutexGuard<'a, T>) -> w::MappedMutexGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedMappedMutexGuard; };
fn f664<T, U>(a: w::fifo::OwnedMappedMutexGuard<T, U>) -> w::OwnedMappedMutexGuard<T, U, w::policy::Fifo> { a }
const _: () = { use w::fifo::Semaphore; };
fn f666(a: w::fifo::Semaphore) -> w::policy::GenericSemaphore<w::policy::Fifo> { a }
const _: () = { use w::fifo::SemaphorePermit; };
fn f668<'a>(a: w::fifo::SemaphorePermit<'a>) -> w::SemaphorePermit<'a, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedSemaphorePermit; };
fn f670(a: w::fifo::OwnedSemaphorePermit) -> w::OwnedSemaphorePermit<w::policy::Fifo> { a }
const _: () = { use w::fifo::PollSemaphore; };
fn f672(a: w::fifo::PollSemaphore) -> w::PollSemaphore<w::policy::Fifo> { a }
const _: () = { use w::fifo::RwLock; };
fn f674<T>(a: w::fifo::RwLock<T>) -> w::policy::GenericRwLock<T, w::policy::Fifo> { a }
const _: () = { use w::fifo::RwLockReadGuard; };
fn f676<'a, T>(a: w::fifo::RwLockReadGuard<'a, T>) -> w::RwLockReadGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedRwLockReadGuard; };
fn f678<T, U>(a: w::fifo::OwnedRwLockReadGuard<T, U>) -> w::OwnedRwLockReadGuard<T, U, w::policy::Fifo> { a }
const _: () = { use w::fifo::RwLockWriteGuard; };
fn f680<'a, T>(a: w::fifo::RwLockWriteGuard<'a, T>) -> w::RwLockWriteGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedRwLockWriteGuard; };
fn f682<T>(a: w::fifo::OwnedRwLockWriteGuard<T>) -> w::OwnedRwLockWriteGuard<T, w::policy::Fifo> { a }
const _: () = { use w::fifo::RwLockMappedWriteGuard; };
fn f684<'a, T>(a: w::fifo::RwLockMappedWriteGuard<'a, T>) -> w::RwLockMappedWriteGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedRwLockMappedWriteGuard; };
fn f686<T, U>(a: w::fifo::OwnedRwLockMappedWriteGuard<T, U>) -> w::OwnedRwLockMappedWriteGuard<T, U, w::policy::Fifo> { a }
const _: () = { use w::fifo::RwLockUpgradableReadGuard; };
fn f688<'a, T>(a: w::fifo::RwLockUpgradableReadGuard<'a, T>) -> w::RwLockUpgradableReadGuard<'a, T, w::policy::Fifo> { a }
const _: () = { use w::fifo::OwnedRwLockUpgradableReadGuard; };
fn f690<T>(a: w::fifo::OwnedRwLockUpgradableReadGuard<T>) -> w::OwnedRwLockUpgradableReadGuard<T, w::policy::Fifo> { a }
const _: () = { use w::futures; };
const _: () = { use w::futures::CondvarWait; };
fn f693<'a, G: w::CondvarGuard, F>(a: Box<w::futures::CondvarWait<'a, G, F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = G> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::MonitorWait; };
fn f695<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f696<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f697<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f698<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f699<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f700<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f701<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f702<'a, T>(a: Box<w::futures::MonitorWait<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f703<'a, T, D: w::policy::Discipline>(a: Box<w::futures::MonitorWait<'a, T, D>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = w::MonitorGuard<'a, T, D>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::EnterSwitch; };
fn f705<'a, S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitch<'a, S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<w::LightSwitchGuard<'a, S>, w::AcquireError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f706<'a, S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitch<'a, S>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where S: std::panic::UnwindSafe + std::panic::RefUnwindSafe { a }
fn f707<'a, S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitch<'a, S>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where S: std::panic::RefUnwindSafe { a }
const _: () = { use w::futures::EnterSwitchOwned; };
fn f709<S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitchOwned<S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<w::OwnedLightSwitchGuard<S>, w::AcquireError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f710<S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitchOwned<S>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where S: std::panic::UnwindSafe + std::panic::RefUnwindSafe { a }
fn f711<S: w::policy::SemaphoreRef>(a: Box<w::futures::EnterSwitchOwned<S>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where S: std::panic::RefUnwindSafe { a }
const _: () = { use w::futures::LockAll; };
fn f713<S: w::MutexSet>(a: Box<w::futures::LockAll<S>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = <S as w::MutexSet>::Guards> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::Lock; };
fn f715<'a, T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::futures::Lock<'a, T, P>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = w::MutexGuard<'a, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::LockOwned; };
fn f717<T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::futures::LockOwned<T, P>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = w::OwnedMutexGuard<T, P>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::ReentrantLock; };
fn f719<'a, T: ?std::marker::Sized>(a: Box<w::futures::ReentrantLock<'a, T>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = w::ReentrantMutexGuard<'a, T>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::Read; };
fn f721<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::Read<'a, T, P>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = w::RwLockReadGuard<'a, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::ReadOwned; };
fn f723<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::ReadOwned<T, P>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = w::OwnedRwLockReadGuard<T, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::UpgradableRead; };
fn f725<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::UpgradableRead<'a, T, P>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = w::RwLockUpgradableReadGuard<'a, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::UpgradableReadOwned; };
fn f727<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::UpgradableReadOwned<T, P>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = w::OwnedRwLockUpgradableReadGuard<T, P>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::Upgrade; };
fn f729<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::Upgrade<'a, T, P>>) -> Box<impl ?Sized + w::Wait<Unspent = w::RwLockUpgradableReadGuard<'a, T, P>> + std::future::Future<Output = w::RwLockWriteGuard<'a, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::UpgradeOwned; };
fn f731<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::UpgradeOwned<T, P>>) -> Box<impl ?Sized + w::Wait<Unspent = w::OwnedRwLockUpgradableReadGuard<T, P>> + std::future::Future<Output = w::OwnedRwLockWriteGuard<T, P>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::Write; };
fn f733<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::Write<'a, T, P>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = w::RwLockWriteGuard<'a, T, P>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::WriteOwned; };
fn f735<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::futures::WriteOwned<T, P>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = w::OwnedRwLockWriteGuard<T, P>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::Acquire; };
fn f737<'a>(a: Box<w::futures::Acquire<'a, w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f738<'a>(a: Box<w::futures::Acquire<'a, w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f739<'a, P: w::policy::Policy>(a: Box<w::futures::Acquire<'a, P>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<w::SemaphorePermit<'a, P>, w::AcquireError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::AcquireOwned; };
fn f741(a: Box<w::futures::AcquireOwned<w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f742(a: Box<w::futures::AcquireOwned<w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f743<P: w::policy::Policy>(a: Box<w::futures::AcquireOwned<P>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<w::OwnedSemaphorePermit<P>, w::AcquireError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::BarrierWait; };
fn f745<'a>(a: Box<w::futures::BarrierWait<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = w::BarrierWaitResult> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::Exchange; };
fn f747<'a, T>(a: Box<w::futures::Exchange<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f748<'a, T>(a: Box<w::futures::Exchange<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = T> + std::future::Future<Output = T> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::PhaserWait; };
fn f750<'a>(a: Box<w::futures::PhaserWait<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = u64> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::RunUntilCancelled; };
fn f752<'a, F>(a: Box<w::futures::RunUntilCancelled<'a, F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send { a }
fn f753<'a, F>(a: Box<w::futures::RunUntilCancelled<'a, F>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync { a }
fn f754<'a, F>(a: Box<w::futures::RunUntilCancelled<'a, F>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe { a }
fn f755<'a, F>(a: Box<w::futures::RunUntilCancelled<'a, F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe { a }
fn f756<'a, F: std::future::Future>(a: Box<w::futures::RunUntilCancelled<'a, F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = std::option::Option<<F as std::future::Future>::Output>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::RunUntilCancelledOwned; };
fn f758<F>(a: Box<w::futures::RunUntilCancelledOwned<F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send { a }
fn f759<F>(a: Box<w::futures::RunUntilCancelledOwned<F>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync { a }
fn f760<F>(a: Box<w::futures::RunUntilCancelledOwned<F>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe { a }
fn f761<F>(a: Box<w::futures::RunUntilCancelledOwned<F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe { a }
fn f762<F: std::future::Future>(a: Box<w::futures::RunUntilCancelledOwned<F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = std::option::Option<<F as std::future::Future>::Output>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::WaitForCancellationFuture; };
fn f764<'a>(a: Box<w::futures::WaitForCancellationFuture<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::WaitForCancellationFutureOwned; };
fn f766(a: Box<w::futures::WaitForCancellationFutureOwned>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::CountdownLatchWait; };
fn f768<'a>(a: Box<w::futures::CountdownLatchWait<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::CountdownLatchWaitOwned; };
fn f770(a: Box<w::futures::CountdownLatchWaitOwned>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::EventWait; };
fn f772<'a>(a: Box<w::futures::EventWait<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::LatchWait; };
fn f774<'a>(a: Box<w::futures::LatchWait<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::LatchWaitOwned; };
fn f776(a: Box<w::futures::LatchWaitOwned>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::GetOrInit; };
fn f778<'a, T, F, Fut>(a: Box<w::futures::GetOrInit<'a, T, F, Fut>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send, Fut: std::marker::Send, T: std::marker::Send + std::marker::Sync { a }
fn f779<'a, T, F, Fut>(a: Box<w::futures::GetOrInit<'a, T, F, Fut>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync, Fut: std::marker::Sync, T: std::marker::Send + std::marker::Sync { a }
fn f780<'a, T, F, Fut>(a: Box<w::futures::GetOrInit<'a, T, F, Fut>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe, Fut: std::panic::UnwindSafe, T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f781<'a, T, F, Fut>(a: Box<w::futures::GetOrInit<'a, T, F, Fut>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe, Fut: std::panic::RefUnwindSafe, T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f782<'a, T, F, Fut>(a: Box<w::futures::GetOrInit<'a, T, F, Fut>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = &'a T> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::GetOrTryInit; };
fn f784<'a, T, E, F, Fut>(a: Box<w::futures::GetOrTryInit<'a, T, E, F, Fut>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send, Fut: std::marker::Send, T: std::marker::Send + std::marker::Sync { a }
fn f785<'a, T, E, F, Fut>(a: Box<w::futures::GetOrTryInit<'a, T, E, F, Fut>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync, Fut: std::marker::Sync, T: std::marker::Send + std::marker::Sync { a }
fn f786<'a, T, E, F, Fut>(a: Box<w::futures::GetOrTryInit<'a, T, E, F, Fut>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe, Fut: std::panic::UnwindSafe, T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f787<'a, T, E, F, Fut>(a: Box<w::futures::GetOrTryInit<'a, T, E, F, Fut>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe, Fut: std::panic::RefUnwindSafe, T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f788<'a, T, E, F, Fut>(a: Box<w::futures::GetOrTryInit<'a, T, E, F, Fut>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<&'a T, E>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::OnceCellWait; };
fn f790<'a, T>(a: Box<w::futures::OnceCellWait<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send + std::marker::Sync { a }
fn f791<'a, T>(a: Box<w::futures::OnceCellWait<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + w::Wait<Unspent = ()> + std::future::Future<Output = &'a T> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f792<'a, T>(a: Box<w::futures::OnceCellWait<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
const _: () = { use w::futures::SetOnceWait; };
fn f794<'a, T>(a: Box<w::futures::SetOnceWait<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send + std::marker::Sync { a }
fn f795<'a, T>(a: Box<w::futures::SetOnceWait<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + w::Wait<Unspent = ()> + std::future::Future<Output = &'a T> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f796<'a, T>(a: Box<w::futures::SetOnceWait<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
const _: () = { use w::futures::SingleFlightRun; };
fn f798<'a, K, V, F, Fut>(a: Box<w::futures::SingleFlightRun<'a, K, V, F, Fut>>) -> Box<impl ?Sized + std::marker::Send> where K: std::marker::Send + std::marker::Sync, F: std::marker::Send, Fut: std::marker::Send, V: std::marker::Send + std::marker::Sync { a }
fn f799<'a, K, V, F, Fut>(a: Box<w::futures::SingleFlightRun<'a, K, V, F, Fut>>) -> Box<impl ?Sized + std::marker::Sync> where K: std::marker::Sync + std::marker::Send, F: std::marker::Sync, Fut: std::marker::Sync, V: std::marker::Send + std::marker::Sync { a }
fn f800<'a, K, V, F, Fut>(a: Box<w::futures::SingleFlightRun<'a, K, V, F, Fut>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where K: std::panic::UnwindSafe + std::panic::RefUnwindSafe, F: std::panic::UnwindSafe, Fut: std::panic::UnwindSafe, V: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f801<'a, K, V, F, Fut>(a: Box<w::futures::SingleFlightRun<'a, K, V, F, Fut>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where K: std::panic::RefUnwindSafe, F: std::panic::RefUnwindSafe, Fut: std::panic::RefUnwindSafe, V: std::panic::RefUnwindSafe + std::panic::UnwindSafe { a }
fn f802<'a, K: std::hash::Hash + std::cmp::Eq, V: std::clone::Clone, F, Fut>(a: Box<w::futures::SingleFlightRun<'a, K, V, F, Fut>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = V> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::WaitGroupWait; };
fn f804<'a>(a: Box<w::futures::WaitGroupWait<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::WaitGroupWaitOwned; };
fn f806(a: Box<w::futures::WaitGroupWaitOwned>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::Until; };
fn f808<W, F>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + std::marker::Send> where W: std::marker::Send, F: std::marker::Send { a }
fn f809<W, F>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + std::marker::Sync> where W: std::marker::Sync, F: std::marker::Sync { a }
fn f810<W, F>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where W: std::panic::UnwindSafe, F: std::panic::UnwindSafe { a }
fn f811<W, F>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where W: std::panic::RefUnwindSafe, F: std::panic::RefUnwindSafe { a }
fn f812<W, F>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + Unpin> where W: Unpin, F: Unpin, { a }
fn f813<W: w::Wait, F: std::future::Future>(a: Box<w::futures::Until<W, F>>) -> Box<impl ?Sized + w::Wait<Unspent = <W as w::Wait>::Unspent> + std::future::Future<Output = std::result::Result<<W as std::future::Future>::Output, w::Expired<<W as w::Wait>::Unspent>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::policy; };
const _: () = { use w::policy::Discipline; };
fn f816(a: Box<w::policy::Mesa>) -> Box<impl ?Sized + w::policy::Discipline + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
fn f817(a: Box<w::policy::Hoare>) -> Box<impl ?Sized + w::policy::Discipline + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::policy::GenericMonitor; };
const fn f819<T, D: w::policy::Discipline>(a: T) -> w::policy::GenericMonitor<T, D> { <w::policy::GenericMonitor<T, D>>::new(a) }
fn f820<'s, T, D: w::policy::Discipline>(a: &'s w::policy::GenericMonitor<T, D>) -> w::futures::MonitorWait<'s, T, D> { <w::policy::GenericMonitor<T, D>>::enter(a) }
fn f821<'s, T, D: w::policy::Discipline>(a: &'s w::policy::GenericMonitor<T, D>) -> std::result::Result<w::MonitorGuard<'s, T, D>, w::TryLockError> { <w::policy::GenericMonitor<T, D>>::try_enter(a) }
fn f822<'s, T, D: w::policy::Discipline, F>(a: &'s w::policy::GenericMonitor<T, D>, b: F) -> w::futures::MonitorWait<'s, T, D> where F: std::ops::FnMut(&T) -> bool + std::marker::Send + 'static { <w::policy::GenericMonitor<T, D>>::when(a, b) }
fn f823<'s, T, D: w::policy::Discipline>(a: &'s mut w::policy::GenericMonitor<T, D>) -> &'s mut T { <w::policy::GenericMonitor<T, D>>::get_mut(a) }
fn f824<T, D: w::policy::Discipline>(a: w::policy::GenericMonitor<T, D>) -> T { <w::policy::GenericMonitor<T, D>>::into_inner(a) }
fn f825<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f826<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f827<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f828<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f829<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f830<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f831<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> { a }
fn f832<T>(a: Box<w::policy::GenericMonitor<T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> { a }
fn f833<T, D: w::policy::Discipline>(a: Box<w::policy::GenericMonitor<T, D>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
fn f834<T: std::default::Default, D: w::policy::Discipline>(a: Box<w::policy::GenericMonitor<T, D>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f835<T: std::fmt::Debug, D: w::policy::Discipline>(a: Box<w::policy::GenericMonitor<T, D>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::policy::Hoare; };
const _: () = { use w::policy::Mesa; };
const _: () = { use w::policy::SemaphoreRef; };
fn f839<P: w::policy::Policy>(a: Box<&w::policy::GenericSemaphore<P>>) -> Box<impl ?Sized + w::policy::SemaphoreRef> { a }
fn f840<P: w::policy::Policy>(a: Box<std::sync::Arc<w::policy::GenericSemaphore<P>>>) -> Box<impl ?Sized + w::policy::SemaphoreRef> { a }
fn f841<T: ?std::marker::Sized + std::marker::Send, P: w::policy::Policy>(a: Box<&w::policy::GenericMutex<T, P>>) -> Box<impl ?Sized + w::policy::SemaphoreRef> { a }
fn f842<T: ?std::marker::Sized + std::marker::Send, P: w::policy::Policy>(a: Box<std::sync::Arc<w::policy::GenericMutex<T, P>>>) -> Box<impl ?Sized + w::policy::SemaphoreRef> { a }
const _: () = { use w::policy::GenericMutex; };
const fn f844<T>(a: T) -> w::policy::GenericMutex<T, w::policy::Barging> { <w::policy::GenericMutex<T, w::policy::Barging>>::new(a) }
const fn f845<T>(a: T) -> w::policy::GenericMutex<T, w::policy::Barging> { <w::policy::GenericMutex<T, w::policy::Barging>>::const_new(a) }
const fn f846<T>(a: T) -> w::policy::GenericMutex<T, w::policy::Fifo> { <w::policy::GenericMutex<T, w::policy::Fifo>>::new(a) }
const fn f847<T>(a: T) -> w::policy::GenericMutex<T, w::policy::Fifo> { <w::policy::GenericMutex<T, w::policy::Fifo>>::const_new(a) }
fn f848<T, P: w::policy::Policy>(a: w::policy::GenericMutex<T, P>) -> T { <w::policy::GenericMutex<T, P>>::into_inner(a) }
fn f849<'s, T: ?std::marker::Sized, P: w::policy::Policy>(a: &'s w::policy::GenericMutex<T, P>) -> w::futures::Lock<'s, T, P> { <w::policy::GenericMutex<T, P>>::lock(a) }
fn f850<T: ?std::marker::Sized, P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericMutex<T, P>>) -> w::futures::LockOwned<T, P> { <w::policy::GenericMutex<T, P>>::lock_owned(a) }
fn f851<'s, T: ?std::marker::Sized, P: w::policy::Policy>(a: &'s w::policy::GenericMutex<T, P>) -> std::result::Result<w::MutexGuard<'s, T, P>, w::TryLockError> { <w::policy::GenericMutex<T, P>>::try_lock(a) }
fn f852<T: ?std::marker::Sized, P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericMutex<T, P>>) -> std::result::Result<w::OwnedMutexGuard<T, P>, w::TryLockError> { <w::policy::GenericMutex<T, P>>::try_lock_owned(a) }
fn f853<'s, T: ?std::marker::Sized, P: w::policy::Policy>(a: &'s mut w::policy::GenericMutex<T, P>) -> &'s mut T { <w::policy::GenericMutex<T, P>>::get_mut(a) }
fn f854<T: ?std::marker::Sized + std::marker::Send, P: w::policy::Policy>(a: Box<w::policy::GenericMutex<T, P>>) -> Box<impl ?Sized + std::marker::Sync> { a }
fn f855<T, P: w::policy::Policy>(a: Box<w::policy::GenericMutex<T, P>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
fn f856<T: std::default::Default, P: w::policy::Policy>(a: Box<w::policy::GenericMutex<T, P>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f857<T: ?std::marker::Sized + std::fmt::Debug, P: w::policy::Policy>(a: Box<w::policy::GenericMutex<T, P>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::policy::Barging; };
fn f859(a: Box<w::policy::Barging>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + w::policy::Policy> { a }
const _: () = { use w::policy::Fifo; };
fn f861(a: Box<w::policy::Fifo>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + w::policy::Policy + w::policy::RwPolicy> { a }
const _: () = { use w::policy::Policy; };
const _: () = { use w::policy::Batched; };
fn f864(a: Box<w::policy::Batched>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + w::policy::RwPolicy> { a }
const _: () = { use w::policy::GenericRwLock; };
const fn f866<T>(a: T, b: usize) -> w::policy::GenericRwLock<T, w::policy::ReaderPriority> { <w::policy::GenericRwLock<T, w::policy::ReaderPriority>>::with_overtake_limit(a, b) }
const fn f867<T, P: w::policy::RwPolicy>(a: T) -> w::policy::GenericRwLock<T, P> { <w::policy::GenericRwLock<T, P>>::new(a) }
const fn f868<T, P: w::policy::RwPolicy>(a: T, b: usize) -> w::policy::GenericRwLock<T, P> { <w::policy::GenericRwLock<T, P>>::with_max_readers(a, b) }
const fn f869<T, P: w::policy::RwPolicy>(a: T) -> w::policy::GenericRwLock<T, P> { <w::policy::GenericRwLock<T, P>>::const_new(a) }
const fn f870<T, P: w::policy::RwPolicy>(a: T, b: usize) -> w::policy::GenericRwLock<T, P> { <w::policy::GenericRwLock<T, P>>::const_with_max_readers(a, b) }
fn f871<T, P: w::policy::RwPolicy>(a: w::policy::GenericRwLock<T, P>) -> T { <w::policy::GenericRwLock<T, P>>::into_inner(a) }
const fn f872<T: ?std::marker::Sized, P: w::policy::RwPolicy>() -> usize { <w::policy::GenericRwLock<T, P>>::MAX_READERS }
fn f873<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::futures::Read<'s, T, P> { <w::policy::GenericRwLock<T, P>>::read(a) }
fn f874<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::futures::Write<'s, T, P> { <w::policy::GenericRwLock<T, P>>::write(a) }
fn f875<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::futures::UpgradableRead<'s, T, P> { <w::policy::GenericRwLock<T, P>>::upgradable_read(a) }
fn f876<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> w::futures::ReadOwned<T, P> { <w::policy::GenericRwLock<T, P>>::read_owned(a) }
fn f877<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> w::futures::WriteOwned<T, P> { <w::policy::GenericRwLock<T, P>>::write_owned(a) }
fn f878<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> w::futures::UpgradableReadOwned<T, P> { <w::policy::GenericRwLock<T, P>>::upgradable_read_owned(a) }
fn f879<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> std::result::Result<w::RwLockReadGuard<'s, T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_read(a) }
fn f880<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> std::result::Result<w::RwLockWriteGuard<'s, T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_write(a) }
fn f881<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> std::result::Result<w::RwLockUpgradableReadGuard<'s, T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_upgradable_read(a) }
fn f882<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> std::result::Result<w::OwnedRwLockReadGuard<T, T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_read_owned(a) }
fn f883<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> std::result::Result<w::OwnedRwLockWriteGuard<T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_write_owned(a) }
fn f884<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> std::result::Result<w::OwnedRwLockUpgradableReadGuard<T, P>, w::TryLockError> { <w::policy::GenericRwLock<T, P>>::try_upgradable_read_owned(a) }
fn f885<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s mut w::policy::GenericRwLock<T, P>) -> &'s mut T { <w::policy::GenericRwLock<T, P>>::get_mut(a) }
fn f886<T: ?std::marker::Sized + std::marker::Send + std::marker::Sync, P: w::policy::RwPolicy>(a: Box<w::policy::GenericRwLock<T, P>>) -> Box<impl ?Sized + std::marker::Sync> { a }
fn f887<T, P: w::policy::RwPolicy>(a: Box<w::policy::GenericRwLock<T, P>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
fn f888<T: std::default::Default, P: w::policy::RwPolicy>(a: Box<w::policy::GenericRwLock<T, P>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f889<T: ?std::marker::Sized + std::fmt::Debug, P: w::policy::RwPolicy>(a: Box<w::policy::GenericRwLock<T, P>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::policy::ReaderPriority; };
fn f891(a: Box<w::policy::ReaderPriority>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + w::policy::RwPolicy> { a }
const _: () = { use w::policy::RwPolicy; };
fn f893(a: Box<w::policy::WriterPriority>) -> Box<impl ?Sized + w::policy::RwPolicy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::policy::WriterPriority; };
const _: () = { use w::policy::GenericSemaphore; };
const fn f896(a: usize) -> w::policy::GenericSemaphore<w::policy::Barging> { <w::policy::GenericSemaphore<w::policy::Barging>>::new(a) }
const fn f897(a: usize) -> w::policy::GenericSemaphore<w::policy::Barging> { <w::policy::GenericSemaphore<w::policy::Barging>>::const_new(a) }
const fn f898(a: usize) -> w::policy::GenericSemaphore<w::policy::Fifo> { <w::policy::GenericSemaphore<w::policy::Fifo>>::new(a) }
const fn f899(a: usize) -> w::policy::GenericSemaphore<w::policy::Fifo> { <w::policy::GenericSemaphore<w::policy::Fifo>>::const_new(a) }
const fn f900<P: w::policy::Policy>() -> usize { <w::policy::GenericSemaphore<P>>::MAX_PERMITS }
fn f901<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) -> w::futures::Acquire<'s, P> { <w::policy::GenericSemaphore<P>>::acquire(a) }
fn f902<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) -> w::futures::Acquire<'s, P> { <w::policy::GenericSemaphore<P>>::acquire_many(a, b) }
fn f903<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>) -> w::futures::AcquireOwned<P> { <w::policy::GenericSemaphore<P>>::acquire_owned(a) }
fn f904<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>, b: usize) -> w::futures::AcquireOwned<P> { <w::policy::GenericSemaphore<P>>::acquire_many_owned(a, b) }
fn f905<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) -> std::result::Result<w::SemaphorePermit<'s, P>, w::TryAcquireError> { <w::policy::GenericSemaphore<P>>::try_acquire(a) }
fn f906<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) -> std::result::Result<w::SemaphorePermit<'s, P>, w::TryAcquireError> { <w::policy::GenericSemaphore<P>>::try_acquire_many(a, b) }
fn f907<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>) -> std::result::Result<w::OwnedSemaphorePermit<P>, w::TryAcquireError> { <w::policy::GenericSemaphore<P>>::try_acquire_owned(a) }
fn f908<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>, b: usize) -> std::result::Result<w::OwnedSemaphorePermit<P>, w::TryAcquireError> { <w::policy::GenericSemaphore<P>>::try_acquire_many_owned(a, b) }
fn f909<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) { <w::policy::GenericSemaphore<P>>::add_permits(a, b) }
fn f910<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) -> usize { <w::policy::GenericSemaphore<P>>::forget_permits(a, b) }
fn f911<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) { <w::policy::GenericSemaphore<P>>::reduce_permits(a, b) }
fn f912<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) -> usize { <w::policy::GenericSemaphore<P>>::available_permits(a) }
fn f913<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) { <w::policy::GenericSemaphore<P>>::close(a) }
fn f914<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) -> bool { <w::policy::GenericSemaphore<P>>::is_closed(a) }
fn f915(a: Box<w::policy::GenericSemaphore<w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f916(a: Box<w::policy::GenericSemaphore<w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f917<P: w::policy::Policy>(a: Box<w::PollSemaphore<P>>) -> Box<impl ?Sized + std::convert::AsRef<w::policy::GenericSemaphore<P>> + futures_core::stream::Stream<Item = w::OwnedSemaphorePermit<P>> + std::clone::Clone + std::fmt::Debug> { a }
fn f918<P: w::policy::Policy>(a: Box<w::policy::GenericSemaphore<P>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::channel; };
const _: () = { use w::channel::RecvError; };
fn f921(a: w::channel::RecvError) { match a { w::channel::RecvError {  } => { } } }
fn f922(a: Box<w::channel::RecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::channel::SendError; };
fn f924<T>(a: w::channel::SendError<T>) { match a { w::channel::SendError { 0: f0 } => { let _: T = f0; } } }
fn f925<T>(a: w::channel::SendError<T>) -> T { <w::channel::SendError<T>>::into_inner(a) }
fn f926<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f927<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f928<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f929<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f930<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f931<T: std::clone::Clone>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f932<T: std::marker::Copy>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f933<T: std::cmp::PartialEq>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f934<T: std::cmp::Eq>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f935<T>(a: Box<w::channel::SendError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::channel::TryRecvError; };
fn f937(a: w::channel::TryRecvError) { match a { w::channel::TryRecvError::Empty {  } => { } w::channel::TryRecvError::Closed {  } => { } } }
fn f938<'s>(a: &'s w::channel::TryRecvError) -> bool { <w::channel::TryRecvError>::is_empty(a) }
fn f939<'s>(a: &'s w::channel::TryRecvError) -> bool { <w::channel::TryRecvError>::is_closed(a) }
fn f940(a: Box<w::channel::TryRecvError>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::channel::Receiver; };
fn f942<'s, T>(a: &'s w::channel::Receiver<T>) -> w::channel::Recv<'s, T> { <w::channel::Receiver<T>>::recv(a) }
fn f943<'s, T>(a: &'s w::channel::Receiver<T>) -> std::result::Result<T, w::channel::TryRecvError> { <w::channel::Receiver<T>>::try_recv(a) }
fn f944<'s, T>(a: &'s w::channel::Receiver<T>) -> w::channel::TryIter<'s, T> { <w::channel::Receiver<T>>::try_iter(a) }
fn f945<'a, T>(a: &'a w::channel::Receiver<T>, b: &'a mut std::vec::Vec<T>, c: usize) -> w::mpsc::RecvMany<'a, T> { <w::channel::Receiver<T>>::recv_many(a, b, c) }
fn f946<'s, T>(a: &'s mut w::channel::Receiver<T>, b: &mut std::task::Context<'_>) -> std::task::Poll<std::option::Option<T>> { <w::channel::Receiver<T>>::poll_recv(a, b) }
fn f947<'s, T>(a: &'s w::channel::Receiver<T>) -> w::channel::WeakReceiver<T> { <w::channel::Receiver<T>>::downgrade(a) }
fn f948<'s, T>(a: &'s w::channel::Receiver<T>) -> bool { <w::channel::Receiver<T>>::close(a) }
fn f949<'s, T>(a: &'s w::channel::Receiver<T>) -> w::mpsc::Closed<'s, T> { <w::channel::Receiver<T>>::closed(a) }
fn f950<'s, T>(a: &'s w::channel::Receiver<T>) -> bool { <w::channel::Receiver<T>>::is_closed(a) }
fn f951<'s, T>(a: &'s w::channel::Receiver<T>) -> usize { <w::channel::Receiver<T>>::len(a) }
fn f952<'s, T>(a: &'s w::channel::Receiver<T>) -> bool { <w::channel::Receiver<T>>::is_empty(a) }
fn f953<'s, T>(a: &'s w::channel::Receiver<T>) -> bool { <w::channel::Receiver<T>>::is_full(a) }
fn f954<'s, T>(a: &'s w::channel::Receiver<T>) -> std::option::Option<usize> { <w::channel::Receiver<T>>::capacity(a) }
fn f955<'s, T>(a: &'s w::channel::Receiver<T>) -> usize { <w::channel::Receiver<T>>::sender_count(a) }
fn f956<'s, T>(a: &'s w::channel::Receiver<T>) -> usize { <w::channel::Receiver<T>>::receiver_count(a) }
fn f957<'s, T>(a: &'s w::channel::Receiver<T>, b: &w::channel::Receiver<T>) -> bool { <w::channel::Receiver<T>>::same_channel(a, b) }
fn f958<T>(a: Box<w::channel::Receiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f959<T>(a: Box<w::channel::Receiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + futures_core::stream::Stream<Item = T> + futures_core::stream::FusedStream + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::channel::TryIter; };
fn f961<'a, T>(a: Box<w::channel::TryIter<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f962<'a, T>(a: Box<w::channel::TryIter<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f963<T>(a: Box<w::channel::TryIter<'_, T>>) -> Box<impl ?Sized + std::iter::Iterator<Item = T> + std::fmt::Debug> { a }
const _: () = { use w::channel::WeakReceiver; };
fn f965<'s, T>(a: &'s w::channel::WeakReceiver<T>) -> std::option::Option<w::channel::Receiver<T>> { <w::channel::WeakReceiver<T>>::upgrade(a) }
fn f966<T>(a: Box<w::channel::WeakReceiver<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f967<T>(a: Box<w::channel::WeakReceiver<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::channel::Recv; };
fn f969<'a, T>(a: Box<w::channel::Recv<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f970<'a, T>(a: Box<w::channel::Recv<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<T, w::channel::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::channel::OwnedPermit; };
fn f972<T>(a: w::channel::OwnedPermit<T>, b: T) -> std::result::Result<w::channel::Sender<T>, w::channel::SendError<T>> { <w::channel::OwnedPermit<T>>::send(a, b) }
fn f973<T>(a: w::channel::OwnedPermit<T>) -> w::channel::Sender<T> { <w::channel::OwnedPermit<T>>::release(a) }
fn f974<T>(a: Box<w::channel::OwnedPermit<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f975<T>(a: Box<w::channel::OwnedPermit<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::channel::Permit; };
fn f977<T>(a: w::channel::Permit<'_, T>, b: T) -> std::result::Result<(), w::channel::SendError<T>> { <w::channel::Permit<'_, T>>::send(a, b) }
fn f978<'a, T>(a: Box<w::channel::Permit<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f979<'a, T>(a: Box<w::channel::Permit<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f980<T>(a: Box<w::channel::Permit<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::channel::Reserve; };
fn f982<'a, T>(a: Box<w::channel::Reserve<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f983<'a, T>(a: Box<w::channel::Reserve<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<w::channel::Permit<'a, T>, w::channel::SendError<()>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::channel::ReserveOwned; };
fn f985<T>(a: Box<w::channel::ReserveOwned<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f986<T>(a: Box<w::channel::ReserveOwned<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = w::channel::Sender<T>> + std::future::Future<Output = std::result::Result<w::channel::OwnedPermit<T>, w::channel::SendError<()>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::channel::Select; };
fn f988<T>(a: w::channel::Select<'_, T>) -> w::channel::Select<'_, T> { <w::channel::Select<'_, T>>::by_priority(a) }
fn f989<'a, T>(a: Box<w::channel::Select<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f990<'a, T>(a: Box<w::channel::Select<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<(usize, T), w::channel::RecvError>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::channel::select; };
fn f992<'a, T, I>(a: I) -> w::channel::Select<'a, T> where I: std::iter::IntoIterator<Item: std::convert::Into<std::option::Option<&'a w::channel::Receiver<T>>>> { w::channel::select(a) }
const _: () = { use w::channel::SendFuture; };
fn f994<'a, T>(a: Box<w::channel::SendFuture<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f995<'a, T>(a: Box<w::channel::SendFuture<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe + w::Wait<Unspent = T> + std::future::Future<Output = std::result::Result<(), w::channel::SendError<T>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::channel::Sender; };
fn f997<'s, T>(a: &'s w::channel::Sender<T>, b: T) -> w::channel::SendFuture<'s, T> { <w::channel::Sender<T>>::send(a, b) }
fn f998<'s, T>(a: &'s w::channel::Sender<T>, b: T) -> std::result::Result<(), w::channel::TrySendError<T>> { <w::channel::Sender<T>>::try_send(a, b) }
fn f999<'s, T>(a: &'s w::channel::Sender<T>, b: T) -> std::result::Result<std::option::Option<T>, w::channel::SendError<T>> { <w::channel::Sender<T>>::force_send(a, b) }
fn f1000<'s, T>(a: &'s w::channel::Sender<T>) -> w::channel::Reserve<'s, T> { <w::channel::Sender<T>>::reserve(a) }
fn f1001<'s, T>(a: &'s w::channel::Sender<T>) -> std::result::Result<w::channel::Permit<'s, T>, w::channel::TrySendError<()>> { <w::channel::Sender<T>>::try_reserve(a) }
fn f1002<T>(a: w::channel::Sender<T>) -> w::channel::ReserveOwned<T> { <w::channel::Sender<T>>::reserve_owned(a) }
fn f1003<T>(a: w::channel::Sender<T>) -> std::result::Result<w::channel::OwnedPermit<T>, w::channel::TrySendError<w::channel::Sender<T>>> { <w::channel::Sender<T>>::try_reserve_owned(a) }
fn f1004<T>(a: w::channel::Sender<T>) -> w::channel::SendSink<T> { <w::channel::Sender<T>>::into_sink(a) }
fn f1005<'s, T>(a: &'s w::channel::Sender<T>) -> w::channel::WeakSender<T> { <w::channel::Sender<T>>::downgrade(a) }
fn f1006<'s, T>(a: &'s w::channel::Sender<T>) -> bool { <w::channel::Sender<T>>::close(a) }
fn f1007<'s, T>(a: &'s w::channel::Sender<T>) -> w::mpsc::Closed<'s, T> { <w::channel::Sender<T>>::closed(a) }
fn f1008<'s, T>(a: &'s w::channel::Sender<T>) -> bool { <w::channel::Sender<T>>::is_closed(a) }
fn f1009<'s, T>(a: &'s w::channel::Sender<T>) -> usize { <w::channel::Sender<T>>::len(a) }
fn f1010<'s, T>(a: &'s w::channel::Sender<T>) -> bool { <w::channel::Sender<T>>::is_empty(a) }
fn f1011<'s, T>(a: &'s w::channel::Sender<T>) -> bool { <w::channel::Sender<T>>::is_full(a) }
fn f1012<'s, T>(a: &'s w::channel::Sender<T>) -> std::option::Option<usize> { <w::channel::Sender<T>>::capacity(a) }
fn f1013<'s, T>(a: &'s w::channel::Sender<T>) -> usize { <w::channel::Sender<T>>::sender_count(a) }
fn f1014<'s, T>(a: &'s w::channel::Sender<T>) -> usize { <w::channel::Sender<T>>::receiver_count(a) }
fn f1015<'s, T>(a: &'s w::channel::Sender<T>, b: &w::channel::Sender<T>) -> bool { <w::channel::Sender<T>>::same_channel(a, b) }
fn f1016<T>(a: Box<w::channel::Sender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f1017<T>(a: Box<w::channel::Sender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::channel::WeakSender; };
fn f1019<'s, T>(a: &'s w::channel::WeakSender<T>) -> std::option::Option<w::channel::Sender<T>> { <w::channel::WeakSender<T>>::upgrade(a) }
fn f1020<T>(a: Box<w::channel::WeakSender<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f1021<T>(a: Box<w::channel::WeakSender<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::channel::SendSink; };
fn f1023<T>(a: Box<w::channel::SendSink<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f1024<T>(a: Box<w::channel::SendSink<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + futures_sink::Sink<T, Error = w::channel::TrySendError<T>> + std::fmt::Debug> { a }
const _: () = { use w::channel::bounded; };
fn f1026<T>(a: usize) -> (w::channel::Sender<T>, w::channel::Receiver<T>) { w::channel::bounded(a) }
const _: () = { use w::channel::unbounded; };
fn f1028<T>() -> (w::channel::Sender<T>, w::channel::Receiver<T>) { w::channel::unbounded() }
const _: () = { use w::Condvar; };
const fn f1030() -> w::Condvar { <w::Condvar>::new() }
fn f1031<'s, G: w::CondvarGuard>(a: &'s w::Condvar, b: G) -> w::futures::CondvarWait<'s, G> { <w::Condvar>::wait(a, b) }
fn f1032<'s, G, F>(a: &'s w::Condvar, b: G, c: F) -> w::futures::CondvarWait<'s, G, F> where G: w::CondvarGuard, F: std::ops::FnMut(&mut G::Target) -> bool { <w::Condvar>::wait_while(a, b, c) }
fn f1033<'s>(a: &'s w::Condvar) { <w::Condvar>::notify_one(a) }
fn f1034<'s>(a: &'s w::Condvar) { <w::Condvar>::notify_all(a) }
fn f1035(a: Box<w::Condvar>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::CondvarGuard; };
fn f1037<T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::MutexGuard<'_, T, P>>) -> Box<impl ?Sized + w::CondvarGuard + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
fn f1038<T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::OwnedMutexGuard<T, P>>) -> Box<impl ?Sized + w::CondvarGuard + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
const _: () = { use w::Condition; };
const fn f1040(a: usize) -> w::Condition { <w::Condition>::new(a) }
fn f1041(a: Box<w::Condition>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash> { a }
const _: () = { use w::HoareMonitor; };
fn f1043<T>(a: w::HoareMonitor<T>) -> w::policy::GenericMonitor<T, w::policy::Hoare> { a }
const _: () = { use w::HoareMonitorGuard; };
fn f1045<'a, T>(a: w::HoareMonitorGuard<'a, T>) -> w::MonitorGuard<'a, T, w::policy::Hoare> { a }
const _: () = { use w::Monitor; };
fn f1047<T>(a: w::Monitor<T>) -> w::policy::GenericMonitor<T, w::policy::Mesa> { a }
const _: () = { use w::MonitorGuard; };
fn f1049<'a, T, D: w::policy::Discipline>(a: w::MonitorGuard<'a, T, D>, b: w::Condition) -> w::futures::MonitorWait<'a, T, D> { <w::MonitorGuard<'a, T, D>>::wait(a, b) }
fn f1050<'a, T, D: w::policy::Discipline, F>(a: w::MonitorGuard<'a, T, D>, b: F) -> w::futures::MonitorWait<'a, T, D> where F: std::ops::FnMut(&T) -> bool + std::marker::Send + 'static { <w::MonitorGuard<'a, T, D>>::wait_until(a, b) }
fn f1051<'s, 'a, T, D: w::policy::Discipline>(a: &'s w::MonitorGuard<'a, T, D>, b: w::Condition) -> bool { <w::MonitorGuard<'a, T, D>>::has_waiters(a, b) }
fn f1052<'s, T>(a: &'s w::MonitorGuard<'_, T, w::policy::Mesa>, b: w::Condition) { <w::MonitorGuard<'_, T, w::policy::Mesa>>::signal(a, b) }
fn f1053<'s, T>(a: &'s w::MonitorGuard<'_, T, w::policy::Mesa>, b: w::Condition) { <w::MonitorGuard<'_, T, w::policy::Mesa>>::broadcast(a, b) }
fn f1054<'a, T>(a: w::MonitorGuard<'a, T, w::policy::Hoare>, b: w::Condition) -> w::futures::MonitorWait<'a, T, w::policy::Hoare> { <w::MonitorGuard<'a, T, w::policy::Hoare>>::signal(a, b) }
fn f1055<'a, T>(a: w::MonitorGuard<'a, T, w::policy::Hoare>, b: w::Condition) { <w::MonitorGuard<'a, T, w::policy::Hoare>>::signal_and_leave(a, b) }
fn f1056<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f1057<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f1058<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f1059<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f1060<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Unpin> { a }
fn f1061<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Unpin> { a }
fn f1062<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f1063<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f1064<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f1065<'a, T>(a: Box<w::MonitorGuard<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f1066<T, D: w::policy::Discipline>(a: Box<w::MonitorGuard<'_, T, D>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
fn f1067<T, D: w::policy::Discipline>(a: Box<w::MonitorGuard<'_, T, D>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug { a }
fn f1068<T, D: w::policy::Discipline>(a: Box<w::MonitorGuard<'_, T, D>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display { a }
const _: () = { use w::stm; };
const _: () = { use w::stm::Abort; };
fn f1071<E>(a: w::stm::Abort<E>) { match a { w::stm::Abort::Retry {  } => { } w::stm::Abort::Error { 0: f0 } => { let _: E = f0; } _ => {} } }
fn f1072<E>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::marker::Send> where E: std::marker::Send { a }
fn f1073<E>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::marker::Sync> where E: std::marker::Sync { a }
fn f1074<E>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::marker::Unpin> where E: std::marker::Unpin { a }
fn f1075<E>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where E: std::panic::UnwindSafe { a }
fn f1076<E>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where E: std::panic::RefUnwindSafe { a }
fn f1077<E: std::clone::Clone>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f1078<E: std::marker::Copy>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f1079<E: std::fmt::Debug>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
fn f1080<E: std::cmp::PartialEq>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f1081<E: std::cmp::Eq>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f1082<E>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::convert::From<w::stm::Retry>> { a }
fn f1083<E: std::fmt::Display>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::fmt::Display> { a }
fn f1084<E: std::error::Error>(a: Box<w::stm::Abort<E>>) -> Box<impl ?Sized + std::error::Error> { a }
const _: () = { use w::stm::Retry; };
fn f1086(a: Box<w::stm::Retry>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::stm::Transaction; };
fn f1088<'s, T: std::clone::Clone + std::marker::Send + std::marker::Sync + 'static>(a: &'s mut w::stm::Transaction, b: &w::stm::TVar<T>) -> std::result::Result<T, w::stm::Retry> { <w::stm::Transaction>::read(a, b) }
fn f1089<'s, T: std::marker::Send + std::marker::Sync + 'static>(a: &'s mut w::stm::Transaction, b: &w::stm::TVar<T>) -> std::result::Result<std::sync::Arc<T>, w::stm::Retry> { <w::stm::Transaction>::read_arc(a, b) }
fn f1090<'s, T: std::marker::Send + std::marker::Sync + 'static>(a: &'s mut w::stm::Transaction, b: &w::stm::TVar<T>, c: T) { <w::stm::Transaction>::write(a, b, c) }
fn f1091<'s, T: std::marker::Send + std::marker::Sync + 'static>(a: &'s mut w::stm::Transaction, b: &w::stm::TVar<T>, c: impl std::ops::FnOnce(&T) -> T) -> std::result::Result<(), w::stm::Retry> { <w::stm::Transaction>::update(a, b, c) }
fn f1092<'s, T>(a: &'s w::stm::Transaction) -> std::result::Result<T, w::stm::Retry> { <w::stm::Transaction>::retry(a) }
fn f1093<'s>(a: &'s w::stm::Transaction, b: bool) -> std::result::Result<(), w::stm::Retry> { <w::stm::Transaction>::check(a, b) }
fn f1094<'s, T>(a: &'s mut w::stm::Transaction, b: impl std::ops::FnOnce(&mut w::stm::Transaction) -> std::result::Result<T, w::stm::Retry>, c: impl std::ops::FnOnce(&mut w::stm::Transaction) -> std::result::Result<T, w::stm::Retry>) -> std::result::Result<T, w::stm::Retry> { <w::stm::Transaction>::or_else(a, b, c) }
fn f1095<'s, T, E>(a: &'s mut w::stm::Transaction, b: impl std::ops::FnOnce(&mut w::stm::Transaction) -> std::result::Result<T, w::stm::Abort<E>>, c: impl std::ops::FnOnce(&mut w::stm::Transaction) -> std::result::Result<T, w::stm::Abort<E>>) -> std::result::Result<T, w::stm::Abort<E>> { <w::stm::Transaction>::try_or_else(a, b, c) }
fn f1096(a: Box<w::stm::Transaction>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug> { a }
const _: () = { use w::stm::TVar; };
fn f1098<T: std::marker::Send + std::marker::Sync + 'static>(a: T) -> w::stm::TVar<T> { <w::stm::TVar<T>>::new(a) }
fn f1099<'s, T: std::marker::Send + std::marker::Sync + 'static>(a: &'s w::stm::TVar<T>) -> T where T: std::clone::Clone { <w::stm::TVar<T>>::get(a) }
fn f1100<T>(a: Box<w::stm::TVar<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f1101<T>(a: Box<w::stm::TVar<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::clone::Clone + std::fmt::Debug> { a }
fn f1102<T>(a: Box<w::stm::TVar<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f1103<T: std::default::Default + std::marker::Send + std::marker::Sync + 'static>(a: Box<w::stm::TVar<T>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f1104<T: std::marker::Send + std::marker::Sync + 'static>(a: Box<w::stm::TVar<T>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
const _: () = { use w::stm::Atomically; };
fn f1106<F>(a: Box<w::stm::Atomically<F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send { a }
fn f1107<F>(a: Box<w::stm::Atomically<F>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync { a }
fn f1108<F>(a: Box<w::stm::Atomically<F>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe { a }
fn f1109<F>(a: Box<w::stm::Atomically<F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe { a }
fn f1110<F>(a: Box<w::stm::Atomically<F>>) -> Box<impl ?Sized + std::marker::Unpin> { a }
fn f1111<T, F: std::ops::FnMut(&mut w::stm::Transaction) -> std::result::Result<T, w::stm::Retry>>(a: Box<w::stm::Atomically<F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = T> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::stm::TryAtomically; };
fn f1113<F>(a: Box<w::stm::TryAtomically<F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send { a }
fn f1114<F>(a: Box<w::stm::TryAtomically<F>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync { a }
fn f1115<F>(a: Box<w::stm::TryAtomically<F>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe { a }
fn f1116<F>(a: Box<w::stm::TryAtomically<F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe { a }
fn f1117<F>(a: Box<w::stm::TryAtomically<F>>) -> Box<impl ?Sized + std::marker::Unpin> { a }
fn f1118<T, E, F: std::ops::FnMut(&mut w::stm::Transaction) -> std::result::Result<T, w::stm::Abort<E>>>(a: Box<w::stm::TryAtomically<F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = std::result::Result<T, E>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::stm::atomically; };
fn f1120<T, F>(a: F) -> w::stm::Atomically<F> where F: std::ops::FnMut(&mut w::stm::Transaction) -> std::result::Result<T, w::stm::Retry> { w::stm::atomically(a) }
const _: () = { use w::stm::try_atomically; };
fn f1122<T, E, F>(a: F) -> w::stm::TryAtomically<F> where F: std::ops::FnMut(&mut w::stm::Transaction) -> std::result::Result<T, w::stm::Abort<E>> { w::stm::try_atomically(a) }
const _: () = { use w::LightSwitch; };
const fn f1124<S: w::policy::SemaphoreRef>() -> usize { <w::LightSwitch<S>>::MAX_MEMBERS }
const fn f1125<S: w::policy::SemaphoreRef>(a: S) -> w::LightSwitch<S> { <w::LightSwitch<S>>::new(a) }
fn f1126<'s, S: w::policy::SemaphoreRef>(a: &'s w::LightSwitch<S>) -> w::futures::EnterSwitch<'s, S> { <w::LightSwitch<S>>::enter(a) }
fn f1127<S: w::policy::SemaphoreRef>(a: std::sync::Arc<w::LightSwitch<S>>) -> w::futures::EnterSwitchOwned<S> { <w::LightSwitch<S>>::enter_owned(a) }
fn f1128<'s, S: w::policy::SemaphoreRef>(a: &'s w::LightSwitch<S>) -> std::result::Result<w::LightSwitchGuard<'s, S>, w::TryAcquireError> { <w::LightSwitch<S>>::try_enter(a) }
fn f1129<S: w::policy::SemaphoreRef>(a: std::sync::Arc<w::LightSwitch<S>>) -> std::result::Result<w::OwnedLightSwitchGuard<S>, w::TryAcquireError> { <w::LightSwitch<S>>::try_enter_owned(a) }
fn f1130<S: w::policy::SemaphoreRef>(a: Box<w::LightSwitch<S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::fmt::Debug> { a }
fn f1131<S: w::policy::SemaphoreRef>(a: Box<w::LightSwitch<S>>) -> Box<impl ?Sized + std::marker::Unpin> where S: std::marker::Unpin { a }
fn f1132<S: w::policy::SemaphoreRef>(a: Box<w::LightSwitch<S>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where S: std::panic::UnwindSafe { a }
fn f1133<S: w::policy::SemaphoreRef>(a: Box<w::LightSwitch<S>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where S: std::panic::RefUnwindSafe { a }
const _: () = { use w::LightSwitchGuard; };
fn f1135<'a, S: w::policy::SemaphoreRef>(a: Box<w::LightSwitchGuard<'a, S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin> { a }
fn f1136<'a, S: w::policy::SemaphoreRef>(a: Box<w::LightSwitchGuard<'a, S>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe> where S: std::panic::RefUnwindSafe { a }
fn f1137<S: w::policy::SemaphoreRef>(a: Box<w::LightSwitchGuard<'_, S>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::OwnedLightSwitchGuard; };
fn f1139<S: w::policy::SemaphoreRef>(a: Box<w::OwnedLightSwitchGuard<S>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug> { a }
fn f1140<S: w::policy::SemaphoreRef>(a: Box<w::OwnedLightSwitchGuard<S>>) -> Box<impl ?Sized + std::panic::UnwindSafe + std::panic::RefUnwindSafe> where S: std::panic::RefUnwindSafe { a }
const _: () = { use w::MutexSet; };
const _: () = { use w::lock_all; };
fn f1143<S: w::MutexSet>(a: S) -> w::futures::LockAll<S> { w::lock_all(a) }
const _: () = { use w::FifoMutex; };
fn f1145<T>(a: w::FifoMutex<T>) -> w::policy::GenericMutex<T, w::policy::Fifo> { a }
const _: () = { use w::MappedMutexGuard; };
fn f1147<'a, T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::MappedMutexGuard<'a, T, P>, b: F) -> w::MappedMutexGuard<'a, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::MappedMutexGuard<'a, T, P>>::map(a, b) }
fn f1148<'a, T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::MappedMutexGuard<'a, T, P>, b: F) -> std::result::Result<w::MappedMutexGuard<'a, U, P>, w::MappedMutexGuard<'a, T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::MappedMutexGuard<'a, T, P>>::try_map(a, b) }
fn f1149<T, P: w::policy::Policy>(a: Box<w::MappedMutexGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f1150<T, P: w::policy::Policy>(a: Box<w::MappedMutexGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f1151<T: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::MappedMutexGuard<'_, T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
const _: () = { use w::Mutex; };
fn f1153<T>(a: w::Mutex<T>) -> w::policy::GenericMutex<T, w::policy::Barging> { a }
const _: () = { use w::MutexGuard; };
fn f1155<'a, T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::MutexGuard<'a, T, P>, b: F) -> w::MappedMutexGuard<'a, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::MutexGuard<'a, T, P>>::map(a, b) }
fn f1156<'a, T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::MutexGuard<'a, T, P>, b: F) -> std::result::Result<w::MappedMutexGuard<'a, U, P>, w::MutexGuard<'a, T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::MutexGuard<'a, T, P>>::try_map(a, b) }
fn f1157<'a, T: ?std::marker::Sized, P: w::policy::Policy>(a: &w::MutexGuard<'a, T, P>) -> &'a w::policy::GenericMutex<T, P> { <w::MutexGuard<'a, T, P>>::mutex(a) }
fn f1158<T, P: w::policy::Policy>(a: Box<w::MutexGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f1159<T, P: w::policy::Policy>(a: Box<w::MutexGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
const _: () = { use w::OwnedMappedMutexGuard; };
fn f1161<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::Policy, V: ?std::marker::Sized, F>(a: w::OwnedMappedMutexGuard<T, U, P>, b: F) -> w::OwnedMappedMutexGuard<T, V, P> where F: std::ops::FnOnce(&mut U) -> &mut V, U: 'static { <w::OwnedMappedMutexGuard<T, U, P>>::map(a, b) }
fn f1162<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::Policy, V: ?std::marker::Sized, F>(a: w::OwnedMappedMutexGuard<T, U, P>, b: F) -> std::result::Result<w::OwnedMappedMutexGuard<T, V, P>, w::OwnedMappedMutexGuard<T, U, P>> where F: std::ops::FnOnce(&mut U) -> std::option::Option<&mut V>, U: 'static { <w::OwnedMappedMutexGuard<T, U, P>>::try_map(a, b) }
fn f1163<T: ?std::marker::Sized, U, P: w::policy::Policy>(a: Box<w::OwnedMappedMutexGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Debug> where U: std::fmt::Debug + ?std::marker::Sized { a }
fn f1164<T: ?std::marker::Sized, U, P: w::policy::Policy>(a: Box<w::OwnedMappedMutexGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Display> where U: std::fmt::Display + ?std::marker::Sized { a }
fn f1165<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::Policy>(a: Box<w::OwnedMappedMutexGuard<T, U, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = U> + std::ops::DerefMut> { a }
const _: () = { use w::OwnedMutexGuard; };
fn f1167<T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::OwnedMutexGuard<T, P>, b: F) -> w::OwnedMappedMutexGuard<T, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::OwnedMutexGuard<T, P>>::map(a, b) }
fn f1168<T: ?std::marker::Sized, P: w::policy::Policy, U: ?std::marker::Sized, F>(a: w::OwnedMutexGuard<T, P>, b: F) -> std::result::Result<w::OwnedMappedMutexGuard<T, U, P>, w::OwnedMutexGuard<T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::OwnedMutexGuard<T, P>>::try_map(a, b) }
fn f1169<T: ?std::marker::Sized, P: w::policy::Policy>(a: &w::OwnedMutexGuard<T, P>) -> &std::sync::Arc<w::policy::GenericMutex<T, P>> { <w::OwnedMutexGuard<T, P>>::mutex(a) }
fn f1170<T, P: w::policy::Policy>(a: Box<w::OwnedMutexGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f1171<T, P: w::policy::Policy>(a: Box<w::OwnedMutexGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
const _: () = { use w::ReentrantMutex; };
const fn f1173<T>(a: T) -> w::ReentrantMutex<T> { <w::ReentrantMutex<T>>::new(a) }
fn f1174<T>(a: w::ReentrantMutex<T>) -> T { <w::ReentrantMutex<T>>::into_inner(a) }
fn f1175<'s, T: ?std::marker::Sized>(a: &'s w::ReentrantMutex<T>) -> w::ReentrantOwner<'s, T> { <w::ReentrantMutex<T>>::owner(a) }
fn f1176<'s, T: ?std::marker::Sized>(a: &'s mut w::ReentrantMutex<T>) -> &'s mut T { <w::ReentrantMutex<T>>::get_mut(a) }
fn f1177<T: std::default::Default + ?std::marker::Sized>(a: Box<w::ReentrantMutex<T>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f1178<T>(a: Box<w::ReentrantMutex<T>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
fn f1179<T: ?std::marker::Sized + std::fmt::Debug>(a: Box<w::ReentrantMutex<T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::ReentrantMutexGuard; };
fn f1181<'s, 'a, T: ?std::marker::Sized>(a: &'s mut w::ReentrantMutexGuard<'a, T>) -> w::ReentrantOwner<'s, T> { <w::ReentrantMutexGuard<'a, T>>::owner(a) }
fn f1182<T: ?std::marker::Sized>(a: Box<w::ReentrantMutexGuard<'_, T>>) -> Box<impl ?Sized + std::ops::Deref<Target = T>> { a }
fn f1183<T>(a: Box<w::ReentrantMutexGuard<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f1184<T>(a: Box<w::ReentrantMutexGuard<'_, T>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
const _: () = { use w::ReentrantOwner; };
fn f1186<'s, T: ?std::marker::Sized>(a: &'s mut w::ReentrantOwner<'_, T>) -> w::futures::ReentrantLock<'s, T> { <w::ReentrantOwner<'_, T>>::lock(a) }
fn f1187<'s, T: ?std::marker::Sized>(a: &'s mut w::ReentrantOwner<'_, T>) -> std::result::Result<w::ReentrantMutexGuard<'s, T>, w::TryLockError> { <w::ReentrantOwner<'_, T>>::try_lock(a) }
fn f1188<T: ?std::marker::Sized>(a: Box<w::ReentrantOwner<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::FifoRwLock; };
fn f1190<T>(a: w::FifoRwLock<T>) -> w::policy::GenericRwLock<T, w::policy::Fifo> { a }
const _: () = { use w::OwnedRwLockMappedWriteGuard; };
fn f1192<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy, F, V: ?std::marker::Sized>(a: w::OwnedRwLockMappedWriteGuard<T, U, P>, b: F) -> w::OwnedRwLockMappedWriteGuard<T, V, P> where F: std::ops::FnOnce(&mut U) -> &mut V, U: 'static { <w::OwnedRwLockMappedWriteGuard<T, U, P>>::map(a, b) }
fn f1193<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy, F, V: ?std::marker::Sized>(a: w::OwnedRwLockMappedWriteGuard<T, U, P>, b: F) -> std::result::Result<w::OwnedRwLockMappedWriteGuard<T, V, P>, w::OwnedRwLockMappedWriteGuard<T, U, P>> where F: std::ops::FnOnce(&mut U) -> std::option::Option<&mut V>, U: 'static { <w::OwnedRwLockMappedWriteGuard<T, U, P>>::try_map(a, b) }
fn f1194<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::OwnedRwLockMappedWriteGuard<T, U, P>) -> &std::sync::Arc<w::policy::GenericRwLock<T, P>> { <w::OwnedRwLockMappedWriteGuard<T, U, P>>::rwlock(a) }
fn f1195<T: ?std::marker::Sized, U, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockMappedWriteGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Debug> where U: std::fmt::Debug + ?std::marker::Sized { a }
fn f1196<T: ?std::marker::Sized, U, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockMappedWriteGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Display> where U: std::fmt::Display + ?std::marker::Sized { a }
fn f1197<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockMappedWriteGuard<T, U, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = U> + std::ops::DerefMut> { a }
const _: () = { use w::OwnedRwLockReadGuard; };
fn f1199<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy, F, V: ?std::marker::Sized>(a: w::OwnedRwLockReadGuard<T, U, P>, b: F) -> w::OwnedRwLockReadGuard<T, V, P> where F: std::ops::FnOnce(&U) -> &V, U: 'static { <w::OwnedRwLockReadGuard<T, U, P>>::map(a, b) }
fn f1200<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy, F, V: ?std::marker::Sized>(a: w::OwnedRwLockReadGuard<T, U, P>, b: F) -> std::result::Result<w::OwnedRwLockReadGuard<T, V, P>, w::OwnedRwLockReadGuard<T, U, P>> where F: std::ops::FnOnce(&U) -> std::option::Option<&V>, U: 'static { <w::OwnedRwLockReadGuard<T, U, P>>::try_map(a, b) }
fn f1201<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::OwnedRwLockReadGuard<T, U, P>) -> w::OwnedRwLockReadGuard<T, U, P> { <w::OwnedRwLockReadGuard<T, U, P>>::duplicate(a) }
fn f1202<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::OwnedRwLockReadGuard<T, U, P>) -> &std::sync::Arc<w::policy::GenericRwLock<T, P>> { <w::OwnedRwLockReadGuard<T, U, P>>::rwlock(a) }
fn f1203<T: ?std::marker::Sized, U, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockReadGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Debug> where U: std::fmt::Debug + ?std::marker::Sized { a }
fn f1204<T: ?std::marker::Sized, U, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockReadGuard<T, U, P>>) -> Box<impl ?Sized + std::fmt::Display> where U: std::fmt::Display + ?std::marker::Sized { a }
fn f1205<T: ?std::marker::Sized, U: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockReadGuard<T, U, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = U>> { a }
const _: () = { use w::OwnedRwLockUpgradableReadGuard; };
fn f1207<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockUpgradableReadGuard<T, P>) -> w::futures::UpgradeOwned<T, P> { <w::OwnedRwLockUpgradableReadGuard<T, P>>::upgrade(a) }
fn f1208<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockUpgradableReadGuard<T, P>) -> std::result::Result<w::OwnedRwLockWriteGuard<T, P>, w::OwnedRwLockUpgradableReadGuard<T, P>> { <w::OwnedRwLockUpgradableReadGuard<T, P>>::try_upgrade(a) }
fn f1209<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockUpgradableReadGuard<T, P>) -> w::OwnedRwLockReadGuard<T, T, P> { <w::OwnedRwLockUpgradableReadGuard<T, P>>::downgrade(a) }
fn f1210<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::OwnedRwLockUpgradableReadGuard<T, P>) -> &std::sync::Arc<w::policy::GenericRwLock<T, P>> { <w::OwnedRwLockUpgradableReadGuard<T, P>>::rwlock(a) }
fn f1211<T, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockUpgradableReadGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f1212<T, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockUpgradableReadGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f1213<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockUpgradableReadGuard<T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T>> { a }
const _: () = { use w::OwnedRwLockWriteGuard; };
fn f1215<T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::OwnedRwLockWriteGuard<T, P>, b: F) -> w::OwnedRwLockMappedWriteGuard<T, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::OwnedRwLockWriteGuard<T, P>>::map(a, b) }
fn f1216<T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::OwnedRwLockWriteGuard<T, P>, b: F) -> std::result::Result<w::OwnedRwLockMappedWriteGuard<T, U, P>, w::OwnedRwLockWriteGuard<T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::OwnedRwLockWriteGuard<T, P>>::try_map(a, b) }
fn f1217<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockWriteGuard<T, P>) -> w::OwnedRwLockMappedWriteGuard<T, T, P> { <w::OwnedRwLockWriteGuard<T, P>>::into_mapped(a) }
fn f1218<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockWriteGuard<T, P>) -> w::OwnedRwLockReadGuard<T, T, P> { <w::OwnedRwLockWriteGuard<T, P>>::downgrade(a) }
fn f1219<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::OwnedRwLockWriteGuard<T, P>) -> w::OwnedRwLockUpgradableReadGuard<T, P> { <w::OwnedRwLockWriteGuard<T, P>>::downgrade_to_upgradable(a) }
fn f1220<T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::OwnedRwLockWriteGuard<T, P>, b: F) -> w::OwnedRwLockReadGuard<T, U, P> where F: std::ops::FnOnce(&T) -> &U { <w::OwnedRwLockWriteGuard<T, P>>::downgrade_map(a, b) }
fn f1221<T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::OwnedRwLockWriteGuard<T, P>, b: F) -> std::result::Result<w::OwnedRwLockReadGuard<T, U, P>, w::OwnedRwLockWriteGuard<T, P>> where F: std::ops::FnOnce(&T) -> std::option::Option<&U> { <w::OwnedRwLockWriteGuard<T, P>>::try_downgrade_map(a, b) }
fn f1222<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::OwnedRwLockWriteGuard<T, P>) -> &std::sync::Arc<w::policy::GenericRwLock<T, P>> { <w::OwnedRwLockWriteGuard<T, P>>::rwlock(a) }
fn f1223<T, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockWriteGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f1224<T, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockWriteGuard<T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f1225<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::OwnedRwLockWriteGuard<T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
const _: () = { use w::ReaderPriorityRwLock; };
fn f1227<T>(a: w::ReaderPriorityRwLock<T>) -> w::policy::GenericRwLock<T, w::policy::ReaderPriority> { a }
const _: () = { use w::RwLock; };
fn f1229<T>(a: w::RwLock<T>) -> w::policy::GenericRwLock<T, w::policy::Batched> { a }
const _: () = { use w::RwLockMappedWriteGuard; };
fn f1231<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockMappedWriteGuard<'a, T, P>, b: F) -> w::RwLockMappedWriteGuard<'a, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::RwLockMappedWriteGuard<'a, T, P>>::map(a, b) }
fn f1232<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockMappedWriteGuard<'a, T, P>, b: F) -> std::result::Result<w::RwLockMappedWriteGuard<'a, U, P>, w::RwLockMappedWriteGuard<'a, T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::RwLockMappedWriteGuard<'a, T, P>>::try_map(a, b) }
fn f1233<T, P: w::policy::RwPolicy>(a: Box<w::RwLockMappedWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f1234<T, P: w::policy::RwPolicy>(a: Box<w::RwLockMappedWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f1235<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::RwLockMappedWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
const _: () = { use w::RwLockReadGuard; };
fn f1237<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockReadGuard<'a, T, P>, b: F) -> w::RwLockReadGuard<'a, U, P> where F: std::ops::FnOnce(&T) -> &U { <w::RwLockReadGuard<'a, T, P>>::map(a, b) }
fn f1238<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockReadGuard<'a, T, P>, b: F) -> std::result::Result<w::RwLockReadGuard<'a, U, P>, w::RwLockReadGuard<'a, T, P>> where F: std::ops::FnOnce(&T) -> std::option::Option<&U> { <w::RwLockReadGuard<'a, T, P>>::try_map(a, b) }
fn f1239<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &w::RwLockReadGuard<'a, T, P>) -> w::RwLockReadGuard<'a, T, P> { <w::RwLockReadGuard<'a, T, P>>::duplicate(a) }
fn f1240<T, P: w::policy::RwPolicy>(a: Box<w::RwLockReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f1241<T, P: w::policy::RwPolicy>(a: Box<w::RwLockReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f1242<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::RwLockReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T>> { a }
const _: () = { use w::RwLockUpgradableReadGuard; };
fn f1244<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockUpgradableReadGuard<'a, T, P>) -> w::futures::Upgrade<'a, T, P> { <w::RwLockUpgradableReadGuard<'a, T, P>>::upgrade(a) }
fn f1245<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockUpgradableReadGuard<'a, T, P>) -> std::result::Result<w::RwLockWriteGuard<'a, T, P>, w::RwLockUpgradableReadGuard<'a, T, P>> { <w::RwLockUpgradableReadGuard<'a, T, P>>::try_upgrade(a) }
fn f1246<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockUpgradableReadGuard<'a, T, P>) -> w::RwLockReadGuard<'a, T, P> { <w::RwLockUpgradableReadGuard<'a, T, P>>::downgrade(a) }
fn f1247<T, P: w::policy::RwPolicy>(a: Box<w::RwLockUpgradableReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f1248<T, P: w::policy::RwPolicy>(a: Box<w::RwLockUpgradableReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f1249<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::RwLockUpgradableReadGuard<'_, T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T>> { a }
const _: () = { use w::RwLockWriteGuard; };
fn f1251<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockWriteGuard<'a, T, P>, b: F) -> w::RwLockMappedWriteGuard<'a, U, P> where F: std::ops::FnOnce(&mut T) -> &mut U { <w::RwLockWriteGuard<'a, T, P>>::map(a, b) }
fn f1252<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockWriteGuard<'a, T, P>, b: F) -> std::result::Result<w::RwLockMappedWriteGuard<'a, U, P>, w::RwLockWriteGuard<'a, T, P>> where F: std::ops::FnOnce(&mut T) -> std::option::Option<&mut U> { <w::RwLockWriteGuard<'a, T, P>>::try_map(a, b) }
fn f1253<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockWriteGuard<'a, T, P>) -> w::RwLockMappedWriteGuard<'a, T, P> { <w::RwLockWriteGuard<'a, T, P>>::into_mapped(a) }
fn f1254<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockWriteGuard<'a, T, P>) -> w::RwLockReadGuard<'a, T, P> { <w::RwLockWriteGuard<'a, T, P>>::downgrade(a) }
fn f1255<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: w::RwLockWriteGuard<'a, T, P>) -> w::RwLockUpgradableReadGuard<'a, T, P> { <w::RwLockWriteGuard<'a, T, P>>::downgrade_to_upgradable(a) }
fn f1256<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockWriteGuard<'a, T, P>, b: F) -> w::RwLockReadGuard<'a, U, P> where F: std::ops::FnOnce(&T) -> &U { <w::RwLockWriteGuard<'a, T, P>>::downgrade_map(a, b) }
fn f1257<'a, T: ?std::marker::Sized, P: w::policy::RwPolicy, F, U: ?std::marker::Sized>(a: w::RwLockWriteGuard<'a, T, P>, b: F) -> std::result::Result<w::RwLockReadGuard<'a, U, P>, w::RwLockWriteGuard<'a, T, P>> where F: std::ops::FnOnce(&T) -> std::option::Option<&U> { <w::RwLockWriteGuard<'a, T, P>>::try_downgrade_map(a, b) }
fn f1258<T, P: w::policy::RwPolicy>(a: Box<w::RwLockWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f1259<T, P: w::policy::RwPolicy>(a: Box<w::RwLockWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f1260<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: Box<w::RwLockWriteGuard<'_, T, P>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
const _: () = { use w::WriterPriorityRwLock; };
fn f1262<T>(a: w::WriterPriorityRwLock<T>) -> w::policy::GenericRwLock<T, w::policy::WriterPriority> { a }
const _: () = { use w::FifoSemaphore; };
fn f1264(a: w::FifoSemaphore) -> w::policy::GenericSemaphore<w::policy::Fifo> { a }
const _: () = { use w::OwnedSemaphorePermit; };
fn f1266<P: w::policy::Policy>(a: w::OwnedSemaphorePermit<P>) { <w::OwnedSemaphorePermit<P>>::forget(a) }
fn f1267<'s, P: w::policy::Policy>(a: &'s mut w::OwnedSemaphorePermit<P>, b: w::OwnedSemaphorePermit<P>) { <w::OwnedSemaphorePermit<P>>::merge(a, b) }
fn f1268<'s, P: w::policy::Policy>(a: &'s mut w::OwnedSemaphorePermit<P>, b: usize) -> std::option::Option<w::OwnedSemaphorePermit<P>> { <w::OwnedSemaphorePermit<P>>::split(a, b) }
fn f1269<'s, P: w::policy::Policy>(a: &'s w::OwnedSemaphorePermit<P>) -> usize { <w::OwnedSemaphorePermit<P>>::num_permits(a) }
fn f1270<'s, P: w::policy::Policy>(a: &'s w::OwnedSemaphorePermit<P>) -> &'s std::sync::Arc<w::policy::GenericSemaphore<P>> { <w::OwnedSemaphorePermit<P>>::semaphore(a) }
fn f1271(a: Box<w::OwnedSemaphorePermit<w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f1272(a: Box<w::OwnedSemaphorePermit<w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f1273<P: w::policy::Policy>(a: Box<w::OwnedSemaphorePermit<P>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::PollSemaphore; };
const fn f1275<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>) -> w::PollSemaphore<P> { <w::PollSemaphore<P>>::new(a) }
fn f1276<'s, P: w::policy::Policy>(a: &'s mut w::PollSemaphore<P>, b: &mut std::task::Context<'_>) -> std::task::Poll<std::option::Option<w::OwnedSemaphorePermit<P>>> { <w::PollSemaphore<P>>::poll_acquire(a, b) }
fn f1277<'s, P: w::policy::Policy>(a: &'s mut w::PollSemaphore<P>, b: &mut std::task::Context<'_>, c: usize) -> std::task::Poll<std::option::Option<w::OwnedSemaphorePermit<P>>> { <w::PollSemaphore<P>>::poll_acquire_many(a, b, c) }
fn f1278<'s, P: w::policy::Policy>(a: &'s w::PollSemaphore<P>) -> usize { <w::PollSemaphore<P>>::available_permits(a) }
fn f1279<'s, P: w::policy::Policy>(a: &'s w::PollSemaphore<P>, b: usize) { <w::PollSemaphore<P>>::add_permits(a, b) }
fn f1280<'s, P: w::policy::Policy>(a: &'s w::PollSemaphore<P>) { <w::PollSemaphore<P>>::close(a) }
fn f1281<'s, P: w::policy::Policy>(a: &'s w::PollSemaphore<P>) -> std::sync::Arc<w::policy::GenericSemaphore<P>> { <w::PollSemaphore<P>>::clone_inner(a) }
fn f1282<P: w::policy::Policy>(a: w::PollSemaphore<P>) -> std::sync::Arc<w::policy::GenericSemaphore<P>> { <w::PollSemaphore<P>>::into_inner(a) }
fn f1283(a: Box<w::PollSemaphore<w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f1284(a: Box<w::PollSemaphore<w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
const _: () = { use w::Semaphore; };
fn f1286(a: w::Semaphore) -> w::policy::GenericSemaphore<w::policy::Barging> { a }
const _: () = { use w::SemaphorePermit; };
fn f1288<'a, P: w::policy::Policy>(a: w::SemaphorePermit<'a, P>) { <w::SemaphorePermit<'a, P>>::forget(a) }
fn f1289<'s, 'a, P: w::policy::Policy>(a: &'s mut w::SemaphorePermit<'a, P>, b: w::SemaphorePermit<'a, P>) { <w::SemaphorePermit<'a, P>>::merge(a, b) }
fn f1290<'s, 'a, P: w::policy::Policy>(a: &'s mut w::SemaphorePermit<'a, P>, b: usize) -> std::option::Option<w::SemaphorePermit<'a, P>> { <w::SemaphorePermit<'a, P>>::split(a, b) }
fn f1291<'s, 'a, P: w::policy::Policy>(a: &'s w::SemaphorePermit<'a, P>) -> usize { <w::SemaphorePermit<'a, P>>::num_permits(a) }
fn f1292<'s, 'a, P: w::policy::Policy>(a: &'s w::SemaphorePermit<'a, P>) -> &'a w::policy::GenericSemaphore<P> { <w::SemaphorePermit<'a, P>>::semaphore(a) }
fn f1293<'a>(a: Box<w::SemaphorePermit<'a, w::policy::Barging>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f1294<'a>(a: Box<w::SemaphorePermit<'a, w::policy::Fifo>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f1295<P: w::policy::Policy>(a: Box<w::SemaphorePermit<'_, P>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::Exchanger; };
const fn f1297<T>() -> w::Exchanger<T> { <w::Exchanger<T>>::new() }
fn f1298<'s, T>(a: &'s w::Exchanger<T>, b: T) -> w::futures::Exchange<'s, T> { <w::Exchanger<T>>::exchange(a, b) }
fn f1299<'s, T>(a: &'s w::Exchanger<T>, b: T) -> std::result::Result<T, w::TryExchangeError<T>> { <w::Exchanger<T>>::try_exchange(a, b) }
fn f1300<T>(a: Box<w::Exchanger<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f1301<T>(a: Box<w::Exchanger<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::TryExchangeError; };
fn f1303<T>(a: w::TryExchangeError<T>) -> T { <w::TryExchangeError<T>>::into_inner(a) }
fn f1304<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f1305<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f1306<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f1307<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f1308<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f1309<T: std::clone::Clone>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f1310<T: std::marker::Copy>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f1311<T: std::cmp::PartialEq>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f1312<T: std::cmp::Eq>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f1313<T>(a: Box<w::TryExchangeError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::Phaser; };
fn f1315() -> w::Phaser { <w::Phaser>::new() }
fn f1316<'s>(a: &'s w::Phaser) -> w::PhaserParty { <w::Phaser>::register(a) }
fn f1317<'s>(a: &'s w::Phaser) -> u64 { <w::Phaser>::phase(a) }
fn f1318(a: Box<w::Phaser>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::PhaserParty; };
fn f1320<'s>(a: &'s mut w::PhaserParty) -> u64 { <w::PhaserParty>::arrive(a) }
fn f1321<'s>(a: &'s mut w::PhaserParty) -> w::futures::PhaserWait<'s> { <w::PhaserParty>::wait(a) }
fn f1322(a: Box<w::PhaserParty>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::CancellationToken; };
fn f1324() -> w::CancellationToken { <w::CancellationToken>::new() }
fn f1325<'s>(a: &'s w::CancellationToken) -> w::CancellationToken { <w::CancellationToken>::child_token(a) }
fn f1326<'s>(a: &'s w::CancellationToken) { <w::CancellationToken>::cancel(a) }
fn f1327<'s>(a: &'s w::CancellationToken) -> bool { <w::CancellationToken>::is_cancelled(a) }
fn f1328<'s>(a: &'s w::CancellationToken) -> w::futures::WaitForCancellationFuture<'s> { <w::CancellationToken>::cancelled(a) }
fn f1329(a: w::CancellationToken) -> w::futures::WaitForCancellationFutureOwned { <w::CancellationToken>::cancelled_owned(a) }
fn f1330<'s, F: std::future::Future>(a: &'s w::CancellationToken, b: F) -> w::futures::RunUntilCancelled<'s, F> { <w::CancellationToken>::run_until_cancelled(a, b) }
fn f1331<F: std::future::Future>(a: w::CancellationToken, b: F) -> w::futures::RunUntilCancelledOwned<F> { <w::CancellationToken>::run_until_cancelled_owned(a, b) }
fn f1332(a: w::CancellationToken) -> w::DropGuard { <w::CancellationToken>::drop_guard(a) }
fn f1333<'s>(a: &'s w::CancellationToken) -> w::DropGuardRef<'s> { <w::CancellationToken>::drop_guard_ref(a) }
fn f1334(a: Box<w::CancellationToken>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::default::Default + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash + std::fmt::Debug> { a }
const _: () = { use w::DropGuard; };
fn f1336<'s>(a: &'s w::DropGuard) -> &'s w::CancellationToken { <w::DropGuard>::token(a) }
fn f1337(a: w::DropGuard) -> w::CancellationToken { <w::DropGuard>::disarm(a) }
fn f1338(a: Box<w::DropGuard>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::DropGuardRef; };
fn f1340<'s, 'a>(a: &'s w::DropGuardRef<'a>) -> &'s w::CancellationToken { <w::DropGuardRef<'a>>::token(a) }
fn f1341<'a>(a: w::DropGuardRef<'a>) -> &'a w::CancellationToken { <w::DropGuardRef<'a>>::disarm(a) }
fn f1342<'a>(a: Box<w::DropGuardRef<'a>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::CountdownLatch; };
const fn f1344() -> usize { <w::CountdownLatch>::MAX_COUNT }
const fn f1345(a: usize) -> w::CountdownLatch { <w::CountdownLatch>::new(a) }
fn f1346<'s>(a: &'s w::CountdownLatch) { <w::CountdownLatch>::count_down(a) }
fn f1347<'s>(a: &'s w::CountdownLatch) -> usize { <w::CountdownLatch>::count(a) }
fn f1348<'s>(a: &'s w::CountdownLatch) -> w::futures::CountdownLatchWait<'s> { <w::CountdownLatch>::wait(a) }
fn f1349(a: std::sync::Arc<w::CountdownLatch>) -> w::futures::CountdownLatchWaitOwned { <w::CountdownLatch>::wait_owned(a) }
fn f1350(a: Box<w::CountdownLatch>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug> { a }
const _: () = { use w::Event; };
const fn f1352() -> w::Event { <w::Event>::new() }
fn f1353<'s>(a: &'s w::Event) { <w::Event>::set(a) }
fn f1354<'s>(a: &'s w::Event) { <w::Event>::reset(a) }
fn f1355<'s>(a: &'s w::Event) -> bool { <w::Event>::is_set(a) }
fn f1356<'s>(a: &'s w::Event) -> w::futures::EventWait<'s> { <w::Event>::wait(a) }
fn f1357(a: Box<w::Event>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::Latch; };
const fn f1359() -> w::Latch { <w::Latch>::new() }
fn f1360<'s>(a: &'s w::Latch) { <w::Latch>::open(a) }
fn f1361<'s>(a: &'s w::Latch) -> bool { <w::Latch>::is_open(a) }
fn f1362<'s>(a: &'s w::Latch) -> w::futures::LatchWait<'s> { <w::Latch>::wait(a) }
fn f1363(a: std::sync::Arc<w::Latch>) -> w::futures::LatchWaitOwned { <w::Latch>::wait_owned(a) }
fn f1364(a: Box<w::Latch>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::SingleFlight; };
const fn f1366<K, V>() -> w::SingleFlight<K, V> { <w::SingleFlight<K, V>>::new() }
fn f1367<'s, K: std::hash::Hash + std::cmp::Eq, V: std::clone::Clone, F, Fut>(a: &'s w::SingleFlight<K, V>, b: K, c: F) -> w::futures::SingleFlightRun<'s, K, V, F, Fut> where F: std::ops::FnOnce() -> Fut, Fut: std::future::Future<Output = V> { <w::SingleFlight<K, V>>::run(a, b, c) }
fn f1368<K, V>(a: Box<w::SingleFlight<K, V>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where K: std::marker::Sync + std::marker::Send, V: std::marker::Send + std::marker::Sync { a }
fn f1369<K, V>(a: Box<w::SingleFlight<K, V>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::WaitGroup; };
const fn f1371() -> usize { <w::WaitGroup>::MAX_TOKENS }
fn f1372() -> w::WaitGroup { <w::WaitGroup>::new() }
fn f1373<'s>(a: &'s w::WaitGroup) -> w::WaitGroupToken { <w::WaitGroup>::token(a) }
fn f1374<'s>(a: &'s w::WaitGroup) -> usize { <w::WaitGroup>::count(a) }
fn f1375<'s>(a: &'s w::WaitGroup) -> w::futures::WaitGroupWait<'s> { <w::WaitGroup>::wait(a) }
fn f1376(a: w::WaitGroup) -> w::futures::WaitGroupWaitOwned { <w::WaitGroup>::wait_owned(a) }
fn f1377(a: Box<w::WaitGroup>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::default::Default + std::fmt::Debug> { a }
const _: () = { use w::WaitGroupToken; };
fn f1379(a: Box<w::WaitGroupToken>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug> { a }
const _: () = { use w::Expired; };
fn f1381<T>(a: w::Expired<T>) -> T { <w::Expired<T>>::into_inner(a) }
fn f1382<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f1383<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f1384<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f1385<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f1386<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f1387<T: std::clone::Clone>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f1388<T: std::marker::Copy>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f1389<T: std::cmp::PartialEq>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f1390<T: std::cmp::Eq>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f1391<T>(a: Box<w::Expired<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::Wait; };
fn f1393<'s, This: w::Wait>(a: std::pin::Pin<&'s mut This>) -> std::result::Result<This::Output, w::Expired<This::Unspent>> { <This as w::Wait>::cancel(a) }
fn f1394<This: w::Wait, F: std::future::Future>(a: This, b: F) -> w::futures::Until<This, F> { <This as w::Wait>::until(a, b) }
fn f1395<F: std::future::Future>(a: Box<w::select::Stop<F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = <F as std::future::Future>::Output> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f1396<A: w::select::Arms>(a: Box<w::select::Select<A>>) -> Box<impl ?Sized + w::Wait<Unspent = <A as w::select::Arms>::Output> + std::future::Future<Output = <A as w::select::Arms>::Output> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::select; };
const _: () = { use w::select::Arms; };
fn f1399<W: w::Wait>(a: Box<W>) -> Box<impl ?Sized + w::select::Arms<Output = std::result::Result<<W as std::future::Future>::Output, w::Expired<<W as w::Wait>::Unspent>>>> { a }
fn f1400<A: w::select::Arms>(a: Box<std::option::Option<A>>) -> Box<impl ?Sized + w::select::Arms<Output = std::option::Option<<A as w::select::Arms>::Output>>> { a }
fn f1401<A: w::select::Arms, B: w::select::Arms, C: w::select::Arms, D: w::select::Arms, E: w::select::Arms, F: w::select::Arms, G: w::select::Arms, H: w::select::Arms>(a: Box<(A, B, C, D, E, F, G, H)>) -> Box<impl ?Sized + w::select::Arms<Output = (<A as w::select::Arms>::Output, <B as w::select::Arms>::Output, <C as w::select::Arms>::Output, <D as w::select::Arms>::Output, <E as w::select::Arms>::Output, <F as w::select::Arms>::Output, <G as w::select::Arms>::Output, <H as w::select::Arms>::Output)>> { a }
fn f1402<B: w::select::Arms, C: w::select::Arms, D: w::select::Arms, E: w::select::Arms, F: w::select::Arms, G: w::select::Arms, H: w::select::Arms>(a: Box<(B, C, D, E, F, G, H)>) -> Box<impl ?Sized + w::select::Arms<Output = (<B as w::select::Arms>::Output, <C as w::select::Arms>::Output, <D as w::select::Arms>::Output, <E as w::select::Arms>::Output, <F as w::select::Arms>::Output, <G as w::select::Arms>::Output, <H as w::select::Arms>::Output)>> { a }
fn f1403<C: w::select::Arms, D: w::select::Arms, E: w::select::Arms, F: w::select::Arms, G: w::select::Arms, H: w::select::Arms>(a: Box<(C, D, E, F, G, H)>) -> Box<impl ?Sized + w::select::Arms<Output = (<C as w::select::Arms>::Output, <D as w::select::Arms>::Output, <E as w::select::Arms>::Output, <F as w::select::Arms>::Output, <G as w::select::Arms>::Output, <H as w::select::Arms>::Output)>> { a }
fn f1404<D: w::select::Arms, E: w::select::Arms, F: w::select::Arms, G: w::select::Arms, H: w::select::Arms>(a: Box<(D, E, F, G, H)>) -> Box<impl ?Sized + w::select::Arms<Output = (<D as w::select::Arms>::Output, <E as w::select::Arms>::Output, <F as w::select::Arms>::Output, <G as w::select::Arms>::Output, <H as w::select::Arms>::Output)>> { a }
fn f1405<E: w::select::Arms, F: w::select::Arms, G: w::select::Arms, H: w::select::Arms>(a: Box<(E, F, G, H)>) -> Box<impl ?Sized + w::select::Arms<Output = (<E as w::select::Arms>::Output, <F as w::select::Arms>::Output, <G as w::select::Arms>::Output, <H as w::select::Arms>::Output)>> { a }
fn f1406<F: w::select::Arms, G: w::select::Arms, H: w::select::Arms>(a: Box<(F, G, H)>) -> Box<impl ?Sized + w::select::Arms<Output = (<F as w::select::Arms>::Output, <G as w::select::Arms>::Output, <H as w::select::Arms>::Output)>> { a }
fn f1407<G: w::select::Arms, H: w::select::Arms>(a: Box<(G, H)>) -> Box<impl ?Sized + w::select::Arms<Output = (<G as w::select::Arms>::Output, <H as w::select::Arms>::Output)>> { a }
fn f1408<H: w::select::Arms>(a: Box<(H,)>) -> Box<impl ?Sized + w::select::Arms<Output = (<H as w::select::Arms>::Output,)>> { a }
fn f1409(a: Box<()>) -> Box<impl ?Sized + w::select::Arms<Output = ()>> { a }
const _: () = { use w::select::Stop; };
fn f1411<F>(a: Box<w::select::Stop<F>>) -> Box<impl ?Sized + std::marker::Send> where F: std::marker::Send { a }
fn f1412<F>(a: Box<w::select::Stop<F>>) -> Box<impl ?Sized + std::marker::Sync> where F: std::marker::Sync { a }
fn f1413<F>(a: Box<w::select::Stop<F>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where F: std::panic::UnwindSafe { a }
fn f1414<F>(a: Box<w::select::Stop<F>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where F: std::panic::RefUnwindSafe { a }
fn f1415<F>(a: Box<w::select::Stop<F>>) -> Box<impl ?Sized + Unpin> where F: Unpin, { a }
const _: () = { use w::select::stop; };
fn f1417<F: std::future::IntoFuture>(a: F) -> w::select::Stop<F::IntoFuture> { w::select::stop(a) }
const _: () = { use w::select::one_of; };
fn f1419<A: w::select::Arms>(a: A) -> w::select::Select<A> { w::select::one_of(a) }
const _: () = { use w::select::Select; };
fn f1421<A: w::select::Arms>(a: w::select::Select<A>) -> w::select::Select<A> { <w::select::Select<A>>::biased(a) }
}

#[cfg(feature = "timer")]
mod with_timer {
use wakeline as w;
const _: () = { use w::fifo::mpsc::error::SendTimeoutError; };
const _: () = { use w::mpsc::error::SendTimeoutError; };
fn f2<T>(a: w::mpsc::error::SendTimeoutError<T>) { match a { w::mpsc::error::SendTimeoutError::Timeout { 0: f0 } => { let _: T = f0; } w::mpsc::error::SendTimeoutError::Closed { 0: f0 } => { let _: T = f0; } } }
fn f3<T>(a: w::mpsc::error::SendTimeoutError<T>) -> T { <w::mpsc::error::SendTimeoutError<T>>::into_inner(a) }
fn f4<T>(a: Box<w::mpsc::error::SendTimeoutError<T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f5<T>(a: Box<w::mpsc::error::SendTimeoutError<T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync { a }
fn f6<T>(a: Box<w::mpsc::error::SendTimeoutError<T>>) -> Box<impl ?Sized + std::marker::Unpin> where T: std::marker::Unpin { a }
fn f7<T>(a: Box<w::mpsc::error::SendTimeoutError<T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f8<T>(a: Box<w::mpsc::error::SendTimeoutError<T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f9<T: std::clone::Clone>(a: Box<w::mpsc::error::SendTimeoutError<T>>) -> Box<impl ?Sized + std::clone::Clone> { a }
fn f10<T: std::marker::Copy>(a: Box<w::mpsc::error::SendTimeoutError<T>>) -> Box<impl ?Sized + std::marker::Copy> { a }
fn f11<T: std::cmp::PartialEq>(a: Box<w::mpsc::error::SendTimeoutError<T>>) -> Box<impl ?Sized + std::cmp::PartialEq> { a }
fn f12<T: std::cmp::Eq>(a: Box<w::mpsc::error::SendTimeoutError<T>>) -> Box<impl ?Sized + std::cmp::Eq> { a }
fn f13<T>(a: Box<w::mpsc::error::SendTimeoutError<T>>) -> Box<impl ?Sized + std::fmt::Debug + std::fmt::Display + std::error::Error> { a }
const _: () = { use w::fifo::mpsc::SendTimeout; };
const _: () = { use w::mpsc::SendTimeout; };
fn f16<'a, T>(a: Box<w::mpsc::SendTimeout<'a, T>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f17<'a, T>(a: Box<w::mpsc::SendTimeout<'a, T>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f18<'a, T>(a: Box<w::mpsc::SendTimeout<'a, T>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f19<'a, T>(a: Box<w::mpsc::SendTimeout<'a, T>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f20<'a, T>(a: Box<w::mpsc::SendTimeout<'a, T>>) -> Box<impl ?Sized + w::Wait<Unspent = T> + std::future::Future<Output = std::result::Result<(), w::mpsc::error::SendTimeoutError<T>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f21<'s, T>(a: &'s w::mpsc::Sender<T>, b: T, c: std::time::Duration) -> w::mpsc::SendTimeout<'s, T> { <w::mpsc::Sender<T>>::send_timeout(a, b, c) }
const _: () = { use w::futures::CondvarWaitTimeout; };
fn f23<'a, G: w::CondvarGuard, F>(a: Box<w::futures::CondvarWaitTimeout<'a, G, F>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = (G, w::WaitTimeoutResult)> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::MonitorWaitTimeout; };
fn f25<'a, T>(a: Box<w::futures::MonitorWaitTimeout<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f26<'a, T>(a: Box<w::futures::MonitorWaitTimeout<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Send> where T: std::marker::Send { a }
fn f27<'a, T>(a: Box<w::futures::MonitorWaitTimeout<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f28<'a, T>(a: Box<w::futures::MonitorWaitTimeout<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::marker::Sync> where T: std::marker::Sync + std::marker::Send { a }
fn f29<'a, T>(a: Box<w::futures::MonitorWaitTimeout<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f30<'a, T>(a: Box<w::futures::MonitorWaitTimeout<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where T: std::panic::UnwindSafe { a }
fn f31<'a, T>(a: Box<w::futures::MonitorWaitTimeout<'a, T, w::policy::Mesa>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f32<'a, T>(a: Box<w::futures::MonitorWaitTimeout<'a, T, w::policy::Hoare>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where T: std::panic::RefUnwindSafe { a }
fn f33<'a, T, D: w::policy::Discipline>(a: Box<w::futures::MonitorWaitTimeout<'a, T, D>>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::future::Future<Output = (w::MonitorGuard<'a, T, D>, w::WaitTimeoutResult)> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::futures::Timeout; };
fn f35<W>(a: Box<w::futures::Timeout<W>>) -> Box<impl ?Sized + std::marker::Send> where W: std::marker::Send { a }
fn f36<W>(a: Box<w::futures::Timeout<W>>) -> Box<impl ?Sized + std::marker::Sync> where W: std::marker::Sync { a }
fn f37<W>(a: Box<w::futures::Timeout<W>>) -> Box<impl ?Sized + std::panic::UnwindSafe> where W: std::panic::UnwindSafe { a }
fn f38<W>(a: Box<w::futures::Timeout<W>>) -> Box<impl ?Sized + std::panic::RefUnwindSafe> where W: std::panic::RefUnwindSafe { a }
fn f39<W>(a: Box<w::futures::Timeout<W>>) -> Box<impl ?Sized + Unpin> where W: Unpin, { a }
fn f40<W: w::Wait>(a: Box<w::futures::Timeout<W>>) -> Box<impl ?Sized + w::Wait<Unspent = <W as w::Wait>::Unspent> + std::future::Future<Output = std::result::Result<<W as std::future::Future>::Output, w::Expired<<W as w::Wait>::Unspent>>> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
fn f41<'s, G>(a: &'s w::Condvar, b: G, c: std::time::Duration) -> w::futures::CondvarWaitTimeout<'s, G> where G: w::CondvarGuard { <w::Condvar>::wait_timeout(a, b, c) }
fn f42<'s, G, F>(a: &'s w::Condvar, b: G, c: std::time::Duration, d: F) -> w::futures::CondvarWaitTimeout<'s, G, F> where G: w::CondvarGuard, F: std::ops::FnMut(&mut G::Target) -> bool { <w::Condvar>::wait_timeout_while(a, b, c, d) }
fn f43<'a, T, D: w::policy::Discipline>(a: w::MonitorGuard<'a, T, D>, b: w::Condition, c: std::time::Duration) -> w::futures::MonitorWaitTimeout<'a, T, D> { <w::MonitorGuard<'a, T, D>>::wait_timeout(a, b, c) }
const _: () = { use w::WaitTimeoutResult; };
fn f45<'s>(a: &'s w::WaitTimeoutResult) -> bool { <w::WaitTimeoutResult>::timed_out(a) }
fn f46(a: Box<w::WaitTimeoutResult>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq> { a }
fn f47<This: w::Wait>(a: This, b: std::time::Duration) -> w::futures::Timeout<This> { <This as w::Wait>::timeout(a, b) }
fn f48<This: w::Wait>(a: This, b: std::time::Instant) -> w::futures::Timeout<This> { <This as w::Wait>::deadline(a, b) }
fn f49(a: Box<w::select::After>) -> Box<impl ?Sized + w::Wait<Unspent = ()> + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::future::Future<Output = ()> + futures_core::future::FusedFuture + std::fmt::Debug> { a }
const _: () = { use w::select::After; };
const _: () = { use w::select::after; };
fn f52(a: std::time::Duration) -> w::select::After { w::select::after(a) }
}

#[cfg(feature = "blocking")]
mod with_blocking {
use wakeline as w;
const _: () = { use w::active::on_thread; };
fn f1<F>(a: F) -> std::thread::JoinHandle<F::Output> where F: std::future::Future<Output: std::marker::Send + 'static> + std::marker::Send + 'static { w::active::on_thread(a) }
const _: () = { use w::blocking; };
const _: () = { use w::blocking::block_on; };
fn f4<F: std::future::IntoFuture>(a: F) -> F::Output { w::blocking::block_on(a) }
const _: () = { use w::blocking::SpinLock; };
const fn f6<T>(a: T) -> w::blocking::SpinLock<T> { <w::blocking::SpinLock<T>>::new(a) }
fn f7<T>(a: w::blocking::SpinLock<T>) -> T { <w::blocking::SpinLock<T>>::into_inner(a) }
fn f8<'s, T: ?std::marker::Sized>(a: &'s w::blocking::SpinLock<T>) -> w::blocking::SpinLockGuard<'s, T> { <w::blocking::SpinLock<T>>::lock(a) }
fn f9<'s, T: ?std::marker::Sized>(a: &'s w::blocking::SpinLock<T>) -> std::result::Result<w::blocking::SpinLockGuard<'s, T>, w::TryLockError> { <w::blocking::SpinLock<T>>::try_lock(a) }
fn f10<'s, T: ?std::marker::Sized>(a: &'s mut w::blocking::SpinLock<T>) -> &'s mut T { <w::blocking::SpinLock<T>>::get_mut(a) }
fn f11<T: ?std::marker::Sized + std::marker::Send>(a: Box<w::blocking::SpinLock<T>>) -> Box<impl ?Sized + std::marker::Sync> { a }
fn f12<T: std::default::Default>(a: Box<w::blocking::SpinLock<T>>) -> Box<impl ?Sized + std::default::Default> { a }
fn f13<T>(a: Box<w::blocking::SpinLock<T>>) -> Box<impl ?Sized + std::convert::From<T>> { a }
fn f14<T: ?std::marker::Sized + std::fmt::Debug>(a: Box<w::blocking::SpinLock<T>>) -> Box<impl ?Sized + std::fmt::Debug> { a }
const _: () = { use w::blocking::SpinLockGuard; };
fn f16<T: ?std::marker::Sized + std::marker::Sync>(a: Box<w::blocking::SpinLockGuard<'_, T>>) -> Box<impl ?Sized + std::marker::Sync> { a }
fn f17<T: ?std::marker::Sized>(a: Box<w::blocking::SpinLockGuard<'_, T>>) -> Box<impl ?Sized + std::ops::Deref<Target = T> + std::ops::DerefMut> { a }
fn f18<T>(a: Box<w::blocking::SpinLockGuard<'_, T>>) -> Box<impl ?Sized + std::fmt::Debug> where T: std::fmt::Debug + ?std::marker::Sized { a }
fn f19<T>(a: Box<w::blocking::SpinLockGuard<'_, T>>) -> Box<impl ?Sized + std::fmt::Display> where T: std::fmt::Display + ?std::marker::Sized { a }
fn f20<'s, T>(a: &'s w::broadcast::LosslessSender<T>, b: T) -> std::result::Result<usize, w::broadcast::error::SendError<T>> { <w::broadcast::LosslessSender<T>>::blocking_send(a, b) }
fn f21<'s, T: std::clone::Clone>(a: &'s mut w::broadcast::Receiver<T>) -> std::result::Result<T, w::broadcast::error::RecvError> { <w::broadcast::Receiver<T>>::blocking_recv(a) }
fn f22<'s, T>(a: &'s mut w::mpsc::Receiver<T>) -> std::option::Option<T> { <w::mpsc::Receiver<T>>::blocking_recv(a) }
fn f23<'s, T>(a: &'s mut w::mpsc::Receiver<T>, b: &mut std::vec::Vec<T>, c: usize) -> usize { <w::mpsc::Receiver<T>>::blocking_recv_many(a, b, c) }
fn f24<'s, T>(a: &'s mut w::mpsc::UnboundedReceiver<T>) -> std::option::Option<T> { <w::mpsc::UnboundedReceiver<T>>::blocking_recv(a) }
fn f25<'s, T>(a: &'s mut w::mpsc::UnboundedReceiver<T>, b: &mut std::vec::Vec<T>, c: usize) -> usize { <w::mpsc::UnboundedReceiver<T>>::blocking_recv_many(a, b, c) }
fn f26<'s, T>(a: &'s w::mpsc::Sender<T>, b: T) -> std::result::Result<(), w::mpsc::error::SendError<T>> { <w::mpsc::Sender<T>>::blocking_send(a, b) }
fn f27<T>(a: w::oneshot::Receiver<T>) -> std::result::Result<T, w::oneshot::error::RecvError> { <w::oneshot::Receiver<T>>::blocking_recv(a) }
fn f28<'s, T: ?std::marker::Sized, P: w::policy::Policy>(a: &'s w::policy::GenericMutex<T, P>) -> w::MutexGuard<'s, T, P> { <w::policy::GenericMutex<T, P>>::blocking_lock(a) }
fn f29<T: ?std::marker::Sized, P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericMutex<T, P>>) -> w::OwnedMutexGuard<T, P> { <w::policy::GenericMutex<T, P>>::blocking_lock_owned(a) }
fn f30<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::RwLockReadGuard<'s, T, P> { <w::policy::GenericRwLock<T, P>>::blocking_read(a) }
fn f31<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::RwLockWriteGuard<'s, T, P> { <w::policy::GenericRwLock<T, P>>::blocking_write(a) }
fn f32<'s, T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: &'s w::policy::GenericRwLock<T, P>) -> w::RwLockUpgradableReadGuard<'s, T, P> { <w::policy::GenericRwLock<T, P>>::blocking_upgradable_read(a) }
fn f33<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> w::OwnedRwLockReadGuard<T, T, P> { <w::policy::GenericRwLock<T, P>>::blocking_read_owned(a) }
fn f34<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> w::OwnedRwLockWriteGuard<T, P> { <w::policy::GenericRwLock<T, P>>::blocking_write_owned(a) }
fn f35<T: ?std::marker::Sized, P: w::policy::RwPolicy>(a: std::sync::Arc<w::policy::GenericRwLock<T, P>>) -> w::OwnedRwLockUpgradableReadGuard<T, P> { <w::policy::GenericRwLock<T, P>>::blocking_upgradable_read_owned(a) }
fn f36<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>) -> std::result::Result<w::SemaphorePermit<'s, P>, w::AcquireError> { <w::policy::GenericSemaphore<P>>::blocking_acquire(a) }
fn f37<'s, P: w::policy::Policy>(a: &'s w::policy::GenericSemaphore<P>, b: usize) -> std::result::Result<w::SemaphorePermit<'s, P>, w::AcquireError> { <w::policy::GenericSemaphore<P>>::blocking_acquire_many(a, b) }
fn f38<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>) -> std::result::Result<w::OwnedSemaphorePermit<P>, w::AcquireError> { <w::policy::GenericSemaphore<P>>::blocking_acquire_owned(a) }
fn f39<P: w::policy::Policy>(a: std::sync::Arc<w::policy::GenericSemaphore<P>>, b: usize) -> std::result::Result<w::OwnedSemaphorePermit<P>, w::AcquireError> { <w::policy::GenericSemaphore<P>>::blocking_acquire_many_owned(a, b) }
const _: () = { use w::channel::IntoIter; };
fn f41<T>(a: Box<w::channel::IntoIter<T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f42<T>(a: Box<w::channel::IntoIter<T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::iter::Iterator<Item = T> + std::iter::FusedIterator + std::fmt::Debug> { a }
const _: () = { use w::channel::Iter; };
fn f44<'a, T>(a: Box<w::channel::Iter<'a, T>>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync> where T: std::marker::Send { a }
fn f45<'a, T>(a: Box<w::channel::Iter<'a, T>>) -> Box<impl ?Sized + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe> { a }
fn f46<T>(a: Box<w::channel::Iter<'_, T>>) -> Box<impl ?Sized + std::iter::Iterator<Item = T> + std::iter::FusedIterator + std::fmt::Debug> { a }
fn f47<'s, T>(a: &'s w::channel::Receiver<T>) -> w::channel::Iter<'s, T> { <w::channel::Receiver<T>>::iter(a) }
fn f48<'s, T>(a: &'s w::channel::Receiver<T>) -> std::result::Result<T, w::channel::RecvError> { <w::channel::Receiver<T>>::blocking_recv(a) }
fn f49<'s, T>(a: &'s w::channel::Receiver<T>, b: &mut std::vec::Vec<T>, c: usize) -> usize { <w::channel::Receiver<T>>::blocking_recv_many(a, b, c) }
fn f50<'a, T>(a: Box<&'a w::channel::Receiver<T>>) -> Box<impl ?Sized + std::iter::IntoIterator<Item = T, IntoIter = w::channel::Iter<'a, T>>> { a }
fn f51<T>(a: Box<w::channel::Receiver<T>>) -> Box<impl ?Sized + std::iter::IntoIterator<Item = T, IntoIter = w::channel::IntoIter<T>>> { a }
fn f52<'s, T>(a: &'s w::channel::Sender<T>, b: T) -> std::result::Result<(), w::channel::SendError<T>> { <w::channel::Sender<T>>::blocking_send(a, b) }
fn f53<'s, G>(a: &'s w::Condvar, b: G, c: std::time::Duration) -> (G, w::WaitTimeoutResult) where G: w::CondvarGuard { <w::Condvar>::blocking_wait_timeout(a, b, c) }
fn f54<'s, G, F>(a: &'s w::Condvar, b: G, c: std::time::Duration, d: F) -> (G, w::WaitTimeoutResult) where G: w::CondvarGuard, F: std::ops::FnMut(&mut G::Target) -> bool { <w::Condvar>::blocking_wait_timeout_while(a, b, c, d) }
fn f55<'a, T, D: w::policy::Discipline>(a: w::MonitorGuard<'a, T, D>, b: w::Condition, c: std::time::Duration) -> (w::MonitorGuard<'a, T, D>, w::WaitTimeoutResult) { <w::MonitorGuard<'a, T, D>>::blocking_wait_timeout(a, b, c) }
fn f56<This: w::Wait>(a: This) -> This::Output { <This as w::Wait>::blocking(a) }
fn f57<This: w::Wait>(a: This, b: std::time::Duration) -> std::result::Result<This::Output, w::Expired<This::Unspent>> { <This as w::Wait>::blocking_timeout(a, b) }
}

#[cfg(feature = "diagnostics")]
mod with_diagnostics {
use wakeline as w;
const _: () = { use w::diagnostics; };
const _: () = { use w::diagnostics::Problem; };
fn f2<'s>(a: &'s w::diagnostics::Problem) -> w::diagnostics::ProblemKind { <w::diagnostics::Problem>::kind(a) }
fn f3(a: Box<w::diagnostics::Problem>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::fmt::Display> { a }
const _: () = { use w::diagnostics::ProblemKind; };
fn f5(a: w::diagnostics::ProblemKind) { match a { w::diagnostics::ProblemKind::Cycle {  } => { } w::diagnostics::ProblemKind::SelfWait {  } => { } w::diagnostics::ProblemKind::ReadBehindWriter {  } => { } w::diagnostics::ProblemKind::Futurelock {  } => { } w::diagnostics::ProblemKind::CallCycle {  } => { } _ => {} } }
fn f6(a: Box<w::diagnostics::ProblemKind>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::hash::Hash> { a }
const _: () = { use w::diagnostics::Report; };
fn f8<'s>(a: &'s w::diagnostics::Report) -> &'s [w::diagnostics::Problem] { <w::diagnostics::Report>::problems(a) }
fn f9<'s>(a: &'s w::diagnostics::Report) -> std::string::String { <w::diagnostics::Report>::to_dot(a) }
fn f10(a: Box<w::diagnostics::Report>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Display + std::fmt::Debug> { a }
const _: () = { use w::diagnostics::Watchdog; };
fn f12(a: Box<w::diagnostics::Watchdog>) -> Box<impl ?Sized + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug> { a }
const _: () = { use w::diagnostics::snapshot; };
fn f14() -> w::diagnostics::Report { w::diagnostics::snapshot() }
const _: () = { use w::diagnostics::snapshot_with_age; };
fn f16(a: std::time::Duration) -> w::diagnostics::Report { w::diagnostics::snapshot_with_age(a) }
const _: () = { use w::diagnostics::watchdog; };
fn f18(a: impl std::ops::FnMut(&w::diagnostics::Problem) + std::marker::Send + 'static) -> w::diagnostics::Watchdog { w::diagnostics::watchdog(a) }
const _: () = { use w::diagnostics::watchdog_with_age; };
fn f20(a: std::time::Duration, b: impl std::ops::FnMut(&w::diagnostics::Problem) + std::marker::Send + 'static) -> w::diagnostics::Watchdog { w::diagnostics::watchdog_with_age(a, b) }
}
