//! Arms that are no waits, and `abandonable`.

use std::future::{Ready, pending, poll_fn, ready};
use std::panic::UnwindSafe;
use std::pin::{Pin, pin};
use std::task::Poll;

use wakeline::{FifoMutex, Latch, Mutex, Wait, abandonable, channel, oneshot, select};

use crate::common::{OnDrop, Task, now, panic_message};

#[test]
fn anything_that_can_be_awaited_is_an_arm() {
    struct Request;
    impl IntoFuture for Request {
        type Output = u8;
        type IntoFuture = Ready<u8>;

        fn into_future(self) -> Ready<u8> {
            ready(1)
        }
    }
    async fn generic(future: impl IntoFuture<Output = u8>) -> u8 {
        select! { n = future => n }
    }

    let sum = now(async {
        let boxed: Pin<Box<dyn Future<Output = u8>>> = Box::pin(async { 8 });
        generic(Request).await
            + select! { n = async { 2 } => n }
            + select! { n = &mut ready(4) => n }
            + select! { n = boxed => n, () = pending(), if true => 0 }
    });
    assert_eq!(sum, 15);
}

#[test]
fn a_wait_keeps_its_semantics_if_it_is_generic_opaque_or_inferred_later() {
    fn generic<W: Wait>(wait: W) -> Option<W::Unspent> {
        let mut kept = None;
        select! { _ = wait, keep kept => {}, default => {} }
        kept
    }
    fn opaque(tx: &channel::Sender<u8>) -> impl Wait<Unspent = u8> {
        tx.send(2)
    }

    let (tx, _rx) = channel::bounded(0);
    let mut kept = [generic(tx.send(1)), None, None];
    select! { _ = opaque(&tx), keep kept[1] => {}, default => {} }
    let mut inferred_later = |wait| select! { _ = wait, keep kept[2] => {}, default => {} };
    inferred_later(tx.send(3));
    assert_eq!(kept, [Some(1), Some(2), Some(3)]);
}

#[test]
fn a_future_that_is_passed_by_reference_goes_on_in_the_next_select() {
    let (mutex, (reply, mut answer)) = (FifoMutex::new(()), oneshot::channel());
    let guard = mutex.try_lock().unwrap();
    let mut lock = pin!(mutex.lock());
    let mut choose = || select! { _ = lock.as_mut() => 0, Ok(n) = &mut answer => n, default => 1 };
    assert_eq!(choose(), 1);
    let behind = Task::queued(mutex.lock());
    reply.send(2).unwrap();
    assert_eq!(choose(), 2);
    drop(guard);
    assert!(!behind.is_woken());
    assert!(lock.cancel().is_ok());
}

#[test]
fn a_losing_future_is_dropped_before_the_branch_but_a_temporary_only_with_a_guard() {
    let mutexes = [0_u8; 3].map(Mutex::new);
    let [owned, temporary, guarded] = &mutexes;
    let are_free = now(async {
        select! {
            biased;
            () = async { let _held = owned.lock().await; pending().await } => unreachable!(),
            () = owning(*temporary.lock().await) => unreachable!(),
            () = owning(*guarded.lock().await), if true => unreachable!(),
            () = ready(()) => mutexes.each_ref().map(|mutex| mutex.try_lock().is_ok()),
        }
    });
    assert_eq!(are_free, [true, false, true]);
}

#[test]
fn if_two_arms_keep_to_one_place_the_first_one_s_offer_stays() {
    let ((tx, _rx), mut kept) = (channel::bounded(0), None);
    select! {
        _ = tx.send(1), keep kept => {}
        _ = tx.send(2), keep kept => {}
        _ = tx.send(3), keep kept => {}
        default => {}
    }
    assert_eq!(kept, Some(1));
}

#[test]
fn the_macro_takes_no_auto_trait_from_its_task() {
    fn check<F: Future + Send + Sync + UnwindSafe>(future: F) -> F::Output {
        now(future)
    }

    let seen = check(async {
        select! { Some(n) = ready(Some(1)) => n, () = abandonable(pending()) => 0 }
    });
    // An arm that is not `Send` is gone before a branch awaits.
    let local = check(async {
        select! { () = abandonable(owning(std::rc::Rc::new(()))) => 0, default => ready(2).await }
    });
    assert_eq!((seen, local), (1, 2));
}

/// A future that owns `value`, and never completes.
fn owning<T>(value: T) -> impl Future<Output = ()> {
    poll_fn(move |_| {
        let _owned = &value;
        Poll::Pending
    })
}

fn bomb() -> impl Future<Output = ()> {
    owning(OnDrop::new(|| panic!("destructor")))
}

#[test]
fn a_losing_future_s_destructor_panics_out_where_no_value_is_lost() {
    let (mutex, latch, token) = (
        Mutex::new(()),
        Latch::new(),
        wakeline::CancellationToken::new(),
    );
    latch.open();
    let messages = [
        panic_message(|| {
            now(async {
                select! { () = bomb() => {}, () = async {} => {} }
            })
        }),
        panic_message(|| {
            now(async {
                select! { () = bomb() => {}, _ = mutex.lock() => {} }
            })
        }),
        panic_message(|| select! { () = select::stop(bomb()) => {}, default => {} }),
        panic_message(|| select! { _ = token.run_until_cancelled(bomb()) => {}, default => {} }),
        panic_message(
            || select! { _ = abandonable(bomb()).until(pending::<()>()) => {}, default => {} },
        ),
        panic_message(|| now(select::one_of((abandonable(bomb()), latch.wait())))),
        panic_message(|| now(abandonable(bomb()).until(latch.wait()))),
    ];
    assert_eq!(messages, ["destructor"; 7]);
    assert!(mutex.try_lock().is_ok());
}

#[cfg(feature = "std")]
#[test]
fn its_panic_costs_neither_an_output_nor_an_offer() {
    let ((tx, rx), (offers, _nobody), mut kept) = (channel::unbounded(), channel::bounded(0), None);
    tx.try_send(1).unwrap();
    let received = now(async {
        select! { () = bomb() => None, n = rx.recv() => n.ok() }
    });
    select! { () = bomb() => {}, _ = offers.send(2), keep kept => {}, default => {} }
    assert_eq!((received, kept), (Some(1), Some(2)));
}

#[test]
fn giving_up_any_future_drops_it_unless_it_can_complete() {
    let (latch, shared) = (Latch::new(), std::rc::Rc::new(()));
    let mut task = Task::queued(abandonable(owning(shared.clone())).until(latch.wait()));
    latch.open();
    assert!(task.woken_and_ready().is_err());
    assert_eq!(std::rc::Rc::strong_count(&shared), 1);
    assert_eq!(pin!(abandonable(async { 1 })).cancel(), Ok(1));
    #[cfg(feature = "timer")]
    assert!(now(abandonable(pending::<()>()).timeout(std::time::Duration::ZERO)).is_err());
}

#[cfg(all(feature = "tokio", feature = "timer"))]
#[test]
fn a_future_that_spends_the_whole_budget_starves_no_other_inside_an_adapter() {
    use std::time::Duration;
    use tokio::task::coop::consume_budget;

    // In a generic function, every arm would count as a foreign future.
    macro_rules! second_wins {
        ($first:expr, $second:expr) => {
            crate::common::with_whole_budget(|| {
                now(async {
                    select! { biased; _ = $first => false, _ = $second => true }
                })
            })
        };
    }
    let busy = || async {
        loop {
            consume_budget().await;
        }
    };
    let never = pending::<()>;
    assert!(second_wins!(
        abandonable(busy()).until(never()),
        consume_budget()
    ));
    assert!(second_wins!(
        busy(),
        abandonable(consume_budget()).until(never())
    ));
    assert!(second_wins!(
        abandonable(busy()).timeout(Duration::MAX),
        consume_budget()
    ));
}

#[cfg(feature = "std")]
#[test]
fn a_large_future_is_copied_to_the_stack_at_most_twice_as_often_as_by_tokio() {
    use std::{cell::Cell, hint::black_box, task::Context};

    const SIZE: usize = 64 << 10;
    thread_local!(static DEEPEST: Cell<usize> = const { Cell::new(usize::MAX) });

    #[inline(never)]
    fn depth() -> usize {
        let local = 0_u8;
        let here = std::ptr::from_ref(black_box(&local)).addr();
        DEEPEST.set(DEEPEST.get().min(here));
        here
    }
    struct Large(#[expect(dead_code, reason = "only its size matters")] [u8; SIZE]);
    fn large() -> Large {
        Large([0; SIZE])
    }
    impl Future for Large {
        type Output = ();

        fn poll(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<()> {
            depth();
            Poll::Pending
        }
    }
    impl Drop for Large {
        fn drop(&mut self) {
            depth();
        }
    }
    #[inline(never)]
    fn copies(future: Pin<Box<dyn Future<Output = ()>>>) -> usize {
        DEEPEST.set(usize::MAX);
        let top = depth();
        now(future);
        (top - DEEPEST.get()) / SIZE
    }
    macro_rules! copies {
        ($($select:ident)::+, $($large:tt)+) => {
            copies(Box::pin(async {
                let idle = pending::<()>;
                $($select)::+! {
                    biased;
                    () = idle() => {}
                    () = idle() => {}
                    () = idle() => {}
                    () = $($large)+ => {}
                    () = ready(()) => {}
                }
            }))
        };
    }

    macro_rules! copies_of_five {
        ($($select:ident)::+) => {
            copies(Box::pin(async {
                $($select)::+! {
                    biased;
                    () = large() => {}
                    () = large() => {}
                    () = large() => {}
                    () = large() => {}
                    () = large() => {}
                    () = ready(()) => {}
                }
            }))
        };
    }

    // Boxing these futures needs more stack than a test's thread has.
    let thread = std::thread::Builder::new().stack_size(256 * SIZE);
    let five = thread.spawn(|| (copies_of_five!(select), copies_of_five!(tokio::select)));
    let (ours, theirs) = five.unwrap().join().unwrap();
    println!("five arms: {ours} against {theirs}");
    assert!(ours <= 2 * theirs.max(1), "{ours} against {theirs}");

    let theirs = copies!(tokio::select, large());
    let ours = [
        copies!(select, large()),
        copies!(select, large(), if black_box(true)),
        copies!(select, select::stop(large())),
        copies!(select, select::stop(large()), if black_box(true)),
    ];
    println!("{ours:?} against {theirs}");
    assert!(
        ours.iter().all(|&ours| ours <= 2 * theirs.max(1)),
        "{ours:?} against {theirs}"
    );
}

#[cfg(feature = "std")]
#[test]
fn of_two_destructors_that_panic_the_first_one_s_panic_goes_on() {
    let second = abandonable(owning(OnDrop::new(|| panic!("second"))));
    let arms = (abandonable(bomb()), second, abandonable(ready(())));
    assert_eq!(panic_message(|| now(select::one_of(arms))), "destructor");
}

#[cfg(feature = "std")]
#[test]
fn an_output_with_a_destructor_and_no_size_survives_the_panic_of_a_losing_future() {
    struct Token;
    impl Drop for Token {
        fn drop(&mut self) {}
    }

    let arms = (abandonable(bomb()), abandonable(ready(Token)));
    assert!(now(select::one_of(arms)).1.is_ok());
}
