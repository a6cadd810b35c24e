//! What goes wrong with a route or a request.

use core::{fmt, mem};

use crate::channels::oneshot;
use crate::sys::{impl_debug, impl_error};

/// A [`router`](super::router) or a [`selector`](super::selector) named a channel that it does not
/// have, or no longer has. The router's error holds the message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NoRoute<T = ()> {
    pub(super) index: usize,
    pub(super) closed: bool,
    pub(super) message: T,
}

impl<T> NoRoute<T> {
    /// The index that was named.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Whether the index is that of an output that is gone, and not out of range.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// Returns the message that was not sent.
    pub fn into_inner(self) -> T {
        self.message
    }
}

impl_debug!([T] NoRoute<T>, |self| { index: self.index, closed: self.closed, .. });

impl_error!([T] NoRoute<T>, |self, f| if self.closed {
    write!(f, "the stage's output of index {} is gone", self.index)
} else {
    write!(f, "the stage has no channel of index {}", self.index)
});

/// An object ended without completing a request.
///
/// Its type names the closure, which a signature cannot, so `?` converts it into a [`CallError`].
/// Closures cannot be compared, so two errors are equal if they are the same variant.
#[derive(Clone, Copy)]
pub enum RequestError<F = ()> {
    /// The request never started. This is its closure.
    Stopped(F),
    /// The request started, and then it panicked or the object was dropped. Only a call reports it.
    Interrupted,
}

impl<F> RequestError<F> {
    /// Drops the closure, which leaves a type that a signature can name.
    ///
    /// ```
    /// use wakeline::active::{self, Handle, RequestError};
    ///
    /// async fn count(counter: &Handle<u32>) -> Result<u32, RequestError> {
    ///     counter.call(|count| *count).await.map_err(RequestError::without_request)
    /// }
    ///
    /// let (counter, object) = active::object(0, 1);
    /// drop(object);
    /// assert_eq!(smol::block_on(count(&counter)), Err(RequestError::Stopped(())));
    /// ```
    pub fn without_request(self) -> RequestError {
        match self {
            Self::Stopped(_) => RequestError::Stopped(()),
            Self::Interrupted => RequestError::Interrupted,
        }
    }
}

impl<F> PartialEq for RequestError<F> {
    fn eq(&self, other: &Self) -> bool {
        mem::discriminant(self) == mem::discriminant(other)
    }
}

impl<F> Eq for RequestError<F> {}

impl_debug!([F] RequestError<F>, |self, f| f.write_str(match self {
    Self::Stopped(_) => "Stopped(..)",
    Self::Interrupted => "Interrupted",
}));

impl_error!([F] RequestError<F>, |self, f| f.write_str(match self {
    Self::Stopped(_) => "the object stopped before the request started",
    Self::Interrupted => "the object panicked or was dropped during the request",
}));

/// A [`RequestError`] without its closure, for a function to return with `?`.
///
/// A `RequestError` also goes into a `Box<dyn Error + Send + Sync>` by itself, if its closure is
/// `Sync`. For an error type of your own, write `impl<F> From<RequestError<F>>`.
///
/// # Examples
///
/// ```
/// use wakeline::active::{self, CallError, Handle};
///
/// async fn next(counter: &Handle<u32>) -> Result<u32, CallError> {
///     counter.send(|count| *count += 1).await?;
///     Ok(counter.call(|count| *count).await?)
/// }
///
/// let (counter, object) = active::object(0, 1);
/// drop(object);
/// assert_eq!(smol::block_on(next(&counter)), Err(CallError::Stopped));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CallError {
    /// The request never started.
    Stopped,
    /// The request started, and then it panicked or the object was dropped.
    Interrupted,
}

impl<F> From<RequestError<F>> for CallError {
    fn from(error: RequestError<F>) -> Self {
        match error {
            RequestError::Stopped(_) => Self::Stopped,
            RequestError::Interrupted => Self::Interrupted,
        }
    }
}

impl_error!(CallError, |self, f| match self {
    Self::Stopped => fmt::Display::fmt(&RequestError::Stopped(()), f),
    Self::Interrupted => fmt::Display::fmt(&RequestError::<()>::Interrupted, f),
});

/// How far the request of a [`Call`](super::Call) had come when its caller gave up.
///
/// # Examples
///
/// ```
/// use wakeline::Wait;
/// use wakeline::active::{self, GivenUp};
///
/// # smol::block_on(async {
/// let (counter, object) = active::object(0, 1);
/// let expired = counter.call(|count| *count += 1).until(async {}).await.unwrap_err();
/// assert!(matches!(expired.into_inner(), GivenUp::NotStarted(_)));
/// drop(counter);
/// assert_eq!(object.await, 0);
/// # });
/// ```
pub enum GivenUp<F, R> {
    /// It had not started, and never will. This is its closure.
    NotStarted(F),
    /// It had started, and runs on. This receives its result, or an error if it is interrupted.
    Started(oneshot::Receiver<R>),
}

impl_debug!([F, R] GivenUp<F, R>, |self, f| f.write_str(match self {
    Self::NotStarted(_) => "NotStarted(..)",
    Self::Started(_) => "Started(..)",
}));
