//! How the crate survives a panic in foreign code, such as a waker or a destructor.
//!
//! A waker that panics must strand no other waiter. So a loop over wakers goes on while it unwinds
//! ([`for_each`]), and drops any further panic ([`without_double_panic`]). The first panic then
//! reaches the caller. Without `std` nothing can be caught, and a second panic aborts.

use alloc::boxed::Box;
use core::any::Any;
use core::iter::Fuse;

/// The payload of a panic that was caught.
pub(crate) type Panic = Box<dyn Any + Send>;

/// Runs a closure when dropped, which includes unwinding.
pub(crate) struct Defer<F: FnMut()>(pub(crate) F);

impl<F: FnMut()> Drop for Defer<F> {
    #[inline]
    fn drop(&mut self) {
        (self.0)();
    }
}

/// [`Defer`] for a closure that needs a value which the scope uses too, through the field `0`.
pub(crate) struct DeferWith<T, F: FnMut(&mut T)>(pub(crate) T, pub(crate) F);

impl<T, F: FnMut(&mut T)> Drop for DeferWith<T, F> {
    #[inline]
    fn drop(&mut self) {
        (self.1)(&mut self.0);
    }
}

/// Runs `run`, and returns its panic as an error. Without `std` the panic unwinds through this call.
#[inline(always)]
pub(crate) fn catch<R>(run: impl FnOnce() -> R) -> Result<R, Panic> {
    #[cfg(feature = "std")]
    return std::panic::catch_unwind(core::panic::AssertUnwindSafe(run));
    #[cfg(not(feature = "std"))]
    Ok(run())
}

/// Continues a panic. Without `std` a payload cannot be thrown, so its text starts a new panic.
pub(crate) fn resume(panic: Panic) -> ! {
    #[cfg(feature = "std")]
    std::panic::resume_unwind(panic);
    #[cfg(not(feature = "std"))]
    panic!("{}", panic.downcast_ref::<&str>().unwrap_or(&"a panic"));
}

/// Drops a payload, whose destructor can panic too.
#[cold]
pub(crate) fn discard(mut panic: Panic) {
    while let Err(next) = catch(|| drop(panic)) {
        panic = next;
    }
}

/// Runs `run`, and gives `None` if it panics.
#[cfg(feature = "std")]
#[inline(always)]
pub(crate) fn ignore_panic<R>(run: impl FnOnce() -> R) -> Option<R> {
    catch(run).map_err(discard).ok()
}

/// Runs `run`. If the thread is unwinding already, a panic of `run` would abort the process, so it
/// is dropped.
#[inline]
pub(crate) fn without_double_panic(run: impl FnOnce()) {
    #[cfg(feature = "std")]
    if std::thread::panicking() {
        #[cold]
        fn while_unwinding(run: impl FnOnce()) {
            ignore_panic(run);
        }
        return while_unwinding(run);
    }
    run();
}

/// Calls `action` on every item. If a call panics, the remaining calls are made while unwinding.
pub(crate) fn for_each<I: IntoIterator>(items: I, mut action: impl FnMut(I::Item)) {
    let run = |items: &mut Fuse<I::IntoIter>| items.for_each(&mut action);
    let mut rest = DeferWith(items.into_iter().fuse(), run);
    (rest.1)(&mut rest.0);
}
