//! The condition variable and the monitors. The data is a stock of tickets, each of which comes with
//! one notification; so a waiter that sleeps beside a ticket shows that one was lost.

use std::any::Any;
use std::ops::DerefMut;
use std::sync::Arc;

use wakeline::policy::{Discipline, GenericMonitor, GenericMutex, Hoare, Mesa, Policy};
use wakeline::{Condition, Condvar, MonitorGuard};

use crate::common::Task;
use crate::subject::{Count, Held, Kind, Sleeper, Subject, any_of};
use crate::waiting::Waiting;

/// Takes a ticket if there is one.
fn take(tickets: &mut u64) -> bool {
    std::mem::replace(tickets, tickets.saturating_sub(1)) > 0
}

/// The notifications that a wake-up can be put down to.
#[derive(Default)]
pub struct Signals {
    for_one: Count,
    for_all: Count,
}

impl Signals {
    /// Fails if the wake-up of a wait that began at this count of `for_all` is spurious.
    fn explain_wake_up(&self, began: u64) {
        self.for_one.take((self.for_all.get() == began).into());
    }
}

pub struct Tickets<P: Policy> {
    mutex: Arc<GenericMutex<u64, P>>,
    condvar: Condvar,
    holders: Count,
    signals: Signals,
}

impl<P: Policy> Tickets<P> {
    pub fn new() -> Self {
        let (mutex, condvar, holders, signals) = Default::default();
        Self {
            mutex,
            condvar,
            holders,
            signals,
        }
    }

    fn notified(&'static self, began: u64, mut guard: impl DerefMut<Target = u64> + Any) -> Held {
        self.signals.explain_wake_up(began);
        take(&mut guard);
        self.holders.alone(guard)
    }
}

impl<P: Policy> Subject for Tickets<P> {
    fn kinds(&self) -> &'static [Kind] {
        &[
            "wait",
            "wait_owned",
            "wait_while",
            #[cfg(feature = "timer")]
            "wait_timeout",
        ]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let (condvar, began) = (&self.condvar, self.signals.for_all.get());
        let lock = || self.mutex.try_lock().ok();
        let lock_if_empty = || lock().and_then(|mut guard| (!take(&mut guard)).then_some(guard));
        Some(match kind {
            "wait" => Waiting::new(condvar.wait(lock_if_empty()?), move |g| {
                self.notified(began, g)
            }),
            "wait_owned" => {
                let guard = self
                    .mutex
                    .clone()
                    .try_lock_owned()
                    .ok()
                    .filter(|g| **g == 0)?;
                Waiting::new(condvar.wait(guard), move |g| self.notified(began, g))
            }
            #[cfg(feature = "timer")]
            "wait_timeout" => {
                let wait = condvar.wait_timeout(lock_if_empty()?, std::time::Duration::MAX);
                Waiting::new(wait, move |(guard, result)| {
                    assert!(!result.timed_out());
                    self.notified(began, guard)
                })
            }
            _ => Waiting::new(condvar.wait_while(lock()?, |n| *n == 0), |mut guard| {
                assert!(take(&mut guard));
                self.holders.alone(guard)
            }),
        })
    }

    fn feed(&'static self, _: Kind) -> Held {
        *self.mutex.try_lock().ok()? += 1;
        self.signals.for_one.add(1);
        self.condvar.notify_one();
        None
    }

    fn close(&self) {
        self.signals.for_all.add(1);
        self.condvar.notify_all();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let tickets = self.mutex.try_lock().map(|tickets| *tickets);
        assert_eq!(tickets.is_ok(), self.holders.get() == 0);
        assert!(asleep.is_empty() || tickets.unwrap_or(0) == 0);
    }
}

/// The tickets for predicates, and those for the condition.
type Stock = [u64; 2];
type Guard<D> = MonitorGuard<'static, Stock, D>;
type MonitorWait<D> = wakeline::futures::MonitorWait<'static, Stock, D>;

const STOCKED: Condition = Condition::new(0);

/// Where the two monitors differ.
pub trait Signalling: Discipline + Sized + 'static {
    const KINDS: &[Kind];

    fn signal_and_leave(guard: Guard<Self>);

    fn signal(guard: Guard<Self>, signals: &Signals) -> Option<MonitorWait<Self>>;
}

impl Signalling for Mesa {
    const KINDS: &[Kind] = &[
        "enter",
        "when",
        "when_inside",
        "wait",
        #[cfg(feature = "timer")]
        "wait_timeout",
    ];

    fn signal_and_leave(guard: Guard<Self>) {
        guard.signal(STOCKED);
    }

    fn signal(guard: Guard<Self>, signals: &Signals) -> Option<MonitorWait<Self>> {
        signals.for_all.add(1);
        guard.broadcast(STOCKED);
        None
    }
}

impl Signalling for Hoare {
    const KINDS: &[Kind] = &[
        "enter",
        "when",
        "when_inside",
        "wait",
        #[cfg(feature = "timer")]
        "wait_timeout",
        "signal",
    ];

    fn signal_and_leave(guard: Guard<Self>) {
        guard.signal_and_leave(STOCKED);
    }

    fn signal(guard: Guard<Self>, signals: &Signals) -> Option<MonitorWait<Self>> {
        signals.for_one.add(1);
        Some(guard.signal(STOCKED))
    }
}

pub struct Regions<D: Signalling> {
    monitor: GenericMonitor<Stock, D>,
    inside: Count,
    signals: Signals,
}

impl<D: Signalling> Regions<D> {
    pub fn new(monitor: GenericMonitor<Stock, D>) -> Self {
        let (inside, signals) = Default::default();
        Self {
            monitor,
            inside,
            signals,
        }
    }

    fn signal(&'static self) -> Option<MonitorWait<D>> {
        let guard = self.monitor.try_enter().ok()?;
        D::signal(guard, &self.signals)
    }
}

impl<D: Signalling> Subject for Regions<D> {
    fn kinds(&self) -> &'static [Kind] {
        D::KINDS
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let (enter, began) = (|| self.monitor.try_enter().ok(), self.signals.for_all.get());
        let enter_if_empty = || enter().and_then(|mut g| (!take(&mut g[1])).then_some(g));
        let admitted = move |mut guard: Guard<D>| {
            if kind.starts_with("wait") {
                self.signals.explain_wake_up(began);
                take(&mut guard[1]);
            }
            assert!(!kind.starts_with("when") || take(&mut guard[0]));
            self.inside.alone(guard)
        };
        let wait = match kind {
            "enter" => self.monitor.enter(),
            "when" => self.monitor.when(|stock| stock[0] > 0),
            "when_inside" => enter()?.wait_until(|stock| stock[0] > 0),
            "wait" => enter_if_empty()?.wait(STOCKED),
            #[cfg(feature = "timer")]
            "wait_timeout" => {
                let wait = enter_if_empty()?.wait_timeout(STOCKED, std::time::Duration::MAX);
                return Some(Waiting::new(wait, move |(guard, result)| {
                    assert!(!result.timed_out());
                    admitted(guard)
                }));
            }
            _ => self.signal()?,
        };
        Some(Waiting::new(wait, admitted))
    }

    fn block(&'static self, kind: Kind) -> Held {
        let guard = self.monitor.try_enter().ok()?;
        match kind {
            "enter" => self.inside.alone(guard),
            // It is handed the monitor by the signal, and is never polled.
            "signal" => self.inside.alone(Task::queued(guard.wait(STOCKED))),
            _ => None,
        }
    }

    fn feed(&'static self, kind: Kind) -> Held {
        if kind == "enter" {
            drop(self.signal());
            return None;
        }
        let mut guard = self.monitor.try_enter().ok()?;
        guard[usize::from(!kind.starts_with("when"))] += 1;
        if !kind.starts_with("when") {
            self.signals.for_one.add(1);
            D::signal_and_leave(guard);
        }
        None
    }

    fn admit(&'static self, kind: Kind, count: usize) {
        if kind.starts_with("when") {
            self.monitor.try_enter().unwrap()[0] += count as u64;
        }
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        if self.inside.get() == 0 {
            let stock = *self.monitor.try_enter().expect("the monitor was lost");
            assert!(!any_of(asleep, "enter") && !any_of(asleep, "signal"));
            assert!(stock[0] == 0 || !any_of(asleep, "when"));
            assert!(stock[1] == 0 || !any_of(asleep, "wait"));
        }
    }

    fn crowd(&self, kind: Kind) -> usize {
        if kind == "signal" { 1 } else { 10 }
    }
}
