//! What [`select!`](crate::select!) expands to. None of it is public API.
//!
//! For each arm, the macro
//!
//! 1. passes the user's expression to [`Probe::__admit`], where a wrong arm gets its error;
//! 2. pins the resulting future in a local of its own. The select only borrows that local, because
//!    a debug build would copy a large future onto the stack at each level of nested constructors;
//! 3. calls `__source` on the probe, which takes a [`Wait`] as it is and wraps any other future;
//! 4. joins that source with a filter for the pattern in an [`Arm`], a leaf of the select's tree.

use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::UnwindSafe;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use super::panics::Panics;
pub use super::selection::{Biased, Selection};
pub use super::tree::Fork;
use super::tree::{Ending, Outcome, Tree, Visit};
use crate::queue::used_after_the_end;
use crate::wait::{Abandonable, Allowed, Classified, Expired, Wait, abandonable};

/// Finds out what kind of future `F` is. The compiler infers `V` as the verdict on `F`.
///
/// Rust has no specialisation, so method lookup decides. It skips a `__source` method whose bounds do
/// not hold, and tries the next type along the chain of `Deref`: [`Probe`] takes a wait whose type
/// is known, [`AnyWait`] a generic or opaque wait, and [`AnyFuture`] all the rest.
pub type Probe<F, V> = OrElse<AnyWait<F, V>>;
pub type AnyWait<F, V> = OrElse<AnyFuture<F, V>>;
pub struct AnyFuture<F, V>(PhantomData<fn() -> (F, V)>);

/// A link in that chain: a method that does not apply here is looked up on `Next`.
pub struct OrElse<Next>(Next);

impl<Next> Deref for OrElse<Next> {
    type Target = Next;

    #[inline(always)]
    fn deref(&self) -> &Next {
        &self.0
    }
}

/// The verdict on a future that is no [`Wait`].
pub enum Foreign {}

/// Holds unless the verdict `V` is `Refused`.
///
/// It bounds [`Probe::__admit`], whose argument is the user's own expression. So the error points at
/// that arm, although `V` is inferred only later, from the call of `__source`.
#[diagnostic::on_unimplemented(
    message = "this wait cannot be an arm of `select!`",
    label = "others can make it take effect although another arm is chosen",
    note = "if that is acceptable, wrap it in `wakeline::abandonable`"
)]
pub trait Admissible<V> {}

#[diagnostic::do_not_recommend]
impl<A> Admissible<Allowed> for A {}
#[diagnostic::do_not_recommend]
impl<A> Admissible<Foreign> for A {}

/// [`IntoFuture`], such that an arm that is no future causes a single error.
///
/// Given only one impl, the compiler would take the arm's own type for `Future` before it checks
/// that impl's bound, and then complain again at each use. A second impl makes it check first.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a future, so it cannot be an arm of `select!`",
    label = "this cannot be awaited",
    note = "the select awaits its arms, so an arm is written without `.await`"
)]
pub trait Awaitable<K> {
    type Future;

    fn into_slot(self) -> Option<Self::Future>;
}

#[diagnostic::do_not_recommend]
impl<A: IntoFuture> Awaitable<()> for A {
    type Future = A::IntoFuture;

    #[inline]
    fn into_slot(self) -> Option<A::IntoFuture> {
        Some(self.into_future())
    }
}

/// No type implements this.
trait Impossible {}

#[diagnostic::do_not_recommend]
impl<A: Impossible> Awaitable<Foreign> for A {
    type Future = A;

    fn into_slot(self) -> Option<A> {
        Some(self)
    }
}

impl<F, V> Probe<F, V> {
    pub const NEW: Self = OrElse(OrElse(AnyFuture(PhantomData)));

    /// Turns an arm's expression into what the macro pins. `None` there is a disabled arm.
    #[inline]
    pub fn __admit<A: Awaitable<K, Future = F> + Admissible<V>, K>(&self, arm: A) -> Option<F> {
        arm.into_slot()
    }
}

#[expect(private_bounds, reason = "users must not rely on the trait")]
impl<W: Wait + Classified<Verdict = V>, V> Probe<W, V> {
    #[inline(always)]
    pub fn __source<'a>(&self, local: Pin<&'a mut Option<W>>) -> Slot<'a, W> {
        Slot(local)
    }
}

impl<W: Wait> AnyWait<W, Allowed> {
    /// If the wait cannot be an arm, that shows only in code generation, as for `one_of`.
    #[inline(always)]
    pub fn __source<'a>(&self, local: Pin<&'a mut Option<W>>) -> Slot<'a, W> {
        Slot(local)
    }
}

impl<F: Future> AnyFuture<F, Foreign> {
    #[inline(always)]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn __source<'a>(&self, local: Pin<&'a mut Option<F>>) -> Option<Abandonable<Slot<'a, F>>> {
        // `bool::then` would lose the caller's location in its closure.
        if local.is_some() {
            Some(abandonable(Slot(local)))
        } else {
            None
        }
    }
}

/// A future that is pinned in one of the macro's locals. Dropping the slot drops the future, so
/// that an arm's `ChoiceRef` is gone before the select's choice is.
pub struct Slot<'a, F>(Pin<&'a mut Option<F>>);

// Nothing else uses the local, so the slot as good as owns the future.
impl<F: UnwindSafe> UnwindSafe for Slot<'_, F> {}

impl<F> Drop for Slot<'_, F> {
    #[inline]
    fn drop(&mut self) {
        self.0.set(None);
    }
}

impl<F: Future> Future for Slot<'_, F> {
    type Output = F::Output;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<F::Output> {
        let future = self.0.as_mut().as_pin_mut();
        future.unwrap_or_else(|| used_after_the_end()).poll(cx)
    }
}

/// Where an arm keeps its wait, which is `None` once the arm is disabled.
pub(crate) trait Source {
    type Wait: Wait;

    fn get(&self) -> Option<&Self::Wait>;
    fn get_pinned(&mut self) -> Pin<&mut Option<Self::Wait>>;
}

impl<W: Wait> Source for Slot<'_, W> {
    type Wait = W;

    #[inline(always)]
    fn get(&self) -> Option<&W> {
        Option::as_ref(&self.0)
    }

    #[inline(always)]
    fn get_pinned(&mut self) -> Pin<&mut Option<W>> {
        self.0.as_mut()
    }
}

impl<'a, F: Future> Source for Option<Abandonable<Slot<'a, F>>> {
    type Wait = Abandonable<Slot<'a, F>>;

    #[inline(always)]
    fn get(&self) -> Option<&Self::Wait> {
        self.as_ref()
    }

    #[inline(always)]
    fn get_pinned(&mut self) -> Pin<&mut Self> {
        Pin::new(self)
    }
}

/// One arm of the macro: a wait, and a filter that hands an output back if the pattern matches it.
pub struct Arm<S, P> {
    source: S,
    filter: P,
}

// The wait is pinned in the macro's local, not in the arm.
impl<S, P> Unpin for Arm<S, P> {}

#[expect(private_bounds, reason = "only the macro makes arms")]
impl<S: Source<Wait = W>, W: Wait, P: Fn(W::Output) -> Option<W::Output>> Arm<S, P> {
    /// The bounds tell the compiler the type that the filter's pattern is matched against.
    #[inline(always)]
    pub fn new(source: S, filter: P) -> Self {
        Self { source, filter }
    }

    #[cold]
    fn disable(&mut self) {
        self.source.get_pinned().set(None);
    }
}

impl<S: Source<Wait = W>, W: Wait, P: Fn(W::Output) -> Option<W::Output>> Tree for Arm<S, P> {
    /// It stays `None` for a disabled arm.
    type Endings = Ending<W>;
    const LEN: usize = 1;
    const PAIRED: u64 = W::PAIRED;
    const FOREIGN: usize = W::FOREIGN;

    fn any(&self, test: impl Fn(bool) -> bool + Copy) -> bool {
        self.source.get().is_some_and(|wait| wait.any(test))
    }

    #[inline(always)]
    fn visit(mut self: Pin<&mut Self>, at: usize, visit: Visit, end: &mut Ending<W>) -> Outcome {
        let Some(wait) = self.source.get_pinned().as_pin_mut() else {
            return Outcome::Pending;
        };
        let outcome = wait.visit(at, visit, end);
        if outcome == Outcome::Completed {
            let Some(output) = end.take().and_then(Result::ok).and_then(&self.filter) else {
                self.disable();
                return Outcome::Disabled;
            };
            *end = Some(Ok(output));
        }
        outcome
    }

    fn take_places(mut self: Pin<&mut Self>, waker: &Waker) {
        self.source.get_pinned().take_places(waker);
    }

    #[inline(always)]
    fn withdraw_all(mut self: Pin<&mut Self>, end: &mut Ending<W>, panics: &mut Panics) -> bool {
        let Some(wait) = self.source.get_pinned().as_pin_mut() else {
            return false;
        };
        let had_ended = end.is_some();
        let has_completed = wait.withdraw_all(end, panics);
        // A receiver inside the chosen arm's future has taken this send's message. Only one branch
        // can run, and it is the future's, because the future has an output to lose.
        if Self::PAIRED != 0 && has_completed && !had_ended {
            *end = None;
            self.disable();
        }
        has_completed
    }

    fn holds_value(end: &Ending<W>) -> bool {
        W::holds_value(end)
    }
}

/// Gives an arm's output if the arm was chosen, and what it had on offer if it was still waiting.
#[inline(always)]
pub fn split<T, U>(end: Option<Result<T, Expired<U>>>) -> (Option<T>, Option<U>) {
    match end {
        Some(Ok(output)) => (Some(output), None),
        Some(Err(Expired(unspent))) => (None, Some(unspent)),
        None => (None, None),
    }
}
