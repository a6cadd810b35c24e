//! Any wait, behind one type.

use std::any::Any;
use std::fmt::Debug;
use std::future::poll_fn;
use std::ops::{Deref, DerefMut};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};
#[cfg(any(feature = "timer", feature = "blocking"))]
use std::time::Duration;

use futures::future::{FusedFuture, FutureExt};
use wakeline::select::{one_of, stop};
use wakeline::{Expired, Wait};

use crate::subject::{Held, hold};

/// A value that lends itself out as `'static`, since the suite stores waits beside what they borrow
/// and hands them to wakers. The suite drops or forgets every borrower first.
pub struct Pinned<T: ?Sized>(*mut T);

impl<T: ?Sized> Pinned<T> {
    pub fn lend(value: Box<T>) -> (Self, &'static mut T) {
        let pointer = Box::into_raw(value);
        // SAFETY: the one borrow of the value, which ends before the drop below.
        (Self(pointer), unsafe { &mut *pointer })
    }
}

impl<T: ?Sized> Drop for Pinned<T> {
    fn drop(&mut self) {
        // SAFETY: it came from a box, and the borrowers are gone.
        drop(unsafe { Box::from_raw(self.0) });
    }
}

/// How a wait ended.
pub struct Ending {
    pub expired: bool,
    pub held: Held,
}

/// A wait, and what its subject's model does with the outcome.
pub struct Waiting {
    job: Box<dyn Drive>,
    pub stamp: u64,
    /// Tells the model that a poll did the wait's work, and then unwound from a waker.
    pub on_unwound: Box<dyn Fn()>,
}

impl Waiting {
    fn of(job: Box<dyn Drive>) -> Self {
        Self {
            job,
            stamp: 0,
            on_unwound: Box::new(|| ()),
        }
    }

    /// For a wait whose giving up the model need not see.
    pub fn new<W>(wait: W, completed: impl FnOnce(W::Output) -> Held + 'static) -> Self
    where
        W: Wait + FusedFuture + Debug + 'static,
    {
        Self::judged(wait, |outcome| outcome.ok().and_then(completed))
    }

    pub fn judged<W>(wait: W, judge: impl FnOnce(Outcome<W>) -> Held + 'static) -> Self
    where
        W: Wait + FusedFuture + Debug + 'static,
    {
        Self::of_wait(wait, judge, Some(as_first_arm))
    }

    /// For a wait that does not build as an arm of a select.
    pub fn no_arm<W>(wait: W, judge: impl FnOnce(Outcome<W>) -> Held + 'static) -> Self
    where
        W: Wait + FusedFuture + Debug + 'static,
    {
        Self::of_wait(wait, judge, None)
    }

    fn of_wait<W: Wait + FusedFuture + 'static>(
        wait: W,
        judge: impl FnOnce(Outcome<W>) -> Held + 'static,
        as_arm: Option<AsArm<W>>,
    ) -> Self {
        Self::of(Box::new(Job {
            judge: Some(Box::new(judge)),
            form: Form::Unpolled(Some(wait)),
            as_arm,
            lender: None,
        }))
    }

    /// For a future that is no [`Wait`], such as that of a stream. Cancelling it drops it.
    pub fn plain(future: impl Future<Output = Held> + 'static) -> Self {
        let ending = future.map(|held| Ending {
            expired: false,
            held,
        });
        Self::of(Box::new(Plain(Some(Box::pin(ending)))))
    }

    /// Hands the wait to `wrap` as a future, and goes on with the future that comes back.
    pub fn inside<F>(self, wrap: impl FnOnce(Boxed<Ending>) -> F) -> Self
    where
        F: Future<Output = Ending> + 'static,
    {
        let mut job = self.job;
        let outer = wrap(Box::pin(poll_fn(move |cx| job.poll(cx.waker()))));
        Self {
            job: Box::new(Plain(Some(Box::pin(outer)))),
            ..self
        }
    }

    /// Makes the wait the first arm of a biased select. It expires if `rival` is chosen. What cannot
    /// be an arm by itself goes through `select::stop`.
    pub fn against(mut self, rival: impl Future<Output = ()> + 'static) -> Self {
        let Err(rival) = self.job.set_rival(Box::pin(rival)) else {
            return self;
        };
        let lost = |_| Ending {
            expired: true,
            held: None,
        };
        self.inside(|wait| as_first_arm(stop(wait), rival).map(move |end| end.unwrap_or_else(lost)))
    }

    /// For a wait that borrows a value of its own, which lasts as long as it or its output.
    pub fn borrowing<T: Any>(value: T, make: impl FnOnce(&'static mut T) -> Self) -> Self {
        let (lender, value) = Pinned::lend(Box::new(value));
        let mut waiting = make(value);
        waiting.job.keep(Rc::new(lender));
        waiting
    }

    pub fn if_unwound(self, note: impl Fn() + 'static) -> Self {
        Self {
            on_unwound: Box::new(note),
            ..self
        }
    }

    /// Notes something for the subject's audit, such as when the wait began.
    pub fn stamped(self, stamp: u64) -> Self {
        Self { stamp, ..self }
    }
}

impl Deref for Waiting {
    type Target = dyn Drive;

    fn deref(&self) -> &Self::Target {
        &*self.job
    }
}

impl DerefMut for Waiting {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut *self.job
    }
}

/// The output of a wait, or what it had on offer.
pub type Outcome<W> = Result<<W as Future>::Output, <W as Wait>::Unspent>;

pub type Boxed<T> = Pin<Box<dyn Future<Output = T>>>;
pub type Stop = Boxed<()>;

/// A select, whose output is what became of its arm `W`.
type Selecting<W> = Pin<
    Box<dyn FusedFuture<Output = Result<<W as Future>::Output, Expired<<W as Wait>::Unspent>>>>,
>;
type AsArm<W> = fn(W, Stop) -> Selecting<W>;

fn as_first_arm<W: Wait + 'static>(wait: W, rival: Stop) -> Selecting<W> {
    Box::pin(one_of((wait, stop(rival))).biased().map(|(own, _)| own))
}

pub trait Drive {
    fn poll(&mut self, waker: &Waker) -> Poll<Ending>;
    fn cancel(&mut self) -> Ending;
    fn is_terminated(&mut self) -> bool;

    fn keep(&mut self, _lender: Rc<dyn Any>) {
        panic!("a plain future owns what it uses");
    }

    /// Hands `rival` back if the wait cannot be an arm.
    fn set_rival(&mut self, rival: Stop) -> Result<(), Stop> {
        Err(rival)
    }

    fn set_stop(&mut self, _stop: Stop) {
        panic!("only a `Wait` has adapters");
    }

    #[cfg(feature = "timer")]
    fn set_timeout(&mut self, _after: Duration) {
        panic!("only a `Wait` has adapters");
    }

    #[cfg(feature = "blocking")]
    fn blocking_timeout(&mut self, _after: Duration) -> Ending {
        panic!("only a `Wait` has adapters");
    }
}

struct Plain(Option<Boxed<Ending>>);

impl Drive for Plain {
    fn poll(&mut self, waker: &Waker) -> Poll<Ending> {
        let future = self.0.as_mut().expect("the future has ended").as_mut();
        future.poll(&mut Context::from_waker(waker)).map(|ending| {
            self.0 = None;
            ending
        })
    }

    fn cancel(&mut self) -> Ending {
        self.0 = None;
        Ending {
            expired: true,
            held: None,
        }
    }

    fn is_terminated(&mut self) -> bool {
        self.0.is_none()
    }
}

// In the order in which they have to be dropped.
struct Job<W: Wait> {
    judge: Option<Box<dyn FnOnce(Outcome<W>) -> Held>>,
    form: Form<W>,
    as_arm: Option<AsArm<W>>,
    lender: Option<Rc<dyn Any>>,
}

enum Form<W: Wait> {
    Unpolled(Option<W>),
    Bare(Pin<Box<W>>),
    Arm(Selecting<W>),
    Stoppable(Pin<Box<wakeline::futures::Until<W, Stop>>>),
    #[cfg(feature = "timer")]
    Timed(Pin<Box<wakeline::futures::Timeout<W>>>),
}

impl<W: Wait> Job<W> {
    fn take(&mut self) -> Option<W> {
        match &mut self.form {
            Form::Unpolled(wait) => wait.take(),
            _ => None,
        }
    }

    fn bare(&mut self) -> Pin<&mut W> {
        if let Some(wait) = self.take() {
            self.form = Form::Bare(Box::pin(wait));
        }
        let Form::Bare(wait) = &mut self.form else {
            panic!("the wait is inside an adapter");
        };
        wait.as_mut()
    }

    fn end(&mut self, outcome: Result<W::Output, Expired<W::Unspent>>) -> Ending {
        let judge = self.judge.take().expect("the wait ended twice");
        let expired = outcome.is_err();
        let held = judge(outcome.map_err(Expired::into_inner));
        let held = held.and_then(|held| hold((held, self.lender.clone())));
        Ending { expired, held }
    }
}

impl<W: Wait + FusedFuture> Drive for Job<W> {
    fn poll(&mut self, waker: &Waker) -> Poll<Ending> {
        let mut cx = Context::from_waker(waker);
        let poll = match &mut self.form {
            #[cfg(feature = "timer")]
            Form::Timed(wait) => wait.as_mut().poll(&mut cx),
            Form::Arm(select) => select.as_mut().poll(&mut cx),
            Form::Stoppable(wait) => wait.as_mut().poll(&mut cx),
            _ => self.bare().poll(&mut cx).map(Ok),
        };
        poll.map(|outcome| self.end(outcome))
    }

    fn cancel(&mut self) -> Ending {
        let outcome = self.bare().cancel();
        self.end(outcome)
    }

    fn is_terminated(&mut self) -> bool {
        match &self.form {
            #[cfg(feature = "timer")]
            Form::Timed(wait) => wait.is_terminated(),
            Form::Arm(select) => select.is_terminated(),
            Form::Stoppable(wait) => wait.is_terminated(),
            _ => self.bare().is_terminated(),
        }
    }

    fn keep(&mut self, lender: Rc<dyn Any>) {
        self.lender = Some(lender);
    }

    fn set_rival(&mut self, rival: Stop) -> Result<(), Stop> {
        let Some(as_arm) = self.as_arm else {
            return Err(rival);
        };
        self.form = Form::Arm(as_arm(self.take().unwrap(), rival));
        Ok(())
    }

    fn set_stop(&mut self, stop: Stop) {
        self.form = Form::Stoppable(Box::pin(self.take().unwrap().until(stop)));
    }

    #[cfg(feature = "timer")]
    fn set_timeout(&mut self, after: Duration) {
        self.form = Form::Timed(Box::pin(self.take().unwrap().timeout(after)));
    }

    #[cfg(feature = "blocking")]
    fn blocking_timeout(&mut self, after: Duration) -> Ending {
        let outcome = self.take().unwrap().blocking_timeout(after);
        self.end(outcome)
    }
}
