//! Callers that take a computation over from one another, on `SingleFlight` and `OnceCell`, and
//! entrants that take over the wait for a `LightSwitch`'s permit.

use std::cell::Cell;
use std::future::{pending, ready};
use std::time::{Duration, Instant};

use futures::FutureExt;
use futures::future::LocalBoxFuture;
use wakeline::{CancellationToken, FifoSemaphore, LightSwitch, OnceCell, SingleFlight, Wait};

use crate::common::{Clock, Task, run_woken};

/// What both types do for a caller.
trait Loader: Default + 'static {
    /// How many loads `callers` may begin if they all give up together.
    fn most_loads(callers: usize) -> usize;

    fn load<F: Future<Output = usize>>(
        &self,
        load: impl FnOnce() -> F,
    ) -> impl Wait<Output: Copy, Unspent = ()>;
}

impl Loader for SingleFlight<(), usize> {
    fn most_loads(_: usize) -> usize {
        1
    }

    fn load<F: Future<Output = usize>>(
        &self,
        load: impl FnOnce() -> F,
    ) -> impl Wait<Output: Copy, Unspent = ()> {
        self.run((), load)
    }
}

impl Loader for OnceCell<usize> {
    fn most_loads(callers: usize) -> usize {
        if callers > 3 { 1 } else { 2 }
    }

    fn load<F: Future<Output = usize>>(
        &self,
        load: impl FnOnce() -> F,
    ) -> impl Wait<Output: Copy, Unspent = ()> {
        self.get_or_init(load)
    }
}

macro_rules! on_both {
    ($($test:ident,)*) => {$(
        mod $test {
            #[test]
            fn single_flight() {
                super::$test::<wakeline::SingleFlight<(), usize>>();
            }

            #[test]
            fn once_cell() {
                super::$test::<wakeline::OnceCell<usize>>();
            }
        }
    )*};
}

on_both! {
    callers_with_timeouts_recover_from_a_hung_load,
    impatient_arrivals_do_not_starve_a_patient_caller,
    abandoned_loads_go_to_the_oldest_and_the_newest_in_turn,
    callers_that_share_a_token_begin_one_load,
    callers_that_share_a_deadline_begin_one_load,
    callers_that_are_cancelled_in_a_row_begin_one_load,
    the_caller_that_stays_when_a_crowd_gives_up_is_served,
}

fn count(loads: &Cell<usize>) -> usize {
    loads.replace(loads.get() + 1)
}

fn callers_with_timeouts_recover_from_a_hung_load<L: Loader>() {
    let (loader, loads, clock) = (&L::default(), &Cell::new(0), &Clock::default());
    let load = || async {
        if count(loads) == 0 {
            pending::<()>().await;
        }
        clock.sleep(150).await;
        0
    };
    let caller = |index: u64| async move {
        clock.sleep(15 * index).await;
        loader.load(load).until(clock.sleep(600)).await.is_ok()
    };
    let served = clock.run((0..100).map(caller));
    // The second load is dropped at 615 ms, and the third ends at 765, when caller 11 times out.
    assert_eq!(served[..11], [false; 11]);
    assert_eq!(served[12..], [true; 88]);
}

fn impatient_arrivals_do_not_starve_a_patient_caller<L: Loader>() {
    const PATIENT: u64 = 10;
    let (loader, clock) = (&L::default(), &Clock::default());
    let load = || clock.sleep(150).map(|()| 0);
    let caller = |index: u64| async move {
        clock.sleep(10 * index).await;
        let timeout = clock.sleep(if index == PATIENT { 400 } else { 45 });
        loader.load(load).until(timeout).await.is_ok()
    };
    assert!(clock.run((0..100).map(caller))[PATIENT as usize]);
}

fn abandoned_loads_go_to_the_oldest_and_the_newest_in_turn<L: Loader>() {
    let (loader, runner) = (L::default(), &Cell::new(usize::MAX));
    let call = |index| {
        Some(Task::queued(loader.load(move || {
            runner.set(index);
            pending()
        })))
    };
    let mut callers = Vec::from_iter((0..7).map(call));
    for expected in [0, 1, 6, 2, 5, 3, 4] {
        for (index, caller) in callers.iter_mut().enumerate() {
            while let Some(caller) = caller.as_mut().filter(|caller| caller.is_woken()) {
                assert_eq!(index, expected, "a needless wake-up");
                caller.assert_pending();
            }
        }
        assert_eq!(runner.get(), expected);
        assert_eq!(callers[expected].take().unwrap().drop_and_count_wakers(), 0);
    }
}

/// Makes a load that hangs, and counts it.
fn hang(loads: &Cell<usize>) -> impl FnOnce() -> std::future::Pending<usize> {
    move || {
        count(loads);
        pending()
    }
}

fn callers_that_share_a_token_begin_one_load<L: Loader>() {
    let ways = [
        "until",
        "run_until_cancelled",
        "tokio",
        "tokio, biased",
        "select",
    ];
    for (way, callers) in ways
        .into_iter()
        .flat_map(|way| [2, 3, 4, 100].map(|n| (way, n)))
    {
        let (loader, loads, token) = (L::default(), Cell::new(0), CancellationToken::new());
        let call = |_| {
            let (load, stop) = (loader.load(hang(&loads)), token.cancelled());
            let call: LocalBoxFuture<()> = match way {
                "until" => Box::pin(load.until(stop).map(drop)),
                "run_until_cancelled" => Box::pin(token.run_until_cancelled(load).map(drop)),
                "tokio" => Box::pin(async {
                    tokio::select! { _ = load => {}, () = stop => {} }
                }),
                "tokio, biased" => Box::pin(async {
                    tokio::select! { biased; _ = load => {}, () = stop => {} }
                }),
                _ => Box::pin(async {
                    wakeline::select! { biased; _ = load => {}, () = stop => {} }
                }),
            };
            Task::queued(call)
        };
        let mut tasks = Vec::from_iter((0..callers).map(call));
        token.cancel();
        run_woken(&mut tasks);
        assert!(tasks.is_empty());
        assert!(
            (1..=L::most_loads(callers)).contains(&loads.get()),
            "{callers} by {way}: {loads:?}"
        );
    }
}

/// A slow machine could let the deadline pass before all callers have queued. The test then starts
/// over with a later one, so its result does not depend on time.
fn callers_that_share_a_deadline_begin_one_load<L: Loader>() {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build()
        .unwrap();
    let _context = runtime.enter();
    let loads_begun = |way, allowed| {
        let (loader, loads, deadline) = (L::default(), Cell::new(0), Instant::now() + allowed);
        let call = |_| {
            let load = loader.load(hang(&loads));
            let call: LocalBoxFuture<bool> = match way {
                #[cfg(feature = "timer")]
                "deadline" => Box::pin(load.deadline(deadline).map(|end| end.is_ok())),
                "until" => Box::pin(
                    load.until(tokio::time::sleep_until(deadline.into()))
                        .map(|end| end.is_ok()),
                ),
                _ => {
                    Box::pin(tokio::time::timeout_at(deadline.into(), load).map(|end| end.is_ok()))
                }
            };
            Task::new(call)
        };
        let mut tasks = Vec::from_iter((0..100).map(call));
        tasks
            .iter_mut()
            .all(|task| task.poll().is_pending())
            .then(|| {
                runtime.block_on(tokio::time::sleep_until(deadline.into()));
                assert!(tasks.drain(..).all(|mut task| !task.ready()));
                loads.get()
            })
    };
    for way in ["deadline", "until", "timeout_at"] {
        let mut allowances = (0..14).map(|doublings| Duration::from_millis(5 << doublings));
        assert_eq!(
            allowances.find_map(|allowed| loads_begun(way, allowed)),
            Some(1),
            "{way}"
        );
    }
}

fn callers_that_are_cancelled_in_a_row_begin_one_load<L: Loader>() {
    let (loader, loads) = (L::default(), Cell::new(0));
    for mut task in [(); 100].map(|()| Task::queued(loader.load(hang(&loads)))) {
        assert!(task.cancel().is_err());
    }
    assert_eq!(loads.get(), 1);
}

fn the_caller_that_stays_when_a_crowd_gives_up_is_served<L: Loader>() {
    let (loader, loads, token) = (L::default(), Cell::new(0), CancellationToken::new());
    let call = |_| Task::queued(loader.load(hang(&loads)).until(token.cancelled()));
    let mut crowd = Vec::from_iter((0..50).map(call));
    let mut stays = Task::queued(loader.load(|| ready(count(&loads))));
    crowd.extend((0..50).map(call));
    token.cancel();
    run_woken(&mut crowd);
    assert!(stays.is_woken());
    stays.assert_pending();
    stays.woken_and_ready();
    assert_eq!((crowd.len(), loads.get()), (0, 2));
}

/// Each new leader waits behind three rivals, for longer than the oldest entrant has left.
#[test]
fn entrants_with_timeouts_recover_from_a_long_wait_for_a_light_switch() {
    const RIVALS: u64 = 4;
    let (room, clock) = (&FifoSemaphore::new(1), &Clock::default());
    let switch = &LightSwitch::new(room);
    let party = |index: u64| async move {
        if index >= RIVALS {
            clock.sleep(15 * (index - RIVALS)).await;
            return switch.enter().until(clock.sleep(600)).await.is_ok();
        }
        for round in 0..10 {
            let _permit = room.acquire().await.unwrap();
            clock.sleep(if index + round == 0 { 700 } else { 50 }).await;
        }
        true
    };
    let entered = clock.run((0..RIVALS + 100).map(party));
    assert_eq!(entered[RIVALS as usize + 20..], [true; 80]);
}
