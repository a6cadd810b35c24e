//! `SetOnce`. What all waits share is in `every_wait`.

use std::sync::Arc;

use crate::common::*;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::SetOnceWait;
use wakeline::{SetOnce, SetOnceError};

assert_impl_all!((SetOnce<u8>, SetOnceWait<'static, u8>): Send, Sync, Unpin);
assert_impl_all!(SetOnce<SendOnly>: Send);
assert_not_impl_any!(SetOnce<SendOnly>: Sync);
assert_not_impl_any!(SetOnce<SyncOnly>: Send, Sync);
assert_not_impl_any!(SetOnce<Neither>: Send, Sync);
assert_not_impl_any!(SetOnceWait<'static, SendOnly>: Send, Sync);
assert_impl_all!(SetOnceError<u8>: std::error::Error, Eq);

#[test]
fn the_first_set_wakes_every_waiter_once_and_later_ones_are_refused() {
    let cell = SetOnce::new();
    assert_eq!(Task::queued(cell.wait()).drop_and_count_wakers(), 0);
    let mut waits = [(); 3].map(|()| Task::queued(cell.wait()));
    assert_eq!((cell.get(), cell.initialized()), (None, false));
    assert_eq!((cell.set(1), cell.set(2)), (Ok(()), Err(SetOnceError(2))));
    for wait in &mut waits {
        assert_eq!((wait.wakes(), wait.ready()), (1, &1));
    }
    assert_eq!(now(cell.wait()), &1);
}

#[test]
fn constructors_and_traits_agree_and_a_value_is_dropped_once() {
    static SET: SetOnce<u8> = SetOnce::const_new_with(1);
    assert_eq!((SET.clone(), SET.set(2)), (1.into(), Err(SetOnceError(2))));
    assert_eq!(SetOnce::<u8>::const_new(), SetOnce::default());
    assert_ne!(SET, SetOnce::new_with(None));
    assert_eq!(format!("{SET:?}"), "SetOnce { value: Some(1) }");

    let drops = Drops::default();
    let [dropped, consumed] = [1, 2].map(|n| SetOnce::from(drops.track(n)));
    drop(dropped);
    let value = consumed.into_inner().unwrap();
    assert_eq!((value.0, drops.count()), (2, 1));
}

#[test]
fn of_racing_setters_one_wins_and_the_others_can_read_at_once() {
    let cells = Arc::new(Vec::from_iter((0..2000).map(|_| SetOnce::new())));
    let seen = everywhere(6, |party, executor| {
        let cells = cells.clone();
        async move {
            let mut seen = Vec::new();
            for cell in cells.iter() {
                if party < 3 {
                    let has_won = cell.set(party).is_ok();
                    assert_eq!(has_won, *cell.get().unwrap() == party);
                }
                seen.push(*executor.wait(cell.wait()).await);
            }
            seen
        }
    });
    assert!(seen.iter().all(|values| *values == seen[0]));
}
