//! One suite for every wait in the crate: seeded [`schedules`], the [`hazards`] that all share, and
//! those of [`company`] in one task.
//!
//! To add a primitive, implement [`subject::Subject`] for it and list it below. For a long run, set
//! the steps that each subject gets; `WAKELINE_SEED` chooses the first schedule:
//!
//! ```text
//! WAKELINE_STEPS=1_000_000 cargo test --all-features --test every_wait -- --nocapture schedules
//! ```

#[path = "../common/mod.rs"]
pub mod common;

mod company;
mod hazards;
mod schedules;
mod subject;
mod subjects;
mod waiting;
mod world;

use std::sync::Arc;

use subjects::*;
use wakeline::policy::{Barging, Fifo};
use wakeline::{
    FifoMutex, FifoRwLock, FifoSemaphore, HoareMonitor, Monitor, Mutex, ReaderPriorityRwLock,
    RwLock, Semaphore, WriterPriorityRwLock,
};

#[global_allocator]
static ALLOCATOR: common::CountingAllocator = common::CountingAllocator;

macro_rules! hazards {
    ($module:ident { $($(#[$gate:meta])* $hazard:ident,)* }) => {$(
        $(#[$gate])*
        #[test]
        fn $hazard() {
            hazards::run(NEW, $module::$hazard);
        }
    )*};
}

/// Gives each subject the schedules, the hazards of any future, and those in `$more`.
macro_rules! suite {
    ($more:tt $($name:ident: $new:expr,)*) => {$(
        mod $name {
            use super::*;

            const NEW: world::NewSubject = || Box::new($new);

            #[test]
            fn schedules() {
                schedules::run(stringify!($name), NEW);
            }

            hazards!(hazards {
                a_thousand_polls_stay_pending_and_keep_the_place,
                a_new_waker_replaces_the_old,
                a_drop_at_any_stage_frees_the_waker_and_strands_nobody,
                wakers_call_back_in_on_release,
                wakers_call_back_in_on_close,
                wakers_call_back_in_on_re_poll,
                wakers_call_back_in_on_cancel,
                wakers_call_back_in_on_drop,
                the_third_of_ten_wakers_panics_on_release,
                the_third_of_ten_wakers_panics_on_close,
                a_polled_wait_can_be_forgotten,
                polling_and_dropping_leaves_the_heap_flat,
            });
            hazards!(hazards $more);
            hazards!(company {
                it_ends_beside_a_future_that_spends_the_whole_budget,
                it_is_seen_when_polled_first_beside_ready_work,
                it_ends_when_nested_200_deep,
                as_an_arm_it_gets_its_share_behind_a_dormant_waiter,
                as_an_arm_it_is_served_once_a_dormant_waiter_is_dropped,
                twenty_thousand_in_one_task_take_a_few_polls_each,
            });
        }
    )*};
}

macro_rules! subjects {
    ($($subjects:tt)*) => {
        suite! {
            {
                use_after_completion_panics,
                use_after_cancelling_panics,
                a_stopped_wait_takes_nothing_new,
                a_wait_that_unwinds_from_a_waker_is_over_or_goes_on,
                #[cfg(feature = "timer")]
                a_zero_timeout_tries_once,
                #[cfg(feature = "timer")]
                the_longest_timeout_waits,
                #[cfg(feature = "blocking")]
                a_blocked_thread_gives_up,
            }
            $($subjects)*
        }
    };
}

// Streams and sinks are no `Wait`s: they have no adapters, and can be used again.
suite! {
    {}
    streamed_rendezvous: Channel::new(Some(0)).with_streams(),
    streamed_channel_of_one: Channel::new(Some(1)).with_streams(),
    streamed_channel_of_three: Channel::new(Some(3)).with_streams(),
    streamed_watch: Watch::new().with_streams(),
    streamed_broadcast: Evicting::new().with_streams(),
    polled_mpsc: Line::new(3).with_poll_senders(),
    polled_semaphore: Permits::<Barging>::new().with_poll_semaphores(),
    polled_fifo_semaphore: Permits::<Fifo>::new().with_poll_semaphores(),
}

subjects! {
    semaphore: Permits::<Barging>::new(),
    fifo_semaphore: Permits::<Fifo>::new(),
    light_switch: Switches::new(Arc::new(Semaphore::new(1))),
    fifo_light_switch: Switches::new(Arc::new(FifoSemaphore::new(1))),
    light_switch_on_mutex: Switches::new(Arc::new(Mutex::new(()))),
    light_switch_on_fifo_mutex: Switches::new(Arc::new(FifoMutex::new(()))),
    mutex: Exclusion::<Barging>::new(),
    fifo_mutex: Exclusion::<Fifo>::new(),
    reentrant_mutex: Reentry::new(),
    lock_all: Several::default(),
    rwlock: Sharing::new(RwLock::new(())),
    rwlock_of_two: Sharing::of_two(RwLock::with_max_readers),
    fifo_rwlock: Sharing::new(FifoRwLock::new(())),
    fifo_rwlock_of_two: Sharing::of_two(FifoRwLock::with_max_readers),
    writer_priority: Sharing::new(WriterPriorityRwLock::new(())),
    writer_priority_of_two: Sharing::of_two(WriterPriorityRwLock::with_max_readers),
    reader_priority: Sharing::new(ReaderPriorityRwLock::new(())).readers_first(),
    reader_priority_of_two: Sharing::of_two(ReaderPriorityRwLock::with_max_readers).readers_first(),
    reader_priority_limited: Sharing::new(ReaderPriorityRwLock::with_overtake_limit((), 2)),
    latches: Latches::new(),
    wait_group: Group::default(),
    set_once: Setting::default(),
    once_cell: Initialisers::new(),
    event: Pulses::default(),
    cancellation_token: Tokens::default(),
    run_until_cancelled: Tokens::running(),
    single_flight: Flights::new(),
    phaser: Phases::new(),
    barrier_of_three: Rounds::new(3),
    barrier_of_eleven: Rounds::new(11),
    exchanger: Swaps::default(),
    notify: Notifications::default(),
    condvar: Tickets::<Barging>::new(),
    fifo_condvar: Tickets::<Fifo>::new(),
    monitor: Regions::new(Monitor::default()),
    hoare_monitor: Regions::new(HoareMonitor::default()),
    stm: Transactions::default(),
    rendezvous: Channel::new(Some(0)),
    channel_of_one: Channel::new(Some(1)),
    channel_of_three: Channel::new(Some(3)),
    unbounded_channel: Channel::new(None),
    mpsc_of_one: Line::new(1),
    mpsc_of_three: Line::new(3),
    mpsc_receivers: Inboxes::default(),
    watch: Watch::new(),
    broadcast: Evicting::new(),
    lossless_broadcast: Lossless::new(),
    pairs: Pairs::default(),
    select: Selects::new(),
    active_object: Requests::new(),
}
