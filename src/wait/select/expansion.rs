//! What [`select!`](crate::select!) expands to. None of it is public API.
//!
//! The macro pins each arm in a local of its own, and the select only borrows them. Moving a large
//! future through nested constructors would copy it onto the stack at each level in a debug build.

use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::UnwindSafe;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

pub use super::arms::Fork;
use super::arms::{End, Leaf, Outcome, Tree, Visit};
use super::panics::Panics;
pub use super::selection::{Biased, Selection};
use crate::queue::used_after_the_end;
use crate::wait::{Abandonable, Allowed, Classified, Wait, abandonable};

/// Finds out what kind of future `F` is, and makes an arm of it. `V` becomes the verdict on it.
///
/// Rust has no specialisation, so method lookup decides. It skips an `arm` method whose bounds do
/// not hold, and tries the next type along the chain of `Deref`: [`Probe`] takes a wait whose type
/// is known, [`AnyWait`] a generic or opaque one, and [`AnyFuture`] all the rest.
pub struct Probe<F, V>(AnyWait<F, V>);
pub struct AnyWait<F, V>(AnyFuture<F, V>);
pub struct AnyFuture<F, V>(PhantomData<fn() -> (F, V)>);

/// The verdict on a future that is no [`Wait`].
pub enum Foreign {}

/// Holds unless the verdict `V` is `Refused`.
///
/// It bounds [`Probe::admit`], whose argument is the user's own expression. So the error points at
/// that arm, although `V` is inferred only later, from the call of `arm`.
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
    pub const NEW: Self = Self(AnyWait(AnyFuture(PhantomData)));

    /// Turns an arm's expression into what the macro pins. `None` there is a disabled arm.
    #[inline]
    pub fn admit<A: Awaitable<K, Future = F> + Admissible<V>, K>(&self, arm: A) -> Option<F> {
        arm.into_slot()
    }
}

#[expect(private_bounds, reason = "users must not rely on the trait")]
impl<W: Wait + Classified<Verdict = V>, V> Probe<W, V> {
    #[inline(always)]
    pub fn arm<'a, P>(&self, slot: Pin<&'a mut Option<W>>, filter: P) -> Arm<Slot<'a, W>, P>
    where
        P: Fn(W::Output) -> Option<W::Output>,
    {
        let source = Slot(slot);
        Arm { source, filter }
    }
}

impl<W: Wait> AnyWait<W, Allowed> {
    /// If the wait cannot be an arm, that shows only in code generation, as for `one_of`.
    #[inline(always)]
    pub fn arm<'a, P>(&self, slot: Pin<&'a mut Option<W>>, filter: P) -> Arm<Slot<'a, W>, P>
    where
        P: Fn(W::Output) -> Option<W::Output>,
    {
        let source = Slot(slot);
        Arm { source, filter }
    }
}

impl<F: Future> AnyFuture<F, Foreign> {
    #[inline(always)]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn arm<'a, P>(&self, slot: Pin<&'a mut Option<F>>, filter: P) -> Arm<ForeignSlot<'a, F>, P>
    where
        P: Fn(F::Output) -> Option<F::Output>,
    {
        // A closure would lose the caller's location.
        let source = if slot.is_some() {
            Some(abandonable(Slot(slot)))
        } else {
            None
        };
        Arm { source, filter }
    }
}

impl<F, V> Deref for Probe<F, V> {
    type Target = AnyWait<F, V>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<F, V> Deref for AnyWait<F, V> {
    type Target = AnyFuture<F, V>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// A future that is pinned in one of the macro's locals. Dropping the slot drops the future, so
/// that an arm's ballot is gone before the select's choice is.
pub struct Slot<'a, F>(Pin<&'a mut Option<F>>);

type ForeignSlot<'a, F> = Option<Abandonable<Slot<'a, F>>>;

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

    #[cold]
    fn disable(&mut self) {
        self.get_pinned().set(None);
    }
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

impl<'a, F: Future> Source for ForeignSlot<'a, F> {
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

impl<S, P> Unpin for Arm<S, P> {}

impl<S: Source<Wait = W>, W: Wait, P: Fn(W::Output) -> Option<W::Output>> Tree for Arm<S, P> {
    /// The output if the arm was chosen, and what it had on offer if it was still waiting.
    type Output = (Option<W::Output>, Option<W::Unspent>);
    type Ends = End<W>;
    const LEN: usize = 1;
    const PAIRED: u64 = Leaf::<W>::PAIRED;
    const FOREIGN: usize = Leaf::<W>::FOREIGN;

    fn any(&self, test: impl Fn(bool) -> bool + Copy) -> bool {
        self.source.get().is_some_and(|wait| test(wait.is_done()))
    }

    #[inline(always)]
    fn visit(self: Pin<&mut Self>, _: usize, visit: Visit<'_>, end: &mut End<W>) -> Outcome {
        let this = self.get_mut();
        let Some(wait) = this.source.get_pinned().as_pin_mut() else {
            return Outcome::Pending;
        };
        let outcome = Leaf::visit_wait(wait, visit, end);
        if outcome == Outcome::Completed {
            match end.take().and_then(Result::ok).and_then(&this.filter) {
                Some(output) => *end = Some(Ok(output)),
                None => {
                    this.source.disable();
                    return Outcome::Disabled;
                }
            }
        }
        outcome
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if let Some(wait) = self.get_mut().source.get_pinned().as_pin_mut() {
            Leaf::queue_wait(wait, waker);
        }
    }

    #[inline(always)]
    fn withdraw(self: Pin<&mut Self>, end: &mut End<W>, panics: &Panics) -> bool {
        let this = self.get_mut();
        let Some(wait) = this.source.get_pinned().as_pin_mut() else {
            return false;
        };
        let has_ended = end.is_some();
        let has_completed = Leaf::withdraw_wait(wait, end, panics);
        // A receiver inside the chosen arm's future has taken this send's message. Only one branch
        // can run, and it is the future's, as that has an output to lose.
        if Self::PAIRED != 0 && has_completed && !has_ended {
            *end = None;
            this.source.disable();
        }
        has_completed
    }

    fn holds_value(end: &End<W>) -> bool {
        Leaf::<W>::holds_value(end)
    }

    #[inline(always)]
    fn output(&self, end: End<W>) -> Self::Output {
        match end {
            Some(Ok(output)) => (Some(output), None),
            Some(Err(expired)) => (None, Some(expired.into_inner())),
            None => (None, None),
        }
    }
}
